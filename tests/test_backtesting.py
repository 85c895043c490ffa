"""Parallel runs, resuming, clusters, and one day's forecast."""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from toy import market_of, timed_market, toy_market, toy_table

import epflib as epf
from epflib.engine import pieces
from epflib.models import LEAR, Blend, Boosted, NadarayaWatson, Naive

MARKET = toy_market(days=130)
DAYS = ("2021-03-20", "2021-05-13")


@pytest.mark.parametrize("model", [NadarayaWatson(), Boosted()], ids=lambda model: model.name)
def test_the_number_of_jobs_changes_nothing(model):
    serial, parallel = (epf.backtest(model, MARKET, *DAYS, quantiles=True, jobs=jobs) for jobs in (1, 2))
    pd.testing.assert_frame_equal(serial.to_frame(), parallel.to_frame(), check_exact=True)
    assert not [name for name in vars(model) if name.endswith("_")]


@pytest.fixture
def computed(monkeypatch):
    """The pieces that were computed rather than read from a cache."""
    done, run = [], pieces.Piece.run

    def counting(piece):
        if len(done) == 2 and os.environ.get("INTERRUPT"):
            raise KeyboardInterrupt
        done.append(piece)
        return run(piece)

    monkeypatch.setattr(pieces.Piece, "run", counting)
    return done


def test_an_interrupted_run_resumes(computed, monkeypatch, tmp_path):
    monkeypatch.setenv("INTERRUPT", "1")
    with pytest.raises(KeyboardInterrupt):
        epf.backtest(Naive(), MARKET, *DAYS, cache=tmp_path)
    monkeypatch.delenv("INTERRUPT")
    resumed = epf.backtest(Naive(), MARKET, *DAYS, cache=tmp_path)
    assert len(computed) == 4
    np.testing.assert_array_equal(resumed.point, epf.backtest(Naive(), MARKET, *DAYS).point)


@pytest.mark.parametrize("change", ["nothing", "data", "settings", "code", "damage"])
def test_a_piece_is_reused_only_if_nothing_changed(computed, monkeypatch, tmp_path, change):
    epf.backtest(Naive(), MARKET, *DAYS, cache=tmp_path)
    computed.clear()
    if change == "code":
        monkeypatch.setattr(pieces, "code_digest", lambda module: "edited")
    for file in tmp_path.iterdir() if change == "damage" else ():
        file.write_bytes(file.read_bytes()[:20])
    market = toy_market(days=130, seed=1) if change == "data" else MARKET
    epf.backtest(Naive(2 if change == "settings" else 7), market, *DAYS, cache=tmp_path)
    assert len(computed) == (0 if change == "nothing" else 4)


def test_each_of_a_drivers_timings_and_the_country_have_their_own_pieces(tmp_path):
    wind = MARKET.drivers["wind"]
    timings = [{"lag": 0}, {"lag": 1}, {"stand_in": True}, {"late": True}, {"is_price": True}]
    assert {field for timing in timings for field in timing} == set(vars(wind)) - {"values"}
    markets = [replace(MARKET, drivers=MARKET.drivers | {"wind": replace(wind, **timing)}) for timing in timings]
    markets += [replace(MARKET, country=country) for country in ("DE", "FR")]
    for market in markets:
        # Without tomorrow's values, a lag does not show in the values that a piece holds.
        unknown = replace(market.drivers["wind"], values=np.full(wind.values.shape, np.nan))
        epf.backtest(LEAR([], 56), replace(market, drivers={"wind": unknown}), DAYS[0], DAYS[0], cache=tmp_path)
    assert len(list(tmp_path.iterdir())) == len(markets)


def test_only_the_librarys_models_are_spared_the_drivers(tmp_path):
    class Windy(Naive):
        def predict(self, history):
            return history.require("wind")[-1]

    np.testing.assert_array_equal(
        epf.backtest(Windy(), MARKET, DAYS[0], DAYS[0]).point, MARKET.profiles("wind").loc[[DAYS[0]]]
    )
    for market in (MARKET, replace(MARKET, drivers={})):
        epf.backtest(Naive(), market, DAYS[0], DAYS[0], cache=tmp_path)
    assert len(list(tmp_path.iterdir())) == 1


EDITING = """
import sys, numpy as np, pandas as pd, epflib as epf
from pathlib import Path
from epflib.data.market import build_market
from epflib.engine.code import code_digest
from epflib.models.naive import Naive

if sys.argv[1] == "edit":
    source = Path("epflib/models/naive.py")
    source.write_text(source.read_text().replace("history.prices[-self.lag]", "history.prices[-self.lag] + 1000"))
    assert code_digest("epflib.models.naive") is None and code_digest("epflib.models.lear")
    Path("epflib/models/solvers/lasso.py").write_text(Path("epflib/models/solvers/lasso.py").read_text() + "#")
    assert code_digest("epflib.models.lear") is None
prices = pd.DataFrame({"price": 1.0}, pd.date_range("2021", periods=240, freq="h"))
print(epf.backtest(Naive(), build_market(prices, name="", unit=""), *["2021-01-09"] * 2, cache="cache").point[0, 0])
"""


def test_a_model_edited_after_its_import_leaves_no_old_result_under_the_new_code(tmp_path):
    shutil.copytree(Path(epf.__file__).parent, tmp_path / "epflib")
    command = [sys.executable, "-c", EDITING]
    printed = [subprocess.check_output([*command, step], cwd=tmp_path, text=True) for step in ("edit", "rerun")]
    assert list(map(float, printed)) == [1, 1001]
    assert len(list((tmp_path / "cache").iterdir())) == 1


def test_what_a_worker_computed_with_other_code_is_not_stored(monkeypatch, tmp_path):
    run = pieces.Piece.run

    def with_other_code(piece):
        monkeypatch.setattr(pieces, "code_digest", lambda module: "the worker's")
        return run(piece)

    monkeypatch.setattr(pieces.Piece, "run", with_other_code)
    epf.backtest(Naive(), MARKET, *DAYS, cache=tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_cluster_gives_the_serial_result_even_if_a_worker_dies(tmp_path):
    distributed = pytest.importorskip("distributed")
    tombstone = tmp_path / "died"

    class Fatal(Naive):
        def predict(self, history):
            if history.day == pd.Timestamp("2021-04-10") and not tombstone.exists():
                tombstone.touch()
                os._exit(1)
            return super().predict(history)

    settings = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path, "silence_logs": 50}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster:
        for model in (LEAR(windows=56), Fatal()):
            remote = epf.backtest(model, MARKET, *DAYS, dask=cluster.scheduler_address)
            assert tombstone.exists() == isinstance(model, Fatal)
            np.testing.assert_array_equal(remote.point, epf.backtest(model, MARKET, *DAYS).point)


def test_a_forecast_is_for_the_next_day_and_names_a_missing_driver():
    result = epf.forecast(LEAR(windows=28), MARKET)
    assert result.days.tolist() == [pd.Timestamp("2021-05-14")]
    assert result.quantiles.shape == (1, 24, 99)
    assert result.notes[1].endswith("so the day before's values are used: wind.")


@pytest.mark.parametrize("model", [LEAR(windows=28), LEAR(["wind"], windows=28), Blend()], ids=repr)
def test_a_driver_that_lacks_tomorrow_counts_as_late_on_every_day(model):
    table = toy_table(100)
    with_wind = timed_market(table, {"wind": 0}, late=["wind"])
    expected = epf.forecast(model, with_wind.before_auction(), "2021-04-13")
    result = epf.forecast(model, market_of(table[:"2021-04-12"]))
    np.testing.assert_array_equal(result.quantiles, expected.quantiles)


def test_a_backtest_says_which_drivers_came_too_late():
    market = timed_market(toy_table(100), {"wind": 0}, late=["wind"])
    usual, honest = (epf.backtest(LEAR(windows=28), m, *["2021-04-13"] * 2) for m in (market, market.before_auction()))
    assert usual.notes[1].endswith("due after the auction: wind. --before-auction uses what a bidder has.")
    assert honest.notes[0] == "Drivers used: wind."
    assert "--before-auction" not in " ".join(honest.notes) and "missing" not in " ".join(honest.notes).lower()


def test_a_named_driver_that_has_ended_is_an_error():
    table = toy_table(100)
    table.loc["2021-04-01":, "wind"] = np.nan
    with pytest.raises(epf.EpfError, match="'wind' is missing for 2021-04-14"):
        epf.forecast(LEAR(["wind"], windows=56), market_of(table))


def test_a_driver_given_for_tomorrow_is_used():
    table = toy_table(100)
    table.loc["2021-04-13":, "price"] = np.nan
    result = epf.forecast(LEAR(windows=56), market_of(table))
    assert (result.days[0], result.notes) == (pd.Timestamp("2021-04-13"), ("Drivers used: wind.",))


def test_stand_ins_are_used_only_on_request_and_then_marked():
    market = epf.load("nl")
    assert not epf.backtest(LEAR(windows=28), market, "2019-03-01", "2019-03-01").notes
    notes = epf.backtest(LEAR(["wind_forecast"], windows=28), market, "2019-03-01", "2019-03-01").notes
    assert "Outcomes stand in for forecasts" in notes[1]


@pytest.mark.parametrize(
    ("start", "end", "message"),
    [
        ("2021-04-02", "2021-04-01", "Swap"),
        ("2021-04-01", "2030-01-01", "prices from"),
        ("1/4/21", "2021-04-01", "YYYY"),
    ],
)
def test_bad_days(start, end, message):
    with pytest.raises(epf.EpfError, match=message):
        epf.backtest(Naive(), MARKET, start, end)


@pytest.mark.parametrize("days", [21, 35, 42, 69])
def test_the_model_named_for_a_short_history_does_forecast_it(days):
    market = market_of(toy_table(days))
    with pytest.raises(epf.EpfError, match="such as") as refusal:
        epf.forecast(Blend(), market)
    name = re.search(r"such as (.*)\.", str(refusal.value))[1]
    assert epf.forecast(epf.models.create(name), market).quantiles is not None
