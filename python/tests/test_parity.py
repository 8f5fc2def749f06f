"""Fails when the Go package gains something that Python lacks. A Go test keeps testdata/api.txt true."""

import dataclasses
import inspect
import operator
import re
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest

import dualfit

Find = Callable[[str], list[str]]

# The options whose keyword is not their name in snake case.
KEYWORDS = {
    "OpeningCosts": "opening_cost",
    "FreeCenters": "centers",
    "PassProgress": "progress",
    "Forecast": "progress",
    "Capacities": "capacity",
    "MinLoads": "min_load",
    "Demands": "demand",
}

FUNCTIONS = {
    "Solve": "solve",
    "FromStrings": "Problem",
    "FromAlignedStrings": "Problem",
    "FromChannels": "Problem",
    "FromBits": "Problem",
    "FromSparse": "Problem",
    "Verify": "verify",
    "VerifyTree": "verify",
    "Assign": "assign",
    "Silhouettes": "silhouettes",
    "EditDistance": "distances",
    "*Problem.Dims": "Problem.shape",
    "*Problem.Distance": "distances",
    "*Problem.ToCentroids": "assign",
    "*Problem.Release": "Problem.release",
    "KernelSets": "Result",  # its routines are for Go's own use; Result.kernels names the set that ran
    **dict.fromkeys(
        ["FromMatrix", "FromRows", "FromDense", "FromCondensed", "FromSimilarities", "FromFunc", "FromFuncAndCandidates"], "Problem"
    ),
    **dict.fromkeys(["FromPoints", "FromFlatPoints", "FromPointsAndCandidates", "FromSeries", "FromMixed", "WithRanges"], "Problem"),
}


@pytest.fixture
def find(repository: Path) -> Find:
    """Returns what a pattern matches at the start of the API's lines, which must be something."""

    def matches(pattern: str) -> list[str]:
        found = re.findall("^" + pattern, (repository / "testdata" / "api.txt").read_text(), re.MULTILINE)
        assert found
        return found

    return matches


def snake_case(name: str) -> str:
    return re.sub("(?<=[a-z])(?=[A-Z])", "_", name).lower()


def test_every_option_is_a_keyword(find: Find) -> None:
    fields = find(r"Options\.(\w+) .*json:")
    assert {KEYWORDS.get(name, snake_case(name)) for name in fields} <= set(inspect.signature(dualfit.solve).parameters)


def test_every_key_of_a_result_is_a_field(find: Find) -> None:
    assert set(find(r'Result\.\w+ .*json:"(\w+)')) <= {field.name for field in dataclasses.fields(dualfit.Result)}


def test_progress_has_every_field(find: Find) -> None:
    assert set(map(snake_case, find(r"Progress\.(\w+) "))) <= {field.name for field in dataclasses.fields(dualfit.Progress)}


def test_every_function_has_its_counterpart(find: Find) -> None:
    for name in find(r"((?:\*Problem\.)?\w+) func"):
        assert operator.attrgetter(FUNCTIONS[name])(dualfit)


def test_every_metric_solves_and_is_documented() -> None:
    with pytest.raises(ValueError, match="expected one of") as refusal:
        dualfit.solve([[0]], 1, metric="?")
    metrics = str(refusal.value).partition("expected one of ")[2].split(", ")
    assert len(metrics) >= 7
    rows = np.random.default_rng(0).uniform(1, 80, (30, 2))
    for metric in metrics:
        assert f'"{metric}"' in dualfit.solve.__doc__
        result = dualfit.solve(rows, 3, metric=metric, objective="median")
        assert result.cost == pytest.approx(dualfit.distances(rows, rows, metric=metric)[:, result.centers].min(axis=1).sum())
        dualfit.verify(rows, result)
