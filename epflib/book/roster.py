"""Every method, set up for the common task: all periods of the next day, on every day of the week."""

from collections.abc import Sequence

import pandas as pd

from epflib import models
from epflib.book.claims.leaderboard import BENCHMARK
from epflib.data.datasets import lago_published
from epflib.data.market import Market
from epflib.errors import unknown_name
from epflib.models.base import Model
from epflib.results import Forecast


def roster(refit_days: int, only: Sequence[str] = ()) -> dict[str, Model]:
    """The models by name, or `only` some. Those that take seconds to fit are refitted every `refit_days`."""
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
    by_name = {model.name: model for model in entries}
    for name in only:
        if name not in by_name:
            raise unknown_name("model", name, by_name)
    return {name: by_name[name] for name in only} or by_name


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
    """What each entry is, and when it learns."""
    once, periodic = "once, before the test", f"every {refit_days} days"
    rows = {
        "naive": ("copies the same day of last week", "never"),
        "kwnn": ("Troncoso's nearest neighbour, weekends included", f"its weights {once}"),
        "dynamic-regression": ("Troncoso's regression on earlier hours, weekends included", "daily"),
        "sparse-grid": ("Hendricks's regression, for every hour and net of weekday effects", once),
        "nadaraya-watson": ("Dudek's weighted mean of similar days", f"its bandwidth {once}"),
        "beta-kde": ("Monteiro's densities from similar past hours", "for each hour"),
        "ets": ("exponential smoothing on three weeks", periodic),
        "arima": ("ARIMA on three weeks", periodic),
        "mlpol": ("a standard mix of ets and arima (OPERA), day-ahead", "its weights daily"),
        "adaptive": ("Peshkov's mix of ets and arima, day-ahead", "its weights daily"),
        "lear": ("the field's standard lasso regression", "daily"),
        "boosted": ("our boosted trees", periodic),
        "blend": ("our mix of regressions and networks", f"{periodic}, with a small update daily"),
    }
    return pd.DataFrame.from_dict(rows, orient="index", columns=["what it is", "refitted"])
