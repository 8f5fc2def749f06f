"""Python and the command give the same report, and read each other's files."""

import os
import pickle
import subprocess
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import dualfit

Command = Callable[[str], str]

CASES = [
    {"k": 3},
    {"k": 3, "objective": "median", "metric": "manhattan", "fixed": 7},
    {"opening_cost": 40, "round": "nearest"},
    {"k": 3, "standardize": True},
    {"k": 3, "centers": "free", "standardize": True},
    {"k": 3, "algorithm": "greedy"},
    {"k": 3, "algorithm": "bicriteria"},
    {"k": 9, "effort": "exact"},
    {"k": 4, "capacity": 16, "min_load": 12},
    {"k": 3, "outliers": "5%"},
    {"k": 3, "max_distance": 5},
    {"k": 3, "metric": "correlation"},
]


@pytest.mark.parametrize("keywords", CASES, ids=str)
def test_points(command: Command, points: np.ndarray, keywords: dict[str, object]) -> None:
    np.save("points.npy", points)
    flags = " ".join(f"--{name.replace('_', '-')}={value}" for name, value in keywords.items())
    report = command(f"solve points.npy {flags} --out theirs.json --out theirs.csv")
    result = dualfit.solve(points, **keywords)
    assert f"{result}\n" == report

    result.save("ours.json")
    result.save("ours.csv")
    assert command("verify points.npy ours.json").startswith("Verified")
    assert command("assign points.npy ours.json") == command("assign points.npy theirs.json")
    assert Path("ours.csv").read_text() == Path("theirs.csv").read_text()

    loaded = dualfit.load("theirs.json")
    assert report.endswith(f"{loaded}\n")
    assert dualfit.assign(points, loaded).tolist() == dualfit.assign(points, result).tolist()
    dualfit.verify(points, "theirs.json")
    loaded.save("again.json")
    dualfit.verify(points, "again.json")


def test_matrix_with_weights(command: Command, matrix: np.ndarray) -> None:
    weights = 1 + np.arange(60) % 3
    np.save("matrix.npy", matrix)
    np.save("weights.npy", weights)
    result = dualfit.solve(matrix, 3, metric="precomputed", weights=weights)
    assert f"{result}\n" == command("solve matrix.npy --input matrix -k 3 --weights weights.npy")
    result.save("result.json")
    assert command("verify matrix.npy result.json --weights weights.npy").startswith("Verified")


def test_similarities(command: Command, matrix: np.ndarray) -> None:
    np.save("matrix.npy", 500 - matrix)
    result = dualfit.solve(500 - matrix, 3, similarity=500)
    assert f"{result}\n" == command("solve matrix.npy --input matrix -k 3 --similarity 500 --out theirs.json")
    result.save("ours.json")
    assert command("verify matrix.npy ours.json").startswith("Verified")
    assert dualfit.assign(500 - matrix, "theirs.json").tolist() == result.labels.tolist()


def test_named_strings(command: Command) -> None:
    Path("genes.fasta").write_text(">a\nAAAA\n>b\nAAAT\n>c\nCCCC\n")
    command("solve genes.fasta -k 2 --out theirs.json")
    assert dualfit.assign(["CCCA", "AAAC"], "theirs.json").tolist() == [1, 0]
    dualfit.load("theirs.json").save("again.json")
    assert command("verify genes.fasta again.json").startswith("Verified")


def test_strings(command: Command) -> None:
    words = ["cat", "cart", "cast", "house", "mouse", "louse"]
    Path("words.txt").write_text("\n".join(words))
    result = dualfit.solve(words, 2)
    assert f"{result}\n" == command("solve words.txt -k 2 --metric edit")
    result.save("result.json")
    assert command("verify words.txt result.json").startswith("Verified")
    assert dualfit.assign(["moose"], "result.json").tolist() == [1]


def test_bad_files(tmp_path: Path, points: np.ndarray) -> None:
    result = dualfit.solve(points, 3)
    with pytest.raises(ValueError, match="ends in"):
        result.save(tmp_path / "result.txt")
    with pytest.raises(OSError, match="absent"):
        result.save(tmp_path / "absent" / "result.json")
    (tmp_path / "short.json").write_text('{"format": 1')
    with pytest.raises(ValueError, match="cut short"):
        dualfit.load(tmp_path / "short.json")


def test_series(command: Command) -> None:
    series = [[0, 5, 0], [0, 0, 5, 5, 0, 0], [9, 7, 1, 1], [9, 9, 7, 1, 2]]
    Path("series.csv").write_text("\n".join(",".join(map(str, steps)) for steps in series))
    result = dualfit.solve(series, 2, metric="dtw", window=1)
    assert f"{result}\n" == command("solve series.csv -k 2 --metric dtw --window 1 --out theirs.json")
    result.save("ours.json")
    assert command("verify series.csv ours.json").startswith("Verified")
    for saved in (result, "theirs.json"):
        dualfit.verify(series, saved)
        assert dualfit.assign([[9, 1], [0, 0, 0, 0, 5, 5, 5, 0, 0]], saved).tolist() == [1, 0]


def test_mixed_columns(command: Command) -> None:
    rows = [[20, "cat", 1], [40, "cat", 2], [60, "dog", None], [None, "cat", 5]]
    Path("survey.csv").write_text("age,pet,rooms\n20,cat,1\n40,cat,2\n60,dog,\n,cat,5\n")
    result = dualfit.solve(rows, 2, metric="gower", categorical=[2], fixed=[0, 2])
    assert f"{result}\n" == command("solve survey.csv -k 2 --metric gower --categorical rooms --fixed 0,2 --out theirs.json")
    result.save("ours.json")
    assert command("verify survey.csv ours.json").startswith("Verified")
    for saved in (result, "theirs.json"):
        dualfit.verify(rows, saved)
        assert dualfit.assign([[41, "owl", None], [39, "owl", None], [None, None, 7]], saved).tolist() == [1, 0, 0]


@pytest.mark.parametrize("keywords", [{"capacity": 29}, {"capacity": 29, "centers": "free"}, {"max_distance": 3, "effort": "exact"}])
def test_no_answer_is_verified_saved_and_loaded(points: np.ndarray, command: Command, keywords: dict[str, object]) -> None:
    np.save("points.npy", points)
    with pytest.raises(dualfit.InfeasibleError) as raised:
        dualfit.solve(points, 2, proof="written.json", **keywords)
    result = pickle.loads(pickle.dumps(raised.value)).result
    assert (result.stop, len(result.centers), len(result.labels), result.proof) == ("infeasible", 0, 0, None)
    assert repr(result).startswith("No answer exists")
    result.save("saved.json")
    dualfit.load("saved.json").save("again.json")
    for path in ("written.json", "saved.json", "again.json"):
        dualfit.verify(points, path)
        assert "no answer exists" in command(f"verify points.npy {path} --centers {keywords.get('centers', 'candidates')}")

    dualfit.verify(points, result)
    with pytest.raises(dualfit.ClaimError, match=r"^certificate"):
        dualfit.verify(points, result, capacity="", max_distance="")
    with pytest.raises(ValueError, match="no answer exists"):
        dualfit.assign(points, result)
    with pytest.raises(ValueError, match="no answer exists"):
        result.save("labels.csv")


def test_no_answer_to_a_tsplib_file(command: Command) -> None:
    Path("three.tsp").write_text("NAME: three\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 9 0\n3 0 9\nEOF\n")
    with pytest.raises(subprocess.CalledProcessError):
        command("solve three.tsp -k 2 --max-distance 5 --proof none.json")
    dualfit.verify(np.array([[0, 0], [9, 0], [0, 9]]), "none.json")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="it needs a named pipe")
def test_no_answer_goes_through_a_named_pipe(points: np.ndarray, command: Command) -> None:
    np.save("points.npy", points)
    os.mkfifo("pipe")
    with ThreadPoolExecutor() as pool:
        verdict = pool.submit(command, "verify points.npy pipe")
        with pytest.raises(dualfit.InfeasibleError):
            dualfit.solve(points, 2, max_distance=3, effort="exact", proof="pipe")
    assert "no answer exists" in verdict.result()
