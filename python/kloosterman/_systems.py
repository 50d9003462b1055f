"""The fields, elements and other objects of Sage and galois.

Neither is imported here: a caller who holds one of their objects has loaded them already. Elements
cross as integers whose base-p digits are the coefficients, never as Givaro's logarithms or as
powers of a primitive element.
"""

import sys
from collections.abc import Callable
from typing import Any

from ._description import Description, from_digits
from ._towers import describe_quotient


def is_a(value: object, module: str, name: str) -> bool:
    """Whether the value is of this class. It cannot be if the module has not been imported."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_sage_parent(value: object) -> bool:
    """Whether it is one of Sage's structures: a ring, a curve, a set and so on."""
    return is_a(value, "sage.structure.parent", "Parent")


def is_sage_element(value: object) -> bool:
    """Whether it is an element of such a structure: a number, a point, a vector and so on."""
    return is_a(value, "sage.structure.element", "Element")


def is_sage_field(value: object) -> bool:
    """Whether it is a field as `GF` makes them."""
    return is_a(value, "sage.rings.finite_rings.finite_field_base", "FiniteField")


def is_galois_field(value: object) -> bool:
    array = getattr(sys.modules.get("galois"), "FieldArray", ())
    return isinstance(value, type) and issubclass(value, array) and value is not array


def is_galois_array(value: object) -> bool:
    """Whether it is an element or an array of them, which have the same type."""
    return is_a(value, "galois", "FieldArray")


def is_galois_polynomial(value: object) -> bool:
    return is_a(value, "galois", "Poly")


def is_pari(value: object) -> bool:
    """Whether it is an object of PARI, of any type, as cypari2 wraps them."""
    return is_a(value, "cypari2.gen", "Gen")


def is_sage_curve(value: object) -> bool:
    return is_a(value, "sage.schemes.elliptic_curves.ell_generic", "EllipticCurve_generic")


def is_sage_point(value: object) -> bool:
    return is_a(value, "sage.schemes.elliptic_curves.ell_point", "EllipticCurvePoint_field")


def is_sage_polynomial(value: object) -> bool:
    return is_a(value, "sage.rings.polynomial.polynomial_element", "Polynomial")


def is_sage_vector(value: object) -> bool:
    return is_a(value, "sage.structure.element", "Vector")


def is_sage_residue(value: object) -> bool:
    """Whether it is an integer modulo some number."""
    return is_a(value, "sage.rings.finite_rings.integer_mod", "IntegerMod_abstract")


def _is_sage_quotient(ring: object) -> bool:
    module = "sage.rings.polynomial.polynomial_quotient_ring"
    return is_a(ring, module, "PolynomialQuotientRing_generic")


def _is_sage_relative(ring: object) -> bool:
    """Whether it is what `K.over(k)` makes."""
    return is_a(ring, "sage.rings.ring_extension", "RingExtension_generic")


def parent(value: Any) -> Any:
    """The ring of a single element of Sage or galois, if it may be a finite field. Else None."""
    if is_a(value, "sage.rings.finite_rings.element_base", "FiniteRingElement"):
        return value.parent()
    if is_sage_element(value):
        ring = value.parent()
        return ring if _is_sage_quotient(ring) or _is_sage_relative(ring) else None
    return type(value) if is_galois_array(value) and value.ndim == 0 else None


def coercion(source: Any, target: Any) -> Callable[[Any], Any] | None:
    """The map by which Sage itself takes elements of one ring to another, if there is one."""
    are_sages = is_sage_parent(source) and is_sage_parent(target)
    return target.coerce_map_from(source) if are_sages else None


def polynomial_characteristic(value: Any) -> int | None:
    """The characteristic of a modulus from Sage or galois, or None if it is no polynomial."""
    if is_sage_polynomial(value):
        ring = value.base_ring()
        characteristic = int(ring.characteristic())
        if characteristic and ring.cardinality() != characteristic:
            raise ValueError(f"a modulus must be over the prime field, not over {ring}")
    elif is_galois_polynomial(value):
        characteristic = int(value.field.order)
    else:
        return None
    # Its text would be read as the integer of another polynomial.
    if (value.degree if is_galois_polynomial(value) else value.degree()) < 1:
        raise ValueError(f"the constant polynomial {value} is no modulus")
    return characteristic


def describe(field: Any) -> Description | None:
    """Describes a finite field of Sage or galois, and gives None for anything else."""
    if is_galois_field(field):
        modulus = int(field.irreducible_poly)
        return Description(field.characteristic, field.degree, modulus, int, field)
    if is_sage_field(field):
        return _describe_sage_field(field)
    if is_a(field, "sage.rings.finite_rings.integer_mod_ring", "IntegerModRing_generic"):
        # The modulus is t - 1, as that of GF(p) is.
        p = int(field.order())
        return Description(p, 1, 2 * p - 1, int, field) if field.is_field() else None
    if _is_sage_quotient(field) and (base := describe(field.base_ring())):
        return describe_quotient(field, base)
    if _is_sage_relative(field) and (whole := describe(field.backend(force=True))):
        return whole._replace(
            to_integer=lambda a: whole.to_integer(a.backend(force=True)),
            from_integer=lambda integer: field(whole.from_integer(integer)),
            is_tower=True,
        )
    return None


def _describe_sage_field(field: Any) -> Description:
    p, n = int(field.characteristic()), int(field.degree())
    modulus = from_digits(field.modulus().list(), p)
    if n == 1:
        return Description(p, n, modulus, int, field)
    if not hasattr(field.gen(), "to_integer"):
        raise TypeError(f"{field} is not supported: make the field with GF, in Sage 10 or later")
    return Description(p, n, modulus, lambda a: int(a.to_integer()), field.from_integer)


def field_like(model: Any, n: int, modulus: bytes, is_conway: bool) -> Any:
    """Makes a field of degree n in the system and the characteristic of `model`."""
    if is_galois_field(model):
        galois, p = sys.modules["galois"], model.characteristic
        if is_conway:
            return galois.GF(p, n)
        return galois.GF(p, n, irreducible_poly=from_digits(modulus, p))
    make = sys.modules["sage.rings.finite_rings.finite_field_constructor"].GF
    order = model.characteristic() ** n
    # Sage coerces only between fields that were made without a name.
    return make(order) if is_conway else make(order, "t", modulus=list(modulus))


def integer_like(model: object, integer: int) -> Any:
    """Sage's Integer if `model` is a field of Sage, so that `.factor()` and `/` work as there."""
    return sys.modules["sage.rings.integer"].Integer(integer) if is_sage_parent(model) else integer
