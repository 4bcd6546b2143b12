"""Tells what kind of graph, or collection of graphs, a caller's object is."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np
import scipy.sparse

from . import _arrays, _libraries
from ._arrays import Layout
from ._hosts import Hosts, concatenate
from ._libraries import is_instance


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
        or is_instance(value, "pandas", "DataFrame")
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
    if is_instance(graph, "torch_geometric.data", "Batch"):
        return graph.to_data_list(), True
    if _is_array(graph) and (graph.ndim == 3 or (graph.ndim == 1 and graph.dtype == object)):
        return list(graph), True
    if is_path(graph) or _is_object(graph) or _is_array(graph):
        return [graph], False
    if is_instance(graph, "networkx.classes.reportviews", "OutEdgeView"):
        return [list(graph)], False
    if isinstance(graph, Mapping) or not (isinstance(graph, Iterable) or hasattr(type(graph), "__getitem__")):
        raise _wrong_type(graph)
    items = list(graph)
    return ([items], False) if items and _is_row(items[0]) else (items, True)


def _wrong_type(value: object) -> TypeError:
    return TypeError(
        "a graph must be of networkx, igraph or PyTorch Geometric, a sparse matrix, an array or a data frame "
        f"of edges, a path, or a list of these; not {type(value).__name__}"
    )


def convert(graphs: Sequence[Any], layout: Layout) -> Hosts:
    """Converts graphs that are in memory."""
    parts = []
    for _, alike in groupby(graphs, type):
        run = list(alike)
        if is_networkx(run[0]):
            _refuse_layout(layout)
            parts.append(_libraries.from_networkx(run))
        else:
            parts += (_convert_one(graph, layout) for graph in run)
    return concatenate(parts)


def _convert_one(graph: Any, layout: Layout) -> Hosts:
    if scipy.sparse.issparse(graph):
        return _arrays.from_sparse(graph, layout)
    if is_instance(graph, "pandas", "DataFrame"):
        return _arrays.from_frame(graph, layout)
    if isinstance(graph, list) and graph and isinstance(graph[0], tuple) and layout.input_format in (None, "edges"):
        return _arrays.from_pairs(graph, layout)
    if _is_array(graph) or isinstance(graph, list | tuple):
        return _arrays.from_array(_arrays.to_array(graph), layout)
    if not _is_object(graph):
        raise _wrong_type(graph)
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
