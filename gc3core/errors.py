"""The errors and warnings that gc3 gives on purpose, and the argument checks that raise them."""

import contextlib
import contextvars
import difflib
import math
import numbers
import warnings
from collections.abc import Collection, Iterator

_held: contextvars.ContextVar[list[str]] = contextvars.ContextVar("held warnings")


class Gc3Error(Exception):
    """A failure whose message is meant for the user. The CLI prints it without a traceback."""


class _PlainError(Gc3Error):
    """One whose message says it all, as the traceback would show only gc3's own code."""

    def _render_traceback_(self) -> list[str]:
        """What a notebook shows in place of the traceback."""
        return [f"{type(self).__name__}: {self}"]


class InputError(_PlainError, ValueError):
    """A bad argument, parameter or file."""


class StoreError(_PlainError):
    """The run store could not be read or written."""


class ColoringError(_PlainError):
    """An algorithm reported a coloring that is not proper."""


def warn(message: str) -> None:
    """Warn about the user's data, or add to the list of `held_warnings`."""
    held = _held.get(None)
    if held is None:
        warnings.warn(message, stacklevel=3)
    else:
        held.append(message)


@contextlib.contextmanager
def held_warnings() -> Iterator[list[str]]:
    """Collect what `warn` says in this thread. Python's own filters are shared by all threads."""
    held: list[str] = []
    token = _held.set(held)
    try:
        yield held
    finally:
        _held.reset(token)


def counted(number: int, thing: str) -> str:
    """Such as "1 color" and "2,000 colors"."""
    return f"1 {thing}" if number == 1 else f"{number:,} {thing}s"


def check_int(name: str, value: object, low: int, high: int = 2**63 - 1) -> int:
    """Return `value` as an int in low..high. Whole floats pass, as pandas rows produce them."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        whole = isinstance(value, numbers.Integral) or float(value).is_integer()
        if whole and low <= (number := int(value)) <= high:  # type: ignore[call-overload]
            return int(number)
        if whole and number > high:
            raise InputError(f"{name} must be an integer from {low:,} to {high:,}, got {value!r}")
    accepted = f"of at least {low:,}" if high >= 2**63 - 1 else f"from {low:,} to {high:,}"
    raise InputError(f"{name} must be an integer {accepted}, got {value!r}")


def check_float(
    name: str, value: object, low: float, high: float = math.inf, *, above: bool = False
) -> float:
    """Return `value` as a finite float in [low, high], or in (low, high] with `above`."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        number = float(value)
        if math.isfinite(number) and low <= number <= high and not (above and number == low):
            return number
    accepted = f"above {low:g}" if above else f"of at least {low:g}"
    if high < math.inf:
        accepted += f" and at most {high:g}"
    raise InputError(f"{name} must be a number {accepted}, got {value!r}")


def check_bool(name: str, value: object) -> bool:
    """Return `value` if it is True or False."""
    if not isinstance(value, bool):
        raise InputError(f"{name} must be true or false, got {value!r}")
    return value


def nearest_choice(value: object, choices: Collection[str]) -> str | None:
    """The choice that `value` is most likely a misspelling of, if any."""
    return next(iter(difflib.get_close_matches(str(value).lower(), list(choices), n=1)), None)


def check_choice(name: str, value: object, choices: Collection[str]) -> str:
    """Return `value` if it is one of `choices`. The error suggests the nearest one."""
    if isinstance(value, str) and value in choices:
        return str(value)
    nearest = nearest_choice(value, choices)
    hint = f" (did you mean {nearest!r}?)" if nearest else ""
    raise InputError(f"{name} must be one of {', '.join(choices)}; got {value!r}{hint}")
