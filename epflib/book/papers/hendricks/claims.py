"""What Hendricks et al. claim, and what we asked besides."""

import pandas as pd

from epflib.book.claims.verdicts import (
    Claim,
    Finding,
    Headline,
    Printed,
    Question,
    Report,
    Table,
    beside,
    farthest,
    picture,
    result_in_words,
    verdict_in_words,
)
from epflib.book.comparing import against, gains_in_words
from epflib.book.papers.hendricks.checks import MEASURED_IN_MW
from epflib.book.papers.hendricks.experiment import ALLOWANCES, FUELS, INPUT_SETS, MEASURED, PRICES, WEATHER
from epflib.book.printed import printed
from epflib.book.stored import Results
from epflib.significance import gain

NAME, DATA = "02_hendricks2014", "germany-2011-2012-forecasts"
TABLE_OF = {PRICES: "Table 2", FUELS: "Table 3", ALLOWANCES: "Table 4", WEATHER: "Table 5"}
_IN_WORDS = {name[:2]: name for name in INPUT_SETS} | {
    "validation": "sparse grid, validation",
    "test": "sparse grid, test",
    "linear benchmark": "linear, test",
    "eua": "allowances",
    "solar": "sun",
}
_WEATHERS = {
    "forecasts filled from both": "forecasts, with 2011 scaled up from 50Hertz and Amprion (the main run)",
    "forecasts filled from 50Hertz": "forecasts, with 2011 scaled up from 50Hertz alone",
    "forecasts filled from Amprion": "forecasts, with 2011 scaled up from Amprion alone",
    "the two operators' sum throughout": "forecasts of 50Hertz and Amprion, summed, in both years",
    MEASURED: "measured output, as a share of capacity",
    MEASURED_IN_MW: "measured output, scaled to MW",
}
_DAYS = {"all days": "printed_settings", "ordinary days": "ordinary_days"}


def printed_table(name: str) -> pd.DataFrame:
    """One of the paper's tables, with our names for its rows."""
    return printed(NAME, name).rename(lambda row: ", ".join(_IN_WORDS.get(part, part) for part in row.split(", ")))


def _with_table_numbers(errors: pd.DataFrame) -> pd.DataFrame:
    return errors.rename(lambda row: f"{TABLE_OF[row.partition(', ')[0]]}: {row}")


def _at_printed_level(results: Results) -> tuple[pd.Series, pd.Series]:
    """The daily losses of f4 and of f1, each at the level and lambda that the paper prints for it."""
    by_level, level = results.daily(DATA, "level_losses"), printed_table("table6").loc[WEATHER, "level"]
    return by_level[f"level {level}"], by_level[PRICES]


def _claims(results: Results) -> list[Finding]:
    losses, logs = results.daily(DATA), results.daily(DATA, "logarithm_losses")
    weather, fuels, allowances = (against(losses, name, PRICES) for name in (WEATHER, FUELS, ALLOWANCES))
    with_logs = against(logs, ALLOWANCES, PRICES, "With logarithms: MAE")
    at_noon = against(results.daily(DATA, "noon_losses"), ALLOWANCES, PRICES, "With its price a day earlier: MAE")
    grid = {f"MAE of {name}, against linear": gain(losses[name], losses[f"{name}, linear"]) for name in INPUT_SETS}
    return [
        Claim(
            "weather",
            "Forecasts of wind and sun help greatly",
            "section 5",
            weather,
            above=10,
            condition="at our settings",
        ),
        # Our gas is probably a future, and the paper's is a spot price.
        Claim("fuels", "The prices of coal and gas do not help, and even do harm", "section 5", fuels, testable=False),
        Claim("allowances", "The price of carbon allowances does not help", "section 4.1", allowances, below=5),
        Claim("logarithms", "That price does not help with logarithms", "sections 2 and 4.1", with_logs, below=5),
        Claim("noon", "That price does not help as it is known when bids close", "section 4.1", at_noon, below=5),
        Claim("harm", "The price of carbon allowances even does harm", "section 5", allowances, below=0),
        Claim(
            "grid",
            "The regression on a sparse grid beats linear models",
            "section 5",
            grid,
            overall="MAE of the sparse grid against the linear model, for each set of inputs",
            condition="at our settings",
        ),
    ]


def _printed_figures(results: Results) -> list[Finding]:
    """The paper's numbers on the paper's days. A match on other days is a question of ours."""
    theirs, roots = printed_table("errors")["MAE"], _unit_roots(results)
    ours, f4 = results.table(DATA, _DAYS["all days"])["MAE"], results.table(DATA, "f4")["printed settings, all days"]
    gap = "MAE at the authors' settings, in the row that differs most"
    root = {"p-value without constant or lags": farthest(roots["no constant, no lags"][["price"]], roots["printed"])}
    return [
        Printed("root", "The test for a unit root in the electricity price", "Table 1", root),
        Printed("errors", "The errors of f1 and f3", "Tables 2 and 4", {gap: farthest(ours, theirs)}),
        Printed("f4", "The sparse grid's errors with f4", "Table 5", {gap: farthest(f4, theirs)}),
    ]


def _questions_on_the_gain(results: Results) -> list[Finding]:
    losses, (f4, f1) = results.daily(DATA), _at_printed_level(results)
    settings = {"MAE of f4 against f1, at the authors' settings": gain(f4, f1)}
    linear = {"MAE of f4 against f1, both linear": gain(losses[f"{WEATHER}, linear"], losses[f"{PRICES}, linear"])}
    return [
        Question("settings", "Do wind and sun help at the authors' own level and lambda?", settings),
        Question("linear", "Do wind and sun help the linear model too?", linear),
    ]


def _further_questions(results: Results) -> list[Finding]:
    losses, theirs, (f4, _) = results.daily(DATA), printed_table("errors")["MAE"], _at_printed_level(results)
    fine_grid = {"MAE of f4 (wind and sun), against linear": gain(f4, losses[f"{WEATHER}, linear"])}
    ordinary = {
        "our MAE against the printed one, in the row that differs most": farthest(
            results.table(DATA, "ordinary_days")["MAE"], theirs
        )
    }
    f4_runs = results.table(DATA, "f4").filter(like="ordinary days")
    f4_gaps = {f"MAE at {run}, the largest gap": farthest(errors, theirs) for run, errors in f4_runs.items()}
    calm = against(results.daily(DATA, "ordinary_losses"), "the sparse grid", "ARMA")
    fuels = against(results.daily(DATA, "logarithm_losses"), FUELS, PRICES)
    measured = results.daily(DATA, "weather_losses")[[MEASURED, MEASURED_IN_MW]].rename(columns=_WEATHERS)
    forecasts = {f"MAE of f4, against {name}": gain(losses[WEATHER], loss) for name, loss in measured.items()}
    naive = against(losses, [PRICES, WEATHER], "the previous working day")
    return [
        Question(
            "fine-grid", "At the authors' settings for f4, does the sparse grid beat the linear model?", fine_grid
        ),
        Question("ordinary", "How close do we get to Tables 2 and 4 on days chosen with hindsight?", ordinary),
        Question("ordinary-f4", "How close do we get to Table 5 on those days?", f4_gaps),
        Question("calm", "On those days, and with prices alone, does the sparse grid beat the linear model?", calm),
        Question("naive", "Does the sparse grid beat copying the previous working day?", naive),
        Question("fuel-logarithms", "Do our prices of coal and gas help with logarithms?", fuels),
        Question("measured", "Are forecasts of wind and sun better inputs than their measured output?", forecasts),
    ]


def _unit_roots(results: Results) -> pd.DataFrame:
    return printed_table("table1").join(results.table(DATA, "table1"))


def _gain_by_level(results: Results) -> pd.DataFrame:
    losses = results.daily(DATA, "level_losses")
    f1 = losses.pop(PRICES)
    return results.table(DATA, "levels").assign(**{"test, against f1 (95 % interval)": gains_in_words(losses, f1)})


def _gain_by_weather(results: Results) -> pd.DataFrame:
    selected = results.daily(DATA, "weather_losses"), results.daily(DATA)[PRICES]
    as_printed = results.daily(DATA, "weather_losses_at_printed_settings"), _at_printed_level(results)[1]
    gains = {
        "sparse grid against f1": gains_in_words(*selected),
        "the same at the authors' settings": gains_in_words(*as_printed),
    }
    return results.table(DATA, "weather").assign(**gains).rename(_WEATHERS)


def _tables(results: Results) -> dict[str, Table]:
    theirs = printed_table("errors")
    errors = _with_table_numbers(beside(theirs, results.table(DATA, "errors")))
    settings = beside(printed_table("table6"), results.table(DATA, "table6"))
    sides = {"printed": theirs} | {days: results.table(DATA, table) for days, table in _DAYS.items()}
    columns = {f"{score}, {side}": table[score] for score in ("MAE", "RMSE") for side, table in sides.items()}
    spell = _with_table_numbers(pd.concat(columns, axis=1, join="inner"))
    f4 = _with_table_numbers(theirs["MAE"].to_frame("printed").join(results.table(DATA, "f4"), how="inner"))
    ranges = results.table(DATA, "cold_spell").rename({"price": "peak price of electricity", "gas": "our gas price"})
    which_days = "on all days and on ordinary days, which omit 2 to 15 February 2012, and 24 and 31 December"
    roots, levels, weathers = _unit_roots(results), _gain_by_level(results), _gain_by_weather(results)
    return {
        "unit roots": Table("Table 1: p-values of a unit root, printed and in three forms of the test", roots, 4),
        "errors": Table("Tables 2 to 5: MAE and RMSE in EUR/MWh, and MAPE in %", errors),
        "settings": Table("Table 6: the selected settings", settings, 4),
        "levels": Table("The MAE of f4 in EUR/MWh, at the authors' lambda and each level", levels),
        "fillings": Table("The test MAE of f4 in EUR/MWh, with each series of wind and sun", weathers),
        "cold spell": Table(f"Errors at the authors' settings in EUR/MWh, {which_days}", spell),
        "f4": Table("The MAE of f4 in EUR/MWh, on all days and on ordinary days", f4),
        "readings": Table("The test MAE in EUR/MWh under other readings of the paper", _readings(results)),
        "gas": Table("Electricity and gas in the cold spell of February 2012, in EUR/MWh", ranges, 1),
    }


def _readings(results: Results) -> pd.DataFrame:
    return results.table(DATA, "variants").rename(columns={"as above": "the main run"})


def _caveat(at_printed_settings: Finding, grid: Finding) -> str:
    return (
        "That is with the model's settings as we chose them on earlier days. With the authors' own settings the error "
        f"is {result_in_words(at_printed_settings)}. "
        f"Their claim that the model beats a linear one {verdict_in_words(grid)}."
    )


def judge(results: Results) -> Report:
    findings = [*_claims(results), *_printed_figures(results)]
    findings += [*_questions_on_the_gain(results), *_further_questions(results)]
    by_key = {finding.key: finding for finding in findings}
    drawn = [by_key[key] for key in ("weather", "settings", "linear", "fuels", "allowances", "grid")]
    headline = Headline(
        "With them, the error on German peak prices is {} than without.", _caveat(by_key["settings"], by_key["grid"])
    )
    return Report(
        "The electricity prices are the paper's own, those of Germany in 2011 and 2012. Wind and sun are the network "
        "operators' forecasts, but for 2011 we have only two of the four operators, and scale them up. Our fuel prices "
        "are not the paper's.",
        findings,
        picture(drawn, "Hendricks's claims on German peak prices: what the inputs gain, and what the model gains"),
        f"{DATA}, second half of 2012",
        _tables(results),
        {"weather": headline},
    )
