"""The likelihood of counts as a function of (log C/γ, a, p)."""

from dataclasses import dataclass

import numpy as np

from sisnet.counts.atlas.profile import KNOT_PREVALENCES, KNOTS, PRESSURE
from sisnet.counts.likelihood.exact import ALGORITHMS, Transitions, log_likelihood
from sisnet.counts.likelihood.transitions import score_roughly, score_transitions
from sisnet.counts.published.curve import SHAPE_HIGH, SHAPE_LOW, curve_shapes, whole_shapes
from sisnet.runtime.arrays import Floats

# In larger populations, or with longer gaps, transitions between large counts are Gaussian.
LARGEST_EXACT_POPULATION = 2000
_LONGEST_EXACT_GAP = 5.0
# A fit this bad on average is far in the tails, where exact work is slow and decides nothing.
_HOPELESS_PER_TRANSITION = -25.0
# So is a draw whose log weight is this far below the typical draw's.
_NEGLIGIBLE = 12.0


@dataclass(frozen=True)
class CurveLikelihood:
    """Each method takes one point in each row. The gaps in `data` are in units of 1/γ."""

    data: Transitions
    population: int
    algorithm: str = ALGORITHMS[0]

    def rates(self, points: Floats, infected: Floats) -> Floats:
        return np.exp(points[:, :1]) * curve_shapes(points[:, 1:], infected, self.population)

    def births(self, points: Floats) -> Floats:
        """The `rates` at each k from 0 to N."""
        curves = whole_shapes(points[:, 1:], self.population)
        curves *= np.exp(points[:, :1])
        return curves

    def profiles(self, points: Floats) -> Floats:
        infected = np.clip(KNOT_PREVALENCES * self.population, 1, self.population - 1)
        profiles = np.zeros((len(points), 2, KNOTS))
        pairs = infected * (self.population - infected) / self.population
        profiles[:, PRESSURE] = self.rates(points, infected) / pairs
        return profiles

    def screen(self, points: Floats) -> Floats:
        """The Gaussian approximation; −∞ outside the parameters' ranges."""
        values, size, shapes = np.full(len(points), -np.inf), self.population, points[:, 1:]
        allowed = np.all((shapes > SHAPE_LOW) & (shapes < SHAPE_HIGH), axis=1) & (points[:, 0] < 20)
        values[allowed] = score_roughly(self.profiles(points[allowed]), size, self.data)
        return values

    def __call__(self, points: Floats, log_factors: Floats | None = None) -> Floats:
        """Exact, but for points too poor to matter, alone or once weighted by `log_factors`."""
        values = self.screen(points)
        hopeful = values > _HOPELESS_PER_TRANSITION * len(self.data.gaps)
        if log_factors is not None:
            hopeful &= values + log_factors > np.median(values + log_factors) - _NEGLIGIBLE
        is_long = np.any(self.data.gaps > _LONGEST_EXACT_GAP)
        if self.population > LARGEST_EXACT_POPULATION or is_long:
            profiles = self.profiles(points[hopeful])
            values[hopeful] = score_transitions(profiles, self.population, self.data)
        else:
            infected = np.arange(self.population + 1.0)
            values[hopeful] = [
                log_likelihood(births, infected, self.data, self.algorithm)
                for births in self.births(points[hopeful])
            ]
        return values

    def balanced(self, points: Floats) -> Floats:
        """The points with C set so that infections match recoveries plus the net change."""
        starts, ends, gaps = self.data
        middles = np.clip((starts + ends) / 2, 0.5, self.population - 0.5)
        infections = max(np.sum(ends - starts) + gaps @ middles, 1.0)
        balanced = points.copy()
        balanced[:, 0] += np.log(infections / (self.rates(points, middles) @ gaps + 1e-6))
        return balanced
