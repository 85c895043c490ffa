"""The paper's eight months, and its tables."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from epflib.data.market import Market
from epflib.models.dynamic_regression import DynamicRegression, fit_lags, lag_set, run_recursively
from epflib.models.kwnn import KWNN, tuning_cost
from epflib.results import Forecast
from epflib.scores import mae

SEASONS = {"months 3-5": (3, 5), "months 6-8": (6, 8)}


@dataclass(frozen=True)
class EightMonths:
    """Two months to learn from and six to test on. `market` has the working days, and `all_days` every day."""

    market: Market
    all_days: Market

    def months(self, first: int, last: int) -> pd.DatetimeIndex:
        """The working days from month `first` to month `last`, counted from 1."""
        days, end = self.market.days, self.all_days.days[-1] + pd.Timedelta(days=1)
        return days[(days >= end - pd.DateOffset(months=9 - first)) & (days < end - pd.DateOffset(months=8 - last))]

    @property
    def tuning(self) -> pd.DatetimeIndex:
        return self.months(2, 2)

    @property
    def test(self) -> pd.DatetimeIndex:
        return self.months(3, 8)

    def paper_table(self, results: Mapping[str, Forecast]) -> pd.DataFrame:
        """Tables 1 and 2: statistics of the absolute errors, for each forecast and season."""
        rows = {}
        for name, result in results.items():
            for season, months in SEASONS.items():
                hours = result.on(self.months(*months)).to_frame().dropna()
                misses = (hours["actual"] - hours["forecast"]).abs()
                relative = 100 * misses.mean() / abs(hours["actual"].mean())
                rows[f"{name}, {season}"] = [misses.mean(), relative, misses.std(), misses.max()]
        return pd.DataFrame(rows, ["MAE", "relative (%)", "s.d.", "maximum"]).T

    def tuning_and_test_errors(self, neighbours: Mapping[str, Forecast]) -> pd.DataFrame:
        """For each set of hour weights, the MAE in the month that they were tuned on, and in the test."""
        rows = {}
        for name, result in neighbours.items():
            assert isinstance(result.model, KWNN)
            cost = tuning_cost(self.market.history(self.test[0]).prices, len(self.tuning), result.model.k)
            rows[name] = [cost(result.model.weights_[None])[0], mae(result.actual, result.point)]
        return pd.DataFrame(rows, ["MAE, tuning month", "MAE, test"]).T

    def daily_coefficients(self) -> pd.DataFrame:
        """Model 2's coefficients as they were on each test day."""
        lags = lag_set(2)
        fits = [fit_lags(self.market.history(day).prices.ravel(), lags) for day in self.test]
        return pd.DataFrame(fits, self.test, [f"lag {lag}" for lag in lags])

    def losses_with_lags(self, model: int, *further: int) -> pd.Series:
        """Each test day's MAE of model 1 or 2 with further lags, fitted once on the two opening months."""
        lags = np.append(lag_set(model), further).astype(int)
        known = [self.market.history(day).prices.ravel() for day in self.test]
        fitted = fit_lags(known[0], lags)
        point = np.array([run_recursively(prices, lags, fitted, 24) for prices in known])
        return Forecast("dynamic-regression", self.market, self.test, point).daily_losses()

    def mae_with_look_ahead(self, regression: Forecast) -> float:
        """The test MAE if every lag read the real price, even within the day being forecast."""
        model = regression.model
        assert isinstance(model, DynamicRegression)
        prices = self.market.prices.ravel()
        hours = np.arange(prices.size - 24 * len(self.test), prices.size)
        return mae(prices[hours], prices[hours[:, None] - lag_set(model.lags)] @ model.coefficients_)


def last_eight_months(market: Market, country: str = "") -> EightMonths:
    """The paper's January to August, or whichever eight months end the data."""
    all_days = market.between(market.last_day + pd.Timedelta(days=1) - pd.DateOffset(months=8), market.last_day)
    return EightMonths(all_days.working_days(country), all_days)


def coefficients(regressions: Mapping[str, Forecast]) -> pd.DataFrame:
    """A row for each lag, and a column for each fitted regression."""
    columns = {}
    for name, result in regressions.items():
        assert isinstance(result.model, DynamicRegression)
        columns[name] = pd.Series(result.model.coefficients_, lag_set(result.model.lags))
    return pd.DataFrame(columns).rename(lambda lag: f"lag {lag}")
