"""The docs quote what is stored, their examples run, and the site stands by itself."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest
from toy import toy_table

import epflib as epf
from epflib.book import running
from epflib.book.claims import PAPERS
from epflib.book.documents import current_documents
from epflib.files import ROOT

DOCUMENTS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    pattern = rf"```{language}\n(.*?)```"
    return {path.name: found for path in DOCUMENTS if (found := re.findall(pattern, path.read_text("utf-8"), re.S))}


def test_quoted_figures_are_the_stored_ones():
    for path, text in current_documents().items():
        assert path.read_text("utf-8") == text, "run `make refresh`"
        assert not re.search(r"-->\s*<!-- end -->", text)


@pytest.mark.parametrize("page", blocks("pycon"))
def test_python_examples_run(page):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks("pycon")[page]), {}, page, page, 0)
    assert doctest.DocTestRunner().run(examples) == (0, len(examples.examples))


@pytest.mark.parametrize("page", blocks("console"))
@pytest.mark.slow
def test_command_examples_run(page, tmp_path):
    toy_table(130, start="2024-01-01").rename(columns={"wind": "Wind"}).to_csv(tmp_path / "prices.csv")
    (tmp_path / "downloads").mkdir()
    shutil.copy(tmp_path / "prices.csv", tmp_path / "downloads")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    environment["LOKY_MAX_CPU_COUNT"] = "1"  # the other tests keep the cores busy, and each job has its own imports
    for command in re.findall(r"(?m)^\$ (.*)", "\n".join(blocks("console")[page])):
        result = subprocess.run(command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("name", PAPERS)
def test_the_manual_has_all_findings_and_tables_of_a_paper(name):
    page = (ROOT / "docs" / "reproduction.md").read_text("utf-8")
    assert f"<!-- generated: {name} -->" in page and f"<!-- generated: {name}-tables -->" in page


def test_every_parameter_is_in_the_manual():
    manual = "".join((ROOT / "docs" / page).read_text("utf-8") for page in ("commands.md", "models.md"))
    names = {name for notebook in running.notebook_titles() for name in running.defaults(notebook)}
    names |= {field.name for model in epf.models.MODELS.values() for field in fields(model)}
    assert not [name for name in names if f"`{name}`" not in manual]


def test_every_method_is_listed_so_that_the_contract_tests_cover_it():
    names = re.findall(
        r'(?m)^    name = "(.+)"', "".join(p.read_text("utf-8") for p in ROOT.glob("epflib/models/*.py"))
    )
    assert set(names) == set(epf.models.MODELS)


def test_every_public_name_has_a_docstring():
    for module in (epf, epf.models, epf.scores, epf.significance, epf.plots):
        for name in set(module.__all__) - {"MODELS"}:
            thing = getattr(module, name)
            assert thing.__doc__ and not thing.__doc__.startswith(f"{name}("), name
