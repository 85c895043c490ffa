"""Write the static site to build/site/: the README, both editions of the notebooks, the gallery and the manual."""

import re
import shutil
from base64 import b64encode
from functools import partial
from html import escape, unescape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from mdit_py_plugins.anchors.index import slugify

from epflib.book.editions import NOTEBOOKS, FullRun, full_runs
from epflib.book.ipynb import nbformat
from epflib.book.pages import markdown_html, notebook_html, page
from epflib.book.running import notebook_titles
from epflib.data.catalog import CATALOG
from epflib.files import ROOT, atomic, write_text

README, GALLERY, CREDITS = ROOT / "README.md", ROOT / "figures" / "README.md", ROOT / "data" / "README.md"
GLOSSARY = ROOT / "docs" / "glossary.md"
_NAMED_PAGES = {README: "index.html", GALLERY: "figures.html", CREDITS: "credits.html"}


class Entry(NamedTuple):
    """A page in the menu. `prices` says on which a reproduction ran, and a further one stands under the first."""

    source: Path
    label: str
    prices: str = ""
    is_further: bool = False


def _page_name(path: Path) -> str:
    usual = f"{path.stem}.reproduced.html" if path.parent.name == "reproduced" else f"{path.stem}.html"
    return _NAMED_PAGES.get(path, usual)


def _relink(folder: Path, target: str) -> str:
    file, mark, anchor = unquote(unescape(target)).partition("#")
    source = (folder / file).resolve()
    if source.suffix == ".png" and source.is_file():
        return source.relative_to(ROOT).as_posix()
    anchor = slugify(anchor)  # Jupyter keeps a heading's capitals and punctuation in its anchor, and the pages do not
    if not file:
        return mark + anchor
    return _page_name(source) + mark + anchor if source.suffix in (".md", ".ipynb") and source.exists() else target


def _body(source: Path) -> str:
    """The HTML of a page or a notebook, with its pictures inside it."""

    def embedded(picture: re.Match[str]) -> str:
        return f'<img src="data:image/png;base64,{b64encode((ROOT / picture[1]).read_bytes()).decode()}"'

    relink = partial(_relink, source.parent)
    if source.suffix == ".md":
        html = markdown_html(source.read_text("utf-8"), relink)
    else:
        html = notebook_html(nbformat.read(source, as_version=4), relink)
    return re.sub(r'<img src="(figures/[^"]+)"', embedded, html)


def _copy_linked_pictures(html: str, out: Path) -> None:
    """A browser does not follow a link to embedded data, so these must be files."""
    for picture in re.findall(r'<a href="(figures/[^"]+\.png)"', html):
        with atomic(out / picture) as scratch:
            shutil.copyfile(ROOT / picture, scratch)


def _under_its_heading(document: Path) -> Entry:
    headings = [line for line in document.read_text("utf-8").splitlines() if line.startswith("# ")]
    return Entry(document, headings[0].removeprefix("# "))


def _prices(run: FullRun) -> str:
    """A run's data in words, where its name would tell a reader nothing."""
    return CATALOG[run.data].summary.partition(", with ")[0] if run.data in CATALOG else run.label


def _manual() -> list[Path]:
    """The manual's pages in the order of the README's closing table. One that it lacks comes last."""
    listed = README.read_text("utf-8").rpartition("\n## ")[2]
    return sorted((ROOT / "docs").glob("*.md"), key=lambda page: (len(listed.partition(f"docs/{page.name}")[0]), page))


def _menu() -> dict[str, list[Entry]]:
    """The pages by section, in the order in which a newcomer needs them."""
    titles = notebook_titles()
    start_here, *notebooks = (Entry(NOTEBOOKS / f"{name}.ipynb", title) for name, title in titles.items())
    reproductions = [
        Entry(run.edition, title, _prices(run), is_further=run.stem != name)
        for name, title in titles.items()
        for run in reversed(full_runs(name))
        if run.edition and run.edition.is_file()
    ]
    overview = [Entry(README, "Overview and findings"), Entry(GALLERY, "The papers' figures and tables")]
    return {
        "epflib": [start_here, *overview, _under_its_heading(GLOSSARY)],
        "The reproductions": reproductions,
        "The notebooks on Dutch prices": notebooks,
        "Manual": [_under_its_heading(document) for document in [*_manual(), CREDITS] if document != GLOSSARY],
    }


def _navigation(menu: dict[str, list[Entry]], current: Entry) -> str:
    def link(entry: Entry) -> str:
        mark = ' aria-current="page"' if entry == current else ""
        words = escape(entry.label)
        if entry.is_further:
            words = f"<small>also: {escape(entry.prices)}</small>"
        elif entry.prices:
            words += f"<br><small>{escape(entry.prices)}</small>"
        return f'<a href="{_page_name(entry.source)}"{mark}>{words}</a>'

    sections = [f"<h2>{heading}</h2>{''.join(map(link, entries))}" for heading, entries in menu.items()]
    return f"<nav>{''.join(sections)}</nav>"


def build_site(out: Path) -> None:
    """Write a page for each entry of the menu."""
    menu = _menu()
    for entries in menu.values():
        for entry in entries:
            title = f"{entry.label} ({entry.prices})" if entry.prices else entry.label
            title = _under_its_heading(README).label if entry.source == README else title
            body = _body(entry.source)
            _copy_linked_pictures(body, out)
            write_text(out / _page_name(entry.source), page(title, body, _navigation(menu, entry)))


if __name__ == "__main__":
    build_site(ROOT / "build" / "site")
    print("Open build/site/index.html")
