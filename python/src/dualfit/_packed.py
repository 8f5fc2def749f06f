"""Points that cross to the library without their zeros: bits, and sparse rows."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import numpy.typing as npt

from . import _arrays
from ._types import Array, Indices, Record

_REVERSED_BYTES = np.packbits(np.unpackbits(np.arange(256, dtype=np.uint8)), bitorder="little")


class Bits:
    """Points whose coordinates are bits, such as chemical fingerprints. The default metric is "jaccard".

    Args:
        packed: A row of uint8 for each point, as from numpy.packbits(points, axis=1).
        count: The bits in a point. By default it is 8 for each byte.
        bitorder: As for numpy.packbits. An FPS file has "little".
    """

    def __init__(self, packed: npt.ArrayLike, count: int | None = None, bitorder: Literal["big", "little"] = "big") -> None:
        rows = np.asarray(packed)
        if rows.dtype != np.uint8 or rows.ndim != 2:
            raise ValueError(f"packed: found {rows.dtype} in the shape {rows.shape}, expected a row of uint8 for each point")
        if bitorder not in ("big", "little"):
            raise ValueError(f"bitorder: found {bitorder!r}, expected big or little")
        self._rows: Array = np.ascontiguousarray(_REVERSED_BYTES[rows] if bitorder == "big" else rows)
        self._dims = 8 * rows.shape[1] if count is None else count

    def __len__(self) -> int:
        return len(self._rows)

    def _arrays(self, name: str) -> dict[str, Array]:
        return {name: self._rows}

    def _pick(self, indices: Indices) -> Array:
        return np.unpackbits(self._rows[indices], axis=1, count=self._dims, bitorder="little").astype(np.float64)


def as_bits(given: object) -> Bits | None:
    """Packs a table of integers or truth values that are all 0 or 1, which spares a copy in float64."""
    table = np.asarray(given) if hasattr(given, "__array__") and not isinstance(given, np.ma.MaskedArray) else None
    if table is None or table.ndim != 2 or table.size == 0 or table.dtype.kind not in "biu" or table.min() < 0 or table.max() > 1:
        return None
    return Bits(np.packbits(table, axis=1, bitorder="little"), table.shape[1], "little")


@dataclass(frozen=True, eq=False)
class Cells:
    """Compressed sparse rows. The fields are those of Go's SparsePoints."""

    _dims: int
    starts: Array
    columns: Array
    values: Array

    @staticmethod
    def of_matrix(name: str, matrix: Any) -> "Cells":
        """Takes one of SciPy's sparse matrices, in place if it is in that form already."""
        rows = matrix.tocsr()
        count = rows.indptr[-1]
        values = _arrays.points(name, rows.data[:count]).ravel()
        return Cells(rows.shape[1], np.ascontiguousarray(rows.indptr), np.ascontiguousarray(rows.indices[:count]), values)

    @staticmethod
    def of_record(saved: Record) -> "Cells":
        return Cells(
            saved["dims"], np.array(saved["starts"], np.int64), np.array(saved["columns"], np.int64), np.array(saved["values"], float)
        )

    def record(self) -> Record:
        return {"dims": self._dims, "starts": self.starts.tolist(), "columns": self.columns.tolist(), "values": self.values.tolist()}

    def __len__(self) -> int:
        return len(self.starts) - 1

    def _arrays(self, name: str) -> dict[str, Array]:
        return {name: self.values, name + "_starts": self.starts, name + "_columns": self.columns}

    def _pick(self, indices: Indices) -> "Cells":
        cells = [np.arange(self.starts[row], self.starts[row + 1]) for row in indices]
        starts, picked = np.cumsum([0, *map(len, cells)]), np.concatenate(cells)
        return Cells(self._dims, starts, self.columns[picked], self.values[picked])


Packed = Bits | Cells


def crossing(tables: dict[str, Array | Packed]) -> tuple[Record, dict[str, Array]]:
    """Returns the request's "dims" and the arrays, for points by the names of their arrays."""
    dims: Record = {}
    arrays: dict[str, Array] = {}
    for name, table in tables.items():
        if isinstance(table, np.ndarray):
            arrays[name] = table
        else:
            dims[name] = table._dims
            arrays |= table._arrays(name)
    return dims, arrays
