"""Trace functions, and what all functions from a field to GF(p) share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from . import _arguments, _core, _latex
from ._arguments import kind
from ._field import Field, View, view
from ._sequences import ordered

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# A list takes 8 bytes for each entry, and Ctrl-C is not seen while NumPy makes it.
_MAX_LISTED = 2**26

Pairing = Literal["trace", "dot"]


class Tabulated(_latex.Typeset):
    """A function from a field to GF(p), with its table in three forms."""

    _large: View
    _function: _core.Bent | _core.Trace

    def __call__(self, x: object) -> int:
        """The value at an element of the domain, as an integer less than p."""
        return self._function.evaluate(self._large.take(x))

    def values(self) -> NDArray[np.uint8]:
        """All values as a NumPy array, with f(x) at the index int(x)."""
        import numpy as np

        return np.asarray(self._function.values())

    def truth_table(self) -> list[int]:
        """The `values` as a list, which Sage's BooleanFunction takes, up to 2^26 entries."""
        if self._large.ours.order > _MAX_LISTED:
            raise MemoryError(
                f"a truth table over {self._large.ours} is too long for a list; "
                "values() takes one byte an entry"
            )
        table: list[int] = self.values().tolist()
        return table

    def truth_table_hex(self) -> str:
        """The `values` as the hexadecimal string that Sage's BooleanFunction takes, for p = 2.

        Bit i of that number is the value at the element whose integer is i.
        """
        return self._function.hex()


class TraceFunction(Tabulated):
    """The function Tr(sum of c x^d) from a field to GF(p).

    `terms` is a list of pairs (c, d), or a formula such as "x^-1 + (t+1)*x^3". An exponent may be
    negative and of any size. At x = 0 each power is 0, except that x^0 is 1.

    For p = 3 a Walsh coefficient is a pair (a, b), which stands for a + b exp(2 pi i / 3).

    >>> welch = kl.TraceFunction(kl.Field(2, 11), [(1, 35)])
    >>> welch.walsh_histogram(), welch.nonlinearity(), welch.degree()
    ({-64: 496, 0: 1024, 64: 528}, 992, 3)
    >>> kl.TraceFunction(kl.Field(3, 1), "x^2").walsh_spectrum().tolist()
    [[1, 2], [1, -1], [1, -1]]
    """

    __module__ = "kloosterman"
    _function: _core.Trace

    def __init__(self, field: object, terms: object, *, read_as: str = "strict") -> None:
        self._large, self.domain = view(field), field
        if isinstance(terms, str):
            self._terms = _core.parse_terms(self._large.ours, terms, read_as)
        else:
            self._terms = [self._term(term) for term in ordered("terms", terms)]
        coefficients, exponents = [c for c, _ in self._terms], [d for _, d in self._terms]
        self._function = _core.Trace(self._large.ours, coefficients, exponents)

    def _term(self, term: object) -> tuple[_core.Element, int]:
        if not isinstance(term, (tuple, list)) or len(term) != 2:
            raise TypeError(f"a term must be a pair (coefficient, exponent), not this {kind(term)}")
        return self._large.take(term[0]), _arguments.integer("an exponent", term[1])

    @property
    def terms(self) -> list[tuple[Any, int]]:
        """The pairs of a coefficient and an exponent."""
        return [(self._large.export(c), d) for c, d in self._terms]

    def degree(self) -> int:
        """The algebraic degree, in a field of any size."""
        return self._function.degree()

    def algebraic_normal_form(self) -> NDArray[np.uint8]:
        """The coefficients of the function as a polynomial in the coefficients x_i of x.

        The base-p digits of an index are the exponents of its monomial, with that of x_0 lowest.
        """
        import numpy as np

        return np.asarray(self._function.normal_form())

    def walsh_spectrum(self, pairing: Pairing = "trace") -> NDArray[np.int32]:
        """The Walsh coefficient of each b, at the index int(b). For p = 3 it is a row (a, b).

        That is the sum of exp(2 pi i (f(x) - <b, x>) / p) over all x. Here <b, x> is Tr(bx), or
        with pairing="dot" the dot product of the coefficients, as in Sage's BooleanFunction.
        """
        import numpy as np

        words = np.asarray(self._function.spectrum(pairing))
        return words if self._large.ours.characteristic == 2 else words.reshape(2, -1).T

    def _value(self, pair: tuple[int, int]) -> Any:
        return pair[0] if self._large.ours.characteristic == 2 else pair

    def walsh_coefficient(self, b: object, pairing: Pairing = "trace") -> Any:
        """One entry of the `walsh_spectrum`, with no table."""
        return self._value(self._function.coefficient(self._large.take(b), pairing))

    def walsh_histogram(self) -> dict[Any, int]:
        """How often each Walsh coefficient occurs. That does not depend on the pairing."""
        return {self._value(pair): count for pair, count in self._function.histogram()}

    def nonlinearity(self) -> int:
        """The number of values in which the function differs from the nearest affine function."""
        return self._function.nonlinearity()

    def is_balanced(self) -> bool:
        """Whether the function takes each value equally often."""
        return self._function.is_balanced()

    def is_bent(self) -> bool:
        """Whether all Walsh coefficients have one absolute value.

        On GF(q^2), if every exponent is a multiple of q - 1, this takes q steps and no table.
        """
        return self._function.is_bent()

    def is_hyper_bent(self) -> bool:
        """Whether f(x^k) is bent for every k that is prime to the number of units."""
        return self._function.is_hyper_bent()

    def _key(self) -> tuple[Field, tuple[tuple[_core.Element, int], ...]]:
        return self._large.ours, tuple(self._terms)

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, TraceFunction) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        return self._function.formula()

    def __repr__(self) -> str:
        return f"<function {self} on {self._large.ours!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return TraceFunction, (self.domain, self.terms)
