"""The curve E(a), in three systems of coordinates."""

from typing import Any, ClassVar

from ._curves import EllipticCurve, Point
from ._field import element


class BackEnd(EllipticCurve):
    """E(a), which has q + K(a) points, with the division by p on which Algorithm 1 rests."""

    _characteristics: ClassVar[tuple[int, ...]] = (2, 3)

    def __init__(self, a: object, field: object = None) -> None:
        home, ours = element(a, field)
        name, p = type(self).__name__, home.ours.characteristic
        if p not in self._characteristics:
            raise ValueError(f"{name} needs characteristic {self._characteristics[0]}, not {p}")
        if not ours:
            raise ValueError("a = 0 has no curve, since E(0) is singular")
        super().__init__([1, 0, 0, 0, ours] if p == 2 else [0, 1, 0, 0, -ours], home.theirs)
        self._parameters = [ours]

    @property
    def a(self) -> Any:
        """The parameter a."""
        return self._home.export(self._parameters[0])

    def torsion_point(self) -> Point:
        """A point of order p."""
        return self._point("torsion_point")

    def divide(self, point: Point) -> Point | None:
        """A point Q with p * Q = point, or None if there is none."""
        quotients = self._own("divide", self.convert(point)._coordinates)[0]
        return self._trusted(quotients[0]) if quotients else None

    def sylow(self) -> tuple[Any, Point]:
        """The height h of a, and a generator of the Sylow p-subgroup, which has order p^h."""
        [generator], [height], _ = self._own("sylow")
        return self._home.integer(height), self._trusted(generator)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._parameters[0]!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._parameters[0], self.field)


class Weierstrass(BackEnd):
    """E(a) as y^2 + xy = x^3 + a for p = 2, and as y^2 = x^3 + x^2 - a for p = 3.

    It is an `EllipticCurve` that also has `torsion_point`, `divide` and `sylow`.

    >>> E = kl.Weierstrass(kl.known(kl.Field(2, 75)))
    >>> height, P = E.sylow()
    >>> height, 2**74 * P == E.torsion_point(), E.divide(P)
    (75, True, None)
    """

    __module__ = "kloosterman"
    _law = "weierstrass"


class Lambda(BackEnd):
    """Like `Weierstrass` for p = 2, with a point held as [x, x + y/x].

    The identity has the coordinates [], and the point of order 2, which prints as T, has [0].

    >>> E = kl.Lambda(1, kl.Field(2, 5))
    >>> print(E.point(1, 0), 2 * E.point(1, 0))
    (1, 1) T
    """

    __module__ = "kloosterman"
    _law, _characteristics = "lambda", (2,)


class Hessian(BackEnd):
    """Like `Weierstrass` for p = 3, with (x, y) held as (c : x - y : x + y), where c^3 = a.

    The coordinates are scaled to sum 1, except those of the three points with 3 * P = O.

    >>> E = kl.Hessian("2*t^2", kl.Field(3, 4))
    >>> height, P = E.sylow()
    >>> print(height, 27 * P, 81 * P)
    4 (1 : 0 : 2) (0 : 2 : 1)
    """

    __module__ = "kloosterman"
    _law, _characteristics = "hessian", (3,)
