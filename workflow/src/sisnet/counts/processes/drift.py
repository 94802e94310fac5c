"""A slow drift in transmission: its logarithm is an Ornstein–Uhlenbeck process that starts at 0.

That logarithm is the last number of a state, so the filter follows it, and a longer series needs
no more parameters.
"""

import math

import numpy as np

from sisnet.counts.parameters import Parameter
from sisnet.counts.processes.whole_numbers import gaussian_score
from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import inner_helper
from sisnet.runtime.random_bits import next_uniform

# The standard deviation of the change in log transmission over one generation of infections.
DRIFT = Parameter("drift", 0.0, 0.0)
# The share of itself that it forgets in a generation, which keeps a long forecast bounded.
FADING = 0.05
# No linear update takes the logarithm further from 0.
_FURTHEST = 2.5


@inner_helper
def drifted(mean: Floats, place: int) -> float:
    """The factor on transmission, from the logarithm at this place in the state."""
    mean[place] = min(max(mean[place], -_FURTHEST), _FURTHEST)
    return math.exp(mean[place])


@inner_helper
def drift_on(
    drift: float, generations: float, mean: Floats, place: int, state: np.uint64
) -> np.uint64:
    """Draw the logarithm after this many generations."""
    if drift > 0:
        state, level = next_uniform(state)
        kept = math.exp(-FADING * generations)
        deviation = drift * math.sqrt((1 - kept * kept) / (2 * FADING))
        mean[place] = kept * mean[place] + deviation * gaussian_score(level)
    return state
