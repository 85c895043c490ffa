"""The static site: the README, the notebooks with their stored outputs, and the manual."""

import re
from base64 import b64encode
from html import escape
from pathlib import Path

from epflib.book.pages import markdown_html, notebook_html, page
from epflib.book.running import notebook_titles, read_notebook
from epflib.files import ROOT, write_text


def _page_name(path: Path) -> str:
    if path.name == "README.md":
        return "index.html" if path.parent == ROOT else "credits.html"
    return f"{path.stem}.html"


def _document_html(path: Path) -> str:
    def relink(target: str) -> str:
        file, mark, anchor = target.partition("#")
        source = (path.parent / file).resolve()
        if source.suffix == ".png":
            return f"data:image/png;base64,{b64encode(source.read_bytes()).decode()}"
        return _page_name(source) + mark + anchor if source.suffix in (".md", ".ipynb") and source.exists() else target

    return markdown_html(path.read_text("utf-8"), relink)


def build_site(out: Path) -> None:
    """Write one self-contained page for each notebook and each page of the manual."""

    def documents(*paths: Path) -> dict[str, tuple[str, str]]:
        titles = [re.sub(r"^# ", "", path.read_text("utf-8").splitlines()[0]) for path in paths]
        return {_page_name(path): (title, _document_html(path)) for path, title in zip(paths, titles)}

    sections = {
        "epflib": documents(ROOT / "README.md"),
        "Notebooks": {f"{n}.html": (title, notebook_html(read_notebook(n))) for n, title in notebook_titles().items()},
        "Manual": documents(*sorted((ROOT / "docs").glob("*.md")), ROOT / "data" / "README.md"),
    }
    navigation = "".join(
        f"<h2>{heading}</h2>" + "".join(f'<a href="{name}">{escape(title)}</a>' for name, (title, _) in pages.items())
        for heading, pages in sections.items()
    )
    for pages in sections.values():
        for name, (title, body) in pages.items():
            marked = navigation.replace(f'href="{name}"', f'href="{name}" aria-current="page"')
            write_text(out / name, page(title, body, f"<nav>{marked}</nav>"))
