"""Runs one peer on a .npy file of float32 points, for `bench wide`.

Usage: JOB FILE K SEEDS. It prints one JSON object. Times leave out Python's start and its imports.
"""

import json
import sys
import time

import numpy as np
import numpy.typing as npt

Points = npt.NDArray[np.float32]
Report = dict[str, float | str]


def blas_kernels() -> str:
    """Names the kernels that NumPy's OpenBLAS runs."""
    import threadpoolctl

    return ",".join(sorted({pool["architecture"] for pool in threadpoolctl.threadpool_info() if "architecture" in pool}))


def squared_distances(points: Points) -> Points:
    """Turns one matrix product into squared distances, in place."""
    lengths = np.einsum("ij,ij->i", points, points)
    matrix = points @ points.T
    matrix *= -2
    matrix += lengths
    matrix += lengths[:, None]
    np.maximum(matrix, 0, out=matrix)
    np.fill_diagonal(matrix, 0)
    return matrix


def true_cost(points: Points, medoids: npt.ArrayLike) -> float:
    """Returns the medoids' sum of squared distances in float64."""
    wide = points.astype(np.float64)
    centers = wide[np.asarray(medoids)]
    squares = (wide * wide).sum(axis=1)[:, None] + (centers * centers).sum(axis=1) - 2 * wide @ centers.T
    return float(squares.min(axis=1).sum())


def fasterpam(path: str, k: int, seeds: int) -> Report:
    """Times loading, the product and the median FasterPAM run, and gives the best run's cost."""
    import kmedoids

    began = time.perf_counter()
    points = np.load(path)
    matrix = squared_distances(points).T  # FasterPAM reads columns
    building = time.perf_counter() - began

    def run(seed: int, threads: int) -> tuple[float, float]:
        began = time.perf_counter()
        result = kmedoids.fasterpam(matrix, k, random_state=seed, n_cpu=threads)
        return time.perf_counter() - began, true_cost(points, result.medoids)

    first = {threads: run(0, threads) for threads in (1, 2)}
    threads = min(first, key=lambda count: first[count][0])
    runs = [first[threads]] + [run(seed, threads) for seed in range(1, seeds)]
    solving = float(np.median([seconds for seconds, _ in runs]))
    return {"seconds": building + solving, "solving": solving, "loss": min(cost for _, cost in runs)}


def distances(path: str) -> Report:
    """Times loading and the product alone."""
    began = time.perf_counter()
    squared_distances(np.load(path))
    return {"seconds": time.perf_counter() - began}


def onebatch_pam(path: str, k: int) -> Report:
    """Times loading and one run of OneBatchPAM."""
    import onebatch

    began = time.perf_counter()
    points = np.load(path)
    model = onebatch.OneBatchPAM(n_medoids=k, distance="euclidean", random_state=0).fit(points)
    return {"seconds": time.perf_counter() - began, "loss": true_cost(points, model.medoid_indices_)}


def product_rate(path: str, threads: int) -> Report:
    """Gives the multiply-adds a second of a general float32 product, at its best of three."""
    import threadpoolctl

    points = np.load(path)
    left, right = points[:4096], points[-4096:].copy()
    product = left @ right.T
    times = []
    with threadpoolctl.threadpool_limits(threads or None):
        for _ in range(3):
            began = time.perf_counter()
            np.matmul(left, right.T, out=product)
            times.append(time.perf_counter() - began)
    return {"rate": product.size * points.shape[1] / min(times)}


def main() -> None:
    job, path, k, count = sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4])
    jobs = {
        "fasterpam": lambda: fasterpam(path, k, count),
        "distances": lambda: distances(path),
        "onebatch": lambda: onebatch_pam(path, k),
        "rate": lambda: product_rate(path, count),
    }
    print(json.dumps(jobs[job]() | {"kernels": blas_kernels()}))


if __name__ == "__main__":
    main()
