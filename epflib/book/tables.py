"""Tables as text, with few enough digits to hold on any processor."""

from collections.abc import Mapping
from numbers import Integral, Real

import numpy as np
import pandas as pd

Digits = int | Mapping[str, int]


def formatted(table: pd.DataFrame, digits: Digits = 2) -> pd.DataFrame:
    """Every cell as text. `digits` is one number, or one for some columns and 2 for the rest."""

    def text(value: object, places: int) -> str:
        if isinstance(value, bool | np.bool_):
            return "yes" if value else "no"
        if isinstance(value, Real) and not isinstance(value, Integral):
            return "n/a" if np.isnan(float(value)) else f"{float(value):z.{places}f}"
        return str(value)

    cells = {c: [text(v, digits if isinstance(digits, int) else digits.get(c, 2)) for v in table[c]] for c in table}
    return pd.DataFrame(cells, table.index)


def markdown_table(table: pd.DataFrame, digits: Digits = 2) -> str:
    """A table in Markdown, with its index as the first column."""
    cells = formatted(table, digits)
    rows = [[table.index.name or "", *cells.columns], ["---"] * (cells.shape[1] + 1), *cells.itertuples()]
    return "\n".join("| " + " | ".join(str(cell) for cell in row) + " |" for row in rows)
