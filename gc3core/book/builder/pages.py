"""Read a chapter's notebook, and make it a page of the book."""

import re
from pathlib import Path
from typing import Any

import nbformat

from gc3core.book.builder import links
from gc3core.book.builder.numbering import number_items
from gc3core.book.contents import Page
from gc3core.book.parameters import assignments, with_values
from gc3core.errors import InputError
from gc3core.legacy.two_sizes import belongs

_TITLE = re.compile(r"^# (.*)|^(.+)\n=+$", re.MULTILINE)
_FRONT_MATTER = re.compile(r"(?:---\n.*?\n---\n)?", re.DOTALL)
_CODE = re.compile(r"^```python\n(.*?)\n```", re.MULTILINE | re.DOTALL)
_PROMPTS = ("code_prompt_show", "code_prompt_hide")


def read_notebook(path: Path) -> Any:
    """Read a notebook, or say why not."""
    try:
        return nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except (OSError, ValueError, AttributeError, nbformat.ValidationError) as error:
        raise InputError(f"cannot read the notebook {path}: {error}") from None


def defaults(notebook: Any, path: Path) -> dict[str, Any]:
    """The values in the parameters cell of the notebook from `path`."""
    cells = [cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", ())]
    try:
        return assignments(cells[0].source) if cells else {}
    except SyntaxError as error:
        raise InputError(f"the parameters cell of {path} is not valid Python: {error}") from None


def with_solutions_as_code(notebook: Any) -> Any:
    """A solution is text, so that Run All does not give it away. The book runs it, and folds it."""
    for place, cell in enumerate(notebook.cells):
        code = _CODE.search(cell.source)
        if "solution" in cell.metadata.get("tags", ()) and cell.cell_type == "markdown" and code:
            look = cell.metadata.get("mystnb", {}) | dict.fromkeys(_PROMPTS, "a solution")
            metadata = {"tags": ["hide-cell"], "mystnb": look}
            notebook.cells[place] = nbformat.v4.new_code_cell(code[1], metadata=metadata)
    return notebook


def as_page(notebook: Any, page: Page, parameters: dict[str, Any], buttons: str) -> Any:
    """Show the parameters once and folded, link to pages, and add numbers and buttons."""
    notebook.metadata.pop("papermill", None)
    notebook.cells = [
        cell
        for cell in notebook.cells
        if belongs(cell, page.fixed) and "injected-parameters" not in cell.metadata.get("tags", ())
    ]
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = links.for_site(_with_attachments(cell))
        if "parameters" in cell.metadata.get("tags", ()):
            cell.source = with_values(cell.source, parameters)
            cell.metadata["tags"] = ["remove-input" if page.name == "index" else "hide-input"]
            cell.metadata["mystnb"] = dict.fromkeys(_PROMPTS, "parameters")
    number_items(notebook, page)
    _add_buttons(notebook, page, buttons)
    return notebook


def as_text_page(text: str, page: Page) -> str:
    """A chapter that is a Markdown file, with the title, links and numbers of any other."""
    front_matter = _FRONT_MATTER.findall(text)[0]
    cell = nbformat.v4.new_markdown_cell(text.removeprefix(front_matter))
    cells = as_page(nbformat.v4.new_notebook(cells=[cell]), page, {}, "").cells
    return front_matter + "\n\n".join(cell.source for cell in cells)


def _with_attachments(cell: Any) -> str:
    """A cell's text, with its pasted images inside, since Jupyter Book would not find them."""
    text: str = cell.source
    for name, images in cell.pop("attachments", {}).items():
        for kind, data in images.items():
            text = text.replace(f"attachment:{name}", f"data:{kind};base64,{''.join(data.split())}")
    return text


def _add_buttons(notebook: Any, page: Page, buttons: str) -> None:
    """Put them under the title. A notebook without one gets its file's name."""
    for cell in notebook.cells:
        title = _TITLE.search(cell.source.partition("```")[0])
        if cell.cell_type == "markdown" and title:
            heading = f"# {page.title or title[1] or title[2]}\n\n{buttons}\n"
            cell.source = cell.source[: title.start()] + heading + cell.source[title.end() :]
            return
    name = re.sub(r"([^\w\s])", r"\\\1", page.notebook.replace("_", " "))  # it stays text
    notebook.cells.insert(0, nbformat.v4.new_markdown_cell(f"# {name}\n\n{buttons}"))
