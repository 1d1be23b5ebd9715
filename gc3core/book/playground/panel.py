"""The playground: controls, Run and Stop, and the outputs."""

import threading
import weakref
from html import escape
from typing import Any

import ipywidgets as widgets
import pandas as pd
from IPython.display import HTML, display

from gc3core.analysis.measures import summarize
from gc3core.analysis.names import MAY_LACK_COLORING, family
from gc3core.book.playground.controls import Controls, row
from gc3core.book.playground.figures import convergence, png, sweep
from gc3core.book.playground.trial import SWEEP_GRAPHS, Trial, results_table
from gc3core.errors import Gc3Error
from gc3core.graph import Graph
from gc3core.plots.drawing import draw_graph
from gc3core.solving.result import Result

# Rerunning a cell removes its Stop button, so showing a playground stops the earlier ones.
_SHOWN: "weakref.WeakSet[Playground]" = weakref.WeakSet()
# A saved notebook keeps its outputs, but not the widgets behind them. So a plain note comes along,
# which a live playground hides, and which otherwise hides JupyterLab's error about the lost widget.
_ASLEEP = """<p class="gc3-asleep"><strong>To start the playground, click the cell above and press
Shift+Enter.</strong></p><style>
.jp-OutputArea:has(.gc3-awake) .gc3-asleep { display: none }
.jp-OutputArea:has(.gc3-asleep) .jp-OutputArea-output.jupyter-widgets:not(:has(*)) { display: none }
.gc3-outdated { opacity: 0.35 }
</style>"""
_OUTDATED = "<strong>The faded results are for earlier settings. Press Run.</strong>"


class Playground:
    """Display it in a notebook. The work runs in a thread, so that Stop is heard.

    Parameters
    ----------
    own
        Algorithms of your own, as `solve` takes them. Stop takes effect between their runs.
    """

    def __init__(self, *own: Any) -> None:
        self.controls = Controls(own)
        self.run_button = widgets.Button(description="Run", button_style="primary")
        self.stop_button = widgets.Button(description="Stop", disabled=True)
        self.progress = widgets.IntProgress()
        self.status = widgets.HTML()
        self.results = widgets.HTML()
        self.python = widgets.HTML()
        self.images = {
            name: widgets.Image(format="png", layout={"max_width": "100%", "height": "21em"})
            for name in ("graph", "traces", "sweep")
        }
        for image in self.images.values():
            image.layout.object_fit = "contain"
            image.layout.display = "none"
        self._stop = threading.Event()
        self._worker: threading.Thread | None = None
        self.run_button.on_click(lambda _: self.start())
        self.stop_button.on_click(lambda _: self._stop.set())
        self.controls.preset.observe(lambda _: self._restart(), "value")
        buttons = row([self.run_button, self.stop_button, self.progress, self.status])
        self.outdated = widgets.HTML()
        self._outputs = widgets.VBox([self.results, row(self.images.values()), self.python])
        self.widget = widgets.VBox([self.controls.widget, buttons, self.outdated, self._outputs])
        self.widget.add_class("gc3-awake")
        self._ran_with: dict[Any, Any] = {}
        for box in self.controls.boxes:
            box.observe(lambda _: self._mark_if_outdated(), "value")

    def _mark_if_outdated(self) -> None:
        if any(box.value != value for box, value in self._ran_with.items()):
            self.outdated.value = _OUTDATED
            self._outputs.add_class("gc3-outdated")
        else:
            self.outdated.value = ""
            self._outputs.remove_class("gc3-outdated")

    def _ipython_display_(self) -> None:
        for earlier in _SHOWN:
            earlier._stop.set()
        _SHOWN.add(self)
        self.wait()
        display(self.widget, HTML(_ASLEEP))
        self.start()

    def start(self) -> None:
        """Run the current choices, unless a run is under way."""
        if self.run_button.disabled:
            return
        try:
            trial = self.controls.trial()
        except Gc3Error as error:
            self.status.value = f"<strong>{escape(str(error))}</strong>"
            return
        self._ran_with = {box: box.value for box in self.controls.boxes}
        self._mark_if_outdated()
        self._stop.clear()
        self.run_button.disabled = True
        self.stop_button.disabled = False
        self.progress.value = 0
        self.progress.max = trial.steps
        self.results.value = ""
        self.python.value = f'<pre style="line-height: 1.4">{escape(trial.python)}</pre>'
        for image in self.images.values():
            image.layout.display = "none"
        self._worker = threading.Thread(target=self._work, args=(trial,), daemon=True)
        self._worker.start()

    def _restart(self) -> None:
        if self.controls.preset.value is None:
            return
        self._stop.set()
        self.wait()
        self.start()

    def wait(self) -> None:
        """Return when the run under way has ended."""
        if self._worker:
            self._worker.join()

    def _work(self, trial: Trial) -> None:
        try:
            self._single_graph(trial)
            self._sweep(trial)
            ending = "Stopped." if self._stop.is_set() else "Done."
            if trial.recipe.kind == "random":
                ending += f" {MAY_LACK_COLORING}"
        except Exception as error:  # a thread's traceback would go unseen
            ending = f"<strong>{escape(str(error) or type(error).__name__)}</strong>"
        self.run_button.disabled = False
        self.stop_button.disabled = True
        self.status.value = ending

    def _single_graph(self, trial: Trial) -> None:
        self.status.value = "Generating the graph…"
        graph = trial.recipe.build()
        results = dict[str, Result]()
        for algorithm in trial.algorithms:
            if not self._stop.is_set():
                self.status.value = f"Running {escape(algorithm)} (its first use compiles it)…"
                results[algorithm] = trial.solve(graph, algorithm, self._stop)
                self.results.value = _as_html(results_table(results))
                self.progress.value += 1
        self._draw(graph, results)

    def _draw(self, graph: Graph, results: dict[str, Result]) -> None:
        coloring = next((result.coloring for result in results.values() if result.solved), None)
        self._show("graph", draw_graph(graph, coloring, size=4))
        traces = {
            name: result.trace
            for name, result in results.items()
            if result.trace is not None and result.best_fitness >= 0
        }
        if traces:
            self._show("traces", convergence(traces))

    def _sweep(self, trial: Trial) -> None:
        self.status.value = "Sweeping p…"
        rows = []
        for run in trial.sweep(self._stop):
            rows.append(run)
            self.progress.value += 1
        if rows:
            table = summarize(pd.DataFrame(rows))
            share = "up to " if table["graphs"].min() < SWEEP_GRAPHS else ""
            title = f"one run on each of {share}{table['graphs'].max()} graphs for each p"
            if trial.recipe.kind == "random":
                title += f"\n{family('random')}"
            self._show("sweep", sweep(table, title))

    def _show(self, name: str, figure: Any) -> None:
        self.images[name].value = png(figure)
        self.images[name].layout.display = None


def _as_html(rows: pd.DataFrame) -> str:
    formats = {"evaluations": "{:,.0f}".format, "seconds": "{:.3f}".format}
    table = rows.to_html(index=False, border=0, formatters=formats, na_rep="–")
    return f'<div class="jp-RenderedHTMLCommon" style="display: inline-block">{table}</div>'
