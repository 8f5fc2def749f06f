"""The exceptions, and which of them each of the library's kinds of failure becomes."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result


class ClaimError(ValueError):
    """A claim of a result does not hold. The message starts with its key, such as "cost"."""

    @property
    def claim(self) -> str:
        """The claim's key in the result file."""
        return str(self).partition(":")[0]


class InfeasibleError(ValueError):
    """It is proven that no choice of centres serves every client within the limits."""

    result: "Result"
    """The proof. Its stop is "infeasible", and it can be verified, saved and loaded as any other result."""


class NotFoundError(RuntimeError):
    """The search found no answer, and could not prove that there is none."""


class ForkError(RuntimeError):
    """This process was forked after the library was loaded, and Go's threads did not come along."""


ERRORS: dict[str, type[Exception]] = {
    "input": ValueError,
    "claim": ClaimError,
    "infeasible": InfeasibleError,
    "not-found": NotFoundError,
    "memory": MemoryError,
    "file": OSError,
}
