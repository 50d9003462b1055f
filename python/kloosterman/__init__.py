"""Kloosterman sums and their zeros over GF(2^n) and GF(3^n).

For a in GF(q), K(a) = 1 + the sum of exp(2 pi i Tr(1/x + ax) / p) over x != 0. K includes the +1.
A zero is an a != 0 with K(a) = 0.

>>> import kloosterman as kl
>>> a = kl.known(kl.Field(2, 75))
>>> kl.is_zero(a), kl.kloosterman_sum(a)
(True, 0)

Wherever a field or an element is taken, so is one of Sage or galois, in its own modulus, and
elements come back in the caller's type.
"""

from ._back_ends import Hessian, Lambda, Weierstrass
from ._bent import BentFunction, bent
from ._classical import classical_sum, classical_sums
from ._core import VERSION as __version__  # noqa: F401
from ._core import Cyclotomic, Element
from ._curves import EllipticCurve, Point, order
from ._distributions import heights, histogram, l_polynomial, moments, weights
from ._embedding import Embedding, convert
from ._field import Field
from ._general import GeneralElement, GeneralField
from ._hyper import hyper_sum, hyper_sums
from ._normal import NormalBasis
from ._polynomials import Polynomial
from ._search import Progress, find
from ._sums import height, is_zero, kloosterman_sum, spectrum
from ._traces import TraceFunction
from ._units import UnitGroup, log
from ._zeros import count, known, zeros

__all__ = [
    "BentFunction",
    "Cyclotomic",
    "Element",
    "EllipticCurve",
    "Embedding",
    "Field",
    "GeneralElement",
    "GeneralField",
    "Hessian",
    "Lambda",
    "NormalBasis",
    "Point",
    "Polynomial",
    "Progress",
    "TraceFunction",
    "UnitGroup",
    "Weierstrass",
    "bent",
    "classical_sum",
    "classical_sums",
    "convert",
    "count",
    "find",
    "height",
    "heights",
    "histogram",
    "hyper_sum",
    "hyper_sums",
    "is_zero",
    "kloosterman_sum",
    "known",
    "l_polynomial",
    "log",
    "moments",
    "order",
    "spectrum",
    "weights",
    "zeros",
]
