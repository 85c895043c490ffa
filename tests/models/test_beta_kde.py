import numpy as np
import pandas as pd
import pytest
from scipy import special
from toy import needs_mirror, toy_market

import epflib as epf
from benchmarks import peers
from epflib.book.printed import printed
from epflib.distributions import BetaDistribution
from epflib.models import BetaKDE
from epflib.models.solvers.beta_calibration import _beta_cdf, calibrated_betas

RANDOM = np.random.default_rng(0)
CASES = np.column_stack([RANDOM.integers(0, 24, 2000), RANDOM.normal(size=(2000, 2))])
PRICES = 40 + 10 * CASES[:, 1] + RANDOM.normal(0, 3, 2000)
TABLE3 = printed("04_monteiro2018", "table3")


@pytest.mark.parametrize("variables", [[0], [1], [0, 1, 2]])
def test_matches_the_six_stages_in_plain_numpy(variables):
    cases, queries = CASES[40:, variables], CASES[:40, variables]
    found = calibrated_betas(cases, PRICES[40:], queries)
    expected = [peers.beta_for_one_hour(cases, PRICES[40:], query) for query in queries]
    np.testing.assert_allclose(np.column_stack([found.alpha, found.beta, found.low, found.high]), expected, rtol=1e-8)


def test_the_compiled_distribution_function_matches_scipy():
    for a, b in 10 ** RANDOM.uniform(-3, 5, (300, 2)):
        x = np.append(np.clip(RANDOM.beta(a, b, 9), 1e-12, 1 - 1e-12), [0, 1])
        room = np.tile(x, (5, 1))
        _beta_cdf(room, a, b)
        assert room[0] == pytest.approx(special.betainc(a, b, x), abs=1e-7)


def test_units_and_constant_variables_change_nothing():
    plain = calibrated_betas(CASES[:, 1:], PRICES, CASES[:9, 1:])
    altered = np.column_stack([CASES[:, 1:] * [1000, 0.01], np.full(2000, 7.0)])
    np.testing.assert_allclose(calibrated_betas(altered, PRICES, altered[:9]).mean, plain.mean)


def test_degenerate_prices_and_far_queries():
    certain = calibrated_betas(CASES, np.full(2000, 5.0), CASES[:1])
    assert (certain.mean, certain.variance, certain.probability_above(4.9), certain.probability_above(5)) == (
        5,
        0,
        1,
        0,
    )
    two_valued = calibrated_betas(CASES, 10.0 * (PRICES > 40), [[0, 0, 0], [0, 1e6, 0]])
    assert np.isfinite(two_valued.quantiles()).all()


def test_the_papers_table_3_follows_from_its_parameters():
    table = TABLE3.drop("stated time").astype(float)
    density = BetaDistribution.of(table.loc[["alpha", "beta", "minimum", "maximum"]].T)
    np.testing.assert_allclose([density.mean, density.variance], table.loc[["mean", "variance"]], atol=0.016)
    np.testing.assert_allclose(density.quantiles([0.1, 0.25, 0.5, 0.75, 0.9]).T, table.loc["Q10":"Q90"], atol=0.016)
    np.testing.assert_allclose(100 * density.probability_above(52), table.loc["above 52 (%)"], atol=1)
    prices = np.linspace(30, 70, 4001)
    np.testing.assert_allclose(np.trapezoid(density.density(prices[:, None]), prices, axis=0), 1, atol=1e-4)


@needs_mirror
def test_the_papers_table_3_is_dated_a_day_early():
    prices, stated = epf.load("spain-2011-2013").series(), pd.DatetimeIndex(TABLE3.loc["stated time"])
    np.testing.assert_allclose(prices[stated], TABLE3.loc["price a day earlier"].astype(float), atol=0.011)
    np.testing.assert_allclose(prices[stated + pd.Timedelta(days=1)], TABLE3.loc["actual"].astype(float), atol=0.011)


def test_a_backtest_returns_distributions_and_refuses_unknown_variables():
    result = epf.backtest(BetaKDE(), toy_market(), "2021-04-01", "2021-04-03")
    np.testing.assert_allclose(result.distribution.probability_below(result.quantiles[..., 89]), 0.9)
    for variable in ("price@0", "demand@1"):
        with pytest.raises(epf.EpfError, match="not known when bids close"):
            epf.backtest(BetaKDE([variable]), toy_market(), "2021-04-01", "2021-04-01")
