import numpy as np
import pytest
from toy import needs_mirror

import epflib as epf
from epflib.models import ARIMA, ETS, Naive
from epflib.models.varma import one_step_forecasts


def test_ets_keeps_the_season_on_three_weeks_of_real_prices():
    market = epf.load("nl")
    for day in ("2018-02-06", "2018-06-13", "2018-10-18"):
        history = market.history(day)
        model = ETS().fit(history)
        assert model.form_[-2] in "AM"
        assert np.corrcoef(model.predict(history), history.prices[-21:].mean(axis=0))[0, 1] > 0.9


def test_between_refits_the_states_follow_the_prices():
    market = epf.load("nl")
    rarely, naive = (epf.backtest(m, market, "2018-03-01", "2018-03-28") for m in (ETS(refit_days=28), Naive()))
    assert rarely.point.mean(axis=1).std() > 2
    assert rarely.scores()["MAE"] < naive.scores()["MAE"]


@needs_mirror
@pytest.mark.parametrize(
    ("model", "form", "in_training", "on_test_day"),
    [(ETS(13), "ETS(A,N,A)", 7.43, 22.11), (ARIMA(13), "ARIMA(1,0,1)(1,0,0)[24]", 8.75, 12.41)],
)
def test_matches_the_forecast_package_for_r(model, form, in_training, on_test_day):
    market = epf.load("siberia")
    history = market.history("2017-03-14")
    model.fit(history)
    assert model.form_.startswith(form)
    assert epf.scores.mae(history.prices[-13:].ravel(), model.fitted_) == pytest.approx(in_training, rel=0.03)
    actual = market.profiles().loc["2017-03-14"]
    assert epf.scores.mae(actual, model.predict(history)) == pytest.approx(on_test_day, rel=0.03)


@pytest.mark.parametrize("joint", [False, True])
def test_the_linear_benchmark_finds_a_known_dependence_without_looking_ahead(joint):
    cause, noise = np.random.default_rng(0).normal(size=(2, 200))
    effect = 2 * np.roll(cause, joint) + 0.3 * noise

    def forecasts(first):
        series = np.column_stack([first, cause] if joint else [first])
        return one_step_forecasts(series, np.empty((200, 0)) if joint else cause[:, None], 150)[0]

    before, after = forecasts(effect), forecasts(np.where(np.arange(200) < 180, effect, 99))
    assert np.abs(before - effect)[150:].mean() < 0.35
    np.testing.assert_allclose(before[:181], after[:181])
