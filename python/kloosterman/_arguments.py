"""Checks of plain arguments."""

import operator
from typing import Any

from . import _systems

MAX_THREADS = 4096
MAX_U64 = 2**64 - 1


def kind(value: object) -> str:
    """Names the type of a value in a message."""
    return type(value).__name__


def as_integer(value: Any) -> int | None:
    """An integer of Python, NumPy or Sage as an int, or None for anything else."""
    if type(value) is int:
        return value
    # Their elements of prime fields pass for integers.
    if _systems.parent(value) is not None:
        return None
    try:
        return operator.index(value)
    except TypeError:
        return None


def integer(name: str, value: object, low: int | None = None, high: int = MAX_U64) -> int:
    """Checks an integer, and its range too if `low` is given."""
    result = as_integer(value)
    if result is None:
        raise TypeError(f"{name} must be an integer, not {kind(value)}")
    if low is not None and not low <= result <= high:
        shown = result if abs(result) < 2**200 else "a huge number"
        raise ValueError(f"{name} must be from {low} to {high}, not {shown}")
    return result


def optional(name: str, value: object, low: int | None = None, high: int = MAX_U64) -> int | None:
    return None if value is None else integer(name, value, low, high)


def threads(value: object) -> int | None:
    return optional("threads", value, 1, MAX_THREADS)
