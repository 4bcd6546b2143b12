"""Graphs in memory, as each library's are converted, and their binary form."""

from __future__ import annotations

import enum
import struct
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._labels import Values, pack_attribute
from ._process import log

MAGIC = b"\x93PACKED1"

# The most vertices of a host.
MAX_VERTICES = 2**31 - 2

_SMALL = 500  # vertices of a graph that takes about as long to start counting in as to count in
_BLOCK = 1 << 15  # edges that are sent at once, while the program reads those before


class Edges(enum.IntEnum):
    """What a graph says of its edges. The programs know the first three, by these numbers."""

    PAIRS = 0  # nothing: they are undirected unless the caller asks, and may be listed each way
    DIRECTED = 1
    UNDIRECTED = 2
    BY_SYMMETRY = 3  # they are undirected if each is listed each way, with the same labels


class Whole(enum.IntEnum):
    """What some graphs are as a whole, by the programs' numbers."""

    GRAPH = 0
    COLLECTION = 1
    EDGES = 2  # one list of edges, whose parts under split_by have only their edges' vertices


class MissingAttribute(ValueError):
    known: Sequence[object] = ()

    @classmethod
    def of(cls, owner: str, name: object, known: Sequence[object]) -> MissingAttribute:
        others = f"; there are: {', '.join(map(repr, known[:20]))}" if known else ""
        error = cls(f"{owner} has no attribute {name!r}{others}")
        error.known = known
        return error


def lookup(columns: Mapping[Any, Any], owner: str, ends: Sequence[Any] = ()) -> Callable[[Any], Values]:
    """Returns a source of attributes for a mapping of them. An error does not offer the columns of the ends."""

    def attribute(name: Any) -> Values:
        if name not in columns:
            raise MissingAttribute.of(owner, name, [other for other in columns if other not in ends])
        values: Values = columns[name]
        return values

    return attribute


@dataclass
class Hosts:
    """One or more graphs. Arrays and attributes run through all of them in turn."""

    vertices: list[Sequence[Any]]  # by graph: the caller's objects
    sizes: list[int]  # by graph: the number of edges
    kinds: list[Edges]
    sources: NDArray[Any]  # the places of the edges' ends within their graphs
    targets: NDArray[Any]
    vertex_attr: Callable[[Any], Values]  # raises MissingAttribute
    edge_attr: Callable[[Any], Values]
    # The attributes that are colours unless the caller says otherwise.
    vertex_colour: str | None = None
    edge_colour: str | None = None
    rows: Sequence[Any] = ()  # by graph: the index of its data frame of edges, or None

    def __post_init__(self) -> None:
        self.rows = self.rows or [None] * len(self.sizes)

    def edges(self) -> Iterator[tuple[Any, Any]]:
        """Yields each edge as two of the caller's objects."""
        ends = zip(self.sources.tolist(), self.targets.tolist(), strict=True)
        for vertices, size in zip(self.vertices, self.sizes, strict=True):
            for _, (u, v) in zip(range(size), ends, strict=False):
                yield vertices[u], vertices[v]

    def graph_of_edges(self) -> NDArray[np.intp]:
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    def starts(self) -> NDArray[np.intp]:
        """Returns the number of vertices before each graph, and then of all."""
        return np.cumsum([0, *map(len, self.vertices)])

    def are_small_and_alike(self) -> bool:
        return len(set(self.kinds)) == 1 and sum(map(len, self.vertices)) < _SMALL * len(self.vertices)

    def union(self) -> Hosts:
        """Returns graphs of one kind as the parts of a single one.

        A vertex or an edge has the same connected counts there, and the engines then start only once.
        """
        starts = self.starts()
        shifts = np.repeat(starts[:-1], self.sizes)
        sources, targets = self.sources + shifts, self.targets + shifts
        return replace(
            self,
            vertices=[range(starts[-1])],
            sizes=[len(sources)],
            kinds=self.kinds[:1],
            sources=sources,
            targets=targets,
        )


def concatenate(parts: Sequence[Hosts]) -> Hosts:
    if len(parts) == 1:
        return parts[0]
    none = np.empty(0, np.int32)

    def common(names: set[str | None]) -> str | None:
        if len(names) > 1:
            log.warning("some graphs have default colours that others lack; vertex_attr and edge_attr name colours")
        return names.pop() if len(names) == 1 else None

    return Hosts(
        [vertices for part in parts for vertices in part.vertices],
        [size for part in parts for size in part.sizes],
        [kind for part in parts for kind in part.kinds],
        np.concatenate([none, *(part.sources for part in parts)]),
        np.concatenate([none, *(part.targets for part in parts)]),
        lambda name: join([part.vertex_attr(name) for part in parts]),
        lambda name: join([part.edge_attr(name) for part in parts]),
        common({part.vertex_colour for part in parts}),
        common({part.edge_colour for part in parts}),
        [index for part in parts for index in part.rows],
    )


def join(parts: Sequence[Values]) -> Values:
    """Joins values without changing their types."""
    parts = [part for part in parts if len(part)]
    if len({getattr(part, "dtype", None) for part in parts}) == 1 and isinstance(parts[0], np.ndarray):
        return np.concatenate(parts)
    return list(chain.from_iterable(parts))


def settle_directions(hosts: Hosts, edge_attrs: Sequence[Values]) -> None:
    """Calls a graph of the kind BY_SYMMETRY directed, unless turning all its edges leaves it the same."""
    graph = hosts.graph_of_edges()
    starts = hosts.starts()
    u, v = (ends + starts[graph] for ends in (hosts.sources, hosts.targets))
    forward, backward = u * starts[-1] + v, v * starts[-1] + u
    if edge_attrs:
        codes = [_codes(values) for values in edge_attrs]
        one, other = np.lexsort([*codes, forward]), np.lexsort([*codes, backward])
        differs = np.any([forward[one] != backward[other], *(c[one] != c[other] for c in codes)], axis=0)
    else:
        differs = np.sort(forward) != np.sort(backward)
    directed = set(np.flatnonzero(np.bincount(graph[differs])).tolist())  # sorting keeps each graph's edges in place
    for i, kind in enumerate(hosts.kinds):
        if kind is Edges.BY_SYMMETRY:
            hosts.kinds[i] = Edges.DIRECTED if i in directed else Edges.PAIRS


def _codes(values: Values) -> NDArray[np.intp]:
    if isinstance(values, np.ndarray) and values.dtype != object:
        return np.unique(values, return_inverse=True)[1]
    index: dict[Any, int] = {}
    return np.array([index.setdefault(value, len(index)) for value in values], np.intp)


def pack(
    hosts: Hosts, whole: Whole, vertex_attrs: Mapping[str, Values], edge_attrs: Mapping[str, Values]
) -> Iterator[bytes | memoryview]:
    """Returns the blocks that query/host/internal/formats/packed.go reads. Any fault is raised at once."""
    head = MAGIC + struct.pack("<4I", whole, len(hosts.sizes), len(vertex_attrs), len(edge_attrs))
    graphs = np.array([list(map(len, hosts.vertices)), hosts.sizes, hosts.kinds], "<u4").T.tobytes()
    attributes = [pack_attribute(*item) for item in chain(vertex_attrs.items(), edge_attrs.items())]
    blocks: Iterator[bytes | memoryview] = chain([head, graphs], _edge_blocks(hosts), attributes)
    return iter([b"".join(blocks)]) if len(hosts.sources) < _BLOCK else blocks  # a worker's shortcut takes one block


def _edge_blocks(hosts: Hosts) -> Iterator[memoryview]:
    for start in range(0, len(hosts.sources), _BLOCK):
        sources = hosts.sources[start : start + _BLOCK]
        block = np.empty(2 * len(sources), "<u4")
        block[0::2], block[1::2] = sources, hosts.targets[start : start + _BLOCK]
        yield block.data
