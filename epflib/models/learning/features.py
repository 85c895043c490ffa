"""Inputs for the learned models, relative to each day's recent price level and volatility.

On that scale a calm year and a crisis look alike, so one configuration serves every market.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from epflib.arrays import FloatArray
from epflib.data.calendars import is_holiday
from epflib.data.history import History, lagged

# The days that one day's features reach back.
LOOKBACK_DAYS = 200
_SAME_WEEKDAY = (7, 14, 21, 28, 35)


@dataclass(frozen=True)
class Features:
    """A row for each day of a calendar.

    `curves` and `details` are days by hours by features, and `daily` is days by features. The `target` is
    the price's departure from an `anchor` of recent prices, after asinh((price - level) / scale).
    """

    curves: FloatArray
    details: FloatArray
    daily: FloatArray
    target: FloatArray
    anchor: FloatArray
    level: FloatArray
    scale: FloatArray

    def by_hour(self, days: np.ndarray | slice) -> FloatArray:
        """Days by hours by features; the last feature is the hour."""
        curves = self.curves[days]
        hours = np.broadcast_to(np.arange(24.0)[:, None], (len(curves), 24, 1))
        daily = np.repeat(self.daily[days, None], 24, axis=1)
        return np.concatenate([curves, self.details[days], daily, hours], axis=2, dtype=np.float32)

    def by_day(self, days: np.ndarray | slice) -> FloatArray:
        """Days by features, with whole daily curves."""
        curves = self.curves[days]
        return np.hstack([curves.reshape(len(curves), -1), self.daily[days]], dtype=np.float32)

    def last_prices(self, departures: FloatArray) -> FloatArray:
        """Turn a forecast of the last day's `target` back into prices."""
        return self.level[-1] + self.scale[-1] * np.sinh(np.clip(self.anchor[-1] + departures, -8, 8))


def driver_unit(values: FloatArray) -> float:
    """Twice a driver's mean change from day to day."""
    steps = np.abs(np.diff(values, axis=0))
    steps = steps[np.isfinite(steps)]
    return 2 * float(steps.mean()) if steps.any() else 1.0


def build_features(history: History, driver_units: Mapping[str, float]) -> Features:
    """The features of an hourly history. Row d uses only what was known when bids for day d closed."""
    builder = _Builder(history)
    drivers = [history.known(name) / unit for name, unit in driver_units.items()]
    builder.add_prices()
    builder.add_calendar()
    builder.add_analogues(drivers)
    for driver in drivers:
        builder.add_driver(driver)
    if drivers:
        builder.add_supply_curves(drivers)
    return Features(
        np.stack(builder.curves, axis=2),
        np.stack(builder.details, axis=2),
        np.hstack(builder.daily),
        builder.departure(builder.prices),
        builder.anchor,
        builder.level,
        builder.scale,
    )


class _Builder:
    def __init__(self, history: History) -> None:
        self.history, self.prices = history, history.price_lag(0)
        self.yesterday = yesterday = lagged(self.prices, 1)
        self.week = _median([lagged(self.prices, lag) for lag in range(1, 8)])
        self.level = (_day_mean(self.week) + np.median(yesterday, axis=1, keepdims=True)) / 2
        self.change = np.abs(yesterday - lagged(self.prices, 2))
        typical = 0.7 * _trailing_median(_day_mean(self.change), 28) + 0.3 * _trailing_median(_day_mean(self.change), 7)
        self.scale = 2 * (typical + 0.01 * _trailing_mean(_day_mean(np.abs(yesterday)), 28) + 1e-6)
        self.anchor = (self.relative(yesterday) + self.relative(self.week)) / 2
        self.off_today = self._days_off(0)
        self.curves: list[FloatArray] = []
        self.details: list[FloatArray] = []
        self.daily: list[FloatArray] = []

    def relative(self, prices: FloatArray) -> FloatArray:
        ratio = (prices - self.level) / self.scale
        return np.copysign(np.log(np.abs(ratio) + np.sqrt(ratio * ratio + 1)), ratio)  # asinh, but vectorised

    def departure(self, prices: FloatArray) -> FloatArray:
        return self.relative(prices) - self.anchor

    def add_prices(self) -> None:
        days = {lag: self.relative(lagged(self.prices, lag)) for lag in range(1, 9)}
        last, month = days[1], self.relative(_trailing_median(self.yesterday, 28))
        same = {lag: self.relative(lagged(self.prices, lag)) for lag in _SAME_WEEKDAY}
        weekday_effect = _median([same[lag] - self.relative(lagged(self.week, lag - 4)) for lag in same])
        usual_step = _median([same[lag] - self.relative(lagged(self.prices, lag + 1)) for lag in same])
        lags = [days[lag] for lag in (1, 2, 3, 7)]
        self.curves += [self.anchor, *(day - self.anchor for day in (*lags, month)), weekday_effect, usual_step]
        week = [days[lag] for lag in range(1, 8)]
        self.details += [
            *_neighbours(self.anchor),
            *_neighbours(last - self.anchor),
            self.anchor - _day_mean(self.anchor),
            np.fmin.reduce(week) - self.anchor,
            np.fmax.reduce(week) - self.anchor,
            last[:, -1:] - self.anchor,
            np.arcsinh(_trailing_mean(self.change, 14) / self.scale),
        ]
        evening = last[:, -1:]
        self.daily += [
            *map(_day_mean, (*lags, month)),
            *(summary(last, axis=1, keepdims=True) for summary in (np.min, np.max, np.std)),
            (last - self.anchor).reshape(-1, 6, 4).mean(axis=2),
            *(evening - other for other in (self.relative(self.week)[:, -1:], days[2][:, -1:], last[:, -3:-2])),
            self.relative(_trailing_mean(self.level, 91)),
            np.arcsinh(self.level / self.scale),
            np.arcsinh(_day_mean(self.change) / self.scale),
            np.log(self.scale / _trailing_mean(self.scale, 140)),
        ]

    def _days_off(self, shift: int) -> tuple[np.ndarray, np.ndarray]:
        days = pd.DatetimeIndex(self.history.calendar.to_numpy() + np.timedelta64(shift, "D"))
        holiday = is_holiday(days, self.history.country)
        return holiday, holiday | (days.dayofweek >= 5)

    def add_calendar(self) -> None:
        days = self.history.calendar
        year_end = ((days.month == 12) & (days.day >= 24)) | ((days.month == 1) & (days.day <= 2))
        angle = 2 * np.pi * days.dayofyear.to_numpy() / 365.25
        flags = [*self.off_today, *self._days_off(-1), *self._days_off(1)]
        columns = [*flags, self._days_off(-7)[0], year_end, is_holiday(days, None), np.sin(angle), np.cos(angle)]
        self.daily += [np.column_stack(columns).astype(float), np.eye(7)[days.dayofweek]]

    def add_analogues(self, drivers: list[FloatArray]) -> None:
        """The same hour's price on recent days of the same kind with similar drivers: a Nadaraya-Watson mean."""
        kind = (self.off_today[1] * np.where(self.history.calendar.dayofweek == 5, 1, 1.5))[:, None]
        total, weighted = np.full(self.prices.shape, 1e-30), np.zeros(self.prices.shape)
        for lag in range(1, 29):
            distance = 3 * sum((values - lagged(values, lag)) ** 2 for values in (kind, *drivers)) + lag / 6
            earlier = self.departure(lagged(self.prices, lag))
            weight = np.exp(-np.fmin(distance, 60)) * np.isfinite(earlier)
            total += weight
            weighted += weight * np.where(np.isfinite(earlier), earlier, 0)
        self.curves.append(weighted / total)
        self.details.append(np.log(total + 1e-3) / 3)
        self.daily.append(_day_mean(weighted / total))

    def add_driver(self, values: FloatArray) -> None:
        steps = [values - lagged(values, lag) for lag in (1, 2, 7)]
        excess = values - _trailing_mean(lagged(values, 1), 7)
        centred = values - _trailing_mean(_day_mean(values), 28)
        self.curves += [centred, *steps, excess]
        self.details += [*_neighbours(centred), *_neighbours(steps[0]), values - _trailing_mean(_day_mean(values), 182)]
        extremes = np.column_stack([values.min(axis=1), values.max(axis=1)])
        self.daily += [*map(_day_mean, (centred, steps[0], excess, lagged(excess, 1))), lagged(excess, 1)[:, -1:]]
        self.daily.append(extremes - lagged(extremes, 1))

    def add_supply_curves(self, drivers: list[FloatArray]) -> None:
        """Yesterday's and the past week's prices, moved by the drivers at the recent weeks' slopes."""
        for days in (1, 7):
            base = _trailing_mean(self.yesterday, days)
            moves = np.stack([values - _trailing_mean(lagged(values, 1), days) for values in drivers], axis=2)
            responses = np.clip(self.prices - base, -3 * self.scale, 3 * self.scale)[..., None]
            usable = np.nan_to_num(moves) * np.isfinite(responses)
            squares, products = (
                lfilter([0, 1], [1, -0.93], usable.transpose(0, 2, 1) @ other, axis=0)
                for other in (usable, np.nan_to_num(responses))
            )
            moved = base + (moves @ np.linalg.solve(squares + 3 * np.eye(len(drivers)), products))[..., 0]
            self.curves.append(self.departure(moved))
            self.daily.append(_day_mean(self.curves[-1]))
        surprise = np.arcsinh(lagged(self.prices - moved, 1) / self.scale)
        self.details.append(surprise)
        self.daily += [_day_mean(surprise), surprise[:, -1:]]


def _day_mean(values: FloatArray) -> FloatArray:
    return values.mean(axis=1, keepdims=True)


def _neighbours(values: FloatArray) -> list[FloatArray]:
    """The steps to the hour before and the hour after."""
    padded = np.pad(values, ((0, 0), (1, 1)), "edge")
    return [padded[:, :-2] - values, padded[:, 2:] - values]


def _trailing_mean(values: FloatArray, days: int) -> FloatArray:
    present = np.isfinite(values)
    sums = np.cumsum([np.where(present, values, 0), present], axis=1)
    sums[:, days:] -= sums[:, :-days].copy()
    return sums[0] / np.where(sums[1] > 0, sums[1], np.nan)


def _trailing_median(values: FloatArray, days: int) -> FloatArray:
    return _median([lagged(values, lag) for lag in range(days)])


def _median(arrays: list[FloatArray]) -> FloatArray:
    """The median across arrays, ignoring NaN."""
    ordered = np.sort(np.stack(arrays, axis=-1))
    count = np.isfinite(ordered).sum(axis=-1, keepdims=True)
    middle = np.concatenate([np.maximum(count - 1, 0) // 2, count // 2], axis=-1)
    return np.take_along_axis(ordered, middle, axis=-1).mean(axis=-1)
