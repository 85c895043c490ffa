"""From the paths and tables that a user hands to `load`, to a market."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from epflib.data.catalog import CATALOG
from epflib.data.joining.assembly import assemble
from epflib.data.joining.opening import Source
from epflib.data.market import Market
from epflib.data.readers.clocks import clock_named
from epflib.data.readers.reading import Options
from epflib.data.readers.sources import files_in, printable
from epflib.errors import WARNING, DataWarning, EpfError


def read_given(
    data: Any, column: str | Sequence[str] | None, tz: str | None, country: str | None, **options: Any
) -> Market:
    """The market in `data`. The arguments are those of `load`."""
    if tz and not clock_named(tz):
        raise EpfError(f"Unknown time zone {tz!r}. Give --tz a name such as Europe/Madrid or UTC.")
    given = list(data.values() if isinstance(data, Mapping) else data if isinstance(data, list | tuple) else [data])
    keys = list(map(str, data)) if isinstance(data, Mapping) else [""] * len(given)
    frames = [(key, item) for key, item in zip(keys, given) if isinstance(item, pd.Series | pd.DataFrame)]
    named = [item for item in given if isinstance(item, str | PathLike) and str(item)]
    if not given or len(frames) + len(named) < len(given):
        raise EpfError("Give a data set's name, paths of price files, or Series and DataFrames with a time index.")
    paths = [_existing(Path(path).expanduser()) for path in named]
    name = printable(paths[0].resolve().name) if paths else "your data"
    name += f" and {len(given) - 1} more" if paths and len(given) > 1 else ""

    def sources() -> Iterator[Source]:
        for key, frame in frames:
            # A Series is the price, unless it comes with other data and has a key or a name that says what it is.
            heading = isinstance(frame, pd.Series) and len(given) > 1 and (key or frame.name)
            table = frame.to_frame(heading) if isinstance(heading, str | tuple) else frame
            yield key or f"The {type(frame).__name__}", table
        yield from files_in(paths)

    columns = [str(name) for name in ([column] if isinstance(column, str) else column or []) if name]
    several = len(given) > 1 or any(path.is_dir() or path.suffix.lower() == ".zip" for path in paths)
    try:
        answers = Options(columns, clock_named(tz or ""), several_files=several, **options)
        market = assemble(name, sources(), answers, country)
    except MemoryError:
        raise EpfError(f"There is not enough memory to read {name}. Export fewer series or years.") from None
    for note in market.notes:
        if note.startswith(WARNING):
            warnings.warn(note.removeprefix(WARNING).strip(), DataWarning, stacklevel=3)
    return market


def _existing(path: Path) -> Path:
    if not path.exists():
        close = get_close_matches(str(path), CATALOG, n=1)
        hint = f"Did you mean {close[0]}?" if close else "Check the path, or see the data sets in `epf list`."
        raise EpfError(f"{printable(str(path))} is neither a file nor a data set. {hint}")
    return path
