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

LOOKBACK_DAYS = 190
_SOFTNESS = 2.0


@dataclass(frozen=True)
class Features:
    """A row for each day of a history's calendar. `hourly` is days by 24 by features, `daily` days by features."""

    hourly: FloatArray
    daily: FloatArray
    target: FloatArray
    anchor: FloatArray
    level: FloatArray
    scale: FloatArray

    def prices(self, departures: FloatArray, rows: slice | int = -1) -> FloatArray:
        """Turn forecasts of `target` back into prices."""
        return self.level[rows] + self.scale[rows] * np.sinh(np.clip(self.anchor[rows] + departures, -8, 8))


def build_features(history: History, driver_units: Mapping[str, float]) -> Features:
    """The features of an hourly history. Row d uses only what was known when bids for day d closed."""
    today, yesterday = history.price_lag(0), history.price_lag(1)
    week = _median([history.price_lag(lag) for lag in range(1, 8)])
    level = (_day_mean(week) + np.median(yesterday, axis=1, keepdims=True)) / 2
    change = _day_mean(np.abs(yesterday - history.price_lag(2)))
    typical = _rolling(change, 28).median().to_numpy()
    floor = 0.01 * _rolling(_day_mean(np.abs(yesterday)), 28).mean().to_numpy() + 1e-6
    scale = _SOFTNESS * (0.7 * typical + 0.3 * _rolling(change, 7).median().to_numpy() + floor)

    def relative(prices: FloatArray) -> FloatArray:
        return np.arcsinh((prices - level) / scale)

    lags = {lag: relative(history.price_lag(lag)) for lag in (1, 2, 3, 7)}
    anchor = (lags[1] + relative(week)) / 2
    month = relative(_rolling(yesterday, 28).median().to_numpy())
    weekday_effect = _median(
        [relative(history.price_lag(lag)) - relative(lagged(week, lag - 4)) for lag in (7, 14, 21, 28, 35)]
    )
    usual_step = _median(
        [relative(history.price_lag(lag)) - relative(history.price_lag(lag + 1)) for lag in (7, 14, 21, 28, 35)]
    )
    hourly = [anchor, *(lag - anchor for lag in lags.values()), month - anchor, weekday_effect, usual_step]
    daily = [
        *(_day_mean(lag) for lag in lags.values()),
        lags[1].min(axis=1, keepdims=True),
        lags[1].max(axis=1, keepdims=True),
        lags[1][:, -1:] - relative(week)[:, -1:],
        lags[1][:, -1:] - lags[2][:, -1:],
        lags[1][:, -1:] - lags[1][:, -3:-2],
        _day_mean(month),
        relative(_rolling(level, 91).mean().to_numpy()),
        np.arcsinh(level / scale),
        np.arcsinh(change / scale),
        np.log(scale / _rolling(scale, 140).mean().to_numpy()),
        *_calendar(history),
    ]
    series = [history.known(name) / unit for name, unit in driver_units.items()]
    for values in series:
        steps = [values - lagged(values, lag) for lag in (1, 2, 7)]
        excess = values - _rolling(lagged(values, 1), 7).mean().to_numpy()
        centred = values - _rolling(_day_mean(values), 28).mean().to_numpy()
        hourly += [centred, *steps, excess]
        daily += [_day_mean(centred), _day_mean(steps[0]), _day_mean(excess), lagged(excess, 1)[:, -1:]]
    if series:
        hourly += [relative(prices) - anchor for prices in _supply_curve_forecasts(today, series, scale)]
    return Features(np.stack(hourly, axis=2), np.hstack(daily), relative(today) - anchor, anchor, level, scale)


def _day_mean(values: FloatArray) -> FloatArray:
    return values.mean(axis=1, keepdims=True)


def _rolling(values: FloatArray, days: int) -> pd.api.typing.Rolling:
    return pd.DataFrame(values).rolling(days, min_periods=1)


def _median(arrays: list[FloatArray]) -> FloatArray:
    """The median across arrays, ignoring NaN."""
    ordered = np.sort(np.stack(arrays, axis=-1))
    count = np.isfinite(ordered).sum(axis=-1, keepdims=True)
    middle = np.concatenate([np.maximum(count - 1, 0) // 2, count // 2], axis=-1)
    return np.take_along_axis(ordered, middle, axis=-1).mean(axis=-1)


def driver_unit(values: FloatArray) -> float:
    """Twice a driver's mean change from day to day."""
    steps = np.abs(np.diff(values, axis=0))
    steps = steps[np.isfinite(steps)]
    return 2 * float(steps.mean()) if steps.any() else 1.0


def _calendar(history: History) -> list[FloatArray]:
    days = history.calendar
    holidays = [is_holiday(days + pd.Timedelta(days=shift), history.country) for shift in (0, -1, 1, -7)]
    year_end = ((days.month == 12) & (days.day >= 24)) | ((days.month == 1) & (days.day <= 2))
    off = [holiday | ((days.dayofweek + shift) % 7 >= 5) for holiday, shift in zip(holidays, (0, -1, 1))]
    angle = 2 * np.pi * days.dayofyear.to_numpy() / 365.25
    columns = [*holidays, *off, year_end, is_holiday(days, None), np.sin(angle), np.cos(angle)]
    return [np.column_stack(columns).astype(float), np.eye(7)[days.dayofweek]]


def _supply_curve_forecasts(prices: FloatArray, drivers: list[FloatArray], scale: FloatArray) -> list[FloatArray]:
    """Yesterday's and the past week's prices, moved by the drivers along the recent weeks' supply curve."""
    inputs = np.stack(drivers, axis=2)
    forecasts = []
    for days, memory in ((1, 0.93), (7, 0.93)):
        base = _rolling(lagged(prices, 1), days).mean().to_numpy()
        moves = inputs - np.stack([_rolling(lagged(d, 1), days).mean().to_numpy() for d in drivers], axis=2)
        responses = np.clip(prices - base, -3 * scale, 3 * scale)
        usable = np.nan_to_num(moves) * np.isfinite(responses)[..., None]
        squares = lfilter([0, 1], [1, -memory], usable.transpose(0, 2, 1) @ usable, axis=0)
        products = lfilter(
            [0, 1], [1, -memory], usable.transpose(0, 2, 1) @ np.nan_to_num(responses)[..., None], axis=0
        )
        slopes = np.linalg.solve(squares + 3 * np.eye(len(drivers)), products)
        forecasts.append(base + (moves @ slopes)[..., 0])
    return forecasts
