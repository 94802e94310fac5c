"""The priors, which are the same for every candidate and in every unit of time.

A susceptible node with m infected neighbours is infected at the rate

    force × (1 − share + share × m / usual),

where `force` is the usual force of infection, and `usual` is the mean degree times the share of
positive tests. So `share` is about the share of infections that come from neighbours, and at 0 all
candidates are one model.
"""

from typing import NamedTuple

import numpy as np

from sisnet.runtime.arrays import Floats


class Priors(NamedTuple):
    # The force and γ, each times the mean gap between tests, are gamma distributed.
    shape: float = 0.5
    mean: float = 1.0
    # The share is beta distributed.
    share: tuple[float, float] = (0.5, 0.5)
    # The variance of the log risk from outside is gamma distributed, with this shape and mean:
    # between groups, and at each time scale.
    between_groups: tuple[float, float] = (0.5, 1.0)
    over_time: tuple[float, float] = (0.25, 0.25)

    @property
    def rate(self) -> float:
        return self.shape / self.mean

    def log_masses(self, angles: Floats) -> Floats:
        """Of equal cells of the angle whose squared sine is the share."""
        low, high = self.share
        masses = np.sin(angles) ** (2 * low - 1) * np.cos(angles) ** (2 * high - 1)
        return np.log(masses / masses.sum())


def midpoints(low: float, high: float, cells: int) -> Floats:
    return low + (high - low) * (np.arange(cells) + 0.5) / cells
