"""Watch Python functions while they run, without a change to their source."""

import ast
import contextlib
import dis
import functools
import inspect
import random
import sys
import textwrap
from collections.abc import Callable, Iterator, Mapping
from types import CodeType, FrameType, FunctionType
from typing import Any, NamedTuple

from gc3core.errors import InputError

# It gets a running function, the line that has just run, and the next one or None at the end.
Listener = Callable[[FrameType, int, int | None], None]


class Place(NamedTuple):
    """Some lines of a function, by their numbers in its file."""

    code: CodeType
    lines: range


def python_of(function: Any) -> FunctionType:
    """The Python function behind a compiled one."""
    python: FunctionType = getattr(function, "py_func", function)
    return python


def statement(function: Any, comment: str) -> Place:
    """The lines of the function's statement whose first line ends with this comment."""
    code = python_of(function).__code__
    lines, first = inspect.getsourcelines(code)
    for node in ast.walk(ast.parse(textwrap.dedent("".join(lines)))):
        if isinstance(node, ast.stmt) and lines[node.lineno - 1].rstrip().endswith(f"# {comment}"):
            last = node.end_lineno or node.lineno
            return Place(code, range(first + node.lineno - 1, first + last))
    raise InputError(f"the player needs a line in {code.co_name} that ends with '# {comment}'")


class Copy:
    """A copy of a function that sees other `constants`, as do the helpers that it calls by name.

    With `interpret`, those that numba would compile run as Python, where they can be watched.
    If there is nothing to change, `function` is the original.
    """

    def __init__(self, function: Any, constants: Mapping[str, Any], interpret: bool) -> None:
        self.original = python_of(function)
        self.constants = constants
        self.interpret = interpret
        self.differs = bool(constants)
        self.modules: dict[int, dict[str, Any]] = {}  # copies of globals, by the original's id
        self.copies: dict[FunctionType, FunctionType] = {}
        self.used: set[str] = set()  # the globals of the calls so far
        self.used_outside: set[str] = set()  # of those calls that went around the copies
        self.assigned: set[str] = set()
        self.frozen: set[str] = set()  # numba would not see an assignment to these
        copy = self._copy(function)
        self.function = copy if self.differs else self.original

    def _copy(self, function: Any) -> FunctionType:
        original = python_of(function)
        if original in self.copies:
            return self.copies[original]
        home = original.__globals__
        names = self.modules.setdefault(id(home), home | dict(self.constants))
        new = FunctionType(original.__code__, names, None, None, original.__closure__)
        for part in ("__defaults__", "__kwdefaults__", "__dict__"):
            setattr(new, part, getattr(original, part))
        self.copies[original] = new
        if function is not original:
            self.differs = True
            self.frozen |= _globals_in(original.__code__)
        for name in _globals_in(original.__code__):
            value: Any = home.get(name)
            if function is not original and value is random:
                cause = f"the module random gives {original.__name__} other numbers when compiled"
                raise InputError(f"a player would show another run, as {cause}. Use np.random")
            if self.constants and hasattr(value, "cache_clear"):
                value.cache_clear()  # so that its calls run, and `check` sees what they read
            called = python_of(value) if self.interpret else value
            if isinstance(called, FunctionType) and is_near(called.__globals__, self.original):
                names[name] = self._copy(value)
        return new

    def check(self, frame: FrameType) -> None:
        """Refuse a call that would see other globals than the copies do, such as a method's."""
        is_outside = self.differs and id(frame.f_globals) in self.modules
        (self.used_outside if is_outside else self.used).update(_globals_in(frame.f_code))
        self.assigned |= _globals_in(frame.f_code, "STORE_GLOBAL")
        missed = self.used_outside & ((self.assigned & self.used) | set(self.constants))
        if missed := missed | (self.assigned & self.frozen):
            raise InputError(
                f"a player cannot follow a change of {min(missed)} into a method, or into a helper "
                "that is compiled, wrapped or not called by its name. Pass it as an argument"
            )


@functools.cache
def _globals_in(code: CodeType, operation: str = "_GLOBAL") -> frozenset[str]:
    """The globals that it loads or stores, also in its comprehensions and inner functions."""
    names = {step.argval for step in dis.get_instructions(code) if operation in step.opname}
    inner = [_globals_in(x, operation) for x in code.co_consts if isinstance(x, CodeType)]
    return frozenset(names.union(*inner))


def is_near(names: Mapping[str, Any], function: Any) -> bool:
    """Whether these globals are those of `function`'s own module, or of the plain core."""
    module = str(names.get("__name__"))
    own = python_of(function).__globals__.get("__name__")
    return module == own or module.startswith("gc3core.plain.")


@contextlib.contextmanager
def watching(wanted: Callable[[FrameType], bool], listener: Listener) -> Iterator[None]:
    """Tell `listener` of each line that runs in a `wanted` function."""

    def on_call(frame: FrameType, event: str, argument: Any) -> Any:
        last = None

        def on_line(frame: FrameType, event: str, argument: Any) -> Any:
            nonlocal last
            following = frame.f_lineno if event == "line" else None
            if last is not None and event != "exception":
                listener(frame, last, following)
            last = following
            return on_line

        return on_line if wanted(frame) else None

    before = sys.gettrace()
    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(before)
