"""The helper that keeps bookkeeping out of a notebook's story."""

import ast
import io
import os
import re
import tempfile
from base64 import b64encode
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import joblib
import pandas as pd
from IPython.core.getipython import get_ipython
from IPython.display import display
from matplotlib.figure import Figure

from epflib.backtesting import backtest
from epflib.book.claims import report
from epflib.book.tables import Digits, formatted
from epflib.data.calendars import parse_day
from epflib.data.loading import load
from epflib.data.market import Market
from epflib.errors import EpfError, unknown_name
from epflib.files import write_text
from epflib.models.base import Model
from epflib.results import Forecast

# The last year in which the bundled set has every driver.
BUNDLED_STUDY_END = "2019-12-31"
Control = tuple[Any, Sequence[Any]]


class Book:
    """Shows a notebook's figures, tables and computed sentences, and saves them when a runner asks for that."""

    def __init__(self, name: str) -> None:
        self.name, self._data = name, ""
        self._output = os.environ.get("EPF_OUTPUT")
        self._scratch = tempfile.TemporaryDirectory()
        # `make reproduce` sets this: its long runs use every core, show progress and resume.
        self._kept = os.environ.get("EPF_RESUME")
        self._jobs = -1 if self._kept else 1

    def load(self, data: Any, column: str, tz: str, **options: Any) -> Market:
        """The data, once it is certain that no parameter was misspelt."""
        _refuse_unknown_parameters()
        market = load(data, column=column or None, tz=tz or None, **options)
        self._data = market.name
        return market

    def study(self, market: Market, last_day: str, *, needs: int, bundled: str = BUNDLED_STUDY_END) -> Market:
        """Hourly prices up to `last_day`, without long gaps, and at least `needs` days of them."""
        last = parse_day(last_day or (bundled if market.name == "nl" else market.last_day))
        if last > market.last_day:
            raise EpfError(f"{market.name} ends on {market.last_day:%Y-%m-%d}. Set last_day to that or earlier.")
        usable = market.complete & (market.days <= last)
        stretches = pd.Series(market.days[usable]).groupby((~usable).cumsum()[usable]).agg(["min", "max", "size"])
        if not (stretches["size"] >= needs).any():
            raise EpfError(
                f"{self.name} needs {needs} days of prices in a row, and {market.name} has "
                f"{max(stretches['size'], default=0)} up to {last:%Y-%m-%d}. Give a longer history."
            )
        first, end, size = stretches[stretches["size"] >= needs].iloc[-1]
        cut = " Long gaps cut off the rest." if len(stretches) > 1 else ""
        averaged = " Shorter periods are averaged to hours." if market.periods > 24 else ""
        self.say(
            f"Data: **{market.name}** in {market.unit}, {size} days, {first:%Y-%m-%d} to {end:%Y-%m-%d}.{averaged}{cut}"
        )
        return market.between(first, end).hourly()

    def backtest(self, model: Model, market: Market, days: pd.DatetimeIndex, *, quantiles: bool = False) -> Forecast:
        """`epflib.backtest` from the first to the last of `days`. No piece is computed twice."""
        cache, shown = self._kept or self._scratch.name, bool(self._kept)
        return backtest(
            model, market, days[0], days[-1], quantiles=quantiles, jobs=self._jobs, cache=cache, progress=shown
        )

    def backtest_days(self, model: Model, market: Market, days: pd.DatetimeIndex) -> Forecast:
        """The same on `days` alone, for a slow model that is fitted afresh each day."""
        if days.equals(market.between(days[0], days[-1]).days):
            return self.backtest(model, market, days)
        parts = [self.backtest(model, market, days[n : n + 1]) for n in range(len(days))]
        return Forecast(model.name, market, days, pd.DataFrame([part.point[0] for part in parts]).to_numpy())

    def map(self, function: Callable[[Any], Any], items: Iterable[Any]) -> list[Any]:
        """Apply a slow function to each item; on every core in a paper-market run."""
        return list(joblib.Parallel(self._jobs)(joblib.delayed(function)(item) for item in items))

    def say(self, text: str) -> None:
        """Show a computed sentence. Only bold type and lists are markup, so names from a file stay text."""
        display({"text/markdown": re.sub(r"([\\<>\[\]`$&])", r"\\\1", text), "text/plain": text}, raw=True)

    def table(self, name: str | None, table: pd.DataFrame | pd.Series, digits: Digits = 2) -> None:
        """Show a table. One with a name is among the stored results."""
        table = pd.DataFrame(table)
        if name:
            self.keep(name, table)
        cells = formatted(table, digits).rename_axis(index=None, columns=None)
        with pd.option_context("display.max_colwidth", None):
            display({"text/html": cells.to_html(border=0), "text/plain": cells.to_string()}, raw=True)

    def keep(self, name: str, table: pd.DataFrame | Mapping[str, float]) -> None:
        """Store a table, or named numbers, among the results without showing it."""
        if self._output:
            frame = table if isinstance(table, pd.DataFrame) else pd.Series(table).to_frame("value")
            write_text(Path(self._output, f"{name}.csv"), frame.to_csv(float_format="%.7g", lineterminator="\n"))

    def show(self, name: str | None, figure: Figure, *, credit: bool = True) -> None:
        """Show a figure, with the data's name unless it uses none. One with a name is saved."""
        display(_bundle(figure, self._picture(name, figure, credit)), raw=True)

    def explore(self, draw: Callable[..., Figure], name: str | None = None, /, **controls: Control) -> None:
        """A slider for each `control=(start, choices)`; where widgets do not run, the picture at the start."""
        import ipywidgets

        figure = draw(**{label: start for label, (start, _) in controls.items()})
        still = self._picture(name, figure)
        image = ipywidgets.Image(value=still, format="png", layout={"max_width": "900px"})
        sliders = {
            label: ipywidgets.SelectionSlider(
                options=list(choices), value=start, description=label, continuous_update=False
            )
            for label, (start, choices) in controls.items()
        }

        def redraw(_: object) -> None:
            image.value = self._picture(None, draw(**{label: slider.value for label, slider in sliders.items()}))

        for slider in sliders.values():
            slider.observe(redraw, "value")
        widget = ipywidgets.VBox([*sliders.values(), image])
        display({**widget._repr_mimebundle_(), **_bundle(figure, still)}, raw=True)

    def _picture(self, name: str | None, figure: Figure, credit: bool = True) -> bytes:
        if credit:
            figure.supxlabel(f"Data: {self._data}", x=0.995, ha="right", size=8, color="#666666", parse_math=False)
        buffer = io.BytesIO()
        figure.savefig(buffer, format="png", metadata={"Software": None})
        if name and self._output:
            Path(self._output, f"{name}.png").write_bytes(buffer.getvalue())
        return buffer.getvalue()

    def verdict(self) -> None:
        """The outcome on the paper's market, in three lines."""
        found = report(self.name)
        self.say("\n".join(f"- {line}" for line in found.summary()) if found else _NOT_REPRODUCED)

    def against_the_paper(self) -> None:
        """Printed figures beside the stored ones from the paper's market, and the verdict on each claim."""
        if not (found := report(self.name)):
            self.say(_NOT_REPRODUCED)
            return
        self.say(f"Ours are the stored results of **make reproduce**, not of this run. {found.data}")
        for comparison in found.comparisons:
            self.say(f"**{comparison.title}**")
            self.table(None, comparison.table, comparison.digits)
        self.say("**Claims**\n\n" + "\n".join(f"- {c.text}: **{c.verdict}**. {c.evidence}" for c in found.claims))


_NOT_REPRODUCED = "No results from the paper's market are stored. Run **make reproduce**."


def _bundle(figure: Figure, picture: bytes) -> dict[str, str]:
    title = figure.get_suptitle() or figure.axes[0].get_title("left")
    return {"image/png": b64encode(picture).decode(), "text/plain": " ".join(title.split())}


def _refuse_unknown_parameters() -> None:
    """papermill only warns about a misspelt parameter, so compare the cell it injects with the one before."""
    cells = getattr(get_ipython(), "user_ns", {}).get("In", [])

    def assigned(cell: str) -> list[str]:
        return [ast.unparse(node.targets[0]) for node in ast.parse(cell).body if isinstance(node, ast.Assign)]

    for number, cell in enumerate(cells):
        if cell.startswith("# Parameters\n") and number > 1:
            for name in assigned(cell):
                if name not in (declared := assigned(cells[number - 1])):
                    raise unknown_name("parameter", name, declared)
