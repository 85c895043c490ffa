"""ENTSO-E's price document, type A44."""

import re
from xml.etree.ElementTree import Element, ParseError

import numpy as np
import pandas as pd
from defusedxml import DefusedXmlException, ElementTree

from epflib.data.readers.reading import Options, Reading, find_name, listing
from epflib.data.readers.zones import CENTRAL_EUROPE
from epflib.errors import EpfError

_MAX_PERIOD_POINTS = 200_000
_MAX_POINTS = 10_000_000


def read_entsoe_xml(text: str, options: Options) -> Reading:
    """The coupled day-ahead auction: sequence 1, and the hourly series where one day has two resolutions."""
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text), forbid_dtd=True)
    except DefusedXmlException:
        raise EpfError("it declares XML entities or a DTD, which are not read. Give ENTSO-E's own file.") from None
    except ParseError as error:
        raise EpfError(f"it is not well-formed XML ({error}). Download it again.") from None
    everything = [series for series in root.iterfind("{*}TimeSeries") if series.find(".//{*}price.amount") is not None]
    if not everything:
        reason = _text(root, "Reason/{*}text")[:80]
        raise EpfError(f"this XML holds no prices{f' ({reason})' if reason else ''}. Give an ENTSO-E A44 document.")
    everything = [s for s in everything if _text(s, "contract_MarketAgreement.type") in ("A01", "")] or everything
    series, area, sequence = _choose(everything, list(options.columns))
    try:
        parts, points = [], 0
        for one in series:
            for period in one.iterfind("{*}Period"):
                parts.append(_period(period, _text(one, "curveType")))
                if (points := points + len(parts[-1][1])) > _MAX_POINTS:
                    raise ValueError(f"over {_MAX_POINTS} points")
    except (ValueError, IndexError, OverflowError) as error:
        raise EpfError(f"one of its periods cannot be read ({str(error)[:80]}). Download it again.") from None
    # Before October 2025, quarter-hours beside hours are another auction's, even without a sequence number.
    hourly = pd.DatetimeIndex([t for minutes, part in parts if minutes == 60 for t in part.index], tz="UTC")
    kept = [part if minutes == 60 else part[~part.index.floor("h").isin(hourly)] for minutes, part in parts]
    table = pd.concat([part for part in kept if len(part)]).to_frame("price").tz_convert(options.tz or CENTRAL_EUROPE)
    dropped = sum(len(part) for _, part in parts) > len(table)
    notes = ["Where it has two resolutions for one day, the hourly auction is taken."] if dropped else []
    unit = f"{_text(series[0], 'currency_Unit.name') or 'EUR'}/MWh"
    return Reading(table, "ENTSO-E XML", f"{area}, {sequence}", unit, notes=notes)


def _text(element: Element, path: str) -> str:
    return (element.findtext(f"{{*}}{path}") or "").strip()


def _choose(series: list[Element], wanted: list[str]) -> tuple[list[Element], str, str]:
    chosen = []
    for what, labels in (
        ("areas", lambda s: _text(s, "in_Domain.mRID")),
        (
            "auctions",
            lambda s: f"Sequence {_text(s, 'classificationSequence_AttributeInstanceComponent.position') or 1}",
        ),
    ):
        names = sorted({labels(one) for one in series})
        picked = next((w for w in wanted if find_name(w, names)), None)
        if picked is None and what == "areas" and len(names) > 1:
            raise EpfError(f"it has {len(names)} areas ({listing(names)}). Pick one with --column.")
        chosen.append(names[0] if picked is None else str(find_name(picked, names)))
        wanted = [w for w in wanted if w != picked]
        series = [one for one in series if labels(one) == chosen[-1]]
    if wanted:
        raise EpfError(f"it has no series {wanted[0]!r}. Give --column an area code or one of: {listing(names)}.")
    return series, chosen[0], chosen[1]


def _period(period: Element, curve: str) -> tuple[int, pd.Series]:
    """Curve type A03 leaves out a point whose price repeats the one before."""
    resolution = _text(period, "resolution")
    minutes = {"PT5M": 5, "PT15M": 15, "PT30M": 30, "PT60M": 60, "PT1H": 60}.get(resolution)
    start, end = (pd.to_datetime(_text(period, f"timeInterval/{{*}}{edge}"), utc=True) for edge in ("start", "end"))
    if not minutes or not 0 < (end - start) / pd.Timedelta(minutes=minutes) <= _MAX_PERIOD_POINTS:
        raise ValueError(f"{start} to {end} at {resolution}")
    times = pd.date_range(start, end, freq=f"{minutes}min", inclusive="left")
    prices = pd.Series(np.nan, times)
    points = period.findall("{*}Point")
    positions = np.array([int(_text(point, "position")) - 1 for point in points], dtype=int)
    amounts = np.array([float(_text(point, "price.amount")) for point in points])
    if (positions < 0).any() or np.isinf(amounts).any():
        raise ValueError("a position below 1 or an infinite price")
    prices.iloc[positions] = amounts
    return minutes, prices.ffill() if curve == "A03" else prices
