"""The three ways in which gc3 compiles a function.

None enables fast-math, so arithmetic is IEEE 754 in source order on every machine.
"""

import builtins
import contextlib
import dis
import functools
import hashlib
import pickle
import sys
import types
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, event
from numpy.typing import NDArray

from gc3core.errors import Gc3Error
from gc3core.support import clock

Array = NDArray[Any]
Compiled = Callable[..., Any]

_njit: Any = numba.njit  # its stubs lack the options used here
_NO_CACHE = "set NUMBA_CACHE_DIR to a writable folder, and later runs can reuse it"
_ENTRY_POINTS: set[object] = set()

if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
    raise Gc3Error(
        "gc3's kernels use machine instructions that Python lacks, so they cannot run with "
        "NUMBA_DISABLE_JIT. Unset it. To debug a kernel, NUMBA_BOUNDSCHECK=1 works"
    )


def step(function: Callable[..., Any]) -> Compiled:
    """Compile an inner step. It is inlined, counts no references and so cannot allocate."""
    return _njit(error_model="numpy", forceinline=True, _nrt=False, no_cfunc_wrapper=True)(function)


def routine(function: Callable[..., Any]) -> Compiled:
    """Compile a function that allocates, or is too large to inline. It is cached on disk."""
    return _cached(function, _nrt=True, no_cfunc_wrapper=True)


def kernel(function: Callable[..., Any]) -> Compiled:
    """Compile an entry point. It releases the GIL and is cached on disk."""
    compiled = _cached(function, nogil=True)
    _ENTRY_POINTS.add(compiled)
    return compiled


def _cached(function: Callable[..., Any], **options: bool) -> Compiled:
    # numba names a cache file after the function and notices edits to that one file only.
    # With the digest in the name, an edit to a callee in another file misses the cache too.
    checked = numba.config.BOUNDSCHECK  # type: ignore[attr-defined]
    content = repr([checked, *_contents(function, set())]).encode()
    function.__qualname__ += f"_{hashlib.sha256(content).hexdigest()[:10]}"
    compiled = _njit(error_model="numpy", **options)(function)
    with contextlib.suppress(RuntimeError, OSError):  # there is no folder that numba may write to
        compiled._cache = _ForgivingCache(function)
    return compiled


class _CheckedFiles(caching.IndexDataCacheFile):
    """Each ends with a checksum. Damaged machine code would load, and then crash the process."""

    def _dump(self, value: Any) -> bytes:
        pickled: bytes = super()._dump(value)
        return pickled + hashlib.sha256(pickled).hexdigest().encode()  # pickle ignores this

    def _load_data(self, name: str) -> Any:
        content = Path(self._data_path(name)).read_bytes()
        pickled, stop, checksum = content.rpartition(pickle.STOP)
        if checksum not in (b"", hashlib.sha256(pickled + stop).hexdigest().encode()):
            raise ValueError("the checksum differs")  # a file of version 0.4.0 has none
        return pickle.loads(content)


class _ForgivingCache(caching.FunctionCache):
    """numba's cache, except that no fault of its files stops a run."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file.__class__ = _CheckedFiles  # numba offers no way to choose it

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            loaded = super().load_overload(sig, target_context)
            # Two processes that save at once can give one file's name to two signatures.
            if loaded is not None and loaded.signature.args != tuple(sig):
                raise TypeError("it was compiled for other arguments")
            return loaded
        except Exception:  # unpickling a damaged file can raise anything
            _say_once("a file of the compile cache is damaged, so its kernel is compiled again")
            self._forget()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except Exception:
            _say_once(
                f"cannot write the compile cache, so this run goes on without it; {_NO_CACHE}"
            )
            self._forget()  # its index may name a file that was not written

    def _forget(self) -> None:
        with contextlib.suppress(OSError):
            self.flush()


@functools.cache
def _say_once(message: str) -> None:
    print(f"gc3: {message}", file=sys.stderr, flush=True)


def _contents(value: Any, seen: set[int]) -> Iterator[object]:
    """All that the compiler reads of `value`. It comes from memory, as a file may have changed."""
    options = getattr(value, "targetoptions", None)
    value = getattr(value, "py_func", None) or getattr(value, "_defn", value)
    is_function = isinstance(value, types.FunctionType)
    is_compiled = options is not None or not seen  # the first value is the one to compile
    if is_function and (is_compiled or value.__module__.startswith("gc3core")):
        yield value.__name__, options and sorted(options.items())
        if id(value) not in seen:
            seen.add(id(value))
            yield value.__defaults__
            yield from _code_contents(value.__code__, value.__globals__, seen)
    elif isinstance(value, type) or callable(value) or isinstance(value, types.ModuleType):
        yield getattr(value, "__name__", str(value)), getattr(value, "_fields", ())
    else:
        yield repr(value.tolist() if hasattr(value, "tolist") else value), type(value).__name__


def _code_contents(code: types.CodeType, names: dict[str, Any], seen: set[int]) -> Iterator[object]:
    yield code.co_code, code.co_names, code.co_varnames
    for constant in code.co_consts:
        nested = isinstance(constant, types.CodeType)
        yield from _code_contents(constant, names, seen) if nested else [constant]
    loaded = None
    for operation, name in _instructions(code):
        if operation == "LOAD_GLOBAL" and not hasattr(builtins, name):
            # A KeyError here means that a callee stands below its caller, and must move above it.
            loaded = names[name]
        elif operation in ("LOAD_ATTR", "LOAD_METHOD") and _is_our_module(loaded):
            loaded = getattr(loaded, name)
        else:
            if operation != "EXTENDED_ARG":
                loaded = None
            continue
        yield from _contents(loaded, seen)


@functools.cache  # many kernels share their steps, and disassembling is slow
def _instructions(code: types.CodeType) -> list[tuple[str, Any]]:
    return [(each.opname, each.argval) for each in dis.get_instructions(code)]


def _is_our_module(value: Any) -> bool:
    return isinstance(value, types.ModuleType) and value.__name__.startswith("gc3core")


class _Announcer(event.Listener):
    """Explains the wait when an entry point is not in the cache."""

    def on_start(self, started: event.Event) -> None:
        dispatcher = started.data["dispatcher"]
        if dispatcher in _ENTRY_POINTS:
            name = dispatcher.py_func.__name__
            is_cached = isinstance(dispatcher._cache, _ForgivingCache)
            later = "later runs reuse it" if is_cached else _NO_CACHE
            print(f"gc3: compiling {name}; {later}", file=sys.stderr, flush=True)

    def on_end(self, ended: event.Event) -> None:
        """Nothing to say: the result follows."""


event.register("numba:compile", _Announcer())
clock.leave_out_compilation()
