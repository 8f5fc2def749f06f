"""solve, and the functions beside it, against plain NumPy and brute force."""

import dataclasses
import datetime
import itertools
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import dualfit


def least_cost(costs: np.ndarray, k: int) -> float:
    return min(costs[:, list(centers)].min(axis=1).sum() for centers in itertools.combinations(range(costs.shape[1]), k))


def euclidean(rows: np.ndarray, others: np.ndarray) -> np.ndarray:
    return np.linalg.norm(rows[:, None] - others[None], axis=2)


def test_cost_labels_and_bound_are_true(points: np.ndarray) -> None:
    weights = np.arange(60) % 4
    result = dualfit.solve(points, k=2, weights=weights)
    plain = euclidean(points, points)
    costs = weights[:, None] * plain**2
    assert result.labels.tolist() == plain[:, result.centers].argmin(axis=1).tolist()
    assert result.distances == pytest.approx(plain[:, result.centers].min(axis=1))
    assert result.cost == pytest.approx(costs[:, result.centers].min(axis=1).sum())
    assert 0.99 * result.cost <= result.lower_bound <= least_cost(costs, 2) * (1 + 1e-12)
    dualfit.verify(points, result)


def test_options_reach_the_solver(points: np.ndarray, matrix: np.ndarray) -> None:
    assert 7 in dualfit.solve(points, 3, fixed=[7]).centers
    assert dualfit.solve(points, 3, centers="free").centroids.shape == (3, 3)
    assert dualfit.solve(points, 3, round="up").cost.is_integer()
    assert dualfit.solve(points, 3, kernels="portable", threads=1, memory="1GiB", gap="0.1%", seed=2**64 - 1).kernels == "portable"
    assert dualfit.solve(points, 3, algorithm="greedy").alpha.shape == (60,)
    assert dualfit.solve(points, 3, algorithm="paper", epsilon=0.05).branch
    assert dualfit.solve(points, 3, time_limit=datetime.timedelta(minutes=5), start=[0, 1, 2]).stop != "time-limit"
    assert dualfit.solve(points, 3, candidates=points[:3]).centers.tolist() == [0, 1, 2]
    assert len(dualfit.solve(points, opening_cost=1e9).centers) == 1
    prices = np.full(12, 1e9)
    prices[5] = 0
    assert dualfit.solve(matrix, opening_cost=prices, metric="precomputed").centers.tolist() == [5]
    plain = dualfit.solve(matrix, 3, metric="precomputed")
    assert dualfit.solve(matrix**2, 3, metric="precomputed", squared=True).cost == plain.cost
    assert dualfit.solve(500 - matrix, 3, similarity=500).cost == plain.cost


def test_limits(points: np.ndarray) -> None:
    demand = 1 + np.arange(60) % 2
    result = dualfit.solve(points, 4, demand=demand, capacity=np.full(60, 24), min_load=20, outliers=2)
    served = result.labels >= 0
    assert result.loads.tolist() == np.bincount(result.labels[served], demand[served]).tolist()
    assert 20 <= result.loads.min() <= result.loads.max() <= 24
    assert served.sum() == 58
    dualfit.verify(points, result)
    with pytest.raises(dualfit.ClaimError):
        dualfit.verify(points, result, capacity=20)
    with pytest.raises(dualfit.InfeasibleError):
        dualfit.solve(points, 2, capacity=29)
    assert dualfit.assign([[99, 0, 0]], dualfit.solve(points, 3, max_distance=5)).tolist() == [-1]
    with pytest.raises(dualfit.InfeasibleError):
        dualfit.solve([0, 1], 1, max_distance=0)


def test_strings_and_functions() -> None:
    words = ["cat", "cart", "cast", "house", "mouse", "louse"]
    result = dualfit.solve(words, 2, objective="median")
    assert result.cost == 4
    assert dualfit.assign(["moose", "cot"], result).tolist() == [1, 0]
    assert dualfit.distances(["kitten"], ["sitting"]).tolist() == [[3]]

    sets = [{1, 2}, {1, 2, 3}, {1, 2, 4}, {8, 9}]
    result = dualfit.solve(sets, 2, metric=lambda a, b: len(a ^ b), objective="median")
    assert (result.centers.tolist(), result.cost) == ([0, 3], 2)
    assert dualfit.assign([{9}], result).tolist() == [1]
    dualfit.verify(sets, result)


def test_exact_keeps_its_tree(tmp_path: Path) -> None:
    costs = np.random.default_rng(3).integers(1, 1000, (40, 18))
    keywords = {"metric": "precomputed", "objective": "median", "effort": "exact"}
    result = dualfit.solve(costs, 4, **keywords)
    assert (result.stop, result.cost) == ("optimal", least_cost(costs, 4))
    assert result.nodes > 0
    dualfit.verify(costs, pickle.loads(pickle.dumps(result)))
    with pytest.raises(dualfit.ClaimError, match="needs its tree"):
        dualfit.verify(costs, result, proof="none")
    assert dualfit.solve(costs, 4, proof="none", **keywords).proof is None

    streamed = dualfit.solve(costs, 4, proof=tmp_path / "tree", **keywords)
    assert (tmp_path / "tree").read_bytes() == result.proof
    dualfit.verify(costs, streamed)
    with pytest.raises(OSError, match="absent"):
        dualfit.solve(costs, 4, proof=tmp_path / "absent" / "tree", **keywords)


def test_verify_refuses_false_claims(points: np.ndarray) -> None:
    result = dualfit.solve(points, 3)
    for claim, value in [("cost", result.cost / 2), ("labels", result.labels[::-1]), ("dual", [0.0]), ("centers", [0, 1, 99])]:
        with pytest.raises(dualfit.ClaimError) as refusal:
            dualfit.verify(points, dataclasses.replace(result, **{claim: value}))
        assert refusal.value.claim == claim
    for keywords in [{"k": 4}, {"objective": "median"}, {"metric": "manhattan"}, {"candidates": points[:9]}]:
        with pytest.raises(dualfit.ClaimError):
            dualfit.verify(points, result, **keywords)
    with pytest.raises(dualfit.ClaimError):
        dualfit.verify(2 * points, result)


def test_assign(points: np.ndarray, matrix: np.ndarray) -> None:
    stretched = points * [1000, 1, 1]
    for keywords in [{}, {"standardize": True}, {"standardize": True, "centers": "free"}, {"metric": "cosine"}]:
        result = dualfit.solve(stretched, 3, **keywords)
        assert dualfit.assign(stretched[:7:3], result).tolist() == result.labels[:7:3].tolist()
        dualfit.verify(stretched, result)

    result = dualfit.solve(matrix, 3, metric="precomputed")
    assert dualfit.assign(matrix, result).tolist() == result.labels.tolist()
    assert dualfit.assign(matrix[:, result.centers], result).tolist() == result.labels.tolist()
    assert dualfit.assign([[np.inf] * 3], result).tolist() == [-1]
    with pytest.raises(ValueError, match="found 5 columns"):
        dualfit.assign(matrix[:, :5], result)


def test_silhouettes(points: np.ndarray) -> None:
    results = [dualfit.solve(points, k) for k in (2, 3)]
    plain, labels = euclidean(points, points), results[0].labels
    same = labels[:, None] == labels
    within = (plain * same).sum(axis=1) / (same.sum(axis=1) - 1)
    between = (plain * ~same).sum(axis=1) / (~same).sum(axis=1)
    two, three = dualfit.silhouettes(points, results)
    assert two == pytest.approx(np.mean((between - within) / np.maximum(between, within)))
    assert three == dualfit.silhouette(points, results[1].labels) > two


def test_a_problem_serves_many_solves(points: np.ndarray) -> None:
    problem = dualfit.Problem(points, metric="manhattan")
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda k: dualfit.solve(problem, k), range(1, 9)))
    assert [result.cost for result in results] == [dualfit.solve(points, k, metric="manhattan").cost for k in range(1, 9)]
    problem.release()
    dualfit.verify(problem, results[2])
    assert problem.shape == (60, 60)
    with pytest.raises(ValueError, match="where the Problem is made"):
        dualfit.solve(problem, 2, metric="cosine")
    with pytest.raises(TypeError, match="cannot be pickled"):
        pickle.dumps(problem)


@pytest.mark.parametrize(
    ("data", "keywords", "message"),
    [
        ([[0], [1]], {"k": 3}, "k: found 3, expected 1 to 2"),
        ([[0], [1]], {"k": None}, "k: give"),
        ([[0], [1]], {"k": 1.5}, "k: found 1.5"),
        ([[0], [1]], {"k": 10**30}, "k: found"),
        ([[0], [np.nan]], {}, "points: row 1, column 0"),
        (np.ma.masked_equal([[0], [1]], 1), {}, "points: row 1"),
        ([[0, -1], [1, 0]], {"metric": "precomputed"}, "distances: row 0, column 1: found -1"),
        ([1, 2], {"metric": "precomputed"}, "distances: found 2 cells"),
        (np.zeros((3, 0)), {"metric": "precomputed"}, "distances: found 0"),
        ([], {}, "points: found nothing"),
        (np.zeros((3, 0)), {}, "points: found nothing"),
        (None, {}, "points: found 0 dimensions"),
        (np.zeros((2, 2, 2)), {}, "points: found 3 dimensions"),
        ([[0], [1, 2]], {}, "points: expected numbers"),
        ([[1j]], {}, "expected real numbers"),
        ([["a"]], {}, "expected real numbers"),
        ([[0], [1]], {"metric": "nearness"}, 'metric: found "nearness", expected one of euclidean'),
        ([[0], [1]], {"metric": "edit"}, "other than strings"),
        ([[0], [1]], {"effort": "some"}, "effort: found"),
        ([[0], [1]], {"weights": [1]}, "weights: found 1, expected one for each of 2"),
        ([[0], [1]], {"weights": []}, "weights: found the shape"),
        ([[0], [1]], {"weights": [1, np.nan]}, "weights: row 1"),
        ([[0], [1]], {"fixed": [2]}, "fixed: found 2"),
        ([[0], [1]], {"fixed": [0.5]}, "fixed: found float64"),
        ([[0], [1]], {"candidates": [[0, 0]]}, "candidates: found 2 coordinates"),
        ([[0], [1]], {"gap": np.nan}, "gap: found nan"),
        ([[0], [1]], {"seed": -1}, "seed: found"),
        ([[0], [1]], {"time_limit": "soon"}, "time-limit: found"),
        ([[0], [1]], {"memory": "lots"}, "memory: found"),
    ],
)
def test_bad_input_raises_value_error(data: object, keywords: dict[str, object], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        dualfit.solve(data, **{"k": 1, **keywords})


def test_other_failures_have_their_own_types(points: np.ndarray) -> None:
    with pytest.raises(dualfit.InfeasibleError, match="no answer exists"):
        dualfit.solve([[0, 1], [np.inf, np.inf]], 1, metric="precomputed")
    with pytest.raises(MemoryError, match="not enough memory"):
        dualfit.solve(points, 3, memory=100)
    with pytest.raises(MemoryError, match="the distances need"):
        dualfit.distances(np.zeros(1_000_000))


def test_an_empty_limit_is_none() -> None:
    line = [0, 2, 3, 5, 6, 90]
    result = dualfit.solve(line, 2, min_load=3)
    dualfit.verify(line, result, capacity="", demand="", outliers="", max_distance="")
    with pytest.raises(dualfit.ClaimError):
        dualfit.verify(line, result, min_load="")


def test_a_proof_file_is_not_needed_below_exact(points: np.ndarray, tmp_path: Path) -> None:
    with pytest.warns(UserWarning, match="nothing was written"):
        result = dualfit.solve(points, 3, proof=tmp_path / "proof")
    assert result.proof is None
    assert not any(tmp_path.iterdir())
