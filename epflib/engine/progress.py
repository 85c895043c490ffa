"""Show how far a slow step has come: as a bar on a screen, and as plain lines in a log."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from tqdm import tqdm

# A step that ends sooner shows nothing.
QUIET_SECONDS = 2
SECONDS_BETWEEN_LINES = 60


@contextmanager
def reporting(wanted: bool | None, label: str, unit: str, done: int, total: int) -> Iterator[Callable[[int], object]]:
    """Yield a function to call with each further amount that is done. By default only a terminal is told."""
    shown = sys.stderr.isatty() if wanted is None else wanted
    if shown and not _can_redraw():
        yield _Lines(label, unit, done, total).advance
        return
    with tqdm(
        desc=label, total=total, initial=done, unit=unit, disable=not shown, leave=False, delay=QUIET_SECONDS
    ) as bar:
        yield bar.update


def _can_redraw() -> bool:
    """A kernel's output is never a terminal. It goes to a notebook on a screen, or to wherever the runner's goes."""
    if sys.stderr.isatty() or os.environ.get("EPF_TERMINAL") == "1":
        return True
    return "ipykernel" in sys.modules and not os.environ.get("EPF_RESUME")


class _Lines:
    """A line when the step ends, and one now and then until it does."""

    def __init__(self, label: str, unit: str, done: int, total: int) -> None:
        self._label, self._unit, self._done, self._total = label, unit, done, total
        self._start = self._last_line = monotonic()

    def advance(self, amount: int) -> None:
        self._done += amount
        now = monotonic()
        seconds = now - self._start
        ended_slowly = self._done == self._total and seconds >= QUIET_SECONDS
        if ended_slowly or now - self._last_line >= SECONDS_BETWEEN_LINES:
            units = self._unit if self._total == 1 else f"{self._unit}s"
            line = f"{self._label}: {self._done} of {self._total} {units} after {seconds:.0f} s"
            print(line, file=sys.stderr, flush=True)
            self._last_line = now
