"""Execute a chapter's notebook, and make it a page of the book."""

import json
import logging
import os
import re
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
import papermill

from gc3core.book import links
from gc3core.book.chapter import DOWNLOADS_URL, DOWNLOADS_VARIABLE
from gc3core.book.contents import Page
from gc3core.book.parameters import assignments, with_values
from gc3core.errors import Gc3Error, InputError
from gc3core.legacy.two_sizes import belongs

_KERNEL = "gc3-book"
# Imports and compilation make many objects that last, which the collector would scan too often.
COLLECT_RARELY = "import gc; gc.set_threshold(200_000); del gc"
_TITLE = re.compile(r"^# (.*)", re.MULTILINE)


def read_notebook(path: Path) -> Any:
    """Read a notebook, or say why not."""
    try:
        return nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except (OSError, ValueError, AttributeError, nbformat.ValidationError) as error:
        raise InputError(f"cannot read the notebook {path}: {error}") from None


def defaults(path: Path) -> dict[str, Any]:
    """The values in a notebook's parameters cell."""
    cells = [c for c in read_notebook(path).cells if "parameters" in c.metadata.get("tags", ())]
    try:
        return assignments(cells[0].source) if cells else {}
    except SyntaxError as error:
        raise InputError(f"the parameters cell of {path} is not valid Python: {error}") from None


def execute(
    page: Page, path: Path, sources: Path, values: dict[str, Any], buttons: str
) -> list[str]:
    """Execute a page's notebook into the book's `sources`. Returns what it wants announced."""
    own = defaults(path)
    downloads = sources / DOWNLOADS_URL
    parameters = own | {name: values[name] for name in values if name in own} | dict(page.fixed)
    logging.getLogger("papermill").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory() as folder:
        _offer_kernel(Path(folder), downloads)
        try:
            notebook = papermill.execute_notebook(
                str(path), None, parameters, kernel_name=_KERNEL, progress_bar=False
            )
        except papermill.PapermillExecutionError as error:
            cause = f"{error.ename}: {error.evalue}"
            raise Gc3Error(f"{path.name} failed in cell {error.cell_index + 1}: {cause}") from None
        except RuntimeError as error:
            raise Gc3Error(f"{path.name} failed: {error}") from None
    (downloads / path.name).write_bytes(path.read_bytes())
    nbformat.write(_as_page(notebook, page, parameters, buttons), sources / f"{page.name}.ipynb")
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    return [note for out in outputs if (note := out.get("metadata", {}).get("gc3_announce"))]


def _offer_kernel(folder: Path, downloads: Path) -> None:
    """Register this very interpreter, whatever the user's own "python3" kernel is."""
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    argv += ["--IPKernelApp.log_level=CRITICAL", "--HistoryManager.enabled=False"]
    argv += [f"--IPKernelApp.exec_lines={COLLECT_RARELY}"]
    spec = {
        "argv": argv,
        "display_name": "Python 3",
        "language": "python",
        "env": {DOWNLOADS_VARIABLE: str(downloads)},
    }
    (folder / "kernels" / _KERNEL).mkdir(parents=True)
    (folder / "kernels" / _KERNEL / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")
    os.environ["JUPYTER_PATH"] = str(folder)


def _as_page(notebook: Any, page: Page, parameters: dict[str, Any], buttons: str) -> Any:
    """Show the parameters once and folded, point the links at pages, and add the buttons."""
    notebook.metadata.pop("papermill", None)
    notebook.cells = [
        cell
        for cell in notebook.cells
        if belongs(cell, page.fixed) and "injected-parameters" not in cell.metadata.get("tags", ())
    ]
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = links.for_site(cell.source)
        if "parameters" in cell.metadata.get("tags", ()):
            cell.source = with_values(cell.source, parameters)
            cell.metadata["tags"] = ["remove-input" if page.name == "index" else "hide-input"]
            prompts = ("code_prompt_show", "code_prompt_hide")
            cell.metadata["mystnb"] = dict.fromkeys(prompts, "parameters")
    for cell in notebook.cells:
        title = _TITLE.search(cell.source)
        if cell.cell_type == "markdown" and title:
            heading = f"# {page.title or title[1]}\n\n{buttons}\n"
            cell.source = cell.source[: title.start()] + heading + cell.source[title.end() :]
            break
    return notebook
