"""Counting."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _small
from ._convert import is_networkx
from ._counts import Counts, Estimates, Pieces
from ._input import Command
from ._keywords import CountOptions
from ._options import order, switch
from ._pairs import give_pairs
from ._process import log, stream
from ._source import Source

if TYPE_CHECKING:
    from typing_extensions import Unpack


@overload
def count(
    graph: Any,
    n: int | None = None,
    *,
    estimate: Literal[True],
    dry_run: Literal[False] = False,
    **options: Unpack[CountOptions],
) -> Estimates: ...
@overload
def count(
    graph: Any,
    n: int | None = None,
    *,
    estimate: bool = False,
    dry_run: Literal[False] = False,
    **options: Unpack[CountOptions],
) -> Counts: ...
@overload
def count(
    graph: Any, n: int | None = None, *, estimate: bool = False, dry_run: Literal[True], **options: Unpack[CountOptions]
) -> dict[str, Any]: ...
def count(
    graph: Any, n: int | None = None, *, estimate: bool = False, dry_run: bool = False, **options: Unpack[CountOptions]
) -> Counts | dict[str, Any]:
    """Counts the orbits of order n at each vertex or edge, or the graphlets of each graph.

    graph is a graph of networkx or igraph, a Data or HeteroData, a molecule or SMILES, a sparse or
    square matrix, an array, list or data frame of edges, a path, or a list of these. The keywords
    are the flags of `catquery count`. The most used are:

        per            "vertex" (the default), "edge" or "graph"
        vertex_attr    the labels: an attribute's name, a mapping, or a value for each vertex
        edge_attr      likewise for the edges
        directed       True or False, in place of what the graph says
        up_to          True for all orders from 2 to n; min_order=1 takes in single vertices too
        pattern        in place of n, the only patterns to count, in words
        pairs          the pairs of vertices to count at, as if each were an edge
        explain        True for columns that are named in words
        numbering      "native" (the default), "orca", "geomine" or "form"
        vertex         the only vertex, or a list of the only vertices, to count at
        estimate       True for Estimates from samples, in place of exact Counts
        dry_run        True for a dict of what the count would cost

    Labels become colours anew in each call, so the columns of two calls differ unless vertex_labels
    and edge_labels, a catalogue or a Vectorizer fixes them.
    """
    key = _small.call_key(n, options) if estimate is dry_run is False else None
    known = _small.calls.get(key)
    if known is not None and (counts := _count_again(graph, *known)) is not None:
        return counts
    estimate, dry_run = switch("estimate", estimate), switch("dry_run", dry_run)
    arguments = ["count", *order(n), *["--estimate"] * estimate]
    with Command(options, CountOptions) as command:
        given = command.given
        whole_graphs = estimate or given.get("per") == "graph" or given.get("disconnected")
        source = command.add(
            graph, unite=not whole_graphs and given.keys().isdisjoint(["vertex", "shard", "pattern", "pairs"])
        )
        command.choose_vertices(source)
        give_pairs(command, source)
        arguments.append("--format=packed" if source.in_memory and not source.divided else "--format=packed-named")
        if dry_run:
            cost: dict[str, Any] = json.loads(command.run([*arguments, "--dry-run"]))
            return cost
        pieces = Pieces()
        line = command.stream(arguments, pieces.take)
    if key is not None and is_networkx(graph):
        _small.remember(key, line, given, command.options)
    counts = (Estimates if estimate else Counts)(pieces, source, given)
    asked = "directed" in given or given.get("undirected") or given.get("quiet")
    if source.has_arcs and not counts.directed and not asked:
        log.warning("directions are ignored, as the catalogue is of undirected graphs; directed=False says so")
    return counts


def _count_again(graph: Any, line: bytes, given: dict[str, Any]) -> Counts | None:
    """Is count with the command line of an earlier call, or None if the graph is not a small one."""
    packed = _small.pack_small(graph, given.get("vertex_attr"), given.get("edge_attr"))
    if packed is None:
        return None
    pieces = Pieces()
    stream("catquery", line, (packed,), pieces.take)
    return Counts(pieces, Source.of_vertices(list(graph)), given)
