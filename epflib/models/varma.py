"""The linear benchmarks of Hendricks et al. 2014: ARMA, ARMAX and VARMA with orders by AIC."""

import warnings
from itertools import product
from typing import Any

from epflib.arrays import FloatArray


def one_step_forecasts(series: FloatArray, given: FloatArray, train: int) -> tuple[FloatArray, str]:
    """Forecast each row's first series from the rows before it; also name the model.

    `series` are modelled jointly, and `given` (which may have no columns) are known for the row itself.
    Orders and coefficients come from the first `train` rows alone.
    """
    from statsmodels.tsa.api import SARIMAX, VARMAX

    spread = series[:train].std(axis=0)
    outputs, inputs = series / spread, given / given[:train].std(axis=0) if given.size else None
    joint = series.shape[1] > 1

    def model(rows: slice, p: int, q: int) -> Any:
        known = None if inputs is None else inputs[rows]
        return VARMAX(outputs[rows], known, (p, q), "n") if joint else SARIMAX(outputs[rows], known, (p, 0, q))

    # Mixed vector orders are not identified: their estimates depend on the processor's rounding.
    orders = [(1, 0), (2, 0), (3, 0), (0, 1)] if joint else list(product(range(3), range(3)))[1:]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the search tries orders that do not converge
        fits = {order: model(slice(train), *order).fit(disp=False, maxiter=200, cov_type="none") for order in orders}
        p, q = min(fits, key=lambda order: fits[order].aic)
        forecasts = model(slice(None), p, q).filter(fits[p, q].params, cov_type="none").fittedvalues
    name = f"{'V' * joint}ARMA{'X' * (inputs is not None)}({p},{q})"
    return forecasts.reshape(series.shape)[:, 0] * spread[0], name
