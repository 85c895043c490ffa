"""The point forecasts that the distributions start from, and the tables that judge them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from epflib import scores
from epflib.arrays import FloatArray
from epflib.data.market import Market
from epflib.distributions import DECILES, LEVELS, average_over_probabilities
from epflib.errors import EpfError
from epflib.models import MODELS, create
from epflib.models.base import Model
from epflib.results import Forecast


def expert_models(experts: Sequence[str], market: Market) -> dict[str, Model]:
    """Those experts that are models to be run. The others must be columns of the data."""
    for name in experts:
        if name not in MODELS and name not in market.drivers:
            raise EpfError(
                f"Expert {name!r} is no model of `epf list`, and no column of {market.name}. Check its name."
            )
    return {name: create(name) for name in experts if name not in market.drivers}


def with_forecasts(market: Market, results: Mapping[str, Forecast]) -> Market:
    """The market with each forecast as a column that is known a day ahead."""
    for name, result in results.items():
        hours = result.days.to_numpy()[:, None] + np.arange(24) * np.timedelta64(1, "h")
        market = market.with_driver(name, pd.Series(result.point.ravel(), hours.ravel()))
    return market


def point_forecasts(market: Market, experts: Sequence[str], days: pd.DatetimeIndex) -> dict[str, Forecast]:
    """Each expert's forecast of the days, and their mean."""
    said = {name: market.profiles(name).loc[days].to_numpy() for name in experts}
    if len(said) > 1:
        said["their mean"] = np.mean(list(said.values()), axis=0)
    return {name: Forecast(name, market, days, point) for name, point in said.items()}


def record_at(
    market: Market, experts: Sequence[str], day: pd.Timestamp, hour: int, window: int
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """For one hour: the experts' forecasts on the days before, those days' prices, and their forecasts for `day`."""
    history = market.history(day).last(window)
    said = np.column_stack([history.require(name)[:, hour] for name in experts])
    known = np.isfinite(said[:-1]).all(axis=1)
    return said[:-1][known], history.prices[known, hour], said[-1]


def average_of(results: Sequence[Forecast]) -> Forecast:
    """The results' distributions averaged over probabilities, with the median as the point forecast."""
    if not all(result.days.equals(results[0].days) for result in results):
        raise EpfError("These forecasts are of different days. Backtest them on the same days, or cut them with `on`.")
    quantiles = average_over_probabilities([quantiles_of(result) for result in results])
    return replace(results[0], name="average", point=quantiles[..., 49], quantiles=quantiles, model=None)


def quantiles_of(result: Forecast) -> FloatArray:
    assert result.quantiles is not None
    return result.quantiles


def calibration_and_sharpness(results: Mapping[str, Forecast]) -> pd.DataFrame:
    """For each forecast: how often its 90 % interval covers, how wide it is, and the CRPS."""
    rows = {}
    for name, result in results.items():
        quantiles = quantiles_of(result)
        low, high = quantiles[..., 4], quantiles[..., 94]
        rows[name] = [
            scores.coverage(result.actual, low, high),
            (high - low).mean(),
            scores.crps(result.actual, quantiles),
        ]
    return pd.DataFrame(rows, ["coverage 90", "width 90", "CRPS"]).T


def shares_below(result: Forecast) -> pd.Series:
    """For each of the 99 levels, the per cent of prices below that quantile."""
    known = np.isfinite(result.actual)
    return pd.Series(100 * (result.actual[known][:, None] < quantiles_of(result)[known]).mean(axis=0), 100 * LEVELS)


def decile_crps(methods: Mapping[str, Forecast]) -> pd.Series:
    """The CRPS of each method's nine deciles, and of their average formed from those deciles alone."""
    deciles = {name: quantiles_of(result)[..., 9::10] for name, result in methods.items()}
    deciles["average"] = average_over_probabilities(list(deciles.values()))
    actual = next(iter(methods.values())).actual
    return pd.Series({name: scores.crps(actual, nine, levels=DECILES) for name, nine in deciles.items()}, name="CRPS")


def error_and_profit(results: Mapping[str, Forecast]) -> pd.DataFrame:
    """For each point forecast: its MAE, the battery's profit, and that as a share of perfect foresight's."""
    rows = {
        name: [scores.mae(result.actual, result.point), *result.battery_scores()[["profit", "share"]]]
        for name, result in results.items()
    }
    return pd.DataFrame(rows, ["MAE", "profit", "share (%)"]).T


def daily_regrets(results: Mapping[str, Forecast]) -> pd.DataFrame:
    """Each day's profit that perfect foresight would have added: a loss, to be compared like any other."""
    return pd.DataFrame(
        {name: scores.daily_battery_profits(r.actual, r.actual) - r.daily_profits() for name, r in results.items()}
    )
