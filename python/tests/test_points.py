"""Curves, their points and the three back ends, against Sage."""

import pickle
import random

import numpy as np
import passagemath_schemes as sage
import pytest
from reference import sage_field, samples

import kloosterman as kl

FIELDS = [sage_field(2, 11), sage_field(2, 66), sage_field(3, 7), sage_field(3, 20)]
each_field = pytest.mark.parametrize("field", FIELDS, ids=lambda field: str(field.order()))


def sage_curves(field):
    """An ordinary curve and a supersingular one."""
    u, v, w, x, y = samples(field, 5)
    start = [0, v] if field.characteristic() == 2 else [u, -u * u]
    return [sage.EllipticCurve(field, [*head, w, x, y]) for head in ([u, v], start)]


@each_field
def test_curves_and_points_agree_with_sage(field):
    rng = random.Random(1)
    for theirs, is_supersingular in zip(sage_curves(field), (False, True), strict=True):
        ours = kl.EllipticCurve(theirs)
        assert ours.field is field and ours.coefficients() == list(theirs.a_invariants())
        assert ours.j_invariant() == theirs.j_invariant()
        assert ours.discriminant() == theirs.discriminant()
        assert ours.is_supersingular() is is_supersingular
        assert ours.order() == kl.order(ours) == theirs.cardinality()
        assert ours.trace() == -ours.twist().trace() == theirs.trace_of_frobenius()
        assert ours.factored_order() == list(theirs.cardinality().factor())

        p, q = ours.random_point(rng), ours.random_point(rng)
        big_p, big_q, k = theirs(p.xy()), theirs(q.xy()), -rng.getrandbits(200)
        pairs = [(p + q, big_p + big_q), (p - q, big_p - big_q), (-p, -big_p), (k * p, k * big_p)]
        for mine, expected in [*pairs, (p - p, theirs(0))]:
            assert mine == ours.convert(expected) and bool(mine) == bool(expected)
        assert p.order() == big_p.order() and p.order().parent() is sage.ZZ
        assert sage.ZZ(2) * p == p * sage.ZZ(2) == np.int64(2) * p == p + p
        assert ours.lift_x(big_p[0]) in (p, -p) and p.xy()[0].parent() is field


@each_field
def test_back_ends_agree_with_sage(field):
    p, rng = field.characteristic(), random.Random(2)
    (a,) = samples(field, 1)
    theirs = sage.EllipticCurve(field, [1, 0, 0, 0, a] if p == 2 else [0, 1, 0, 0, -a])
    for back_end in kl.Weierstrass, kl.Lambda if p == 2 else kl.Hessian:
        curve = back_end(a)
        height, generator = curve.sylow()
        assert curve.a == a and height == theirs.cardinality().valuation(p)
        assert theirs(generator.xy()).order() == generator.order() == p**height
        assert curve.divide(generator) is None and theirs(curve.torsion_point().xy()).order() == p
        points = [curve.identity(), curve.torsion_point(), curve.random_point(rng)]
        for u in points:
            big_u = theirs(u.xy() or 0)
            assert kl.Point(curve, u.coordinates()) == u == curve.convert(big_u)
            assert curve.convert(-77 * big_u) == -77 * u and p * curve.divide(p * u) == p * u
            for v in points:
                assert u - v == curve.convert(big_u - theirs(v.xy() or 0))


def test_back_ends_keep_their_own_coordinates():
    rng = random.Random(3)
    point = kl.Lambda(kl.Field(2, 9).t).random_point(rng)
    x, y = point.xy()
    assert point.coordinates() == [x, x + y / x]
    a = kl.Field(3, 9).t
    r0, r1, r2 = kl.Hessian(a).random_point(rng).coordinates()
    assert r0 + r1 + r2 == 1 and (r0 * r1 * r2) ** 3 == a


def test_the_generator_of_b163_has_its_published_order():
    field = kl.Field(2, 163)
    curve = kl.EllipticCurve([1, 1, 0, 0, 0x20A601907B8C953CA1481EB10512F78744A3205FD], field)
    g = curve.point(
        0x3F0EBA16286A2D57EA0991168D4994637E8343E36, "0xd51fbc6c71a0094fa2cdd545b11c5c0c797324f1"
    )
    n = 0x40000000000000000000292FE77E70C12A4234C33
    assert g.order() == g.order([n]) == n and n * g == curve.identity() and g in curve


def test_a_curve_moves_up_from_a_subfield():
    small, large = sage.GF(9), sage.GF(3**6)
    theirs = sage.EllipticCurve(small, [0, 1, 0, 0, small.gen()])
    expected = theirs.change_ring(large)
    for curve in theirs, kl.EllipticCurve(theirs):
        ours = kl.EllipticCurve(curve, large)
        assert ours.coefficients() == list(expected.a_invariants())
        assert ours.order() == kl.order(curve, large) == expected.cardinality()


@pytest.mark.parametrize(
    "curve",
    [
        kl.EllipticCurve([0, 0, 1, "t", 0], kl.Field(2, 8, "conway")),
        kl.Weierstrass(5, kl.Field(3, 4)),
        kl.Lambda(5, kl.Field(2, 7)),
        kl.Hessian(5, kl.Field(3, 4)),
    ],
    ids=repr,
)
def test_curves_and_points_are_values(curve):
    for value in curve, curve.identity(), curve.random_point(random.Random(4)):
        for copy in pickle.loads(pickle.dumps(value)), eval(repr(value), vars(kl)):
            assert copy == value and hash(copy) == hash(value) and type(copy) is type(value)
    assert curve != curve.twist() and curve.identity() != curve.twist().identity()


F = kl.Field(2, 5)
E = kl.EllipticCurve([1, 0, 0, 0, 1], F)
P = E.point(1, 0)


@pytest.mark.parametrize(
    ("error", "cause", "call"),
    [
        (ValueError, "singular", lambda: kl.EllipticCurve([0, 0, 0, 0, 1], F)),
        (ValueError, "singular", lambda: kl.Lambda(F(0))),
        (ValueError, "needs characteristic 3", lambda: kl.Hessian(F(1))),
        (ValueError, "is not on y", lambda: E.point(1, 2)),
        (ValueError, "is not on E", lambda: kl.Point(kl.Lambda(F(1)), [1, 2])),
        (ValueError, "expected 2 coordinates", lambda: kl.Point(E, [1])),
        (ValueError, "no point of", lambda: E.twist().lift_x(1)),
        (ValueError, "two different curves", lambda: P + E.twist().identity()),
        (ValueError, "convert", lambda: P - kl.Lambda(F(1)).point(1, 0)),
        (ValueError, "no image", lambda: E.twist().convert(P)),
        (ValueError, "no image", lambda: kl.Lambda(F(2)).divide(P)),
        (ValueError, "Embedding", lambda: E.point(kl.Field(2, 6)(1), 0)),
        (ValueError, "7 does not divide the number of points, 44", lambda: P.order([7])),
        (TypeError, "unsupported operand", lambda: P * F(1)),
        (TypeError, "unsupported operand", lambda: P + 1),
        (TypeError, "must be a list", lambda: P.order(11)),
    ],
)
def test_refusals(error, cause, call):
    with pytest.raises(error, match=cause):
        call()
