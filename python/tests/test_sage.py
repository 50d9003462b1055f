"""Real Sage, in each of its implementations, with random moduli."""

import pickle

import pytest
from passagemath_schemes import GF, QQ, ZZ, EllipticCurve, Zmod, vector
from reference import integer, sage_field, samples, sum_by_counting_points
from sage.crypto.boolean_function import BooleanFunction
from sage.parallel.decorate import parallel

import kloosterman as kl

FIELDS = {
    "prime 2": GF(2),
    "prime 3": GF(3),
    "prime 3, another generator": GF(3, modulus=[1, 1]),
    "givaro 2": sage_field(2, 11, "givaro"),
    "givaro 3": sage_field(3, 7, "givaro"),
    "givaro, printing logarithms": GF(2**8, "w", repr="log"),
    "givaro, t not primitive": GF(2**8, "w", modulus=[1, 1, 0, 1, 1, 0, 0, 0, 1]),
    "ntl small": sage_field(2, 11, "ntl"),
    "ntl": sage_field(2, 75, "ntl"),
    "pari 2": sage_field(2, 11, "pari_ffelt"),
    "pari 3": sage_field(3, 41, "pari_ffelt"),
    "conway": GF(2**64),
}
each_field = pytest.mark.parametrize("field", FIELDS.values(), ids=FIELDS)


@each_field
def test_elements_cross_both_ways(field):
    ours = kl.Field.of(field)
    for x in samples(field, 5):
        a = ours(x)
        assert int(a) == integer(x) and a == x and x in ours
        assert a * x == x * a == a**2 and x - a == 0
        back = kl.convert(a * a, field)
        assert back.parent() is field and back == x * x


@each_field
def test_sums_and_heights(field):
    elements = samples(field, 4)
    sums = [sum_by_counting_points(a) for a in elements]
    heights = [(field.order() + k).valuation(field.characteristic()) for k in sums]
    assert kl.kloosterman_sum(elements) == sums and kl.height(vector(elements)) == heights
    assert kl.is_zero(elements) == [k == 0 for k in sums]
    one = kl.kloosterman_sum(elements[0]), kl.height(elements[0])
    assert one == (sums[0], heights[0]) and all(k.parent() is ZZ for k in one)


@each_field
def test_zeros_come_back_in_the_callers_field(field):
    if field.order() == 2:
        assert list(kl.zeros(field)) == []
        return
    results = [kl.known(field), next(kl.zeros(field, start=kl.known(field)))]
    if field.degree() < 20:
        results += kl.find(field, count=ZZ(1), seed=ZZ(1), time_limit=QQ(121) / 2)
    for a in results:
        assert a.parent() is field and sum_by_counting_points(a) == 0 and kl.is_zero(a)


@each_field
def test_orders_of_curves(field):
    u, v, w, x, y = samples(field, 5)
    tried = 0
    for coefficients in [u, v, w, x, y], [0, 0, w, x, y], [1, 0, 0, 0, y]:
        try:
            curve = EllipticCurve(field, coefficients)
        except ArithmeticError:
            with pytest.raises(ValueError, match="singular"):
                kl.order(coefficients)
            continue
        tried += 1
        assert kl.order(curve) == kl.order(coefficients) == curve.cardinality()
        assert kl.order(curve, extension=3) == curve.cardinality(extension_degree=3)
    assert tried


def test_integers_and_polynomials():
    field = kl.Field(ZZ(3), ZZ(5), GF(3)["x"]([1, 2, 0, 0, 0, 1]))
    assert field == kl.Field(3, 5, ZZ["y"]([1, -1, 0, 0, 0, 1])) == kl.Field(3, 5, ZZ(250))
    a = field(ZZ(167))
    assert int(a) == 167 and a == ZZ(167)
    assert ZZ(2) * a == a * ZZ(2) == GF(3)(2) * a == -a and ZZ(1) + a == a + 1
    assert a ** ZZ(-1) == ZZ(1) / a
    assert kl.count(GF(3**5), ZZ(0)).parent() is ZZ


@pytest.mark.parametrize(("p", "m", "n"), [(2, 4, 12), (2, 8, 32), (3, 3, 12)])
def test_conway_embeddings_are_sages(p, m, n):
    small, large = GF(p**m), GF(p**n)
    up = pickle.loads(pickle.dumps(kl.Embedding(small, large)))
    for a in samples(small, 3):
        assert up(a) == large(a) and up(a).parent() is large
        assert up.preimage(large(a)) == a and up.preimage(large(a)).parent() is small
    assert up.preimage(large.gen()) is None


def registered(m, n):
    """Two fields with a coercion to the greatest root, where we would take the least."""
    small, large = sage_field(2, m, "ntl"), GF(2**n, f"r{m}")
    root = max((root for root, _ in small.modulus().roots(large)), key=integer)
    large.register_coercion(small.hom([root]))
    return small, large


def test_sages_coercion_is_the_embedding_beyond_the_conway_polynomials():
    for small, field in (GF(9), GF(3**58)), registered(4, 12):
        up = kl.Embedding(small, field)
        for a in samples(small, 3):
            assert up(a) == kl.convert(a, field) == field.coerce(a) and up.preimage(up(a)) == a
            assert kl.kloosterman_sum(a, field) == kl.kloosterman_sum(field.coerce(a))


def test_a_bent_function_follows_sages_coercion():
    small, domain = registered(7, 14)
    for a in kl.zeros(small, orbits=True):
        f = kl.bent(a, domain)
        assert all(f(x) == (domain.coerce(a) * x**127).trace() for x in samples(domain, 20))


def test_aes_goes_into_ghash_by_any_root():
    ring = GF(2)["x"]
    aes = GF(2**8, "a", modulus=ring("x^8 + x^4 + x^3 + x + 1"))
    ghash = GF(2**128, "g", modulus=ring("x^128 + x^7 + x^2 + x + 1"))
    (a,) = samples(aes, 1)
    for root, _ in aes.modulus().roots(ghash):
        assert kl.Embedding(aes, ghash, image=root)(a) == a.polynomial()(root)
        up = kl.Embedding(kl.Field(2, 8), kl.Field(2, 128), hex(integer(root)))
        assert up(integer(a)) == integer(a.polynomial()(root))
    with pytest.raises(ValueError, match="must be a root"):
        kl.Embedding(aes, ghash, ghash.gen())


def test_an_embedding_joins_systems_and_moduli():
    ours, theirs = kl.Field(3, 10), sage_field(3, 20)
    assert str(kl.Embedding(ours, theirs)(ours.t).minpoly("t")) == ours.modulus


@pytest.mark.parametrize("small", [kl.Field(2, 5), GF(2**4), sage_field(2, 5, "ntl")])
@pytest.mark.parametrize(("value", "family"), [(0, "Dillon"), (4, "Mesnager")])
def test_sage_judges_the_truth_tables(small, value, family):
    f = kl.bent(kl.find(small, value=value, seed=1)[0])
    judge = BooleanFunction(f.truth_table())
    assert f.family == family and judge.is_bent()
    assert BooleanFunction(f.truth_table_hex()) == judge
    dual = pickle.loads(pickle.dumps(f.dual()))
    assert BooleanFunction(dual.truth_table()).is_bent() and dual.dual()(5) == f(5)


def test_dillons_function_is_its_formula():
    a = kl.known(GF(2**4))
    f = kl.bent(a)
    assert f.domain is GF(2**8)
    for x in f.domain:
        assert f(x) == f.values()[integer(x)] == (a * x**15).trace()


def test_a_ternary_function_and_its_dual_by_definition():
    domain = sage_field(3, 4)
    f = kl.bent(kl.known(sage_field(3, 2)), domain)
    for b in samples(domain, 10):
        exponents = [(f(x) - (b * x).trace() - f.dual()(b)) % 3 for x in domain]
        assert [exponents.count(k) for k in range(3)] == [33, 24, 24]


def test_a_domain_beyond_the_conway_polynomials():
    f = kl.bent(kl.known(GF(2**73)))
    x = f.domain.gen() + 1
    image = kl.Embedding(GF(2**73), f.domain)(kl.known(GF(2**73)))
    assert f(x) == (image * x ** (2**73 - 1)).trace()


def test_parallel():
    elements = [kl.known(kl.Field(2, n)) for n in (20, 30)]
    results = parallel(ncpus=2)(lambda a: a * a)(elements)
    assert {square for _, square in results} == {a * a for a in elements}


@pytest.mark.parametrize(
    ("error", "cause", "call"),
    [
        (ValueError, "must be 2 or 3, not 5", lambda: kl.known(GF(25))),
        (ValueError, "must be 2 or 3, not 7", lambda: kl.is_zero(GF(7)(1))),
        (ValueError, "must be 2 or 3", lambda: kl.order(EllipticCurve(GF(5), [1, 1]))),
        (TypeError, "finite field", lambda: kl.order(EllipticCurve(QQ, [1, 1]))),
        (TypeError, "finite field", lambda: kl.is_zero(Zmod(4)(1))),
        (TypeError, "whole field", lambda: kl.is_zero(GF(2**64))),
        (TypeError, "needs its field", lambda: kl.is_zero(ZZ(1))),
        (TypeError, "not Polynomial", lambda: kl.is_zero(GF(2)["x"]([1, 1]))),
        (TypeError, "integer", lambda: kl.Field(2, GF(3)(2))),
        (ValueError, "over GF.3.", lambda: kl.Field(2, 2, GF(3)["x"]([1, 1, 1]))),
        (ValueError, "prime field", lambda: kl.Field(2, 2, GF(4)["x"]([1, 1, 1]))),
        (ValueError, "Embedding", lambda: kl.Field(2, 8)(GF(2**8).gen())),
        (ValueError, "Embedding", lambda: kl.Field(2, 8)(GF(3)(2))),
        (ValueError, "Embedding", lambda: kl.height([GF(4).gen(), GF(8).gen()])),
    ],
)
def test_refusals(error, cause, call):
    with pytest.raises(error, match=cause):
        call()
