"""Running a chain until its draws are worth enough, or its budget is spent."""

from typing import NamedTuple

import numpy as np

from sisnet.comparison.chain import Chain
from sisnet.runtime.arrays import Floats, Ints

PARAMETERS = ("tau", "outside", "gamma", "sensitivity", "specificity")
_FIRST_SWEEPS, _MOST_SWEEPS, _WARM_UP_SHARE = 600, 20_000, 0.15
# Effective draws. The least may take ten times the budget.
_WANTED_DRAWS, LEAST_DRAWS = 300, 40
# In the units of `Chain.cost`, and not in seconds, so that a seed gives one answer.
BUDGET = 4e7


class Posterior(NamedTuple):
    # A column for each of PARAMETERS, with rates per mean gap.
    draws: Floats
    # With each draw, the chances of all the angles.
    chances: Floats
    # The correlation time of the parameter that mixes worst.
    memory: float
    # With each draw, `Chain.last_states`.
    last_states: Ints

    @property
    def effective_draws(self) -> float:
        return len(self.draws) / self.memory


def sample(chain: Chain, effort: float = 1.0) -> Posterior:
    """`effort` multiplies the number of draws."""
    draws: list[list[float]] = []
    chances, states = [], []
    sweeps = int(_FIRST_SWEEPS * effort)
    while True:
        while len(draws) < sweeps:
            now = chain.angle_chances()
            chain.advance(chain.draw_angle(now) if chain.has_links else 0.0)
            rates = chain.rates
            draws.append([rates.tau, rates.outside, rates.gamma, *chain.accuracy])
            chances.append(now.astype(np.float32))
            states.append(chain.last_states)
        first = int(_WARM_UP_SHARE * sweeps)
        kept = np.array(draws[first:])
        memory = max(map(correlation_time, kept.T))
        worth = len(kept) / memory / effort
        is_spent = sweeps * chain.cost >= BUDGET * effort * (1 if worth >= LEAST_DRAWS else 10)
        if worth >= _WANTED_DRAWS or is_spent or sweeps >= _MOST_SWEEPS * effort:
            return Posterior(kept, np.array(chances[first:]), memory, np.array(states[first:]))
        sweeps += sweeps // 4


def correlation_time(values: Floats) -> float:
    """How many successive values are worth one independent one."""
    if not np.ptp(values):
        return 1.0
    spectrum = abs(np.fft.rfft(values - values.mean(), 2 * len(values))) ** 2
    covariances = np.fft.irfft(spectrum)[: len(values)]
    # Pairs of lags are summed until noise takes over, which is when one turns negative.
    pairs = covariances[: len(values) // 2 * 2].reshape(-1, 2).sum(axis=1)
    kept = pairs[np.minimum.accumulate(pairs) > 0]
    return max(1.0, float(2 * kept.sum() / covariances[0] - 1))
