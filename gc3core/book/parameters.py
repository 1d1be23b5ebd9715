"""A notebook's parameters. papermill only warns about a misspelled one, and gc3 refuses it."""

import ast
import contextlib
import itertools
import re
from collections.abc import Iterable
from typing import Any

from IPython import get_ipython

from gc3core.errors import InputError, check_choice

_HEADING = re.compile("^# Parameters:", re.MULTILINE)  # a kernel is not told a cell's tags
_SCIENTIFIC = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+")


def assignments(source: str) -> dict[str, Any]:
    """The plain values that a cell assigns, by name."""
    values = {}
    for statement in ast.parse(source).body:
        if isinstance(statement, ast.Assign) and isinstance(statement.targets[0], ast.Name):
            with contextlib.suppress(ValueError):
                values[statement.targets[0].id] = ast.literal_eval(statement.value)
    return values


def with_values(source: str, values: dict[str, Any]) -> str:
    """A parameters cell with `values` in place of its own, and with its comments."""
    own = assignments(source)
    lines = source.encode().split(b"\n")  # ast counts in bytes
    for statement in reversed(ast.parse(source).body):
        match statement:
            case ast.Assign([ast.Name(name)], old) if name in own and own[name] != values[name]:
                first, last = old.lineno - 1, (old.end_lineno or old.lineno) - 1
                before, after = lines[first][: old.col_offset], lines[last][old.end_col_offset :]
                lines[first : last + 1] = [before + repr(values[name]).encode() + after]
    return b"\n".join(lines).decode()


def check_names(names: Iterable[str], known: Iterable[str], where: str) -> None:
    """Fail on a name that is no parameter of `where`."""
    choices = list(dict.fromkeys(known))
    for name in names:
        check_choice(f"a parameter of {where}", name, choices)


def with_numbers(value: Any) -> Any:
    """`value` with numbers for text such as "1e-2", which `papermill -y` leaves as text."""
    if isinstance(value, dict):
        return {key: with_numbers(item) for key, item in value.items()}
    if isinstance(value, list):
        return [with_numbers(item) for item in value]
    if isinstance(value, str) and _SCIENTIFIC.fullmatch(value):
        return float(value)
    return value


def check_edited(known: list[str]) -> None:
    """Inside a notebook: refuse a name that its parameters cell sets to no effect."""
    shell = get_ipython()
    cells = shell.user_ns.get("In", []) if shell else []
    latest = next((cell for cell in reversed(cells) if _HEADING.search(cell)), "")
    tree = ast.parse(latest)
    names = [node for node in ast.walk(tree) if isinstance(node, ast.Name)]
    read = {name.id for name in names if isinstance(name.ctx, ast.Load)}
    for statement in tree.body:
        match statement:
            case ast.Assign([ast.Name(name)]) | ast.AnnAssign(ast.Name(name)) if name not in read:
                try:
                    check_names([name], known, "this notebook")
                except InputError as error:
                    hint = "An algorithm's settings go in params. " if "params" in known else ""
                    own = "List a parameter of your own in the next cell's chapter.begin"
                    raise InputError(f"{error}. {hint}{own}") from None


def check_injected() -> None:
    """Inside a notebook: refuse a parameter that it lacks, and read the numbers in the others."""
    shell = get_ipython()
    cells = shell.user_ns.get("In", []) if shell else []
    for defaults, injected in itertools.pairwise(cells):
        if defaults and injected.startswith("# Parameters\n"):
            check_names(assignments(injected), assignments(defaults), "this notebook")
            for name in assignments(injected):
                shell.user_ns[name] = with_numbers(shell.user_ns[name])
