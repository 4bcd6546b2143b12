"""The worker process: its reuse, forks, crashes, memory and end."""

from __future__ import annotations

import math
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pytest
from brute import cells

import orbitcat
from orbitcat import _process

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="sends signals, and looks in /proc")


def triangles(order: int) -> int:
    return int(orbitcat.count(nx.complete_graph(order), 3, per="graph").matrix.sum())


def waiting() -> int:
    """Returns the process of the worker that the next call gets."""
    return _process._idle[-1].child.pid


def has_ended(pid: int) -> bool:
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z"
    except (FileNotFoundError, ProcessLookupError):
        return True


def soon(condition: Callable[[], object]) -> bool:
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return bool(condition())


def test_one_worker_serves_many_calls_and_keeps_nothing_of_them() -> None:
    Path("g.txt").write_text("a b\nb c\n")
    assert orbitcat.count("g.txt", 3, threads=1, memory="300MB", save_catalogue="c.orbcat").matrix.sum() == 3
    first = waiting()
    assert orbitcat.count("g.txt", 3, catalogue="c.orbcat").matrix.sum() == 3
    assert orbitcat.count("g.txt", 2, save_catalogue="c.orbcat").matrix.sum() == 4  # no longer an input
    assert (len(orbitcat.list_forms(4)), triangles(5), waiting()) == (6, 10, first)


def test_the_folder_and_the_environment_are_the_callers(monkeypatch: pytest.MonkeyPatch) -> None:
    for length in (1, 2):
        Path("below").mkdir()
        monkeypatch.chdir("below")
        nx.write_edgelist(nx.path_graph(length + 1), "g.txt", data=False)
        assert orbitcat.count("g.txt", 2, per="graph").matrix.sum() == length
    monkeypatch.setenv("XDG_CACHE_HOME", os.path.abspath("cache"))
    orbitcat.count("g.txt", 2, vertex_colours=31)
    assert sys.platform != "linux" or list(Path("cache").rglob("*.orbcat"))


def test_errors_name_keywords() -> None:
    with pytest.raises(orbitcat.Error, match=r'^vertex does not go with per="graph"') as caught:
        orbitcat.count(nx.path_graph(3), 3, per="graph", vertex=0)
    assert caught.value.keywords == ["vertex", "per"]
    assert triangles(4) == 4


def test_more_vertices_than_a_command_line_holds() -> None:
    counts = orbitcat.count(nx.cycle_graph(200_000), 3, vertex=range(100_000))
    assert (counts.rows == list(range(100_000)), counts.matrix.sum()) == (True, 300_000)


def in_a_fork(order: int) -> tuple[int, int]:
    return triangles(order), waiting()


@on_linux
def test_a_fork_gets_its_own_worker() -> None:
    assert triangles(4) == 4
    own = waiting()
    with multiprocessing.get_context("fork").Pool(2) as pool:
        answers, workers = zip(*pool.map(in_a_fork, range(3, 23), 1), strict=True)
    assert list(answers) == [k * (k - 1) * (k - 2) // 6 for k in range(3, 23)]
    assert own not in workers and soon(lambda: all(map(has_ended, workers)))
    assert (triangles(5), waiting()) == (10, own)


@on_linux
def test_an_idle_worker_outlives_ctrl_c_and_a_dead_one_is_replaced() -> None:
    triangles(3)
    first = waiting()
    os.kill(first, signal.SIGINT)
    time.sleep(0.5)
    assert (triangles(4), waiting()) == (4, first)
    os.kill(first, signal.SIGKILL)
    assert soon(lambda: _process._idle[-1].child.poll())
    assert triangles(5) == 10


@on_linux
@pytest.mark.parametrize("crash", [False, True])
def test_the_next_call_works_after_ctrl_c_or_a_crash(crash: bool) -> None:
    triangles(3)
    busy, graph = waiting(), nx.gnp_random_graph(400, 0.3, 1)

    def interrupt(*_: object) -> None:
        if not crash:
            raise KeyboardInterrupt
        os.kill(busy, signal.SIGKILL)

    before = signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, 1)
    try:
        with pytest.raises(orbitcat.Error, match="status -9") if crash else pytest.raises(KeyboardInterrupt):
            orbitcat.count(graph, 8, threads=1, numbering="form")
    finally:
        signal.signal(signal.SIGALRM, before)
    assert has_ended(busy) and triangles(5) == 10


@on_linux
def test_the_memory_of_a_large_count_is_given_back() -> None:
    triangles(3)
    first, starts = waiting(), np.arange(4_000_000)
    assert orbitcat.count(np.stack([starts, starts + 1]), 2, per="graph").matrix.sum() == len(starts)
    assert has_ended(first)


@on_linux
@pytest.mark.parametrize("busy", [False, True])
def test_the_worker_ends_when_python_is_killed(busy: bool) -> None:
    script = f"""
import time, numpy, orbitcat
orbitcat.count([(0, 1)], 2)
print(orbitcat._process._idle[0].child.pid, flush=True)
orbitcat.count(1 - numpy.eye(300), 8, threads=1, per="edge", numbering="form") if {busy} else time.sleep(100)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as python:
        assert python.stdout
        worker = int(python.stdout.readline())
        time.sleep(0.5)
        assert python.poll() is None and not has_ended(worker)
        python.kill()
    assert soon(lambda: has_ended(worker))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"per": "edge", "up_to": True, "edge_attr": "tie"},
        {"per": "graph", "min_order": 1, "vertex_attr": "kind", "numbering": "form"},
        {"vertex_attr": "kind", "vertex_labels": ["y", "x"], "rest": "z", "non_induced": True, "numbering": "form"},
        {"vertex_attr": "kind", "edge_attr": "tie", "hide_root_colour": True, "numbering": "form"},
        {"numbering": "geomine", "per": "edge", "directed": False, "quiet": True},
        {"vertex_colours": 12, "directed": False, "vertex_attr": "kind", "quiet": True},
    ],
)
def test_repeated_calls_on_small_graphs_count_as_a_first_call_does(options: dict[str, Any]) -> None:
    """The keyword memory keeps a call from taking a shortcut, in Python and in the worker."""
    rng = random.Random(1)
    for i in range(24):
        order = rng.randint(0, 12)
        graph = nx.gnm_random_graph(order, rng.randint(0, order * (1 + i % 3)), i, directed=i // 6 % 2 == 1)
        graph = nx.relabel_nodes(graph, {v: f"v{-v}" for v in graph if i % 2})
        nx.set_node_attributes(graph, {v: rng.choice("xyz"[: 1 + i // 3]) for v in graph}, "kind")
        nx.set_edge_attributes(graph, {edge: rng.randint(1, 2) for edge in graph.edges}, "tie")
        short, usual = orbitcat.count(graph, 4, **options), orbitcat.count(graph, 4, memory="1GB", **options)
        assert (short.rows, short.forms, short.vertex_labels) == (usual.rows, usual.forms, usual.vertex_labels)
        assert (short.matrix.shape, cells(short)) == (usual.matrix.shape, cells(usual))


@pytest.mark.parametrize("size", [4, 5])
def test_repeated_calls_of_the_drop_in(size: int) -> None:
    graphs = [nx.gnm_random_graph(i, i * (1 + i % 4), i) for i in range(30)]
    for graph, wanted in zip(graphs, orbitcat.batched_node_orbit_counts(graphs, size), strict=True):
        assert np.array_equal(orbitcat.node_orbit_counts(graph, size), wanted)


def test_a_repeated_call_still_warns_and_fails(caplog: pytest.LogCaptureFixture) -> None:
    for _ in range(3):
        orbitcat.count([(0, 1), (1, 1)], 2, vertex_attr=["a", "a"], vertex_labels=["a"])
    assert [record.message for record in caplog.records] == ["dropped 1 loop"] * 3
    with pytest.raises(orbitcat.Error, match="vertex_labels"):
        orbitcat.count([(0, 1)], 2, vertex_attr=["a", "b"], vertex_labels=["a"])


def test_a_repeated_call_that_takes_too_long_for_a_shortcut() -> None:
    for order in (8, 9, 36, 8):
        counts = orbitcat.count(nx.complete_graph(order), 8, per="graph", numbering="form")
        assert counts.to_numpy().tolist() == [[math.comb(order, 8)]]


@pytest.mark.parametrize("per", ["vertex", "edge"])
def test_repeated_calls_at_a_high_order(per: str) -> None:
    for seed in range(8):
        graph = nx.gnm_random_graph(12, 10 + 5 * (seed % 4), seed)
        short, usual = (orbitcat.count(graph, 6, per=per, up_to=True, memory=memory) for memory in (None, "1GB"))
        assert cells(short) == cells(usual)
