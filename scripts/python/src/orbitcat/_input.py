"""Gives a command its graphs, and whatever else it reads."""

from __future__ import annotations

import contextlib
import csv
import io
import re
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from . import _process
from ._attributes import Attributes, condition, default_numbers
from ._convert import is_path
from ._frames import is_frame
from ._hosts import Edges, Hosts, MissingAttribute, Whole, pack, settle_directions
from ._labels import Values, label_text
from ._options import checked, flags, path_text
from ._process import Blocks
from ._source import LAYOUT, Source
from ._table import Table, parse_table

_FOR_FILES = ("vertex_name", "encoding", "delimiter", "header", "nodes_header", "sheet", "nodes_sheet")
_PLAIN_NAME = re.compile(r"[A-Za-z_]\w*")
_STANDARD_INPUT = "standard input"


class Command(contextlib.ExitStack):
    """One run of catquery on the caller's graphs. Leaving it removes any temporary file.

    The first argument's graphs go through a pipe. Only a further argument's, or those in a list
    that also has paths, need a file.
    """

    def __init__(self, options: Mapping[str, Any], known: type) -> None:
        super().__init__()
        self.given = checked(options, known)
        self.options = dict(self.given)  # the keywords that become flags
        self._known = known
        self._data: Blocks | None = None
        self._folder = ""
        self._sources: list[Source] = []
        self._temporary: dict[str, str] = {}  # what messages call each temporary file

    def add(self, graph: Any, argument: str = "graph", *, unite: bool = False) -> Source:
        """Adds an argument's graphs. With unite, many small ones may cross as their union."""
        source = Source(graph, self.given, argument)
        self._sources.append(source)
        for name in self.given.keys() - source.given.keys():
            self.options.pop(name, None)
        if source.in_memory:
            source.vertices, data = self._pack(source, range(len(source.items)), unite)
            if self._data is None:
                self._data, source.paths = data, ["-"]
            else:
                source.paths = [self._store(data, argument)]
            return source
        for i, item in enumerate(source.items):
            if is_path(item):
                source.paths.append(path_text(item))
            else:
                vertices, data = self._pack(source, [i], False)
                source.paths.append(path := self._store(data, source.place(i)))
                source.stored[path], source.stored_vertices[path] = i, vertices[0]
        return source

    def add_table(self, keyword: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        """Gives a keyword that names a file a table of texts."""
        self.options[keyword] = self._store([_csv(header, rows)], keyword, ".csv")

    def choose_vertices(self, source: Source) -> None:
        """Replaces the keyword vertex, which is one vertex or several, by the program's names."""
        if "vertex" not in self.options:
            return
        chosen = self.options["vertex"]
        for method in ("tolist", "to_list", "to_pylist"):
            chosen = getattr(chosen, method)() if hasattr(chosen, method) else chosen
        # A tuple or a frozenset can be a vertex itself.
        single = isinstance(chosen, str | bytes | tuple | frozenset) or not isinstance(chosen, Iterable)
        self.options["vertex"] = source.names([chosen] if single else chosen)

    def stream(self, arguments: Sequence[str], take: Callable[[bytes], object]) -> bytes:
        """Runs the command on the first argument's graphs, passes its output to take in parts, and returns its line."""
        options = self.options
        if "graph_" in options and any(source.in_memory or source.stored for source in self._sources):
            raise ValueError("graph_ picks from the graphs of files: give a graph in memory by itself")
        if all(source.in_memory for source in self._sources):
            for name in _FOR_FILES:
                if name in self.given and not (name == "vertex_name" and "points" in options):
                    raise ValueError(f"{name} goes with a file, and not with a graph in memory")
            for name in LAYOUT:
                options.pop(name, None)
        elif not is_path(options.get("nodes", "")):
            raise TypeError("for a graph in a file, nodes must be a path")
        elif any(hasattr(options.get(name), "items") for name in ("vertex_attr", "edge_attr")):
            raise TypeError("for a graph in a file, vertex_attr and edge_attr must be names")
        line = _process.encode([*arguments, *flags(options, self._known), "--", *self._sources[0].paths])
        _process.stream("catquery", line, self._data or (), take, self._reword)
        return line

    def run(self, arguments: Sequence[str]) -> bytes:
        parts: list[bytes] = []
        self.stream(arguments, parts.append)
        return b"".join(parts)

    def table(self, arguments: Sequence[str], readers: Mapping[str, Callable[[str], Any]], default: Any) -> Table:
        """Runs a command that prints a table, where a column "graph" names those of the first argument."""
        return parse_table(self.run(arguments), {"graph": self._sources[0].graph, **readers}, default)

    def _reword(self, message: str) -> str:
        """Calls standard input and the temporary files by the caller's arguments."""
        first = self._sources[0]
        names = {**self._temporary, _STANDARD_INPUT: first.argument}
        keys = {source.argument: source.keys for source in self._sources}

        def name(match: re.Match[str]) -> str:
            argument = names[match[2]]
            return argument if match[3] is None else f"{argument}[{keys[argument][int(match[3])]!r}]"

        pattern = "|".join(map(re.escape, names))
        return re.sub(rf'("?)({pattern})(?:[:#](\d+))?\1', name, message.removeprefix(f"{_STANDARD_INPUT}: "))

    def temporary_path(self, name: str) -> Path:
        self._folder = self._folder or self.enter_context(tempfile.TemporaryDirectory(prefix="orbitcat-"))
        return Path(self._folder, name)

    def _store(self, data: Blocks, what: str, ending: str = "") -> str:
        path = str(self.temporary_path(f"{len(self._temporary)}-input{ending}"))
        with open(path, "wb") as file:
            file.writelines(data)
        self._temporary[path] = what
        return path

    def _pack(self, source: Source, places: Sequence[int], unite: bool) -> tuple[list[Sequence[Any]], Blocks]:
        """Converts graphs with the attributes that the keywords need, and makes those keywords name them."""
        given, keys = source.given, [source.keys[i] for i in places]
        collection = source.collection and source.in_memory
        hosts = source.convert(places)
        vertex_attrs = self._colours(Attributes("vertex", hosts, keys), given.get("vertex_attr", hosts.vertex_colour))
        if "points" in given:
            return hosts.vertices, [self._points(source, hosts, vertex_attrs)]
        edge_colour = given.get("edge_attr", hosts.edge_colour)
        if "edge_attr" not in given and (given.get("edge_sign") or "edge_bins" in given):
            edge_colour = default_numbers(hosts, bool(given.get("edge_sign")))
        edge_attrs = self._colours(Attributes("edge", hosts, keys), edge_colour)
        if "where" in given:
            self.options["where"] = []
            for i, text in enumerate([given["where"]] if isinstance(given["where"], str) else given["where"]):
                name, values, test = condition(text, hosts)
                name = f"tested-{i + 1}" if name in edge_attrs or not _PLAIN_NAME.fullmatch(name) else name
                edge_attrs[name] = values
                self.options["where"].append(test(name))
        if source.divided:
            self.options["split_by"] = "split-by"
            edge_attrs["split-by"] = hosts.edge_attr(given["split_by"])
        if given.get("input_format") == "matrix":  # whose entries are the colours themselves
            for name, attrs, spare in (("vertex_colours", vertex_attrs, 1), ("edge_colours", edge_attrs, 0)):
                if "weight" in attrs and name not in given:
                    needed = int(np.max(attrs["weight"], initial=0)) + spare
                    self.options[name] = max(needed, self.options.get(name, 1))
        if Edges.BY_SYMMETRY in hosts.kinds:
            if "directed" in given or given.get("undirected"):
                hosts.kinds = [Edges.PAIRS if kind is Edges.BY_SYMMETRY else kind for kind in hosts.kinds]
            else:
                settle_directions(hosts, list(edge_attrs.values()))
        source.has_arcs |= Edges.DIRECTED in hosts.kinds
        crossing = hosts.union() if unite and collection and hosts.are_small_and_alike() else hosts
        whole = Whole.COLLECTION if collection else Whole.GRAPH
        if source.divided and "nodes" not in given and is_frame(source.items[0]):
            whole = Whole.EDGES
        return hosts.vertices, pack(crossing, whole, vertex_attrs, edge_attrs)

    def _colours(self, attributes: Attributes, wanted: Any) -> dict[str, Values]:
        if wanted is None or (isinstance(wanted, str) and wanted == "none"):
            return {}
        found = attributes.find(wanted)
        if self.given.get("each_label"):
            found = {name: self._joined(values) for name, values in found.items()}
        # Among several, "label" would also name the vertices.
        attrs = {_crossing_name(name, i, len(found) > 1): values for i, (name, values) in enumerate(found.items())}
        self.options[f"{attributes.noun}_attr"] = list(attrs)
        return attrs

    def _joined(self, values: Values) -> Values:
        """Makes one text of each set or list of labels, for the program to split again."""
        several = (set, frozenset, list, tuple)
        if not any(isinstance(value, several) for value in values):
            return values
        separator = self.options.setdefault("label_separator", "\x01")
        return [separator.join(map(label_text, value)) if isinstance(value, several) else value for value in values]

    def _points(self, source: Source, hosts: Hosts, attrs: dict[str, Values]) -> bytes:
        """Returns the table of points that the program reads, and makes the keywords name its columns."""
        given, options = source.given, self.options
        axes = given["points"].split(",") if isinstance(given["points"], str) else given["points"]
        if axes is True:
            axes = ["x", "y"]
            with contextlib.suppress(MissingAttribute):
                axes += ["z"] * (hosts.vertex_attr("z") is not None)
        columns = {f"axis-{i + 1}": hosts.vertex_attr(axis) for i, axis in enumerate(axes)}
        options["points"] = list(columns)
        options.pop("vertex_name", None)
        if source.divided:
            options["split_by"], options["vertex_name"] = "split-by", "row-number"
            columns |= {"split-by": hosts.vertex_attr(given["split_by"]), "row-number": range(len(hosts.vertices[0]))}
        elif source.collection:
            for i in (i for i, vertices in enumerate(hosts.vertices) if not vertices):
                raise ValueError(f"{source.place(i)} has no points")
            options["split_by"] = "split-by"
            columns["split-by"] = np.repeat(np.arange(len(hosts.sizes)), list(map(len, hosts.vertices)))
        options |= {"header": True, "delimiter": ","}
        columns |= attrs
        return _csv(list(columns), zip(*map(_texts, columns.values()), strict=True))


def _crossing_name(name: object, place: int, shun_label: bool = False) -> str:
    """Returns an attribute's own name if no flag could misread it."""
    plain = isinstance(name, str) and _PLAIN_NAME.fullmatch(name) and name.lower() != "none"
    return str(name) if plain and not (shun_label and str(name).lower() == "label") else f"attribute-{place + 1}"


def _texts(values: Values) -> Iterable[str]:
    if isinstance(values, np.ndarray) and values.dtype.kind in "iuf" and not np.isnan(values).any():
        whole = values.dtype.kind == "f" and np.all(np.abs(values) < 2**53) and not (values % 1).any()
        return map(str, (values.astype(np.int64) if whole else values).tolist())
    return map(label_text, values)


def _csv(header: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(chain([header], rows))
    return text.getvalue().encode()
