"""The Friedman test with Bonferroni-Dunn critical differences, as section IV-E uses them."""

import math
from dataclasses import dataclass

import pandas as pd
from scipy import stats

from gc3core.analysis.measures import check_alpha, least_depth, paired_rates
from gc3core.errors import InputError


@dataclass(frozen=True)
class Ranking:
    """The outcome of `friedman`.

    Attributes
    ----------
    ranks
        Each solver's mean rank. 1 is the best.
    p_value
        Of the hypothesis that all solvers are alike.
    critical_difference
        Mean ranks further apart than this differ significantly, if `p_value` is under `alpha`.
    p_against_best
        Each solver's Bonferroni-Dunn p-value against the best-ranked one.
    graphs, depth
        The number of graphs, and of runs behind each of their success rates.
    """

    ranks: pd.Series
    p_value: float
    critical_difference: float
    p_against_best: pd.Series
    alpha: float
    graphs: int
    depth: int

    def beats(self, first: str, second: str) -> bool:
        """Whether `first` is significantly better than `second`."""
        lead = self.ranks[second] - self.ranks[first]
        return bool(self.p_value < self.alpha and lead > self.critical_difference)

    @property
    def wins(self) -> dict[str, list[str]]:
        """For each solver that significantly beats some, the ones it beats. Best first."""
        order = list(self.ranks.sort_values(kind="stable").index)
        beaten = {a: [b for b in order if self.beats(a, b)] for a in order}
        return {name: losers for name, losers in beaten.items() if losers}

    def __str__(self) -> str:
        found = [f"{name} beats {', '.join(losers)}" for name, losers in self.wins.items()]
        return "; ".join(found) or "no difference"


def friedman(runs: pd.DataFrame, alpha: float = 0.05) -> Ranking:
    """Rank the solvers by their SR on each graph, and test whether they differ.

    Every solver enters with the same number of runs. If all are tied on every graph, the
    p-value is 1. Two solvers get the exact sign test, to which Friedman's reduces.
    """
    import scikit_posthocs

    alpha, rates = check_alpha(alpha), paired_rates(runs)
    graphs, k = rates.shape
    if k < 2:
        raise InputError("the Friedman test needs the runs of at least two algorithms")
    table = rates.rank(axis=1, ascending=False).reset_index(drop=True)
    ranks, decided = table.mean(), table[table.nunique(axis=1) > 1]
    if decided.empty:
        p_value = 1.0
    elif k == 2:
        p_value = stats.binomtest(int((decided.iloc[:, 0] == 1).sum()), len(decided)).pvalue
    else:
        p_value = stats.friedmanchisquare(*table.to_numpy().T).pvalue
    # Unadjusted, this is Demšar's z-test. Bonferroni-Dunn makes k - 1 comparisons of it.
    pairwise = scikit_posthocs.posthoc_siegel_friedman(table.to_numpy()).to_numpy()
    against_best = pd.Series(pairwise[int(ranks.argmin())] * (k - 1), ranks.index).clip(upper=1)
    difference = stats.norm.isf(alpha / (2 * (k - 1))) * math.sqrt(k * (k + 1) / (6 * graphs))
    depth = least_depth(runs)
    return Ranking(ranks, float(p_value), float(difference), against_best, alpha, graphs, depth)
