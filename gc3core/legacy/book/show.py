"""Put computed figures, tables and sentences on a page. All text is escaped, so it stays text."""

import html
import io
import re
from collections.abc import Mapping
from typing import Any

import pandas as pd
from IPython.display import HTML, Image, display
from matplotlib.figure import Figure

from gc3core.analysis.names import label
from gc3core.book import chapter
from gc3core.book.parameters import check_injected

_INTERVAL = re.compile(r"[-+]?[\d.]+ \[[-+\d.]+, [-+\d.]+\]")
_UNBROKEN = r'<span style="white-space: nowrap">\g<0></span>'
_SHORT = 22


class Markup(str):
    """HTML that is safe already."""


def escape(text: object) -> Markup:
    """`text` as HTML, unless it is `Markup`."""
    return text if isinstance(text, Markup) else Markup(html.escape(str(text)))


def link(text: str, target: str) -> Markup:
    """A hyperlink."""
    return Markup(f'<a href="{escape(target)}">{escape(text)}</a>')


def block(content: str, kind: str = "", anchor: str = "", **metadata: Any) -> None:
    """Show HTML. MathJax leaves it alone, so a user's "$" is no formula."""
    named = f' id="{escape(anchor)}"' if anchor else ""
    classes = f"gc3 {kind} tex2jax_ignore mathjax_ignore"
    display(HTML(f'<div class="{classes}"{named}>{content}</div>'), metadata=metadata)


def begin(notice: str = "") -> None:
    """Start a chapter: check its parameters, and show the study's notice if it has one."""
    check_injected()
    if notice:
        block(f"<strong>{escape(notice)}</strong>", "gc3-notice")


def text(*sentences: str, announce: bool = False) -> None:
    """A paragraph. With `announce`, `gc3 book` prints it too."""
    if plain := " ".join(filter(None, sentences)):
        block(f"<p>{escape(plain)}</p>", **({"gc3_announce": plain} if announce else {}))


def subheading(title: str, anchor: str = "") -> None:
    """A heading for one of several computed sections. Other pages can link to `anchor`."""
    block(f"<p>{escape(title)}</p>", "gc3-subheading", anchor)


def bullets(items: list[str]) -> None:
    """A list."""
    block("<ul>" + "".join(f"<li>{escape(item)}</li>" for item in items) + "</ul>")


def figure(drawing: Figure, title: str, caption: str, anchor: str = "") -> None:
    """A figure and its caption. Other pages can link to `anchor`."""
    if anchor:
        block("", "gc3-anchor", anchor)
    width = int(drawing.get_figwidth() * 96)
    drawing.savefig(png := io.BytesIO(), format="png", dpi=160)
    display(Image(png.getvalue(), width=width, alt=re.sub(r"[<>&\"]", " ", title)))
    block(f"<p><strong>{escape(title)}.</strong> {escape(caption)}</p>", "gc3-caption")


def text_cell(content: object) -> str:
    """A table cell. A short text, or a value and its interval, stays on one line."""
    kind = ' class="short"' if len(str(content)) <= _SHORT else ""
    return f"<td{kind}>{_INTERVAL.sub(_UNBROKEN, escape(content))}</td>"


def table_html(rows: pd.DataFrame, formats: Mapping[str, str] | None = None) -> str:
    """`formats` gives a column's format specification. Other floats get two decimals."""

    def cell(column: str, value: Any) -> str:
        if not isinstance(value, int | float):
            return text_cell(value)
        spec = (formats or {}).get(column, ".2f" if isinstance(value, float) else ",")
        return f'<td class="number">{"–" if value != value else format(value, spec)}</td>'

    numeric = dict.fromkeys(rows.select_dtypes("number"), ' class="number"')
    head = "".join(f"<th{numeric.get(name, '')}>{escape(name)}</th>" for name in rows)
    body = "".join(
        f"<tr>{''.join(cell(*item) for item in row.items())}</tr>"
        for row in rows.to_dict("records")
    )
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def table(rows: pd.DataFrame, formats: Mapping[str, str] | None = None) -> None:
    """A table. A column `solver` is shown with the algorithms' proper names."""
    if "solver" in rows:
        rows = rows.assign(solver=rows["solver"].map(label)).rename(columns={"solver": "algorithm"})
    block(table_html(rows, formats), "gc3-table")


def download(name: str, rows: pd.DataFrame) -> None:
    """A link to `rows` as CSV: a file of the site, or else data inside the link."""
    chapter.download(name, rows)
