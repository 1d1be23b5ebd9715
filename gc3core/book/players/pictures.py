"""A player's pictures, as SVG. Each is a list of marks, so that steps can share them."""

import html
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from gc3core.graph import Graph
from gc3core.plain.basics import COLORS, UNCOLORED, Array

_PAINTS = ("#7fc1ea", "#f2b94b", "#62cfae")
_RED = "#b00020"
_SIZE = 300
_MARGIN = 22
_MOST_IN_A_ROW = 16


class Panel(NamedTuple):
    """One picture: a plot of `weights`, or a row of the vertices in `order`, or else the graph."""

    colors: Array
    title: str = ""
    badges: Sequence[Any] = ()  # a small note at each vertex
    ringed: Sequence[int] = ()
    stuck: Sequence[int] = ()
    weights: Sequence[float] = ()
    order: Sequence[int] = ()

    @property
    def kind(self) -> str:
        """Its class in player.css."""
        return "gc3-row" if self.order else "gc3-square"


def picture(panel: Panel, graph: Graph, places: Array) -> list[str]:
    """The parts of an SVG image. `places` has each vertex's place in the unit square."""
    height = float(_SIZE)
    letters = 11 if panel.order else 18
    if panel.weights:
        marks = list(_plot(panel))
    elif panel.order:
        room = _SIZE / (np.clip(graph.n, 10, _MOST_IN_A_ROW) + 0.4)
        rows, columns = np.divmod(np.argsort(panel.order), _MOST_IN_A_ROW)
        at = room * np.column_stack([columns + 0.7, 2 * rows + 1.1])
        height = at[:, 1].max() + room
        marks = list(_vertices(panel, graph, at, 0.37 * room))
    else:
        at = _MARGIN + places * (_SIZE - 2 * _MARGIN)
        radius = min(11, 48 / np.sqrt(graph.n))
        marks = [*_edges(panel, graph, at), *_vertices(panel, graph, at, radius)]
    top = letters if panel.title else 0
    start = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 {-top} {_SIZE} {height + top:.0f}" '
        f'class="{panel.kind}" role="img" aria-label="{panel.title or "The graph"}" '
        'style="background:#fff" font-family="sans-serif" text-anchor="middle">'
    )
    return [start, _text(_SIZE / 2, -0.4 * letters, letters, panel.title), *marks, "</svg>"]


def _text(x: float, y: float, size: float, text: Any, look: str = 'fill="#111"') -> str:
    place = f'x="{x:.1f}" y="{y + 0.35 * size:.1f}" font-size="{size:.1f}"'
    return f"<text {place} {look}>{html.escape(str(text))}</text>"


def _shapes(color: int, at: Array, r: float) -> str:
    """Each color has its own shape, and no color is a dashed circle."""
    square = f"m{-0.9 * r:.1f} {-0.9 * r:.1f}h{1.8 * r:.1f}v{1.8 * r:.1f}h{-1.8 * r:.1f}z"
    diamond = "m0 -{0:.1f}l{0:.1f} {0:.1f} -{0:.1f} {0:.1f} -{0:.1f} -{0:.1f}z".format(1.27 * r)
    circle = f"m{-r:.1f} 0a1 1 0 0 0 {2 * r:.1f} 0a1 1 0 0 0 {-2 * r:.1f} 0"
    outline = {1: square, 2: diamond}.get(color, circle)
    look = 'fill="#fff" stroke-dasharray="2"' if color == UNCOLORED else f'fill="{_PAINTS[color]}"'
    return _path(outline, at, f'{look} stroke="#222" stroke-width="{r / 10:.1f}"')


def _crosses(at: Array, r: float) -> str:
    outline = "m-{0:.1f} -{0:.1f}l{1:.1f} {1:.1f}m0 -{1:.1f}l-{1:.1f} {1:.1f}".format(r, 2 * r)
    return _path(outline, at, f'stroke="{_RED}" stroke-width="{r / 5:.1f}"')


def _path(outline: str, at: Array, look: str) -> str:
    """The same outline at each of some points."""
    outlines = "".join(f"M{x:.1f} {y:.1f}{outline}" for x, y in at)
    return f'<path d="{outlines}" {look}/>'


def _edges(panel: Panel, graph: Graph, at: Array) -> Iterator[str]:
    for u, v in graph.edges:
        look = 'stroke="#999"'
        if panel.colors[u] == panel.colors[v] != UNCOLORED:
            look = f'stroke="{_RED}" stroke-width="4" stroke-dasharray="6 3"'
        yield _path(f"L{at[v, 0]:.1f} {at[v, 1]:.1f}", at[[u]], look)


def _vertices(panel: Panel, graph: Graph, at: Array, r: float) -> Iterator[str]:
    halo = f'stroke="#fff" stroke-width="{r / 2.5:.1f}" paint-order="stroke"'
    longest = 4 if panel.order else 12
    for v, (x, y) in enumerate(at):
        name = str(graph.labels[v])
        if v in panel.ringed:
            ring = 'fill="none" stroke="#111" stroke-width="2"'
            yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{1.45 * r:.1f}" {ring}/>'
        yield f"<g><title>{html.escape(name)}</title>{_shapes(panel.colors[v], at[[v]], r)}"
        if v in panel.stuck:
            yield _crosses(at[[v]], r)
        if len(name) <= 2:
            yield _text(x, y, 1.1 * r, name, halo if v in panel.stuck else "")
        else:
            short = name if len(name) <= longest else f"{name[: longest - 1]}…"
            reach = len(short) * r / 4  # about half its width, which must stay in the picture
            yield _text(np.clip(x, reach, _SIZE - reach), y + 1.6 * r, 0.8 * r, short, halo)
        if panel.badges and panel.badges[v]:
            right, up, size = (0, 2.1, 0.95) if panel.order else (1.35, 1.25, 1.05)
            bold = f'fill="#5b2a86" font-weight="bold" {halo}'
            yield _text(x + right * r, y - up * r, size * r, panel.badges[v], bold)
        yield "</g>"


def _plot(panel: Panel) -> Iterator[str]:
    def height(weight: Any) -> Any:
        return _SIZE - _MARGIN - weight * (_SIZE - 2 * _MARGIN)

    for tick in (0.1, 0.55, 1):
        yield f'<path d="M48 {height(tick):.1f}H{_SIZE}" stroke="#ccc"/>'
        yield _text(33, height(tick), 15, tick)
    yield _text(-_SIZE / 3, 9, 16, "weight", 'transform="rotate(-90)"')
    yield _text(_SIZE / 2 + 24, _SIZE - _MARGIN, 16, "vertices, by color")
    order = np.lexsort((panel.colors, panel.colors == UNCOLORED))
    at = np.column_stack(
        [np.linspace(54, _SIZE - 8, len(order)), height(np.take(panel.weights, order))]
    )
    for color in range(COLORS):
        yield _shapes(color, at[panel.colors[order] == color], 3)
    yield _crosses(at[panel.colors[order] == UNCOLORED], 3.5)
