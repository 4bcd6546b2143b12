"""What count returns."""

from __future__ import annotations

import math
import pickle

import networkx as nx
import numpy as np
import pytest
from brute import brute_force, cells, labelled_graph

import orbitcat


def test_edges() -> None:
    graph = nx.karate_club_graph()
    counts = orbitcat.count(graph, 3, per="edge", numbering="orca")
    assert {frozenset(edge) for edge in counts.rows} == {frozenset(edge) for edge in graph.edges}
    assert counts.to_numpy()[:, 1].tolist() == [len(set(graph[u]) & set(graph[v])) for u, v in counts.rows]
    assert orbitcat.count(nx.DiGraph([("a", "b"), ("c", "a")]), 2, per="edge").rows == [("a", "b"), ("c", "a")]


def test_chosen_vertices() -> None:
    graph = labelled_graph(2, False)
    options = {"vertex_attr": "kind", "edge_attr": "tie"}
    want = {key: x for key, x in brute_force(graph, 3).items() if key[0] in ((1, 2), "-n")}
    assert cells(orbitcat.count(graph, 3, vertex=["-n", (1, 2)], **options)) == want
    assert orbitcat.count(graph, 3, vertex=(1, 2)).rows == [(1, 2)]
    assert orbitcat.count(nx.path_graph(5), 3, vertex=np.array([4, 0])).rows == [0, 4]


def test_columns() -> None:
    graph = nx.path_graph(3)
    assert orbitcat.count(graph, 3).columns == [0, 1, 2]
    assert orbitcat.count(graph, 3, up_to=True).columns == [(2, 0), (3, 0), (3, 1), (3, 2)]
    assert orbitcat.count(graph, 3, up_to=True, numbering="orca").columns == [0, 1, 2, 3]
    assert orbitcat.count(graph, 3, per="graph", numbering="form").columns == ["0,0,0,1,1,0"]


def test_millions_of_columns() -> None:
    graph = labelled_graph(3, True)
    counts = orbitcat.count(graph, 4, vertex_attr="kind", edge_attr="tie", vertex_colors=3, up_to=True)
    assert counts.columns[-1] == (4, 7161911)  # the paper's number of orbits, less 1
    table = counts.to_pandas(long=True)
    assert list(table.columns) == ["vertex", "order", "orbit", "count", "form"]
    want = brute_force(graph, 2) + brute_force(graph, 3) + brute_force(graph, 4)
    assert {(row.vertex, row.form): row.count for row in table.itertuples()} == want
    with pytest.raises(ValueError, match="too many to be dense"):
        orbitcat.count([graph] * 9, 4, vertex_attr="kind", edge_attr="tie", v=3).to_pandas()


def test_data_frames() -> None:
    grid = nx.grid_2d_graph(2, 2)
    frame = orbitcat.count(grid, 3, numbering="orca").to_pandas()
    assert (frame.index.name, frame.columns.name, list(frame.index)) == ("vertex", "orbit", list(grid))
    assert frame.to_numpy().tolist() == [[2, 2, 1, 0]] * 4
    frame = orbitcat.count([grid, nx.path_graph("ab")], 3, per="edge", up_to=True).to_pandas()
    assert frame.index.names == ["graph", "source", "target"]
    assert frame.loc[(1, "a", "b"), (2, 0)] == 1
    assert orbitcat.count(nx.empty_graph(2), 3).to_pandas(long=True).empty
    assert orbitcat.count([], 3).to_pandas().shape == (0, 3)


@pytest.mark.parametrize("leaves", [130_000, 200_000])  # between 2^63 and 2^64, and above
def test_large_counts_are_exact(leaves: int) -> None:
    star = np.stack([np.zeros(leaves, int), np.arange(1, leaves + 1)])
    counts = orbitcat.count(star, 5, per="graph")
    assert counts.to_numpy().max() == math.comb(leaves, 4) > 2**63
    assert counts.to_pandas().to_numpy().max() == math.comb(leaves, 4)
    assert counts.to_pandas(long=True)["count"].tolist() == [math.comb(leaves, 4)]
    with pytest.raises(OverflowError, match="to_numpy"):
        _ = counts.matrix


def test_signs() -> None:
    graph = nx.Graph([(0, 1, {"weight": -0.5}), (1, 2, {"weight": 3})])
    assert orbitcat.count(graph, 2, edge_sign=True).edge_labels == ["-", "+"]


def test_counts_can_be_pickled_and_changed() -> None:
    counts = pickle.loads(pickle.dumps(orbitcat.count(nx.path_graph("ab"), 2)))
    counts.matrix.data *= 2
    assert (counts.rows, counts.matrix.sum()) == (["a", "b"], 4)
