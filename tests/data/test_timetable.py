"""The same facts give the same market, on whatever clock and in whatever format; and what an earlier auction adds."""

import io
import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from downloads import HOUR, document, hours, load, mtu, rows, time_series
from handed import assert_same_for_models, converted, known_up_to
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import epflib as epf
from epflib.errors import DataWarning

CLOCKS = ["UTC", "Etc/UTC", "Etc/GMT-1", "Europe/Berlin", "Europe/London", "Europe/Helsinki", "America/New_York"]


def as_given(frame, form):
    """A table as a file's bytes, or as it is."""
    if form == "parquet":
        frame.to_parquet(content := io.BytesIO())
        return content.getvalue()
    texts = frame.map(lambda cell: cell.isoformat() if isinstance(cell, pd.Timestamp) else cell)
    return {"csv": texts.to_csv(index=False), "json": texts.to_json(orient="records"), "frame": frame}[form]


def load_tables(folder, tables, form):
    given = {f"{name}.{form}": as_given(frame, form) for name, frame in tables.items()}
    return epf.load(given) if form == "frame" else load(folder, given)


@settings(max_examples=30, deadline=None, derandomize=True, database=None, phases=[Phase.generate])
@given(
    start=st.sampled_from(["2024-01-15", "2024-05-06", "2024-03-29", "2024-10-25"]),
    clocks=st.tuples(*[st.sampled_from(CLOCKS)] * 3),
    form=st.sampled_from(["csv", "json", "parquet", "frame"]),
    issue=st.sampled_from([("a date", 0), *(("a time", hour) for hour in (9, 11.75, 11.9, 13, 18))]),
    issue_states_its_clock=st.booleans(),
)
def test_the_same_facts_give_the_same_market(tmp_path_factory, start, clocks, form, issue, issue_states_its_clock):
    times, (kind, hour) = hours(start, 4, "Europe/Berlin"), issue
    values = np.random.default_rng(0).normal(80, 30, (3, len(times))).round(2)
    day_before = times.tz_localize(None).normalize() - 24 * HOUR

    def market(folder, clocks, form, states_its_clock):
        issued = (day_before + hour * HOUR).round("min").tz_localize("Europe/Berlin").tz_convert(clocks[1])
        issued = issued if states_its_clock else issued.tz_localize(None)
        columns = {
            "prices": {"DE-LU price EUR/MWh": values[0]},
            "wind": {"issued": day_before.strftime("%F") if kind == "a date" else issued, "wind forecast": values[1]},
            "swiss": {"CH price EUR/MWh": values[2]},
        }
        tables = {n: pd.DataFrame({"time": times.tz_convert(clock)} | columns[n]) for n, clock in zip(columns, clocks)}
        return load_tables(folder, tables, form)

    plain = market(tmp_path_factory.mktemp("plain"), ["Europe/Berlin"] * 3, "csv", True)
    assert known_up_to(plain, "wind forecast") == ("tomorrow" if 0 < hour <= 11.75 else "today")
    assert known_up_to(plain, "swiss_price") == "tomorrow"
    assert_same_for_models(market(tmp_path_factory.mktemp("other"), clocks, form, issue_states_its_clock), plain)


DAYS = hours("2024-05-06", 3)
PRICES = pd.Series(np.arange(72.0) + 0.5, DAYS)


def wind(*issues, times=DAYS):
    """A forecast whose values are the number of the issue that they come from."""
    day_before = times.tz_convert("Europe/Brussels").tz_localize(None).normalize() - 24 * HOUR
    parts = [
        {"time": times, "issued": issue(day_before), "wind forecast": 1000.0 + n} for n, issue in enumerate(issues)
    ]
    return pd.concat(map(pd.DataFrame, parts), ignore_index=True)


def at(hour, clock="Europe/Brussels"):
    return lambda days: (days + hour * HOUR).tz_localize(clock)


def dated(days_earlier=0):
    return lambda days: (days - days_earlier * 24 * HOUR).strftime("%F")


@pytest.mark.parametrize(
    "options",
    [{"country": "GB"}, {"country": "GBR"}, {"country": "UK", "tz": "Europe/London"}, {"tz": "Europe/London"}],
)
def test_britains_auction_closes_before_belgiums(options):
    times = DAYS.tz_convert("Europe/London")
    forecasts = wind(at(8.5, "Europe/London"), at(10.5, "Europe/London"), times=times)
    market = epf.load([PRICES.set_axis(times).rename("price"), forecasts], **options)
    assert set(market.table["wind forecast"]) == {1000} and known_up_to(market, "wind forecast") == "tomorrow"


@pytest.mark.parametrize("clock", ["Etc/UTC", "Etc/GMT", "Etc/GMT-1", "Etc/GMT+5"])
def test_whole_auction_days_on_a_clock_of_no_place_are_cut_as_traded(clock):
    assert epf.load(PRICES.tz_convert(clock)).prices.ravel().tolist() == PRICES.tolist()
    assert epf.load(PRICES.tz_convert(clock).tz_localize(None), tz=clock).prices.ravel().tolist() == PRICES.tolist()


def test_a_date_shows_a_forecast_to_be_in_time_only_if_all_of_it_is():
    prices = PRICES.rename("price")
    assert known_up_to(epf.load([prices, wind(dated(1))]), "wind forecast") == "tomorrow"
    parts = wind(at(9), times=DAYS[:24]), wind(dated(), times=DAYS[24:])
    assert known_up_to(epf.load({"price": prices, "wind 1": parts[0], "wind 2": parts[1]}), "wind forecast") == "today"
    assert known_up_to(epf.load([prices, pd.concat(parts).astype(str)]), "wind forecast") == "today"


def test_an_issue_in_utc_is_compared_on_the_auctions_clock_where_the_prices_state_none():
    prices = PRICES.tz_localize(None).rename("DE-LU price")
    forecasts = wind(at(11, "UTC"), times=DAYS.tz_convert("UTC"))
    assert known_up_to(epf.load([prices, forecasts], tz="Europe/Berlin"), "wind forecast") == "today"


QUARTERS = hours("2024-05-06", 3, minutes=15)
EXAA = pd.Series(200.0 + np.arange(288) % 4 + np.arange(288) // 4, QUARTERS)
GERMANY = "10Y1001A1001A82H"


def two_auctions(zone="DE-LU", labels=("Sequence Sequence 1", "Sequence Sequence 2")):
    def row(n, time):
        prices = PRICES.iloc[n // 4], EXAA.iloc[n]
        return "\n".join(f"{mtu(time, 15)},BZN|{zone},{label},{price}" for label, price in zip(labels, prices))

    return rows("MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh)", QUARTERS, row)


def xml(*sequences):
    tags = [{"classificationSequence_AttributeInstanceComponent__position": n} if n else {} for n in sequences]
    parts = [time_series(s.index, s, in_Domain__mRID=GERMANY, **tag) for s, tag in zip((PRICES, EXAA), tags)]
    return document("A44", *parts)


def csv(series, heading):
    return series.rename(heading).to_csv(index_label="time")


def old_layout(series, minutes):
    header = "MTU (CET/CEST),Day-ahead Price [EUR/MWh],Currency,BZN|DE-LU"
    return rows(header, series.index, lambda n, time: f"{mtu(time, minutes)},{series.iloc[n]},EUR,")


OURS = csv(PRICES, "DE-LU price EUR/MWh")
WITH_EXAA = {
    "ENTSO-E's CSV": two_auctions(),
    "bare numbers": two_auctions(labels="12"),
    "ENTSO-E's XML": xml(1, 2),
    "XML without sequences": xml(None, None),
    "ENTSO-E's old layout": {"a.csv": old_layout(PRICES, 60), "b.csv": old_layout(EXAA, 15)},
    "its name": {"de.csv": OURS, "exaa.csv": csv(EXAA, "price")},
    "its name, and no clock": {"de.csv": OURS, "exaa_prices.csv": csv(EXAA.tz_localize(None), "Preis")},
    "its name, and a vague heading": {"de.csv": OURS, "exaa.csv": csv(EXAA, "value")},
    "its heading": {"a.csv": OURS, "b.csv": csv(EXAA, "EXAA price EUR/MWh")},
    "a bare heading": {"a.csv": OURS, "b.csv": csv(EXAA, "EXAA")},
    "another zone's noon": {"fr.csv": csv(PRICES, "FR price EUR/MWh"), "exaa.csv": csv(EXAA, "DE-LU price EUR/MWh")},
    "a column": {"with_exaa.csv": pd.DataFrame({"price": PRICES, "EXAA price": EXAA.resample("h").mean()}).to_csv()},
}


def assert_has_exaa(market):
    assert market.hourly().prices.ravel().tolist() == PRICES.tolist()
    assert not [name for name, driver in market.drivers.items() if driver.is_forecast]
    tomorrows = market.before_auction().hourly().history("2024-05-08").require("exaa_price")
    assert tomorrows.ravel().tolist() == EXAA.resample("h").mean().tolist()


@pytest.mark.parametrize("case", WITH_EXAA)
def test_exaas_price_is_early(tmp_path, case):
    assert_has_exaa(load(tmp_path, WITH_EXAA[case]))


@pytest.mark.parametrize("key", ["EXAA", "EXAA price", "DE-LU sequence 2", "DE-LU price, sequence 2"])
def test_exaas_price_as_entsoe_py_returns_it(key):
    assert_has_exaa(epf.load({"DE-LU price": PRICES, key: EXAA}))


@pytest.mark.parametrize(
    ("ours", "column", "early"),
    [
        ("FR", "FR", ["exaa_price", "swiss_price"]),
        ("FR", "CH", ["exaa_price"]),
        ("GB", "GB", []),
        ("RS", "RS", []),
        ("FR", "Sequence 2", []),
    ],
)
@pytest.mark.filterwarnings("ignore::epflib.errors.DataWarning")
def test_an_auction_is_early_only_for_one_that_closes_later(tmp_path, ours, column, early):
    files = {"a": csv(PRICES + 7, f"{ours} price EUR/MWh"), "b": csv(PRICES + 50, "CH price"), "c": two_auctions()}
    for name, text in files.items():
        (tmp_path / f"{name}.csv").write_text(text)
    assert list(epf.load(tmp_path, column=column).early) == early


def test_no_other_series_passes_for_exaas(tmp_path):
    assert load(tmp_path, two_auctions("PL")).early == {}
    for heading in ("EXAA volume", "EXAA intraday price", "EXAA price GBP/MWh"):
        assert epf.load(pd.DataFrame({"price": PRICES, heading: PRICES + 9})).early == {}
    with pytest.warns(DataWarning, match="EXAA prices equal the market's"):
        assert epf.load(pd.DataFrame({"price": PRICES, "EXAA 12:00": PRICES})).early == {}


@pytest.mark.parametrize("name", ["EXAA", "Sequence 2"])
def test_the_users_word_on_one_early_price_leaves_the_other(tmp_path, name):
    market = load(tmp_path, {"a.csv": two_auctions(), "b.csv": csv(PRICES + 50, "CH price")}, known={name: 0})
    assert (list(market.early), [driver.is_price for driver in market.drivers.values()]) == (["swiss_price"], [True])


def test_a_backtest_scores_the_copy_of_an_early_price(tmp_path):
    market = load(tmp_path, two_auctions())
    usual, morning = (
        epf.backtest(epf.models.Naive(1), known, "2024-05-07", "2024-05-08")
        for known in (market, market.before_auction())
    )
    assert usual.notes == ()
    assert morning.notes == (
        "Copying exaa_price: MAE 201.000 EUR/MWh, or 201.000 in hourly means, as the market trades. "
        "On the same 2 days naive has 24.000, a difference of -88.1 % (too few weeks for an interval).",
    )


def test_load_wind_and_sun_that_nothing_calls_forecasts_are_said_to_go_unused():
    def note(*headings, **options):
        market = epf.load(pd.DataFrame({"price": PRICES} | dict.fromkeys(headings, 9000.0)), **options)
        return " ".join(market.notes)

    assert "go unused by default: Wind, Solar. If" in note("Wind", "Solar") and '--known "Wind=0"' in note("Wind")
    assert "unused" not in note("Wind actual") + note("Wind", "Wind forecast") + note("Wind", known={"Wind": 0})


@pytest.mark.parametrize("cases", ["timing", "shifts"])
@pytest.mark.filterwarnings("ignore::epflib.errors.DataWarning")
def test_the_listed_cases_also_after_convert(tmp_path, cases):
    listed = Path(os.environ.get("EPF_EXPORTS", "missing"), cases, "KNOWN.tsv")
    if not listed.exists():
        pytest.skip(f"set EPF_EXPORTS to a folder of operators' files with {cases}/KNOWN.tsv")
    for row in pd.read_csv(listed, sep="\t").itertuples():
        market = epf.load(listed.parent / row.folder, **json.loads(row.arguments))
        assert_same_for_models(converted(market, tmp_path), market)
        if pd.isna(row.driver):
            assert market.complete.tolist() == [True] * 10, row.folder
        else:
            assert known_up_to(market, row.driver) == row.known, row.folder
        if pd.notna(row.at):
            assert market.table.loc[pd.Timestamp(row.at), row.driver] == row.value
