"""Find the links in a folder's notebooks and Markdown pages that lead to no file in it, or to no heading."""

import re
from collections.abc import Iterator
from functools import cache
from html import unescape
from pathlib import Path
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from epflib.book.ipynb import nbformat

_MARKDOWN = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin)


def as_html(file: Path) -> str:
    """What a reader sees of a page, or of a notebook with its outputs."""
    if file.suffix == ".md":
        return _MARKDOWN.render(file.read_text("utf-8"))
    parts = []
    for cell in nbformat.read(file, as_version=4).cells:
        if cell.cell_type == "markdown":
            parts.append(_MARKDOWN.render(cell.source))
        for shown in (output.get("data", {}) for output in cell.get("outputs", ())):
            parts += [_MARKDOWN.render(shown.get("text/markdown", "")), shown.get("text/html", "")]
    return "\n".join(parts)


def anchors(html: str) -> set[str]:
    """Those that JupyterLab finds: each heading as it is, with hyphens for its spaces, and any that is written out."""
    headings = [re.sub("<[^>]+>", "", heading) for heading in re.findall(r"<h\d[^>]*>(.*?)</h\d>", html)]
    return {unescape(heading).replace(" ", "-") for heading in headings} | set(re.findall(r'<a id="([^"]+)"', html))


def dead_links(folder: Path) -> Iterator[str]:
    """Each as `file: link`."""
    folder, html = folder.resolve(), cache(as_html)
    for file in sorted([*folder.rglob("*.md"), *folder.rglob("*.ipynb")]):
        for link in map(unescape, re.findall(r'<(?:a|img)\b[^>]*? (?:href|src)="([^"]*)"', html(file))):
            address = urlsplit(link)
            if address.scheme:
                continue
            target = (file.parent / unquote(address.path)).resolve() if address.path else file
            works = target.is_file() and target.is_relative_to(folder)
            if works and address.fragment and target.suffix in (".md", ".ipynb"):
                works = unquote(address.fragment) in anchors(html(target))
            if not works:
                yield f"{file.relative_to(folder)}: {link}"
