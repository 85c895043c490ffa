"""A function call as a task for the workers, for experiments that are not backtests."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd
from joblib.hashing import NumpyHasher
from threadpoolctl import threadpool_limits

from epflib.engine.pieces import code_digest


class _Hasher(NumpyHasher):
    """`joblib.hash`, but blind to what an index of times has cached, which changes with its use."""

    def save(self, obj: Any) -> None:
        super().save((obj.asi8, str(obj.dtype)) if isinstance(obj, pd.DatetimeIndex) else obj)


@dataclass(frozen=True)
class Call:
    """`function(argument)`, on one thread, so that it gives the same result wherever it runs."""

    function: Callable[[Any], Any]
    argument: Any

    def run(self) -> Any:
        with threadpool_limits(1):
            return self.function(self.argument)

    def key(self) -> str | None:
        """A digest of code and arguments; None for a function that is not the library's."""
        function = self.function if isinstance(self.function, partial) else partial(self.function)
        module = getattr(function.func, "__module__", "")
        if not module.startswith("epflib."):
            return None
        owner = getattr(function.func, "__self__", None)
        arguments = _Hasher().hash([owner, function.args, function.keywords, self.argument])
        return hashlib.sha256(repr([function.func.__qualname__, code_digest(module), arguments]).encode()).hexdigest()
