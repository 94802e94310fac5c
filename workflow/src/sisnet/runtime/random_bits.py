"""SplitMix64 (Steele, Lea and Flood 2014), for kernels' inner loops.

Its one word of state stays in a register, where a call to numpy's generator would cost as much as
the rest of a simulated event. Each function takes the state and returns it with the draw.
"""

import numpy as np

from sisnet.runtime.compiled import helper


@helper
def next_bits(state: np.uint64) -> tuple[np.uint64, np.uint64]:
    """64 random bits."""
    state += np.uint64(0x9E3779B97F4A7C15)
    bits = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state, bits ^ (bits >> np.uint64(31))


@helper
def stream(state: np.uint64, number: int) -> np.uint64:
    """The state of one of many streams, which does not depend on what the others have drawn."""
    return next_bits(state + np.uint64(number))[1]


@helper
def next_uniform(state: np.uint64) -> tuple[np.uint64, float]:
    """A number strictly between 0 and 1."""
    state, bits = next_bits(state)
    return state, (float(np.int64(bits >> np.uint64(12))) + 0.5) * 2.0**-52


@helper
def next_below(state: np.uint64, bound: int) -> tuple[np.uint64, np.uint64]:
    """A whole number in [0, bound); unsigned, which spares numba's check for negative indices."""
    state, uniform = next_uniform(state)
    return state, np.uint64(np.int64(uniform * bound))
