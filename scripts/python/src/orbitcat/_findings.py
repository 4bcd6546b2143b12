"""Motifs, instances and pictures."""

from __future__ import annotations

import json
import pathlib
import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ._arrays import labels_of
from ._attributes import is_keyed, match
from ._convert import is_path
from ._count import count
from ._counts import Counts
from ._frames import Frame, is_frame
from ._input import Command
from ._keywords import ContrastOptions, DrawOptions, FindOptions, InputOptions, MotifOptions
from ._labels import label_text
from ._options import Path, flags, order, path_text
from ._process import run
from ._source import Source
from ._table import Table, parse_table

if TYPE_CHECKING:
    from typing_extensions import Unpack

_ONE_VERTEX = re.compile(r'\s*(?:\w+\s*=\s*("(?:[^"\\]|\\.)*"|[^\s,;"]+)[\s;]*(?:no edges)?|no edges)')  # as in A=CH3

# The columns that are not floats.
_READERS = {"graphlet": int, "form": str, "count": int, "hits": int, "pattern": str, "triad": str, "mfinder": int}


def _number(text: str) -> float:
    return float("nan" if text == "NA" else text)


def motifs(graph: Any, n: int, **options: Unpack[MotifOptions]) -> Table:
    """Compares each graphlet's count with its counts in random graphs, as `catquery motifs` does.

    The columns are graphlet, form, count, mean, sd, z, p and q. With estimate, count gives way to estimate,
    low, high and hits. random_from is a collection of graphs to take as the random ones.
    """
    with Command(options, MotifOptions) as command:
        command.add(graph)
        if "random_from" in command.options:
            command.options["random_from"] = command.add(command.options["random_from"], "random_from").paths
        return command.table(["motifs", *order(n)], _READERS, _number)


def contrast(graphs: Any, n: int, *, groups: Any, subjects: Any = None, **options: Unpack[ContrastOptions]) -> Table:
    """Tests which graphlets differ between two groups of graphs, as `catquery contrast` does.

    groups has the group of each graph: in order, or by the collection's keys, as a mapping or a Series. So
    has subjects, if several graphs are of one subject. groups may also be a data frame of graph, group
    and perhaps subject, or for files a path. The columns are graphlet, form, mean_a, mean_b, auc, p and q.
    """
    with Command(options, ContrastOptions) as command:
        source = command.add(graphs, "graphs")
        arguments = ["contrast", *order(n)]
        if is_path(groups):
            if source.in_memory or source.stored or subjects is not None:
                raise TypeError("groups can be a path only for graphs in files, and then has any subjects itself")
            arguments.append(f"--groups={path_text(groups)}")
        else:
            columns = _groups(source, groups, subjects)
            command.add_table("groups", list(columns), zip(*columns.values(), strict=True))
        return command.table(arguments, _READERS, _number)


def _groups(source: Source, groups: Any, subjects: Any) -> dict[str, list[str]]:
    """Returns the columns of the program's table of groups."""
    if is_frame(groups):
        columns = [column.tolist() for column in Frame.of(groups).values()]
        if len(columns) not in (2, 3):
            raise ValueError("a data frame of groups has the columns graph, group and perhaps subject, in this order")
        match(columns[0], [], "groups", "graph")  # which fails if a graph comes twice
        groups, *more = (dict(zip(columns[0], column, strict=True)) for column in columns[1:])
        subjects = more[0] if more and subjects is None else subjects
    keys, names = source.keys, list(map(str, range(len(source.items)))) if source.in_memory else source.paths
    by_name = is_keyed(groups) and not all(key in groups for key in keys)
    if source.divided or (by_name and not source.in_memory):  # only the program knows the names of the graphs
        if not is_keyed(groups):
            raise TypeError("for windows, groups must be a mapping from their names")
        keys = [key for key, _ in groups.items()]
        names = list(map(label_text, keys))
    table = {"graph": names}
    for heading, values in (("group", groups), ("subject", subjects)):
        if is_keyed(values):
            own = list(values.items())
            values = [own[place][1] for place in match([key for key, _ in own], keys, heading + "s", "graph")]
        if values is not None:
            table[heading] = list(map(label_text, labels_of(values, len(names), heading + "s")))
    return table


def find(graph: Any, n: int | None = None, **options: Unpack[FindOptions]) -> Table:
    """Lists the instances of a form, a number (id) or a pattern in words, as `catquery find` does.

    Each row has the graph's vertices that stand for the pattern's, in its order. In a collection, the
    graph comes first. pin maps names of the pattern's vertices to the only vertices that may stand there.
    """
    with Command(options, FindOptions) as command:
        given = command.given
        if str(given.get("form", "")).isdigit() or _ONE_VERTEX.fullmatch(str(given.get("pattern", ""))):
            return _find_vertices(graph, given)
        source = command.add(graph)
        if "vertex" in command.options:
            command.options["vertex"] = source.name(command.options["vertex"])
        if "pin" in command.options:
            command.options["pin"] = [f"{at}={source.name(v)}" for at, v in dict(command.options["pin"]).items()]
        text = command.run(["find", *order(n)])
    if not text.startswith(b"graph\t"):
        return parse_table(text, {}, source.vertex)
    named = parse_table(text, {}, str)
    return Table(named.columns, [(source.graph(g), *(source.vertex(v, g) for v in rest)) for g, *rest in named])


def _find_vertices(graph: Any, given: dict[str, Any]) -> Table:
    """Is find for a graphlet of one vertex, which min_order=1 counts and the command does not search for."""
    for name in given.keys() & {"pin", "sample", "vertex", "edge_orbits"}:
        if given[name] is not False:
            raise ValueError(f"{name} does not go with a pattern of one vertex")
    shared = {name: value for name, value in given.items() if name in InputOptions.__annotations__}
    numbers: dict[str, Any] = {name: given[name] for name in ("catalogue", "unlisted") if name in given}
    options: dict[str, Any] = {**shared, **(numbers or {"numbering": "form"}), "min_order": 1}
    counts: Counts = count(graph, 2, **options)
    colour = str(given.get("form"))
    if words := _ONE_VERTEX.fullmatch(str(given.get("pattern", ""))):
        label = json.loads(words[1]) if words[1] and words[1].startswith('"') else words[1]
        if label is not None and label not in counts.vertex_labels:
            raise ValueError(f"no vertex has the label {label!r}")
        colour = r"\d+" if label is None else str(counts.vertex_labels.index(label))
    columns = [column for column, form in counts.forms.items() if re.fullmatch(colour, form)]
    places = sorted(set(counts.matrix[:, columns].nonzero()[0].tolist()))
    rows = [counts.rows[place] for place in places[: given.get("limit")]]
    return Table(["graph", "v0"], rows) if counts._collection else Table(["v0"], [(row,) for row in rows])


@dataclass(frozen=True)
class Picture:
    """A sheet of graphlets or orbits. In SVG, it shows itself in a notebook."""

    text: str = field(repr=False)
    format: str

    def save(self, path: Path) -> None:
        """Writes the text to a file."""
        pathlib.Path(path).write_text(self.text, encoding="utf-8")

    def _repr_svg_(self) -> str | None:
        return self.text if self.format == "svg" else None


def draw(graph: Any = None, n: int | None = None, **options: Unpack[DrawOptions]) -> Picture:
    """Draws the graphlets or orbits that occur in a graph, or without one those of a type, as `catquery draw` does."""
    arguments = ["draw", *order(n)]
    with Command(options, DrawOptions) as command:
        given = command.given
        if graph is None:
            text = run("catquery", [*arguments, *flags(given, DrawOptions)])
        else:
            source = command.add(graph)
            if "vertex" in given:
                command.options["vertex"] = source.name(given["vertex"])
                if source.in_memory:  # the program knows the vertex only by its place
                    command.options.setdefault("title", f"Orbits at {given['vertex']}")
            text = command.run(arguments)
    return Picture(text.decode(), given.get("format", "svg"))
