"""Counts at pairs, adjacency, single labels, chosen patterns and cohorts."""

from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from brute import cells, labelled_graph

import orbitcat

COLOURS = {"vertex_attr": "kind", "edge_attr": "tie"}


@pytest.mark.parametrize("directed", [False, True])
def test_a_pair_counts_as_the_edge_would(directed: bool) -> None:
    graph = labelled_graph(3, directed)
    pairs = [("alone", (1, 2), 2), (7, "z", 1), ("z", 7, 2), ("7", 2.5, 1), (7, "z", 1)]
    counts = orbitcat.count(graph, 3, pairs=pairs, **COLOURS)
    assert counts.rows == [pair[:2] for pair in pairs]
    for (u, v, tie), row in zip(pairs, counts.to_numpy().tolist(), strict=True):
        joined = graph.copy()
        joined.remove_edges_from([(u, v), (v, u)])
        joined.add_edge(u, v, tie=tie)
        wanted = orbitcat.count(joined, 3, per="edge", **COLOURS)
        assert row == wanted.to_numpy()[list(map(set, wanted.rows)).index({u, v})].tolist()


def test_what_pairs_may_be() -> None:
    graph, pairs = nx.relabel_nodes(nx.path_graph(6), lambda v: 5 - v), [(0, 2), (5, 1), (3, 0), (2, 4)]
    wanted = orbitcat.count(graph, 4, pairs=pairs).to_numpy()
    table = {"to": [v for _, v in pairs], "label": [0, 1, 1, 0], "from": [u for u, _ in pairs]}
    for given in (np.array(pairs), np.array(pairs).T, pd.DataFrame(table), pl.DataFrame(table), iter(pairs)):
        counts = orbitcat.count(graph, 4, pairs=given)
        assert (counts.rows, counts.to_numpy().tolist()) == (pairs, wanted.tolist())
    nx.write_edgelist(nx.path_graph(6), "g.txt", data=False)
    assert orbitcat.count("g.txt", 4, pairs=pairs).to_numpy().tolist() == wanted.tolist()
    assert orbitcat.count(graph, 4, pairs=[]).matrix.shape == (0, wanted.shape[1])
    bad: list[tuple[Any, str]] = [([(0, 9)], "no vertex 9"), ("g.txt", "not a path"), (np.eye(2), "two readings")]
    for given, cause in bad:
        with pytest.raises((ValueError, TypeError), match=cause):
            orbitcat.count(graph, 4, pairs=given)
    with pytest.raises(ValueError, match="'b' twice"):
        orbitcat.count(nx.path_graph("abc"), 3, pairs=[("a", "c"), ("b", "b")])


def test_adjacency() -> None:
    graph = nx.les_miserables_graph()
    links = nx.to_numpy_array(graph, weight=None)
    triangles = orbitcat.adjacency(graph, pattern="A - B, B - C, C - A")
    assert (triangles.rows, triangles.matrix.toarray().tolist()) == (list(graph), (links @ links * links).tolist())
    nx.write_edgelist(graph, "g.txt", data=False)
    from_file = orbitcat.adjacency("g.txt", pattern="A - B, B - C, C - A").to_pandas()
    assert set(from_file.itertuples(index=False)) == set(triangles.to_pandas().itertuples(index=False))
    steps = orbitcat.adjacency(nx.path_graph("abc", nx.DiGraph), pattern="A -> B, B -> C", ends=["A", "C"])
    assert list(steps.to_pandas().itertuples(index=False)) == [("a", "c", 1)]


def test_contrast_and_motifs_of_a_collection() -> None:
    graphs = {f"g{i}": nx.watts_strogatz_graph(20, 4, 0.9 * (i % 2), i) for i in range(10)}
    groups = pd.Series({name: ["ring", "random"][i % 2] for i, name in enumerate(graphs)})
    options = {"value": "count", "between": ["ring", "random"]}
    table = orbitcat.contrast(graphs, 3, groups=groups[::-1], **options)
    assert (table["mean_b"], table["p"][1]) == ([60, 20], pytest.approx(0.008, abs=0.005))
    assert orbitcat.contrast(list(graphs.values()), 3, groups=groups.tolist(), **options) == table
    frame = pl.DataFrame({"graph": list(graphs), "group": groups.tolist()})
    assert orbitcat.contrast(graphs, 3, groups=frame.reverse(), **options) == table
    for name, graph in graphs.items():
        nx.write_edgelist(graph, f"{name}.txt", data=False)
    for given in (groups, groups.tolist()):
        assert orbitcat.contrast([f"{name}.txt" for name in graphs], 3, groups=given, **options) == table
    assert orbitcat.contrast(graphs, 3, groups=groups, subjects=[0, 1, 0, 1, 2, 3, 4, 5, 6, 7], **options) != table
    with pytest.raises(ValueError, match="groups has nothing for the graph 'g9'"):
        orbitcat.contrast(graphs, 3, groups=groups[:-1])
    assert orbitcat.motifs(graphs, 3, random=3)["graph"][:3] == ["g0", "g0", "g1"]


def test_given_random_graphs_and_permutations() -> None:
    cliques, paths = [nx.complete_graph(k) for k in (4, 5, 6)], [nx.path_graph(k) for k in (5, 6, 7)]
    assert orbitcat.motifs(nx.complete_graph(7), 3, random_from=cliques)["mean"] == [pytest.approx(34 / 3, rel=1e-4)]
    value, p = orbitcat.compare(cliques, measure="mmd", against=paths, permutations=200, seed=1)
    assert (value, p) == (orbitcat.compare(cliques, measure="mmd", against=paths), pytest.approx(0.1, abs=0.07))


def test_each_label() -> None:
    graph = nx.MultiGraph([(0, 1, {"tie": "x"}), (0, 1, {"tie": "y"}), (1, 2, {"tie": "x"})])
    counts = orbitcat.count(graph, 3, per="graph", edge_attr="tie", each_label=True)
    assert (counts.edge_labels, sorted(cells(counts).values())) == (["x", "y"], [1, 1])
    for labels, separator in ((["x;y", "x"], {"label_separator": ";"}), ([{"x", "y"}, ["x"]], {})):
        same = orbitcat.count(nx.path_graph(3), 3, per="graph", edge_attr=labels, each_label=True, **separator)
        assert cells(same) == cells(counts)


def test_explained_columns_are_patterns_for_find() -> None:
    molecules = ["CCO", "OCC(=O)N", "c1ccccc1[O-]"]
    counts = orbitcat.count(molecules, 3, per="graph", min_order=1, numbering="form", explain=True)
    assert list(counts.to_pandas().columns) == counts.columns
    for words, column in zip(counts.columns, counts.to_numpy().T.tolist(), strict=True):
        found = orbitcat.find(molecules, pattern=words)["graph"]
        assert [found.count(g) for g in range(3)] == column


def test_chosen_patterns() -> None:
    patterns = ["A - B, B - C, C - A", "A - B"]
    counts = orbitcat.count([nx.complete_graph(4), nx.path_graph(3)], per="graph", pattern=patterns)
    assert (counts.columns, counts.to_numpy().tolist()) == (patterns, [[4, 6], [0, 2]])
    assert counts.to_pandas(long=True)["pattern"].tolist() == [*patterns, "A - B"]
    graph = nx.les_miserables_graph()
    assert orbitcat.count(graph, pattern=patterns[0]).to_numpy()[:, 0].tolist() == list(nx.triangles(graph).values())
    pinned = orbitcat.find(graph, pattern=patterns[0], pin={"B": "Myriel"})
    assert [row[1] for row in pinned] == ["Myriel"] * nx.triangles(graph, "Myriel")
