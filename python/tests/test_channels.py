"""Series with several channels."""

from pathlib import Path

import numpy as np
import numpy.typing as npt
import pytest

import dualfit

Floats = npt.NDArray[np.float64]
SERIES = np.random.default_rng(1).normal(size=(12, 9, 3)).cumsum(axis=1)
RAGGED = [series[: 4 + at % 6] for at, series in enumerate(SERIES)]


def warped(a: Floats, b: Floats) -> float:
    sums = np.full((len(a) + 1, len(b) + 1), np.inf)
    sums[0, 0] = 0
    for i, j in np.ndindex(len(a), len(b)):
        sums[i + 1, j + 1] = ((a[i] - b[j]) ** 2).sum() + min(sums[i, j], sums[i, j + 1], sums[i + 1, j])
    return float(np.sqrt(sums[-1, -1]))


def test_every_form_gives_the_same_distances() -> None:
    whole = [[warped(a, b) for b in SERIES] for a in SERIES]
    np.testing.assert_allclose(dualfit.distances(SERIES, metric="dtw"), whole, rtol=1e-13)
    np.testing.assert_allclose(dualfit.distances(SERIES.transpose(0, 2, 1).reshape(12, -1), metric="dtw", channels=3), whole, rtol=1e-13)
    padded = np.full(SERIES.shape, np.nan)
    for row, series in zip(padded, RAGGED, strict=True):
        row[: len(series)] = series
    ragged = [[warped(a, b) for b in RAGGED] for a in RAGGED]
    np.testing.assert_allclose(dualfit.distances(RAGGED, metric="dtw"), ragged, rtol=1e-13)
    np.testing.assert_allclose(dualfit.distances(padded, RAGGED, metric="dtw"), ragged, rtol=1e-13)


@pytest.mark.parametrize("window", [None, 0, 2])
def test_distances_equal_dtaidistance(window: int | None) -> None:
    dtw_ndim = pytest.importorskip("dtaidistance.dtw_ndim")
    theirs = [[dtw_ndim.distance(a, b, window=None if window is None else window + 1) for b in RAGGED] for a in RAGGED]
    np.testing.assert_allclose(dualfit.distances(RAGGED, metric="dtw", window=window), theirs, rtol=1e-13)


def test_a_saved_result_keeps_its_channels(tmp_path: Path) -> None:
    result = dualfit.solve(RAGGED, 3, metric="dtw")
    result.save(tmp_path / "result.json")
    dualfit.verify(RAGGED, tmp_path / "result.json")
    assert list(dualfit.assign(RAGGED, tmp_path / "result.json")) == list(result.labels)
    with pytest.raises(ValueError, match="with 1 channels, expected 3"):
        dualfit.assign(SERIES[:, :, :1], result)
    with pytest.raises(ValueError, match="with 3 channels, expected 1"):
        dualfit.assign(SERIES, dualfit.solve(SERIES[:, :, 0], 3, metric="dtw"))


def test_the_estimator_takes_three_dimensions() -> None:
    model = dualfit.KMedoids(3, metric="dtw").fit(SERIES)
    assert np.array_equal(np.asarray(model.cluster_centers_), SERIES[model.medoid_indices_])
    assert list(model.predict(SERIES)) == list(model.labels_)
    assert model.transform(SERIES).min(axis=1).sum() == pytest.approx(model.inertia_)


def test_bad_series_are_refused() -> None:
    gap = SERIES.copy()
    gap[2, -1, -1] = np.nan
    with pytest.raises(ValueError, match="NaN within a series"):
        dualfit.solve(gap, 2, metric="dtw")
    with pytest.raises(ValueError, match="the same channels"):
        dualfit.solve([SERIES[0], SERIES[1, :, :2]], 2, metric="dtw")
    with pytest.raises(ValueError, match="expected dtw"):
        dualfit.solve(SERIES[:, :, 0], 2, channels=3)
