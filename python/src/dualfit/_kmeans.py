"""dualfit.KMeans."""

import numbers
from collections.abc import Callable

import numpy as np
import numpy.typing as npt

from . import _arrays, _sklearn, _values
from ._data import measure_of, prepare
from ._distinct import Distinct, distinct
from ._functions import distances, nearest
from ._result import Result
from ._solve import solve
from ._types import Array, Floats, Indices

_INITS = ("k-means++", "random")
_ALGORITHMS = ("lloyd", "elkan")
# Up to so many numbers, samples are put in an order of their own. Past it that would slow a draft noticeably.
_MOST_SORTED = 1 << 20
# scikit-learn's tol limits a step of the centres, and dualfit's tolerance a saving. This ratio makes them stop about as late.
_TOLERANCE_PER_TOL = 0.03
_LEAST_TOLERANCE = 1e-12


class KMeans(_sklearn.Estimator):
    """k-means, with the arguments and attributes of scikit-learn's KMeans.

    Parameters
    ----------
    n_clusters : int
    init : "k-means++", "random", an array of centres, or a function that returns one
        Both names mean dualfit's own start.
    n_init : "auto" or int
        The number of seeds to try. "auto" is 1.
    max_iter, copy_x, algorithm
        They have no effect: tol and effort set the work, and X is never changed.
    tol : float
        A smaller one searches longer.
    verbose : int
        Shows progress on standard error.
    random_state : int, RandomState or None
        The seed. None is 0, so results repeat.
    size_min, size_max : int or None
        The least and the greatest number of samples in a cluster. predict does not heed them.
    effort : str or None
        As for dualfit.solve. None is "draft", or "standard" with sizes.
    time_limit, threads
        As for dualfit.solve.

    Attributes
    ----------
    cluster_centers_, labels_, inertia_, n_iter_
        As in scikit-learn. n_iter_ is 1.
    lower_bound_ : float
        It is proven that no n_clusters centres have less inertia. A draft of over 1,024 samples proves only 0.
    gap_ : float
        inertia_ / lower_bound_ - 1.
    """

    cluster_centers_: Array
    labels_: Indices
    inertia_: float
    n_iter_: int
    lower_bound_: float
    gap_: float
    n_features_in_: int

    def __init__(
        self,
        n_clusters: int = 8,
        *,
        init: str | npt.ArrayLike | Callable[..., npt.ArrayLike] = "k-means++",
        n_init: int | str = "auto",
        max_iter: int = 300,
        tol: float = 1e-4,
        verbose: int = 0,
        random_state: _sklearn.RandomState = None,
        copy_x: bool = True,
        algorithm: str = "lloyd",
        size_min: int | None = None,
        size_max: int | None = None,
        effort: str | None = None,
        time_limit: float | str | None = None,
        threads: int | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.init = init
        self.n_init = n_init
        self.max_iter = max_iter
        self.tol = tol
        self.verbose = verbose
        self.random_state = random_state
        self.copy_x = copy_x
        self.algorithm = algorithm
        self.size_min = size_min
        self.size_max = size_max
        self.effort = effort
        self.time_limit = time_limit
        self.threads = threads

    def __sklearn_tags__(self) -> object:
        tags = super().__sklearn_tags__()  # type: ignore[misc]
        tags.input_tags.sparse = True
        tags.transformer_tags.preserves_dtype = ["float64", "float32"]
        return tags

    def fit(self, X: npt.ArrayLike, y: object = None, sample_weight: npt.ArrayLike | None = None) -> "KMeans":
        """Finds the centres. A weight counts as that many copies of a sample, but not toward a size. y is ignored."""
        self._check_parameters()
        table = self._validate(X, reset=True)
        if self.n_clusters > len(table):
            raise ValueError(f"n_samples={len(table)} should be >= n_clusters={self.n_clusters}.")
        weights = _sklearn.sample_weights(sample_weight, len(table))
        merged = None if self._has_sizes() or table.size > _MOST_SORTED else distinct(table, weights, self.n_clusters)
        rows = table if merged is None else table[merged.samples]
        if merged is None:
            everyone = np.arange(len(table), dtype=np.int64)
            merged = Distinct(everyone, weights, everyone)

        first_seed = _sklearn.seed_of(self.random_state)
        seeds = range(first_seed, first_seed + (1 if isinstance(self.n_init, str) else self.n_init))
        results = [self._solve(rows, merged.weights, self._initial_centers(table, seed), seed) for seed in seeds]
        best = min(results, key=lambda result: result.cost)

        self._exact_centers = np.asarray(best.centroids)
        self.cluster_centers_ = self._exact_centers.astype(table.dtype)
        self.inertia_ = best.cost
        self.lower_bound_ = best.lower_bound
        self.gap_ = best.gap
        self.n_iter_ = 1
        self._n_features_out = self.n_clusters
        self.labels_ = best.labels[merged.positions]
        if len(left_out := np.flatnonzero(merged.positions < 0)):
            self.labels_[left_out] = self._nearest(table[left_out])
        return self

    def predict(self, X: npt.ArrayLike) -> Indices:
        """Returns each sample's nearest centre."""
        return self._nearest(self._validate(X, reset=False))

    def transform(self, X: npt.ArrayLike) -> Array:
        """Returns the distance from each sample to each centre."""
        table = self._validate(X, reset=False)
        return distances(table, self._centers(), threads=self.threads).astype(table.dtype, copy=False)

    def score(self, X: npt.ArrayLike, y: object = None, sample_weight: npt.ArrayLike | None = None) -> float:
        """Returns minus the sum of the squared distances to the nearest centres, so that higher is better."""
        table = self._validate(X, reset=False)
        gaps = self._centers()[self._nearest(table)]
        gaps -= table
        squares = np.einsum("ij,ij->i", gaps, gaps)
        weights = _sklearn.sample_weights(sample_weight, len(table))
        return -float(squares.sum() if weights is None else squares @ weights)

    def fit_predict(self, X: npt.ArrayLike, y: object = None, sample_weight: npt.ArrayLike | None = None) -> Indices:
        """Fits, and returns labels_."""
        return self.fit(X, sample_weight=sample_weight).labels_

    def fit_transform(self, X: npt.ArrayLike, y: object = None, sample_weight: npt.ArrayLike | None = None) -> Array:
        """Fits, and returns the distance from each sample to each centre."""
        return self.fit(X, sample_weight=sample_weight).transform(X)

    def _check_parameters(self) -> None:
        counts = {"n_clusters": self.n_clusters, "max_iter": self.max_iter, "n_init": 1 if self.n_init == "auto" else self.n_init}
        for name, value in counts.items():
            if not isinstance(value, numbers.Integral) or int(value) < 1:
                raise ValueError(f"{name}: found {value!r}, expected a whole number of 1 or more")
        if not isinstance(self.tol, numbers.Real) or not self.tol >= 0:
            raise ValueError(f"tol: found {self.tol!r}, expected a number of 0 or more")
        if self.algorithm not in _ALGORITHMS:
            raise ValueError(f"algorithm: found {self.algorithm!r}, expected one of {_ALGORITHMS}")
        if isinstance(self.init, str) and self.init not in _INITS:
            raise ValueError(f"init: found {self.init!r}, expected one of {_INITS}, an array of centres or a function")

    def _has_sizes(self) -> bool:
        return self.size_min is not None or self.size_max is not None

    def _validate(self, X: object, *, reset: bool) -> Array:
        if not reset:
            _sklearn.check_fitted(self)
        table = _arrays.numbers("X", _sklearn.validate(self, X, reset=reset, only_finite=True))
        return table if table.dtype == np.float32 else table.astype(np.float64, copy=False)

    def _initial_centers(self, table: Array, seed: int) -> Array | None:
        if isinstance(self.init, str):
            return None
        given = self.init(table, self.n_clusters, random_state=np.random.RandomState(seed % 2**32)) if callable(self.init) else self.init
        centers = _arrays.points("init", given)
        if centers.shape != (self.n_clusters, table.shape[1]):
            raise ValueError(f"init: found the shape {centers.shape}, expected {(self.n_clusters, table.shape[1])}")
        return centers.astype(table.dtype)

    def _solve(self, rows: Array, weights: Floats | None, start: Array | None, seed: int) -> Result:
        count, sized = len(rows), self._has_sizes()
        demand = np.ones(count + (0 if start is None else len(start)))
        demand[count:] = 0
        if start is not None:  # a start is among the points, so these join them, with no weight
            rows = np.concatenate([rows, start])
            weights = demand if weights is None else np.concatenate([weights, demand[count:]])
        return solve(
            rows,
            self.n_clusters,
            centers="free",
            metric="euclidean",
            weights=weights,
            start=None if start is None else np.arange(count, len(rows)),
            min_load=self.size_min,
            capacity=self.size_max,
            demand=demand if sized else None,
            effort=self.effort or ("standard" if sized else "draft"),
            tolerance=None if sized else min(max(self.tol * _TOLERANCE_PER_TOL, _LEAST_TOLERANCE), 1),
            time_limit=self.time_limit,
            seed=seed,
            threads=self.threads,
            progress=bool(self.verbose),
        )

    def _centers(self) -> Floats:
        """Returns the centres before their rounding to float32, which could change a label, unless a caller has changed them."""
        shown = np.asarray(self.cluster_centers_)
        exact = getattr(self, "_exact_centers", shown)
        return np.asarray(exact if np.array_equal(exact.astype(shown.dtype), shown) else shown, np.float64)

    def _nearest(self, table: Array) -> Indices:
        centers = self._centers()
        prepared = prepare(table, measure_of(table, "euclidean"), centers)
        return nearest(prepared, np.arange(len(centers), dtype=np.int64), {"threads": _values.whole("threads", self.threads)})
