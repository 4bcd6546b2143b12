"""Converts edge arrays, adjacency matrices and data frames."""

from __future__ import annotations

import itertools
import numbers
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._hosts import MAX_VERTICES, Edges, Hosts, lookup
from ._labels import is_missing

_MAX_ISOLATED = 1 << 24  # vertices that an array of edges implies; with more, its numbers are names
_AS_NAMES = "; to take them as names, give nodes or a data frame"


@dataclass
class Layout:
    """The keywords that say how to read an array or a data frame."""

    nodes: Any = None
    nodes_by_row: bool = False
    nodes_name_column: Any = None
    source_column: Any = None
    target_column: Any = None
    input_format: str | None = None

    def vertices(self) -> tuple[Sequence[Any] | None, Mapping[Any, Any]]:
        """Returns the vertices that nodes lists, if it is given, and their attributes."""
        nodes = self.nodes
        columns: Mapping[Any, Any] = {}
        if nodes is None:
            return None, columns
        if isinstance(nodes, numbers.Integral):
            if not 0 <= int(nodes) <= MAX_VERTICES:
                raise ValueError(f"nodes is {nodes}, but a graph has 0 to {MAX_VERTICES} vertices")
            return range(int(nodes)), columns
        if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
            raise TypeError("for a graph in memory, nodes must be a number, a sequence of vertices or a data frame")
        frame: Any = nodes
        if hasattr(frame, "columns"):
            columns = _columns(frame)
            if self.nodes_name_column is not None:
                nodes = lookup(columns, "the frame of nodes")(self.nodes_name_column)
            elif frame.index.name is not None or frame.index.dtype.kind not in "iu" or not columns:
                nodes = frame.index
            else:
                nodes = next(iter(columns.values()))
        names = nodes.tolist() if hasattr(nodes, "tolist") else list(nodes)
        if any(map(is_missing, names)) or len(set(names)) < len(names):
            raise ValueError("nodes lists a vertex twice, or one that is None or NaN")
        return names, columns


def _columns(frame: Any) -> dict[Any, NDArray[Any]]:
    if not frame.columns.is_unique:
        raise ValueError("the data frame has two columns of one name")
    # A column of pandas' own types would turn its integers into floats if one is missing.
    return {
        name: column.to_numpy() if _is_numeric(column.dtype) else column.to_numpy(object)
        for name, column in frame.items()
    }


def _is_numeric(dtype: object) -> bool:
    return isinstance(dtype, np.dtype) and dtype.kind in "biuf"


def to_array(value: Any) -> NDArray[Any]:
    """Returns an array, a tensor or nested lists as an array, without turning numbers into text."""
    if hasattr(value, "detach"):
        value = value.detach().cpu().numpy()
    if isinstance(value, np.ndarray) and type(value) is not np.ndarray and np.ma.is_masked(value):
        raise ValueError("the array has masked entries: fill them, or leave them out")
    array = np.asarray(value)
    return np.array(value, object) if array.dtype.kind in "US" else array


def check_indices(ends: NDArray[Any], order: int | None) -> tuple[NDArray[Any], int]:
    """Returns ends as integers that are below the order, and the least order that they need."""
    if ends.dtype.kind == "f":
        if np.isnan(ends).any():
            raise ValueError("an edge has NaN as an end")
        if (ends != np.floor(ends)).any() or np.isinf(ends).any():
            raise ValueError("the ends of edges must be whole numbers")
    elif ends.dtype.kind not in "iu":
        raise TypeError(f"the ends of edges must be integers, not {ends.dtype}")
    low, high = (int(ends.min()), int(ends.max())) if ends.size else (0, -1)
    if low < 0 or high >= (MAX_VERTICES if order is None else order):
        limit = _AS_NAMES if order is None else f" to {order - 1}"
        raise ValueError(f"the vertex {low if low < 0 else high} is out of range: indices count from 0{limit}")
    return ends.astype(np.intp) if ends.dtype.kind == "f" or ends.dtype == np.uint64 else ends, high + 1


def from_array(array: NDArray[Any], layout: Layout) -> Hosts:
    """Converts an array of edges, 2 by m or m by 2, or a square matrix."""
    form = layout.input_format
    if form not in (None, "edges", "edge_index", "adjacency", "matrix"):
        raise ValueError(f"for an array, input_format is 'edges', 'edge_index', 'adjacency' or 'matrix', not {form!r}")
    if array.shape == (0,):
        array = array.reshape(0, 2)
    if array.ndim != 2:
        raise ValueError(f"an array of edges or a matrix has two dimensions, but this has the shape {array.shape}")
    rows, columns = array.shape
    if form is None and rows == columns == 2 and array.tolist() != [[0, 1], [1, 0]]:  # which is one edge in all three
        raise ValueError(
            "a 2 by 2 array has several readings: give input_format 'edges' (in rows), 'edge_index' or 'adjacency'"
        )
    if columns == 2 and form in (None, "edges"):
        return _from_ends(array[:, 0], array[:, 1], {}, layout, indices=True)
    if rows == 2 and form in (None, "edge_index"):
        return _from_ends(array[0], array[1], {}, layout, indices=True)
    if rows != columns or form in ("edges", "edge_index"):
        raise ValueError(f"the shape {array.shape} is not that of {form or 'edges, (2, m) or (m, 2), or a matrix'}")
    if not _is_numeric(array.dtype):
        raise TypeError(f"the entries of a matrix must be numbers, not {array.dtype}")
    sources, targets = np.nonzero(array)
    return _from_entries(rows, sources, targets, array[sources, targets], layout)


def from_sparse(matrix: Any, layout: Layout) -> Hosts:
    if layout.input_format not in (None, "adjacency", "matrix"):
        raise ValueError(f"for a sparse matrix, input_format is 'adjacency' or 'matrix', not {layout.input_format!r}")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix is square, but this has the shape {matrix.shape}")
    entries = matrix.tocsr(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    entries = entries.tocoo(copy=False)
    return _from_entries(matrix.shape[0], entries.row, entries.col, entries.data, layout)


def _from_entries(
    order: int, sources: NDArray[Any], targets: NDArray[Any], weights: NDArray[Any], layout: Layout
) -> Hosts:
    vertices, columns = layout.vertices()
    if vertices is not None and len(vertices) != order:
        raise ValueError(f"nodes has {len(vertices)} vertices, but the matrix has {order} rows")
    if weights.dtype.kind == "f" and np.isnan(weights).any():
        raise ValueError("an entry of the matrix is NaN: make it 0 for no edge")
    colour = None
    if layout.input_format == "matrix":  # the paper's, with the vertices' colours on its diagonal
        if (weights < 0).any() or (weights % 1 != 0).any():
            raise ValueError("the entries of a matrix of colours must be whole numbers from 0")
        diagonal, loops = np.zeros(order, np.int64), sources == targets
        diagonal[sources[loops]] = weights[loops]
        sources, targets, weights = sources[~loops], targets[~loops], weights[~loops].astype(np.int64)
        colour, columns = "weight", {**columns, "weight": diagonal}
    return Hosts(
        [range(order) if vertices is None else vertices],
        [len(sources)],
        [Edges.BY_SYMMETRY],
        sources,
        targets,
        lookup(columns, "the matrix, for its vertices,"),
        lookup({"weight": weights}, "the matrix"),
        colour,
        colour,
    )


def from_pairs(edges: Sequence[Any], layout: Layout) -> Hosts:
    """Converts tuples (u, v), (u, v, weight) or (u, v, attributes)."""
    widths = {len(edge) if isinstance(edge, tuple | list) else 0 for edge in edges}
    if widths not in ({2}, {3}):
        raise ValueError("each edge of a list must be (u, v), or each (u, v, weight)")
    sources, targets, *third = zip(*edges, strict=True)
    integers = all(isinstance(end, numbers.Integral) for end in sources + targets)
    u, v = (np.array(ends) if integers else np.fromiter(ends, object, len(ends)) for ends in (sources, targets))
    columns: dict[Any, Any] = {"weight": third[0]} if third else {}
    if third and all(isinstance(attributes, dict) for attributes in third[0]):
        shared = [name for name in third[0][0] if all(name in attributes for attributes in third[0])]
        columns = {name: [attributes[name] for attributes in third[0]] for name in shared}
    return _from_ends(u, v, columns, layout, indices=True)


def from_frame(frame: Any, layout: Layout) -> Hosts:
    """Converts a data frame of edges, or one whose rows and columns are the same vertices."""
    columns = _columns(frame)
    square = len(frame) > 0 and frame.index.tolist() == list(columns)
    if layout.input_format in ("adjacency", "matrix") or (
        square and layout.input_format is None and list(columns) != [0, 1]
    ):
        if not square:
            raise ValueError("the rows and the columns of the data frame are not the same vertices, in one order")
        return from_array(frame.to_numpy(), Layout(list(columns), input_format=layout.input_format or "adjacency"))
    source, target = layout.source_column, layout.target_column
    named = {str(name).lower(): name for name in columns}
    for first, second in (("source", "target"), ("from", "to"), ("src", "dst"), ("head", "tail"), ("u", "v")):
        if source is None and target is None and first in named and second in named:
            source, target = named[first], named[second]
    free = [name for name in columns if name not in (source, target)]
    if len(free) < (source is None) + (target is None):
        raise ValueError("a data frame of edges needs two columns")
    if (
        (source is None or target is None)
        and len(columns) > 2
        and not (len(free) == len(columns) and _ends_lead(columns))
    ):
        names = ", ".join(map(repr, list(columns)[:20]))
        raise ValueError(f"give source_column and target_column: which of {names} are the ends of the edges?")
    ends = [free.pop(0) if name is None else name for name in (source, target)]
    u, v = map(np.asarray, map(lookup(columns, "the data frame"), ends))
    return _from_ends(u, v, columns, layout, indices=False)


def _ends_lead(columns: Mapping[Any, NDArray[Any]]) -> bool:
    """Reports whether no columns but the first two could be the ends, and not a record's number or a layer."""
    stems = [str(name)[:-1] for name in columns]  # as in protein1 and protein2
    if stems[0] and stems[0] == stems[1] and stems[0] not in stems[2:]:
        return True
    kinds = [column.dtype.kind for column in columns.values()]
    if kinds[:2] == ["O", "O"]:
        return "O" not in kinds[2:]
    return set(kinds[:2]) <= {"i", "u"} and set(kinds[2:]) <= {"f", "b"}


def _from_ends(
    sources: NDArray[Any], targets: NDArray[Any], columns: Mapping[Any, Any], layout: Layout, *, indices: bool
) -> Hosts:
    """Converts two columns of ends: of names or, if they are numbers and may be, of indices."""
    vertices, attributes = layout.vertices()
    numeric = _is_numeric(sources.dtype) and _is_numeric(targets.dtype)
    if layout.nodes_by_row or isinstance(vertices, range) or (vertices is None and indices and numeric):
        order = None if vertices is None else len(vertices)
        (sources, one), (targets, other) = check_indices(sources, order), check_indices(targets, order)
        if vertices is None:
            vertices = range(max(one, other))
            if len(vertices) > _MAX_ISOLATED + 2 * len(sources):
                raise ValueError(f"the index {vertices[-1]} is out of range for {len(sources)} edges{_AS_NAMES}")
    else:
        vertices, sources, targets = _index_names(sources, targets, vertices)
    return Hosts(
        [vertices],
        [len(sources)],
        [Edges.PAIRS],
        sources,
        targets,
        lookup(attributes, "the list of edges, for its vertices,"),
        lookup(columns, "the list of edges"),
    )


def _index_names(
    sources: NDArray[Any], targets: NDArray[Any], listed: Sequence[Any] | None
) -> tuple[Sequence[Any], NDArray[Any], NDArray[Any]]:
    """Returns the listed vertices, or else those of the edges as they first come, and the ends' places among them."""
    ends = np.empty(2 * len(sources), sources.dtype if sources.dtype == targets.dtype else object)
    ends[0::2], ends[1::2] = sources, targets
    names, found = _factorise(ends)
    for name in filter(is_missing, () if set(map(type, names)) <= {int, str} else names):
        raise ValueError(f"an edge has {'NaN' if isinstance(name, float) else name} as an end")
    if listed is not None:
        places = {name: i for i, name in enumerate(listed)}
        try:
            found = np.fromiter(map(places.__getitem__, names), np.intp, len(names))[found]
        except KeyError as error:
            raise ValueError(f"the vertex {error} is not among nodes; nodes_by_row=True takes ends as places") from None
    return names if listed is None else listed, found[0::2], found[1::2]


def _factorise(ends: NDArray[Any]) -> tuple[list[Any], NDArray[np.intp]]:
    """Returns the distinct values as they first come, and the place of each value among them."""
    if ends.dtype.kind in "iu" and (pandas := sys.modules.get("pandas")):
        found, distinct = pandas.factorize(ends)
        return distinct.tolist(), found
    index: dict[Any, int] = {}
    try:
        firsts = np.fromiter(map(index.setdefault, ends.tolist(), itertools.count()), np.intp, len(ends))
    except TypeError as error:
        raise TypeError(f"an end of an edge cannot be a vertex: {error}") from None
    return list(index), (np.cumsum(firsts == np.arange(len(ends))) - 1)[firsts]
