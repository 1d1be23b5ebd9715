"""The players that the chapters show."""

import functools
from types import SimpleNamespace

import nbformat

import gc3core as gc
from gc3core import paths


@functools.cache
def book_players():
    """By chapter and title. Only their own cells are run, and the one with the small graph."""
    found = {}
    for path in sorted(paths.NOTEBOOKS.glob("*.ipynb")):
        made = []

        def play(*arguments, made=made, **keywords):
            made.append(gc.play(*arguments, **keywords))

        names = {"gc": SimpleNamespace(generate=gc.generate, play=play)}
        for cell in nbformat.read(path, 4).cells:
            is_needed = "gc.play(" in cell.source or cell.source.startswith("small = gc.generate")
            if cell.cell_type == "code" and is_needed:
                exec(cell.source, names)
        found |= {f"{path.stem}: {player.title}": player for player in made}
    return found
