"""Gives a command its graphs, and turns the names in its output back into the caller's objects."""

from __future__ import annotations

import contextlib
import dataclasses
import os
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import IO, Any, TypeVar

import numpy as np

from . import _process
from ._arrays import Layout
from ._convert import convert, is_networkx, is_path, one_of_each_type, split
from ._hosts import Edges, Hosts, MissingAttribute, join, pack, settle_directions
from ._labels import Values
from ._libraries import is_instance, labels_of
from ._options import flags, path_text

T = TypeVar("T")

_LAYOUT = [field.name for field in dataclasses.fields(Layout)]
_FOR_FILES = ("vertex_name", "encoding", "delimiter", "header", "nodes_header", "sheet", "nodes_sheet")
_FROM_GRAPHS = frozenset(["vertex", "vertex_attr", "edge_attr", "edge_sign", "where", "input_format"])
_CONDITION = re.compile(r"\s*(.+?)\s*((?:!=|<=|>=|[=<>]).*)", re.DOTALL)
_PLAIN_NAME = re.compile(r"[A-Za-z_]\w*")


class Source:
    """One argument of a function: a graph or a collection, in memory or in files."""

    def __init__(self, graph: Any) -> None:
        self.items, self.collection = split(graph)
        self.in_memory = not any(map(is_path, one_of_each_type(self.items)))
        self.paths: list[str] = []  # as the program gets them
        self.vertices: list[Sequence[Any]] = []  # by graph, if all are in memory
        self.stored: dict[str, Sequence[Any]] = {}  # by temporary file, if only some are

    def vertex(self, name: str) -> Any:
        """Returns the vertex of a single graph that the program calls by a name."""
        return self.vertices[0][int(name)] if self.in_memory else name

    def name(self, vertex: Any) -> str:
        """Returns what the program calls a vertex."""
        if self.stored:
            raise ValueError("vertex does not go with a list of both files and graphs in memory")
        if not self.in_memory:
            return str(vertex)
        places = {_place(vertices, vertex) for vertices in self.vertices}
        if places <= {None}:
            raise ValueError(f"there is no vertex {vertex!r}")
        if len(places) > 1:
            raise ValueError(f"the vertex {vertex!r} must have the same place in every graph of a collection")
        return str(places.pop())


def _place(vertices: Sequence[Any], vertex: Any) -> int | None:
    try:
        return vertices.index(int(vertex) if isinstance(vertex, np.integer) else vertex)
    except ValueError:
        return None


class Command(contextlib.ExitStack):
    """One run of catquery on the caller's graphs. Leaving it removes any temporary file.

    The first argument's graphs go through a pipe. Only a further argument's, or those in a list
    that also has paths, need a file.
    """

    def __init__(self, options: Mapping[str, Any]) -> None:
        super().__init__()
        self.options = dict(options)  # the keywords that become flags
        self._given = options
        self._data: Iterable[bytes | memoryview] | None = None
        self._folder = ""
        self._files = False

    def add(self, graph: Any, *, unite: bool = False, late: bool = False) -> Source:
        """Adds an argument's graphs. With unite, many small ones may cross as their union.

        With late, they are converted while the program starts, if no flag depends on them. The source
        then has its vertices only once the program has its input.
        """
        source = Source(graph)
        if late and _FROM_GRAPHS.isdisjoint(self._given) and all(map(is_networkx, one_of_each_type(source.items))):
            self._data, source.paths = self._pack_late(source, unite), ["-"]
            return source
        if source.in_memory:
            source.vertices, data = self._pack(source.items, source.collection, unite and source.collection)
            if self._data is None:
                self._data, source.paths = data, ["-"]
            else:
                source.paths = [self._store(data)]
            return source
        self._files = True
        for item in source.items:
            if is_path(item):
                source.paths.append(path_text(item))
            else:
                vertices, data = self._pack([item], False, False)
                source.paths.append(self._store(data))
                source.stored[source.paths[-1]] = vertices[0]
        return source

    def choose_vertices(self, source: Source) -> None:
        """Replaces the keyword vertex, which is one vertex or several, by the program's names."""
        if "vertex" not in self.options:
            return
        chosen = self.options["vertex"]
        if hasattr(chosen, "tolist"):
            chosen = chosen.tolist()
        # A tuple or a frozenset can be a vertex itself.
        single = isinstance(chosen, str | bytes | tuple | frozenset) or not isinstance(chosen, Iterable)
        self.options["vertex"] = [source.name(vertex) for vertex in ([chosen] if single else chosen)]

    def run(self, arguments: Sequence[str], source: Source, read: Callable[[IO[bytes]], T]) -> T:
        if "graph_" in self.options and (self._data is not None or self._folder):
            raise ValueError("graph_ picks from the graphs of files: give a graph in memory by itself")
        if not self._files:
            for name in _FOR_FILES:
                if name in self.options:
                    raise ValueError(f"{name} goes with a file, and not with a graph in memory")
            for name in _LAYOUT:
                self.options.pop(name, None)
        elif not is_path(self.options.get("nodes", "")):
            raise TypeError("for a graph in a file, nodes must be a path")
        arguments = [*arguments, *flags(self.options), "--", *source.paths]
        return _process.run("catquery", arguments, self._data or (), read)

    def _pack_late(self, source: Source, unite: bool) -> Iterator[bytes | memoryview]:
        source.vertices, data = self._pack(source.items, source.collection, unite and source.collection)
        yield from data

    def _store(self, data: Iterable[bytes | memoryview]) -> str:
        self._folder = self._folder or self.enter_context(tempfile.TemporaryDirectory(prefix="orbitcat-"))
        descriptor, path = tempfile.mkstemp(dir=self._folder)
        with os.fdopen(descriptor, "wb") as file:
            file.writelines(data)
        return path

    def _pack(
        self, graphs: list[Any], collection: bool, unite: bool
    ) -> tuple[list[Sequence[Any]], Iterator[bytes | memoryview]]:
        """Converts graphs with the attributes that the keywords need, and makes those keywords name them."""
        given = self._given
        hosts = convert(graphs, Layout(**{name: given[name] for name in _LAYOUT if name in given}))
        vertex_attrs = self._colours("vertex", hosts, given.get("vertex_attr", hosts.vertex_colour))
        edge_colour = given.get("edge_attr", "weight" if given.get("edge_sign") else hosts.edge_colour)
        edge_attrs = self._colours("edge", hosts, edge_colour)
        if "where" in given:
            self.options["where"] = list(_conditions(given["where"], hosts, edge_attrs))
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
        crossing = hosts.union() if unite and hosts.are_small_and_alike() else hosts
        return hosts.vertices, pack(crossing, collection, vertex_attrs, edge_attrs)

    def _colours(self, noun: str, hosts: Hosts, wanted: Any) -> dict[str, Values]:
        if wanted is None or (isinstance(wanted, str) and wanted == "none"):
            return {}
        found = _attributes(noun, hosts, wanted)
        # Among several, "label" would also name the vertices.
        attrs = {_crossing_name(name, i, len(found) > 1): values for i, (name, values) in enumerate(found.items())}
        self.options[f"{noun}_attr"] = list(attrs)
        return attrs


def _crossing_name(name: object, place: int, shun_label: bool = False) -> str:
    """Returns an attribute's own name if no flag could misread it."""
    plain = isinstance(name, str) and _PLAIN_NAME.fullmatch(name) and name.lower() != "none"
    return str(name) if plain and not (shun_label and str(name).lower() == "label") else f"attribute-{place + 1}"


def _attributes(noun: str, hosts: Hosts, wanted: Any) -> dict[Any, Values]:
    """Returns the values that vertex_attr or edge_attr means: by name, by vertex or edge, or in order."""
    named = hosts.vertex_attr if noun == "vertex" else hosts.edge_attr
    sizes = list(map(len, hosts.vertices)) if noun == "vertex" else hosts.sizes
    what = f"{noun}_attr"
    if isinstance(wanted, str | int):
        return {wanted: named(wanted)}
    if isinstance(wanted, Mapping) or (noun == "vertex" and is_instance(wanted, "pandas", "Series")):
        return {None: list(_mapped(noun, hosts, wanted))}
    if isinstance(wanted, list | tuple) and wanted:
        if all(isinstance(name, str) for name in wanted):
            try:
                return {name: named(name) for name in wanted}
            except MissingAttribute:
                if len(wanted) != sum(sizes):
                    raise
        elif len(wanted) == len(sizes) and all(isinstance(part, list) or hasattr(part, "shape") for part in wanted):
            return {None: join([labels_of(part, size, what) for part, size in zip(wanted, sizes, strict=True)])}
    return {None: labels_of(wanted, sum(sizes), what)}


def _mapped(noun: str, hosts: Hosts, labels: Any) -> Iterator[Any]:
    either_way = noun == "edge" and Edges.DIRECTED not in hosts.kinds
    labels = dict(labels.items())
    for key in chain.from_iterable(hosts.vertices) if noun == "vertex" else hosts.edges():
        if key in labels:
            yield labels[key]
        elif either_way and key[::-1] in labels:
            yield labels[key[::-1]]
        else:
            raise ValueError(f"{noun}_attr has no label for the {noun} {key!r}")


def _conditions(where: str | Iterable[str], hosts: Hosts, edge_attrs: dict[str, Values]) -> Iterator[str]:
    """Yields the conditions of where, and adds the attributes that they test."""
    for place, condition in enumerate([where] if isinstance(where, str) else where):
        match = _CONDITION.fullmatch(condition)
        if match is None:
            raise ValueError(f"where is {condition!r}, but must be like 'score>=700'")
        name = _crossing_name(match[1], place).replace("attribute-", "tested-")
        edge_attrs[name] = hosts.edge_attr(match[1])
        yield name + match[2]
