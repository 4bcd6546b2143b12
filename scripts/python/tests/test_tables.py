"""Data frames of each library, triples, and labels that have an index or keys."""

from __future__ import annotations

import datetime
import logging
import random
from collections.abc import Callable
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from brute import brute_force, cells

import orbitcat

LIBRARIES: list[Callable[[Any], Any]] = [pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table, pa.record_batch]


def random_graph(rng: random.Random, directed: bool) -> Any:
    """Returns a graph with all labels, whose vertices are small integers out of order."""
    names = rng.sample(range(9), rng.randint(5, 7))
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from((v, {"kind": "xy"[i % 2]}) for i, v in enumerate(names))
    graph.add_edges_from([(*names[:2], {"tie": 1}), (*names[1:3], {"tie": 2})])
    for _ in range(8):
        u, v = rng.sample(names, 2)
        if not graph.has_edge(u, v):
            graph.add_edge(u, v, tie=rng.randint(1, 2))
    return graph


def shuffled(table: Any, seed: int) -> Any:
    return table.sample(frac=1, random_state=seed)


def forms_of(graph: Any, seed: int) -> dict[str, tuple[Any, dict[str, Any]]]:
    """Returns ways to give a graph: the argument, and its keywords."""
    edges = shuffled(nx.to_pandas_edgelist(graph), seed)
    nodes = shuffled(pd.DataFrame({"name": list(graph), "kind": [kind for _, kind in graph.nodes("kind")]}), seed)
    kinds = shuffled(nodes.set_index("name")["kind"], seed + 1)
    ties = {(u, v): tie for u, v, tie in graph.edges(data="tie")}
    matrix = nx.to_pandas_adjacency(graph, weight="tie")
    ends, listed = edges[["source", "target"]], {"nodes": list(graph)}
    named = {"vertex_attr": "kind", "edge_attr": "tie"}
    return {
        "networkx": (graph, named),
        "dicts": (graph, {"vertex_attr": kinds.to_dict(), "edge_attr": ties}),
        "series": (ends, listed | {"vertex_attr": kinds, "edge_attr": shuffled(edges["tie"], seed + 1)}),
        "pairs": (ends, listed | {"vertex_attr": pd.get_dummies(kinds), "edge_attr": shuffled(pd.Series(ties), seed)}),
        "frames": (edges, named | {"nodes": nodes}),
        "polars": (pl.from_pandas(edges), named | {"nodes": pl.from_pandas(nodes)}),
        "arrow": (pa.table(edges.to_dict("list")), named | {"nodes": pa.table(nodes.to_dict("list"))}),
        "matrix": (shuffled(matrix, seed), {"nodes": nodes, "vertex_attr": "kind", "edge_attr": "weight"}),
        "triples": (
            [(u, tie, v) for (u, v), tie in ties.items()],
            {"input_format": "triples", "nodes": nodes, "vertex_attr": "kind", "edge_attr": "relation"},
        ),
    }


@pytest.mark.parametrize("seed", range(8))
def test_a_graph_has_the_same_counts_alone_in_a_collection_and_from_a_file(seed: int) -> None:
    rng, directed = random.Random(seed), seed % 2 == 1
    graphs = [random_graph(rng, directed) for _ in range(3)]
    alone = [brute_force(graph, 3) for graph in graphs]
    together = {((g, v), form): x for g, own in enumerate(alone) for (v, form), x in own.items()}
    ways = [forms_of(graph, seed) for graph in graphs]
    for way, (graph, keywords) in ways[0].items():
        assert cells(orbitcat.count(graph, 3, directed=directed, **keywords)) == alone[0], way
        each = {k: v if isinstance(v, str) else [own[way][1][k] for own in ways] for k, v in keywords.items()}
        assert cells(orbitcat.count([own[way][0] for own in ways], 3, directed=directed, **each)) == together, way

    named = {"vertex_attr": "kind", "edge_attr": "tie", "directed": directed}
    edges = shuffled(pd.concat([own["frames"][0].assign(sample=g) for g, own in enumerate(ways)]), seed)
    nodes = shuffled(pd.concat([own["frames"][1]["nodes"].assign(sample=g) for g, own in enumerate(ways)]), seed)
    assert cells(orbitcat.count(edges, 3, nodes=nodes, split_by="sample", **named)) == together
    by_key = {"vertex_attr": nodes.set_index(["sample", "name"])["kind"], "edge_attr": edges["tie"].to_numpy()}
    assert cells(orbitcat.count(edges, 3, nodes=nodes, split_by="sample", **named | by_key)) == together
    edges.to_csv("edges.csv", index=False)
    nodes.to_csv("nodes.csv", index=False)
    from_file = cells(orbitcat.count("edges.csv", 3, nodes="nodes.csv", split_by="sample", **named))
    assert {((int(g), int(v)), form): x for ((g, v), form), x in from_file.items()} == together


def test_parts_for_each_graph_are_matched_by_the_collections_keys() -> None:
    path, labels = nx.path_graph(3), {"one": ["x", "y", "x"], "two": {2: "x", 1: "x", 0: "y"}}
    wanted = orbitcat.count([path, path], 3, per="graph", vertex_attr=[list("yxx"), list("xyx")]).to_numpy()
    counts = orbitcat.count({"two": path, "one": path}, 3, per="graph", vertex_attr=labels)
    assert (counts.rows, counts.to_numpy().tolist()) == (["two", "one"], wanted.tolist())
    series = pd.Series(0, ["two", "one"]).map(lambda _: path)
    assert (orbitcat.count(series, 3, per="graph", vertex_attr=pd.Series(labels)).to_numpy() == wanted).all()


def test_an_index_that_does_not_fit() -> None:
    edges = pd.DataFrame({"source": [1, 0], "target": [2, 2]})
    with pytest.raises(ValueError, match="has 0 twice"):
        orbitcat.count([edges, edges], 3, vertex_attr=pd.concat([pd.Series(list("aab")), pd.Series(list("abb"))]))
    with pytest.raises(ValueError, match="nothing for the row 0"):
        orbitcat.count(edges, 3, edge_attr=pd.Series(["a", "b"], [1, 2]))
    with pytest.raises(ValueError, match="no label for the vertex 2"):
        orbitcat.count([edges, edges], 3, vertex_attr=[{0: "a", 1: "a", 2: "b"}, {0: "a", 1: "a"}])


@pytest.mark.parametrize("table", LIBRARIES)
def test_each_library(table: Callable[[Any], Any]) -> None:
    edges = table({"from": ["a", "b", "c"], "to": ["b", "c", "d"], "id": [2**60, None, 2**60 + 1], "on": [True] * 3})
    counts = orbitcat.count(edges, 2, edge_attr="id", where="on=True")
    assert counts.rows == ["a", "b", "c", "d"]
    assert table is pd.DataFrame or counts.edge_labels == [str(2**60), str(2**60 + 1), "NA"]
    triples = table({"s": ["a", "b"], "p": ["likes", "hates"], "o": ["b", "c"]})
    counts = orbitcat.count(triples, 3, input_format="triples", edge_attr="relation")
    assert (counts.rows, counts.edge_labels) == (["a", "b", "c"], ["hates", "likes"])
    matrix = table({"": ["u", "v", "w"], "w": [0, 1, 0], "u": [0, 1, 0], "v": [1, 0, 1]})
    assert orbitcat.count(matrix, 2).to_numpy().tolist() == [[1], [2], [1]]


def test_triples(caplog: pytest.LogCaptureFixture) -> None:
    triples = [("a", "likes", "b"), ("b", "likes", "c"), ("c", "hates", "a")]
    for doubtful in (triples, [("d1", "treats", "x"), ("d2", "treats", "y")]):
        with pytest.raises(ValueError, match='input_format="triples"'):
            orbitcat.count(doubtful, 3, directed=True)
    for given in (triples, np.array(triples), list(map(list, triples))):
        assert orbitcat.count(given, 3, directed=True, input_format="triples").rows == ["a", "b", "c"]
    assert orbitcat.count([(h, t, r) for h, r, t in triples], 3).rows == ["a", "b", "c"]
    assert not caplog.records


def test_a_matrix_whose_headings_were_read_as_text() -> None:
    nx.to_pandas_adjacency(nx.path_graph(range(18, 22))).to_csv("m.csv")
    counts = orbitcat.count(pd.read_csv("m.csv", index_col=0), 2)
    assert (counts.rows, counts.matrix.sum()) == ([18, 19, 20, 21], 6)


def test_a_matrix_that_only_rounding_makes_asymmetric() -> None:
    matrix = np.array([[0, 0.5, 0.3], [np.nextafter(0.5, 0), 0, 0], [0.3, 0, 0]])
    counts = orbitcat.count(matrix, 2, where="weight>=0.5")
    assert (counts.directed, counts.matrix.sum()) == (False, 2)
    matrix[1, 0] = 0.4999
    assert orbitcat.count(matrix, 2, where="weight>=0.5").directed


@pytest.mark.parametrize(("operator", "method"), {"<": "lt", "<=": "le", "=": "eq", "!=": "ne", ">": "gt"}.items())
def test_times_are_compared_as_in_pandas(operator: str, method: str) -> None:
    times = pd.to_datetime(["2019-12-31 23:00", "2020-01-01 00:00", "2020-01-01 09:30", "2020-01-02 00:00", None])
    edges = pd.DataFrame({"source": range(5), "target": range(1, 6), "d": times})
    zoned = edges.assign(d=edges["d"].dt.tz_localize("Asia/Tokyo"))
    days = edges.assign(d=edges["d"].dt.floor("D"))
    dates = pl.from_pandas(days).with_columns(pl.col("d").cast(datetime.date))
    for given, model in ((edges, edges), (zoned, zoned), (pl.from_pandas(zoned), zoned), (dates, days)):
        kept = model[getattr(model["d"], method)("2020-01-01")]
        rows = orbitcat.count(given, 2, per="edge", where=f"d{operator}2020-01-01").rows
        assert rows == list(zip(kept["source"], kept["target"], strict=True))


def test_the_attribute_of_signs_and_bins_is_the_commands() -> None:
    graph = nx.Graph([(0, 1, {"sign": -1, "weight": 2}), (1, 2, {"sign": 1, "weight": 5})])
    assert orbitcat.count(graph, 3, edge_sign=True).edge_labels == ["-", "+"]
    assert orbitcat.count(graph, 2, per="edge", where=["|sign|>0", "weight<3"]).rows == [(0, 1)]
    assert len(orbitcat.count(graph, 3, edge_bins=[3]).edge_labels) == 2
    only = pd.DataFrame({"source": [0, 1], "target": [1, 2], "rating": [-3, 4]})
    assert orbitcat.count(only, 3, edge_sign=True).edge_labels == ["-", "+"]


def test_node_is_vertex() -> None:
    graph = nx.karate_club_graph()
    assert cells(orbitcat.count(graph, 3, node_attr="club", per="node", node=5)) == cells(
        orbitcat.count(graph, 3, vertex_attr="club", vertex=5)
    )


def test_messages_name_the_callers_arguments(caplog: pytest.LogCaptureFixture) -> None:
    caplog.set_level(logging.INFO, "orbitcat")
    with pytest.raises(orbitcat.Error, match=r"against\[1\]") as caught:
        orbitcat.compare([nx.path_graph(5)], measure="mmd", against=[nx.cycle_graph(5), nx.Graph()])
    assert "orbitcat-" not in str(caught.value) + caplog.text
    assert {record.levelname for record in caplog.records} == {"INFO"}


@pytest.mark.parametrize("table", LIBRARIES[:2])
def test_points(table: Callable[[Any], Any]) -> None:
    rng = np.random.default_rng(1)
    spots = {"x": rng.random(40), "y": rng.random(40), "kind": rng.choice(["x", "y"], 40), "slide": [7, 3] * 20}
    counts = orbitcat.count(table(spots), 3, points=["x", "y"], join="radius:0.3", vertex_attr="kind", split_by="slide")
    wanted = {}
    for slide, part in pd.DataFrame(spots).groupby("slide"):
        part = part if table is pd.DataFrame else part.reset_index()
        graph = nx.Graph()
        graph.add_nodes_from((v, {"kind": row.kind, "pos": (row.x, row.y)}) for v, row in part.iterrows())
        graph.add_edges_from(nx.geometric_edges(graph, 0.3), tie=1)
        wanted |= {((slide, v), form): x for (v, form), x in brute_force(graph, 3).items()}
    assert cells(counts) == wanted
    square = np.array([[0, 0], [1, 0], [0, 1], [2, 2]])
    assert orbitcat.count([square, square[:3]], 3, per="graph", points=True).to_numpy().tolist() == [[2, 2], [0, 1]]


def test_windows() -> None:
    times = pd.to_datetime(["2020-01-01 08:00", "2020-01-02 09:00", "2020-01-01 10:00"])
    edges = pd.DataFrame({"source": [(0,), "c", "b"], "target": ["b", 4, "c"], "time": times})
    counts = orbitcat.count(edges, 2, split_by="time", split_every="1d")
    days = [(day[:10], vertex) for day, vertex in counts.rows]
    assert days == [
        ("2020-01-01", (0,)),
        ("2020-01-01", "b"),
        ("2020-01-01", "c"),
        ("2020-01-02", "c"),
        ("2020-01-02", 4),
    ]
    assert [part.toarray().ravel().tolist() for part in counts.split()] == [[1, 2, 1], [1, 1]]
