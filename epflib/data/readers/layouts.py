"""What is particular to each operator's table. Patterns match headings as `reading.key` spells them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from epflib.data.readers.reading import key
from epflib.data.readers.zones import CENTRAL_EUROPE


@dataclass(frozen=True)
class Layout:
    """`marks` must each match a heading. `prices` are the usual price columns, in order of preference.

    `usual` gives, for a column that names series, the one to take. `drivers` matches the columns to keep.
    With `many_zones`, the offsets in a file overrule `zone`.
    """

    name: str
    marks: Sequence[str] = ()
    prices: Sequence[str] = ()
    zone: str | None = None
    unit: str | None = None
    country: str | None = None
    dates: str | None = None
    stamps: str | None = None
    usual: dict[str, str] = field(default_factory=dict)
    drivers: str = "$^"
    many_zones: bool = False


LAYOUTS = (
    Layout(
        "ENTSO-E", ["mtu.*"], ["dayaheadprice.*"], CENTRAL_EUROPE, dates="day-first",
        usual={"sequence": ".*sequence1|1|withoutsequence"},
    ),
    Layout(
        "ESIOS", ["geoid|geoname", "value", "datetime"], ["value"], "Europe/Madrid", "EUR/MWh", "ES",
        usual={"geoname": "espa.{0,2}a|pen.{0,2}nsula", "geoid": "3|8741"},
    ),
    Layout(
        "PSE", ["data|doba.*|businessdate", "cro(plnmwh|z.mwh)?|rce(pln.*|z.mwh)?|cen(cost|plnmwh)?"],
        ["cro(plnmwh|z.mwh)?", "rce.*", "cen(cost|plnmwh)?"], "Europe/Warsaw", "PLN/MWh", "PL", "day-first",
    ),
    Layout(
        "SMARD", [".*mwh.*(aufl.{0,2}sungen|resolutions)|(deutschland|germany)luxemb.*mwh"],
        ["(deutschland|germany)luxemb.*", "deatlu.*"], "Europe/Berlin", dates="day-first",
    ),
    Layout(
        "Energy-Charts", ["dat(e|um)(gmt|utc|mez|mesz|cet).*", "dayaheadau[ck]tion.*"],
        ["dayaheadau[ck]tion(delu|price|preis|eur|$).*"], CENTRAL_EUROPE,
        drivers="(?!.*(au[ck]tion|intraday|price|preis)).*", many_zones=True,
    ),
    Layout("Ember", ["datetime(utc|local)", "priceeurmwhe"], ["priceeurmwhe"], unit="EUR/MWh"),
    Layout(
        "Energinet", ["(hour|time)(dk|utc)", "(spot|dayahead)price(eur|dkk)"], [".*priceeur", ".*pricedkk"],
        "Europe/Copenhagen",
    ),
    Layout("Nord Pool", ["hours|deliverystart.*", "(sys|se[1-4]|dk[12]|no[1-5]|oslo)(price.*|eur.*)?"],
        ["sys(tem)?(price.*|eur.*)?"], "Europe/Oslo", dates="day-first"),
    Layout(
        "AEMO", ["settlementdate", "rrp"], ["rrp"], "UTC+10:00", "AUD/MWh", "AU", "day-first", "end",
        drivers="totaldemand",
    ),
    Layout(
        "PJM", ["datetimebeginning(ept|utc)"], ["totallmpda", "totallmprt"], "America/New_York", "USD/MWh", "US",
        "month-first", usual={"pnodename": "pjmrto", "pnodeid": "1", "rowiscurrent": "true"},
    ),
    Layout("Nixtla", ["ds", "y"], ["y"], drivers=".*"),
)  # fmt: skip
GENERAL = Layout("table", drivers=".*")


def recognise(headings: Sequence[str]) -> Layout:
    """The first layout whose marks are all among the headings."""
    keys = [key(heading) for heading in headings]
    fitting = (one for one in LAYOUTS if all(any(re.fullmatch(mark, k) for k in keys) for mark in one.marks))
    return next(fitting, GENERAL)
