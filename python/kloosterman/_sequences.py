"""Lists in which the order matters: of coefficients, coordinates and factors."""

import itertools
from typing import Any

from . import _arguments, _systems
from ._arguments import kind
from ._batch import flattened
from ._containers import is_array, is_many, is_unordered
from ._core import Element

# What the extension module answers about curves and polynomials: lists, integers and a text.
Reply = tuple[list[list[Element]], list[int], str]

# No list of factors, digits or coefficients is longer. The bound also stops an endless iterator.
MAX_LENGTH = 2**20


def ordered(name: str, values: Any, most: int = MAX_LENGTH) -> list[Any]:
    """The items of a container that keeps them in order."""
    if not is_many(values) or is_unordered(values) or getattr(values, "ndim", 1) != 1:
        raise TypeError(f"{name} must be a list, not {kind(values)}")
    if is_array(values) and not _systems.is_galois_array(values):
        values = flattened(values)[: most + 1].tolist()
    items = list(itertools.islice(values, most + 1))
    if len(items) > most:
        raise ValueError(f"there can be at most {most} {name}")
    return items


def natural_numbers(name: str, values: Any, high: int = 2**2048) -> list[int]:
    """A list of integers from 0 to `high`."""
    numbers = [_arguments.integer(f"each of the {name}", k) for k in ordered(name, values)]
    if not all(0 <= k <= high for k in numbers):
        bound = high if high < 2**64 else f"2^{high.bit_length() - 1}"
        raise ValueError(f"each of the {name} must be from 0 to {bound}")
    return numbers
