"""The cells of a text file, a worksheet or a DataFrame, under their headings."""

import csv
import io
import warnings
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv as arrow_csv

from epflib.arrays import IntArray
from epflib.data.readers.headers import NO_TABLE, Header, Rows, begins_another_table, find_header
from epflib.data.readers.numbers import looks_like_number
from epflib.errors import EpfError

MAX_COLUMNS = 2000
_LONGEST_SUMMARY = 2000
_SEPARATORS = "\t;|,"
_SAMPLE_ROWS = 300
_CHUNK_CELLS = 1_000_000


@dataclass
class Sheet:
    """A table's cells under their headings, indexed by row number. `title` is the text above the header.

    `others` are the row numbers of other tables, which are left out. Where several files make one sheet, `origins`
    has the number of the file for each row number.
    """

    cells: pd.DataFrame
    title: str = ""
    separator: str = ","
    others: tuple[range, ...] = ()
    origins: IntArray | None = None


def frame_sheet(data: pd.Series | pd.DataFrame) -> Sheet:
    """A Series, a DataFrame or a Parquet table, with its typed columns as they are."""
    frame = data.to_frame("price") if isinstance(data, pd.Series) else data
    _check_width(frame.shape[1])
    if frame.index.dtype.kind not in "iu":
        index = frame.index.to_timestamp() if isinstance(frame.index, pd.PeriodIndex) else frame.index
        frame = frame.set_axis(index).reset_index(allow_duplicates=True)
    names = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    frame = frame.set_axis(unique_names(names), axis=1).infer_objects()
    untyped = [name for name in frame if frame[name].dtype.kind not in "fiuM"]
    frame = frame.assign(**{name: frame[name].astype("string[pyarrow]").fillna("").str.strip() for name in untyped})
    return Sheet(frame.set_axis(pd.RangeIndex(1, len(frame) + 1)))


def _check_width(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise EpfError(f"it has more than the limit of {MAX_COLUMNS} columns. Export only the series you need.")


def split_rows(text: str, limit: int) -> tuple[Rows, str]:
    """The first rows of delimited text, and its separator."""

    def fit(separator: str) -> tuple[bool, bool]:
        rows = [row for row in _rows(text[:200_000], separator, 60) if any(row)]
        split = [row for row in rows if len(row) > 1]
        return 2 * len(split) > len(rows), 4 * sum(any(map(looks_like_number, row)) for row in split) > len(rows)

    separator = max(_SEPARATORS, key=fit)
    return _rows(text[:2_000_000], separator, limit), separator


def split_each(texts: list[str]) -> list[Rows]:
    """All rows of each of several texts, which have the separator of the first."""
    _, separator = split_rows(texts[0], limit=1)
    return [_rows(text, separator, None) for text in texts]


def _rows(text: str, separator: str, limit: int | None) -> Rows:
    try:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        return [[cell.strip() for cell in row] for row in islice(reader, limit)]
    except csv.Error:
        raise EpfError(NO_TABLE) from None


def text_sheet(text: str) -> Sheet:
    """The table in CSV or TSV text."""
    _check_width(1 + max(line.count(mark) for line in text[:100_000].split("\n") for mark in _SEPARATORS))
    sample, separator = split_rows(text, _SAMPLE_ROWS)
    header = find_header(sample)
    if len({len(row) for row in sample if row}) == 1 and ' "' not in text:
        with suppress(pa.ArrowInvalid):
            return _sheet(_even_cells(text, separator, max(map(len, sample))), header, separator)
    width = max(*map(len, sample), *(line.count(separator) for line in text[-10_000:].splitlines())) + 1
    return _sheet(_uneven_cells(text, separator, width), header, separator)


def joined_sheet(texts: list[str]) -> Sheet:
    """The rows of several CSV or TSV texts, under the title and the header that they share."""
    first = text_sheet(texts[0])
    above = first.cells.index[0] - 1 if len(first.cells) else 0
    head = "".join(f"{line}\n" for line in texts[0].split("\n")[:above])
    if first.others or not all(f"{text}\n".startswith(head) for text in texts):
        raise EpfError("each has a title or a summary of its own.")
    bodies = [text[len(head) :] for text in texts]
    sheet = text_sheet(head + "\n".join(bodies))
    lines = [body.count("\n") + 1 for body in bodies]
    lines[0] += above + 1  # rows are numbered from 1
    sheet.origins = np.repeat(np.arange(len(texts), dtype=np.int32), lines)
    if sheet.others:
        raise EpfError("one of them has a summary.")
    sheet.cells = pd.DataFrame({name: _compact(column) for name, column in sheet.cells.items()}, sheet.cells.index)
    return sheet


def _compact(column: pd.Series) -> pd.arrays.ArrowStringArray:
    """A copy outside Arrow's own pool. Many tables that stay in there keep it from reusing the room between them."""
    cells = pa.table({"cells": column}).column(0)
    return pd.arrays.ArrowStringArray(pa.concat_arrays(cells.chunks, memory_pool=pa.system_memory_pool()))


def _even_cells(text: str, separator: str, width: int) -> pd.DataFrame:
    """Arrow is ten times faster than pandas, but needs rows of one length and no space before a quote."""
    names = list(map(str, range(width)))
    table = arrow_csv.read_csv(
        io.BytesIO(text.encode()),
        arrow_csv.ReadOptions(column_names=names, use_threads=False),
        arrow_csv.ParseOptions(delimiter=separator, newlines_in_values=True, ignore_empty_lines=False),
        arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
    )
    return pd.DataFrame(dict(enumerate(map(pd.arrays.ArrowStringArray, table.columns))))


def _uneven_cells(text: str, separator: str, width: int) -> pd.DataFrame:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", pd.errors.ParserWarning)
            chunks = pd.read_csv(
                io.BytesIO(text.encode()), sep=separator, names=range(width), index_col=False, dtype=object,
                na_filter=False, skip_blank_lines=False, skipinitialspace=True, chunksize=_CHUNK_CELLS // width + 1,
            )  # fmt: skip
            # As Arrow's text, a cell takes a fraction of the memory that it does as Python's.
            return pd.concat(chunk.astype("string[pyarrow]") for chunk in chunks)
    except (pd.errors.ParserError, pd.errors.ParserWarning) as error:
        cause = str(error).split("error: ")[-1].strip()
        if "out of memory" in cause:
            raise MemoryError from None
        raise EpfError(f"its rows do not form one table ({cause}). Mend that row.") from None


def rows_sheet(rows: Rows) -> Sheet:
    """The table among rows of cells."""
    _check_width(width := max(map(len, rows), default=0))
    header = find_header(rows[:_SAMPLE_ROWS])
    cells = pd.DataFrame([row + [""] * (width - len(row)) for row in rows], dtype=object)
    return _sheet(cells, header, ",")


def _sheet(cells: pd.DataFrame, header: Header, separator: str) -> Sheet:
    names, title, first, before = header
    end = _end_of_table(cells, first)
    cells, after = cells.iloc[first:end], range(end + 1, len(cells) + 1)
    for extra in cells.columns[len(names) :]:
        if len(filled := cells.index[cells[extra] != ""]):
            raise EpfError(
                f"row {filled[0] + 1} has more fields than the header. "
                "If those are decimal commas, quote the numbers or separate fields with semicolons."
            )
    cells = cells.reindex(columns=range(len(names)), fill_value="")
    cells = pd.DataFrame(
        {name: cells[n].astype("string[pyarrow]").str.strip() for n, name in enumerate(unique_names(names))}
    )
    return Sheet(cells.set_axis(cells.index + 1), title, separator, tuple(filter(None, (before, after))))


def _end_of_table(cells: pd.DataFrame, first: int) -> int:
    """Where a shorter table with headings of its own begins."""
    own = cells.iloc[:first].to_numpy(object).tolist()
    start = max((first + len(cells)) // 2, len(cells) - _LONGEST_SUMMARY)
    tail = enumerate(cells.iloc[start:].to_numpy(object).tolist(), start)
    return next((number for number, row in tail if begins_another_table(row, own)), len(cells))


def unique_names(names: list[str]) -> list[str]:
    """Headings on one line each, numbered where they are empty or repeat."""
    seen: Counter[str] = Counter()
    unique = []
    for number, name in enumerate(names, 1):
        name = " ".join(name.split()) or f"column {number}"
        seen[name] += 1
        unique.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return unique
