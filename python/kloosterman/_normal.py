"""Normal bases."""

from collections.abc import Iterable
from typing import Any, SupportsIndex

from . import _core
from ._field import view
from ._sequences import natural_numbers


class NormalBasis:
    """The basis of a field that consists of the conjugates g, g^p, g^(p^2), ... of a generator.

    Without `generator` it is some normal basis: always the same, but not one of low complexity.

    >>> F = kl.Field(2, 4)
    >>> basis = kl.NormalBasis(F, "t^3")
    >>> basis.coordinates(F.t), basis.element([1, 1, 0, 0]) == F.t**2
    ([1, 0, 0, 1], True)
    """

    __module__ = "kloosterman"

    def __init__(self, field: object, generator: object = None) -> None:
        self._home = view(field)
        ours = self._home.ours
        self._basis = _core.Basis(ours, None if generator is None else self._home.take(generator))
        self._generator = self._basis.element(b"\1".ljust(ours.degree, b"\0"))

    @property
    def field(self) -> Any:
        """The field."""
        return self._home.theirs

    def elements(self) -> list[Any]:
        """The generator and its other conjugates, each the p-th power of the one before."""
        return [self._home.export(a) for a in self._generator.conjugates()]

    def coordinates(self, a: object) -> list[int]:
        """The n digits by which the basis must be multiplied to give a."""
        return self._basis.coordinates(self._home.take(a))

    def element(self, coordinates: Iterable[SupportsIndex]) -> Any:
        """The element with these n digits."""
        digits = natural_numbers("coordinates", coordinates, self._home.ours.characteristic - 1)
        return self._home.export(self._basis.element(bytes(digits)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, NormalBasis):
            return NotImplemented
        return self._generator == other._generator

    def __hash__(self) -> int:
        return hash(self._generator)

    def __repr__(self) -> str:
        return f"NormalBasis({self._home.ours!r}, {int(self._generator):#x})"

    def __reduce__(self) -> tuple[Any, ...]:
        return NormalBasis, (self.field, self._generator)
