"""Real objects of PyTorch Geometric. These tests skip where it is absent."""

from __future__ import annotations

import random
from pathlib import Path
from typing import Any

import networkx as nx
import pytest
from brute import brute_force, cells, labelled_graph
from examples import run_examples

import orbitcat

torch = pytest.importorskip("torch")
geometric = pytest.importorskip("torch_geometric")
AddOrbits = pytest.importorskip("orbitcat.pyg").AddOrbits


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


def test_the_manuals_recipe(root: Path) -> None:
    run_examples(root / "docs" / "python.md", with_torch=True)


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


def molecule_like(seed: int) -> Any:
    """Returns a Data whose edges are in no order, with colours in the second column of x and edge_attr."""
    graph = nx.gnm_random_graph(7, 9, seed)
    arcs = [*graph.edges, *((v, u) for u, v in graph.edges), (3, 3)]
    random.Random(seed).shuffle(arcs)
    return geometric.data.Data(
        x=torch.tensor([[9, (v + seed) % (2 + seed % 2)] for v in graph]),
        edge_index=torch.tensor(arcs).T,
        edge_attr=torch.tensor([[9, (u + v) % 2] for u, v in arcs]),
    )


def test_a_loader_is_a_collection_of_its_graphs() -> None:
    graphs = list(map(molecule_like, range(4)))
    counts = orbitcat.count(geometric.loader.DataLoader(graphs, batch_size=2), 3, vertex_attr="x[1]")
    assert cells(counts) == cells(orbitcat.count(graphs, 3, vertex_attr=[data.x[:, 1] for data in graphs]))
    assert [part.shape[0] for part in counts.split()] == [7] * 4


@pytest.mark.parametrize("directed", [False, True])
def test_transform(directed: bool) -> None:
    colours = {"vertex_attr": "x[1]", "edge_attr": "edge_attr[1]", "directed": directed}
    options = colours | {"vertex_labels": [0, 1, 2], "edge_labels": [0, 1]}
    graphs = list(map(molecule_like, range(4)))
    for data in graphs if directed else ():
        data.edge_index, data.edge_attr = data.edge_index[:, :12], data.edge_attr[:12]
    transform = AddOrbits(3, **options)
    for data, one, batched in zip(graphs, map(transform, graphs), transform.apply(graphs), strict=True):
        assert "orbits" not in data
        assert one.orbits.tolist() == orbitcat.count(data, 3, up_to=True, **options).to_numpy().tolist()
        edges = orbitcat.count(data, 3, up_to=True, per="edge", **options)
        rows = dict(zip(map(frozenset, edges.rows), edges.to_numpy().tolist(), strict=True))
        none = [0] * len(edges.columns)
        assert one.edge_orbits.tolist() == [rows.get(frozenset(arc), none) for arc in data.edge_index.T.tolist()]
        assert torch.equal(one.orbits, batched.orbits) and torch.equal(one.edge_orbits, batched.edge_orbits)
    with pytest.raises(ValueError, match="give vertex_labels, or call fit"):
        AddOrbits(3, **colours)(graphs[0])


def test_a_fitted_transform_in_the_workers_of_a_loader() -> None:
    graphs = [*map(molecule_like, range(5)), geometric.data.Data(x=torch.tensor([[9, 0]]))]
    transform = AddOrbits(3, vertex_attr="x[1]", vertex_key="x", edge_key=None, log=True).fit(graphs)
    dataset = geometric.data.InMemoryDataset(transform=transform)
    graphs[-1].edge_index, graphs[-1].edge_attr = (
        torch.empty(2, 0, dtype=torch.long),
        torch.empty(0, 2, dtype=torch.long),
    )
    dataset.data, dataset.slices = dataset.collate(graphs)
    counts = orbitcat.Vectorizer(3, per="vertex", up_to=True, vertex_attr="x[1]").fit_transform(graphs).toarray()
    wanted = torch.cat([torch.cat([data.x for data in graphs]), torch.tensor(counts).log1p()], dim=1)
    assert len(transform.patterns["vertex"]) == counts.shape[1]
    unseen = molecule_like(0)
    unseen.x[6, 1] = 77
    vectorizer = orbitcat.Vectorizer(3, per="vertex", up_to=True, vertex_attr="x[1]").fit(graphs)
    assert torch.allclose(transform(unseen).x[:, 2:], torch.tensor(vectorizer.transform(unseen).toarray()).log1p())
    for context in ("fork", "spawn"):
        loader = geometric.loader.DataLoader(dataset, batch_size=2, num_workers=2, multiprocessing_context=context)
        assert torch.allclose(torch.cat([batch.x for batch in loader]), wanted)
