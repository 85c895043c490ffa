"""A shared machine, where neither the package nor the home folder can be written."""

import os
import shutil
import tempfile
from pathlib import Path

import pytest
from toy import toy_table
from unprivileged import run_python

from epflib.files import ROOT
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


def test_the_commands_work_without_a_warning(tmp_path):
    home, installed = tmp_path / "home", tmp_path / "installed"
    shutil.copytree(ROOT / "epflib", installed / "epflib", ignore=shutil.ignore_patterns("__pycache__"))
    home.mkdir()
    toy_table(days=90).to_csv(tmp_path / "prices.csv")
    program = """
import sys
from IPython.paths import get_ipython_dir
from epflib import cli

assert "installed" in cli.__file__
for command in ["list", "forecast prices.csv --model naive --jobs 1 --plot next.png"]:
    sys.argv[1:] = command.split()
    try:
        cli.main()
    except SystemExit as end:
        assert not end.code
get_ipython_dir()
"""
    variables = {"PATH": os.environ["PATH"], "HOME": str(home), "TMPDIR": str(tmp_path), "PYTHONPATH": str(installed)}
    folders = [home, *installed.glob("**/")]
    try:
        for folder in folders:
            folder.chmod(0o555)
        result = run_python("-c", program, cwd=tmp_path, env=variables)
    finally:
        for folder in folders:
            folder.chmod(0o755)
    assert result.returncode == 0 and (tmp_path / "next.png").exists(), result.stderr
    assert "writable" not in result.stderr
    assert not any(home.iterdir()) and not any(installed.rglob("__pycache__"))
