"""The baseline for `catquery similar`: signature similarity in vectorised numpy.

Usage: python3 similar.py COUNTS.npy TOP OUT

COUNTS has ORCA's 73 orbits of each vertex. OUT gets a line for each vertex with
its TOP highest similarities to other vertices.
"""

import sys

import numpy as np

# The number of orbits that each implies (Milenković and Pržulj, 2008).
IMPLIED = "1222343343444434654566444574667466656775767655687668695646678668767785664"
# So many signatures are compared with one at a time, which keeps the arrays in the cache.
BLOCK = 512


def main(path: str, top: int, out: str) -> None:
    counts = np.load(path)
    weights = 1 - np.log([int(o) for o in IMPLIED]) / np.log(73)
    logs, scales = np.log(counts + 1.0), 1 / np.log(counts + 2.0)
    weights /= weights.sum()
    n = len(counts)
    best, distances = np.empty((n, top)), np.empty(n)
    for v in range(n):
        for start in range(0, n, BLOCK):
            part = slice(start, start + BLOCK)
            terms = logs[part] - logs[v]
            np.abs(terms, out=terms)
            terms *= np.minimum(scales[part], scales[v])
            distances[part] = terms @ weights
        distances[v] = np.inf
        best[v] = 1 - np.sort(np.partition(distances, top - 1)[:top])
    np.savetxt(out, best, fmt="%.12g")


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), sys.argv[3])
