"""The types that the modules share."""

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Union

import numpy as np
import numpy.typing as npt

if TYPE_CHECKING:
    from ._packed import Bits

Array = npt.NDArray[Any]
Floats = npt.NDArray[np.float64]
Indices = npt.NDArray[np.int64]

# A JSON object of the library's. dualfit.h and the Go types say what each key holds.
Record = dict[str, Any]

Path = str | os.PathLike[str]
# Points, bits, a matrix, strings, series, or any items that a function measures.
Data = Union[npt.ArrayLike, Sequence[object], "Bits"]
Metric = str | Callable[[Any, Any], float]
