"""The stand-ins for GEOMINE and orbit-count. The tests against those packages skip where they are absent."""

from __future__ import annotations

import math
import random
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pytest

import orbitcat
from orbitcat import geomine

# The matrices of the paper's Examples 1 and 5.
M1 = nx.to_numpy_array(nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (4, 5)]), dtype=int)
M5 = nx.to_numpy_array(nx.DiGraph([(0, 1), (1, 2), (1, 4), (1, 5), (2, 3), (3, 0), (3, 6), (6, 2)]), range(7), int)


def text(form: Any) -> str:
    return "".join(map(str, form))


def test_the_papers_examples() -> None:
    assert text(geomine.Canonical(M1)) == "000010000000010101110"
    assert text(geomine.Canonical(M1, 4)) == "010000000000010101110"
    assert text(geomine.DiCanonical(M1)) == "000000000001010001000001010111011101"
    assert text(geomine.lis2mat(geomine.Canonical(M1), 6)[5]) == "101110"
    assert geomine.Generator(4, 1, 1).shape == (11, 10)
    assert text(geomine.Generator(4, 1, 1, orbg=True, connect=True)[1]) == "0000101110"
    counts = geomine.DiCount(M5, 0, 4, 1, 1, True)
    assert {i: counts[i] for i in np.flatnonzero(counts)} == {6: 3, 39: 2, 66: 1, 72: 1, 116: 1, 159: 1}


def test_the_packages_example() -> None:
    assert geomine.Count(M1, 1, 4, 1, 2, True).tolist() == [1, 0, 1, 2, 0, 0, 0, 0, 0, 0, 0]


def test_lis2mat_undoes_a_directed_form() -> None:
    assert geomine.lis2mat(range(9), 3).tolist() == [[0, 1, 4], [3, 2, 5], [8, 7, 6]]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: geomine.Count(M1 * 2, 0, 3, 1, 2), "sizee"),
        (lambda: geomine.Count(M1 + np.eye(6), 0, 3, 1, 2), "sizev"),
        (lambda: geomine.Count(M1, 6, 3, 1, 2), "no vertex 6"),
        (lambda: geomine.Canonical(M5), "not symmetric"),
        (lambda: geomine.Canonical(M1 / 2), "whole numbers"),
        (lambda: geomine.lis2mat([0, 1], 2), "3 or 4 entries"),
        (lambda: orbitcat.node_orbit_counts(nx.Graph([(0, 0)])), "self loops"),
        (lambda: orbitcat.node_orbit_counts(nx.DiGraph([(0, 1), (1, 0)])), "duplicate"),
        (lambda: orbitcat.node_orbit_counts(nx.path_graph(3), 6), "4 or 5"),
        (lambda: orbitcat.edge_orbit_counts(nx.path_graph(3), 4, [(0, 2)]), "no edge"),
        (lambda: orbitcat.batched_node_orbit_counts([nx.path_graph(3)], 4, []), "0 lists"),
    ],
)
def test_bad_input(call: Any, cause: str) -> None:
    with pytest.raises(ValueError, match=cause):
        call()


def random_matrix(rng: np.random.Generator, order: int, sizev: int, sizee: int, directed: bool) -> Any:
    edges = rng.integers(sizee, size=(order, order))
    upper = np.triu(edges, 1)
    return upper + (np.tril(edges, -1) if directed else upper.T) + np.diag(rng.integers(sizev, size=order))


@pytest.mark.parametrize("prefix", ["", "Di"])
def test_forms_equal_geomines(prefix: str) -> None:
    real, rng = pytest.importorskip("GEOMINE"), np.random.default_rng(1)
    matrices = [random_matrix(rng, i % 5 + 2, i % 3 + 1, i % 2 + 2, bool(prefix)) for i in range(60)]
    for matrix in [M1, *matrices]:
        for ref in (-1, 0, len(matrix) - 1):
            ours, theirs = (getattr(package, prefix + "Canonical")(matrix, ref) for package in (geomine, real))
            assert (ours.dtype, ours.tolist()) == (theirs.dtype, theirs.tolist())
        assert np.array_equal(geomine.lis2mat(ours, len(matrix)), real.lis2mat(ours, len(matrix)))


@pytest.mark.parametrize("connect", [False, True])
@pytest.mark.parametrize(
    ("prefix", "kind"),
    [("", (3, 2, 3)), ("", (4, 3, 2)), ("", (4, 1, 3)), ("", (5, 1, 2)), ("Di", (3, 2, 3)), ("Di", (4, 1, 2))],
)
def test_lists_and_counts_equal_geomines(prefix: str, kind: tuple[int, int, int], connect: bool) -> None:
    real, rng = pytest.importorskip("GEOMINE"), np.random.default_rng(2)
    for orbits in (False, True):
        ours, theirs = (getattr(p, prefix + "Generator")(*kind, orbits, connect, False) for p in (geomine, real))
        assert np.array_equal(ours, theirs)
    for ref in range(4):
        matrix = random_matrix(rng, 8, *kind[1:], bool(prefix))
        ours, theirs = (getattr(p, prefix + "Count")(matrix, ref, *kind, connect) for p in (geomine, real))
        assert np.array_equal(ours, theirs)


def shuffled_graphs(count: int) -> list[Any]:
    """Returns graphs whose vertices and edges are in no order."""
    graphs = []
    for seed in range(count):
        edges = list(nx.gnm_random_graph(8 + seed, 20 + 3 * seed, seed).edges)
        random.Random(seed).shuffle(edges)
        graphs.append((nx.DiGraph if seed % 3 == 2 else nx.Graph)(edges))
        graphs[-1].add_node("alone")
    return graphs


def test_rows_follow_the_graph_or_the_list() -> None:
    graphs = shuffled_graphs(3)
    batches = orbitcat.batched_node_orbit_counts(graphs), orbitcat.batched_edge_orbit_counts(graphs)
    for graph, nodes, edges in zip(graphs, *batches, strict=True):
        plain = nx.Graph(graph)
        assert nodes[:, [0, 3]].tolist() == [[plain.degree[v], nx.triangles(plain, v)] for v in graph]
        assert edges[:, 1].tolist() == [len(set(plain[u]) & set(plain[v])) for u, v in graph.edges]
        assert np.array_equal(orbitcat.node_orbit_counts(graph, node_list=list(graph)[::-1]), nodes[::-1])
        turned = [(v, u) for u, v in graph.edges][::-1]
        assert np.array_equal(orbitcat.batched_edge_orbit_counts([graph], 4, [turned])[0], edges[::-1])
    assert orbitcat.batched_node_orbit_counts([]) == orbitcat.batched_edge_orbit_counts([]) == []
    assert orbitcat.node_orbit_counts(nx.empty_graph(2), 5).tolist() == [[0] * 73] * 2
    assert orbitcat.edge_orbit_counts(nx.empty_graph(2), 5).shape == (0, 68)


@pytest.mark.parametrize("leaves", [100, 60_000])
def test_large_counts_keep_their_rows(leaves: int) -> None:
    graphs = [nx.path_graph(300), nx.star_graph(leaves), nx.path_graph(300)]
    before, star, after = orbitcat.batched_node_orbit_counts(graphs, 5)
    assert star[0, 23] == math.comb(leaves, 4)
    assert (star[1:, 22] == math.comb(leaves - 1, 3)).all()
    assert before[:, 0].tolist() == after[:, 0].tolist() == [1] + [2] * 298 + [1]


@pytest.mark.parametrize("size", [4, 5])
@pytest.mark.parametrize("kind", ["node", "edge"])
def test_counts_equal_orbit_counts(kind: str, size: int) -> None:
    real, graphs = pytest.importorskip("orbit_count"), shuffled_graphs(20)
    ours, theirs = (getattr(p, f"batched_{kind}_orbit_counts")(graphs, size) for p in (orbitcat, real))
    assert [part.tolist() for part in ours] == [part.tolist() for part in theirs]
    for graph in graphs:
        listed = list(getattr(graph, kind + "s"))[::-1]
        assert np.array_equal(*(getattr(p, f"{kind}_orbit_counts")(graph, size, listed) for p in (orbitcat, real)))


def test_dolphins(shared: Path) -> None:
    graph = nx.read_gml(shared / "data" / "dolphins" / "dolphins.gml")
    sexes = dict(map(str.split, (shared / "data" / "dolphins" / "dolphinsGender.txt").read_text().splitlines()))
    matrix = nx.to_numpy_array(graph, dtype=int) + np.diag([["f", "m", "NA"].index(sexes[v]) for v in graph])
    counts = geomine.Count(matrix, 1, 4, 3, 1, True)
    assert (len(counts), counts.sum()) == (627, 373)
