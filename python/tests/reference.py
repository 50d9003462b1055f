"""Expected values, from Sage and from the definitions."""

import random

from passagemath_schemes import GF, EllipticCurve


def random_modulus(p, n):
    """A seeded random irreducible polynomial of Sage, which is usually dense."""
    rng, ring = random.Random(1000 * p + n), GF(p)["x"]
    while True:
        f = ring([rng.randrange(p) for _ in range(n)] + [1])
        if f.is_irreducible():
            return f


def sage_field(p, n, implementation=None):
    return GF(p**n, "w", modulus=random_modulus(p, n), implementation=implementation)


def samples(field, count):
    """Seeded nonzero elements of a Sage field, built from their coefficients."""
    rng, found = random.Random(1), []
    while len(found) < count:
        digits = [rng.randrange(field.characteristic()) for _ in range(field.degree())]
        if any(digits):
            found.append(sum(digit * field.gen() ** i for i, digit in enumerate(digits)))
    return found


def integer(a):
    p = int(a.parent().characteristic())
    return sum(int(digit) * p**i for i, digit in enumerate(a.polynomial().list()))


def sum_by_counting_points(a):
    field = a.parent()
    coefficients = [1, 0, 0, 0, a] if field.characteristic() == 2 else [0, 1, 0, 0, -a]
    return EllipticCurve(field, coefficients).cardinality() - field.order()


def sum_by_definition(a):
    """For p = 3 the traces 1 and 2 are equally frequent, and their roots of unity add to -1."""
    traces = [int((1 / x + a * x).trace()) for x in a.parent() if x]
    return 1 + traces.count(0) - traces.count(1)
