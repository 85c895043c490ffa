"""Markdown and notebooks as HTML pages that need no network and no script."""

import re
from collections.abc import Callable
from functools import cache, partial
from html import escape, unescape
from itertools import groupby
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from markdown_it import MarkdownIt
from mdit_py_plugins.anchors import anchors_plugin
from mdit_py_plugins.anchors.index import slugify
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from epflib.book.ipynb import NotebookNode
from epflib.book.markup import output_html

# A page has one fold for a whole solution, in place of those of its outputs and its answer.
_FOLD = re.compile(r"<details>\s*<summary>.*?</summary>|</details>")


@cache
def _formula(latex: str, inline: bool) -> str:
    """SVG, which looks the same whatever fonts the reader has."""
    import ziamath  # it reads its font, and some pages have no formula

    ziamath.config.svg2 = False
    drawing = ziamath.Latex(latex.strip(), size=17, inline=inline)
    attributes = f'role="img" aria-label="{escape(latex)}" style="vertical-align:{drawing.getyofst() - 1:.1f}px"'
    return drawing.svg().replace("<svg ", f"<svg {attributes} ", 1)


def _python(code: str) -> str:
    return highlight(code, PythonLexer(), HtmlFormatter(nowrap=True))


def markdown_html(text: str, relink: Callable[[str], str] = str) -> str:
    """Raw HTML in the text is shown as text. `relink` maps the target of each link and picture."""

    def coloured(code: str, language: str, _: Any) -> str:
        return _python(code) if language == "python" else ""

    parser = MarkdownIt("commonmark", {"html": False, "highlight": coloured}).enable("table")
    parser.use(dollarmath_plugin, renderer=lambda latex, options: _formula(latex, not options["display_mode"]))
    parser.use(anchors_plugin, max_level=6)
    html = parser.render(re.sub(r"(?m)^<!--.*-->$", "", text))
    return re.sub(r'(<a href|<img src)="([^"]*)"', lambda link: f'{link[1]}="{relink(link[2])}"', html)


def _beside(target: str) -> str:
    """Notebooks that are run together end up in one folder. A page's anchors lack Jupyter's capitals and commas."""
    link = re.fullmatch(r"(?:(?:reproduced/)?(\w+)\.ipynb)?(?:#(.*))?", target)
    if not link:
        return target
    file = f"{link[1]}.html" if link[1] else ""
    return f"{file}#{slugify(unquote(unescape(link[2])))}" if link[2] else file


def notebook_html(notebook: NotebookNode, relink: Callable[[str], str] = _beside) -> str:
    """Prose, code and outputs. Each solution is folded, with its answer."""

    def cell_html(cell: NotebookNode) -> str:
        if cell.cell_type == "markdown":
            return markdown_html(_FOLD.sub("", cell.source), relink)
        shown = [output.get("data") or {"text/plain": output.get("text", "")} for output in cell.get("outputs", ())]
        outputs = "".join(output_html(data, partial(markdown_html, relink=relink)) for data in shown)
        return f'<pre class="source">{_python(cell.source)}</pre>{_FOLD.sub("", outputs)}'

    parts = []
    for folded, cells in groupby(notebook.cells, key=lambda cell: "solution" in cell.metadata.get("tags", ())):
        html = "\n".join(map(cell_html, cells))
        parts.append(f"<details><summary>Solution</summary>{html}</details>" if folded else html)
    return "\n".join(parts)


def _with_contents(body: str) -> str:
    """A table of contents, in front of the first section."""
    sections = list(re.finditer(r'<h([23]) id="([^"]+)">(.*?)</h\1>', body))
    if not sections:
        return body
    links = "".join(f'<li class="level{s[1]}"><a href="#{s[2]}">{re.sub("<[^>]+>", "", s[3])}</a>' for s in sections)
    place = sections[0].start()
    return f'{body[:place]}<div class="contents"><strong>Contents</strong><ul>{links}</ul></div>{body[place:]}'


def page(title: str, body: str, navigation: str = "") -> str:
    """A whole page, with its style sheet inside."""
    style = Path(__file__).with_name("page.css").read_text("utf-8") + HtmlFormatter().get_style_defs("pre")
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">'
        f"<title>{escape(title)}</title><style>{style}</style></head>\n"
        f"<body>{navigation}<main>\n{_with_contents(body)}\n</main></body></html>\n"
    )
