"""The peers of `catquery adjacency`, each given the graph once for all its patterns.

Usage: python3 adjacency.py motifcluster|gradco EDGES
       python3 adjacency.py hetmatpy EDGES NODES

It prints the seconds that the matrices took, without imports and reading, and then
for each its number of entries and a checksum, as the program in adjacencies/ does.
"""

import functools
import importlib
import itertools
import os
import sys
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

# A matrix, after the vertices of its rows and of its columns.
Named = tuple[Any, Any, Any]


def motifcluster(arcs: Any) -> Iterator[Named]:
    build = importlib.import_module("motifcluster.motifadjacency").build_motif_adjacency_matrix
    vertices = np.arange(arcs.shape[0])
    return ((vertices, vertices, build(arcs, f"M{i}", "struc", "unweighted", "sparse")) for i in range(1, 14))


def gradco(arcs: Any) -> Iterator[Named]:
    module = importlib.import_module("gradco")
    vertices, edges = np.arange(arcs.shape[0]), sparse.csr_array(arcs + arcs.T)

    def matrices() -> Iterator[Named]:
        counter = module.Counter(edges)
        counter.count()
        for matrix in counter.generate_graphlet_adjacencies():
            yield vertices, vertices, matrix

    return matrices()


def hetmatpy(arcs: Any, nodes: str) -> Iterator[Named]:
    dwpc = importlib.import_module("hetmatpy.degree_weight").dwpc
    stored = importlib.import_module("hetmatpy.hetmat").HetMat
    metagraph = importlib.import_module("hetnetpy.hetnet").MetaGraph
    colours = np.loadtxt(nodes, dtype=np.int64, skiprows=1)[:, 1]
    kinds = "ABC"[: colours.max() + 1]
    members = {kind: np.flatnonzero(colours == i) for i, kind in enumerate(kinds)}
    edges = sparse.csc_matrix(arcs + arcs.T)

    @functools.cache
    def block(source: str, target: str) -> Named:
        return members[source], members[target], edges[members[source]][:, members[target]]

    links = [(a, b, "x", "both") for a, b in itertools.combinations_with_replacement(kinds, 2)]
    schema = metagraph.from_edge_tuples(links, {kind: kind for kind in kinds + "x"})
    # The host stays in memory, where hetmatpy would read it from files for each path.
    in_memory = {
        "metagraph": schema,
        "get_node_identifiers": lambda _, kind: members[kind.identifier],
        "metaedge_to_adjacency_matrix": lambda _, edge, **__: block(edge.source.identifier, edge.target.identifier),
    }
    graph = type("InMemory", (stored,), in_memory)("unused")
    paths = [schema.metapath_from_abbrev("x".join(path)) for path in itertools.product(kinds, repeat=4)]
    return (dwpc(graph, path, damping=0, dense_threshold=1) for path in paths)


def describe(rows: Any, columns: Any, matrix: Any) -> str:
    cells = sparse.coo_matrix(matrix)
    u, v = np.asarray(rows, np.uint64)[cells.row], np.asarray(columns, np.uint64)[cells.col]
    counts = np.rint(cells.data * (u != v)).astype(np.uint64)
    return f"{np.count_nonzero(counts)} {(counts * (2 * u + 1) * (3 * v + 1)).sum()}"


def main(peer: str, path: str, *nodes: str) -> None:
    out = os.dup(1)
    os.dup2(2, 1)  # gradco prints its progress
    ends = np.loadtxt(path, dtype=np.int64)
    n = ends.max() + 1
    arcs = sparse.csr_matrix((np.ones(len(ends)), ends.T), shape=(n, n))
    matrices = (
        hetmatpy(arcs, *nodes) if peer == "hetmatpy" else {"motifcluster": motifcluster, "gradco": gradco}[peer](arcs)
    )
    lines, seconds, start = [], 0.0, time.perf_counter()
    for named in matrices:
        seconds += time.perf_counter() - start
        lines.append(describe(*named))
        start = time.perf_counter()
    with os.fdopen(out, "w") as results:
        print(seconds, *lines, sep="\n", file=results)


if __name__ == "__main__":
    main(*sys.argv[1:])
