"""Polynomials over a field."""

from __future__ import annotations

from typing import Any, SupportsIndex

from . import _arguments, _core, _latex, _systems
from ._arguments import kind
from ._core import Element
from ._field import View, digits, view
from ._sequences import MAX_LENGTH, Reply, ordered


class Polynomial(_latex.Typeset):
    """A polynomial in x over a field, with `+ - * // % **`, `divmod` and `pow`. It is immutable.

    `coefficients` is a list with the constant term first, or a polynomial of Sage or galois.
    Elements and constants may be operands. Elements come back in the system of `field`.

    >>> F = kl.Field(3, 2)
    >>> x = kl.Polynomial.x(F)
    >>> f = x**2 + 1
    >>> f, f(F.t), [str(root) for root in f.roots()]
    (Polynomial(Field(3, 2), [1, 0, 1]), Field(3, 2)(0), ['t', '2*t'])
    >>> print(f // (x - F.t))
    x + t
    """

    __module__ = "kloosterman"
    __slots__ = ("_coefficients", "_home")

    def __init__(self, field: object, coefficients: Any) -> None:
        if _systems.is_galois_polynomial(coefficients):
            coefficients = coefficients.coefficients(order="asc")
        elif _systems.is_sage_polynomial(coefficients):
            # Sage's integers and rationals are residues there, and ours would be digits.
            if not coefficients.base_ring().characteristic():
                raise TypeError("a polynomial of Sage must first be reduced to a finite field")
            coefficients = coefficients.list()
        self._home: View = view(field)
        self._coefficients = [self._home.take(c) for c in ordered("coefficients", coefficients)]
        while self._coefficients and not self._coefficients[-1]:
            self._coefficients.pop()

    @staticmethod
    def x(field: object) -> Polynomial:
        """The polynomial x."""
        return Polynomial(field, [0, 1])

    @staticmethod
    def from_modulus(field: object, modulus: str) -> Polynomial:
        """A modulus or a minimal polynomial, from its text, as a polynomial over `field`."""
        if not isinstance(modulus, str):
            raise TypeError(f"modulus must be a string, not {kind(modulus)}")
        return Polynomial(field, _core.parse_modulus(view(field).ours.characteristic, modulus))

    def _ask(self, operation: str, *others: list[Element], k: int = 0) -> Reply:
        return _core.on_polynomials(self._home.ours, operation, [self._coefficients, *others], k)

    def _trusted(self, coefficients: list[Element]) -> Polynomial:
        """The polynomial over the same field with these coefficients, whose last is not 0."""
        result = Polynomial.__new__(Polynomial)
        result._home, result._coefficients = self._home, coefficients
        return result

    def _operand(self, other: object, symbol: str) -> Polynomial | None:
        """The other operand of an operator. None leaves it to that operand's type."""
        field = self._home.ours
        if isinstance(other, Polynomial):
            if other._home.ours != field:
                raise ValueError(f"polynomials over {field!r} and {other._home.ours!r} were mixed")
            return other
        is_foreign = _systems.parent(other) is not None
        c = self._home.take(other) if is_foreign else field._operand(other, symbol)
        return None if c is None else self._trusted([c] if c else [])

    def _with(self, other: object, operation: str, k: int = 0) -> list[Polynomial]:
        if (g := self._operand(other, operation)) is None:
            raise TypeError(f"expected a polynomial or an element, not {kind(other)}")
        return [self._trusted(f) for f in self._ask(operation, g._coefficients, k=k)[0]]

    def _operator(self, other: object, operation: str, index: int = 0) -> Polynomial:
        g = self._operand(other, operation)
        return NotImplemented if g is None else self._with(g, operation)[index]

    def _reflected(self, other: object, operation: str, index: int = 0) -> Polynomial:
        g = self._operand(other, operation)
        return NotImplemented if g is None else g._with(self, operation)[index]

    @property
    def field(self) -> Any:
        """The field of the coefficients."""
        return self._home.theirs

    def coefficients(self) -> list[Any]:
        """The coefficients, constant term first. The last is not 0, and 0 has none."""
        return [self._home.export(c) for c in self._coefficients]

    def degree(self) -> int:
        """The degree, which is -1 for 0, as in Sage."""
        return len(self._coefficients) - 1

    def derivative(self) -> Polynomial:
        """The formal derivative."""
        return self._trusted(self._ask("derivative")[0][0])

    def monic(self) -> Polynomial:
        """The multiple that leads with 1. Zero stays zero."""
        return self._trusted(self._ask("monic")[0][0])

    def gcd(self, other: object) -> Polynomial:
        """The monic greatest common divisor, which is 0 only if both are."""
        return self._with(other, "gcd")[0]

    def extended_gcd(self, other: object) -> tuple[Polynomial, Polynomial, Polynomial]:
        """(g, u, v), where g = u * self + v * other is the gcd."""
        g, u, v = self._with(other, "extended_gcd")
        return g, u, v

    def is_irreducible(self) -> bool:
        """Whether the degree is positive and no factor has a lower positive one."""
        return bool(self._ask("is_irreducible")[1][0])

    def roots(self) -> list[Any]:
        """The distinct roots in the field of the coefficients, in the order of their integers."""
        return [self._home.export(root) for root in self._ask("roots")[0][0]]

    def factors(self) -> list[tuple[Polynomial, int]]:
        """The monic irreducible factors, by rising degree, with their multiplicities."""
        factors, multiplicities, _ = self._ask("factors")
        return list(zip(map(self._trusted, factors), multiplicities, strict=True))

    def __call__(self, x: object) -> Any:
        """The value at an element."""
        return self._home.export(self._ask("evaluate", [self._home.take(x)])[0][0][0])

    def __add__(self, other: object) -> Polynomial:
        return self._operator(other, "+")

    def __radd__(self, other: object) -> Polynomial:
        return self._reflected(other, "+")

    def __sub__(self, other: object) -> Polynomial:
        return self._operator(other, "-")

    def __rsub__(self, other: object) -> Polynomial:
        return self._reflected(other, "-")

    def __mul__(self, other: object) -> Polynomial:
        return self._operator(other, "*")

    def __rmul__(self, other: object) -> Polynomial:
        return self._reflected(other, "*")

    def __floordiv__(self, other: object) -> Polynomial:
        return self._operator(other, "divmod")

    def __rfloordiv__(self, other: object) -> Polynomial:
        return self._reflected(other, "divmod")

    def __mod__(self, other: object) -> Polynomial:
        return self._operator(other, "divmod", 1)

    def __rmod__(self, other: object) -> Polynomial:
        return self._reflected(other, "divmod", 1)

    def __divmod__(self, other: object) -> tuple[Polynomial, Polynomial]:
        quotient, remainder = self._with(other, "divmod")
        return quotient, remainder

    def __neg__(self) -> Polynomial:
        return 0 - self

    def __pow__(self, exponent: SupportsIndex, modulus: object = None) -> Polynomial:
        if (k := _arguments.integer("the exponent", exponent)) < 0:
            raise ValueError("a polynomial has no negative powers; extended_gcd gives inverses")
        if modulus is not None:
            return self._with(modulus, "power_mod", k)[0]
        if (degree := max(self.degree(), 0) * k) >= MAX_LENGTH:
            raise ValueError(f"the degree must be below {MAX_LENGTH}; pow(f, k, g) reduces a power")
        zero, one = self._home.ours(0), self._home.ours(1)
        # Products are quadratic in the degree, which would make x^q - x slow to write.
        if self and not any(self._coefficients[:-1]):
            return self._trusted([zero] * degree + [self._coefficients[-1] ** k])
        return pow(self, k, self._trusted([zero] * (degree + 1) + [one]))

    def __bool__(self) -> bool:
        return bool(self._coefficients)

    def _constant_term(self) -> Element:
        return self._coefficients[0] if self else self._home.ours(0)

    def __eq__(self, other: object) -> bool:
        """A constant polynomial also equals whatever its coefficient equals."""
        if isinstance(other, Polynomial):
            return self._home.ours == other._home.ours and self._coefficients == other._coefficients
        return self._constant_term().__eq__(other) if self.degree() < 1 else NotImplemented

    def __hash__(self) -> int:
        return hash(self._constant_term() if self.degree() < 1 else tuple(self._coefficients))

    def __str__(self) -> str:
        return self._ask("text")[2]

    def __repr__(self) -> str:
        return f"Polynomial({self._home.ours!r}, {digits(self._coefficients)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Polynomial, (self.field, self._coefficients)
