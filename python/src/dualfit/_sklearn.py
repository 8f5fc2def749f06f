"""What the estimators take from scikit-learn, and plain stand-ins for where that is absent or older than 1.6."""

import inspect
import numbers
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt

from . import _arrays
from ._types import Array, Floats, Metric

try:
    from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, ClusterMixin, TransformerMixin
    from sklearn.utils.validation import check_is_fitted, validate_data

    INSTALLED = True
except ImportError:
    INSTALLED = False

RandomState = int | np.random.RandomState | np.random.Generator | None


class PlainEstimator:
    """The part of scikit-learn's base classes that works by convention alone."""

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        return {name: getattr(self, name) for name in inspect.signature(type(self)).parameters}

    def set_params(self, **params: object) -> "PlainEstimator":
        for name, value in params.items():
            if name not in self.get_params():
                raise ValueError(f"Invalid parameter {name!r} for estimator {type(self).__name__}")
            setattr(self, name, value)
        return self


if TYPE_CHECKING or not INSTALLED:
    Estimator = PlainEstimator
else:

    class Estimator(ClassNamePrefixFeaturesOutMixin, ClusterMixin, TransformerMixin, BaseEstimator):
        """scikit-learn's base classes for a model that clusters and transforms."""


def check_fitted(estimator: object) -> None:
    if INSTALLED:
        check_is_fitted(estimator)
    elif not hasattr(estimator, "labels_"):
        raise ValueError(f"This {type(estimator).__name__} instance is not fitted yet. Call 'fit' first.")


def validate(estimator: Any, table: object, *, reset: bool, only_finite: bool) -> Any:
    """Returns a dense or CSR table of numbers, and records or checks its columns. It keeps an array's type and order."""
    if INSTALLED:
        return validate_data(estimator, table, reset=reset, accept_sparse="csr", dtype="numeric", ensure_all_finite=only_finite)
    array = _arrays.numbers("X", table)
    if array.ndim != 2 or array.size == 0:
        raise ValueError(f"X: found the shape {array.shape}, expected a row for each sample")
    if reset:
        estimator.n_features_in_ = array.shape[1]
    elif array.shape[1] != estimator.n_features_in_:
        raise ValueError(f"X has {array.shape[1]} features, but {type(estimator).__name__} is expecting {estimator.n_features_in_}")
    return array


def sample_weights(given: npt.ArrayLike | None, count: int) -> Floats | None:
    weights = _arrays.amounts("sample_weight", given)
    if weights is None:
        return None
    if isinstance(given, numbers.Real):
        weights = np.full(count, weights[0])
    if len(weights) != count:
        raise ValueError(f"sample_weight: found {len(weights)}, expected one for each of {count} samples")
    if not (np.isfinite(weights) & (weights >= 0)).all():
        raise ValueError("sample_weight: found a negative or non-finite weight, expected finite numbers of 0 or more")
    if not weights.any():
        raise ValueError("sample_weight: every weight is zero, expected at least one that is not")
    return weights


def seed_of(random_state: RandomState) -> int:
    if isinstance(random_state, np.random.RandomState | np.random.Generator):
        return int.from_bytes(random_state.bytes(4), "little")
    return random_state or 0


def pairwise(rows: Array, others: Array | None, metric: Metric) -> Floats:
    """Measures what the library does not: by a function, or by one of scikit-learn's metrics."""
    try:
        from sklearn.metrics import pairwise_distances
    except ImportError:
        if not callable(metric):
            raise ValueError(f"metric: {metric!r} on this data needs scikit-learn, which is not installed") from None
        return np.array([[metric(row, other) for other in (rows if others is None else others)] for row in rows], np.float64)
    cells: Floats = pairwise_distances(rows, others, metric=metric)
    return cells
