"""The peer of `catquery count --pattern`: the cycles of 3 to 8 vertices through each vertex.

Usage: python3 cycles.py GRAPHS OUTPUT

GRAPHS is in the format of gSpan. It writes the table that catquery does, and prints the
seconds that networkx took to find the cycles, without imports, reading and writing.
"""

import collections
import importlib
import sys
import time
from typing import Any


def main(path: str, output: str) -> None:
    networkx = importlib.import_module("networkx")
    graphs: dict[str, Any] = {}
    with open(path) as lines:
        for kind, *fields in map(str.split, lines):
            if kind == "t":
                graph = graphs[fields[1]] = networkx.Graph()
            elif kind == "e":
                graph.add_edge(int(fields[0]), int(fields[1]))
    start = time.perf_counter()
    cycles = {name: list(networkx.simple_cycles(graph, length_bound=8)) for name, graph in graphs.items()}
    print(time.perf_counter() - start)
    with open(output, "w") as table:
        print("graph\tvertex\tpattern\tcount", file=table)
        for name, found in cycles.items():
            counts = collections.Counter((vertex, len(cycle) - 3) for cycle in found for vertex in cycle)
            for (vertex, pattern), count in sorted(counts.items()):
                print(name, vertex, pattern, count, sep="\t", file=table)


if __name__ == "__main__":
    main(*sys.argv[1:])
