"""A user's own Python function as an algorithm."""

import hashlib
import inspect
import json
import marshal
import sys
import types
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gc3core.algorithms import BUILT_IN, PAPER_BUDGET, BuiltIn
from gc3core.algorithms.base import Control, Outcome
from gc3core.errors import InputError, check_choice, check_int
from gc3core.graph import Graph


@dataclass(frozen=True)
class Custom:
    """``function(graph, seed, budget, **params)``, which returns (coloring or None, evaluations).

    `revision` is a hash of its code, so an edited function never meets its old runs.
    """

    name: str
    function: Callable[..., Any]
    revision: str
    default_budget: int = PAPER_BUDGET
    default_time_limit: float | None = None

    @property
    def label(self) -> str:
        """The name shown in plots."""
        return self.name

    @property
    def _signature(self) -> inspect.Signature:
        return inspect.signature(self.function)

    def parameters(self, params: object) -> dict[str, Any]:
        """Check that the function accepts `params`, and that the run store can hold them."""
        if not (params is None or isinstance(params, Mapping)):
            raise InputError(f"params must be a dict, got {params!r}")
        given = dict(params or {})
        timed = {"time_limit": None} if "time_limit" in self._signature.parameters else {}
        try:
            self._signature.bind(None, 0, 0, **given, **timed)
            json.dumps(given)
        except TypeError as error:
            raise InputError(
                f"{self.name} must be callable as {self.name}(graph, seed, budget, **params), "
                f"with plain values as params: {error}"
            ) from None
        return given

    def run(self, graph: Graph, params: Any, control: Control) -> Outcome:
        """Call the function, and check the form of its answer."""
        if "time_limit" in self._signature.parameters:
            params = {**params, "time_limit": control.time_limit}
        elif control.time_limit is not None:
            raise InputError(f"time_limit was given, but {self.name} has no such argument")
        answer = self.function(graph, control.seed, control.budget, **params)
        if not (isinstance(answer, tuple) and len(answer) == 2):
            raise InputError(
                f"{self.name} must return (coloring or None, evaluations), "
                f"got {type(answer).__name__}"
            )
        spent = check_int(f"the evaluations that {self.name} returns", answer[1], 0, control.budget)
        return Outcome(answer[0], spent, -1 if answer[0] is None else 0)


Algorithm = BuiltIn | Custom


def counts_evaluations(algorithm: Algorithm) -> bool:
    """Whether its budget is in the paper's evaluations. bp-walk, sat and auto have other units."""
    return algorithm.default_budget == PAPER_BUDGET


def resolve(algorithm: object, folder: Path = Path()) -> Algorithm:
    """The algorithm for a name, a function, or the text ``file.py:function``."""
    if isinstance(algorithm, BuiltIn | Custom):
        return algorithm
    if callable(algorithm):
        return _from_function(algorithm, "")
    if isinstance(algorithm, str) and ".py:" in algorithm:
        file, _, name = algorithm.rpartition(":")
        return _from_file(folder / Path(file).expanduser(), name)
    lowered = algorithm.lower() if isinstance(algorithm, str) else algorithm
    return BUILT_IN[check_choice("algorithm", lowered, BUILT_IN)]


def _from_file(path: Path, name: str) -> Custom:
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the algorithm file {path}: {error.strerror}") from None
    # The module is not left in sys.modules, so its functions travel to workers by value.
    module = sys.modules["gc3_user_algorithm"] = types.ModuleType("gc3_user_algorithm")
    module.__file__ = str(path)
    try:
        exec(compile(source, str(path), "exec"), vars(module))
    except Exception as error:
        raise InputError(f"{path} failed to load: {type(error).__name__}: {error}") from error
    finally:
        del sys.modules[module.__name__]
    if not callable(function := getattr(module, name, None)):
        raise InputError(f"{path} defines no function {name!r}")
    return _from_function(function, hashlib.sha256(source).hexdigest())


def _from_function(function: Callable[..., Any], file_digest: str) -> Custom:
    name = getattr(function, "__name__", "")
    if not inspect.isfunction(getattr(function, "py_func", function)):
        raise InputError(f"algorithm must be a name or a plain function, got {function!r}")
    if name.lower().replace("_", "-") in BUILT_IN:
        raise InputError(f"{name!r} is the name of a built-in algorithm: rename your function")
    digest = hashlib.sha256(file_digest.encode() or _fingerprint(function, set())).hexdigest()
    return Custom(name, function, digest[:16])


def _fingerprint(value: Any, seen: set[int]) -> bytes:
    """The code of a function, with the functions and values of its own module that it uses."""
    value = getattr(value, "py_func", value)
    if isinstance(value, types.CodeType):
        parts = [_fingerprint(constant, seen) for constant in value.co_consts]
        return marshal.dumps((value.co_code, value.co_names, *parts), 0)
    if isinstance(value, set | frozenset):
        return repr(sorted(map(repr, value))).encode()
    if not inspect.isfunction(value):
        if hasattr(value, "tobytes") and not isinstance(value, type):
            return bytes(value.tobytes())
        text = repr(value)
        return b"" if " at 0x" in text or inspect.ismodule(value) else text.encode()
    if id(value) in seen:
        return b""
    seen.add(id(value))
    used = [value.__globals__.get(name) for name in sorted(_names_in(value.__code__))]
    used = [x for x in used if not callable(x) or getattr(x, "__module__", "") == value.__module__]
    cells = [cell.cell_contents for cell in value.__closure__ or ()]
    inputs = (value.__code__, value.__defaults__, value.__kwdefaults__, *cells, *used)
    return b"|".join(_fingerprint(each, seen) for each in inputs)


def _names_in(code: types.CodeType) -> set[str]:
    nested = (_names_in(c) for c in code.co_consts if isinstance(c, types.CodeType))
    return set(code.co_names).union(*nested)
