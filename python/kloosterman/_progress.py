"""The line of progress."""

import sys
import time
from collections.abc import Callable
from typing import Generic, TypeVar

from ._arguments import kind

T = TypeVar("T")

# Notebooks lag behind more frequent output.
_SECONDS_BETWEEN_LINES = 0.25


class Reporter(Generic[T]):
    """Serves an argument `progress`: calls it, or if it is True rewrites a line on stderr.

    A carriage return is all that terminals and notebooks both understand.
    """

    def __init__(self, progress: bool | Callable[[T], object], show: Callable[[T], str]) -> None:
        if not (isinstance(progress, bool) or callable(progress)):
            raise TypeError(f"progress must be True, False or a function, not {kind(progress)}")
        self._progress, self._show = progress, show
        self._line, self._width, self._due = "", 0, 0.0

    def __call__(self, state: T) -> None:
        if callable(self._progress):
            self._progress(state)
        elif self._progress:
            self._line = self._show(state)
            if time.monotonic() >= self._due:
                self._write("")

    def _write(self, end: str) -> None:
        print("\r" + self._line.ljust(self._width), end=end, file=sys.stderr, flush=True)
        self._width, self._due = len(self._line), time.monotonic() + _SECONDS_BETWEEN_LINES

    def __enter__(self) -> "Reporter[T]":
        return self

    def __exit__(self, *exception: object) -> None:
        if self._line:
            self._write("\n")


def percent(fraction: float) -> str:
    return f"{fraction:.0%}"


def duration(seconds: float) -> str:
    for unit, length in ("years", 31_557_600), ("days", 86_400), ("h", 3600), ("min", 60):
        if seconds >= 2 * length:
            return f"{seconds / length:.3g} {unit}"
    return f"{seconds:.1f} s"
