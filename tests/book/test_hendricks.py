"""Hendricks's study with each kind of wind and sun, at the authors' settings, and with a user's."""

import numpy as np
import pandas as pd
import pytest
from toy import needs_mirror, toy_market

import epflib as epf
from epflib.book.claims import report
from epflib.book.claims.verdicts import Printed
from epflib.book.papers.hendricks import experiment
from epflib.book.papers.hendricks.claims import DATA, NAME
from epflib.book.papers.hendricks.experiment import INPUT_SETS, PRICES, WEATHER
from epflib.book.stored import Results
from epflib.files import ROOT


@needs_mirror
def test_the_weathers_run_from_the_data_sets_own_to_that_of_the_measured_set():
    germany = epf.load(DATA)
    study = experiment.last_two_years(germany)
    first, *_, last = experiment.with_each_weather(study, germany).values()
    pd.testing.assert_frame_equal(first.daily, study.daily)
    pd.testing.assert_frame_equal(last.daily, experiment.last_two_years(epf.load("germany-2011-2012")).daily)


def with_table(name, change):
    """The report as if a full run had just changed one of its tables."""
    texts = {path.stem: path.read_text("utf-8") for path in (ROOT / "data" / "results" / NAME / DATA).glob("*.csv")}
    return report(NAME, Results(NAME, DATA, texts | {name: change(Results(NAME).table(DATA, name)).to_csv()}))


def test_a_run_is_judged_on_its_own_errors_of_f4():
    assert max(with_table("f4", lambda errors: 2 * errors)["f4"].measured.values()) < -100


def test_the_authors_settings_meet_the_cross_checks():
    """From a separate, plain implementation on the same files."""
    found = report(NAME)
    (over_prices_alone,), (over_linear,) = (found[key].measured.values() for key in ("settings", "fine-grid"))
    assert over_prices_alone == pytest.approx((9.7, -1.7, 22), abs=0.5)
    assert over_linear == pytest.approx((-32, -51, -16), abs=0.6)


def test_the_caveat_follows_the_gain_at_the_authors_settings():
    halved = with_table("level_losses", lambda losses: losses.assign(**{"level 4": losses[PRICES] / 2}))
    assert "which could be luck" in report(NAME).headlines["weather"].caveat
    assert "50 % lower, which is more than luck" in halved.headlines["weather"].caveat


def test_days_chosen_with_hindsight_reproduce_nothing():
    def verdicts(found):
        return {finding.key: finding.verdict for finding in found.findings if isinstance(finding, Printed)}

    assert verdicts(with_table("ordinary_days", lambda errors: 2 * errors)) == verdicts(report(NAME))


def test_each_level_is_the_fit_that_the_search_tries():
    study = experiment.last_two_years(toy_market(days=730), "DE", levels=[0, 1, 2], penalties=[0.1, 0.01])
    wind, sun = np.random.default_rng(0).normal(size=(2, len(study.daily)))
    study = study.changed(daily=study.daily.assign(wind=wind, sun=sun))
    settings = pd.DataFrame({"level": [1, 2], "lambda": [0.1, 0.01]}, [PRICES, WEATHER])
    errors = study.mae_by_part(experiment.at_each_level(study, settings))["validation"]
    searched = {name: study.sparse_grid(INPUT_SETS[name]).validation_errors for name in settings.index}
    assert errors.tolist() == pytest.approx([searched[PRICES].loc[1, 0.1], *searched[WEATHER][0.01]])


def test_a_study_names_the_series_that_it_lacks():
    study = experiment.last_two_years(toy_market(days=730), "DE")
    study = study.changed(daily=study.daily[["price"]].assign(wind=1.0, gas=1.0))
    assert study.lacks(*INPUT_SETS.values()) == ["coal", "allowances", "sun"]
    assert [name for name, inputs in INPUT_SETS.items() if study.has(inputs)] == [PRICES]


def test_a_setting_that_is_given_twice_is_tried_once():
    study = experiment.last_two_years(toy_market(days=730), "DE", levels=[1, 1], penalties=[0.1, 1.0, 0.1])
    assert study.sparse_grid(experiment.last_two("price")).validation_errors.shape == (1, 2)
