"""Compile the kernels that most tests need, before the tests start.

On an empty cache, pytest's workers, the notebooks and their worker processes would all compile the
same kernels at the same time.
"""

from concurrent.futures import ProcessPoolExecutor

import gc3core as gc

# The two take about equally long. Those that share the DSatur decoder are in one.
GROUPS = {
    "uniform": ["hsa-ea", "moddsat", "dsatur-restarts"],
    "flat": ["saw-ea", "tabucol", "hea", "bkdsat", "auto"],
}


def compile_group(kind, algorithms):
    graph = gc.generate(kind, n=300, p=0.03)
    for algorithm in algorithms:
        gc.solve(graph, algorithm, budget=1)


if __name__ == "__main__":
    with ProcessPoolExecutor(len(GROUPS)) as pool:
        list(pool.map(compile_group, GROUPS, GROUPS.values()))
