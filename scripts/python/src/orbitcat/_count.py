"""Counting."""

from __future__ import annotations

import contextlib
import json
from typing import IO, TYPE_CHECKING, Any, Literal, overload

from ._counts import Counts, Estimates, read_pieces
from ._input import Command
from ._options import CountOptions, checked, order, switch
from ._process import read_all

if TYPE_CHECKING:
    from typing_extensions import Unpack


@overload
def count(
    graph: Any, n: int, *, estimate: Literal[True], dry_run: Literal[False] = False, **options: Unpack[CountOptions]
) -> Estimates: ...
@overload
def count(
    graph: Any, n: int, *, estimate: bool = False, dry_run: Literal[False] = False, **options: Unpack[CountOptions]
) -> Counts: ...
@overload
def count(
    graph: Any, n: int, *, estimate: bool = False, dry_run: Literal[True], **options: Unpack[CountOptions]
) -> dict[str, Any]: ...
def count(
    graph: Any, n: int, *, estimate: bool = False, dry_run: bool = False, **options: Unpack[CountOptions]
) -> Counts | dict[str, Any]:
    """Counts the orbits of order n at each vertex or edge, or the graphlets of each graph.

    graph is a graph of networkx or igraph, a Data or HeteroData, a sparse or square matrix, an array,
    list or data frame of edges, a path, or a list of these. The keywords are the flags of
    `catquery count`. The most used are:

        per            "vertex" (the default), "edge" or "graph"
        vertex_attr    the labels: an attribute's name, a mapping, or a value for each vertex
        edge_attr      likewise for the edges
        directed       True or False, in place of what the graph says
        up_to          True for all orders from 2 to n
        numbering      "native" (the default), "orca", "geomine" or "form"
        vertex         the only vertex, or a list of the only vertices, to count at
        estimate       True for Estimates from samples, in place of exact Counts
        dry_run        True for a dict of what the count would cost
    """
    given = checked(options, CountOptions)
    estimate, dry_run = switch("estimate", estimate), switch("dry_run", dry_run)
    arguments = ["count", order(n), *["--estimate"] * estimate]
    whole_graphs = estimate or given.get("per") == "graph" or given.get("disconnected")
    with Command(given) as command:
        unite = not (whole_graphs or "vertex" in given or "shard" in given)
        source = command.add(graph, unite=unite, late="save_catalogue" not in given)  # a bad graph must save nothing
        command.choose_vertices(source)
        arguments.append("--format=packed" if source.in_memory else "--format=packed-named")
        if dry_run:
            cost: dict[str, Any] = json.loads(command.run([*arguments, "--dry-run"], source, read_all))
            return cost

        def read(output: IO[bytes]) -> Counts | None:
            """Makes the result while the program exits."""
            pieces = read_pieces(output)
            if b"h" not in pieces:
                return None
            counts = (Estimates if estimate else Counts)(pieces, source, given)
            with contextlib.suppress(OverflowError):
                _ = counts.matrix
            return counts

        counts = command.run(arguments, source, read)
    assert counts is not None  # or run has raised the program's failure
    return counts
