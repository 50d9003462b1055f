"""Elliptic curves, their points and their orders."""

from __future__ import annotations

import random
from collections.abc import Iterable
from typing import Any, ClassVar, SupportsIndex

from . import _arguments, _core, _equations, _latex, _systems
from ._arguments import as_integer, kind
from ._core import Element
from ._embedding import Embedding
from ._field import View, digits, view
from ._sequences import Reply, natural_numbers, ordered

# A point in the coordinates of its curve. With (x, y), the identity has none.
Coordinates = list[Element]


def order(curve: Any, field: object = None, *, extension: SupportsIndex = 1) -> Any:
    """The number of points of an elliptic curve, over its field or an extension of that degree.

    The curve is ours, Sage's, or the list [a1, a2, a3, a4, a6] of y^2 + a1 xy + a3 y = x^3 +
    a2 x^2 + a4 x + a6. With `field`, a curve may be over a subfield. Sage's may also be over QQ or
    ZZ, and is then reduced modulo p. In a list, a rational is a residue modulo p too. Constants may
    stand among the elements; other integers are digits, and they and text are read in `field`.

    >>> kl.order([1, 1, 0, 0, kl.Field(2, 163)(1)])
    11692013098647223345629483507196896696658237148126
    >>> kl.order([1, 1, 0, 0, 1], kl.Field(2, 1), extension=163)
    11692013098647223345629483507196896696658237148126
    """
    extension = _arguments.integer("extension", extension, 1, 2**31)
    home, coefficients = _read(curve, field)
    # Conjugate curves have the same order, so it does not matter how their field lies in `field`.
    base = coefficients[0].field
    extension *= home.ours.degree // base.degree
    return home.integer(_core.order(base, coefficients, extension))


def _read(curve: Any, field: object) -> tuple[View, list[Element]]:
    """The caller's field, and the coefficients in that field or in a subfield of it."""
    if isinstance(curve, EllipticCurve):
        home, coefficients = curve._home if field is None else view(field), curve._coefficients
    else:
        home, coefficients = _equations.read(curve, field)
    base = coefficients[0].field
    if base.characteristic != home.ours.characteristic or home.ours.degree % base.degree:
        raise ValueError(f"the curve is over {base}, which is not a subfield of {home.ours}")
    return home, coefficients


class EllipticCurve(_latex.Typeset):
    """Any elliptic curve y^2 + a1 xy + a3 y = x^3 + a2 x^2 + a4 x + a6, for p = 2 or 3.

    The arguments are those of `order`. A curve over a subfield of `field` is moved up by the
    default `Embedding`. Elements and integers come back in the system of the field. Nothing here
    runs in constant time.

    >>> E = kl.EllipticCurve([0, 0, 0, -1, 1], kl.Field(3, 5))
    >>> print(E, E.order(), E.is_supersingular(), sep="; ")
    y^2 = x^3 + 2*x + 1; 217; True
    >>> P = E.point(0, 1)
    >>> print(P + P, 7 * P, P.order(), sep="; ")
    (1, 1); O; 7
    """

    __module__ = "kloosterman"

    # The name that the extension module has for the coordinates and their group law.
    _law: ClassVar[str] = "general"

    def __init__(self, curve: Any, field: object = None) -> None:
        home, coefficients = _read(curve, field)
        if coefficients[0].field != home.ours:
            up = Embedding(
                curve.field if isinstance(curve, EllipticCurve) else curve.base_ring(), home.theirs
            )
            coefficients = [home.take(up(c)) for c in coefficients]
        self._home: View = home
        self._coefficients: list[Element] = coefficients
        # What defines the curve for its `_law`.
        self._parameters = coefficients
        self._group: _core.FactoredGroup | None = None
        # This refuses a singular curve.
        [[self._discriminant, self._j]], [self._is_supersingular], _ = self._general("invariants")

    def _general(self, operation: str, *operands: Coordinates, k: int = 0) -> Reply:
        """Works on the equation, or on points (x, y), whatever the curve's own coordinates are."""
        lists = [self._coefficients, *operands]
        return _core.on_curve(self._home.ours, "general", operation, lists, k)

    def _own(self, operation: str, *operands: Coordinates, k: int = 0) -> Reply:
        """Works on points in the curve's own coordinates."""
        lists = [self._parameters, *operands]
        return _core.on_curve(self._home.ours, self._law, operation, lists, k)

    def _point(self, operation: str, *operands: Coordinates, k: int = 0) -> Point:
        return self._trusted(self._own(operation, *operands, k=k)[0][0])

    def _trusted(self, coordinates: Coordinates) -> Point:
        """The point with coordinates that the library has given."""
        point = Point.__new__(Point)
        point._curve, point._coordinates = self, coordinates
        return point

    @property
    def field(self) -> Any:
        """The field of the coefficients."""
        return self._home.theirs

    def coefficients(self) -> list[Any]:
        """[a1, a2, a3, a4, a6]."""
        return [self._home.export(c) for c in self._coefficients]

    def discriminant(self) -> Any:
        """The discriminant, which is not 0."""
        return self._home.export(self._discriminant)

    def j_invariant(self) -> Any:
        """The j-invariant. That of E(a) is 1/a."""
        return self._home.export(self._j)

    def is_supersingular(self) -> bool:
        """Whether p divides the trace. For p = 2 and 3 that means j = 0."""
        return bool(self._is_supersingular)

    def twist(self) -> EllipticCurve:
        """The quadratic twist: a curve with the same j and the opposite trace."""
        return EllipticCurve(self._general("twist")[0][0], self.field)

    def order(self, extension: SupportsIndex = 1) -> Any:
        """The number of points, over the curve's field or an extension of that degree."""
        return order(self, extension=extension)

    def trace(self) -> Any:
        """The trace of Frobenius, q + 1 minus the order."""
        return self._home.ours.order + 1 - self.order()

    def factored_order(self, factors: Iterable[SupportsIndex] = ()) -> list[tuple[Any, int]]:
        """The primes of the order, rising, with their exponents. The curve keeps them.

        If they are not found in a few seconds, the error names the number that is left. Give
        divisors of it as `factors`: all large primes but one are enough.
        """
        return [(self._home.integer(p), e) for p, e in self._factored(factors).factors()]

    def _factored(self, factors: Iterable[SupportsIndex]) -> _core.FactoredGroup:
        if (divisors := natural_numbers("factors", factors)) or self._group is None:
            self._group = _core.FactoredGroup(self._home.ours, self._coefficients, divisors)
        return self._group

    def identity(self) -> Point:
        """The identity O, which is the point at infinity."""
        return self._point("from_xy", [])

    def point(self, x: object, y: object) -> Point:
        """The point (x, y), which must be on the curve."""
        return self._point("from_xy", [self._home.take(x), self._home.take(y)])

    def lift_x(self, x: object) -> Point:
        """The point with this x whose y has the least integer. About half of all x are refused."""
        return self._point("from_xy", self._general("lift_x", [self._home.take(x)])[0][0])

    def random_point(self, rng: random.Random | None = None) -> Point:
        """A random point other than O, if there is one, seeded by `rng` or the module `random`."""
        if rng is not None and not isinstance(rng, random.Random):
            raise TypeError(f"rng must be a random.Random, not {kind(rng)}")
        xy = self._general("random", k=(rng or random).getrandbits(64))[0][0]
        return self._point("from_xy", xy)

    def convert(self, point: Any) -> Point:
        """A point of Sage or of another back end as one of this curve. The equations must agree."""
        if isinstance(point, Point):
            source, xy = point.curve, point.xy()
        elif _systems.is_sage_point(point):
            source, xy = EllipticCurve(point.curve()), point.xy() if point else None
        else:
            raise TypeError(f"expected a point of an elliptic curve, not {kind(point)}")
        if source._key()[1:] != self._key()[1:]:
            raise ValueError(f"a point of {source!r} has no image on {self!r}")
        return self._point("from_xy", [source._home.take(c) for c in xy or ()])

    def __contains__(self, point: object) -> bool:
        return isinstance(point, Point) and point.curve == self

    def _key(self) -> tuple[object, ...]:
        return self._law, self._home.ours, *self._coefficients

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, EllipticCurve):
            return NotImplemented
        return self is other or self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        return self._general("text")[2]

    def __repr__(self) -> str:
        return f"EllipticCurve({digits(self._coefficients)}, {self._home.ours!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return EllipticCurve, (self._coefficients, self.field)


class Point(_latex.Typeset):
    """A point of a curve, with `+`, `-`, and `*` by integers. It is immutable, and O is false.

    The curve's methods make points from (x, y). This constructor takes the curve's own coordinates,
    as `coordinates` gives them.

    >>> E = kl.EllipticCurve([1, 0, 0, 0, 1], kl.Field(2, 5))
    >>> P = kl.Point(E, [1, 0])
    >>> 2 * P
    Point(EllipticCurve([1, 0, 0, 0, 1], Field(2, 5)), [0, 1])
    >>> bool(3 * P), bool(4 * P)
    (True, False)
    """

    __module__ = "kloosterman"
    __slots__ = ("_coordinates", "_curve")

    def __init__(self, curve: EllipticCurve, coordinates: Iterable[object]) -> None:
        if not isinstance(curve, EllipticCurve):
            raise TypeError(f"expected an EllipticCurve of kloosterman, not {kind(curve)}")
        given = [curve._home.take(c) for c in ordered("coordinates", coordinates, 3)]
        self._curve = curve
        self._coordinates: Coordinates = curve._own("point", given)[0][0]

    @property
    def curve(self) -> EllipticCurve:
        """The curve that the point lies on."""
        return self._curve

    def _xy(self) -> Coordinates:
        return self._curve._own("to_xy", self._coordinates)[0][0]

    def xy(self) -> tuple[Any, Any] | None:
        """(x, y) on the curve's Weierstrass equation, or None for the identity."""
        xy = [self._curve._home.export(c) for c in self._xy()]
        return (xy[0], xy[1]) if xy else None

    def coordinates(self) -> list[Any]:
        """The curve's own coordinates: [x, y], or [] for O, unless a back end says otherwise."""
        return [self._curve._home.export(c) for c in self._coordinates]

    def order(self, factors: Iterable[SupportsIndex] = ()) -> Any:
        """The least k > 0 with k * P = O. It needs the curve's `factored_order(factors)`."""
        return self._curve._home.integer(self._curve._factored(factors).order_of(self._xy()))

    def __add__(self, other: Point) -> Point:
        if not isinstance(other, Point):
            return NotImplemented
        ours, theirs = self._curve, other._curve
        if ours != theirs:
            is_one_equation = ours._key()[1:] == theirs._key()[1:]
            advice = "; the method convert changes coordinates" if is_one_equation else ""
            raise ValueError(f"two different curves were mixed: {ours!r} and {theirs!r}{advice}")
        return ours._point("add", self._coordinates, other._coordinates)

    def __sub__(self, other: Point) -> Point:
        return self + -other if isinstance(other, Point) else NotImplemented

    def __neg__(self) -> Point:
        return self._curve._point("negate", self._coordinates)

    def __mul__(self, k: SupportsIndex) -> Point:
        if (factor := as_integer(k)) is None:
            return NotImplemented
        return self._curve._point("multiply", self._coordinates, k=factor)

    def __rmul__(self, k: SupportsIndex) -> Point:
        return self.__mul__(k)

    def __bool__(self) -> bool:
        return bool(self._xy())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Point):
            return NotImplemented
        return self._curve == other._curve and self._coordinates == other._coordinates

    def __hash__(self) -> int:
        return hash(tuple(self._coordinates))

    def __str__(self) -> str:
        return self._curve._own("text", self._coordinates)[2]

    def __repr__(self) -> str:
        return f"Point({self._curve!r}, {digits(self._coordinates)})"

    def _latex_(self) -> str:
        return _latex.formula(self).replace("O", r"\mathcal{O}")

    def __reduce__(self) -> tuple[Any, ...]:
        return Point, (self._curve, self._coordinates)
