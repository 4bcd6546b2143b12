"""The keywords of each function, and how they become flags."""

from __future__ import annotations

import difflib
import functools
import numbers
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict

import numpy as np

from ._labels import label_text

Path = str | os.PathLike[str]
Form = str | Sequence[int]
Numbering = Literal["native", "geomine", "orca", "sarajlic", "form"]


class Common(TypedDict, total=False):
    threads: int | None
    quiet: bool


class InputOptions(Common, total=False):
    """How graphs are read and coloured."""

    directed: bool | None
    undirected: bool
    nodes: Any
    nodes_by_row: bool
    nodes_name_column: Any
    source_column: Any
    target_column: Any
    input_format: str | None
    vertex_attr: Any
    edge_attr: Any
    edge_sign: bool
    vertex_labels: Iterable[Any] | None
    edge_labels: Iterable[Any] | None
    vertex_colours: int | None
    edge_colours: int | None
    vertex_bins: Iterable[float] | None
    edge_bins: Iterable[float] | None
    where: str | Iterable[str] | None
    # These are for files only.
    graph_: str | int | None
    vertex_name: str | None
    encoding: str | None
    delimiter: str | None
    header: bool | None
    nodes_header: bool | None
    sheet: str | None
    nodes_sheet: str | None


class HostOptions(InputOptions, total=False):
    numbering: Numbering
    catalogue: Path | None
    unlisted: Literal["error", "skip"] | None


class CountOptions(HostOptions, total=False):
    per: Literal["vertex", "edge", "graph"]
    vertex: Any
    up_to: bool
    disconnected: bool
    non_induced: bool
    save_catalogue: Path | None
    samples: int | None
    seed: int | None
    shard: str | None
    memory: str | int | None


class MotifOptions(HostOptions, total=False):
    random: int | None
    estimate: bool
    samples: int | None
    seed: int | None
    null: Literal["rewire", "colours"]
    swaps: int | None
    tail: Literal["over", "under", "both"]
    sort: Literal["graphlet", "count", "z"]
    memory: str | int | None


class Kind(TypedDict, total=False):
    orbits: bool
    edge_orbits: bool
    disconnected: bool


class FindOptions(HostOptions, Kind, total=False):
    form: Form | None
    id: int | None
    pattern: str | None
    vertex: Any
    limit: int | None
    non_induced: bool


class DrawOptions(HostOptions, Kind, total=False):
    form: Form | Iterable[Form] | None
    id: int | Iterable[int] | None
    pattern: str | Iterable[str] | None
    vertex: Any
    top: int | None
    columns: int | None
    title: str | None
    format: Literal["svg", "dot", "tikz"]


class CompareOptions(InputOptions, total=False):
    catalogue: Path | None
    unlisted: Literal["error", "skip"] | None
    memory: str | int | None


class SimilarOptions(CompareOptions, total=False):
    vertex: Any
    top: int | None


class TypeOptions(Common, total=False):
    vertex_colours: int | None
    edge_colours: int | None
    directed: bool


class BuildOptions(TypeOptions, total=False):
    edge_orbits: bool


class ListOptions(TypeOptions, Kind, total=False):
    numbering: Numbering
    catalogue: Path | None
    explain: bool
    vertex_labels: Iterable[Any] | None
    edge_labels: Iterable[Any] | None
    pattern: str | Iterable[str] | None
    form: Form | Iterable[Form] | None
    id: int | Iterable[int] | None


_ALIASES = {"v": "vertex_colours", "e": "edge_colours", "catalog": "catalogue", "save_catalog": "save_catalogue"}
_LISTS = {"vertex", "where", "form", "id", "pattern"} | {
    f"{noun}_{what}" for noun in ("vertex", "edge") for what in ("attr", "labels", "bins")
}
_OPPOSITES = {"directed": "--undirected", "header": "--no-header", "nodes_header": "--no-nodes-header"}


@functools.cache
def _switches(known: type) -> frozenset[str]:
    return frozenset(name for name, kind in known.__annotations__.items() if "'bool" in repr(kind))


def checked(options: Mapping[str, Any], known: type) -> dict[str, Any]:
    """Returns the keywords that have a value, under their first names."""
    given = {}
    for name, value in options.items():
        name = _ALIASES.get(name, name.replace("color", "colour"))
        if name not in known.__annotations__:
            near = difflib.get_close_matches(name, known.__annotations__, 1)
            raise TypeError(f"unexpected keyword {name!r}" + (f"; did you mean {near[0]!r}?" if near else ""))
        if value is None:
            continue
        if name in _switches(known):
            value = switch(name, value)
        elif isinstance(value, bool) and name != "vertex":
            raise TypeError(f"{name} takes a value, not {value!r}")
        given[name] = value
    return given


def switch(name: str, value: object) -> bool:
    if not isinstance(value, numbers.Integral | np.bool_) or value not in (True, False):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def order(n: object) -> str:
    """Returns the flag for an order."""
    if not isinstance(n, numbers.Integral) or isinstance(n, bool):
        raise TypeError(f"the order n must be an integer, not {n!r}")
    return f"--order={n}"


def flags(options: Mapping[str, Any]) -> list[str]:
    """Returns keywords as flags. Each is one argument, --name=value, so no value can be taken for a flag."""
    arguments = []
    for name, value in options.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        if value is True:
            arguments.append(flag)
        elif value is False:
            arguments += [_OPPOSITES[name]] if name in _OPPOSITES else []
        else:
            arguments += [f"{flag}={text}" for text in _values(name, value)]
    return arguments


def _values(name: str, value: Any) -> list[str]:
    """Returns the text of each use of a flag."""
    if name in ("catalogue", "save_catalogue", "nodes", "schema", "against", "in"):
        return [path_text(path) for path in (value if isinstance(value, list) else [value])]
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [str(value)]
    items = list(value)
    if name not in _LISTS:
        raise TypeError(f"{name} takes one value, not {type(value).__name__}")
    if name.endswith("_labels"):
        if isinstance(value, set | frozenset):
            raise TypeError(f"{name} gives the labels an order, which a set lacks")
        return [",".join('"' + label_text(label).replace('"', '""') + '"' for label in items)]
    if name.endswith("_bins") or (name == "form" and all(isinstance(item, numbers.Integral) for item in items)):
        return [",".join(map(str, items))]
    if not items:
        raise ValueError(f"{name} is empty")
    return [text for item in items for text in _values(name, item)]


def path_text(path: Any) -> str:
    """Returns a path in a form that is not taken for standard input."""
    text = os.fsdecode(path)
    return os.path.join(os.curdir, text) if text == "-" else text
