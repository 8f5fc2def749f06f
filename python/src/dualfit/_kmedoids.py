"""dualfit.KMedoids."""

import math
import numbers
import warnings
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _arrays, _metrics, _sklearn, _values
from ._data import measure_of, prepare
from ._distinct import Distinct, distinct
from ._functions import distances, nearest
from ._result import Result
from ._solve import solve
from ._types import Array, Floats, Indices, Metric

_METHODS = ("alternate", "pam")
_INITS = ("random", "heuristic", "k-medoids++", "build")


class KMedoids(_sklearn.Estimator):
    """k-medoids that minimises the sum of distances, and proves a bound on the least possible sum.

    It takes the arguments of scikit-learn-extra's KMedoids, and has its attributes.

    Parameters
    ----------
    n_clusters : int
    metric : str or callable
        A name that scikit-learn's pairwise_distances knows, with its meaning there; "dtw"; "precomputed";
        or a function of two rows. For "dtw", X may have the shape (series, steps, channels).
    method : "alternate" or "pam"
        Both run dualfit's own search.
    init : "random", "heuristic", "k-medoids++", "build" or an array of points
        The names all mean dualfit's own start. With an array, the search starts from the nearest samples.
    max_iter : int
        0 keeps the medoids of an array given as init. Otherwise it has no effect: effort sets the work.
    random_state : int, RandomState or None
        The seed. None is 0, so results repeat.
    effort, gap, time_limit, threads, window
        As for dualfit.solve.
    verbose : bool
        Shows progress on standard error.

    Attributes
    ----------
    medoid_indices_, labels_, inertia_, cluster_centers_, n_iter_
        As in scikit-learn-extra. cluster_centers_ is None for "precomputed", and n_iter_ is 1.
    lower_bound_ : float
        It is proven that no n_clusters of the samples have less inertia. Where the search may not choose among
        all of them, as with max_iter=0 or weights of 0, this takes a second solve.
    gap_ : float
        inertia_ / lower_bound_ - 1.
    """

    medoid_indices_: Indices
    labels_: Indices
    inertia_: float
    cluster_centers_: Array | None
    n_iter_: int
    lower_bound_: float
    gap_: float
    n_features_in_: int

    def __init__(
        self,
        n_clusters: int = 8,
        metric: Metric = "euclidean",
        method: str = "alternate",
        init: str | npt.ArrayLike = "heuristic",
        max_iter: int = 300,
        random_state: _sklearn.RandomState = None,
        *,
        effort: str = "standard",
        gap: float | str | None = None,
        time_limit: float | str | None = None,
        threads: int | None = None,
        window: int | None = None,
        verbose: bool = False,
    ) -> None:
        self.n_clusters = n_clusters
        self.metric = metric
        self.method = method
        self.init = init
        self.max_iter = max_iter
        self.random_state = random_state
        self.effort = effort
        self.gap = gap
        self.time_limit = time_limit
        self.threads = threads
        self.window = window
        self.verbose = verbose

    def __sklearn_tags__(self) -> object:
        tags = super().__sklearn_tags__()  # type: ignore[misc]
        tags.input_tags.pairwise = self.metric == "precomputed"
        tags.input_tags.positive_only = self.metric == "precomputed"
        tags.input_tags.sparse = self.metric != "precomputed"
        tags.input_tags.allow_nan = self.metric == "dtw"
        tags.transformer_tags.preserves_dtype = ["float64", "float32"]
        return tags

    def fit(self, X: npt.ArrayLike, y: object = None, sample_weight: npt.ArrayLike | None = None) -> "KMedoids":
        """Chooses the medoids. A weight counts as that many copies of a sample. y is ignored."""
        self._check_parameters()
        table = self._validate(X, reset=True)
        count = table.shape[0]
        if self.metric == "precomputed" and table.shape[1] != count:
            raise ValueError(f"X: found the shape {table.shape}, expected a square matrix of distances")
        weights = _sklearn.sample_weights(sample_weight, count)
        start = None if isinstance(self.init, str) else self._initial_points(table)
        k = self.n_clusters if start is None else len(start)
        if k > count:
            raise ValueError(f"The number of medoids ({k}) must be at most the number of samples, n_samples={count}.")

        rows = table if self.metric == "precomputed" else _metrics.dense_if_small(table, self.metric)
        merged = None if self.metric == "precomputed" or _arrays.is_sparse(rows) else distinct(_flat(rows), weights, k)
        if merged is None:
            everyone = np.arange(count, dtype=np.int64)
            merged, merged_rows = Distinct(everyone, weights, everyone), rows
        else:
            merged_rows = rows[merged.samples]
        left_out = np.flatnonzero(merged.positions < 0)
        result, factor = self._solve(merged_rows, k, merged.weights, start)
        bound = result.lower_bound
        if len(left_out) or (start is not None and self.max_iter == 0):  # that bound holds only for the medoids allowed
            bound = min(self._solve(rows, k, weights, None)[0].lower_bound, result.cost)

        self.medoid_indices_ = merged.samples[result.centers]
        self.cluster_centers_ = None if self.metric == "precomputed" else table[self.medoid_indices_]
        self.inertia_ = result.cost * factor
        self.lower_bound_ = bound * factor
        self.gap_ = _gap(result.cost, bound)
        self.n_iter_ = 1
        self._n_features_out = k
        self.labels_ = result.labels[merged.positions]
        if len(left_out):
            self.labels_[left_out] = self._nearest(table[left_out])
        return self

    def predict(self, X: npt.ArrayLike) -> Indices:
        """Returns each sample's nearest medoid. For "precomputed", X holds the distances to the samples of fit."""
        return self._nearest(self._validate(X, reset=False))

    def transform(self, X: npt.ArrayLike) -> Array:
        """Returns the distance from each sample to each medoid."""
        table = self._validate(X, reset=False)
        return self._to_medoids(table).astype(np.float32 if table.dtype == np.float32 else np.float64, copy=False)

    def score(self, X: npt.ArrayLike, y: object = None, sample_weight: npt.ArrayLike | None = None) -> float:
        """Returns minus the sum of the distances to the nearest medoids, so that higher is better."""
        served = self._to_medoids(self._validate(X, reset=False)).min(axis=1).astype(np.float64)
        weights = _sklearn.sample_weights(sample_weight, len(served))
        return -float(served.sum() if weights is None else served[weights > 0] @ weights[weights > 0])

    def fit_predict(self, X: npt.ArrayLike, y: object = None, sample_weight: npt.ArrayLike | None = None) -> Indices:
        """Fits, and returns labels_."""
        return self.fit(X, sample_weight=sample_weight).labels_

    def fit_transform(self, X: npt.ArrayLike, y: object = None, sample_weight: npt.ArrayLike | None = None) -> Array:
        """Fits, and returns the distance from each sample to each medoid."""
        return self.fit(X, sample_weight=sample_weight).transform(X)

    def _check_parameters(self) -> None:
        for name, value, least in (("n_clusters", self.n_clusters, 1), ("max_iter", self.max_iter, 0)):
            if not isinstance(value, numbers.Integral) or value < least:
                raise ValueError(f"{name} should be a nonnegative integer of at least {least}. {value!r} was given")
        if self.method not in _METHODS:
            raise ValueError(f"method={self.method} is not supported. Supported methods are {_METHODS}")
        if isinstance(self.init, str) and self.init not in _INITS:
            raise ValueError(f"init needs to be one of {_INITS} or an array of points. {self.init!r} was given")

    def _validate(self, X: object, *, reset: bool) -> Any:
        if not reset:
            _sklearn.check_fitted(self)
        # The library checks a matrix as it reads it, which spares a pass. Series end in NaN.
        is_matrix = self.metric == "precomputed"
        shape = np.shape(X) if self.metric == "dtw" and isinstance(X, np.ndarray) else ()
        flat = _flat(np.asarray(X)) if len(shape) == 3 else X
        table = _sklearn.validate(self, flat, reset=reset, only_finite=self.metric != "dtw" and not (is_matrix and reset))
        if len(shape) == 3:
            table = table.reshape(shape)
        if is_matrix and _arrays.is_sparse(table):
            raise ValueError("X: found a sparse matrix of distances, expected a dense one")
        return table if is_matrix or table.dtype == np.float32 else table.astype(np.float64, copy=False)

    def _initial_points(self, table: Array) -> Array:
        points = _arrays.numbers("init", self.init) if table.ndim == 3 else _arrays.points("init", self.init)
        if points.shape[1:] != table.shape[1:]:
            raise ValueError(f"init: found the shape {points.shape}, expected {table.shape[1]} columns as X has")
        if len(points) != self.n_clusters:
            warnings.warn(f"n_clusters should be equal to the number of rows of init; using {len(points)}.", stacklevel=3)
        return points

    def _solve(self, rows: Array, k: int, weights: Floats | None, start_points: Array | None) -> tuple[Result, float]:
        """Returns the result, and the factor that turns its costs into scikit-learn's."""
        start = None
        if start_points is not None:  # for "precomputed", those rows are distances already
            to_samples = start_points if self.metric == "precomputed" else self._between(start_points, rows)
            start = np.unique(to_samples.argmin(axis=1))
        metric = _metrics.native(self.metric, rows)
        if metric is None:
            metric = _metrics.Native("precomputed")
            rows = rows if self.metric == "precomputed" else _sklearn.pairwise(rows, None, self.metric)
        result = solve(
            metric.coordinates(rows),
            k,
            metric=metric.name,
            objective="means" if metric.squared else "median",
            weights=weights,
            start=start,
            fixed=start if self.max_iter == 0 else None,
            seed=_sklearn.seed_of(self.random_state),
            effort=self.effort,
            gap=self.gap,
            time_limit=self.time_limit,
            threads=self.threads,
            window=self.window,
            progress=bool(self.verbose),
        )
        return result, metric.factor

    def _nearest(self, table: Array) -> Indices:
        """Where the library measures, it needs no matrix of distances to the medoids."""
        medoids = self.cluster_centers_
        metric = None if medoids is None else _metrics.native(self.metric, table, medoids)
        if medoids is None or metric is None:
            labels: Indices = self._to_medoids(table).argmin(axis=1).astype(np.int64)
            return labels
        measure = measure_of(table, metric.name, window=self.window)
        prepared = prepare(metric.coordinates(table), measure, metric.coordinates(medoids))
        return nearest(prepared, np.arange(prepared.candidates, dtype=np.int64), {"threads": _values.whole("threads", self.threads)})

    def _to_medoids(self, table: Array) -> Array:
        if self.cluster_centers_ is None:
            return table[:, self.medoid_indices_]
        return self._between(table, self.cluster_centers_)

    def _between(self, rows: Array, others: Array) -> Array:
        rows, others = _metrics.dense_if_small(rows, self.metric), _metrics.dense_if_small(others, self.metric)
        metric = _metrics.native(self.metric, rows, others)
        if metric is None:
            return _sklearn.pairwise(rows, others, self.metric)
        cells = distances(
            metric.coordinates(rows), metric.coordinates(others), metric=metric.name, window=self.window, threads=self.threads
        )
        cells *= cells if metric.squared else metric.factor
        return cells


def _flat(table: Array) -> Array:
    """Returns a row for each sample, also of series with channels."""
    return table.reshape(len(table), -1) if table.ndim == 3 else table


def _gap(cost: float, bound: float) -> float:
    if cost <= bound:
        return 0.0
    return cost / bound - 1 if bound else math.inf
