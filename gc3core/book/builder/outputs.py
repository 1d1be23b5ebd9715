"""The outputs that Jupyter Book would drop: plotly's figures, and warnings."""

import html
import re
from typing import Any

import nbformat
import plotly.io

_PLOTLY = "application/vnd.plotly.v1+json"
_LOAD_ONCE = r"window.Plotly || document.write('<script src=explorer/plotly.min.js><\/script>')"
_WARNING = re.compile(r":\d+: UserWarning: (.*)")


def for_site(cells: list[Any]) -> None:
    """Turn those outputs of a page's code cells into HTML."""
    for cell in cells:
        for output in cell.outputs:
            if figure := output.get("data", {}).get(_PLOTLY):
                options = {"config": figure.get("config"), "full_html": False, "validate": False}
                shown = plotly.io.to_html(figure, include_plotlyjs=False, **options)
                output.data = {"text/html": f"<script>{_LOAD_ONCE}</script>{shown}"}
        errors = "".join(output.text for output in cell.outputs if output.get("name") == "stderr")
        cell.outputs[:0] = map(_notice, dict.fromkeys(_WARNING.findall(errors)))


def _notice(warning: str) -> Any:
    text = f"Warning: {warning}"
    block = f'<div class="gc3 gc3-notice tex2jax_ignore mathjax_ignore">{html.escape(text)}</div>'
    metadata = {"gc3_announce": text}
    return nbformat.v4.new_output("display_data", {"text/html": block}, metadata=metadata)


def said(cells: list[Any]) -> list[str]:
    """What the cells want the terminal to show too."""
    outputs = (output for cell in cells for output in cell.outputs)
    return [note for out in outputs if (note := out.get("metadata", {}).get("gc3_announce"))]
