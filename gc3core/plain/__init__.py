"""The paper's six algorithms, written to be read. They need numpy and numba only.

Start with dsatur.py, and then read hsa.py. Each algorithm is a function

    algorithm(graph, seed, budget) -> (a proper coloring or None, the evaluations spent)

like one of your own, so `solve` and grids take it. Equation numbers are the paper's,
and book/departures.md has what the paper leaves open. The book's experiments use the
fast versions in gc3core.algorithms, which share no code with these.

`gc3core.play` finds its steps by the short comments at the ends of lines, so keep those.
"""

from gc3core.plain.backtracking import bkdsat
from gc3core.plain.crossover import hea
from gc3core.plain.dsatur import moddsat
from gc3core.plain.hsa import hsa_ea
from gc3core.plain.saw import saw_ea
from gc3core.plain.tabu import tabucol

__all__ = ["bkdsat", "hea", "hsa_ea", "moddsat", "saw_ea", "tabucol"]
