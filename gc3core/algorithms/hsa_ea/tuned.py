"""HSA-EA with the settings that colored the most pilot graphs: see data/grids/tuned-final.toml."""

from dataclasses import dataclass
from typing import Literal

from gc3core.algorithms import hsa_ea
from gc3core.algorithms.base import bounded
from gc3core.algorithms.hsa_ea import run

__all__ = ["Params", "run"]


@dataclass(frozen=True, kw_only=True)
class Params(hsa_ea.Params):
    """Parameters of ``hsa-ea-tuned``: those of ``hsa-ea``, with six other defaults.

    `start` departs from the paper's text. The others stretch points that it leaves open.
    """

    learning_rate: float = bounded(0.0031, 0, 100)
    rate_ratio: float = bounded(3.1, 0, 100_000)
    start: Literal["first", "none", "all"] = "all"
    swap_order: Literal["weight", "coloring"] = "coloring"
    swap_partners: Literal["all", "neighbors"] = "neighbors"
    count_swaps: bool = False
