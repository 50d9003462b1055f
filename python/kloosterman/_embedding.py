"""Moving elements between systems, moduli and degrees."""

from typing import Any

from . import _core
from ._field import Field, view


def convert(a: object, field: object) -> Any:
    """An element, an integer or text as an element of `field`, which may be of any system.

    The modulus must be the same. To change it, use an `Embedding`.

    >>> import galois
    >>> G = galois.GF(2**8)
    >>> kl.convert(kl.Field.of(G)("t^7 + t + 1"), G)
    GF(131, order=2^8)
    """
    home = view(field)
    return home.export(home.ours(a))


def expect_same_characteristic(small: Field, large: Field) -> None:
    if small.characteristic != large.characteristic:
        raise ValueError(f"{small} is not a subfield of {large}: their characteristics differ")


class Embedding:
    """The embedding of GF(p^m) in GF(p^n), in any moduli and of any systems; m must divide n.

    Between Conway fields it is the standard one, as in Sage. If m = n it changes the modulus, and
    keeps K(a).

    >>> small, large = kl.Field(2, 4), kl.Field(2, 8)
    >>> up = kl.Embedding(small, large)
    >>> up(small.t).minimal_polynomial() == small.modulus
    True
    >>> up.preimage(up(small(7))), up.preimage(large.t)
    (Field(2, 4)(0x7), None)
    """

    __module__ = "kloosterman"

    def __init__(self, small: object, large: object) -> None:
        self._small, self._large = view(small), view(large)
        expect_same_characteristic(self._small.ours, self._large.ours)
        self._map = _core.Embedding(self._small.ours, self._large.ours)

    def __call__(self, a: object) -> Any:
        """The image of an element of the small field."""
        return self._large.export(self._map.map(self._small.ours(a)))

    def preimage(self, b: object) -> Any:
        """The element whose image is b, or None if b lies outside the subfield."""
        a = self._map.preimage(self._large.ours(b))
        return None if a is None else self._small.export(a)

    def __repr__(self) -> str:
        return f"Embedding({self._small.ours!r}, {self._large.ours!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Embedding, (self._small.theirs, self._large.theirs)
