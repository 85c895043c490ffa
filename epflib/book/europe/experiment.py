"""One market-year: every paper's experiment, through that paper's own code, with day-ahead timing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from epflib.backtesting import backtest
from epflib.book.papers.dudek import experiment as dudek
from epflib.book.papers.hendricks import experiment as hendricks
from epflib.book.papers.monteiro import experiment as monteiro
from epflib.book.papers.peshkov import experiment as peshkov
from epflib.book.papers.troncoso import experiment as troncoso
from epflib.data.market import Market
from epflib.data.roles import with_standard_names
from epflib.errors import EpfError
from epflib.models.base import Model
from epflib.models.dynamic_regression import DynamicRegression
from epflib.models.kwnn import KWNN
from epflib.models.lear import LEAR
from epflib.models.naive import Naive
from epflib.results import Forecast

_BUNDLED_YEARS = [2018, 2020, 2022]
_DUDEKS_HISTORY_YEARS = 3
_MONTEIROS_TRAINING_DAYS = 563
# The calendar, prices, demand and the wind power forecast: what the European data has of the paper's best model.
_MONTEIROS_VARIABLES = ("V1", "V2", "V3", "V4", "V5", "V7", "V11")
_PESHKOVS_TRAINING_DAYS = 13
_RECORD_DAYS = 28


@dataclass(frozen=True)
class MarketYear:
    """A test year, with the market's hourly prices up to its end."""

    market: Market
    year: int

    @property
    def days(self) -> pd.DatetimeIndex:
        return self.market.days[self.market.days.year == self.year]

    @property
    def prices_alone(self) -> Market:
        """For the models that use no driver, since each day's history copies them all."""
        return replace(self.market, drivers={})


def market_years(markets: Sequence[Market], years: Sequence[int]) -> list[MarketYear]:
    """Each market with each year that it can test: a whole one after another. By default the last three."""
    cases = []
    for market in (market.hourly() for market in markets):
        whole = pd.Series(market.complete, market.days).groupby(market.days.year).agg(["all", "size"])
        present = whole.index[whole["all"] & (whole["size"] >= 360)]
        testable = [
            int(year) for year in present if year - 1 in present and market.last_day >= pd.Timestamp(year, 12, 31)
        ]
        chosen = list(years) or (_BUNDLED_YEARS if market.name == "nl" else testable[-3:])
        if not chosen or not set(chosen) <= set(testable):
            raise EpfError(
                f"A test year needs whole prices for itself and the calendar year before. For {market.name} that "
                f"leaves: {', '.join(map(str, testable)) or 'none'}. "
                "Choose years among those, or give a longer history."
            )
        cases += [MarketYear(market.between(market.days[0], f"{year}-12-31"), year) for year in chosen]
    return cases


class Outcome(NamedTuple):
    """A market-year's daily `losses`, a column for each forecast; the RI's daily `bins`; and its `conditions`."""

    losses: pd.DataFrame
    bins: dict[str, pd.DataFrame]
    conditions: dict[str, float]


def run(case: MarketYear, refit_days: int, lear_windows: Sequence[int]) -> Outcome:
    """All forecasts of a market-year. One that lacks a driver has no column, and nor has LEAR without windows."""
    models = {"yesterday": Naive(lag=1)} | ({"lear": LEAR(windows=lear_windows)} if lear_windows else {})
    benchmarks = {name: _backtest(model, case.market, case.days) for name, model in models.items()}
    densities = _monteiro(case)
    losses = {
        **{name: result.daily_losses() for name, result in benchmarks.items()},
        **_troncoso(case),
        **_hendricks(case, benchmarks.get("lear")),
        **_dudek(case, refit_days),
        **{family: forecast.daily_losses() for family, forecast in densities.items()},
        "the fullest density": list(densities.values())[-1].daily_losses(),
        **_peshkov(case, refit_days),
    }
    bins = {family: forecast.daily_bins() for family, forecast in densities.items()}
    return Outcome(pd.DataFrame(losses).reindex(case.days), bins, _conditions(case))


def _backtest(model: Model, market: Market, days: pd.DatetimeIndex) -> Forecast:
    return backtest(model, market, days[0], days[-1], progress=False)


def _troncoso(case: MarketYear) -> dict[str, pd.Series]:
    study = troncoso.last_eight_months(case.prices_alone.between(f"{case.year}-01-01", f"{case.year}-08-31"))
    models = {
        "regression": DynamicRegression(lags=2, update=True),
        "neighbour": KWNN(tuning_days=len(study.tuning)),
        "previous working day": Naive(lag=1),
    }
    return {name: _backtest(model, study.market, study.test).daily_losses() for name, model in models.items()}


def _hendricks(case: MarketYear, lear: Forecast | None) -> dict[str, pd.Series]:
    study = hendricks.last_two_years(case.market)
    forecasts = {"previous peak": study.price.shift(1)}
    if lear:
        forecasts["lear's peak"] = hendricks.peak_means(pd.DataFrame(lear.point, lear.days)).reindex(study.price.index)
    input_sets = {
        "prices": hendricks.INPUT_SETS[hendricks.PRICES],
        "wind": hendricks.INPUT_SETS[hendricks.WEATHER][:-1],
        "wind and sun": hendricks.INPUT_SETS[hendricks.WEATHER],
    }
    for name, inputs in input_sets.items():
        if study.has(inputs):
            forecasts[f"grid, {name}"] = forecasts["the fullest grid"] = study.sparse_grid(inputs).forecast
            forecasts[f"linear, {name}"] = study.linear(inputs).forecast
    return dict(study.test_losses(forecasts).items())


def _dudek(case: MarketYear, refit_days: int) -> dict[str, pd.Series]:
    market = case.prices_alone.between(f"{case.year - _DUDEKS_HISTORY_YEARS}-01-01", case.days[-1])
    models = dudek.contestants(365, refit_days)
    return {name: _backtest(model, market, case.days).daily_losses() for name, model in models.items()}


def _monteiro(case: MarketYear) -> dict[str, monteiro.Densities]:
    days = case.market.days
    earlier = (days < case.days[0]) & (days >= case.days[0] - pd.Timedelta(days=_MONTEIROS_TRAINING_DAYS))
    split = monteiro.Split(earlier, days.isin(case.days) & case.market.complete, np.zeros(len(days), int))
    study = monteiro.set_up(case.market, split)
    study = replace(study, values={name: grid for name, grid in study.values.items() if name in _MONTEIROS_VARIABLES})
    return {family: study.rolling(variables) for family, variables in study.families().items()}


def _peshkov(case: MarketYear, refit_days: int) -> dict[str, pd.Series]:
    days = case.market.days[-len(case.days) - _RECORD_DAYS :]
    stretches = peshkov.stretches(case.prices_alone, days, _PESHKOVS_TRAINING_DAYS, refit_days)
    trials = peshkov.joined(peshkov.trials(stretch, _PESHKOVS_TRAINING_DAYS) for stretch in stretches)
    losses = peshkov.daily_losses(trials, ["day-ahead"])
    record = losses[peshkov.EXPERTS].rolling(_RECORD_DAYS, min_periods=1).mean().shift(1)
    return {
        "adaptive": losses[peshkov.FAIR_ADAPTIVE],
        "opera": losses[peshkov.FAIR_OPERA],
        "plain average": losses[peshkov.AVERAGE],
        "better expert": losses["ETS"].where(record["ETS"] <= record["ARIMA"], losses["ARIMA"]),
    }


def _conditions(case: MarketYear) -> dict[str, float]:
    """What kind of year it was. These describe the test year, so they explain results and never feed a forecast."""
    market = with_standard_names(case.market)
    means = market.profiles().mean(axis=1)
    low, high = means[means.index.year < case.year].tail(_MONTEIROS_TRAINING_DAYS).quantile([0.025, 0.975])
    conditions = {
        "mean price": means[case.days].mean(),
        "unfamiliar days (%)": 100 * (1 - means[case.days].between(low, high).mean()),
        "wind (% of demand)": np.nan,
    }
    if {"wind_forecast", "demand_forecast"} <= set(market.drivers):
        wind, demand = (
            market.profiles(name).loc[case.days].mean().mean() for name in ("wind_forecast", "demand_forecast")
        )
        conditions["wind (% of demand)"] = 100 * wind / demand
    return conditions
