"""Fields of characteristic 5 or more, which serve only to name the arguments of sums."""

from __future__ import annotations

import functools
import random
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from . import _arguments, _core, _latex, _systems
from ._arguments import as_integer, kind


def only_sums(p: int) -> ValueError:
    """The refusal of any other use of such a field."""
    return ValueError(
        f"the characteristic must be 2 or 3, not {p}: in any other, K has no zeros and no curves "
        "E(a); kloosterman_sum, hyper_sum and hyper_sums take every prime"
    )


@functools.lru_cache(16)
def core_field(p: int, n: int, modulus: str) -> _core.General:
    """The library's field for any prime. It is kept, since its modulus takes a search or a test."""
    return _core.General(p, n, modulus)


class GeneralField(_latex.Typeset):
    """What `Field(p, n, modulus)` gives for a prime p from 5 to 2^64.

    Its elements are the arguments of `kloosterman_sum` and `hyper_sum`, and have no arithmetic. For
    that, use those of Sage or galois.

    >>> F = kl.Field(5, 3)
    >>> F.order, F.modulus
    (125, 't^3 + t + 1')
    >>> F("t^2 + 2*t + 3") == F(38)
    True
    """

    __module__ = "kloosterman"
    __slots__ = ("_core", "_key")

    def __init__(self, p: int, n: int, modulus: str = "least") -> None:
        p, n = _arguments.integer("p", p, 2), _arguments.integer("n", n, 1)
        if not isinstance(modulus, str):
            raise TypeError(f"modulus must be a string, not {kind(modulus)}")
        self._core = core_field(p, n, modulus)
        self._key = (p, n, self._core.modulus)

    @property
    def characteristic(self) -> int:
        """The prime p."""
        return self._key[0]

    @property
    def degree(self) -> int:
        """The degree n over GF(p)."""
        return self._key[1]

    @property
    def order(self) -> int:
        """The number of elements, p^n."""
        return int(self.characteristic**self.degree)

    @property
    def modulus(self) -> str:
        """The polynomial in t that defines the field, as text."""
        return self._key[2]

    @property
    def t(self) -> GeneralElement:
        """The class of t, a root of the modulus."""
        return self("t")

    def __call__(self, value: Any, read_as: str = "strict") -> GeneralElement:
        """Makes an element from text, an integer, or an element that has this modulus."""
        p = self.characteristic
        if isinstance(value, str):
            return GeneralElement(self, self._core.parse(value, read_as))
        if (integer := as_integer(value)) is not None:
            if not -p < integer < self.order:
                raise ValueError(
                    f"an integer for {self} must be above -{p} and below {p}^{self.degree}: its "
                    "base-p digits are the coefficients"
                )
            return GeneralElement(self, integer % p if integer < 0 else integer)
        parent = value.field if isinstance(value, GeneralElement) else _systems.parent(value)
        if (home := general_view(parent)) is None:
            raise TypeError(f"expected an element of {self}, text or an integer, not {kind(value)}")
        if home.ours != self and home.ours.order != p:
            raise ValueError(f"the element is in {home.ours!r}, not in {self!r}")
        return GeneralElement(self, home.to_integer(value))

    def random(self, rng: random.Random | None = None) -> GeneralElement:
        """A uniformly random element, which may be 0, from `rng` or the module `random`."""
        return GeneralElement(self, (rng or random).randrange(self.order))

    def __iter__(self) -> Iterator[GeneralElement]:
        """All elements, in the order of their integers."""
        return map(lambda integer: GeneralElement(self, integer), range(self.order))

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if isinstance(other, GeneralField) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key)

    def __str__(self) -> str:
        return f"GF({self.characteristic}^{self.degree})"

    def __repr__(self) -> str:
        return f"Field{self._key!r}"

    def _latex_(self) -> str:
        return _latex.field(self.characteristic, self.degree)

    def __reduce__(self) -> tuple[Any, ...]:
        return GeneralField, self._key


@dataclass(frozen=True)
class GeneralElement(_latex.Typeset):
    """An element of a `GeneralField`. `int` gives the integer whose digits are its coefficients.

    >>> a = kl.Field(7, 2)(10)
    >>> str(a), int(a)
    ('t + 3', 10)
    """

    __module__ = "kloosterman"

    field: GeneralField
    _integer: int

    def __int__(self) -> int:
        return self._integer

    def __str__(self) -> str:
        return self.field._core.text(self._integer)

    def __repr__(self) -> str:
        return f"{self.field!r}({str(self)!r})"


class GeneralView:
    """A caller's field of characteristic 5 or more, and ours with the same modulus."""

    def __init__(self, theirs: Any) -> None:
        self.theirs, self._found = theirs, _systems.describe(theirs)
        found = self._found
        self.ours: GeneralField = (
            theirs if found is None else GeneralField(found.p, found.n, hex(found.modulus))
        )

    def to_integer(self, a: Any) -> int:
        return int(a) if self._found is None else self._found.to_integer(a)

    def take(self, value: object, is_named: bool) -> int:
        """The integer of an element. Unless the caller named the field, a number is a constant."""
        source = _systems.parent(value)
        if source is self.theirs:
            return self.to_integer(value)
        if (coercion := _systems.coercion(source, self.theirs)) is not None:
            return self.to_integer(coercion(value))
        a = int(self.ours(value))
        is_own = isinstance(value, GeneralElement) or source is not None
        is_tower = self._found is not None and self._found.is_tower
        if a >= self.ours.characteristic and (is_tower or not (is_named or is_own)):
            raise ValueError(f"{value!r} could mean several elements: give one of the field's own")
        return a


def general_view(field: Any) -> GeneralView | None:
    """Takes a field of any of the three systems if its characteristic is 5 or more."""
    if isinstance(field, GeneralField):
        return GeneralView(field)
    if _systems.is_galois_field(field):
        p = field.characteristic
    elif _systems.is_sage_parent(field) and hasattr(field, "characteristic"):
        p = field.characteristic()
    else:
        return None
    return GeneralView(field) if p > 3 and _systems.describe(field) else None
