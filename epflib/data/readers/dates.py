"""Dates in any usual spelling, and whether the day or the month comes first."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from epflib.data.readers.reading import Options
from epflib.errors import EpfError

YEARS = range(1900, 2200)
_MONTHS = (
    "jan|jän|ene|sty", "feb|fév|lut", "mar|mär|mrz|maa|mrt", "apr|abr|avr|kwi", "may|mai|maj|mei", "jun|juin|cze",
    "jul|juil|lip", "aug|ago|aoû|sie", "sep|wrz", "oct|okt|paź", "nov|lis", "dec|dez|dic|déc|gru",
)  # fmt: skip
_ORDERS = ("day-first", "month-first")
_EPOCH = date(1970, 1, 1).toordinal()


class Spelt(NamedTuple):
    """A date's day number under each order that is possible. `style` tells spellings in one file apart."""

    day_first: int | None
    month_first: int | None
    style: str = ""

    def day(self, order: str) -> int | None:
        return self.month_first if order == "month-first" else self.day_first


@lru_cache(maxsize=16_384)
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
    spelt = [spell(text) or Spelt(None, None) for text in texts]
    styles = {one.style for one in spelt}
    settled = {style: _settled_order([one for one in spelt if one.style == style], user) for style in styles}
    readings = {order: [one.day(settled[one.style] or order) for one in spelt] for order in _ORDERS}
    in_doubt = [text for text, *days in zip(texts, *readings.values()) if days[0] != days[1]]
    if not in_doubt:
        return readings["day-first"], []
    consecutive = list(filter(_are_consecutive, readings.values()))
    if len(consecutive) == 1:
        return consecutive[0], ["Day and month were told apart by which reading gives consecutive days."]
    if not usual and not all("." in text for text in in_doubt):
        remedy = "Say which with --dates day-first or --dates month-first."
        user.ask("dates", f"{in_doubt[0].strip()!r} may have the day or the month first. {remedy}")
    return readings[usual or "day-first"], []


def shared_order(texts: list[str], user: Options) -> str | None:
    """The order that several files' dates show together: by a number over 12, or by consecutive days."""
    spelt = [one for one in map(spell, texts) if one and (one.day_first or one.month_first)]
    possible = [order for order in _ORDERS if all(one.day(order) is not None for one in spelt)]
    if spelt and len(possible) > 1 and not user.dates:
        possible = [order for order in possible if _are_consecutive([one.day(order) for one in spelt])]
    return possible[0] if len(possible) == 1 else None


def _settled_order(dates: list[Spelt], user: Options) -> str | None:
    """The order that dates of one spelling prove, or that the user gave. Among several files, the proof holds."""
    valid = [one for one in dates if one.day_first is not None or one.month_first is not None]
    possible = [order for order in _ORDERS if all(one.day(order) is not None for one in valid)]
    if user.alike.dates and len(possible) > 1:
        return user.alike.dates
    if user.dates and not (user.several_files and len(possible) == 1):
        return user.dates
    if not possible:
        raise EpfError("some of its dates have the day first and some the month. Write them all as YYYY-MM-DD.")
    return possible[0] if len(possible) == 1 else None


def _are_consecutive(reading: list[int | None]) -> bool:
    """Do the days fill about half of their span, or more?"""
    days = {day for day in reading if day is not None}
    return max(days) - min(days) < 2 * len(days) + 4
