"""All that the package knows of Sage and galois.

Neither is imported here: a caller who holds one of their objects has loaded them already. Elements
cross as integers whose base-p digits are the coefficients, never as Givaro's logarithms or as
powers of a primitive element.
"""

import sys
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple


class Description(NamedTuple):
    """A field of another system."""

    p: int
    n: int
    modulus: int
    to_integer: Callable[[Any], int]
    from_integer: Callable[[int], Any]


def _is_a(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_sage_field(value: object) -> bool:
    return _is_a(value, "sage.rings.finite_rings.finite_field_base", "FiniteField")


def is_galois_field(value: object) -> bool:
    array = getattr(sys.modules.get("galois"), "FieldArray", ())
    return isinstance(value, type) and issubclass(value, array) and value is not array


def is_galois_array(value: object) -> bool:
    """Whether it is an element or an array of them, which have the same type."""
    return _is_a(value, "galois", "FieldArray")


def is_sage_curve(value: object) -> bool:
    return _is_a(value, "sage.schemes.elliptic_curves.ell_generic", "EllipticCurve_generic")


def is_sage_vector(value: object) -> bool:
    return _is_a(value, "sage.structure.element", "Vector")


def is_sage_polynomial(value: object) -> bool:
    return _is_a(value, "sage.rings.polynomial.polynomial_element", "Polynomial")


def parent(value: Any) -> Any:
    """The field of a single element of Sage or galois, or None for anything else."""
    if _is_a(value, "sage.rings.finite_rings.element_base", "FiniteRingElement"):
        return value.parent()
    return type(value) if is_galois_array(value) and value.ndim == 0 else None


def polynomial_characteristic(value: Any) -> int | None:
    """That of a polynomial of Sage or galois, or None for anything else."""
    if is_sage_polynomial(value):
        ring = value.base_ring()
        if is_sage_field(ring) and ring.degree() > 1:
            raise ValueError(f"a modulus must be over the prime field, not over {ring}")
        return int(ring.characteristic())
    return int(value.field.order) if _is_a(value, "galois", "Poly") else None


def describe(field: Any) -> Description | None:
    """Describes a field of Sage or galois, and gives None for anything else."""
    if is_galois_field(field):
        return Description(
            field.characteristic, field.degree, int(field.irreducible_poly), int, field
        )
    if not is_sage_field(field):
        return None
    p, n = int(field.characteristic()), int(field.degree())
    modulus = _from_digits(field.modulus().list(), p)
    if n == 1:
        return Description(p, n, modulus, int, field)
    if not hasattr(field.gen(), "to_integer"):
        raise TypeError(f"{field} is not supported: make the field with GF, in Sage 10 or later")
    return Description(p, n, modulus, lambda a: int(a.to_integer()), field.from_integer)


def _from_digits(digits: Iterable[Any], p: int) -> int:
    return sum(int(digit) * p**i for i, digit in enumerate(digits))


def field_like(model: Any, n: int, modulus: bytes, is_conway: bool) -> Any:
    """Makes a field of degree n in the system and the characteristic of `model`."""
    if is_galois_field(model):
        galois, p = sys.modules["galois"], model.characteristic
        if is_conway:
            return galois.GF(p, n)
        return galois.GF(p, n, irreducible_poly=_from_digits(modulus, p))
    make = sys.modules["sage.rings.finite_rings.finite_field_constructor"].GF
    order = model.characteristic() ** n
    # Sage coerces only between fields that were made without a name.
    return make(order) if is_conway else make(order, "t", modulus=list(modulus))


def integer_like(model: object, integer: int) -> Any:
    """Sage's Integer if `model` is a field of Sage, so that `.factor()` and `/` work as there."""
    return sys.modules["sage.rings.integer"].Integer(integer) if is_sage_field(model) else integer
