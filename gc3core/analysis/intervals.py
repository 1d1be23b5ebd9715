"""Confidence intervals that take the graph, and not the run, as the unit of sampling.

Runs on one graph succeed or fail together far more often than runs on different graphs. The
grid fixes its cells (family, n, p), so only the spread between graphs of one cell is chance.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special


class Estimate(NamedTuple):
    """A value and its confidence interval."""

    value: float
    low: float
    high: float

    def __format__(self, spec: str) -> str:
        return f"{self.value:{spec}} [{self.low:{spec}}, {self.high:{spec}}]"

    def complement(self) -> "Estimate":
        """1 minus the estimate: the error rate of a success rate."""
        return Estimate(1 - self.value, 1 - self.high, 1 - self.low)

    def minus(self, other: "Estimate") -> "Estimate":
        """The difference from an independent estimate. The margins add in squares."""
        value = self.value - other.value
        return Estimate(
            value,
            value - math.hypot(self.value - self.low, other.high - other.value),
            value + math.hypot(self.high - self.value, other.value - other.low),
        )


def _spread(values: np.ndarray, cells: ArrayLike, alpha: float) -> tuple[float, float]:
    """The variance of the mean of `values`, and Student's quantile for it."""
    codes = np.unique(cells, return_inverse=True)[1]
    if np.bincount(codes).min() < 2:  # a cell of one graph shows no spread of its own
        codes = np.zeros(len(values), int)
    sizes = np.bincount(codes)
    squares = np.bincount(codes, (values - (np.bincount(codes, values) / sizes)[codes]) ** 2)
    variance = float((squares * sizes / (sizes - 1)).sum()) / len(values) ** 2
    return variance, float(special.stdtrit(len(values) - len(sizes), 1 - alpha / 2))


def rate_interval(rates: ArrayLike, cells: ArrayLike, runs: int, alpha: float) -> Estimate:
    """Wilson's interval for the mean of per-graph `rates`, at the effective number of runs.

    That number lies between the number of graphs and `runs`. When all runs agree, nothing shows
    how alike a graph's runs are, and each graph counts once. With a single graph the interval
    is about that graph alone.
    """
    values = np.asarray(rates, float)
    rate = float(values.mean())
    quantile = float(special.ndtri(1 - alpha / 2))
    effective = float(runs if len(values) == 1 else len(values))
    if len(values) > 1 and 0 < rate < 1:
        variance, quantile = _spread(values, cells, alpha)
        effective = max(effective, rate * (1 - rate) / max(variance, rate * (1 - rate) / runs))
    pull = quantile**2 / effective
    center = (rate + pull / 2) / (1 + pull)
    margin = math.sqrt(pull * rate * (1 - rate) + pull**2 / 4) / (1 + pull)
    return Estimate(rate, min(max(center - margin, 0), rate), max(min(center + margin, 1), rate))


def difference_interval(differences: ArrayLike, cells: ArrayLike, alpha: float) -> Estimate:
    """Student's interval for the mean of per-graph differences between two success rates."""
    values = np.asarray(differences, float)
    mean = float(values.mean())
    if len(values) < 2:
        return Estimate(mean, -1, 1)
    variance, quantile = _spread(values, cells, alpha)
    # If all graphs agree, up to this share of the unseen ones might still disagree.
    margin = quantile * math.sqrt(variance) if variance > 1e-15 else 1 - alpha ** (1 / len(values))
    return Estimate(mean, max(mean - margin, -1), min(mean + margin, 1))
