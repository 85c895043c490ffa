"""The handouts hold no answer, and their links work. scripts/check_handouts.py runs them."""

import re
import shutil
from zipfile import ZipFile

import nbformat
import pytest

from epflib.book.editions import NOTEBOOKS
from epflib.book.running import notebook_titles
from epflib.errors import EpfError
from scripts import make_handouts
from scripts.dead_links import dead_links
from scripts.make_handouts import write_handouts, write_zip


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("handouts").resolve()
    write_handouts(list(notebook_titles()), out)
    return out


@pytest.fixture
def empty_wheel(monkeypatch):
    """Building the real one takes seconds, so only one test does."""

    def build(folder):
        (wheel := folder / "epflib.whl").touch()
        return wheel

    monkeypatch.setattr(make_handouts, "build_wheel", build)


def unpacked(names, folder):
    write_zip(names, folder / "handouts.zip")
    shutil.unpack_archive(folder / "handouts.zip", folder)
    return folder / "handouts"


def read(path):
    return nbformat.read(path, as_version=4)


def lines_of(cells):
    """Code, prose and outputs, pictures included. Links lose their targets, which a handout changes."""
    texts = [re.sub(r"\]\(.*?\)", "]", cell.source) for cell in cells]
    texts += [str(data) for cell in cells for output in cell.get("outputs", ()) for data in output.data.values()]
    return {line.strip() for text in texts for line in text.splitlines()}


def broken_links(handout):
    cells = read(handout).cells
    texts = [cell.source for cell in cells if cell.cell_type == "markdown"]
    texts += [output.data.get("text/markdown", "") for cell in cells for output in cell.get("outputs", ())]
    targets = [(handout.parent / link).resolve() for link in re.findall(r"\]\((?!\w+:|#)([^)#]+)", "\n".join(texts))]
    return [target for target in targets if not target.exists() or target.is_relative_to(NOTEBOOKS)]


def exercises_without_answers(folder):
    exercises = 0
    for handout in folder.rglob("*.ipynb"):
        cells, source = read(handout).cells, read(NOTEBOOKS / handout.relative_to(folder)).cells
        solutions = [cell for cell in source if "solution" in cell.metadata.get("tags", ())]
        secrets = lines_of(solutions) - lines_of([cell for cell in source if cell not in solutions]) - {""}
        assert not secrets & lines_of(cells), handout.name
        assert not re.search(r'<details|\bAnswer\b|# Solution|book\.solution|"solution"', handout.read_text("utf-8"))
        under = [cells[n + 1] for n, cell in enumerate(cells) if re.search(r"(?m)^\*\*\d\.\*\*", cell.source)]
        assert [(cell.cell_type, cell.source, cell.outputs) for cell in under] == [("code", "", [])] * len(under)
        assert len(under) == len(solutions) / 2
        exercises += len(under)
    return exercises


def test_no_handout_has_an_answer_and_each_exercise_has_an_empty_cell(folder):
    assert exercises_without_answers(folder) >= 2 * 21


def test_written_and_printed_links_work_and_lead_to_no_solution(folder):
    assert sorted(file.stem for file in folder.glob("*.ipynb")) == list(notebook_titles())
    assert not [link for handout in folder.rglob("*.ipynb") for link in broken_links(handout)]
    assert "](00_start_here.ipynb)" in (folder / "01_troncoso2002.ipynb").read_text("utf-8")


def test_one_handout_links_only_to_those_that_are_there(tmp_path):
    handout = tmp_path / "01_troncoso2002.ipynb"
    write_handouts([handout.stem], tmp_path)
    assert [file.name for file in tmp_path.rglob("*.ipynb")] == [handout.name] * 2
    assert not [link for file in tmp_path.rglob("*.ipynb") for link in broken_links(file)]
    write_handouts(["00_start_here"], tmp_path)
    assert f"]({handout.name})" in (tmp_path / "00_start_here.ipynb").read_text("utf-8")


def test_the_zip_has_every_handout_with_no_answer_and_no_dead_link(tmp_path, empty_wheel):
    folder = unpacked(list(notebook_titles()), tmp_path)
    assert sorted(file.stem for file in folder.glob("notebooks/*.ipynb")) == list(notebook_titles())
    assert exercises_without_answers(folder / "notebooks") >= 2 * 21
    assert not list(dead_links(folder))
    assert "](../notebooks/00_start_here.ipynb)" in (folder / "docs" / "teaching.md").read_text("utf-8")


def test_the_zip_of_one_notebook_has_the_wheel_that_it_names_and_no_dead_link(tmp_path):
    folder = unpacked(["01_troncoso2002"], tmp_path)
    assert [file.name for file in folder.rglob("*.ipynb")] == ["01_troncoso2002.ipynb"] * 2
    assert not list(dead_links(folder))
    (wheel,) = folder.glob("*.whl")
    assert (folder / "HOW_TO_START.md").read_text("utf-8").count(f"pip install {wheel.name} ") == 2
    with ZipFile(wheel) as library:
        assert "epflib/_shipped/notebooks/params/defaults/01_troncoso2002.yaml" in library.namelist()


def test_a_failure_leaves_the_old_zip(tmp_path, empty_wheel, monkeypatch):
    def disk_is_full(*_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "handouts.zip").write_text("last week's")
    monkeypatch.setattr(ZipFile, "writestr", disk_is_full)
    with pytest.raises(EpfError, match="No space left"):
        write_zip(["00_start_here"], path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["last week's"]


def write_notebook(path, prose, printed=""):
    output = nbformat.v4.new_output("display_data", {"text/markdown": printed})
    cells = [nbformat.v4.new_markdown_cell(prose), nbformat.v4.new_code_cell(outputs=[output])]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)


def test_links_are_followed_from_page_to_page_and_those_that_cannot_be_keep_their_words(tmp_path, monkeypatch):
    root = tmp_path.resolve() / "checkout"
    root.mkdir()
    monkeypatch.setattr(make_handouts, "ROOT", root)
    write_notebook(root / "a.ipynb", "[one](one.md#top)", printed="[said](said.ipynb)")
    write_notebook(root / "said.ipynb", "# Said")
    write_notebook(root / "other.ipynb", "# Other")
    (root / "one.md").write_text("[![small](a%20picture.png)](two.md 'title') [back](a.ipynb) `x[0](gone)`")
    (root / "two.md").write_text("[other](other.ipynb#It-(all)) ![undrawn](gone.png) [folder](.) [out](../out.md)")
    for file in (root / "a picture.png", tmp_path / "out.md"):
        file.touch()
    files = {file.name: content for file, content in make_handouts.with_all_that_they_link_to([root / "a.ipynb"])}
    assert set(files) == {"a.ipynb", "said.ipynb", "one.md", "two.md", "a picture.png"}
    assert files["one.md"] == (root / "one.md").read_bytes()
    assert files["two.md"] == b"other undrawn folder out"


def test_each_kind_of_dead_link_is_found(tmp_path):
    (folder := tmp_path / "class").mkdir()
    (tmp_path / "outside.md").touch()
    alive = ["page.md#written-out", "#The-paper's-market", "a.ipynb", "https://example.org/gone.md"]
    dead = ["gone.md", "page.md#the-papers-market", "#the-papers-market", "../outside.md"]
    links = " ".join(f"[words]({link})" for link in alive + dead)
    write_notebook(folder / "a.ipynb", f"# The paper's market\n{links}", printed='<a href="printed.md">words</a>')
    (folder / "page.md").write_text('# The paper\'s market\n<a id="written-out"></a> ![a](gone.png) `[b](gone.md)`')
    assert list(dead_links(folder)) == [*(f"a.ipynb: {link}" for link in [*dead, "printed.md"]), "page.md: gone.png"]
