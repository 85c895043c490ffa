"""Leaving out a country: against pooling the other zones afresh, and against what the prose says of it."""

import numpy as np
import pandas as pd
import pytest

from epflib.book.claims import report
from epflib.book.claims.verdicts import FAILS, HOLDS, INCONCLUSIVE
from epflib.book.europe import comparisons
from epflib.book.europe.countries import in_words, without_each_country
from epflib.book.europe.experiment import Outcome
from epflib.book.europe.pairs import ALL_YEARS
from epflib.book.stored import stored

NAME, KEY = "09_across_europe", "kernel, ARIMA"
# The kernel model's error over ARIMA's. Only Sweden's two zones make it the better one.
RATIOS = {"be": 1.01, "de": 0.99, "dk1": 1.0, "fr": 1.02, "no1": 0.98, "no4": 1.0, "se1": 0.7, "se3": 0.8}


@pytest.fixture(scope="module")
def outcomes():
    """Made-up daily errors, with a part that the zones share and a part of each zone's own."""
    random, made_up = np.random.default_rng(0), {}
    for year in (2018, 2020):
        days = pd.date_range(f"{year}-01-01", periods=364)
        shared = random.lognormal(0, 0.3, (len(days), 2))
        for zone, ratio in RATIOS.items():
            errors = shared * random.lognormal(0, 0.3, shared.shape) * [ratio, 1]
            made_up[f"europe-{zone}", year] = Outcome({"main": pd.DataFrame(errors, days, ["kernel", "ARIMA"])}, {})
    return made_up


@pytest.fixture(scope="module")
def left_out(outcomes):
    return without_each_country(comparisons.gains(outcomes), comparisons.under_each_protocol(outcomes))


@pytest.mark.parametrize(("country", "code"), [("Sweden", "se"), ("Norway", "no"), ("Denmark", "dk")])
def test_the_gain_is_that_of_the_other_zones_and_the_interval_near_their_bootstrap(outcomes, left_out, country, code):
    others = {case: outcome for case, outcome in outcomes.items() if not case[0].startswith(f"europe-{code}")}
    afresh, ours = comparisons.pooled_gains(others), left_out[left_out["country"] == country]
    assert list(ours.index.get_level_values("year")) == list(afresh["year"]) == ["2018", "2020", ALL_YEARS]
    np.testing.assert_allclose(ours["value"], afresh["value"])
    np.testing.assert_allclose(ours[["low", "high"]], afresh[["low", "high"]], atol=0.5)


def test_only_the_country_that_carries_a_verdict_turns_it(left_out):
    turned = left_out[left_out["turns"] & (left_out.index.get_level_values("year") == ALL_YEARS)]
    ((before, country, after, others),) = in_words(turned).to_numpy()
    assert (country, others) == ("Sweden", "")
    assert before.endswith(HOLDS) and after.endswith(INCONCLUSIVE)


@pytest.fixture(scope="module")
def real():
    tables = [without_each_country(stored(NAME, d, "gains"), stored(NAME, d, "pooled")) for d in ("europe", "recent")]
    return pd.concat(tables).set_index("country", append=True).sort_index()


def test_every_stored_zone_belongs_to_a_country(real):
    counts = real.loc["regression"].groupby("year").size()
    assert list(counts[["2018", "2020", "2022", "2024"]]) == [10] * 4  # twelve zones, as Norway and Sweden have two


def test_the_prose_on_single_countries_fits_the_stored_gains(real):
    always = ["regression", "wind and sun", "kernel, last week", "prices", "mix, experts", "mix, OPERA"]
    assert (real.loc[always, "verdict"] == HOLDS).all()
    grid = real.loc["sparse grid", "2018", "Sweden"]
    assert (round(grid["value of all"], 1), round(grid["value"], 1), grid["verdict"]) == (8.3, 2.4, INCONCLUSIVE)
    for key in (KEY, "kernel, ETS"):
        crisis = real.loc[key, "2022", "Norway"]
        assert (crisis["verdict of all"], crisis["verdict"]) == (FAILS, INCONCLUSIVE) and crisis["value"] < 0


def test_the_wind_helps_in_every_year_and_the_sun_clearly_only_in_2024(real):
    assert (real.loc["wind, grid", "verdict"] == HOLDS).all()
    assert [gain.low > 0 for gain in report(NAME)["sun"].measured.values()] == [False, False, False, True]
