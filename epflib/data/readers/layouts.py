"""What is particular to each operator's table."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase

from epflib.data.bidding_zones import CENTRAL_EUROPE
from epflib.data.words import key


@dataclass(frozen=True)
class Layout:
    """`marks` must each fit a heading. `prices` are the usual price columns, in order of preference.

    `usual` gives, for a column that names series, the one to take. With `many_clocks`, the offsets in a file
    overrule `clock`. `zone` is the bidding zone of a file that names none. Beside the price, an operator's
    table has other zones' prices and their components, which are not kept; a table that is `home_made` has drivers.
    `loads` are headings that do not say that they are of load.
    """

    name: str
    marks: Sequence[str] = ()
    prices: Sequence[str] = ()
    clock: str | None = None
    unit: str | None = None
    zone: str | None = None
    dates: str | None = None
    stamps: str | None = None
    decimal: str | None = None
    usual: dict[str, str] = field(default_factory=dict)
    many_clocks: bool = False
    home_made: bool = False
    loads: str = ""


_SMARD_PRICES = ["deutschlandluxemb* germanyluxemb*", "deatlu* deutschlandosterreich* germanyaustria*"]
_PSE_PRICES = ["cro croplnmwh croz?mwh", "rce rcepln* rcez?mwh", "csdacpln*", "cen cencost cenplnmwh"]
_NORDIC = "sys* se[1-4]* dk[12]* no[1-5]* oslo*"
LAYOUTS = (
    Layout(
        "ENTSO-E", ["mtu*"], ["dayaheadprice*"], CENTRAL_EUROPE, dates="day-first",
        usual={"sequence": "*sequence1 1 withoutsequence"},
    ),
    Layout("ENTSO-E", ["time?et* timeutc", "*totalloadforecastmw*"], clock=CENTRAL_EUROPE, dates="day-first"),
    Layout("ENTSO-E", ["datetime*", "resolutioncode", "*mapcode"], ["price priceeurmwh pricecurrencymwh"], "UTC"),
    Layout(
        "ESIOS", ["geoid geoname", "value", "datetime"], ["value"], "Europe/Madrid", "EUR/MWh", "ES",
        usual={"geoname": "espa*a pen*nsula", "geoid": "3 8741"},
    ),
    Layout(
        "PSE", ["data date doba* businessdate dtime*", " ".join(_PSE_PRICES)], _PSE_PRICES, "Europe/Warsaw",
        "PLN/MWh", "PL", "day-first",
    ),
    Layout(
        "SMARD", ["*mwh*aufl*sungen deutschlandluxemb*mwh sonstigemwh residuallastmwh"], _SMARD_PRICES,
        "Europe/Berlin", dates="day-first", decimal=",",
    ),
    Layout(
        "SMARD", ["*mwh*resolutions germanyluxemb*mwh"], _SMARD_PRICES, "Europe/Berlin", dates="day-first",
        decimal=".",
    ),
    Layout(
        "Energy-Charts", ["dategmt* dateutc* datecet* datumgmt* datumutc* datumme[sz]*", "dayaheadau[ck]tion*"],
        ["dayaheadau[ck]tion dayaheadau[ck]tiondelu* dayaheadau[ck]tionpr[ie]* dayaheadau[ck]tioneur*"],
        CENTRAL_EUROPE, many_clocks=True,
    ),
    Layout("Energy-Charts", ["unixseconds"], ["price"], CENTRAL_EUROPE),
    Layout("aWATTar", ["starttimestamp", "marketprice"], ["marketprice"], CENTRAL_EUROPE),
    Layout("Ember", ["datetimeutc datetimelocal", "priceeurmwhe"], ["priceeurmwhe"], unit="EUR/MWh"),
    Layout(
        "Energinet", ["hourdk hourutc timedk timeutc", "spotprice??? dayaheadprice???"], ["*priceeur", "*pricedkk"],
        "Europe/Copenhagen",
    ),
    Layout(
        "Nord Pool", ["hours deliverystart* deliveryperiod*", _NORDIC], ["sys syseur* sysprice* system systemprice*"],
        "Europe/Oslo", dates="day-first",
    ),
    Layout("AEMO", ["settlementdate", "rrp"], ["rrp"], "UTC+10:00", "AUD/MWh", "NEM", "day-first", "end"),
    Layout(
        "PJM", ["datetimebeginningept datetimebeginningutc"], ["totallmpda", "totallmprt"], "America/New_York",
        "USD/MWh", "PJM", "month-first", usual={"pnodename": "pjmrto", "pnodeid": "1", "rowiscurrent": "true"},
    ),
    Layout("NYISO", ["timestamp", "ptid"], ["lbmp*"], "America/New_York", "USD/MWh", "NYISO", "month-first"),
    Layout(
        "CAISO", ["intervalstarttimegmt", "lmptype"], ["mw prc value"], "America/Los_Angeles", "USD/MWh", "CAISO",
        usual={"lmptype": "lmp"},
    ),
    Layout(
        "ERCOT", ["deliverydate", "settlementpointprice"], ["settlementpointprice"], "America/Chicago", "USD/MWh",
        "ERCOT", "month-first",
    ),
    Layout("JEPX", [key("時刻コード")], [key("システムプライス") + "*"], "Asia/Tokyo", "JPY/kWh", "JEPX"),
    Layout(
        "RTE", ["consommation*", "previsionj1*"], clock="Europe/Paris", zone="FR", home_made=True,
        loads="previsionj*",
    ),
    # Operators' tables of load and generation
    Layout(
        "PSE", ["data doba*", "godz*", "*zapotrzebowani?kse krajowezapotrzebowanie* generacjazrode?wiatrowych*"],
        clock="Europe/Warsaw", dates="day-first", home_made=True,
    ),
    Layout("PSE", ["dtime*", "businessdate"], clock="Europe/Warsaw", home_made=True),
    Layout("PSE", ["udtczas*", "doba businessdate"], clock="Europe/Warsaw", home_made=True),
    Layout("NYISO", ["timestamp", "hudvl", "nyiso"], clock="America/New_York", dates="month-first", home_made=True),
    Layout(
        "ERCOT", ["deliverydate operday", "hourending", "dstflag"], clock="America/Chicago", dates="month-first",
        home_made=True,
    ),
    Layout("Nixtla", ["ds", "y"], ["y"], home_made=True),
)  # fmt: skip
GENERAL = Layout("table", home_made=True)


def fits(patterns: str, name: str) -> bool:
    """Does a name, as `key` spells it, match one of these shell patterns?

    >>> fits("sys* se[1-4]*", "SE3 (EUR)")
    True
    """
    spelt = key(name)
    return any(fnmatchcase(spelt, pattern) for pattern in patterns.split())


def recognise(headings: Sequence[str]) -> Layout:
    """The first layout whose marks are all among the headings. What `epf convert` writes is no operator's."""
    if list(headings[:2]) == ["time", "price"]:
        return GENERAL
    fitting = (one for one in LAYOUTS if all(any(fits(mark, name) for name in headings) for mark in one.marks))
    return next(fitting, GENERAL)
