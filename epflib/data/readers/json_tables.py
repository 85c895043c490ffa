"""The table inside a JSON answer: lists of records, or lists of equal length."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from epflib.data import words
from epflib.data.bidding_zones import is_zone
from epflib.data.readers.numbers import looks_like_number
from epflib.data.readers.sheets import Sheet, frame_sheet
from epflib.data.readers.stamps import looks_like_date
from epflib.data.units import CURRENCIES
from epflib.errors import EpfError

Fields = dict[str, Any]
_MAX_DEPTH = 5
_LONGEST_REMARK = 40


class _List(NamedTuple):
    """Records, the `keys` that lead to them, and the `remarks` around them, such as a zone or a currency.

    Their `origin` is the number of their text, among several.
    """

    records: list[Fields]
    keys: tuple[str, ...]
    remarks: Fields
    origin: int = 0


def json_sheet(*texts: str) -> Sheet:
    """The longest table of times and values. Lists that are alike are stacked, with columns that tell them apart."""
    lists = (one._replace(origin=number) for number, text in enumerate(texts) for one in _lists(_parse(text), (), {}))
    valued = list(filter(_has_values, lists))
    found = [one for one in valued if any(map(_is_time, one.records[0].values()))] or list(filter(_is_dated, valued))
    if not found:
        raise EpfError("this JSON holds no list of times and values. Download days that have data, or give it as CSV.")
    sizes = Counter(one.keys for one in found for _ in one.records)
    main = max(found, key=lambda one: sizes[one.keys])
    same_fields = {one.keys for one in found if one.records[0].keys() == main.records[0].keys()}
    alike = [one for one in found if one.keys in same_fields and len(one.keys) == len(main.keys)]
    headings = [_heading_of_keys({one.keys[level] for one in alike}, level) for level in range(len(main.keys))]
    records = []
    for one in alike:
        shared = one.remarks | {heading: key for heading, key in zip(headings, one.keys) if heading}
        records += [record | shared | record for record in one.records]  # its own fields come first, and hold
    table = pd.DataFrame(records, dtype=object)
    # Spelt as text, numbers that come in quotes and those that do not are read alike.
    sheet = frame_sheet(table.where(table.notna(), "").astype(str))
    sheet.title = "\n".join(map(str, main.remarks.values()))
    if len(texts) > 1:  # rows are numbered from 1
        sheet.origins = np.array([0, *(one.origin for one in alike for _ in one.records)])
    return sheet


def _parse(text: str) -> Any:
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            return [json.loads(line) for line in text.splitlines() if line.strip()]
    except (ValueError, RecursionError) as error:
        raise EpfError(f"it is not well-formed JSON ({str(error)[:80]}). Download it again.") from None


def _lists(node: Any, keys: tuple[str, ...], remarks: Fields) -> Iterator[_List]:
    if len(keys) > _MAX_DEPTH or not node:
        return
    if isinstance(node, dict):
        remarks = remarks | _remarks(node)
        yield _List(_side_by_side(node), keys, remarks)
        for name, value in node.items():
            yield from _lists(value, (*keys, name), remarks)
    elif isinstance(node, list) and all(isinstance(row, dict) for row in node):
        yield _List([_flat(row, _MAX_DEPTH) for row in node], keys, remarks)
        for row in node:
            if any(isinstance(value, list | dict) for value in row.values()):
                yield from _lists(row, (*keys, ""), remarks)
    elif isinstance(node, list) and all(isinstance(row, list) for row in node):
        yield _List([{f"column {n}": value for n, value in enumerate(row, 1)} for row in node], keys, remarks)


def _remarks(fields: Fields) -> Fields:
    """Short texts, times and offsets; and a zone or a unit in a list of one, or in a record such as "meta"."""
    plain = {name: value[0] if isinstance(value, list) and len(value) == 1 else value for name, value in fields.items()}
    records = [one for one in fields.values() if isinstance(one, dict) and list not in map(type, one.values())]
    inner = {
        name: value
        for record in records
        for name, value in record.items()
        if isinstance(value, str) and (_is_label(value) or words.CURRENCY_COLUMN.occur_in(name))
    }
    return {name: value for name, value in (inner | plain).items() if _is_remark(name, value)}


def _is_remark(name: str, value: object) -> bool:
    if isinstance(value, str):  # the language "de" is no zone
        return (
            len(value) <= _LONGEST_REMARK and not looks_like_number(value) and not name.startswith(("lang", "locale"))
        )
    return isinstance(value, int | float) and (words.OFFSET.occur_in(name) or _is_time(value))


def _is_label(text: str) -> bool:
    return len(text) <= _LONGEST_REMARK and (text.lower() in CURRENCIES or is_zone(text))


def _heading_of_keys(keys: set[str], level: int) -> str | None:
    """Keys make a column if they name currencies or zones, or tell lists apart."""
    if all(key.lower() in CURRENCIES for key in keys):
        return "currency"
    return f"list {level}" if len(keys) > 1 or any(map(is_zone, keys)) else None


def _flat(record: Fields, depth: int) -> Fields:
    """A record's plain values, with those of records inside it, such as Nord Pool's prices by area."""
    flat: Fields = {}
    for name, value in record.items():
        if isinstance(value, dict) and depth:
            label = name.upper() if _is_label(name) else ""
            for key, inner in _flat(value, depth - 1).items():
                flat[f"{label or name} {key}" if label or key in flat else key] = inner
        elif not isinstance(value, list | dict):
            flat[name] = value
    return flat


def _side_by_side(fields: Fields) -> list[Fields]:
    """Lists of plain values as columns, with those given as {"name": ..., "data": [...]}."""
    lists = {name: value for name, value in fields.items() if isinstance(value, list)}
    for item in [item for value in lists.values() for item in value if isinstance(item, dict)]:
        if isinstance(item.get("data"), list) and "name" in item:
            lists[str(item["name"])] = item["data"]
    plain = {name: values for name, values in lists.items() if not any(isinstance(v, list | dict) for v in values)}
    longest = max(map(len, plain.values()), default=0)
    columns = {name: values for name, values in plain.items() if len(values) == longest}
    return [dict(zip(columns, row)) for row in zip(*columns.values())] if len(columns) > 1 else []


def _is_time(value: object) -> bool:
    return value > 1e7 if isinstance(value, int | float) else looks_like_date(str(value))


def _has_values(found: _List) -> bool:
    values = (value for record in found.records for value in record.values())
    return any(looks_like_number(str(value)) and not _is_time(value) for value in values)


def _is_dated(found: _List) -> bool:
    """Does a time stand around its records, as their key or as a remark?"""
    return any(map(_is_time, [*found.keys, *found.remarks.values()]))
