"""Someone who holds a paper finds each of its figures and tables, in the notebook and in the gallery."""

import re

import pytest

from epflib.book import running
from epflib.book.claims import PAPERS
from epflib.book.editions import full_runs
from epflib.book.gallery import FIGURES, exhibits, gallery

# How many figures and tables each paper has.
IN_THE_PAPER = {
    "01_troncoso2002": (3, 2),
    "02_hendricks2014": (0, 6),
    "03_dudek2018": (7, 2),
    "04_monteiro2018": (8, 3),
    "05_peshkov2020": (1, 1),
}


@pytest.mark.parametrize("name", IN_THE_PAPER)
def test_every_figure_and_table_of_the_paper_has_a_caption(name):
    figures, tables = IN_THE_PAPER[name]
    expected = {f"Figure {n + 1}" for n in range(figures)} | {f"Table {n + 1}" for n in range(tables)}
    labels = " ".join(exhibit.label for exhibit in exhibits(running.read_notebook(name)))
    assert set(re.findall(r"(?:Figure|Table) \d+", labels)) == expected


@pytest.mark.parametrize("name", PAPERS)
def test_the_opening_says_what_we_found_and_leads_to_sections_that_exist(name):
    cells = running.read_notebook(name).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    headings = {heading.replace(" ", "-") for heading in re.findall(r"(?m)^#+ (.*)", prose)}
    linked = re.findall(r"\]\(#([^)]+)\) *[|,]", cells[0].source)
    assert "**What we found.**" in cells[0].source and linked and set(linked) <= headings
    assert all(run.about for run in full_runs(name)), "describe each run in a comment at the top of its parameters"


def test_every_exhibit_of_the_gallery_shows_something_and_every_picture_is_there():
    page = gallery()
    for section in re.findall(r"(?ms)^### (?:Figure|Table).*?(?=^##)", page):
        assert "redrawn by `make reproduce NB=" in section and re.search(r"!\[|\| --- \|", section), section
    pictures = {file.relative_to(FIGURES).as_posix() for file in FIGURES.glob("*/paper-market/*.png")}
    assert set(re.findall(r"\]\((\S+\.png)\)", page)) == pictures
