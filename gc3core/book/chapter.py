"""What a chapter's notebook needs from the book: its notice, captions and downloads."""

import base64
import inspect
import os
from html import escape
from pathlib import Path
from typing import Any

import pandas as pd
from IPython import get_ipython
from IPython.display import HTML, Markdown, display

from gc3core import legacy
from gc3core.book.contents import NOTEBOOK_OF
from gc3core.book.parameters import check_edited, check_injected
from gc3core.extras.formats.writing import as_csv
from gc3core.plots import style
from gc3core.support import progress

DOWNLOADS_VARIABLE = "GC3_BOOK_DOWNLOADS"  # set while the book is built
DOWNLOADS_URL = "_static/downloads"
YOURS = (
    "The figures and tables on this page follow your parameters. The text and its numbers "
    "discuss the shipped runs, so the two may disagree."
)


def block(content: str, kind: str = "", **metadata: Any) -> None:
    """Show HTML. MathJax leaves it alone, so a user's "$" is no formula."""
    classes = f"gc3 {kind} tex2jax_ignore mathjax_ignore"
    display(HTML(f'<div class="{classes}">{content}</div>'), metadata=metadata)


def begin(as_written: bool = True, *, parameters: str = "") -> None:
    """Start a chapter: refuse a misspelled parameter, and set the look of figures and tables.

    Parameters
    ----------
    as_written
        Whether the parameters are those that the text was written for. See `notice_unless`.
    parameters
        Their names, separated by spaces. The cell headed "# Parameters:" may set no other.
    """
    check_injected()
    if parameters:
        check_edited(parameters.split())
    if hasattr(shell := get_ipython(), "kernel"):
        from matplotlib_inline.backend_inline import set_matplotlib_formats

        shell.run_line_magic("matplotlib", "inline")
        set_matplotlib_formats("retina")
    style.use()
    pd.set_option("display.html.use_mathjax", False, "display.max_colwidth", None)
    notice_unless(as_written)


def notice_unless(as_written: bool) -> None:
    """Say that the figures are the reader's and the text is not, unless `as_written`."""
    if not as_written:
        block(f"<strong>{YOURS}</strong>", "gc3-notice")


def partial(message: str) -> None:
    """Say that results are partial: on the page, and in the terminal if nobody sees the page."""
    if get_ipython() is None:
        progress.announce(message)
        return
    block(f"<strong>{escape(message)}</strong>", "gc3-notice", gc3_announce=message)
    if progress.in_unwatched_notebook() and not os.environ.get(DOWNLOADS_VARIABLE):
        progress.announce(message)


def link_to(page: str) -> str:
    """The address of a chapter: its page while the book is built, and otherwise its notebook."""
    if os.environ.get(DOWNLOADS_VARIABLE):
        return f"{page}.html"
    return f"{NOTEBOOK_OF[page]}.ipynb"


def source(*functions: Any) -> None:
    """Show the source of functions, compiled or not."""
    texts = [inspect.getsource(getattr(each, "py_func", each)) for each in functions]
    display(Markdown("```python\n" + "\n\n".join(texts) + "```"))


def depth(runs: pd.DataFrame) -> None:
    """Say under a figure how many graphs and runs it rests on."""
    per_graph = runs.groupby(["solver", "graph_key"], sort=False).size()
    fewest = per_graph.groupby("solver", sort=False).min()
    each = "; ".join(f"{k} of {', '.join(same.index)}" for k, same in fewest.groupby(fewest))
    note = f"{runs['graph_key'].nunique():,} graphs in all. Runs on each graph: {each}."
    block(f"<p>{escape(note)}</p>", "gc3-caption")


def announce(message: str) -> None:
    """Show a sentence, which `gc3 book` prints too."""
    block(f"<p>{escape(message)}</p>", gc3_announce=message)


def download(name: str, table: pd.DataFrame) -> None:
    """Link to `table` as NAME.csv: a file of the site, or else data inside the link."""
    content = as_csv(list(table), table.itertuples(index=False)).encode("utf-8-sig")
    if folder := os.environ.get(DOWNLOADS_VARIABLE):
        (Path(folder) / f"{name}.csv").write_bytes(content)
        target = f"{DOWNLOADS_URL}/{name}.csv"
    else:
        target = f"data:text/csv;base64,{base64.b64encode(content).decode()}"
    anchor = f'<a download="{escape(name)}.csv" href="{escape(target)}">{escape(name)}.csv</a>'
    block(f"<p>The numbers: {anchor}</p>", "gc3-caption")


def __getattr__(name: str) -> Any:
    return legacy.moved(__name__, name)
