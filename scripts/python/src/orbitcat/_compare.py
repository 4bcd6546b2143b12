"""Distances between graphs, and similarities of vertices."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, Any

import numpy as np

from ._input import Command
from ._options import CompareOptions, SimilarOptions, checked, order
from ._process import read_all
from ._table import Table, parse_table

if TYPE_CHECKING:
    from typing_extensions import Unpack


def compare(
    graphs: Any, n: int | None = None, *, measure: str, against: Any = None, **options: Unpack[CompareOptions]
) -> Any:
    """Compares graphs by a measure of `catquery compare`, such as "gcd11", "gdda" or "netemd".

    The result is an array with a row for each graph, and a column for each graph, or for each of
    against. For "mmd" and "mmd-tv", which compare the two sets, it is one float.
    """
    with Command(checked(options, CompareOptions)) as command:
        source = command.add(graphs)
        if against is not None:
            command.options["against"] = command.add(against).paths
        arguments = ["compare", f"--measure={measure}", *([] if n is None else [order(n)])]
        if measure in ("mmd", "mmd-tv"):
            return parse_table(command.run(arguments, source, read_all), {"value": float}, str)["value"][0]
        return np.load(io.BytesIO(command.run([*arguments, "--format=npy"], source, read_all)))


def similar(graph: Any, n: int | None = None, *, in_: Any = None, **options: Unpack[SimilarOptions]) -> Table:
    """Ranks vertices by how alike their orbit counts are, as `catquery similar` does.

    The columns are vertex, other and similarity. The others are of the graph in_, if that is given.
    """
    with Command(checked(options, SimilarOptions)) as command:
        source = others = command.add(graph)
        command.choose_vertices(source)
        if in_ is not None:
            others = command.add(in_)
            command.options["in"] = others.paths
        text = command.run(["similar", *([] if n is None else [order(n)])], source, read_all)
    return parse_table(text, {"vertex": source.vertex, "other": others.vertex}, float)
