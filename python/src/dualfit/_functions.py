"""What stands beside solve: verify, assign, silhouettes and distances."""

import os
from collections.abc import Sequence
from typing import Literal

import numpy as np
import numpy.typing as npt

from . import _arrays, _library, _values
from ._data import Prepared, prepare
from ._errors import ClaimError
from ._problem import Problem, prepared_of
from ._progress import ProgressOption, listener
from ._result import Result, load
from ._types import Array, Data, Floats, Indices, Metric, Path, Record


def _run(operation: str, prepared: Prepared, options: Record, **arrays: Array) -> Record:
    """Returns the outputs of an operation on data."""
    plain, option_arrays = _library.split(options)
    outputs: Record = _library.run(operation, prepared.request | {"options": plain}, prepared.arrays | option_arrays | arrays)["arrays"]
    return outputs


def verify(
    data: Data | Problem,
    result: Result | Path,
    *,
    candidates: Data | None = None,
    proof: Path | bytes | None = None,
    threads: int | None = None,
    progress: ProgressOption = False,
    # The question
    k: int | None = None,
    opening_cost: npt.ArrayLike | None = None,
    objective: str | None = None,
    weights: npt.ArrayLike | None = None,
    fixed: _values.Candidates | None = None,
    centers: str | None = None,
    squared: bool | None = None,
    round: str | None = None,
    capacity: npt.ArrayLike | None = None,
    min_load: npt.ArrayLike | None = None,
    demand: npt.ArrayLike | None = None,
    outliers: int | str | None = None,
    max_distance: float | Literal[""] | None = None,
    metric: Metric | None = None,
    standardize: bool = False,
    window: int | None = None,
    channels: int | None = None,
    categorical: Sequence[int | str] | str | None = None,
    similarity: float | None = None,
) -> None:
    """Checks every claim of a result or a result file against the data, and raises ClaimError if one does not hold.

    The checker shares no code with the solver. The result says which question it answers. To check one from
    someone else, state your own with the keywords of solve: each replaces the result's, and a limit of "" is none.
    Any keyword about distances replaces all that the result says of them. Separate candidates must be given again.
    """
    keywords = dict(locals())
    if not isinstance(result, Result):
        result = load(result)
    origin = result._origin
    if isinstance(data, Problem) or standardize or any(given is not None for given in (metric, window, categorical, similarity, channels)):
        prepared = prepared_of(data, metric, candidates, standardize, window, categorical, similarity, channels)
    else:
        prepared = prepare(data, origin.measure.afresh(), candidates)
    if (prepared.clients, prepared.candidates) != result._dims():
        raise ClaimError(
            f"input: the result speaks of {result._dims()[0]} clients and {origin.candidates} candidates, "
            f"but the data has {prepared.clients} and {prepared.candidates}"
        )

    options = origin.options | {"threads": _values.whole("threads", threads)}
    if k is not None or opening_cost is not None:
        options |= {"k": None, "opening_costs": None}
    plain, arrays = _library.split(options | _values.question(prepared.clients, prepared.candidate_names, keywords))
    claims, claim_arrays = result._claims()
    tree = result.proof if proof is None else proof
    if isinstance(tree, bytes):
        arrays["proof"] = _library.as_bytes(tree)
    elif tree is not None and tree != "none":
        arrays["proof_path"] = _library.as_bytes(os.fsencode(tree))
    with listener(progress) as hear:
        _library.run("verify", prepared.request | {"options": plain, "result": claims}, prepared.arrays | arrays | claim_arrays, hear)


def assign(data: Data, result: Result | Path, *, threads: int | None = None) -> Indices:
    """Labels new rows with the position of their nearest centre in a result, or with -1 if they reach none.

    The rows are measured as the result's were, with its scale. For a result from a matrix, they hold the
    distances to all candidates, or to just the centres. Capacities, least loads and outliers do not apply.
    """
    if not isinstance(result, Result):
        result = load(result)
    if result.stop == "infeasible":
        raise ValueError("result: found a claim that no answer exists, expected a result with centres")
    origin = result._origin
    prepared = prepare(data, origin.measure, candidate_rows=origin.center_rows)
    centers = np.arange(prepared.candidates, dtype=np.int64)
    if origin.center_rows is None and prepared.candidates == origin.candidates:
        centers = _arrays.indices("centers", result.centers)
    elif origin.center_rows is None and prepared.candidates != len(result.centers):
        raise ValueError(
            f"distances: found {prepared.candidates} columns, "
            f"expected one for each of {origin.candidates} candidates or of {len(result.centers)} centres"
        )
    options = {key: origin.options.get(key) for key in ("squared", "round", "max_distance")}
    return nearest(prepared, centers, options | {"threads": _values.whole("threads", threads)})


def nearest(prepared: Prepared, centers: Indices, options: Record) -> Indices:
    labels: Indices = _run("assign", prepared, options, centers=centers)["labels"]
    return labels


def silhouettes(
    data: Data | Problem,
    labellings: Sequence[Result | npt.ArrayLike],
    *,
    weights: npt.ArrayLike | None = None,
    squared: bool = False,
    round: str = "none",
    metric: Metric | None = None,
    standardize: bool = False,
    window: int | None = None,
    channels: int | None = None,
    categorical: Sequence[int | str] | str | None = None,
    similarity: float | None = None,
    threads: int | None = None,
) -> Floats:
    """Returns the mean silhouette, from -1 to 1, of each result or vector of labels. Higher is better.

    It reads each distance once, however many labellings there are, and stores no matrix. The keywords are
    those of solve, and are not taken from the results.
    """
    prepared = prepared_of(data, metric, None, standardize, window, categorical, similarity, channels)
    rows = [_arrays.indices("labels", given.labels if isinstance(given, Result) else given) for given in labellings]
    if not rows or any(len(row) != prepared.clients for row in rows):
        raise ValueError(f"labels: expected a list of labellings, each with one label for each of {prepared.clients} clients")
    options = {
        "weights": _arrays.amounts("weights", weights),
        "squared": bool(squared),
        "round": _values.word("round", round),
        "threads": _values.whole("threads", threads),
    }
    means: Floats = _run("silhouettes", prepared, options, labels=np.stack(rows))["silhouettes"]
    return means


def silhouette(
    data: Data | Problem, labels: Result | npt.ArrayLike, *, metric: Metric | None = None, weights: npt.ArrayLike | None = None
) -> float:
    """Returns the mean silhouette of one labelling. silhouettes takes several, and more keywords."""
    return float(silhouettes(data, [labels], metric=metric, weights=weights)[0])


def distances(
    data: Data | Problem,
    candidates: Data | None = None,
    *,
    metric: Metric | None = None,
    standardize: bool = False,
    window: int | None = None,
    channels: int | None = None,
    categorical: Sequence[int | str] | str | None = None,
    threads: int | None = None,
) -> Floats:
    """Returns the distances that solve would use, with a row for each client and a column for each candidate."""
    prepared = prepared_of(data, metric, candidates, standardize, window, categorical, None, channels)
    cells: Floats = _run("distances", prepared, {"threads": _values.whole("threads", threads)})["distances"]
    return cells
