"""The stored paper-market results: recomputed where that is quick, and held to independent figures."""

import numpy as np
import pandas as pd
import pytest
from toy import needs_mirror

import epflib as epf
from epflib.book import running
from epflib.book.claims import PAPERS, dudek, report
from epflib.book.printed import stored
from epflib.models import LEAR, NadarayaWatson, Naive
from epflib.models.aggregation import aggregate


@needs_mirror
@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("01_troncoso2002", "spain-2011-2013"),
        ("02_hendricks2014", "germany-2011-2012"),
        ("04_monteiro2018", "spain-2011-2013"),
    ],
)
def test_a_quick_paper_gives_its_stored_results(name, data):
    with running.executed(name, running.paper_runs(name)[data]) as (_, scratch):
        tables = {file.stem: pd.read_csv(file, index_col=0) for file in scratch.glob("*.csv")}
    assert len(tables) >= 4
    for table, fresh in tables.items():
        pd.testing.assert_frame_equal(fresh, stored(name, data, table), rtol=2e-3, atol=1e-3, obj=table)


@needs_mirror
@pytest.mark.parametrize("data", ["poland-balancing", "poland-day-ahead"])
def test_dudeks_quick_models_give_their_stored_results(data):
    market, errors = epf.load(data), stored("03_dudek2018", data, "errors")
    naive, kernel = (epf.backtest(m, market, "2019-01-01", "2019-12-31").scores() for m in (Naive(), NadarayaWatson()))
    for fresh in (naive, kernel):
        np.testing.assert_allclose(fresh[errors.columns], errors.loc[fresh.name], rtol=1e-6)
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
    kept = stored("05_peshkov2020", "siberia", "timings").loc["adaptive, as printed", "the single day"]
    assert errors[0] == pytest.approx(kept, rel=0.01)


@needs_mirror
def test_lear_gives_its_stored_result_on_gefcom():
    market, days = epf.load("gefcom2014"), running.paper_runs("06_leaderboard")["gefcom2014"]["only_days"]
    fresh = epf.scores.mae(market.profiles().loc[days], [LEAR().predict(market.history(day)) for day in days])
    assert fresh == pytest.approx(stored("06_leaderboard", "gefcom2014", "scores").loc["lear", "MAE"], rel=1e-4)


# From a separate, plain implementation on the same files.
CROSS_CHECKS = [
    ("01_troncoso2002", "spain-2011-2013", "naive", "spring", {"naive": 3.41, "dynamic-regression, model 1": 3.19}),
    ("01_troncoso2002", "spain-2011-2013", "table2", "MAE", {"model 2 updated, summer": 2.67}),
    ("01_troncoso2002", "spain-2011-2013", "seeds", "tuning month", {"equal weights": 3.59}),
    (
        "02_hendricks2014",
        "germany-2011-2012",
        "errors",
        "MAE",
        {"f1, validation": 6.29, "f1, test": 5.35, "f3, test": 5.38},
    ),
    ("02_hendricks2014", "germany-2011-2012", "table1", "no constant, no lags", {"price": 0.0965, "eua": 0.1329}),
    ("03_dudek2018", "poland-balancing", "errors", "MAPE", {"nadaraya-watson": 22.27, "naive": 26.91}),
    ("03_dudek2018", "poland-day-ahead", "signs", "a", {"Scott's minus": 2.11, "printed plus": 1.49}),
    ("04_monteiro2018", "spain-2011-2013", "table2", "MAE", {"PPFM1": 10.04, "PPFM4": 7.63, "PPFM8": 7.72}),
]


@pytest.mark.parametrize(("name", "data", "table", "column", "expected"), CROSS_CHECKS)
def test_stored_results_meet_the_cross_checks(name, data, table, column, expected):
    assert stored(name, data, table)[column][list(expected)].to_dict() == pytest.approx(expected, rel=0.01)


def test_every_seed_does_as_well_in_february_as_the_plain_genetic_algorithm():
    evolved = stored("01_troncoso2002", "spain-2011-2013", "seeds")["tuning month"].drop("equal weights")
    assert evolved.between(2.8, 3.00 * 1.01).all()


@pytest.mark.parametrize("name", [*PAPERS, "06_leaderboard"])
def test_every_paper_run_is_stored_with_its_figures(name):
    assert len(report(name).claims) >= 6
    for data in running.paper_runs(name):
        assert list((running.ROOT / "figures" / name / "paper-market").glob(f"{data}_*.png"))


def test_a_verdict_follows_the_results(monkeypatch):
    def spoilt(name, data, table):
        found = stored(name, data, table)
        return found.rename({"naive": "nadaraya-watson", "nadaraya-watson": "naive"})

    before = dudek.judge().claims[0].verdict
    monkeypatch.setattr(dudek, "stored", spoilt)
    assert (before, dudek.judge().claims[0].verdict) == ("holds", "does not hold")
