"""A user's own Python function as an algorithm."""

import contextlib
import functools
import hashlib
import inspect
import json
import pickle
import re
import sys
import types
import uuid
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gc3core.algorithms import PAPER_BUDGET
from gc3core.algorithms.base import Control, Outcome
from gc3core.errors import InputError, check_choice, check_int
from gc3core.graph import Graph
from gc3core.solving.registry import BUILT_IN, RESERVED_NAMES, BuiltIn
from gc3core.solving.user_code.fingerprint import Fingerprint, UnsureError, earlier_walks
from gc3core.solving.user_code.optimizers import Optimizer
from gc3core.solving.user_code.programs import Program, external, is_command
from gc3core.support import clock
from gc3core.support.processes import children_cpu_seconds

_PLAIN = "plain."
# What Python says when a function takes the graph for an `Objective`.
_NO_OBJECTIVE = re.compile(
    r"'Graph' object (is not callable|has no attribute '(dimension|bounds|graph|budget|coloring)')"
)
_IF_OPTIMIZER = ". If it minimizes an objective, write @gc.optimizer above it"

Content = Callable[[Fingerprint], bytes]  # all that a function's results depend on


@dataclass(frozen=True)
class Custom:
    """``function(graph, seed, budget, **params)``, which returns (coloring or None, evaluations).

    Or it is an `Optimizer`, for which gc3 keeps the count, the coloring and the time.

    `revision` is a hash of its code, so an edited function never meets its old runs. Where a hash
    could miss an edit, `doubt` says why, and the revision is a random one.
    """

    name: str
    function: Callable[..., Any]
    revision: str
    default_budget: int = PAPER_BUDGET
    default_time_limit: float | None = None
    doubt: str = ""
    walk: Fingerprint = field(default_factory=Fingerprint, compare=False, repr=False)
    content: Content | None = field(default=None, compare=False, repr=False)

    def as_it_is_now(self) -> "Custom":
        """With a new revision if a value that the function reads has changed since it was named."""
        if self.content is None or self.doubt:
            return self
        return _custom(self.function, self.content)

    @property
    def earlier_revisions(self) -> list[str]:
        """The other hashes that earlier versions gave it, the latest first."""
        if self.content is None:
            return []
        try:
            released = [_revision(self.content(walk)) for walk in earlier_walks(self.walk)]
        except (UnsureError, RecursionError):
            return []
        return [revision for revision in released if revision != self.revision]

    def forget(self) -> None:
        """Clear what its helpers have compiled or cached, which may rest on earlier values."""
        walk = Fingerprint()
        with contextlib.suppress(UnsureError, RecursionError):
            walk.of(self.function)
        for helper in walk.remembering:
            if hasattr(helper, "recompile"):
                _recompile(helper)
            else:
                helper.cache_clear()

    def warn_if_unsure(self) -> None:
        """Say that stored runs will not be reused, and what to do about it."""
        if self.doubt:
            warnings.warn(
                f"gc3 cannot tell when {self.name} changes, as {self.doubt}. So its stored runs "
                f'are not reused. To vouch for them, set {self.name}.revision = "1", and change '
                "that text with every edit",
                stacklevel=2,
            )

    @functools.cached_property
    def _packed(self) -> bytes:
        from gc3core.solving.user_code.shipping import pack

        try:
            return pack(self.function, self.walk.modules, self.walk.imported)
        except (TypeError, pickle.PicklingError) as error:
            cause = f"{self.name} cannot be sent to other processes ({error})"
            raise InputError(f"{cause}: use one worker") from None

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpacked, (self.name, self._packed, self.revision)

    @property
    def is_optimizer(self) -> bool:
        """Whether it comes from `optimizer`."""
        return isinstance(self.function, Optimizer)

    @property
    def arguments(self) -> tuple[str, ...]:
        """What the function gets by position, before its params."""
        return ("objective", "seed") if self.is_optimizer else ("graph", "seed", "budget")

    @property
    def _signature(self) -> inspect.Signature:
        return inspect.signature(self.function)

    @property
    def takes_time_limit(self) -> bool:
        """Whether it can be held to one."""
        return self.is_optimizer or "time_limit" in self._signature.parameters

    def parameters(self, params: object) -> dict[str, Any]:
        """Check that the function accepts `params`, and that the run store can hold them."""
        if not (params is None or isinstance(params, Mapping)):
            raise InputError(f"params must be a dict, got {params!r}")
        given = dict(params or {})
        timed = {"time_limit": None} if "time_limit" in self._signature.parameters else {}
        try:
            self._signature.bind(*self.arguments, **given, **timed, **self._colors(3, given))
            json.dumps(given)
        except TypeError as error:
            is_as_meant = self.is_optimizer or "budget" in self._signature.parameters
            hint = "" if is_as_meant else _IF_OPTIMIZER
            raise InputError(
                f"{self.name} must be callable as {self.name}({', '.join(self.arguments)}, "
                f"**params), with plain values as params: {error}{hint}"
            ) from None
        return given

    def _colors(self, k: int, params: dict[str, Any]) -> dict[str, int]:
        """The argument k. With three colors, a function may use that name for something else."""
        own = self._signature.parameters.get("k")
        needed = own is not None and own.default is own.empty and "k" not in params
        return {"k": k} if k != 3 or needed else {}

    def check_colors(self, k: int, params: Any) -> None:
        """Refuse a number of colors that the function cannot be told."""
        if k != 3 and self.is_optimizer:
            raise InputError(f"{self.name} runs on the paper's decoder, which needs k=3, not {k}")
        if k != 3 and ("k" not in self._signature.parameters or "k" in params):
            cause = f"for k={k}, {self.name} needs an argument k for the number of colors"
            raise InputError(f"{cause}, and no k among its params")

    def identity(self, params: dict[str, Any]) -> dict[str, Any]:
        """The parameters that identify a stored run. The defaults are part of the revision."""
        return params

    def run(self, graph: Graph, params: Any, control: Control) -> Outcome:
        """Call the function, and check the form of its answer."""
        if "time_limit" in self._signature.parameters:
            params = {**params, "time_limit": control.time_limit}
        elif control.time_limit is not None and not self.takes_time_limit:
            raise InputError(f"time_limit was given, but {self.name} has no such argument")
        params = {**params, **self._colors(control.k, params)}
        if self.is_optimizer:
            with clock.uncounted():
                from gc3core.solving.user_code.objective import search
            with _timing_children(control):
                return search(self.function, graph, params, control)
        if "numba" in sys.modules:
            clock.leave_out_compilation()
        try:
            with _timing_children(control):
                answer = self.function(graph, control.seed, control.budget, **params)
        except (AttributeError, TypeError) as error:
            if not _NO_OBJECTIVE.match(str(error)):
                raise
            raise InputError(f"{self.name} failed: {error}{_IF_OPTIMIZER}") from error
        if not (isinstance(answer, tuple) and len(answer) == 2):
            raise InputError(
                f"{self.name} must return (coloring or None, evaluations), "
                f"got {type(answer).__name__}"
            )
        spent = answer[1]
        if spent is not None:
            spent = check_int(f"the evaluations that {self.name} returns", spent, 0, control.budget)
        return Outcome(answer[0], spent, None if answer[0] is None else 0)


@contextlib.contextmanager
def _timing_children(control: Control) -> Iterator[None]:
    with clock.uncounted():
        before = children_cpu_seconds()
    yield
    with clock.uncounted():
        control.clock.add_cpu(max(children_cpu_seconds() - before, 0))


def _recompile(helper: Any) -> None:
    """Compile a numba function afresh. Its own `recompile` would lose declared return types."""
    declared = [] if helper._can_compile else helper.nopython_signatures
    if declared:
        helper._reset_overloads()
    helper.recompile()
    if declared:
        helper.disable_compile(False)
        for signature in declared:
            helper.compile(signature)
        helper.disable_compile()


def _unpacked(name: str, packed: bytes, revision: str) -> Custom:
    algorithm, imported = _unpacked_once(name, packed, revision)
    sys.modules.update(imported)  # as the sender has them, whatever their files say by now
    return algorithm


@functools.lru_cache(maxsize=32)
def _unpacked_once(name: str, packed: bytes, revision: str) -> tuple[Custom, dict[str, Any]]:
    """A worker gets the function with every batch of runs, and should compile it only once."""
    function, imported = pickle.loads(packed)
    sys.modules.update(imported)
    algorithm = Custom(name, function, revision)
    algorithm.forget()
    return algorithm, imported


Algorithm = BuiltIn | Custom | Program


def counts_evaluations(algorithm: Algorithm) -> bool:
    """Whether its budget is in the paper's evaluations. bp-walk, sat and auto have other units."""
    return algorithm.default_budget == PAPER_BUDGET


def resolve(algorithm: object, folder: Path = Path()) -> Algorithm:
    """The algorithm for a name, a function, a command, ``plain.NAME`` or ``file.py:function``."""
    if isinstance(algorithm, Algorithm):
        return algorithm
    if is_command(algorithm):
        return external(algorithm, folder=folder)  # type: ignore[arg-type]
    if callable(algorithm):
        return _from_function(algorithm)
    if isinstance(algorithm, str) and ".py:" in algorithm:
        file, _, name = algorithm.rpartition(":")
        return _from_file(folder / Path(file).expanduser(), name)
    if isinstance(algorithm, str) and algorithm.lower().startswith(_PLAIN):
        return _from_plain(algorithm.lower().removeprefix(_PLAIN))
    lowered = algorithm.lower() if isinstance(algorithm, str) else algorithm
    return BUILT_IN[check_choice("algorithm", lowered, BUILT_IN)]


def _from_plain(name: str) -> Custom:
    from gc3core import plain

    name = check_choice(f"the name after {_PLAIN!r}", name.replace("-", "_"), plain.__all__)
    return _from_function(getattr(plain, name))


def _from_file(path: Path, name: str) -> Custom:
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the algorithm file {path}: {error.strerror}") from None
    digest = hashlib.sha256(source).hexdigest()
    # numba's cache imports a function's module by its name, so the module must stay listed.
    module = sys.modules[f"gc3_user_{digest[:16]}"] = types.ModuleType(f"gc3_user_{digest[:16]}")
    sys.modules.setdefault("<dynamic>", types.ModuleType("<dynamic>"))  # in caches of gc3 0.1.0
    module.__file__ = str(path)
    try:
        exec(code := compile(source, str(path), "exec"), vars(module))
    except Exception as error:
        raise InputError(f"{path} failed to load: {type(error).__name__}: {error}") from error
    if not callable(function := getattr(module, name, None)):
        raise InputError(f"{path} defines no function {name!r}")

    def content(walk: Fingerprint) -> bytes:
        walk.modules.add(module)
        return digest.encode() + walk.imported_by(code)

    return _custom(function, content)


def _from_function(function: Callable[..., Any]) -> Custom:
    return _custom(function, lambda walk: walk.of_algorithm(function))


def _custom(function: Callable[..., Any], content: Content) -> Custom:
    name = getattr(function, "__name__", "")
    doubt = ""
    walk = Fingerprint()
    if not isinstance(getattr(function, "py_func", function), types.FunctionType | Optimizer):
        raise InputError(f"algorithm must be a name or a plain function, got {function!r}")
    if (function.__module__ or "").startswith(f"gc3core.{_PLAIN}"):
        name = _PLAIN + name
    if name.lower().replace("_", "-") in RESERVED_NAMES:
        raise InputError(f"{name!r} is the name of a built-in algorithm: rename your function")
    try:
        hashed = content(walk)
    except (UnsureError, RecursionError) as error:
        if hasattr(function, "revision"):
            hashed = f"vouched for as {function.revision}".encode()
        else:
            hashed = uuid.uuid4().bytes
            doubt = str(error)
    return Custom(name, function, _revision(hashed), doubt=doubt, walk=walk, content=content)


def _revision(hashed: bytes) -> str:
    return hashlib.sha256(hashed).hexdigest()[:16]
