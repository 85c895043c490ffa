"""One thread for each test process and kernel, and which editions nbval runs again."""

import os
from pathlib import Path

# Tests run side by side. BLAS threads that compete for the cores make some cells a hundred times slower.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

QUICK_EDITIONS = {"01_troncoso2002", "02_hendricks2014", "04_monteiro2018"}


def pytest_ignore_collect(collection_path: Path) -> bool | None:
    """Of the editions, only the quick ones are run, and only with their data at hand."""
    if collection_path.parent.name != "reproduced":
        return None
    return not (collection_path.stem in QUICK_EDITIONS and os.environ.get("EPF_DATA_MIRROR"))
