"""The result of a count, and how it is read from the program."""

from __future__ import annotations

import bisect
import json
import struct
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from ._source import Source

if TYPE_CHECKING:
    import pandas as pd

_PIECE = struct.Struct("<cQ")
_MAX_DENSE = 1 << 28  # cells, as for the programs' dense formats, of more than _NARROW columns
_NARROW = 1 << 10
_FEW = 5000  # cells, which are spread sooner than a sparse array is made
_MAX_LISTED = 1 << 20  # columns that are a list


_head = lru_cache(maxsize=16)(json.loads)  # for short heads, which repeat from call to call


class Pieces(defaultdict[bytes, bytearray]):
    """What query/write/packed.go writes: an array for each tag."""

    def __init__(self, factory: Any = bytearray) -> None:
        super().__init__(factory)
        self._head = b""  # as much as has come of the next piece's
        self._tag, self._left = b"", 0  # of the current piece

    def take(self, part: bytes) -> None:
        """Takes the next part of the stream, which may end anywhere."""
        view, at = memoryview(self._head + part if self._head else part), 0
        while True:
            content = view[at : at + self._left]
            self[self._tag] += content
            at, self._left = at + len(content), self._left - len(content)
            if len(view) - at < _PIECE.size:
                self._head = bytes(view[at:])
                return
            self._tag, self._left = _PIECE.unpack_from(view, at)
            at += _PIECE.size


class _OrdersAndNumbers(Sequence[Any]):
    """The columns of several orders, which may be too many to list."""

    def __init__(self, starts: list[int], length: int) -> None:
        self._starts, self._columns = starts, range(length)

    def __len__(self) -> int:
        return len(self._columns)

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return [self[column] for column in self._columns[place]]
        column = self._columns[place]
        order = bisect.bisect_right(self._starts, column) - 1
        return order, column - self._starts[order]


class Counts:
    """Exact counts, with a row for each vertex, edge or graph and a column for each orbit or graphlet."""

    __module__ = "orbitcat"

    def __init__(self, pieces: Pieces, source: Source, options: Mapping[str, Any]) -> None:
        self._pieces = pieces
        self._head = _head(bytes(pieces[b"h"])) if len(pieces[b"h"]) < 1000 else json.loads(pieces[b"h"])
        self._per = options.get("per", "edge" if "pairs" in options else "vertex")
        several = options.get("up_to", False) or "min_order" in options
        self._orders = several and options.get("numbering") not in ("orca", "sarajlic")
        self._explained = bool(options.get("explain"))
        self._patterns = options.get("pattern")
        self._collection = self._head["Graphs"] is not None
        self._graphs: Sequence[Any] = self._head["Graphs"] or [0]
        self._vertices: list[Sequence[Any]] = source.vertices
        named = zip(self._graphs, self._head["Vertices"] or [], strict=False)
        if source.divided:
            self._vertices = [[source.vertex(name) for name in names] for _, names in named]
        elif not source.in_memory:
            self._vertices = [source.stored_vertices.get(graph, names) for graph, names in named]
        if not source.divided and (source.in_memory or source.stored or not isinstance(source.graphs, range)):
            one_each = len(source.graphs) == len(self._vertices)  # a file may hold several graphs
            self._graphs = source.graphs if one_each else range(len(self._vertices))
        self._shape = len(pieces[b"e"]) // 8, self._head["Columns"]
        if places := pieces.pop(b"p", None):
            columns = self._cell_columns()
            columns[:] = np.frombuffer(places, "<i4")[columns]

    def __repr__(self) -> str:
        noun = "graphlet" if self._per == "graph" else "orbit"
        rows, columns = self._shape
        return f"<orbitcat.{type(self).__name__}: {rows} {self._per} rows, {columns} {noun} columns>"

    @cached_property
    def matrix(self) -> csr_array[Any, tuple[int, int]]:
        """The counts, as a sparse array of int64. If one does not fit, this raises OverflowError."""
        if self._too_large():
            raise OverflowError("a count is 2^63 or more: to_numpy() and to_pandas() give it as Python's exact integer")
        return self._sparse(self._values())

    @cached_property
    def rows(self) -> list[Any]:
        """What each row stands for: a vertex, an edge (u, v) or a graph.

        In a collection they are (graph, vertex) and (graph, u, v). A graph is its place in the caller's
        list or, if all came from files, its name.
        """
        graphs, us, vs = self._roots().tolist()
        fields = [[self._graphs[g] for g in graphs]] if self._collection or self._per == "graph" else []
        for ends in {"graph": [], "vertex": [us], "edge": [us, vs]}[self._per]:
            fields.append([self._vertices[g][end] for g, end in zip(graphs, ends, strict=True)])
        return fields[0] if len(fields) == 1 else list(zip(*fields, strict=True))

    @cached_property
    def columns(self) -> Sequence[Any]:
        """What each column stands for: a number, (order, number) with up_to, or a form if there are no numbers.

        With explain or pattern, it is the pattern in words, which find takes.
        """
        if self._patterns is not None:
            return [self._patterns] if isinstance(self._patterns, str) else list(self._patterns)
        if self._explained:
            if len(words := self._head["Words"] or []) < self._shape[1]:
                raise ValueError('the type has too many columns to explain each: numbering="form" has those that occur')
            return list(words)
        if self._head["ByForm"]:
            return list(self.forms.values())
        length = self._shape[1]
        columns = _OrdersAndNumbers(self._head["Starts"], length) if self._orders else range(length)
        return list(columns) if length <= _MAX_LISTED else columns

    @cached_property
    def forms(self) -> dict[int, str]:
        """The form of each column, by its place. Of over 100,000 numbered columns, only those with a count are here."""
        entries, forms, at = np.frombuffer(self._pieces[b"f"], "<u2").tolist(), {}, 0
        for column in np.frombuffer(self._pieces[b"l"], "<u8").tolist():
            start, at = at + 1, at + 1 + entries[at]
            forms[column] = ",".join(map(str, entries[start:at]))
        return forms

    @property
    def directed(self) -> bool:
        """Whether the graphs were taken as directed."""
        return bool(self._head["Directed"])

    @property
    def vertex_labels(self) -> list[str]:
        """The label of each vertex colour, from 0."""
        return list(self._head["VertexLabels"] or ())

    @property
    def edge_labels(self) -> list[str]:
        """The label of each edge colour, from 1."""
        return list(self._head["EdgeLabels"] or ())

    def to_numpy(self) -> NDArray[Any]:
        """Returns a dense array: of int64, or of Python's integers if a count is 2^63 or more."""
        rows, columns = self._shape
        if columns > _NARROW and rows * columns > _MAX_DENSE:
            raise ValueError(f"{rows} by {columns} cells are too many to be dense: use matrix or to_pandas(long=True)")
        values = self._values()
        if values.dtype != object and len(values) > _FEW:
            return self.matrix.toarray()
        dense = np.zeros(self._shape, values.dtype)
        dense[self._cell_rows(), self._cell_columns()] = values
        return dense

    def to_pandas(self, *, long: bool = False) -> pd.DataFrame:
        """Returns a data frame like to_numpy, or with long the table of the counts that are not zero."""
        import pandas as pd

        keys = ["graph"] * (self._collection or self._per == "graph")
        keys += {"graph": [], "vertex": ["vertex"], "edge": ["source", "target"]}[self._per]
        by_form, chosen = self._head["ByForm"], self._patterns is not None
        headings = ["order"] * self._orders + ["graphlet" if self._per == "graph" else "orbit"]
        if self._explained or chosen or by_form:
            headings = ["pattern" if self._explained or chosen else "form"]

        def index(items: Sequence[Any], names: list[str]) -> Any:
            if len(names) == 1:
                return pd.Index(items, name=names[0], tupleize_cols=False)
            # Not from_arrays, which sorts: the caller's vertices need have no order.
            parts = [index([item[i] for item in items], [name]).factorize() for i, name in enumerate(names)]
            return pd.MultiIndex([level for _, level in parts], [codes for codes, _ in parts], names=names)

        if not long:
            return pd.DataFrame(self.to_numpy(), index(self.rows, keys), index(self.columns, headings))
        occurring, places = np.unique(self._cell_columns(), return_inverse=True)
        rows = index(self.rows, keys)[self._cell_rows()].to_frame(index=False)
        columns = index([self.columns[c] for c in occurring.tolist()], headings)[places].to_frame(index=False)
        table = pd.concat([rows, columns, pd.DataFrame(self._fields())], axis=1)
        if not by_form and not chosen:
            table["form"] = np.array([self.forms[c] for c in occurring.tolist()], object)[places]
        return table

    def split(self) -> list[csr_array[Any, tuple[int, int]]]:
        """Returns the rows of matrix that belong to each graph of a collection."""
        bounds = self._roots()[0].searchsorted(np.arange(len(self._graphs) + 1)).tolist()
        matrix, starts = self.matrix, self.matrix.indptr
        return [
            csr_array(
                (
                    matrix.data[starts[i] : starts[j]],
                    matrix.indices[starts[i] : starts[j]],
                    starts[i : j + 1] - starts[i],
                ),
                shape=(j - i, self._shape[1]),
            )
            for i, j in pairwise(bounds)
        ]

    def _form_keys(self) -> list[bytes]:
        """Returns a key for each of forms, many times sooner than its text."""
        data, keys, at = bytes(self._pieces[b"f"]), [], 0
        while at < len(data):
            start, at = at, at + 2 + 2 * data[at]  # a form has under 256 entries
            keys.append(data[start:at])
        return keys

    def _graphs_by_column(self) -> tuple[NDArray[np.intp], int]:
        """Returns the number of graphs that have a count in each column, and the number of all graphs."""
        width = self._shape[1]
        cells = self._roots()[0].astype(np.int64)[self._cell_rows()] * width + self._cell_columns()
        return np.bincount((cells if self._per == "graph" else np.unique(cells)) % width, minlength=width), len(
            self._graphs
        )

    def _roots(self) -> NDArray[Any]:
        """Returns three arrays: the place of each row's graph, and those of its two vertices there."""
        roots = np.frombuffer(self._pieces[b"r"], "<i4").reshape(-1, 3).T
        if self._collection and len(self._head["Graphs"]) < len(self._graphs):  # they were counted as their union
            starts = np.cumsum([0, *map(len, self._vertices)])
            owners = starts.searchsorted(roots[1], "right") - 1
            roots = np.vstack([owners, roots[1:] - starts[owners]])
        return roots

    def _fields(self) -> dict[str, NDArray[Any]]:
        return {"count": self._values()}

    def _too_large(self) -> bool:
        return bool(self._pieces[b"x"]) or not self._pieces[b"n"][7::8].isascii()  # the top bit of a count

    def _values(self) -> NDArray[Any]:
        if not self._too_large():
            return np.frombuffer(self._pieces[b"n"], "<i8")
        values = np.frombuffer(self._pieces[b"n"], "<u8").astype(object)
        for cell, high in struct.iter_unpack("<QQ", self._pieces[b"x"]):
            values[cell] += high << 64
        return values

    def _starts(self) -> NDArray[np.int64]:
        return np.frombuffer(bytearray(8) + self._pieces[b"e"], "<i8")

    def _cell_rows(self) -> NDArray[np.intp]:
        starts = self._starts()
        return np.arange(self._shape[0]).repeat(starts[1:] - starts[:-1])

    def _cell_columns(self) -> NDArray[Any]:
        return np.frombuffer(self._pieces[b"c"], "<i4" if self._shape[1] < 2**31 else "<i8")

    def _sparse(self, values: NDArray[Any]) -> csr_array[Any, tuple[int, int]]:
        columns, starts = self._cell_columns(), self._starts()
        narrowed = starts.astype(columns.dtype) if len(values) < 2**31 else starts  # or scipy widens the columns
        return csr_array((values, columns, narrowed), shape=self._shape)


class Estimates(Counts):
    """Estimated counts: matrix holds floats, and has the same cells as low, high and hits."""

    __module__ = "orbitcat"

    @cached_property
    def low(self) -> csr_array[Any, tuple[int, int]]:
        """The lower ends of the 95% intervals."""
        return self._sparse(self._fields()["low"]).copy()

    @cached_property
    def high(self) -> csr_array[Any, tuple[int, int]]:
        """The upper ends of the 95% intervals."""
        return self._sparse(self._fields()["high"]).copy()

    @cached_property
    def hits(self) -> csr_array[Any, tuple[int, int]]:
        """The number of samples behind each estimate."""
        return self._sparse(self._fields()["hits"]).copy()

    def _fields(self) -> dict[str, NDArray[Any]]:
        estimate, low, high, hits = np.frombuffer(self._pieces[b"s"], "<f8").reshape(-1, 4).T
        return {"estimate": estimate, "low": low, "high": high, "hits": hits.astype(np.int64)}

    def _values(self) -> NDArray[Any]:
        return np.ascontiguousarray(self._fields()["estimate"])
