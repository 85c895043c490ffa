"""A market's prices and drivers, as days by periods."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from epflib.arrays import BoolArray, FloatArray, IntArray
from epflib.data import grid
from epflib.data.calendars import Day, is_holiday, parse_day
from epflib.data.history import OUTCOME_LAG, Driver, History, hourly_means
from epflib.data.timetable import Auction, Timing
from epflib.errors import EpfError


@dataclass(frozen=True, eq=False, repr=False)
class Market:
    """Prices as days by periods, with unit, time zone and drivers. Get one from `load`.

    name, unit: of the data and of its prices, for tables and figures.
    days, prices: what models see. Every day has the same periods; short gaps are filled and long ones are NaN.
    observed: which cells hold a real price.
    table: the real periods as they were read.
    tz, country, zone: the auction's time zone, whose holidays apply, and the bidding zone if a file named it.
    drivers: the other series, by name.
    early: prices from auctions that close sooner, as EXAA's and the Swiss one do. Only `before_auction` uses them,
        in place of any driver of the same name.
    notes: what was assumed and repaired in reading.
    """

    name: str
    days: pd.DatetimeIndex
    prices: FloatArray
    observed: BoolArray
    table: pd.DataFrame
    unit: str
    tz: str | None
    country: str | None
    drivers: dict[str, Driver] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    zone: str | None = None
    early: dict[str, Driver] = field(default_factory=dict)
    _early_table: pd.DataFrame | None = None
    _auction: Auction | None = None
    _former_names: Mapping[str, str] = field(default_factory=dict)

    def __repr__(self) -> str:
        span = f"{self.first_day:%Y-%m-%d} to {self.last_day:%Y-%m-%d}"
        return f"<Market {self.name}: {span}, {self.periods} periods a day, {self.unit}>"

    @property
    def periods(self) -> int:
        """Periods in a day without a clock change."""
        return self.prices.shape[1]

    @property
    def complete(self) -> BoolArray:
        """Which days have every price, real or filled."""
        return np.isfinite(self.prices.sum(axis=1))

    @property
    def first_day(self) -> pd.Timestamp:
        """The first complete day."""
        return self.days[self.complete.argmax()]

    @property
    def last_day(self) -> pd.Timestamp:
        """The last complete day."""
        return self.days[-1 - self.complete[::-1].argmax()]

    def profiles(self, driver: str | None = None) -> pd.DataFrame:
        """Prices, or a driver, with a row for each day and a column for each period."""
        return pd.DataFrame(self.prices if driver is None else self.drivers[driver].values, self.days)

    def series(self) -> pd.Series:
        """The grid's prices in one column, by the local clock."""
        offsets = np.arange(self.periods) * np.timedelta64(grid.DAY_MINUTES // self.periods, "m")
        times = pd.DatetimeIndex((self.days.to_numpy()[:, None] + offsets).ravel())
        return pd.Series(self.prices.ravel(), times, name="price")

    def history(self, day: Day) -> History:
        """What is known when bids for `day` close."""
        day = parse_day(day)
        market = self.including(day) if day > self.days[-1] else self
        return History(market.days, market.prices[:-1], market.drivers, self.country).before(day)

    def before_auction(self) -> "Market":
        """What a bidder has shortly before bids close: late forecasts up to today, `early` prices up to tomorrow."""
        drivers = {name: driver.delayed() if driver.late else driver for name, driver in self.drivers.items()}
        others = {name: driver for name, driver in drivers.items() if name not in self.early}
        return replace(self, drivers=self.early | others, early={})

    def between(self, start: Day, end: Day) -> "Market":
        """The days from `start` to `end`, both included."""
        return self._select((self.days >= parse_day(start)) & (self.days <= parse_day(end)))

    def working_days(self, country: str | None = None) -> "Market":
        """Monday to Friday without public holidays. To a model, Friday is then the day before Monday."""
        return self._select((self.days.day_of_week < 5) & ~is_holiday(self.days, country or self.country))

    def hourly(self) -> "Market":
        """The same with shorter periods averaged to hours."""
        if self.periods == 24:
            return self
        hour = self.table.index - pd.to_timedelta(self.table.index.minute, unit="min")
        return replace(
            self._with_each_driver(hourly_means),
            prices=hourly_means(self.prices),
            observed=self.observed.reshape(len(self.days), 24, -1).max(axis=2),
            table=self.table.groupby(hour.rename("time")).mean(),
        )

    def with_driver(self, name: str, values: pd.Series, *, lag: int = 0) -> "Market":
        """Add a series indexed by period start, such as your own forecasts, known `lag` days late."""
        times = pd.DatetimeIndex(values.index)
        if times.tz is not None:
            times = times.tz_convert(self.tz) if self.tz else times
        row = self.days.get_indexer(times.tz_localize(None).normalize())
        if lag < 0 or not (row >= 0).any():
            raise EpfError(f"Driver {name!r} needs a lag of 0 or more, and times that {self.name} covers.")
        cells = row * self.periods + grid.wall_minutes(times) % grid.DAY_MINUTES * self.periods // grid.DAY_MINUTES
        laid_out = grid.average_into_cells(values.to_numpy(float)[row >= 0], cells[row >= 0], self.prices.shape)
        early = {other: price for other, price in self.early.items() if other != name}
        return replace(self, drivers={**self.drivers, name: Driver(laid_out, lag)}, early=early)

    def including(self, day: pd.Timestamp) -> "Market":
        """The same with an empty row for `day`, if it has none."""
        if day in self.days:
            return self
        row = int(self.days.searchsorted(day))
        return replace(
            self._with_each_driver(lambda values: np.insert(values, row, np.nan, axis=0)),
            days=self.days.insert(row, day),
            prices=np.insert(self.prices, row, np.nan, axis=0),
            observed=np.insert(self.observed, row, False, axis=0),
        )

    def _select(self, rows: BoolArray) -> "Market":
        if not rows.any():
            raise EpfError(f"{self!r} has none of the days asked for. Choose days that it covers.")
        return replace(
            self._with_each_driver(lambda values: values[rows]),
            days=self.days[rows],
            prices=self.prices[rows],
            observed=self.observed[rows],
            table=self.table[self.table.index.tz_localize(None).normalize().isin(self.days[rows])],
        )

    def _with_each_driver(self, change: Callable[[FloatArray], FloatArray]) -> "Market":
        def changed(drivers: dict[str, Driver]) -> dict[str, Driver]:
            return {name: replace(driver, values=change(driver.values)) for name, driver in drivers.items()}

        return replace(self, drivers=changed(self.drivers), early=changed(self.early))


def build_market(
    table: pd.DataFrame,
    *,
    name: str,
    unit: str,
    country: str | None = None,
    lags: Mapping[str, int] | None = None,
    notes: Sequence[str] = (),
) -> Market:
    """Lay out a sorted table of real periods: a `price` column and drivers, indexed by period start."""
    table = table.rename_axis("time")
    tz = None if table.index.tz is None else str(table.index.tz)
    day, minute = np.divmod(grid.wall_minutes(table.index), grid.DAY_MINUTES)
    days = pd.date_range(pd.Timestamp(int(day.min()), unit="D"), periods=int(np.ptp(day)) + 1, unit="ns")
    day -= day.min()

    # Each day has its own period length, so that a history may turn from hourly to quarter-hourly.
    priced = table["price"].notna().to_numpy()
    length = np.full(len(days), 60)
    np.gcd.at(length, day[priced], minute[priced])
    step = int(np.gcd.reduce(length))
    if step < 5:
        odd = table.index[priced & (minute % 5 > 0)][0]
        raise EpfError(f"{name} has a period starting at {odd}. Periods must last 5, 15, 30 or 60 minutes.")
    length[np.bincount(day[priced], minlength=len(days)) == 0] = step
    shape = (len(days), grid.DAY_MINUTES // step)
    repeats = np.where(priced, length[day] // step, 1)
    source = np.repeat(np.arange(len(table)), repeats)
    within = np.arange(len(source)) - np.repeat(np.cumsum(repeats) - repeats, repeats)
    cells = (day * shape[1] + minute // step)[source] + within

    grids = {c: grid.average_into_cells(table[c].to_numpy(float)[source], cells, shape) for c in table}
    raw = grids.pop("price")
    grids = {column: grid.fill_within_days(_spread_hours(values)) for column, values in grids.items()}
    drivers = {column: Driver(values, (lags or {}).get(column, OUTCOME_LAG)) for column, values in grids.items()}
    market = Market(name, days, grid.fill_short_gaps(raw), ~np.isnan(raw), table, unit, tz, country, drivers)
    lengths = sorted(set(length.tolist()), reverse=True)
    if len(lengths) > 1:
        mixed = " and ".join(map(str, lengths))
        notes = [*notes, f"Periods of {mixed} minutes are mixed; models see the longer ones repeated."]
    prices_in_cell = np.bincount(cells[priced[source]], minlength=raw.size).reshape(shape)
    return replace(market, notes=(*notes, *_repairs(market, prices_in_cell)))


def timings_of(market: Market) -> dict[str, Timing]:
    """The timing of each driver and each early price."""
    only_early = {name: price for name, price in market.early.items() if name not in market.drivers}
    return {
        name: Timing(driver.lag, driver.stand_in, driver.late, driver.is_price, early=name in market.early)
        for name, driver in (market.drivers | only_early).items()
    }


def with_timings(market: Market, timings: Mapping[str, Timing]) -> Market:
    """The market with these of its series, each known as its timing says."""
    series = market.early | market.drivers
    timed = {name: Driver(series[name].values, t.lag, t.stand_in, t.late, t.is_price) for name, t in timings.items()}
    also_drivers = [name for name, timing in timings.items() if timing.early and timing.lag > 0]
    only_early = [name for name, timing in timings.items() if timing.early and timing.lag == 0]
    early = {name: Driver(series[name].values, 0, is_price=True) for name in also_drivers}
    early |= {name: timed.pop(name) for name in only_early}
    if not (moved := [name for name in only_early if name in market.table]):
        return replace(market, drivers=timed, early=early)
    table = market.table.drop(columns=moved).dropna(how="all")
    return replace(market, drivers=timed, early=early, table=table, _early_table=market.table[moved])


def with_former_names(market: Market, wanted: Collection[str]) -> Market:
    """The market in which a driver goes by the name that an earlier release gave it, if that one is `wanted`."""
    former = {name: old for old, name in market._former_names.items() if old in wanted}
    return replace(market, drivers={former.get(name, name): driver for name, driver in market.drivers.items()})


def whole_table(market: Market) -> pd.DataFrame:
    """The real periods of a market that was just loaded, with its early prices too."""
    table = market.table if market._early_table is None else market.table.join(market._early_table, how="outer")
    return table[["price", *timings_of(market)]].dropna(how="all")


def _spread_hours(values: FloatArray) -> FloatArray:
    """Repeat a driver given once an hour over the hour's shorter periods."""
    hours = values.reshape(len(values), 24, -1)
    once = np.isnan(hours[:, :, 1:]).all(axis=2, keepdims=True)
    return np.where(once, hours[:, :, :1], hours).reshape(values.shape)


def _repairs(market: Market, prices_in_cell: IntArray) -> list[str]:
    _, cells = grid.real_periods(market.days, market.periods, market.tz)
    occurrences = np.bincount(cells, minlength=market.prices.size).reshape(market.prices.shape)
    filled = ~market.observed & ~np.isnan(market.prices)
    repeated = market.observed & (occurrences > 1)
    inside = (market.days >= market.first_day) & (market.days <= market.last_day)
    counts = {
        "Clock changes: {} skipped spring periods interpolated for the models.": filled & (occurrences == 0),
        "Clock changes: {} repeated autumn periods averaged for the models.": repeated & (prices_in_cell > 1),
        "Short gaps: {} repeated autumn periods have one price of their two.": repeated & (prices_in_cell == 1),
        "Short gaps: {} periods filled for the models, never scored.": filled & (occurrences > 0),
        "Long gaps: {} days left incomplete.": inside & ~market.complete,
        "Incomplete first or last days: {}.": ~inside & market.observed.any(axis=1),
    }
    return [text.format(found.sum()) for text, found in counts.items() if found.any()]
