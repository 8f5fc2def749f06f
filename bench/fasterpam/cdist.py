"""Times SciPy's cdist for `bench suite --cdist`.

Argument: DIMS. Standard input: the points, as little-endian float64.
Prints the seconds of the better of two runs, as JSON. The first pays for fresh memory.
"""

import json
import sys
import timeit

import numpy
from scipy.spatial.distance import cdist

points = numpy.frombuffer(sys.stdin.buffer.read(), "<f8").reshape(-1, int(sys.argv[1])).copy()
times = timeit.repeat(lambda: cdist(points, points, "sqeuclidean"), repeat=2, number=1)
print(json.dumps({"seconds": min(times)}))
