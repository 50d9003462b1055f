"""Moving elements between systems, moduli and degrees."""

from typing import Any

from . import _core, _systems
from ._core import Element
from ._field import Field, View, view


def convert(a: object, field: object) -> Any:
    """An element, an integer or text as an element of `field`, which may be of any system.

    The modulus must be the same, unless Sage coerces the element. To change it, use an `Embedding`.

    >>> import galois
    >>> G = galois.GF(2**8)
    >>> kl.convert(kl.Field.of(G)("t^7 + t + 1"), G)
    GF(131, order=2^8)
    """
    home = view(field)
    return home.export(home.take(a))


def expect_same_characteristic(small: Field, large: Field) -> None:
    if small.characteristic != large.characteristic:
        raise ValueError(f"{small} is not a subfield of {large}: their characteristics differ")


def coerced(a: Element, small: View, large: View) -> Element | None:
    """The image of a under Sage's coercion between the two fields, or None if there is none."""
    coercion = _systems.coercion(small.theirs, large.theirs)
    return None if coercion is None else large.take(coercion(small.export(a)))


class Embedding:
    """An embedding of GF(p^m) in GF(p^n), in any moduli and of any systems; m must divide n.

    It sends the generator t of the small field to `image`, which must be a root of its modulus.
    Without `image` it is Sage's coercion where Sage has one, else the standard embedding between
    Conway fields, and else the one to the least root. If m = n it changes the modulus, and keeps
    K(a).

    >>> small, large = kl.Field(2, 4), kl.Field(2, 8)
    >>> up = kl.Embedding(small, large)
    >>> up(small.t).minimal_polynomial() == small.modulus
    True
    >>> up.preimage(up(small(7))), up.preimage(large.t)
    (Field(2, 4)(0x7), None)
    >>> kl.Embedding(small, large, image=0xE1)(small.t)
    Field(2, 8)(0xe1)
    """

    __module__ = "kloosterman"

    def __init__(self, small: object, large: object, image: object = None) -> None:
        self._small, self._large = view(small), view(large)
        expect_same_characteristic(self._small.ours, self._large.ours)
        t = self._small.ours.t
        root = coerced(t, self._small, self._large) if image is None else self._large.take(image)
        self._map = _core.FieldMap(self._small.ours, self._large.ours, root)
        self._image = self._map.map(t)

    def __call__(self, a: object) -> Any:
        """The image of an element of the small field."""
        return self._large.export(self._map.map(self._small.take(a)))

    def preimage(self, b: object) -> Any:
        """The element whose image is b, or None if b lies outside the subfield."""
        a = self._map.preimage(self._large.take(b))
        return None if a is None else self._small.export(a)

    def trace(self, b: object) -> Any:
        """The trace of an element of the large field, as an element of the small one."""
        return self.preimage(self._large.take(b).trace_to(self._small.ours.degree))

    def norm(self, b: object) -> Any:
        """The norm of an element of the large field, as an element of the small one."""
        return self.preimage(self._large.take(b).norm_to(self._small.ours.degree))

    def inverse(self) -> "Embedding":
        """The map back, if the two fields have the same degree."""
        small, large = self._small, self._large
        if (image := self._map.preimage(large.ours.t)) is None:
            raise ValueError(f"the embedding of {small.ours} in {large.ours} has no inverse")
        return Embedding(large.theirs, small.theirs, image)

    def _key(self) -> tuple[Field, Element]:
        return self._small.ours, self._image

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Embedding) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        return f"Embedding({self._small.ours!r}, {self._large.ours!r}, {int(self._image):#x})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Embedding, (self._small.theirs, self._large.theirs, self._image)
