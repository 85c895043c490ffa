"""A machine without the OpenMP runtime, made by a copy of LightGBM that asks for a runtime that nobody has."""

import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from epflib.files import ROOT


@pytest.fixture(scope="module")
def without_openmp(tmp_path_factory):
    folder = tmp_path_factory.mktemp("packages")
    copy = shutil.copytree(Path(find_spec("lightgbm").origin).parent, folder / "lightgbm")
    library = copy / "lib" / "lib_lightgbm.so"
    if not library.exists() or b"libgomp.so.1" not in library.read_bytes():
        pytest.skip("this is not LightGBM's wheel for Linux")
    library.write_bytes(library.read_bytes().replace(b"libgomp.so.1", b"libgomp.so.X"))
    environment = os.environ | {"PYTHONPATH": f"{folder}{os.pathsep}{ROOT}"}
    return lambda *arguments: subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=environment, capture_output=True, text=True
    )


def assert_one_line_says_what_to_install(result):
    (line,) = result.stderr.splitlines()
    assert "OpenMP" in line and "apt install libgomp1" in line
    assert result.returncode == 1 and not result.stdout


def test_the_makefiles_check_needs_no_other_package(without_openmp):
    assert_one_line_says_what_to_install(without_openmp("-S", "-m", "epflib.openmp"))


def test_with_the_runtime_the_check_passes_and_imports_nothing_heavy():
    program = "import sys; from epflib.openmp import require_openmp; require_openmp(); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True).split()
    assert "epflib.openmp" in modules and not {"lightgbm", "numpy"} & set(modules)


EPF = ["-c", "from epflib.cli import main; main()"]


@pytest.mark.parametrize("command", ["forecast nl --model boosted", "run all"])
def test_epf_says_what_to_install(without_openmp, command):
    assert_one_line_says_what_to_install(without_openmp(*EPF, *command.split()))


def test_the_other_models_still_work(without_openmp):
    result = without_openmp(*EPF, "forecast", "nl", "--model", "naive", "--jobs", "1")
    assert result.returncode == 0, result.stderr
