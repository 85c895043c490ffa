"""Forecast day after day, each from what was known when its bids closed."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from epflib.data.calendars import Day, parse_day
from epflib.data.history import Driver
from epflib.data.market import Market
from epflib.distributions import BetaDistribution
from epflib.errors import EpfError, MissingInputError
from epflib.models.base import Combiner, Model, Prediction
from epflib.models.calibration import WithQuantiles
from epflib.pieces import Piece, fitted_copy
from epflib.results import Forecast
from epflib.workers import Workers

_PIECE_DAYS = 14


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
    """Forecast every day from `start` to `end`. The model tunes itself on the days before `start`.

    `quantiles` gives a model that has none 99 quantiles from its recent errors. `jobs` processes, or the
    Dask cluster at the address `dask`, share the work without changing the result. With a `cache` folder,
    an interrupted run resumes. The progress bar shows on a terminal unless `progress` says otherwise.
    """
    _check_arguments(model, market)
    first, last = parse_day(start), parse_day(end)
    if first > last:
        raise EpfError(f"The start, {first:%Y-%m-%d}, is after the end, {last:%Y-%m-%d}. Swap them.")
    days = market.days[(market.days >= first) & (market.days <= min(last, market.last_day))]
    # A market of working days may end a few days before the end of a month that it covers.
    leeway = pd.Timedelta(days=0 if (market.days.dayofweek >= 5).any() else 4)
    if days.empty or last > market.last_day + leeway:
        span = f"{market.first_day:%Y-%m-%d} to {market.last_day:%Y-%m-%d}"
        raise EpfError(f"{market.name} has prices from {span}. Choose a start and an end among its days.")
    model = WithQuantiles(model) if quantiles and not model.has_quantiles else model
    return _run(model, market, days, Workers(jobs, dask, cache, progress))


def forecast(
    model: Model, market: Market, day: Day | None = None, *, jobs: int = 1, progress: bool | None = None
) -> Forecast:
    """Forecast one day with 99 quantiles: by default, the day after the last complete one."""
    _check_arguments(model, market)
    following = market.last_day + pd.Timedelta(days=1)
    if len(market.days) > 7 and not (market.days.dayofweek >= 5).any():
        following = pd.offsets.BDay().rollforward(following)
    target = following if day is None else parse_day(day)
    if target > following:
        raise EpfError(
            f"Prices end on {market.last_day:%Y-%m-%d}, so the last day that can be forecast is "
            f"{following:%Y-%m-%d}. Add newer prices to forecast {target:%Y-%m-%d}."
        )
    model = model if model.has_quantiles else WithQuantiles(model)
    return _run(model, market.including(target), pd.DatetimeIndex([target]), Workers(jobs, progress=progress))


def _check_arguments(model: Model, market: Market) -> None:
    if not isinstance(model, Model):
        raise EpfError(f"{model!r} is not a model. Pass an instance, such as epflib.models.Naive().")
    if not isinstance(market, Market):
        raise EpfError(f"A {type(market).__name__} is not a Market. Pass it through epflib.load first.")


def _run(model: Model, market: Market, days: pd.DatetimeIndex, workers: Workers, refit: bool = True) -> Forecast:
    available = int(market.complete[market.days < days[0]].sum())
    if available < model.min_days:
        raise EpfError(
            f"{model.name} needs {model.min_days} days of history, and {market.name} has {available} before "
            f"{days[0]:%Y-%m-%d}. Start later or add earlier prices."
        )
    inputs, notes = market, _driver_notes(model, market, days)
    if isinstance(model, Combiner):
        inputs, member_notes = _with_members(model, market, days, workers, refit)
        notes += member_notes

    every = model.refit_days if refit else None
    fitted = None if every else fitted_copy(model, inputs.history(days[0]))
    size = every or _PIECE_DAYS
    known = inputs.history(days[-1])
    pieces = [
        Piece(fitted or model, bool(fitted), (days if fitted else part)[0], part, known)
        for part in (days[first : first + size] for first in range(0, len(days), size))
    ]
    outcomes = [outcome for piece in workers.run(pieces, model.name) for outcome in piece]

    reasons = [outcome for outcome in outcomes if isinstance(outcome, str)]
    made = [outcome for outcome in outcomes if isinstance(outcome, Prediction)]
    if not made:
        raise MissingInputError(reasons[0])
    if reasons:
        notes.append(f"{model.name} left out {len(reasons)} of {len(days)} days. The first: {reasons[0]}")
    quantiles = [day.quantiles for day in made if day.quantiles is not None]
    distributions = [day.distribution for day in made if day.distribution is not None]
    return Forecast(
        name=model.name,
        market=market,
        days=days[[isinstance(outcome, Prediction) for outcome in outcomes]],
        point=np.array([day.point for day in made]),
        quantiles=np.array(quantiles) if len(quantiles) == len(made) else None,
        distribution=BetaDistribution.stack(distributions) if len(distributions) == len(made) else None,
        model=fitted or model,
        notes=tuple(dict.fromkeys(notes)),
    )


def _with_members(
    model: Combiner, market: Market, days: pd.DatetimeIndex, workers: Workers, refit: bool
) -> tuple[Market, list[str]]:
    """The market with each member's out-of-sample forecasts as a day-ahead driver."""
    needed = model.min_days - model.MIN_WARMUP_DAYS
    feasible = np.cumsum(market.complete) - market.complete >= needed
    warmup = market.days[feasible & (market.days < days[0])][-model.warmup_days :]
    drivers, notes, failures = dict(market.drivers), [], []
    for key, member in model.members().items():
        values = np.full(market.prices.shape, np.nan)
        for stretch, refits in ((warmup, refit and model.refits_in_warmup), (days, refit)):
            try:
                result = _run(member, market, stretch, workers, refits)
            except MissingInputError as error:
                failures.append(error)
                notes.append(f"{member.name} sat out from {stretch[0]:%Y-%m-%d}: {error}")
                continue
            values[market.days.get_indexer(result.days)] = result.point
            notes += result.notes if stretch is days else ()
        drivers[key] = Driver(values, lag=0)
    if failures and not model.uses(market.history(days[0])):
        covered = [np.isfinite(drivers[key].values[market.days.isin(days)]).any() for key in model.members()]
        if not any(covered):
            raise failures[-1]
    return replace(market, drivers=drivers), notes


def _driver_notes(model: Model, market: Market, days: pd.DatetimeIndex) -> list[str]:
    used = [name for name in model.uses(market.history(days[0])) if name in market.drivers]
    notes = [f"Drivers used: {', '.join(used)}."] if used else []
    if stand_ins := [name for name in used if market.drivers[name].stand_in]:
        notes.append(f"Outcomes stand in for forecasts, which flatters the result: {', '.join(stand_ins)}.")
    for name, driver in market.drivers.items():
        missing = days[np.isnan(driver.values[market.days.get_indexer(days)]).any(axis=1)]
        if driver.lag == 0 and not driver.stand_in and len(missing):
            others = f" and {len(missing) - 1} more days" if len(missing) > 1 else ""
            notes.append(f"Driver {name!r} is missing for {missing[0]:%Y-%m-%d}{others}, and is not used there.")
    return notes
