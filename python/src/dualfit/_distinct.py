"""Puts samples in a form that depends only on what they are, for the estimators.

scikit-learn requires that a weight of 3 gives the same model as three copies, and a weight of 0 the same
as none, in any order of the rows. Ties and the order of the clusters would otherwise differ.
"""

from dataclasses import dataclass

import numpy as np

from ._types import Array, Floats, Indices


@dataclass(frozen=True)
class Distinct:
    """The samples that stand for all."""

    samples: Indices
    weights: Floats | None
    # For each of the original samples, its position in samples, or -1 if it is left out.
    positions: Indices


def distinct(table: Array, weights: Floats | None, least: int) -> Distinct | None:
    """Sorts the rows that have weight by their bytes, and merges equal ones. It returns None if fewer than least remain."""
    table = np.ascontiguousarray(table)
    keys = table.view(np.dtype((np.void, table.itemsize * table.shape[1]))).ravel()
    order = np.argsort(keys, kind="stable")
    if weights is not None:
        order = order[weights[order] > 0]

    # Whole rows are compared only where one cell is equal already, which is rare in wide data.
    middle = table[:, table.shape[1] // 2][order]
    suspects = 1 + np.flatnonzero(middle[1:] == middle[:-1])
    is_first = np.ones(len(order), bool)
    is_first[suspects] = (table[order[suspects]] != table[order[suspects - 1]]).any(axis=1)
    if is_first.sum() < least:
        return None

    groups = np.cumsum(is_first) - 1
    totals = np.bincount(groups, None if weights is None else weights[order]).astype(np.float64)
    positions = np.full(len(table), -1, np.int64)
    positions[order] = groups
    return Distinct(order[is_first].astype(np.int64), None if (totals == 1).all() else totals, positions)
