"""The functions of the package GEOMINE, with its arguments, forms and numbers. See docs/geomine.md.

A graph is a matrix of edge colours, with the vertices' colours on its diagonal. As in that package,
sizee counts 0, for no edge, among the edge colours: 2 means plain graphs. So does 1, as in its paper.
"""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._count import count
from ._input import Command
from ._keywords import CountOptions, ListOptions
from ._options import flags, order
from ._process import run

__all__ = ["Canonical", "Count", "DiCanonical", "DiCount", "DiGenerator", "Generator", "lis2mat"]

Integers = NDArray[np.int64]


def Canonical(GG: ArrayLike, ref: int = -1) -> Integers:
    """Returns the canonical form of an undirected graph, or with ref that of the vertex's orbit."""
    return _canonical(GG, ref, directed=False)


def DiCanonical(GG: ArrayLike, ref: int = -1) -> Integers:
    """Is Canonical for a directed graph."""
    return _canonical(GG, ref, directed=True)


def Generator(n: int, sizev: int, sizee: int, orbg: bool = False, connect: bool = False, Time: bool = True) -> Integers:
    """Returns the sorted forms of a type's undirected graphs, or with orbg of its orbits. Time is not used."""
    return _forms(n, orbg, _scope(sizev, sizee, connect) | {"numbering": "geomine"})


def DiGenerator(
    n: int, sizev: int, sizee: int, orbg: bool = False, connect: bool = False, Time: bool = True
) -> Integers:
    """Is Generator for directed graphs."""
    return _forms(n, orbg, _scope(sizev, sizee, connect) | {"directed": True})


def Count(G: ArrayLike, ref: int, k: int, sizev: int, sizee: int, connect: bool = False) -> Integers:
    """Returns how often the vertex ref is in each orbit of Generator(k, sizev, sizee, True, connect)."""
    return _count(G, ref, k, _scope(sizev, sizee, connect), directed=False)


def DiCount(G: ArrayLike, ref: int, k: int, sizev: int, sizee: int, connect: bool = False) -> Integers:
    """Is Count for a directed graph."""
    return _count(G, ref, k, _scope(sizev, sizee, connect), directed=True)


def lis2mat(v: ArrayLike, n: int) -> Integers:
    """Returns the matrix of a form of order n, whose length says whether it is directed."""
    form = np.ravel(v)
    matrix = np.zeros((n, n), np.int64)
    if len(form) == n * n:
        # Vertex j's entries start at j squared, and run down its column and then back along its row.
        i, j = np.indices((n, n))
        matrix[:] = form[np.where(i <= j, j * j + i, i * i + 2 * i - j)]
    elif len(form) == n * (n + 1) // 2:
        i, j = np.tril_indices(n)
        matrix[i, j] = matrix[j, i] = form
    else:
        raise ValueError(f"a form of order {n} has {n * (n + 1) // 2} or {n * n} entries, not {len(form)}")
    return matrix


def _scope(sizev: int, sizee: int, connect: bool) -> dict[str, Any]:
    if min(operator.index(sizev), operator.index(sizee)) < 1:
        raise ValueError("sizev and sizee must be at least 1")
    return {"vertex_colours": int(sizev), "edge_colours": max(int(sizee) - 1, 1), "disconnected": not connect}


def _matrix(graph: ArrayLike, directed: bool) -> NDArray[Any]:
    matrix = np.asarray(graph)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"the matrix must be square, but has the shape {matrix.shape}")
    if not directed and not np.array_equal(matrix, matrix.T, equal_nan=matrix.dtype.kind == "f"):
        raise ValueError("the matrix is not symmetric: DiCanonical and DiCount take directed graphs")
    return matrix


def _integers(text: bytes) -> Integers:
    return np.fromstring(text.replace(b",", b" "), np.int64, sep=" ")


def _canonical(graph: ArrayLike, ref: int, directed: bool) -> Integers:
    with Command({"input_format": "matrix", "directed": directed, "numbering": "geomine"}, CountOptions) as command:
        source = command.add(_matrix(graph, directed))
        if ref != -1:
            command.options["root"] = source.name(ref)
        return _integers(command.run(["canon"]))


def _forms(n: int, orbits: bool, options: dict[str, Any]) -> Integers:
    text = run("catquery", ["list", *order(n), *flags(options | {"orbits": bool(orbits)}, ListOptions)])
    length = n * n if options.get("directed") else n * (n + 1) // 2
    # A row is a number, a form and, for an orbit, its graphlet's number.
    return _integers(text.partition(b"\n")[2]).reshape(-1, 1 + length + bool(orbits))[:, 1 : 1 + length].copy()


def _count(graph: ArrayLike, ref: int, k: int, scope: dict[str, Any], directed: bool) -> Integers:
    matrix = _matrix(graph, directed)
    vertex_colour = int(matrix.diagonal().max(initial=0))
    edge_colour = int(matrix[~np.eye(len(matrix), dtype=bool)].max(initial=0))
    if vertex_colour >= scope["vertex_colours"]:
        raise ValueError(f"the matrix has the vertex colour {vertex_colour}, so sizev must be over {vertex_colour}")
    if edge_colour > scope["edge_colours"]:
        raise ValueError(f"the matrix has the edge colour {edge_colour}, so sizee, which counts 0 too, must be over it")
    vertex = ref + len(matrix) if ref < 0 else ref
    counts = count(matrix, k, input_format="matrix", directed=directed, vertex=vertex, numbering="geomine", **scope)
    if not counts.columns or isinstance(counts.columns[0], str):
        raise ValueError("the type has too many orbits to number without a catalogue: see the notice")
    row: Integers = counts.to_numpy()[0]
    return row
