"""Bits and sparse rows, which cross to the library without their zeros."""

import json
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest

import dualfit


@pytest.fixture
def cells() -> np.ndarray:
    """Counts in 21 columns, of which the first is never 0."""
    counts = np.random.default_rng(2).poisson(0.4, (50, 21)).astype(float)
    counts[:, 0] += 1
    return counts


@pytest.mark.parametrize("metric", ["jaccard", "hamming", "manhattan"])
def test_bits_in_every_form(cells: np.ndarray, metric: str) -> None:
    truths = cells > 0
    expected = dualfit.distances(truths.astype(float), metric=metric)
    for bits in (
        truths,
        dualfit.Bits(np.packbits(truths, axis=1), 21),
        dualfit.Bits(np.packbits(truths, axis=1, bitorder="little"), 21, "little"),
    ):
        assert (dualfit.distances(bits, metric=metric) == expected).all()
        result = dualfit.solve(bits, 4, metric=metric)
        dualfit.verify(truths.astype(float), result)
        assert (dualfit.assign(bits, result) == expected[:, result.centers].argmin(axis=1)).all()


def test_bits_agree_with_a_file_of_fingerprints(cells: np.ndarray, command: Callable[[str], str]) -> None:
    packed = np.packbits(cells > 0, axis=1, bitorder="little")
    Path("some.fps").write_text("#FPS1\n#num_bits=21\n" + "".join(f"{row.tobytes().hex()}\tm{at}\n" for at, row in enumerate(packed)))
    dualfit.solve(dualfit.Bits(np.packbits(cells > 0, axis=1), 21), 4).save("ours.json")
    command("verify some.fps ours.json")
    command("solve some.fps -k 4 --out theirs.json")
    dualfit.verify(dualfit.Bits(packed, 21, "little"), "theirs.json")


def test_bad_bits_are_refused() -> None:
    with pytest.raises(ValueError, match="expected a row of uint8"):
        dualfit.Bits([[1, 2]])
    with pytest.raises(ValueError, match="past the last of 3"):
        dualfit.solve(dualfit.Bits(np.full((2, 1), 255, np.uint8), 3), 1)
    with pytest.raises(ValueError, match="the bytes that hold 30 bits"):
        dualfit.solve(dualfit.Bits(np.zeros((2, 1), np.uint8), 30), 1)


@pytest.mark.parametrize("metric", ["euclidean", "cosine", "jaccard", "hamming"])
def test_sparse_rows_stay_sparse(cells: np.ndarray, metric: str, command: Callable[[str], str]) -> None:
    sparse = pytest.importorskip("scipy.sparse")
    rows = sparse.coo_array(cells.astype(np.float32))
    rows.resize(50, 2_000_000_000)
    expected = dualfit.distances(cells, metric=metric)
    assert dualfit.distances(rows, metric=metric) == pytest.approx(expected, abs=1e-12)
    result = dualfit.solve(rows, 4, metric=metric)
    result.save("ours.json")
    assert json.loads(Path("ours.json").read_text())["format"] == 3
    assert expected[np.arange(50), result.centers[dualfit.assign(rows, "ours.json")]] == pytest.approx(result.distances)
    dualfit.verify(cells, result)
    sparse.save_npz("rows.npz", rows)
    command("verify rows.npz ours.json")


def test_sparse_rows_are_filled_in_where_they_must_be(cells: np.ndarray) -> None:
    sparse = pytest.importorskip("scipy.sparse")
    rows = sparse.csr_matrix(cells)
    for keywords in ({"centers": "free"}, {"standardize": True}, {"metric": "chebyshev"}, {"round": "up"}):
        result = dualfit.solve(rows, 3, **keywords)
        assert result.cost == dualfit.solve(cells, 3, **keywords).cost
        assert (dualfit.assign(rows, result) == dualfit.assign(cells, result)).all()
    rows.indices[3] = 21
    with pytest.raises(ValueError, match="found the column 21, expected 0 to 20"):
        dualfit.solve(rows, 3)


def test_kmedoids_on_wide_sparse_rows(cells: np.ndarray) -> None:
    sparse = pytest.importorskip("scipy.sparse")
    pytest.importorskip("sklearn")
    rows = sparse.csr_matrix(cells)
    rows.resize(50, 10_000_000)
    model = dualfit.KMedoids(3, "cosine").fit(rows)
    expected = dualfit.distances(cells, metric="cosine")[:, model.medoid_indices_]
    assert model.transform(rows) == pytest.approx(expected, abs=1e-12)
    assert (model.predict(rows) == model.labels_).all()
