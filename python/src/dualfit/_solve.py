"""dualfit.solve."""

import datetime
import os
import pathlib
import warnings
from collections.abc import Sequence

import numpy.typing as npt

from . import _library, _values
from ._errors import InfeasibleError
from ._problem import Problem, prepared_of
from ._progress import ProgressOption, listener
from ._result import Result, result_of
from ._types import Data, Metric, Path


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a solve. Its result is the best answer so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return "KeyboardInterrupt during a solve; this exception's result is the best answer so far"


def solve(
    data: Data | Problem,
    k: int | None = None,
    *,
    # The problem
    opening_cost: npt.ArrayLike | None = None,
    objective: str = "means",
    weights: npt.ArrayLike | None = None,
    candidates: Data | None = None,
    fixed: _values.Candidates | None = None,
    start: _values.Candidates | None = None,
    centers: str = "candidates",
    squared: bool = False,
    round: str = "none",
    # Limits
    capacity: npt.ArrayLike | None = None,
    min_load: npt.ArrayLike | None = None,
    demand: npt.ArrayLike | None = None,
    outliers: int | str | None = None,
    max_distance: float | None = None,
    # Distances
    metric: Metric | None = None,
    standardize: bool = False,
    window: int | None = None,
    channels: int | None = None,
    categorical: Sequence[int | str] | str | None = None,
    similarity: float | None = None,
    # The search
    effort: str = "standard",
    gap: float | str | None = None,
    tolerance: float | None = None,
    time_limit: float | str | datetime.timedelta | None = None,
    algorithm: str = "auto",
    epsilon: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    kernels: str = "auto",
    memory: float | str | None = None,
    proof: Path | None = None,
    progress: ProgressOption = False,
) -> Result:
    """Chooses k centres, or as many as pay for their opening_cost, and proves a bound on the best possible cost.

    The keywords are the command's flags, with arrays where those take files or columns.

    Args:
        data: A row for each client: points, Bits, a sparse matrix of points, strings, series, or with metric="precomputed" the
            distances to each candidate. A float32 or int32 matrix is solved in place, in either order.
        opening_cost: A centre's price: one number, or one for each candidate. So are capacity and min_load.
        objective: "means" for the sum of squared distances, or "median" for the sum of distances.
        candidates: Rows where centres may stand, other than the clients.
        fixed: Candidates that must be centres, by index or by name. start names those that the search begins with.
        centers: "free" asks for ordinary k-means, whose answer is Result.centroids. With "cosine" they have length 1.
        squared: The matrix already holds squared distances.
        outliers: How many clients may go unserved, or a share such as "2%".
        metric: "euclidean" (the default, or "edit" for strings), "manhattan", "chebyshev", "cosine", "haversine",
            "hamming", "jaccard", "correlation", "dtw", "gower", "precomputed", or a function of a client and a candidate.
        channels: For "dtw", each row holds this many series, one after another. An array of the shape
            (series, steps, channels), or a list of (steps, channels), says so itself.
        similarity: The matrix holds similarities, and a distance is this number less the similarity.
        effort: "fast", "standard" or "thorough"; "exact" to prove the optimum; or "draft" to skip the proof of a large problem.
        gap: Stop at this proven gap, such as 0.001 or "0.1%".
        tolerance: Draft free centres until a round of moves saves about this share of the cost. The default is 0.0003.
        time_limit: Seconds, or text such as "2m". The best answer so far is then returned.
        memory: A budget in bytes, or text such as "2GiB".
        proof: A file for the tree of the effort "exact", or "none". By default the result holds it, up to 256 MiB.
            If no answer exists, at any effort, the file gets the result that proves it.
        progress: True shows a line on standard error. A function gets a Progress, on the caller's thread.

    Raises:
        ValueError: The data or a keyword is bad. InfeasibleError is the kind for a problem that has no answer,
            and its result proves that.
        Interrupted: Ctrl-C was pressed. It is a KeyboardInterrupt that holds the best answer so far.
            If no answer is ready within a second, a plain KeyboardInterrupt is raised.
    """
    keywords = dict(locals())
    if k is None and opening_cost is None:
        raise ValueError("k: give the number of centres with k, or their price with opening_cost")
    prepared = prepared_of(data, metric, candidates, standardize, window, categorical, similarity, channels)
    options = _values.question(prepared.clients, prepared.candidate_names, keywords) | {
        "start": _values.candidates("start", start, prepared.candidate_names),
        "effort": _values.word("effort", effort),
        "target_gap": _values.gap(gap),
        "tolerance": _values.real("tolerance", tolerance),
        "algorithm": _values.word("algorithm", algorithm),
        "epsilon": _values.real("epsilon", epsilon),
        "seed": _values.whole("seed", seed),
        "threads": _values.whole("threads", threads),
        "use_kernels": _values.word("kernels", kernels),
    }
    plain, arrays = _library.split(options)
    request = {
        "options": plain,
        "time_limit": _values.time_limit(time_limit),
        "memory": _values.memory(memory),
        "keep_proof": proof is None,
    }
    proof_path = None if proof is None or proof == "none" else pathlib.Path(proof).absolute()
    if proof_path is not None:
        arrays["proof_path"] = _library.as_bytes(os.fsencode(proof_path))

    with listener(progress) as hear, _library.Call("solve", prepared.request | request, prepared.arrays | arrays) as call:
        try:
            call.wait(hear)
        except KeyboardInterrupt as interrupt:
            if not call.stop():
                raise
            try:
                best = result_of(call.reply(), prepared, options, proof_path)
            except (ValueError, RuntimeError, MemoryError, OSError):
                raise interrupt from None  # there is no answer yet, and the user wants to stop all the same
            raise Interrupted(best) from None
        reply = call.outcome()
    if "error" in reply:
        error = _library.error_of(reply)
        if isinstance(error, InfeasibleError):
            error.result = result_of(reply, prepared, options, None)
        raise error
    if proof_path is not None and effort != "exact":
        warnings.warn(f"nothing was written to {proof}: below the effort exact, an answer's whole proof is in its result", stacklevel=2)
    return result_of(reply, prepared, options, proof_path)
