import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from epflib.significance import diebold_mariano, giacomini_white, kupiec, p_values

RANDOM = np.random.default_rng(1)
BETTER, WORSE = RANDOM.gamma(2, 1, 300), RANDOM.gamma(2, 1.15, 300)
GAINS = WORSE - BETTER


@pytest.mark.parametrize("lags", [0, 6])
def test_diebold_mariano_is_a_regression_on_a_constant(lags):
    fit = sm.OLS(GAINS, np.ones(300)).fit(cov_type="HAC", cov_kwds={"maxlags": lags})
    assert diebold_mariano(BETTER, WORSE, lags=lags) == pytest.approx(stats.norm.sf(fit.tvalues[0]))


def test_giacomini_white_is_its_wald_statistic():
    moments = np.column_stack([np.ones(299), GAINS[:-1]]) * GAINS[1:, None]
    wald = 299 * moments.mean(axis=0) @ np.linalg.inv(moments.T @ moments / 299) @ moments.mean(axis=0)
    assert giacomini_white(BETTER, WORSE) == pytest.approx(stats.chi2.sf(wald, 2))
    assert giacomini_white(WORSE, BETTER) == 1


def test_equal_forecasters_are_told_apart_one_time_in_twenty():
    pairs = np.random.default_rng(2).gamma(2, 1, (2000, 2, 200))
    assert np.mean([diebold_mariano(*pair) < 0.05 for pair in pairs]) == pytest.approx(0.05, abs=0.015)


def test_kupiec_is_the_g_test():
    expected = stats.power_divergence([85, 15], [90, 10], lambda_="log-likelihood").pvalue
    assert kupiec([True] * 85 + [False] * 15, 0.9) == pytest.approx(expected)


def test_the_column_beats_the_row():
    board = p_values({"better": BETTER, "worse": BETTER + 1 + GAINS / 10})
    assert board.loc["worse", "better"] < 0.01 < board.loc["better", "worse"]
