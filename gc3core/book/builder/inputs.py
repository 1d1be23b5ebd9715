"""What a notebook's outputs depend on, besides its code and its parameters.

The book's kernels load this module as an extension, which lists the files that they use.
"""

import contextlib
import glob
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
_DOUBT = "doubt.txt"
_WRITTEN = "written"
_CACHE = "__pycache__"
_SETTINGS = ("GC3_", "NUMBA_", "MPL", "MATPLOTLIB", "PYTHON")
_LIBRARIES = [folder for folder in sys.path if folder.endswith("-packages")]
# `installation` stands for most of these, and the last are the system's state.
_UNLISTED = (paths.PACKAGE, sysconfig.get_path("stdlib"), *_LIBRARIES, "/proc", "/sys", os.devnull)
_STARTS = ("subprocess.Popen", "os.system", "os.fork", "os.forkpty", "os.posix_spawn", "os.spawn")
# Python announces no call of these. A library mostly makes one before its compiled code reads.
_LOOKS = {os: ("stat", "lstat"), os.path: ("exists", "lexists", "isfile", "isdir")}
_LONGEST_NAME = 1000  # IPython asks of all HTML that it shows whether it is a file's name
# These open their files through Python. Another library's compiled code may not.
_WATCHABLE = {"gc3core", "IPython", "cmaes", "matplotlib", "mpl_toolkits", "networkx", "numba"}
_WATCHABLE |= {"numpy", "pandas", "plotly", "scikit_posthocs", "scipy", "seaborn", "statsmodels"}
_WATCHABLE |= {"ipywidgets", "tqdm", "yaml", *sys.stdlib_module_names}
_WATCHABLE -= {"concurrent", "ctypes", "dbm", "importlib", "multiprocessing", "shelve", "sqlite3"}
_IMPORT = re.compile(r"(?m)(?:^|[;:])[ \t]*(?:from (\w+)[\w.]* import\b|import ([\w., ]+))")
_UNWATCHABLE = re.compile(
    r"\b(environ|getenv|(now|today|ctime|localtime|time\.strftime)(?=\()"
    r"|read_parquet(?=\((?!paths\.DATA)))\b"  # pyarrow reads a folder of files by itself
)


def stamp(path: str) -> Any:
    """What changes with a file, or with the names in a "folder/". None if there is none."""
    with contextlib.suppress(OSError, ValueError):
        if path.endswith(os.sep):
            names = {file.name for file in Path(path).iterdir()} - {_CACHE}
            return sorted(name for name in names if not name.startswith(".")) or None
        if Path(path).is_dir():
            return "a folder"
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
    doubt = Path(scratch, _DOUBT)
    doubt.touch()
    looked_at: set[str] = set()
    opened: set[str] = set()  # apart, since many look at a file before they overwrite it

    def note(name: Any, seen: set[str], is_written: bool = False, ending: str = "") -> None:
        if isinstance(name, int) or len(str(name)) > _LONGEST_NAME:  # a number is an open file
            return
        path = str(Path(os.fsdecode(name or ".")).absolute()) + ending
        if path.endswith(f".{sys.implementation.cache_tag}.pyc"):
            path = importlib.util.source_from_cache(path)
        is_unlisted = _CACHE in path or (os.path.normpath(path) + os.sep).startswith(unlisted)
        if path not in seen and not is_unlisted:
            seen.add(path)
            looked_at.add(path)
            print(json.dumps([path, _WRITTEN if is_written else stamp(path)]), file=log)

    def hear(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            note(arguments[0], opened, bool(arguments[2] & (os.O_TRUNC | os.O_EXCL)))
        elif event == "os.mkdir":
            note(arguments[0], opened, is_written=True)
        elif event in ("os.listdir", "os.scandir"):
            if "importlib" not in sys._getframe(1).f_code.co_filename:  # a search for a module
                note(arguments[0], opened, ending=os.sep)
        elif event == "pathlib.Path.glob":  # in Python 3.13, it looks at files unseen
            glob.glob(str(arguments[1]), root_dir=arguments[0], recursive=True)
        elif event in _STARTS:
            doubt.write_text("it starts a program", encoding="utf-8")
        elif event == "socket.connect":
            doubt.write_text("it uses the network", encoding="utf-8")

    def watch(module: Any, name: str) -> None:
        look = getattr(module, name)

        def watched(path: Any, **options: Any) -> Any:
            note(path, looked_at)
            return look(path, **options)

        watched.__module__, watched.__qualname__ = module.__name__, name  # for pickle
        setattr(module, name, watched)

    sys.addaudithook(hear)
    for module, names in _LOOKS.items():
        for name in names:
            watch(module, name)


def used(scratch: Path, code: str) -> tuple[dict[str, Any], str]:
    """The stamps of the files that a notebook's `code` has used, and why some may be missing."""
    noted = dict(map(json.loads, (scratch / _LOG).read_text(encoding="utf-8").splitlines()))
    doubt = (scratch / _DOUBT).read_text(encoding="utf-8")
    stamps = {path: stamp(path) if seen == _WRITTEN else seen for path, seen in noted.items()}
    modules = [Path(path) for path in stamps if path.endswith(".py") and Path(path).is_file()]
    code = "\n".join([code, *(path.read_text("utf-8", "replace") for path in modules)])
    known = _WATCHABLE.union(*((path.stem, path.parent.name) for path in modules))
    imported = re.findall(r"(?:^|,) *(\w+)", ",".join(map("".join, _IMPORT.findall(code))))
    unknown = [name for name in imported if name not in known]
    unknown += [found[0] for found in _UNWATCHABLE.finditer(code)]
    return stamps, f"it uses {unknown[0]}" if unknown else doubt
