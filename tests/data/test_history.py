import numpy as np
import pytest
from toy import toy_table

import epflib as epf
from epflib.data.history import day_by_day
from epflib.data.market import build_market

MARKET = build_market(toy_table(days=40), name="toy", unit="EUR/MWh", lags={"wind": 0, "demand": 2})


@pytest.mark.parametrize("rows", [range(40), [1, 2, 9, 30], [39]])
def test_day_by_day_gives_what_copies_would_and_holds_nothing_later(rows):
    days = MARKET.days[list(rows)]
    for day, history in zip(days, day_by_day(MARKET.history(days[-1]), days), strict=True):
        copy = MARKET.history(day)
        assert history.calendar.equals(copy.calendar)
        pairs = [(history.drivers[name].values, driver.values) for name, driver in copy.drivers.items()]
        for shared, copied in [(history.prices, copy.prices), *pairs]:
            np.testing.assert_array_equal(shared, copied)
            assert np.isnan(shared.base[len(shared) :]).all()


def test_a_users_model_may_change_its_history():
    class Careless(epf.Model):
        def predict(self, history):
            forecast = history.prices[-2].copy()
            history.prices[:] = 0
            return forecast

    result = epf.backtest(Careless(), MARKET, MARKET.days[20], MARKET.days[29])
    np.testing.assert_array_equal(result.point, MARKET.prices[18:28])
