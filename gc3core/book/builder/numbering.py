"""Numbers and anchors for a page's figures and tables, and a Sphinx extension to search for them.

Ours are called "Figure F2", with the chapter's letter, since a plain number is the paper's.
"""

import re
from collections import Counter
from typing import Any

import nbformat

from gc3core import paths
from gc3core.book.contents import NOTEBOOK_OF, Page

TEXT_CHAPTERS = ("departures", "bibliography")  # the other shipped .md pages are the manual
_ALPHABET = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # I and O would read as digits
_UNSEEN = {"hide-cell", "hide-output", "remove-cell", "remove-output"}
_CODE_OR_TABLE = re.compile(r"^```(?s:.*?)^```|^(?P<table>\|.*\n\|[-:| ]+)$", re.MULTILINE)
_DRAWN = re.compile("gc3-player|plotly-graph-div")  # the classes of figures in HTML
_ANCHOR = re.compile(r' id="(figure|table)-([\w.-]+)"')
_SPELLINGS = {"figure": ("figure", "fig.", "fig"), "table": ("table",)}


def _prefix(page: Page) -> str:
    """A letter in the order of reading. A reader's chapter has its name, and so shifts none."""
    contents = (paths.BOOK / "_toc.yml").read_text(encoding="utf-8")
    listed = re.findall(r"(?:root|file): (\S+)", contents)
    names = [name for name in listed if name in NOTEBOOK_OF or name in TEXT_CHAPTERS]
    if page.name not in names:
        return f"{page.name.rstrip('-')}-"
    rounds, place = divmod(names.index(page.name), len(_ALPHABET))
    return _ALPHABET[place] * (rounds + 1)


def _kind(output: Any) -> str:
    data = output.get("data", {})
    html = data.get("text/html", "")
    if any(mime.startswith("image/") for mime in data) or _DRAWN.search(html):
        return "Figure"
    return "Table" if "<table" in html else ""


def number_items(notebook: Any, page: Page) -> None:
    """Put an anchor above each figure and table. Its number starts the caption, or stands there."""
    prefix, counts = _prefix(page), Counter[str]()

    def next_anchor(kind: str, caption: Any = None) -> str:
        counts[kind] += 1
        number = f"{prefix}{counts[kind]}"
        anchor = f"{kind}-{number}".lower()
        label = f'<a class="gc3-number" href="#{anchor}">{kind} {number}</a>'
        if caption:
            caption.source = f"{label} {caption.source}"
        return f'<div class="gc3-anchor" id="{anchor}">{"" if caption else label}</div>'

    def with_anchor(found: re.Match[str]) -> str:
        return f"{next_anchor('Table')}\n\n{found[0]}" if found["table"] else found[0]

    for cell, following in zip(notebook.cells, [*notebook.cells[1:], None], strict=True):
        if _UNSEEN & set(cell.metadata.get("tags", ())):
            continue
        if cell.cell_type == "markdown":
            cell.source = _CODE_OR_TABLE.sub(with_anchor, cell.source)
        has_caption = following and "caption" in following.metadata.get("tags", ())
        items = [output for output in cell.get("outputs", ()) if _kind(output)]
        for item in items:
            html = next_anchor(
                _kind(item), following if has_caption and item is items[-1] else None
            )
            if item is items[0] and "id" in cell:  # JupyterLab's address of a cell works here too
                html = f'<div class="gc3-anchor" id="cell-id={cell.id}"></div>{html}'
            place = list(map(id, cell.outputs)).index(id(item))
            cell.outputs.insert(place, nbformat.v4.new_output("display_data", {"text/html": html}))


def setup(app: Any) -> dict[str, bool]:
    """Make each anchor an entry of Sphinx's index. Its search ignores numbers everywhere else."""
    from sphinx import addnodes

    def add_entries(_: Any, doctree: Any) -> None:
        entries = [
            ("single", f"{word} {number}", f"{kind}-{number}", "main", None)
            for kind, number in _ANCHOR.findall(doctree.astext())
            for word in _SPELLINGS[kind]
        ]
        doctree.append(addnodes.index(entries=entries))

    app.connect("doctree-read", add_entries)
    return {"parallel_read_safe": True}
