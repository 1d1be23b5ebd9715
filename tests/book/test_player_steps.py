"""At every step of every player, the sentence, the picture and the marked line agree.

Each kind of sentence has a rule: the code that must be marked, and what the picture must show.
"""

import inspect
import re
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import gc3core as gc
from gc3core.book.players.scripts import SCRIPTS
from tests.book.players import book_players

SHAPES = ["circle", "square", "diamond"]
SIGNS = "●■◆"
RULES = []


def rule(sentence, code):
    def register(check):
        RULES.append((re.compile(sentence.replace("#", r"([\d,]+)")), code, check))
        return check

    return register


def marked(step):
    if step.place is None:
        return []
    lines, first = inspect.getsourcelines(step.place.code)
    return [lines[number - first].strip() for number in step.place.lines]


def where(chosen):
    return np.flatnonzero(chosen).tolist()


def uncolored(panel):
    return where(panel.colors < 0)


def conflicts(at, panel):
    ends = panel.colors[at.graph.edges]
    return np.sum((ends[:, 0] == ends[:, 1]) & (ends[:, 0] >= 0))


def seen_by(at, v, colors):
    return {colors[u] for u in at.neighbors[v]} - {-1}


def changed(at):
    return where(at.now.colors != at.earlier[-1].colors)


def saturations_are_shown(at, v):
    assert list(at.now.ringed) == [v]
    for u in uncolored(at.now):
        saturation = len(seen_by(at, u, at.now.colors))
        assert at.now.badges[u] == ("" if u in at.now.stuck else str(saturation))
        assert u not in at.now.stuck or saturation == 3


@rule(r"A pass starts at vertex #, the first in the order\.", "heappop")
def starts_a_pass(at, v):
    saturations_are_shown(at, v)
    assert len(uncolored(at.now)) == at.graph.n


@rule(
    r"Next is vertex #\. Its saturation, #, is the highest\."
    r"(?: Of the # with that saturation, none has more neighbors\.)?",
    "heappop",
)
def picks(at, v, saturation, ties):
    equals = where(np.array(at.now.badges) == str(saturation))
    assert len(equals) == (ties or 1) and at.graph.degrees[v] == at.graph.degrees[equals].max()
    saturations_are_shown(at, v)
    assert at.now.badges[v] == max(at.now.badges) == str(saturation) and not changed(at)


@rule(r"Vertex # becomes a (\w+), its first free color\.", "colors[v] = color")
def colors_first_free(at, v, shape):
    saturations_are_shown(at, v)
    assert changed(at) == [v]
    assert at.now.colors[v] == SHAPES.index(shape) == min({0, 1, 2} - seen_by(at, v, at.now.colors))


@rule(r"Vertex # is stuck: its neighbors have all three colors\.", "continue  # it stays uncolored")
@rule(r"A dead end: the neighbors of vertex # have all three colors\.", "color = first_free(")
def is_stuck(at, v):
    saturations_are_shown(at, v)
    assert v in at.now.stuck and at.now.colors[v] < 0


@rule(r"Vertex # becomes a (\w+), its first untried free color\.", "paint(")
def tries(at, v, shape):
    saturations_are_shown(at, v)
    assert at.now.colors[v] == SHAPES.index(shape) and not conflicts(at, at.now)


@rule(r"Vertex # loses its color again\. It (?:has no other, .*|can still be a (\w+)\.)", "erase(")
def undoes(at, v, shape):
    saturations_are_shown(at, v)
    assert changed(at) == [v] and at.now.colors[v] < 0
    free = set(range(at.earlier[-1].colors[v] + 1, 3)) - seen_by(at, v, at.now.colors)
    assert shape == (SHAPES[min(free)] if free else None)


@rule(r"The first coloring has # conflicts?\.", "colors = start.copy()")
def starts(at, count):
    assert conflicts(at, at.now) == count


@rule(
    r"Vertex # turns from (\w+) to (\w+), which leaves # conflicts?\. "
    r"The way back is tabu for # steps?\.( This move was tabu itself, .* best coloring so far\.)?",
    "tabu_until[v, old] =",
)
def moves(at, v, old, new, count, tenure, was_tabu):
    before = at.earlier[-1]
    assert changed(at) == list(at.now.ringed) == [v] and conflicts(at, at.now) == count
    assert (SHAPES[before.colors[v]], SHAPES[at.now.colors[v]]) == (old, new)
    assert (SIGNS[before.colors[v]] in at.now.badges[v]) == (tenure > 0)
    assert bool(was_tabu) == bool(before.badges and SIGNS[at.now.colors[v]] in before.badges[v])
    assert not was_tabu or count < min(conflicts(at, panel) for panel in at.earlier)


@rule(r"Every move is tabu, so this step only waits\.", "continue  # wait")
def waits(at):
    assert not changed(at)
    for v, color in enumerate(at.now.colors):
        if color in seen_by(at, v, at.now.colors):
            assert set(at.earlier[-1].badges[v]) >= set(SIGNS) - {SIGNS[color]}


@rule(r"DSatur makes coloring # of the population, with # uncolored\.", "child = dsatur(")
def founds(at, number, count):
    assert at.now.title == f"coloring {number}" and len(uncolored(at.now)) == count
    assert not conflicts(at, at.now)


@rule(
    r"Coloring # passes on its largest group that is not yet placed: # (\w+?)s?\. "
    r"That makes the child's (\w+)s\.",
    "] = color  # pass it on",
)
def passes_on(at, number, count, shape, childs_shape):
    (parent,) = [x for x in at.panels if x.title == f"parent: coloring {number}"]
    color = SHAPES.index(childs_shape)
    was_free = (at.now.colors < 0) | (at.now.colors == color)
    group = where(was_free & (parent.colors == SHAPES.index(shape)))
    assert np.array_equal(parent.colors, at.kept.population[f"coloring {number}"])
    assert group == where(at.now.colors == color) == list(parent.ringed) == list(at.now.ringed)
    assert len(group) == count == np.bincount(parent.colors[was_free]).max()


@rule(r"The rest, # of #, is colored at random\.", "child = completed(")
def completes(at, count, n):
    assert changed(at) == uncolored(at.earlier[-1]) == list(at.now.ringed)
    assert len(changed(at)) == count > 0 and n == at.graph.n and not uncolored(at.now)


@rule(r"After # steps? of Tabucol, the best .* has # conflicts?\.", "= tabu_search(")
def improves(at, steps, count):
    assert conflicts(at, at.now) == count <= conflicts(at, at.earlier[-1])
    assert changed(at) == list(at.now.ringed) and len(changed(at)) <= steps
    at.kept.population[at.now.title] = at.now.colors


@rule(r"The child replaces coloring #, as the other .* at least as good\.", "population[place] =")
def replaces(at, number):
    parents = {panel.title: conflicts(at, panel) for panel in at.panels[:2]}
    assert parents[f"parent: coloring {number}"] == max(parents.values()) and not changed(at)
    at.kept.population[f"coloring {number}"] = at.now.colors


def total(at, row):
    """The weight of a row's uncolored vertices. Its colors must come from its order."""
    colors = np.full(at.graph.n, -1)
    for v in row.order:
        colors[v] = min({0, 1, 2} - seen_by(at, v, colors), default=-1)
    assert np.array_equal(colors, row.colors) and list(row.stuck) == uncolored(row)
    weight = sum(row.badges[v] for v in row.stuck)
    assert row.title.endswith(f"the uncolored weigh {weight}")
    return weight


@rule(r"A random order leaves # uncolored\. Every weight is 1\.", "colors = first_fit(")
def decodes_an_order(at, count):
    assert total(at, at.now) == count and set(at.now.badges) == {1}
    at.kept.order = at.now.order


@rule(r"The uncolored vertices each gain 1 in weight\.", "] += 1")
def weighs(at):
    assert total(at, at.now) and at.now.order == at.kept.order
    assert np.array_equal(np.subtract(at.now.badges, at.earlier[-1].badges), at.now.colors < 0)


@rule(
    r"The child has # and # swapped\. Its uncolored weigh #, and the parent's #, "
    r"so it (replaces its parent|is dropped)\.",
    "if childs_cost <= parents_cost:",
)
def swaps(at, u, v, childs, parents, outcome):
    graph, parent, child = at.panels
    assert parent.order == at.kept.order and np.array_equal(graph.colors, child.colors)
    assert child.order == [{u: v, v: u}.get(x, x) for x in parent.order]
    assert (total(at, child), total(at, parent)) == (childs, parents)
    assert (outcome == "is dropped") == (childs > parents)
    if childs <= parents:
        at.kept.order = child.order


def weights(row):
    """By vertex. The row must have the heaviest first."""
    found = np.array(row.badges, float)
    assert np.all(np.diff(found[row.order]) <= 0)
    return found


def fitness(at, row):
    """A row's colors must be what DSatur makes of its order."""
    colors = gc.plain.dsatur.dsatur.py_func(gc.plain.basics.edges_of(at.graph), np.array(row.order))
    assert np.array_equal(colors, row.colors) and list(row.stuck) == uncolored(row)
    return len(row.stuck)


@rule(r"DSatur decodes the weights of candidate #, and leaves # uncolored\.", "best = evaluate(")
def decodes_weights(at, number, count):
    assert at.now.title == f"candidate {number}" and fitness(at, at.now) == count
    assert np.array_equal(weights(at.now), at.kept.genes.get(number, weights(at.now)))
    at.kept.rows[number] = at.now
    at.kept.number = number


@rule(
    r"Vertex #, the first uncolored one, swaps weights with #, one of the most saturated before "
    r"it\. That leaves # uncolored, against # before, so the swap is (kept|dropped)\.",
    "= hybrid_swap(",
)
def trades(at, u, v, count, count_before, outcome):
    graph, old, new = at.panels
    assert old.order == at.kept.rows[at.kept.number].order
    earlier = {x: len(seen_by(at, x, old.colors)) for x in old.order[: old.order.index(u)]}
    assert u in old.stuck and earlier.keys().isdisjoint(old.stuck)
    assert earlier[v] == max(earlier.values())
    assert new.order == [{u: v, v: u}.get(x, x) for x in old.order]
    assert np.array_equal(weights(new)[new.order], weights(old)[old.order])
    assert (fitness(at, new), fitness(at, old)) == (count, count_before)
    assert (outcome == "kept") == (count < count_before)
    assert np.array_equal(graph.colors, new.colors)
    if outcome == "kept":
        at.kept.rows[at.kept.number] = new


@rule(r"Selection keeps the fittest # of # .* best .* leaves # uncolored\.", "select_survivors(")
def selects(at, kept, count, least):
    best, *rows = at.panels
    assert [row.order for row in rows] == [at.kept.rows[i + 1].order for i in range(count)]
    survivors = [row for row in rows if row.title.endswith("survives")]
    left = sorted(fitness(at, row) for row in survivors)
    assert left == sorted(fitness(at, row) for row in rows)[:kept]
    assert len(uncolored(best)) == left[0] == least
    at.kept.survivors += [row.badges for row in rows if not row.title.endswith("dropped")]


@rule(r"A tournament .* candidate #\. Vertex #'s weight moves most, from (.*) to (.*)\.", "mutate(")
def mutates(at, number, v, old, new):
    _, parent, child = at.panels
    assert parent.badges in at.kept.survivors and child.title == f"candidate {number}"
    assert (parent.badges[v], child.badges[v]) == (old, new)
    moved = np.abs(weights(child) - weights(parent))
    assert moved[v] > moved.max() - 0.021  # the weights are rounded
    at.kept.genes[number] = weights(child)


@rule(r"The end: a proper coloring after # evaluations?, checked against every edge\.", "return ")
def succeeds(at, evaluations):
    assert at.graph.is_proper(at.now.colors) and "return None" not in at.code


@rule(r"The end: no coloring was found in # evaluations?\. One may still exist\.", "return None")
@rule(r"The end: every choice has been tried, .*", "return None")
def fails(at, *evaluations):
    assert not changed(at) and (uncolored(at.now) or conflicts(at, at.now))


@rule(r"As written: (.*) Repaired: (.*)", "")
def side_by_side(at, written, repaired):
    for text, panel in zip((written, repaired), at.panels, strict=True):
        if left := re.search(r"leaves (\d+) uncolored", text):
            assert len(uncolored(panel)) == int(left[1])
        elif "no vertex uncolored" in text or "a proper coloring" in text:
            assert at.graph.is_proper(panel.colors)
        else:
            assert "no coloring was found" in text and uncolored(panel)
    assert [panel.title for panel in at.panels] == ["as written", "repaired"]
    assert ("write_back" in at.code) == ("is written back" in repaired)
    assert "is written back" not in written
    said = {"write_back": "written back", "select_": "best parent", "return None": "no coloring"}
    said["# success"] = "no vertex uncolored|a proper coloring"
    (words,) = [words for code, words in said.items() if code in at.code]
    assert re.search(words, written + repaired)


def as_number(word):
    return int(word.replace(",", "")) if re.fullmatch(r"[\d,]+", word or "") else word


def follow(player):
    """Check every step, and return the numbers of the rules that were met."""
    neighbors = nx.empty_graph(player.graph.n)
    neighbors.add_edges_from(player.graph.edges.tolist())
    kept = SimpleNamespace(genes={}, rows={}, survivors=[], population={})  # from earlier steps
    at = SimpleNamespace(graph=player.graph, neighbors=neighbors, earlier=[], kept=kept)
    met = set()
    for step in player.steps:
        (number,) = [i for i, (sentence, *_) in enumerate(RULES) if sentence.fullmatch(step.text)]
        sentence, code, check = RULES[number]
        at.panels, at.now, at.code = step.panels, step.panels[-1], "\n".join(marked(step))
        assert code in at.code, step.text
        check(at, *map(as_number, sentence.fullmatch(step.text).groups()))
        at.earlier.append(at.now)
        met.add(number)
    return met


def test_every_step_of_the_books_players_is_true_and_they_show_each_idea():
    players = book_players()
    assert len(players) == 7
    met = set().union(*map(follow, players.values()))
    assert {RULES[i][2] for i in range(len(RULES)) if i not in met} == {waits, fails}


@pytest.mark.parametrize("name", SCRIPTS)
def test_every_step_is_true_on_other_graphs(name):
    graphs = [nx.complete_graph(4), nx.empty_graph(1), nx.path_graph(3)]
    graphs += [nx.gnm_random_graph(14, 22 + seed, seed) for seed in range(10)]
    if SCRIPTS[name].shows_weights:
        graphs = [gc.generate("equipartite", 150, 0.05, seed) for seed in range(105, 113)]
    budget = 500 if SCRIPTS[name].shows_weights else 40
    for seed, graph in enumerate(graphs):
        assert follow(gc.play(graph, name, seed, budget, steps=2000))


SHOWN = """() => {
    const all = (parent, selector) => [...parent.querySelectorAll(selector)];
    const box = document.querySelector(".gc3-source");
    const frame = box.getBoundingClientRect();
    const lines = all(box, ".gc3-now");
    const edges = lines.map((line) => line.getBoundingClientRect());
    const fits = edges.every((x) => x.top >= frame.top && x.bottom <= frame.bottom);
    const count = (paths) => paths.map((x) => x.getAttribute("d")).join("").split("M").length - 1;
    return {
        text: document.querySelector(".gc3-says").textContent,
        lines: lines.map((line) => line.textContent),
        fits: fits && box.scrollWidth <= box.clientWidth && document.body.scrollWidth <= innerWidth,
        panels: all(document, ".gc3-live svg").map((svg) => ({
            shapes: ["#7fc1ea", "#f2b94b", "#62cfae"].map((x) => count(all(svg, `[fill='${x}']`))),
            crosses: count(all(svg, "[stroke='#b00020']:not([stroke-dasharray])")),
            conflicts: all(svg, "[stroke='#b00020'][stroke-dasharray]").length,
            rings: all(svg, "circle").map((x) => +x.nextSibling.firstChild.textContent),
            vertices: all(svg, "g").map((g) => ({
                fill: g.querySelector("path").getAttribute("fill"),
                badge: g.querySelector("[font-weight]")?.textContent ?? "",
                x: g.querySelector("path").getBBox().x,
            })),
        })),
    };
}"""


def test_a_phone_shows_every_step_of_the_books_players_as_it_was_recorded(browser):
    page = browser.page
    page.set_viewport_size({"width": 340, "height": 800})
    for player in book_players().values():
        page.set_content(player.html)
        page.locator(".gc3-live").focus()
        for step in player.steps:
            shown = page.evaluate(SHOWN)
            assert (shown["text"], shown["lines"]) == (step.text, marked(step))
            assert shown["lines"] and shown["fits"], step.text
            for drawn, panel in zip(shown["panels"], step.panels, strict=True):
                is_drawn(drawn, panel, player)
            page.keyboard.press("ArrowRight")
    assert not browser.errors


def is_drawn(drawn, panel, player):
    assert drawn["shapes"] == [np.sum(panel.colors == color) for color in range(3)]
    assert drawn["crosses"] == len(uncolored(panel) if panel.weights else panel.stuck)
    assert drawn["conflicts"] == conflicts(player, panel)
    assert drawn["rings"] == sorted(panel.ringed)
    for v, vertex in enumerate(drawn["vertices"]):
        assert vertex["fill"] == ["#7fc1ea", "#f2b94b", "#62cfae", "#fff"][panel.colors[v]]
        assert vertex["badge"] == (str(panel.badges[v]) if panel.badges else "")
    if panel.order:
        assert np.argsort([vertex["x"] for vertex in drawn["vertices"]]).tolist() == panel.order
