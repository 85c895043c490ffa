"""The general table reader, under every operator's CSV layout."""

import re

import pandas as pd

from epflib.data.readers import columns
from epflib.data.readers.layouts import recognise
from epflib.data.readers.numbers import decimal_marks, is_numeric, parse_numbers
from epflib.data.readers.reading import Options, Reading, key
from epflib.data.readers.sheets import NO_TABLE, Sheet, unique_names
from epflib.data.readers.timeline import Timeline
from epflib.errors import EpfError

_ZONE_COUNTRIES = "AT BE BG CH CZ DE DK EE ES FI FR GB GR HR HU IE IT LT LV NL NO PL PT RO RS SE SI SK"


def frame_sheet(data: pd.Series | pd.DataFrame) -> Sheet:
    """A Series, a DataFrame or a Parquet table, with its typed columns as they are."""
    frame = data.to_frame("price") if isinstance(data, pd.Series) else data
    if frame.index.dtype.kind not in "iu":
        index = frame.index.to_timestamp() if isinstance(frame.index, pd.PeriodIndex) else frame.index
        frame = frame.set_axis(index).reset_index(allow_duplicates=True)
    frame = frame.set_axis(unique_names([str(name) for name in frame.columns]), axis=1).infer_objects()
    untyped = [name for name in frame if frame[name].dtype.kind not in "fiuM"]
    frame = frame.assign(**{name: frame[name].astype("string[pyarrow]").fillna("").str.strip() for name in untyped})
    return Sheet(frame.set_axis(pd.RangeIndex(1, len(frame) + 1)))


def read_table(sheet: Sheet, options: Options) -> Reading:
    """Find the times, the price and the drivers in a table."""
    if sheet.cells.empty:
        raise EpfError(NO_TABLE)
    layout, wanted = recognise(list(sheet.cells)), list(options.columns)
    cells = columns.with_joined_date(sheet.cells)
    time = columns.find_times(cells)
    cells, labels = columns.select_series(cells, time.all, layout, wanted)
    if (by_period := columns.day_rows_to_periods(cells, time)) is not None:
        cells, time = by_period, columns.TimeColumns(time.main, "hour", None, [time.main, "hour"])

    timeline = Timeline(cells, time, layout, options)
    cells, notes = timeline.cells, timeline.notes
    numeric = [name for name in cells if name not in time.all and name not in labels and is_numeric(cells[name])]
    price = columns.choose_price(numeric, layout, wanted)
    dialect = options.decimal, decimal_marks(cells[name] for name in numeric), sheet.separator
    values = {"price": parse_numbers(cells[price], *dialect)}
    for name in columns.choose_drivers(numeric, price, layout):
        try:
            values[f"{name} (other)" if name in ("price", "time") else name] = parse_numbers(cells[name], *dialect)
        except EpfError as error:
            notes.append(f"Column {name!r} is left out: {error}")

    table = timeline.index(pd.DataFrame(values))
    currency = [str(cell) for name in cells if key(name) == "currency" for cell in cells[name].iloc[:1]]
    area = next((v for name, v in labels.items() if key(name) not in ("sequence", "rowiscurrent")), None)
    return Reading(
        table,
        layout.name,
        ", ".join([price, *(label for label in labels.values() if not re.fullmatch(r"(?i)true|\d+", label))]),
        columns.unit_in(price, *currency, sheet.title) or layout.unit,
        layout.country or _country(cells, f"{area} {price} {sheet.cells.columns[-1]}"),
        area,
        notes,
    )


def _country(cells: pd.DataFrame, names: str) -> str | None:
    """From Ember's country code, or a bidding zone such as BZN|FI or DK2."""
    for name in cells:
        if key(name) == "iso3code" and re.fullmatch("[A-Z]{3}", code := str(cells[name].iloc[0])) and code != "XKX":
            return code
    codes = re.findall(r"\b([A-Z]{2})\d?\b", re.sub("Deutschland|Germany", "DE", names))
    return next((code for code in codes if code in _ZONE_COUNTRIES.split()), None)
