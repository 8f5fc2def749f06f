"""Clients and candidates, in the form in which the library takes them."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from . import _arrays, _mixed, _values
from ._packed import Bits, Cells, Packed, as_bits, crossing
from ._types import Array, Data, Metric, Record

# Points are an array, or packed. Strings, and the items that a function measures, are a list.
Rows = Array | Packed | list[Any]


@dataclass(frozen=True)
class Measure:
    """How distances come from the caller's data. A result keeps it, for verify and assign."""

    # As under "input" in a result file.
    input: Record
    function: Callable[[Any, Any], float] | None = None

    @property
    def takes_matrix(self) -> bool:
        return self.input["input"] == "matrix" and self.function is None

    def afresh(self) -> "Measure":
        """Forgets the scale and the ranges that were found in the data."""
        described = copy.deepcopy(self.input)
        described.pop("scale", None)
        for column in described.get("gower_columns", ()):
            column.pop("range", None)
        return replace(self, input=described)


def measure_of(
    data: Data,
    metric: Metric | None,
    standardize: bool = False,
    window: int | None = None,
    categorical: Sequence[int | str] | str | None = None,
    similarity: float | None = None,
    channels: int | None = None,
) -> Measure:
    """Reads the keywords that say how to measure. The library checks the metric's name."""
    if metric is None:
        metric = "precomputed" if similarity is not None else _usual_metric(data)
    described: Record = {"input": "points", "metric": metric}
    if callable(metric) or metric == "precomputed":
        described = {"input": "matrix"}
    elif not isinstance(metric, str):
        raise ValueError(f"metric: found {metric!r}, expected a name or a function")
    elif metric == "edit" or (metric == "hamming" and _holds_strings(data)):
        described["input"] = "strings"
    if standardize:
        described["standardize"] = True
    if window is not None:
        described["window"] = _values.whole("window", window)
    if channels is not None:
        described["channels"] = _values.whole("channels", channels)
    if metric == "gower":
        described |= _mixed.describe(data, () if categorical is None else categorical)
    elif categorical is not None:
        raise ValueError(f"categorical: found the metric {metric}, expected gower")
    if similarity is not None and described["input"] != "matrix":
        raise ValueError(f"similarity: found the metric {metric}, expected precomputed or a function")
    if similarity is not None:
        described["similarity"] = _values.real("similarity", similarity)
    return Measure(described, metric if callable(metric) else None)


def _usual_metric(data: Data) -> str:
    return "jaccard" if isinstance(data, Bits) else "edit" if _holds_strings(data) else "euclidean"


def _holds_strings(data: Any) -> bool:
    is_vector = isinstance(data, list | tuple) or getattr(data, "ndim", 0) == 1
    return is_vector and isinstance(next(iter(data), None), str)


@dataclass(frozen=True)
class Prepared:
    """A request's data, and what Python needs to know of it."""

    measure: Measure
    request: Record
    arrays: dict[str, Array]
    clients: int
    candidates: int
    # A matrix has no rows for its candidates.
    candidate_rows: Rows | None = None
    names: list[str] | None = None
    candidate_names: list[str] | None = None


def prepare(data: Data, measure: Measure, candidates: Data | None = None, candidate_rows: Rows | None = None) -> Prepared:
    """Converts the data. Candidates that were converted before come as candidate_rows."""
    names = _names(data, "index")
    if measure.takes_matrix:
        if candidates is not None:
            raise ValueError("candidates: found a matrix of distances, whose columns are the candidates already")
        prepared = _of_matrix(_arrays.matrix(data), measure)
        among_clients = prepared.clients == prepared.candidates
        return replace(prepared, names=names, candidate_names=_names(data, "columns") or (names if among_clients else None))

    measure = replace(measure, input=copy.deepcopy(measure.input))  # new rows may bring new categories
    rows = _rows("points", data, measure, is_later=candidate_rows is not None)
    if candidates is not None:
        candidate_rows = _rows("candidates", candidates, measure, is_later=True)
    sites = rows if candidate_rows is None else candidate_rows
    site_names = names if candidate_rows is None else _names(candidates, "index")
    if measure.function is not None:
        prepared = _of_matrix(_all_pairs(measure.function, _items("points", rows), _items("candidates", sites)), measure)
    elif isinstance(rows, list):
        names, site_names = rows, _items("candidates", sites)
        request = {"input": measure.input, "strings": rows, "candidate_strings": candidate_rows}
        prepared = Prepared(measure, request, {}, len(rows), len(sites))
    else:
        tables = {"data": rows}
        if candidate_rows is not None:
            tables["candidates"] = np.asarray(candidate_rows) if isinstance(candidate_rows, list) else candidate_rows
        dims, arrays = crossing(tables)
        prepared = Prepared(measure, {"input": measure.input, "dims": dims}, arrays, len(rows), len(sites))
    return replace(prepared, candidate_rows=sites, names=names, candidate_names=site_names)


def _of_matrix(cells: Array, measure: Measure) -> Prepared:
    side = round((1 + (1 + 8 * len(cells)) ** 0.5) / 2)  # of the square that a condensed matrix stands for
    clients, candidates = cells.shape if cells.ndim == 2 else (side, side)
    return Prepared(measure, {"input": measure.input}, {"data": cells}, clients, candidates)


def _rows(name: str, data: Any, measure: Measure, is_later: bool) -> Rows:
    if measure.function is not None:
        return _items(name, data)
    if measure.input["input"] == "strings":
        strings = _items(name, data)
        if not all(isinstance(string, str) for string in strings):
            raise ValueError(f"{name}: found something other than strings, expected one string for each item")
        return [str(string) for string in strings]
    if "gower_columns" in measure.input:
        return _mixed.encode(name, data, measure.input["gower_columns"])
    if measure.input["metric"] == "dtw":
        return _series(name, data, measure, is_later)
    if isinstance(data, Bits):
        return data
    if _arrays.is_sparse(data) and len(data.shape) == 2 and not measure.input.get("standardize"):
        return Cells.of_matrix(name, data)
    bits = as_bits(data) if measure.input["metric"] in ("jaccard", "hamming") else None
    return _arrays.points(name, data) if bits is None else bits


def _series(name: str, data: Any, measure: Measure, is_later: bool) -> Array:
    """Returns the series, and notes their channels in the measure. Later ones must have the channels of the first."""
    rows, channels = _arrays.series(name, data)
    expected = measure.input.get("channels", 1 if is_later else channels)
    if channels is not None and channels != expected:
        raise ValueError(f"{name}: found series with {channels} channels, expected {expected}; the shape is (series, steps, channels)")
    if channels is not None and channels > 1:
        measure.input["channels"] = channels
    return rows


def _items(name: str, data: Any) -> list[Any]:
    if _arrays.is_sparse(data):
        data = data.toarray()
    if hasattr(data, "__array__"):  # a frame would give its titles
        data = np.asarray(data)
    if isinstance(data, str) or not np.iterable(data):
        raise ValueError(f"{name}: found {type(data).__name__}, expected a list of items")
    return list(data)


def _all_pairs(function: Callable[[Any, Any], float], clients: list[Any], candidates: list[Any]) -> Array:
    """Calls the function here, once for each pair. Go's threads would only queue for the interpreter's lock."""
    cells = np.empty((len(clients), len(candidates)))
    for row, client in zip(cells, clients, strict=True):
        row[:] = [function(client, candidate) for candidate in candidates]
    return cells


def _names(frame: object, axis: str) -> list[str] | None:
    """Returns a pandas frame's index or titles, if they are text."""
    labels = getattr(frame, axis, None)
    if labels is None or callable(labels) or not all(isinstance(label, str) for label in labels):
        return None
    return list(labels)


def pick(rows: Rows, indices: Array) -> Rows:
    """Returns copies of some rows, so that a result does not keep all the data alive."""
    if isinstance(rows, Bits | Cells):
        return rows._pick(indices)
    if isinstance(rows, np.ndarray):
        picked: Array = rows[indices]
        return picked
    return [rows[at].copy() if isinstance(rows[at], np.ndarray) else rows[at] for at in indices]
