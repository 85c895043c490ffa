"""The words by which headings and file names are understood, in the operators' languages."""

import re
import unicodedata
from functools import cached_property, lru_cache


def plain(text: object) -> str:
    """Text in lower case and without accents."""
    letters = unicodedata.normalize("NFKD", str(text).casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def key(text: object) -> str:
    """A name without case, accents, spaces or punctuation, for comparing.

    >>> key("Día (UTC)")
    'diautc'
    """
    return re.sub(r"[\W_]", "", plain(text))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", plain(text))


@lru_cache(maxsize=4096)
def _spellings(text: str) -> tuple[str, str]:
    """The text's words with a space between them: as written, and with CamelCase taken apart."""
    apart = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)
    return " ".join(_words(text)), " ".join(_words(apart))


class Words:
    """Words and phrases, separated by commas. A star lets a word begin or go on with other letters.

    After an entry that ends in a point, no number may follow.

    >>> Words("day ahead, *preis*").occur_in("DayAheadAuction"), Words("last").occur_in("Ballast")
    (True, False)
    """

    def __init__(self, entries: str) -> None:
        self.entries = [entry.strip() for entry in entries.split(",")]

    def __or__(self, other: "Words") -> "Words":
        return Words(",".join(self.entries + other.entries))

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        def spelt(entry: str) -> str:
            before, after = (r"\w*" if end == "*" else "" for end in (entry[0], entry[-1]))
            return before + " ?".join(_words(entry)) + after + (r"(?! \d)" if entry[-1] == "." else "")

        return re.compile(rf"\b(?:{'|'.join(map(spelt, sorted(self.entries, key=len, reverse=True)))})\b")

    def occur_in(self, text: str) -> bool:
        """Is one of them in the text?"""
        return any(map(self._pattern.search, _spellings(text[:500])))

    def make_up(self, text: str) -> bool:
        """Has the text no other words than these, and numbers?"""
        rests = (self._pattern.sub("", spelling) for spelling in _spellings(text[:500]))
        return any(not rest.strip(" 0123456789") for rest in rests)


# Time columns
TIME = Words(
    "*date*, *time*, *datum*, fecha*, *stamp*, *zeit*, mtu*, *utc*, unix*, epoch*, hourdk, doba*, *start*, data, day,"
    "ds, column 1"
)
PERIOD = Words(
    "hour, hours, hr, he, h, period, periodo, periode, time, interval, quarter, block, slot, godzina, hora, ora,"
    "stunde, heure, uur, uhrzeit, oreb, czas, start, anfang, von, from"
)
# What may stand beside a word for a period, as in "Delivery hour (CET)".
PERIOD_HEADING = PERIOD | Words("delivery, settlement, trading, ending, beginning, of day, cet, utc, local")
PART_OF_HOUR = Words("*interval*, quarter*, qh, minut*, min, viertelstunde, kwadrans, cuarto")
START = Words("start*, *start, *starttime, *beginning*, begin, von, from, anfang, od, desde, inicio, début, van, fra")
# PSE's dtime and udtczas are ends.
END = Words("end, ends, ende, *ending*, *enddate*, *endtime*, endutc, intervalend*, bis, until, he, dtime*, udtczas")
# Times that say when a row was written, and not what it is about.
ISSUE = Words(
    "*publi*, *issu*, *creat*, generated, made, run, runtime, init, initiali*, vintage, as of, evaluated,"
    "reference time, base time, posted, cutoff, emision, veröffentlich*, erstell*"
)
INCIDENTAL = ISSUE | Words("*updat*, *export*, *intraday*, *modified*, source, printed, download*, stand")
OFFSET = Words("utc offset*, gmt offset*, tz offset*, time zone offset*, offset from utc, offset to utc")
CLOCK = Words("time zone, tz, zeitzone, hours are, hours ending are, times are, times in")
DELIVERY = Words("deliver*, liefer*, operating, trading, doba, target*, valid")

# Other columns that hold no measurements
SERIES = Words(
    "area, pricearea, zone, biddingzone, mapcode, region, country, market, sequence, unique id, geoname, geoid, node,"
    "pnode, regionid, nodeid, nodename, pnodeid, pnodename,"
    "settlement point, hub"
)
LEAD = Words("horizon, lead, lead time, hours ahead, lead hours")
BOOKKEEPING = LEAD | Words(
    "id, index, unnamed, year, month, day, weekday, day of week, minute, minutes, zone id, row, n, nr, revision,"
    "version, interval duration"
)
SUMMARY = Words("summary, statistic*, averages, zusammenfassung, resumen")
STATISTIC = SUMMARY | Words("average, avg, mean, min, minimum, max, maximum, total, sum, base, peak")
CURRENCY_COLUMN = Words("currency, unit, units, wahrung, einheit, waluta, moneda, valuta")

# What a column measures
PRICE = Words(
    "*price*, *pris*, *prijs*, prix, *preis*, precio*, prezz*, preco*, cena, ceny, hinta, fiyat*, *lmp*, lbmp, rrp,"
    "*spot*, mcp, pun, smp, ptf, day ahead auction*, day ahead auktion*, цена, ціна, τιμή, *プライス*, *価格*, *价格*,"
    "*电价*, *가격*"
)
# All that a heading or a file's name needs to say that it is the day-ahead price.
PLAIN_PRICE = PRICE | Words(
    "day ahead, da, auction, electricity, energy, power, gui, eur, mwh, kwh, *auflösungen, resolutions, original,"
    "berechnete, calculated"
)
LOAD = Words(
    "load, loads, *totalload*, loadf*, *demand*, consum*, consommation, last, netzlast, *verbrauch*, carga, carico,"
    "fabbisogno, zapotrzebowani*, obciążenie, forbruk, forbrug, förbrukning, kulutus, verbruik, потребление, *需要*,"
    "isolf, yük, tüketim*"
)
WIND = Words(
    "wind, winde*, windp*, windk*, windf*, windg*, windo*, vind*, eoli*, wiatr*, tuuli*, onshore, offshore, *風力*,"
    "rüzgar*"
)
# Alone, "won" is more often an auction's volume than short for wind onshore.
ONSHORE = Words("*onshore*, eolien terrestre, won forecast*, won fc, won da, won act*, forecast won")
OFFSHORE = Words("*offshore*, woff")
SOLAR = Words("solar*, solaire, sol, pv, photovolta*, fotovolta*, fotowolta*, aurinko*, zon, *太陽光*, güneş*")
GENERATION = Words(
    "generation, generacion, generacja, gen, production, produktion, *erzeugung*, renewable*, erneuerbar*, res, hydro,"
    "nuclear, biomass*, fossil, geothermal, waste, marine, energy storage, other actual"
)
WEATHER = Words(
    "temp, temperatur*, *speed*, *geschwindigkeit*, gust*, direction, *radiation*, irradia*, *strahlung*, cloud*,"
    "humid*, precipitation, weather, wetter, m s, km h, mph, knots, kn, w m 2, 10 m, 80 m, 100 m, 120 m, vitesse,"
    "velocidad"
)
RESIDUAL = Words("residual*, net load, net demand, pump*")
GAS, COAL = Words("gas, gaspr*, erdgas*, ttf, nbp, lng, henry hub"), Words("coal, *kohle*, api 2")
CARBON, OIL = Words("eua, euas, co 2, carbon, ets, allowance*"), Words("oil, brent, wti, fuel, fuels")
POWER_UNIT = Words("mw, gw, kw")
ENERGY_UNIT = Words("mwh, gwh, kwh")
# Made from a quantity, but not that quantity.
DERIVED = Words("capacity, installed, installiert*, curtail*, share, anteil, factor, min, max, p 10, p 90, lag, margin")
# A day's quotes other than its close.
SIDE_QUOTE = Words("open, high, low, adj, change, eroffnung, hoch, tief")
# Words that say nothing of what is measured.
VAGUE = Words(
    "value, values, wert, valor, column, data, quantity, total, gesamt, power, price, prices, close, settle,"
    "settlement, last price, vol, volume, eur, usd, t, forecast, day ahead, actual, intraday, current, aggregated"
)

# When a value is known
FORECAST = Words(
    "*forecast, *forecasts, *forecasted, forecastd*, foecast, fc, fcst, fcast, *prognos*, *prognoz*, previs*, previst*,"
    "*vorhersage*, *voorspelling*, *ennuste*, exogenous, прогноз*, *予測*, isolf, tahmin*"
)
DAY_AHEAD = Words("*day ahead*")
ERROR = Words(
    "*error*, err, *fehler*, deviation, abweichung, diff, difference, delta, bias, miss, mae, mape, residuals"
)
MEASURED = Words(
    "*actual*, act, real, realised, realized, realisiert*, measured, observed, outturn, ist, metered, rzeczywist*,"
    "gerçekleşen"
)
INTRADAY = Words("*intra day*, intradiario, ida, untertagig*")
REAL_TIME = Words("*real time*, rt, rtm, rtd, rtlbmp, rtlmp, imbalance*, balancing, echtzeit*, tiempo real, temps réel")
LATE = INTRADAY | Words(
    "id, current, latest, most recent, real time, rt, hour ahead, 1 hour, 5 hour, nowcast, same day, within day, d 0,"
    "j 0, prevision j., forecast d., prognose d."
)
# Settled by the auction itself.
TRADED = Words(
    "traded, cleared, awarded, volume won, schedul*, flow, flows, exchange*, net position, turnover, buy, sell,"
    "import*, export*"
)
VOLUME = Words("*volum*, vol")
