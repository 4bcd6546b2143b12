"""Gives the tables of pandas, polars and Arrow one interface. None of these libraries is imported."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray


def is_instance(value: object, module: str, name: str) -> bool:
    """Is isinstance for a library's class. If the caller has not imported the library, nothing is of that class."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_numeric(dtype: object) -> bool:
    return isinstance(dtype, np.dtype) and dtype.kind in "biuf"


def is_frame(value: object) -> bool:
    return (
        type(value) is Frame
        or is_instance(value, "pandas", "DataFrame")
        or is_instance(value, "polars", "DataFrame")
        or is_instance(value, "polars", "LazyFrame")
        or is_instance(value, "pyarrow", "Table")
        or is_instance(value, "pyarrow", "RecordBatch")
    )


def is_column(value: object) -> bool:
    return (
        is_instance(value, "pandas", "Series")
        or is_instance(value, "polars", "Series")
        or is_instance(value, "pyarrow", "Array")
        or is_instance(value, "pyarrow", "ChunkedArray")
    )


def objects(values: Sequence[Any]) -> NDArray[Any]:
    """Returns an array of one dimension, even if the values are tuples."""
    return np.fromiter(values, object, len(values))


def column_values(column: Any) -> NDArray[Any]:
    """Returns a column as numbers, or else as objects. Integers do not become floats where one is missing."""
    values: NDArray[Any]
    if is_instance(column, "pandas", "Series"):
        values = column.to_numpy() if is_numeric(column.dtype) else column.to_numpy(object)
    elif is_instance(column, "polars", "Series"):
        whole = column.dtype.is_float() or (column.dtype.is_integer() and not column.null_count())
        values = column.to_numpy() if whole else objects(column.to_list())
    else:
        types = sys.modules["pyarrow"].types
        quick = types.is_integer(column.type) or types.is_string(column.type) or types.is_large_string(column.type)
        whole = types.is_floating(column.type) or (quick and not column.null_count)
        values = np.asarray(column) if whole else objects(column.to_pylist())
    return values


class Frame(Mapping[Any, NDArray[Any]]):
    """A table as a mapping from names to columns, which are converted when they are first used."""

    def __init__(self, names: Sequence[Any], height: int, fetch: Callable[[Any], NDArray[Any]], index: Any) -> None:
        if len(set(names)) < len(names):
            raise ValueError("the data frame has two columns of one name")
        self._columns: dict[Any, Any] = dict.fromkeys(names)
        self._fetch = fetch
        self.height = height
        self.index = index  # of pandas, or None

    @classmethod
    def of(cls, table: Any) -> Frame:
        if type(table) is cls:
            return table
        if is_instance(table, "polars", "LazyFrame"):
            table = table.collect()
        names = table.column_names if hasattr(type(table), "column_names") else list(table.columns)
        index = table.index if is_instance(table, "pandas", "DataFrame") else None
        return cls(names, len(table), lambda name: column_values(table[name]), index)

    def __getitem__(self, name: Any) -> NDArray[Any]:
        if self._columns[name] is None:
            self._columns[name] = self._fetch(name)
        values: NDArray[Any] = self._columns[name]
        return values

    def __contains__(self, name: object) -> bool:
        return name in self._columns

    def __iter__(self) -> Iterator[Any]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def part(self, rows: NDArray[np.intp], without: Any) -> Frame:
        """Returns some rows, less one column."""
        index = None if self.index is None else self.index[rows]
        return Frame([name for name in self if name != without], len(rows), lambda name: self[name][rows], index)
