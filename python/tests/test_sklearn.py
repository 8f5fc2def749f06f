"""KMedoids among scikit-learn's tools."""

import os
from collections.abc import Callable

import numpy as np
import pytest

import dualfit

pytest.importorskip("sklearn")
import joblib
from scipy import sparse
from sklearn.metrics import pairwise_distances, silhouette_score
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler


@pytest.mark.parametrize("estimator", ["KMedoids", "CLARA"])
def test_check_estimator(estimator: str, fresh_python: Callable[[str], str], monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setitem(os.environ, "SCIPY_ARRAY_API", "1")  # without it, one check skips
    script = f"""
        from sklearn.utils.estimator_checks import check_estimator
        results = check_estimator(dualfit.{estimator}(), on_fail=None)
        print(len(results) > 50, [(result["check_name"], result["exception"]) for result in results if result["status"] != "passed"])
    """
    assert fresh_python(script) == "True []"


METRICS = "euclidean l2 minkowski sqeuclidean manhattan l1 cityblock chebyshev cosine correlation hamming jaccard haversine canberra"


@pytest.mark.parametrize("metric", METRICS.split())
def test_metrics_mean_what_they_do_in_scikit_learn(metric: str) -> None:
    rows = np.random.default_rng(0).uniform(-1.5, 1.5, (50, 2 if metric == "haversine" else 12))
    if metric in ("hamming", "jaccard"):
        rows = rows > 0
    model = dualfit.KMedoids(4, metric).fit(rows)
    expected = pairwise_distances(rows, rows[model.medoid_indices_], metric=metric)
    assert model.transform(rows) == pytest.approx(expected, abs=1e-6)
    assert expected[np.arange(50), model.predict(rows)] == pytest.approx(expected.min(axis=1), abs=1e-6)
    assert model.inertia_ == pytest.approx(expected.min(axis=1).sum())
    assert 0.9 * model.inertia_ < model.lower_bound_ <= model.inertia_


@pytest.mark.parametrize("columns", [20, 1_000_000])
def test_sparse_rows_with_one_of_zeros(columns: int) -> None:
    dense = np.random.default_rng(0).poisson(0.5, (40, 20)).astype(float)
    dense[5] = 0
    rows = sparse.csr_matrix(dense)
    rows.resize(40, columns)
    model = dualfit.KMedoids(3, "cosine").fit(rows)
    assert model.inertia_ == pytest.approx(pairwise_distances(dense, metric="cosine")[:, model.medoid_indices_].min(axis=1).sum())
    assert model.transform(rows).shape == (40, 3)


def test_pipeline_under_joblib(points: np.ndarray) -> None:
    pipeline = make_pipeline(StandardScaler(), dualfit.KMedoids(3))
    labels = pipeline.fit_predict(points)  # the library is loaded before the workers start
    assert dualfit.silhouette(points, labels) == pytest.approx(silhouette_score(points, labels))
    assert pipeline.get_feature_names_out().tolist() == ["kmedoids0", "kmedoids1", "kmedoids2"]
    assert pipeline.set_output(transform="pandas").fit_transform(points).columns[0] == "kmedoids0"
    for backend in ("loky", "threading"):
        with joblib.parallel_config(backend=backend):
            search = GridSearchCV(pipeline, {"kmedoids__n_clusters": [1, 3]}, cv=2, n_jobs=2, error_score="raise").fit(points)
        assert search.best_params_ == {"kmedoids__n_clusters": 3}
