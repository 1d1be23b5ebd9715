"""The book's computed pages: which notebook makes each, and how it is executed."""

import itertools
import json
import logging
import os
import re
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
import papermill

from gc3core.book.parameters import assignments
from gc3core.book.show import DOWNLOADS_URL, DOWNLOADS_VARIABLE
from gc3core.errors import Gc3Error, InputError

_KERNEL = "gc3-book"


class Page(NamedTuple):
    """A page, its notebook, and the parameters that make it this page."""

    name: str
    notebook: str
    fixed: tuple[tuple[str, Any], ...] = ()
    title: str = ""


# The slowest come first, so that the workers end together.
PAGES = (
    Page("provenance", "provenance"),
    Page("hsa_ea", "hsa_ea"),
    Page("verdicts", "verdicts"),
    Page("index", "findings"),
    Page("beyond", "beyond"),
    Page("phase_transition_500", "phase_transition", (("n", 500),), "Phase transition, n=500"),
    Page("phase_transition_1000", "phase_transition", (("n", 1000),), "Phase transition, n=1000"),
    Page("dsatur", "dsatur"),
    Page("structure", "structure"),
    Page("statistics", "statistics"),
    Page("readings", "readings"),
    Page("problem", "problem"),
    Page("performance", "performance"),
)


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


def execute(page: Page, notebooks: Path, sources: Path, values: dict[str, Any]) -> list[str]:
    """Execute a page's notebook into the book's `sources`. Returns what it wants announced."""
    path, downloads = notebooks / f"{page.notebook}.ipynb", sources / DOWNLOADS_URL
    own = defaults(path)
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
    nbformat.write(_as_page(notebook, page), sources / f"{page.name}.ipynb")
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    return [note for out in outputs if (note := out.get("metadata", {}).get("gc3_announce"))]


def _offer_kernel(folder: Path, downloads: Path) -> None:
    """Register this very interpreter, whatever the user's own "python3" kernel is."""
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    spec = {
        "argv": [*argv, "--IPKernelApp.log_level=CRITICAL", "--HistoryManager.enabled=False"],
        "display_name": "Python 3",
        "language": "python",
        "env": {DOWNLOADS_VARIABLE: str(downloads)},
    }
    (folder / "kernels" / _KERNEL).mkdir(parents=True)
    (folder / "kernels" / _KERNEL / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")
    os.environ["JUPYTER_PATH"] = str(folder)


def _folded(cells: list[Any], page: Page) -> Any:
    """Consecutive code cells as one, with their code behind a single toggle."""
    tags = [tag for cell in cells for tag in cell.metadata.get("tags", ())]
    removed = page.name == "index" or "remove-input" in tags
    what = "parameters and code" if "injected-parameters" in tags else "code"
    return nbformat.v4.new_code_cell(
        "\n\n".join(cell.source.strip() for cell in cells),
        outputs=[output for cell in cells for output in cell.outputs],
        metadata={
            "tags": ["remove-input" if removed else "hide-input"],
            "mystnb": {"code_prompt_show": what, "code_prompt_hide": what},
        },
    )


def _as_page(notebook: Any, page: Page) -> Any:
    """Fold the code away, show the parameters once, and link the notebook."""
    notebook.metadata.pop("papermill", None)
    cells = [c for c in notebook.cells if "parameters" not in c.metadata.get("tags", ())]
    notebook.cells = []
    for kind, group in itertools.groupby(cells, lambda cell: cell.cell_type):
        alike = list(group)
        notebook.cells += [_folded(alike, page)] if kind == "code" else alike
    if page.title:
        notebook.cells[0].source = re.sub(
            r"# .*", f"# {page.title}", notebook.cells[0].source, count=1
        )
    name = f"{page.notebook}.ipynb"
    footer = f'<p>The notebook: <a download href="{DOWNLOADS_URL}/{name}">{name}</a></p>'
    notebook.cells.append(nbformat.v4.new_markdown_cell(footer))
    return notebook
