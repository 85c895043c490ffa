"""Automatic seasonal ARIMA; Hyndman and Khandakar 2008, with the limits and tests of R's `auto.arima`."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from epflib.arrays import FloatArray
from epflib.models.solvers.arma import SEASON, Orders, fit_conditional, fit_exact, innovations
from epflib.models.solvers.least_squares import aicc
from epflib.models.support.univariate_model import UnivariateModel

_STRONG_SEASON = 0.64
_KPSS_AT_5_PERCENT = 0.463
_SMALLEST_ROOT = 1.01
_MAX_DIFFERENCES = 2
_MAX_ORDER, _MAX_SEASONAL_ORDER, _MAX_FORMS = 5, 2, 94
_FIRST_ORDERS = (Orders(2, 2, 1, 1), Orders(0, 0, 0, 0), Orders(1, 0, 1, 0), Orders(0, 1, 0, 1))
_MOVES = ((-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1))
_STL_AS_IN_R = {"seasonal": 11, "seasonal_deg": 0, "seasonal_jump": 2, "trend_jump": 5, "low_pass_jump": 3}


class _Form(NamedTuple):
    orders: Orders
    constant: bool


class ARIMA(UnivariateModel):
    """The seasonal ARIMA found by a stepwise search. After `fit`, `form_` names it.

    Tests decide the differences, forms are ranked by the AICc of a conditional sum of squares (passing over
    those with a root near the unit circle), and the best is estimated by exact maximum likelihood.

    window: the days of hourly prices on which the form is chosen and estimated.
    refit_days: the days between two such fits. In between, the model follows each day's new prices.

    Paper: Hyndman and Khandakar 2008, https://doi.org/10.18637/jss.v027.i03
    """

    name = "arima"

    def _estimate(self, hours: FloatArray) -> str:
        self.scale_ = float(hours.std())
        differences, seasonal_differences = _count_differences(hours / self.scale_)
        self.differencing_ = _differencing(differences, seasonal_differences)
        constant_allowed = differences + seasonal_differences < 2  # more would make it a quadratic trend
        seasonal_limit = min(_MAX_SEASONAL_ORDER, len(hours) // (3 * SEASON))
        form, self.parameters_ = _select(self._differenced(hours), constant_allowed, seasonal_limit)
        self.orders_ = form.orders
        self.mean_ = self.parameters_[-1] if form.constant else 0.0
        return _describe(form, differences, seasonal_differences)

    def _differenced(self, hours: FloatArray) -> FloatArray:
        return np.convolve(hours / self.scale_, self.differencing_, "valid")

    def _forecasts(self, hours: FloatArray, ahead: int) -> FloatArray:
        series = self._differenced(hours)
        errors, variances, beyond = innovations(series - self.mean_, self.orders_, self.parameters_, ahead)
        # As in R, the first errors are shrunk to the variance of the rest, and hours lost to differencing have none.
        residuals = np.append(np.zeros(len(hours) - len(series)), errors * np.sqrt(variances[-1] / variances))
        path = np.append(hours, (beyond + self.mean_) * self.scale_)
        weights = self.differencing_[:0:-1]
        for t in range(len(hours), len(path)):  # undo the differencing
            path[t] -= weights @ path[t - len(weights) : t]
        return np.append(hours - residuals * self.scale_, path[len(hours) :])


def _count_differences(hours: FloatArray) -> tuple[int, int]:
    """How many ordinary and seasonal differences make the series stationary."""
    seasonal = int(_seasonal_strength(hours) > _STRONG_SEASON)
    for ordinary in range(_MAX_DIFFERENCES):
        series = np.convolve(hours, _differencing(ordinary, seasonal), "valid")
        if _is_flat(series) or _kpss(series) <= _KPSS_AT_5_PERCENT:
            return ordinary, seasonal
    return _MAX_DIFFERENCES, seasonal


def _differencing(ordinary: int, seasonal: int) -> FloatArray:
    polynomial = np.ones(1)
    for lag in [1] * ordinary + [SEASON] * seasonal:
        polynomial = np.pad(polynomial, (0, lag)) - np.pad(polynomial, (lag, 0))
    return polynomial


def _is_flat(series: FloatArray) -> bool:
    return bool(np.ptp(series) < 1e-9)


def _seasonal_strength(hours: FloatArray) -> float:
    """The share of the detrended variance that the season of an STL decomposition explains."""
    from statsmodels.tsa.seasonal import STL

    parts = STL(hours, SEASON, **_STL_AS_IN_R).fit(inner_iter=2)
    detrended = parts.resid + parts.seasonal
    return 0.0 if _is_flat(detrended) else float(1 - parts.resid.var() / detrended.var())


def _kpss(series: FloatArray) -> float:
    """Kwiatkowski, Phillips, Schmidt and Shin's statistic, which is large when the level wanders."""
    centred = series - series.mean()
    lags = int(3 * np.sqrt(len(series)) / 13)  # R's rule
    cross_products = sum((1 - lag / (lags + 1)) * (centred[lag:] @ centred[:-lag]) for lag in range(1, lags + 1))
    return float((centred.cumsum() ** 2).mean() / (centred @ centred + 2 * cross_products))


def _select(series: FloatArray, constant: bool, seasonal_limit: int) -> tuple[_Form, FloatArray]:
    """The best form, with its exact estimate.

    R checks the roots again here, which usually throws out the seasonal moving average and forecasts worse.
    """
    if _is_flat(series):
        return _Form(Orders(0, 0), constant), np.full(int(constant), series.mean())
    form, start = _stepwise_search(series, constant, seasonal_limit)
    return form, fit_exact(series, form.orders, form.constant, start)[0]


def _stepwise_search(series: FloatArray, constant: bool, seasonal_limit: int) -> tuple[_Form, FloatArray]:
    """Move to the first better neighbour until there is none; return that form and its conditional estimate."""
    scores: dict[_Form, float] = {}
    estimates: dict[_Form, FloatArray] = {}

    def score(form: _Form) -> float:
        if form not in scores:
            estimates[form], variance = fit_conditional(series, *form)
            admissible = form.orders.smallest_root(estimates[form]) >= _SMALLEST_ROOT
            scores[form] = aicc(variance, len(series), len(estimates[form])) if admissible else np.inf
        return scores[form]

    best = min([*(_Form(orders, constant) for orders in _FIRST_ORDERS), _Form(Orders(0, 0), False)], key=score)
    while len(scores) < _MAX_FORMS:
        better = next((form for form in _neighbours(best, constant, seasonal_limit) if score(form) < score(best)), None)
        if better is None:
            break
        best = better
    return best, estimates[best]


def _neighbours(form: _Form, constant_allowed: bool, seasonal_limit: int) -> Iterator[_Form]:
    ar, ma, seasonal_ar, seasonal_ma = form.orders
    seasonal = [Orders(ar, ma, seasonal_ar + i, seasonal_ma + j) for i, j in _MOVES]
    ordinary = [Orders(ar + i, ma + j, seasonal_ar, seasonal_ma) for i, j in _MOVES]
    for orders in seasonal + ordinary:
        if min(orders) >= 0 and max(orders[:2]) <= _MAX_ORDER and max(orders[2:]) <= seasonal_limit:
            yield _Form(orders, form.constant)
    if constant_allowed:
        yield _Form(form.orders, not form.constant)


def _describe(form: _Form, differences: int, seasonal_differences: int) -> str:
    ar, ma, seasonal_ar, seasonal_ma = form.orders
    text = f"ARIMA({ar},{differences},{ma})"
    if seasonal_ar or seasonal_differences or seasonal_ma:
        text += f"({seasonal_ar},{seasonal_differences},{seasonal_ma})[{SEASON}]"
    if differences or seasonal_differences:
        return text + " with drift" * form.constant
    return text + (" with non-zero mean" if form.constant else " with zero mean")
