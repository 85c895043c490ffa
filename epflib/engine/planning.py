"""Cut a backtest into pieces, members first, and put their outcomes together."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pandas as pd

from epflib.data.history import Driver
from epflib.data.market import Market
from epflib.distributions import BetaDistribution
from epflib.engine.notes import driver_notes, drivers_used, gap_notes
from epflib.engine.pieces import Outcome, Piece, fitted_copy, is_ours
from epflib.engine.workers import Workers
from epflib.errors import EpfError, MissingInputError
from epflib.models import MODELS
from epflib.models.base import Combiner, Model, Prediction
from epflib.models.support.driver_model import DriverModel
from epflib.results import Forecast

_PIECE_DAYS = 14


def _reads_no_driver(model: Model, market: Market, day: pd.Timestamp) -> bool:
    """Whether that is certain. A user's model may read one without saying so."""
    return is_ours(model) and not isinstance(model, DriverModel) and not model.uses(market.history(day))


def _remedy_for(available: int) -> str:
    """For too short a history. The models that it names also have enough days for their quantiles."""
    simpler = ("lear", "nadaraya-watson", "ets", "dynamic-regression")
    fitting = [name for name in simpler if MODELS[name]().min_days + Combiner.MIN_WARMUP_DAYS <= available]
    if not fitting:
        return "Start later, or add earlier prices."
    return f"Start later, add earlier prices, or choose a model that needs fewer days, such as {fitting[0]}."


class Plan:
    """The pieces in which a model forecasts `days`. They never depend on the number of workers.

    Without `refit`, the model is fitted only once, whatever its `refit_days`.
    """

    def __init__(
        self, model: Model, market: Market, days: pd.DatetimeIndex, workers: Workers, refit: bool = True
    ) -> None:
        available = int(market.complete[market.days < days[0]].sum())
        if available < model.min_days:
            raise EpfError(
                f"{model.name} needs {model.min_days} days of history, and {market.name} has {available} before "
                f"{days[0]:%Y-%m-%d}. {_remedy_for(available)}"
            )
        self.market, self.days, self.workers = market, days, workers
        self.used = drivers_used(model, market, days)
        self.notes = gap_notes(model, self.used, market, days)
        inputs = self._with_members(model, refit) if isinstance(model, Combiner) else market
        if _reads_no_driver(model, market, days[0]):  # copying them for each day takes longer than many a forecast
            members = {key: driver for key, driver in inputs.drivers.items() if driver is not market.drivers.get(key)}
            inputs = replace(inputs, drivers=members)
        known = inputs.history(days[-1])
        if model.refit_days:
            self.model, size = model, model.refit_days if refit else len(days)
        else:
            self.model, size = fitted_copy(model, known.before(days[0])), _PIECE_DAYS
        parts = [days[first : first + size] for first in range(0, len(days), size)]
        fitted = not model.refit_days
        self.pieces = [Piece(self.model, fitted, (days if fitted else part)[0], part, known) for part in parts]

    def run(self) -> Forecast:
        """Compute the pieces."""
        return self.assemble(self.workers.run(self.pieces, self.model.name))

    def assemble(self, by_piece: list[Outcome]) -> Forecast:
        """The forecast of the days that have one; an error if none has."""
        outcomes = [outcome for piece in by_piece for outcome in piece]
        made = [outcome for outcome in outcomes if isinstance(outcome, Prediction)]
        if not made:
            raise MissingInputError(str(outcomes[0]))
        quantiles = [day.quantiles for day in made if day.quantiles is not None]
        distributions = [day.distribution for day in made if day.distribution is not None]
        return Forecast(
            name=self.model.name,
            market=self.market,
            days=self.days[[isinstance(outcome, Prediction) for outcome in outcomes]],
            point=np.array([day.point for day in made]),
            quantiles=np.array(quantiles) if len(quantiles) == len(made) else None,
            distribution=BetaDistribution.stack(distributions) if len(distributions) == len(made) else None,
            model=self.model,
            notes=tuple(dict.fromkeys(driver_notes(self.used, self.market) + self.notes + self.left_out(by_piece))),
        )

    def left_out(self, by_piece: list[Outcome]) -> list[str]:
        """A note on the days that have no forecast, if there are any."""
        reasons = [outcome for piece in by_piece for outcome in piece if isinstance(outcome, str)]
        count = f"{len(reasons)} of {len(self.days)} days"
        return [f"{self.model.name} left out {count}. The first: {reason}" for reason in reasons[:1]]

    def _with_members(self, model: Combiner, refit: bool) -> Market:
        """The market with each member's out-of-sample forecasts as a day-ahead driver."""
        market, members = self.market, model.members()
        feasible = np.cumsum(market.complete) - market.complete >= model.min_days - model.MIN_WARMUP_DAYS
        warmup = market.days[feasible & (market.days < self.days[0])][-model.warmup_days :]
        plans = [
            (key, Plan(member, market, days, self.workers, refits))
            for key, member in members.items()
            for days, refits in ((warmup, refit and model.refits_in_warmup), (self.days, refit))
        ]
        # All members' pieces go to the workers together, so that even one day's forecast uses every core.
        outcomes = iter(self.workers.run([piece for _, plan in plans for piece in plan.pieces], model.name))
        forecasts = {key: np.full(market.prices.shape, np.nan) for key in members}
        failures = []
        for key, plan in plans:
            own = list(islice(outcomes, len(plan.pieces)))
            try:
                result = plan.assemble(own)
            except MissingInputError as error:
                if plan.days is self.days:  # a warm-up may fail without the member sitting out
                    failures.append(error)
                continue
            passed_on = {key: result.point}
            if model.reads_intervals and result.quantiles is not None:
                passed_on |= zip(model.ends(key), (result.quantiles[..., 9], result.quantiles[..., 89]))
            for name, values in passed_on.items():
                column = forecasts.setdefault(name, np.full(market.prices.shape, np.nan))
                column[market.days.get_indexer(result.days)] = values
            if plan.days is self.days:
                self.used += plan.used
                self.notes += plan.notes + plan.left_out(own)
        if failures and len(failures) == len(members) and not model.uses(market.history(self.days[0])):
            raise failures[0]
        self.notes += [f"A member sat out: {error}" for error in failures]
        return replace(market, drivers=market.drivers | {key: Driver(values, 0) for key, values in forecasts.items()})
