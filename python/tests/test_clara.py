"""CLARA, and the effort "draft" behind it."""

import math
from pathlib import Path

import numpy as np
import pytest

import dualfit


@pytest.fixture(scope="module")
def many() -> np.ndarray:
    """So many wide points that a draft makes no pass."""
    random = np.random.default_rng(0)
    middles = 3 * random.standard_normal((5, 128), np.float32)
    rows: np.ndarray = middles[np.arange(16000) % 5] + random.standard_normal((16000, 128), np.float32)
    return rows


def test_a_draft_is_saved_and_verified(many: np.ndarray, tmp_path: Path) -> None:
    result = dualfit.solve(many, 5, effort="draft")
    assert (result.lower_bound, result.gap) == (0, math.inf)
    assert sorted(result.centers % 5) == [0, 1, 2, 3, 4]
    assert "This is a draft" in str(result)
    result.save(tmp_path / "draft.json")
    dualfit.verify(many, dualfit.load(tmp_path / "draft.json"))


def test_a_draft_refuses_limits_by_name(points: np.ndarray) -> None:
    with pytest.raises(ValueError, match="draft with outliers"):
        dualfit.solve(points, 3, effort="draft", outliers=1)


def test_clara_takes_the_arguments_of_scikit_learn_extra(many: np.ndarray) -> None:
    model = dualfit.CLARA(5, "euclidean", "build", 300, 100, 5, 0).fit(many)
    assert (model.lower_bound_, model.gap_) == (0, math.inf)
    assert model.inertia_ == pytest.approx(model.transform(many).min(axis=1).sum(dtype=np.float64))
    assert (model.cluster_centers_ == many[model.medoid_indices_]).all()
    assert (model.predict(many[:100]) == model.labels_[:100]).all()
    with pytest.raises(ValueError, match="n_sampling should be"):
        dualfit.CLARA(n_sampling=0).fit(many)
