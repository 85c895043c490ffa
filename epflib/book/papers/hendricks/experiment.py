"""Peak prices of two years, the paper's sets of inputs, and its two kinds of model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from epflib import scores
from epflib.data.german_forecasts import fillings
from epflib.data.market import Market
from epflib.data.roles import with_standard_names
from epflib.errors import EpfError
from epflib.models.solvers.combination_technique import search_forecasts
from epflib.models.sparse_grid import LEVELS, PENALTIES
from epflib.models.varma import one_step_forecasts

_DRIVERS = {
    "coal": "coal_price",
    "gas": "gas_price",
    "allowances": "eua_price",
    "wind": "wind_forecast",
    "sun": "solar_forecast",
}
_CLOSING_PRICES = ("coal", "gas", "allowances")
_OUTPUTS = ["wind", "sun"]
_LEAST_COVERAGE = 0.95
MEASURED = "measured output"


class Change(NamedTuple):
    """An input: the change in a series from one working day to the next, so many days before delivery."""

    series: str
    days_back: int


def last_two(series: str) -> list[Change]:
    return [Change(series, 1), Change(series, 2)]


PRICES, FUELS, ALLOWANCES, WEATHER = "f1 (prices alone)", "f2 (fuels)", "f3 (allowances)", "f4 (wind and sun)"
INPUT_SETS = {
    PRICES: last_two("price"),
    FUELS: last_two("price") + last_two("coal") + last_two("gas"),
    ALLOWANCES: last_two("price") + last_two("allowances"),
    WEATHER: [*last_two("price"), Change("wind", 0), Change("sun", 0)],
}


def known_at_noon(inputs: Sequence[Change]) -> list[Change]:
    """The inputs with closing prices a day older, since yesterday's come after the auction."""
    return [Change(series, back + (series in _CLOSING_PRICES)) for series, back in inputs]


def peak_means(profiles: pd.DataFrame) -> pd.Series:
    """Each day's mean from 8:00 to 20:00."""
    return profiles.iloc[:, 8:20].mean(axis=1)


class SparseGridFit(NamedTuple):
    """The forecast of the settings with the lowest validation MAE, and that MAE by level and lambda."""

    forecast: pd.Series
    level: int
    penalty: float
    validation_errors: pd.DataFrame


class LinearFit(NamedTuple):
    forecast: pd.Series
    form: str


@dataclass(frozen=True)
class PeakStudy:
    """`daily` has a row for each working day: the peak price, and the series that may explain it.

    `part` says whether a day is for training, validation or the test.
    """

    daily: pd.DataFrame
    part: pd.Series
    unit: str
    stand_ins: list[str]
    logarithm: bool = False
    levels: Sequence[int] = LEVELS
    penalties: Sequence[float] = PENALTIES
    _linear_fits: dict[tuple[Change, ...], LinearFit] = field(default_factory=dict, init=False, repr=False)

    @property
    def price(self) -> pd.Series:
        return self.daily["price"]

    @property
    def has_positive_prices(self) -> bool:
        return not (self.daily[self.daily.columns.difference(_OUTPUTS)] <= 0).any(axis=None)

    @property
    def has_closing_prices(self) -> bool:
        return any(series in self.daily for series in _CLOSING_PRICES)

    def has(self, inputs: Sequence[Change]) -> bool:
        return not self.lacks(inputs)

    def lacks(self, *input_sets: Sequence[Change]) -> list[str]:
        """The series that these sets of inputs need, and that the data does not have."""
        needed = dict.fromkeys(series for inputs in input_sets for series, _ in inputs)
        return [series for series in needed if series not in self.daily]

    def sparse_grid(self, inputs: Sequence[Change]) -> SparseGridFit:
        """Fit every level and lambda on the training year, and let the validation half-year choose."""
        changes = self._changes()
        rows = pd.concat([changes[series].shift(back) for series, back in inputs], axis=1).dropna()
        training = rows[self.part[rows.index] == "training"]
        samples = training.to_numpy(), changes["price"][training.index].to_numpy(), rows.to_numpy()
        tried = search_forecasts(*samples, self.levels, self.penalties)
        settings = pd.MultiIndex.from_product([self.levels, self.penalties])
        forecasts = self._prices_after(pd.DataFrame(tried.reshape(len(settings), -1).T, rows.index, settings))
        errors = forecasts.sub(self.price, axis=0)[self.part == "validation"].abs().mean()
        level, penalty = errors.idxmin()
        return SparseGridFit(forecasts[level, penalty], level, penalty, errors.unstack())

    def forecast_at(self, inputs: Sequence[Change], level: float, penalty: float) -> pd.Series:
        """The sparse grid's forecast at settings that are given, and not chosen."""
        return self.changed(levels=[int(level)], penalties=[penalty]).sparse_grid(inputs).forecast

    def linear(self, inputs: Sequence[Change]) -> LinearFit:
        """The ARMA, VARMA or ARMAX benchmark on the same series, chosen and fitted on the training year."""
        if (key := tuple(inputs)) not in self._linear_fits:
            self._linear_fits[key] = self._fit_linear(inputs)
        return self._linear_fits[key]

    def _fit_linear(self, inputs: Sequence[Change]) -> LinearFit:
        jointly = list(dict.fromkeys(series for series, back in inputs if back > 0))
        given = [series for series, back in inputs if back == 0]
        changes = self._changes()[jointly + given].dropna()
        training = int((self.part[changes.index] == "training").sum())
        forecast, form = one_step_forecasts(changes[jointly].to_numpy(), changes[given].to_numpy(), training)
        return LinearFit(self._prices_after(pd.Series(forecast, changes.index)), form)

    def test_losses(self, forecasts: Mapping[str, pd.Series]) -> pd.DataFrame:
        """The absolute error on each test day, with a column for each forecast."""
        return pd.DataFrame(forecasts).sub(self.price, axis=0)[self.part == "test"].abs()

    def test_mae(self, fits: Mapping[str, SparseGridFit]) -> pd.Series:
        return self.test_losses({name: fit.forecast for name, fit in fits.items()}).mean()

    def mae_by_part(self, forecasts: Mapping[str, pd.Series]) -> pd.DataFrame:
        """A row for each forecast, and a column for training, validation and the test."""
        losses = pd.DataFrame(forecasts).sub(self.price, axis=0).abs()
        return losses.groupby(self.part, sort=False).mean().T

    def errors(self, forecast: pd.Series, part: str = "test") -> dict[str, float]:
        actual, point = self.price[self.part == part], forecast[self.part == part]
        return {
            "MAE": scores.mae(actual, point),
            "MAPE": scores.mape(actual, point),
            "RMSE": scores.rmse(actual, point),
        }

    def paper_table(self, grids: Mapping[str, SparseGridFit], linear: Mapping[str, LinearFit]) -> pd.DataFrame:
        """Tables 2 to 5."""
        rows = {}
        for name, fit in grids.items():
            rows[f"{name}, sparse grid, validation"] = self.errors(fit.forecast, "validation")
            rows[f"{name}, sparse grid, test"] = self.errors(fit.forecast)
            rows[f"{name}, linear, test"] = self.errors(linear[name].forecast)
        return pd.DataFrame(rows).T

    def unit_root_p_values(self) -> pd.DataFrame:
        """Table 1, under three forms of the augmented Dickey-Fuller test."""
        from statsmodels.tsa.stattools import adfuller

        def p_values(**form: object) -> pd.Series:
            return self.daily.apply(lambda series: adfuller(series.dropna(), result_object=True, **form).pvalue)

        forms = {
            "no constant, no lags": p_values(regression="n", maxlag=0),
            "constant, no lags": p_values(maxlag=0),
            "constant and lags": p_values(),
        }
        return pd.DataFrame(forms)

    def wildest_fortnight(self) -> pd.DatetimeIndex:
        """The ten validation days in a row without which the price's squared changes are smallest."""
        prices = self.price[self.part == "validation"]
        fortnights = [prices.index[first : first + 10] for first in range(len(prices) - 9)]
        return min(fortnights, key=lambda days: (prices.drop(days).diff() ** 2).sum())

    def ordinary_days(self) -> "PeakStudy":
        """The study without its wildest fortnight, and without Christmas Eve and New Year's Eve."""
        days = self.daily.index
        kept = ~days.isin(self.wildest_fortnight()) & ~((days.month == 12) & days.day.isin([24, 31]))
        return replace(self, daily=self.daily[kept], part=self.part[kept])

    def changed(self, **settings: object) -> "PeakStudy":
        return replace(self, **settings)  # type: ignore[arg-type]

    def _changes(self) -> pd.DataFrame:
        prices = self.daily.columns.difference(_OUTPUTS) if self.logarithm else []
        if self.logarithm and not self.has_positive_prices:
            raise EpfError("Logarithms need positive prices, and some peak prices are not. Set logarithm to false.")
        return self.daily.assign(**{name: np.log(self.daily[name]) for name in prices}).diff()

    def _prices_after(self, changes: pd.Series | pd.DataFrame) -> pd.Series | pd.DataFrame:
        last = self.price.shift(1)
        return np.exp(changes).mul(last, axis=0) if self.logarithm else changes.add(last, axis=0)


def last_two_years(
    market: Market,
    country: str = "",
    logarithm: bool = False,
    levels: Sequence[int] = LEVELS,
    penalties: Sequence[float] = PENALTIES,
) -> PeakStudy:
    """A year to train, half a year to validate and half a year to test. A series with a few gaps is carried forward."""
    end = market.last_day + pd.Timedelta(days=1)
    begin, validation, test = (end - pd.DateOffset(months=months) for months in (24, 12, 6))
    market = with_standard_names(market).between(begin, market.last_day).working_days(country)
    daily = peak_means(market.profiles()).to_frame("price")
    for series, driver in _DRIVERS.items():
        values = peak_means(market.profiles(driver)) if driver in market.drivers else None
        if values is not None and values.notna().mean() >= _LEAST_COVERAGE and values[:validation].nunique() > 1:
            daily[series] = values.ffill()
    part = np.select([market.days < validation, market.days < test], ["training", "validation"], "test")
    stand_ins = [series for series in daily.columns[1:] if market.drivers[_DRIVERS[series]].stand_in]
    levels, penalties = list(dict.fromkeys(levels)), list(dict.fromkeys(penalties))
    return PeakStudy(daily, pd.Series(part, market.days), market.unit, stand_ins, logarithm, levels, penalties)


def with_each_weather(study: PeakStudy, germany: Market) -> dict[str, PeakStudy]:
    """A study of germany-2011-2012-forecasts with each estimate of 2011's wind and sun, and with those measured."""
    wind, sun = (fillings(source).at_time("8:00").shift(-8, freq="h") for source in ("wind", "solar"))
    wind[MEASURED], sun[MEASURED] = (peak_means(germany.profiles(f"{s}_generation")) for s in ("wind", "solar"))
    return {name: replace(study, daily=study.daily.assign(wind=wind[name], sun=sun[name]).ffill()) for name in wind}


def at_printed_settings(study: PeakStudy, settings: pd.DataFrame, *names: str) -> pd.DataFrame:
    """The rows of Tables 2 to 5 for these sets, by default f1 and f3, at the level and lambda of a Table 6."""
    grids, linear = {}, {}
    for name in names or (PRICES, ALLOWANCES):
        if study.has(INPUT_SETS[name]):
            level, penalty = settings.loc[name]
            grids[name] = study.changed(levels=[int(level)], penalties=[penalty]).sparse_grid(INPUT_SETS[name])
            linear[name] = study.linear(INPUT_SETS[name])
    return study.paper_table(grids, linear)


def at_each_level(study: PeakStudy, settings: pd.DataFrame) -> dict[str, pd.Series]:
    """The forecasts of f1 at the settings of a Table 6, and of f4 at its lambda and each level up to its own."""
    finest, penalty = settings.loc[WEATHER]
    levels = range(int(finest) + 1)
    with_weather = {f"level {level}": study.forecast_at(INPUT_SETS[WEATHER], level, penalty) for level in levels}
    return {PRICES: study.forecast_at(INPUT_SETS[PRICES], *settings.loc[PRICES]), **with_weather}
