"""The prior over the continuous family, as a few dozen members that each have every `degree_cv`."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from sisnet.inference.atlas.family import Family
from sisnet.inference.atlas.profiles import atlas_profiles
from sisnet.inference.atlas.sheets import Calibration
from sisnet.inference.network_prior import degree_cv_at
from sisnet.runtime.arrays import Floats, Ints

_MEMBERS = 40
_UNCLUSTERED_SHARE = 0.4
# From 0 for the gamma to 1 for the Pareto distribution, the tail is a uniform number to a power.
# That is 2 up to the first `degree_cv`, as chance gives bell-shaped degrees, and ½ from the second.
_TAIL_POWERS = ((0.35, 1.0), (2.0, 0.5))
_LINK_VARIANCE = 1.0
# The discrepancy rises between these populations, as chance ceases to hide what the family lacks.
_POPULATIONS, _DISCREPANCIES = (1000, 10_000), (0.02, 0.05)
# Multiples of these spread the tails and the local shares evenly over the degrees.
_STRIDES = np.array([0.7548776662, 0.5698402910])


@dataclass(frozen=True)
class Members:
    """Equally likely combinations of mean degree, tail and local links, in one population."""

    population: int
    largest_simulated: int
    degree_range: tuple[float, float]
    degrees: Floats
    sheets: Floats  # (members × levels, forces, 2, knots)
    degree_cvs: Floats  # (members, levels), rising
    top_tenth_shares: Floats

    def describe(self) -> str:
        low, high = self.degree_range
        degree = f"{low:g}" if low == high else f"from {low:g} to {high:g}, even in its logarithm"
        return (
            f"any network, clustered or not, with degree_cv from 0 to {self.degree_cvs.max():.2g} "
            f"and mostly under 1; mean degree {degree}"
        )

    def degree_cv(self, chosen: Ints, quantiles: Floats) -> Floats:
        """At these quantiles of each member's prior."""
        return degree_cv_at(quantiles, self.degree_cvs[chosen, -1])

    def profiles(
        self, chosen: Ints, forces: Floats, degree_cvs: Floats, *, strict: bool = False
    ) -> Floats:
        """`strict` keeps the least discrepancy, beside which real counts do not look too smooth."""
        size = np.log(1 if strict else self.population)
        calibration = Calibration(
            _LINK_VARIANCE, float(np.interp(size, np.log(_POPULATIONS), _DISCREPANCIES))
        )
        below, share = self._between(chosen, degree_cvs)
        degrees = np.repeat(self.degrees, self.degree_cvs.shape[1])
        low, high = (
            atlas_profiles(
                self.sheets, degrees, sheet, forces / degrees[sheet], self.population, calibration
            )
            for sheet in (below, below + 1)
        )
        high -= low
        high *= share[:, None, None]
        return np.add(low, high, out=low)

    def top_tenth_share(self, chosen: Ints, degree_cvs: Floats) -> Floats:
        below, share = self._between(chosen, degree_cvs, power=1)
        shares = self.top_tenth_shares.ravel()
        return (1 - share) * shares[below] + share * shares[below + 1]

    def _between(self, chosen: Ints, degree_cvs: Floats, power: int = 2) -> tuple[Ints, Floats]:
        """The sheet below, and the share of the next. Early growth is linear in the square."""
        levels = self.degree_cvs[chosen]
        level = np.sum(levels[:, 1:-1] < degree_cvs[:, None], axis=1)
        below = chosen * levels.shape[1] + level
        low, high = (self.degree_cvs.ravel()[sheet] ** power for sheet in (below, below + 1))
        return below, np.clip((degree_cvs**power - low) / np.maximum(high - low, 1e-9), 0, 1)


@lru_cache(maxsize=4)
def members(family: Family, degrees: tuple[float, float], population: int) -> Members:
    """With mean degrees that are uniform in their logarithm over a range."""
    ranks = np.arange(_MEMBERS) + 0.5
    means = degrees[0] * (degrees[1] / degrees[0]) ** (ranks / _MEMBERS)
    tails, local = (ranks * _STRIDES[:, None]) % 1
    levels = family.degree_cvs.max(axis=(0, 1, 2, 4))
    tails = tails[:, None] ** np.interp(levels, *_TAIL_POWERS)
    local = np.maximum(local - _UNCLUSTERED_SHARE, 0) / (1 - _UNCLUSTERED_SHARE)
    sheets, degree_cvs, top = family.at(
        population, means, tails * (family.curves.shape[2] - 1), local * family.local_shares[-1]
    )
    return Members(
        population,
        int(family.populations[-1]),
        degrees,
        means,
        np.ascontiguousarray(sheets.reshape(-1, *sheets.shape[2:])),
        np.maximum.accumulate(degree_cvs, axis=1),
        np.ascontiguousarray(top),
    )
