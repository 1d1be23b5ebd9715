"""A program outside Python as an algorithm."""

import contextlib
import dataclasses
import functools
import hashlib
import os
import re
import shlex
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gc3core.algorithms import PAPER_BUDGET, UNLIMITED
from gc3core.algorithms.base import Control, Outcome
from gc3core.errors import Gc3Error, InputError, check_choice, warn
from gc3core.extras.formats.writing import dimacs_pieces
from gc3core.graph import Graph
from gc3core.solving.registry import BUILT_IN
from gc3core.solving.user_code.answers import read_answer, suspicion
from gc3core.solving.user_code.program_files import (
    find_program,
    is_tool,
    named_files,
    reached_files,
)
from gc3core.support import clock
from gc3core.support.processes import Child, temporary_folder

_FILLED = ("graph", "seed", "budget", "k", "time_limit")
_PLACEHOLDER = re.compile(rf"(?<!\$)\{{({'|'.join(_FILLED)})\}}")
_IN_BRACES = re.compile(r"(?<![${])\{(\w+)\}")
_DOUBLED = re.compile(r"\{(\{\w+\})\}")  # {{print}} stands for {print}
_DEFAULT_SECONDS = 60.0  # for a command that must be told a time limit, as "auto" has
_SEEDS = 2**31  # so that a seed fits any language's int
_LONGEST_NAP = 0.02
_STDERR_BYTES = 1500


@dataclass(frozen=True, repr=False)
class Program:
    """What `external` returns. `revision` is a hash of the command and of its files."""

    name: str
    command: tuple[str, ...]
    folder: Path
    revision: str = ""
    watched: tuple[Path, ...] = ()  # the files that must be the same for every run
    digests: frozenset[str] = frozenset()  # of those, when it got its revision

    def __repr__(self) -> str:
        return f"gc.external({list(self.command)!r}, name={self.name!r})"

    def takes(self, placeholder: str) -> bool:
        """Whether its command has this name in braces."""
        return any(placeholder in _PLACEHOLDER.findall(word) for word in self.command)

    @property
    def default_budget(self) -> int:
        """A program that is told no budget has none."""
        return PAPER_BUDGET if self.takes("budget") else UNLIMITED

    @property
    def default_time_limit(self) -> float | None:
        """Likewise."""
        return _DEFAULT_SECONDS if self.takes("time_limit") else None

    def files(self) -> list[Path]:
        """The files that its revision covers."""
        return reached_files(self.command, self.folder)[0]

    def _hash(self, files: list[Path]) -> str:
        content = repr([self.command, *map(_digest, files)])
        return hashlib.sha256(content.encode()).hexdigest()[:16]

    def as_it_is_now(self) -> "Program":
        """With a new revision if one of its files has changed."""
        files = self.files()
        named = named_files(self.command, self.folder)
        watched = tuple(path for path in files if path in named or not is_tool(path))
        digests = frozenset(map(_digest, watched))
        return Program(self.name, self.command, self.folder, self._hash(files), watched, digests)

    @property
    def earlier_revisions(self) -> list[str]:
        """Its hash up to version 0.4.0, if that covered fewer files."""
        return list({self._hash(named_files(self.command, self.folder))} - {self.revision})

    def warn_if_unsure(self) -> None:
        """Say that a rebuilt program might get old runs, and what to do about it."""
        if doubt := reached_files(self.command, self.folder)[1]:
            warn(
                f"gc3 may not notice when {self.name} is rebuilt, as {doubt}. So that it gets no "
                "old runs, add the path of the program as the command's last word"
            )

    def check_unchanged(self) -> None:
        """Refuse to store a run under the hash of another build. A script may make a new one."""
        named = set(map(_digest, named_files(self.command, self.folder)))
        now = frozenset(map(_digest, filter(os.path.isfile, self.watched)))
        if now != self.digests:  # another machine may have the same files in other folders
            now = self.as_it_is_now().digests
        if not named <= self.digests <= now:
            names = ", ".join(path.name for path in self.files())
            raise Gc3Error(
                f"one of {self.name}'s files ({names}) has changed since the grid started, or is "
                "another on this worker. Run again. The command must not name a file that it writes"
            )

    def parameters(self, params: object) -> dict[str, Any]:
        """Refuse any, since they belong in the command."""
        if params:
            raise InputError(f"{self.name} is a program: put its parameters into its command")
        return {}

    def identity(self, params: dict[str, Any]) -> dict[str, Any]:
        """Its parameters are part of its revision."""
        return {}

    def check_colors(self, k: int, params: Any) -> None:
        """Refuse a number of colors that the program cannot be told."""
        if k != 3 and not self.takes("k"):
            raise InputError(f"for k={k}, the command of {self.name} needs {{k}}")

    def run(self, graph: Graph, params: Any, control: Control) -> Outcome:
        """Only the program is timed: not writing its graph, and not reading its answer."""
        with clock.uncounted(), temporary_folder() as folder:
            with (folder / "graph.col").open("w", newline="\n") as file:
                file.writelines(dimacs_pieces(graph, ""))
            started = (folder / "graph.col").stat().st_mtime_ns  # by the files' own clock
            status = self._execute(self._filled(folder / "graph.col", control), folder, control)
            if status is None:
                return Outcome(None, None, None)
            printed = (folder / "out").read_bytes()
            said = _end_of(folder / "err")
            try:
                if status != 0:
                    how = f"signal {-status}" if status < 0 else f"exit status {status}"
                    raise Gc3Error(f"ended with {how}, where 0 is needed even without a coloring")
                outcome = read_answer(printed, graph, control)
                if outcome.coloring is None:
                    return outcome._replace(detail=suspicion(printed, said))
                return outcome
            except Gc3Error as error:
                hint = self._hint_at_sharing(since=started)
                end = f"ends with:\n{said}" if said else "is empty"
                raise type(error)(f"{self.name} {error}. {hint}Its standard error {end}") from None

    def _hint_at_sharing(self, since: int) -> str:
        """Removing a file counts as a change of its folder."""
        with contextlib.suppress(OSError):
            for path in [*filter(Path.is_file, self.folder.iterdir()), self.folder]:
                if path.stat().st_mtime_ns >= since:
                    return (
                        f"{path} changed meanwhile. With several workers, a run may have read "
                        "another's result there: write beside {graph}, in the run's own folder. "
                    )
        return ""

    def _filled(self, graph: Path, control: Control) -> list[str]:
        values = {
            "graph": graph,
            "seed": control.seed % _SEEDS,
            "budget": control.budget,
            "k": control.k,
            "time_limit": f"{control.time_limit or 0:.12g}",
        }
        filled = [_PLACEHOLDER.sub(lambda x: str(values[x[1]]), word) for word in self.command]
        program = find_program(self.command[0], self.folder)
        return [str(program), *(_DOUBLED.sub(r"\1", word) for word in filled[1:])]

    def _execute(self, command: list[str], folder: Path, control: Control) -> int | None:
        """Its exit status, or None if it had to be ended."""
        with (folder / "out").open("wb") as out, (folder / "err").open("wb") as err:
            streams = {"stdin": subprocess.DEVNULL, "stdout": out, "stderr": err}
            try:
                child = Child(command, cwd=self.folder, **streams)
            except OSError as error:
                raise Gc3Error(f"cannot start {self.command[0]}: {error.strerror}") from None
        control.clock.resume()
        try:
            while not child.is_over() and not control.stopped:
                # Short naps at first, so that a quick run's wall time is right to about 5%.
                time.sleep(min(control.clock.seconds / 20, _LONGEST_NAP))
            return child.returncode
        finally:
            control.clock.pause()
            control.clock.add_cpu(child.end())


def _digest(path: Path) -> str:
    try:
        status = path.stat()
        return _digest_once(path, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


@functools.lru_cache(maxsize=64)
def _digest_once(path: Path, *stamp: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _end_of(stderr: Path) -> str:
    with stderr.open("rb") as file:
        file.seek(max(stderr.stat().st_size - _STDERR_BYTES, 0))
        return file.read().decode(errors="replace").strip()


def is_command(value: object) -> bool:
    """Whether `value` is text, or a list of words, that has {graph}."""
    words = value if isinstance(value, list | tuple) else [value]
    return any(isinstance(word, str) and "{graph}" in word for word in words)


def external(
    command: str | Sequence[Any], name: str | None = None, folder: str | os.PathLike[str] = "."
) -> Program:
    """Make a program an algorithm, for `solve`, grids and the chapters' `extra`.

    The program prints a color for each vertex, counted from 0 or 1, or nothing if it found no
    coloring. It may print a line such as ``evaluations 1234``, and comments that start with "c".

    Parameters
    ----------
    command
        The program and its arguments, as a list or as one text. No shell is involved. {graph}
        becomes a DIMACS file, and {seed}, {budget}, {k} and {time_limit} become numbers.
        Any other word in braces needs them doubled, as in awk's ``{{print}}``.
    name
        Its name in tables. The default is that of its file.
    folder
        Where it runs, and where the command's paths start.
    """
    words = _words(command)
    for word in words:
        for found in _IN_BRACES.findall(word):
            check_choice(f"a name in braces, unless doubled as in {{{{{found}}}}},", found, _FILLED)
    if not is_command(words[1:]):
        raise InputError(f"the command needs a program, and then {{graph}}; got {command!r}")
    if not (name is None or (isinstance(name, str) and name.strip())):
        raise InputError(f"name must be text, got {name!r}")
    program = Program("", words, Path(folder).expanduser().resolve()).as_it_is_now()
    first, *named = named_files(words, program.folder)
    is_interpreter = named and not first.is_relative_to(program.folder)  # as in "java -jar my.jar"
    name = name or (named[0] if is_interpreter else first).stem
    if name.lower().replace("_", "-") in BUILT_IN:
        name += " (external)"
    return dataclasses.replace(program, name=name)


def _words(command: object) -> tuple[str, ...]:
    if isinstance(command, str):
        splitter = shlex.shlex(command, posix=True)
        splitter.whitespace_split = True
        splitter.commenters = ""
        splitter.escape = ""  # a backslash belongs to a Windows path
        try:
            return tuple(splitter)
        except ValueError:
            raise InputError(f"the command {command!r} lacks a closing quote") from None
    kinds = (str, os.PathLike, int, float)
    if not isinstance(command, list | tuple) or not all(isinstance(x, kinds) for x in command):
        raise InputError(f"command must be text or a list of words, got {command!r}")
    return tuple(map(str, command))
