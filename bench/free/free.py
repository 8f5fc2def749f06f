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


def ten_starts(threads):
    with threadpool_limits(1, user_api="blas"), threadpool_limits(threads, user_api="openmp"):
        began = time.perf_counter()
        model = KMeans(k, n_init=10, random_state=0).fit(points)
        return model.inertia_, time.perf_counter() - began


# By default the threads of the BLAS compete with those of KMeans, and on a busy machine
# any second thread can cost much. So take the better of one thread and all of its own.
losses, times = zip(ten_starts(1), ten_starts(None))
print(json.dumps({"loss": min(losses), "seconds": min(times)}))
