"""Two forecasts compared, in figures and in words."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from epflib.resampling import MIN_WEEKS, Estimate
from epflib.results import Forecast
from epflib.scores import pinball
from epflib.significance import gain


def daily_losses(results: Mapping[str, Forecast]) -> pd.DataFrame:
    """Each day's MAE, with a column for each forecast."""
    return pd.DataFrame({name: result.daily_losses() for name, result in results.items()})


def daily_pinball(results: Mapping[str, Forecast]) -> pd.DataFrame:
    """Each day's mean pinball loss, with a column for each forecast."""

    def losses(result: Forecast) -> pd.Series:
        assert result.quantiles is not None
        days = zip(result.days, result.actual, result.quantiles)
        return pd.Series({day: pinball(prices, fan) for day, prices, fan in days if np.isfinite(prices).any()})

    return pd.DataFrame({name: losses(result) for name, result in results.items()})


def score_table(results: Mapping[str, Forecast], *columns: str) -> pd.DataFrame:
    """Some of `Forecast.scores`, with a row for each forecast."""
    return pd.DataFrame({name: result.scores() for name, result in results.items()}).T[list(columns)]


def estimates(named: Mapping[str, Estimate]) -> pd.DataFrame:
    """A row of value, low and high for each name, as `plots.intervals` takes them."""
    return pd.DataFrame(list(named.values()), list(named), Estimate._fields)


def gains_over(losses: pd.DataFrame, rival: str) -> pd.DataFrame:
    """Every other column's gain over the rival, with its interval."""
    return estimates({name: gain(losses[name], losses[rival]) for name in losses if name != rival})


def against(
    losses: pd.DataFrame, subjects: str | list[str], rivals: str | list[str], measure: str = "MAE"
) -> dict[str, Estimate]:
    """Each subject's gain over each rival, under words that say what was compared."""
    pairs = product(*([names] if isinstance(names, str) else names for names in (subjects, rivals)))
    return {f"{measure} of {one}, against {other}": gain(losses[one], losses[other]) for one, other in pairs}


class Scale(NamedTuple):
    """How results are put into words. With words for `positive` and `negative` ones, they need no sign.

    >>> GAIN.text(Estimate(21.2, 14, 27.4)), GAIN.text(Estimate(-3, -8, 2.04)), Scale("EUR/MWh").text(-2.987)
    ('21 % lower (14 to 27 %)', '3.0 % higher (8.0 % higher to 2.0 % lower)', '-2.99 EUR/MWh')
    """

    unit: str = ""
    digits: int = 2
    positive: str = ""
    negative: str = ""

    def _number(self, value: float, form: str = "") -> str:
        if self.positive:
            return format(abs(value), form or (".0f" if abs(value) >= 9.95 else ".1f"))
        return format(value, form or f"z,.{self.digits}f")

    def words(self, value: float, form: str = "") -> str:
        direction = self.positive if value >= 0 else self.negative
        return " ".join(filter(None, [self._number(value, form), self.unit, direction]))

    def span(self, values: Sequence[float], *, both_ends: bool = False) -> str:
        """From the least of the values to the greatest."""
        low, high = min(values), max(values)
        if self.positive and low < 0 <= high:
            return f"{self.words(low)} to {self.words(high)}"
        first, last = sorted([low, high], key=abs) if self.positive else (low, high)
        is_one_figure = self.words(first) == self.words(last) and not both_ends
        return self.words(last) if is_one_figure else f"{self._number(first)} to {self.words(last)}"

    def text(self, result: Estimate | float, lead: str = "") -> str:
        """A result, and in brackets `lead` and its interval if it has one."""
        value, low, high = result if isinstance(result, Estimate) else (result, np.nan, np.nan)
        if np.isnan(low):
            return self.words(value)
        interval = self.span([low, high], both_ends=True)
        if low > 0 or high < 0:
            interval = interval.removesuffix(self.positive).removesuffix(self.negative).strip()
        return f"{self.words(value)} ({lead}{interval})"


GAIN = Scale("%", positive="lower", negative="higher")
POINTS = Scale("points", positive="higher", negative="lower")


def gains_in_words(losses: pd.DataFrame, rival: pd.Series) -> pd.Series:
    """Each column's gain over a rival's daily losses, as text with its interval."""
    return pd.Series({name: GAIN.text(gain(loss, rival)) for name, loss in losses.items()})


def versus(losses: pd.DataFrame, subject: str, rival: str, measure: str = "MAE") -> str:
    """Two columns of daily losses compared, as a sentence and what follows from it."""
    found = gain(losses[subject], losses[rival])
    if np.nanmax(np.abs(found)) < 0.05:
        return f"Against {rival}, the {measure} of **{subject}** is the same, to within 0.1 %."
    if np.isnan(found.low):
        sureness = f"With under {MIN_WEEKS} weeks of days, that may be luck."
    elif found.low > 0 or found.high < 0:
        sureness = "That is more than luck."
    else:
        sureness = "These days cannot tell the two apart."
    return f"Against {rival}, the {measure} of **{subject}** is {GAIN.text(found, 'interval: ')}. {sureness}"


def in_a_row(names: list[str] | pd.Index) -> str:
    """Names as a list in a sentence.

    >>> in_a_row(["a", "b", "c"]), in_a_row([])
    ('a, b and c', 'none')
    """
    *others, last = list(names) or ["none"]
    return f"{', '.join(others)} and {last}" if others else last
