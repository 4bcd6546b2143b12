"""An argument that holds graphs, and the way from the programs' names back to the caller's objects."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _molecules
from ._arrays import Layout, factorise, labels_of, to_array
from ._attributes import for_each_graph, is_keyed
from ._convert import convert, is_path, one_of_each_type, split
from ._frames import Frame, is_frame, is_instance
from ._hosts import Edges, Hosts, concatenate, lookup
from ._labels import is_missing

LAYOUT = [field.name for field in dataclasses.fields(Layout)]


class Source:
    """One argument of a function: a graph or a collection, in memory or in files.

    The program knows a graph in memory by its place in the collection, and a vertex by its place in
    its graph. Only if the program itself takes a graph apart, a vertex keeps its place in the whole.
    """

    def __init__(self, graph: Any, given: Mapping[str, Any], argument: str = "graph") -> None:
        self.argument = argument
        self.given = dict(given)  # the keywords, less those that have been dealt with here
        self.items, self.collection = split(graph)
        # What the rows of a result call each graph, and what an argument with a part for each may.
        self.graphs: Sequence[Any] = list(graph) if isinstance(graph, Mapping) else range(len(self.items))
        self.keys = graph.index.tolist() if is_instance(graph, "pandas", "Series") else self.graphs
        if given.get("input_format") == "smiles" or ("input_format" not in given and self._has_smiles()):
            self.items = _molecules.parse(self.items, self.place)
            self.given.pop("input_format", None)
        self.in_memory = not any(map(is_path, one_of_each_type(self.items)))
        if self.in_memory and "split_by" in given:
            self._split_frame()
        self.divided = self.in_memory and "split_by" in self.given  # by the program
        self.paths: list[str] = []  # as the program gets them
        self.vertices: list[Sequence[Any]] = []  # by graph, if all are in memory
        self.stored: dict[str, int] = {}  # the place of the graph in each temporary file, if only some are
        self.stored_vertices: dict[str, Sequence[Any]] = {}
        self.has_arcs = False

    @classmethod
    def of_vertices(cls, vertices: Sequence[Any]) -> Source:
        """Returns as much of the source for one graph in memory as a result needs."""
        source = cls.__new__(cls)
        source.vertices, source.graphs, source.in_memory, source.divided = [vertices], range(1), True, False
        return source

    def _has_smiles(self) -> bool:
        return any(isinstance(item, str) for item in one_of_each_type(self.items)) and _molecules.are_smiles(self.items)

    def place(self, i: int) -> str:
        """Names one of the graphs in a message."""
        return f"{self.argument}[{self.keys[i]!r}]" if self.collection else f"the {self.argument}"

    def convert(self, places: Sequence[int]) -> Hosts:
        """Converts some of the graphs."""
        given, graphs = self.given, [self.items[i] for i in places]
        if "points" in given:
            return concatenate([self._points(graph) for graph in graphs])
        layout = Layout(**{name: given[name] for name in LAYOUT if name in given})
        nodes = for_each_graph(layout.nodes, self.keys, "nodes") if self.collection else None
        layouts = [layout if nodes is None else dataclasses.replace(layout, nodes=nodes[i]) for i in places]
        return convert(graphs, layouts, lambda i: self.place(places[i]))

    def _points(self, table: Any) -> Hosts:
        """Converts a table of points to its vertices, whose attributes are its columns."""
        if not is_frame(table):
            array = to_array(table)
            if array.ndim != 2 or array.shape[1] not in (2, 3):
                raise ValueError(
                    f"points need a data frame, or an array of 2 or 3 columns, not one of shape {array.shape}"
                )
            table = Frame(list("xyz"[: array.shape[1]]), len(array), lambda name: array[:, "xyz".index(name)], None)
        frame = Frame.of(table)
        columns = lookup(frame, "the table of points")
        names = np.asarray(columns(self.given["vertex_name"])) if "vertex_name" in self.given else frame.index
        none = np.empty(0, np.intp)
        return Hosts(
            [range(frame.height) if names is None else names.tolist()], [0], [Edges.PAIRS], none, none, columns, columns
        )

    def _split_frame(self) -> None:
        """Makes a collection of a data frame, by the values of a column. Windows are left to the program."""
        given, by = self.given, self.given["split_by"]
        if self.collection:
            raise ValueError("split_by takes one graph apart, but this is a collection already")
        nodes = Frame.of(given["nodes"]) if is_frame(given.get("nodes")) else None
        own_nodes = nodes if nodes is not None and by in nodes else None
        if "split_every" in given or not is_frame(self.items[0]):
            if own_nodes is not None:
                raise ValueError(f"nodes can have the column {by!r} only if a data frame is split by its values")
            return
        frame = Frame.of(self.items[0])
        rows = _groups(lookup(frame, "the data frame")(by), by)
        if own_nodes is not None:
            node_rows = _groups(own_nodes[by], by)
            rows |= {key: np.empty(0, np.intp) for key in node_rows if key not in rows}
            given["nodes"] = [own_nodes.part(node_rows.get(key, np.empty(0, np.intp)), by) for key in rows]
        # Labels in the order of the rows must follow them.
        keyword = "vertex_attr" if "points" in given else "edge_attr"
        if _follows_rows(given.get(keyword), frame):
            labels = labels_of(given[keyword], frame.height, keyword)
            given[keyword] = [[labels[row] for row in part.tolist()] for part in rows.values()]
        self.items, self.collection = [frame.part(part, by) for part in rows.values()], True
        self.graphs = self.keys = list(rows)
        del given["split_by"]

    def graph(self, name: str) -> Any:
        """Returns the graph of a collection that the program calls by a name."""
        if self.in_memory and not self.divided:
            return self.graphs[int(name)]
        return self.graphs[self.stored[name]] if name in self.stored else name

    def vertex(self, name: str, graph: str | None = None) -> Any:
        """Returns the vertex that the program calls by a name, in the graph that it calls so."""
        if self.in_memory:
            return self.vertices[0 if graph is None or self.divided else int(graph)][int(name)]
        return self.stored_vertices[graph][int(name)] if graph in self.stored else name

    def name(self, vertex: Any) -> str:
        """Returns what the program calls a vertex."""
        if self.stored:
            raise ValueError("a vertex cannot be named in a list of both files and graphs in memory")
        if not self.in_memory:
            return str(vertex)
        try:
            places = {index(int(vertex) if isinstance(vertex, np.integer) else vertex) for index in self._indices}
        except TypeError:  # it cannot be a key
            places = set()
        if places <= {None}:
            raise ValueError(f"there is no vertex {vertex!r}")
        if len(places) > 1:
            raise ValueError(f"the vertex {vertex!r} must have the same place in every graph of a collection")
        return str(places.pop())

    def names(self, vertices: Iterable[Any]) -> list[str]:
        """Is name for many vertices."""
        vertices = list(vertices)
        kinds = set(map(type, vertices))
        if self.in_memory and len(self.vertices) == 1 and kinds <= {int, str}:
            own = self.vertices[0]
            if kinds == {int} and own == range(len(own)) and min(vertices) >= 0 and max(vertices) < len(own):
                return list(map(str, vertices))
            places = list(map(self._indices[0], vertices))
            if None not in places:
                return list(map(str, places))
        return list(map(self.name, vertices))

    @cached_property
    def _indices(self) -> list[Any]:
        """Is, for each graph, the function from a vertex to its place or None."""

        def index(vertices: Sequence[Any]) -> Any:
            if isinstance(vertices, range):
                return lambda vertex: int(vertex) if not isinstance(vertex, str) and vertex in vertices else None
            return dict(zip(vertices, range(len(vertices)), strict=True)).get

        return list(map(index, self.vertices))


def _groups(values: Any, column: Any) -> dict[Any, NDArray[np.intp]]:
    """Returns the rows that have each value, in the order in which the values first come."""
    keys, found = factorise(values)
    if any(map(is_missing, keys)):
        raise ValueError(f"a value of the column {column!r} is missing, so its row is in no graph")
    parts = np.split(np.argsort(found, kind="stable"), np.bincount(found).cumsum())
    return dict(zip(keys, parts, strict=False))


def _follows_rows(labels: Any, frame: Frame) -> bool:
    if labels is None or isinstance(labels, str | int | Mapping) or len(labels) != frame.height:
        return False
    if is_keyed(labels):
        return frame.index is None or bool(labels.index.equals(frame.index))
    return not (isinstance(labels, list | tuple) and all(isinstance(name, str) and name in frame for name in labels))
