"""Run the pieces of a backtest: in parallel, with a progress bar, resuming from a cache."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import joblib
from tqdm import tqdm

from epflib.engine.pieces import Outcome, Piece
from epflib.errors import EpfError
from epflib.files import atomic

# A run that ends sooner shows no progress bar.
QUIET_SECONDS = 2


@dataclass(frozen=True)
class Workers:
    """Where pieces are computed and kept."""

    jobs: int = 1
    dask: str | None = None
    cache: str | Path | None = None
    progress: bool | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.jobs, int) or (self.jobs < 1 and self.jobs != -1):
            raise EpfError(f"jobs must be a positive whole number, or -1 for every core, not {self.jobs!r}.")

    def run(self, pieces: list[Piece], label: str) -> list[Outcome]:
        """The outcome of each piece, in order."""
        paths = [self._path(piece) for piece in pieces]
        outcomes = {number: found for number, path in enumerate(paths) if (found := _stored(path))}
        pending = [number for number in range(len(pieces)) if number not in outcomes]
        shown = sys.stderr.isatty() if self.progress is None else self.progress
        total, done = sum(len(piece.days) for piece in pieces), sum(map(len, outcomes.values()))
        with tqdm(
            desc=label, total=total, initial=done, unit="day", disable=not shown, leave=False, delay=QUIET_SECONDS
        ) as bar:
            for number, outcome in zip(pending, self._compute([pieces[n] for n in pending]), strict=True):
                outcomes[number] = outcome
                if path := paths[number]:
                    with atomic(path) as scratch:
                        joblib.dump(outcome, scratch)
                bar.update(len(outcome))
        return [outcomes[number] for number in range(len(pieces))]

    def _path(self, piece: Piece) -> Path | None:
        key = piece.key() if self.cache else None
        return Path(str(self.cache), f"{key}.joblib") if key else None

    def _compute(self, pieces: list[Piece]) -> Iterator[Outcome]:
        tasks = [joblib.delayed(Piece.run)(piece) for piece in pieces]
        if not self.dask:
            jobs = self.jobs if len(tasks) > 1 else 1
            yield from joblib.Parallel(jobs, return_as="generator", max_nbytes=None)(tasks)
            return
        with _cluster(self.dask) as threads:
            # joblib's Dask back end returns only whole lists, so rounds let results be stored on the way.
            for first in range(0, len(tasks), 4 * threads):
                yield from joblib.Parallel(max(threads, 2), batch_size=1)(tasks[first : first + 4 * threads])


def _stored(path: Path | None) -> Outcome | None:
    if path and path.is_file():
        with suppress(Exception):  # a damaged file is computed again
            return joblib.load(path)
    return None


@contextmanager
def _cluster(address: str) -> Iterator[int]:
    try:
        from distributed import Client
    except ImportError:
        raise EpfError("Dask is not installed. In the checkout, run: pip install '.[dask]'") from None
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise EpfError(f"No Dask scheduler answers at {address}. Start one with `dask scheduler`.") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=10)
        except TimeoutError:
            raise EpfError(f"The cluster has no workers. Start one with `dask worker {address}`.") from None
        with joblib.parallel_config(backend="dask"):
            yield sum(client.nthreads().values())
