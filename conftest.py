"""Which editions nbval runs again: the quick ones, and only with their data at hand."""

import os
from pathlib import Path

QUICK_EDITIONS = {"01_troncoso2002", "02_hendricks2014", "04_monteiro2018"}


def pytest_ignore_collect(collection_path: Path) -> bool | None:
    if collection_path.parent.name != "reproduced":
        return None
    return not (collection_path.stem in QUICK_EDITIONS and os.environ.get("EPF_DATA_MIRROR"))
