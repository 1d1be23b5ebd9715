"""How HSA-EA makes individuals: the start (Eq. 6), the mutation (Eqs. 3-5) and our write-back."""

from numpy import float32

from gc3core.algorithms.hsa_ea.params import Settings
from gc3core.kernels.elementary import exp32, normal_pair
from gc3core.kernels.jit import Array, routine
from gc3core.kernels.outcome import color_of
from gc3core.kernels.random import bits_at, next_bits, reserve, uniform
from gc3core.kernels.ranking import HEAVIEST, LIGHTEST, max_degree

_FAR = float32(1e30)
_MIDDLE = float32(0.55)


@routine
def initialize(rng: Array, indptr: Array, weights: Array, from_degrees: bool, top: float) -> None:
    """Weights by Eq. 6, raised to the lower bound where needed, or random ones up to `top`."""
    highest = max(max_degree(indptr), 1)
    for v in range(len(weights)):
        if from_degrees:
            weight = (indptr[v + 1] - indptr[v]) / highest
        else:
            weight = 0.1 + (top - 0.1) * uniform(rng)
        weights[v] = max(float32(weight), LIGHTEST)


@routine
def mutate(
    rng: Array,
    parent_weights: Array,
    parent_steps: Array,
    weights: Array,
    steps: Array,
    settings: Settings,
) -> None:
    """Uncorrelated mutation with n step sizes. The loop vectorizes."""
    shared = float32(settings.tau_prime) * normal_pair(next_bits(rng))[0]
    kept = float32(1 - settings.step_decay)
    tau = float32(settings.tau)
    min_step = float32(settings.min_step)
    mirror = float32(settings.reflect)
    low, high = (LIGHTEST, HEAVIEST) if settings.bounded else (-_FAR, _FAR)
    counter = reserve(rng, len(weights))
    for v in range(len(weights)):
        step_noise, weight_noise = normal_pair(bits_at(counter, v))
        size = kept * parent_steps[v] * exp32(shared + tau * step_noise)  # Eq. 3
        size = min(max(size, min_step), float32(1))  # Eq. 5
        weight = parent_weights[v] + size * weight_noise  # Eq. 4
        clamped = min(max(weight, low), high)
        # A reflection that overshoots the far bound ends on it.
        weights[v] = min(max(clamped + mirror * (clamped - weight), low), high)
        steps[v] = size


@routine
def write_back(outcomes: Array, weights: Array, share: float) -> None:
    """Move each weight by `share` of the way to the one that stands for its vertex's color.

    DSatur gives the lowest free color, so heavy vertices tend to get color 0, and light ones 2.
    """
    for v in range(len(weights)):
        color = color_of(outcomes[v])
        goal = _MIDDLE if color == 1 else LIGHTEST if color == 2 else HEAVIEST
        weights[v] += float32(share) * (goal - weights[v])
