"""The programs as children: installation, notices, threads and Ctrl-C."""

from __future__ import annotations

import logging
import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pytest

import orbitcat


def test_commands_are_on_path() -> None:
    for program in ("catquery", "catbuild"):
        path = shutil.which(program, path=os.environ.get("ORBITCAT_PROGRAMS") or os.path.dirname(sys.executable))
        assert path and subprocess.check_output([path, "--version"], text=True).startswith(program)


def test_needs_no_path_no_home_and_no_other_library() -> None:
    # A file stands for a home that cannot be written to, as root could write to any folder.
    Path("home").touch()
    script = """
import sys
sys.modules.update(dict.fromkeys(["networkx", "pandas", "igraph", "torch", "sklearn", "typing_extensions"]))
import orbitcat
print(orbitcat.count([(0, 1), (1, 2), (2, 3)], 4, per="graph", vertex_colours=6).matrix.sum())
"""
    kept = {name: os.environ[name] for name in ("ORBITCAT_PROGRAMS", "PYTHONPATH") if name in os.environ}
    environment = kept | {"PATH": "", "HOME": os.path.abspath("home")}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment, text=True) == "1\n"


def test_notices_are_logged(caplog: pytest.LogCaptureFixture) -> None:
    caplog.set_level(logging.INFO, "orbitcat")
    graph = nx.MultiGraph([(0, 0), (0, 1), (0, 1)])
    orbitcat.count(graph, 2)
    assert [(record.levelname, record.message[:16]) for record in caplog.records] == [
        ("WARNING", "dropped 1 loop a"),
        ("INFO", "read graph (pack"),
    ]
    caplog.clear()
    orbitcat.count(graph, 2, quiet=True)
    assert not caplog.records


def test_a_failure_while_the_graph_is_sent() -> None:
    with pytest.raises(orbitcat.Error, match=r"^n is 99, but [^\n]*$"):
        orbitcat.count(nx.path_graph(100_000), 99)


def test_a_bad_graph_leaves_a_saved_catalogue_alone() -> None:
    Path("c.orbcat").write_text("kept")
    with pytest.raises(ValueError, match="a vertex is nan"):
        orbitcat.count(nx.Graph([(0, float("nan"))]), 3, save_catalogue="c.orbcat")
    assert Path("c.orbcat").read_text() == "kept"


def test_threads() -> None:
    def triangles(order: int) -> int:
        return int(orbitcat.count(nx.complete_graph(order), 3, per="graph", vertex_colours=7).matrix.sum())

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(triangles, range(3, 35))) == [k * (k - 1) * (k - 2) // 6 for k in range(3, 35)]


LONG_COUNT = "orbitcat.count([nx.gnp_random_graph(400, 0.3, 1), 'g.txt'], 8, threads=1)"
LONG_BUILD = "orbitcat.build_catalogue('c.orbcat', 6, vertex_colours=3, directed=True, threads=1)"


def start(call: str) -> subprocess.Popen[str]:
    Path("g.txt").write_text("a b\n")
    script = f"import orbitcat, networkx as nx\ntry: {call}\nexcept KeyboardInterrupt: print('interrupted')"
    return subprocess.Popen(
        [sys.executable, "-c", "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n" + script],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


@pytest.mark.skipif(sys.platform != "linux", reason="finds the child in /proc")
@pytest.mark.parametrize("call", [LONG_COUNT, LONG_BUILD], ids=["count", "build"])
def test_interruption_stops_the_child_and_leaves_no_file(call: str) -> None:
    with start(call) as python:
        children = Path(f"/proc/{python.pid}/task/{python.pid}/children")
        while not (child := children.read_text().strip()):
            time.sleep(0.05)
        time.sleep(0.5)
        python.send_signal(signal.SIGINT)  # to Python alone, as a notebook's kernel gets it
        assert python.communicate(timeout=30)[0] == "interrupted\n"
    assert not Path("/proc", child).exists()
    assert os.listdir() == ["g.txt"]


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_progress_shows_on_long_work() -> None:
    with start(LONG_COUNT) as python:
        assert python.stderr
        try:
            line = next(line for line in python.stderr if line.startswith("orbitcat: "))
        finally:
            python.send_signal(signal.SIGINT)
    assert "%" in line
