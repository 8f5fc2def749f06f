"""KMedoids, with or without scikit-learn."""

import pickle

import numpy as np
import pytest

import dualfit
from dualfit import KMedoids


def test_attributes_and_methods_agree(points: np.ndarray) -> None:
    weights = np.arange(60) % 4
    model = KMedoids(3).fit(points, sample_weight=weights)
    to_medoids = np.linalg.norm(points[:, None] - points[model.medoid_indices_], axis=2)
    assert np.array_equal(model.cluster_centers_, points[model.medoid_indices_])
    assert model.transform(points) == pytest.approx(to_medoids)
    assert model.labels_.tolist() == model.predict(points).tolist() == to_medoids.argmin(axis=1).tolist()
    assert model.inertia_ == pytest.approx(weights @ to_medoids.min(axis=1))
    assert model.score(points, sample_weight=weights) == pytest.approx(-model.inertia_)
    assert model.gap_ == pytest.approx(model.inertia_ / model.lower_bound_ - 1, abs=1e-9)
    assert pickle.loads(pickle.dumps(model)).predict(points).tolist() == model.labels_.tolist()


def test_precomputed_and_callable(points: np.ndarray) -> None:
    expected = KMedoids(3, "l1").fit(points)
    matrix = dualfit.distances(points, metric="manhattan")
    for metric, data in (("precomputed", matrix), (lambda a, b: abs(a - b).sum(), points)):
        model = KMedoids(3, metric).fit(data)
        assert set(model.medoid_indices_) == set(expected.medoid_indices_)
        assert model.inertia_ == pytest.approx(expected.inertia_)
        assert model.predict(data[:9]).tolist() == model.labels_[:9].tolist()
    assert KMedoids(3, "precomputed").fit(matrix).cluster_centers_ is None


def test_arguments_of_scikit_learn_extra(points: np.ndarray) -> None:
    expected = KMedoids(3).fit(points).inertia_
    for init in ("random", "heuristic", "k-medoids++", "build", points[:3]):
        model = KMedoids(3, "euclidean", "pam", init, 100, np.random.RandomState(0))
        assert model.fit(points).inertia_ == pytest.approx(expected, rel=0.01)
    assert set(KMedoids(3, init=points[[0, 3, 6]], max_iter=0).fit(points).medoid_indices_) == {0, 3, 6}
    with pytest.warns(UserWarning, match="n_clusters"):
        assert len(KMedoids(init=points[:2]).fit(points).medoid_indices_) == 2
    for bad in ({"n_clusters": 0}, {"n_clusters": 61}, {"method": "other"}, {"init": "other"}, {"max_iter": -1}, {"metric": "other"}):
        with pytest.raises(ValueError, match=r"n_clusters|n_samples|method|init|max_iter|metric"):
            KMedoids().set_params(**bad).fit(points)
    with pytest.raises(ValueError, match="not fitted"):
        KMedoids().predict(points)


def test_copies_count_as_weights() -> None:
    model = KMedoids(1).fit([[0], [5], [9], [9], [9]])
    assert (model.medoid_indices_.tolist(), model.inertia_) == ([2], 13)
    model = KMedoids(3).fit([[1], [1], [1], [2]])
    assert (len(set(model.medoid_indices_)), model.inertia_) == (3, 0)


def test_series() -> None:
    series = np.array([[0, 3, 0, 0, 0, 0], [0, 0, 0, 3, 0, np.nan]])
    assert KMedoids(1, "dtw").fit(series).inertia_ == 0
    assert KMedoids(1, "dtw", window=0).fit(series).transform(series).max() > 0


def test_the_bound_is_for_all_samples_where_the_search_is_not() -> None:
    line = np.array([[0.0], [1], [2], [100], [101], [102]])
    kept = KMedoids(2, init=line[:2], max_iter=0).fit(line)
    assert kept.inertia_ == 301
    assert 3.9 < kept.lower_bound_ <= 4
    assert kept.gap_ == pytest.approx(301 / kept.lower_bound_ - 1)

    # The middle sample is no medoid, as its weight is 0, but it would be the best one.
    weighted = KMedoids(1, metric="sqeuclidean").fit(line[:3], sample_weight=[1, 0, 1])
    assert weighted.inertia_ == 4
    assert 1.9 < weighted.lower_bound_ <= 2
