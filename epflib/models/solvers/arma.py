"""Estimate and run a stationary ARMA process with a season of 24 steps.

A polynomial in the lag operator is an array that starts with 1: the process is ar(B) x = ma(B) e.
"""

from collections.abc import Callable
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from epflib.arrays import FloatArray
from epflib.models.solvers.compiling import compiled_loop
from epflib.models.solvers.least_squares import by_differences, minimise_squares

SEASON = 24
_MAX_REFLECTION = 0.99


class Orders(NamedTuple):
    """Parameters are laid out in this order, followed by the mean if there is one."""

    ar: int
    ma: int
    seasonal_ar: int = 0
    seasonal_ma: int = 0

    def factors(self, parameters: FloatArray) -> list[FloatArray]:
        """The four polynomials, of which the seasonal ones are in powers of B^24."""
        values, bounds = parameters.tolist(), accumulate(self, initial=0)
        return [np.array([1.0, *values[start:end]]) for start, end in pairwise(bounds)]

    def polynomials(self, parameters: FloatArray) -> FloatArray:
        """The autoregressive and the moving-average polynomial, multiplied out to one length."""
        factors = self.factors(parameters)
        days = max(self.seasonal_ar, self.seasonal_ma)
        products = np.zeros((2, days + 1, SEASON))
        for product, regular, seasonal in zip(products, factors[:2], factors[2:]):
            product[: len(seasonal), : len(regular)] = seasonal[:, None] * regular
        degree = max(self.ar + SEASON * self.seasonal_ar, self.ma + SEASON * self.seasonal_ma, 1)
        return products.reshape(2, -1)[:, : degree + 1]

    def smallest_root(self, parameters: FloatArray) -> float:
        """The least modulus of a root of either polynomial."""
        factors = zip(self.factors(parameters), (1, 1, SEASON, SEASON))
        inverses = [_largest_inverse_root(factor) ** (1 / step) for factor, step in factors if factor[1:].any()]
        return float(1 / max(inverses)) if inverses else np.inf


def _largest_inverse_root(factor: FloatArray) -> float:
    """Most seasonal factors are linear, and need no eigenvalues."""
    return abs(factor[1]) if len(factor) == 2 else np.abs(np.roots(factor)).max()


def fit_conditional(series: FloatArray, orders: Orders, with_mean: bool) -> tuple[FloatArray, float]:
    """Parameters and error variance by conditional sum of squares, which takes the first values as given."""
    start = np.append(np.zeros(sum(orders)), [series.mean()] * with_mean)
    given = orders.ar + SEASON * orders.seasonal_ar

    def linearise(parameters: FloatArray) -> tuple[FloatArray, FloatArray]:
        table = np.zeros((len(series), sum(orders) + 2))
        ar, ma, seasonal_ar, seasonal_ma = orders.factors(parameters)
        _conditional_errors(series - parameters[-1] if with_mean else series, ar, ma, seasonal_ar, seasonal_ma, table)
        return table[given:, 0], table[given:, 1 : 1 + len(parameters)]

    return minimise_squares(linearise, start)


def fit_exact(series: FloatArray, orders: Orders, with_mean: bool, start: FloatArray) -> tuple[FloatArray, float]:
    """Maximum likelihood, climbing from the parameters `start`.

    Returns the parameters and a variance v such that the log-likelihood is -n/2 (log(2 pi v) + 1).
    The search is over each factor's reflection coefficients, where a box keeps the process stationary and
    invertible, and gives the likelihood a definite peak even if it rises all the way to the unit circle.
    """
    count = sum(orders)

    def convert(values: FloatArray, conversion: Callable[[list[float]], list[float]]) -> FloatArray:
        converted = [value for factor in orders.factors(values) for value in conversion(factor[1:].tolist())]
        return np.concatenate([converted, values[count:]])

    def scaled_errors(point: FloatArray) -> FloatArray:
        parameters = convert(point, _from_reflections)
        errors, variances, _ = innovations(series - parameters[-1] if with_mean else series, orders, parameters)
        return errors * np.sqrt(np.exp(np.log(variances).mean()) / variances)

    limits = np.where(np.arange(len(start)) < count, _MAX_REFLECTION, np.inf)
    linearise = by_differences(lambda points: np.array([scaled_errors(point) for point in points.T]).T)
    point, variance = minimise_squares(linearise, convert(start, _to_reflections), np.array([-limits, limits]))
    return convert(point, _from_reflections), variance


def _from_reflections(reflections: list[float]) -> list[float]:
    """Levinson's recursion, which gives a polynomial's coefficients after the leading 1."""
    coefficients: list[float] = []
    for last in reflections:
        coefficients = [*(a + last * b for a, b in zip(coefficients, coefficients[::-1])), last]
    return coefficients


def _to_reflections(coefficients: list[float]) -> list[float]:
    """Levinson's recursion backwards, clipped to the box."""
    if not coefficients:
        return []
    rest, last = coefficients[:-1], min(max(coefficients[-1], -_MAX_REFLECTION), _MAX_REFLECTION)
    return [*_to_reflections([(a - last * b) / (1 - last**2) for a, b in zip(rest, rest[::-1])]), last]


def innovations(
    series: FloatArray, orders: Orders, parameters: FloatArray, ahead: int = 0
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Exact one-step errors, their variances relative to that of the noise, and forecasts `ahead` of the end."""
    ar, ma = orders.polynomials(parameters)
    covariances, steps = _autocovariances(ar, ma), len(series) + ahead
    forecasts, gain, change = np.zeros((3, steps + len(ar)))
    gain[: len(ar) - 1] = change[: len(ar) - 1] = covariances[1:]
    variances = np.full(len(series) + 1, covariances[0])
    _kalman_filter(series, -ar[:0:-1], forecasts, gain, change, variances, steps)
    return series - forecasts[: len(series)], variances[:-1], forecasts[len(series) : steps]


def _autocovariances(ar: FloatArray, ma: FloatArray) -> FloatArray:
    """Up to the polynomials' degree, for noise of variance 1; Brockwell and Davis, eq. 3.3.8."""
    lags, padded = np.arange(len(ar)), np.concatenate([ar, np.zeros(len(ar))])
    backward, forward = padded[lags[:, None] - lags], padded[lags[:, None] + lags]
    forward[:, 0] = 0
    impulse_response = np.linalg.solve(backward, ma)
    return np.linalg.solve(backward + forward, np.correlate(ma, impulse_response, "full")[len(ar) - 1 :])


@compiled_loop()
def _kalman_filter(
    series: FloatArray,
    recurrence: FloatArray,
    forecasts: FloatArray,
    gain: FloatArray,
    change: FloatArray,
    variances: FloatArray,
    steps: int,
) -> None:
    """Morf, Sidhu and Kailath's fast form, which tracks the covariance's rank-one `change` instead of the matrix.

    The state at time t is the next `size` forecasts. It and `change` are windows that slide along their arrays.
    """
    size = len(recurrence)
    for t in range(steps):
        next_forecast = next_change = 0.0
        for i in range(size):
            next_forecast += recurrence[i] * forecasts[t + i]
            next_change += recurrence[i] * change[t + i]
        forecasts[t + size], change[t + size] = next_forecast, next_change
        if t < len(series):
            surprise, reflection = (series[t] - forecasts[t]) / variances[t], change[t] / variances[t]
            variances[t + 1] = variances[t] - reflection * change[t]
            later_forecasts, later_change = forecasts[t + 1 :], change[t + 1 :]
            for i in range(size):
                old_gain = gain[i]
                later_forecasts[i] += surprise * old_gain
                gain[i] -= reflection * later_change[i]
                later_change[i] -= reflection * old_gain


@compiled_loop()
def _conditional_errors(
    series: FloatArray,
    ar: FloatArray,
    ma: FloatArray,
    seasonal_ar: FloatArray,
    seasonal_ma: FloatArray,
    table: FloatArray,
) -> None:
    """Fill a table of zeros with the errors, then their derivatives by each coefficient and by the mean."""
    before_ma = len(ar) - 1
    before_seasonal_ar = before_ma + len(ma) - 1
    before_seasonal_ma = before_seasonal_ar + len(seasonal_ar) - 1
    columns = table.shape[1]
    for t in range(len(ar) - 1 + SEASON * (len(seasonal_ar) - 1), len(series)):
        for day in range(len(seasonal_ar)):
            for hour in range(len(ar)):
                value, weight = series[t - SEASON * day - hour], ar[hour] * seasonal_ar[day]
                table[t, 0] += weight * value
                table[t, columns - 1] -= weight
                if hour:
                    table[t, hour] += seasonal_ar[day] * value
                if day:
                    table[t, before_seasonal_ar + day] += ar[hour] * value
        for day in range(len(seasonal_ma)):
            for hour in range(len(ma)):
                earlier, weight = t - SEASON * day - hour, ma[hour] * seasonal_ma[day]
                if 0 <= earlier < t:
                    for column in range(columns):
                        table[t, column] -= weight * table[earlier, column]
                    if hour:
                        table[t, before_ma + hour] -= seasonal_ma[day] * table[earlier, 0]
                    if day:
                        table[t, before_seasonal_ma + day] -= ma[hour] * table[earlier, 0]
