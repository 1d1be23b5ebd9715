import os
import socket
import subprocess
import sys
import threading
import time

import pandas as pd
import pytest

from gc3core.book.playground import Playground, warm_up
from gc3core.book.playground.controls import Controls
from gc3core.book.playground.figures import convergence
from gc3core.book.playground.presets import PRESETS
from gc3core.solving.registry import BUILT_IN
from tests.book.conftest import ROOT
from tests.book.test_site import is_blank
from tests.helpers import gc3


def test_the_shown_python_gives_the_shown_results(capsys):
    playground = Playground()
    playground.controls.algorithms["saw-ea"].value = True
    playground.controls.hsa_ea["tournament"].value = 5
    playground.controls.budget.value = 777
    playground.start()
    playground.wait()
    program = playground.controls.trial().python
    exec(program, {})
    counts = [line.split("; ")[1].split()[0] for line in capsys.readouterr().out.splitlines()]
    assert "params={'tournament': 5}" in program
    assert len(counts) == 4
    assert all(f">{count}</td>" in playground.results.value for count in counts)
    assert (playground.status.value, playground.progress.value) == (
        "Done.",
        playground.progress.max,
    )


@pytest.mark.parametrize(
    ("number", "expected"),
    list(
        enumerate(
            [
                {"hsa-ea": False, "hea": True, "hsa-ea-repaired": True},
                {"hsa-ea": False, "saw-ea": False, "tabucol": False, "hea": False},
                {"hsa-ea": False, "bkdsat": True},
                {"tabucol": False, "hea": False, "bp-walk": True},
                {"tabucol": False, "hea": True},
                {"hsa-ea": False, "hsa-ea-repaired": True},
                {"tabucol": False, "flat-classes": True},
                {"hsa-ea": True, "saw-ea": True, "tabucol": True, "hea": True},
            ]
        )
    ),
)
def test_a_preset_shows_its_finding(number, expected):
    controls = Controls()
    controls.preset.index = number
    trial = controls.trial()
    assert trial == PRESETS[controls.preset.value].trial
    graph, stop = trial.recipe.build(), threading.Event()
    assert {name: trial.solve(graph, name, stop).solved for name in trial.algorithms} == expected


def test_a_random_graph_comes_with_its_caveat():
    playground = Playground()
    playground.controls.preset.value = "The repair needs no hidden classes"
    playground.controls.budget.value = 20
    playground.start()
    playground.wait()
    assert "may have had none to find" in playground.status.value


def test_a_bad_value_is_explained():
    playground = Playground()
    playground.controls.hsa_ea["parents"].value = 500
    playground.start()
    assert "parents must be at most offspring" in playground.status.value
    assert not playground.run_button.disabled


@pytest.fixture
def lab(browser, tmp_path):
    warm_up()
    gc3("init", tmp_path / "work")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "jupyterlab", f"--config={ROOT / 'notebooks/lab.json'}"]
    command += ["--no-browser", "--ip=127.0.0.1", f"--port={port}", "--IdentityProvider.token=test"]
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR")
    environment = {**os.environ, **dict.fromkeys(homes, str(tmp_path / "home"))}
    server = subprocess.Popen(
        command, cwd=tmp_path / "work", env=environment, stderr=subprocess.DEVNULL
    )
    try:
        for _ in range(600):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.2)
        yield f"http://127.0.0.1:{port}/lab/tree/playground.ipynb?token=test"
    finally:
        server.terminate()
        server.wait(60)


def test_the_playground_in_jupyterlab(browser, lab):
    page = browser.page
    page.goto(lab)
    page.get_by_text("| Idle").wait_for()
    page.locator(".jp-CodeCell .cm-content").first.click()
    page.keyboard.press("Control+Enter")

    def pictures():
        page.get_by_text("Done.", exact=True).wait_for()
        return [image.screenshot() for image in page.locator("img.widget-image").all()]

    def run_with(**values):
        for name, value in values.items():
            page.get_by_label(name).fill(str(value))
            page.keyboard.press("Tab")
        page.locator("button.jupyter-button", has_text="Run").click()

    first = pictures()
    assert len(first) == 3
    assert not any(map(is_blank, first))
    run_with(**{"vertices n": 90, "density p": 0.07})
    page.get_by_text("n=90, p=0.07").wait_for()
    assert not set(first) & set(pictures())
    run_with(**{"vertices n": 2000, "density p": 0.0036, "budget": 10**9})
    page.get_by_text("Running hsa-ea").wait_for()
    page.locator("button.jupyter-button", has_text="Stop").click()
    page.get_by_text("Stopped.", exact=True).wait_for()
    note, error = page.locator(".gc3-asleep"), page.get_by_text("model not found")
    assert not note.is_visible()
    page.get_by_label("seed").fill("5")
    page.keyboard.press("Tab")
    page.get_by_text("for earlier settings").wait_for()

    def choose(menu, item):
        page.locator(".lm-MenuBar-itemLabel", has_text=menu).click()
        page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()

    with page.expect_response(
        lambda response: response.request.method == "PUT" and "contents" in response.url
    ):
        choose("File", "Save Notebook")
    with page.expect_response(lambda response: response.request.method == "DELETE"):
        choose("Kernel", "Shut Down Kernel")
    page.reload()
    error.wait_for(state="attached")
    note.wait_for()
    assert not error.is_visible()
    assert browser.outside == []


def greedy(graph, seed, budget, first=0, order=None):
    colors = [-1] * graph.n
    for v in order or range(graph.n):
        free = {0, 1, 2} - {colors[u] for u in graph.neighbors(v)}
        if not free:
            return None, 1
        colors[v] = first if first in free else min(free)
    return colors, 1


def test_a_readers_function_and_every_algorithms_parameters_take_part():
    playground = Playground(greedy)
    controls = playground.controls
    assert controls.algorithms["greedy"].value
    controls.n.value = 30
    controls.p.value = 0.02
    controls.algorithms["tabucol"].value = True
    controls.params["tabucol"]["tenure_spread"].value = 40
    controls.params["greedy"]["first"].value = "2"
    trial = controls.trial()
    assert trial.solve(trial.recipe.build(), "greedy", threading.Event()).coloring[0] == 2
    assert "'tabucol', seed=1, budget=20000, params={'tenure_spread': 40}" in trial.python
    assert "gc.solve(g, greedy, seed=1, budget=20000, params={'first': 2})" in trial.python
    playground.start()
    playground.wait()
    assert playground.status.value == "Done." and "greedy" in playground.results.value
    assert {name for name, fields in controls.params.items() if fields} >= {"hea", "bp-walk"}


def test_results_are_marked_while_the_controls_differ_from_their_settings():
    playground = Playground(lambda graph, seed, budget: (None, 1))
    controls, said = playground.controls, []
    playground.status.observe(lambda change: said.append(change.new), "value")
    controls.n.value = 30
    controls.budget.value = 20
    playground.start()
    playground.wait()
    assert any("Running &lt;lambda&gt;" in status for status in said)
    for box in (controls.seed, controls.hsa_ea["tournament"]):
        assert not playground.outdated.value
        box.value += 1
        assert "earlier settings" in playground.outdated.value
        box.value -= 1
    controls.algorithms["hea"].value = False
    assert playground.outdated.value
    playground.start()
    playground.wait()
    assert not playground.outdated.value


def test_a_change_ends_the_presets_lesson_and_p_follows_n():
    controls = Controls()
    preset, degree = controls.preset.value, controls.n.value * controls.p.value
    for n in (0, 300):
        controls.n.value = n
    assert controls.p.value * 300 == pytest.approx(degree)
    assert controls.preset.value is None and not controls.lesson.value
    controls.preset.value = preset
    assert controls.trial() == PRESETS[preset].trial and controls.lesson.value


def test_showing_a_new_playground_stops_the_old_search():
    old, new = Playground(), Playground()
    old.controls.p.value = 0.007
    old.controls.budget.value = 10**9
    old._ipython_display_()
    new._ipython_display_()
    old.wait()
    new.stop_button.click()
    new.wait()
    assert old.status.value == "Stopped."


@pytest.mark.parametrize("count", [1, 5, len(BUILT_IN)])
def test_the_legend_fits_any_number_of_algorithms(count):
    trace = pd.DataFrame({"evaluations": [1, 10], "best_fitness": [5, 0]})
    figure = convergence(dict.fromkeys(list(BUILT_IN)[::-1][:count], trace))
    figure.draw_without_rendering()
    box = figure.legends[0].get_window_extent()
    assert box.x0 >= 0 and box.x1 <= figure.bbox.width
