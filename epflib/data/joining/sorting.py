"""Which of a user's files hold the prices, which hold drivers, and which are set aside."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from epflib.arrays import FloatArray
from epflib.data import meanings, words
from epflib.data.bidding_zones import BiddingZone, find_zone
from epflib.data.joining.bundles import read_as_if_alone
from epflib.data.joining.files import File, as_prices
from epflib.data.joining.naming import kind_of
from epflib.data.joining.opening import Source, open_all, progress
from epflib.data.joining.prices import runs_beside
from epflib.data.joining.suspects import looks_like_load
from epflib.data.readers.reading import Options, Part, Reading, Standing
from epflib.errors import EpfError, warning

_LOAD_OVER_PRICES = 5


class SortedFiles:
    """Reads the prices among named files or tables at once, and the rest as drivers when the market is known."""

    def __init__(self, sources: Iterable[Source], options: Options) -> None:
        self.options = options
        self._files, unread = open_all(sources, options)
        tested = self._test_price_bundles(unread)
        best = max((file.standing for file in self._files), default=Standing.DRIVERS)
        likeliest = [file for file in self._files if file.standing == best]
        for name, failure in unread.items():
            if best < Standing.POSSIBLE or _may_hold_prices(name, [file.name for file in likeliest]):
                raise failure
            options.warn(f"Set aside: {failure}")
        for file in progress(likeliest, "Reading prices"):
            file.prices = tested.get(file) or file.read(as_prices, options, guess=True)
        self._share_assumed_clock()
        self._take_continuations()
        self._give_back_loads()

    @property
    def prices(self) -> list[Reading]:
        """The readings that may be the market's prices."""
        return [reading for file in self._files for reading in file.prices]

    def drivers(self, zone: BiddingZone | None, clock: str | None) -> list[Reading]:
        """The other files' series. One that states no time zone is taken to share the prices' `clock`."""

        def as_drivers(part: Part, options: Options) -> list[Reading]:
            return part.drivers(options, zone)

        assumed = bool(clock) and not self.options.tz
        options = replace(self.options, tz=self.options.tz or clock, tz_assumed=assumed, several_files=True)
        readings = []
        for opened in progress([file for file in self._files if not file.prices], "Reading drivers"):
            for file, outcome in read_as_if_alone(opened, as_drivers, options):
                try:
                    if isinstance(outcome, EpfError):
                        raise outcome
                    is_settled = outcome and not outcome[0].questions
                    if not (found := outcome if is_settled else file.read(as_drivers, options, guess=False)):
                        raise EpfError(f"{file.name} holds no numbers.")
                    readings += found
                except EpfError as error:
                    options.warn(f"Set aside: {error}")
        return sorted(readings, key=lambda reading: reading.rank)

    def other_series(self, choose: Callable[[Sequence[str]], str | None], clock: str | None) -> list[Reading]:
        """From each price file, the zone, auction or column that `choose` picks, as --column would read it."""
        readings = []
        for file in (file for file in self._files if file.prices):
            own = file.prices[0]
            if choice := choose([*([own.zone.code] if own.zone else []), own.auction]) or choose(own.choices):
                options = replace(self.options, columns=[choice, *self.options.columns], tz=self.options.tz or clock)
                try:
                    found = file.read(as_prices, options, guess=False)
                    readings += [replace(reading, series=choice) for reading in found]
                except EpfError as error:
                    options.warn(f"{choice!r} is left out of {error}")
        return readings

    def _test_price_bundles(self, unread: dict[str, EpfError]) -> dict[File, list[Reading]]:
        """Take apart the bundles of prices that differ from their files. Returns the readings of the others."""
        files, tested = [], {}
        for opened in self._files:
            if opened.standing < Standing.POSSIBLE:
                files.append(opened)
                continue
            for file, outcome in read_as_if_alone(opened, as_prices, self.options):
                if isinstance(outcome, EpfError):
                    unread[file.name] = outcome
                    continue
                files.append(file)
                if outcome:
                    tested[file] = outcome
        self._files = sorted(files, key=lambda file: file.rank)
        return tested

    def _share_assumed_clock(self) -> None:
        """A time zone that one file's repeated hour shows holds for the others of its kind."""
        priced = [file for file in self._files if file.prices and not file.prices[0].clock_stated]
        shown = {file.kind: str(clock) for file in priced if (clock := file.prices[0].table.index.tz)}
        for file in priced:
            if file.prices[0].table.index.tz is None and file.kind in shown:
                for member in file.members:
                    member.conventions = replace(member.conventions, clock=shown[file.kind])
                file.prices = file.read(as_prices, self.options, guess=True)

    def _take_continuations(self) -> None:
        """Under a heading such as "value", a file goes on with the prices, unless such files run beside them."""
        tried, known = {}, self.prices
        for file in self._files:
            if file.standing == Standing.POSSIBLE and not file.prices:
                with suppress(EpfError):
                    reading = file.read(as_prices, self.options, guess=False)[0]
                    if meanings.is_vague(reading.series) or find_zone(reading.series):
                        tried[file] = reading
        beside = {reading.series for reading in tried.values() if runs_beside([reading], known)}
        for file, reading in tried.items():
            file.prices = [] if reading.series in beside else [reading]

    def _give_back_loads(self) -> None:
        """Whatever its heading, a series without a currency is no price if it looks like load, far above the others.

        A file that only continues others of its kind may be of a day in a crisis.
        """
        if sum(bool(file.prices) for file in self._files) < 2:
            return
        loads: dict[Hashable, list[File]] = defaultdict(list)
        others, usual_prices = [], []
        for file in (file for file in self._files if file.prices):
            reading = file.prices[0]
            usual = [values for values in _prices_by_file(reading) if reading.unit or not looks_like_load(values)]
            if usual:
                others.append(file)
                usual_prices += usual
            elif reading.table["price"].count():
                loads[file.kind].append(file)
        if not (loads and others):
            return
        level = _LOAD_OVER_PRICES * np.quantile(np.concatenate(usual_prices), 0.95)
        for kin in loads.values():
            alike = [other.prices[0] for other in others if kind_of(other.name) == kind_of(kin[0].name)]
            if alike:
                far_above = [file for file in kin if _median([file]) > level and runs_beside(file.prices, alike)]
            else:
                far_above = kin if _median(kin) > level else []
            for file in far_above:
                self._give_back(file)

    def _give_back(self, file: File) -> None:
        series, file.prices = file.prices[0].series, []
        note = f"By its values, {series!r} of {file.name} is load or the like, and no price."
        self.options.notes.append(warning(note) if meanings.is_price(series) else note)


def _median(files: list[File]) -> float:
    return float(np.median(np.concatenate([values for file in files for values in _prices_by_file(file.prices[0])])))


def _prices_by_file(reading: Reading) -> list[FloatArray]:
    """The prices of each of its files that has any."""
    prices = reading.table["price"].to_numpy()
    shares = (prices[share.rows] for share in reading.by_file())
    return [values[~np.isnan(values)] for values in shares if not np.isnan(values).all()]


def _may_hold_prices(name: str, price_files: list[str]) -> bool:
    """Is a file that cannot be opened named like the price files, or more plainly as one than they are?"""
    kinds = {(kind_of(file), PurePath(file).suffix) for file in price_files}
    plainly = any(words.PLAIN_PRICE.make_up(kind) for kind, _ in kinds)
    return (kind_of(name), PurePath(name).suffix) in kinds or (words.PLAIN_PRICE.make_up(kind_of(name)) and not plainly)
