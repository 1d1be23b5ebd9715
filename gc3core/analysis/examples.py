"""Small worked examples, computed by the same kernels as the experiments."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gc3core.algorithms.hsa_ea import Params
from gc3core.algorithms.hsa_ea.swap import exchange, final_saturation, hybrid_swap
from gc3core.analysis.names import family
from gc3core.analysis.signal import neighbors_by_class
from gc3core.errors import InputError
from gc3core.generator import Recipe, generate
from gc3core.graph import Graph
from gc3core.kernels.dsatur import decode_with_queue
from gc3core.kernels.outcome import NO_COLOR, color_of, saturation_of
from gc3core.kernels.random import new_state

_ATTEMPTS = 20_000


class Decoding(NamedTuple):
    """An individual and its decode. All arrays but `order` are indexed by vertex."""

    order: NDArray[np.uint32]
    weights: NDArray[np.float32]
    colors: NDArray[np.int64]
    saturations: NDArray[np.int64]
    outcomes: NDArray[np.uint32]

    @property
    def uncolored(self) -> int:
        """The fitness."""
        return int((self.colors == NO_COLOR).sum())


class SwapExample(NamedTuple):
    """A hybrid swap that improved an individual."""

    graph: Graph
    before: Decoding
    after: Decoding
    uncolored_vertex: int
    partner: int


def _decode(graph: Graph, order: Any, weights: Any, final: bool) -> Decoding:
    outcomes = np.empty_like(order)
    decode_with_queue(graph.indptr, graph.indices, order, outcomes)
    saturations = [
        final_saturation(graph.indptr, graph.indices, outcomes, v) if final else saturation_of(x)
        for v, x in enumerate(outcomes)
    ]
    colors = np.array([color_of(outcome) for outcome in outcomes])
    return Decoding(order.copy(), weights.copy(), colors, np.array(saturations), outcomes)


def swap_example(params: Params, seed: int = 0) -> SwapExample:
    """Try random weights on connected ten-vertex graphs until a swap improves on them."""
    rng = np.random.default_rng(seed)
    settings = params.settings(10)
    for attempt in range(_ATTEMPTS):
        graph = generate("equipartite", 10, 0.55, seed + attempt)
        weights = (rng.choice(np.arange(10, 100), 10, replace=False) / 100).astype(np.float32)
        order = np.argsort(-weights).astype(np.uint32)
        before = _decode(graph, order, weights, settings.final_saturation)
        if not before.uncolored or not nx.is_connected(graph.to_networkx()):
            continue
        key, rank, partner = hybrid_swap(
            new_state(seed), graph.indptr, graph.indices, order, before.outcomes, -1, settings
        )
        exchange(weights, order, rank, partner)
        after = _decode(graph, order, weights, settings.final_saturation)
        if key >= 0 and after.uncolored < before.uncolored:
            return SwapExample(graph, before, after, int(order[partner]), int(order[rank]))
    raise InputError(f"no swap improved any of {_ATTEMPTS:,} examples: try another seed")


def family_features(recipes: Iterable[Recipe]) -> pd.DataFrame:
    """For each graph: its size, its planted classes, and how its degrees spread."""
    rows = []
    for recipe in recipes:
        graph, classes = recipe.plant()
        counts = neighbors_by_class(graph, classes)
        most = int(counts.max())
        rows.append(
            {
                "family": family(recipe.kind, recipe.variability, recipe.flatness),
                "edges": graph.m,
                "class sizes": ", ".join(map(str, np.bincount(classes, minlength=3))),
                "mean degree": graph.degrees.mean(),
                "degree variance": graph.degrees.var(),
                "most neighbors in one class": most,
                "share of vertices with that many": (counts.max(axis=1) == most).mean(),
            }
        )
    return pd.DataFrame(rows)
