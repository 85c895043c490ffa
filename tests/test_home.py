"""A shared machine, where neither the package nor the home folder can be written."""

import os
import tempfile
from pathlib import Path

import pytest

from epflib.home import replace_unwritable_home


@pytest.fixture
def environment(monkeypatch, tmp_path):
    monkeypatch.setattr(os, "environ", {"HOME": str(tmp_path / "absent"), "IPYTHONDIR": "mine"})
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return os.environ


def test_a_writable_home_is_left_alone(environment):
    Path(environment["HOME"]).mkdir()
    replace_unwritable_home()
    assert set(environment) - {"PYTEST_CURRENT_TEST"} == {"HOME", "IPYTHONDIR"}


def test_each_run_gets_the_same_private_folder_and_the_users_choice_holds(environment):
    replace_unwritable_home()
    first = Path(environment.pop("NUMBA_CACHE_DIR"))
    replace_unwritable_home()
    assert Path(environment["NUMBA_CACHE_DIR"]) == first
    assert first.parent.stat().st_mode & 0o777 == 0o700
    assert environment["IPYTHONDIR"] == "mine"


@pytest.mark.parametrize("flaw", ["open to all", "a link"])
def test_a_folder_that_others_could_have_filled_is_not_used(environment, tmp_path, flaw):
    usual = tmp_path / f"epflib-{os.getuid()}"
    if flaw == "a link":
        usual.symlink_to(tempfile.mkdtemp())
    else:
        usual.mkdir()
        usual.chmod(0o777)
    replace_unwritable_home()
    assert Path(environment["NUMBA_CACHE_DIR"]).is_dir() and not any(usual.iterdir())
