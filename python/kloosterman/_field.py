"""Our fields, and how those of other systems map onto them."""

from __future__ import annotations

import functools
import random
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from fractions import Fraction
from typing import Any, NamedTuple, SupportsIndex, cast

from . import _arguments, _core, _latex, _systems
from ._arguments import as_integer, as_number, kind
from ._core import BaseField, Element
from ._general import GeneralElement, GeneralField, only_sums

# How many unpickled fields, and how many of Sage and galois, keep their tables between calls.
_CACHED = 16


class Field(BaseField, _latex.Typeset):
    """GF(p^n) = GF(p)[t]/(modulus), for p = 2 or 3 and n up to 1024.

    For a larger prime the result is a `GeneralField`, which serves only the sums.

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
        p = _arguments.integer("the characteristic", p, 2)
        n = _arguments.integer("the degree", n, 1, 1024)
        if p > 3:
            return cast(Field, GeneralField(p, n, _modulus_text(p, modulus)))
        return super().__new__(cls, p, n, _modulus_text(p, modulus))

    @staticmethod
    def of(field: object) -> Field:
        """Our form of a field of Sage or galois, with the same modulus.

        >>> import galois
        >>> kl.Field.of(galois.GF(2**8))
        Field(2, 8, 't^8 + t^4 + t^3 + t^2 + 1')
        """
        return view(field).ours

    @property
    def t(self) -> Element:
        """The class of t, a root of the modulus. It need not generate the multiplicative group."""
        return _core.generator(self)

    def __call__(self, value: Any, read_as: str = "strict") -> Element:
        """Makes an element from text, an integer, or an element that has this modulus.

        An integer's base-p digits are the coefficients: it is never a residue. A rational is a
        residue, and is refused if it is a whole number that could be meant as digits. Text with
        several readings is refused, unless `read_as` is "hex", "binary", "ternary", "octal",
        "decimal", "constant-first" or "constant-last".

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
            return _core.parse(self, value, read_as)
        if (number := as_number(value)) is not None:
            if isinstance(number, int) and number >= 0:
                return _core.from_integer(self, number)
            if isinstance(number, int) and number <= -self.characteristic:
                raise ValueError(f"a negative integer has no digits, and is no element of {self}")
            return self._constant(number)
        if _systems.is_galois_polynomial(value):
            if value.field.order != self.characteristic:
                raise ValueError(f"the polynomial is not over GF({self.characteristic})")
            return _core.from_integer(self, int(value))
        if (home := view_of_element(value)) is None:
            raise TypeError(
                f"an element is made from text or an integer, not from {kind(value)}{_hint(value)}"
            )
        if not self._admits(home.ours):
            raise ValueError(
                f"the element is in {home.ours!r}, not in {self!r}; "
                "an Embedding maps between fields"
            )
        if isinstance(value, Element) and value.field is self:
            return value
        return _core.from_integer(self, home.to_integer(value))

    def from_coefficients(self, coefficients: Iterable[SupportsIndex]) -> Element:
        """The element with these digits, constant term first. Those left out are 0.

        >>> print(kl.Field(3, 5).from_coefficients([2, 0, 1]))
        t^2 + 2
        """
        if isinstance(coefficients, Set | Mapping):
            raise TypeError(f"coefficients must be a list, not {kind(coefficients)}")
        top = self.characteristic - 1
        given = [_arguments.integer("a coefficient", c, 0, top) for c in coefficients]
        return _core.from_coefficients(self, bytes(given))

    def from_bytes(self, data: bytes, byteorder: str = "big") -> Element:
        """Reads what `Element.to_bytes` writes, which for "big" is the octet string of SEC 1.

        >>> print(kl.Field(2, 17).from_bytes(bytes([0, 1, 2])))
        t^8 + t
        """
        return _core.from_bytes(self, bytes(memoryview(data)), byteorder)

    def random(self, rng: random.Random | None = None) -> Element:
        """A uniformly random element, which may be 0, from `rng` or the module `random`.

        >>> import random
        >>> F = kl.Field(3, 47)
        >>> F.random(random.Random(1)) == F.random(random.Random(1))
        True
        """
        if rng is not None and not isinstance(rng, random.Random):
            raise TypeError(f"rng must be a random.Random, not {kind(rng)}")
        return _core.from_integer(self, (rng or random).randrange(self.order))

    def __iter__(self) -> Iterator[Element]:
        """All elements, in the order of their integers."""
        # Unlike a generator, this can be shared by threads. The lambda lets Python see Ctrl-C.
        return map(lambda integer: _core.from_integer(self, integer), range(self.order))

    def __contains__(self, value: object) -> bool:
        return self._member(value) is not None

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

    def _latex_(self) -> str:
        return _latex.field(self.characteristic, self.degree)

    def __reduce__(self) -> tuple[Any, ...]:
        return _shared, (self.characteristic, self.degree, self.modulus)

    def _residue(self, number: int | Fraction) -> Element:
        """The image of a rational number in GF(p)."""
        p = self.characteristic
        if number.denominator % p == 0:
            raise ValueError(f"a rational whose denominator is a multiple of {p} is not in {self}")
        return _core.from_integer(self, number.numerator * pow(number.denominator, -1, p) % p)

    def _constant(self, number: int | Fraction) -> Element:
        """The residue of a number, unless it could be meant as digits."""
        if number.denominator == 1 and abs(number.numerator) >= self.characteristic:
            raise ValueError(
                f"a whole number k beyond {self.characteristic - 1} could be digits or a residue: "
                f"write F(int(k)) or k % {self.characteristic}"
            )
        return self._residue(number)

    def _admits(self, other: Field) -> bool:
        """Whether the other field's integers mean the same here, as the prime field's do."""
        return self == other or (other.degree == 1 and other.order == self.characteristic)

    def _member(self, value: object) -> Element | None:
        """The element that a number or an element stands for here, if any."""
        if isinstance(value, str) or (isinstance(value, Element) and value.field != self):
            return None
        try:
            return None if _systems.is_galois_polynomial(value) else self(value)
        except (TypeError, ValueError):
            return None

    def _equals(self, a: Element, other: object) -> bool | None:
        """Serves `==` for an element. None leaves the answer to the other operand's type."""
        if (number := as_number(other)) == int(a):
            return True
        if (b := self._member(other)) is None:
            return None
        if a == b and number is not None:
            # An element hashes as its integer, so it must not equal any other number.
            message = f"an element never equals {number}: compare it with F({number}) instead"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
            return False
        return a == b

    def _operand(self, value: object, symbol: str) -> Element | None:
        """The other operand of an element's operator. None leaves it to that operand's type."""
        if (number := as_number(value)) is None:
            # PARI would take our element for a polynomial in t, so it is refused here.
            is_ours_to_judge = view_of_element(value) is not None or _systems.is_pari(value)
            return self(value) if is_ours_to_judge else None
        if symbol == "<" and (number < 0 or number.denominator > 1):
            raise ValueError("elements are ordered as their integers: compare int(a) with a number")
        return self._residue(number) if symbol == "*" else self._constant(number)


def digits(elements: Iterable[Element]) -> str:
    """The list of the elements' integers, for a repr. Hexadecimal shows coefficients for p = 2."""
    texts = (
        hex(int(a)) if a.field.characteristic == 2 and int(a) > 1 else str(int(a)) for a in elements
    )
    return f"[{', '.join(texts)}]"


def _hint(value: object) -> str:
    """What to do with a value that was taken for no element, if we can tell."""
    if isinstance(value, str) or as_number(value) is not None:
        return "; an integer or text needs its field too"
    if isinstance(value, bytes | bytearray | memoryview):
        return "; int.from_bytes reads bytes as one element, and list as many"
    if isinstance(value, Iterable) and not isinstance(value, list):
        return "; if it holds many elements, make a list of them"
    return ""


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
    """A caller's field, and ours with the same modulus. If the caller's is ours, both are that."""

    theirs: Any
    ours: Field
    to_integer: Callable[[Any], int]
    from_integer: Callable[[int], Any]
    is_tower: bool = False

    def take(self, value: object) -> Element:
        """Our form of anything that names an element of the caller's field."""
        if self.theirs is self.ours or isinstance(value, Element):
            return self.ours(value)
        source = _systems.parent(value)
        if source is self.theirs:
            return _core.from_integer(self.ours, self.to_integer(value))
        if (coercion := _systems.coercion(source, self.theirs)) is not None:
            return _core.from_integer(self.ours, self.to_integer(coercion(value)))
        # We chose the generator t of a tower, so the caller cannot have meant its powers.
        has_tower = self.is_tower or (source is not None and view(source).is_tower)
        if has_tower and (
            isinstance(value, str) or int(self.ours(value)) >= self.ours.characteristic
        ):
            raise ValueError(
                f"this {kind(value)} names no element of {self.theirs}, since a tower has no "
                "standard basis: give one of the field's own elements, or use an Embedding"
            )
        return self.ours(value)

    def constant_or_element(self, value: object) -> Element:
        """Like `take`, for a value among elements when the caller has named no field."""
        if (a := self.ours._operand(value, "+")) is None:
            raise TypeError(f"expected an element of {self.ours}, not {kind(value)}")
        return a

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
    if found.p > 3:
        raise only_sums(found.p)
    ours = Field(found.p, found.n, found.modulus)
    return View(key.value, ours, found.to_integer, found.from_integer, found.is_tower)


def view(field: object) -> View:
    """Takes a field of any of the three systems."""
    if isinstance(field, Field):
        return View(field, field, int, functools.partial(_core.from_integer, field))
    if isinstance(field, GeneralField):
        raise only_sums(field.characteristic)
    return _foreign_view(_Identity(field))


def view_of_element(value: object) -> View | None:
    """The field of a single element of any of the three systems, or None for anything else."""
    parent = value.field if isinstance(value, Element | GeneralElement) else _systems.parent(value)
    return None if parent is None else view(parent)


def element(value: object, field: object = None) -> tuple[View, Element]:
    """Takes one element. Integers and text need `field`."""
    home = view_of_element(value) if field is None else view(field)
    if home is None:
        raise TypeError(f"expected an element of a finite field, not {kind(value)}{_hint(value)}")
    return home, home.take(value)
