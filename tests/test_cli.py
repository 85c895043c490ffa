import os
import subprocess
import sys

import pandas as pd
import pytest
from toy import toy_table

from epflib import cli, load
from epflib.data.catalog import CATALOG


@pytest.fixture
def epf(monkeypatch, capsys, tmp_path):
    """Run the command in a folder with `prices.csv`; return its exit status and all that it printed."""
    monkeypatch.chdir(tmp_path)
    toy_table(83, tz="Europe/Madrid")[["price"]].to_csv("prices.csv")

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["epf", *arguments])
        with pytest.raises(SystemExit) as ending:
            cli.main()
        return ending.value.code, "".join(capsys.readouterr())

    return run


def test_help_imports_nothing_heavy():
    code = "import sys, epflib.cli as c; c.commands(['--help'], standalone_mode=False); print(sorted(sys.modules))"
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert "backtest" in printed
    assert not [name for name in ("numpy", "pandas", "matplotlib", "scipy", "numba") if f"'{name}'" in printed]


def test_list(epf):
    status, printed = epf("list")
    assert status == 0
    assert all(name in printed for name in ("03_dudek2018", "nadaraya-watson", "blend", "poland-balancing"))


def test_list_sets_each_name_apart_from_its_description(epf):
    rows = [line.split()[0] for line in epf("list")[1].splitlines() if line.startswith(" ")]
    assert rows[-len(CATALOG) :] == list(CATALOG)


def test_a_forecast_of_prices_per_kwh_keeps_their_digits(epf):
    pd.Series(0.06123, toy_table(83).index, name="price").to_csv("small.csv")
    assert " 0.06123 " in epf("forecast", "small.csv", "--model", "naive", "--jobs", "1")[1]


def test_inspect(epf):
    printed = epf("inspect", "prices.csv")[1]
    assert all(text in printed for text in ("Format: table", "60 minutes", "2021-01-04T00:00+01:00", "Gaps: none"))
    assert "Holidays: those common to Europe" in printed
    assert "Holidays: ES." in epf("inspect", "prices.csv", "--country", "ES")[1]


def with_wind(path, missing=None):
    table = toy_table(83)[["price", "wind"]].rename(columns={"wind": "Wind forecast"})
    if missing:
        table.loc[missing, "Wind forecast"] = None
    table.to_csv(path)


def test_inspect_names_late_drivers_and_the_days_that_they_lack(epf):
    with_wind("wind.csv", missing="2021-02-10")
    printed = epf("inspect", "wind.csv")[1]
    assert "Driver 'Wind forecast': known a day ahead, but taken as late, since in Europe" in printed
    assert "Gaps: 'Wind forecast' lacks 2021-02-10." in printed
    assert "Gaps: none" not in printed


def test_a_backtest_says_what_it_made_of_a_late_driver(epf):
    with_wind("wind.csv")
    command = [
        "backtest",
        "wind.csv",
        "--model",
        "lear",
        "-p",
        "windows",
        "28",
        "--start",
        "2021-03-20",
        "--end",
        "2021-03-20",
        "--jobs",
        "1",
    ]
    assert "after the auction: Wind forecast. --before-auction" in epf(*command)[1]
    assert "the day before's values are used: Wind forecast." in epf(*command, "--before-auction")[1]
    assert "Wind forecast" not in epf(*command, "-p", "drivers", "none")[1].partition("MAE")[2]


def test_inspect_imports_no_model_and_prints_warnings_on_standard_error(tmp_path):
    table = toy_table(9).rename(columns={"price": "Price FR", "demand": "Load_DA"})
    table.iloc[-24:, 0] = 0
    table.to_csv(tmp_path / "prices.csv")
    code = "import atexit, sys, epflib.cli as c; atexit.register(lambda: print(sorted(sys.modules))); c.main()"
    done = subprocess.run(
        [sys.executable, "-c", code, "inspect", tmp_path / "prices.csv"], text=True, capture_output=True
    )
    assert "Driver 'Load_DA': known a day ahead; recognised as demand_forecast; first value " in done.stdout
    assert ("Warning" not in done.stdout, done.stderr[:22], done.stderr.count("\n")) == (
        True,
        "Warning: 24 prices of ",
        1,
    )
    heavy = ("epflib.models", "scipy", "numba", "holidays", "matplotlib", "python_calamine", "charset_normalizer")
    assert not [name for name in heavy if f"'{name}'" in done.stdout]


@pytest.mark.parametrize(
    "command", ["convert -o out.csv", "backtest --model naive --start 2021-01-12 --end 2021-01-12"]
)
def test_warnings_come_last(epf, monkeypatch, command):
    table = toy_table(10)
    table.iloc[-24:, 0] = 0
    table.to_csv("zeros.csv")
    lines = []
    monkeypatch.setattr("click.echo", lambda line, err: lines.append((line[:8], err)))
    assert epf(*command.split(), "zeros.csv")[0] == 0
    assert lines.index(("Warning:", True)) == len(lines) - 1


def test_convert_keeps_when_each_driver_is_known(epf):
    table = toy_table(3, tz="Europe/Madrid")
    table[["wind"]].to_csv("Prognose_2021.csv")
    table[["demand"]].to_csv("mine.csv")
    assert epf("convert", "prices.csv", "Prognose_2021.csv", "mine.csv", "--known", "demand=1", "-o", "out.csv")[0] == 0
    assert {name: driver.lag for name, driver in load("out.csv").drivers.items()} == {"wind forecast": 0, "demand": 1}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow no such name")
def test_a_file_name_that_is_not_utf8(epf):
    name = os.fsdecode(b"pre\xe7os.csv")
    assert epf("inspect", name)[1].startswith("Error: pre\ufffdos.csv is neither a file nor a data set.")
    toy_table(2).to_csv(name)
    assert "Data: pre\ufffdos.csv." in epf("inspect", name)[1]


def test_convert_fills_nothing_in_and_keeps_headings_as_text(epf):
    table = toy_table(2).rename(columns={"wind": "=1+1"})
    table.drop(table.index[5]).to_csv("gap.csv")
    assert epf("convert", "gap.csv", "-o", "out.csv")[0] == 0
    written = pd.read_csv("out.csv")
    assert list(written) == ["time", "price", "'=1+1", "demand"]
    assert (len(written), written["time"][5]) == (47, "2021-01-04T06:00")


def test_backtest_prints_the_scores_of_the_file_that_it_writes(epf):
    days = ["--start", "2021-03-01", "--end", "2021-03-07"]
    status, printed = epf("backtest", "prices.csv", "--model", "naive", "-p", "lag", "1", *days, "-o", "out.csv")
    written = pd.read_csv("out.csv")
    assert (status, list(written)) == (0, ["time", "actual", "forecast"])
    assert written["forecast"][24:].tolist() == written["actual"][:-24].tolist()
    assert f"{(written['actual'] - written['forecast']).abs().mean():.3f}" in printed


def test_forecast_has_the_23_hours_of_a_spring_day_and_a_fan(epf, tmp_path):
    assert epf("forecast", "prices.csv", "--jobs", "1", "-o", "out.csv", "--plot", "fan.png")[0] == 0
    written = pd.read_csv("out.csv")
    assert list(written) == ["time", "forecast", *(f"q{n:02d}" for n in range(1, 100))]
    assert written["time"][1:3].tolist() == ["2021-03-28T01:00+01:00", "2021-03-28T03:00+02:00"]
    assert len(written) == 23
    assert (tmp_path / "fan.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("forecast absent.csv -o kept.csv", "neither a file nor a data set"),
        ("forecast prices.csv --model naiv -o kept.csv", "Did you mean 'naive'"),
        ("forecast prices.csv --model lear -p window 56 -o kept.csv", "Did you mean 'windows'"),
        ("forecast prices.csv --model kwnn -p k many -o kept.csv", "k must be a whole number"),
        ("forecast prices.csv --model kwnn -p weights a,b -o kept.csv", "each of weights must be a number"),
        ("forecast prices.csv --model lear -p drivers 5 --jobs 1 -o kept.csv", "Unknown driver 5"),
        ("forecast prices.csv --day 2030-01-01 -o kept.csv", "Add newer prices"),
        ("forecast prices.csv --day 2021-01-20 -o kept.csv", "needs 70 days"),
        ("forecast prices.csv --plot fan.xyz -o kept.csv", ".png"),
        ("convert prices.csv --known wind -o kept.csv", "DRIVER=LAG"),
        ("convert prices.csv --country MAY -o kept.csv", "No holidays are known for 'MAY'"),
        ("convert kept.csv -o kept.csv", "also an input"),
        ("convert prices.csv -o kept.csv/x.csv", "Cannot write"),
        ("run 03_dudek2018 -p evry 2", "Did you mean 'every'"),
        ("run 03_dudek2018 -p every often", "takes a value like 15"),
        ("run 09_nothing", "Unknown notebook"),
    ],
)
def test_bad_input_gets_one_line_and_loses_nothing(epf, tmp_path, arguments, message):
    (tmp_path / "kept.csv").write_text("precious")
    status, printed = epf(*arguments.split())
    assert (status, printed.count("\n")) == (1, 1)
    assert message in printed
    assert (tmp_path / "kept.csv").read_text() == "precious"
