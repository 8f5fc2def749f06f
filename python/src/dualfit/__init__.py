"""Fast k-medoids, k-median and facility location, with a proven bound on the best possible cost.

    result = dualfit.solve(X, k=10)
    model = dualfit.KMedoids(n_clusters=10).fit(X)

This package is a front on the Go library, and has no algorithm of its own.
"""

from typing import TYPE_CHECKING

from ._errors import ClaimError, ForkError, InfeasibleError, NotFoundError
from ._functions import assign, distances, silhouette, silhouettes, verify
from ._packed import Bits
from ._problem import Problem
from ._progress import Progress
from ._result import Result, load
from ._solve import Interrupted, solve

__all__ = [
    "CLARA",
    "Bits",
    "ClaimError",
    "ForkError",
    "InfeasibleError",
    "Interrupted",
    "KMeans",
    "KMedoids",
    "NotFoundError",
    "Problem",
    "Progress",
    "Result",
    "assign",
    "distances",
    "load",
    "silhouette",
    "silhouettes",
    "solve",
    "verify",
]

if TYPE_CHECKING:
    from ._clara import CLARA
    from ._kmeans import KMeans
    from ._kmedoids import KMedoids
else:

    def __getattr__(name: str) -> type:
        # Importing scikit-learn takes longer than most solves, so only those who use an estimator wait for it.
        if name == "CLARA":
            from ._clara import CLARA

            return CLARA
        if name == "KMeans":
            from ._kmeans import KMeans

            return KMeans
        if name == "KMedoids":
            from ._kmedoids import KMedoids

            return KMedoids
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
