"""Running a chain until its draws are worth enough, or its budget is spent."""

from typing import NamedTuple

import numpy as np

from sisnet.comparison.chain import Chain
from sisnet.runtime.arrays import Floats, Ints

RATES, SPREADS = ("tau", "outside", "gamma"), ("group_spread", "season_spread")
PARAMETERS = (*RATES, *SPREADS, "sensitivity", "specificity")
_FIRST_SWEEPS, _MOST_SWEEPS, _WARM_UP_SHARE = 500, 20_000, 0.15
# Effective draws. The least may take ten times the budget.
_WANTED_DRAWS, LEAST_DRAWS = 250, 40
# In the units of `Chain.cost`, and not in seconds, so that a seed gives one answer.
BUDGET = 4e7


class Posterior(NamedTuple):
    # A column for each of PARAMETERS, with rates per mean gap. `outside` is the mean over the
    # nodes and over time.
    draws: Floats
    # With each draw, the chances of all the angles.
    chances: Floats
    # The correlation time of the rate or accuracy that mixes worst.
    memory: float
    # With each draw, `Chain.last_states`.
    last_states: Ints
    # With each draw, each group's risk from outside over the mean.
    group_risks: Floats

    @property
    def effective_draws(self) -> float:
        return len(self.draws) / self.memory


def sample(chain: Chain, effort: float = 1.0) -> Posterior:
    """`effort` multiplies the number of draws."""
    draws: list[list[float]] = []
    chances, states, of_groups, of_periods = [], [], [], []
    sweeps = int(_FIRST_SWEEPS * effort)
    while True:
        while len(draws) < sweeps:
            now = chain.angle_chances()
            chain.advance(now)
            draws.append([*chain.rates[:3], *chain.accuracy])
            of_groups.append(chain.risks.of_groups.astype(np.float32))
            of_periods.append(chain.risks.of_periods.astype(np.float32))
            chances.append(now.astype(np.float32))
            states.append(chain.last_states)
        first = int(_WARM_UP_SHARE * sweeps)
        factors = np.array(of_groups[first:]), np.array(of_periods[first:])
        kept, group_risks = _as_reported(np.array(draws[first:]), *factors, chain.group_sizes)
        memory = max(
            correlation_time(one)
            for name, one in zip(PARAMETERS, kept.T, strict=True)
            if name not in SPREADS
        )
        worth = len(kept) / memory / effort
        is_spent = sweeps * chain.cost >= BUDGET * effort * (1 if worth >= LEAST_DRAWS else 10)
        if worth >= _WANTED_DRAWS or is_spent or sweeps >= _MOST_SWEEPS * effort:
            ends = np.array(states[first:]), group_risks
            return Posterior(kept, np.array(chances[first:]), memory, *ends)
        sweeps += sweeps // 4


def _as_reported(
    draws: Floats, of_groups: Floats, of_periods: Floats, group_sizes: Ints
) -> tuple[Floats, Floats]:
    """A chain's draws as those of PARAMETERS, and the groups' risks over their mean."""
    outside, tau, gamma, *accuracy = draws.T
    over_nodes = of_groups @ group_sizes / group_sizes.sum()
    spreads = (np.log(factors).std(axis=1) for factors in (of_groups, of_periods))
    columns = tau, outside * over_nodes * of_periods.mean(axis=1), gamma, *spreads, *accuracy
    return np.column_stack(columns), of_groups / over_nodes[:, None]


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
