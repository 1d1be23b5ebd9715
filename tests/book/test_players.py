"""A player shows the run that the plain source makes, and can be worked in a browser."""

import functools
import inspect
import random
import sys

import networkx as nx
import numpy as np
import pytest
from numba import njit

import gc3core as gc
from gc3core import plain
from gc3core.book.players.scripts import SCRIPTS
from gc3core.book.players.tracing import python_of, statement

SMALL = gc.generate("equipartite", 16, 0.38, 117)
USUAL = {"hea": {"POPULATION": 10, "TABU_STEPS": 4000}, "saw-ea": {"PERIOD": 250}}


def marked(step):
    lines, first = inspect.getsourcelines(step.place.code)
    return lines[step.place.lines[0] - first].strip()


@pytest.mark.parametrize("name", ["moddsat", "bkdsat", "tabucol", "hea", "saw-ea"])
def test_a_watched_run_is_the_compiled_one(name):
    for seed in range(3):
        result = gc.solve(SMALL, f"plain.{name}", seed, 3000)
        last = gc.play(SMALL, name, seed, steps=2000, constants=USUAL.get(name)).steps[-1]
        assert result.solved and f"after {result.evaluations:,} evaluation" in last.text
        assert np.array_equal(last.panels[0].colors, result.coloring)
    assert plain.saw.PERIOD == 250


def test_the_steps_of_hsa_ea_are_those_of_the_compiled_run(monkeypatch):
    for name, value in SCRIPTS["hsa-ea-steps"].constants.items():
        monkeypatch.setattr(plain.hsa, name, value)
    results = [gc.solve(SMALL, plain.hsa_ea, seed, 3000) for seed in range(8)]
    monkeypatch.undo()
    assert max(result.evaluations for result in results) > 4  # more than the first generation
    for seed, result in enumerate(results):
        last = gc.play(SMALL, "hsa-ea-steps", seed).steps[-1]
        assert f"after {result.evaluations:,} evaluation" in last.text
        assert np.array_equal(last.panels[0].colors, result.coloring)


def test_tabucol_says_when_it_waits():
    waits = [x for x in gc.play(nx.complete_graph(4), "tabucol").steps if "only waits" in x.text]
    assert waits and all(marked(step).startswith("continue") for step in waits)


def test_a_statement_is_found_by_its_comment_however_it_is_written():
    def edited(graph):
        for renamed in graph:  # tell its neighbors
            print(renamed)

    assert len(statement(edited, "tell its neighbors").lines) == 2
    with pytest.raises(gc.InputError, match="a line in edited that ends with '# go back'"):
        statement(edited, "go back")


def edit(monkeypatch, tmp_path, function, old, new):
    """Give a function of the plain core other code, as a reader's edit of its file would."""
    source = inspect.getsource(function)
    assert old in source
    (tmp_path / "edited.py").write_text(source.replace(old, new), encoding="utf-8")
    module = compile(source.replace(old, new), str(tmp_path / "edited.py"), "exec")
    (code,) = filter(inspect.iscode, module.co_consts)
    monkeypatch.setattr(python_of(function), "__code__", code)


@pytest.mark.parametrize(
    ("name", "function", "old", "new", "words"),
    [
        ("saw-ea", plain.saw_ea, "] += 1", "] += 5", "each gain 5 in weight."),
        ("tabucol", plain.tabu.tabu_search, "old] = step + tenure", ":] = step + 2", "2 steps."),
    ],
)
def test_a_player_of_edited_code_says_so_and_reads_its_numbers_off_the_run(
    name, function, old, new, words, monkeypatch, tmp_path
):
    assert "edited" not in gc.play(SMALL, name, steps=1).key
    edit(monkeypatch, tmp_path, function, old, new)
    with pytest.warns(UserWarning, match="plain core has been edited"):
        player = gc.play(SMALL, name, steps=4)
    assert "edited" in player.key and player.steps[3].text.endswith(words)


@pytest.mark.filterwarnings("ignore:The plain core has been edited")
def test_an_edit_that_a_player_cannot_describe_is_refused(monkeypatch, tmp_path):
    edit(monkeypatch, tmp_path, plain.dsatur.dsatur, "saturation", "seen")
    with pytest.raises(gc.InputError, match=r"cannot describe .* of dsatur.*'saturation'"):
        gc.play(SMALL, "dsatur")


def test_a_player_names_the_constants_that_are_not_the_usual_ones():
    assert gc.play(SMALL, "saw-ea", steps=1).key.endswith("PERIOD is 3 in place of 250.")
    assert "PERIOD" not in gc.play(SMALL, "saw-ea", steps=1, constants=USUAL["saw-ea"]).key


def test_the_repairs_weights_sort_into_bands_and_the_originals_do_not():
    player = gc.play(gc.generate("equipartite", 400, 0.021, 104), "hsa-ea", 1)
    spreads = {}
    for panel in player.steps[-1].panels:
        weights = np.array(panel.weights)
        spreads[panel.title] = weights[panel.colors == 0].mean() - weights[panel.colors == 2].mean()
    assert spreads["repaired"] > 0.3 > abs(spreads["as written"])


@njit
def paint(colors, v, color):
    colors[v] = color


def round_robin(graph, seed, budget):
    colors = np.full(graph.n, -1)
    for v in range(graph.n):
        paint(colors, v, v % 3)
    return colors, 1


def test_a_readers_function_is_watched_also_in_its_compiled_helpers():
    steps = gc.play(nx.cycle_graph("abc"), round_robin).steps
    assert [step.text for step in steps[1:3]] == [
        "Vertex a becomes a circle.",
        "Vertex b becomes a square.",
    ]
    assert marked(steps[1]) == "colors[v] = color"
    with pytest.raises(gc.ColoringError):
        gc.play(nx.cycle_graph(4), round_robin)


STRIDE = 1
turn = 0


def advance():
    global turn
    turn += 1


def shade(v):
    return v * STRIDE % 3


def by_turns(graph, seed, budget):
    global turn
    turn = 0
    colors = np.full(graph.n, -1)
    for v in range(graph.n):
        colors[v] = shade(turn)
        advance()
    return colors, turn


def by_turns_compiled(graph, seed, budget):
    paint(np.zeros(1), 0, 0)
    return by_turns(graph, seed, budget)


def by_comprehension(graph, seed, budget):
    colors = [shade(v) for v in range(graph.n)]
    return colors, 1


class Counter:
    def advance(self):
        advance()


def by_method(graph, seed, budget):
    global turn
    turn = 0
    colors = [-1] * graph.n
    while turn < graph.n:
        colors[turn] = shade(turn)
        Counter().advance()
    return colors, turn


@functools.cache
def cached_shade(v):
    return v * STRIDE % 3


def by_wrapper(graph, seed, budget):
    colors = [cached_shade(v) for v in range(graph.n)]
    return colors, 1


def by_default(graph, seed, budget, stride=STRIDE):
    colors = [v * stride % 3 for v in range(graph.n)]
    return colors, 1


@njit
def frozen_turn():
    return turn


def by_frozen(graph, seed, budget):
    advance()
    return None, frozen_turn()


@njit
def draw():
    return random.randrange(3)


@pytest.mark.parametrize("function", [by_turns, by_turns_compiled, by_method])
def test_helpers_share_a_global_as_they_do_in_solve(function):
    result = gc.solve(nx.path_graph(6), function)
    last = gc.play(nx.path_graph(6), function).steps[-1]
    assert result.evaluations == 6 and "after 6 evaluations" in last.text
    assert np.array_equal(last.panels[0].colors, result.coloring)


@pytest.mark.parametrize("function", [by_turns, by_comprehension])
def test_a_constant_reaches_the_helpers_for_one_run(function):
    last = gc.play(nx.path_graph(4), function, constants={"STRIDE": 2}).steps[-1]
    assert last.panels[0].colors.tolist() == [0, 2, 1, 0] and STRIDE == 1


@pytest.mark.parametrize(("function", "name"), [(by_method, "turn"), (by_wrapper, "STRIDE")])
def test_a_change_that_a_helper_would_miss_is_refused(function, name):
    gc.solve(nx.path_graph(4), function)  # which fills a helper's cache
    with pytest.raises(gc.InputError, match=f"cannot follow a change of {name}"):
        gc.play(nx.path_graph(4), function, constants={"STRIDE": 2})


def test_a_constant_without_effect_is_reported():
    with pytest.warns(UserWarning, match="never read STRIDE"):
        gc.play(nx.path_graph(4), by_default, constants={"STRIDE": 2})


def test_a_run_that_is_cut_off_says_so_and_leaves_no_trace():
    before = sys.gettrace()
    steps = gc.play(nx.complete_graph(5), "tabucol", steps=7).steps
    assert len(steps) == 8 and "limit of 7 steps" in steps[-1].text
    assert sys.gettrace() is before


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"graph": nx.path_graph(101)}, "1 to 100 vertices"),
        ({"algorithm": "bp-walk"}, "the algorithm of a player"),
        ({"algorithm": "tabucol", "constants": {"TENURE": 3}}, "TENURE_SPREAD"),
        ({"algorithm": lambda graph, seed, budget: (None, 1)}, "variable called colors"),
        ({"algorithm": lambda graph, seed, budget: (None, draw())}, "Use np.random"),
        ({"algorithm": by_frozen}, "cannot follow a change of turn"),
        ({"algorithm": "hsa-ea-steps", "params": {"repair": True}}, "no step for the repair"),
    ],
)
def test_what_cannot_be_shown_is_refused(arguments, cause):
    with pytest.raises(gc.InputError, match=cause):
        gc.play(**{"graph": SMALL} | arguments)


def test_it_works_by_mouse_and_keyboard_on_a_phone(browser, tmp_path):
    name = "'><img src=x onerror=alert(1)>&amp;"
    player = gc.play(nx.cycle_graph([name, "b", "c"]), "dsatur")
    file = tmp_path / "player.html"
    file.write_text(f"<meta charset=utf-8>{player.html}", encoding="utf-8")
    page = browser.page
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(file.as_uri())
    says, texts = page.locator(".gc3-says"), [step.text for step in player.steps]
    assert any(name in text for text in texts)
    for text in texts:
        assert says.text_content() == text
        page.get_by_role("button", name="Next").click()
    page.keyboard.press("Home")
    page.keyboard.press("ArrowRight")
    assert says.text_content() == texts[1]
    assert "colors[v] = color" in page.locator(".gc3-now").first.text_content()
    page.get_by_label("Step", exact=True).fill(str(len(texts) - 2))
    page.get_by_role("button", name="Play").click()
    says.get_by_text("The end").wait_for()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert not browser.errors and not browser.outside and not page.locator("[onerror]").count()


def test_a_player_keeps_its_own_keys_and_leaves_the_others_to_the_page(browser):
    page = browser.page
    page.set_content(gc.play(SMALL).html)
    page.evaluate("keys = []; document.onkeydown = (event) => keys.push(event.key); 0")
    page.locator(".gc3-live svg").click()
    for key in ("ArrowRight", "End", "Control+s"):
        page.keyboard.press(key)
    assert page.evaluate("keys") == ["Control", "s"]
    assert not page.locator("[data-lm-suppress-shortcuts]").count()  # JupyterLab would ignore all


def test_the_still_needs_no_script_and_is_what_is_printed(browser):
    player = gc.play(nx.relabel_nodes(nx.complete_graph(4), {0: "<a & b>"}), "saw-ea", steps=9)
    page, still = browser.page, browser.page.locator(".gc3-still")
    page.set_content(player.html.partition("<style>")[0])  # as in an untrusted notebook
    assert player.steps[player.still].text in still.inner_text()
    assert (
        still.locator("img").evaluate_all("all => all.map(x => x.naturalWidth > 0)") == [True] * 3
    )
    page.set_content(player.html)
    assert still.is_hidden()
    page.emulate_media(media="print")
    assert still.is_visible() and page.locator(".gc3-live").is_hidden()


def test_a_run_that_is_cut_off_shows_no_empty_code_box(browser):
    browser.page.set_content(gc.play(SMALL, steps=1).html)
    assert browser.page.locator(".gc3-source").is_visible()
    browser.page.get_by_role("button", name="Next").click()
    assert browser.page.locator(".gc3-source").is_hidden()


def test_the_page_below_a_player_does_not_jump_up_and_down(browser):
    player, page = gc.play(SMALL, "saw-ea", steps=8), browser.page
    page.set_viewport_size({"width": 340, "height": 800})
    page.set_content(player.html)
    heights = []
    for _ in player.steps:
        page.get_by_role("button", name="Next").click()
        heights.append(page.locator(".gc3-source").evaluate("box => box.offsetTop"))
    assert len({len(step.panels) for step in player.steps}) > 1 and len(set(heights[:-2])) == 1


def test_long_names_stay_in_the_picture(browser):
    browser.page.set_content(gc.play(nx.cycle_graph([f"Territory {x}" for x in range(8)])).html)
    browser.page.locator(".gc3-live svg").wait_for()
    names = browser.page.locator(".gc3-live g text")
    assert names.count() >= 8 and names.evaluate_all(
        "all => all.map(x => x.getBBox()).every(box => box.x >= 0 && box.x + box.width <= 300)"
    )


def test_a_player_of_the_largest_graph_keeps_a_notebook_small():
    assert len(gc.play(gc.generate("flat", 100, 0.07, 101), "tabucol").html) < 150_000


def test_backtracking_says_when_it_has_proved_that_there_is_no_coloring():
    clique = gc.Graph.from_edges(4, [(a, b) for a in range(4) for b in range(a)])
    assert "three colors do not suffice" in gc.play(clique, "bkdsat").steps[-1].text
