"""Bent functions."""

from __future__ import annotations

import functools
from typing import Any, SupportsIndex

from . import _arguments, _core, _systems
from ._embedding import coerced, expect_same_characteristic
from ._field import Field, element, view
from ._traces import Tabulated, TraceFunction


class BentFunction(Tabulated):
    """A bent function from GF(q^2) to GF(p), which `bent` makes. `str` gives its formula.

    `family` is "Dillon", "Mesnager" or "Helleseth-Kholosha", and `degree` is the algebraic degree.
    Two functions are equal if they have the same formula and their domains the same modulus.

    >>> f = kl.bent(kl.known(kl.Field(3, 2)))
    >>> f.family, f.degree, f.domain.order, f(0)
    ('Helleseth-Kholosha', 4, 81, 0)
    """

    __module__ = "kloosterman"
    _function: _core.Bent

    def __init__(
        self, a: object, domain: object = None, *, r: SupportsIndex = 1, _is_dual: bool = False
    ) -> None:
        self._r = _arguments.integer("r", r)
        self._home, self._a = element(a)
        self._arguments, self._is_dual = (a, domain), _is_dual
        self._is_conway = False
        self._large = view(self._default_domain() if domain is None else domain)
        self._domain = self._large.ours
        expect_same_characteristic(self._a.field, self._domain)
        if (image := coerced(self._a, self._home, self._large)) is not None:
            # The library embeds by its own rule, so it gets the conjugate that it sends there.
            conjugate = _core.FieldMap(self._a.field, self._domain, None).preimage(image)
            assert conjugate is not None
            self._a = conjugate
        self._function = _core.Bent(self._a, self._domain, self._r, _is_dual)
        self.family, self._formula, self.degree = self._function.describe()

    def _default_domain(self) -> Field:
        p, n = self._a.field.characteristic, 2 * self._a.field.degree
        if self._home.theirs is not self._home.ours:
            try:
                field, self._is_conway = Field(p, n, "conway"), True
            except ValueError:
                return Field(p, n)
            return field
        return Field(p, n)

    @functools.cached_property
    def domain(self) -> Any:
        """GF(q^2): the field that was given, or else a new one in the system of a."""
        if (given := self._arguments[1]) is not None:
            return given
        if self._home.theirs is self._home.ours:
            return self._domain
        degree, modulus = self._domain.degree, self._domain._modulus_digits()
        return _systems.field_like(self._home.theirs, degree, modulus, self._is_conway)

    def trace_function(self) -> TraceFunction:
        """The same function as a `TraceFunction`, which has its Walsh spectrum."""
        terms = self._function.terms(self._domain)
        return TraceFunction(self.domain, [(view(self.domain).export(c), d) for c, d in terms])

    def dual(self) -> BentFunction:
        """The bent function g for which the Walsh coefficient at b is q exp(2 pi i g(b) / p).

        For Mesnager's function with even m we know no formula for it. Each value then takes q
        steps, and above m = 24 this raises ValueError.
        """
        return BentFunction(*self._arguments, r=self._r, _is_dual=not self._is_dual)

    def _key(self) -> tuple[Field, str]:
        return self._domain, self._formula

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, BentFunction) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        return self._formula

    def __repr__(self) -> str:
        return f"<{self.family} function {self} on {self._domain!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial(BentFunction, r=self._r, _is_dual=self._is_dual), self._arguments


def bent(a: object, domain: object = None, *, r: SupportsIndex = 1) -> BentFunction:
    """The bent function on GF(q^2) of an element a of GF(q). Raises ValueError if it has none.

    A zero gives Dillon's (p = 2) or Helleseth and Kholosha's (p = 3), with the exponent r (q - 1)
    for any r prime to q + 1. For p = 2, K(a) = 4 gives Mesnager's. The element enters the domain as
    an `Embedding` would take it. By default the domain has Conway's modulus if a is from Sage or
    galois and we know that modulus, and otherwise the least.

    >>> f = kl.bent(kl.known(kl.Field(2, 4)))
    >>> f.family, len(f.truth_table()), sum(f.truth_table())
    ('Dillon', 256, 120)
    """
    return BentFunction(a, domain, r=r)
