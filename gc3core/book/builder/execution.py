"""Execute a chapter's notebook."""

import json
import logging
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
import papermill

from gc3core import paths
from gc3core.book.builder.pages import as_page, defaults, read_notebook, with_solutions_as_code
from gc3core.book.builder.repository import Repository, how_to_install
from gc3core.book.chapter import DOWNLOADS_URL, DOWNLOADS_VARIABLE
from gc3core.book.contents import Page
from gc3core.errors import Gc3Error

_KERNEL = "gc3-book"
# Imports and compilation make many objects that last, which the collector would scan too often.
COLLECT_RARELY = "import gc; gc.set_threshold(200_000); del gc"


def execute(
    page: Page,
    path: Path,
    folder: Path,
    sources: Path,
    values: dict[str, Any],
    buttons: str,
    repository: Repository | None = None,
) -> list[str]:
    """Execute a page's notebook into the book's `sources`. Returns what it wants announced.

    It can import the modules in `folder`.
    """
    own = defaults(path)
    downloads = sources / DOWNLOADS_URL
    changed = {name: values[name] for name in values if name in own} | dict(page.fixed)
    logging.getLogger("papermill").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory() as kernels:
        _offer_kernel(Path(kernels), downloads, folder)
        try:
            notebook = papermill.execute_notebook(
                with_solutions_as_code(read_notebook(path)),
                None,
                changed,
                kernel_name=_KERNEL,
                language="python",
                progress_bar=False,
                cwd=folder if page.is_readers else None,
            )
        except papermill.PapermillExecutionError as error:
            cause = f"{error.ename}: {error.evalue}"
            if page.is_readers:
                cause += ". To leave a notebook out of the book, start its name with _"
            raise Gc3Error(f"{path.name} failed in cell {error.cell_index + 1}: {cause}") from None
        except RuntimeError as error:
            raise Gc3Error(f"{path.name} failed: {error}") from None
    download = read_notebook(path)
    download.cells.insert(0, nbformat.v4.new_markdown_cell(how_to_install(repository)))
    nbformat.write(download, downloads / path.name)
    nbformat.write(as_page(notebook, page, own | changed, buttons), sources / f"{page.name}.ipynb")
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    return [note for out in outputs if (note := out.get("metadata", {}).get("gc3_announce"))]


def _offer_kernel(folder: Path, downloads: Path, modules: Path) -> None:
    """Register this very interpreter, whatever the user's own "python3" kernel is."""
    importable = f"__import__('sys').path.append({str(modules.resolve())!r})"
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    argv += ["--IPKernelApp.log_level=CRITICAL", "--HistoryManager.enabled=False"]
    argv += [f"--IPKernelApp.exec_lines={COLLECT_RARELY}; {importable}"]
    variables = {DOWNLOADS_VARIABLE: downloads, "GC3_STORE": paths.default_store().resolve()}
    spec = {
        "argv": argv,
        "display_name": "Python 3",
        "language": "python",
        # Jupyter would expand a "$".
        "env": {name: str(path).replace("$", "$$") for name, path in variables.items()},
    }
    (folder / "kernels" / _KERNEL).mkdir(parents=True)
    (folder / "kernels" / _KERNEL / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")
    os.environ["JUPYTER_PATH"] = str(folder)
