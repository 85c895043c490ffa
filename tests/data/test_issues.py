"""When a forecast was made decides whether it is one. Each value here tells which issue it came from."""

import json

import numpy as np
import pandas as pd
import pytest
from downloads import HOUR, hours, lags, load, rows, table, workbook, write

import epflib as epf
from epflib.data.roles import recognised
from epflib.errors import DataWarning

DAYS = hours("2024-10-26", 3)
PRICES = table("price", DAYS)
# Hours from the delivery day's midnight: two days before, 09:00 and 13:00 the day before, and on the day itself.
ISSUES = (-39, -15, -11, 7)


def issues(offsets=ISSUES, times=DAYS, heading="Wind forecast", issued="Publish Time"):
    def made(time, offset):
        return (time.tz_localize(None).normalize() + offset * HOUR).tz_localize(time.tz)

    lines = [(made(t, offset), t, 1000.0 - 10 * offset + n / 100) for n, t in enumerate(times) for offset in offsets]
    return pd.DataFrame(lines, columns=[issued, "Start", heading])


def issue_used(market):
    ((name, _),) = market.drivers.items()
    values = market.table[name].dropna()
    assert len(values) == market.table["price"].count()
    return set(np.round((1000 + np.arange(len(values)) / 100 - values) / 10, 6))


def local(frame):
    return frame.assign(**{name: frame[name].dt.tz_localize(None) for name in frame.columns[:2]})


def nested(frame):
    groups = frame.astype({"Start": str}).groupby("Publish Time")
    return [{"issued": str(made), "data": group.iloc[:, 1:].to_dict("records")} for made, group in groups]


SPELLINGS = {
    "offsets": issues().to_csv(index=False),
    "local times, sorted by issue": local(issues()).sort_values("Publish Time", kind="stable").to_csv(index=False),
    "newest first": issues()[::-1].to_csv(index=False),
    "an unknown heading": issues(issued="Zeitpunkt").to_csv(index=False),
    "issued in UTC": local(issues())
    .assign(**{"Publish Time": issues()["Publish Time"].dt.tz_convert(None)})
    .rename(columns={"Publish Time": "run_utc"})
    .to_csv(index=False),
    "a date and an hour of issue": issues()
    .assign(issue_date=lambda f: f["Publish Time"].dt.date, issue_hour=lambda f: f.pop("Publish Time").dt.hour)
    .to_csv(index=False),
    "a heading that does not say forecast": issues(heading="Wind").to_csv(index=False),
    "a workbook": workbook([list(issues()), *local(issues()).itertuples(index=False)]),
    "JSON": json.dumps(nested(issues())),
}


@pytest.mark.parametrize("case", SPELLINGS)
def test_the_last_issue_before_the_auction_holds_and_is_not_late(tmp_path, case):
    market = load(tmp_path, {"p.csv": PRICES, "w.csv": SPELLINGS[case]})
    assert (issue_used(market), lags(market.before_auction())) == ({-15}, {"Wind forecast": 0})


def test_issues_in_a_data_frame_in_a_file_each_and_beside_the_prices(tmp_path):
    prices = pd.Series(np.arange(len(DAYS)) + 0.5, DAYS, name="price")
    assert issue_used(epf.load([prices, issues().set_index(["Publish Time", "Start"])])) == {-15}
    assert issue_used(epf.load(issues().join(prices, on="Start"))) == {-15}
    files = {f"wind_{made:%d%H}.csv": one.to_csv(index=False) for made, one in issues().groupby("Publish Time")}
    assert issue_used(load(tmp_path, {"p.csv": PRICES, **files})) == {-15}


@pytest.mark.parametrize(("offsets", "used", "lag"), [((-11, 7), 7, 1), ((-12, 13), -12, 1), ((13, 20), 20, 2)])
def test_a_later_issue_is_no_day_ahead_forecast(tmp_path, offsets, used, lag):
    files = {"p.csv": PRICES, "w.csv": issues(offsets).to_csv(index=False)}
    market = load(tmp_path, files)
    assert (issue_used(market), lags(market)) == ({used}, {"Wind forecast": lag})
    assert any("no day-ahead forecast" in note for note in market.notes)
    assert lags(load(tmp_path, files, known={"Wind": 0})) == {"Wind forecast": 0}


@pytest.mark.parametrize("heading", ["Posted", "forecast_time"])
def test_one_late_issue_a_day_is_known_under_any_heading(tmp_path, heading):
    market = load(tmp_path, {"p.csv": PRICES, "w.csv": issues((13,), issued=heading).to_csv(index=False)})
    assert lags(market) == {"Wind forecast": 2}


@pytest.mark.parametrize(
    ("heading", "spell"), [("forecast_time", str), ("published", lambda time: int(time.timestamp()) + 17)]
)
def test_a_forecast_made_an_hour_ahead_is_no_day_ahead_forecast(tmp_path, heading, spell):
    text = rows(f"{heading},target_time,Load forecast", DAYS, lambda n, t: f"{spell(t - HOUR)},{t},{n}")
    assert lags(load(tmp_path, {"p.csv": PRICES, "l.csv": text})) == {"Load forecast": 1}


def test_of_several_horizons_one_must_be_picked(tmp_path):
    text = rows("time,horizon,Load forecast", DAYS, lambda n, t: f"{t},1,{n + 100}\n{t},48,{n + 4800}")
    folder = write(tmp_path, {"p.csv": PRICES, "l.csv": text})
    with pytest.warns(DataWarning, match="Set aside: .*'horizon' .* --column"):
        assert epf.load(folder).drivers == {}
    assert epf.load(folder, column="48").table["Load forecast"].iloc[0] == 4800


def test_of_two_unnamed_times_the_earlier_is_the_issue(tmp_path):
    text = rows(
        "t0,t1,Load forecast", DAYS[:48], lambda n, t: "\n".join(f"{t - h * HOUR},{t},{h}" for h in range(1, 41))
    )
    assert load(tmp_path, {"p.csv": PRICES, "l.csv": text}).table["Load forecast"].iloc[:3].tolist() == [13, 14, 15]


def test_a_time_of_issue_alone_is_no_time_of_delivery(tmp_path):
    with pytest.warns(DataWarning, match="Set aside: .* Add a column with the time of delivery"):
        market = epf.load(write(tmp_path, {"p.csv": PRICES, "w.csv": PRICES.replace("time,price", "Issued,Forecast")}))
    assert market.drivers == {}


def test_a_day_whose_only_issue_is_too_late_is_missing(tmp_path):
    frame = pd.concat([issues((-15,), DAYS[:49]), issues((-11,), DAYS[49:])])
    driver = load(tmp_path, {"p.csv": PRICES, "w.csv": frame.to_csv(index=False)}).drivers["Wind forecast"]
    assert (driver.lag, np.isnan(driver.values).all(axis=1).tolist()) == (0, [False, False, True])


@pytest.mark.parametrize(
    ("zone", "tz", "used"), [("NYISO", "America/New_York", -20), ("CH", "Europe/Zurich", -15), ("FR", "CET", -13)]
)
def test_each_auction_closes_at_its_own_time(tmp_path, zone, tz, used):
    times = hours("2024-02-01", 2, tz)
    files = {"p.csv": table(f"{zone} price", times), "w.csv": issues((-20, -15, -13), times).to_csv(index=False)}
    assert issue_used(load(tmp_path, files)) == {used}


def test_an_outcome_has_its_last_revision(tmp_path):
    market = load(tmp_path, {"p.csv": PRICES, "w.csv": issues((30, 90), heading="Wind").to_csv(index=False)})
    assert (issue_used(market), lags(market)) == ({90}, {"Wind": 2})


def test_a_date_of_issue_alone_leaves_wind_late(tmp_path):
    frame = issues((-39, -15, 7)).assign(**{"Publish Time": lambda f: f["Publish Time"].dt.date})
    market = load(tmp_path, {"p.csv": PRICES, "w.csv": frame.to_csv(index=False)})
    assert (issue_used(market), lags(market.before_auction())) == ({-15}, {"Wind forecast": 1})


@pytest.mark.parametrize("heading", ["AuctionDateTime", "Gate", "Published"])
def test_the_time_of_the_auction_is_not_that_of_delivery(tmp_path, heading):
    text = rows(f"{heading},DeliveryPeriod,EURPrices", DAYS, lambda n, t: f"{t.normalize() - 12 * HOUR},{t},{n}.5")
    market = load(tmp_path, text)
    assert (market.unit, market.table["price"].to_dict()) == ("EUR", {t: n + 0.5 for n, t in enumerate(DAYS)})


@pytest.mark.parametrize(("named_before", "expected"), [(0, [np.nan, 9013, 9014, 9015]), (1, [9013, 9014, 9015, 9016])])
def test_files_that_each_forecast_several_days_are_one_driver(tmp_path, named_before, expected):
    files = {
        f"load_forecast_202406{day - named_before}.csv": table(
            "Load", hours(f"2024-06-{day}", 6), lambda n, d=day: 9000 + d
        )
        for day in range(13, 17)
    }
    market = load(tmp_path, {"p.csv": table("price", hours("2024-06-13", 4)), **files})
    assert recognised(market) == {"demand_forecast": ["Load forecast"]}
    np.testing.assert_array_equal(market.drivers["Load forecast"].values[:4, 0], expected)


def test_rtes_forecast_of_the_day_before_is_the_load_forecast_and_that_of_the_day_is_none(tmp_path):
    header = "Périmètre\tDate\tHeures\tConsommation\tPrévision J-1\tPrévision J\tEolien"
    text = rows(header, DAYS[:24], lambda n, t: f"France\t{t:%F\t%R}\t{50000 + n}\t51000\t52000\t4000")
    market = load(tmp_path, {"FR.csv": PRICES, "eCO2mix_RTE_En-cours-TR.xls": text.encode("cp1252")})
    assert [name for name, lag in lags(market).items() if lag == 0] == recognised(market)["demand_forecast"]
    assert market.drivers[recognised(market)["demand_forecast"][0]].values[0, 0] == 51000
    assert recognised(market)["demand"] == ["Consommation"]
