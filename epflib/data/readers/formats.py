"""Choose a file's reader by its content."""

import io
import re

import pandas as pd
import pyarrow as pa

from epflib.data.readers import sheets, workbooks
from epflib.data.readers.entsoe_xml import EntsoeDocument
from epflib.data.readers.headers import MANY_ROWS, NO_TABLE
from epflib.data.readers.json_tables import json_sheet
from epflib.data.readers.omie import OmieFile, is_omie
from epflib.data.readers.reading import Part
from epflib.data.readers.sources import MAX_UNPACKED_BYTES, check_size
from epflib.data.readers.tables import Table
from epflib.data.readers.text import decode
from epflib.errors import EpfError, warning

_LOOK_AHEAD_CHARACTERS = 200_000
_JSON = re.compile(r'[\[\s]*\{\s*["}]|\[\s*[\[\]]')


def open_file(label: str, content: bytes) -> tuple[dict[str, Part], list[str]]:
    """A file, or its worksheets by title; and notes on those without a table. `label` is its name alone."""
    if content.startswith((workbooks.ZIP, workbooks.BINARY_XLS)):
        return _open_workbook(label, content)
    if content.startswith(b"PAR1"):
        return {"": Table(sheets.frame_sheet(_parquet(content)), label)}, []
    return {"": open_texts(label, [decode(content)])}, []


def open_texts(label: str, texts: list[str]) -> Part:
    """One text, or several of one format as one table."""
    text = texts[0]
    head = text[:_LOOK_AHEAD_CHARACTERS].lstrip()
    if not head:
        raise EpfError("it is empty. Download or export it again.")
    if _JSON.match(head):
        return Table(json_sheet(*texts), label)
    if _is_html(head) or _is_xml(head):
        if len(texts) > 1:
            raise EpfError("documents are read one by one.")
        return Table(sheets.rows_sheet(workbooks.html_rows(text)), label) if _is_html(head) else EntsoeDocument(text)
    if is_omie(head[:3000]):
        return OmieFile(*sheets.split_each(texts))
    return Table(sheets.joined_sheet(texts) if len(texts) > 1 else sheets.text_sheet(text), label)


def _is_html(head: str) -> bool:
    has_cells = all(re.search(f"(?i)<{tag}[ >]", head) for tag in ("tr", "t[dh]"))
    return has_cells or bool(re.match(r"(?i)<(!doctype html|html)", head))


def _is_xml(head: str) -> bool:
    return bool(re.match(r"<[?!]|<[\w:]+(\s|>\s*<)", head)) and not re.match(r"<(script|img|b|a|svg)\b", head)


def _open_workbook(label: str, content: bytes) -> tuple[dict[str, Part], list[str]]:
    parts: dict[str, Part] = {}
    failures = []
    for title, rows in workbooks.workbook_rows(content).items():
        omie = is_omie("\n".join(";".join(row) for row in rows[:9]))
        named = label if re.fullmatch(r"(?i)(sheet|tabelle|hoja|feuil|arkusz) ?\d*", title) else f"{label} {title}"
        try:
            parts[title] = OmieFile(rows) if omie else Table(sheets.rows_sheet(rows), named)
        except EpfError as error:
            failures.append((len(rows), title, error))
    if not parts:
        raise max(failures, key=lambda failure: failure[0])[2] if failures else EpfError(NO_TABLE)
    notes = [(size, f"Worksheet {title!r} is left out: {error}") for size, title, error in failures if size]
    return parts, [warning(note) if size >= MANY_ROWS else note for size, note in notes]


def _parquet(content: bytes) -> pd.DataFrame:
    from pyarrow import parquet

    try:
        file = parquet.ParquetFile(io.BytesIO(content))
        described = file.metadata
        stored = sum(described.row_group(n).total_byte_size for n in range(described.num_row_groups))
        check_size("it", max(stored, 8 * described.num_rows * described.num_columns), MAX_UNPACKED_BYTES)
        return file.read().to_pandas()
    except MemoryError:
        raise
    except (pa.ArrowException, OSError):
        raise EpfError("it is a damaged Parquet file. Export it again.") from None
