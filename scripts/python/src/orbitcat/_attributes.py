"""Finds the values that vertex_attr, edge_attr and where mean. Whatever has an index or keys is matched by them."""

from __future__ import annotations

import contextlib
import datetime
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import numpy as np

from ._arrays import labels_of
from ._frames import is_column, is_instance
from ._hosts import Edges, Hosts, MissingAttribute, join
from ._labels import Values, is_missing

_CONDITION = re.compile(r"\s*(.+?)\s*(!=|<=|>=|==|[=<>])(.*)", re.DOTALL)
_TIMES = (datetime.date, datetime.timedelta, np.datetime64)


def is_keyed(value: object) -> bool:
    return isinstance(value, Mapping) or is_instance(value, "pandas", "Series") or _is_data_frame(value)


def _is_data_frame(value: object) -> bool:
    return is_instance(value, "pandas", "DataFrame")


def _holds_values(value: Any) -> bool:
    """Reports whether a value holds the labels or the vertices of a graph, and cannot be one itself."""
    return isinstance(value, list | range | Mapping) or is_column(value) or len(getattr(value, "shape", ())) > 0


def for_each_graph(wanted: Any, graphs: Sequence[Any], what: str) -> list[Any] | None:
    """Returns the part of an argument for each graph, given the graphs' keys, or None if it has no such parts."""
    if isinstance(wanted, Mapping) or is_instance(wanted, "pandas", "Series"):
        if not len(wanted) or not _holds_values(next(iter(wanted.items()))[1]):
            return None
        keys, parts = zip(*wanted.items(), strict=True)
        return [parts[place] for place in match(list(keys), graphs, what, "graph")]
    if isinstance(wanted, list | tuple) and len(wanted) == len(graphs) > 0 and all(map(_holds_values, wanted)):
        return list(wanted)
    return None


def match(keys: list[Any], sought: Sequence[Any], what: str, noun: str) -> Sequence[int]:
    """Returns the place among an argument's keys of each that is sought."""
    if keys == list(sought):
        return range(len(keys))
    places = _places(keys, what)
    try:
        return list(map(places.__getitem__, sought))
    except KeyError as error:
        raise ValueError(f"{what} has nothing for the {noun} {error}") from None


def _places(keys: list[Any], what: str) -> dict[Any, int]:
    places = dict(zip(keys, range(len(keys)), strict=True))
    if len(places) < len(keys):
        twice = next(key for i, key in enumerate(keys) if places[key] != i)
        raise ValueError(f"the index of {what} has {twice!r} twice; for a collection, give a list with a part for each")
    return places


@dataclass
class Attributes:
    """The vertices or the edges of some graphs, as things to find labels for."""

    noun: str  # "vertex" or "edge"
    hosts: Hosts
    graphs: Sequence[Any]  # their keys in the caller's collection

    def find(self, wanted: Any) -> dict[Any, Values]:
        """Returns the values of each attribute that is wanted: by name, by key or in order."""
        hosts, what = self.hosts, f"{self.noun}_attr"
        named = hosts.vertex_attr if self.noun == "vertex" else hosts.edge_attr
        sizes = list(map(len, hosts.vertices)) if self.noun == "vertex" else hosts.sizes
        if isinstance(wanted, str | int):
            return {wanted: named(wanted)}
        if callable(wanted):
            return {None: named(wanted)}
        if isinstance(wanted, list | tuple) and wanted and all(isinstance(name, str) for name in wanted):
            try:
                return {name: named(name) for name in wanted}
            except MissingAttribute:
                if len(wanted) != sum(sizes):
                    raise
        parts = for_each_graph(wanted, self.graphs, what)
        if parts is None and isinstance(wanted, list | tuple) and len(wanted) == len(sizes) != sum(sizes):
            parts = list(wanted) if all(isinstance(part, tuple) for part in wanted) else None
        if parts is None:
            whole = range(len(sizes))
            return {
                None: self._keyed(wanted, whole, self._own())
                if is_keyed(wanted)
                else labels_of(wanted, sum(sizes), what)
            }
        own = self._own() if any(map(is_keyed, parts)) else []
        found = [
            self._keyed(part, range(g, g + 1), own) if is_keyed(part) else labels_of(part, sizes[g], what)
            for g, part in enumerate(parts)
        ]
        return {None: join(found)}

    def _own(self) -> list[Sequence[Any]]:
        """Returns each graph's vertices, or its edges as pairs of them."""
        if self.noun == "vertex":
            return self.hosts.vertices
        edges = self.hosts.edges()
        return [list(islice(edges, size)) for size in self.hosts.sizes]

    def _keyed(self, wanted: Any, graphs: range, own: list[Sequence[Any]]) -> Values:
        """Returns the labels that a mapping, a Series or a data frame has for some of the graphs."""
        what = f"{self.noun}_attr"
        if isinstance(wanted, Mapping):
            keys, values = list(wanted), list(wanted.values())
            return [values[place] for place in self._match(keys, graphs, own)]
        keys, labels = wanted.index.tolist(), labels_of(wanted, len(wanted), what)
        rows = [self.hosts.rows[g] for g in graphs]
        of_frames = all(index is not None for index in rows)
        sought = list(chain.from_iterable(index.tolist() for index in rows)) if of_frames else None
        if self.noun == "vertex" or (keys and isinstance(keys[0], tuple) and not set(sought or [None]) <= set(keys)):
            places = self._match(keys, graphs, own)
        elif sought is not None:
            places = match(keys, sought, what, "row")
        else:  # the edges have no keys of this kind
            return labels_of(labels, sum(self.hosts.sizes[g] for g in graphs), what)
        return np.asarray(labels)[np.asarray(places, np.intp)]

    def _match(self, keys: list[Any], graphs: range, own: list[Sequence[Any]]) -> Sequence[int]:
        """Returns the place among keys of each vertex or edge. A key may start with the graph, as in Counts.rows."""
        if keys == list(chain.from_iterable(own[g] for g in graphs)):
            return range(len(keys))
        places = _places(keys, f"{self.noun}_attr")
        with contextlib.suppress(ValueError):
            if len(graphs) > 1:
                return list(self._lookups(places, graphs, own, with_graph=True))
        return list(self._lookups(places, graphs, own, with_graph=False))

    def _lookups(
        self, places: dict[Any, int], graphs: range, own: list[Sequence[Any]], with_graph: bool
    ) -> Iterator[int]:
        for g in graphs:
            either_way = self.noun == "edge" and self.hosts.kinds[g] is not Edges.DIRECTED
            for item in own[g]:
                for key in (item, item[::-1]) if either_way else (item,):
                    if with_graph:
                        key = (self.graphs[g], key) if self.noun == "vertex" else (self.graphs[g], *key)
                    if key in places:
                        yield places[key]
                        break
                else:
                    raise ValueError(f"{self.noun}_attr has no label for the {self.noun} {item!r}")


def default_numbers(hosts: Hosts, sign: bool) -> Any:
    """Returns the attribute whose sign or bin is meant if none is named, as the command chooses it."""
    for name in ("sign", "weight") if sign else ("weight",):
        try:
            hosts.edge_attr(name)
        except MissingAttribute as error:
            missing = error
        else:
            return name
    if len(missing.known) == 1:
        return missing.known[0]
    raise missing


def condition(text: str, hosts: Hosts) -> tuple[str, Values, Callable[[str], str]]:
    """Returns the attribute that a condition of where tests, its values, and the condition for a new name."""
    parts = _CONDITION.fullmatch(text)
    if parts is None:
        raise ValueError(f"where is {text!r}, but must be like 'score>=700'")
    name, operator, operand = parts.groups()
    bars = "|" if len(name) > 2 and name[0] == name[-1] == "|" else ""  # for the absolute value
    name = name[1:-1].strip() if bars else name
    values = hosts.edge_attr(name)
    first = next((value for value in values if not is_missing(value)), None)
    operand = operand.strip()
    if not isinstance(first, _TIMES) or operand in ("", "NA"):
        return name, values, lambda new: bars + new + bars + operator + operand
    # Times are compared here, as their texts need not sort as they do.
    try:
        bound = _time_like(first, operand.strip("'\""))
    except ValueError:
        raise ValueError(f"where compares the times of {name!r} with {operand!r}, which is not one") from None
    sides = {value: None if is_missing(value) else _side(value, bound) for value in set(values)}
    return name, list(map(sides.__getitem__, values)), lambda new: new + operator + "0"


def _time_like(value: Any, text: str) -> Any:
    """Reads a time to compare with a value. Without a zone, it is in the value's."""
    if isinstance(value, np.datetime64):
        return np.datetime64(text)
    of_pandas = is_instance(value, "pandas", "Timestamp") or is_instance(value, "pandas", "Timedelta")
    bound: Any = type(value)(text) if of_pandas else datetime.datetime.fromisoformat(text.replace("Z", "+00:00"))
    if isinstance(value, datetime.timedelta):
        if not of_pandas:
            raise ValueError(text)
        return bound
    zone = getattr(value, "tzinfo", None)
    if bound.tzinfo is not None and zone is None:
        raise ValueError(text)
    if bound.tzinfo is None and zone is not None:
        return bound.tz_localize(zone) if of_pandas else bound.replace(tzinfo=zone)
    return bound


def _side(value: Any, bound: Any) -> int:
    if type(value) is datetime.date:
        value = datetime.datetime.combine(value, datetime.time())
    return int(value > bound) - int(value < bound)
