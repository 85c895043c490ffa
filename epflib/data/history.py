"""What a forecaster knows when bids close."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from epflib.arrays import FloatArray
from epflib.errors import MissingInputError, unknown_name

# Bids close around noon on the day before delivery, so the last fully measured day is two days back.
OUTCOME_LAG = 2


@dataclass(frozen=True, eq=False)
class Driver:
    """An explanatory series as days by periods.

    When bids for day D close it is known up to day D - `lag`; a day-ahead forecast has lag 0.
    `stand_in` marks an outcome that poses as a forecast, and which a bidder would not have.
    `late` marks a forecast that is published after the auction; `Market.before_auction` gives it lag 1.
    `is_price` marks another auction's price of electricity, in the market's own unit.
    """

    values: FloatArray
    lag: int
    stand_in: bool = False
    late: bool = False
    is_price: bool = False

    @property
    def is_forecast(self) -> bool:
        """Whether it looks ahead: to the delivery day or, if it comes too late for that, to the day before."""
        return self.lag == 0 or self.late

    def delayed(self) -> "Driver":
        """The same if its values for the delivery day come after bids close."""
        return replace(self, lag=max(self.lag, 1), late=True, is_price=False)


@dataclass(frozen=True, eq=False)
class History:
    """Everything known when bids for `day` close; all that a model is handed.

    calendar: the earlier days, and last the delivery day.
    prices: the earlier days by periods; NaN in long gaps.
    drivers: by name, each with a row for every day of the calendar; NaN where missing or not yet known.
    country: whose public holidays apply.
    """

    calendar: pd.DatetimeIndex
    prices: FloatArray
    drivers: dict[str, Driver] = field(default_factory=dict)
    country: str | None = None

    @property
    def day(self) -> pd.Timestamp:
        """The delivery day."""
        return self.calendar[-1]

    @property
    def periods(self) -> int:
        """Periods in a day."""
        return self.prices.shape[1]

    def before(self, day: pd.Timestamp) -> "History":
        """A copy that holds only what was known when bids for `day` closed."""
        past = min(int(self.calendar.searchsorted(day)), len(self.prices))
        on_calendar = self.calendar[past] == day
        drivers = {}
        for name, driver in self.drivers.items():
            values = driver.values[: past + 1].copy()
            unknown = driver.lag if on_calendar else max(driver.lag, 1)
            values[max(len(values) - unknown, 0) :] = np.nan
            drivers[name] = replace(driver, values=values)
        calendar = self.calendar[: past + 1] if on_calendar else self.calendar[:past].insert(past, day)
        return History(calendar, self.prices[:past].copy(), drivers, self.country)

    def last(self, days: int) -> "History":
        """The same with at most `days` days of prices."""
        rows = slice(max(len(self.prices) - days, 0), None)
        drivers = {name: replace(driver, values=driver.values[rows]) for name, driver in self.drivers.items()}
        return History(self.calendar[rows], self.prices[rows], drivers, self.country)

    def hourly(self) -> "History":
        """The same with shorter periods averaged to hours."""
        if self.periods <= 24:
            return self
        drivers = {name: replace(d, values=hourly_means(d.values)) for name, d in self.drivers.items()}
        return History(self.calendar, hourly_means(self.prices), drivers, self.country)

    def known(self, name: str) -> FloatArray:
        """A driver delayed by its lag: row d holds the latest day known when bids for day d closed."""
        if name not in self.drivers:
            raise unknown_name("driver", name, self.drivers)
        return lagged(self.drivers[name].values, self.drivers[name].lag)

    def require(self, name: str) -> FloatArray:
        """`known`, with an error if the delivery day's row is incomplete."""
        values = self.known(name)
        if np.isnan(values[-1]).any():
            raise MissingInputError(
                f"Driver {name!r} is missing for {self.day:%Y-%m-%d}. Add its values or leave it out."
            )
        return values

    def price_lag(self, days: int) -> FloatArray:
        """For each calendar row, the delivery day's included, the prices of `days` days before."""
        shifted = np.full((len(self.prices) + 1, self.periods), np.nan)
        earlier = self.prices[: max(len(shifted) - days, 0)]
        shifted[days : days + len(earlier)] = earlier
        return shifted


def day_by_day(history: History, days: pd.DatetimeIndex) -> Iterator[History]:
    """`history.before` each of some rising days of the calendar, without copying the whole past for each.

    The histories share arrays that are filled in as the days pass, so a model must neither change nor keep them.
    """
    prices, filled = np.full(history.prices.shape, np.nan), 0
    values = {name: np.full(driver.values.shape, np.nan) for name, driver in history.drivers.items()}
    for past in history.calendar.searchsorted(days).tolist():
        prices[filled:past] = history.prices[filled:past]
        drivers = {}
        for name, driver in history.drivers.items():
            new = slice(max(filled - driver.lag, 0), max(past + 1 - driver.lag, 0))
            values[name][new] = driver.values[new]
            drivers[name] = replace(driver, values=values[name][: past + 1])
        filled = past
        yield History(history.calendar[: past + 1], prices[:past], drivers, history.country)


def lagged(values: FloatArray, rows: int) -> FloatArray:
    """Shift down by `rows`, with NaN on top."""
    shifted = np.full(values.shape, np.nan)
    shifted[rows:] = values[: max(len(values) - rows, 0)]
    return shifted


def hourly_means(values: FloatArray) -> FloatArray:
    """Average days by periods to days by 24 hours."""
    return values.reshape(len(values), 24, values.shape[1] // 24).mean(axis=2)
