"""Times the Python package from the call to the array, for python.go.

    python.py CASE BUDGET_SECONDS ARGUMENT...

It prints JSON: each contender's name and samples, ours first, or what is missing. Contenders that
disagree are a failure. A peer that is not installed has no samples.
"""

from __future__ import annotations

import contextlib
import csv
import gzip
import importlib
import importlib.util
import json
import os
import random
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

MAX_REPEATS = 101

# Each contender's name, and its work or None. Whatever they return must be equal.
Contenders = dict[str, Callable[[], Any] | None]


def peer(module: str, work: Callable[[Any], Any]) -> Callable[[], Any] | None:
    if importlib.util.find_spec(module) is None:
        return None
    package = importlib.import_module(module)
    return lambda: work(package)


def catquery(*arguments: str) -> None:
    program = os.path.join(os.environ["ORBITCAT_PROGRAMS"], "catquery")
    subprocess.run([program, *arguments], check=True, capture_output=True)


def molecule(rng: random.Random) -> Any:
    """Returns a chain of 10 to 40 atoms with branches, degrees up to 4, and a ring for every ten."""
    graph = nx.empty_graph(rng.randint(10, 40))
    for v in range(1, len(graph)):
        graph.add_edge(v, rng.choice([u for u in range(max(v - 3, 0), v) if graph.degree[u] < 3]))
    graph.add_edges_from((v - 5, v) for v in range(9, len(graph), 10))
    return graph


def molecules(count: str) -> tuple[Contenders, Callable[[Any], Any]]:
    rng = random.Random(1)
    graphs = [molecule(rng) for _ in range(int(count))]
    return {
        "orbitcat.count": lambda: [orbitcat.count(graphs, 4, numbering="orca").to_numpy()],
        "batched_node_orbit_counts": lambda: orbitcat.batched_node_orbit_counts(graphs, 4),
        "orbit-count": peer("orbit_count", lambda package: package.batched_node_orbit_counts(graphs, 4)),
    }, np.concatenate


def calls(count: str, order: str) -> tuple[Contenders, Callable[[Any], Any]]:
    """Makes a call for each molecule, as a data loader does."""
    rng, n = random.Random(1), int(order)
    graphs = [molecule(rng) for _ in range(int(count))]
    return {
        "node_orbit_counts": lambda: [orbitcat.node_orbit_counts(graph, n) for graph in graphs],
        "orbitcat.count": lambda: [orbitcat.count(graph, n, numbering="orca").to_numpy() for graph in graphs],
        "orbit-count": peer("orbit_count", lambda package: [package.node_orbit_counts(graph, n) for graph in graphs]),
    }, np.concatenate


def hiv(path: str, count: str) -> tuple[Contenders, Callable[[Any], Any]]:
    """Sets counting in molecules against parsing them. The graphlets of order 1 must be their atoms."""
    importlib.import_module("rdkit.RDLogger").DisableLog("rdApp.*")
    parse = importlib.import_module("rdkit.Chem").MolFromSmiles
    with gzip.open(path, "rt", encoding="utf-8") as table:
        texts = [row["smiles"] for row in csv.DictReader(table)][: int(count)]
    parsed = list(filter(None, map(parse, texts)))

    def atoms(answer: Any) -> Any:
        if isinstance(answer, list):
            return [molecule.GetNumAtoms() for molecule in answer]
        return answer[1][:, [column for column, form in answer[0].forms.items() if "," not in form]].sum(axis=1)

    def counted() -> Any:
        counts = orbitcat.count(parsed, 5, per="graph", min_order=1, numbering="form")
        return counts, counts.matrix

    return {"orbitcat.count": counted, "RDKit's parser": lambda: list(filter(None, map(parse, texts)))}, atoms


def planar(count: str, order: str) -> tuple[Contenders, Callable[[Any], Any]]:
    """Takes the edges of Delaunay triangulations of 64 points, as the benchmarks of graph generators do."""
    rng, graphs = np.random.default_rng(1), [nx.empty_graph(64) for _ in range(int(count))]
    for graph in graphs:
        triangles = scipy.spatial.Delaunay(rng.random((64, 2))).simplices
        graph.add_edges_from(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2).tolist())
    return {
        "batched_edge_orbit_counts": lambda: orbitcat.batched_edge_orbit_counts(graphs, int(order)),
        "orbit-count": peer("orbit_count", lambda package: package.batched_edge_orbit_counts(graphs, int(order))),
    }, np.concatenate


def network(path: str) -> tuple[Contenders, Callable[[Any], Any]]:
    graph = nx.read_edgelist(path, nodetype=int)
    return {
        "orbitcat.count": lambda: orbitcat.count(graph, 4, numbering="orca").to_numpy(),
        "orbit-count": peer("orbit_count", lambda package: package.node_orbit_counts(graph, 4)),
    }, lambda counts: counts.astype(np.int32)  # the peer's type, in which large counts wrap around


def array(path: str) -> tuple[Contenders, Callable[[Any], Any]]:
    edges = np.fromfile(path, np.int64, sep=" ").reshape(-1, 2).T.copy()
    return {
        "orbitcat.count": lambda: orbitcat.count(edges, 4).matrix,
        "catquery": lambda: catquery("count", path, "-n", "4", "-o", "answer.npz"),
    }, lambda matrix: (scipy.sparse.load_npz("answer.npz") if matrix is None else matrix).toarray()


def karate() -> tuple[Contenders, Callable[[Any], Any]]:
    graph = nx.karate_club_graph()
    nx.write_edgelist(graph, "karate.txt", data=False)
    catquery("count", "karate.txt", "-n", "4", "-o", "answer.npy")
    return {
        "orbitcat.count": lambda: orbitcat.count(graph, 4).matrix,
        "catquery --version": lambda: catquery("--version"),
    }, lambda matrix: np.load("answer.npy") if matrix is None else matrix.toarray()


def dolphins(folder: str, count: str) -> tuple[Contenders, Callable[[Any], Any]]:
    graph = nx.read_gml(os.path.join(folder, "dolphins.gml"))
    with open(os.path.join(folder, "dolphinsGender.txt"), encoding="utf-8") as table:
        sexes = dict(line.split() for line in table)
    matrix = nx.to_numpy_array(graph).astype(int) + np.diag([["f", "m", "NA"].index(sexes[v]) for v in graph])
    matrix = matrix[: int(count), : int(count)]

    def at_once() -> Any:
        return orbitcat.count(matrix, 4, input_format="matrix", vertex_colours=3, numbering="geomine").to_numpy()

    def each_vertex(package: Any) -> Any:
        return [package.Count(matrix, v, 4, 3, 2, True) for v in range(len(matrix))]

    return {
        "orbitcat.count": at_once,
        "orbitcat.geomine": peer("orbitcat.geomine", each_vertex),
        "GEOMINE": peer("GEOMINE", each_vertex),
    }, np.asarray


def cpu_seconds() -> float:
    """Returns the time of this process and its children, and from /proc that of the package's waiting workers."""
    ticks = 0
    for worker in orbitcat._process._idle:
        with contextlib.suppress(OSError), open(f"/proc/{worker.child.pid}/stat", encoding="ascii") as status:
            ticks += sum(map(int, status.read().split()[13:15]))
    return sum(os.times()[:4]) + (ticks and ticks / os.sysconf("SC_CLK_TCK"))


def race(contenders: Contenders, comparable: Callable[[Any], Any], budget: float) -> list[dict[str, Any]]:
    """Runs the contenders in turn, round after round, each until it has used up the budget."""
    samples: dict[str, list[dict[str, int]]] = {name: [] for name in contenders}
    running = [(name, work) for name, work in contenders.items() if work]
    first = None
    while running:
        name, work = running.pop(0)
        cpu, start = cpu_seconds(), time.perf_counter_ns()
        answer = work()
        wall = time.perf_counter_ns() - start
        samples[name].append({"Wall": wall, "CPU": round((cpu_seconds() - cpu) * 1e9)})
        if first is None:
            first = comparable(answer)
        elif len(samples[name]) == 1 and not np.array_equal(first, comparable(answer)):
            sys.exit(f"{name} disagrees with {next(iter(contenders))}")
        del answer
        if sum(sample["Wall"] for sample in samples[name]) < budget * 1e9 and len(samples[name]) < MAX_REPEATS:
            running.append((name, work))
    return [{"Name": name, "Samples": runs} for name, runs in samples.items()]


if __name__ == "__main__":
    try:
        import networkx as nx
        import numpy as np
        import scipy.sparse
        import scipy.spatial

        import orbitcat

        cases: dict[str, Callable[..., tuple[Contenders, Callable[[Any], Any]]]] = {
            case.__name__: case for case in (molecules, calls, hiv, planar, network, array, karate, dolphins)
        }
        case = cases[sys.argv[1]](*sys.argv[3:])
    except ModuleNotFoundError as error:
        print(json.dumps({"Missing": error.name}))
        sys.exit()
    print(json.dumps({"Runs": race(*case, float(sys.argv[2]))}))
