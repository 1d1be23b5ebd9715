"""Sign tests on every pair of solvers, with Holm's correction."""

import itertools

import numpy as np
import pandas as pd
from scipy import stats

from gc3core.analysis.measures import check_alpha, paired_rates
from gc3core.errors import InputError


def sign_tests(runs: pd.DataFrame, alpha: float = 0.05) -> pd.DataFrame:
    """Compare each pair of solvers by the graphs on which one has the higher SR.

    Unlike a mean rank, a pair's count depends neither on the other solvers nor on the graphs
    where the two are tied. Every solver enters with the same number of runs.

    Returns
    -------
    DataFrame
        One row for each pair: `winner` (the one with more wins), `loser`, `wins`, `losses`, the
        exact two-sided `p`, `p_holm` (corrected for the number of pairs) and `significant`.
    """
    alpha = check_alpha(alpha)
    rates = paired_rates(runs)
    if len(rates.columns) < 2:
        raise InputError("the sign tests need the runs of at least two algorithms")
    rows = []
    for a, b in itertools.combinations(rates, 2):
        wins, losses = int((rates[a] > rates[b]).sum()), int((rates[a] < rates[b]).sum())
        p = stats.binomtest(wins, wins + losses).pvalue if wins + losses else 1.0
        rows.append((a, b, wins, losses, p) if wins >= losses else (b, a, losses, wins, p))
    pairs = pd.DataFrame(rows, columns=["winner", "loser", "wins", "losses", "p"])
    # The smallest of m p-values is multiplied by m, the next by m - 1, and so on.
    holm = (pairs["p"].sort_values() * np.arange(len(pairs), 0, -1)).cummax().clip(upper=1)
    return pairs.assign(p_holm=holm, significant=holm < alpha)
