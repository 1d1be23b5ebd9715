import itertools
import json
import math
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gc3core import generate, load_grid, load_runs, solve
from gc3core.algorithms.base import Control
from gc3core.algorithms.hsa_ea import Params
from gc3core.algorithms.hsa_ea.evaluation import evaluate, new_brood
from gc3core.algorithms.hsa_ea.selection import next_reference, select_survivors, tournament
from gc3core.algorithms.hsa_ea.swap import changes_decode, hybrid_swap
from gc3core.algorithms.hsa_ea.variation import initialize, mutate, write_back
from gc3core.analysis import replay
from gc3core.analysis.replay import lineage
from gc3core.errors import ColoringError, InputError
from gc3core.generator import Recipe
from gc3core.kernels.dsatur import decode_with_queue
from gc3core.kernels.random import below, new_state
from gc3core.plain.basics import edges_of
from gc3core.plain.dsatur import dsatur as plain_dsatur
from gc3core.plain.hsa import swap_places
from studies.lineage import LINEAGE
from tests.helpers import adjacency, assert_uniform, complete, graphs, monitor, random_graph, seeds
from tests.reference import evolutionary
from tests.reference.constructive import dsatur

READINGS = [
    {"swap_order": order, "swap_saturation": saturation, "swap_partners": partners}
    for order in ("weight", "coloring")
    for saturation in ("when_colored", "final")
    for partners in ("all", "neighbors")
]


def offspring(count, n, weight=0.55, step=0.01, **params):
    rng, settings = new_state(1), Params(**params).settings(n)
    parent = np.full(n, weight, np.float32), np.full(n, step, np.float32)
    weights, steps = np.empty((2, count, n), np.float32)
    for i in range(count):
        mutate(rng, *parent, weights[i], steps[i], settings)
    return weights.astype(float), steps.astype(float)


def test_mutation_noise_is_normal_and_fresh():
    count, n = 400, 1000
    weights, steps = offspring(count, n, learning_rate=1)
    weight_noise = (weights - 0.55) / steps
    log_ratio = np.log(steps / 0.01)
    shared = log_ratio.mean(axis=1, keepdims=True)
    tau, tau_prime = 1 / math.sqrt(2 * math.sqrt(n)), 1 / math.sqrt(2 * n)
    step_noise = (log_ratio - shared) / tau
    assert stats.kstest(shared.ravel() / math.sqrt(tau_prime**2 + tau**2 / n), "norm").pvalue > 1e-3
    for noise in (weight_noise, step_noise):
        assert stats.kstest(noise.ravel(), "norm").pvalue > 1e-3
        assert (np.abs(noise) > 3.5).mean() == pytest.approx(2 * stats.norm.sf(3.5), rel=0.25)
        # No offspring repeats another's noise, in place or shifted.
        spectrum = np.abs(np.fft.rfft(noise.ravel())) ** 2
        autocorrelation = np.fft.irfft(spectrum)[1:] / noise.size
        assert np.abs(autocorrelation).max() < 6 / math.sqrt(noise.size)
    for power in (1, 2):
        assert (
            abs(np.corrcoef(weight_noise.ravel() ** power, step_noise.ravel() ** power)[0, 1])
            < 0.01
        )


def test_the_shared_rate_has_a_constant_of_its_own():
    n = 1000
    log_ratio = np.log(offspring(400, n, learning_rate=0.01, rate_ratio=300)[1] / 0.01)
    assert log_ratio.mean(axis=1).std() == pytest.approx(3 / math.sqrt(2 * n), rel=0.1)
    assert log_ratio.std(axis=1).mean() == pytest.approx(0.01 / (4 * n) ** 0.25, rel=0.1)


def test_steps_shrink_by_their_decay_down_to_the_smallest():
    assert offspring(3, 50, learning_rate=0, step_decay=0.25)[1] == pytest.approx(0.0075)
    assert offspring(3, 50, learning_rate=0, step_decay=1)[1] == pytest.approx(0.001)


def test_step_sizes_and_weights_stay_in_range():
    assert offspring(20, 100, step=0.001)[1].min() == np.float32(0.001)
    for bounds in ("clamp", "reflect"):
        weights, steps = offspring(20, 100, step=1, bounds=bounds)
        assert (weights.min(), weights.max(), steps.max()) == (np.float32(0.1), 1, 1)


def test_reflection_mirrors_what_clamping_cuts_off():
    free = offspring(5, 200, weight=0.5)[0] - 0.5
    assert offspring(5, 200, 1, bounds="clamp")[0] == pytest.approx(1 + free.clip(max=0))
    assert offspring(5, 200, 1, bounds="reflect")[0] == pytest.approx(1 - np.abs(free))


def test_without_bounds_nothing_is_cut_off():
    free = offspring(5, 200, weight=0.5)[0] - 0.5
    assert offspring(5, 200, 7, bounds="none")[0] == pytest.approx(7 + free)


@given(graphs(min_n=4, max_degree=9), st.sampled_from(["conflicts", "degrees"]), seeds)
def test_other_fitnesses_of_unbounded_weights_equal_the_reference(graph, fitness, seed):
    brood, neighbors = new_brood(graph.indptr, graph.indices, 1), adjacency(graph)
    brood.weights[0] = 3 * np.random.default_rng(seed).permutation(graph.n) - 40
    settings = Params(bounds="none", fitness=fitness, local_search="none").settings(graph.n)
    common = (graph.indptr, graph.indices, new_state(seed), brood, 1, 10, monitor(), settings)
    colors = dsatur(neighbors, np.argsort(-brood.weights[0]).tolist())[0]
    expected = {
        "conflicts": evolutionary.vertices_in_conflict(neighbors, colors),
        "degrees": sum(len(neighbors[v]) for v in colors if colors[v] is None),
    }
    assert evaluate(*common, np.empty(graph.n, np.int8)) == (1, expected[fitness])


@given(graphs(min_n=4, max_degree=9), seeds)
def test_a_fitness_by_weight_is_that_of_the_weights_after_the_swaps(graph, seed):
    brood = new_brood(graph.indptr, graph.indices, 1)
    brood.weights[0] = np.random.default_rng(seed).permutation(np.linspace(0.1, 1, graph.n))
    settings = Params(fitness="weights", local_search="each_uncolored").settings(graph.n)
    common = (graph.indptr, graph.indices, new_state(seed), brood, 1, 10**6, monitor(), settings)
    _, fitness = evaluate(*common, np.empty(graph.n, np.int8))
    weights = brood.weights[0].astype(float)
    colors = dsatur(adjacency(graph), np.argsort(-weights).tolist())[0]
    assert fitness == sum(int(1000 * weights[v]) for v in colors if colors[v] is None)


def test_a_fitness_by_weight_needs_bounds():
    with pytest.raises(InputError, match="needs positive weights"):
        Params(fitness="weights", bounds="none")


def test_a_fitness_by_degree_may_exceed_n():
    result = solve(complete(9), "hsa-ea", budget=500, params={"fitness": "degrees"})
    assert (result.evaluations, result.best_fitness) == (500, 6 * 8)


@pytest.mark.parametrize(("share", "least", "most"), [(0, 0, 0), (0.7, 20, 60)])
def test_weights_that_were_written_back_often_give_their_coloring_again(share, least, most):
    graph, classes = Recipe("equipartite", 1000, 0.008, 101).plant()
    rng, outcomes, again = np.random.default_rng(0), np.empty(1000, np.uint32), 0
    for weights in rng.uniform(0.1, 1, (60, 1000)).astype(np.float32):
        write_back(classes.astype(np.uint32), weights, float(share))
        order = np.argsort(-weights).astype(np.uint32)
        decode_with_queue(graph.indptr, graph.indices, order, outcomes)
        again += (outcomes & 3 == classes).mean() > 0.85
    assert least <= again <= most


def test_the_repair_is_one_parameter():
    graph = generate("equipartite", 1000, 0.009, 101)
    repaired = solve(graph, "hsa-ea-repaired", budget=20_000)
    by_hand = solve(graph, "hsa-ea", budget=20_000, params={"write_back": 0.5})
    assert repaired.solved and repaired.evaluations == by_hand.evaluations


def test_the_tuned_version_is_the_winner_of_the_final():
    winner = load_runs("tuned-final").groupby("solver")["solved"].sum().idxmax()
    (solver,) = load_grid("tuned-final").using(winner).solvers
    graph = generate("equipartite", 300, 0.03, 101)
    tuned = solve(graph, "hsa-ea-tuned")
    by_hand = solve(graph, "hsa-ea", params=solver.params)
    assert load_grid("tuned").solvers[0].values == solver.values
    assert tuned.solved and 100 < tuned.evaluations == by_hand.evaluations


def test_start_follows_equation_6():
    graph, weights = random_graph(300, 5, 0), np.empty(300, np.float32)
    initialize(new_state(0), graph.indptr, weights, True, 0.4)
    assert weights == pytest.approx((graph.degrees / graph.degrees.max()).clip(min=0.1))
    for top in (1.0, 0.4):
        initialize(new_state(0), graph.indptr, weights, False, top)
        assert stats.kstest(weights, stats.uniform(0.1, top - 0.1).cdf).pvalue > 1e-3


def test_tournament_winners_follow_the_order_statistic():
    rng, fitness = new_state(0), np.array([3, 1, 4, 2, 0])
    wins = np.bincount([tournament(rng, fitness, 4, 3) for _ in range(6400)])
    assert stats.chisquare(wins, np.array([7, 37, 1, 19]) * 100).pvalue > 1e-3


@given(st.integers(1, 30), st.integers(0, 4), seeds, st.data())
def test_survival_equals_the_reference(size, reference_fitness, seed, data):
    rng, count = np.random.default_rng(seed), data.draw(st.integers(1, size))
    weights, fitness = rng.random((size, 9), np.float32), rng.integers(1, 5, size)
    reference = rng.random(9, np.float32)
    chosen = next_reference(weights, fitness, reference, reference_fitness)
    anchor = reference if chosen < 0 else weights[chosen]
    survivors = select_survivors(weights, fitness, anchor, count, True)
    assert (chosen, set(survivors)) == evolutionary.neutral_survival(
        weights, fitness, reference, reference_fitness, count
    )
    plain = select_survivors(weights, fitness, anchor, count, False)
    assert set(plain) == set(np.argsort(fitness, kind="stable")[:count])


def swaps(graph, order, reading, rng):
    """Every swap that the kernel proposes for one order, as pairs of vertices."""
    outcomes, settings, key = np.empty_like(order), Params(**reading).settings(graph.n), -1
    decode_with_queue(graph.indptr, graph.indices, order, outcomes)
    while True:
        key, a, b = hybrid_swap(rng, graph.indptr, graph.indices, order, outcomes, key, settings)
        if key < 0:
            return
        yield order[a], order[b]


def candidates(graph, order, reading):
    flags = (
        reading["swap_order"] == "coloring",
        reading["swap_saturation"] == "final",
        reading["swap_partners"] == "neighbors",
    )
    return list(evolutionary.swap_candidates(adjacency(graph), list(order), *flags))


@given(graphs(min_n=4, max_degree=9), st.sampled_from(READINGS), seeds)
def test_swaps_equal_the_reference(graph, reading, seed):
    order = np.random.default_rng(seed).permutation(graph.n).astype(np.uint32)
    proposed = swaps(graph, order, reading, new_state(seed))
    for (v, partner), (expected, partners) in zip(
        proposed, candidates(graph, order, reading), strict=True
    ):
        assert v == expected
        assert partner in partners


@given(graphs(min_n=4, max_degree=9), seeds)
def test_the_plain_core_swaps_by_the_default_reading(graph, seed):
    order, edges = np.random.default_rng(seed).permutation(graph.n), edges_of(graph)
    for expected in candidates(graph, order, vars(Params()))[:1]:
        stuck, partners = swap_places(edges, order, plain_dsatur(edges, order))
        assert (order[stuck], set(order[partners])) == expected


@given(graphs(min_n=4, max_n=30, max_degree=9), seeds)
def test_with_the_turns_the_plain_core_swaps_in_coloring_order(graph, seed):
    order, edges = np.random.default_rng(seed).permutation(graph.n), edges_of(graph)
    turns = np.full(graph.n, -1)
    colors = plain_dsatur(edges, order, turns)
    assert sorted(turns) == list(range(graph.n))
    for expected in candidates(graph, order, vars(Params(swap_order="coloring")))[:1]:
        stuck, partners = swap_places(edges, turns, colors)
        assert (turns[stuck], set(turns[partners])) == expected


@pytest.mark.parametrize("reading", READINGS)
def test_swap_partners_are_uniform(reading):
    order, rng = np.arange(60, dtype=np.uint32), new_state(0)
    for seed in itertools.count(3):  # until a graph leaves a choice of partners
        graph = random_graph(60, 5.5, seed)
        proposals = candidates(graph, order, reading)
        partners = proposals[0][1] if proposals else []
        if len(partners) > 2:
            break
    assert_uniform(
        Counter(next(swaps(graph, order, reading, rng))[1] for _ in range(1500)), partners
    )


@given(graphs(min_n=4, max_n=30, max_degree=9), seeds)
def test_a_swap_is_skipped_exactly_when_it_changes_nothing(graph, seed):
    order = np.random.default_rng(seed).permutation(graph.n).astype(np.uint32)
    before, after = np.empty((2, graph.n), np.uint32)
    decode_with_queue(graph.indptr, graph.indices, order, before)
    for a, b in itertools.combinations(range(graph.n), 2):
        trial = order.copy()
        trial[[a, b]] = trial[[b, a]]
        decode_with_queue(graph.indptr, graph.indices, trial, after)
        predicted = changes_decode(graph.indptr, graph.indices, order, before, b, a)
        assert predicted == (before != after).any()


def plain_evaluation(graph, weights, reading, rule, rng):
    """Rounds of swaps with a full plain decode for each: the final orders, fitness and decodes."""
    neighbors, settings = adjacency(graph), Params(**reading).settings(graph.n)

    def fitness_of(order):
        return list(dsatur(neighbors, order.tolist())[0].values()).count(None)

    def propose(i, after):
        outcomes = np.empty_like(orders[i])
        decode_with_queue(graph.indptr, graph.indices, orders[i], outcomes)
        swap = hybrid_swap(rng, graph.indptr, graph.indices, orders[i], outcomes, after, settings)
        if swap[0] >= 0:
            queue.append((i, *swap))

    orders, queue = np.argsort(-weights).astype(np.uint32), []
    fitness, sideways = [fitness_of(order) for order in orders], Counter()
    for i in range(len(orders)):
        propose(i, -1)
    for i, key, a, b in queue:
        trial = orders[i].copy()
        trial[[a, b]] = trial[[b, a]]
        value = fitness_of(trial)
        sideways[i] = 0 if value < fitness[i] else sideways[i] + 1
        level = rule == "accept_equal" and value == fitness[i] and sideways[i] <= graph.n
        if value < fitness[i] or level:
            orders[i], fitness[i] = trial, value
            propose(i, -1)
        elif rule == "each_uncolored":
            propose(i, key)
    return orders, fitness, len(orders) + len(queue)


@pytest.mark.parametrize("reading", READINGS)
@pytest.mark.parametrize("rule", ["first_failure", "accept_equal", "each_uncolored"])
@pytest.mark.parametrize(("n", "size", "seed"), [(40, 5, 0), (70, 5, 1), (130, 4, 2)])
def test_local_search_equals_the_reference(reading, rule, n, size, seed):
    graph = random_graph(n, 6.5, seed)
    spaced = np.linspace(0.2, 0.9, n, dtype=np.float32)
    weights = np.random.default_rng(seed).permuted(np.tile(spaced, (size, 1)), axis=1)

    def run(rule):
        brood, rng = new_brood(graph.indptr, graph.indices, size), new_state(seed)
        brood.weights[:] = weights
        settings, unused = Params(local_search=rule, **reading).settings(n), np.empty(n, np.int8)
        common = (graph.indptr, graph.indices, rng, brood, size, 10**6, monitor(), settings, unused)
        return brood, rng, evaluate(*common)

    # All of the brood is sorted before its first swap, so both go on from the same state.
    orders, fitness, decodes = plain_evaluation(graph, weights, reading, rule, run("none")[1])
    brood, _, counts = run(rule)
    assert counts == (decodes, min(fitness))
    assert brood.fitness.tolist() == fitness
    assert brood.orders.tolist() == orders.tolist() == np.argsort(-brood.weights).tolist()


def plain_run(graph, seed, params, generations):
    """Section III-A in lists. The kernel lends only the steps that are tested above."""
    rng, settings, mu = new_state(seed), params.settings(graph.n), params.parents
    brood = new_brood(graph.indptr, graph.indices, params.offspring)
    for i in range(mu):
        initialize(rng, graph.indptr, brood.weights[i], i == 0, params.random_ceiling)
    brood.steps[:] = params.initial_step
    reference, size, spent = (np.zeros(graph.n), None, graph.n), mu, 0

    def taught(i):
        weights, steps, fitness = children[i]
        colors = dsatur(adjacency(graph), brood.orders[i].tolist())[0]
        goals = np.float32([{0: 1, 1: 0.55, 2: 0.1, None: 1}[colors[v]] for v in range(graph.n)])
        return weights + np.float32(params.write_back) * (goals - weights), steps, fitness

    for _ in range(generations):
        common = (graph.indptr, graph.indices, rng, brood, size, 10**6, monitor(), settings)
        spent += evaluate(*common, np.empty(graph.n, np.int8))[0]
        children = [
            (brood.weights[i].copy(), brood.steps[i].copy(), brood.fitness[i]) for i in range(size)
        ]
        weights, _, fitness = zip(*children, strict=True)
        chosen, _ = evolutionary.neutral_survival(weights, fitness, reference[0], reference[2], mu)
        reference = reference if chosen < 0 else taught(chosen)
        anchor, neutral = reference[0], params.survival == "neutral"
        rows = select_survivors(brood.weights, brood.fitness[:size], anchor, mu, neutral)
        pool, size = [*(taught(i) for i in rows), reference], params.offspring
        yield spent, reference[2], np.mean([fitness[i] for i in rows])
        for i in range(size):
            guaranteed = params.reference == "parent" and i < math.ceil(size / mu)
            draws = [] if guaranteed else [pool[below(rng, mu + 1)] for _ in range(3)]
            parent = min(draws, key=lambda entrant: entrant[2], default=reference)
            mutate(rng, parent[0], parent[1], brood.weights[i], brood.steps[i], settings)


def generations(trace):
    return trace.dropna().drop_duplicates("generation")


@pytest.mark.parametrize(
    "change", [{}, {"reference": "parent"}, {"write_back": 0.3}, {"survival": "elitist"}]
)
def test_generations_equal_the_plain_loop(change):
    graph, params = random_graph(80, 7, 0), Params(parents=4, offspring=14, **change)
    expected = np.array(list(plain_run(graph, 5, params, 30)))
    trace = solve(graph, "hsa-ea", 5, 2000, params=params, trace=True).trace
    assert generations(trace).to_numpy()[:30, :3] == pytest.approx(expected)


@pytest.mark.parametrize(
    "change",
    [
        {"parents": 10},
        {"offspring": 50},
        {"tournament": 5},
        {"initial_step": 0.1},
        {"min_step": 0.02},
        {"learning_rate": 0.5},
        {"rate_ratio": 5},
        {"step_decay": 0.1},
        {"swap_partners": "neighbors"},
        {"fitness": "weights"},
        {"start": "all"},
        {"start": "none"},
        {"random_ceiling": 0.4},
        {"local_search": "none"},
        {"count_swaps": False},
        {"survival": "plain"},
        {"survival": "elitist"},
        {"bounds": "none"},
        {"fitness": "conflicts"},
        {"fitness": "degrees"},
        {"write_back": 0.1},
    ],
)
def test_each_parameter_changes_the_run(change):
    graph = generate("flat", 600, 0.0135, 101)
    usual, changed = (
        solve(graph, "hsa-ea", budget=1500, params=params, trace=True) for params in ({}, change)
    )
    assert changed.evaluations == 1500
    assert not usual.trace.equals(changed.trace)


def test_a_generation_without_counted_swaps_costs_lambda():
    graph = generate("flat", 600, 0.0135, 101)
    for params in ({"local_search": "none"}, {"count_swaps": False}):
        trace = solve(graph, "hsa-ea", budget=350, params=params, trace=True).trace
        assert generations(trace)["evaluations"].tolist() == [15, 115, 215, 315]
        assert generations(trace)["step_size"].iloc[0] == pytest.approx(0.03)


@pytest.mark.parametrize("params", [{}, {"write_back": 0.5}, {"fitness": "degrees"}])
@pytest.mark.slow
def test_the_trace_has_each_improvement_at_its_evaluation(params):
    graph = generate("flat", 600, 0.0135, 101)
    trace = solve(graph, "hsa-ea", 1, 400, params=params, trace=True).trace
    budgets = range(1, trace["evaluations"].iloc[-1] + 1)
    best = [solve(graph, "hsa-ea", 1, budget, params=params).best_fitness for budget in budgets]
    assert len(set(best)) > 3
    assert trace.set_index("evaluations")["best_fitness"].reindex(budgets).ffill().tolist() == best
    parents = trace["mean_fitness"][trace["evaluations"] >= generations(trace)["evaluations"].min()]
    assert parents.iloc[:-1].notna().all()  # a line through them has no gaps


@pytest.mark.parametrize("solver", ["hsa-ea", "no bounds", "fitness by degree"])
def test_a_lineage_is_that_of_the_stored_run(solver):
    runs = load_runs("gap-control").query("p == 0.009 and graph_seed == 131 and solver == @solver")
    run = next(runs.itertuples())
    replayed = lineage(run, 3)
    graph, params = generate(run.kind, run.n, run.p, 131), json.loads(run.params)
    trace = solve(graph, run.algorithm, run.seed, 1500, params=params, trace=True).trace
    parents = replayed.groupby("generation")["fitness"].apply(lambda x: x.nsmallest(15).mean())
    assert parents.tolist() == pytest.approx(generations(trace)["mean_fitness"][:4].tolist())
    stored = pd.read_parquet(LINEAGE).query("graph_seed == 131 and solver == @solver")
    exact = ["generation", "fitness", "parent_fitness", "from_degree_start"]
    assert stored.query("generation <= 3")[exact].reset_index(drop=True).equals(replayed[exact])
    first, second = (replayed.query(f"generation == {number}") for number in (0, 1))
    assert set(second["parent_fitness"]) <= set(first["fitness"])
    assert first["from_degree_start"].tolist() == (first["degree_correlation"] > 0.9).tolist()


def test_a_replay_does_not_take_the_kernels_word_for_a_success(monkeypatch):
    monkeypatch.setattr(replay, "evaluate", lambda *arguments: (1, 0))
    run = replay.Replay(complete(4), Params(), Control(1, 100, None, False))
    with pytest.raises(ColoringError, match="not proper"):
        list(run)
