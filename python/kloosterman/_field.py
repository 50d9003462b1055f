"""Our fields, and how those of other systems map onto them."""

from __future__ import annotations

import functools
import random
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, SupportsIndex

from . import _arguments, _systems
from ._arguments import as_integer, kind
from ._core import BaseField, Element

# How many fields of each kind keep their tables between calls.
_CACHED = 16


class Field(BaseField):
    """GF(p^n) = GF(p)[t]/(modulus), for p = 2 or 3 and n up to 1024.

    The modulus is "least" (the least irreducible polynomial), "conway" (the default of Sage and
    galois), text, an integer whose base-p digits are the coefficients, or a polynomial of Sage or
    galois. Fields with the same modulus are equal, and their elements mix.

    >>> F = kl.Field(2, 8)
    >>> F.order, F.modulus
    (256, 't^8 + t^4 + t^3 + t + 1')
    >>> F("t^7 + t + 1") == F(131) == F.t**7 + F.t + 1
    True
    >>> kl.Field(3, 5, "conway").modulus
    't^5 + 2*t + 1'
    """

    __module__ = "kloosterman"
    __slots__ = ()

    def __new__(cls, p: SupportsIndex, n: SupportsIndex, modulus: object = "least") -> Field:
        p = _arguments.integer("the characteristic", p)
        if p not in (2, 3):
            raise ValueError(f"the characteristic must be 2 or 3, not {p}")
        n = _arguments.integer("the degree", n, 1, 1024)
        return super().__new__(cls, p, n, _modulus_text(p, modulus))

    @staticmethod
    def of(field: object) -> Field:
        """Our form of a field of Sage or galois, with the same modulus.

        >>> import galois
        >>> kl.Field.of(galois.GF(2**8))
        Field(2, 8, 't^8 + t^4 + t^3 + t^2 + 1')
        """
        return view(field).ours

    def __call__(self, value: object, read_as: str = "strict") -> Element:
        """Makes an element from text, an integer, or an element that has this modulus.

        An integer's base-p digits are the coefficients: it is never a residue. Text with several
        readings is refused, unless `read_as` is "hex", "binary", "ternary", "decimal",
        "constant-first" or "constant-last".

        >>> F = kl.Field(3, 5)
        >>> print(F(167), F("[2, 1]", "constant-first"), F(-1), sep="; ")
        2*t^4 + t + 2; t + 2; 2
        """
        if isinstance(value, str):
            if value.startswith("Field("):
                prefix = f"{self!r}("
                if not (value.startswith(prefix) and value.endswith(")")):
                    raise ValueError(f"{value} is not an element of {self!r}")
                value = value[len(prefix) : -1]
            return self._parse(value, read_as)
        if (integer := as_integer(value)) is not None:
            if integer >= 0:
                return self._from_integer(integer)
            if integer > -self.characteristic:
                return self._constant(integer)
            raise ValueError(f"a negative integer has no digits, and is no element of {self}")
        if (home := view_of_element(value)) is None:
            raise TypeError(f"an element is made from text or an integer, not from {kind(value)}")
        if not self._admits(home.ours):
            raise ValueError(
                f"the element is in {home.ours!r}, not in {self!r}; "
                "an Embedding maps between fields"
            )
        if isinstance(value, Element) and value.field is self:
            return value
        return self._from_integer(home.to_integer(value))

    def random(self, rng: random.Random | None = None) -> Element:
        """A uniformly random element, which may be 0, from `rng` or the module `random`.

        >>> import random
        >>> F = kl.Field(3, 47)
        >>> F.random(random.Random(1)) == F.random(random.Random(1))
        True
        """
        if rng is not None and not isinstance(rng, random.Random):
            raise TypeError(f"rng must be a random.Random, not {kind(rng)}")
        return self._from_integer((rng or random).randrange(self.order))

    def __iter__(self) -> Iterator[Element]:
        """All elements, in the order of their integers."""
        return (self._from_integer(integer) for integer in range(self.order))

    def __contains__(self, value: object) -> bool:
        return self._operand(value, "==") is not None

    def __eq__(self, other: object) -> bool:
        return self._is_same(other) if isinstance(other, Field) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.characteristic, self._modulus_digits()))

    def __str__(self) -> str:
        return f"GF({self.characteristic}^{self.degree})"

    def __repr__(self) -> str:
        p, n = self.characteristic, self.degree
        is_default = self._modulus_digits() == _least_modulus(p, n)
        return f"Field({p}, {n})" if is_default else f"Field({p}, {n}, {self.modulus!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _shared, (self.characteristic, self.degree, self.modulus)

    def _constant(self, residue: int) -> Element:
        return self._from_integer(residue % self.characteristic)

    def _admits(self, other: Field) -> bool:
        """Whether the other field's integers mean the same here, as the prime field's do."""
        return self == other or (other.degree == 1 and other.order == self.characteristic)

    def _operand(self, value: object, symbol: str) -> Element | None:
        """The other operand of an element's operator; None leaves it to the other's type."""
        if symbol == "==":
            try:
                is_ours = isinstance(value, Element) and value.field != self
                return None if is_ours or isinstance(value, str) else self(value)
            except (TypeError, ValueError):
                return None
        if (integer := as_integer(value)) is None:
            return None if view_of_element(value) is None else self(value)
        if symbol == "*" or abs(integer) < self.characteristic:
            return self._constant(integer)
        raise ValueError(
            f"an integer k beyond {self.characteristic - 1} could be digits or a residue: "
            f"write F(k) or k % {self.characteristic}"
        )


def _modulus_text(p: int, modulus: object) -> str:
    if modulus is None or isinstance(modulus, str):
        return "least" if modulus is None else modulus
    if (characteristic := _systems.polynomial_characteristic(modulus)) is not None:
        if characteristic not in (0, p):
            raise ValueError(f"the modulus is over GF({characteristic}), not GF({p})")
        return str(modulus)
    if (integer := as_integer(modulus)) is not None:
        return hex(integer)
    raise TypeError(f"a modulus is text, an integer or a polynomial, not {kind(modulus)}")


@functools.cache
def _least_modulus(p: int, n: int) -> bytes:
    return Field(p, n)._modulus_digits()


@functools.lru_cache(_CACHED)
def _shared(p: int, n: int, modulus: str) -> Field:
    """Unpickles a field. A worker that gets many elements builds the tables once."""
    return Field(p, n, modulus)


class View(NamedTuple):
    """A caller's field beside ours of the same modulus. They are one if the caller uses ours."""

    theirs: Any
    ours: Field
    to_integer: Callable[[Any], int]
    from_integer: Callable[[int], Any]

    def export(self, a: Element) -> Any:
        return a if self.theirs is self.ours else self.from_integer(int(a))

    def integer(self, integer: int) -> Any:
        return _systems.integer_like(self.theirs, integer)


class _Identity:
    """A key that matches one object: Sage may call fields equal whose elements differ in type."""

    def __init__(self, value: object) -> None:
        self.value = value

    def __hash__(self) -> int:
        return id(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Identity) and self.value is other.value


@functools.lru_cache(_CACHED)
def _foreign_view(key: _Identity) -> View:
    found = _systems.describe(key.value)
    if found is None:
        raise TypeError(
            f"expected a finite field of kloosterman, Sage or galois, not {kind(key.value)}"
        )
    ours = Field(found.p, found.n, found.modulus)
    return View(key.value, ours, found.to_integer, found.from_integer)


def view(field: object) -> View:
    """Takes a field of any of the three systems."""
    if isinstance(field, Field):
        return View(field, field, int, field._from_integer)
    return _foreign_view(_Identity(field))


def view_of_element(value: object) -> View | None:
    """The field of a single element of any of the three systems, or None for anything else."""
    parent = value.field if isinstance(value, Element) else _systems.parent(value)
    return None if parent is None else view(parent)


def element(value: object, field: object = None) -> tuple[View, Element]:
    """Takes one element. Integers and text need `field`."""
    home = view_of_element(value) if field is None else view(field)
    if home is None:
        raise TypeError(
            f"expected an element of a finite field, not {kind(value)}; "
            "an integer or text needs its field too"
        )
    return home, home.ours(value)
