"""The comparisons, as they were fixed before any market-year was run, and their gains."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from epflib.book.europe.experiment import Outcome
from epflib.book.papers.dudek.experiment import KERNEL, LAST_WEEK
from epflib.book.papers.monteiro.experiment import reliability_gain
from epflib.resampling import Estimate
from epflib.significance import gain

ALL_YEARS = "all"
UNFAMILIAR, MOSTLY = "unfamiliar days (%)", 50
WIND_SHARE, WINDY = "wind (% of demand)", 15
Outcomes = Mapping[tuple[str, int], Outcome]


class Pair(NamedTuple):
    """Two of an outcome's forecasts, compared in MAE (per cent) or, with `reliability`, in RI (points)."""

    subject: str
    rival: str
    reliability: bool = False


CONCLUSIONS = {
    "Troncoso: regression beats the nearest neighbour": Pair("regression", "neighbour"),
    "Hendricks: wind and sun beat prices alone": Pair("grid, wind and sun", "grid, prices"),
    "Hendricks: sparse grid beats linear, on prices": Pair("grid, prices", "linear, prices"),
    "Hendricks: sparse grid beats linear, with wind and sun": Pair("grid, wind and sun", "linear, wind and sun"),
    "Dudek: the kernel model beats ARIMA": Pair(KERNEL, "ARIMA"),
    "Dudek: the kernel model beats ETS": Pair(KERNEL, "ETS"),
    "Dudek: the kernel model beats last week's prices": Pair(KERNEL, LAST_WEEK),
    "Monteiro: prices lower the error": Pair("+ prices", "calendar"),
    "Monteiro: demand lowers the error": Pair("+ demand", "+ prices"),
    "Monteiro: wind power lowers the error": Pair("+ generation", "+ demand"),
    "Monteiro: prices raise reliability (not claimed)": Pair("+ prices", "calendar", True),
    "Monteiro: demand raises reliability": Pair("+ demand", "+ prices", True),
    "Monteiro: wind power raises reliability": Pair("+ generation", "+ demand", True),
    "Peshkov: the adaptive rule beats the lately better expert": Pair("adaptive", "better expert"),
    "Peshkov: the adaptive rule beats OPERA": Pair("adaptive", "opera"),
}
# Each method's column, and those of its two benchmarks on the same target.
METHODS = {
    "Troncoso's neighbour": ("neighbour", "previous working day", "lear"),
    "Troncoso's regression": ("regression", "previous working day", "lear"),
    "Hendricks's sparse grid": ("the fullest grid", "previous peak", "lear's peak"),
    "Dudek's kernel model": (KERNEL, "yesterday", "lear"),
    "Monteiro's densities": ("the fullest density", "yesterday", "lear"),
    "Peshkov's adaptive rule": ("adaptive", "yesterday", "lear"),
}
AGAINST_YESTERDAY = {f"{name} against yesterday": Pair(own, naive) for name, (own, naive, _) in METHODS.items()}
AGAINST_LEAR = {f"{name} against LEAR": Pair(own, lear) for name, (own, _, lear) in METHODS.items()}
WIND_ALONE, PLAIN_AVERAGE = (
    "the sparse grid with wind against prices alone",
    "the adaptive rule against the plain average",
)
OUR_OWN = {WIND_ALONE: Pair("grid, wind", "grid, prices"), PLAIN_AVERAGE: Pair("adaptive", "plain average")}
WIND_GAINS = {WIND_ALONE: "Hendricks's sparse grid", "Monteiro: wind power lowers the error": "Monteiro's densities"}
PAIRS = CONCLUSIONS | AGAINST_YESTERDAY | AGAINST_LEAR | OUR_OWN


def _compared(pair: Pair, outcomes: Outcomes) -> Estimate | None:
    """The mean gain of the market-years that have both forecasts."""
    having = {case: found for case, found in outcomes.items() if {pair.subject, pair.rival} <= set(found.losses)}
    if not having:
        return None

    def side_by_side(name: str) -> pd.DataFrame:
        parts = {case: found.bins[name] if pair.reliability else found.losses[name] for case, found in having.items()}
        return pd.concat(parts, axis=1).sort_index()

    return (reliability_gain if pair.reliability else gain)(side_by_side(pair.subject), side_by_side(pair.rival))


def gains(outcomes: Outcomes) -> pd.DataFrame:
    """A row for each comparison in each market-year that could run it."""
    rows = [
        (name, market, year, *found)
        for name, pair in PAIRS.items()
        for (market, year), outcome in outcomes.items()
        if (found := _compared(pair, {(market, year): outcome}))
    ]
    return pd.DataFrame(rows, columns=["comparison", "market", "year", *Estimate._fields]).set_index("comparison")


def pooled_gains(outcomes: Outcomes) -> pd.DataFrame:
    """A row for each comparison in each year and in all: the mean gain, with the same weeks drawn in every market."""
    years = {
        str(year): {c: o for c, o in outcomes.items() if c[1] == year} for year in sorted({c[1] for c in outcomes})
    }
    rows = [
        (name, year, *found)
        for name, pair in PAIRS.items()
        for year, chosen in {**years, ALL_YEARS: outcomes}.items()
        if (found := _compared(pair, chosen))
    ]
    return pd.DataFrame(rows, columns=["comparison", "year", *Estimate._fields]).set_index("comparison")


def conditions(outcomes: Outcomes) -> pd.DataFrame:
    """A row for each market-year."""
    rows = [{"market": market, "year": year, **found.conditions} for (market, year), found in outcomes.items()]
    return pd.DataFrame(rows).set_index("market")


def with_conditions(by_market_year: pd.DataFrame, described: pd.DataFrame, name: str) -> pd.DataFrame:
    """One comparison's rows of `gains`, each with its market-year's row of `conditions`."""
    return by_market_year[by_market_year.index == name].merge(described.reset_index(), on=["market", "year"])


def with_interval(value: float, low: float, high: float, unit: str = "") -> str:
    """Whole numbers, unless that would hide on which side of zero the interval ends."""
    digits = 1 if min(abs(low), abs(high)) < 0.5 else 0
    return f"{value:z.{digits}f}{unit} ({low:.{digits}f} to {high:.{digits}f})"


def by_year(pooled: pd.DataFrame, names: Iterable[str]) -> pd.DataFrame:
    """`pooled_gains` as text, with a column for each year."""
    text = pooled.assign(text=[with_interval(*row) for row in pooled[list(Estimate._fields)].to_numpy()])
    return text.astype({"year": str}).pivot(columns="year", values="text").reindex(list(names)).fillna("not run")


def _medians_either_side(
    by_market_year: pd.DataFrame, described: pd.DataFrame, names: Mapping[str, str], condition: str, limit: float
) -> pd.DataFrame:
    """Each comparison's median gain where the condition is under the limit, and where it is not."""
    rows = {}
    for name, label in names.items():
        table = with_conditions(by_market_year, described, name)
        sides = table["value"][table[condition] < limit], table["value"][table[condition] >= limit]
        rows[label] = [side.median() if len(side) else np.nan for side in sides]
    return pd.DataFrame(rows).T


def by_familiarity(by_market_year: pd.DataFrame, described: pd.DataFrame) -> pd.DataFrame:
    """Each method's median gain over yesterday, in market-years whose days are mostly familiar and mostly not."""
    names = dict(zip(AGAINST_YESTERDAY, METHODS))
    medians = _medians_either_side(by_market_year, described, names, UNFAMILIAR, MOSTLY)
    return medians.set_axis(["gain (%), most days familiar", "gain (%), most days unfamiliar"], axis=1)


def mostly_unfamiliar(described: pd.DataFrame) -> list[str]:
    """The market-years in which most days had an unfamiliar price."""
    return [f"{market} {year}" for market, year in described["year"][described[UNFAMILIAR] >= MOSTLY].items()]


def by_windiness(by_market_year: pd.DataFrame, described: pd.DataFrame) -> pd.DataFrame:
    """The median gain from the wind forecast, where wind supplies little of the demand and where it supplies much."""
    medians = _medians_either_side(by_market_year, described, WIND_GAINS, WIND_SHARE, WINDY)
    return medians.set_axis([f"gain (%), wind under {WINDY} % of demand", "gain (%), more wind"], axis=1)
