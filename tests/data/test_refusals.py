"""What cannot be read for certain is refused, with the cause and the option that settles it."""

import gzip
import zipfile

import pytest

import epflib as epf
from epflib.data.readers import memory, sources


def day(date="2024-01-15", price="{h}.5", header="time,price", separator=","):
    return header + "\n" + "".join(f"{date} {h:02d}:00{separator}{price.format(h=h)}\n" for h in range(24))


def hours_only(date="2024-01-15"):
    return "date,hour,price\n" + "".join(f"{date},{h},{h}.5\n" for h in range(1, 12))


def load(tmp_path, content, **options):
    (tmp_path / "f.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return epf.load(tmp_path / "f.csv", **options)


STACKED = day(price="A,1.5", header="time,site,price") + day(price="B,2.5", header="")
AMBIGUOUS = {
    "day or month": (day("01/02/2024"), "--dates", {"dates": "month-first"}, ("2024-01-02 00:00", 0.5)),
    "two prices": (
        day(price="1,2", header="time,Price A,Price B"),
        "2 price columns.*--column",
        {"column": "Price B"},
        ("2024-01-15 00:00", 2),
    ),
    "two series": (STACKED, "2 series.*--column", {"column": "B"}, ("2024-01-15 00:00", 2.5)),
    "conflict": (
        day() + "2024-01-15 00:00,9\n",
        "0.5 and 9.*--duplicates",
        {"duplicates": "last"},
        ("2024-01-15 00:00", 9),
    ),
    "thousands": (
        day(price="987", header="time;price", separator=";").replace("987", "1.023", 1),
        "--decimal",
        {"decimal": ","},
        ("2024-01-15 00:00", 1023),
    ),
    "hours": (hours_only(), "--stamps", {"stamps": "end"}, ("2024-01-15 00:00", 1.5)),
}


@pytest.mark.parametrize("case", AMBIGUOUS)
def test_an_ambiguity_names_the_option_that_settles_it(tmp_path, case):
    content, message, option, first = AMBIGUOUS[case]
    with pytest.raises(epf.EpfError, match=message):
        load(tmp_path, content)
    prices = load(tmp_path, content, **option).table["price"]
    assert (f"{prices.index[0]:%Y-%m-%d %H:%M}", prices.iloc[0]) == first


UNREADABLE = {
    "empty": (b"", "is empty"),
    "binary": (bytes(range(256)) * 9, "binary"),
    "prose": ("Dear reader,\nno prices here.\n", "no rows with a date"),
    "header only": ("time,price\n", "no rows with a date"),
    "no prices": (day(price="n/e"), "no column of prices"),
    "load only": (day(header="time,Load [MW]"), "no price column"),
    "text for a price": (day().replace("7.5", "7.5x", 1), "row 9 has '7.5x'"),
    "impossible date": (day() + "2024-02-30 00:00,1\n", "row 26 has '2024-02-30"),
    "unquoted decimal commas": (day(price="{h},5"), "more fields than the header"),
    "mistyped year": (day() + "2042-01-16 00:00,1\n", "2042-01-16.*mistyped year"),
    "mistyped century": (day() + "0224-01-16 00:00,1\n", "years 1900 and 2199"),
    "too long a span": (day() + day("2190-01-01", header=""), "limit of 120 years"),
    "daily prices": ("date,price\n2024-01-14,1\n2024-01-15,2\n", "24 hours apart"),
    "odd periods": (day().replace("03:00", "03:07"), "03:07.*5, 15, 30 or 60"),
    "entities": ('<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', "entities"),
    "cut XML": ('<?xml version="1.0"?><a><b>', "not well-formed"),
    "other XML": ("<Answer> <Reason><text>No matching data</text></Reason></Answer>", "No matching data"),
    "cut zip": (b"PK\x03\x04" + b"x" * 50, "damaged"),
    "cut Parquet": (b"PAR1" + b"x" * 50, "damaged"),
    "JSON without times": ('{"price": [1]}', "no list of times"),
    "cut JSON": ('{"data": [{"time": ', "not well-formed JSON"),
    "cut xls": (b"\xd0\xcf\x11\xe0" + b"x" * 600, "damaged"),
}


@pytest.mark.parametrize("case", UNREADABLE)
def test_an_unreadable_file_gets_one_line(tmp_path, case):
    content, message = UNREADABLE[case]
    with pytest.raises(epf.EpfError, match=message) as refusal:
        load(tmp_path, content)
    assert "f.csv" in str(refusal.value)
    assert "\n" not in str(refusal.value)


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(sources.MAX_FILE_BYTES + 1)
    with pytest.raises(epf.EpfError, match="limit of 500 MB"):
        epf.load(tmp_path / "huge.csv")


def test_an_archive_that_unpacks_too_far_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "MAX_UNPACKED_BYTES", 10**6)
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", b"0" * (10**6 + 1))
    (tmp_path / "a.gz").write_bytes(gzip.compress(b"0" * (10**6 + 1)))
    for name in ("a.zip", "a.gz"):
        with pytest.raises(epf.EpfError, match="unpacks to more than"):
            epf.load(tmp_path / name)


def test_a_table_that_does_not_fit_in_memory_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "_free_bytes", lambda: 10**9)
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(sources.MAX_FILE_BYTES - 1)
    with pytest.raises(epf.EpfError, match="not enough memory to read large.csv"):
        epf.load(tmp_path / "large.csv")


def test_files_in_different_units_are_not_joined(tmp_path):
    (tmp_path / "a.csv").write_text(day(header="time,Price EUR/MWh"))
    (tmp_path / "b.csv").write_text(day("2024-01-16", header="time,Price PLN/MWh"))
    with pytest.raises(epf.EpfError, match="mixes units"):
        epf.load(tmp_path)


def test_misspelt_names(tmp_path):
    with pytest.raises(epf.EpfError, match="Did you mean siberia"):
        epf.load("siberria")
    with pytest.raises(epf.EpfError, match="Unknown time zone"):
        load(tmp_path, day(), tz="Europe/Atlantis")
    with pytest.raises(epf.EpfError, match="Unknown driver"):
        load(tmp_path, day(), known={"wind": 0})
