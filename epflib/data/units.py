"""Currencies, price units, and the digits that prices need."""

import math
import re

import numpy as np
from numpy.typing import ArrayLike

_CODES = (
    "EUR USD GBP PLN DKK NOK SEK CHF CZK HUF RON BGN HRK RSD MKD BAM MDL UAH RUB TRY AUD NZD CAD SGD JPY KRW CNY INR "
    "BRL MXN"
)
# A bare $ stays as it is, until the market tells whose dollar it is.
_SIGNS = {
    "€": "EUR", "euro": "EUR", "£": "GBP", "zł": "PLN", "kč": "CZK", "円": "JPY", "руб": "RUB", "₹": "INR",
    "US$": "USD", "A$": "AUD", "AU$": "AUD", "C$": "CAD", "CA$": "CAD", "NZ$": "NZD", "S$": "SGD", "R$": "BRL",
    "$": "$", "TL": "TRY", "cent": "cent", "ct": "cent", "snt": "cent", "øre": "øre", "öre": "öre",
}  # fmt: skip
CURRENCIES = {code.lower(): code for code in _CODES.split()} | {sign.lower(): code for sign, code in _SIGNS.items()}
ANY_CURRENCY = "|".join(map(re.escape, sorted(CURRENCIES, key=len, reverse=True)))
_UNIT = re.compile(rf"({ANY_CURRENCY})(?:_per_| per | ?[/_ ] ?)?([kM]Wh)?", re.I)


def unit_in(*texts: str, per: str = "MWh") -> str | None:
    """The first price unit that the texts name. A currency alone is `per` this much energy.

    >>> unit_in("SpotPriceDKK"), unit_in("Country", "ct/kWh"), unit_in("Price ($)")
    ('DKK/MWh', 'cent/kWh', '$/MWh')
    """
    for text in texts:
        for match in _UNIT.finditer(text):
            before, after = text[: match.start()][-1:], text[match.end(1) :][:1]
            begins = not before.isalpha() or (match[1].isupper() and before.islower()) or match[1] in "€$£"
            if (
                match[2]
                or (begins and not after.isalpha())
                or re.search(f"PRICE{re.escape(match[1])}$|^{re.escape(match[1])}PRICE", text.upper())
            ):
                energy = "kWh" if (match[2] or per)[0] in "kK" else "MWh"
                return f"{CURRENCIES.get(match[1].lower(), match[1])}/{energy}"
    return None


def names_energy(text: str) -> bool:
    """Does it say kWh or MWh, also within a word such as "PriceEURMWh"?"""
    return bool(re.search("(?i)[km]wh", text))


def currency_of(unit: str) -> str:
    """A price unit without its amount of energy."""
    return unit.partition("/")[0]


def decimals_for(prices: ArrayLike) -> int:
    """Two, or as many as give a typical price four digits.

    >>> decimals_for([61.2, -3.0, 80.0]), decimals_for([0.529, 0.4728]), decimals_for([0.0612])
    (2, 4, 5)
    """
    sizes = np.abs(np.asarray(prices, dtype=float))
    sizes = sizes[sizes > 0]
    if sizes.size == 0:
        return 2
    return max(2, 3 - math.floor(math.log10(np.median(sizes))))


def rounding_error(prices: ArrayLike) -> float:
    """How far a copy of these prices can be off if it is rounded to their `decimals_for`."""
    return 0.5 * 10.0 ** -decimals_for(prices)
