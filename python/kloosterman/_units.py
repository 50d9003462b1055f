"""The multiplicative group of a field: orders, generators and logarithms."""

from collections.abc import Iterable
from typing import Any, SupportsIndex

from . import _core
from ._batch import Many
from ._containers import is_array, is_many
from ._core import Element
from ._field import View, element, view
from ._sequences import natural_numbers

# So many elements go to the extension module at a time.
_BATCH = 1 << 10


class UnitGroup:
    """The multiplicative group of a field, with the prime factors of its order q - 1.

    If they are not found in a few seconds, the error names the number that is left. Give divisors
    of it as `factors`: all large primes but one are enough.

    >>> units = kl.UnitGroup(kl.Field(2, 8))
    >>> units.factors(), units.order_of("t"), str(units.primitive_element())
    ([(3, 1), (5, 1), (17, 1)], 51, 't + 1')
    """

    __module__ = "kloosterman"

    def __init__(self, field: object, factors: Iterable[SupportsIndex] = ()) -> None:
        self._home = view(field)
        self._group = _core.FactoredGroup(self._home.ours, [], natural_numbers("factors", factors))

    @property
    def field(self) -> Any:
        """The field."""
        return self._home.theirs

    def factors(self) -> list[tuple[Any, int]]:
        """The primes of q - 1, rising, with their exponents."""
        return [(self._home.integer(prime), e) for prime, e in self._group.factors()]

    def order_of(self, a: object) -> Any:
        """The least k > 0 with a^k = 1."""
        return self._home.integer(self._group.order_of([self._home.take(a)]))

    def is_primitive(self, a: object) -> bool:
        """Whether a generates the group."""
        ours = self._home.take(a)
        return bool(ours) and self._group.order_of([ours]) == self._home.ours.order - 1

    def primitive_element(self) -> Any:
        """The generator with the least integer."""
        generator = self._group.primitive_element()
        assert generator is not None
        return self._home.export(generator)

    def __repr__(self) -> str:
        return f"UnitGroup({self._home.ours!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return UnitGroup, (self.field, [prime for prime, _ in self._group.factors()])


def log(
    a: Any, field: object = None, *, base: object = None, factors: Iterable[SupportsIndex] = ()
) -> Any:
    """The least k >= 0 with base^k = a, for one element, or for each in a list or an array.

    By default the base is the root t of the modulus, which must then be primitive. The primes in
    the order of the base must be below 2^48. With a base, `factors` helps to factor q - 1, as it
    does for a `UnitGroup`. A field keeps the tables of its latest base.

    >>> F = kl.Field(2, 8, "conway")
    >>> kl.log(F("t + 1")), kl.log([1, 2, 4], F), kl.log(F.t, base=F.t**2)
    (25, [0, 1, 2], 128)
    """
    divisors = natural_numbers("factors", factors)
    if not is_many(a):
        home, ours = element(a, field)
        return home.integer(_core.logs(home.ours, [ours], _base(home, base, divisors), divisors)[0])
    many = Many(a, field)
    home, results = many.home, []
    for start in range(0, len(many), _BATCH):
        batch = many.batch(start, _BATCH)
        results += _core.logs(home.ours, batch, _base(home, base, divisors), divisors)
    if not is_array(a):
        results = [home.integer(k) for k in results]
    return many.arrange(results, "int64" if home.ours.order <= 2**63 else "object")


def _base(home: View, base: object, divisors: list[int]) -> Element | None:
    if base is None and home.is_tower:
        raise ValueError(f"{home.theirs} is a tower, which has no standard generator: give a base")
    if base is None and divisors:
        raise ValueError("factors needs a base too")
    return None if base is None else home.take(base)
