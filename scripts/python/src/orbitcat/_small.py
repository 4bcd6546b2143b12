"""Short ways for one small graph of networkx, as a loop or a data loader sends them.

The usual way takes few steps in Python for each graph, but pays for some dozens of numpy's calls,
which take longer than the whole count does here.
"""

from __future__ import annotations

import sys
from array import array
from collections.abc import Mapping
from typing import Any

from ._hosts import MAGIC, Edges, Whole
from ._labels import pack_attribute

_MAX_VERTICES, _MAX_EDGES = 200, 500


def pack_small(graph: Any, vertex_attr: str | None = None, edge_attr: str | None = None) -> bytes | None:
    """Returns what _hosts.pack would, or None if the graph is large, or in any way needs the usual way."""
    networkx = sys.modules.get("networkx")
    if networkx is None or type(graph) not in (networkx.Graph, networkx.DiGraph) or sys.byteorder != "little":
        return None
    adjacency, directed = graph._adj, type(graph) is networkx.DiGraph
    if type(adjacency) is not dict or len(adjacency) > _MAX_VERTICES or not {int, str} >= set(map(type, adjacency)):
        return None
    places = dict(zip(adjacency, range(len(adjacency)), strict=True))
    kind = Edges.DIRECTED if directed else Edges.UNDIRECTED
    words = [Whole.GRAPH, 1, vertex_attr is not None, edge_attr is not None, len(places), 0, kind]
    for u, neighbours in enumerate(adjacency.values()):
        for name in neighbours:
            v = places[name]
            if v > u or (directed and v < u):
                words += (u, v)
            elif v == u:
                return None
    words[5] = (len(words) - 7) // 2
    if words[5] > _MAX_EDGES:
        return None
    packed = MAGIC + array("I", words).tobytes()
    try:
        if vertex_attr is not None:
            packed += pack_attribute(vertex_attr, [own[vertex_attr] for own in graph._node.values()])
        if edge_attr is not None:
            packed += pack_attribute(edge_attr, [own[edge_attr] for _, _, own in graph.edges(data=True)])
    except KeyError:
        return None
    return packed


# The keywords whose flags do not depend on a graph of networkx, if the attributes are plain names.
_FIXED = {
    *("per", "up_to", "min_order", "non_induced", "hide_root_colour", "numbering", "directed", "undirected", "quiet"),
    *("threads", "rest", "vertex_attr", "edge_attr", "vertex_labels", "edge_labels", "vertex_colours", "edge_colours"),
}
_SIMPLE = {str, int, bool, type(None)}
_MAX_CALLS = 64

# For the arguments of earlier calls of count: the command line, and the checked keywords.
calls: dict[object, tuple[bytes, dict[str, Any]]] = {}


def call_key(n: object, options: Mapping[str, Any]) -> object:
    """Returns the key of a call in calls, or None. Values that are equal, as 1 and True are, have different keys."""
    for value in options.values():
        if type(value) not in _SIMPLE and not (type(value) in (list, tuple) and set(map(type, value)) <= _SIMPLE):
            return None
    return (n, repr(options)) if type(n) is int else None


def remember(key: object, line: bytes, given: dict[str, Any], flags: Mapping[str, Any]) -> None:
    """Adds a call to calls, if its command line would be the same for any small graph."""
    attributes = [name for name in ("vertex_attr", "edge_attr") if name in given]
    if given.keys() <= _FIXED and all(flags[name] == [given[name]] for name in attributes):
        if len(calls) >= _MAX_CALLS:
            calls.clear()
        calls[key] = line, given
