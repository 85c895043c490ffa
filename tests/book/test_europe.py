"""The European study: its cross-checks, its cases, and that it gives the same wherever it runs."""

import re
from functools import partial

import nbformat
import numpy as np
import pandas as pd
import pytest
from toy import market_of, needs_mirror, toy_table

import epflib as epf
from epflib.book.claims import report
from epflib.book.claims.verdicts import FAILS, HOLDS, INCONCLUSIVE
from epflib.book.editions import full_runs
from epflib.book.europe import comparisons, experiment
from epflib.book.europe.claims import first_count
from epflib.book.europe.markets import each_market
from epflib.book.europe.pairs import AGAINST_LEAR, CONCLUSIONS, PAIRS
from epflib.book.europe.summaries import TURNS_ON_US, across_protocols, by_year, tally
from epflib.book.running import read_notebook
from epflib.book.stored import stored
from epflib.engine.workers import Workers
from epflib.files import ROOT
from epflib.models import NadarayaWatson, Naive, SparseGrid

NAME = "09_across_europe"


@needs_mirror
@pytest.mark.parametrize(
    ("model", "mae"), [(Naive(1), 58.2), (NadarayaWatson(), 57.5), (SparseGrid([]), 52.0), (SparseGrid(), 39.5)]
)
def test_germany_in_2022_meets_the_cross_checks(model, mae):
    result = epf.backtest(model, epf.load("europe-de"), "2022-01-01", "2022-12-31")
    assert result.scores()["MAE"] == pytest.approx(mae, rel=0.01)


def test_names_and_folders_are_markets_and_loose_files_are_one(tmp_path):
    assert each_market("nl") == ["nl"]
    assert each_market(["a.csv", "nl", str(tmp_path), ["c.csv"], "b.csv"]) == [
        "nl",
        str(tmp_path),
        ["c.csv"],
        ["a.csv", "b.csv"],
    ]


def test_a_dataframe_is_a_market_and_two_of_them_keep_their_own_results():
    table = toy_table(731, start="2020-01-01")
    assert [type(entry) for entry in each_market(table)] == [pd.DataFrame]
    cases = experiment.market_years([epf.load(entry) for entry in each_market([table, 2 * table])], [])
    assert [case.market.name for case in cases] == ["your data 1", "your data 2"]


def test_a_test_year_needs_the_year_before():
    market = market_of(toy_table(1200, start="2019-07-01"))
    assert [case.year for case in experiment.market_years([market], [])] == [2021]
    with pytest.raises(epf.EpfError, match="leaves: 2021"):
        experiment.market_years([market], [2020])


@pytest.fixture(scope="module")
def cases():
    """A year of a market that has prices alone."""
    return experiment.market_years([market_of(toy_table(731, start="2020-01-01")[["price"]])], [])


@pytest.mark.slow
def test_a_cluster_gives_what_a_serial_run_does_and_a_run_resumes(cases, tmp_path, monkeypatch):
    from distributed import LocalCluster

    run = partial(experiment.run, refit_days=200, lear_windows=[], all_weeks=False)
    with LocalCluster(n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        (remote,) = Workers(dask=cluster.scheduler_address, cache=tmp_path).map(run, cases, "")
    serial = run(cases[0])
    pd.testing.assert_frame_equal(pd.concat(remote.losses), pd.concat(serial.losses), check_exact=True)

    monkeypatch.setattr(experiment, "_troncoso", None)  # a second computation would fail
    (resumed,) = Workers(cache=tmp_path).map(run, cases, "")
    assert pd.concat(resumed.losses).equals(pd.concat(serial.losses))

    gains = comparisons.gains({("toy", 2021): serial})
    assert "kernel, ETS" in gains.index
    assert not gains.index.str.contains("wind|demand|LEAR").any()


@needs_mirror
@pytest.mark.parametrize(("name", "mae"), [("recent-de", 27.8), ("recent-pl", 24.4)])
def test_copying_in_2024_meets_the_cross_checks(name, mae):
    result = epf.backtest(Naive(1), epf.load(name), "2024-01-01", "2024-12-31")
    assert result.scores()["MAE"] == pytest.approx(mae, abs=0.05)


@needs_mirror
@pytest.mark.parametrize(("data", "year"), [("europe", 2020), ("recent", 2024)])
def test_a_stored_market_year_comes_out_again(data, year):
    (case,) = experiment.market_years([epf.load(f"{data}-dk1")], [year])
    losses = pd.DataFrame(experiment._hendricks(case, None)[0] | experiment._troncoso(case))
    fresh = comparisons.gains({(case.market.name, year): experiment.Outcome({"main": losses}, {})})
    kept = stored(NAME, data, "gains").query(f"market == '{data}-dk1' and year == {year}")
    assert {"regression", "wind and sun", "sparse grid", "relative neighbour"} <= set(fresh.index)
    np.testing.assert_allclose(fresh["value"], kept.loc[fresh.index, "value"], atol=0.05)


@needs_mirror
def test_a_recent_zone_is_joined_to_its_earlier_years():
    german, polish = experiment.market_years([epf.load("recent-de"), epf.load("recent-pl")], [2024])
    assert german.all_prices.days.equals(pd.date_range("2015-01-05", "2024-12-31", unit="ns"))
    assert polish.all_prices.days[0].year == 2022


def outcomes_with(*markets):
    """Made-up market-years, each given as the ratio of the kernel model's error to ARIMA's under each protocol."""
    errors = pd.Series(np.random.default_rng(0).uniform(1, 9, 365), pd.date_range("2021-01-01", periods=365))

    def outcome(ratios):
        tables = {p: pd.DataFrame({"kernel": errors, "ARIMA": errors / ratio}) for p, ratio in ratios.items()}
        return experiment.Outcome(tables, {})

    return {(f"zone {number}", 2021): outcome(ratios) for number, ratios in enumerate(markets)}


def test_a_halved_and_a_doubled_error_pool_to_a_draw():
    pooled = comparisons.pooled_gains(outcomes_with({"main": 0.5}, {"main": 2}))
    np.testing.assert_allclose(pooled.loc["kernel, ARIMA", ["value", "low", "high"]], 0, atol=1e-9)


def test_what_daily_refits_change_in_some_zones_is_added_to_the_result_of_all():
    outcomes = outcomes_with({"main": 0.5, "daily": 0.55}, {"main": 0.98})
    pooled = comparisons.pooled_gains(outcomes, "daily").loc["kernel, ARIMA", "value"]
    np.testing.assert_allclose(pooled, 100 * (1 - 0.7 * 1.1))


@pytest.mark.parametrize(
    ("ratios", "verdict"),
    [((0.9, 0.8), HOLDS), ((1.1, 1.2), FAILS), ((0.9, 1.1), TURNS_ON_US)],
)
def test_a_verdict_stands_only_if_every_protocol_gives_it(ratios, verdict):
    pooled = comparisons.under_each_protocol(outcomes_with(dict(zip(["main", "history"], ratios))))
    assert across_protocols(pooled).loc[("kernel, ARIMA", "2021"), "verdict"] == verdict
    assert {word: count for word, count in tally(pooled, CONCLUSIONS).items() if count} == {verdict: 1}


def test_the_words_of_the_readme_and_the_notebooks_fit_every_protocol():
    pooled = pd.concat(stored(NAME, data, "pooled").astype({"year": str}) for data in ("europe", "recent"))
    verdicts = across_protocols(pooled[pooled["year"] != "all"])["verdict"].unstack()
    assert list(verdicts) == ["2018", "2020", "2022", "2024"]
    always = ["regression", "wind and sun", "kernel, last week", "prices", "mix, experts", "mix, OPERA"]
    always += ["fair mix, experts", "relative kernel", "relative kernel, ARIMA", "regression, relative"]
    assert (verdicts.loc[always] == HOLDS).all(axis=None)
    kernel = verdicts.loc[["kernel, ARIMA", "kernel, ETS"]]
    assert (kernel["2018"] == HOLDS).all() and (kernel["2022"] == FAILS).all()
    assert (pooled.loc[kernel.index].query("year in ['2020', '2024']")["low"] < 0).all()
    assert list(verdicts.loc["relative kernel, ETS"]) == [HOLDS, HOLDS, HOLDS, INCONCLUSIVE]
    assert (verdicts.loc["regression against yesterday"] == INCONCLUSIVE).all()
    assert (verdicts.loc["demand"] == TURNS_ON_US).all()
    assert list(verdicts.loc["sparse grid"]) == [HOLDS, TURNS_ON_US, TURNS_ON_US, TURNS_ON_US]
    assert (pooled.loc["sparse grid"].query("year in ['2020', '2024']")["value"] < 0).all()
    assert (pooled.loc[list(AGAINST_LEAR), "value"] < 0).all()
    assert (pooled.loc["relative neighbour", "value"] < 0).all()


def text_of(notebook):
    return "\n".join(output.data["text/plain"] for cell in notebook.cells for output in cell.get("outputs", ()))


@pytest.mark.parametrize("run", full_runs(NAME), ids=lambda run: run.data)
def test_an_edition_shows_the_stored_gains(run):
    shown = " ".join(text_of(nbformat.read(run.edition, as_version=4)).split())
    rows = map(" ".join, by_year(stored(NAME, run.data, "pooled"), CONCLUSIONS).itertuples())
    assert [row for row in rows if row not in shown] == []


def test_one_verdict_has_moved_since_the_first_count():
    moved = report(NAME).tables["expected"].table["verdict since moved to"]
    assert dict(moved[moved != ""]) == {PAIRS["sparse grid"].label: TURNS_ON_US}


def test_the_first_count_and_the_naive_rules_are_those_of_the_notebook_and_the_manual():
    table = report(NAME).tables["expected"].table
    ours = [table["right"].sum(), table["in range"].sum()]
    naive = np.zeros(2, int)
    for _, rows in first_count()[1].groupby("comparison"):
        signs = (rows["low"] > 0).astype(int) - (rows["high"] <= 0)
        before, after = (set(signs[rows["year"] == year]) for year in ("all", "2024"))
        gains = rows[rows["protocol"] == "main"].set_index("year")["value"]
        earlier = gains[["2018", "2020", "2022"]]
        naive += [before == after or min(len(before), len(after)) > 1, earlier.min() <= gains["2024"] <= earlier.max()]
    assert (len(table), ours, list(naive)) == (20, [16, 13], [17, 13])

    for text in (text_of(read_notebook(NAME)), (ROOT / "docs" / "europe.md").read_text("utf-8")):
        for name, (right, in_range) in (("our expectations", ours), ("the naive rule", naive)):
            assert re.search(rf"(?i){name}.*[ |]{right}[ |]+{in_range}\b", text)
