"""Pair series by their dates. An array has none, so it is paired by position."""

import re
from typing import Any, TypeAlias, TypeGuard

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epflib.arrays import FloatArray, IntArray
from epflib.errors import EpfError

Table: TypeAlias = pd.Series | pd.DataFrame

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_ISO_OFFSET = re.compile(r":\d\d(Z|[+-]\d\d:?\d\d)$")


def has_dates(values: Any) -> TypeGuard[Table]:
    """Whether it is a Series or a DataFrame whose rows are named by days or times."""
    return isinstance(values, Table) and dates_of(values.index) is not None


def dates_of(labels: pd.Index) -> pd.Index | None:
    """The labels as timestamps, if they are dates in any form. Of several levels, such as day and hour, one must be."""
    if isinstance(labels, pd.DatetimeIndex):
        return labels
    if isinstance(labels, pd.PeriodIndex):
        return labels.to_timestamp()
    if isinstance(labels, pd.MultiIndex):
        levels = [labels.get_level_values(number) for number in range(labels.nlevels)]
        dated = [dates_of(level) for level in levels]
        if all(dates is None for dates in dated):
            return None
        return pd.MultiIndex.from_arrays([level if dates is None else dates for level, dates in zip(levels, dated)])
    if labels.empty or not _ISO_DATE.match(first := str(labels[0])):
        return None
    try:
        return pd.to_datetime(labels.astype(str), format="ISO8601", utc=bool(_ISO_OFFSET.search(first)))
    except ValueError:
        return None


def on_shared_days(losses: Table, rival_losses: Table) -> tuple[Table, Table]:
    """Two dated tables on the days that both have, the earliest first."""
    days, rival_days = _comparable(losses.index, rival_losses.index)
    losses, rival_losses = losses.set_axis(days), rival_losses.set_axis(rival_days)
    if not days.equals(rival_days):
        _refuse_repeats(days, rival_days)
        days = days[days.isin(rival_days)]
        if days.empty:
            raise EpfError("The two sets of losses have no day in common. Score both forecasts on the same days.")
        losses, rival_losses = losses.loc[days], rival_losses.loc[days]
    # Days that repeat may be those of several markets, one after the other, and sorting would mix them.
    if days.is_monotonic_increasing or not days.is_unique:
        return losses, rival_losses
    return losses.sort_index(), rival_losses.sort_index()


def beside_prices(actual: ArrayLike, *forecasts: ArrayLike) -> list[FloatArray]:
    """The prices and each forecast as arrays, in the order of the prices.

    A price whose time is not among those of a dated forecast becomes NaN, and so is not scored. Prices without
    dates take those of the first forecast that has some, so that two such forecasts are paired with each other.
    """
    if all(map(_has_a_column_for_each_day, (actual, *forecasts))):
        return [values.T for values in beside_prices(*map(np.transpose, (actual, *forecasts)))]
    prices, paired = np.asarray(actual, dtype=float), []
    dated = next(filter(has_dates, (actual, *forecasts)), None)
    for forecast in forecasts:
        values = np.asarray(forecast, dtype=float)
        if dated is not None and forecast is not dated and has_dates(forecast) and dated.shape[:1] == prices.shape[:1]:
            rows = _rows_for(dated, forecast)
            values = np.asarray(_with_columns_of(dated, forecast), dtype=float)[rows]
            if (rows < 0).any():
                prices = prices.copy()
                prices[rows < 0] = values[rows < 0] = np.nan
        paired.append(values)
    return [prices, *paired]


def _has_a_column_for_each_day(values: ArrayLike) -> bool:
    return isinstance(values, pd.DataFrame) and not has_dates(values) and dates_of(values.columns) is not None


def _rows_for(actual: Table, forecast: Table) -> IntArray:
    """For each price the row of its forecast, or -1."""
    times, forecast_times = _comparable(actual.index, forecast.index)
    if times.equals(forecast_times):
        return np.arange(len(times))
    _refuse_repeats(times, forecast_times)
    rows = forecast_times.get_indexer(times)
    shared = rows >= 0
    if shared.sum() == min(len(times), len(forecast_times)) > 0:
        return rows
    # A naive forecast is often written as a slice, `mae(prices[24:], prices[:-24])`. By date, it would be perfect.
    if shared.any() and actual.shape == forecast.shape:
        prices, forecasts = actual.to_numpy(float)[shared], forecast.to_numpy(float)[rows[shared]]
        if np.array_equal(prices, forecasts, equal_nan=True) and _is_earlier(forecast_times, times):
            return np.arange(len(times))
    raise EpfError(
        f"The prices are of {_span(times)}, and the forecasts of {_span(forecast_times)}; each has times that the "
        "other lacks. Index each forecast by the time that it is for, and give the prices of all those times."
    )


def _is_earlier(times: pd.Index, others: pd.Index) -> bool:
    return all(time < other for time, other in zip(times, others))


def _with_columns_of(actual: Table, forecast: Table) -> Table:
    """Columns with the same names in another order are put in that of the prices."""
    if actual.ndim == forecast.ndim == 2 and actual.columns.is_unique and set(actual) == set(forecast):
        return forecast[actual.columns]
    return forecast


def _comparable(labels: pd.Index, other_labels: pd.Index) -> tuple[pd.Index, pd.Index]:
    """Two sets of dates on one clock."""
    first, second = dates_of(labels), dates_of(other_labels)
    assert first is not None and second is not None
    if first.nlevels != second.nlevels:
        if len(first) == len(second) and _days_of(first).equals(_days_of(second)):
            return first, first
        raise EpfError("The two series are indexed in different ways. Index both by one column of days or times.")
    if first.nlevels > 1:
        return first, second
    if first.tz == second.tz:
        return first, second
    if first.is_normalized and second.is_normalized:  # days, which are the same in every zone
        return first.tz_localize(None), second.tz_localize(None)
    if first.tz is not None and second.tz is not None:
        return first, second.tz_convert(first.tz)
    zoned, bare = (first, second) if second.tz is None else (second, first)
    if bare.equals(zoned.tz_localize(None)) or bare.equals(zoned.tz_convert(None)):
        return zoned, zoned
    raise EpfError(
        f"One series has its times in {zoned.tz}, and the other has no time zone. "
        "Give that one the zone of its clock with `tz_localize`."
    )


def _days_of(dates: pd.Index) -> pd.DatetimeIndex:
    levels = map(dates.get_level_values, range(dates.nlevels))
    return next(level for level in levels if isinstance(level, pd.DatetimeIndex)).tz_localize(None).normalize()


def _refuse_repeats(*indexes: pd.Index) -> None:
    for dates in indexes:
        if not dates.is_unique:
            raise EpfError(
                f"{_text(dates[dates.duplicated()][0])} occurs twice in one series, so the two cannot be paired by "
                "date. Keep one row for each day or time; an hour that the clock repeats needs its time zone."
            )


def _span(dates: pd.Index) -> str:
    return f"{_text(dates.min())} to {_text(dates.max())}" if len(dates) else "no time"


def _text(date: object) -> str:
    if isinstance(date, tuple):
        return " ".join(map(_text, date))
    return f"{date:%Y-%m-%d %H:%M}".removesuffix(" 00:00") if isinstance(date, pd.Timestamp) else str(date)
