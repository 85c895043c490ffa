import numpy as np
import pytest
from statsmodels.tsa.ar_model import AutoReg
from toy import toy_market

from epflib.models import DynamicRegression

MARKET = toy_market(days=40)


@pytest.mark.parametrize(("number", "lags"), [(1, [1, 23, 24, 25, 48]), (2, [23, 24, 25, 48])])
def test_matches_statsmodels(number, lags):
    early, late = MARKET.history("2021-01-20"), MARKET.history("2021-02-10")
    expected = AutoReg(late.prices.ravel(), lags, trend="n").fit().forecast(24)
    np.testing.assert_allclose(DynamicRegression(number).fit(late).predict(late), expected)
    np.testing.assert_allclose(DynamicRegression(number, update=True).fit(early).predict(late), expected)
    assert not np.allclose(DynamicRegression(number).fit(early).predict(late), expected)
