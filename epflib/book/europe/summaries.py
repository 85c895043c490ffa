"""Pooled gains as tables to read, and the verdict that all protocols allow."""

from collections.abc import Iterable

import pandas as pd

from epflib.book.claims.verdicts import FAILS, HOLDS, INCONCLUSIVE, above_zero
from epflib.book.europe.pairs import ALL_YEARS, MAIN, PAIRS, PROTOCOLS

TURNS_ON_US = "depends on our choices"


def agreed(verdicts: Iterable[str]) -> str:
    """A verdict stands only if every protocol gives it."""
    first, *others = set(verdicts)
    return TURNS_ON_US if others else first


def across_protocols(pooled: pd.DataFrame) -> pd.DataFrame:
    """For each comparison and year: the agreed `verdict`, and the `least` and `most` gain among the protocols."""
    judged = pooled.assign(verdict=list(map(above_zero, pooled["low"], pooled["high"])))
    return judged.groupby(["comparison", "year"]).agg(
        verdict=("verdict", agreed), least=("value", "min"), most=("value", "max")
    )


def tally(pooled: pd.DataFrame, keys: Iterable[str]) -> dict[str, int]:
    """How many of these comparisons have each verdict, over all years."""
    verdicts = across_protocols(pooled[pooled.index.isin(list(keys))])["verdict"].xs(ALL_YEARS, level="year")
    return {verdict: int((verdicts == verdict).sum()) for verdict in (HOLDS, INCONCLUSIVE, TURNS_ON_US, FAILS)}


def with_interval(value: float, low: float, high: float) -> str:
    """Whole numbers, unless that would hide on which side of zero the interval ends."""
    digits = 1 if min(abs(low), abs(high)) < 1 else 0
    return f"{value:z.{digits}f} ({low:.{digits}f} to {high:.{digits}f})"


def by_year(pooled: pd.DataFrame, names: Iterable[str]) -> pd.DataFrame:
    """Pooled gains in per cent as text, with a column for each year. A comparison's other protocols follow it."""
    cells = pooled.assign(protocol=pooled.get("protocol", MAIN), year=pooled["year"].astype(str))
    cells["text"] = list(map(with_interval, cells["value"], cells["low"], cells["high"]))
    table = cells.set_index(["protocol", "year"], append=True)["text"].unstack()
    rows = [(key, protocol) for key in names for protocol in PROTOCOLS if (key, protocol) in table.index]
    labels = [PAIRS[key].label if protocol == MAIN else f"… with {PROTOCOLS[protocol]}" for key, protocol in rows]
    return table.reindex(rows).set_axis(pd.Index(labels, name="gain (%)")).fillna("not run")
