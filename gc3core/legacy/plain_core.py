"""The plain core as versions 0.3.0 and 0.4.0 had it, which is only hashed and never run.

Runs are stored under a hash of all the code that a function reaches. So to find those of a function
that uses the plain core, the hash is taken again with the earlier source in place of today's.
"""

import builtins
import functools
import hashlib
import inspect
import types
import zipfile
from importlib.resources.abc import Traversable
from typing import Any

from gc3core.paths import PACKAGE

_NAME = "gc3core.plain"
# The `digest` of plain/ as we ship it. The earlier runs do not belong to a reader's edit of it.
SHIPPED_DIGEST = "7593781817cb5286"


def digest() -> str:
    """A hash of the text in plain/."""
    texts = [path.read_text("utf-8") for path in sorted(PACKAGE.glob("plain/*.py"))]
    return hashlib.sha256("".join(texts).encode()).hexdigest()[:16]


def as_in_its_files() -> types.ModuleType:
    """Today's plain core, without any change that was made to it in memory."""
    return _load(PACKAGE / "plain")[_NAME]


def earlier(value: Any) -> Any:
    """The earlier version of a module, function or class of the plain core. Otherwise `value`."""
    if inspect.ismodule(value):
        return _released().get(value.__name__, value)
    if isinstance(value, types.FunctionType | type) and value.__module__ in _released():
        found = getattr(_released()[value.__module__], value.__qualname__, value)
        return getattr(found, "py_func", found)
    return value


@functools.cache
def _released() -> dict[str, types.ModuleType]:
    with zipfile.ZipFile(PACKAGE / "legacy/plain-0.4.0.zip") as archive:
        return _load(zipfile.Path(archive))


def _load(folder: Traversable) -> dict[str, types.ModuleType]:
    """A plain core's modules by name. They import each other, and stay out of `sys.modules`."""
    package = types.ModuleType(_NAME)
    modules = {_NAME: package}

    def run(module: types.ModuleType, file: str) -> None:
        vars(module)["__builtins__"] = vars(builtins) | {"__import__": own_import}
        exec((folder / file).read_text(encoding="utf-8"), vars(module))

    def own_import(name: str, *arguments: Any) -> types.ModuleType:
        parent, _, stem = name.rpartition(".")
        if parent != _NAME:
            return __import__(name, *arguments)
        if name not in modules:
            modules[name] = types.ModuleType(name)
            setattr(package, stem, modules[name])
            run(modules[name], f"{stem}.py")
        return modules[name]

    run(package, "__init__.py")
    return modules
