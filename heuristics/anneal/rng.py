"""Seeded random numbers for kernels. The state is an array, so that threads share nothing."""

import math

import numpy as np
from numpy.typing import NDArray

from heuristics.compiled import inlined

RandomState = NDArray[np.uint64]


def seeded(*seed: int) -> RandomState:
    return np.random.SeedSequence(seed).generate_state(1, np.uint64).astype(np.uint64)


@inlined
def below(rng: RandomState, limit: int) -> int:
    """From 0 to `limit` - 1, by the high half of a linear congruential generator with Knuth's constants."""
    rng[0] = rng[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return int(np.int64((rng[0] >> np.uint64(32)) * np.uint64(limit) >> np.uint64(32)))


@inlined
def tolerance(rng: RandomState, temperature: float) -> float:
    """How much worse a move may be, by the Metropolis rule. Drawn beforehand, it lets bad moves be cut short."""
    return -temperature * math.log((below(rng, 1 << 30) + 1) / (1 << 30))
