"""The files that a command runs, as far as its own text and that of its scripts tell."""

import itertools
import os
import re
import shutil
from pathlib import Path

from gc3core.errors import InputError

_SEPARATORS = re.compile(r"""[\s=;|&<()'"]+""")
_SHELL = r"\b(?:ba|da|k|z)?sh\b"
_SCRIPT_BYTES = 100_000
# A variable or a path, in a place where a shell expects a program.
_STARTED = re.compile(
    r"(?m)(?:^|[;&|(`]|\b(?:exec|then|do|else|time|timeout \S+) )[ \t]*\"?"
    r"(\$[\w{][^\s\";&|)]*|[\w.~/-]*/[\w./-]+)"
)
_WRITTEN = re.compile(r"(?:>|\s-o\s)\s*\S*?([\w.-]+)[\"']?(?![^\s;&|)])")
_CODE = re.compile(r"\.(py|sh|jar|awk|pl|rb|js|jl|r|lua|c|cc|cpp)$", re.IGNORECASE)
_STARTS_OTHERS = re.compile(r"\b(subprocess|os\.system|os\.exec\w+|popen|ctypes)\b")
# These look up the code that they run, unless they are given its file.
_LAUNCHER = re.compile(r"(python[\d.]*|java|make|cargo|go|dotnet|npx|uv|conda|docker)(\.exe)?")
_NEEDS_NO_FILE = re.compile(r"^\s*echo |python\S* -c? ")  # a message, or code in the line itself
# An update of the system changes these, and no result.
_UTILITY = re.compile(
    r"(ba|da|k|z)?sh|g?awk|(base|dir)name|cat|chmod|cp|cut|date|echo|env|expr|false|grep|head|kill"
    r"|ln|ls|mkdir|mktemp|mv|nice|printf|pwd|readlink|realpath|rm|sed|seq|sleep|sort|tail|tee|test"
    r"|time|timeout|touch|tr|true|uniq|wc|xargs|\["
)


def find_program(word: str, folder: Path) -> Path:
    """The program that a command's first word names."""
    if program := _program(word, folder):
        return program
    hint = ""
    if (folder / word).is_file():
        hint = ": it must be executable, and be named with its folder, as in ./solver"
    raise InputError(f"cannot find the program {word}{hint}")


def named_files(command: tuple[str, ...], folder: Path) -> list[Path]:
    """The program, and then the files that its arguments name, also as in --setup=FILE."""
    first, *arguments = command
    # The script of "sh -c" names files too. Those behind ">" it writes.
    inner = [_SEPARATORS.split(re.sub(r">\s*\S+", "", word)) for word in arguments]
    whole = [name for word in arguments for name in (word, word.partition("=")[2])]
    named = [folder / name for name in dict.fromkeys([*whole, *itertools.chain(*inner)])]
    return [find_program(first, folder), *filter(os.path.isfile, named)]


def reached_files(command: tuple[str, ...], folder: Path) -> tuple[list[Path], str]:
    """Those, and the code that it or its shell scripts name. Also why some may be missing."""
    files = named_files(command, folder)
    doubts = []

    def follow(text: str, shell_script: str, home: Path, *whole: str) -> None:
        written = _WRITTEN.findall(shell_script)

        def find(word: str) -> Path | None:
            is_written = ("/" in word or _CODE.search(word)) and Path(word).name in written
            return None if is_written else _code(word, folder, home)

        for word in _STARTED.findall(re.sub(r"'[^']*'", "", shell_script)):
            if not find(word):
                doubts.append(f"it cannot find what {word} starts")
        for step in re.split(r"[\n;|&]", text.replace("\\\n", " ")):
            found = dict.fromkeys(filter(None, map(find, [*whole, *_SEPARATORS.split(step)])))
            launchers = [path for path in found if _LAUNCHER.fullmatch(path.name)]
            code = [path for path in found if path not in launchers and not _is_utility(path)]
            files.extend(path for path in code if path not in files)
            if launchers and not code and not _NEEDS_NO_FILE.search(step):
                doubts.append(f"it names no file for {launchers[0].name} to run")

    line = " ".join(command)
    inline = "".join(re.split(rf"{_SHELL}.*? -\w*c ", line, maxsplit=1)[1:])
    follow(line, inline, folder, *command)  # a word of the command may have spaces
    for path in itertools.filterfalse(is_tool, files):  # the list grows meanwhile
        with path.open(errors="replace") as file:
            text = file.read(_SCRIPT_BYTES)
        code = re.sub(r"(^|\s)#.*", "", text)
        if path.suffix == ".sh" or re.match(rf"#!.*{_SHELL}", text):
            follow(code, code, path.parent)
        elif path.suffix == ".py" or text.startswith("#!"):
            doubts += [f"{path.name} uses {word}" for word in _STARTS_OTHERS.findall(code)]
    is_pointed_out = "/" in command[-1] and _code(command[-1], folder, folder)
    return files, doubts[0] if doubts and not is_pointed_out else ""


def _program(word: str, folder: Path) -> Path | None:
    """What a shell in `folder` would start."""
    word = os.path.expanduser(word)  # noqa: PTH111
    found = shutil.which(word if Path(word).name == word else str(folder / word))
    return Path(found).absolute() if found else None


def _code(word: str, folder: Path, home: Path) -> Path | None:
    """A program or a source file. A script finds "$here/solver" in its own `home`."""
    word = os.path.expanduser(os.path.expandvars(word))  # noqa: PTH111
    places = [word, str(home / Path(word).name)] if word.startswith(("$", "/")) else [word]
    for place in places:
        if _CODE.search(place) and os.path.isfile(folder / place):  # noqa: PTH113
            return folder / place
        if program := _program(place, folder):
            return program
    return None


def is_tool(path: Path) -> bool:
    """Whether it comes with the system or a language, and so holds nothing of the user's."""
    return bool(_LAUNCHER.fullmatch(path.name)) or str(path.parent) in os.defpath.split(os.pathsep)


def _is_utility(path: Path) -> bool:
    return is_tool(path) and bool(_UTILITY.fullmatch(path.name))
