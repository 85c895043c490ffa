"""Two forecasts compared, in figures and in words."""

from collections.abc import Mapping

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


def size(value: float) -> str:
    """A figure without its sign: whole from ten up, and else to one decimal."""
    return f"{abs(value):.0f}" if abs(value) >= 9.95 else f"{abs(value):.1f}"


def change(estimate: Estimate, than: str = "", unit: str = "%", better: str = "lower", worse: str = "higher") -> str:
    """An estimate as words that need no sign.

    >>> change(Estimate(21.2, 14, 27.4)), change(Estimate(-3, -8, 2.04))
    ('21 % lower (interval: 14 to 27 %)', '3.0 % higher (interval: 8.0 % higher to 2.0 % lower)')
    """
    value, low, high = estimate
    words = f"{size(value)} {unit} {better if value >= 0 else worse}" + (f" than {than}" if than else "")
    if np.isnan(low):
        return words
    if low > 0 or high < 0:
        near, far = sorted([abs(low), abs(high)])
        return f"{words} (interval: {size(near)} to {size(far)} {unit})"
    return f"{words} (interval: {size(low)} {unit} {worse} to {size(high)} {unit} {better})"


def briefly(estimate: Estimate) -> str:
    """The same without its interval, for a summary."""
    if estimate.low > 0 or estimate.high < 0:
        return f"{size(estimate.value)} % {'lower' if estimate.value > 0 else 'higher'}"
    return "not clearly different"


def sureness(estimate: Estimate) -> str:
    """What the interval allows us to say."""
    if np.isnan(estimate.low):
        return f"With under {MIN_WEEKS} weeks of days, that may be luck."
    if estimate.low > 0 or estimate.high < 0:
        return "That is more than luck."
    return "These days cannot tell the two apart."


def versus(losses: pd.DataFrame, subject: str, rival: str, measure: str = "MAE") -> str:
    """Two columns of daily losses compared, as a sentence and what follows from it."""
    found = gain(losses[subject], losses[rival])
    return f"Against {rival}, the {measure} of **{subject}** is {change(found)}. {sureness(found)}"


def in_a_row(names: list[str] | pd.Index) -> str:
    """Names as a list in a sentence.

    >>> in_a_row(["a", "b", "c"]), in_a_row([])
    ('a, b and c', 'none')
    """
    *others, last = list(names) or ["none"]
    return f"{', '.join(others)} and {last}" if others else last
