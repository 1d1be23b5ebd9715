"""A hash of a user's function and of all the code and values that it can reach.

The user's own code is followed wherever it leads. A library's is known by its name.
"""

import dis
import enum
import functools
import hashlib
import importlib
import inspect
import io
import marshal
import pickle
import site
import sys
import sysconfig
import types
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gc3core.legacy import names as old_names
from gc3core.legacy import plain_core
from gc3core.paths import PACKAGE

_LIBRARY_FOLDERS = [
    Path(str(folder)).resolve()
    for folder in (
        *map(sysconfig.get_path, ("stdlib", "platstdlib", "purelib", "platlib")),
        *site.getsitepackages(),
        site.getusersitepackages(),
        PACKAGE,
    )
]
_PLAIN_FOLDER = PACKAGE.resolve() / "plain"  # readers are invited to edit it
_USUAL_NAMES = {"np": "numpy", "gc": "gc3core", "nx": "networkx", "pd": "pandas"}
# Ways to run code that no name in the function leads to.
_HIDING_BUILTINS = {"eval", "exec", "globals", "__import__"}
_HIDING_MODULES = {"subprocess", "ctypes", "cffi", "importlib", "runpy"}
_HIDING_CALLS = {"system", "popen", "execv", "spawnv"}
_BOOKKEEPING = {"_abc_impl", "_field_defaults", "_value2member_map_", "_unhashable_values_"}
_BOOKKEEPING |= {"__annotate_func__", "__annotate__"}  # from Python 3.14 on
_LITERALS = (types.NoneType, types.EllipsisType, bool, int, float, complex, str, bytes, range)


class UnsureError(Exception):
    """The function uses something whose changes a hash would miss."""


def is_users(module: Any) -> bool:
    """Whether `module` is a script, a notebook or a file of the user's, and no library."""
    # The main module counts also if it is a launcher's, as under cProfile.
    if getattr(module, "__name__", None) == "__main__":
        return True
    file = getattr(module, "__file__", None)
    if file is None:
        spec = getattr(module, "__spec__", None)
        file = next(iter(getattr(spec, "submodule_search_locations", None) or ()), None)
        if file is None:
            return spec is None
    path = Path(file).resolve()
    if path.is_relative_to(_PLAIN_FOLDER):
        return True
    return not any(path.is_relative_to(folder) for folder in _LIBRARY_FOLDERS)


class Fingerprint:
    """One walk over a function.

    `modules` collects the user's modules that it met, and `imported` those of them that an import
    statement asks for. `remembering` collects the helpers that keep what they once compiled or
    computed, each after those that it calls.

    The bytes for plain functions and literals must not change, or stored runs lose their function.
    `as_released` gives those of versions up to 0.2.0, which missed the names of arguments, and
    took an attribute for the global of the same name.
    """

    def __init__(self, as_released: bool = False) -> None:
        self.modules: set[types.ModuleType] = set()
        self.imported: dict[str, types.ModuleType] = {}
        self.remembering: list[Any] = []
        self._as_released = as_released
        self._called: object = None
        self._seen: dict[int, object] = {}

    def of(self, value: Any) -> bytes:
        """Bytes that differ whenever `value` may behave differently."""
        if callable(value) and hasattr(value, "py_func"):
            found = self.of(value.py_func)
            self._note(value)
            return found
        if _is_literal(value):
            return repr(value).encode()
        if isinstance(value, types.CodeType):
            parts = [self.of(constant) for constant in value.co_consts]
            handlers = [value.co_exceptiontable] if value.co_exceptiontable else []
            return marshal.dumps((value.co_code, value.co_names, *parts, *handlers), 0)
        if type(value) in (set, frozenset):
            return repr(sorted(self.of(x).decode("utf-8", "replace") for x in value)).encode()
        _refuse_frozen(value)
        if name := _library_name(value):
            return old_names.as_released(name).encode()
        if not _is_code(value):
            return self._pickled(value)
        if id(value) in self._seen:
            return b""
        self._seen[id(value)] = value
        if inspect.isfunction(value):
            return self._function(value)
        return self._namespace(value)

    def of_algorithm(self, function: Any) -> bytes:
        """`of` for the function that gc3 calls, with its first three arguments by position."""
        self._called = getattr(function, "py_func", function)
        return self.of(function)

    def _note(self, helper: Any) -> None:
        inner = getattr(helper, "py_func", None) or helper.__wrapped__
        home = sys.modules.get(getattr(inner, "__module__", ""))
        known = any(helper is other for other in self.remembering)
        if not known and (home is None or is_users(home)):
            self.remembering.append(helper)

    def imported_by(self, code: types.CodeType, package: str | None = None) -> bytes:
        """The user's modules that `code` imports. Fails if it may run code that cannot be seen."""
        found = []
        names = _names_in(code)
        level = 0
        for before, now in _instructions(code):
            level = before.argval if isinstance(before.argval, int) else level
            if now.opname in ("LOAD_GLOBAL", "LOAD_NAME") and now.argval in _HIDING_BUILTINS:
                raise UnsureError(f"it calls {now.argval}")
            if now.opname == "IMPORT_NAME":
                _refuse_hiding(now.argval, names)
                target = "." * level + now.argval if package else now.argval
                for name in (target, *(f"{target}.{x}" for x in sorted(before.argval or ()))):
                    if is_users(module := _imported(name, package)) and module is not None:
                        found.append(self.of(module))
                        self.imported[module.__name__] = module
        return b"|".join(found)

    def _function(self, function: types.FunctionType) -> bytes:
        code = function.__code__
        home = function.__globals__
        module = sys.modules.get(home.get("__name__", ""))
        if module is not None and vars(module) is not home:  # a script that a launcher runs
            module = None
        own = module is None or is_users(module)  # else a library's wrapper, as of a decorator
        if own and module is not None:
            self.modules.add(module)
        names = sorted(_names_in(code)) if own else []
        values = (code, function.__defaults__, function.__kwdefaults__, *_cells(function))
        parts = [self._named(x) if i > 2 else self.of(x) for i, x in enumerate(values)]
        read = names if self._as_released else _globals_in(code)
        for name in names:
            value = home.get(name) if name in read else None
            _refuse_hiding(_library_name(value), set(names))
            usual = _USUAL_NAMES.get(name, name) == getattr(value, "__name__", None)
            if usual and inspect.ismodule(value) and not is_users(value):
                parts.append(b"")
            else:
                parts.append(self.of(value) if usual else self._named(value))
            if "plain" in names and value is sys.modules["gc3core"]:  # as in gc.plain.hea
                parts.append(self.of(importlib.import_module("gc3core.plain")))
        imported = self.imported_by(code, home.get("__package__")) if own else b""
        attributes = self.of(vars(function)) if vars(function) else b""
        arguments = self._arguments(function) if own and not self._as_released else b""
        return b"|".join([*parts, *filter(None, (imported, attributes, arguments))])

    def _arguments(self, function: types.FunctionType) -> bytes:
        """The names by which arguments may be passed, where there are two that could be swapped."""
        found: list[str] = []
        for code in _codes(function.__code__):
            first = 3 if function is self._called and code is function.__code__ else 0
            names = code.co_varnames[first : code.co_argcount + code.co_kwonlyargcount]
            if len(names) > 1:
                found += names
        return " ".join(found).encode()

    def _namespace(self, holder: Any) -> bytes:
        """A user's module or class."""
        members = dict(vars(holder))
        if inspect.ismodule(holder):
            self.modules.add(holder)
            file = members.get("__file__") or ""
            if not file.endswith(".py") and file:
                return hashlib.sha256(Path(file).read_bytes()).digest()  # a compiled extension
            members = {name: x for name, x in members.items() if not name.startswith("__")}
        else:
            self.modules |= {sys.modules.get(holder.__module__)} - {None}  # type: ignore[arg-type]
            members = {name: x for name, x in members.items() if _shapes_a_class(name, x)}
            members["bases"] = (type(holder), *holder.__bases__)
        return b"|".join(name.encode() + self._named(members[name]) for name in sorted(members))

    def _named(self, value: Any) -> bytes:
        """`of`, and the name too: code that was met before has no bytes of its own."""
        name = getattr(value, "__name__", "") if _is_code(getattr(value, "py_func", value)) else ""
        return old_names.as_released(name).encode() + self.of(value)

    def _pickled(self, root: Any) -> bytes:
        """Any other object, by what pickle would store of it."""
        walk = self

        class Pickler(pickle.Pickler):
            def persistent_id(self, value: Any) -> Any:
                _refuse_frozen(value)
                if (inner := _wrapped(value)) is not None:
                    found = type(value).__name__.encode() + walk.of(inner)
                    if hasattr(value, "cache_clear") or hasattr(value, "py_func"):
                        walk._note(value)
                    return found
                code = _is_code(value) or hasattr(value, "py_func") or _library_name(value)
                unordered = type(value) in (set, frozenset)
                return walk._named(value) if code or unordered else None

        buffer = io.BytesIO()
        try:
            Pickler(buffer, 5).dump(root)
        except UnsureError:
            raise
        except Exception as error:
            raise UnsureError(f"it uses an object that cannot be hashed ({error})") from None
        return hashlib.sha256(buffer.getvalue()).digest()


class WithEarlierPlainCore(Fingerprint):
    """The hash that versions 0.3.0 and 0.4.0 gave to a function that reaches the plain core."""

    def of(self, value: Any) -> bytes:
        """As `Fingerprint.of`, with the earlier source."""
        return super().of(plain_core.earlier(value))

    def of_algorithm(self, function: Any) -> bytes:
        """As `Fingerprint.of_algorithm`, with the earlier source."""
        return super().of_algorithm(plain_core.earlier(function))


def earlier_walks(walk: Fingerprint) -> Iterator[Fingerprint]:
    """The ways in which earlier versions hashed the function of `walk`, the latest first."""
    reaches_plain = any(module.__name__.startswith("gc3core.plain") for module in walk.modules)
    if reaches_plain and plain_core_is_unedited():
        yield WithEarlierPlainCore()
    yield Fingerprint(as_released=True)


def plain_core_is_unedited() -> bool:
    """Whether it is as shipped, both in its files and in memory."""
    if plain_core.digest() != plain_core.SHIPPED_DIGEST:
        return False
    in_memory = importlib.import_module("gc3core.plain")
    return Fingerprint().of(in_memory) == Fingerprint().of(plain_core.as_in_its_files())


def _is_literal(value: Any, depth: int = 0) -> bool:
    if type(value) in (tuple, list, dict) and depth < 20:
        items = value.items() if isinstance(value, dict) else value
        return all(_is_literal(item, depth + 1) for item in items)
    return type(value) in _LITERALS


def _is_code(value: Any) -> bool:
    return isinstance(value, types.FunctionType | types.ModuleType | type)


def _library_name(value: Any) -> str:
    """The full name of a library's module, function or class, or else ""."""
    if inspect.ismodule(value):
        return "" if is_users(value) else value.__name__
    if not callable(value) or not isinstance(home := getattr(value, "__module__", None), str):
        return ""
    module = sys.modules.get(home)
    name = str(getattr(value, "__qualname__", ""))
    if module is None or is_users(module):
        return ""
    found: Any = module
    for part in name.split("."):
        found = getattr(found, part, None)
    return f"{home}.{name}" if found is value or isinstance(value, type) else ""


def _wrapped(value: Any) -> Any:
    """What stands behind a wrapper that pickle would only name, or not take at all."""
    if isinstance(value, property):
        return value.fget, value.fset, value.fdel
    if isinstance(value, functools.cached_property):
        return value.func
    if isinstance(value, types.MappingProxyType):
        return dict(value)
    if isinstance(value, enum.Enum) and not _library_name(type(value)):
        by_value = (type(value), (value.value,))  # early versions of Python 3.11 go by the name
        return None if value.__reduce_ex__(5) == by_value else by_value
    wraps = (callable(value) or isinstance(value, classmethod)) and hasattr(value, "__wrapped__")
    if not wraps or _is_code(value) or inspect.ismethod(value) or _library_name(value):
        return None
    own = is_users(sys.modules.get(type(value).__module__))
    return (type(value), vars(value)) if own else value.__wrapped__


def _shapes_a_class(name: str, member: Any) -> bool:
    if name in _BOOKKEEPING or inspect.isgetsetdescriptor(member):
        return False
    special = name.startswith("__") and name.endswith("__")
    return not special or callable(member) or isinstance(member, classmethod)


def _cells(function: types.FunctionType) -> list[Any]:
    try:
        return [cell.cell_contents for cell in function.__closure__ or ()]
    except ValueError:
        raise UnsureError("it uses a name that has no value yet") from None


def _codes(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _codes(constant)


def _names_in(code: types.CodeType) -> set[str]:
    return {name for each in _codes(code) for name in each.co_names}


def _globals_in(code: types.CodeType) -> set[str]:
    """Those of `_names_in` that are no attributes."""
    steps = (step for each in _codes(code) for step in dis.get_instructions(each))
    return {step.argval for step in steps if step.opname.endswith(("_GLOBAL", "_NAME", "_GLOBALS"))}


def _refuse_frozen(value: Any) -> None:
    """numba's ufuncs, C functions and classes keep the globals of their first compilation."""
    kind = type(value).__name__
    if not type(value).__module__.startswith("numba."):
        return
    if kind == "JitClassType":
        functions = list(value.class_type.methods.values())
    elif kind in ("DUFunc", "GUFunc", "CFunc"):
        functions = [value.__wrapped__]
    else:
        return
    for function in filter(inspect.isfunction, functions):
        home = function.__globals__
        for name in sorted(_globals_in(function.__code__) & home.keys()):
            if home[name] is not value and not _library_name(home[name]):
                cause = f"numba may have compiled {function.__name__} with an earlier {name}"
                raise UnsureError(f"{cause}, and cannot compile it again")


def _instructions(code: types.CodeType) -> Iterator[tuple[dis.Instruction, dis.Instruction]]:
    for each in _codes(code):
        steps = [step for step in dis.get_instructions(each) if step.opname != "EXTENDED_ARG"]
        yield from zip(steps, steps[1:], strict=False)  # noqa: RUF007


def _refuse_hiding(library_name: str, names: set[str]) -> None:
    package, _, member = library_name.partition(".")
    calls = package in ("os", "posix") and (names | {member}) & _HIDING_CALLS
    if package in _HIDING_MODULES or calls:
        raise UnsureError(f"it runs other code through {package}")


def _imported(name: str, package: str | None) -> types.ModuleType | None:
    try:
        return importlib.import_module(name, package)
    except ImportError:
        return None
