"""Forecast day after day, each from what was known when its bids closed."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from epflib.data.calendars import Day, parse_day
from epflib.data.market import Market, with_former_names
from epflib.engine.notes import copy_notes
from epflib.engine.planning import Plan
from epflib.engine.workers import Workers
from epflib.errors import EpfError
from epflib.models.base import Combiner, Model
from epflib.models.calibration import WithQuantiles
from epflib.results import Forecast


def backtest(
    model: Model,
    market: Market,
    start: Day,
    end: Day,
    *,
    quantiles: bool = False,
    jobs: int = 1,
    dask: str | None = None,
    cache: str | Path | None = None,
    progress: bool | None = None,
) -> Forecast:
    """Forecast every day from `start` to `end`, each from what was known when its bids closed.

    model: a `Model`, which is left as it is. A copy tunes itself on the days before `start`.
    market: from `load`. Pass `market.before_auction()` to use only what a bidder has.
    start, end: the first and the last day, such as "2024-01-31".
    quantiles: give a model that has none 99 quantiles from its recent errors.
    jobs, dask: so many processes (-1: one a core) or the cluster at this address share the work, to the same result.
    cache: a folder from which an interrupted run resumes.
    progress: whether to show a bar, or plain lines where the output is a file or a pipe; by default, on a terminal.
    """
    _check_arguments(model, market)
    first, last = parse_day(start), parse_day(end)
    if first > last:
        raise EpfError(f"The start, {first:%Y-%m-%d}, is after the end, {last:%Y-%m-%d}. Swap them.")
    days = market.days[(market.days >= first) & (market.days <= min(last, market.last_day))]
    # A market of working days may end a few days before the end of a month that it covers.
    leeway = pd.Timedelta(days=0 if (market.days.day_of_week >= 5).any() else 4)
    if days.empty or last > market.last_day + leeway:
        span = f"{market.first_day:%Y-%m-%d} to {market.last_day:%Y-%m-%d}"
        raise EpfError(f"{market.name} has prices from {span}. Choose a start and an end among its days.")
    market = _under_the_models_names(model, market, days[0])
    model = WithQuantiles(model) if quantiles and not model.has_quantiles else model
    result = Plan(model, market, days, Workers(jobs, dask, cache, progress)).run()
    return replace(result, notes=(*result.notes, *copy_notes(result)))


def forecast(
    model: Model, market: Market, day: Day | None = None, *, jobs: int = 1, progress: bool | None = None
) -> Forecast:
    """Forecast one day with 99 quantiles. Where a driver lacks that day, the day before's values serve.

    model, market, jobs, progress: as in `backtest`.
    day: the delivery day; by default, the one after the last complete day.
    """
    _check_arguments(model, market)
    following = market.last_day + pd.Timedelta(days=1)
    if len(market.days) > 7 and not (market.days.day_of_week >= 5).any():
        following = pd.offsets.BDay().rollforward(following)
    target = following if day is None else parse_day(day)
    if target > following:
        raise EpfError(
            f"Prices end on {market.last_day:%Y-%m-%d}, so the last day that can be forecast is "
            f"{following:%Y-%m-%d}. Add newer prices to forecast {target:%Y-%m-%d}."
        )
    market = _under_the_models_names(model, market.including(target), target)
    market = _delaying_absent_drivers(model, market, target)
    model = model if model.has_quantiles else WithQuantiles(model)
    return Plan(model, market, pd.DatetimeIndex([target]), Workers(jobs, progress=progress)).run()


def _under_the_models_names(model: Model, market: Market, day: pd.Timestamp) -> Market:
    """A saved setting may name a driver as an earlier release did."""
    return with_former_names(market, model.uses(market.history(day))) if market._former_names else market


def _delaying_absent_drivers(model: Model, market: Market, day: pd.Timestamp) -> Market:
    """A forecast that lacks `day` counts as late on all earlier days too, so that their errors are like its own."""
    experts = model.uses(market.history(day)) if isinstance(model, Combiner) else ()  # an expert sits out instead
    drivers = dict(market.drivers)
    for name, driver in market.drivers.items():
        if driver.lag == 0 and name not in experts and np.isnan(driver.values[market.days == day]).any():
            drivers[name] = driver.delayed()
    return replace(market, drivers=drivers)


def _check_arguments(model: Model, market: Market) -> None:
    if not isinstance(model, Model):
        raise EpfError(f"{model!r} is not a model. Pass an instance, such as epflib.models.Naive().")
    if not isinstance(market, Market):
        raise EpfError(f"A {type(market).__name__} is not a Market. Pass it through epflib.load first.")
