"""Tells what kind of graph, or collection of graphs, a caller's object is."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np
import scipy.sparse

from . import _arrays, _libraries
from ._arrays import Layout
from ._frames import Frame, column_values, is_column, is_frame, is_instance
from ._hosts import Hosts, concatenate
from ._molecules import from_molecules, is_molecule


def is_path(value: object) -> bool:
    return isinstance(value, str | bytes | os.PathLike)


def one_of_each_type(values: Sequence[Any]) -> Iterable[Any]:
    return dict(zip(map(type, values), values, strict=True)).values()


def is_networkx(value: object) -> bool:
    return is_instance(value, "networkx", "Graph")


def _is_array(value: object) -> bool:
    return isinstance(value, np.ndarray) or is_instance(value, "torch", "Tensor")


def _is_object(value: object) -> bool:
    """Reports whether a value is a graph of some library, and not an array or a list."""
    return (
        is_networkx(value)
        or scipy.sparse.issparse(value)
        or is_instance(value, "igraph", "Graph")
        or is_frame(value)
        or is_molecule(value)
        or is_instance(value, "torch_geometric.data", "Data")
        or is_instance(value, "torch_geometric.data", "HeteroData")
    )


def _is_row(value: Any) -> bool:
    """Reports whether the first item of a list makes that list one graph: its edges, or the rows of an array."""
    if _is_array(value):
        return bool(value.ndim == 1)
    if isinstance(value, tuple):
        return not any(map(_is_array, value))
    return isinstance(value, list) and bool(value) and not isinstance(value[0], list | tuple | np.ndarray)


def split(graph: Any) -> tuple[list[Any], bool]:
    """Returns the graphs that an argument holds, and whether it is a collection."""
    if _is_batch(graph):
        return graph.to_data_list(), True
    if _is_array(graph) and (graph.ndim == 3 or (graph.ndim == 1 and graph.dtype.kind in "OU")):
        return list(graph), True
    if is_path(graph) or _is_object(graph) or _is_array(graph):
        return [graph], False
    if is_instance(graph, "networkx.classes.reportviews", "OutEdgeView"):
        return [list(graph)], False
    if isinstance(graph, Mapping):
        if not all(_is_object(g) or is_path(g) or (_is_array(g) and g.ndim == 2) for g in graph.values()):
            raise wrong_type(graph)
        return list(graph.values()), True
    if not (isinstance(graph, Iterable) or hasattr(type(graph), "__getitem__")):
        raise wrong_type(graph)
    items = column_values(graph).tolist() if is_column(graph) else list(graph)
    if any(map(_is_batch, one_of_each_type(items))):  # as a DataLoader gives them
        return [data for item in items for data in (item.to_data_list() if _is_batch(item) else [item])], True
    return ([items], False) if items and _is_row(items[0]) else (items, True)


def _is_batch(value: object) -> bool:
    return is_instance(value, "torch_geometric.data", "Batch")


def wrong_type(value: object, place: str = "this") -> TypeError:
    if value is None and place != "this":
        return TypeError(f"{place} is None, as RDKit gives for a molecule that it cannot parse")
    return TypeError(
        "a graph must be of networkx, igraph, PyTorch Geometric or RDKit, a sparse matrix, an array or a data frame "
        f"of edges, a path, or a list of these; {place} is {type(value).__name__}"
    )


def convert(graphs: Sequence[Any], layouts: Sequence[Layout], place: Callable[[int], str]) -> Hosts:
    """Converts graphs that are in memory. place names one of them in an error."""
    parts, start = [], 0
    for _, alike in groupby(graphs, type):
        run = list(alike)
        if is_networkx(run[0]):
            _refuse_layout(layouts[start])
            parts.append(_libraries.from_networkx(run))
        elif is_molecule(run[0]):
            _refuse_layout(layouts[start])
            parts.append(from_molecules(run, lambda i, start=start: place(start + i)))  # type: ignore[misc]
        else:
            parts += (_convert_one(graphs[i], layouts[i], place(i)) for i in range(start, start + len(run)))
        start += len(run)
    return concatenate(parts)


def _convert_one(graph: Any, layout: Layout, place: str) -> Hosts:
    if scipy.sparse.issparse(graph):
        return _arrays.from_sparse(graph, layout)
    if is_frame(graph):
        return _arrays.from_frame(Frame.of(graph), layout)
    if isinstance(graph, list) and graph:
        form = layout.input_format
        if form == "triples" or (isinstance(graph[0], tuple) and form in (None, "edges")):
            return _arrays.from_tuples(graph, layout)
    if _is_array(graph) or isinstance(graph, list | tuple):
        return _arrays.from_array(_arrays.to_array(graph), layout)
    if not _is_object(graph):
        raise wrong_type(graph, place)
    _refuse_layout(layout)
    if is_instance(graph, "igraph", "Graph"):
        return _libraries.from_igraph(graph)
    if is_instance(graph, "torch_geometric.data", "HeteroData"):
        return _libraries.from_hetero_data(graph)
    return _libraries.from_data(graph)


def _refuse_layout(layout: Layout) -> None:
    for name, value in vars(layout).items():
        if value is not None and value is not False:
            raise ValueError(f"{name} goes with a file, an array or a data frame; this graph has its own vertices")
