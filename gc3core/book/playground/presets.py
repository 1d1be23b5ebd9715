"""Settings of the playground that each show one of the book's findings."""

from typing import NamedTuple

from gc3core.book.playground.trial import Trial
from gc3core.generator import Recipe
from gc3core.solving.solver import solve


class Preset(NamedTuple):
    """What to look for, and the trial that shows it."""

    lesson: str
    trial: Trial


PRESETS = {
    "HSA-EA fails where its repair and HEA succeed": Preset(
        "Just past the hardest densities, HSA-EA with textbook constants finds no coloring. "
        "Our repaired version and HEA do. To be quick, all get a fifteenth of the paper's budget.",
        Trial(Recipe("equipartite", 1000, 0.0105, 1), ("hsa-ea", "hea", "hsa-ea-repaired"), 20_000),
    ),
    "Easy, hard, easy": Preset(
        "The sweep shows the valley: all four of the paper's main algorithms color the sparse "
        "graphs and the dense ones, and fail in between.",
        Trial(
            Recipe("equipartite", 400, 0.0185, 3), ("hsa-ea", "saw-ea", "tabucol", "hea"), 20_000
        ),
    ),
    "Plain backtracking beats HSA-EA": Preset(
        "BkDSat is DSatur with backtracking and no evolution, and HSA-EA has its textbook "
        "constants. Compare the seconds too.",
        Trial(Recipe("equipartite", 1000, 0.011, 2), ("hsa-ea", "bkdsat"), 20_000),
    ),
    "bp-walk colors the flat graphs that the paper leaves": Preset(
        "Tabucol and HEA get the paper's full budget, and bp-walk ten seconds. It succeeds because "
        "it uses the rule by which flat graphs are made.",
        Trial(Recipe("flat", 1000, 0.008, 1), ("tabucol", "hea", "bp-walk"), 300_000),
    ),
    "Tabucol gets stuck on unequal classes": Preset(
        "These graphs are easy for HEA. On about half of them, Tabucol comes within a few "
        "conflicts and stays there.",
        Trial(Recipe("uniform", 1000, 0.009, 3, variability=2), ("tabucol", "hea"), 300_000),
    ),
    "The repair needs no hidden classes": Preset(
        "Nothing is planted in these graphs. Above 4.7 neighbors for each vertex most have no "
        "coloring, so there the sweep falls to zero and stays there.",
        Trial(Recipe("random", 1000, 0.0045, 1), ("hsa-ea", "hsa-ea-repaired"), 20_000),
    ),
    "A flat graph gives away many classes too": Preset(
        "flat-classes finds the 30 hidden classes from the neighbors that vertices share.",
        Trial(Recipe("flat", 300, 0.5, 1, k=30), ("tabucol", "flat-classes"), 20_000),
    ),
    "A graph small enough to see": Preset(
        "With 60 vertices, every algorithm succeeds, and the drawing shows single edges.",
        Trial(Recipe("equipartite", 60, 0.12, 1), ("hsa-ea", "saw-ea", "tabucol", "hea"), 10_000),
    ),
}


def warm_up() -> None:
    """Compile the kernels behind the first preset, unless they are cached."""
    trial = next(iter(PRESETS.values())).trial
    graph = trial.recipe.build()
    for algorithm in trial.algorithms:
        solve(graph, algorithm, budget=1)
