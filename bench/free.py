"""Runs ten starts of scikit-learn's KMeans for `bench free`.

Arguments: DIMS K. Standard input: the points, as little-endian float64.
Prints the best cost and the seconds that the ten starts took, as JSON.
"""

import json
import sys
import time

import numpy
from sklearn.cluster import KMeans
from threadpoolctl import threadpool_limits

dims, k = map(int, sys.argv[1:])
points = numpy.frombuffer(sys.stdin.buffer.read(), "<f8").reshape(-1, dims).copy()
KMeans(2, n_init=1).fit(points[:100])  # loads libraries and starts threads, untimed

# KMeans has threads of its own, and is faster where those of the BLAS do not compete with them.
with threadpool_limits(1, user_api="blas"):
    began = time.perf_counter()
    model = KMeans(k, n_init=10, random_state=0).fit(points)
    seconds = time.perf_counter() - began
print(json.dumps({"loss": model.inertia_, "seconds": seconds}))
