"""Sentences and tables computed from runs, so that the prose changes with the results.

Users keep copies of the notebooks, so a name stays here even if no shipped notebook calls it.
"""

from collections import Counter
from collections.abc import Sequence

import pandas as pd

from gc3core.algorithms import PAPER_ALGORITHMS
from gc3core.analysis.claims import VERDICTS, Judgement
from gc3core.analysis.friedman import Ranking
from gc3core.analysis.intervals import Estimate
from gc3core.analysis.measures import advantage, least_depth, summarize
from gc3core.analysis.names import label, labels, listing, span, with_family
from gc3core.generator import KINDS
from gc3core.solving.result import Result

MARKS = "The vertical marks are published estimates of the transition."
_NO_RUNS = "This grid has no such graphs."
PAPER_WINDOW = (0.007, 0.0085)


# What a figure is, and which runs stand behind it.


def count(number: int, noun: str) -> str:
    """1 run, 2 runs."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def depth(
    runs: pd.DataFrame, by: Sequence[str] = ("kind", "variability", "n", "p"), unit: str = "value"
) -> str:
    """How many graphs and runs are behind each `unit` of a figure, and their limits."""
    if runs.empty:
        return _NO_RUNS
    graphs = runs.groupby([*by, "solver"])["graph_key"].nunique()
    per_graph = runs.groupby(["solver", "graph_key"], sort=False).size()
    depths = per_graph.groupby("solver", sort=False).min()
    groups = [(int(k), names.index) for k, names in depths.groupby(depths)]
    each = ". Runs on each graph: " + "; ".join(f"{k} of {labels(names)}" for k, names in groups)
    if len(groups) == 1:
        each = f", with {count(groups[0][0], 'run')} on each"
    limits: dict[str, list[str]] = {}
    for row in runs.drop_duplicates("solver").itertuples():
        timed = pd.notna(row.time_limit)
        limit = f"a limit of {row.time_limit:g} s" if timed else f"a budget of {row.budget:,}"
        limits.setdefault(limit, []).append(row.solver)
    usual, *others = limits
    exceptions = "".join(f" ({labels(limits[limit])}: {limit})" for limit in others)
    return (
        f"Each {unit} rests on {span((graphs.min(), graphs.max()))} "
        f"graph{'s' * int(graphs.max() > 1)}{each}. A run has {usual}{exceptions}."
    )


def intervals(alpha: float) -> str:
    """The caption's note on the bars of an SR plot."""
    return f"Bars are {100 * (1 - alpha):g}% intervals; those at SR 0 and 1 are in the CSV only."


def phase_title(n: int, kind: str) -> str:
    """The paper's numbers for one family's SR and AES figures."""
    first = {500: 2, 1000: 8}.get(n)
    if first is None or kind not in KINDS:
        return f"SR and AES for n={n}"
    first += 2 * KINDS.index(kind)
    return f"Our version of the paper's Figures {first} and {first + 1}"


def graphs_behind(table: pd.DataFrame) -> str:
    """How many graphs each row of a summary has."""
    if table.empty:
        return _NO_RUNS
    return f"{span((table['graphs'].min(), table['graphs'].max()))} graphs each."


# Which algorithm is ahead, where, and by how much.


def contest(runs: pd.DataFrame, first: str, second: str, alpha: float) -> str:
    """Whether one of two solvers succeeds more often, or "" if the runs lack one of them."""
    pair = runs[runs["solver"].isin([first, second])]
    if pair["solver"].nunique() < 2:
        return ""
    lead = advantage(pair, first, second, alpha)
    if lead.value < 0:
        first, second, lead = second, first, advantage(pair, second, first, alpha)
    depth = least_depth(pair)
    finding = f"Chance can explain the difference between {label(first)} and {label(second)}"
    if lead.low > 0:
        finding = f"{label(first)} succeeds more often than {label(second)}"
    return f"{finding}: {lead:+.3f} in SR, on {count(depth, 'run')} of both for each graph."


def _best_first(runs: pd.DataFrame, alpha: float) -> pd.DataFrame:
    return summarize(runs, ["solver"], alpha).sort_values("er", kind="stable")


def top_two(runs: pd.DataFrame, alpha: float) -> str:
    """The solver with the lowest error rate, and whether it is ahead of the next beyond chance."""
    order = _best_first(runs, alpha)["solver"].tolist()
    if len(order) < 2:
        return ""
    return f"{labels(order[:2])} fail least. {contest(runs, order[0], order[1], alpha)}"


def standings(runs: pd.DataFrame, alpha: float) -> str:
    """The solvers by error rate, and `top_two`."""
    table = _best_first(runs, alpha)
    rates = listing(f"{label(row.solver)} {row.er:.2f}" for row in table.itertuples())
    return f"The error rates are: {rates}. {top_two(runs, alpha)}".rstrip()


def _valleys(runs: pd.DataFrame) -> dict[str, list[str]]:
    """For each solver, the stretches of p in which under half of its runs succeed."""
    found = {}
    for name, own in summarize(runs, ["solver", "p"]).groupby("solver", sort=False):
        curve = own.sort_values("p")
        low = curve["sr"] < 0.5
        stretches = curve[low].groupby((~low).cumsum())["p"]
        found[name] = [span((p.min(), p.max())) for _, p in stretches]
    return found


def valley(runs: pd.DataFrame) -> str:
    """Where each solver succeeds in under half of its runs."""
    parts = [
        f"{label(name)} {f'at p={listing(stretches)}' if stretches else 'nowhere'}"
        for name, stretches in _valleys(runs).items()
    ]
    return f"SR is under one half for {'; '.join(parts)}."


def scoreboard(runs: pd.DataFrame, alpha: float) -> pd.DataFrame:
    """The solvers by error rate on one family and size, each with its valley."""
    table, valleys = _best_first(runs, alpha), _valleys(runs)
    rows = [
        (
            row.solver,
            f"{Estimate(row.sr, row.sr_low, row.sr_high).complement():.3f}",
            listing(valleys[row.solver]) if valleys[row.solver] else "nowhere",
        )
        for row in table.itertuples()
    ]
    return pd.DataFrame(rows, columns=["solver", "error rate", "SR is under one half at p"])


def winners(ranking: Ranking) -> str:
    """The significant differences of one Friedman test."""
    winners_over: dict[str, list[str]] = {}
    for name, losers in ranking.wins.items():
        winners_over.setdefault(labels(losers), []).append(name)
    found = [
        f"{labels(names)} beat{'s' * (len(names) == 1)} {losers}"
        for losers, names in winners_over.items()
    ]
    overall = ranking.p_value < ranking.alpha
    return "; ".join(found) or ("some overall, but no pair" if overall else "no difference")


def hardest(table: pd.DataFrame, feature: str, noun: str) -> str:
    """The level of a feature with the highest error rate, for each solver."""
    solvers_by_level: dict[str, list[str]] = {}
    for name, own in table.groupby("solver", sort=False):
        worst = own.loc[own["er"] >= own["er"].max() - 1e-9, feature]
        solvers_by_level.setdefault(" or ".join(map(str, worst)), []).append(name)
    parts = [
        f"{level} for {labels(names) if len(solvers_by_level) > 1 else 'every algorithm'}"
        for level, names in solvers_by_level.items()
    ]
    return f"The hardest {noun} is {'; '.join(parts)}." if parts else ""


def leaders(table: pd.DataFrame, feature: str, level: str = "{}") -> str:
    """The solver with the lowest error rate at each level of a feature. `level` words a level."""
    levels_by_leader: dict[str, list[str]] = {}
    for value, own in table.groupby(feature, sort=False):
        best = own.loc[own["er"] <= own["er"].min() + 1e-9, "solver"]
        levels_by_leader.setdefault(labels(best), []).append(str(value))
    parts = [f"{who} {level.format(listing(at))}" for who, at in levels_by_leader.items()]
    return f"The lowest error rate belongs to {'; '.join(parts)}." if parts else ""


def lead_by(runs: pd.DataFrame, column: str, first: str, second: str) -> str:
    """The difference between two solvers' SR, at each value of a column."""
    leads = (
        f"{advantage(own, first, second).value:+.2f} at {column} {value}"
        for value, own in runs.groupby(column)
    )
    return f"The SR of “{first}” minus that of “{second}” is {listing(leads)}."


def successes(runs: pd.DataFrame, column: str) -> pd.DataFrame:
    """Each solver's successes, at each value of a column."""
    groups = runs.groupby(["solver", column], sort=False)["solved"]
    cells = groups.sum().astype(str) + " of " + groups.size().astype(str)
    return cells.unstack(sort=False).reset_index().rename_axis(columns=None)


# How a set of runs ended, and what it cost.


def outcome(result: Result) -> str:
    """How one run ended."""
    found = "found a coloring" if result.solved else "stopped without a coloring"
    return f"{label(result.algorithm)} {found} after {count(result.evaluations, 'evaluation')}."


def progress(trace: pd.DataFrame) -> str:
    """Where an HSA-EA run's parents ended, beside its best individual."""
    if "mean_fitness" not in trace:
        return "The run ended within its first population."
    first, last = (row for _, row in trace.dropna().iloc[[0, -1]].iterrows())
    return (
        f"The parents left {first['mean_fitness']:.1f} vertices uncolored on average at the start, "
        f"and {last['mean_fitness']:.1f} in the last full generation, when the best so far left "
        f"{last['best_fitness']:.0f}."
    )


def failures(runs: pd.DataFrame) -> str:
    """How often, and up to which density, each solver fails."""
    if runs["solved"].all():
        return f"All {count(len(runs), 'run')} succeed."
    parts = []
    for name, own in runs.groupby("solver", sort=False):
        failed = own.loc[~own["solved"], "p"]
        where = f", at p={span((failed.min(), failed.max()))}" if len(failed) else ""
        parts.append(f"{label(name)} fails in {len(failed):,} of {count(len(own), 'run')}{where}.")
    return " ".join(parts)


def timing(runs: pd.DataFrame) -> str:
    """Each solver's successes, and how long they took."""
    parts = []
    for name, own in runs.groupby("solver", sort=False):
        times = own.loc[own["solved"], "cpu_seconds"]
        took = f", in a median of {times.median():.2g} s and at most {times.max():.2g} s"
        if len(times) < 2:
            took = f", in {times.max():.2g} s" * len(times)
        parts.append(f"{label(name)} colors {len(times):,} of {len(own):,}{took}.")
    return " ".join(parts)


def reach(runs: pd.DataFrame) -> str:
    """For each family, the largest size at which every run succeeds, and what happens above it."""
    parts = []
    for name, own in with_family(runs).groupby("family", sort=False):
        always = own.groupby("n")["solved"].all().cummin()
        sure, larger = own[own["n"].map(always)], own[~own["n"].map(always)]
        if len(sure):
            top = sure[sure["n"] == sure["n"].max()]
            parts.append(
                f"All {name} graphs up to n={top['n'].max():,} are colored, the largest in at most "
                f"{top['cpu_seconds'].max():.2g} s."
            )
        if len(larger):
            parts.append(
                f"Of the {len(larger)} {name} graphs from n={larger['n'].min():,} on, bp-walk "
                f"colors {larger['solved'].sum()}: its success on small ones does not carry over."
            )
    return " ".join(parts)


def cpu_share(runs: pd.DataFrame) -> str:
    """How much CPU time the runs got that a limit on wall time ended."""
    ended = runs.loc[~runs["solved"], "cpu_seconds"]
    return f"The runs that failed had at least {ended.min():.1f} s of CPU time." * bool(len(ended))


def inventory(runs: pd.DataFrame) -> pd.DataFrame:
    """For each solver: its runs, their cost, and where they were computed."""
    table = runs.groupby("solver", sort=False).agg(
        graphs=("graph_key", "nunique"),
        runs=("run", "size"),
        **{"CPU minutes": ("cpu_seconds", lambda seconds: seconds.sum() / 60)},
        gc3core=("version", lambda versions: listing(versions.unique())),
        processor=("cpu", lambda names: listing(names.unique())),
    )
    table.insert(2, "for each graph", table["runs"] // table["graphs"])
    return table.reset_index()


# The findings of the front page and the README.


def tally(judgements: Sequence[Judgement]) -> str:
    """How many claims got each verdict."""
    counts = Counter(judgement.verdict for judgement in judgements)
    words = {"partly": "partly reproduced"}
    parts = listing(f"{counts[name]} {words.get(name, name)}" for name in VERDICTS)
    return f"Of the paper's {len(judgements)} checkable claims, we find {parts}."


def in_window(runs: pd.DataFrame) -> pd.DataFrame:
    """The runs on the flat graphs that the paper leaves unsolved."""
    return runs[(runs["kind"] == "flat") & (runs["n"] == 1000) & runs["p"].between(*PAPER_WINDOW)]


def _failure_rates(runs: pd.DataFrame) -> str:
    """At each size, how often HSA-EA fails, and how often the best of the others does."""
    sizes = []
    for n, own in summarize(runs, ["n", "solver"]).groupby("n"):
        rates = own.set_index("solver")["er"].sort_values(kind="stable")
        shown = pd.concat([rates[rates.index == "hsa-ea"], rates[rates.index != "hsa-ea"][:1]])
        sizes.append(f"for n={n}, {listing(f'{label(s)} {er:.0%}' for s, er in shown.items())}")
    return "; ".join(sizes)


def _hardest_densities(runs: pd.DataFrame) -> str:
    """For each family, the densities within 0.01 of the lowest mean SR."""
    curves = with_family(summarize(runs, ["kind", "p", "solver"]))
    pooled = curves.groupby(["family", "p"], sort=False)["sr"].mean()
    return listing(
        f"{span((min(worst), max(worst)))} on {name} graphs"
        for name, rates in pooled.groupby("family", sort=False)
        if (worst := [p for (_, p), rate in rates.items() if rate <= rates.min() + 0.01])
    )


def headlines(
    runs: pd.DataFrame, beyond: pd.DataFrame, window: pd.DataFrame, judgements: Sequence[Judgement]
) -> list[str]:
    """The findings in five lines, from the four main algorithms and two later grids."""
    usual, n = runs[runs["variability"] == 0], int(runs["n"].max())
    old = in_window(runs[runs["solver"].isin(PAPER_ALGORITHMS)])
    colored = window.groupby("solver")["solved"].sum().sort_values()
    return [
        tally(judgements),
        "In the paper, HSA-EA fails least for n=500 (in 7% of its runs), and is close to the "
        "best, HEA (18%), for n=1000. Our HSA-EA and its best rival fail this often: "
        f"{_failure_rates(usual)}.",
        f"For n={n}, the hardest densities are p={_hardest_densities(usual[usual['n'] == n])}. "
        "The estimates that the paper cites for n=1000 lie in 0.007–0.008.",
        f"Our own algorithm, bp-walk, colors {beyond['solved'].sum():,} of the {len(beyond):,} "
        f"graphs within {beyond['time_limit'].max():g} s each. On flat graphs it exploits the "
        "generator's degree cap, so this says nothing about other hard graphs or larger flat ones.",
        f"On the flat graphs that the paper leaves unsolved, its four main algorithms succeed in "
        f"{old['solved'].sum():,} of {count(len(old), 'run')} here. Given "
        f"{window['time_limit'].max():g} s for each of those {window['graph_key'].nunique()} "
        f"graphs, {listing(f'{label(name)} colors {k}' for name, k in colored.items())}.",
    ]
