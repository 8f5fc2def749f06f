"""Times calls from Python, for `bench python`.

Usage: KIND ROWS COLUMNS, where KIND is matrix or points. Standard input holds the float32 cells, and then a
line "JOB K SEED" for each run. Each run prints one JSON object.
"""

import functools
import json
import sys
import time
from typing import Any

import kmedoids
import numpy as np
import numpy.typing as npt
from sklearn.metrics import pairwise_distances

import dualfit

Cells = npt.NDArray[np.float32]


class Runner:
    """Holds one set, which is a matrix of squared distances or points."""

    def __init__(self, cells: Cells, is_matrix: bool) -> None:
        self.cells = cells
        self.is_matrix = is_matrix

    def dualfit(self, k: int, seed: int) -> tuple[float, float]:
        """Returns the seconds and the cost."""
        metric = "precomputed" if self.is_matrix else "euclidean"
        began = time.perf_counter()
        result = dualfit.solve(self.cells, k, metric=metric, squared=self.is_matrix, seed=seed)
        return time.perf_counter() - began, result.cost

    @functools.cached_property
    def peer_matrix(self) -> tuple[float, Any]:
        """Makes the peer's matrix once for all k, and says how long that took."""
        if self.is_matrix:
            return 0, self.cells
        began = time.perf_counter()
        matrix = pairwise_distances(self.cells, squared=True)
        return time.perf_counter() - began, matrix

    def peer(self, k: int, seed: int) -> tuple[float, float]:
        """Returns the seconds, those of the distances included, and the cost."""
        measuring, matrix = self.peer_matrix
        began = time.perf_counter()
        result = kmedoids.fasterpam(matrix, k, random_state=seed)
        seconds = measuring + time.perf_counter() - began
        return seconds, float(matrix[result.medoids].min(axis=0).sum(dtype=np.float64))


def main() -> None:
    cells = np.empty((int(sys.argv[2]), int(sys.argv[3])), np.float32)
    for row in cells:
        row[:] = np.frombuffer(sys.stdin.buffer.read(row.nbytes), np.float32)
    runner = Runner(cells, sys.argv[1] == "matrix")
    jobs = {b"dualfit": runner.dualfit, b"peer": runner.peer}
    for line in sys.stdin.buffer:
        job, k, seed = line.split()
        seconds, loss = jobs[job](int(k), int(seed))
        print(json.dumps({"seconds": seconds, "loss": loss}), flush=True)


if __name__ == "__main__":
    main()
