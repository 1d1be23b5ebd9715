"""Tables and sentences about the pilots."""

import json
from collections.abc import Iterable, Sequence

import pandas as pd

from gc3core.analysis.measures import advantage
from gc3core.analysis.names import label, listing
from gc3core.solving.registry import BUILT_IN

BASE = "base reading"
READINGS = (
    "final saturation",
    "coloring order",
    "coloring order, final saturation",
    "equal swaps accepted",
    "each uncolored vertex",
    "reference always breeds",
    "reflected weights",
    "learning rate 0.3",
)
LIBERTIES = ("degree start for all", "swaps not counted", "initial step 0.005")

# The second round, which measures against the default.
DEFAULT = "default"
RIVALS = (BASE, "learning rate 0.3", "coloring order")
NOVELTIES = ("no local search", "plain survival", "neither of the two", "moddsat", "saw-ea")


def algorithms(runs: pd.DataFrame) -> dict[str, str]:
    """The algorithm behind each variant."""
    return dict(zip(runs["solver"], runs["algorithm"], strict=True))


def points(runs: pd.DataFrame) -> str:
    """The sizes and densities of a pilot."""
    sizes = runs.groupby("n", sort=False)["p"].unique()
    return " and ".join(f"n={n} (p={', '.join(f'{p:g}' for p in ps)})" for n, ps in sizes.items())


def comparison(
    runs: pd.DataFrame, variants: Sequence[str], alpha: float, base: str = BASE
) -> pd.DataFrame:
    """SR at each point, and the paired difference from `base` over all points."""
    rates = runs.pivot_table("solved", "solver", ["n", "p"]).loc[[base, *variants]]
    rates.columns = [f"n={n} p={p:g}" for n, p in rates.columns]
    leads = [f"{advantage(runs, name, base, alpha):+.2f}" for name in variants]
    table = rates.assign(**{"gain over the first row": ["", *leads]})
    return table.rename(index=label).reset_index(names="SR of")


def best(runs: pd.DataFrame) -> str:
    """The variant with the most successes."""
    return str(runs.groupby("solver", sort=False)["solved"].sum().idxmax())


def chosen(runs: pd.DataFrame, candidates: Iterable[str] = (BASE, *READINGS)) -> str:
    """The winner, and whether it is what gc3 runs by default."""
    winner = runs[runs["solver"] == best(runs[runs["solver"].isin(candidates)])]
    row = winner.iloc[0]
    parameters = BUILT_IN[row["algorithm"]].parameters
    is_default = parameters(json.loads(row["params"])) == parameters(None)
    return (
        f"“{row['solver']}” has the most successes, {winner['solved'].sum()} of {len(winner)}, and "
        f"{'is' if is_default else 'is not'} the default."
    )


def spread(runs: pd.DataFrame, variants: Sequence[str], alpha: float, base: str = BASE) -> str:
    """Which variants differ from `base` by more than chance."""
    by_finding: dict[str, list[str]] = {"better than": [], "worse than": [], "level with": []}
    for name in variants:
        lead = advantage(runs, name, base, alpha)
        finding = "better than" if lead.low > 0 else "worse than" if lead.high < 0 else "level with"
        by_finding[finding].append(label(name) if name in BUILT_IN else f"“{name}”")
    return " ".join(
        f"{finding.capitalize()} the {base}, "
        f"{'within chance' if finding == 'level with' else 'beyond chance'}: {listing(names)}."
        for finding, names in by_finding.items()
        if names
    )


def confirmation(fresh: pd.DataFrame, alpha: float) -> str:
    """Whether the default's lead over the base reading shows again in the second round."""
    lead = advantage(fresh, DEFAULT, BASE, alpha)
    return (
        f"On the fresh graphs, the default's lead over the base reading is {lead:+.2f}, so the "
        f"first round's finding is {'' if lead.low > 0 else 'not '}confirmed."
    )


def against_saw_ea(runs: pd.DataFrame, n: int, p: float) -> str:
    """Whether any variant of HSA-EA beats SAW-EA at one point."""
    here = runs[(runs["n"] == n) & (runs["p"] == p)]
    rates, name = here.groupby("solver")["solved"].mean(), best(here[here["algorithm"] == "hsa-ea"])
    reached = rates[name] > rates["saw-ea"]
    return (
        f"At n={n} and p={p:g}, SAW-EA has SR {rates['saw-ea']:.2f}, and this round's "
        f"best variant of HSA-EA, “{name}”, has {rates[name]:.2f}. "
        f"So {'a' if reached else 'no'} variant agrees with the paper on which of the two is ahead."
    )
