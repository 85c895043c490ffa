"""What the notebook's `data` stands for."""

from pathlib import Path
from typing import Any

from epflib.data.catalog import CATALOG


def each_market(data: Any) -> list[Any]:
    """A data set, a folder or an inner list is a market of its own. Loose files together are one market."""
    entries = list(data) if isinstance(data, list | tuple) else [data]
    loose = [e for e in entries if isinstance(e, str | Path) and e not in CATALOG and not Path(e).expanduser().is_dir()]
    return [entry for entry in entries if not any(entry is file for file in loose)] + ([loose] if loose else [])
