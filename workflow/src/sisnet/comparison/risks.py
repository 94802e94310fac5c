"""How the risk from outside differs between groups and over time.

It is multiplied by a factor for the node's group, and by one for each of several time scales: for
its period, for its run of four periods, for its run of sixteen, and so on. The factors of one such
layer are lognormal, with a deviation that is inferred, and their product is 1.

The first states do not depend on these risks. Tying them would take an outbreak that is already
under way for unequal risks.
"""

from typing import NamedTuple

import numpy as np

from sisnet.comparison.histories import Tally
from sisnet.comparison.priors import Priors
from sisnet.comparison.risk_steps import RUN_BITS, step_risks
from sisnet.runtime.arrays import Floats


class ForcePosterior(NamedTuple):
    """The posterior of the force of infection.

    It is gamma, with a rate of `rate` + (1 − share) × the time at risk + share × `exposed`.
    """

    shape: float
    rate: float
    exposed: float


class Risks:
    """A node's risk is the typical one, times its `of_groups` and the time's `of_periods`."""

    def __init__(self, groups: int, periods: int, priors: Priors) -> None:
        sizes = [groups, periods]
        while sizes[-1] > 2**RUN_BITS:
            sizes.append(1 + ((sizes[-1] - 1) >> RUN_BITS))
        # Layer l has `_factors[_starts[l]:_starts[l + 1]]`.
        self._starts, self._factors = np.cumsum([0, *sizes]), np.ones(sum(sizes))
        self._priors = np.array([priors.between_groups] + [priors.over_time] * (len(sizes) - 1))
        self._deviations = np.sqrt(self._priors[:, 1]) / 2
        self.of_groups, self.of_periods = self._factors[:groups], np.ones(periods)

    def __len__(self) -> int:
        return len(self._factors)

    def at_infections(self, tally: Tally) -> Floats:
        return self.of_groups[tally.groups] * self.of_periods[tally.periods]

    def time_at_risk(self, tally: Tally) -> float:
        return float(self.of_groups @ tally.time_susceptible @ self.of_periods)

    def redraw(
        self,
        tally: Tally,
        inside: Floats,
        force: ForcePosterior,
        shares: Floats,
        log_prior: Floats,
        cell: int,
        seed: np.uint64,
    ) -> tuple[int, float]:
        """Metropolis steps on the factors, and on the share among these, which starts at `cell`.

        The force is integrated out. `inside` is each infection's rate from neighbours, at a force
        and a share of 1. Returns the last cell, and the log-likelihood's mean slope in the share.
        """
        layers = self._starts, self._factors, self._deviations, self._priors, self.of_periods
        infections = tally.groups, tally.periods, inside, self.at_infections(tally)
        return step_risks(
            layers, infections, tally.time_susceptible, force[:], shares, log_prior, cell, seed
        )
