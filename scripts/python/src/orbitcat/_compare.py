"""Distances between graphs, and similarities of vertices."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, Any

import numpy as np

from ._input import Command
from ._keywords import CompareOptions, SimilarOptions
from ._options import order
from ._table import Table

if TYPE_CHECKING:
    from typing_extensions import Unpack


def compare(
    graphs: Any, n: int | None = None, *, measure: str, against: Any = None, **options: Unpack[CompareOptions]
) -> Any:
    """Compares graphs by a measure of `catquery compare`, such as "gcd11", "gdda" or "netemd".

    The result is an array with a row for each graph, and a column for each graph, or for each of
    against. For "mmd" and "mmd-tv", which compare the two sets, it is one float, or with
    permutations that and its p-value.
    """
    with Command(options, CompareOptions) as command:
        command.add(graphs, "graphs")
        arguments = ["compare", f"--measure={measure}", *order(n)]
        if against is not None:
            arguments += [f"--against={path}" for path in command.add(against, "against").paths]
        if measure in ("mmd", "mmd-tv"):
            table = command.table(arguments, {"value": float, "p": float}, str)
            return (table["value"][0], table["p"][0]) if "p" in table.columns else table["value"][0]
        return np.load(io.BytesIO(command.run([*arguments, "--format=npy"])))


def similar(graph: Any, n: int | None = None, *, in_: Any = None, **options: Unpack[SimilarOptions]) -> Table:
    """Ranks vertices by how alike their orbit counts are, as `catquery similar` does.

    The columns are vertex, other and similarity. The others are of the graph in_, if that is given.
    """
    with Command(options, SimilarOptions) as command:
        source = others = command.add(graph)
        command.choose_vertices(source)
        arguments = ["similar", *order(n)]
        if in_ is not None:
            others = command.add(in_, "in_")
            arguments += [f"--in={path}" for path in others.paths]
        return command.table(arguments, {"vertex": source.vertex, "other": others.vertex}, float)
