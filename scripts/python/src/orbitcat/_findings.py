"""Motifs, instances and pictures."""

from __future__ import annotations

import pathlib
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ._input import Command
from ._options import DrawOptions, FindOptions, MotifOptions, Path, checked, flags, order
from ._process import read_all, run
from ._table import Table, parse_table

if TYPE_CHECKING:
    from typing_extensions import Unpack


def motifs(graph: Any, n: int, **options: Unpack[MotifOptions]) -> Table:
    """Compares each graphlet's count with its counts in random graphs, as `catquery motifs` does.

    The columns are graphlet, form, count, mean, sd, z, p and q. With estimate, count gives way to estimate,
    low, high and hits.
    """
    with Command(checked(options, MotifOptions)) as command:
        text = command.run(["motifs", order(n)], command.add(graph), read_all)
    return parse_table(text, {"graphlet": int, "form": str, "count": int, "hits": int}, float)


def find(graph: Any, n: int | None = None, **options: Unpack[FindOptions]) -> Table:
    """Lists the instances of a form, a number (id) or a pattern in words, as `catquery find` does.

    Each row has the graph's vertices that stand for the pattern's, in its order.
    """
    with Command(checked(options, FindOptions)) as command:
        source = command.add(graph)
        if "vertex" in command.options:
            command.options["vertex"] = source.name(command.options["vertex"])
        text = command.run(["find", *([] if n is None else [order(n)])], source, read_all)
    return parse_table(text, {}, source.vertex)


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
    given = checked(options, DrawOptions)
    arguments = ["draw", *([] if n is None else [order(n)])]
    if graph is None:
        text = run("catquery", [*arguments, *flags(given)], (), read_all)
    else:
        with Command(given) as command:
            source = command.add(graph)
            if "vertex" in given:
                command.options["vertex"] = source.name(given["vertex"])
                if source.in_memory:  # the program knows the vertex only by its place
                    command.options.setdefault("title", f"Orbits at {given['vertex']}")
            text = command.run(arguments, source, read_all)
    return Picture(text.decode(), given.get("format", "svg"))
