"""Look for why some of Dudek's printed figures differ from ours on 2015, and store the trials for his notebook.

python scripts/dudek_gaps.py variants    # other ARIMAs and another kernel model, on all days; three minutes
python scripts/dudek_gaps.py factors     # the kernel model at fixed bandwidth factors
python scripts/dudek_gaps.py stl         # a robust STL
python scripts/dudek_gaps.py r           # R's auto.arima on a sample of days; needs R's package forecast; five minutes
"""

import shutil
import subprocess
from typing import Any
from unittest.mock import patch

import click
import numpy as np
import pandas as pd
from statsmodels.tsa.seasonal import STL

import epflib as epf
from epflib.arrays import FloatArray
from epflib.book.papers.dudek.claims import NAME, OWN_YEAR
from epflib.book.papers.dudek.experiment import WINDOW_DAYS, papers_losses
from epflib.book.papers.dudek.variants import TunedDaily
from epflib.book.stored import stored
from epflib.data.history import History
from epflib.errors import EpfError
from epflib.files import ROOT, write_text
from epflib.models import ARIMA, arima
from epflib.models.nadaraya_watson import construction_pairs, kernel_weights
from epflib.models.solvers.arma import Orders

DAYS = pd.date_range("2015-01-22", "2015-12-31")
SAMPLE = DAYS[::17]  # 17 is no multiple of 7, so the 21 days hold each weekday three times
RESULTS = ROOT / "data" / "results" / NAME / "gaps"

# Each variant replaces some of the search's rules. A strength of 0 rules the seasonal difference out, and 1 forces it.
NO_SEASONAL_TERMS: dict[str, Any] = {
    "_MAX_SEASONAL_ORDER": 0,
    "_FIRST_ORDERS": (Orders(2, 2), Orders(0, 0), Orders(1, 0), Orders(0, 1)),
}
NO_SEASONAL_DIFFERENCE: dict[str, Any] = {"_seasonal_strength": lambda _: 0}
NO_SEASON = NO_SEASONAL_TERMS | NO_SEASONAL_DIFFERENCE
ARIMAS = {
    # R's forecast package changed its test for this difference in version 8.3, of April 2018.
    "ARIMA, never a daily difference": NO_SEASONAL_DIFFERENCE,
    "ARIMA, no season": NO_SEASON,
    "ARIMA, a weekly difference": NO_SEASONAL_TERMS | {"_seasonal_strength": lambda _: 1, "SEASON": 168},
}
# The test for a daily difference is the one that was the default when the paper was written.
R_PROGRAM = """
suppressMessages(library(forecast))
fit <- auto.arima(ts(scan("stdin", quiet = TRUE), frequency = 24), seasonal.test = "ocsb")
cat(forecast(fit, h = 24)$mean)
"""


def scores(market: epf.Market, days: pd.DatetimeIndex, forecasts: FloatArray) -> pd.Series:
    return epf.Forecast("", market, days, forecasts).scores()[["MAPE", "IQR", "RMSE"]]


def store(name: str, table: pd.DataFrame) -> None:
    write_text(RESULTS / f"{name}.csv", table.to_csv(float_format="%.7g", lineterminator="\n"))
    print((table.mean() if isinstance(table.index, pd.DatetimeIndex) else table).round(2))


def hour_by_hour(history: History) -> FloatArray:
    """An ARIMA for each hour, on that hour's 21 prices."""
    forecasts = []
    for series in history.prices[-WINDOW_DAYS:].T:
        model = ARIMA()
        with np.errstate(all="ignore"):
            model._estimate(series)
        forecasts.append(model._run_forward(series)[0])
    return np.array(forecasts)


def with_later_examples(market: epf.Market, day: pd.Timestamp, factor: float) -> FloatArray:
    """The kernel model, with the days of 2016 in place of the missing years. This looks ahead."""
    history, profiles = market.history(day), market.profiles()
    later = (profiles.index > "2016-01-01") & (profiles.index.day_of_week == day.day_of_week)
    eves, days_after = construction_pairs(history)
    eves, days_after = np.vstack([eves, profiles.shift()[later]]), np.vstack([days_after, profiles[later]])
    return kernel_weights(eves, history.prices[-1], np.array([factor]))[0] @ days_after


def variants(market: epf.Market) -> None:
    forecasts = {}
    for name, rules in ARIMAS.items():
        with patch.multiple(arima, **rules):
            forecasts[name] = epf.backtest(ARIMA(WINDOW_DAYS), market, DAYS[0], DAYS[-1]).point
    with patch.multiple(arima, **NO_SEASON):
        forecasts["ARIMA, one for each hour"] = np.array([hour_by_hour(market.history(day)) for day in DAYS])
    factor = stored(NAME, "poland-day-ahead", "facts").loc["factor", "value"]
    forecasts["kernel, with 2016's examples"] = np.array([with_later_examples(market, day, factor) for day in DAYS])
    store("variants", pd.DataFrame({name: scores(market, DAYS, made) for name, made in forecasts.items()}).T)


def fixed_factors(market: epf.Market) -> None:
    """Each day's MAPE with a factor that is set by hand, to show whether the lead turns on the tuning."""
    models = {f"a = {a}": TunedDaily(factor=a, tuning_days=1) for a in (1, 3)}
    results = {name: epf.backtest(model, market, DAYS[0], DAYS[-1]) for name, model in models.items()}
    store("factor_losses", papers_losses(results)[1])


def robust_stl(market: epf.Market) -> None:
    """An STL that discounts spikes, and lets the daily shape change over 25 days."""
    parts = STL(market.between("2015-01-01", DAYS[-1]).series(), 24, seasonal=25, seasonal_deg=0, robust=True).fit()
    store(
        "robust_stl",
        pd.Series(
            {"mean absolute remainder": parts.resid.abs().mean(), "range of the daily shape": np.ptp(parts.seasonal)}
        ).to_frame("value"),
    )


def forecast_in_r(history: History) -> FloatArray | None:
    if not shutil.which("Rscript"):
        raise EpfError("R is not installed. On Debian: apt-get install r-cran-forecast")
    hours = " ".join(map(str, history.prices[-WINDOW_DAYS:].ravel()))
    try:
        command = ["Rscript", "-e", R_PROGRAM.strip()]
        answer = subprocess.run(command, input=hours, capture_output=True, text=True, timeout=60)
    except subprocess.TimeoutExpired:  # most searches take seconds, and a few never seem to end
        return None
    if answer.returncode:
        raise EpfError(f"R stopped. Is its package forecast installed? It said: {answer.stderr.strip()}")
    return np.array(answer.stdout.split(), dtype=float)


def in_r(market: epf.Market) -> None:
    """The MAPE of our ARIMA and of R's, on the sampled days on which R's search ends."""
    errors = {}
    for day in SAMPLE:
        history, actual = market.history(day), market.profiles().loc[day].to_numpy()
        if (theirs := forecast_in_r(history)) is not None:
            made = {"ours": ARIMA(WINDOW_DAYS).fit(history).predict(history), "R": theirs}
            errors[day] = {name: epf.scores.mape(actual, forecast) for name, forecast in made.items()}
    store("r_sample", pd.DataFrame(errors).T)


PARTS = {"variants": variants, "factors": fixed_factors, "stl": robust_stl, "r": in_r}


@click.command(help=__doc__)
@click.argument("part", type=click.Choice(list(PARTS)))
def main(part: str) -> None:
    try:
        PARTS[part](epf.load(OWN_YEAR))
    except EpfError as error:
        raise SystemExit(str(error)) from None


if __name__ == "__main__":
    main()
