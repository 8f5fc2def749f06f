"""Which data is read in place, which is converted, and that none is changed."""

import tracemalloc
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest

import dualfit


def unaligned(cells: np.ndarray) -> np.ndarray:
    return np.frombuffer(b"\0" + cells.astype(np.float32).tobytes(), np.float32, offset=1).reshape(cells.shape)


FORMS = {
    "list": np.ndarray.tolist,
    "fortran": np.asfortranarray,
    "strided": lambda cells: np.repeat(cells, 2, axis=1)[:, ::2],
    "reversed": lambda cells: cells[::-1].copy()[::-1],
    "unaligned": unaligned,
    **{name: lambda cells, name=name: cells.astype(name) for name in ["f2", "f4", ">f4", ">f8", "g", "u1", "i2", "i4", "i8", "u8", "O"]},
}


@pytest.mark.parametrize("metric", ["precomputed", "euclidean", "cosine"])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_one_answer(matrix: np.ndarray, form: str, metric: str) -> None:
    expected = dualfit.solve(matrix, 3, metric=metric)
    given = FORMS[form](matrix.copy())
    result = dualfit.solve(given, 3, metric=metric)
    assert result.centers.tolist() == expected.centers.tolist()
    assert result.cost == pytest.approx(expected.cost)
    assert np.array_equal(given, matrix)


def test_condensed(points: np.ndarray) -> None:
    square = dualfit.distances(points)
    result = dualfit.solve(square[np.triu_indices(60, 1)], 3, metric="precomputed")
    assert result.cost == pytest.approx(dualfit.solve(points, 3).cost)
    assert dualfit.solve(50 - square[np.triu_indices(60, 1)], 3, similarity=50).cost == pytest.approx(result.cost)
    dualfit.verify(square, result)


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("dtype", [np.float32, np.int32])
def test_a_mapped_matrix_is_read_in_place(tmp_path: Path, dtype: type, order: str) -> None:
    line = np.arange(1500)
    np.save(tmp_path / "matrix.npy", np.asarray(abs(line[:, None] - line[:1000]), dtype, order))
    mapped = np.load(tmp_path / "matrix.npy", mmap_mode="r")  # a write would be a fault
    tracemalloc.start()
    result = dualfit.solve(mapped, 3, metric="precomputed", effort="fast")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < mapped.nbytes / 10
    dualfit.verify(mapped, result)


def test_the_library_sees_the_callers_own_cells(matrix: np.ndarray) -> None:
    for cells in (matrix.astype(np.float32), np.asfortranarray(matrix, np.int32)):
        problem = dualfit.Problem(cells, metric="precomputed")
        cells[4, 7] = 12345
        assert dualfit.distances(problem)[4, 7] == 12345


def test_a_result_keeps_no_view_of_the_data(points: np.ndarray) -> None:
    weights, original = np.ones(60), points.copy()
    result = dualfit.solve(points, 3, weights=weights)
    points[:] = 0
    weights[:] = 2
    assert dualfit.assign(original, result).tolist() == result.labels.tolist()
    dualfit.verify(original, result)


def test_a_mapped_file_that_shrinks_is_an_error(fresh_python: Callable[[str], str]) -> None:
    script = """
        import os
        np.save("matrix.npy", np.ones((1000, 1000), np.float32))
        mapped = np.load("matrix.npy", mmap_mode="r")
        os.truncate("matrix.npy", 128)
        for metric in ("precomputed", "euclidean"):
            try:
                dualfit.solve(mapped, 3, metric=metric)
            except (RuntimeError, ValueError):
                print("refused")
    """
    assert fresh_python(script).split() == ["refused", "refused"]


def test_frames_give_names(points: np.ndarray) -> None:
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(points, index=[f"town{at}" for at in range(60)]).assign(whole=1)
    result = dualfit.solve(frame, 3, fixed="town7", weights=frame["whole"])
    assert result.cost == dualfit.solve(points, 3, fixed=7).cost
    assert result.center_names == [f"town{at}" for at in result.centers]
    assert "town7" in str(result)
    assert dualfit.solve(pandas.Series(["aa", "ab", "bb"]), 1).center_names == ["ab"]


def test_frames_of_mixed_columns() -> None:
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"age": pandas.array([20, 40, 60, None], "Int64"), "pet": ["cat", "cat", "dog", None], "rooms": [1, 2, 1, 5]})
    assert dualfit.distances(frame, metric="gower")[0] == pytest.approx([0, (0.5 + 0.25) / 3, 2 / 3, 1])
    as_categories = [0, (0.5 + 1) / 3, 2 / 3, 1]
    assert dualfit.distances(frame, metric="gower", categorical="rooms")[0] == pytest.approx(as_categories)
    assert dualfit.distances(frame.astype({"rooms": "category"}), metric="gower")[0] == pytest.approx(as_categories)
