"""Converts edge arrays, adjacency matrices and data frames."""

from __future__ import annotations

import itertools
import numbers
import sys
from collections import ChainMap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._frames import Frame, column_values, is_column, is_frame, is_numeric, objects
from ._hosts import MAX_VERTICES, Edges, Hosts, lookup
from ._labels import Values, is_missing, label_text
from ._process import log

_MAX_ISOLATED = 1 << 24  # vertices that an array of edges implies; with more, its numbers are names
_USUAL_ENDS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("head", "tail"),
    ("u", "v"),
    ("subject", "object"),
)
_ARRAY_FORMATS = ("edges", "edge_index", "triples", "adjacency", "matrix")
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
        if isinstance(nodes, str | bytes) or not (isinstance(nodes, Iterable) or is_frame(nodes)):
            raise TypeError("for a graph in memory, nodes must be a number, a sequence of vertices or a data frame")
        if is_frame(nodes):
            columns = frame = Frame.of(nodes)
            if self.nodes_name_column is not None:
                nodes = lookup(columns, "the frame of nodes")(self.nodes_name_column)
            elif frame.index is not None and (
                frame.index.name is not None or frame.index.dtype.kind not in "iu" or not frame
            ):
                nodes = frame.index
            else:
                nodes = next(iter(columns.values()))
        elif is_column(nodes):
            nodes = column_values(nodes)
        names = nodes.tolist() if hasattr(nodes, "tolist") else list(nodes)
        if any(map(is_missing, names)) or len(set(names)) < len(names):
            raise ValueError("nodes lists a vertex twice, or one that is None or NaN")
        return names, columns


def to_array(value: Any) -> NDArray[Any]:
    """Returns an array, a tensor or nested lists as an array, without turning numbers into text."""
    if is_column(value):
        return column_values(value)
    if is_frame(value):
        return np.column_stack(list(Frame.of(value).values()))
    if hasattr(value, "detach"):
        value = value.detach().cpu().numpy()
    if isinstance(value, np.ndarray) and type(value) is not np.ndarray and np.ma.is_masked(value):
        raise ValueError("the array has masked entries: fill them, or leave them out")
    array = np.asarray(value)
    return np.array(value, object) if array.dtype.kind in "US" else array


def labels_of(values: Any, length: int, what: str) -> Values:
    """Returns the labels in a list, a column or a tensor. A row of one-hot features stands for the place of its 1."""
    labels: Values = values if isinstance(values, list | tuple | range) else to_array(values)
    if isinstance(labels, np.ndarray):
        if labels.ndim == 2 and labels.shape[1] == 1:
            labels = labels[:, 0]
        elif labels.ndim == 2 and np.isin(labels, (0, 1)).all() and (labels.sum(axis=1) == 1).all():
            labels = labels.argmax(axis=1)
        elif labels.ndim == 0:
            raise TypeError(f"{what} must be a name, a mapping or a sequence, not {type(values).__name__}")
        elif labels.ndim != 1:
            raise ValueError(f"{what} has the shape {labels.shape} and is not one-hot: give one label for each")
    if len(labels) != length:
        raise ValueError(f"{what} has {len(labels)} values, but {length} are needed")
    return labels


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
    if form not in (None, *_ARRAY_FORMATS):
        raise ValueError(f"for an array, input_format is one of {', '.join(map(repr, _ARRAY_FORMATS))}, not {form!r}")
    if array.shape == (0,):
        array = array.reshape(0, 3 if form == "triples" else 2)
    if array.ndim != 2:
        raise ValueError(f"an array of edges or a matrix has two dimensions, but this has the shape {array.shape}")
    rows, columns = array.shape
    if form == "triples":
        if columns != 3:
            raise ValueError(f"an array of triples has the shape (m, 3), not {array.shape}")
        return _from_triples(array[:, 0], array[:, 1], array[:, 2], {}, layout)
    no_attributes = lookup({}, "the list of edges")
    if form is None and rows == columns == 2 and array.tolist() != [[0, 1], [1, 0]]:  # which is one edge in all three
        raise ValueError(
            "a 2 by 2 array has several readings: give input_format 'edges' (in rows), 'edge_index' or 'adjacency'"
        )
    if columns == 2 and form in (None, "edges"):
        return _from_ends(array[:, 0], array[:, 1], no_attributes, layout, indices=True)
    if rows == 2 and form in (None, "edge_index"):
        return _from_ends(array[0], array[1], no_attributes, layout, indices=True)
    if rows != columns or form in ("edges", "edge_index"):
        raise ValueError(f"the shape {array.shape} is not that of {form or 'edges, (2, m) or (m, 2), or a matrix'}")
    if not is_numeric(array.dtype):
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

    def edge_attr(name: Any) -> Values:
        return _evened(sources, targets, np.asarray(lookup({"weight": weights}, "the matrix")(name)))

    return Hosts(
        [range(order) if vertices is None else vertices],
        [len(sources)],
        [Edges.BY_SYMMETRY],
        sources,
        targets,
        lookup(columns, "the matrix, for its vertices,"),
        edge_attr,
        colour,
        colour,
    )


def _evened(sources: NDArray[Any], targets: NDArray[Any], weights: NDArray[Any]) -> NDArray[Any]:
    """Makes the sorted entries of a matrix symmetric if only rounding keeps them from it, as in numpy.corrcoef."""
    if weights.dtype.kind != "f":
        return weights
    mirror = np.lexsort((sources, targets))
    if not (np.array_equal(sources, targets[mirror]) and np.array_equal(targets, sources[mirror])):
        return weights
    close = np.allclose(weights, weights[mirror], rtol=max(1e-12, 4 * float(np.finfo(weights.dtype).eps)), atol=0)
    return np.where(sources <= targets, weights, weights[mirror]) if close else weights


def from_tuples(edges: Sequence[Any], layout: Layout) -> Hosts:
    """Converts tuples (u, v), (u, v, weight) or (u, v, attributes), or triples."""
    widths = {len(edge) if isinstance(edge, tuple | list) else 0 for edge in edges}
    if layout.input_format == "triples":
        if not widths <= {3}:
            raise ValueError("each triple must be (head, relation, tail)")
        heads, relations, tails = (objects([edge[i] for edge in edges]) for i in range(3))
        return _from_triples(heads, relations, tails, {}, layout)
    if widths not in ({2}, {3}):
        raise ValueError("each edge of a list must be (u, v), or each (u, v, weight)")
    sources, targets, *third = zip(*edges, strict=True)
    if third and layout.input_format is None:
        _refuse_triples(sources, targets, third[0])
    integers = all(isinstance(end, numbers.Integral) for end in sources + targets)
    u, v = (np.array(ends) if integers else objects(ends) for ends in (sources, targets))
    columns: dict[Any, Any] = {"weight": third[0]} if third else {}
    if third and all(isinstance(attributes, dict) for attributes in third[0]):
        shared = [name for name in third[0][0] if all(name in attributes for attributes in third[0])]
        columns = {name: [attributes[name] for attributes in third[0]] for name in shared}
    return _from_ends(u, v, lookup(columns, "the list of edges"), layout, indices=True)


def _refuse_triples(first: Sequence[Any], second: Sequence[Any], third: Sequence[Any]) -> None:
    """Fails if tuples that are taken as (u, v, label) look more like (head, relation, tail)."""
    if not all(isinstance(value, str) for value in second):
        return
    try:
        heads, middles, tails = set(first), set(second), set(third)
    except TypeError:  # such as dicts of attributes
        return
    if not heads.isdisjoint(middles) or not set(map(type, tails)) <= {str, *map(type, heads)}:
        return
    advice = 'give input_format="triples" for (head, relation, tail), or "edges" for (u, v, label)'
    if not heads.isdisjoint(tails) or len(middles) < len(tails):
        raise ValueError(f"the tuples look like triples: {advice}")
    if len(middles) == len(tails):
        log.warning("the tuples are read as (u, v, label): %s", advice)


def _from_triples(
    heads: NDArray[Any], relations: NDArray[Any], tails: NDArray[Any], others: Mapping[Any, Any], layout: Layout
) -> Hosts:
    columns = ChainMap({"relation": relations}, others)  # type: ignore[arg-type]
    return _from_ends(heads, tails, lookup(columns, "the list of triples"), layout, indices=False)


def from_frame(frame: Frame, layout: Layout) -> Hosts:
    """Converts a data frame of edges or triples, or one whose rows and columns are the same vertices."""
    form = layout.input_format
    if form not in (None, "edges", "triples", "adjacency", "matrix"):
        raise ValueError(f"for a data frame, input_format is 'edges', 'triples', 'adjacency' or 'matrix', not {form!r}")
    if form in (None, "adjacency", "matrix") and (square := _square(frame, asked=form is not None)):
        return _from_square(frame, *square, layout)
    if form == "triples":
        head, relation, tail = triple_columns(frame)
        hosts = _from_triples(frame[head], frame[relation], frame[tail], frame, layout)
    else:
        ends = end_columns(frame, layout.source_column, layout.target_column)
        u, v = map(np.asarray, map(lookup(frame, "the data frame"), ends))
        hosts = _from_ends(u, v, lookup(frame, "the list of edges", ends), layout, indices=False)
    hosts.rows = [frame.index]
    return hosts


def _square(frame: Frame, asked: bool) -> tuple[list[Any], list[Any]] | None:
    """Returns the vertex of each row and its column, if the frame is a matrix.

    A file gives its headings as text, even where the names of the rows are numbers. A table without
    an index has those names in its first column, if anywhere.
    """
    headings, rows = list(frame), None
    if frame.height == len(headings) > 0 and frame.index is not None:
        rows = frame.index.tolist()
    elif frame.height == len(headings) > 0 and asked:
        rows = headings
    elif frame.height == len(headings) - 1 > 0:
        rows = frame[headings.pop(0)].tolist()
    by_text = {label_text(heading): heading for heading in headings}
    if rows is not None and sorted(map(label_text, rows)) == sorted(by_text):
        columns = [by_text[label_text(row)] for row in rows]
        two_edges = sorted(by_text) == ["0", "1"] and len(frame) == 2  # as in a frame that names nothing
        if asked or not two_edges:
            return rows, columns
    if asked:
        raise ValueError("the rows and the columns of the data frame are not the same vertices")
    return None


def _from_square(frame: Frame, rows: list[Any], columns: list[Any], layout: Layout) -> Hosts:
    entries = np.column_stack([frame[column] for column in columns])
    if entries.dtype == object and all(isinstance(entry, numbers.Real) for entry in entries.flat):
        entries = np.array(entries.tolist())
    listed = layout.vertices()[0]
    if listed is not None:
        places = dict(zip(rows, itertools.count()))
        if len(listed) != len(rows) or not all(vertex in places for vertex in listed):
            raise ValueError("nodes must list the vertices of the data frame's rows and columns, and no others")
        order = [places[vertex] for vertex in listed]
        entries = entries[np.ix_(order, order)]
    nodes = rows if listed is None else layout.nodes
    return from_array(entries, replace(layout, nodes=nodes, input_format=layout.input_format or "adjacency"))


def triple_columns(frame: Frame) -> Sequence[Any]:
    named = {str(name).lower(): name for name in frame}
    for usual in (("head", "relation", "tail"), ("subject", "predicate", "object"), ("source", "relation", "target")):
        if all(name in named for name in usual):
            return [named[name] for name in usual]
    if len(frame) != 3:
        raise ValueError("a data frame of triples has three columns, or those named head, relation and tail")
    return list(frame)


def end_columns(frame: Frame, source: Any = None, target: Any = None) -> list[Any]:
    """Returns the names of the columns that hold the ends of the edges."""
    named = {str(name).lower(): name for name in frame}
    for first, second in _USUAL_ENDS:
        if source is None and target is None and first in named and second in named:
            source, target = named[first], named[second]
    free = [name for name in frame if name not in (source, target)]
    if len(free) < (source is None) + (target is None):
        raise ValueError("a data frame of edges needs two columns")
    if (source is None or target is None) and len(frame) > 2 and not (len(free) == len(frame) and _ends_lead(frame)):
        names = ", ".join(map(repr, list(frame)[:20]))
        raise ValueError(f"give source_column and target_column: which of {names} are the ends of the edges?")
    return [free.pop(0) if name is None else name for name in (source, target)]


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
    sources: NDArray[Any], targets: NDArray[Any], edge_attr: Callable[[Any], Values], layout: Layout, *, indices: bool
) -> Hosts:
    """Converts two columns of ends: of names or, if they are numbers and may be, of indices."""
    vertices, attributes = layout.vertices()
    numeric = is_numeric(sources.dtype) and is_numeric(targets.dtype)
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
        edge_attr,
    )


def _index_names(
    sources: NDArray[Any], targets: NDArray[Any], listed: Sequence[Any] | None
) -> tuple[Sequence[Any], NDArray[Any], NDArray[Any]]:
    """Returns the listed vertices, or else those of the edges as they first come, and the ends' places among them."""
    ends = np.empty(2 * len(sources), sources.dtype if sources.dtype == targets.dtype else object)
    ends[0::2], ends[1::2] = sources, targets
    names, found = factorise(ends)
    for name in filter(is_missing, () if set(map(type, names)) <= {int, str} else names):
        raise ValueError(f"an edge has {'NaN' if isinstance(name, float) else name} as an end")
    if listed is not None:
        places = {name: i for i, name in enumerate(listed)}
        try:
            found = np.fromiter(map(places.__getitem__, names), np.intp, len(names))[found]
        except KeyError as error:
            raise ValueError(f"the vertex {error} is not among nodes; nodes_by_row=True takes ends as places") from None
    return names if listed is None else listed, found[0::2], found[1::2]


def factorise(ends: NDArray[Any]) -> tuple[list[Any], NDArray[np.intp]]:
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
