"""Execute a notebook, or recall its outputs if nothing that they depend on has changed."""

import base64
import contextlib
import copy
import hashlib
import json
import logging
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat

from gc3core import paths
from gc3core.book.builder import inputs
from gc3core.book.builder.outputs import for_site, said
from gc3core.book.builder.pages import as_page, defaults, read_notebook, with_solutions_as_code
from gc3core.book.builder.repository import Repository, buttons, how_to_install
from gc3core.book.chapter import DOWNLOADS_URL, DOWNLOADS_VARIABLE
from gc3core.book.contents import Page
from gc3core.errors import Gc3Error

_KERNEL = "gc3-book"
# Imports and compilation make many objects that last, which the collector would scan too often.
COLLECT_RARELY = "import gc; gc.set_threshold(200_000); del gc"
Result = dict[str, Any]


def digest(*values: Any) -> str:
    """A name for these values."""
    return hashlib.sha256(json.dumps(values, default=repr).encode()).hexdigest()[:24]


class Job:
    """The making of a page from the notebook at `path`, which can import from `folder`."""

    def __init__(
        self, page: Page, path: Path, folder: Path, values: dict[str, Any], installation: str
    ) -> None:
        self.page, self.path, self.folder = page, path.resolve(), folder.resolve()
        self.original = read_notebook(path)
        self.notebook = with_solutions_as_code(copy.deepcopy(self.original))
        self.own = defaults(self.original, path)
        self.changed = {name: values[name] for name in values if name in self.own}
        self.changed.update(page.fixed)
        code = [(cell.source, cell.metadata.get("tags")) for cell in _code_cells(self.notebook)]
        self.key = digest(code, self.changed, installation)
        self.kept = paths.default_store() / ".book" / digest(self.folder) / f"{page.name}.json"

    def recall(self) -> Result | None:
        """The result of the last execution, if it still holds."""
        with contextlib.suppress(OSError, ValueError):
            result: Result = json.loads(self.kept.read_bytes())
            if result["key"] == self.key and not result["doubt"]:
                stamps = {path: inputs.stamp(path) for path in result["stamps"]}
                return result if stamps == result["stamps"] else None
        return None

    def execute(self) -> Result:
        """Execute the notebook, and keep the result for the next build."""
        with contextlib.suppress(OSError):  # first, since the notebook may look for the store
            self.kept.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as name:
            scratch = Path(name)
            _offer_kernel(scratch, self.folder)
            notebook = self._run()
            cells = _code_cells(notebook)
            stamps, doubt = inputs.used(scratch, "\n".join(cell.source for cell in cells))
            files = (scratch / "downloads").iterdir()
            downloads = {file.name: base64.b64encode(file.read_bytes()).decode() for file in files}
        result = {"key": self.key, "stamps": stamps, "doubt": doubt, "downloads": downloads}
        result["outputs"] = [cell.outputs for cell in cells]
        result["metadata"] = notebook.metadata
        # A store that is read-only keeps no results.
        with contextlib.suppress(OSError), paths.atomic_file(self.kept) as partial:
            partial.write_text(json.dumps(result), encoding="utf-8")
        return result

    def _run(self) -> Any:
        import papermill  # it is slow to load, and a build may execute nothing

        logging.getLogger("papermill").setLevel(logging.ERROR)
        try:
            return papermill.execute_notebook(
                self.notebook,
                None,
                self.changed,
                kernel_name=_KERNEL,
                language="python",
                progress_bar=False,
                cwd=self.folder if self.page.is_readers else None,
            )
        except papermill.PapermillExecutionError as error:
            cause = f"cell {error.cell_index + 1}: {error.ename}: {error.evalue}"
            if self.page.is_readers:
                cause += ". To leave a notebook out of the book, start its name with _"
            raise Gc3Error(f"{self.path.name} failed in {cause}") from None
        except RuntimeError as error:
            raise Gc3Error(f"{self.path.name} failed: {error}") from None

    def write(self, result: Result, sources: Path, repository: Repository | None) -> list[str]:
        """Put today's text and the `result` into the book's `sources`. Returns what to announce."""
        downloads = sources / DOWNLOADS_URL
        for name, content in result["downloads"].items():
            (downloads / name).write_bytes(base64.b64decode(content))
        offered = copy.deepcopy(self.original)
        offered.cells.insert(0, nbformat.v4.new_markdown_cell(how_to_install(repository)))
        nbformat.write(offered, downloads / self.path.name)
        self.notebook.metadata = nbformat.from_dict(result["metadata"])
        cells = _code_cells(self.notebook)
        for cell, outputs in zip(cells, result["outputs"], strict=True):
            cell.outputs = nbformat.from_dict(outputs)
        for_site(cells)
        notes = said(cells)
        row = buttons(self.path.name, None if self.page.is_readers else repository)
        page = as_page(self.notebook, self.page, self.own | self.changed, row)
        nbformat.write(page, sources / f"{self.page.name}.ipynb")
        return notes


def _code_cells(notebook: Any) -> list[Any]:
    code = (cell for cell in notebook.cells if cell.cell_type == "code")
    return [cell for cell in code if "injected-parameters" not in cell.metadata.get("tags", ())]


def _offer_kernel(scratch: Path, modules: Path) -> None:
    """Register this very interpreter, whatever the user's own "python3" kernel is."""
    importable = f"__import__('sys').path.append({str(modules)!r})"
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    argv += ["--IPKernelApp.log_level=CRITICAL", "--HistoryManager.enabled=False"]
    argv += [f"--IPKernelApp.exec_lines={COLLECT_RARELY}; {importable}", f"--ext={inputs.__name__}"]
    variables = {
        DOWNLOADS_VARIABLE: scratch / "downloads",
        inputs.SCRATCH_VARIABLE: scratch,
        "GC3_STORE": paths.default_store().resolve(),
        "PLOTLY_RENDERER": "plotly_mimetype",
    }
    spec = {
        "argv": argv,
        "display_name": "Python 3",
        "language": "python",
        # Jupyter would expand a "$".
        "env": {name: str(value).replace("$", "$$") for name, value in variables.items()},
    }
    (scratch / "downloads").mkdir()
    (scratch / "kernels" / _KERNEL).mkdir(parents=True)
    (scratch / "kernels" / _KERNEL / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")
    os.environ["JUPYTER_PATH"] = str(scratch)
