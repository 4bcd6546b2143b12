"""The peer for `catquery --points`: joining points with scipy.spatial.

Usage: python3 spatial.py POINTS.csv RULE

Prints the seconds for reading and for joining, and the number of edges.
"""

import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import Delaunay, KDTree


def main(path: str, rule: str) -> None:
    opened = time.perf_counter()
    points = np.loadtxt(path, delimiter=",", skiprows=1)
    n = len(points)
    method, _, value = rule.partition(":")
    sources: NDArray[np.integer]
    targets: NDArray[np.integer]
    start = time.perf_counter()
    if method == "delaunay":
        triangles = Delaunay(points).simplices
        seconds = time.perf_counter() - start
        sources, targets = triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()
    elif method == "nearest":
        _, nearest = KDTree(points).query(points, int(value) + 1, workers=2)
        seconds = time.perf_counter() - start
        sources, targets = np.repeat(np.arange(n), int(value)), np.asarray(nearest)[:, 1:].ravel()
    else:
        pairs = KDTree(points).query_pairs(float(value), output_type="ndarray")
        seconds = time.perf_counter() - start
        sources, targets = pairs.T
    low, high = np.minimum(sources, targets), np.maximum(sources, targets)
    print(start - opened, seconds, len(np.unique(low.astype(np.int64) * n + high)))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
