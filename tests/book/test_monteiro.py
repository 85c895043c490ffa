"""Monteiro's models on his own years, against a separate implementation, and what is done to their kernels."""

from dataclasses import replace

import numpy as np
import pytest
from toy import market_of, needs_mirror, toy_table

import epflib as epf
from epflib.book.claims import report
from epflib.book.papers.monteiro import crowding, experiment, tables
from epflib.book.papers.monteiro.claims import OWN
from epflib.book.stored import stored
from epflib.models.solvers.beta_calibration import activation_reach

# From a plain implementation that shares no code with this one, on the same files.
CROSS_CHECK = {9: 7.56, 10: 7.57, 16: 5.79, 17: 6.04, 18: 5.73, 19: 5.67, 20: 5.98, 21: 5.91, 22: 5.72, 23: 6.19}


def study_of(market):
    return experiment.set_up(market, experiment.every_fifth_week(market, 2))


@pytest.fixture(scope="module")
def toy():
    """Hours and weekdays, and a coal output that says nothing of the price."""
    study = study_of(market_of(toy_table(731, start="2012-01-01")))
    coal = np.random.default_rng(0).random(study.market.prices.shape)
    return replace(study, values={**study.values, "V15": coal})


def test_the_stored_errors_agree_with_the_cross_check():
    errors = stored(experiment.NAME, OWN, "table2")["MAE"].rename(lambda model: int(model.split()[0][4:]))
    assert list(errors.index) == [*range(1, 11), *range(16, 24)]
    assert errors[list(CROSS_CHECK)].to_dict() == pytest.approx(CROSS_CHECK, abs=0.01)


def test_the_gain_from_wind_agrees_with_the_cross_check_and_stands_beside_the_printed_one():
    gains = report(experiment.NAME).tables["gains"].table
    assert gains.filter(like="wind", axis=0).iloc[0].tolist() == pytest.approx([24.5, 23.5], abs=0.05)


@needs_mirror
def test_the_operators_readings_give_the_cross_check_and_the_stored_trials():
    study = study_of(epf.load(OWN))
    models = study.models(without_temperature=True)
    assert (set(study.stand_ins), 24 * study.split.test.sum()) == ({"V7", "V11"}, 3360)
    for number in (9, 16):
        assert study.papers_split(models[f"PPFM{number}"]).scores()["MAE"] == pytest.approx(
            CROSS_CHECK[number], abs=0.01
        )
    wider = crowding.with_wider_kernels(study, 3).papers_split(models["PPFM23"]).scores()["MAE"]
    trials = stored(experiment.NAME, "gaps", "trials")
    assert trials.loc["as in the notebook", "PPFM23, wider kernels"] == pytest.approx(wider, abs=0.001)


def test_the_temperature_is_left_out_only_on_request_and_only_beside_wind_power(toy):
    papers = experiment.papers_models()
    no_weather = {variable: toy.values["V1"] for used in papers.values() for variable in used}
    study = replace(toy, values={name: grid for name, grid in no_weather.items() if name not in ("V8", "V9", "V10")})
    assert list(study.models()) == list(papers)[:10]
    models = study.models(without_temperature=True)
    assert list(models) == [*list(papers)[:10], *list(papers)[15:]]
    assert tables.described("PPFM16", models) == "PPFM16 = PPFM10 + wind power forecast"
    assert "V8" in experiment.papers_models()["PPFM16"]


def test_wider_kernels_give_the_weighted_mean_of_the_real_cases_at_those_bandwidths(toy):
    variables, (train, test, _) = ["V3", "V15"], toy.split
    (cases, prices), (queries, _) = toy.cases(variables, train), toy.cases(variables, test)
    density, bandwidths = crowding.with_wider_kernels(toy, 3).calibration(variables, train, test)
    in_ranges = bandwidths / np.ptp(cases, axis=0)
    assert in_ranges[:, 1] == pytest.approx(3 * in_ranges[:, 0])
    for hour in range(0, len(queries), 100):
        gaps = np.abs(cases - queries[hour]) / bandwidths[hour]
        weights = np.exp(-(gaps**2).sum(axis=1) / 2) * (gaps <= activation_reach(toy.level)).all(axis=1)
        assert density.mean[hour] == pytest.approx(np.average(prices, weights=weights))


def test_cases_of_equal_weight_count_in_full_and_a_further_variable_leaves_fewer(toy):
    halves = np.broadcast_to(np.arange(24) // 12, toy.market.prices.shape).astype(float)
    study = replace(toy, values={**toy.values, "V1": halves})
    half_of_the_hours = 12 * toy.split.train.sum()
    assert crowding.effective_cases(study, ["V1"]) == pytest.approx(half_of_the_hours)
    assert crowding.effective_cases(study, ["V1", "V15"]) < half_of_the_hours / 2
