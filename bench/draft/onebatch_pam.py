"""Runs OneBatchPAM on a .npy file of float32 points, for `bench draft`.

Usage: FILE K SEED. It prints what the command's JSON would say of the cost and the time, which leaves out Python's start.
"""

import json
import sys
import time

import numpy as np
import onebatch
from sklearn.metrics import pairwise_distances_argmin


def main() -> None:
    began = time.perf_counter()
    points = np.load(sys.argv[1])
    model = onebatch.OneBatchPAM(n_medoids=int(sys.argv[2]), distance="euclidean", random_state=int(sys.argv[3])).fit(points)
    seconds = time.perf_counter() - began

    medoids = points[model.medoid_indices_]
    differences = points - medoids[pairwise_distances_argmin(points, medoids)]
    cost = float(np.square(differences).sum(dtype=np.float64))
    print(json.dumps({"cost": cost, "seconds": {"solve": seconds}}))


if __name__ == "__main__":
    main()
