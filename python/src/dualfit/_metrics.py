"""scikit-learn's metrics in the library's terms, for KMedoids."""

from dataclasses import dataclass

import numpy as np

from . import _arrays
from ._types import Array, Metric

_EARTH_RADIUS = 6371.0088  # in kilometres, as the library has it

_NAMES = {
    **dict.fromkeys(["euclidean", "l2", "minkowski", "sqeuclidean"], "euclidean"),
    **dict.fromkeys(["manhattan", "l1", "cityblock"], "manhattan"),
    **{name: name for name in ["chebyshev", "cosine", "correlation", "hamming", "jaccard", "haversine", "dtw"]},
}


@dataclass(frozen=True)
class Native:
    """A metric of the library's. scikit-learn's distance is its distance times a factor, and squared if so marked."""

    name: str
    factor: float = 1
    squared: bool = False

    def coordinates(self, rows: Array) -> Array:
        """scikit-learn takes latitude and longitude in radians, and the library in degrees."""
        return np.degrees(rows, dtype=np.float64) if self.name == "haversine" else rows


def native(metric: Metric, *tables: Array) -> Native | None:
    """Returns the library's form of a metric, or None if scikit-learn must measure these tables."""
    if not isinstance(metric, str) or metric not in _NAMES or (any(map(_arrays.is_sparse, tables)) and not _keeps_sparse(metric)):
        return None
    if metric == "cosine" and any(map(_has_empty_row, tables)):
        return None  # the library refuses a row of zeros, which scikit-learn puts at 1 from every other
    factor = {"hamming": 1 / tables[0].shape[1], "haversine": 1 / _EARTH_RADIUS}.get(metric, 1)
    return Native(_NAMES[metric], factor, metric == "sqeuclidean")


def _has_empty_row(table: Array) -> bool:
    filled = abs(table).sum(axis=1) if _arrays.is_sparse(table) else table.any(axis=1)
    return not filled.all()


def _keeps_sparse(metric: Metric) -> bool:
    return isinstance(metric, str) and _NAMES.get(metric) in ("euclidean", "cosine", "hamming", "jaccard")


def dense_if_small(table: Array, metric: Metric) -> Array:
    """Fills in a sparse table, unless that would take much memory, and more than a matrix of distances if one is needed."""
    rows, columns = table.shape[:2]
    if _arrays.is_sparse(table) and rows * columns <= max(0 if _keeps_sparse(metric) else rows * rows, 1 << 24):
        return _arrays.numbers("X", table)
    return table
