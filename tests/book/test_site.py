"""The site has every page, stands by itself, and has a menu that a newcomer can follow."""

import re

import pytest

from epflib.book.running import notebook_titles
from epflib.files import ROOT
from scripts.build_site import build_site


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    build_site(out := tmp_path_factory.mktemp("site"))
    return out


@pytest.fixture(scope="module")
def pages(site):
    return {page.name: page.read_text("utf-8") for page in site.glob("*.html")}


@pytest.fixture(scope="module")
def menu(pages):
    """Each page's label, in the menu's order."""
    return dict(re.findall(r'<a href="([^"]+)"[^>]*>(.*?)</a>', re.search("<nav>.*?</nav>", pages["index.html"])[0]))


def test_every_notebook_and_document_has_a_page_in_the_menu(pages, menu):
    expected = {"index.html", "figures.html", "credits.html", "glossary.html"}
    expected |= {f"{page.stem}.html" for page in ROOT.glob("docs/*.md")}
    expected |= {f"{name}.html" for name in notebook_titles()}
    expected |= {f"{edition.stem}.reproduced.html" for edition in ROOT.glob("notebooks/reproduced/*.ipynb")}
    assert set(pages) == set(menu) == expected


def test_the_menu_begins_at_the_start_and_tells_the_reproductions_apart_in_words(menu):
    assert next(iter(menu.items())) == ("00_start_here.html", "Start here")
    assert len(set(menu.values())) == len(menu)
    assert "12 price zones in 2024" in menu["09_across_europe.2024.reproduced.html"]
    assert not [label for label in menu.values() if re.search(r"[a-z]-20\d\d", label)]  # as in spain-2011-2013


def test_the_manual_is_in_the_order_of_the_readme(pages):
    in_readme = re.findall(r"docs/(\w+)\.md", (ROOT / "README.md").read_text("utf-8").partition("## The manual")[2])
    in_site = re.findall(r'href="(\w+)\.html"', re.search("<h2>Manual</h2>.*?</nav>", pages["index.html"])[0])
    assert in_site == [*(page for page in in_readme if page != "glossary"), "credits"]


def test_formulas_and_the_gallerys_pictures_are_inside_their_pages(pages):
    assert pages["03_dudek2018.html"].count('<svg role="img"') > 5
    pictures = (ROOT / "figures" / "README.md").read_text("utf-8").count("![")
    assert pages["figures.html"].count('<img src="data:image/png') == pictures > 0


def test_the_site_needs_nothing_from_outside_and_has_no_broken_link(site, pages):
    broken = []
    for name, html in pages.items():
        assert 'class="contents"' in html or "<h2 id=" not in html, name
        assert not re.search(r'<script|src="(?!data:)|<link(?! rel="icon")', html), name
        for target, anchor in re.findall(r'<a href="(?!https?:)([^"#]*)#?([^"]*)"', html):
            file = (site / (target or name)).resolve()
            is_there = file.is_file() and file.is_relative_to(site.resolve())
            if not is_there or (anchor and f'id="{anchor}"' not in pages[file.name]):
                broken.append(f"{name}: {target}#{anchor}")
    assert not broken
