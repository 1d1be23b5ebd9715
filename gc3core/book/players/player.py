"""`play`, and the HTML that shows its steps in a notebook and in the book."""

import base64
import functools
import html
import inspect
import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import resources
from types import CodeType
from typing import Any

import numpy as np

from gc3core.book.players.pictures import Panel, picture
from gc3core.book.players.recording import Recorder, Step
from gc3core.book.players.scripts import CONFLICTS, SCRIPTS, Script
from gc3core.book.players.tracing import python_of
from gc3core.errors import InputError, check_choice, check_int, warn
from gc3core.graph import Graph
from gc3core.plain.basics import UNCOLORED
from gc3core.plain.hsa import hsa_ea
from gc3core.plots.drawing import spread_layout
from gc3core.solving.conversion import as_graph
from gc3core.solving.user_code.custom import resolve
from gc3core.solving.user_code.fingerprint import plain_core_is_unedited
from gc3core.solving.user_code.programs import Program, is_command

_MOST_DRAWN = 100  # vertices. More cannot be told apart.
_MOST_PLOTTED = 1000  # weights
_MOST_STEPS = 2000
_EDITED = "The plain core has been edited. The pictures show your run, but the words may not fit."


@dataclass(frozen=True, repr=False)
class Player:
    """A recorded run. A notebook shows it, and `html` is a page that works by itself."""

    graph: Graph
    title: str
    key: str
    steps: list[Step]
    still: int = -1  # the step that shows on paper, and where scripts do not run

    def __repr__(self) -> str:
        return f"<A player of {self.title}, {len(self.steps)} steps. {self.steps[-1].text}>"

    def _repr_html_(self) -> str:
        return self.html

    @property
    def html(self) -> str:
        """The player, with its data, style and script."""
        folder = resources.files(__package__)
        style, script = (
            (folder / name).read_text(encoding="utf-8") for name in ("player.css", "player.js")
        )
        data = base64.b64encode(zlib.compress(json.dumps(self._data()).encode())).decode()
        return (
            f"<div class='gc3-player tex2jax_ignore mathjax_ignore' data-run='{data}'>"
            f"{self._still()}</div><style>{style}</style><script>{script}</script>"
        )

    @functools.cached_property
    def _places(self) -> Any:
        return None if self.steps[0].panels[0].weights else spread_layout(self.graph)

    def _still(self) -> str:
        """One step, in tags that an untrusted notebook keeps. It drops SVG, but not an image."""
        step = self.steps[self.still]
        images = []
        for panel in step.panels:
            svg = "".join(picture(panel, self.graph, self._places))
            address = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
            start = f'{"<br>" if panel.order else ""}<img class="{panel.kind}" width="300"'
            images.append(f'{start} alt="{panel.title or "The graph"}" src="{address}">')
        return (
            f'<div class="gc3-still"><p>{html.escape(step.text)}</p><div class="gc3-panels">'
            f'{"".join(images)}</div><p class="gc3-key">{html.escape(self.key)}</p>'
            '<p class="gc3-hint">To see every step, run this cell or trust the notebook.</p></div>'
        )

    def _data(self) -> dict[str, Any]:
        codes = list(dict.fromkeys(step.place.code for step in self.steps if step.place))
        marks: dict[str, int] = {}  # each is stored once, and a step lists their numbers
        steps: list[dict[str, Any]] = []
        for step in self.steps:
            own = [x for panel in step.panels for x in picture(panel, self.graph, self._places)]
            numbers = [marks.setdefault(mark, len(marks)) for mark in own]
            steps.append({"text": step.text, "marks": numbers})
            if step.place:
                steps[-1] |= {"source": codes.index(step.place.code), "lines": [*step.place.lines]}
        data = {"title": self.title, "key": self.key, "steps": steps, "marks": list(marks)}
        return data | {"sources": [_source(code) for code in codes]}


def _source(code: CodeType) -> dict[str, Any]:
    try:
        lines, first = inspect.getsourcelines(code)
    except OSError:  # a function that was typed at a prompt
        lines, first = [], 0
    return {"lines": [line.rstrip() for line in lines], "first": first}


def play(
    graph: Any,
    algorithm: Any = "dsatur",
    seed: int = 0,
    budget: int = 3000,
    *,
    steps: int = 300,
    params: Mapping[str, Any] | None = None,
    constants: Mapping[str, Any] | None = None,
) -> Player:
    """Record a run with three colors on a small graph, for a notebook to show step by step.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes. At most 100 vertices, or 1,000 for "hsa-ea".
    algorithm
        "dsatur", "moddsat", "bkdsat", "tabucol", "hea", "saw-ea" or "hsa-ea", which runs beside its
        repair, a generation at a time. "hsa-ea-steps" shows its every mutation, decode, swap and
        selection. All run the code of `gc3core.plain`, but "hea", "saw-ea" and "hsa-ea-steps" with
        constants for a small graph, which the player names. Or a function of your own, as for
        `solve`: each change of a local variable `colors`, in it or its module's helpers, is a step.
    seed, budget, params
        As for `solve`. The algorithms above take `constants` in place of `params`.
    steps
        The run is cut off after so many steps.
    constants
        Other values for the source's global constants, such as ``{"TENURE_SPREAD": 3}``.

    Examples
    --------
    >>> play([(0, 1), (1, 2), (2, 0)], "dsatur").steps[1].text  # doctest: +ELLIPSIS
    'Vertex ... becomes a circle, its first free color.'
    """
    graph = as_graph(graph)
    limit = check_int("steps", steps, 1, _MOST_STEPS)
    title, script = _script_for(algorithm)
    most = _MOST_PLOTTED if script.shows_weights else _MOST_DRAWN
    if not 0 < graph.n <= most:
        raise InputError(
            f"this player shows 1 to {most:,} vertices, and the graph has {graph.n:,}. "
            "solve takes any size, and with trace=True it records the fitness"
        )
    usual = _constants_of(script)
    for name in constants or {}:
        if not usual:
            raise InputError(f"this algorithm has no constant to change, such as {name!r}")
        check_choice("a constant", name, usual)
    chosen = script.constants | dict(constants or {})
    key = script.key
    for name, value in chosen.items():
        if value != usual.get(name):
            key += f" {name} is {value} in place of {usual.get(name)}."
    if script.cues and not plain_core_is_unedited():
        warn(_EDITED)
        key += f" {_EDITED}"

    def record(**more: Any) -> Recorder:
        recorder = Recorder(graph, script, limit)
        recorder.run(seed, budget, {**(params or {}), **more}, chosen)
        return recorder

    if script.shows_weights:
        runs = {"As written": record(repair=False), "Repaired": record(repair=True)}
        return Player(graph, title, key, _side_by_side(runs))
    if script.function is hsa_ea and (params or {}).get("repair"):
        raise InputError('this player has no step for the repair: play "hsa-ea" to see it')
    run = record()
    still = run.notable[len(run.notable) // 2] if run.notable else -1
    return Player(graph, title, key, _with_ending(run), still)


def _script_for(algorithm: Any) -> tuple[str, Script]:
    if isinstance(algorithm, Program) or is_command(algorithm):
        raise InputError("a player traces Python code, and cannot look inside a program")
    if isinstance(algorithm, str) and ".py:" not in algorithm:
        name = algorithm.lower().removeprefix("plain.").replace("_", "-")
        name = name.removesuffix("-repaired")
        return name, SCRIPTS[check_choice("the algorithm of a player", name, SCRIPTS)]
    for name, script in SCRIPTS.items():
        if algorithm is script.function:
            return name, script
    own: Any = resolve(algorithm)
    if own.is_optimizer:
        raise InputError("a player cannot look inside an optimizer: use solve with trace=True")
    return own.name, Script(own.function, CONFLICTS, [])


def _constants_of(script: Script) -> dict[str, float]:
    names = python_of(script.function).__globals__
    known = [name for name in names if name.isupper() and name not in ("COLORS", "UNCOLORED")]
    return {name: names[name] for name in known if isinstance(names[name], int | float)}


def _with_ending(recorder: Recorder) -> list[Step]:
    result = recorder.result
    if not recorder.steps and not recorder.script.cues:
        raise InputError(
            "there is nothing to show: the function needs a local variable called colors, "
            "with 0, 1 or 2 for each colored vertex"
        )
    panels = [Panel(np.full(recorder.graph.n, UNCOLORED))]
    if result is not None and result.coloring is not None:
        panels = [Panel(result.coloring)]
    elif recorder.steps:
        panels = [panel._replace(ringed=()) for panel in recorder.steps[-1].panels]
    return [*recorder.steps, Step(f"The end: {recorder.ending}", panels, recorder.returned)]


def _side_by_side(runs: dict[str, Recorder]) -> list[Step]:
    """A step for each generation. A run that has ended keeps its last picture."""
    if not all(run.steps for run in runs.values()):
        raise InputError("the budget ends before the first generation does: raise it")
    steps = []
    for number in range(max(len(run.steps) for run in runs.values()) + 1):
        texts, panels, place = [], [], None
        for name, run in runs.items():
            if number < len(run.steps):
                texts.append(f"{name}: {run.steps[number].text}")
                place = run.steps[number].place
            else:
                texts.append(f"{name}: {run.ending}")
                if number == len(run.steps):
                    place = place or run.returned
            panels += run.steps[min(number, len(run.steps) - 1)].panels
        steps.append(Step(" ".join(texts), panels, place))
    return steps
