"""Each data set's defects are repaired. The expected means were computed independently from the sources."""

import numpy as np
import pandas as pd
import pytest
from toy import needs_mirror

import epflib as epf
from epflib.data import german_forecasts
from epflib.data.catalog import EUROPE
from epflib.data.datasets import lago_published
from epflib.data.pinned import fetch


def yearly_means(market):
    return market.table["price"].groupby(market.table.index.year).mean().tolist()


def test_bundled_prices():
    market = epf.load("nl")
    expected = [40.08, 32.25, 39.31, 52.53, 41.20, 32.24, 102.96, 241.92, 95.82, 77.29]
    assert yearly_means(market) == pytest.approx(expected, abs=0.006)
    assert market.table.index.is_unique
    assert pd.Timestamp("2023-12-30 23:00Z") not in market.table.index
    assert market.complete.all()


def test_bundled_drivers():
    year = epf.load("nl").between("2019-01-01", "2019-12-31")
    peak, wind = (
        year.working_days().profiles(name).loc[:, 8:19].mean(axis=1).diff() for name in (None, "wind_generation")
    )
    assert peak.corr(wind) == pytest.approx(-0.59, abs=0.03)
    assert year.table["eua_price"].between(18, 30).all()
    assert year.drivers["wind_forecast"].stand_in
    assert year.drivers["wind_generation"].lag == 2


@needs_mirror
@pytest.mark.parametrize(
    ("name", "means", "tolerance"),
    [
        ("poland-day-ahead", [160, 159, 224, 230], 0.5),
        ("poland-balancing", [164.18, 167.28, 227.94, 235.02], 0.006),
        ("spain-2011-2013", [49.92, 47.24, 44.26], 0.006),
    ],
)
def test_yearly_means(name, means, tolerance):
    assert yearly_means(epf.load(name)) == pytest.approx(means, abs=tolerance)


@needs_mirror
def test_polish_series_line_up_once_the_stamps_are_moved():
    day_ahead, balancing = (epf.load(name) for name in ("poland-day-ahead", "poland-balancing"))
    correlations = {shift: day_ahead.series().shift(shift).corr(balancing.series()) for shift in (-1, 0, 1)}
    assert max(correlations, key=correlations.get) == 0
    assert len(balancing.table.loc["2016-03-27"]) == 23
    assert balancing.complete.all()


@needs_mirror
def test_dudeks_year_has_its_hours_counted_from_one():
    own, later = (epf.load(name) for name in ("poland-2015", "poland-day-ahead"))
    assert yearly_means(own)[0] == pytest.approx(157.30, abs=0.006)
    assert own.complete.all() and not own.drivers
    shared = [market.between("2016-01-02", "2016-11-30").prices for market in (own, later)]
    assert np.isclose(*shared, atol=0.006).mean() > 0.99


@needs_mirror
def test_a_copy_of_exaas_price_has_the_known_errors():
    market = epf.load("germany-2020-2025")
    assert set(market.early) == {"exaa_price", "swiss_price"}
    errors = (market.profiles() - market.early["exaa_price"].values).abs().mean(axis=1, skipna=False)
    assert errors.notna().all()
    yearly = errors.groupby(errors.index.year).mean()
    assert yearly.loc[2021:2024].tolist() == pytest.approx([7.93, 19.56, 8.83, 8.38], abs=0.011)
    assert errors["2024-10-02":].mean() == pytest.approx(9.15, abs=0.006)


@needs_mirror
def test_spanish_demand_has_its_hours_counted_from_one():
    market = epf.load("spain-2011-2013")
    assert (market.table.loc["2013", "price"] == 0).sum() == 479
    assert market.profiles("demand").mean().idxmin() == market.profiles().mean().idxmin()
    assert np.isfinite(market.drivers["demand"].values).all()


@pytest.fixture(scope="module")
def spanish():
    return epf.load("spain-2012-2013")


@needs_mirror
def test_spanish_readings_cover_the_released_prices_and_have_the_known_means(spanish):
    released = epf.load("spain-2011-2013").between("2011-12-20", "2013-12-31")
    assert spanish.table["price"].equals(released.table["price"])
    means = spanish.table.loc["2012":, ["demand", "wind_generation", "nuclear_generation"]].mean()
    assert means.tolist() == pytest.approx([28_340, 5_858, 6_439], abs=1.5)
    assert all(np.isfinite(driver.values).all() for driver in spanish.drivers.values())
    ahead = {name: driver.stand_in for name, driver in spanish.drivers.items() if driver.lag != 2}
    assert ahead == {"demand_forecast": True, "wind_forecast": True}


@needs_mirror
def test_spanish_readings_are_those_on_the_hour_as_in_monteiros_table_3(spanish):
    hours = pd.to_datetime(["2013-05-25 18:00", "2013-05-29 22:00", "2013-10-13 10:00"])
    assert spanish.table.loc[hours, "nuclear_generation"].tolist() == [4691, 4077, 5994]


@needs_mirror
def test_spanish_readings_lack_only_the_skipped_hours_and_solar_power_has_no_break(spanish):
    missing = spanish.table.index[spanish.table.isna().any(axis=1)]
    assert list(missing.strftime("%Y-%m-%d %H")) == ["2012-03-25 02", "2013-03-31 02"]
    noon = spanish.profiles("solar_and_cogeneration")[13]
    assert noon["2013-07-25":"2013-07-31"].mean() == pytest.approx(noon["2013-07-17":"2013-07-23"].mean(), rel=0.1)


@needs_mirror
def test_spanish_days_and_months_are_swapped_back():
    market = epf.load("spain-2015-2018")
    assert market.table.loc["2015-01-02 00:00", "price"] == 47.34
    assert market.table["wind_forecast"].corr(market.table["wind_speed_forecast"]) > 0.4
    assert market.table["temperature_forecast"].between(-5, 40).all()
    assert market.table["wind_speed_forecast"].max() < 20
    assert market.drivers["temperature_forecast"].stand_in


@needs_mirror
def test_german_peak_prices_and_drivers():
    market = epf.load("germany-2011-2012")
    peak = market.profiles().loc[:, 8:19].mean(axis=1)
    assert peak.groupby(peak.index.year).mean().tolist() == pytest.approx([57.12, 48.51], abs=0.006)
    assert market.profiles("solar_forecast").mean().idxmax() in (12, 13)
    assert market.table.notna().all(axis=None)
    assert len(market.working_days().days) == 507


@pytest.fixture(scope="module")
def german():
    return epf.load("germany-2011-2012-forecasts")


@needs_mirror
def test_german_forecasts_join_the_released_set_and_models_take_only_those_two(german):
    released = epf.load("germany-2011-2012")
    kept = released.table.rename(columns=lambda name: name.replace("_forecast", "_generation"))
    pd.testing.assert_frame_equal(german.table[kept.columns], kept)
    assert released.drivers["wind_forecast"].stand_in
    assert epf.models.SparseGrid().chosen(german.history("2012-07-02")) == ["wind_forecast", "solar_forecast"]
    assert german.drivers["wind_forecast"].late and german.drivers["wind_generation"].lag == 2


@needs_mirror
def test_each_german_hour_has_the_national_forecast_of_its_part_of_the_day(german):
    file = fetch("germany/national_forecasts.xlsx")
    sheet = pd.read_excel(file, "de", header=None, skiprows=2, index_col=0, engine="calamine")
    sheet = sheet.set_axis(pd.to_datetime(sheet.index)).loc["2012"]
    assert len(sheet) == 360
    for offset, hours in enumerate([slice(0, 7), slice(20, 23), slice(8, 19)]):
        # The sheet's mean prices show which hours each of its columns covers.
        np.testing.assert_allclose(german.profiles().loc[sheet.index, hours].mean(axis=1), sheet[1 + offset], atol=0.07)
        for driver, column in {"wind_forecast": 7, "solar_forecast": 10}.items():
            ours = german.profiles(driver).loc[sheet.index, hours]
            np.testing.assert_allclose(ours.sub(sheet[column + offset], axis=0), 0, atol=1e-9)


@needs_mirror
def test_the_filled_german_forecasts_follow_the_output_and_a_day_of_zeros_is_missing(german):
    for source in ("wind", "solar"):
        forecast, output = (
            german.profiles(f"{source}_{kind}").loc[:, 8:19].mean(axis=1) for kind in ("forecast", "generation")
        )
        assert forecast["2011"].corr(output["2011"]) > 0.9
        megawatts = forecast.resample("YS").mean() / output.resample("YS").mean()
        assert megawatts.between(20_000, 35_000).all()  # their ratio is the installed capacity
    missing = german.table.index[german.table.isna().any(axis=1)].strftime("%Y-%m-%d").unique()
    assert list(missing) == ["2011-03-20", "2011-04-02", "2011-04-03", "2011-04-04", "2011-12-16"]


@needs_mirror
@pytest.mark.parametrize(("months", "seen"), [(slice("2012-07", None), False), (slice("2012-06", "2012-06"), True)])
def test_the_german_fillings_see_hendrickss_validation_but_not_his_test(monkeypatch, months, seen):
    before, national = german_forecasts.fillings("wind"), german_forecasts._national("wind").sort_index()
    national[months] *= 2
    monkeypatch.setattr(german_forecasts, "_national", lambda source: national)
    assert german_forecasts.fillings("wind").loc["2011"].equals(before.loc["2011"]) != seen


@needs_mirror
def test_siberia():
    market = epf.load("siberia")
    assert market.between("2017-03-01", "2017-03-14").prices.mean() == pytest.approx(905.60, abs=0.006)
    assert (market.prices == 0).sum() == 2


@needs_mirror
@pytest.mark.parametrize(("code", "mae"), {"NP": 1.738, "PJM": 3.013, "BE": 6.140, "FR": 3.980, "DE": 3.609}.items())
def test_benchmark_prices_give_the_published_errors(code, mae):
    market = epf.load(f"lago-{code.lower()}")
    assert market.prices.shape == (2184, 24)
    assert [driver.lag for driver in market.drivers.values()] == [0, 0]
    forecasts = lago_published(code)["LEAR Ensemble"]
    assert epf.scores.mae(market.prices[-728:].ravel(), forecasts) == pytest.approx(mae, abs=0.001)


@needs_mirror
def test_gefcom_has_its_spring_hour_and_its_last_day():
    market = epf.load("gefcom2014")
    assert market.observed.all()
    assert market.last_day == pd.Timestamp("2013-12-17")


@needs_mirror
@pytest.mark.parametrize("name", EUROPE)
def test_a_european_zone_has_whole_days_and_no_placeholder_among_its_drivers(name):
    market = epf.load(name)
    assert market.complete.all()
    assert (market.first_day.year, market.first_day.month, market.last_day) == (2015, 1, pd.Timestamp("2023-06-30"))
    assert {key: driver.lag for key, driver in market.drivers.items() if not key.endswith("_forecast")} == {"demand": 2}
    assert all(driver.lag == 0 for key, driver in market.drivers.items() if key != "demand")
    for driver in market.drivers.values():
        assert not (np.ptp(driver.values, axis=1) == 0).any()
    assert market.table[["demand", "demand_forecast"]].min(axis=None) > 0


@needs_mirror
def test_european_series_that_were_not_published_are_missing():
    assert "solar_forecast" not in epf.load("europe-no4").drivers
    swiss_wind = epf.load("europe-ch").profiles("wind_forecast")
    assert swiss_wind.loc["2018"].notna().all(axis=None)
    assert swiss_wind.loc["2020"].isna().all(axis=None)
    assert "offshore_wind_forecast" in epf.load("europe-dk1").drivers


@needs_mirror
@pytest.mark.parametrize(
    ("name", "other", "hours_late"),
    [("europe-nl", "nl", 0), ("europe-de", "sebastian-de", 0), ("europe-es", "sebastian-es", 1)],
)
def test_european_dates_and_hours_agree_with_another_source(name, other, hours_late):
    ours, theirs = (epf.load(data).series()["2021"] for data in (name, other))
    assert ((ours.shift(hours_late) - theirs).abs() < 0.011).mean() > 0.99


@needs_mirror
def test_the_later_benchmarks():
    fuels = {name: driver.lag for name, driver in epf.load("marcjasz-de").drivers.items() if name.endswith("_price")}
    assert fuels == {"eua_price": 2, "coal_price": 2, "gas_price": 2, "oil_price": 2}
    market = epf.load("germany-lear-forecasts").between("2019-06-27", "2020-12-31")
    assert [driver.lag for driver in market.drivers.values()] == [0] * 4
    ensemble = np.mean([driver.values for driver in market.drivers.values()], axis=0)
    assert epf.scores.mae(market.prices, ensemble) == pytest.approx(3.622, abs=0.001)


@needs_mirror
def test_germany_with_the_swiss_price():
    market = epf.load("germany-2018-2026")
    assert market.complete.all()
    assert [market.table.loc[year, "price"].mean() for year in ("2023", "2025")] == pytest.approx(
        [95.19, 89.33], abs=0.006
    )
    assert [name for name, driver in market.drivers.items() if not driver.late] == ["demand_forecast"]
    assert "swiss_price" not in market.drivers
    swiss = market.before_auction().profiles("swiss_price")
    assert swiss.notna().all(axis=None)
    assert swiss.loc["2025"].mean(axis=None) == pytest.approx(101.69, abs=0.02)


@needs_mirror
@pytest.mark.parametrize("zone", ["de", "no4"])
def test_the_recent_sets_agree_with_the_earlier_ones_in_2022(zone):
    ours, theirs = (epf.load(f"{kind}-{zone}").series()["2022"] for kind in ("recent", "europe"))
    assert ((ours - theirs).abs() < 0.011).mean() > 0.999


@needs_mirror
def test_finland_turns_to_quarter_hours_in_october_2025():
    market = epf.load("finland-2024-2026")
    assert [len(market.table.loc[day]) for day in ("2025-09-30", "2025-10-01", "2025-10-26")] == [24, 96, 100]
    assert market.table.loc["2024", "price"].mean() == pytest.approx(45.57, abs=0.006)
    assert market.complete.all()
