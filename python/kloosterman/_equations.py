"""The coefficients of an elliptic curve, from Sage's curve or from a list."""

import itertools
from fractions import Fraction
from typing import Any

from . import _systems
from ._arguments import as_number, kind
from ._batch import flattened
from ._containers import is_array, is_many, is_unordered
from ._core import Element
from ._field import Field, View, view, view_of_element


def read(curve: Any, field: object) -> tuple[View, list[Element]]:
    """The caller's field, and the coefficients. Those of Sage's curve stay in its own field."""
    return (_read_sage_curve if _systems.is_sage_curve(curve) else _read_list)(curve, field)


def _read_sage_curve(curve: Any, field: object) -> tuple[View, list[Element]]:
    ring, coefficients = curve.base_ring(), curve.a_invariants()
    home = view(ring if field is None else field)
    if ring.characteristic().is_prime():
        return home, [view(ring).take(c) for c in coefficients]
    return home, [_reduced(c, home.ours) for c in coefficients]


def _reduced(coefficient: Any, field: Field) -> Element:
    """An integer, a rational or a residue of Sage, modulo p."""
    if _systems.is_sage_residue(coefficient) and coefficient.modulus() % field.characteristic == 0:
        return field._residue(int(coefficient))
    if (number := as_number(coefficient)) is None:
        ring = coefficient.parent()
        raise TypeError(f"a curve over {ring} must first be reduced to a finite field")
    return field._residue(number)


def _read_list(curve: Any, field: object) -> tuple[View, list[Element]]:
    if not is_many(curve) or is_unordered(curve):
        raise TypeError(f"a curve is Sage's or [a1, a2, a3, a4, a6], not {kind(curve)}")
    if is_array(curve):
        curve = curve.ravel() if _systems.is_galois_array(curve) else flattened(curve)[:6].tolist()
    items = list(itertools.islice(curve, 6))
    if len(items) != 5:
        count = len(items) if len(items) < 5 else "6 or more"
        raise ValueError(f"a curve has the five coefficients [a1, a2, a3, a4, a6], not {count}")
    homes = [view(field)] if field is not None else list(filter(None, map(view_of_element, items)))
    if not homes:
        raise TypeError(
            "no coefficient is in a finite field; numbers and text need their field too"
        )
    home = max(homes, key=lambda home: home.ours.degree)

    def take(value: object) -> Element:
        if isinstance(number := as_number(value), Fraction):
            return home.ours._residue(number)
        # PARI's own curves take an integer for a residue, and we take it for digits.
        if _systems.is_pari(value) or (field is None and view_of_element(value) is None):
            return home.constant_or_element(value)
        return home.take(value)

    return home, [take(value) for value in items]
