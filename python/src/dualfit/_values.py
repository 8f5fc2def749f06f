"""Reads keywords as the command reads its flags. The library checks their ranges."""

import datetime
import math
import numbers
import sys
from collections.abc import Sequence

import numpy as np

from . import _arrays
from ._types import Indices, Record

# The library takes 0 to mean the default, so a gap or a distance of 0 becomes this.
_NEARLY_ZERO = sys.float_info.min

_LIMITS = ("capacity", "min_load", "demand", "outliers", "max_distance")

Candidates = Sequence[int | str] | Indices | int | str


def whole(name: str, value: object) -> int | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise ValueError(f"{name}: found {value!r}, expected a whole number")
    return int(value)


def _is_finite(value: numbers.Real) -> bool:
    try:
        return math.isfinite(value)
    except OverflowError:
        return False


def real(name: str, value: object) -> float | None:
    if value is None:
        return None
    if not isinstance(value, numbers.Real) or not _is_finite(value):
        raise ValueError(f"{name}: found {value!r}, expected a finite number")
    return float(value)


def word(name: str, value: object) -> str | None:
    if value is not None and not isinstance(value, str):
        raise ValueError(f"{name}: found {value!r}, expected a word")
    return value


def _share(name: str, text: str) -> float:
    try:
        if text.endswith("%") and math.isfinite(percent := float(text[:-1])):
            return percent / 100
    except ValueError:
        pass
    raise ValueError(f"{name}: found {text!r}, expected a number, or a share such as '2%'")


def above_zero(name: str, value: object) -> float | None:
    number = real(name, value)
    return _NEARLY_ZERO if number == 0 else number


def gap(value: float | str | None) -> float | None:
    return above_zero("gap", _share("gap", value) if isinstance(value, str) else value)


def outliers(value: int | str | None, clients: int) -> int | None:
    if isinstance(value, str):
        return math.floor(_share("outliers", value) * clients + 1e-9)  # 29% of 100 must not round down to 28
    return whole("outliers", value)


def time_limit(value: float | str | datetime.timedelta | None) -> str:
    if isinstance(value, str):
        return value
    seconds = real("time_limit", value.total_seconds() if isinstance(value, datetime.timedelta) else value)
    return "" if seconds is None else f"{seconds:.9f}s"


def memory(value: float | str | None) -> str:
    if isinstance(value, str):
        return value
    size = real("memory", value)
    return "" if size is None else str(int(size))


def free_centers(centers: str | None) -> bool | None:
    if word("centers", centers) not in (None, "candidates", "free"):
        raise ValueError(f"centers: found {centers!r}, expected one of candidates, free")
    return None if centers is None else centers == "free"


def candidates(name: str, given: Candidates | None, names: list[str] | None) -> Indices | None:
    """Takes indices from 0, and the names of a frame's rows."""
    if given is None:
        return None
    found = []
    for item in [given] if isinstance(given, str) or not np.iterable(given) else given:
        if not isinstance(item, str):
            found.append(item)
        elif names is not None and names.count(item) == 1:
            found.append(names.index(item))
        else:
            raise ValueError(f"{name}: found {item!r}, expected an index, or the name of exactly one candidate")
    return _arrays.indices(name, found)


def question(clients: int, candidate_names: list[str] | None, keywords: Record) -> Record:
    """Turns the keywords that define a problem into Go's options. Those that are None are left out.

    A limit of "" is kept, as None, so that it replaces that of a result.
    """
    no_limits = {key: None for key in _LIMITS if isinstance(keywords[key], str) and not keywords[key]}
    keywords = keywords | no_limits
    options = {
        "k": whole("k", keywords["k"]),
        "opening_costs": _arrays.amounts("opening_cost", keywords["opening_cost"]),
        "objective": word("objective", keywords["objective"]),
        "weights": _arrays.amounts("weights", keywords["weights"]),
        "fixed": candidates("fixed", keywords["fixed"], candidate_names),
        "free_centers": free_centers(keywords["centers"]),
        "squared": None if keywords["squared"] is None else bool(keywords["squared"]),
        "round": word("round", keywords["round"]),
        "capacity": _arrays.amounts("capacity", keywords["capacity"]),
        "min_load": _arrays.amounts("min_load", keywords["min_load"]),
        "demand": _arrays.amounts("demand", keywords["demand"]),
        "outliers": outliers(keywords["outliers"], clients),
        "max_distance": above_zero("max_distance", keywords["max_distance"]),
    }
    return {key: value for key, value in options.items() if value is not None} | no_limits
