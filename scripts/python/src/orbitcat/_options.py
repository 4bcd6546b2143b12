"""Checks keywords, and turns them into flags."""

from __future__ import annotations

import difflib
import functools
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._keywords import OPPOSITES
from ._labels import label_text

Path = str | os.PathLike[str]

_ALIASES = {"v": "vertex_colours", "e": "edge_colours", "catalog": "catalogue", "save_catalog": "save_catalogue"}
_JOINED = {"vertex_bins", "edge_bins", "points", "between", "ends"}  # whose items stand in one value, with commas


@functools.cache
def _kinds(known: type) -> dict[str, str]:
    """Returns what _keywords.py notes of each keyword: "switch", "repeated", "file" or nothing."""
    return {name: getattr(kind, "__metadata__", [""])[0] for name, kind in known.__annotations__.items()}


def first_name(name: str) -> str:
    """Returns the keyword for an alias. networkx and PyTorch Geometric say node for vertex."""
    name = _ALIASES.get(name, name.replace("color", "colour"))
    return "vertex" + name[4:] if name == "node" or name.startswith("node_") else name


def checked(options: Mapping[str, Any], known: type) -> dict[str, Any]:
    """Returns the keywords that have a value, under their first names."""
    kinds, given = _kinds(known), {}
    for alias, value in options.items():
        name = alias if alias in kinds else first_name(alias)
        if name not in kinds:
            near = difflib.get_close_matches(name, kinds, 1)
            raise TypeError(f"unexpected keyword {alias!r}" + (f"; did you mean {near[0]!r}?" if near else ""))
        if value is None:
            continue
        if name in given:
            raise TypeError(f"{name} is given twice, under two of its names")
        if kinds[name] == "switch":
            value = switch(name, value)
        elif isinstance(value, bool) and name not in ("vertex", "points"):
            raise TypeError(f"{name} takes a value, not {value!r}")
        elif name == "per" and value == "node":
            value = "vertex"
        given[name] = value
    return given


def switch(name: str, value: object) -> bool:
    if not isinstance(value, numbers.Integral | np.bool_) or value not in (True, False):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def order(n: object) -> list[str]:
    """Returns the flag for an order, if there is one."""
    if n is None:
        return []
    if not isinstance(n, numbers.Integral) or isinstance(n, bool):
        raise TypeError(f"the order n must be an integer, not {n!r}")
    return [f"--order={n}"]


def flags(options: Mapping[str, Any], known: type) -> list[str]:
    """Returns keywords as flags. Each is one argument, --name=value, so no value can be taken for a flag."""
    kinds, arguments = _kinds(known), []
    for name, value in options.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        if value is True:
            arguments.append(flag)
        elif value is False:
            arguments += [OPPOSITES[name]] if name in OPPOSITES else []
        elif kinds.get(name) == "file":
            arguments.append(f"{flag}={path_text(value)}")
        else:
            arguments += [f"{flag}={text}" for text in _values(name, value, kinds.get(name) == "repeated")]
    return arguments


def _values(name: str, value: Any, repeated: bool) -> list[str]:
    """Returns the text of each use of a flag."""
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [str(value)]
    items = list(value)
    if name.endswith("_labels"):
        if isinstance(value, set | frozenset):
            raise TypeError(f"{name} gives the labels an order, which a set lacks")
        return [",".join('"' + label_text(label).replace('"', '""') + '"' for label in items)]
    if name in _JOINED or (name == "form" and all(isinstance(item, numbers.Integral) for item in items)):
        return [",".join(map(str, items))]
    if not repeated:
        raise TypeError(f"{name} takes one value, not {type(value).__name__}")
    if not items:
        raise ValueError(f"{name} is empty")
    if set(map(type, items)) == {str}:
        return items
    return [text for item in items for text in _values(name, item, False)]


def path_text(path: Any) -> str:
    """Returns a path in a form that is not taken for standard input."""
    text = os.fsdecode(path)
    return os.path.join(os.curdir, text) if text == "-" else text
