"""The paper's test weeks, its variables and models, and three ways to choose what a model may know."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from epflib import scores
from epflib.arrays import BoolArray, FloatArray, IntArray
from epflib.book.printed import printed
from epflib.data.market import Market
from epflib.data.roles import with_standard_names
from epflib.distributions import BetaDistribution
from epflib.models.beta_kde import variable_values
from epflib.models.solvers.beta_calibration import Calibration, activation_reach, calibrate
from epflib.resampling import Estimate, weekly_bootstrap

NAME = "04_monteiro2018"
# Each family's best model in the paper.
FAMILIES = {
    "calendar": "PPFM3",
    "+ prices": "PPFM6",
    "+ demand": "PPFM10",
    "+ weather": "PPFM14",
    "+ generation": "PPFM23",
}
_TEMPERATURE, _WIND_POWER = "V8", "V11"
_LEAST_TRAINING_DAYS = 14
_LEAST_COVERAGE = 0.95
_BINS = 22


class Split(NamedTuple):
    """Which of a market's days are for training and for the test, and each day's week of its year."""

    train: BoolArray
    test: BoolArray
    week: IntArray


def every_fifth_week(market: Market, years: int) -> Split:
    """Test weeks 5, 10, ... 50 and 2, 7, ... 47 in alternate years; training from 2 January to 4 December.

    Weeks start on Sunday. The years are counted back from the market's last day.
    """
    days, end = market.days, market.last_day + pd.Timedelta(days=1)
    week, test = np.zeros(len(days), int), np.zeros(len(days), bool)
    for years_back in range(years, 0, -1):
        new_year, next_year = (end - pd.DateOffset(years=n) for n in (years_back, years_back - 1))
        inside = (days >= new_year) & (days < next_year)
        days_since_sunday = (new_year.day_of_week + 1) % 7
        week[inside] = ((days[inside] - new_year).days + days_since_sunday) // 7 + 1
        test |= inside & np.isin(week, range(2, 48, 5) if years_back % 2 else range(5, 51, 5))
    test &= ~((week == 2) & (np.arange(len(days)) < 3 * _LEAST_TRAINING_DAYS))  # nothing before it to learn from
    first, last = end - pd.DateOffset(years=years) + pd.Timedelta(days=1), end - pd.Timedelta(days=28)
    return Split(~test & (days >= first) & (days <= last), test, week)


@dataclass(frozen=True)
class Densities:
    """A density for each hour of some days, in one row, with the prices that came."""

    days: pd.DatetimeIndex
    actual: FloatArray
    density: BetaDistribution

    def scores(self) -> dict[str, float]:
        return {
            "MAE": scores.mae(self.actual, self.density.mean),
            "RI": scores.reliability_indicator(self.actual, self.density),
        }

    def shares_outside(self) -> dict[str, float]:
        """The per cent of prices under the densities' lower limits, and over their upper ones."""
        shares = 100 * scores.reliability(self.actual, self.density)
        return {"below the limits (%)": shares[0], "above the limits (%)": shares[-1]}

    def daily_losses(self) -> pd.Series:
        return pd.DataFrame(np.abs(self.actual - self.density.mean).reshape(-1, 24), self.days).mean(axis=1)

    def daily_bins(self) -> pd.DataFrame:
        """For each day, how many prices fell in each bin of the Reliability Indicator."""
        counts = np.zeros((len(self.days), _BINS))
        for day, prices in enumerate(self.actual.reshape(-1, 24)):
            if known := np.isfinite(prices).sum():
                counts[day] = known * scores.reliability(prices, self.density[24 * day : 24 * (day + 1)])
        return pd.DataFrame(counts.round(), self.days)


def reliability_gain(bins: pd.DataFrame, rival_bins: pd.DataFrame) -> Estimate:
    """By how many points the RI is higher, from `Densities.daily_bins`; the mean, if several stand side by side."""
    target = np.pad(np.full(_BINS - 2, 1 / (_BINS - 2)), 1)

    def indicator(totals: FloatArray) -> FloatArray:
        counts = totals.reshape(len(totals), -1, _BINS)
        return 100 * (1 - np.abs(counts / counts.sum(axis=2, keepdims=True) - target).sum(axis=2)).mean(axis=1)

    return weekly_bootstrap(lambda ours, theirs: indicator(ours) - indicator(theirs), bins, rival_bins)


@dataclass(frozen=True)
class Study:
    """A market, its split, and each variable that it has (V1, V2, ...) as days by hours.

    `wider` says for some variables how many times as wide their kernels start as the paper's rule makes them.
    """

    market: Market
    split: Split
    values: Mapping[str, FloatArray]
    stand_ins: Sequence[str]
    points: int = 50
    factor: float = 0.1
    level: float = 0.01
    closest_only: bool = False
    wider: Mapping[str, float] = field(default_factory=dict)
    _calibrations: dict[Hashable, Calibration] = field(default_factory=dict, init=False, repr=False)

    @property
    def reach(self) -> float:
        """How many bandwidths away a case is active, with room for the rounding of the calibrated bandwidths."""
        return activation_reach(self.level) * (1 + 1e-12)

    def changed(self, **settings: float) -> "Study":
        return replace(self, **settings)  # type: ignore[arg-type]

    def models(self, without_temperature: bool = False) -> dict[str, list[str]]:
        """The paper's models whose variables are all there.

        `without_temperature` takes it out of those with the wind power forecast. It gains little in the paper.
        """
        models = papers_models()
        for used in models.values():
            if without_temperature and _WIND_POWER in used:
                used.remove(_TEMPERATURE)
        return {name: used for name, used in models.items() if set(used) <= set(self.values)}

    def families(self) -> dict[str, list[str]]:
        """Each family's best model, less the variables that are lacking; a family that adds none is left out."""
        models, found = papers_models(), dict[str, list[str]]()
        for family, model in FAMILIES.items():
            used = [variable for variable in models[model] if variable in self.values]
            if not any(set(used) <= set(earlier) for earlier in found.values()):
                found[family] = used
        return found

    def cases(self, variables: Sequence[str], days: BoolArray) -> tuple[FloatArray, FloatArray]:
        """The hours of those days that have every variable: as hours by variables, and their prices."""
        rows = np.stack([self.values[variable][days].ravel() for variable in variables], axis=1)
        prices = self.market.prices[days].ravel()
        whole = np.isfinite(rows).all(axis=1) & np.isfinite(prices)
        return rows[whole], prices[whole]

    def calibration(self, variables: Sequence[str], known: BoolArray, wanted: BoolArray) -> Calibration:
        """The densities of the `wanted` days from the `known` ones. None is computed twice."""
        key = tuple(variables), known.tobytes(), wanted.tobytes()
        if key not in self._calibrations:
            (cases, prices), (queries, _) = self.cases(variables, known), self.cases(variables, wanted)
            if self.wider:
                cases, prices = _with_longer_ranges(cases, prices, [self.wider.get(name, 1) for name in variables])
            self._calibrations[key] = calibrate(
                cases, prices, queries, self.points, self.factor, self.level, closest_only=self.closest_only
            )
        return self._calibrations[key]

    def papers_split(self, variables: Sequence[str]) -> Densities:
        """Every test week from all training days, those after it included."""
        return self._forecast(variables, [(self.split.train, self.split.test)])

    def earlier_weeks_only(self, variables: Sequence[str]) -> Densities:
        """Every test week from the training days before it: the paper's split less its look-ahead."""
        rows = np.arange(len(self.market.days))
        known = [(self.split.train & (rows < week.argmax()), week) for week in self._test_weeks()]
        return self._forecast(variables, [pair for pair in known if pair[0].sum() >= _LEAST_TRAINING_DAYS])

    def rolling(self, variables: Sequence[str]) -> Densities:
        """Every test week from the days just before it, as many as the paper's split trains on."""
        rows, size = np.arange(len(self.market.days)), self.split.train.sum()
        weeks = self._test_weeks()
        return self._forecast(variables, [((rows < w.argmax()) & (rows >= w.argmax() - size), w) for w in weeks])

    def yesterday(self) -> Densities:
        """Yesterday's price at the same hour, as a forecast that is certain of itself."""
        prices, ones = self.values["V3"][self.split.test].ravel(), np.ones(24 * self.split.test.sum())
        return self._densities(self.split.test, BetaDistribution(ones, ones, prices, prices))

    def _test_weeks(self) -> list[BoolArray]:
        days = self.market.days
        week = (days - days[self.split.test][0]).days // 7
        return [self.split.test & (week == number) for number in np.unique(week[self.split.test])]

    def _forecast(self, variables: Sequence[str], pairs: Sequence[tuple[BoolArray, BoolArray]]) -> Densities:
        parts = [self.calibration(variables, known, wanted).density for known, wanted in pairs]
        joined = BetaDistribution(*np.hstack([[part.alpha, part.beta, part.low, part.high] for part in parts]))
        return self._densities(np.any([wanted for _, wanted in pairs], axis=0), joined)

    def _densities(self, days: BoolArray, density: BetaDistribution) -> Densities:
        actual = np.where(self.market.observed, self.market.prices, np.nan)[days].ravel()
        return Densities(self.market.days[days], actual, density)


def _with_longer_ranges(cases: FloatArray, prices: FloatArray, times: Sequence[float]) -> tuple[FloatArray, FloatArray]:
    """The paper takes a bandwidth from its variable's range, so one added case with faulty readings widens it."""
    too_high = cases.min(axis=0) + np.multiply(times, np.ptp(cases, axis=0))
    faulty = np.where(np.greater(times, 1), too_high, cases[0])
    return np.vstack([faulty, cases]), np.append(prices[0], prices)


def papers_models() -> dict[str, list[str]]:
    """The variables of PPFM1 to PPFM23."""
    return {name: listed.split() for name, listed in printed(NAME, "table2")["variables"].items()}


def set_up(market: Market, split: Split, points: int = 50, factor: float = 0.1, level: float = 0.01) -> Study:
    """Look up the paper's variables. One that covers nearly all test days is kept, and the rest are not scored."""
    market = with_standard_names(market)
    history, ours = market.history(market.days[-1] + pd.Timedelta(days=1)), printed(NAME, "variables")["ours"]
    values, stand_ins, test = {}, [], split.test
    for variable, name in ours.items():
        source = name.split("@")[0]
        if source in ("hour", "weekday", "price", *market.drivers):
            grid = variable_values(history, name)[:-1]
            whole = np.isfinite(grid.sum(axis=1))
            if whole[split.test].mean() >= _LEAST_COVERAGE and whole[split.train].mean() > 0.5:
                values[variable], test = grid, test & whole
                stand_ins += [variable] if source in market.drivers and market.drivers[source].stand_in else []
    return Study(market, split._replace(test=test), values, stand_ins, points, factor, level)
