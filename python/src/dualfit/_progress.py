"""News of a running call."""

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ._types import Record


@dataclass(frozen=True)
class Progress:
    """The state of a running solve. Until it has an answer, stage is empty, and cost and gap are infinite."""

    stage: str
    cost: float
    lower_bound: float
    gap: float
    elapsed: float
    """Seconds since the call began."""
    nodes: int
    """The size of the tree so far, at the effort "exact"."""
    pass_done: float
    """The share that is done of the latest long pass over the distances."""

    def __str__(self) -> str:
        if not self.stage:
            return f"{self.elapsed:.0f} s: measuring distances, {self.pass_done:.0%} of this pass"
        gap = f"{self.gap:.2%}" if math.isfinite(self.gap) else "unknown"
        nodes = f", {self.nodes:,} nodes" if self.nodes else ""
        running = f"; {self.pass_done:.0%} of a pass" if 0 < self.pass_done < 1 else ""
        return f"{self.elapsed:.0f} s: cost {self.cost:,.7g}, gap {gap}{nodes}{running}"


ProgressOption = bool | Callable[[Progress], object] | None


def _progress_of(news: Record) -> Progress:
    fields: Record = {key: math.inf if value is None else value for key, value in news.items()}
    return Progress(**fields)


class _Line:
    """Redraws one line on standard error. A carriage return works in terminals and notebooks alike."""

    def __init__(self) -> None:
        self.width = 0
        self.drawn_at = -math.inf

    def draw(self, progress: Progress) -> None:
        if progress.elapsed - self.drawn_at >= 0.2:
            self.drawn_at = progress.elapsed
            self._write(str(progress))

    def clear(self) -> None:
        self._write("", end="\r")

    def _write(self, text: str, end: str = "") -> None:
        print("\r" + text.ljust(self.width), end=end, file=sys.stderr, flush=True)
        self.width = len(text)


@contextmanager
def listener(progress: ProgressOption) -> Iterator[Callable[[Record], None] | None]:
    """Gives what hears the library's news, for the length of a call."""
    if callable(progress):

        def hear(news: Record) -> None:
            progress(_progress_of(news))

        yield hear
    elif progress:
        line = _Line()
        try:
            yield lambda news: line.draw(_progress_of(news))
        finally:
            line.clear()
    else:
        yield None
