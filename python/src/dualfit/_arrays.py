"""Turns what callers give into arrays that the library reads. Nothing here writes to its argument."""

from typing import Any

import numpy as np

from ._types import Array, Floats, Indices


def is_sparse(given: object) -> bool:
    return hasattr(given, "toarray") and hasattr(given, "nnz")


def numbers(name: str, given: Any) -> Array:
    """Returns real numbers of any type, in place if they are an array already."""
    if is_sparse(given):
        given = given.toarray()
    if isinstance(given, np.ma.MaskedArray) and np.ma.is_masked(given):
        given = np.where(np.ma.getmaskarray(given), np.nan, given.data)
    try:
        if isinstance(given, list | tuple) and len({len(row) for row in given if isinstance(row, list | tuple | np.ndarray)}) > 1:
            raise ValueError("the rows differ in length")  # older NumPy would only warn
        array = np.asarray(given)
        if array.dtype.kind == "O":
            array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name}: expected numbers: {error}") from error
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{name}: found the type {array.dtype}, expected real numbers")
    return array


def _table(name: str, given: object) -> Array:
    array = numbers(name, given)
    if array.ndim not in (1, 2):
        raise ValueError(f"{name}: found {array.ndim} dimensions, expected a row for each item")
    return array


def points(name: str, given: object) -> Array:
    """Returns one point after another. float32 stays float32, and a vector is points on a line."""
    array = _table(name, given)
    if array.ndim == 1:
        array = array[:, np.newaxis]
    narrow = array.dtype.kind == "f" and array.dtype.itemsize <= 4
    return np.require(array, np.float32 if narrow else np.float64, ["C", "A"])


def matrix(given: object) -> Array:
    """Returns distances, in place if they have one of the library's types and either order."""
    if is_sparse(given):
        raise ValueError("distances: found a sparse matrix, whose absent cells could mean 0 or unreachable; expected a dense one")
    array = _table("distances", given)
    exact_types = (np.float32,) if array.dtype.kind == "f" else (np.int32, np.int64)
    cell_type = next((exact for exact in exact_types if np.can_cast(array.dtype, exact)), np.float64)
    return np.require(array, cell_type, ["F" if array.flags.f_contiguous else "C", "A"])


def amounts(name: str, given: object) -> Floats | None:
    """Returns a copy of one number or a vector of them, since a result keeps its options."""
    if given is None:
        return None
    array = numbers(name, given)
    if array.ndim > 1 or array.size == 0:
        raise ValueError(f"{name}: found the shape {array.shape}, expected a number or a vector of them")
    return np.array(array, np.float64, ndmin=1)


def indices(name: str, given: object) -> Indices:
    array = numbers(name, given)
    if array.ndim > 1 or (array.size and array.dtype.kind not in "iu"):
        raise ValueError(f"{name}: found {array.dtype} in the shape {array.shape}, expected a vector of whole numbers")
    return np.array(array, np.int64, ndmin=1)


def series(name: str, given: Any) -> tuple[Array, int | None]:
    """Returns a row for each series, with NaN after the end of the shorter ones, and the number of channels if the shape says it.

    A series with channels comes with a row for each step, and leaves with one channel after another.
    """
    is_list = isinstance(given, list | tuple) or (getattr(given, "ndim", 0) == 1 and given.dtype == object)
    if getattr(given, "ndim", 0) == 3 and len(given):
        given = numbers(name, given)
    elif not is_list or not any(np.ndim(row) for row in given):
        return points(name, given), None
    rows = [numbers(name, row) for row in given]
    shapes = {row.shape[1:] for row in rows}
    if len(shapes) > 1 or rows[0].ndim > 2 or shapes == {(0,)}:
        raise ValueError(f"{name}: expected series that all have the shape (steps,), or all (steps, channels) with the same channels")
    channels = rows[0].shape[1] if rows[0].ndim == 2 else None
    if channels is not None:
        rows = [_without_padding(row).T.ravel() for row in rows]
        if any(np.isnan(row).any() for row in rows):  # the library would take one at a row's end for padding
            raise ValueError(f"{name}: found NaN within a series, expected it only after the end of all channels")
    padded = np.full((len(rows), max(map(len, rows))), np.nan)
    for row, steps in zip(padded, rows, strict=True):
        row[: len(steps)] = steps
    return padded, channels


def _without_padding(steps: Array) -> Array:
    """Returns a series without the steps at its end that are NaN in every channel."""
    present = np.flatnonzero(~np.isnan(steps).all(axis=1))
    return steps[: present[-1] + 1 if len(present) else 0]
