"""The playground's input widgets."""

import dataclasses
import inspect
from collections.abc import Sequence
from html import escape
from typing import Any, get_args

import ipywidgets as widgets

from gc3core.analysis.names import family, label
from gc3core.book.playground.presets import PRESETS
from gc3core.book.playground.trial import Trial
from gc3core.errors import Gc3Error, InputError, check_int
from gc3core.generator import Recipe
from gc3core.solving.registry import BUILT_IN, BuiltIn
from gc3core.solving.user_code.custom import Algorithm, Custom, resolve
from gc3core.support.values import parse_value

_FAMILIES = [
    ("equipartite", 0),
    ("flat", 0),
    ("uniform", 0),
    ("uniform", 1),
    ("uniform", 2),
    ("random", 0),
]


def _field(kind: Any, name: str, value: Any, **options: Any) -> Any:
    size = {"style": {"description_width": "7.5em"}, "layout": {"width": "17em"}}
    return kind(value=value, description=name, **size, **options)


def _parameter_fields(algorithm: Algorithm) -> dict[str, Any]:
    """A widget for each parameter. A reader's may have any type, so those are typed as Python."""
    if isinstance(algorithm, Custom):
        arguments = list(inspect.signature(algorithm.function).parameters.values())
        further = arguments[len(algorithm.arguments) :]
        return {
            each.name: _field(widgets.Text, each.name, repr(each.default))
            for each in further
            if each.default is not each.empty and each.name not in ("k", "time_limit")
        }
    if not isinstance(algorithm, BuiltIn):
        return {}
    usual = algorithm.parameters(None)
    kinds: dict[Any, Any] = {bool: widgets.Checkbox, int: widgets.IntText, float: widgets.FloatText}
    fields = {}
    for spec in dataclasses.fields(usual):
        value = getattr(usual, spec.name)
        if choices := get_args(spec.type):
            fields[spec.name] = _field(widgets.Dropdown, spec.name, value, options=choices)
        else:
            fields[spec.name] = _field(kinds[spec.type], spec.name, value)
    return fields


def row(children: Any) -> Any:
    """Widgets side by side, wrapping where they must."""
    return widgets.Box(list(children), layout={"flex_flow": "row wrap"})


class Controls:
    """The widgets that describe a `Trial`. `own` are algorithms of the reader's."""

    def __init__(self, own: Sequence[Any] = ()) -> None:
        self._own = {resolve(given).name: given for given in own}
        if len(self._own) < len(own):
            raise InputError("two of the algorithms have the same name: rename one")
        self._offered = BUILT_IN | {name: resolve(given) for name, given in self._own.items()}
        self._filling = False
        self.preset = widgets.Dropdown(
            options=list(PRESETS),
            description="a finding",
            style={"description_width": "7.5em"},
            layout={"width": "34em", "max_width": "100%"},
        )
        self.lesson = widgets.HTML()
        options = [(family(*choice), choice) for choice in _FAMILIES]
        self.family = _field(widgets.Dropdown, "family", _FAMILIES[0], options=options)
        self.n = _field(widgets.IntText, "vertices n", 0, step=10)
        self.p = _field(widgets.FloatText, "density p", 0, step=0.0005)
        self.k = _field(widgets.IntText, "colors k", 0)
        self.seed = _field(widgets.IntText, "seed", 0)
        self.budget = _field(widgets.IntText, "budget", 0, step=1000)
        self.algorithms = {
            name: widgets.Checkbox(description=label(name), indent=False, layout={"width": "11em"})
            for name in self._offered
        }
        self.params = {name: _parameter_fields(each) for name, each in self._offered.items()}
        self.hsa_ea = self.params["hsa-ea"]
        self._unchanged = {
            box: box.value for fields in self.params.values() for box in fields.values()
        }
        self._rows = {name: row(fields.values()) for name, fields in self.params.items() if fields}
        self._accordion = widgets.Accordion()
        settings = [self.family, self.n, self.p, self.k, self.seed, self.budget]
        parts = [self.preset, self.lesson, row(settings), row(self.algorithms.values())]
        self.widget = widgets.VBox([*parts, self._accordion])
        self.preset.observe(lambda _: self._fill(), "value")
        self.n.observe(lambda _: self._keep_degree(), "value")
        for box in self.algorithms.values():
            box.observe(lambda _: self._offer_parameters(), "value")
        self.boxes = [*settings, *self.algorithms.values(), *self._unchanged]
        for box in self.boxes:
            box.observe(lambda _: self._leave_preset(), "value")
        self._fill()

    def _fill(self) -> None:
        """Set every control to the chosen preset. The reader's algorithms join each."""
        if self.preset.value is None:
            return
        lesson, trial = PRESETS[self.preset.value]
        recipe = trial.recipe
        self._filling = True
        self.lesson.value = f'<p style="line-height: 1.4; max-width: 52em">{escape(lesson)}</p>'
        self.family.value = (recipe.kind, recipe.variability)
        for name in ("n", "p", "k", "seed"):
            getattr(self, name).value = getattr(recipe, name)
        self._last_n = recipe.n
        self.budget.value = trial.budget
        for name, box in self.algorithms.items():
            box.value = name in trial.algorithms or self._joins(name, recipe.k)
        for box, value in self._unchanged.items():
            box.value = value
        for algorithm, changes in trial.params.items():
            for name, value in changes.items():
                self.params[algorithm][name].value = value
        self._filling = False

    def _joins(self, name: str, k: int) -> bool:
        try:
            self._offered[name].check_colors(k, None)
        except Gc3Error:
            return False
        return name in self._own

    def _leave_preset(self) -> None:
        """A preset's name and lesson are about its own settings only."""
        if not self._filling:
            self.preset.value = None
            self.lesson.value = ""

    def _keep_degree(self) -> None:
        """With three colors, the mean degree is what makes a graph hard, so p follows n."""
        if self._filling or self.n.value < 1:
            return
        if self.k.value == 3:
            p = self.p.value * self._last_n / self.n.value
            self.p.value = min(float(f"{p:.4g}"), 1)
        self._last_n = self.n.value

    def _offer_parameters(self) -> None:
        shown = [name for name in self._rows if self.algorithms[name].value]
        self._accordion.children = [self._rows[name] for name in shown]
        self._accordion.titles = [f"{label(name)}'s parameters" for name in shown]

    def _changes(self, algorithm: str) -> dict[str, Any]:
        changes = {}
        for name, box in self.params[algorithm].items():
            if box.value != self._unchanged[box]:
                is_python = isinstance(box, widgets.Text)
                changes[name] = parse_value(box.value) if is_python else box.value
        return changes

    def trial(self) -> Trial:
        """The current choices, validated."""
        kind, variability = self.family.value
        chosen = tuple(name for name, box in self.algorithms.items() if box.value)
        return Trial(
            Recipe(kind, self.n.value, self.p.value, self.seed.value, variability, k=self.k.value),
            chosen,
            check_int("budget", self.budget.value, 1),
            {name: changes for name in chosen if (changes := self._changes(name))},
            self._own,
        )
