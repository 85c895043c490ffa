"""Folders for other packages' caches and settings, where the home folder cannot be written."""

import atexit
import os
import shutil
import stat
import tempfile
from contextlib import suppress
from pathlib import Path

_FOLDERS = {"MPLCONFIGDIR": "matplotlib", "IPYTHONDIR": "ipython", "NUMBA_CACHE_DIR": "numba"}


def replace_unwritable_home() -> None:
    """Spare the user Matplotlib's and IPython's warnings, and numba's compiling anew. Call it before importing them."""
    if os.name != "posix" or os.access(os.path.expanduser("~"), os.W_OK):  # noqa: PTH111  (Path.home may raise)
        return
    with suppress(OSError):  # not even a temporary folder: a command that needs one will say so
        stand_in = _private_folder()
        for variable, name in _FOLDERS.items():
            if not os.environ.get(variable):
                (stand_in / name).mkdir(exist_ok=True)
                os.environ[variable] = str(stand_in / name)


def _private_folder() -> Path:
    """The same temporary folder in each run, unless someone else could have put code in it."""
    folder = Path(tempfile.gettempdir(), f"epflib-{os.getuid()}")
    with suppress(FileExistsError):
        folder.mkdir(mode=0o700)
    found = folder.lstat()
    if stat.S_ISDIR(found.st_mode) and found.st_uid == os.getuid() and found.st_mode & 0o777 == 0o700:
        return folder
    folder = Path(tempfile.mkdtemp(prefix="epflib-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder
