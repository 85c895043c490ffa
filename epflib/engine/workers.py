"""Run the pieces of a backtest, or other slow calls: in parallel, showing progress, resuming from a cache."""

import pickle
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import joblib

from epflib.engine.calls import Call
from epflib.engine.pieces import Outcome, Piece
from epflib.engine.progress import reporting
from epflib.errors import EpfError
from epflib.files import atomic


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
        return self._complete(pieces, [len(piece.days) for piece in pieces], label, "day")

    def map(self, function: Callable[[Any], Any], items: Iterable[Any], label: str) -> list[Any]:
        """`function` of each item, in order."""
        calls = [Call(function, item) for item in items]
        return self._complete(calls, [1] * len(calls), label, "task")

    def _complete(self, tasks: Sequence[Piece | Call], sizes: list[int], label: str, unit: str) -> list[Any]:
        codes = [task.code() if self.cache else None for task in tasks]
        paths = [Path(str(self.cache), f"{task.key()}.pickle") if code else None for task, code in zip(tasks, codes)]
        outcomes = {number: found for number, path in enumerate(paths) if (found := _stored(path)) is not None}
        pending = [number for number in range(len(tasks)) if number not in outcomes]
        total, done = sum(sizes), sum(sizes[number] for number in outcomes)
        with reporting(self.progress, label, unit, done, total) as advance:
            for number, (outcome, code) in zip(pending, self._compute([tasks[n] for n in pending]), strict=True):
                outcomes[number] = outcome
                if (path := paths[number]) and code == codes[number]:
                    with atomic(path) as scratch:
                        scratch.write_bytes(pickle.dumps(outcome))
                advance(sizes[number])
        return [outcomes[number] for number in range(len(tasks))]

    def _compute(self, pending: list[Piece | Call]) -> Iterator[Any]:
        tasks = [joblib.delayed(_run)(task, bool(self.cache)) for task in pending]
        if not self.dask:
            jobs = self.jobs if len(tasks) > 1 else 1
            yield from joblib.Parallel(jobs, return_as="generator", max_nbytes=None)(tasks)
            return
        with _cluster(self.dask) as threads:
            # joblib's Dask back end returns only whole lists, so rounds let results be stored on the way.
            for first in range(0, len(tasks), 4 * threads):
                yield from joblib.Parallel(max(threads, 2), batch_size=1)(tasks[first : first + 4 * threads])


def _run(task: Piece | Call, with_code: bool) -> tuple[Any, str | None]:
    """The outcome and the code that computed it. A worker may have imported other code than the caller has."""
    return task.run(), task.code() if with_code else None


def _stored(path: Path | None) -> Any:
    if path and path.is_file():
        with suppress(Exception):  # a damaged file is computed again
            return pickle.loads(path.read_bytes())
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
