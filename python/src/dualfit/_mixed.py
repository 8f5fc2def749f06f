"""Turns a table of numbers and text into numbers for Gower's distance: a category is its position, and a missing cell NaN."""

import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _arrays
from ._types import Array, Floats, Record


def _cells(name: str, table: Any) -> Array:
    if hasattr(table, "isna"):  # pandas has several kinds of missing cell
        table = np.where(table.isna(), np.nan, table.to_numpy(object))
    cells = table if isinstance(table, np.ndarray) else np.array(table, object)
    if cells.ndim != 2 or cells.size == 0:
        raise ValueError(f"{name}: found the shape {cells.shape}, expected rows of one length")
    return cells


def _is_missing(cell: object) -> bool:
    return cell is None or (isinstance(cell, float | np.floating) and bool(np.isnan(cell))) or (isinstance(cell, str) and not cell)


def _holds_text(cells: Array) -> bool:
    return cells.dtype.kind not in "iuf" and not all(_is_missing(cell) or isinstance(cell, numbers.Real) for cell in cells)


def _category(cell: object) -> str:
    """Gives 2 and 2.0 one name, since a missing cell turns a column of whole numbers into floats."""
    if isinstance(cell, float | np.floating) and float(cell).is_integer():
        return str(int(cell))
    return str(cell)


def _position(column: int | str, titles: list[object], width: int) -> int:
    if column in titles:
        return titles.index(column)
    if not isinstance(column, int | np.integer) or not 0 <= column < width:
        raise ValueError(f"categorical: found {column!r}, expected a column's title, or an index from 0 to {width - 1}")
    return int(column)


def describe(table: Any, categorical: Sequence[int | str] | str) -> Record:
    """Says which columns hold categories, in the keys of a result file's "input"."""
    cells = _cells("points", table)
    titles = list(getattr(table, "columns", ()))
    chosen = {_position(column, titles, cells.shape[1]) for column in ([categorical] if isinstance(categorical, str) else categorical)}
    chosen |= {at for at, dtype in enumerate(getattr(table, "dtypes", ())) if str(dtype) == "category"}
    chosen |= {at for at, column in enumerate(cells.T) if _holds_text(column)}
    return {
        "categorical": [str(at + 1) for at in sorted(chosen) if not _holds_text(cells[:, at])],  # the command finds text by itself
        "gower_columns": [{"categorical": at in chosen} for at in range(cells.shape[1])],
    }


def encode(name: str, table: object, columns: list[Record]) -> Floats:
    """Returns the table as numbers, and adds its new categories to the columns."""
    cells = _cells(name, table)
    if cells.shape[1] != len(columns):
        raise ValueError(f"{name}: found {cells.shape[1]} columns, expected {len(columns)}")
    encoded = np.empty(cells.shape)
    for at, column in enumerate(columns):
        if column.get("categorical"):
            codes = {category: code for code, category in enumerate(column.get("categories", ()))}
            encoded[:, at] = [np.nan if _is_missing(cell) else codes.setdefault(_category(cell), len(codes)) for cell in cells[:, at]]
            column["categories"] = list(codes)
        else:
            encoded[:, at] = _arrays.numbers(name, [np.nan if _is_missing(cell) else cell for cell in cells[:, at]])
    return encoded
