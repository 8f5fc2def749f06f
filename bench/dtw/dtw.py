"""Times dtaidistance's matrix on all cores, for `bench dtw`.

Usage: STEPS WINDOW, with the series on standard input as float64. A window of -1 is none.
It prints the seconds, and as the loss the sum of the distances from the first series.
"""

import json
import sys
import time

import numpy as np
from dtaidistance import dtw


def main() -> None:
    steps, window = int(sys.argv[1]), int(sys.argv[2])
    series = np.frombuffer(sys.stdin.buffer.read(), dtype="<f8").reshape(-1, steps).copy()
    began = time.perf_counter()
    # Its window counts the diagonal too. The compact form is the upper triangle, row by row.
    distances = dtw.distance_matrix_fast(series, window=None if window < 0 else window + 1, compact=True, parallel=True)
    seconds = time.perf_counter() - began
    print(json.dumps({"seconds": seconds, "loss": float(np.sum(distances[: len(series) - 1]))}))


main()
