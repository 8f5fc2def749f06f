"""KMeans, with and without scikit-learn."""

import os
from collections.abc import Callable

import numpy as np
import pytest

import dualfit


def squares(rows: np.ndarray, centers: np.ndarray) -> np.ndarray:
    return np.square(rows[:, None].astype(float) - centers).sum(axis=2)


@pytest.mark.parametrize(("count", "dims", "dtype"), [(60, 3, np.float64), (3000, 40, np.float32)])
def test_attributes_and_methods_agree(count: int, dims: int, dtype: type) -> None:
    random = np.random.default_rng(0)
    rows, weights = random.normal(size=(count, dims)).astype(dtype), random.integers(0, 3, count)
    model = dualfit.KMeans(20).fit(rows, sample_weight=weights)
    expected = squares(rows, model.cluster_centers_)
    assert model.cluster_centers_.dtype == model.transform(rows).dtype == dtype
    assert model.labels_.tolist() == model.predict(rows).tolist() == expected.argmin(axis=1).tolist()
    assert model.inertia_ == pytest.approx(expected.min(axis=1) @ weights)
    assert model.score(rows, sample_weight=weights) == pytest.approx(-model.inertia_)
    assert model.transform(rows) == pytest.approx(np.sqrt(expected), abs=1e-5)
    assert (model.lower_bound_ > 0) == np.isfinite(model.gap_) == (count == 60)
    assert 0 < dualfit.KMeans(20, effort="fast").fit(rows, sample_weight=weights).lower_bound_ < model.inertia_


def test_init_is_the_start_and_keeps_its_order(points: np.ndarray) -> None:
    for order in ([0, 1, 2], [2, 0, 1]):
        start = 6 * np.eye(3)[order]
        for init in (start, lambda *_, start=start, **__: start):
            assert dualfit.KMeans(3, init=init).fit(points).cluster_centers_.argmax(axis=1).tolist() == order
    with pytest.raises(ValueError, match="init: found the shape"):
        dualfit.KMeans(2, init=start).fit(points)


def test_more_starts_and_a_smaller_tol_cost_less() -> None:
    rows = np.random.default_rng(0).normal(size=(2000, 10))
    rough = dualfit.KMeans(30, tol=1).fit(rows).inertia_
    assert dualfit.KMeans(30).fit(rows).inertia_ < rough
    assert dualfit.KMeans(30, tol=1, n_init=4).fit(rows).inertia_ == min(
        dualfit.KMeans(30, tol=1, random_state=seed).fit(rows).inertia_ for seed in range(4)
    )


def test_sizes_count_samples(points: np.ndarray) -> None:
    for init in ("k-means++", points[:4]):
        model = dualfit.KMeans(4, init=init, size_min=14, size_max=16).fit(points, sample_weight=np.arange(60) % 5 + 1)
        assert 14 <= np.bincount(model.labels_).min() <= np.bincount(model.labels_).max() <= 16
        assert 0 < model.lower_bound_ <= model.inertia_
    with pytest.raises(dualfit.InfeasibleError):
        dualfit.KMeans(4, size_max=14).fit(points)


def test_predict_heeds_centres_that_were_set(points: np.ndarray) -> None:
    model = dualfit.KMeans(3).fit(points)
    model.cluster_centers_ = model.cluster_centers_[::-1]
    assert model.predict(points).tolist() == (2 - model.labels_).tolist()


@pytest.mark.parametrize("bad", [{"n_clusters": 0}, {"n_clusters": 61}, {"init": "?"}, {"n_init": "?"}, {"tol": -1}, {"algorithm": "?"}])
def test_bad_arguments_are_named(points: np.ndarray, bad: dict[str, object]) -> None:
    with pytest.raises(ValueError, match=next(iter(bad))):
        dualfit.KMeans().set_params(**bad).fit(points)


def test_check_estimator(fresh_python: Callable[[str], str], monkeypatch: pytest.MonkeyPatch) -> None:
    cluster = pytest.importorskip("sklearn.cluster")
    assert cluster.KMeans().get_params().items() <= dualfit.KMeans().get_params().items()
    monkeypatch.setitem(os.environ, "SCIPY_ARRAY_API", "1")  # without it, one check skips
    script = """
        from sklearn.utils.estimator_checks import check_estimator
        results = check_estimator(dualfit.KMeans(), on_fail=None)
        print(len(results) > 50, [(result["check_name"], result["exception"]) for result in results if result["status"] != "passed"])
    """
    assert fresh_python(script) == "True []"
