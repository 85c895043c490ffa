"""No row leaves its day, a guess about stamps holds for all files alike, and what is dropped is a warning."""

import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from downloads import HOUR, hours, lags, load, rows, table, write

import epflib as epf
from epflib.errors import DataWarning

ZONE = "Europe/Madrid"
MAY = hours("2024-05-13", 3, None)


def counting(times):
    return {time: n + 0.5 for n, time in enumerate(times)}


def stamped(heading, times, style="%F %R", time="time"):
    return rows(f"{time},{heading}", times, lambda n, t: f"{t:{style}},{n}.5")


def warned(folder, files, match, **options):
    with pytest.warns(DataWarning, match=match):
        return epf.load(write(folder, files), **options)


# A guess about stamps


@pytest.mark.parametrize(
    ("minutes", "first", "last", "style", "time"),
    [
        (60, 0, -7, "%F %R", "time"), (15, 0, -7, "%F %R", "time"), (60, 9, -7, "%FT%T", "time"),
        (60, 0, -7, "%d.%m.%Y %R", "Zeit"), (60, 0, -1, "%F %R", "timestamp"),
    ],
)  # fmt: skip
@pytest.mark.parametrize("name", ["a.csv", "z.csv"])
def test_what_is_guessed_of_the_prices_holds_for_a_driver(tmp_path, minutes, first, last, style, time, name):
    starts = hours("2024-05-13", 3, None, minutes)[first:last]
    load = rows(f"{time},load", starts, lambda n, t: f"{t + pd.Timedelta(minutes=minutes):{style}},{100 + t.hour}")
    market = warned(tmp_path, {"p.csv": stamped("price", MAY + HOUR), name: load}, "read as ends")
    assert market.table["price"].to_dict() == counting(MAY)
    known = market.table["load"].dropna()
    assert known.tolist() == (100 + known.index.hour).tolist()
    assert any(name in note and "read as ends" in note for note in market.notes)


def test_what_is_guessed_of_a_driver_holds_for_prices_that_stop_early(tmp_path):
    files = {"p.csv": stamped("price", MAY[:-7] + HOUR), "l.csv": stamped("load", MAY + HOUR)}
    assert warned(tmp_path, files, "read as ends").table.dropna()["price"].to_dict() == counting(MAY[:-7])
    as_written = load(tmp_path, files, stamps="start").table.dropna()
    assert as_written["price"].to_dict() == as_written["load"].to_dict() == counting(MAY[:-7] + HOUR)


@pytest.mark.parametrize("times", [MAY, MAY[:-7], MAY[9:]])
def test_prices_that_look_like_starts_stay_beside_a_drivers_ends(tmp_path, times):
    market = warned(tmp_path, {"p.csv": stamped("price", times), "l.csv": stamped("load", MAY + HOUR)}, "l.csv")
    assert market.table["price"].dropna().to_dict() == counting(times)


def test_a_file_that_goes_on_from_starts_has_starts(tmp_path):
    times = hours("2024-05-13", 5, None)[:97]
    whole = stamped("price", times).splitlines(keepends=True)
    files = {"p_1.csv": "".join(whole[:50]), "p_2.csv": "".join(whole[:1] + whole[50:])}
    assert warned(tmp_path, files, "p_2.csv: .* If its times are ends").table["price"].to_dict() == counting(times)


def test_a_short_last_file_of_omies_has_the_periods_of_the_one_before(tmp_path):
    def day(date, periods):
        return rows("MARGINALPDBC;", range(periods), lambda n, _: f"2025;11;{date};{n + 1};7;{date}{n:02d};") + "*"

    market = load(tmp_path, {"marginalpdbc_20251110.1": day(10, 96), "marginalpdbc_20251111.1": day(11, 24)})
    assert market.table["price"].index.equals(hours("2025-11-10", 2, ZONE, 15)[:120])


# A row stays on its day


def since_midnight(time, later=0):
    minutes = (time - time.normalize()) // pd.Timedelta(minutes=1) + later
    return f"{minutes // 60:02d}:{minutes % 60:02d}"


COUNTED = {
    "hours": ("day,hour", lambda t, step: f"{t:%F},{since_midnight(t)[:2]}-{since_midnight(t, step)[:2]}"),
    "ranges": ("day,hour", lambda t, step: f"{t:%F},{since_midnight(t)} - {since_midnight(t, step)}"),
    "starts": ("day,time", lambda t, step: f"{t:%F},{since_midnight(t)}"),
    "ends": ("day,time", lambda t, step: f"{t:%F},{since_midnight(t, step)}"),
    "one column": ("time", lambda t, step: f"{t:%F} {since_midnight(t)}"),
}


@pytest.mark.parametrize(
    ("layout", "minutes"),
    [(layout, step) for layout in COUNTED for step in (60, 15) if (layout, step) != ("hours", 15)],
)
@pytest.mark.parametrize(
    ("first", "days"), [("2023-10-28", 3), ("2023-10-28", 2), ("2023-10-29", 1), ("2024-03-30", 3)]
)
def test_times_that_count_the_hours_of_a_day_when_clocks_change(tmp_path, layout, minutes, first, days):
    heading, label = COUNTED[layout]
    times = hours(first, days, ZONE, minutes)
    lines = [f"{label(t, minutes)},{n}.5" for n, t in enumerate(times)]
    for order, tz in ((1, ZONE), (-1, ZONE if first > "2024" else None)):
        text = "\n".join([f"{heading},price", *lines[::order]])
        assert load(tmp_path, text, tz=tz).table["price"].to_dict() == counting(times)


def test_a_short_day_that_may_count_its_hours_asks_for_the_zone(tmp_path):
    text = rows("day,hour,price", hours("2024-03-30", 3, ZONE), lambda n, t: f"{COUNTED['hours'][1](t, 60)},{n}.5")
    warned(tmp_path, text, "stops an hour early on 2024-03-31.* --tz")


@pytest.mark.parametrize("label", ["{:02d}-{:02d}", "{:02d}:00"])
@pytest.mark.parametrize("options", [{}, {"tz": ZONE}, {"duplicates": "last"}])
def test_a_25th_hour_on_an_ordinary_day_is_refused(tmp_path, label, options):
    periods = [(13, hour) for hour in range(25)] + [(14, hour) for hour in range(24)]
    text = rows("day,hour,price", periods, lambda n, p: f"2024-05-{p[0]},{label.format(p[1], p[1] + 1)},{n}.5")
    with pytest.raises(epf.EpfError, match="2024-05-13 has more periods") as refusal:
        load(tmp_path, text, **options)
    assert "--duplicates" not in str(refusal.value)
    assert ("--tz" in str(refusal.value)) == ("tz" not in options)


def test_a_short_day_that_counts_its_hours_may_be_the_last(tmp_path):
    times = hours("2024-03-30", 2, ZONE)
    text = rows("day,hour,price", times, lambda n, t: f"{COUNTED['hours'][1](t, 60)},{n}.5")
    assert load(tmp_path, text, tz=ZONE).table["price"].to_dict() == counting(times)


def test_ranges_from_1_to_25_on_every_day_are_asked_about(tmp_path):
    text = rows("day,hour,price", MAY, lambda n, t: f"{t:%F},{t.hour + 1}-{t.hour + 2},{n}.5")
    with pytest.raises(epf.EpfError, match="give --stamps end"):
        load(tmp_path, text)
    assert load(tmp_path, text, stamps="end").table["price"].to_dict() == counting(MAY)
    assert load(tmp_path, text, stamps="start").table["price"].to_dict() == counting(MAY + HOUR)


def test_a_24_00_that_only_repeats_the_next_midnight_does_no_harm(tmp_path):
    periods = [(day, hour) for day in range(2) for hour in range(25)]
    text = rows("day,time,price", periods, lambda n, p: f"2024-05-{13 + p[0]},{p[1]:02d}:00,{24 * p[0] + p[1]}.5")
    assert load(tmp_path, text).table["price"].to_dict() == counting(MAY[:49])


def test_a_long_day_that_slips_into_the_next_is_not_offered_duplicates(tmp_path):
    walls = hours("2023-10-29", 2, None).insert(24, pd.Timestamp("2023-10-30"))
    for tz in (None, ZONE):
        with pytest.raises(epf.EpfError, match="do not fit the 25 hours") as refusal:
            load(tmp_path, stamped("price", walls), tz=tz)
        assert "--" not in str(refusal.value)
    warned(tmp_path, stamped("price", walls), "may stand an hour off", tz=ZONE, duplicates="last")


@pytest.mark.parametrize(("minutes", "label"), [(15, "{:02d}:{:02d}"), (60, "{:02d}:{:02d}"), (60, "{}")])
@pytest.mark.parametrize("empty", ["first", "last"])
@pytest.mark.parametrize("is_wide", [True, False])
def test_times_from_0_to_24_of_which_one_end_is_empty(tmp_path, minutes, label, empty, is_wide):
    starts = hours("2024-05-13", 3, None, minutes)
    values = (np.arange(len(starts)) + 0.5).reshape(3, -1)
    labels = [label.format(*divmod(minute, 60)) for minute in range(0, 1441, minutes)]
    filled = np.insert(values, 0 if empty == "first" else values.shape[1], np.nan, axis=1)
    frame = pd.DataFrame(filled, pd.Index(np.unique(starts.date), name="date"), pd.Index(labels, name="hour"))
    text = frame.to_csv() if is_wide else frame.stack(future_stack=True).rename("price").to_csv()
    assert load(tmp_path, text).table["price"].to_dict() == counting(starts)


def test_a_midnight_that_closes_the_date_that_it_names(tmp_path):
    text = rows("time,price", MAY[:-7], lambda n, t: f"{t:%F} {t + HOUR:%R},{n}.5")
    assert load(tmp_path, text).table["price"].to_dict() == counting(MAY[:-7])


# What is dropped


@pytest.mark.parametrize(("minutes", "count"), [(60, 2), (15, 8)])
def test_prices_in_the_hour_that_spring_skips_suggest_another_clock(tmp_path, minutes, count):
    times = hours("2023-03-25", 3, ZONE, minutes).append(hours("2024-03-30", 3, ZONE, minutes))
    text = stamped("price", times.tz_convert("UTC"))
    said = rf"left out: {count}, the first at 2023-03-26 02:00\. .* --tz UTC or give --tz UTC\+01:00"
    warned(tmp_path, text, said, tz=ZONE)
    assert load(tmp_path, text, tz="UTC").table["price"].to_dict() == counting(times)


def test_a_heading_that_names_the_wrong_clock_is_the_thing_to_change(tmp_path):
    times = hours("2024-03-30", 3, "UTC+01:00")
    warned(tmp_path, stamped("price", times, time="time (CET)"), r"left out: 1, .* 'time \(UTC\+01:00\)'")
    assert load(tmp_path, stamped("price", times, time="time (UTC+01:00)")).table["price"].to_dict() == counting(times)


def test_omies_24th_price_of_a_short_day(tmp_path):
    text = rows("MARGINALPDBC;", range(24), lambda n, _: f"2024;03;31;{n + 1};7;{n}.5;")
    warned(tmp_path, text, "left out: 1, the first at 2024-03-31 02:00")


def test_rows_that_have_lost_their_time_but_not_totals(tmp_path):
    lines = stamped("price", MAY).splitlines()
    assert load(
        tmp_path, "\n".join([*lines[:25], "Total,288", *lines[25:49], ",864", *lines[49:], ",2592"])
    ).complete.all()
    lines[5], lines[30] = ",4.5", "-,29.5"
    warned(tmp_path, "\n".join(lines), "a value and no time are left out: 2, the first in row 6")


@pytest.mark.parametrize(("minutes", "lacking"), [(60, 1), (15, 4)])
@pytest.mark.parametrize("which", ["first", "last"])
def test_a_missing_repeated_hour_is_a_gap(tmp_path, minutes, lacking, which):
    times = hours("2024-10-26", 3, ZONE, minutes)
    notes = load(tmp_path, table("price", times[~times.tz_localize(None).duplicated(keep=which)])).notes
    assert any(note.startswith("Short gaps:") and f" {lacking} " in note for note in notes)
    assert not any("averaged" in note for note in notes)


# What the user says, and what a refusal says


@pytest.mark.parametrize("order", [1, -1])
def test_of_two_time_columns_the_one_that_repeats_no_hour_is_read(tmp_path, order):
    times = hours("2023-10-28", 2, ZONE)
    faulty = times.tz_convert("UTC").to_list()
    faulty[27] = faulty[26]
    records = [
        dict([("value", n + 0.5), ("datetime", t.isoformat()), ("datetime_utc", f"{utc:%FT%TZ}")][::order])
        for n, (t, utc) in enumerate(zip(times, faulty))
    ]
    assert load(tmp_path, json.dumps(records)).table["price"].to_dict() == counting(times)


def sheets(named):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, (heading, times, level) in named.items():
        sheet = book.create_sheet(title)
        for line in [["time", heading], *([f"{t:%F %R}", level + n] for n, t in enumerate(times))]:
            sheet.append(line)
    book.save(content)
    return {"zones.xlsx": content.getvalue()}


def test_column_picks_a_sheet_and_the_refusal_lists_them(tmp_path):
    levels = {"Total": 100, "RI": 200, "NH": 300}
    files = sheets({title: ("Price", MAY, level) for title, level in levels.items()} | {"Load": ("load", MAY, 9000)})
    with pytest.raises(epf.EpfError, match=r"3 sheets of zones.xlsx .*\(Total, RI, NH\). Pick one with --column"):
        load(tmp_path, files)
    with pytest.raises(epf.EpfError, match="called 'VT'. Give --column one of: Total, .*RI, NH"):
        load(tmp_path, files, column="VT")
    for title, level in levels.items():
        assert load(tmp_path, files, column=title.lower()).table.iloc[0].to_dict() == {"price": level, "load": 9000}


def test_sheets_that_go_on_from_each_other_are_one_series(tmp_path):
    days = {"13": MAY[:24], "14": MAY[24:48]}
    named = {f"{zone} {day}": ("Price", days[day], level) for zone, level in (("NH", 1), ("CT", 50)) for day in days}
    prices = load(tmp_path, sheets(named), column="CT").table["price"]
    assert (len(prices), prices.min()) == (48, 50)


def test_a_remedy_says_that_column_can_be_given_again(tmp_path):
    text = rows("time,site,Price A,Price B", MAY.repeat(2), lambda n, t: f"{t},{'XY'[n % 2]},{n}.5,{n}.25")
    with pytest.raises(epf.EpfError, match="Pick one with a further --column"):
        load(tmp_path, text, column="Y")


@pytest.mark.parametrize("minutes", [59, 55, 30])
def test_hours_at_an_odd_minute_are_refused_for_that(tmp_path, minutes):
    with pytest.raises(epf.EpfError, match=f"60 minutes apart, but at times such as 2024-05-13 00:{minutes}"):
        load(tmp_path, stamped("price", MAY + pd.Timedelta(minutes=minutes)))


OPERATORS = {
    "PSE's load": ("Data;Godz.;Dobowa prognoza zapotrzebowania KSE", "Europe/Warsaw", "{:%Y%m%d};{};{}"),
    "PSE's wind": ("Data;Godzina;Generacja źródeł wiatrowych", "Europe/Warsaw", "{:%F};{};{}"),
    "NYISO's load": ("Time Stamp,NYISO,Hud Vl", "America/New_York", "{0:%m/%d/%Y %R},{2},7.5"),
    "ERCOT's load": ("DeliveryDate,HourEnding,Total,DSTFlag", "America/Chicago", "{:%m/%d/%Y},{}:00,{},N"),
}


@pytest.mark.parametrize("case", OPERATORS)
def test_an_operators_own_file_needs_no_warning_about_its_clock(tmp_path, case):
    header, clock, row = OPERATORS[case]
    times = hours("2024-05-13", 2, clock)
    text = rows(header, times, lambda n, t: row.format(t, t.hour + 1, 9000 + n))
    market = load(tmp_path, {"p.csv": table("price", times), "grid.csv": text.encode("cp1250")})
    assert market.table.iloc[:, 1].tolist() == list(range(9000, 9048))


@pytest.mark.parametrize(
    ("time", "heading", "code_page"),
    [
        ("Tarih", "Rüzgâr Üretim Planı", "cp1254"),
        ("Laikas", "Vėjo galia", "cp1257"),
        ("Hodina", "Výkon větru", "cp1250"),
    ],
)
def test_the_language_of_the_headings_tells_their_code_page(tmp_path, time, heading, code_page):
    files = {"p.csv": stamped("price", MAY), "d.csv": stamped(heading, MAY, time=time).encode(code_page)}
    market = load(tmp_path, files)
    assert lags(market) == {heading: 2}
    assert any("go unused" in note and heading in note for note in market.notes)
