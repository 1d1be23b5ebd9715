"""HSA-EA's parameters: the paper's constants, each point that it leaves open, and our changes."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from gc3core.algorithms.base import Parameters, bounded
from gc3core.errors import InputError


class Settings(NamedTuple):
    """`Params` as the numbers that the kernel reads."""

    parents: int
    offspring: int
    tournament: int
    initial_step: float
    min_step: float
    tau: float
    tau_prime: float
    step_decay: float
    bounded: bool
    reflect: bool
    degree_starts: int
    random_ceiling: float
    local_search: bool
    accept_equal: bool
    each_uncolored: bool
    coloring_order: bool
    final_saturation: bool
    neighbors_only: bool
    count_swaps: bool
    neutral: bool
    reference_breeds: bool
    reference_offspring: int
    count_conflicts: bool
    count_degrees: bool
    count_weights: bool
    write_back: float


@dataclass(frozen=True, kw_only=True)
class Params(Parameters):
    """Parameters of ``hsa-ea``.

    Attributes
    ----------
    parents, offspring
        μ and λ.
    tournament
        How many entrants compete to be a parent.
    initial_step, min_step
        The mutation strength at the start, and its floor ε₀ (Eq. 5).
    learning_rate
        The constant c in τ = c/sqrt(2 sqrt n) and τ' = c/sqrt(2n). The paper gives the two
        rates only up to proportionality.
    rate_ratio
        A further factor on τ' alone, the rate of the change that all step sizes share.
    step_decay
        Beyond the text: every mutation also shrinks the step sizes by this share.
    bounds
        What happens to a weight that leaves [0.1, 1]. With "none", beyond the text, it stays there.
    start
        Who starts from the degrees (Eq. 6): the "first" individual, "none" or "all".
    random_ceiling
        The others start with random weights between 0.1 and this. The paper allows up to 1.
    local_search
        It ends at the "first_failure" to improve, at the first worse swap ("accept_equal"), or
        when "each_uncolored" vertex has failed in turn. "none" switches it off.
    swap_order
        Whether "first uncolored vertex" and "predecessors" refer to "weight" or "coloring" order.
    swap_saturation
        Whether the swap compares saturations "when_colored" or "final" ones.
    swap_partners
        Whether the "predecessors" are "all" earlier vertices, or the earlier "neighbors".
    count_swaps
        Whether a swap's decode counts as an evaluation. False is unfair to other algorithms.
    survival
        "neutral" selection (Eqs. 7-9), or "plain" (μ,λ) selection with no reference solution.
        "elitist" selects as "plain" does, but keeps the reference solution.
    reference
        The reference solution is an "entrant" in the tournaments, or also a guaranteed "parent"
        of λ/μ offspring.
    fitness
        The number of "uncolored" vertices. Or, as in Eq. 1, of vertices with "conflicts", once each
        uncolored one has taken its neighbors' rarest color. Or, as in the introduction, the summed
        "weights" of the uncolored vertices, in thousandths. Or, beyond the text, their summed
        "degrees". A result's `best_fitness` is in the same unit.
    write_back
        Our repair, and not in the paper: how far a survivor's weights move toward its own coloring.
        The goals are 1, 0.55 and 0.1 for the three colors, and 1 for an uncolored vertex.
    """

    parents: int = bounded(15, 1, 100_000)
    offspring: int = bounded(100, 1, 100_000)
    tournament: int = bounded(3, 1, 100_000)
    initial_step: float = bounded(0.03, 0, 1, above=True)
    min_step: float = bounded(0.001, 0, 1, above=True)
    learning_rate: float = bounded(1.0, 0, 100)
    rate_ratio: float = bounded(1.0, 0, 100_000)
    step_decay: float = bounded(0.0, 0, 1)
    bounds: Literal["clamp", "reflect", "none"] = "clamp"
    start: Literal["first", "none", "all"] = "first"
    random_ceiling: float = bounded(1.0, 0.1, 1)
    local_search: Literal["first_failure", "accept_equal", "each_uncolored", "none"] = (
        "first_failure"
    )
    swap_order: Literal["weight", "coloring"] = "weight"
    swap_saturation: Literal["when_colored", "final"] = "final"
    swap_partners: Literal["all", "neighbors"] = "all"
    count_swaps: bool = True
    survival: Literal["neutral", "plain", "elitist"] = "neutral"
    reference: Literal["entrant", "parent"] = "entrant"
    fitness: Literal["uncolored", "conflicts", "weights", "degrees"] = "uncolored"
    write_back: float = bounded(0.0, 0, 1)

    def __post_init__(self) -> None:
        super().__post_init__()
        for small, large in (("parents", "offspring"), ("min_step", "initial_step")):
            if getattr(self, small) > getattr(self, large):
                raise InputError(
                    f"{small} must be at most {large} ({getattr(self, large)}), "
                    f"got {getattr(self, small)}"
                )
        if self.fitness == "weights" and self.bounds == "none":
            raise InputError('fitness "weights" needs positive weights, so bounds cannot be "none"')

    def settings(self, n: int) -> Settings:
        """The kernel's settings for a graph of `n` vertices."""
        reference_breeds = self.survival != "plain"
        guaranteed = reference_breeds and self.reference == "parent"
        return Settings(
            parents=self.parents,
            offspring=self.offspring,
            tournament=self.tournament,
            initial_step=self.initial_step,
            min_step=self.min_step,
            tau=self.learning_rate / math.sqrt(2 * math.sqrt(n)),
            tau_prime=self.rate_ratio * self.learning_rate / math.sqrt(2 * n),
            step_decay=self.step_decay,
            bounded=self.bounds != "none",
            reflect=self.bounds == "reflect",
            degree_starts={"none": 0, "first": 1, "all": self.parents}[self.start],
            random_ceiling=self.random_ceiling,
            local_search=self.local_search != "none",
            accept_equal=self.local_search == "accept_equal",
            each_uncolored=self.local_search == "each_uncolored",
            coloring_order=self.swap_order == "coloring",
            final_saturation=self.swap_saturation == "final",
            neighbors_only=self.swap_partners == "neighbors",
            count_swaps=self.count_swaps,
            neutral=self.survival == "neutral",
            reference_breeds=reference_breeds,
            reference_offspring=-(-self.offspring // self.parents) if guaranteed else 0,
            count_conflicts=self.fitness == "conflicts",
            count_degrees=self.fitness == "degrees",
            count_weights=self.fitness == "weights",
            write_back=self.write_back,
        )
