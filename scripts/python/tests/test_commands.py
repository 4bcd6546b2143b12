"""The functions beside count."""

from __future__ import annotations

import itertools
import json
import math
import runpy
from pathlib import Path

import networkx as nx
import pytest
from brute import cells

import orbitcat
from orbitcat import _keywords, _process

TRIANGLE = "0,1,0,1,1,0"


def karate() -> nx.Graph[str]:
    return nx.relabel_nodes(nx.karate_club_graph(), lambda v: f"member {v}")


def test_motifs() -> None:
    table = orbitcat.motifs(karate(), 3, random=20, seed=5, sort="count")
    assert table.columns == ["graphlet", "form", "count", "mean", "sd", "z", "p", "q"]
    assert (table["count"], table[1][:2]) == ([393, 45], (1, TRIANGLE))
    assert table.to_pandas()["mean"].dot([1, 3]) == pytest.approx(528)  # rewiring keeps the number of wedges
    assert repr(table).startswith("graphlet  form ")


def test_estimated_motifs() -> None:
    table = orbitcat.motifs(karate(), 3, random=5, estimate=True, samples=20_000)
    assert table["estimate"] == pytest.approx([393, 45], rel=0.1) and isinstance(table["hits"][0], int)


def test_the_keywords_are_the_flags(root: Path) -> None:
    generator = runpy.run_path(str(root / "scripts" / "python" / "keywords.py"))
    current = generator["source"](*([str(_process._FOLDER / name)] for name in ("catbuild", "catquery")))
    assert Path(_keywords.__file__).read_text(encoding="utf-8") == current, "run scripts/python/keywords.py"


def test_find() -> None:
    graph = karate()
    triangles = {frozenset(clique) for clique in nx.enumerate_all_cliques(graph) if len(clique) == 3}
    for choice in (
        {"form": TRIANGLE},
        {"form": [0, 1, 0, 1, 1, 0]},
        {"n": 3, "id": 1},
        {"pattern": "A - B, B - C, A - C"},
    ):
        assert set(map(frozenset, orbitcat.find(graph, **choice))) == triangles
    rooted = orbitcat.find(graph, form=TRIANGLE, orbits=True, vertex="member 5", limit=2)
    assert rooted["v0"] == ["member 5"] * 2
    assert len(orbitcat.find(nx.path_graph(3), form=TRIANGLE)) == 0


def test_names_of_a_file_come_back_whole() -> None:
    names = ["".join(parts) + "." for parts in itertools.product(["\\", "n", "\n", "x1b", "\x1b", '"', "é"], repeat=3)]
    document = {"nodes": [{"id": name} for name in ["hub", *names]]}
    document["links"] = [{"source": "hub", "target": name} for name in names]
    Path("g.json").write_text(json.dumps(document))
    assert {name for row in orbitcat.find("g.json", form="0,1,0") for name in row} == {"hub", *names}


def test_draw() -> None:
    picture = orbitcat.draw(karate(), 3, vertex="member 11", vertex_attr="club")
    svg = picture._repr_svg_()
    assert svg and "<svg" in svg and "Officer" in svg and "member 11" in svg
    picture.save("p.svg")
    assert Path("p.svg").read_text(encoding="utf-8") == svg
    dot = orbitcat.draw(n=4, id=[0, 5], format="dot", title="--help")
    assert "--help" in dot.text and dot._repr_svg_() is None


def test_compare() -> None:
    graphs = [karate(), nx.les_miserables_graph(), nx.florentine_families_graph()]
    paths = [f"{i}.graphml" for i in range(3)]
    for graph, path in zip(graphs, paths, strict=True):
        nx.write_graphml(graph, path)
    distances = orbitcat.compare(graphs, measure="gcd11")
    assert distances.shape == (3, 3) and distances[0, 1] > 0 == distances[1, 1]
    assert distances == pytest.approx(orbitcat.compare(paths, measure="gcd11"))
    assert orbitcat.compare(graphs[0], measure="gcd11", against=[graphs[1], paths[2]]) == pytest.approx(
        distances[:1, 1:]
    )
    # The means over the vertices differ by 1 in the degree and by 1 in the triangles.
    mmd = orbitcat.compare([nx.path_graph(2)], measure="mmd", against=[nx.complete_graph(3)])
    assert mmd == pytest.approx(2 - 2 * math.exp(-2 / 1800))


def test_similar() -> None:
    assert orbitcat.similar(nx.path_graph("abcd"), vertex="a", top=1).rows == [("a", "d", 1)]
    table = orbitcat.similar(nx.path_graph("abc"), 4, vertex=["b"], in_=nx.path_graph([(1,), (2,), (3,)]), top=3)
    assert table[0] == ("b", (2,), 1) and 0 < table[1][2] < 1


def test_non_induced() -> None:
    assert orbitcat.count(nx.complete_graph(4), 3, per="graph", non_induced=True).to_numpy().tolist() == [[12, 4]]


def test_estimates() -> None:
    graph = karate()
    exact = orbitcat.count(graph, 4, per="graph", up_to=True)
    estimates = orbitcat.count(graph, 4, per="graph", up_to=True, estimate=True, samples=200_000, seed=1)
    assert estimates.columns == exact.columns
    assert estimates.to_numpy() == pytest.approx(exact.to_numpy(), rel=0.2)
    low, middle, high = (part.toarray() for part in (estimates.low, estimates.matrix, estimates.high))
    assert (low <= middle).all() and (middle <= high).all() and (low < high).any() and estimates.hits.sum() > 1000
    table = orbitcat.count(graph, 3, estimate=True, samples=100, vertex="member 3").to_pandas(long=True)
    assert list(table.columns) == ["vertex", "orbit", "estimate", "low", "high", "hits", "form"]


def test_cost() -> None:
    assert orbitcat.count(karate(), 4, dry_run=True).keys() >= {"seconds", "memory_bytes", "rows"}
    assert cells(orbitcat.count(karate(), 4, memory="200MB")) == cells(orbitcat.count(karate(), 4))


def test_where_bins_and_several_attributes() -> None:
    graph = nx.karate_club_graph()
    heavy = nx.Graph([edge for edge in graph.edges(data=True) if edge[2]["weight"] >= 3])
    want = orbitcat.count(heavy, 3, per="graph").to_numpy().tolist()
    assert orbitcat.count(graph, 3, per="graph", where="weight >= 3").to_numpy().tolist() == want
    binned = orbitcat.count(graph, 2, per="graph", edge_attr="weight", edge_bins=[3])
    assert binned.to_numpy().tolist() == [[78 - len(heavy.edges), len(heavy.edges)]]
    nx.set_node_attributes(graph, {v: v % 2 for v in graph}, "is odd")
    assert len(orbitcat.count(graph, 2, vertex_attr=["club", "is odd"]).vertex_labels) == 4


def test_catalogues() -> None:
    orbitcat.build_catalogue("c.orbcat", 3, vertex_colours=2)
    assert orbitcat.catalogue_info("c.orbcat")["connected_orbits"] == 20
    forms = orbitcat.list_forms(catalogue="c.orbcat", orbits=True)
    counts = orbitcat.count(karate(), 3, vertex_attr="club", catalogue=Path("c.orbcat"))
    assert dict(zip(forms["id"], forms["form"], strict=True)) == counts.forms
    assert orbitcat.list_forms(3, form=[[0, 1, 0, 1, 0, 0], TRIANGLE])["id"] == [0, 1]
    assert orbitcat.list_forms(3, pattern="A - B, B - C, C - A")["id"] == [1]
    assert orbitcat.list_forms(3, id=1, explain=True)["pattern"] == ["A - B, A - C, B - C"]


def test_schemas() -> None:
    graph = nx.davis_southern_women_graph()
    schema = orbitcat.schema(graph, vertex_attr="bipartite")
    assert schema.rows == [("0", "1")]
    orbitcat.build_catalogue("s.orbcat", 3, schema=schema)
    counts = orbitcat.count(graph, 3, per="graph", vertex_attr="bipartite", catalogue="s.orbcat")
    wedges = [sum(math.comb(graph.degree[v], 2) for v in graph.graph[side]) for side in ("top", "bottom")]
    assert sorted(counts.to_numpy()[0]) == sorted(wedges)
    Path("s.tsv").write_text("source\ttarget\n0\t1\n")
    with pytest.raises(ValueError, match="would replace the schema"):
        orbitcat.build_catalogue("s.tsv", 3, schema="s.tsv")
    orbitcat.build_catalogue("t.orbcat", 3, schema="s.tsv")
    assert Path("t.orbcat").read_bytes() == Path("s.orbcat").read_bytes()
