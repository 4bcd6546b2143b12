"""Counts by trying every vertex set in every order, straight from docs/definitions.md."""

from __future__ import annotations

import random
from collections import Counter
from itertools import combinations, permutations
from typing import Any

import networkx as nx

import orbitcat


def labelled_graph(seed: int, directed: bool) -> Any:
    """Returns a graph with an isolated vertex, vertices of several types out of order, and both kinds of label."""
    rng = random.Random(seed)
    graph = nx.DiGraph() if directed else nx.Graph()
    for i, vertex in enumerate(["z", 7, (1, 2), "7", "-n", frozenset("a"), 2.5, "alone"]):
        graph.add_node(vertex, kind="xy"[i % 2])
    for i, (u, v) in enumerate(rng.sample(list(permutations(list(graph)[:-1], 2)), 16)):
        graph.add_edge(u, v, tie=1 + i % 2)
    return graph


def brute_force(graph: Any, n: int) -> Counter[tuple[Any, str]]:
    """Returns the count of each vertex and form in a graph of labelled_graph."""

    def entry(u: Any, v: Any) -> int:
        if u is v:
            return "xy".index(graph.nodes[u]["kind"])
        return graph.edges[u, v]["tie"] if graph.has_edge(u, v) else 0

    def serialise(order: tuple[Any, ...]) -> list[int]:
        form = []
        for j, v in enumerate(order):
            form += [entry(u, v) for u in order[: j + 1]]
            form += [entry(v, u) for u in reversed(order[:j]) if graph.is_directed()]
        return form

    counts: Counter[tuple[Any, str]] = Counter()
    for chosen in combinations(graph, n):
        if nx.is_connected(nx.Graph(graph.subgraph(chosen))):
            for root in chosen:
                form = min(serialise(order) for order in permutations(chosen) if order[0] is root)
                counts[root, ",".join(map(str, form))] += 1
    return counts


def cells(counts: orbitcat.Counts) -> dict[tuple[Any, str], int]:
    """Returns the counts that are not zero, by row and form."""
    entries = counts.matrix.tocoo()
    return {
        (counts.rows[i], counts.forms[j]): x for i, j, x in zip(entries.row, entries.col, entries.data, strict=True)
    }
