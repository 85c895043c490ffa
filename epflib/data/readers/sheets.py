"""Find the table in a text file or a workbook: its separator, its header and its first row."""

import csv
import io
import re
import warnings
from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime, time
from html.parser import HTMLParser
from itertools import islice

import pandas as pd

from epflib.data.readers.numbers import looks_like_number
from epflib.data.readers.stamps import looks_like_date
from epflib.data.readers.text import tidy
from epflib.errors import EpfError

Rows = list[list[str]]
_SAMPLE_ROWS = 300
_UNIT = re.compile(r"[kmg]wh?\b|eur|€|usd|pln|°|%|yyyy|hh:mm|^\W*(utc|cet|h|-)\W*$", re.I)
_HEADING = re.compile(r"dat[eau]|time|hour|mtu|fecha|pri[cjsx]|pre[ic]|cena", re.I)
NO_TABLE = "it has no rows with a date and a price. Give a table with a time column and a price column."


@dataclass
class Sheet:
    """A table's cells under their headings, indexed by row number. `title` is the text above the header."""

    cells: pd.DataFrame
    title: str = ""
    separator: str = ","


def split_rows(text: str, limit: int | None = None) -> tuple[Rows, str]:
    """The first rows of delimited text, and its separator."""
    head = text[:2_000_000]

    def fit(separator: str) -> tuple[bool, bool]:
        rows = [row for row in _rows(head[:200_000], separator, 60) if any(row)]
        split = [row for row in rows if len(row) > 1]
        return 2 * len(split) > len(rows), 4 * sum(any(map(looks_like_number, row)) for row in split) > len(rows)

    separator = max("\t;|,", key=fit)
    return _rows(head if limit else text, separator, limit), separator


def _rows(text: str, separator: str, limit: int | None) -> Rows:
    try:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        return [[cell.strip() for cell in row] for row in islice(reader, limit)]
    except csv.Error:
        raise EpfError(NO_TABLE) from None


def text_sheet(text: str) -> Sheet:
    """The table in CSV or TSV text."""
    sample, separator = split_rows(text, _SAMPLE_ROWS)
    names, title, first = _find_header(sample)
    width = max(map(len, sample)) + 1
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", pd.errors.ParserWarning)
            cells = pd.read_csv(
                io.BytesIO(text.encode()), sep=separator, names=range(width), index_col=False, dtype=object,
                na_filter=False, skip_blank_lines=False, skipinitialspace=True,
            )  # fmt: skip
    except (pd.errors.ParserError, pd.errors.ParserWarning) as error:
        cause = str(error).split("error: ")[-1].strip()
        raise EpfError(f"its rows do not form one table ({cause}). Mend that row.") from None
    return _sheet(cells.iloc[first:], names, title, separator)


def rows_sheet(rows: Rows) -> Sheet:
    """The table among rows of cells."""
    names, title, first = _find_header(rows[:_SAMPLE_ROWS])
    return _sheet(pd.DataFrame(rows).fillna("").iloc[first:], names, title, ",")


def _sheet(cells: pd.DataFrame, names: list[str], title: str, separator: str) -> Sheet:
    for extra in cells.columns[len(names) :]:
        if len(filled := cells.index[cells[extra].to_numpy() != ""]):
            raise EpfError(
                f"row {filled[0] + 1} has more fields than the header. "
                "If those are decimal commas, quote the numbers or separate fields with semicolons."
            )
    cells = cells.reindex(columns=range(len(names)), fill_value="").astype("string[pyarrow]")
    cells = pd.DataFrame({name: cells[n].str.strip() for n, name in enumerate(unique_names(names))})
    return Sheet(cells.set_axis(cells.index + 1), title, separator)


def unique_names(names: list[str]) -> list[str]:
    """Headings on one line each, numbered where they are empty or repeat."""
    seen: Counter[str] = Counter()
    unique = []
    for number, name in enumerate(names, 1):
        name = " ".join(name.split()) or f"column {number}"
        seen[name] += 1
        unique.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return unique


def _find_header(rows: Rows) -> tuple[list[str], str, int]:
    """The column names (with any units from the rows beneath), the text above, and the first data row."""
    dated = Counter(n for row in rows for n, cell in enumerate(row[:60]) if looks_like_date(cell))
    numeric = Counter(n for row in rows for n, cell in enumerate(row[:60]) if re.fullmatch(r"\d{4,}([.,]\d+)?", cell))
    candidates = dated if dated and 2 * max(dated.values()) >= max(numeric.values(), default=0) else numeric
    if not candidates:
        raise EpfError(NO_TABLE)
    column = candidates.most_common(1)[0][0]
    is_time = looks_like_date if candidates is dated else looks_like_number

    def timed(row: list[str]) -> bool:
        return len(row) > column and is_time(row[column])

    with_numbers = (
        n for n, row in enumerate(rows) if timed(row) and any(map(looks_like_number, row[:column] + row[column + 1 :]))
    )
    first = next(with_numbers, next(n for n, row in enumerate(rows) if timed(row)))
    while first and (timed(rows[first - 1]) or not any(rows[first - 1])):
        first -= 1
    width = Counter(len(row) for row in rows[first:] if timed(row)).most_common(1)[0][0]

    def likeness(number: int) -> tuple[bool, bool, int, int]:
        cells = [cell for cell in rows[number] if cell]
        units = all(_UNIT.search(cell) and not re.match(r"dat[eau]|time|mtu", cell, re.I) for cell in cells)
        named = any(_HEADING.search(cell) for cell in cells) and len(cells) >= width - 1
        return len(rows[number]) >= min(width, 2) and (not units or not rows[number][0]), named, len(cells), number

    above = [n for n in range(first) if any(rows[n])][-4:]
    header = max(above, key=likeness, default=None)
    if header is None or len(rows[header]) < 2:
        return [""] * width, " ".join(cell for row in rows[:first] for cell in row), first
    # A row of numbers under the header is data whose time is missing, and no row of units.
    first = next((n for n in range(header + 1, first) if any(map(looks_like_number, rows[n]))), first)
    names = list(rows[header])
    for row in rows[header + 1 : first]:
        names = [
            f"{name} [{unit}]" if name and unit else name or unit for name, unit in zip(names, row + [""] * len(names))
        ]
    return names, " ".join(cell for row in rows[:header] for cell in row), first


def workbook_rows(content: bytes) -> dict[str, Rows]:
    """Each worksheet of an xlsx file, as text."""
    import openpyxl

    def text(value: object) -> str:
        if isinstance(value, datetime | date | time):
            return value.isoformat()
        return "" if value is None else tidy(str(value)).strip()

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, which are not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some exporters declare a wrong size
            return {s.title: [list(map(text, row)) for row in s.iter_rows(values_only=True)] for s in book.worksheets}
    except Exception as error:  # openpyxl has no error class of its own for a broken file
        raise EpfError("it is a damaged workbook. Open it in a spreadsheet program and save it again.") from error


def html_rows(text: str) -> Rows:
    """The cells of an HTML table, which is what Nord Pool's "xls" downloads are."""
    rows: Rows = []

    class Cells(HTMLParser):
        def handle_starttag(self, tag: str, attrs: object) -> None:
            if tag == "tr":
                rows.append([])
            elif tag in ("td", "th") and rows:
                rows[-1].append("")

        def handle_data(self, data: str) -> None:
            if rows and rows[-1]:
                rows[-1][-1] = (rows[-1][-1] + tidy(data)).strip()

    Cells().feed(text)
    return rows
