"""Converts the graphs of networkx, igraph and PyTorch Geometric, none of which is imported."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import check_indices, labels_of, to_array
from ._hosts import Edges, Hosts, MissingAttribute, join
from ._labels import Values, is_missing

_ABSENT = object()
_COLUMNS = re.compile(r"(\w+)\[(\d+|(?=:))(?::(\d*))?\]")
_CACHED = 64  # small graphs whose dicts stay in the processor's cache from one pass to the next
_SPARSEST = 16  # entries of a table of vertices, for each vertex


def from_networkx(graphs: Sequence[Any]) -> Hosts:
    """Converts many graphs at once, with no step in Python for a single vertex or edge. Edges keep their order."""
    adjacencies = list(map(_adjacency, graphs))
    names: list[Any] = []
    lengths: list[int] = []
    neighbours: list[Any] = []
    for start in range(0, len(graphs), _CACHED):
        some = adjacencies[start : start + _CACHED]
        lists = list(chain.from_iterable(map(dict.values, some)))
        names += chain.from_iterable(some)
        lengths += map(len, lists)
        neighbours += chain.from_iterable(lists)
    orders, degrees = _integers(list(map(len, adjacencies))), _integers(lengths)
    ends = orders.cumsum()
    places = np.arange(len(names)) - np.repeat(ends - orders, orders)
    vertices, targets = _by_number(names, neighbours, places, orders, degrees) or _by_name(adjacencies, names)
    sources = np.repeat(places, degrees)
    directed = [graph.is_directed() for graph in graphs]
    kinds = list(map((Edges.UNDIRECTED, Edges.DIRECTED).__getitem__, directed))
    bounds = np.concatenate([[0], degrees.cumsum()])[np.concatenate([[0], ends])]
    kept = np.flatnonzero((sources <= targets) | np.repeat(np.array(directed, bool), np.diff(bounds)))
    sizes = np.diff(kept.searchsorted(bounds)).tolist()

    def vertex_attr(name: Any) -> Values:
        return _attribute(name, "vertex", [graph.nodes for graph in graphs])

    def edge_attr(name: Any) -> Values:
        return _attribute(name, "edge", [graph.edges for graph in graphs])

    return Hosts(vertices, sizes, kinds, sources[kept], targets[kept], vertex_attr, edge_attr)


def _integers(values: list[int]) -> NDArray[np.intp]:
    """Converts integers from 0 to 2^32 - 1, several times as fast as numpy does."""
    try:
        return np.frombuffer(bytearray(values), np.uint8).astype(np.intp)
    except ValueError:
        return np.frombuffer(array("I", values), np.uintc).astype(np.intp)


def _by_number(
    names: list[Any],
    neighbours: list[Any],
    places: NDArray[np.intp],
    orders: NDArray[np.intp],
    degrees: NDArray[np.intp],
) -> tuple[list[Sequence[Any]], NDArray[np.intp]] | None:
    """Is _by_name with a table in place of dicts, or None unless the vertices are integers that a table can hold."""
    if not set(map(type, names)) <= {int}:
        return None
    try:
        numbers, targets = _integers(names), _integers(neighbours)
    except (OverflowError, TypeError):  # an edge may call the vertex 1 by the name 1.0
        return None
    if np.array_equal(numbers, places):
        return list(map(range, orders.tolist())), targets
    width = int(numbers.max()) + 1
    if width * len(orders) > _SPARSEST * len(names):
        return None
    rows = np.repeat(np.arange(len(orders)) * width, orders)
    table = np.empty(width * len(orders), np.intp)
    table[rows + numbers] = places
    vertices: list[Sequence[Any]] = [names[i:j] for i, j in pairwise([0, *orders.cumsum().tolist()])]
    return vertices, table[np.repeat(rows, degrees) + targets]


def _by_name(adjacencies: list[dict[Any, Any]], names: list[Any]) -> tuple[list[Sequence[Any]], NDArray[np.intp]]:
    """Returns each graph's vertices, and the place of every neighbour among them."""
    for name in filter(is_missing, () if set(map(type, names)) <= {int, str} else names):
        raise ValueError(f"a vertex is {name!r}, which names nothing")
    return list(map(list, adjacencies)), _integers(list(chain.from_iterable(map(_neighbours, adjacencies))))


def _adjacency(graph: Any) -> dict[Any, Any]:
    """Returns each vertex's neighbours, once for each edge."""
    adjacency = graph._adj  # the public views cost more than all the rest
    if graph.is_multigraph():
        return {u: [v for v, keys in adjacency[u].items() for _ in keys] for u in graph}
    return adjacency if type(adjacency) is dict else {u: list(adjacency[u]) for u in graph}


def _neighbours(adjacency: dict[Any, Any]) -> Iterable[int]:
    places = dict(zip(adjacency, range(len(adjacency)), strict=True))
    return map(places.__getitem__, chain.from_iterable(adjacency.values()))


def _attribute(name: Any, noun: str, views: list[Any]) -> Values:
    values = []
    for view in views:
        for item in view(data=True):
            value = item[-1].get(name, _ABSENT)
            if value is _ABSENT:
                owner = item[0] if noun == "vertex" else item[:2]
                raise MissingAttribute.of(f"the {noun} {owner!r}", name, list(item[-1]))
            values.append(value)
    return values


def from_igraph(graph: Any) -> Hosts:
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.intp, 2 * graph.ecount())
    vertices: Sequence[Any] = range(graph.vcount())
    if "name" in graph.vs.attributes():
        names = graph.vs["name"]
        if len(set(names)) == len(names) and not any(map(is_missing, names)):
            vertices = names

    def attribute(items: Any, name: Any, owner: str) -> Values:
        if len(items) and name not in items.attributes():
            raise MissingAttribute.of(owner, name, items.attributes())
        return items[name] if len(items) else []

    kind = Edges.DIRECTED if graph.is_directed() else Edges.UNDIRECTED
    return Hosts(
        [vertices],
        [graph.ecount()],
        [kind],
        ends[0::2],
        ends[1::2],
        lambda name: attribute(graph.vs, name, "the vertex sequence"),
        lambda name: attribute(graph.es, name, "the edge sequence"),
    )


def from_data(data: Any) -> Hosts:
    """Converts a Data of PyTorch Geometric."""
    order = _order(data, "the Data")
    sources, targets = _ends(data, order, order)
    return Hosts(
        [range(order)],
        [len(sources)],
        [Edges.BY_SYMMETRY],
        sources,
        targets,
        lambda name: _stored(data, name, order, "the Data"),
        lambda name: _stored(data, name, len(sources), "the Data"),
    )


def from_hetero_data(data: Any) -> Hosts:
    """Converts a HeteroData, whose vertices become (type, index), and whose types are the labels."""
    vertices: list[tuple[str, int]] = []
    starts, orders = {}, {}
    for kind in data.node_types:
        starts[kind], orders[kind] = len(vertices), _order(data[kind], f"the node type {kind!r}")
        vertices += ((kind, i) for i in range(orders[kind]))
    ends, sizes = [np.empty((2, 0), np.intp)], {}
    for kind in data.edge_types:
        source, _, target = kind
        if source not in starts or target not in starts:
            raise ValueError(f"the edge type {kind!r} has a node type without nodes: set its num_nodes")
        u, v = _ends(data[kind], orders[source], orders[target])
        ends.append(np.stack([u.astype(np.intp) + starts[source], v.astype(np.intp) + starts[target]]))
        sizes[kind] = len(u)

    def vertex_attr(name: Any) -> Values:
        if name == "node_type":
            return [kind for kind, _ in vertices]
        return join([_stored(data[kind], name, n, f"the node type {kind!r}") for kind, n in orders.items()])

    def edge_attr(name: Any) -> Values:
        if name == "edge_type":
            return join([[kind[1]] * size for kind, size in sizes.items()])
        return join([_stored(data[kind], name, size, f"the edge type {kind!r}") for kind, size in sizes.items()])

    sources, targets = np.concatenate(ends, axis=1)
    return Hosts(
        [vertices],
        [len(sources)],
        [Edges.BY_SYMMETRY],
        sources,
        targets,
        vertex_attr,
        edge_attr,
        vertex_colour="node_type",
        edge_colour="edge_type",
    )


def _order(store: Any, owner: str) -> int:
    order = store.num_nodes
    if order is None:
        raise ValueError(f"{owner} has no num_nodes")
    return int(order)


def _ends(store: Any, sources: int, targets: int) -> tuple[NDArray[Any], NDArray[Any]]:
    if "edge_index" not in store:
        if "adj_t" in store or "adj" in store:
            raise ValueError("the edges must be in edge_index, and not in a sparse tensor")
        return np.empty(0, np.intp), np.empty(0, np.intp)
    index = to_array(store["edge_index"])
    if index.ndim != 2 or len(index) != 2:
        raise ValueError(f"edge_index must have the shape (2, m), not {index.shape}")
    return check_indices(index[0], sources)[0], check_indices(index[1], targets)[0]


def _stored(store: Any, name: Any, length: int, owner: str) -> Values:
    """Returns an attribute, or some of its columns: one as in "x[0]", or those of a one-hot code as in "x[0:5]"."""
    chosen = _COLUMNS.fullmatch(name) if isinstance(name, str) and name not in store else None
    key = chosen[1] if chosen else name
    if not isinstance(key, str) or key not in store:
        raise MissingAttribute.of(owner, key, sorted(set(store.keys()) - {"edge_index", "num_nodes"}))
    values = store[key]
    if chosen:
        values = to_array(values)
        values = values[:, None] if values.ndim == 1 else values
        start = int(chosen[2] or 0)
        stop = start + 1 if chosen[3] is None else int(chosen[3] or values.shape[1])
        if not start < stop <= values.shape[1]:
            raise ValueError(f"there is no {name}: {key} has {values.shape[1]} columns")
        values = values[:, start:stop]
    return labels_of(values, length, f"the attribute {name!r}")
