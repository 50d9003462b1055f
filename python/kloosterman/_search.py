"""The search."""

import os
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple, SupportsFloat, SupportsIndex

from . import _arguments, _core
from ._arguments import integer, kind, optional
from ._core import Element
from ._field import view
from ._progress import Reporter, duration


class Progress(NamedTuple):
    """How far a search has come. Totals include the earlier runs of a checkpoint.

    `covered` counts candidates, and `rate` those of a second. `mean_wait` is the mean number of
    seconds to the next result, once there is a rate; it does not shrink with the time spent.

    >>> reports = []
    >>> found = kl.find(kl.Field(2, 30), count=2, seed=7, progress=reports.append)
    >>> reports[-1].seed, reports[-1].found
    (7, 2)
    """

    seed: int
    found: int
    covered: int
    seconds: float
    rate: float
    greatest_height: int
    mean_wait: float | None

    def __str__(self) -> str:
        wait = "" if self.mean_wait is None else f", mean wait {duration(self.mean_wait)}"
        return (
            f"{self.found} found in {duration(self.seconds)}, "
            f"{self.covered:.2g} candidates at {self.rate:.2g}/s{wait}"
        )


class Observer:
    """Receives the events of `_core.find`."""

    def __init__(self, reporter: Reporter[Progress]) -> None:
        self._reporter = reporter
        self.found: list[Element] = []
        self.is_unsaved = False
        self.last_warning = ""

    def report(self, *figures: Any) -> None:
        self._reporter(Progress(*figures))

    def warn(self, message: str) -> None:
        self.last_warning = message
        warnings.warn(message, RuntimeWarning, stacklevel=3)


def _seconds(time_limit: SupportsFloat | None) -> float | None:
    if time_limit is None:
        return None
    if not isinstance(time_limit, SupportsFloat):
        raise TypeError(f"time_limit must be a number of seconds, not {kind(time_limit)}")
    try:
        seconds = float(time_limit)
    except OverflowError:
        raise ValueError("time_limit is too large a number") from None
    if not seconds >= 0:
        raise ValueError(f"time_limit must be 0 or more seconds, not {time_limit}")
    return seconds


def find(
    field: object,
    count: SupportsIndex = 1,
    *,
    seed: SupportsIndex | None = None,
    value: SupportsIndex | None = None,
    min_height: SupportsIndex | None = None,
    time_limit: SupportsFloat | None = None,
    threads: SupportsIndex | None = None,
    memory: SupportsIndex | None = None,
    shard: tuple[SupportsIndex, SupportsIndex] = (0, 1),
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | Callable[[Progress], object] = False,
) -> list[Any]:
    """Searches for `count` zeros, no two conjugate. The list is shorter if time or zeros run out.

    seed        fixes the results and their order, on any number of threads
    value       looks for K(a) = value instead
    min_height  looks for a height of at least this instead
    time_limit  in seconds
    threads     by default one for each processor
    memory      bounds the tables, in bytes; it changes the speed, never the results
    shard       (i, n) takes part i, counted from 0, of n parts that do not overlap
    checkpoint  keeps the results and the position in this file, and goes on from it
    progress    True for a line on stderr, or a function that is given a `Progress`

    Ctrl-C saves the checkpoint first. Any exception that ends a running search has the results so
    far in its attribute `found`; so has the OSError for a checkpoint that could not be saved.

    >>> found = kl.find(kl.Field(3, 20), count=3, seed=1)
    >>> kl.is_zero(found)
    [True, True, True]
    """
    home = view(field)
    if value is not None and min_height is not None:
        raise ValueError("give value or min_height, not both")
    if not (isinstance(shard, tuple | list) and len(shard) == 2):
        raise TypeError("shard must be a pair, such as (0, 8) for the first of eight")
    options = {
        "count": integer("count", count, 1),
        "seed": optional("seed", seed, 0),
        "value": optional("value", value),
        "min_height": optional("min_height", min_height, 0, 2**31),
        "time_limit": _seconds(time_limit),
        "threads": _arguments.threads(threads),
        "memory": optional("memory", memory, 0),
        "shard": tuple(integer("each part of shard", part, 0) for part in shard),
        "checkpoint": None if checkpoint is None else os.fsdecode(checkpoint),
    }
    with Reporter(progress, str) as reporter:
        observer = Observer(reporter)
        try:
            _core.find(home.ours, options, observer)
            if observer.is_unsaved:
                raise OSError(observer.last_warning)
        except BaseException as error:
            vars(error)["found"] = [home.export(a) for a in observer.found]
            raise
    return [home.export(a) for a in observer.found]
