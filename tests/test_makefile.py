"""What make would run, in a small copy of the checkout and with mock conda environments."""

import json
import os
import shutil
import subprocess
import venv
from pathlib import Path

import packaging
import pytest

from epflib.files import ROOT

pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "my checkout"
    for name in ("epflib/__init__.py", "notebooks/00_first.ipynb", "pyproject.toml", "scripts/conda_fits.py"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()
    for name in ("Makefile", "scripts/conda_fits.py"):
        shutil.copyfile(ROOT / name, folder / name)
    (folder / "requirements.lock").write_text("numpy==2.0\nappnope==1.0 ; sys_platform == 'elsewhere'\n")
    return folder


def make(checkout, *arguments, conda=""):
    environment = {"PATH": os.environ["PATH"], "CONDA_PREFIX": str(conda)}
    return subprocess.run(
        ["make", *arguments], cwd=checkout, env=environment, capture_output=True, text=True, check=True
    )


def conda_environment(prefix, source, *, editable=True, numpy="2.0"):
    """An environment with epflib from `source`, if that is given."""
    venv.create(prefix, symlinks=True)
    (packages,) = prefix.glob("lib/python*/site-packages")
    (packages / "packaging").symlink_to(Path(packaging.__file__).parent)
    for name, version in {"epflib": source and "0.1.0", "numpy": numpy}.items():
        if version:
            (packages / f"{name}-{version}.dist-info").mkdir()
            (packages / f"{name}-{version}.dist-info/METADATA").write_text(f"Name: {name}\nVersion: {version}\n")
    if source:
        origin = {"url": source.as_uri(), "dir_info": {"editable": editable}}
        (packages / "epflib-0.1.0.dist-info/direct_url.json").write_text(json.dumps(origin))
    return prefix


def test_the_projects_conda_environment_is_used_as_it_is(checkout, tmp_path):
    prefix = conda_environment(tmp_path / "any-name", checkout)
    result = make(checkout, "-n", "all", "setup", "test", "lint", conda=prefix)
    assert f"{prefix}/bin/python -m epflib.book build 00_first" in result.stdout
    assert "pip" not in result.stdout and ".venv" not in result.stdout and not result.stderr


@pytest.mark.parametrize(
    ("source", "settings", "remark"),
    [
        (None, {}, None),
        ("my checkout", {"editable": False}, None),
        ("another checkout", {}, "runs the epflib in"),
        ("my checkout", {"numpy": "1.9"}, "lacks numpy==2.0"),
        ("my checkout", {"numpy": None}, "conda env update"),
    ],
)
def test_any_other_conda_environment_is_left_alone(checkout, tmp_path, source, settings, remark):
    prefix = conda_environment(tmp_path / "base", source and tmp_path / source, **settings)
    result = make(checkout, "-n", conda=prefix)
    assert result.stdout == make(checkout, "-n").stdout
    assert ".venv/bin/python -m pip install" in result.stdout
    assert [remark in line for line in result.stderr.splitlines()] == ([True] if remark else [])


def test_openmp_is_checked_before_the_long_install_and_the_notebooks(checkout):
    fresh = make(checkout, "-n").stdout
    assert fresh.index("lightgbm") < fresh.index("epflib.openmp") < fresh.index("-r requirements.lock")
    (checkout / ".venv").mkdir()
    (checkout / ".venv/.installed").touch()
    for goal in ("all", "test", "reproduce", "refresh"):
        assert make(checkout, "-n", goal).stdout.startswith(".venv/bin/python -m epflib.openmp\n")


@pytest.mark.parametrize("goal", ["setup", "lab", "reproduce NB=03", "test NB=00", "build/00_first.ipynb"])
def test_what_may_do_without_openmp_is_not_held_up(checkout, goal):
    assert "epflib.openmp" not in make(checkout, "-n", *goal.split()).stdout


def test_reproduce_passes_its_options_on(checkout):
    commands = make(checkout, "-n", "reproduce", "NB=03", "DATA=nl", "DASK=tcp://127.0.0.1:8786").stdout
    assert commands.endswith("epflib.book reproduce 03 --data nl --dask tcp://127.0.0.1:8786\n")
    assert "--dask" not in make(checkout, "-n", "reproduce").stdout


@pytest.mark.parametrize("given", ["01_second", "01", "1", "second", "notebooks/01_second.ipynb"])
@pytest.mark.parametrize("goal", ["all", "figures", "test", "handouts"])
def test_nb_narrows_a_goal_to_one_notebook(checkout, goal, given):
    (checkout / "notebooks/01_second.ipynb").touch()
    commands = make(checkout, "-n", goal, f"NB={given}").stdout
    assert "01_second" in commands and "00_first" not in commands and "notebooks tests" not in commands


def test_figures_are_drawn_even_if_the_notebook_is_up_to_date(checkout):
    for name in (".venv/.installed", "build/00_first.html", "build/00_first.ipynb"):
        (checkout / name).parent.mkdir(exist_ok=True)
        (checkout / name).touch()
    (checkout / "figures").mkdir()
    assert "epflib.book build" not in make(checkout, "-n").stdout
    assert "epflib.book build 00_first" in make(checkout, "-n", "figures").stdout


def test_an_unknown_nb_is_refused_with_the_choices(checkout):
    with pytest.raises(subprocess.CalledProcessError) as failure:
        make(checkout, "NB=12")
    assert "NB=12 is no notebook. Choose from 00_first" in failure.value.stderr and not failure.value.stdout


def test_help_lists_the_targets_in_two_columns(checkout):
    lines = make(checkout, "help").stdout.splitlines()
    assert lines[-1] == "help       list these targets"
    assert {"all", "setup", "test", "reproduce"} <= {line[:11].strip() for line in lines}
