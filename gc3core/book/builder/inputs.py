"""What a notebook's outputs depend on, besides its code and its parameters.

The book's kernels load this module as an extension, which lists the files that they use.
"""

import contextlib
import importlib.util
import json
import os
import platform
import re
import sys
import sysconfig
from pathlib import Path
from typing import Any

from gc3core import paths

SCRATCH_VARIABLE = "GC3_BOOK_SCRATCH"  # a folder for one execution
_LOG = "inputs.jsonl"
_WRITTEN = "written"
_CACHE = "__pycache__"
_SETTINGS = ("GC3_", "NUMBA_", "MPL", "MATPLOTLIB", "PYTHON")
_LIBRARIES = [folder for folder in sys.path if folder.endswith("-packages")]
# `installation` stands for most of these, and the last are the system's state.
_UNLISTED = (paths.PACKAGE, sysconfig.get_path("stdlib"), *_LIBRARIES, "/proc", "/sys", os.devnull)
_STARTS = ("subprocess.Popen", "os.system", "os.fork", "os.forkpty", "os.posix_spawn", "os.spawn")
# These open their files through Python. Another library's compiled code may not.
_WATCHABLE = {"gc3core", "IPython", "cmaes", "matplotlib", "mpl_toolkits", "networkx", "numba"}
_WATCHABLE |= {"numpy", "pandas", "plotly", "scikit_posthocs", "scipy", "seaborn", "statsmodels"}
_WATCHABLE |= {"ipywidgets", "tqdm", "yaml", *sys.stdlib_module_names}
_WATCHABLE -= {"concurrent", "ctypes", "dbm", "importlib", "multiprocessing", "shelve", "sqlite3"}
_IMPORT = re.compile(r"(?m)(?:^|[;:])[ \t]*(?:from (\w+)[\w.]* import\b|import ([\w., ]+))")
_UNWATCHABLE = re.compile(
    r"\b(environ|getenv|(exists|is_?file|is_?dir|stat|get(size|mtime)|now|today|ctime)(?=\()"
    r"|read_parquet(?=\((?!paths\.DATA)))\b"  # pyarrow reads a folder of files by itself
)


def stamp(path: str) -> Any:
    """What changes with a file's content, or with the names in a folder. None if there is none."""
    with contextlib.suppress(OSError, ValueError):
        if Path(path).is_dir():
            return sorted({file.name for file in Path(path).glob("[!.]*")} - {_CACHE}) or None
        status = Path(path).stat()
        return [status.st_size, status.st_mtime_ns, status.st_ctime_ns]
    return None


def installation() -> list[Any]:
    """What all pages depend on: gc3, its data, the libraries, and where and how they run."""
    files = [*paths.PACKAGE.rglob("*.*"), *paths.DATA.rglob("*.*")]
    files += [record for folder in sys.path for record in Path(folder).glob("*-info/*")]
    stamps = {str(file): stamp(str(file)) for file in files if _CACHE not in file.parts}
    settings = {name: value for name, value in os.environ.items() if name.startswith(_SETTINGS)}
    return [sys.executable, sys.version, platform.node(), Path.cwd(), settings, stamps]


def load_ipython_extension(shell: object) -> None:
    """From now on, note each file and folder as it was just before this process first used it."""
    scratch = os.environ[SCRATCH_VARIABLE]
    unlisted = tuple(f"{folder}{os.sep}" for folder in (*_UNLISTED, scratch))
    log = Path(scratch, _LOG).open("w", encoding="utf-8", buffering=1)  # noqa: SIM115
    seen = set()

    def note(name: Any, is_written: bool = False) -> None:
        if isinstance(name, int):  # it is open already
            return
        path = str(Path(os.fsdecode(name or ".")).absolute())
        if path.endswith(f".{sys.implementation.cache_tag}.pyc"):
            path = importlib.util.source_from_cache(path)
        is_unlisted = _CACHE in path or (os.path.normpath(path) + os.sep).startswith(unlisted)
        if path not in seen and not is_unlisted:
            seen.add(path)
            print(json.dumps([path, _WRITTEN if is_written else stamp(path)]), file=log)

    def hear(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            note(arguments[0], bool(arguments[2] & (os.O_TRUNC | os.O_EXCL)))
        elif event in ("os.listdir", "os.scandir"):
            if "importlib" not in sys._getframe(1).f_code.co_filename:  # a search for a module
                note(arguments[0])
        elif event in ("pathlib.Path.glob", "pathlib.Path.rglob"):  # they skip a missing folder
            note(Path(arguments[0], arguments[1]).parent)
        elif event in _STARTS:
            print(json.dumps(["", "it starts a program"]), file=log)
        elif event == "socket.connect":
            print(json.dumps(["", "it uses the network"]), file=log)

    sys.addaudithook(hear)


def used(scratch: Path, code: str) -> tuple[dict[str, Any], str]:
    """The stamps of the files that a notebook's `code` has used, and why some may be missing."""
    noted = dict(map(json.loads, (scratch / _LOG).read_text(encoding="utf-8").splitlines()))
    doubt = noted.pop("", "")
    stamps = {path: stamp(path) if seen == _WRITTEN else seen for path, seen in noted.items()}
    modules = [Path(path) for path in stamps if path.endswith(".py") and Path(path).is_file()]
    code = "\n".join([code, *(path.read_text("utf-8", "replace") for path in modules)])
    known = _WATCHABLE.union(*((path.stem, path.parent.name) for path in modules))
    imported = re.findall(r"(?:^|,) *(\w+)", ",".join(map("".join, _IMPORT.findall(code))))
    unknown = [name for name in imported if name not in known]
    unknown += [found[0] for found in _UNWATCHABLE.finditer(code)]
    return stamps, f"it uses {unknown[0]}" if unknown else doubt
