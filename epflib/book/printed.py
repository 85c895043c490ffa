"""The committed tables: other people's published figures, and our results on the papers' markets."""

import pandas as pd

from epflib.files import ROOT


def printed(notebook: str, table: str) -> pd.DataFrame:
    """Figures as their authors published them."""
    return pd.read_csv(ROOT / "data" / "printed" / notebook / f"{table}.csv", index_col=0)


def stored(notebook: str, data: str, table: str) -> pd.DataFrame:
    """A table that `make reproduce` wrote."""
    return pd.read_csv(ROOT / "data" / "results" / notebook / data / f"{table}.csv", index_col=0)
