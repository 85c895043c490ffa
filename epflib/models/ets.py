"""Exponential smoothing with a daily season; Hyndman, Koehler, Ord and Snyder 2008."""

import numpy as np

from epflib.arrays import FloatArray
from epflib.models.solvers.compiling import compiled_loop
from epflib.models.solvers.least_squares import aicc, by_differences, minimise_squares
from epflib.models.support.univariate_model import UnivariateModel

_ADDITIVE = ("A,N,A", "A,A,A", "A,Ad,A")
_MULTIPLICATIVE = ("M,N,A", "M,N,M", "M,Ad,A", "M,Ad,M")
# Multiplicative forms need positive prices, and blow up near zero.
_LEAST_SHARE_OF_MEAN = 0.1

# The rows of a parameter vector: alpha, beta / alpha, gamma / (1 - alpha), phi, and the starting states.
_ALPHA, _BETA, _GAMMA, _PHI, _LEVEL, _SLOPE, _SEASON = range(7)
_LIMITS = {_ALPHA: (1e-4, 1 - 1e-4), _BETA: (1e-4, 1 - 1e-4), _GAMMA: (1e-4, 1 - 1e-4), _PHI: (0.8, 0.98)}
_FIRST_GUESS = (0.5, 0.01, 0.05, 0.9)  # of the first four rows
_FIXED = {"N": {_BETA: 0.0, _PHI: 0.0, _SLOPE: 0.0}, "A": {_PHI: 1.0}, "Ad": {}}


class ETS(UnivariateModel):
    """The seasonal ETS form (Holt-Winters and its kin) with the lowest AICc. After `fit`, `form_` names it.

    Each form's smoothing weights and starting states are estimated by maximum likelihood.

    window: the days of hourly prices on which the form is chosen and estimated.
    refit_days: the days between two such fits. In between, the model follows each day's new prices.

    Paper: Hyndman, Koehler, Ord and Snyder 2008, https://doi.org/10.1007/978-3-540-71918-2
    """

    name = "ets"

    def _estimate(self, hours: FloatArray) -> str:
        self.scale_ = float(np.abs(hours).mean())
        fits = {form: _fit(hours / self.scale_, form) for form in candidate_forms(hours)}
        self.components_ = min(fits, key=lambda form: fits[form][1])
        self.parameters_ = fits[self.components_][0]
        return f"ETS({self.components_})"

    def _forecasts(self, hours: FloatArray, ahead: int) -> FloatArray:
        if self.components_ in _MULTIPLICATIVE and not _well_above_zero(hours):
            fallback = ETS(self.window)
            fallback._estimate(hours)
            return fallback._forecasts(hours, ahead)
        return _smooth(hours / self.scale_, self.components_, self.parameters_[:, None], ahead)[:, 0] * self.scale_


def candidate_forms(hours: FloatArray) -> tuple[str, ...]:
    """The forms to try on these prices, each as its error, trend and season."""
    return _ADDITIVE + _MULTIPLICATIVE if _well_above_zero(hours) else _ADDITIVE


def _well_above_zero(hours: FloatArray) -> bool:
    return bool(hours.min() > _LEAST_SHARE_OF_MEAN * np.abs(hours).mean())


def _fit(hours: FloatArray, form: str) -> tuple[FloatArray, float]:
    """A form's parameter vector and its AICc."""
    error, trend, season = form.split(",")
    days = hours.reshape(-1, 24)
    profile = days.mean(axis=0) / days.mean() if season == "M" else days.mean(axis=0) - days.mean()
    level = hours[0] / profile[0] if season == "M" else hours[0] - profile[0]
    start = np.array([*_FIRST_GUESS, level, 0.0, *profile])
    start[list(_FIXED[trend])] = list(_FIXED[trend].values())
    # The level can absorb a shift or a factor in all seasonal states, so the last of them is not estimated.
    free = [row for row in range(len(start) - 1) if row not in _FIXED[trend]]

    def residuals(columns: FloatArray) -> FloatArray:
        """Scaled so that their sum of squares falls as the likelihood rises."""
        parameters = start[:, None].repeat(columns.shape[1], axis=1)
        parameters[free] = columns
        forecasts = _smooth(hours, form, parameters)
        if error == "A":
            return hours[:, None] - forecasts
        return (hours[:, None] / forecasts - 1) * np.exp(np.log(forecasts).mean(axis=0))

    bounds = np.array([_LIMITS.get(row, (-np.inf, np.inf)) for row in free]).T
    estimate = start.copy()
    estimate[free], variance = minimise_squares(by_differences(residuals), start[free], bounds)
    return estimate, aicc(variance, len(hours), len(free))


def _smooth(hours: FloatArray, form: str, parameters: FloatArray, ahead: int = 0) -> FloatArray:
    """One-step forecasts of the hours, and `ahead` more beyond them, for each column of parameters."""
    forecasts = np.empty((len(hours) + ahead, parameters.shape[1]))
    _recursion(hours, form.endswith("M"), parameters.copy(), forecasts)
    return forecasts


@compiled_loop()
def _recursion(hours: FloatArray, multiplicative: bool, state: FloatArray, forecasts: FloatArray) -> None:
    for t in range(len(forecasts)):
        hour = _SEASON + t % 24
        for i in range(state.shape[1]):
            alpha, season, slope = state[_ALPHA, i], state[hour, i], state[_PHI, i] * state[_SLOPE, i]
            level = state[_LEVEL, i] + slope
            forecasts[t, i] = level * season if multiplicative else level + season
            error = hours[t] - forecasts[t, i] if t < len(hours) else 0.0
            level_change = alpha * (error / season if multiplicative else error)
            state[_LEVEL, i] = level + level_change
            state[_SLOPE, i] = slope + state[_BETA, i] * level_change
            state[hour, i] = season + state[_GAMMA, i] * (1 - alpha) * (error / level if multiplicative else error)
