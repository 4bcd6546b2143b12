"""Catalogues: building them, and what they hold."""

from __future__ import annotations

import csv
import json
import os
import tempfile
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ._convert import is_path
from ._frames import Frame, is_frame
from ._input import Command
from ._keywords import BuildOptions, InputOptions, ListOptions
from ._labels import label_text
from ._options import Path, checked, flags, order, path_text
from ._process import run
from ._table import Table, parse_table

if TYPE_CHECKING:
    from typing_extensions import Unpack


def build_catalogue(
    path: Path, n: int, *, schema: Path | Iterable[Sequence[Any]] | None = None, **options: Unpack[BuildOptions]
) -> None:
    """Builds the catalogue of a type, or of what a schema allows, as `catbuild build` does.

    schema is a path, or rows of labels: (source, target) or (source, edge, target). Unlike the
    command's, an interrupted build leaves no file to resume from.
    """
    given = checked(options, BuildOptions)
    target = os.path.realpath(path)
    if is_path(schema) and os.path.exists(target) and os.path.samefile(path_text(schema), target):
        raise ValueError(f"the catalogue would replace the schema {schema}")
    with tempfile.TemporaryDirectory(prefix=".orbitcat-", dir=os.path.dirname(target)) as folder:
        if schema is not None:
            given["schema"] = path_text(schema) if is_path(schema) else _write_schema(folder, schema)
        built = os.path.join(folder, "built.orbcat")
        run("catbuild", ["build", *order(n), f"--output={built}", *flags(given, BuildOptions)])
        os.replace(built, target)


def _write_schema(folder: str, table: Any) -> str:
    path = os.path.join(folder, "schema.csv")
    rows = list(zip(*Frame.of(table).values(), strict=True) if is_frame(table) else table)
    widths = {0 if isinstance(row, str) else len(row) for row in rows}
    if widths not in ({2}, {3}):
        raise ValueError("each row of a schema must be (source, target), or each (source, edge, target)")
    with open(path, "w", newline="", encoding="utf-8") as file:
        file.write("source,target\r\n" if widths == {2} else "source,edge,target\r\n")
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(map(label_text, row) for row in rows)
    return path


def schema(graph: Any, **options: Unpack[InputOptions]) -> Table:
    """Lists the kinds of edge that occur, by their labels, as `catquery schema` does."""
    with Command(options, InputOptions) as command:
        command.add(graph)
        return command.table(["schema"], {}, str)


def catalogue_info(path: Path) -> dict[str, Any]:
    """Returns a catalogue's type, sizes and digest, as `catquery info --json` does."""
    info: dict[str, Any] = json.loads(run("catquery", ["info", "--json", "--", path_text(path)]))
    return info


def list_forms(n: int | None = None, **options: Unpack[ListOptions]) -> Table:
    """Lists the graphlets or orbits of a type or a catalogue, or looks up those that id, form or pattern names.

    The columns are id and form, and for orbits also graphlet, as in `catquery list` and `lookup`.
    """
    given = checked(options, ListOptions)
    arguments = ["lookup" if given.keys() & {"id", "form", "pattern"} else "list", *order(n)]
    return parse_table(run("catquery", [*arguments, *flags(given, ListOptions)]), {"form": str, "pattern": str}, int)
