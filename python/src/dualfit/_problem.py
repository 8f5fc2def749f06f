"""Data that the library keeps from one call to the next."""

from collections.abc import Sequence
from dataclasses import replace

from . import _library
from ._data import Prepared, measure_of, prepare
from ._types import Data, Metric


class Problem:
    """Data and its metric, to pass to solve, verify and silhouettes in place of the data.

    It keeps its distances from one solve to the next, as when k is to be chosen, and several threads
    may solve it at once. The arguments are those of solve. The data must not change while it is in use.
    """

    def __init__(
        self,
        data: Data,
        *,
        metric: Metric | None = None,
        candidates: Data | None = None,
        standardize: bool = False,
        window: int | None = None,
        channels: int | None = None,
        categorical: Sequence[int | str] | str | None = None,
        similarity: float | None = None,
    ) -> None:
        prepared = prepare(data, measure_of(data, metric, standardize, window, categorical, similarity, channels), candidates)
        call = _library.Call("problem", prepared.request, prepared.arrays)
        call.wait()
        call.reply()  # which raises any error
        self._prepared = replace(prepared, request={"problem": call}, arrays={})

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of clients and candidates."""
        return self._prepared.clients, self._prepared.candidates

    def release(self) -> None:
        """Drops the distances that are kept. The next solve builds them again."""
        _library.run("release", self._prepared.request, {})


def prepared_of(
    data: Data | Problem,
    metric: Metric | None,
    candidates: Data | None,
    standardize: bool,
    window: int | None,
    categorical: Sequence[int | str] | str | None,
    similarity: float | None,
    channels: int | None,
) -> Prepared:
    if not isinstance(data, Problem):
        return prepare(data, measure_of(data, metric, standardize, window, categorical, similarity, channels), candidates)
    if standardize or any(keyword is not None for keyword in (metric, candidates, window, categorical, similarity, channels)):
        raise ValueError("found a Problem and keywords that say how to measure it, expected those where the Problem is made")
    return data._prepared
