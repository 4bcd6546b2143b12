"""Real objects of PyTorch Geometric. These tests skip where it is absent, as in .ci/run."""

from __future__ import annotations

import networkx as nx
import pytest
from brute import brute_force, cells, labelled_graph

import orbitcat

torch = pytest.importorskip("torch")
geometric = pytest.importorskip("torch_geometric")


@pytest.mark.parametrize("directed", [False, True])
def test_data(directed: bool, caplog: pytest.LogCaptureFixture) -> None:
    graph = nx.convert_node_labels_to_integers(labelled_graph(4, directed))
    data = geometric.utils.from_networkx(graph)
    data.x = torch.eye(2, requires_grad=True)[["xy".index(kind) for kind in data.kind]]
    for name in ("kind", "x"):
        counts = orbitcat.count(data, 4, vertex_attr=name, edge_attr="tie")
        assert (cells(counts), counts.rows) == (brute_force(graph, 4), list(graph))
    counts = orbitcat.count(data.edge_index, 4, nodes=8, vertex_attr=data.x, edge_attr=data.tie, directed=directed)
    assert cells(counts) == brute_force(graph, 4)
    assert not caplog.records


def test_collections() -> None:
    graphs = [geometric.utils.from_networkx(graph) for graph in (nx.complete_graph(4), nx.path_graph(5))]
    dataset = geometric.data.InMemoryDataset()
    dataset.data, dataset.slices = dataset.collate(graphs)
    for collection in (graphs, dataset, geometric.data.Batch.from_data_list(graphs)):
        assert orbitcat.count(collection, 3, per="graph").to_numpy().tolist() == [[0, 4], [3, 0]]


def test_hetero_data() -> None:
    data = geometric.data.HeteroData()
    data["paper"].x, data["author"].num_nodes = torch.zeros(2, 5), 3
    data["author", "writes", "paper"].edge_index = torch.tensor([[0, 1, 1], [0, 0, 1]])
    data["paper", "cites", "paper"].edge_index = torch.tensor([[0], [1]])
    graph = nx.DiGraph()
    graph.add_nodes_from([("author", i) for i in range(3)], kind="x")
    graph.add_nodes_from([("paper", i) for i in range(2)], kind="y")
    graph.add_edge(("paper", 0), ("paper", 1), tie=1)
    graph.add_edges_from([(("author", a), ("paper", p)) for a, p in [(0, 0), (1, 0), (1, 1)]], tie=2)
    counts = orbitcat.count(data, 3)
    assert counts.rows == [("paper", 0), ("paper", 1), ("author", 0), ("author", 1), ("author", 2)]
    assert (counts.vertex_labels, counts.edge_labels) == (["author", "paper"], ["cites", "writes"])
    assert cells(counts) == brute_force(graph, 3)
    plain = orbitcat.count(data, 3, per="graph", vertex_attr="none", edge_attr="none", directed=False)
    assert plain.to_numpy().tolist() == [[2, 1]]


def test_bad_input() -> None:
    data = geometric.data.Data(edge_index=torch.tensor([[0, 1], [1, 2]]), num_nodes=2)
    with pytest.raises(ValueError, match="2 is out of range"):
        orbitcat.count(data, 3)
    data.num_nodes = 3
    with pytest.raises(ValueError, match="no attribute 'y'"):
        orbitcat.count(data, 3, vertex_attr="y")
