"""Pairs of vertices: as places to count at, and as the cells of a motif's adjacency matrix."""

from __future__ import annotations

import io
import operator
from dataclasses import dataclass, field
from itertools import compress
from typing import TYPE_CHECKING, Any

import scipy.sparse
from scipy.sparse import csr_array

from ._arrays import end_columns, to_array, triple_columns
from ._convert import is_path
from ._frames import Frame, is_frame, objects
from ._input import Command
from ._keywords import AdjacencyOptions
from ._labels import label_text
from ._options import order
from ._source import Source
from ._table import parse_table

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import Unpack


def give_pairs(command: Command, source: Source) -> None:
    """Replaces the keyword pairs by a table of the program's names."""
    pairs = command.options.get("pairs")
    if pairs is None or (is_path(pairs) and not source.in_memory):
        return
    if is_path(pairs):
        raise TypeError("for a graph in memory, pairs must be a list, an array or a data frame, and not a path")
    if len(source.items) != 1:
        raise ValueError("pairs are of one graph, but this is a collection")
    sources, targets, *labels = _columns(pairs, command.given)
    texts = [source.names(sources), source.names(targets), *(map(label_text, own) for own in labels)]
    for vertex in compress(sources, map(operator.eq, *texts[:2])):
        raise ValueError(f"a pair has the vertex {vertex!r} twice")
    command.add_table("pairs", ["source", "target", "label"][: len(texts)], zip(*texts, strict=True))
    command.options["pairs_header"] = True


def _columns(pairs: Any, given: dict[str, Any]) -> list[Any]:
    """Returns the sources, the targets and perhaps the labels."""
    triples = given.get("input_format") == "triples"
    if is_frame(pairs):
        frame = Frame.of(pairs)
        if triples and len(frame) > 2:
            names = [triple_columns(frame)[i] for i in (0, 2, 1)]
        else:
            ends = [given.get("source_column"), given.get("target_column")]
            names = end_columns(frame, *(name if name in frame else None for name in ends))
            label = given.get("edge_attr")
            names += [label] if isinstance(label, str) and label in frame else []
        return [frame[name].tolist() for name in names]
    if hasattr(pairs, "shape"):
        array = to_array(pairs)
        if array.shape in ((2, 2), (2, 3)) and not hasattr(pairs, "detach"):
            raise ValueError(f"an array of pairs with the shape {array.shape} has two readings: give a list of tuples")
        if array.ndim != 2:
            raise ValueError(f"an array of pairs has the shape (m, 2) or (2, m), not {array.shape}")
        columns = (array if len(array) == 2 else array.T).tolist()
    else:
        rows = list(pairs)
        if not all(isinstance(row, tuple | list) and len(row) == len(rows[0]) for row in rows):
            raise ValueError("each of pairs must be (u, v), or each (u, v, label)")
        columns = list(zip(*rows, strict=True)) if rows else [[], []]
    if len(columns) not in (2, 3):
        raise ValueError("each of pairs must be (u, v), or each (u, v, label)")
    return [columns[i] for i in (0, 2, 1)] if triples and len(columns) == 3 else list(columns)


@dataclass(frozen=True)
class Adjacency:
    """How many instances of a pattern hold each two vertices. rows names the rows of matrix, and its columns too."""

    matrix: csr_array[Any, tuple[int, int]]
    rows: list[Any] = field(repr=False)

    def to_pandas(self) -> pd.DataFrame:
        """Returns the table of the cells that are not zero: source, target and count."""
        import pandas as pd

        cells, vertices = self.matrix.tocoo(), objects(self.rows)
        return pd.DataFrame({"source": vertices[cells.row], "target": vertices[cells.col], "count": cells.data})


def adjacency(graph: Any, n: int | None = None, **options: Unpack[AdjacencyOptions]) -> Adjacency:
    """Counts, for each two vertices, the instances of a pattern, form or number (id) that hold both.

    It is `catquery adjacency`. The matrix is symmetric, unless ends names the two of the pattern's
    vertices that a row and a column stand for.
    """
    with Command(options, AdjacencyOptions) as command:
        source = command.add(graph)
        command.choose_vertices(source)
        give_pairs(command, source)
        arguments = ["adjacency", *order(n), "--format=npz"]
        if not source.in_memory:
            names = command.temporary_path("rows.tsv")
            arguments.append(f"--row-names={names}")
        matrix = csr_array(scipy.sparse.load_npz(io.BytesIO(command.run(arguments))))
        rows = source.vertices[0] if source.in_memory else parse_table(names.read_bytes(), {}, str)["vertex"]
    return Adjacency(matrix, list(rows))
