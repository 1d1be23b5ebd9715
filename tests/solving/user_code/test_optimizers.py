import contextlib
import copy
import itertools
import json
import pickle
import threading
import time
from multiprocessing.pool import ThreadPool

import numpy as np
import pytest

import gc3core as gc
from gc3core import paths
from gc3core.plain.basics import edges_of
from gc3core.plain.dsatur import dsatur
from gc3core.solving.user_code.custom import resolve

pytestmark = pytest.mark.slow

EASY = gc.generate("flat", 100, 0.08, 101)
EXAMPLES = paths.BOOK / "examples/optimizers.py"


def hopeless(n, degree=8):
    """A random graph with four mutual neighbors."""
    edges = gc.generate("random", n, min(degree / n, 1), 101).edges.tolist()
    return gc.Graph.from_edges(n, [*edges, *itertools.combinations(range(4), 2)])


HOPELESS = hopeless(60)


def plainly(graph, weights):
    return dsatur(edges_of(graph), np.argsort(-weights))


def run(function, graph=HOPELESS, **options):
    return gc.solve(graph, gc.optimizer(function), **options)


def guess(objective, seed, size=100):
    rng = np.random.default_rng(seed)
    while True:
        objective(rng.normal(size=(size, objective.dimension)))


@pytest.mark.parametrize(
    ("n", "degree"), [(4, 3), (70, 30), (512, 3), (513, 8), (2048, 8), (2049, 8)]
)
def test_the_objective_is_the_plain_decoder(n, degree):
    graph = hopeless(n, degree)
    weights = np.random.default_rng(n).normal(-5, 1e6, (14, n))
    colors = np.array([plainly(graph, row) for row in weights])
    uncolored = (colors < 0).sum(axis=1).tolist()

    def check(objective, seed):
        assert (objective.dimension, objective.bounds, objective.graph) == (n, (0.1, 1), graph)
        assert objective(weights).tolist() == uncolored
        assert objective(np.asfortranarray(weights)).tolist() == uncolored
        assert [objective(row) for row in weights.tolist()] == uncolored
        assert (objective.coloring(weights) == colors).all()
        assert objective.coloring(weights[3]).tolist() == colors[3].tolist()
        assert objective(weights[:0]).shape == (0,)
        assert (objective.evaluations, objective.budget) == (4 * 14 + 1, 300_000)

    result = run(check, graph)
    assert (result.evaluations, result.best_fitness) == (4 * 14 + 1, min(uncolored))


def test_ties_are_broken_at_random_but_alike_all_through_a_run():
    found = []

    def ties(objective, seed):
        first, second = objective.coloring(np.ones((2, objective.dimension), int)).tolist()
        assert first == second
        found.append(tuple(first))

    for seed in (0, 1, 2, 0):
        run(ties, seed=seed)
    assert len(set(found)) == 3 and found[0] == found[3]


@pytest.mark.parametrize("size", [1, 7, 100])
@pytest.mark.parametrize(("graph", "budget"), [(EASY, 5000), (HOPELESS, 53), (HOPELESS, 100)])
def test_a_run_ends_within_a_batch_and_traces_each_improvement(graph, budget, size):
    rng = np.random.default_rng(4)
    steps = {}
    for spent in range(1, budget + 1):
        steps.setdefault(min([(plainly(graph, rng.normal(size=graph.n)) < 0).sum(), *steps]), spent)
        if 0 in steps:
            break
    result = run(guess, graph, seed=4, budget=budget, params={"size": size}, trace=True)
    assert (result.evaluations, result.best_fitness) == (spent, min(steps))
    assert (result.solved, result.detail) == (graph is EASY, "")
    expected = {at: fitness for fitness, at in steps.items()} | {spent: min(steps)}
    assert len(expected) > 1 and dict(result.trace.to_numpy().tolist()) == expected


def catching(kind):
    def stubborn(objective, seed):
        while True:
            with contextlib.suppress(kind), contextlib.suppress(kind):
                guess(objective, seed)

    return stubborn


def rewording(objective, seed):
    try:
        guess(objective, seed)
    except BaseException as error:
        raise RuntimeError("the objective failed") from error


@pytest.mark.parametrize("function", [catching(Exception), catching(BaseException), rewording])
def test_an_optimizer_that_catches_exceptions_is_ended(function):
    assert run(function, budget=250).evaluations == 250
    assert run(function, EASY).evaluations == run(guess, EASY).evaluations
    assert run(function, budget=10**12, time_limit=0.05).detail == "time limit of 0.05 s reached"


def test_one_that_catches_everything_comes_to_rest():
    calls = []

    def stubborn(objective, seed):
        while True:
            calls.append(None)
            with contextlib.suppress(BaseException):
                objective(np.ones(objective.dimension))

    run(stubborn, budget=5)
    made = len(calls)
    time.sleep(0.1)
    assert len(calls) <= made + 1


def test_one_that_is_busy_elsewhere_is_left_with_what_it_has_found():
    stop, released = threading.Event(), threading.Event()

    def busy(objective, seed):
        objective(np.ones((3, objective.dimension)))
        stop.set()
        released.wait()

    result = run(busy, stop=stop)
    released.set()
    assert (result.evaluations, result.detail) == (3, "stopped") and result.best_fitness > 0


@pytest.mark.parametrize("swallow", [False, True])
@pytest.mark.parametrize(
    ("weights", "words"),
    [
        (np.ones(59), r"takes 60 weights.* shape \(59,\)$"),
        (np.ones((60, 5)), "Transpose it"),
        (np.ones((2, 2, 60)), r"\(2, 2, 60\)"),
        (1.0, r"shape \(\)"),
        ([[1] * 60, [1] * 59 + [np.nan]], "got nan for vertex 59 of candidate 1"),
        ([-np.inf] * 60, "finite weights, and got -inf"),
        ([[1] * 60, [1]], "rows of equal length"),
        (["1"] * 60, "real numbers"),
        (np.ones(60, complex), "real numbers"),
    ],
)
def test_bad_weights_are_refused(weights, words, swallow):
    def bad(objective, seed):
        with contextlib.suppress(*[Exception] * swallow):
            objective(weights)
        guess(objective, seed)

    with pytest.raises(gc.InputError, match=words):
        run(bad)


def test_bad_uses_are_refused():
    kept = []
    result = run(lambda objective, seed: kept.append(objective))
    assert result.evaluations == 0 and np.isnan(result.best_fitness)
    for words, use in {
        "run has ended": lambda: kept[0](np.ones(60)),
        "plain function": lambda: gc.optimizer("guess"),
        "needs k=3": lambda: run(guess, k=4),
        r"guess\(objective, seed, \*\*params\)": lambda: run(guess, params={"sise": 3}),
        "its own process": lambda: run(lambda objective, seed: pickle.dumps(objective)),
        "cannot look inside an optimizer": lambda: gc.play(EASY, gc.optimizer(guess)),
    }.items():
        with pytest.raises(gc.InputError, match=words):
            use()
    with pytest.raises(ZeroDivisionError):
        run(lambda objective, seed: 1 / seed)


def test_a_function_whose_body_would_never_run_is_refused():
    def asking(objective, seed):
        yield np.ones(objective.dimension)

    async def waiting(objective, seed):
        guess(objective, seed)

    for function in (asking, waiting):
        with pytest.raises(gc.InputError, match="yield or async"):
            gc.optimizer(function)


def test_threads_and_copies_share_one_count():
    weights = np.random.default_rng(0).random((200, 60))

    unwound = threading.Semaphore(0)

    def parallel(objective, seed):
        with contextlib.ExitStack() as stack:
            stack.callback(unwound.release)
            found = stack.enter_context(ThreadPool(4)).map(copy.deepcopy(objective), weights)
        assert found == copy.copy(objective)(weights).tolist()

    assert run(parallel).evaluations == 400
    assert run(parallel, budget=77).evaluations == 77
    assert unwound.acquire(timeout=30) and unwound.acquire(timeout=30)  # the pool does not hang


def test_its_runs_are_stored_under_its_code(store):
    def sized(size):
        @gc.optimizer
        def search(objective, seed):
            np.random.RandomState(seed)  # it refuses a large seed
            guess(objective, seed, size)

        return search

    graphs = gc.load_grid("paper").where(n=500, kind="flat", p=0.016, graph_seed=[1, 2])
    grid = graphs.using(sized(5), runs=2, budget=40)
    runs = gc.run_grid(grid, workers=2, progress=False)
    assert runs["evaluations"].tolist() == [40] * 4
    row = runs.iloc[0]
    again = gc.solve(grid.graphs[0].build(), sized(5), row.seed, 40)
    assert again.best_fitness == row.best_fitness > 0
    assert len(gc.load_runs(graphs.using(sized(5), runs=2, budget=40))) == 4
    assert resolve(sized(5)).revision != resolve(sized(6)).revision


@pytest.mark.parametrize("name", ["de", "cma_es"])
def test_the_examples_color_a_graph_and_spend_a_budget(name):
    assert gc.solve(EASY, f"{EXAMPLES}:{name}").solved
    complete = hopeless(5, 5)  # where all candidates are equally fit
    assert gc.solve(complete, f"{EXAMPLES}:{name}", budget=777).evaluations == 777


@pytest.mark.parametrize("name", ["de", "cma_es"])
def test_the_examples_repeat_their_shipped_runs(name):
    runs = gc.load_runs("pilot-optimizers").query("algorithm == @name and evaluations > 1000")
    row = runs.loc[runs["evaluations"].idxmin()]
    graph = gc.generate(row.kind, row.n, row.p, row.graph_seed)
    again = gc.solve(graph, f"{EXAMPLES}:{name}", row.seed, params=json.loads(row.params))
    assert again.evaluations == row.evaluations


@pytest.mark.parametrize(
    "function",
    [
        lambda objective, seed: objective.dimension,
        lambda objective, seed, size=5: objective.bounds,
        lambda problem, seed, size=5: problem(np.ones(30)),
    ],
)
def test_a_forgotten_decorator_is_pointed_out(function):
    with pytest.raises(gc.InputError, match=r"write @gc\.optimizer above it"):
        gc.solve(gc.generate("flat", 30, 0.2), function)


def test_another_fault_of_a_function_keeps_its_own_error():
    with pytest.raises(AttributeError, match="nodes"):
        gc.solve(gc.generate("flat", 30, 0.2), lambda graph, seed, budget: graph.nodes)
