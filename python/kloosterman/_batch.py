"""Lists and arrays of elements, cut into batches for the extension module."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

from . import _systems
from ._arguments import kind
from ._core import Element
from ._field import Field, View, view, view_of_element


def is_many(value: Any) -> bool:
    """Whether this is a collection. Sage's elements and polynomials are iterable, but are none."""
    if _is_array(value):
        return bool(value.ndim)
    if isinstance(value, Field) or _systems.is_sage_field(value):
        raise TypeError("expected elements, not a whole field: see spectrum, zeros and count")
    if isinstance(value, str | bytes | Mapping) or _systems.parent(value) is not None:
        return False
    is_collection = isinstance(value, Iterable) or _systems.is_sage_vector(value)
    return is_collection and not _systems.is_sage_polynomial(value)


def _is_array(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("numpy"), "ndarray", ()))


def _first_field(items: Iterable[object]) -> View:
    for item in items:
        if (home := view_of_element(item)) is not None:
            return home
    raise TypeError(
        f"expected elements of a finite field, not {kind(item)}; "
        "integers and text need their field too"
    )


class Many:
    """A collection of elements of one field: `field`, or else that of the first element."""

    def __init__(self, values: Any, field: object) -> None:
        self._is_named = field is not None
        self._shape = values.shape if _is_array(values) else None
        # Whether the items are an array of the elements' integers, which need no checks here.
        self._is_plain = False
        if self._shape is None:
            self._items: Any = list(values)
        else:
            self._items = sys.modules["numpy"].asarray(values).ravel()
            if _systems.is_galois_array(values):
                if self._is_named:
                    # Refuses another modulus.
                    view(field).ours(view(type(values)).ours.t)
                field, self._is_plain = field if self._is_named else type(values), True
            elif self._is_named and self._items.dtype.kind in "iu":
                self._is_plain = not (self._items < 0).any()
        if field is not None:
            self.home = view(field)
        else:
            self.home = _first_field(self._items) if len(self) else view(Field(2, 1))

    def __len__(self) -> int:
        return len(self._items)

    def batch(self, start: int, size: int) -> list[Element | int]:
        items = self._items[start : start + size]
        if self._shape is not None:
            items = items.tolist()
        theirs, ours, to_integer, _ = self.home
        if self._is_plain or ours._holds_all(items):
            return list(items)
        parent = _systems.parent
        return [to_integer(a) if parent(a) is theirs else self._take(a) for a in items]

    def _take(self, value: object) -> Element:
        """Without a named field, only constants can stand among the elements."""
        a = self.home.ours(value) if self._is_named else self.home.ours._operand(value, "+")
        if a is None:
            raise TypeError(f"expected an element of {self.home.ours}, not {kind(value)}")
        return a

    def arrange(self, results: list[Any], dtype: str) -> Any:
        """One result for each element: a list, or an array of the shape that was given."""
        if self._shape is None:
            return results
        return sys.modules["numpy"].array(results, dtype).reshape(self._shape)
