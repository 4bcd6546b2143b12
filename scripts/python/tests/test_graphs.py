"""Every kind of graph gives the counts that brute force does."""

from __future__ import annotations

import pickle
from pathlib import Path
from typing import Any

import igraph as ig
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from brute import brute_force, cells, labelled_graph

import orbitcat

PAW = [(0, 1), (1, 2), (2, 0), (2, 3)]
PAW_ORBITS = [[2, 1, 0, 1], [2, 1, 0, 1], [3, 0, 2, 1], [1, 2, 0, 0]]  # degree, end and middle of a path, triangle


def representations(graph: Any) -> dict[str, tuple[Any, dict[str, Any]]]:
    """Returns the graph in each library's terms, with the keywords that say the same of it."""
    vertices, kinds = list(graph), [kind for _, kind in graph.nodes(data="kind")]
    ends = np.array([[vertices.index(u), vertices.index(v)] for u, v in graph.edges])
    ties = [tie for _, _, tie in graph.edges(data="tie")]
    named = {"vertex_attr": "kind", "edge_attr": "tie"}
    direction = {"directed": graph.is_directed()}
    listed = {"nodes": vertices, "vertex_attr": kinds}
    by_row = listed | direction | {"nodes_by_row": True}
    other = ig.Graph(len(graph), ends.tolist(), graph.is_directed())
    other.vs["name"], other.vs["kind"], other.es["tie"] = vertices, kinds, ties
    matrix = nx.to_scipy_sparse_array(graph, weight="tie")
    nodes = pd.DataFrame({"name": vertices, "kind": kinds})
    colours = matrix.toarray() + np.diag(["xy".index(kind) for kind in kinds])
    mapped = {"vertex_attr": dict(graph.nodes(data="kind")), "edge_attr": nx.get_edge_attributes(graph, "tie")}
    return {
        "networkx": (graph, named),
        "multigraph": ((nx.MultiDiGraph if graph.is_directed() else nx.MultiGraph)(graph), named),
        "view": (graph.subgraph(vertices), named),
        "mappings": (graph, mapped),
        "sequences": (graph, {"vertex_attr": np.array(kinds), "edge_attr": ties}),
        "igraph": (other, named),
        "sparse array": (matrix, listed | {"edge_attr": "weight"}),
        "sparse matrix": (scipy.sparse.coo_matrix(matrix, dtype=np.float32), listed | {"edge_attr": "weight"}),
        "dense": (matrix.toarray(), {"nodes": nodes, "vertex_attr": "kind", "edge_attr": "weight"}),
        "colours": (colours, {"nodes": vertices, "input_format": "matrix"}),
        "m by 2": (ends, by_row | {"edge_attr": np.array(ties)}),
        "2 by m": (ends.T.astype(np.uint8), by_row | {"edge_attr": np.eye(2)[np.array(ties) - 1]}),
        "two arrays": (tuple(ends.T), by_row | {"edge_attr": pd.Series(ties, dtype="Int64")}),
        "tuples": (list(graph.edges(data="tie")), listed | direction | {"edge_attr": "weight"}),
        "tuples with dicts": (graph.edges(data=True), listed | direction | {"edge_attr": "tie"}),
        "frame": (nx.to_pandas_edgelist(graph).iloc[:, ::-1], named | direction | {"nodes": nodes}),
    }


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("name", representations(labelled_graph(0, False)))
def test_equals_brute_force(name: str, directed: bool) -> None:
    graph = labelled_graph(1, directed)
    converted, options = representations(graph)[name]
    counts = orbitcat.count(converted, 4, **options)
    assert cells(counts) == brute_force(graph, 4)
    assert counts.rows == list(graph)
    assert counts.directed == directed


@pytest.mark.parametrize(
    "graph",
    [PAW, np.array(PAW, float), np.array(PAW).T.tolist(), nx.Graph(PAW).edges, pd.DataFrame(PAW), ig.Graph(PAW)],
    ids=lambda graph: type(graph).__name__,
)
def test_plain(graph: Any) -> None:
    counts = orbitcat.count(graph, 3, numbering="orca")
    assert counts.rows == [0, 1, 2, 3]
    assert counts.matrix.toarray().tolist() == PAW_ORBITS


@pytest.mark.parametrize("names", [[3, 1, 0, 2], [9, 4, 60, 1], [5, -1, 0, 1], [2**70, 1, 2, 0], [1, 10**6, 2, 3]])
@pytest.mark.parametrize("copies", [1, 200])
def test_integers_in_any_order(names: list[int], copies: int) -> None:
    graph = nx.Graph([(names[u], names[v]) for u, v in PAW])
    counts = orbitcat.count([nx.Graph(PAW), nx.Graph(), *[graph] * copies], 3, numbering="orca")
    assert counts.to_numpy().tolist() == PAW_ORBITS * (1 + copies)
    assert counts.rows[-4:] == [(1 + copies, name) for name in names]


def test_a_long_path_of_shuffled_integers() -> None:
    names = np.random.default_rng(1).permutation(1000).tolist()
    graph = nx.path_graph(names)
    assert orbitcat.count(graph, 2, per="edge").rows == list(graph.edges)
    graph.add_edge(float(names[0]), names[-1])
    assert orbitcat.count(graph, 2).to_numpy().tolist() == [[2]] * 1000


@pytest.mark.parametrize(
    ("columns", "options"),
    [
        ({"gene1": [0, 1, 2, 2], "gene2": [1, 2, 0, 3], "score": [7, 8, 9, 9]}, {}),
        ({"a": [0, 1, 2, 2], "b": [1, 2, 0, 3], "score": [0.5] * 4}, {}),
        ({"a": list("wxyy"), "b": list("xywz"), "score": [1] * 4}, {}),
        ({"id": [0, 1, 2, 3], "From": [0, 1, 2, 2], "To": [1, 2, 0, 3]}, {}),
        ({"id": [0, 1, 2, 3], "a": [0, 1, 2, 2], "b": [1, 2, 0, 3]}, {"source_column": "a", "target_column": "b"}),
    ],
)
def test_the_ends_among_a_frames_columns(columns: dict[str, Any], options: dict[str, Any]) -> None:
    assert orbitcat.count(pd.DataFrame(columns), 3, numbering="orca", **options).to_numpy().tolist() == PAW_ORBITS


@pytest.mark.parametrize("names", [[70, -3, 2**60, 2**60 + 1], list("zyxw"), [(1, 2), "a", 7, 0.5]])
def test_a_frames_vertices_are_names(names: list[Any]) -> None:
    frame = pd.DataFrame([(names[u], names[v]) for u, v in PAW])
    counts = orbitcat.count(frame, 3, numbering="orca")
    assert (counts.rows, counts.to_numpy().tolist()) == (names, PAW_ORBITS)
    assert orbitcat.count(frame, 3, numbering="orca", nodes=names[::-1]).to_numpy().tolist() == PAW_ORBITS[::-1]


def test_isolated_vertices_have_rows() -> None:
    assert orbitcat.count(np.array(PAW), 3, nodes=6, numbering="orca").to_numpy().tolist() == PAW_ORBITS + [[0] * 4] * 2
    assert orbitcat.count(nx.empty_graph(3), 3).matrix.shape == (3, 3)
    assert orbitcat.count(nx.Graph(), 3).matrix.shape == (0, 3)
    assert orbitcat.count([], 3, per="graph").matrix.shape == (0, 2)


def test_frame_of_adjacencies() -> None:
    frame = nx.to_pandas_adjacency(nx.relabel_nodes(nx.Graph(PAW), dict(enumerate("dcba"))))
    counts = orbitcat.count(frame, 3, numbering="orca")
    assert (counts.rows, counts.to_numpy().tolist()) == (list("dcba"), PAW_ORBITS)


def test_stored_zeros_are_no_edges_and_stay_stored() -> None:
    matrix = scipy.sparse.csr_array(([1, 0, 1, 0], ([0, 0, 1, 2], [1, 2, 0, 0])))
    assert orbitcat.count(matrix, 2).to_numpy().tolist() == [[1], [1], [0]]
    assert matrix.nnz == 4


def test_direction_can_be_overridden() -> None:
    both_ways = orbitcat.count(nx.DiGraph(nx.Graph(PAW)), 3)
    assert cells(orbitcat.count(nx.Graph(PAW), 3, directed=True)) == cells(both_ways)
    assert orbitcat.count(nx.DiGraph(PAW), 3, directed=False, numbering="orca").to_numpy().tolist() == PAW_ORBITS


def test_labels_that_differ_by_direction_make_a_matrix_directed() -> None:
    matrix = scipy.sparse.csr_array([[0, 1], [2, 0]])
    assert not orbitcat.count(matrix, 2).directed
    assert orbitcat.count(matrix, 2, edge_attr="weight").directed


def test_parallel_edges_combine_their_labels() -> None:
    graph = nx.MultiGraph([(0, 1, {"t": "b"}), (1, 0, {"t": "a"}), (1, 2, {"t": "a"})])
    assert orbitcat.count(graph, 2, edge_attr="t").edge_labels == ["a", "a+b"]


def test_labels() -> None:
    def labels(values: Any, **options: Any) -> list[str]:
        return orbitcat.count(nx.path_graph(4), 2, vertex_attr=values, **options).vertex_labels

    assert labels([10, 9.0, 9, None]) == ["9", "10", "NA"]
    assert labels(np.array([0.1, np.nan, 2, 2], np.float32)) == ["0.1", "2", "NA"]
    assert labels(np.array([2**60, 2**60 + 1] * 2)) == [str(2**60), str(2**60 + 1)]
    assert labels(pd.Series(["b", pd.NA, "a", "a"], index=[3, 2, 1, 0])) == ["a", "b", "NA"]
    awkward = ["--help", 'a,"b"', "$(touch x)", "é"]
    assert labels(awkward, vertex_labels=awkward) == awkward
    assert not Path("x").exists()


@pytest.mark.parametrize("name", ["--help", "", "id", "label", 3, "a b"])
def test_any_name_of_an_attribute(name: Any) -> None:
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, dict(zip("abc", "zyx", strict=True)), name)
    assert orbitcat.count(graph, 2, vertex_attr=name).vertex_labels == ["x", "y", "z"]
    assert {frozenset(row) for row in orbitcat.find(graph, form="0,1,1", vertex_attr=name)} == {frozenset("bc")}


def test_collection_of_several_kinds() -> None:
    graphs = [nx.Graph(PAW), nx.complete_graph("abc"), nx.Graph(), ig.Graph.Ring(5), np.array(PAW).T]
    counts = orbitcat.count(iter(graphs), 3, per="graph")
    assert counts.rows == [0, 1, 2, 3, 4]
    assert counts.to_numpy().tolist() == [[2, 1], [0, 1], [0, 0], [5, 0], [2, 1]]
    assert orbitcat.count(graphs, 3).rows[3:8] == [(0, 3), (1, "a"), (1, "b"), (1, "c"), (3, 0)]


@pytest.mark.parametrize("options", [{}, {"per": "edge"}, {"disconnected": True}, {"vertex": "z"}])
@pytest.mark.parametrize("directed", [False, True])
def test_collection_is_its_graphs_in_turn(directed: bool, options: dict[str, Any]) -> None:
    graphs = [labelled_graph(seed, directed) for seed in range(3)]
    graphs[1:1] = [] if "vertex" in options else [type(graphs[0])()]
    options = options | {"vertex_attr": "kind", "edge_attr": "tie"}
    want = {
        ((i, *row) if "per" in options else (i, row), form): count
        for i, graph in enumerate(graphs)
        for (row, form), count in cells(orbitcat.count(graph, 3, **options)).items()
    }
    assert cells(orbitcat.count(graphs, 3, **options)) == want


def test_collection_shares_its_labels() -> None:
    counts = orbitcat.count([nx.path_graph(2)] * 2, 2, per="graph", vertex_attr=[["b", "b"], ["a", "b"]])
    assert cells(counts) == {(0, "1,1,1"): 1, (1, "0,1,1"): 1}


def test_paths() -> None:
    for name in ("-n", "-", "paw.csv"):
        Path(name).write_text('"""a",b\\n\nb\\n,c\nc,"""a"\nc,007\n')
        counts = orbitcat.count(name, 3, numbering="orca")
        assert (counts.rows, counts.to_numpy().tolist()) == (['"a', "b\\n", "c", "007"], PAW_ORBITS)
    assert sorted(orbitcat.find("paw.csv", form="0,1,0,1,1,0")[0]) == ['"a', "b\\n", "c"]
    assert orbitcat.count([Path("paw.csv"), "-n"], 3, per="graph").rows == ["paw.csv", "-n"]
    mixed = orbitcat.count([nx.path_graph([(0, 0), 5]), "paw.csv"], 2)
    assert mixed.rows[:3] == [(0, (0, 0)), (0, 5), (1, '"a')]
    assert mixed.to_numpy().ravel().tolist() == [1, 1, 2, 2, 3, 1]


def test_one_graph_of_a_file() -> None:
    Path("two.g6").write_text("Bw\nBg\n")  # a triangle and a path
    assert len(orbitcat.find("two.g6", form="0,1,0", graph_=1)) == 3
    assert len(orbitcat.find("two.g6", form="0,1,0", graph_=2)) == 2


@pytest.mark.parametrize(
    ("graph", "options", "kind", "cause"),
    [
        (None, {}, TypeError, "this is NoneType"),
        ({0: [1]}, {}, TypeError, "this is dict"),
        ([nx.Graph(), 3], {}, TypeError, r"graph\[1\] is int"),
        (nx.Graph(PAW), {"vertex_atr": "a"}, TypeError, "did you mean 'vertex_attr'"),
        (nx.Graph(PAW), {"output": "a"}, TypeError, "unexpected keyword"),
        (nx.Graph(PAW), {"up_to": "yes"}, TypeError, "True or False"),
        (nx.Graph(PAW), {"per": "face"}, ValueError, "vertex, edge or graph"),
        (nx.Graph(PAW), {"vertex_attr": "club"}, ValueError, "the vertex 0 has no attribute 'club'"),
        (nx.Graph([(0, 1, {"w": 1}), (1, 2)]), {"edge_attr": "w"}, ValueError, r"the edge \(1, 2\) has no"),
        (ig.Graph(PAW), {"edge_attr": "w"}, ValueError, "no attribute 'w'"),
        (pd.DataFrame(PAW, columns=["a", "b"]), {"edge_attr": "w"}, ValueError, "no attribute 'w'"),
        (nx.Graph(PAW), {"vertex_attr": [1, 2]}, ValueError, "2 values, but 4"),
        (nx.Graph(PAW), {"vertex_attr": {0: 1}}, ValueError, "no label for the vertex 1"),
        (nx.Graph(PAW), {"vertex_attr": [1, "1", 2, 2]}, ValueError, "different values 1 and '1'"),
        (nx.Graph(PAW), {"vertex_attr": [[1], [1], [2], [2]]}, TypeError, "cannot be a label"),
        (nx.Graph(PAW), {"vertex_attr": np.ones((4, 2))}, ValueError, "not one-hot"),
        (nx.Graph(PAW), {"vertex": 9}, ValueError, "no vertex 9"),
        (nx.Graph(PAW), {"vertex": []}, ValueError, "vertex is empty"),
        (nx.Graph(PAW), {"nodes": 9}, ValueError, "its own vertices"),
        (nx.Graph(PAW), {"delimiter": ","}, ValueError, "goes with a file"),
        (nx.Graph([(0, float("nan"))]), {}, ValueError, "a vertex is nan"),
        (np.array([[0, 1], [1, 2], [2, np.nan]]), {}, ValueError, "NaN"),
        (pd.DataFrame({"a": ["x", "y"], "b": ["y", None]}), {}, ValueError, "as an end"),
        (np.array([[0, 1], [1, 2], [2, 0.5]]), {}, ValueError, "whole numbers"),
        (np.array([[0, 1], [1, 2], [2, -1]]), {}, ValueError, "-1 is out of range"),
        (np.array([[0, 1], [1, 2], [2, 2**32]]), {}, ValueError, "out of range"),
        (np.array(PAW), {"nodes": 3}, ValueError, "3 is out of range"),
        (np.array(PAW), {"nodes": list("abcd")}, ValueError, "0 is not among nodes"),
        (np.array(PAW), {"nodes": [0, 1, 1, 2, 3]}, ValueError, "twice"),
        (np.array([[0, 1], [2, 3]]), {}, ValueError, "several readings"),
        (np.array([[0, 2], [2, 0]]), {}, ValueError, "several readings"),
        (np.array([[0, 1], [1, 2], [2, 10**9]]), {}, ValueError, "to take them as names"),
        (np.ma.masked_equal(PAW, 3), {}, ValueError, "masked"),
        (pd.DataFrame({"id": [0, 1], "a": [1, 2], "b": [2, 3]}), {}, ValueError, "give source_column"),
        (pd.DataFrame({"layer": ["p", "p"], "a": ["x", "y"], "b": ["y", "z"]}), {}, ValueError, "give source_column"),
        (pd.DataFrame(np.array(PAW).T), {}, ValueError, "give source_column"),
        (pd.DataFrame(np.ones((2, 3)), ["a", "b"], ["x", "y", "z"]), {}, ValueError, "give source_column"),
        (nx.Graph(PAW), {"estimate": "no"}, TypeError, "True or False"),
        (nx.Graph(PAW), {"per": ["edge"]}, TypeError, "one value"),
        (nx.Graph(PAW), {"vertex_attr": list("abab"), "vertex_labels": {"a", "b"}}, TypeError, "which a set lacks"),
        ([nx.Graph(PAW)] * 2, {"graph_": 2}, ValueError, "graphs of files"),
        (np.zeros((4, 3)), {}, ValueError, r"shape \(4, 3\)"),
        (np.full((3, 3), np.nan), {}, ValueError, "NaN"),
        (scipy.sparse.csr_array((2, 3)), {}, ValueError, "square"),
        ("absent.txt", {}, orbitcat.Error, "^absent.txt: no such file"),
    ],
)
def test_bad_input(graph: Any, options: dict[str, Any], kind: type[Exception], cause: str) -> None:
    with pytest.raises(kind, match=cause) as caught:
        orbitcat.count(graph, 3, **options)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)  # as it leaves a worker process
