"""Run an algorithm under watch, and keep a step for each thing that it does."""

import dataclasses
import functools
import warnings
from collections.abc import Mapping
from numbers import Real
from types import FrameType, SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from gc3core.book.players.pictures import Panel
from gc3core.book.players.scripts import SHAPES, Script
from gc3core.book.players.tracing import Copy, Place, is_near, python_of, statement, watching
from gc3core.errors import InputError, counted
from gc3core.graph import Graph
from gc3core.plain.backtracking import bkdsat
from gc3core.plain.basics import COLORS, UNCOLORED
from gc3core.solving.result import Result
from gc3core.solving.solver import solve
from gc3core.solving.user_code.custom import resolve


class Step(NamedTuple):
    """What happened, in words and pictures, and where in the source."""

    text: str
    panels: list[Panel]
    place: Place | None = None


class _FullError(BaseException):
    """Ends a run that has given enough steps. A reader's `except Exception` lets it pass."""


class Recorder:
    """The steps of one run. Without cues, each change of a variable `colors` is a step."""

    def __init__(self, graph: Graph, script: Script, limit: int) -> None:
        self.graph = graph
        self.script = script
        self.limit = limit
        self.names = [str(label) for label in graph.labels]
        self.cues = [(statement(cue.function, cue.after), cue) for cue in script.cues]
        self.is_exhausted = False
        self.steps: list[Step] = []
        self.notable: list[int] = []  # the steps that would make a good still
        self.before: dict[Place, SimpleNamespace] = {}
        self.returned: Place | None = None
        self.result: Result | None = None  # which stays None if the run was cut off

    def run(
        self, seed: int, budget: int, params: Mapping[str, Any], constants: Mapping[str, Any]
    ) -> None:
        """Record a run through `solve`, which verifies its coloring."""
        original = python_of(self.script.function)
        copy = Copy(original, constants, interpret=not self.script.shows_weights)
        follow = self._follow_cues if self.cues else self._follow_colors
        cued = {id(original.__code__), *(id(place.code) for place, _ in self.cues)}

        def is_wanted(frame: FrameType) -> bool:
            if self.cues:
                return id(frame.f_code) in cued
            if near := is_near(frame.f_globals, original):
                copy.check(frame)
            return near

        def listener(frame: FrameType, last: int, following: int | None) -> None:
            follow(frame, last, following)
            if following is None and frame.f_code is original.__code__:
                self.returned = Place(frame.f_code, range(last, last + 1))

        @functools.wraps(original)
        def watched(*arguments: Any, **keywords: Any) -> Any:
            with watching(is_wanted, listener):
                return copy.function(*arguments, **keywords)

        algorithm: Any = resolve(original)
        algorithm = dataclasses.replace(algorithm, function=watched)
        try:
            self.result = solve(self.graph, algorithm, seed, budget, params=params)
            is_complete = self.script.function is bkdsat
            self.is_exhausted = is_complete and self.result.evaluations != budget
        except _FullError:
            self.result = self.returned = None
        if not self.cues and (unread := set(constants) - copy.used):
            warnings.warn(f"the run never read {min(unread)}, so it had no effect", stacklevel=4)

    @property
    def ending(self) -> str:
        """How the run ended."""
        if self.result is None:
            return f"the player stops here, at its limit of {counted(self.limit, 'step')}."
        spent = counted(self.result.evaluations or 0, "evaluation")
        if self.result.solved:
            return f"a proper coloring after {spent}, checked against every edge."
        if self.is_exhausted:
            return "every choice has been tried, which proves that three colors do not suffice."
        return f"no coloring was found in {spent}. One may still exist."

    def _add(self, text: str, panels: list[Panel], place: Place) -> None:
        if len(self.steps) == self.limit:
            raise _FullError
        copies = [panel._replace(colors=np.array(panel.colors)) for panel in panels]
        self.steps.append(Step(text, copies, place))

    def _follow_cues(self, frame: FrameType, last: int, following: int | None) -> None:
        for place, cue in self.cues:
            was_inside = last in place.lines
            if frame.f_code is not place.code or was_inside == (following in place.lines):
                continue
            now = SimpleNamespace(**{**(frame.f_back or frame).f_locals, **frame.f_locals})
            if not was_inside:
                arrays = {k: x.copy() for k, x in vars(now).items() if isinstance(x, np.ndarray)}
                self.before[place] = SimpleNamespace(**vars(now) | arrays)
                continue
            now.before = self.before.get(place)
            try:
                told = cue.tell(now, self.names)
            except (AttributeError, LookupError, ValueError) as error:
                raise InputError(
                    f"the player cannot describe the line '# {cue.after}' of {place.code.co_name}. "
                    f"It needs three colors, and the variables of the shipped code ({error})"
                ) from error
            if told:
                self._add(*told, _first_line(cue.function, cue.about) if cue.about else place)
                if cue is self.script.cues[-1]:
                    self.notable.append(len(self.steps) - 1)

    def _follow_colors(self, frame: FrameType, last: int, following: int | None) -> None:
        colors = _as_colors(frame.f_locals.get("colors"), self.graph.n)
        if colors is None:
            return
        place = Place(frame.f_code, range(last, last + 1))
        if not self.steps:
            self._add("The variable colors gets its first value.", [Panel(colors)], place)
            return
        changed = np.flatnonzero(colors != self.steps[-1].panels[0].colors)
        if len(changed) == 1:
            color = colors[changed[0]]
            state = "uncolored" if color == UNCOLORED else f"a {SHAPES[color]}"
            text = f"Vertex {self.names[changed[0]]} becomes {state}."
            self._add(text, [Panel(colors, ringed=list(changed))], place)
        elif len(changed) > 1:
            self._add(f"{len(changed)} vertices change.", [Panel(colors)], place)


@functools.cache
def _first_line(function: Any, comment: str) -> Place:
    place = statement(function, comment)
    return place._replace(lines=place.lines[:1])


def _as_colors(value: Any, n: int) -> Any:
    """An array for a list, array or dict by vertex, in which all but 0, 1 and 2 mean uncolored."""
    if isinstance(value, dict):
        value = [value.get(v) for v in range(n)]
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if not isinstance(value, list) or len(value) != n:
        return None
    if not all(isinstance(color, Real | None) for color in value):
        return None
    return np.array([int(color) if color in range(COLORS) else UNCOLORED for color in value])
