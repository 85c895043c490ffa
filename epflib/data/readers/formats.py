"""Choose a file's reader by its content."""

import io
import re

import pandas as pd
import pyarrow as pa

from epflib.data.readers import sheets
from epflib.data.readers.entsoe_xml import read_entsoe_xml
from epflib.data.readers.omie import is_omie, read_omie
from epflib.data.readers.reading import Options, Reading
from epflib.data.readers.sources import MAX_UNPACKED_BYTES, check_size
from epflib.data.readers.tables import frame_sheet, read_table
from epflib.data.readers.text import decode
from epflib.errors import EpfError


def read_file(name: str, content: bytes, options: Options) -> list[Reading]:
    """One reading, or one for each worksheet that has prices. An error begins with the file's name."""
    try:
        if content.startswith(b"PK\x03\x04"):
            return _read_workbook(content, options)
        if content.startswith(b"PAR1"):
            return [read_table(frame_sheet(_parquet(content)), options)]
        return [_read_text(decode(content), options)]
    except EpfError as error:
        raise EpfError(f"{name}: {error}") from None


def _read_text(text: str, options: Options) -> Reading:
    head = text[:3000].lstrip()
    if not head:
        raise EpfError("it is empty. Download or export it again.")
    if re.match(r"(?is)<.*<(html|table)|<(!doctype html|html|table)", head):
        return read_table(sheets.rows_sheet(sheets.html_rows(text)), options)
    if re.match(r"<[?!]|<[\w:]+(\s|>\s*<)", head) and not re.match(r"<(script|img|b|a|svg)\b", head):
        return read_entsoe_xml(text, options)
    if re.match(r'\[?\s*\{\s*"', head):
        raise EpfError("it is JSON, which is not read. Download the same data as CSV.")
    if is_omie(head):
        return read_omie(sheets.split_rows(text)[0], options)
    return read_table(sheets.text_sheet(text), options)


def _read_workbook(content: bytes, options: Options) -> list[Reading]:
    readings, errors = [], []
    for title, rows in sheets.workbook_rows(content).items():
        try:
            omie = is_omie("\n".join(";".join(row) for row in rows[:9]))
            readings.append(read_omie(rows, options) if omie else read_table(sheets.rows_sheet(rows), options))
        except EpfError as error:
            errors.append((len(rows), title, error))
    if not readings:
        raise max(errors, key=lambda failure: failure[0])[2] if errors else EpfError(sheets.NO_TABLE)
    readings[0].notes += [f"Worksheet {title!r} is left out: {error}" for size, title, error in errors if size]
    return readings


def _parquet(content: bytes) -> pd.DataFrame:
    from pyarrow import parquet

    try:
        file = parquet.ParquetFile(io.BytesIO(content))
        described = file.metadata
        stored = sum(described.row_group(n).total_byte_size for n in range(described.num_row_groups))
        check_size("it", max(stored, 8 * described.num_rows * described.num_columns), MAX_UNPACKED_BYTES)
        return file.read().to_pandas()
    except (pa.ArrowException, OSError):
        raise EpfError("it is a damaged Parquet file. Export it again.") from None
