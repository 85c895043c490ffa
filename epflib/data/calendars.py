"""Dates and public holidays."""

from datetime import date
from functools import lru_cache

import numpy as np
import pandas as pd

from epflib.arrays import BoolArray, IntArray
from epflib.errors import EpfError

Day = str | date


def parse_day(day: Day) -> pd.Timestamp:
    """A calendar day, from a date or from text as YYYY-MM-DD."""
    try:
        if isinstance(day, date):
            return pd.Timestamp(day.year, day.month, day.day).as_unit("ns")
        return pd.Timestamp(date.fromisoformat(str(day))).as_unit("ns")
    except ValueError:
        raise EpfError(f"{day!r} is not a day. Write it as YYYY-MM-DD, such as 2019-03-31.") from None


def is_holiday(days: pd.DatetimeIndex, country: str | None) -> BoolArray:
    """Which days are public holidays. With no country: the days that most of Europe takes off."""
    known = _holidays(country, days.min().year, days.max().year)
    return np.isin(days.to_numpy().astype("datetime64[D]").astype(int), known)


@lru_cache(maxsize=512)
def _holidays(country: str | None, first: int, last: int) -> IntArray:
    import holidays

    years = range(first, last + 1)
    code, _, region = (country or "ECB").upper().partition("-")
    try:
        find = holidays.country_holidays if country else holidays.financial_holidays
        return np.array(list(find(code, subdiv=region or None, years=years)), "datetime64[D]").astype(int)
    except (NotImplementedError, TypeError):  # a TypeError for MAR, which is also the name of a month there
        raise EpfError(f"No holidays are known for {country!r}. Give a code such as ES or AU-NSW.") from None
