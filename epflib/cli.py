"""The `epf` command. Heavy packages are imported inside the commands, so that help is instant."""

import functools
import gc
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

import epflib as epf
from epflib.console import run_guarded, say
from epflib.errors import WARNING, EpfError
from epflib.openmp import require_openmp
from epflib.parameters import parse_value

Command = Callable[..., None]
_READING: dict[str, dict[str, Any]] = {
    "column": {"multiple": True, "help": "The price column, series or currency, where there are several."},
    "tz": {"help": "The market's time zone, such as Europe/Madrid."},
    "country": {"help": "Whose public holidays apply, such as ES."},
    "known": {"multiple": True, "metavar": "DRIVER=LAG", "help": "Days until a driver is known; 0 for a forecast."},
    "dates": {"type": click.Choice(["day-first", "month-first"]), "help": "How to read 01/02/2024."},
    "decimal": {"type": click.Choice([".", ","]), "help": "The decimal mark."},
    "stamps": {"type": click.Choice(["start", "end"]), "help": "Which end of its period a time marks."},
    "duplicates": {"type": click.Choice(["first", "last", "mean"]), "help": "Which of two conflicting prices holds."},
}
_parameters = click.option("-p", "parameters", nargs=2, multiple=True, metavar="NAME VALUE", help="Set a parameter.")
_before_auction = click.option(
    "--before-auction", is_flag=True, help="Use only what a bidder has, the prices of earlier auctions included."
)
_output = functools.partial(click.option, "-o", "--output", type=click.Path(dir_okay=False), help="The CSV to write.")


def _reads_data(command: Command) -> Command:
    """Give a command the DATA argument and the reading options, and hand it the market."""

    @functools.wraps(command)
    def with_market(data: tuple[str, ...], known: tuple[str, ...], **arguments: Any) -> None:
        lags = {}
        for pair in known:
            name, _, lag = pair.rpartition("=")
            if not (name and lag.isdecimal()):
                raise EpfError(f"--known {pair} is not DRIVER=LAG. Write, for example, --known 'Wind=0'.")
            lags[name] = int(lag)
        output = arguments.get("output")
        if output and any(Path(output).resolve() == Path(path).resolve() for path in data):
            raise EpfError(f"{output} is also an input, and would be overwritten. Choose another name after -o.")
        options = {name: arguments.pop(name) for name in _READING if name != "known"}
        # Searching pandas' many objects for garbage, while it is imported and at exit, takes as long as reading.
        gc.disable()
        try:
            market = epf.load(list(data), known=lags, **options)
        finally:
            gc.freeze()
            gc.enable()
        if arguments.pop("before_auction", False):
            market = market.before_auction()
        command(market, **arguments)

    decorated: Command = with_market
    for name, settings in reversed(_READING.items()):
        decorated = click.option(f"--{name}", **settings)(decorated)
    return click.argument("data", nargs=-1, required=True)(decorated)


def _report(market: "epf.Market", lines: Iterable[str]) -> None:
    """Print what was assumed in reading as an aside, then the result, then the warnings."""
    say((note for note in market.notes if not note.startswith(WARNING)), aside=True)
    say([*lines, *(note for note in market.notes if note.startswith(WARNING))])


def _model(name: str, parameters: Iterable[tuple[str, str]]) -> "epf.Model":
    settings = {key.replace("-", "_"): parse_value(value) for key, value in parameters}
    if settings.get("drivers", "unset") is None:  # to a model, None means its default drivers
        settings["drivers"] = "none"
    return epf.models.create(name, **settings)


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="epflib")
def commands() -> None:
    """Forecast day-ahead electricity prices. DATA is a name from `epf list`, or files of prices and drivers."""


@commands.command("list")
def list_everything() -> None:
    """Show the notebooks, models and data sets."""
    from epflib.book.running import notebook_titles
    from epflib.data.catalog import CATALOG

    sections = {
        "Notebooks": notebook_titles(),
        "Models": {name: model.__doc__.splitlines()[0] for name, model in epf.models.MODELS.items()},
        "Data sets": {name: entry.summary for name, entry in CATALOG.items()},
    }
    for heading, entries in sections.items():
        width = max(map(len, entries), default=0)
        say([heading, *(f"  {name:<{width}}  {summary}" for name, summary in entries.items())])


@commands.command()
@click.argument("notebook")
@click.option("--data", multiple=True, help="A data set or file in place of the bundled one.")
@click.option("--column", help="The price column or series, where a file has several.")
@click.option("--tz", help="The market's time zone, such as Europe/Madrid.")
@_parameters
@click.option("--out", type=click.Path(file_okay=False), default="build", help="The folder to write to [build].")
def run(notebook: str, data: tuple[str, ...], parameters: Iterable[tuple[str, str]], out: str, **reading: str) -> None:
    """Run a notebook, or all; write it, its HTML and its figures."""
    from epflib.book import running

    if notebook == "all":
        require_openmp()
    given: dict[str, Any] = {name: value for name, value in reading.items() if value}
    if data:
        given["data"] = data[0] if len(data) == 1 else list(data)
    names = list(running.notebook_titles()) if notebook == "all" else [running.find_notebook(notebook)]
    for name, settings in running.typed_parameters(names, dict(parameters)).items():
        running.run(name, given | settings, Path(out), Path(out, "figures", name))
        say([f"Wrote {Path(out, name)}.ipynb, its HTML and its figures."])


@commands.command()
@_reads_data
def inspect(market: "epf.Market") -> None:
    """Show what was read from the data."""
    from epflib import reports

    say(reports.describe(market))


@commands.command()
@_reads_data
@_output(required=True)
def convert(market: "epf.Market", output: str) -> None:
    """Write the data as time,price[,drivers]."""
    from epflib import reports

    say([*reports.describe(market), *reports.convert(market, output)])


@commands.command()
@_reads_data
@click.option("--model", required=True, help="A model from `epf list`.")
@click.option("--start", required=True, metavar="DAY", help="The first day to forecast, as YYYY-MM-DD.")
@click.option("--end", required=True, metavar="DAY", help="The last day to forecast.")
@_parameters
@_before_auction
@click.option("--working-days", is_flag=True, help="Leave out weekends and public holidays.")
@click.option("--quantiles", is_flag=True, help="Add quantiles from recent errors to a model that has none.")
@click.option("--jobs", type=int, default=-1, help="Processes to use [one for each core].")
@click.option("--dask", metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")
@click.option("--cache", type=click.Path(file_okay=False), help="Keep finished pieces here, to resume from.")
@_output()
def backtest(
    market: "epf.Market", model: str, parameters: Any, working_days: bool, output: str | None, **settings: Any
) -> None:
    """Forecast past days and print the scores."""
    from epflib import reports

    result = epf.backtest(_model(model, parameters), market.working_days() if working_days else market, **settings)
    scores = reports.score_lines(result)
    if output:
        reports.write_csv(result.to_frame().round(6), output)
    _report(market, [*scores, *result.notes])


@commands.command()
@_reads_data
@click.option("--model", default="blend", show_default=True, help="A model from `epf list`.")
@click.option("--day", help="The delivery day, as YYYY-MM-DD [the day after the last complete one].")
@_parameters
@_before_auction
@click.option("--jobs", type=int, default=-1, help="Processes to use [one for each core].")
@_output()
@click.option("--plot", type=click.Path(dir_okay=False), help="Draw a fan chart to this PNG, SVG or PDF file.")
def forecast(
    market: "epf.Market", model: str, day: str | None, parameters: Any, jobs: int, output: str | None, plot: str | None
) -> None:
    """Forecast the next day, with 99 quantiles."""
    from epflib import reports
    from epflib.data.units import decimals_for
    from epflib.files import atomic

    if plot and Path(plot).suffix.lower() not in (".png", ".svg", ".pdf", ".jpg"):
        raise EpfError(f"Cannot tell a picture format from {plot}. End the name in .png, .svg or .pdf.")
    result = epf.forecast(_model(model, parameters), market, day, jobs=jobs)
    table, title = (
        result.to_frame().drop(columns="actual"),
        f"{result.name} forecast of {market.name} for {result.days[0]:%Y-%m-%d}",
    )
    if plot:
        with atomic(plot) as scratch:
            result.plot(title).savefig(scratch)
    if output:
        reports.write_csv(table.round(6), output)
    shown = table[["forecast", "q05", "q25", "q75", "q95"]].set_axis(reports.iso_times(table.index))
    decimals = decimals_for(market.prices)
    rows = shown.to_string(float_format=lambda price: f"{price:.{decimals}f}").splitlines()
    _report(market, [f"{title}, in {market.unit}", *rows, *result.notes])


def main() -> None:
    """The entry point."""
    run_guarded(commands)
