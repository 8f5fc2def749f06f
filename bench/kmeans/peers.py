"""Runs one k-means on a .npy file of float32 points, for `bench kmeans`.

Usage: PEER FILE K SEED. It prints the cost and the seconds as JSON. The time runs from loading the
file to having every label, and leaves out Python's start and its imports.
"""

import importlib
import json
import os
import sys
import time
from collections.abc import Callable

import numpy as np
import numpy.typing as npt

Points = npt.NDArray[np.float32]
Answer = tuple[npt.ArrayLike, npt.ArrayLike]  # centres, and labels
Peer = Callable[[Points, int, int], Answer]

STEPS = 25


def super_kmeans() -> Peer:
    from superkmeans import SuperKMeans

    def run(points: Points, k: int, seed: int) -> Answer:
        count, dims = points.shape
        model = SuperKMeans(k, dims, hierarchical=False, iters=STEPS, sampling_fraction=1.0, max_points_per_cluster=count, seed=seed)
        centers = model.train(points)
        return centers, model.assign_training_points(points, centers)

    return run


def faiss_kmeans() -> Peer:
    import faiss

    def run(points: Points, k: int, seed: int) -> Answer:
        model = faiss.Kmeans(points.shape[1], k, niter=STEPS, seed=seed, min_points_per_centroid=1, max_points_per_centroid=len(points))
        model.train(points)
        return np.asarray(model.centroids), model.assign(points)[1]

    return run


def estimator(module: str) -> Peer:
    """Returns a package's KMeans with its defaults, which make one start."""
    kmeans = importlib.import_module(module).KMeans

    def run(points: Points, k: int, seed: int) -> Answer:
        model = kmeans(k, random_state=seed).fit(points)
        return model.cluster_centers_, model.labels_

    return run


def true_cost(points: Points, answer: Answer) -> float:
    """Returns the sum of squared distances in float64."""
    centers, labels = np.asarray(answer[0], np.float64), np.asarray(answer[1])
    parts = np.array_split(np.arange(len(points)), 64)
    return sum(float(np.square(points[part] - centers[labels[part]]).sum()) for part in parts)


def main() -> None:
    name, path, k, seed = sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4])
    peers: dict[str, Callable[[], Peer]] = {
        "superkmeans": super_kmeans,
        "faiss": faiss_kmeans,
        "scikit-learn": lambda: estimator("sklearn.cluster"),
        "dualfit": lambda: estimator("dualfit"),
    }
    output = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # a peer's warnings must not mix with the JSON
    run = peers[name]()
    began = time.perf_counter()
    points = np.load(path)
    answer = run(points, k, seed)
    seconds = time.perf_counter() - began
    print(json.dumps({"seconds": seconds, "loss": true_cost(points, answer)}), file=output, flush=True)


if __name__ == "__main__":
    main()
