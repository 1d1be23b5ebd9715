"""A page's outputs are reused only while nothing that they depend on has changed."""

import shutil
from pathlib import Path

import nbformat
import pytest
from nbformat import v4

from gc3core import paths
from gc3core.book.builder import inputs
from gc3core.book.builder.execution import Job
from gc3core.book.contents import Page

CODE = """import glob, beside
from pathlib import Path
from gc3core import paths
Path("made.txt").write_text("made")
try:
    open("absent.txt")
except OSError:
    list(paths.default_store().glob("*.parquet"))
print(size, beside.NAME, open("../outside.txt").read(), glob.glob("graphs/*.col"))"""


def job(folder, code=CODE, text="# Mine", size=1, installation="first"):
    parameters = v4.new_code_cell("size = 0", metadata={"tags": ["parameters"]})
    cells = [v4.new_markdown_cell(text), parameters, v4.new_code_cell(code)]
    nbformat.write(v4.new_notebook(cells=cells), folder / "mine.ipynb")
    page = Page("mine", "mine", is_readers=True)
    return Job(page, folder / "mine.ipynb", folder, {"size": size}, installation)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_PATH", "")  # an execution sets it
    (tmp_path / "work/graphs").mkdir(parents=True)
    (tmp_path / "work/beside.py").write_text("NAME = 'module'")
    (tmp_path / "outside.txt").write_text("file")
    return tmp_path / "work"


def test_new_text_gets_the_old_outputs_and_anything_else_an_execution(folder, tmp_path):
    assert job(folder).recall() is None
    job(folder).execute()
    (folder / "unrelated.py").touch()
    edited = job(folder, text="# Edited")
    (tmp_path / "sources/_static/downloads").mkdir(parents=True)
    edited.write(edited.recall(), tmp_path / "sources", None)
    page = (tmp_path / "sources/mine.ipynb").read_text("utf-8")
    assert "# Edited" in page and "1 module file []" in page
    for change in ({"code": CODE + " "}, {"size": 2}, {"size": True}, {"installation": "second"}):
        assert job(folder, **change).recall() is None
    edited.kept.write_bytes(edited.kept.read_bytes()[:-9])
    assert job(folder).recall() is None


def test_each_file_that_a_notebook_uses_counts(folder, store):
    stamps = job(folder).execute()["stamps"]
    changed = set()
    for name in ("absent.txt", "graphs/new.col", store / "new.parquet", "../outside.txt"):
        assert (job(folder).recall() is None) == bool(changed)
        (folder / name).write_text("edit")
        before, changed = changed, {path for path in stamps if inputs.stamp(path) != stamps[path]}
        assert len(changed - before) == 1, name
    (folder / "beside.py").write_text("NAME = 'MODULE'")
    (folder / "made.txt").unlink()
    later = {
        Path(path).name for path in stamps.keys() - changed if inputs.stamp(path) != stamps[path]
    }
    assert later == {"beside.py", "made.txt"}


LOOKS = {
    "glob.glob('*/summary.txt')": "graphs/summary.txt",
    "list(Path().glob('*/result.txt'))": "graphs/result.txt",
    "list(Path('later').rglob('*.txt'))": "later/a.txt",
    "list(filter(os.path.exists, ['optional.txt']))": "optional.txt",
    "Path('sized.mtx').stat().st_size": "sized.mtx",
    "import scipy.io; scipy.io.mmread('graph.mtx')": "graph.mtx",
    "import matplotlib": "matplotlibrc",
}


def test_a_file_counts_if_it_is_only_looked_at_or_read_by_compiled_code(folder):
    for name in ("sized.mtx", "graph.mtx"):
        (folder / name).write_text("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1\n")
    code = "\n".join(["import glob, os", "from pathlib import Path", *LOOKS])
    stamps = job(folder, code).execute()["stamps"]
    assert job(folder, code).recall()
    for name in LOOKS.values():
        same = {path for path in stamps if inputs.stamp(path) == stamps[path]}
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text("edit")
        changed = {Path(path) for path in same if inputs.stamp(path) != stamps[path]}
        assert changed & {folder / name, folder / "later"}, name


def test_a_notebook_that_saves_its_results_is_reused(folder):
    code = """import os, pickle, tempfile, matplotlib.pyplot as plt
from IPython.display import HTML
if not os.path.exists("out"):
    os.makedirs("out")
plt.savefig("out/figure.png")
with tempfile.TemporaryDirectory() as name:
    os.path.isdir(name)
assert pickle.loads(pickle.dumps(os.path.exists)) is os.path.exists
HTML("long" * 1000)"""
    assert "longlong" not in str(job(folder, code).execute()["stamps"])
    assert job(folder, code).recall()


def test_a_notebook_that_starts_a_program_is_always_executed(folder):
    code = "import os; os.system('echo 1')"
    assert job(folder, code).execute()["doubt"] == "it starts a program"
    assert job(folder, code).recall() is None


@pytest.mark.parametrize(
    ("code", "doubt"),
    [
        ("import json, numpy as np\nfrom scipy.stats import norm, t", ""),
        ("import json, h5py as h", "it uses h5py"),
        ("%%time\nif 1: from pyarrow.parquet import read_table", "it uses pyarrow"),
        ("from concurrent import futures", "it uses concurrent"),
        ("pd.read_parquet('runs')", "it uses read_parquet"),
        ("os.environ['N']", "it uses environ"),
        ("time.strftime('%Y')", "it uses time.strftime"),
        ("date.today()", "it uses today"),
    ],
)
@pytest.mark.parametrize("in_module", [False, True])
def test_what_cannot_be_watched_is_doubted(tmp_path, code, doubt, in_module):
    (tmp_path / "mine.py").write_text(code if in_module else "")
    (tmp_path / "inputs.jsonl").write_text(f'["{(tmp_path / "mine.py").as_posix()}", 0]')
    (tmp_path / "doubt.txt").touch()
    assert inputs.used(tmp_path, "import mine" if in_module else code)[1] == doubt


def test_the_package_its_data_and_the_libraries_count(tmp_path, monkeypatch):
    for name in ("PACKAGE", "DATA"):
        monkeypatch.setattr(paths, name, tmp_path / name)
    monkeypatch.syspath_prepend(tmp_path)
    seen = [inputs.installation()]
    for name in ("PACKAGE/plots/style.py", "DATA/runs/paper.parquet", "some-1.0.dist-info/RECORD"):
        (tmp_path / name).parent.mkdir(parents=True)
        for content in ("1", "22"):
            (tmp_path / name).write_text(content)
            assert inputs.installation() not in seen
            seen.append(inputs.installation())
    shutil.copytree(tmp_path / "PACKAGE/plots", tmp_path / "PACKAGE/__pycache__")
    assert inputs.installation() == seen[-1]
    monkeypatch.setenv("NUMBA_CPU_NAME", "other")
    assert inputs.installation() not in seen
