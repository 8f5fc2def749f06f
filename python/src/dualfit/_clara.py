"""dualfit.CLARA."""

import numbers

import numpy as np
import numpy.typing as npt

from ._kmedoids import KMedoids
from ._types import Metric


class CLARA(KMedoids):
    """KMedoids at the effort "draft", whose time grows with the samples times n_clusters.

    It takes the arguments of scikit-learn-extra's CLARA, and has the attributes of KMedoids. On large
    data it proves nothing: lower_bound_ is then 0, and gap_ is infinite.

    Parameters
    ----------
    n_clusters, metric, init, max_iter, random_state, time_limit, threads, window, verbose
        As for KMedoids.
    n_sampling, n_sampling_iter : int
        They have no effect. dualfit sizes its own sample, and then improves the medoids on all samples.
    """

    method = "pam"
    effort = "draft"
    gap = None

    def __init__(
        self,
        n_clusters: int = 8,
        metric: Metric = "euclidean",
        init: str | npt.ArrayLike = "build",
        max_iter: int = 300,
        n_sampling: int | None = None,
        n_sampling_iter: int = 5,
        random_state: int | np.random.RandomState | np.random.Generator | None = None,
        *,
        time_limit: float | str | None = None,
        threads: int | None = None,
        window: int | None = None,
        verbose: bool = False,
    ) -> None:
        self.n_clusters = n_clusters
        self.metric = metric
        self.init = init
        self.max_iter = max_iter
        self.n_sampling = n_sampling
        self.n_sampling_iter = n_sampling_iter
        self.random_state = random_state
        self.time_limit = time_limit
        self.threads = threads
        self.window = window
        self.verbose = verbose

    def _check_parameters(self) -> None:
        super()._check_parameters()
        sizes = {"n_sampling": 1 if self.n_sampling is None else self.n_sampling, "n_sampling_iter": self.n_sampling_iter}
        for name, value in sizes.items():
            if not isinstance(value, numbers.Integral) or value < 1:
                raise ValueError(f"{name} should be an integer of at least 1. {value!r} was given")
