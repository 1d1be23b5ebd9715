"""The files of `gc3 init`. JupyterLab knows no directives, so the manual's are written out."""

import inspect
import pkgutil
import re
import textwrap
from functools import cached_property
from pathlib import Path
from typing import Any

from gc3core import paths
from gc3core.book.builder.links import for_working_copy

_DIRECTIVE = re.compile(r"^```\{([\w-]+)\} ?(.*)\n((?s:.*?))^```$", re.MULTILINE)
_ENTRY = re.compile(r"\.\. auto\w+:: ([\w.]+)\.(\w+)(\(\))?\n(?: +:members:(.*))?")
_ONLY_IN_THE_BOOK = "*This part is shown only in the built book, which `gc3 book` makes.*"


def files(commands: str) -> dict[Path, str]:
    """The notebooks, the examples and the manual, by their place in a working copy."""
    loose = [*paths.NOTEBOOKS.glob("*.ipynb"), *(paths.BOOK / "examples").glob("*.*")]
    texts = {Path(path.name): path.read_text(encoding="utf-8") for path in loose}
    for path in _manual(paths.BUNDLE):
        texts[path.relative_to(paths.BUNDLE)] = without_directives(
            path.read_text("utf-8"), commands
        )
    return {name: for_working_copy(text) for name, text in texts.items()}


def edited_manual(folder: Path, commands: str) -> list[str]:
    """The pages of a working copy's manual that are not as `gc3 init` writes them."""
    own = {path.relative_to(folder): path.read_text("utf-8", "replace") for path in _manual(folder)}
    shipped = files(commands) if own else {}
    return [name.as_posix() for name, text in own.items() if text != shipped.get(name)]


def _manual(folder: Path) -> list[Path]:
    return sorted([*folder.glob("book/*.md"), *folder.glob("book/reference/*.md")])


def without_directives(page: str, commands: str) -> str:
    """A page as plain Markdown. `commands` is the help of the command line."""
    included = {
        "../_commands.md": commands,
        "../_schema.md": (paths.DATA / "README.md").read_text(encoding="utf-8"),
    }

    def written_out(found: re.Match[str]) -> str:
        directive, argument, body = found.groups()
        if directive == "include":
            return included[argument].rstrip()
        if directive == "eval-rst":
            return "\n\n".join(map(_entry, _ENTRY.finditer(body)))
        return _ONLY_IN_THE_BOOK

    return _DIRECTIVE.sub(written_out, page)


def _entry(found: re.Match[str]) -> str:
    """One autodoc directive as a heading, with the docstrings below it."""
    module, name, hides_arguments, members = found.groups()
    heading = f"### `{module}.{name}`"
    try:
        value = pkgutil.resolve_name(f"{module}:{name}")
    except ModuleNotFoundError:  # the plots need a library that is optional
        return f"{heading}\n\n{_ONLY_IN_THE_BOOK}"
    parts = [_described(name, value, not hides_arguments)]
    if members is not None:
        public = [x for x in vars(value) if not x.startswith("_") and _is_member(getattr(value, x))]
        for member in re.findall(r"\w+", members) or public:
            parts.append(_described(f"{name}.{member}", getattr(value, member), True))
    text = "\n\n".join(parts)
    return f"{heading}\n\n```text\n{text}\n```"


def _is_member(value: Any) -> bool:
    """Whether it is a method or a property, as a field is in its class's docstring."""
    return callable(value) or isinstance(value, property | cached_property)


def _described(name: str, value: Any, with_arguments: bool) -> str:
    is_error = isinstance(value, type) and issubclass(value, Exception)
    if with_arguments and callable(value) and not is_error:
        arguments = inspect.signature(value).parameters.values()
        bare = [x.replace(annotation=x.empty) for x in arguments if x.name != "self"]
        name += str(inspect.Signature(bare))
    return f"{name}\n{textwrap.indent(inspect.getdoc(value) or '', '    ')}"
