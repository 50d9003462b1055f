"""Polynomials, the algebra of elements, logarithms and LaTeX, against Sage and galois."""

import pickle

import galois
import numpy as np
import pytest
from matplotlib.mathtext import MathTextParser
from passagemath_schemes import GF, ZZ, latex
from reference import sage_field, samples

import kloosterman as kl

FIELDS = [sage_field(2, 12), sage_field(2, 66), sage_field(3, 6)]
each_field = pytest.mark.parametrize("field", FIELDS, ids=lambda field: str(field.order()))


@each_field
def test_polynomials_agree_with_sage(field):
    ring, items = field["x"], samples(field, 12)
    c, x = items[0], ring.gen()
    big_f, big_g = ring(items[:5]) * (x - c) ** 2, ring(items[5:9]) * (x - c)
    f, g = kl.Polynomial(field, big_f), kl.Polynomial(field, big_g.list())
    pairs = [
        (f + g, big_f + big_g),
        (f - g, big_f - big_g),
        (f * g, big_f * big_g),
        (f // g, big_f // big_g),
        (f % g, big_f % big_g),
        (1 - f * c, 1 - big_f * c),
        (c * -f + c, c * -big_f + c),
        (ZZ(5) * f, 5 * big_f),
        (g**3, big_g**3),
        ((kl.Polynomial.x(field) * c) ** 5, (x * c) ** 5),
        (pow(f, 10**9, g), pow(big_f, 10**9, big_g)),
        (f.derivative(), big_f.derivative()),
        (f.monic(), big_f.monic()),
        (f.gcd(g), big_f.gcd(big_g)),
    ]
    for ours, theirs in pairs:
        assert ours.coefficients() == theirs.list() and ours.degree() == theirs.degree()
    d, u, v = f.extended_gcd(g)
    assert d == f.gcd(g) == u * f + v * g and divmod(f, g) == (f // g, f % g)
    assert f(items[9]) == big_f(items[9])
    assert sorted(f.roots()) == sorted(big_f.roots(multiplicities=False))
    assert {(ring(h.coefficients()), e) for h, e in f.factors()} == set(big_f.factor())
    assert all(h.is_irreducible() for h, _ in f.factors()) and not f.is_irreducible()


def test_polynomials_are_values():
    field = kl.Field(2, 4)
    x = kl.Polynomial.x(field)
    f = field.t * x**2 + 1
    for copy in pickle.loads(pickle.dumps(f)), eval(repr(f), vars(kl)):
        assert copy == f != x and hash(copy) == hash(f)
    assert f - f == 0 and f**0 == (f - f) ** 0 == 1 and hash(f // f) == hash(1)
    assert (f - f).degree() == -1 and not ((f - f) ** 2)
    assert (x**16 - x).roots() == list(field)
    modulus = kl.Polynomial.from_modulus(field, field.modulus)
    assert modulus.roots() == sorted(field.t.conjugates())
    theirs = galois.Poly([3, 0, 7], galois.GF(16))
    assert kl.Polynomial(theirs.field, theirs)(5) == theirs(5)


@each_field
def test_the_algebra_of_elements_agrees_with_sage(field):
    ours, p, n = kl.Field.of(field), field.characteristic(), field.degree()
    for x in samples(field, 3):
        a, below = ours(x), [x ** (p ** (3 * i)) for i in range(n // 3)]
        assert a.trace_to(3) == sum(below) and a.norm_to(3) == x ** ((p**n - 1) // (p**3 - 1))
        assert a.trace_to(3).subfield_degree() == sum(below).minpoly().degree()
        assert a.conjugates() == [x ** (p**i) for i in range(x.minpoly().degree())]
        assert a.multiplicative_order() == x.multiplicative_order()
        root = a.solve_artin_schreier()
        assert root is None if x.trace() else root**p - root == x
        assert ours.from_coefficients(map(int, x.polynomial().list())) == x
        for order in "big", "little":
            data = a.to_bytes(order)
            assert int.from_bytes(data, order) == int(a) and ours.from_bytes(data, order) == a


@each_field
def test_unit_groups_and_logarithms_agree_with_sage(field):
    units = kl.UnitGroup(field)
    g, items = units.primitive_element(), samples(field, 3)
    assert units.factors() == list((field.order() - 1).factor())
    assert g.multiplicative_order() == field.order() - 1 and units.is_primitive(g)
    assert [units.order_of(x) for x in items] == [x.multiplicative_order() for x in items]
    assert not units.is_primitive(0) and not units.is_primitive(1)
    assert pickle.loads(pickle.dumps(units)).factors() == units.factors()
    logs = [x.log(g) for x in items]
    assert kl.log(items, base=g) == logs and kl.log(items[0], base=g).parent() is ZZ
    assert kl.Field.of(field)(items[1]).log(g) == logs[1]
    assert kl.log(items[2], base=g, factors=[units.factors()[-1][0]]) == logs[2]


def test_a_table_of_logarithms_is_an_array():
    theirs = galois.GF(2**11)
    table = kl.log(theirs.units)
    assert table.dtype == np.int64 and (table == np.log(theirs.units)).all()
    field = kl.Field.of(theirs)
    assert kl.log(np.array([[1, 2], [4, 8]]), field).tolist() == [[0, 1], [2, 3]]
    # The field keeps one base, and must not answer with that of the call before.
    assert [field(4).log(), field(4).log(4), field(4).log()] == [2, 1, 2]


@each_field
def test_normal_bases_follow_their_definition(field):
    basis, p = kl.NormalBasis(field), field.characteristic()
    elements, (x,) = basis.elements(), samples(field, 1)
    assert elements == [elements[0] ** (p**i) for i in range(field.degree())]
    digits = basis.coordinates(x)
    assert sum(c * e for c, e in zip(digits, elements, strict=True)) == basis.element(digits) == x
    assert pickle.loads(pickle.dumps(basis)) == basis != kl.NormalBasis(field, elements[1])


def test_embeddings_have_traces_norms_and_inverses():
    small, large = GF(9), GF(3**4)
    up, (x,) = kl.Embedding(small, large), samples(large, 1)
    assert large(up.trace(x)) == x + x**9 and large(up.norm(x)) == x**10
    change = kl.Embedding(large, sage_field(3, 4))
    assert change.inverse()(change(x)) == x


F, G = kl.Field(2, 8), kl.Field(3, 11)
X, E = kl.Polynomial.x(G), kl.EllipticCurve([1, 0, 0, 0, "t + 1"], F)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (F, r"\mathbb{F}_{2^{8}}"),
        (kl.Field(3, 1), r"\mathbb{F}_{3}"),
        (kl.Field(5, 12), r"\mathbb{F}_{5^{12}}"),
        (kl.Field(5, 12)("4*t^11"), "4 t^{11}"),
        (G("2*t^10 + t"), "2 t^{10} + t"),
        ((G.t + 1) * X**12 - X, r"\left(t + 1\right) x^{12} + 2 x"),
        (E, "y^{2} + x y = x^{3} + t + 1"),
        (E.identity(), r"\mathcal{O}"),
        (kl.Weierstrass(F("t^4")).torsion_point(), r"\left(0, t^{2}\right)"),
    ],
    ids=str,
)
def test_latex(value, expected):
    assert latex(value) == expected and value._repr_latex_() == f"${expected}$"
    MathTextParser("path").parse(value._repr_latex_())


@pytest.mark.parametrize(
    ("error", "cause", "call"),
    [
        (ValueError, "not primitive.*modulus='conway'", lambda: F(3).log()),
        (ValueError, "prime factor .* too large", lambda: kl.log(kl.Field(2, 127).t)),
        (ValueError, "no power of t", lambda: F(3).log(F.t)),
        (ValueError, "0 has no logarithm", lambda: kl.log([1, 0], F, base=3)),
        (ValueError, "Embedding", lambda: F(3).log(G.t)),
        (ValueError, "needs a base", lambda: kl.log(F(3), factors=[17])),
        (ValueError, "does not divide 2.8 - 1", lambda: kl.UnitGroup(F, [7])),
        (ValueError, "no multiplicative order", lambda: F(0).multiplicative_order()),
        (ValueError, "no subfield of degree 0", lambda: F(3).trace_to(0)),
        (ValueError, "must divide", lambda: F(3).norm_to(-2)),
        (ValueError, "byteorder", lambda: F(3).to_bytes("middle")),
        (ValueError, "takes 1 bytes", lambda: F.from_bytes(b"ab")),
        (ValueError, "from 0 to 1", lambda: F.from_coefficients([2])),
        (ValueError, "no normal basis", lambda: kl.NormalBasis(F, 1)),
        (ValueError, "has 8 coordinates", lambda: kl.NormalBasis(F).element([1])),
        (ValueError, "no inverse", lambda: kl.Embedding(kl.Field(2, 4), F).inverse()),
        (ValueError, "were mixed", lambda: X + kl.Polynomial.x(F)),
        (ValueError, "digits or a residue", lambda: X + 5),
        (ValueError, "negative", lambda: X**-1),
        (ValueError, "must be below", lambda: X ** (10**30)),
        (ValueError, "zero polynomial", lambda: (X - X).roots()),
        (ZeroDivisionError, "zero polynomial", lambda: X % 0),
        (ZeroDivisionError, "zero polynomial", lambda: pow(X, 2, X - X)),
        (TypeError, "must be a list", lambda: kl.Polynomial(F, {1, 2})),
        (TypeError, "must be a list", lambda: F.from_coefficients({0, 1})),
        (TypeError, "first be reduced", lambda: kl.Polynomial(F, ZZ["x"]([3, 1]))),
        (TypeError, "unsupported operand", lambda: X + 1.5),
    ],
)
def test_refusals(error, cause, call):
    with pytest.raises(error, match=cause):
        call()
