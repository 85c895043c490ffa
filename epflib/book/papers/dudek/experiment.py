"""The paper's four forecasts, and its measures."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import ndtri

from epflib import scores
from epflib.arrays import FloatArray
from epflib.book.comparing import score_table
from epflib.book.papers.dudek.variants import NormalQuantiles, TunedDaily, TunedElsewhere, WeekdayNaive
from epflib.data.market import Market
from epflib.distributions import LEVELS
from epflib.errors import EpfError
from epflib.models.arima import ARIMA
from epflib.models.base import Model
from epflib.models.calibration import WithQuantiles
from epflib.models.ets import ETS
from epflib.models.nadaraya_watson import NadarayaWatson
from epflib.models.naive import Naive
from epflib.resampling import Estimate, weekly_bootstrap
from epflib.results import Forecast

KERNEL, LAST_WEEK = "the kernel model", "last week's prices"
WEEKDAY_NAIVE = "the weekday naive forecast"
WINDOW_DAYS = 21
# A percentage of a price below this share of the mean price says more about the price than about the forecast.
_NEAR_ZERO = 0.1
# Each data set that is one of the paper's two series: that series, and the paper's table for it.
_P1, _P2 = ("p1, the balancing price", "Table I (Table 1)"), ("p2, the day-ahead price", "Table II (Table 2)")
_SERIES = {"poland-2015": _P2, "poland-day-ahead": _P2, "poland-balancing": _P1}
_PAPERS_YEAR = 2015


def place_in_the_paper(market: Market, test: pd.DatetimeIndex) -> str:
    """Which of the paper's two series and two tables a run stands for, in words."""
    if market.name == "nl":
        return f"The Dutch day-ahead prices take the place of the paper's series **p2**, and so of its **{_P2[1]}**."
    if market.name not in _SERIES:
        return (
            f"This run is on {market.name}. If those are day-ahead prices, it stands for the paper's series p2 and its "
            f"{_P2[1]}. If they are balancing prices, it stands for p1 and {_P1[1]}."
        )
    series, table = _SERIES[market.name]
    is_his_year = (test.year == _PAPERS_YEAR).all()
    year = (
        "lie in the paper's own test year"
        if is_his_year
        else f"are not those of the paper, which tests on {_PAPERS_YEAR}"
    )
    return f"This run stands for the paper's series **{series}**, and so for its **{table}**. The test days {year}."


def days_to_test(market: Market, test_days: int, tune_daily: bool, elsewhere: Market | None) -> pd.DatetimeIndex:
    """The last `test_days`, as far as they leave the rivals three weeks, and the kernel model its tuning days."""
    if tune_daily and elsewhere:
        raise EpfError("tune_daily and tuning_data are two ways to tune. Set one of them.")
    available = len(market.days) - WINDOW_DAYS if tune_daily or elsewhere else len(market.days) // 3
    test = market.days[-min(test_days, available) :]
    if elsewhere and (elsewhere.unit != market.unit or elsewhere.days[-test_days:].isin(test).any()):
        raise EpfError(
            f"Choose tuning_data in {market.unit}, and a tuning_last_day that keeps its tuning days off the test days."
        )
    return test


def kernel_model(test: pd.DatetimeIndex, test_days: int, tune_daily: bool, elsewhere: Market | None) -> NadarayaWatson:
    """The kernel model, tuned as the notebook's parameters say. By default that is the paper's way."""
    if elsewhere:
        return TunedElsewhere(tuning_days=test_days, elsewhere=elsewhere)
    return TunedDaily(tuning_days=test_days) if tune_daily else NadarayaWatson(tuning_days=len(test))


def how_it_is_tuned(model: NadarayaWatson, test: pd.DatetimeIndex) -> str:
    """The test days and the tuning days, in words."""
    if isinstance(model, TunedElsewhere):
        days = model.elsewhere.days
        tuning = f"The tuning days are the last ones of {model.elsewhere.name}, up to {days[-1]:%Y-%m-%d}."
        if days[-1] >= test[0]:
            tuning += " **That looks ahead**, since they do not end before the test begins."
    elif isinstance(model, TunedDaily):
        tuning = (
            "This run sets no year aside for tuning. It tunes the model anew for each test day, on the days before it."
        )
    else:
        tuning = f"The tuning days are the {model.tuning_days} days before them."
    return f"The {len(test)} test days run from {test[0]:%Y-%m-%d} to {test[-1]:%Y-%m-%d}. {tuning}"


def as_last_tuned(result: Forecast) -> NadarayaWatson:
    """The kernel model as it stood when it made the last of these forecasts."""
    model = result.model
    assert isinstance(model, NadarayaWatson)
    return replace(model).fit(result.market.history(result.days[-1])) if model.refit_days else model


def contestants(tuning_days: int, refit_days: int) -> dict[str, Model]:
    """The kernel model and its three rivals. ARIMA and ETS are selected on three weeks, every `refit_days`."""
    return {
        KERNEL: NadarayaWatson(tuning_days=tuning_days),
        "ARIMA": ARIMA(WINDOW_DAYS, refit_days),
        "ETS": ETS(WINDOW_DAYS, refit_days),
        LAST_WEEK: Naive(lag=7),
    }


def other_quantiles(model: NadarayaWatson) -> dict[str, Model]:
    """The kernel model with three other ways to get its quantiles."""
    return {
        "normal": NormalQuantiles(model),
        "local": replace(model, quantiles="local"),
        "recent": WithQuantiles(model),
    }


def papers_table(results: Mapping[str, Forecast]) -> tuple[pd.DataFrame, int]:
    """Tables I and II with the MAE added, and the number of hours that their percentages leave out.

    Where some price is not positive, those are the hours with a price near zero or below it.
    """
    table, left_out = score_table(results, "MAPE", "IQR", "RMSE", "MAE"), 0
    for name, result in results.items():
        hours = result.to_frame()[["actual", "forecast"]].dropna()
        usable = hours[hours["actual"] > _NEAR_ZERO * hours["actual"].abs().mean()]
        if hours["actual"].min() <= 0 and len(usable):
            table.loc[name, "MAPE"] = scores.mape(usable["actual"], usable["forecast"])
            table.loc[name, "IQR"] = scores.iqr(usable["actual"], usable["forecast"])
            left_out = len(hours) - len(usable)
    return table, left_out


def papers_losses(results: Mapping[str, Forecast]) -> tuple[str, pd.DataFrame]:
    """The measure and each day's error in it: the paper's MAPE, or the MAE if some price is not positive."""
    if any(np.nanmin(result.actual) <= 0 for result in results.values()):
        return "MAE", pd.DataFrame({name: result.daily_losses() for name, result in results.items()})
    percentages = {name: pd.DataFrame(100 * abs(r.point / r.actual - 1), r.days) for name, r in results.items()}
    return "MAPE", pd.DataFrame({name: hours.mean(axis=1) for name, hours in percentages.items()})


def parts_of_the_week(losses: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The losses on the days that are unlike the day before them, and on the others."""
    is_unlike = losses.index.day_of_week.isin(WeekdayNaive.UNLIKE_THE_DAY_BEFORE)
    return {"Saturday to Monday": losses[is_unlike], "Tuesday to Friday": losses[~is_unlike]}


def most_telling_week(losses: pd.DataFrame, first: str, second: str) -> pd.DatetimeIndex:
    """The seven days in a row that do most for whichever of two forecasts has the lower error."""
    difference = losses[first] - losses[second]
    last_day = (difference * np.sign(difference.sum())).rolling(7).sum().idxmax()
    return losses.loc[:last_day].index[-7:]


def decompose(prices: pd.Series) -> pd.DataFrame:
    """Hourly prices split by STL into a fixed daily shape, a trend and a remainder."""
    from statsmodels.tsa.seasonal import STL

    periodic = 10 * len(prices) + 1  # a window this long makes the daily shape the same on all days
    parts = STL(prices, 24, seasonal=periodic, trend=37, seasonal_deg=0, seasonal_jump=len(prices)).fit()
    return pd.DataFrame({"daily shape": parts.seasonal, "trend": parts.trend, "remainder": parts.resid})


def sizes(components: pd.DataFrame) -> pd.DataFrame:
    """Two measures of how much each component moves."""
    deviations = (components - components.mean()).abs()
    return pd.DataFrame({"range": components.max() - components.min(), "mean deviation": deviations.mean()})


def residuals(result: Forecast) -> pd.Series:
    """Price minus forecast, hour after hour."""
    return pd.Series((result.actual - result.point).ravel()).dropna()


def usual_reach(residuals: Mapping[str, pd.Series]) -> float:
    """The size that all but 1 % of these residuals stay within."""
    return pd.concat(residuals).abs().quantile(0.99)


def skewness(result: Forecast) -> Estimate:
    """The skewness of the residuals, with its interval."""

    def from_sums(sums: FloatArray) -> FloatArray:
        mean, square, cube = (sums[:, 1:] / sums[:, :1]).T
        return (cube - 3 * mean * square + 2 * mean**3) / (square - mean**2) ** 1.5

    errors = pd.DataFrame(result.actual - result.point, result.days)
    sums = [errors.count(axis=1), *((errors**power).sum(axis=1) for power in (1, 2, 3))]
    return weekly_bootstrap(from_sums, pd.concat(sums, axis=1))


def worst_day(result: Forecast) -> tuple[pd.Timestamp, float]:
    """The day with the largest squared errors, and its share of all of them in per cent."""
    squares = pd.DataFrame((result.actual - result.point) ** 2, result.days).sum(axis=1)
    return squares.idxmax(), 100 * squares.max() / squares.sum()


def tuning_facts(result: Forecast, tuned: NadarayaWatson) -> dict[str, float]:
    """What the findings need to know of the tuning. The paper quotes these two quantiles of its residuals."""
    low, high = np.quantile(tuned.residuals_, [0.2, 0.8])
    history_days = (result.market.days < result.days[0]).sum()
    return {"factor": tuned.factor_, "tuning q20": low, "tuning q80": high, "days of history": history_days}


def with_normal_fan(result: Forecast, tuning_residuals: FloatArray) -> Forecast:
    """The same point forecasts, with the quantiles of a normal distribution as wide as the residuals."""
    return replace(result, quantiles=result.point[..., None] + np.nanstd(tuning_residuals) * ndtri(LEVELS))


def coverage_by_hour(result: Forecast) -> pd.Series:
    """How often, in per cent, the 90 % interval holds the price at each hour of the day."""
    hours = result.to_frame().dropna()
    inside = hours["actual"].between(hours["q05"], hours["q95"])
    return 100 * inside.groupby(hours.index.hour.astype(int)).mean()
