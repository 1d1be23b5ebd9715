import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest
from nbformat import v4

from tests.helpers import GC3

ROOT = Path(__file__).parents[2]
CHROMIUM = (
    os.environ.get("GC3_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
)
HOSTILE = "=<b>x</b>$^$"
TINY = f"""
description = "A <i>tiny</i> grid."
budget = 200
algorithms = [
  "hsa-ea", "saw-ea", "tabucol", "hea", "moddsat", "bkdsat",
  {{ algorithm = "tabucol", name = "{HOSTILE}", params = {{ tenure_spread = 2 }} }},
]
graphs = [
  {{ kind = ["uniform", "flat"], n = 500, p = [0.008, 0.016], seeds = [1, 2] }},
  {{ kind = ["equipartite", "flat"], n = 1000, p = [0.004, 0.009], seeds = [1, 2] }},
]
"""
REMARKS = """---
author: Somebody
---
See the [how-to](book/howto.md), and my [notes](<My notes v1.2.ipynb>)
[twice](My%20notes%20v1.2.ipynb "A title").

![One](titled.svg "A title") ![Two](<copy (1).svg>)

<img src="raw%20one.svg" width="50">

```{figure} directive.svg
```

| a | b |
|---|---|
| 1 | 2 |
"""


def add_readers_notebooks(folder):
    """One with no title, a broken link and all kinds of files beside it; two to leave out."""
    (folder / "loop.col").write_text("p edge 2 2\ne 1 2\ne 1 1\n")
    (folder / "remarks.md").write_text(REMARKS)
    for name in ("titled.svg", "copy (1).svg", "directive.svg", "raw one.svg"):
        (folder / name).write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    entry = "@book{key, author={Brélaz, D.}, title={New methods}, year=1979}"  # with no publisher
    (folder / "mine.bib").write_text(entry, encoding="utf-8")
    (folder / "beside.py").write_text("GRAPHS = 6")
    (folder / "dot.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    code = """import beside, gc3core as gc
from gc3core.book.study import Study
import plotly.graph_objects as go
go.Figure(go.Scatter(y=[1, 4, 9])).show()
gc.read_graph("loop.col")
print(f"{Study(profile, extra=extra).extra[0]}, {beside.GRAPHS} graphs {sizes}")"""
    parameters = "profile = 0\nextra = 0\nsizes = (1, 2)"
    cells = [
        v4.new_markdown_cell("![a dot](dot.svg) and [nothing](gone.ipynb)"),
        v4.new_markdown_cell("[Remarks](remarks.md) on {cite:p}`key`"),
        v4.new_code_cell(parameters, metadata={"tags": ["parameters"]}),
        v4.new_code_cell(code),
    ]
    nbformat.write(v4.new_notebook(cells=cells), folder / "My notes v1.2.ipynb")
    for name in ("howto", "_draft"):
        nbformat.write(v4.new_notebook(cells=[v4.new_code_cell("1 / 0")]), folder / f"{name}.ipynb")


@pytest.fixture(scope="session")
def tiny_book(tmp_path_factory):
    """A book on a tiny grid, with a user's algorithm, built by a wheel outside the checkout."""
    folder = tmp_path_factory.mktemp("installed")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder],
        cwd=ROOT,
        check=True,
    )
    shutil.unpack_archive(next(folder.glob("*.whl")), folder / "lib", "zip")
    installed = {path for path in (folder / "lib").rglob("*") if path.is_file()}
    # It shares the checkout's caches, so that no kernel is compiled twice.
    for package in (path.parent for path in (folder / "lib").rglob("__init__.py")):
        shared = ROOT / package.relative_to(folder / "lib") / "__pycache__"
        shared.mkdir(exist_ok=True)
        (package / "__pycache__").symlink_to(shared)
    (folder / "tiny.toml").write_text(TINY)
    environment = {
        **os.environ,
        "PYTHONPATH": str(folder / "lib"),
        "GC3_STORE": str(folder / "store"),
    }

    def run(*command):
        return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)

    assert run(*GC3, "init", "work").returncode == 0
    add_readers_notebooks(folder / "work")
    build = [*GC3, "book", "--profile", "tiny.toml", "--notebooks", "work"]
    build += ["-p", "extra", "work/mine.py:restarts", "-p", "n", "90"]
    build += ["--repository", "https://github.com/someone/gc3"]
    built = run(*build, *(["--pdf"] if CHROMIUM else []))
    assert built.returncode == 0, built.stderr
    return SimpleNamespace(
        folder=folder, site=folder / "site", build=build, built=built, run=run, installed=installed
    )


@pytest.fixture
def browser():
    """A page in headless Chromium, with lists of its script errors and its outside requests."""
    if not CHROMIUM:
        pytest.skip("browser tests need Chromium: install it, or name it in GC3_CHROMIUM")
    from playwright.sync_api import sync_playwright

    errors, outside = [], []

    def guard(route):
        if route.request.url.startswith(("file:", "http://127.0.0.1:")):
            route.continue_()
        else:
            outside.append(route.request.url)
            route.abort()

    with sync_playwright() as playwright:
        instance = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-quic"])
        page = instance.new_page(viewport={"width": 1400, "height": 1400})
        page.set_default_timeout(90_000)
        page.route("**/*", guard)
        page.on("pageerror", lambda error: errors.append(error.message))
        yield SimpleNamespace(page=page, errors=errors, outside=outside)
        instance.close()
