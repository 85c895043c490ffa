"""Every method, set up for the common task: all periods of the next day, on every day of the week."""

import pandas as pd

from epflib import models
from epflib.book.claims.leaderboard import BENCHMARK
from epflib.data.datasets import lago_published
from epflib.data.market import Market
from epflib.models.base import Model
from epflib.results import Forecast


def roster(refit_days: int) -> dict[str, Model]:
    """The models by name. Those that take seconds to fit are refitted every `refit_days`."""
    experts = (models.ETS(refit_days=refit_days), models.ARIMA(refit_days=refit_days))
    entries = [
        models.Naive(),
        models.KWNN(tuning_days=28),
        models.DynamicRegression(update=True),
        models.SparseGrid(),
        models.NadarayaWatson(),
        models.BetaKDE(),
        *experts,
        models.MLpol(experts),
        models.Adaptive(experts),
        models.LEAR(),
        models.Boosted(refit_days=refit_days),
        models.Blend(refit_days=refit_days),
    ]
    return {model.name: model for model in entries}


def published(market: Market, days: pd.DatetimeIndex) -> dict[str, Forecast]:
    """The open benchmark's own forecasts, where they cover these days of this market."""
    if market.name not in BENCHMARK:
        return {}
    table = lago_published(market.name.removeprefix("lago-").upper())
    rows = table[table.index.normalize().isin(days)]
    if len(rows) < 24 * len(days):
        return {}
    names = {
        "LEAR Ensemble": "published LEAR ensemble",
        "DNN Ensemble": "published DNN ensemble",
        "LEAR 1456": "LEAR 1456",
    }
    return {
        name: Forecast(name, market, days, rows[column].to_numpy().reshape(-1, 24)) for column, name in names.items()
    }


def adaptations(refit_days: int) -> pd.DataFrame:
    """How each entry differs from its source, and when it learns."""
    once, periodic = "once, before the test", f"every {refit_days} days"
    rows = {
        "naive": ("the price a week earlier", "never"),
        "kwnn": ("k = 1; weekends included; weights evolved on 28 days", f"weights {once}; neighbours daily"),
        "dynamic-regression": ("model 2; weekends included", "daily"),
        "sparse-grid": ("all hours, net of weekday effects; day-ahead drivers", once),
        "nadaraya-watson": ("as published", f"bandwidth and quantiles {once}; neighbours daily"),
        "beta-kde": ("PPFM6 and day-ahead drivers; earlier days only", "for each period"),
        "ets": ("three-week window", f"{periodic}; states daily"),
        "arima": ("three-week window", f"{periodic}; states daily"),
        "mlpol": ("ETS and ARIMA; day-ahead timing", "weights daily"),
        "adaptive": ("ETS and ARIMA; day-ahead timing", f"factor {once}; weights daily"),
        "lear": ("four windows, as published", "daily"),
        "boosted": ("ours", periodic),
        "blend": ("ours", f"trees and networks {periodic}; the rest daily"),
    }
    return pd.DataFrame.from_dict(rows, orient="index", columns=["on the common task", "refitted"])
