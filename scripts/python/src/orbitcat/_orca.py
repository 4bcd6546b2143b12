"""The four functions of the package orbit-count, which give ORCA's counts for networkx graphs."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._convert import is_networkx, one_of_each_type
from ._counts import Counts, Pieces
from ._frames import is_instance
from ._hosts import Edges, Hosts, Whole, pack
from ._libraries import from_networkx
from ._options import order
from ._process import encode, stream
from ._small import pack_small
from ._source import Source

_PIECE = struct.Struct("<BQ")
_ORBITS = {("vertex", 4): 15, ("vertex", 5): 73, ("edge", 4): 12, ("edge", 5): 68}
_LINES = {n: encode(["count", *order(n), "--numbering=orca", "--format=npy", "--quiet", "-"]) for n in (4, 5)}
_NARROW = 50_000  # vertices of a graph in which no count reaches 2^63


def node_orbit_counts(graph: Any, graphlet_size: int = 4, node_list: Sequence[Any] | None = None) -> NDArray[Any]:
    """Returns the 15 or 73 orbit counts of each vertex, in the graph's order or that of node_list."""
    small = node_list is None and graphlet_size in _LINES and is_networkx(graph) and not graph.is_directed()
    packed = pack_small(graph) if small else None
    if packed is None:
        return batched_node_orbit_counts([graph], graphlet_size, [node_list])[0]
    output = bytearray()
    stream("catquery", _LINES[graphlet_size], (packed,), output.extend)
    shape = len(graph), _ORBITS["vertex", graphlet_size]
    return np.ndarray(shape, "<i8", output, len(output) - 8 * shape[0] * shape[1])  # the cells end a .npy file


def edge_orbit_counts(graph: Any, graphlet_size: int = 4, edge_list: Sequence[Any] | None = None) -> NDArray[Any]:
    """Returns the 12 or 68 orbit counts of each edge, in the graph's order or that of edge_list."""
    return batched_edge_orbit_counts([graph], graphlet_size, [edge_list])[0]


def batched_node_orbit_counts(
    graphs: Iterable[Any], graphlet_size: int = 4, node_lists: Iterable[Sequence[Any] | None] | None = None
) -> list[NDArray[Any]]:
    """Returns node_orbit_counts for each graph."""
    hosts = _convert(graphs, graphlet_size)
    lists = _one_for_each(hosts, node_lists, "node_lists")
    parts = _split(_count(hosts, graphlet_size, "vertex"), map(len, hosts.vertices))
    for i, listed in enumerate(lists):
        if listed is not None:
            parts[i] = parts[i][_places(hosts.vertices[i], listed, "vertex")]
    return parts


def batched_edge_orbit_counts(
    graphs: Iterable[Any], graphlet_size: int = 4, edge_lists: Iterable[Sequence[Any] | None] | None = None
) -> list[NDArray[Any]]:
    """Returns edge_orbit_counts for each graph."""
    hosts = _convert(graphs, graphlet_size)
    lists = _one_for_each(hosts, edge_lists, "edge_lists")
    parts = _split(_count(hosts, graphlet_size, "edge"), hosts.sizes)
    if any(listed is not None for listed in lists):
        edges = [frozenset(edge) for edge in hosts.edges()]
        for i, (listed, own) in enumerate(zip(lists, _split(edges, hosts.sizes), strict=True)):
            if listed is not None:
                parts[i] = parts[i][_places(own, map(frozenset, listed), "edge")]
    return parts


def _convert(graphs: Iterable[Any], size: int) -> Hosts:
    graphs = list(graphs)
    if size not in (4, 5):
        raise ValueError(f"graphlet_size is {size!r}, but must be 4 or 5")
    for graph in one_of_each_type(graphs):
        if not is_instance(graph, "networkx", "Graph"):
            raise TypeError(f"a graph must be of networkx, not {type(graph).__name__}; orbitcat.count takes others")
    hosts = from_networkx(graphs)
    if (hosts.sources == hosts.targets).any():
        raise ValueError("self loops are not allowed here; orbitcat.count drops them")
    if Edges.DIRECTED in hosts.kinds or any(graph.is_multigraph() for graph in one_of_each_type(graphs)):
        if len(np.unique(_keys(hosts))) < len(hosts.sources):
            raise ValueError("duplicate undirected edges are not allowed here; orbitcat.count takes them")
        hosts.kinds = [Edges.UNDIRECTED] * len(graphs)
    return hosts


def _keys(hosts: Hosts) -> NDArray[Any]:
    """Returns a number for each edge, whichever way it goes, that sorts as the rows of a count do."""
    starts = hosts.starts()
    low, high = np.minimum(hosts.sources, hosts.targets), np.maximum(hosts.sources, hosts.targets)
    keys: NDArray[Any] = (starts[hosts.graph_of_edges()] + low) * starts[-1] + high
    return keys


def _one_for_each(hosts: Hosts, lists: Iterable[Any] | None, name: str) -> list[Any]:
    if lists is None:
        return []
    lists = list(lists)
    if len(lists) != len(hosts.vertices):
        raise ValueError(f"{name} has {len(lists)} lists, but there are {len(hosts.vertices)} graphs")
    return lists


class _Rows:
    """Puts what query/write/packed_rows.go writes into an array, while the program goes on counting."""

    def __init__(self, places: NDArray[np.intp], columns: int) -> None:
        self.array = np.empty((len(places), columns), np.int64)
        self._places, self._rest = places, b""  # of the rows to come, and what has come of their first piece

    def take(self, part: bytes) -> None:
        data, at, columns = self._rest + part, 0, self.array.shape[1]
        while at + _PIECE.size <= len(data):
            width, length = _PIECE.unpack_from(data, at)
            if at + _PIECE.size + length > len(data):
                break
            rows = np.frombuffer(data, f"<u{width}", length // width, at + _PIECE.size).reshape(-1, columns)
            self.array[self._places[: len(rows)]] = rows
            self._places, at = self._places[len(rows) :], at + _PIECE.size + length
        self._rest = data[at:]


def _count(hosts: Hosts, size: int, per: str) -> NDArray[Any]:
    """Returns a row for each vertex or edge, in their order."""
    arguments = ["count", *order(size), f"--per={per}", "--numbering=orca", "-"]
    data = pack(hosts, Whole.COLLECTION, {}, {})
    places = np.argsort(_keys(hosts), kind="stable") if per == "edge" else np.arange(hosts.starts()[-1])
    if max(map(len, hosts.vertices), default=0) < _NARROW:
        rows = _Rows(places, _ORBITS[per, size])
        stream("catquery", encode([*arguments, "--format=packed-rows"]), data, rows.take)
        return rows.array
    pieces = Pieces()
    stream("catquery", encode([*arguments, "--format=packed"]), data, pieces.take)
    counts = Counts(pieces, Source([], {}), {"per": per}).to_numpy()
    in_order = np.empty_like(counts)
    in_order[places] = counts
    return in_order


def _split(rows: Any, sizes: Iterable[int]) -> list[Any]:
    return [rows[start:end] for start, end in pairwise(accumulate(sizes, initial=0))]


def _places(own: Sequence[Any], listed: Iterable[Any], noun: str) -> list[int]:
    places = {item: i for i, item in enumerate(own)}
    try:
        return [places[item] for item in listed]
    except KeyError as error:
        item = tuple(error.args[0]) if noun == "edge" else error.args[0]
        raise ValueError(f"the graph has no {noun} {item!r}") from None
