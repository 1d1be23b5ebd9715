"""The hybrid swap at work: the paper's Figure 1."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gc3core.analysis.examples import Decoding, SwapExample
from gc3core.plots.drawing import draw_on, layout
from gc3core.plots.marks import papers_figure
from gc3core.plots.style import PHONE_WIDTH, panels


def _draw_table(axis: Any, decoding: Decoding, swapped: tuple[int, int]) -> None:
    rows = {
        "vertex": [str(v) for v in decoding.order],
        "weight": [f"{decoding.weights[v]:.2f}".lstrip("0") for v in decoding.order],
        "color": ["–" if c == 3 else str(c + 1) for c in decoding.colors[decoding.order]],
        "saturation": [str(s) for s in decoding.saturations[decoding.order]],
    }
    shades = {swapped[0]: "#AAAAAA", swapped[1]: "#E2E2E2"}
    table = axis.table(
        list(rows.values()),
        rowLabels=list(rows),
        cellColours=[[shades.get(v, "white") for v in decoding.order]] * len(rows),
        cellLoc="center",
        bbox=(0.2, 0, 0.8, 1),
    )
    table.auto_set_font_size(False)
    table.set_fontsize(8.5)
    for (_, column), cell in table.get_celld().items():
        cell.set(edgecolor="#BBBBBB", linewidth=0.6 if column >= 0 else 0)
    axis.set_axis_off()


def swap_figure(example: SwapExample) -> Figure:
    """The decoded graph and its table, before and after the swap."""
    places = layout(example.graph, np.zeros(example.graph.n, int))
    with panels(2, 2, 3.8, width=PHONE_WIDTH, height_ratios=[3, 1]) as (figure, axes):
        for column, (name, state) in enumerate(
            (("before", example.before), ("after", example.after))
        ):
            draw_on(
                axes[column], example.graph, np.where(state.colors == 3, -1, state.colors), places
            )
            axes[column].set_title(f"{name} the swap: {state.uncolored} uncolored")
            _draw_table(axes[2 + column], state, (example.uncolored_vertex, example.partner))
        papers_figure(figure, "swap")
    return figure
