"""The programs' tables."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, overload

if TYPE_CHECKING:
    import pandas as pd

_ESCAPE = re.compile(rb"(\\+)([tnr]|x[0-9a-f]{2})")
_BLANKS = {b"t": b"\t", b"n": b"\n", b"r": b"\r"}


@dataclass(frozen=True)
class Table:
    """Rows with named columns. table[i] is a row, and table["name"] a column."""

    columns: list[str]
    rows: list[tuple[Any, ...]]

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return iter(self.rows)

    @overload
    def __getitem__(self, key: int) -> tuple[Any, ...]: ...
    @overload
    def __getitem__(self, key: str | slice) -> list[Any]: ...
    def __getitem__(self, key: int | str | slice) -> tuple[Any, ...] | list[Any]:
        if not isinstance(key, str):
            return self.rows[key]
        if key not in self.columns:
            raise KeyError(f"there is no column {key!r}; there are: {', '.join(self.columns)}")
        place = self.columns.index(key)
        return [row[place] for row in self.rows]

    def __repr__(self) -> str:
        shown = [self.columns, *([str(value) for value in row] for row in self.rows[:20])]
        widths = [max(map(len, column)) for column in zip(*shown, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in shown]
        return "\n".join(lines + [f"... {len(self)} rows"] * (len(self) > 20))

    def to_pandas(self) -> pd.DataFrame:
        """Returns the table as a data frame."""
        import pandas as pd

        return pd.DataFrame(self.rows, columns=self.columns)


def parse_table(text: bytes, readers: Mapping[str, Callable[[str], Any]], default: Callable[[str], Any]) -> Table:
    """Reads a tab-separated table, with a function for the values of each column."""
    header, *lines = text.removesuffix(b"\n").split(b"\n")
    names = header.decode().split("\t")
    fields = b"\t".join(lines).split(b"\t") if lines else []
    columns = []
    for place, name in enumerate(names):
        column, read = fields[place :: len(names)], readers.get(name, default)
        values = {field: read(_unescape(field)) for field in set(column)}
        columns.append(map(values.__getitem__, column))
    return Table(names, list(zip(*columns, strict=True)))


def _unescape(field: bytes) -> str:
    """Undoes AppendName of query/write."""
    if field.startswith(b'"'):
        field = field[1:-1].replace(b'""', b'"')
    return _ESCAPE.sub(_unescape_match, field).decode(errors="surrogateescape")


def _unescape_match(match: re.Match[bytes]) -> bytes:
    backslashes, escaped = divmod(len(match[1]), 2)
    rest = match[2]
    if escaped:
        rest = _BLANKS.get(rest) or bytes.fromhex(rest[1:].decode())
    return b"\\" * backslashes + rest
