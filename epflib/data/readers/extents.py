"""How far the stamps of each file in a table reach."""

import numpy as np
import pandas as pd

from epflib.arrays import FloatArray, IntArray
from epflib.data.grid import DAY_MINUTES
from epflib.data.readers.reading import Extent
from epflib.data.readers.stamps import Stamps


def extents_of(
    stamps: Stamps, origins: IntArray, *, numbers: FloatArray | None = None, is_unmarked: bool = False
) -> dict[int, Extent]:
    """The extent of each file. `origins` has each stamp's file, and `numbers` its period if those are numbered."""
    numbers = np.full(len(origins), np.nan) if numbers is None else numbers
    rows = pd.DataFrame({"wall": stamps.wall, "of_day": stamps.of_day, "number": numbers, "file": origins})
    rows = rows[np.isfinite(stamps.wall)]
    by_file = rows.groupby("file")
    first, last, first_rows = by_file["wall"].min(), by_file["wall"].max(), by_file["wall"].idxmin()
    later = rows["wall"].where(rows["wall"] > by_file["wall"].transform("min"))
    order = rows["wall"] + rows["number"].fillna(0)
    fields = {
        "first": first,
        "last": last,
        "step": (later.groupby(rows["file"]).min() - first).fillna(np.inf),
        "offset": stamps.offset[first_rows],
        "summer": stamps.summer[first_rows],
        "lowest": by_file["number"].min(),
        "highest": by_file["number"].max(),
        "names_24": (by_file["of_day"].max() == DAY_MINUTES) & (by_file["of_day"].min() > 0),
        "is_unmarked": is_unmarked,
        "is_newest_first": order.groupby(rows["file"]).first() > order.groupby(rows["file"]).last(),
    }
    table = pd.DataFrame(fields)[list(Extent._fields)]
    return {file: Extent(*values) for file, *values in table.itertuples()}
