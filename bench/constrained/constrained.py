"""Runs one start of k-means-constrained for `bench constrained sizes`.

Arguments: DIMS K LEAST MOST SEED. Standard input: the points, as little-endian float64.
Prints the cost and the seconds that the start took, as JSON.
"""

import json
import sys
import time

import numpy
from k_means_constrained import KMeansConstrained  # type: ignore[import-untyped, import-not-found, unused-ignore]


def main() -> None:
    dims, k, least, most, seed = map(int, sys.argv[1:])
    points = numpy.frombuffer(sys.stdin.buffer.read(), "<f8").reshape(-1, dims).copy()
    KMeansConstrained(2, size_min=1, n_init=1).fit(points[:100])  # loads libraries, untimed

    began = time.perf_counter()
    model = KMeansConstrained(k, size_min=least, size_max=most, n_init=1, random_state=seed).fit(points)
    seconds = time.perf_counter() - began
    cost = float(((points - model.cluster_centers_[model.labels_]) ** 2).sum())
    print(json.dumps({"loss": cost, "seconds": seconds}))


main()
