"""Dates in any usual spelling, and whether the day or the month comes first."""

import re
from datetime import date
from itertools import product
from typing import NamedTuple

from epflib.data.readers.reading import Options
from epflib.errors import EpfError

YEARS = range(1900, 2200)
_MONTHS = (
    "jan|jän|ene|sty", "feb|fév|lut", "mar|mär|mrz|maa|mrt", "apr|abr|avr|kwi", "may|mai|maj|mei", "jun|juin|cze",
    "jul|juil|lip", "aug|ago|aoû|sie", "sep|wrz", "oct|okt|paź", "nov|lis", "dec|dez|dic|déc|gru",
)  # fmt: skip
_EPOCH = date(1970, 1, 1).toordinal()


class Spelt(NamedTuple):
    """A date's day number under each order that is possible. `style` tells spellings in one file apart."""

    day_first: int | None
    month_first: int | None
    style: str = ""


def spell(text: str) -> Spelt | None:
    """Both readings of a date, or None if it is no date."""
    text = re.sub(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+|(?<=\d)(st|nd|rd|th|t$)|\bde\b", "", text.strip().lower())
    text = text.strip(" ,-._'")
    if match := re.fullmatch(r"(\d{4})[-/. ](\d\d?)[-/. ](\d\d?)|((?:19|2[01])\d\d)([01]\d)(\d\d)(?:\.0)?", text):
        day = _day_number(*(int(part) for part in match.groups() if part))
        return Spelt(day, day)
    if match := re.fullmatch(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)|(\d\d)()(\d\d)((?:19|20)\d\d)", text):
        first, mark, second, year = (part for part in match.groups() if part is not None)
        readings = _day_number(_year(year), int(second), int(first)), _day_number(_year(year), int(first), int(second))
        return Spelt(*readings, f"{mark}{len(year)}")
    numbers, words = re.findall(r"\d+", text), re.findall(r"[^\W\d]+", text)
    months = [n for n, names in enumerate(_MONTHS, 1) if len(words) == 1 and re.match(names, words[0])]
    if months and len(numbers) == 2 and max(map(len, numbers)) <= 4:
        day_text, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        day = _day_number(_year(year), months[0], int(day_text))
        return Spelt(day, day)
    return None


def dates_in(text: str) -> list[str]:
    """The dates that stand among other words.

    >>> dates_in("Prices for 25 Oct 2020"), dates_in("prices_20201025.csv")
    (['25 Oct 2020'], ['20201025'])
    """
    shapes = (
        r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}",
        r"\d\d?\.?[ -][^\W\d]{3,9}\.?[ -]\d{4}",
        r"[^\W\d]{3,9} \d\d?,? \d{4}",
        r"\d{8}",
    )
    found = re.findall(rf"(?<!\d)(?:{'|'.join(shapes)})(?!\d)", text)
    return [day for day in found if (spelt := spell(day)) and (spelt.day_first or spelt.month_first)]


def _year(text: str) -> int:
    return int(text) + (0 if len(text) > 2 else 1900 if int(text) >= 80 else 2000)


def _day_number(year: int, month: int, day: int) -> int | None:
    try:
        return date(year, month, day).toordinal() - _EPOCH if year in YEARS else None
    except ValueError:
        return None


def day_numbers(texts: list[str], user: Options, usual: str | None) -> tuple[list[int | None], list[str]]:
    """Days since 1970, with None for what is no date, and notes.

    Each spelling in a file has one order. A number over 12 settles it; else the user's word; else the
    only one under which the days follow each other; else dots or the operator's `usual` order.
    """
    spelt = [spell(text) for text in texts]
    options: dict[str, list[int]] = {}
    for style in sorted({s.style for s in spelt if s}):
        members = [s for s in spelt if s and s.style == style and (s.day_first, s.month_first) != (None, None)]
        possible = [n for n in (0, 1) if all(s[n] is not None for s in members)]
        if user.dates and style and not (user.several_files and len(possible) == 1):
            possible = [int(user.dates == "month-first")]
        if not possible:
            raise EpfError("some of its dates have the day first and some the month. Write them all as YYYY-MM-DD.")
        options[style] = possible if any(s.day_first != s.month_first for s in members) else possible[:1]

    def read(choice: tuple[int, ...]) -> list[int | None]:
        chosen = dict(zip(options, choice))
        return [s and (s.month_first if chosen[s.style] else s.day_first) for s in spelt]

    readings = [read(choice) for choice in product(*options.values())]
    if len(readings) == 1:
        return readings[0], []
    days = [{day for day in reading if day is not None} for reading in readings]
    dense = [reading for reading, found in zip(readings, days) if max(found) - min(found) < 2 * len(found) + 4]
    if len(dense) == 1:
        return dense[0], ["Day and month were told apart by which reading gives consecutive days."]
    open_styles = [style for style, possible in options.items() if len(possible) > 1]
    if usual or all(style.startswith(".") for style in open_styles):
        return read(tuple(p[-1] if usual == "month-first" else p[0] for p in options.values())), []
    example = next(t for t, s in zip(texts, spelt) if s and s.style in open_styles and s.day_first != s.month_first)
    remedy = "Say which with --dates day-first or --dates month-first."
    user.ask("dates", f"{example.strip()!r} may have the day or the month first. {remedy}")
    return readings[0], []
