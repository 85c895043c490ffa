"""Reading many files as one table gives the market that reading them one by one gives."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
from downloads import HOUR, hours, lags, load, rows, table, write

import epflib as epf
from epflib.data.joining import bundles
from epflib.data.market import with_former_names
from epflib.data.readers import memory, sources
from epflib.errors import DataWarning

ZONE = "Europe/Warsaw"
STEP = {60: HOUR, 15: HOUR / 4}


def on_the_wall(times):
    return times.tz_localize(None)


def lines(header, *columns, separator=","):
    return "\n".join([header, *(separator.join(map(str, cells)) for cells in zip(*columns))]) + "\n"


def counted(day, step):
    """Hours since midnight, which part from the clock on the days when it changes."""
    since = (day.index - day.index[0].normalize() + step) // pd.Timedelta(minutes=1)
    return [f"{minutes // 60:02d}:{minutes % 60:02d}" for minutes in since]


def with_marks(day, mark):
    return [f"{value:.3f}".replace(".", mark) for value in day]


# Each writes one day's values under a heading.
LAYOUTS = {
    "offsets": lambda day, name, step: lines(f"time,{name}", day.index, day),
    "UTC": lambda day, name, step: lines(f"time (UTC),{name}", on_the_wall(day.index.tz_convert("UTC")), day),
    "the wall clock": lambda day, name, step: lines(f"time,{name}", on_the_wall(day.index), day),
    "ends": lambda day, name, step: lines(f"time,{name}", on_the_wall(day.index + step), day),
    "ends up to 24:00": lambda day, name, step: lines(f"date,time,{name}", day.index.date, counted(day, step), day),
    "the month first": lambda day, name, step: lines(f"time,{name}", day.index.strftime("%m.%d.%Y %R"), day),
    "the day first": lambda day, name, step: lines(f"time,{name}", day.index.strftime("%d/%m/%Y %R"), day),
    "numbers from 1": lambda day, name, step: lines(f"date,period,{name}", day.index.date, range(1, 101), day),
    "numbers from 0": lambda day, name, step: lines(f"date,period,{name}", day.index.date, range(100), day),
    "weekdays": lambda day, name, step: lines(f"time,weekday,{name}", day.index, day.index.strftime("%a"), day),
    "newest first on some days": lambda day, name, step: LAYOUTS["the wall clock"](
        day[:: -1 if day.index[0].day_of_week == 6 else 1], name, step
    ),
    "two decimal marks": lambda day, name, step: lines(
        f"time;{name}", day.index, with_marks(day, ",."[day.index[0].day % 2]), separator=";"
    ),
    "JSON": lambda day, name, step: json.dumps([{"time": t.isoformat(), name: value} for t, value in day.items()]),
}


def daily(values, layout, stem, heading, step):
    days = values.groupby(values.index.date)
    return {f"{stem}_{date:%Y%m%d}.txt": LAYOUTS[layout](day, heading, step) for date, day in days}


def both_ways(folder, monkeypatch, **options):
    """The market read together and one by one, each with the guesses that it names."""
    markets = []
    for fewest in (4, 10**6):
        monkeypatch.setattr(bundles, "FEWEST_FILES", fewest)
        with warnings.catch_warnings(record=True) as raised:
            warnings.simplefilter("always", DataWarning)
            market = epf.load(folder, **options)
        markets.append((market, any("read as ends" in str(warning.message) for warning in raised)))
    (together, guessed), (alone, guessed_alone) = markets
    pd.testing.assert_frame_equal(together.table, alone.table)
    assert (lags(together), together.unit, together.tz) == (lags(alone), alone.unit, alone.tz)
    assert guessed == guessed_alone
    return together


@pytest.mark.parametrize(("seed", "layout"), list(enumerate([*LAYOUTS, *LAYOUTS])))
def test_together_is_as_one_by_one_and_both_are_right(tmp_path, monkeypatch, seed, layout):
    """Each layout over autumn's change and over spring's, with a last file that is cut short."""
    random = np.random.default_rng(seed)
    is_autumn = seed < len(LAYOUTS)
    minutes = random.choice([60, 15])
    times = hours("2023-10-27" if is_autumn else "2024-03-28", 6, ZONE, minutes)
    times = times[: -random.integers(1, 24 * 60 // minutes - 1)]
    truth = pd.DataFrame({"price": random.uniform(20, 200, len(times)).round(2)}, times.rename("time"))
    files = daily(truth["price"], layout, "spot", "price", STEP[minutes])
    if random.random() < 0.5:
        truth["load forecast"] = random.uniform(300, 900, len(times)).round(1)
        files |= daily(truth["load forecast"], layout, "grid", "load forecast", STEP[minutes])
    shows_its_zone = is_autumn and layout in ("offsets", "the wall clock", "numbers from 1", "ends up to 24:00")
    market = both_ways(write(tmp_path, files), monkeypatch, tz=None if shows_its_zone else ZONE)
    pd.testing.assert_frame_equal(market.table.tz_convert(ZONE).dropna(subset="price"), truth, check_freq=False)


def windows(stem, heading, days):
    """A file a day for `days` days ahead, on the wall clock. A value's thousands tell the file that it is from."""
    files = {}
    for number, first in enumerate(pd.date_range("2023-10-24", periods=9)):
        times = hours(first, days, ZONE)
        values = 1000 * (number + 1) + np.arange(len(times)) + 0.5
        files[f"{stem}_{first:%Y%m%d}.csv"] = lines(f"time,{heading}", on_the_wall(times), values)
    return files


@pytest.mark.parametrize(("rule", "file"), [("first", 5), ("last", 6)])
def test_prices_that_revise_each_other_over_the_repeated_hour(tmp_path, monkeypatch, rule, file):
    market = both_ways(write(tmp_path, windows("spot", "price", 2)), monkeypatch, tz=ZONE, duplicates=rule)
    autumn = market.table["price"].loc["2023-10-29"]
    assert (autumn // 1000).tolist() == [file] * 25
    assert (autumn.diff().dropna() == 1).all()


def test_forecasts_that_revise_each_other_over_the_repeated_hour(tmp_path, monkeypatch):
    files = windows("grid", "load forecast", 3) | {"p.csv": table("price", hours("2023-10-25", 8, ZONE))}
    market = both_ways(write(tmp_path, files), monkeypatch, tz=ZONE)
    assert market.table["load forecast"].loc["2023-10-29"].tolist() == list(5024.5 + np.arange(25))


def test_revisions_with_a_column_of_weekdays_are_one_driver(tmp_path, monkeypatch):
    files = {"p.csv": table("price", hours("2024-04-02", 40))}
    for first in pd.date_range("2024-04-01", periods=41):
        text = rows("time,weekday,load forecast", hours(first, 3), lambda n, t: f"{t},{t:%a},{1000 * (n // 24) + 500}")
        files[f"load_{first:%F}.csv"] = text
    market = both_ways(write(tmp_path, files), monkeypatch)
    assert lags(market) == {"load forecast": 0}
    assert set(market.table.dropna()["load forecast"]) == {1500}


def test_a_further_copy_of_a_day_keeps_its_place_in_the_order(tmp_path, monkeypatch):
    prices = pd.Series(np.arange(240) + 0.5, hours("2024-05-01", 10))
    files = daily(prices, "offsets", "spot", "price", HOUR)
    files["spot_20240505 (1).txt"] = LAYOUTS["offsets"](prices["2024-05-05":"2024-05-05"][:3] + 0.25, "price", HOUR)
    market = both_ways(write(tmp_path, files), monkeypatch, duplicates="first")
    assert (market.table["price"] % 1 == 0.75).sum() == 3


def test_a_fixed_offset_is_one_clock_for_summer_and_winter(tmp_path, monkeypatch):
    prices = pd.Series(np.arange(240) + 0.5, hours("2024-03-26", 10, "UTC+01:00"))
    assert both_ways(write(tmp_path, daily(prices, "offsets", "p", "price", HOUR)), monkeypatch).tz == "UTC+01:00"


def two_sources(days=22):
    times = hours("2024-05-02", days)
    files = {"prices.csv": table("price", times)}
    files |= daily(pd.Series(np.arange(len(times)) + 500.0, times), "offsets", "east", "wind forecast", HOUR)
    earlier = hours("2024-05-01", days + 1)
    return files | daily(pd.Series(9000.0, earlier), "offsets", "west", "wind forecast", HOUR)


def test_two_sources_of_a_series_have_the_same_names_however_many_files(tmp_path, monkeypatch):
    market = both_ways(write(tmp_path, two_sources()), monkeypatch)
    assert list(market.drivers) == ["wind forecast (east)", "wind forecast (west)"]
    assert set(market.table["wind forecast (west)"]) == {9000}


def test_the_names_that_a_release_gave_them_are_still_accepted(tmp_path):
    market = load(tmp_path, two_sources(), known={"wind forecast (west_*)": 1})
    assert lags(market) == {"wind forecast (east)": 0, "wind forecast (west)": 1}
    renamed = with_former_names(market, ["wind forecast (east_*)"])
    assert renamed.drivers["wind forecast (east_*)"] is market.drivers["wind forecast (east)"]
    assert list(renamed.drivers) == ["wind forecast (east_*)", "wind forecast (west)"]


def test_a_days_quote_in_each_file_is_a_daily_series(tmp_path):
    days = pd.date_range("2024-05-01 18:00", periods=22)
    files = {f"gas_{day:%F}.csv": f"time,TTF close\n{day},{day.day}.5\n" for day in days}
    market = load(tmp_path, files | {"p.csv": table("price", hours("2024-05-01", 22))})
    assert market.table["TTF close"].loc["2024-05-07"].tolist() == [7.5] * 24


def test_a_change_of_unit_beside_the_prices_names_its_two_files(tmp_path):
    def day(date):
        load = 40 * (1000 if date.day > 10 else 1)
        return rows("time,price,load", hours(date), lambda n, t: f"{t},{n + date.day}.5,{load + n}")

    with pytest.warns(DataWarning, match=r"p_20240510.csv and \S+ in \S+p_20240511.csv"):
        epf.load(
            write(tmp_path, {f"p_{date:%Y%m%d}.csv": day(date) for date in pd.date_range("2024-05-01", periods=22)})
        )


def history(days):
    prices = pd.Series(
        np.random.default_rng(0).uniform(20, 200, 96 * days).round(2), hours("2024-04-01", days, minutes=15)
    )
    return prices, daily(prices, "offsets", "spot", "price", HOUR / 4)


def test_a_long_history_is_joined_in_parts(tmp_path, monkeypatch):
    prices, files = history(60)
    monkeypatch.setattr(bundles, "_MOST_BYTES_AT_ONCE", 100_000)
    monkeypatch.setattr(bundles, "_BYTES_IN_A_PART", 70_000)
    joined, open_texts = [], bundles.open_texts
    monkeypatch.setattr(bundles, "open_texts", lambda name, texts: joined.append(texts) or open_texts(name, texts))
    assert load(tmp_path, files).table["price"].to_dict() == prices.to_dict()
    assert [len(texts) for texts in joined] == [20, 20, 20]


def test_joined_files_are_held_to_the_limits_of_one(tmp_path, monkeypatch):
    folder = write(tmp_path, history(22)[1])
    with monkeypatch.context() as patch:
        patch.setattr(sources, "MAX_FILE_BYTES", 50_000)
        with pytest.raises(epf.EpfError, match=r"22 files \S+spot_\*.txt add up to more than the limit of 0.05 MB"):
            epf.load(folder)
    monkeypatch.setattr(memory, "_SMALL", 50_000)
    monkeypatch.setattr(memory, "_free_bytes", lambda: 100_000)
    with pytest.raises(epf.EpfError, match="not enough memory"):
        epf.load(folder)


def test_a_model_may_name_a_driver_as_a_release_did(tmp_path):
    market = load(tmp_path, two_sources(40))
    old, new = (
        epf.backtest(epf.models.LEAR(drivers=[name], windows=28), market, "2024-06-10", "2024-06-10")
        for name in ("wind forecast (east_*)", "wind forecast (east)")
    )
    np.testing.assert_array_equal(old.point, new.point)
    assert epf.forecast(epf.models.LEAR(drivers=["wind forecast (east_*)"], windows=14), market, "2024-06-10")
