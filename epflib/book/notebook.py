"""The helper that keeps bookkeeping out of a notebook's story."""

import os
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.core.getipython import get_ipython
from matplotlib.figure import Figure

from epflib.backtesting import backtest
from epflib.book.claims import PAPERS, report
from epflib.book.claims.tabulating import headlines
from epflib.book.comparing import versus
from epflib.book.defaults import defaults, differing
from epflib.book.display import as_png, folded, show_markdown, show_picture, show_sentence, show_table
from epflib.book.editions import FullRun, announcement, full_runs, is_run_with
from epflib.book.findings import NO_RESULTS, Findings
from epflib.book.limits import Limits, refuse_truth_for_text, refuse_unknown_parameters
from epflib.book.stored import Results
from epflib.book.tables import Digits, markdown_table
from epflib.data.calendars import parse_day
from epflib.data.loading import load
from epflib.data.market import Market
from epflib.engine.workers import Workers
from epflib.errors import EpfError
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
        self._run: FullRun | None = None
        self._variables: dict[str, Any] = getattr(get_ipython(), "user_ns", {})
        self._usual = defaults(name)
        refuse_truth_for_text(self._usual, self._variables)
        self._is_stored_run = True
        self._tables: dict[str, str] = {}
        self._output = os.environ.get("EPF_OUTPUT")
        self._scratch = tempfile.TemporaryDirectory()
        # `make reproduce` sets these: its long runs use every core or a cluster, show progress and resume.
        kept, dask = os.environ.get("EPF_RESUME"), os.environ.get("EPF_DASK") or None
        self._workers = Workers(-1 if kept else 1, dask, kept or self._scratch.name, bool(kept))

    def check(self, *names: str, **limits: Any) -> None:
        """Refuse these parameters by name unless they keep the `Limits`: `least`, `above`, `below` or `by`."""
        for name in names:
            value = self._variables[name]
            Limits(**limits).check(name, value, self._usual.get(name, value))

    def load(self, data: Any, column: str, tz: str, **options: Any) -> Market:
        """The data, once it is certain that no parameter was misspelt. Says which edition this is."""
        return self.load_each([data], column, tz, **options)[0]

    def load_each(self, data: Sequence[Any], column: str, tz: str, **options: Any) -> list[Market]:
        """The same for several markets."""
        refuse_unknown_parameters(self._variables.get("In", []))
        markets = [load(one, column=column or None, tz=str(tz) if tz else None, **options) for one in data]
        runs = [r for r in full_runs(self.name) if is_run_with(self.name, r.parameters, self._variables)]
        self._run = runs[0] if runs else None
        changed = differing(self._usual | self._variables, self._usual)
        self._is_stored_run = bool(runs) or not changed
        name = markets[0].name if len(markets) == 1 else f"{len(markets)} markets"
        self._data = "nl (Dutch prices; any drivers are German)" if name == "nl" else name
        show_markdown(announcement(self.name, name, self._run, changed))
        return markets

    def study(
        self, market: Market, last_day: str, *, needs: int, bundled: str = BUNDLED_STUDY_END, hourly: bool = True
    ) -> Market:
        """Prices up to `last_day`, without long gaps, and at least `needs` days of them."""
        Limits(by=parse_day).check("last_day", last_day, "")
        last = parse_day(last_day or (bundled if market.name == "nl" else market.last_day))
        if last > market.last_day:
            raise EpfError(f"{market.name} ends on {market.last_day:%Y-%m-%d}. Set last_day to that or earlier.")
        usable = market.complete & (market.days <= last)
        stretches = pd.Series(market.days[usable]).groupby((~usable).cumsum()[usable]).agg(["min", "max", "size"])
        if not (stretches["size"] >= needs).any():
            raise EpfError(
                f"{self.name} needs {needs} days of prices in a row, and {market.name} has "
                f"{max(stretches['size'], default=0)} up to last_day, {last:%Y-%m-%d}. Give a longer history."
            )
        first, end, size = stretches[stretches["size"] >= needs].iloc[-1]
        sentences = [f"Data: **{market.name}** in {market.unit}, {size} days, {first:%Y-%m-%d} to {end:%Y-%m-%d}."]
        if market.name == "nl":
            sentences.append("The prices are Dutch. Demand, wind, sun and other generation are Germany's.")
        if hourly and market.periods > 24:
            sentences.append("Shorter periods are averaged to hours.")
        if len(stretches) > 1:
            sentences.append("Long gaps cut off the rest.")
        self.say(" ".join(sentences))
        stretch = market.between(first, end)
        return stretch.hourly() if hourly else stretch

    def backtest(self, model: Model, market: Market, days: pd.DatetimeIndex, *, quantiles: bool = False) -> Forecast:
        """`epflib.backtest` from the first to the last of `days`. No piece is computed twice."""
        return backtest(model, market, days[0], days[-1], quantiles=quantiles, **vars(self._workers))

    def backtest_days(self, model: Model, market: Market, days: pd.DatetimeIndex) -> Forecast:
        """The same on `days` alone, for a slow model that is fitted afresh each day."""
        if days.equals(market.between(days[0], days[-1]).days):
            return self.backtest(model, market, days)
        parts = [self.backtest(model, market, days[n : n + 1]) for n in range(len(days))]
        return Forecast(model.name, market, days, pd.DataFrame([part.point[0] for part in parts]).to_numpy())

    def map(self, function: Callable[[Any], Any], items: Iterable[Any]) -> list[Any]:
        """Apply a slow function to each item. A full run shares the work out, and resumes after an interruption."""
        return self._workers.map(function, items, self.name)

    def say(self, text: str) -> None:
        """Show a computed sentence."""
        show_sentence(text)

    def compare(self, losses: pd.DataFrame, subject: str, rival: str, measure: str = "MAE") -> None:
        """Say how two columns of daily losses compare, and whether that is more than luck."""
        self.say(versus(losses, subject, rival, measure))

    def table(self, name: str | None, table: pd.DataFrame | pd.Series, digits: Digits = 2) -> None:
        """Show a table. One with a name is among the stored results."""
        if name:
            self.keep(name, pd.DataFrame(table))
        show_table(pd.DataFrame(table), digits)

    def keep(self, name: str, table: pd.DataFrame | Mapping[str, float]) -> None:
        """Store a table, or named numbers, among the results without showing it."""
        frame = table if isinstance(table, pd.DataFrame) else pd.Series(table).to_frame("value")
        self._tables[name] = frame.to_csv(float_format="%.7g", lineterminator="\n")
        if self._output:
            write_text(Path(self._output, f"{name}.csv"), self._tables[name])

    def show(self, name: str | None, figure: Figure, *, credit: bool | str = True) -> None:
        """Show a figure, credited to the data, to another `credit` or to none. One with a name is saved."""
        self._show(name, figure, self._data if credit is True else credit or "")

    def _show(self, name: str | None, figure: Figure, data: str) -> None:
        show_picture(figure, self._picture(name, figure, data))

    def explore(
        self, draw: Callable[..., Figure], name: str | None = None, /, credit: bool = True, **controls: Control
    ) -> None:
        """A slider for each `control=(start, choices)`; where widgets do not run, the picture at the start."""
        import ipywidgets

        figure = draw(**{label: start for label, (start, _) in controls.items()})
        data = self._data if credit else ""
        still = self._picture(name, figure, data)
        image = ipywidgets.Image(value=still, format="png", layout={"max_width": "900px"})
        sliders = {
            label: ipywidgets.SelectionSlider(
                options=list(choices), value=start, description=label, continuous_update=False
            )
            for label, (start, choices) in controls.items()
        }

        def redraw(_: object) -> None:
            image.value = as_png(draw(**{label: slider.value for label, slider in sliders.items()}), data)

        for slider in sliders.values():
            slider.observe(redraw, "value")
        show_picture(figure, still, ipywidgets.VBox([*sliders.values(), image])._repr_mimebundle_())

    def _picture(self, name: str | None, figure: Figure, data: str) -> bytes:
        picture = as_png(figure, data)
        if name and self._output:
            Path(self._output, f"{name}.png").write_bytes(picture)
        return picture

    def solution(self) -> AbstractContextManager[None]:
        """Fold whatever the block shows, until the reader opens it."""
        return folded("" if self._is_stored_run else "The answer speaks of the stored runs. This one may differ.")

    def about_the_run(self, *sentences: str) -> None:
        """Beside the stored conclusion: what this run found, unless it is the reproduction that the text tells of."""
        if not (self._run and self._run.stem == self.name):
            listed = "\n".join(f"- {sentence}" for sentence in sentences)
            self.say(f"**What the run above found, on {self._data}:**\n\n{listed}")

    def about_the_text(self) -> None:
        """Above fixed prose: say that it speaks of the reproduction, unless this run is that."""
        if not self._run:
            self.say("**The text below speaks of the stored reproduction, and not of the run above.**")
        elif self._run.stem != self.name:
            self.say("The text below speaks of all the stored runs, and not of this one alone.")

    def findings(self) -> Findings:
        """What the full runs found. In a full run, the results on its own data are those computed above."""
        try:
            return self._findings(self._run.data if self._run else None)
        except KeyError:
            if os.environ.get("EPF_RESUME"):
                raise
            self._run = None  # a copy of an older notebook, which lacks a result that is judged today
            return self._findings(None)

    def _findings(self, fresh: str | None) -> Findings:
        found = report(self.name, Results(self.name, fresh, self._tables))
        source = "**This part, text and results, speaks of the stored reproduction, and not of the run above.**"
        if fresh:
            others = " The others are stored results of their own runs." if len(full_runs(self.name)) > 1 else ""
            source = f"The results for {fresh} are those of the run above.{others}"
        printed = ' "Printed" means printed in the paper.' if self.name in PAPERS else ""
        self.say(f"{source} {found.data}{printed}" if found else NO_RESULTS)
        return Findings(found, fresh, self._show)

    def verdict(self) -> None:
        """The paper's main conclusion, and what became of it in the stored results."""
        found = report(self.name)
        self.say(markdown_table(headlines(found)) if found else NO_RESULTS)

    def against_the_paper(self) -> None:
        """All the stored findings at once."""
        found = self._findings(None)
        found.table()
        found.printed()
        found.claims()
        found.questions()
