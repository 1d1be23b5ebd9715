"""Links between chapters and manual pages, for each place where those files are put.

In the repository, a link leads to the file itself, so that it works in JupyterLab and on GitHub.
"""

import re
from collections.abc import Callable
from typing import Any
from urllib.parse import unquote

from gc3core.book.contents import NOTEBOOK_OF

_PAGE = r"\.(?:md|ipynb)"
_TARGET = re.compile(rf"(?<=\]\()[\w./%-]+{_PAGE}(?=[#) ])|(?<=\]\(<)[^>:\n]+{_PAGE}(?=[#>])")
_PAGE_OF = {notebook: page for page, notebook in NOTEBOOK_OF.items()}


def _retargeted(text: str, change: Callable[[str], str]) -> str:
    return _TARGET.sub(lambda found: change(found[0]), text)


def page_name(stem: str) -> str:
    """What a reader's file is called in the book."""
    return re.sub(r"[^\w-]+", "-", stem)


def for_site(text: str) -> str:
    """Markdown for the book's sources, where chapters and manual pages share one folder."""

    def change(target: str) -> str:
        target = re.sub(r"^\./|^(\.\./)?book/", "", target).replace("../notebooks/", "")
        folder, _, file = target.rpartition("/")
        stem, _, suffix = unquote(file).rpartition(".")
        if stem in _PAGE_OF and folder in ("", ".."):
            return target.removesuffix(file) + f"{_PAGE_OF[stem]}.ipynb"
        return target if folder else f"{page_name(stem)}.{suffix}"

    return _retargeted(text, change)


def for_working_copy(text: str) -> str:
    """A file's text for `gc3 init`, which puts the manual into book/ beside the notebooks."""
    return _retargeted(text, lambda x: re.sub(r"^\.\./book/", "book/", x).replace("notebooks/", ""))


def setup(app: Any) -> dict[str, bool]:
    """An extension for Sphinx, which would look for the picture "a b.png" as a%20b.png."""

    def unquote_pictures(_: Any, doctree: Any) -> None:
        for node in doctree.findall(lambda node: node.tagname == "image"):
            if ":" not in node["uri"]:
                node["uri"] = unquote(node["uri"])

    app.connect("doctree-read", unquote_pictures, priority=0)  # before it collects them
    return {"parallel_read_safe": True}
