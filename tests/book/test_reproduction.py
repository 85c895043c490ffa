"""The stored paper-market results: recomputed where that is quick, and held to independent figures."""

import numpy as np
import pytest
from toy import needs_mirror

import epflib as epf
from epflib.book.editions import full_runs
from epflib.book.papers.dudek.experiment import KERNEL, LAST_WEEK
from epflib.book.papers.peshkov.experiment import ADAPTIVE
from epflib.book.stored import stored
from epflib.models import LEAR, NadarayaWatson, Naive
from epflib.models.solvers.aggregation import aggregate


@needs_mirror
@pytest.mark.parametrize("data", ["poland-balancing", "poland-day-ahead"])
def test_dudeks_quick_models_give_their_stored_results(data):
    market, errors = epf.load(data), stored("03_dudek2018", data, "errors")
    naive, kernel = (epf.backtest(m, market, "2019-01-01", "2019-12-31").scores() for m in (Naive(), NadarayaWatson()))
    for name, fresh in {LAST_WEEK: naive, KERNEL: kernel}.items():
        np.testing.assert_allclose(fresh[errors.columns], errors.loc[name], rtol=1e-6)
    assert kernel["pinball"] == pytest.approx(stored("03_dudek2018", data, "quantiles").loc["fixed", "pinball"])


@needs_mirror
def test_peshkovs_day_gives_its_stored_results_and_those_of_r():
    market = epf.load("siberia").between("2017-03-01", "2017-03-14")
    history, actual = market.history("2017-03-14"), market.prices.ravel()
    models = [model.fit(history) for model in (epf.models.ETS(13), epf.models.ARIMA(13))]
    said = np.column_stack([np.concatenate([model.fitted_, model.predict(history)]) for model in models])
    errors = [
        epf.scores.mae(actual[-24:], aggregate(said, actual, "adaptive", timing=timing, smoothing=0.9)[0][-24:])
        for timing in ("as printed", "one hour late")
    ]
    assert errors == pytest.approx([10.63, 12.88], rel=0.04)
    kept = stored("05_peshkov2020", "siberia", "daily_losses").loc["2017-03-14", ADAPTIVE]
    assert errors[0] == pytest.approx(kept, rel=0.01)


@needs_mirror
def test_lear_gives_its_stored_result_on_gefcom():
    (days,) = (run.parameters["only_days"] for run in full_runs("06_leaderboard") if run.data == "gefcom2014")
    market = epf.load("gefcom2014")
    fresh = epf.scores.mae(market.profiles().loc[days], [LEAR().predict(market.history(day)) for day in days])
    assert fresh == pytest.approx(stored("06_leaderboard", "gefcom2014", "scores").loc["lear", "MAE"], rel=1e-4)


# From a separate, plain implementation on the same files.
TRONCOSO, HENDRICKS = ("01_troncoso2002", "spain-2011-2013"), ("02_hendricks2014", "germany-2011-2012-forecasts")
MONTEIRO, F1 = ("04_monteiro2018", "spain-2011-2013"), "f1 (prices alone), sparse grid"
CROSS_CHECKS = [
    (*TRONCOSO, "errors", "MAE", {"model 1, months 3-5": 3.19, "model 2 updated daily, months 6-8": 2.67}),
    (*TRONCOSO, "seeds", "MAE, tuning month", {"equal weights": 3.59}),
    (*HENDRICKS, "errors", "MAE", {f"{F1}, validation": 6.29, f"{F1}, test": 5.35}),
    (*HENDRICKS, "ordinary_days", "MAE", {f"{F1}, validation": 4.99, f"{F1}, test": 5.12}),
    (*HENDRICKS, "weather", "sparse grid", {"forecasts filled from both": 3.84, "measured output": 4.13}),
    (*HENDRICKS, "weather", "linear", {"forecasts filled from both": 3.68, "the two operators' sum throughout": 3.85}),
    (*HENDRICKS, "table1", "no constant, no lags", {"price": 0.0965, "allowances": 0.1329}),
    ("03_dudek2018", "poland-balancing", "errors", "MAPE", {KERNEL: 22.27, LAST_WEEK: 26.91}),
    ("03_dudek2018", "poland-day-ahead", "signs", "a", {"Scott's minus": 2.11, "the printed plus": 1.49}),
    (*MONTEIRO, "table2", "MAE", {"PPFM3 = hour + weekday": 9.40, "PPFM4 = PPFM3 + price a day earlier": 7.63}),
    (*MONTEIRO, "hours", "value", {"test": 3360, "training": 13512}),
    ("08_distributions", "germany-lear-forecasts", "battery", "profit", {"their mean": 19657}),
]


@pytest.mark.parametrize(("name", "data", "table", "column", "expected"), CROSS_CHECKS)
def test_stored_results_meet_the_cross_checks(name, data, table, column, expected):
    assert stored(name, data, table)[column][list(expected)].to_dict() == pytest.approx(expected, rel=0.01)


def test_troncosos_further_lags_meet_the_cross_check():
    errors = stored(*TRONCOSO, "daily_losses").mean()
    assert errors[["model 1", "model 1 with lags 47 and 49"]].tolist() == pytest.approx([2.905, 2.832], abs=0.001)


def test_every_seed_does_as_well_in_february_as_the_plain_genetic_algorithm():
    evolved = stored("01_troncoso2002", "spain-2011-2013", "seeds")["MAE, tuning month"].drop("equal weights")
    assert evolved.between(2.8, 3.00 * 1.01).all()
