"""The paper's experiment, for one test day and for many."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from epflib import scores
from epflib.arrays import BoolArray, FloatArray
from epflib.data.market import Market
from epflib.models.arima import ARIMA
from epflib.models.ensembles import SMOOTHING_FACTORS
from epflib.models.ets import ETS
from epflib.models.solvers.aggregation import TIMINGS, aggregate

EXPERTS = ["ETS", "ARIMA"]
AVERAGE, YESTERDAY = "the plain average", "yesterday's prices"
RULES = {"the adaptive rule": "adaptive", "OPERA": "mlpol", "eq. 6": "eq6"}
# The paper's two ensembles with its own timings, and the same two as an auction allows them.
ADAPTIVE, OPERA = "the adaptive rule, as printed", "OPERA, one hour late"
FAIR_ADAPTIVE, FAIR_OPERA = "the adaptive rule, day-ahead", "OPERA, day-ahead"
TRAINING, TEST_DAY = slice(None, -24), slice(-24, None)


@dataclass(frozen=True)
class Trial:
    """A test `day` and the training days before it, hour by hour: the `actual` prices and what the experts `said`.

    In the training part the experts look one hour ahead; the test day they forecast all at once.
    """

    day: pd.Timestamp
    actual: FloatArray
    said: FloatArray
    observed: BoolArray

    def combined(self, rule: str, timing: str, smoothing: float = 1.0) -> FloatArray:
        return aggregate(self.said, self.actual, rule, timing=timing, smoothing=smoothing)[0]

    def errors_by_smoothing(self, timing: str, part: slice = TRAINING) -> dict[float, float]:
        """The adaptive rule's RMSE for each smoothing factor."""
        mixes = {factor: self.combined("adaptive", timing, factor) for factor in SMOOTHING_FACTORS}
        return {factor: scores.rmse(self.actual[part], mix[part]) for factor, mix in mixes.items()}

    def smoothing(self, timing: str) -> float:
        """The factor with the lowest RMSE on the training part."""
        errors = self.errors_by_smoothing(timing)
        return min(errors, key=errors.__getitem__)

    def forecasts(self, timings: Sequence[str] = TIMINGS) -> dict[str, FloatArray]:
        """The experts, their average, and every rule with every timing."""
        found = dict(zip(EXPERTS, self.said.T)) | {AVERAGE: self.said.mean(axis=1)}
        for timing in timings:
            factor = self.smoothing(timing)
            found |= {f"{name}, {timing}": self.combined(rule, timing, factor) for name, rule in RULES.items()}
        return found

    def test_errors(self) -> FloatArray:
        """The experts' errors on the test day, as hours by experts."""
        return self.said[TEST_DAY] - self.actual[TEST_DAY, None]

    def frame(self) -> pd.DataFrame:
        """The prices and all forecasts, by time."""
        times = pd.date_range(end=self.day + pd.Timedelta(hours=23), periods=len(self.actual), freq="h")
        return pd.DataFrame({"actual": self.actual, **self.forecasts()}, times)


def stretches(market: Market, days: pd.DatetimeIndex, train_days: int, refit_days: int) -> list[Market]:
    """The test days in runs of `refit_days`, each with the training days before it."""
    runs = [days[first : first + refit_days] for first in range(0, len(days), refit_days)]
    return [market.between(run[0] - pd.Timedelta(days=train_days), run[-1]) for run in runs]


def trials(stretch: Market, train_days: int) -> list[Trial]:
    """A trial for each test day of a stretch. The experts are selected and estimated for the first."""
    experts = [kind(train_days).fit(stretch.history(stretch.days[train_days])) for kind in (ETS, ARIMA)]
    found = []
    for row in range(train_days, len(stretch.days)):
        history = stretch.history(stretch.days[row])
        said = np.column_stack([np.append(e.one_step_forecasts(history), e.predict(history)) for e in experts])
        actual = stretch.prices[row - train_days : row + 1].ravel()
        found.append(Trial(history.day, actual, said, stretch.observed[row]))
    return found


def joined(by_stretch: Iterable[list[Trial]]) -> list[Trial]:
    return [trial for stretch in by_stretch for trial in stretch]


def _scored(year: Iterable[Trial], forecasts_of: Callable[[Trial], dict[str, FloatArray]]) -> pd.DataFrame:
    rows = {}
    for trial in (trial for trial in year if trial.observed.any()):
        actual = np.where(trial.observed, trial.actual[TEST_DAY], np.nan)
        rows[trial.day] = {name: scores.mae(actual, said[TEST_DAY]) for name, said in forecasts_of(trial).items()}
    return pd.DataFrame(rows).T


def daily_losses(year: Iterable[Trial], timings: Sequence[str] = TIMINGS) -> pd.DataFrame:
    """Each test day's MAE, with a column for each of `Trial.forecasts`."""
    return _scored(year, lambda trial: trial.forecasts(timings))


def losses_by_smoothing(year: Iterable[Trial], timing: str) -> pd.DataFrame:
    """Each test day's MAE of the adaptive rule, with a column for each smoothing factor, held fixed all year."""

    def mixes(trial: Trial) -> dict[str, FloatArray]:
        return {f"factor {factor:g}": trial.combined("adaptive", timing, factor) for factor in SMOOTHING_FACTORS}

    return _scored(year, mixes)


def table1(trial: Trial) -> pd.DataFrame:
    """The paper's five statistics of its four forecasts, in both parts."""
    statistics = {
        "MAE": scores.mae,
        "MPE": scores.mpe,
        "MAPE": scores.mape,
        "RMSE": scores.rmse,
        "DETERM": scores.determination,
    }
    forecasts, rows = trial.forecasts(), {}
    for part, hours in {"training": TRAINING, "test": TEST_DAY}.items():
        for name in (*EXPERTS, OPERA, ADAPTIVE):
            pair = trial.actual[hours], forecasts[name][hours]
            rows[f"{part}: {name}"] = {label: score(*pair) for label, score in statistics.items()}
    return pd.DataFrame(rows).T


def by_rule_and_timing(losses: pd.DataFrame) -> pd.DataFrame:
    """The mean error, with a row for each rule and a column for each timing."""
    return pd.DataFrame({timing: {rule: losses[f"{rule}, {timing}"].mean() for rule in RULES} for timing in TIMINGS})


def days_worse(losses: pd.DataFrame) -> pd.DataFrame:
    """On how many days each combination is less accurate than that day's better expert, and than both."""
    mixes, experts = losses[[ADAPTIVE, OPERA, FAIR_ADAPTIVE, AVERAGE]] - 1e-6, losses[EXPERTS]
    counts = {
        "days worse than the better expert": mixes.gt(experts.min(axis=1), axis=0).sum(),
        "days worse than both": mixes.gt(experts.max(axis=1), axis=0).sum(),
    }
    return pd.DataFrame(counts)
