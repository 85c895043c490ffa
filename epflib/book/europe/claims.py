"""What twelve zones say of each paper's conclusion in 2018 to 2022, and how that fared in 2024."""

from collections.abc import Mapping
from functools import partial

import pandas as pd

from epflib.book.claims.verdicts import FAILS, HOLDS, INCONCLUSIVE, Claim, Finding, Question, Report, Table
from epflib.book.comparing import GAIN
from epflib.book.europe import countries, figures, pairs
from epflib.book.europe.pairs import ALL_YEARS, CONCLUSIONS, FOOTNOTES, MAIN, PAIRS, PROTOCOLS, Pair
from epflib.book.europe.summaries import TURNS_ON_US, across_protocols, agreed
from epflib.book.stored import Results
from epflib.files import ROOT
from epflib.resampling import Estimate

_TEST_YEAR = "2024"
_ZONES = (
    "The zones are Belgium, Germany, West Denmark, Spain, Finland, France, the Netherlands, Switzerland, and two each "
    "in Norway and Sweden. In 2024 Poland takes Switzerland's place. Results compare MAEs, pooled over the zones and, "
    "unless a year is named, over 2018, 2020 and 2022. A star marks a claim tested with its paper's look-ahead."
)


class _UnderEachProtocol(Claim):
    @property
    def verdict(self) -> str:
        return agreed(map(self.verdict_on, self.measured.values()))


def _estimates(table: pd.DataFrame) -> dict:
    return {key: Estimate(*row) for key, *row in table[list(Estimate._fields)].itertuples()}


def first_count() -> tuple[pd.DataFrame, pd.DataFrame]:
    """What we expected of 2024, and the pooled gains as they stood when we scored that. Neither file ever changes."""
    files = [ROOT / "data" / "expected" / f"09_across_europe{part}.csv" for part in ("", ".first_results")]
    expected, first = (pd.read_csv(file, index_col="comparison") for file in files)
    return expected.replace("turns on our protocol", TURNS_ON_US), first


def _expected_beside_found(later: pd.DataFrame) -> pd.DataFrame:
    expected, first = first_count()
    verdicts, now = (across_protocols(pooled)["verdict"].xs(_TEST_YEAR, level="year") for pooled in (first, later))
    gains = _estimates(first[(first["year"] == _TEST_YEAR) & (first["protocol"] == MAIN)])
    rows = {}
    for key, verdict, least, most in expected[["verdict", "least", "most"]].itertuples():
        words = {} if key in CONCLUSIONS else figures.IN_A_CONTEST
        rows[PAIRS[key].label] = {
            "expected": words.get(verdict, verdict),
            "found": words.get(verdicts[key], verdicts[key]),
            "right": verdict == verdicts[key],
            "expected error": GAIN.span([least, most]),
            "measured (95 % interval)": GAIN.text(gains[key]),
            "in range": least <= gains[key].value <= most,
            "verdict since moved to": "" if now[key] == verdicts[key] else words.get(now[key], now[key]),
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def judge(results: Results) -> Report:
    later, earlier = (results.table(data, "pooled").astype({"year": str}) for data in ("recent", "europe"))
    only_2024 = later[later["year"] == _TEST_YEAR]
    both = pd.concat([earlier, only_2024])
    found = _estimates(both.set_index(["protocol", "year"], append=True))

    left_out = pd.concat(
        countries.without_each_country(results.table(data, "gains"), pooled)
        for data, pooled in (("europe", earlier), ("recent", only_2024))
    )
    turned = left_out[left_out["turns"]]
    is_agreed = across_protocols(both)["verdict"].reindex(turned.index) != TURNS_ON_US
    is_agreed_claim = is_agreed & turned.index.isin(list(CONCLUSIONS), level="comparison")
    fragile = set(turned.index[is_agreed])

    def claim(key: str, pair: Pair) -> Claim:
        run = [protocol for protocol in PROTOCOLS if (key, protocol, ALL_YEARS) in found]
        return _UnderEachProtocol(key, pair.label, pair.section, {PROTOCOLS[p]: found[key, p, ALL_YEARS] for p in run})

    def question(key: str, words: str, compared: Mapping[str, Pair]) -> Question:
        return Question(key, words, {pair.label: found[name, MAIN, ALL_YEARS] for name, pair in compared.items()})

    kernel = {
        f"against ARIMA in {year}, with {PROTOCOLS[protocol]}": found["kernel, ARIMA", protocol, year]
        for year, protocol in [("2018", MAIN), ("2020", MAIN), ("2020", "history"), ("2022", MAIN)]
    }
    sun = {f"in {year}": found["sun, grid", MAIN, year] for year in ("2018", "2020", "2022", _TEST_YEAR)}
    closest = {PAIRS["wind, density"].label: found["wind, density", "closest", ALL_YEARS]}
    level = {
        f"with {PROTOCOLS[protocol]}": found["relative kernel", protocol, ALL_YEARS] for protocol in (MAIN, "history")
    }
    findings: list[Finding] = [
        *(claim(key, pair) for key, pair in CONCLUSIONS.items()),
        Question("years", "How does Dudek's model fare year by year?", kernel),
        Question("refits", "What do daily refits gain over weekly?", _estimates(results.table("europe", "refits"))),
        question("details", "Where do the gains come from?", pairs.DETAILS),
        Question("sun", "What does the solar forecast add to the wind forecast, year by year?", sun),
        Question("wind", "Does the wind forecast help with the other reading of Monteiro's settings?", closest),
        question("day-ahead", "Does Peshkov's mix pay without look-ahead?", pairs.DAY_AHEAD),
        question("yesterday", "Is each method better than copying?", pairs.AGAINST_YESTERDAY),
        question("lear", "Does any match LEAR?", pairs.AGAINST_LEAR),
        question("relative", "Does it help to work relative to the recent level?", pairs.RELATIVE),
        Question("level", "Does the relative kernel model's gain turn on the history?", level),
    ]
    tables = {
        "countries": Table(
            "The verdicts on the papers' claims that turn when one country is left out",
            countries.in_words(turned[is_agreed_claim]),
        ),
        "other countries": Table(
            "The other verdicts that turn: on claims that already depend on our choices, and on our own questions",
            countries.in_words(turned[~is_agreed_claim]),
        ),
        "spans": Table("The least and the greatest result with one country left out", countries.spans(left_out)),
        "expected": Table("What we expected of 2024, and what came, as first counted", _expected_beside_found(later)),
    }
    verdicts = {verdict: verdict for verdict in (HOLDS, INCONCLUSIVE, FAILS)}
    title = "Do five papers on forecasting electricity prices hold up across Europe?"
    our_title = "Our own comparisons, which no author claimed"
    ours = [pairs.AGAINST_YESTERDAY, pairs.AGAINST_LEAR, pairs.DAY_AHEAD, pairs.RELATIVE]
    return Report(
        _ZONES,
        findings,
        partial(figures.overview, both, figures.by_paper(CONCLUSIONS), title, verdicts, FOOTNOTES, fragile),
        "ENTSO-E, twelve zones a year; wind and sun in those that forecast both",
        tables,
        figures={"ours": partial(figures.overview, both, ours, our_title, fragile=fragile)},
    )
