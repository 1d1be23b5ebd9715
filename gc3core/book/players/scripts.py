"""What a player says and shows after some statements of the plain source.

A teller gets the vertices' names, and as `now` the local variables of the running function and its
caller. `now.before` has them as they were when the statement began.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from gc3core.book.players.pictures import Panel
from gc3core.errors import counted
from gc3core.plain import backtracking, crossover, dsatur, hsa, saw, tabu
from gc3core.plain.basics import UNCOLORED, Answer, Array, Graph, edges_of

SHAPES = ("circle", "square", "diamond")  # a color's name, since it must show without color too
_SIGNS = "●■◆"

Names = Sequence[str]
Told = tuple[str, list[Panel]] | None
Teller = Callable[[Any, Names], Told]


class Cue(NamedTuple):
    """When a teller speaks. A statement is named by the comment that ends its line."""

    function: Any
    after: str
    tell: Teller
    about: str = ""  # the one line to mark, if not all of that statement


class Script(NamedTuple):
    """How to show one algorithm."""

    function: Callable[..., Answer]
    key: str
    cues: list[Cue]  # the still is a step of the last one
    constants: dict[str, float] = {}  # noqa: RUF012
    shows_weights: bool = False


def _where(chosen: Array) -> list[int]:
    return list(np.flatnonzero(chosen))


def _saturations(now: Any, stuck: Sequence[int] = ()) -> list[Panel]:
    badges = np.where(now.colors == UNCOLORED, now.saturation.astype(str), "")
    badges[list(stuck)] = ""
    return [Panel(now.colors, badges=list(badges), ringed=[now.v], stuck=stuck)]


def _given_up(now: Any) -> list[int]:
    return _where(~now.waiting & (now.colors == UNCOLORED))


def _picks(now: Any, names: Names) -> Told:
    saturation = now.saturation[now.v]
    text = f"Next is vertex {names[now.v]}. Its saturation, {saturation}, is the highest."
    if equals := np.sum(now.waiting & (now.saturation == saturation)):
        text += f" Of the {equals + 1} with that saturation, none has more neighbors."
    if now.waiting.sum() == len(names) - 1:
        text = f"A pass starts at vertex {names[now.v]}, the first in the order."
    return text, _saturations(now, [v for v in _given_up(now) if v != now.v])


def _gives_up(now: Any, names: Names) -> Told:
    text = f"Vertex {names[now.v]} is stuck: its neighbors have all three colors."
    return text, _saturations(now, _given_up(now))


def _colors(now: Any, names: Names) -> Told:
    text = f"Vertex {names[now.v]} becomes a {SHAPES[now.color]}, its first free color."
    return text, _saturations(now, _given_up(now))


def _tries(now: Any, names: Names) -> Told:
    text = f"Vertex {names[now.v]} becomes a {SHAPES[now.color]}, its first untried free color."
    return text, _saturations(now)


def _dead_end(now: Any, names: Names) -> Told:
    if now.color != UNCOLORED:
        return None
    text = f"A dead end: the neighbors of vertex {names[now.v]} have all three colors."
    return text, _saturations(now, [now.v])


def _undoes(now: Any, names: Names) -> Told:
    other = "It has no other, so back further."
    if now.color != UNCOLORED:
        other = f"It can still be a {SHAPES[now.color]}."
    return f"Vertex {names[now.v]} loses its color again. {other}", _saturations(now)


def _starts(now: Any, names: Names) -> Told:
    return f"The first coloring has {counted(now.conflicts, 'conflict')}.", [Panel(now.colors)]


def _tabus(now: Any, ringed: Sequence[int] = ()) -> list[Panel]:
    forbidden = now.tabu_until > now.step
    badges = ["".join(_SIGNS[color] for color in np.flatnonzero(own)) for own in forbidden]
    return [Panel(now.colors, badges=badges, ringed=ringed)]


def _moves(now: Any, names: Names) -> Told:
    text = (
        f"Vertex {names[now.v]} turns from {SHAPES[now.old]} to {SHAPES[now.new]}, which leaves "
        f"{counted(now.conflicts, 'conflict')}. The way back is tabu for "
        f"{counted(now.tabu_until[now.v, now.old] - now.step, 'step')}."
    )
    if now.step <= now.before.tabu_until[now.v, now.new]:
        text += " This move was tabu itself, but it gives the best coloring so far."
    return text, _tabus(now, [now.v])


def _waits(now: Any, names: Names) -> Told:
    return "Every move is tabu, so this step only waits.", _tabus(now)


def _family(now: Any, ringed: Sequence[int] = ()) -> list[Panel]:
    if not hasattr(now, "parents"):
        return [Panel(now.child, f"coloring {now.place + 1}", ringed=ringed)]
    parents = [Panel(now.population[i], f"parent: coloring {i + 1}") for i in now.parents]
    return [*parents, Panel(now.child, "child", ringed=ringed)]


def _founds(now: Any, names: Names) -> Told:
    text = f"DSatur makes coloring {now.filled + 1} of the population, with {_left(now.child)}."
    return text, [Panel(now.child, f"coloring {now.filled + 1}")]


def _passes_on(now: Any, names: Names) -> Told:
    taken = _where(now.child == now.color)
    if not taken:
        return None
    giver = 0 if now.parent is now.first else 1
    group = counted(len(taken), SHAPES[now.sizes.argmax()])
    text = (
        f"Coloring {now.parents[giver] + 1} passes on its largest group that is not yet placed: "
        f"{group}. That makes the child's {SHAPES[now.color]}s."
    )
    panels = _family(now, taken)
    panels[giver] = panels[giver]._replace(ringed=taken)
    return text, panels


def _completes(now: Any, names: Names) -> Told:
    rest = _where(now.before.child == UNCOLORED)
    if not rest:
        return None
    return f"The rest, {len(rest)} of {len(names)}, is colored at random.", _family(now, rest)


def _improves(now: Any, names: Names) -> Told:
    steps, conflicts = counted(now.spent, "step"), counted(now.left, "conflict")
    changed = _where(now.child != now.before.child)
    text = f"After {steps} of Tabucol, the best coloring that it met has {conflicts}."
    return text, _family(now, changed)


def _replaces(now: Any, names: Names) -> Told:
    if now.left == 0 or not hasattr(now, "parents"):
        return None
    text = f"The child replaces coloring {now.place + 1}, as the other parent is at least as good."
    return text, _family(now)


def _left(colors: Array) -> str:
    return f"{np.count_nonzero(colors == UNCOLORED)} uncolored"


def _row(title: str, order: Array, colors: Array, badges: Any, ringed: Sequence[int] = ()) -> Panel:
    stuck = _where(colors == UNCOLORED)
    return Panel(colors, title, list(badges), ringed, stuck, order=list(order))


def _graph_of(row: Panel) -> Panel:
    return row._replace(title=row.title.partition(":")[0], badges=(), order=())


def _weighed(title: str, order: Array, colors: Array, now: Any, ringed: Sequence[int]) -> Panel:
    total = now.weights[colors == UNCOLORED].sum()
    return _row(f"{title}: the uncolored weigh {total}", order, colors, now.weights, ringed)


def _decodes(now: Any, names: Names) -> Told:
    row = _weighed("parent", now.order, now.colors, now, [])
    return f"A random order leaves {_left(now.colors)}. Every weight is 1.", [_graph_of(row), row]


def _weighs(now: Any, names: Names) -> Told:
    row = _weighed("parent", now.order, now.colors, now, _where(now.colors == UNCOLORED))
    gain = (now.weights - now.before.weights).max()
    return f"The uncolored vertices each gain {gain} in weight.", [_graph_of(row), row]


def _swaps(now: Any, names: Names) -> Told:
    u, v = now.child[now.i], now.child[now.j]
    outcome = "replaces its parent" if now.order is now.child else "is dropped"
    text = (
        f"The child has {names[u]} and {names[v]} swapped. Its uncolored weigh {now.childs_cost}, "
        f"and the parent's {now.parents_cost}, so it {outcome}."
    )
    parent = _weighed("parent", now.before.order, now.before.colors, now, [u, v])
    child = _weighed("child", now.child, now.decoded, now, [u, v])
    return text, [_graph_of(child), parent, child]


def _candidate(title: str, candidate: hsa.Candidate, ringed: Sequence[int] = ()) -> Panel:
    badges = [f"{weight:.2f}" for weight in candidate.weights]
    return _row(title, candidate.order, candidate.colors, badges, ringed)


def _evaluates(now: Any, names: Names) -> Told:
    row = _candidate(f"candidate {len(now.offspring) + 1}", now.best)
    text = f"DSatur decodes the weights of {row.title}, and leaves {_left(row.colors)}."
    return text, [_graph_of(row), row]


def _trades(now: Any, names: Names) -> Told:
    old, new = now.before.best, now.swapped
    v, u = old.order[old.order != new.order]
    outcome = "kept" if now.best is new else "dropped"
    text = (
        f"Vertex {names[u]}, the first uncolored one, swaps weights with {names[v]}, one of the "
        f"most saturated before it. That leaves {_left(new.colors)}, against {old.fitness} "
        f"before, so the swap is {outcome}."
    )
    rows = [_candidate("before the swap", old, [u, v]), _candidate("after the swap", new, [u, v])]
    return text, [_graph_of(rows[1]), *rows]


def _selects(now: Any, names: Names) -> Told:
    rows = []
    for number, child in enumerate(now.offspring, 1):
        fate = "is kept as the reference solution" if child is now.reference else "is dropped"
        if any(child is parent for parent in now.parents):
            fate = "survives"
        rows.append(_candidate(f"candidate {number}: {fate}", child))
    best = _graph_of(_candidate("the best survivor", now.parents[0]))
    text = (
        f"Selection keeps the fittest {len(now.parents)} of {len(rows)} as the next parents. "
        f"The best of them leaves {_left(best.colors)}."
    )
    return text, [best, *rows]


def _mutates(now: Any, names: Names) -> Told:
    weights, _ = now.generation[-1]
    v = np.abs(weights - now.parent.weights).argmax()
    parent = _candidate("parent", now.parent, [v])
    blank = np.full(len(names), UNCOLORED)
    genes = now.parent._replace(weights=weights, order=np.argsort(-weights), colors=blank)
    child = _candidate(f"candidate {len(now.generation)}", genes, [v])._replace(stuck=())
    text = (
        f"A tournament picks a parent, which is mutated into the next generation's {child.title}. "
        f"Vertex {names[v]}'s weight moves most, from {parent.badges[v]} to {child.badges[v]}."
    )
    return text, [_graph_of(parent), parent, child]


def _weights(now: Any, candidate: hsa.Candidate) -> list[Panel]:
    title = "repaired" if now.repair else "as written"
    return [Panel(candidate.colors, title, weights=list(candidate.weights.round(2)))]


def _survives(now: Any) -> Told:
    best = now.parents[0]
    text = f"after {now.evaluations:,} evaluations, the best parent leaves {_left(best.colors)}"
    text += ", and its coloring is written back." if now.repair else "."
    return text, _weights(now, best)


def _succeeds(now: Any, names: Names) -> Told:
    return f"evaluation {now.evaluations:,} leaves no vertex uncolored.", _weights(now, now.child)


def one_pass(graph: Graph, seed: int, budget: int) -> Answer:
    """DSatur, with ties broken by degree."""
    order = dsatur.heaviest_first(graph.degrees, np.random.default_rng(seed))
    colors = _decode(edges_of(graph), order)
    if UNCOLORED in colors:
        return None, 1
    return colors, 1


_decode = dsatur.dsatur  # a global name, so that a copy of one_pass calls its Python
_SATURATION = "A number beside a vertex is its saturation. A cross marks one with no color left."
_DSATUR = [
    Cue(dsatur.dsatur, "it gets one turn", _picks, about="the most saturated"),
    Cue(dsatur.dsatur, "tell its neighbors", _colors, about="its first free color"),
    Cue(dsatur.dsatur, "it stays uncolored", _gives_up),
]
_ROWS = "A row is an order of the vertices, each under its weight. A cross marks an uncolored one."
CONFLICTS = "A thick dashed edge is a conflict."
SCRIPTS = {
    "dsatur": Script(one_pass, _SATURATION, _DSATUR),
    "moddsat": Script(dsatur.moddsat, _SATURATION, _DSATUR),
    "bkdsat": Script(
        backtracking.bkdsat,
        _SATURATION,
        [
            Cue(backtracking.backtrack, "go back", _undoes),
            Cue(backtracking.backtrack, "go forward", _tries),
            Cue(backtracking.backtrack, "UNCOLORED at a dead end", _dead_end),
        ],
    ),
    "tabucol": Script(
        tabu.tabucol,
        f"{CONFLICTS} A small shape beside a vertex is a color that is tabu for it.",
        [
            Cue(tabu.tabu_search, "the best so far", _starts, about="the first coloring"),
            Cue(tabu.tabu_search, "wait for a tabu to end", _waits),
            Cue(tabu.tabu_search, "forbid the way back", _moves),
        ],
    ),
    # With their usual constants, the evolutionary ones color a small graph before their idea shows.
    "hea": Script(
        crossover.hea,
        f"{CONFLICTS} Rings mark the vertices that a step acts on.",
        [
            Cue(crossover.hea, "a new coloring", _founds),
            Cue(crossover.hea, "color the rest", _completes),
            Cue(crossover.hea, "improve it", _improves),
            Cue(crossover.hea, "improve it", _replaces, about="it takes its place"),
            Cue(crossover.greedy_partition, "pass it on", _passes_on),
        ],
        {"POPULATION": 3, "TABU_STEPS": 2},
    ),
    "saw-ea": Script(
        saw.saw_ea,
        _ROWS,
        [
            Cue(saw.saw_ea, "the first parent", _decodes),
            Cue(saw.saw_ea, "the uncolored gain weight", _weighs),
            Cue(saw.saw_ea, "keep the swap?", _swaps, about="keep the swap?"),
        ],
        {"PERIOD": 3},
    ),
    "hsa-ea": Script(
        hsa.hsa_ea,
        "Each mark is a vertex, at the height of its weight in a generation's best candidate. Its "
        "shape is its color, and a cross has none.",
        [
            Cue(hsa.hsa_ea, "success", _succeeds),
            Cue(hsa.hsa_ea, "survival", lambda now, names: None if now.repair else _survives(now)),
            Cue(
                hsa.hsa_ea, "our change", lambda now, names: _survives(now) if now.repair else None
            ),
        ],
        shows_weights=True,
    ),
    "hsa-ea-steps": Script(
        hsa.hsa_ea,
        _ROWS,
        [
            Cue(hsa.develop, "decode", _evaluates),
            Cue(hsa.hsa_ea, "survival", _selects),
            Cue(hsa.hsa_ea, "a mutation", _mutates),
            Cue(hsa.develop, "drop the swap", _trades, about="a swap"),
            Cue(hsa.develop, "keep the swap", _trades, about="a swap"),
        ],
        {"PARENTS": 2, "OFFSPRING": 3, "FIRST_STEP": 0.1},
    ),
}
