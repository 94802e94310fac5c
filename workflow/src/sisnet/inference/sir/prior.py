"""The prior of an SIR outbreak: a network, and then an R0 that this network can have."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from sisnet.epidemics.reproduction import reproduction_number
from sisnet.inference.atlas.prior import AtlasPrior
from sisnet.inference.network_prior import degree_range
from sisnet.inference.ranges import Range, Ranges
from sisnet.inference.sir.networks import (
    LARGEST_CV,
    Candidates,
    class_candidates,
    family_candidates,
)
from sisnet.networks.classes import ANY, CLASSES
from sisnet.runtime.arrays import Floats

_LOWEST_WITH_OUTSIDE = 0.1
# Data may overrule the range of R0, so beyond it a little density is kept.
_OUTSIDE_DENSITY = 0.01


@dataclass(frozen=True)
class SirPrior:
    networks: str = CLASSES
    mean_degree: Range | None = None
    r0: Range = (0.8, 20.0)

    def under(self, ranges: Ranges) -> Self:
        """With infection from outside, there are cases at any R0."""
        return replace(self, r0=(_LOWEST_WITH_OUTSIDE, self.r0[1])) if ranges.has_outside else self

    def degrees(self, population: int) -> Range:
        usual = None if self.networks == ANY else AtlasPrior().mean_degree
        return degree_range(self.mean_degree or usual, population)

    def candidates(self, population: int, *, coarse: bool = False) -> Candidates:
        if self.networks == ANY:
            return family_candidates(population, *self.degrees(population), coarse)
        # Each degree of a class counts by how much of R0's range it can reach.
        options = class_candidates(population, *self.degrees(population), coarse)
        weights = options.weights * self._below(options.traits[0])
        totals = len(options.names) * np.bincount(options.classes, weights)
        return replace(options, weights=weights / totals[options.classes])

    def describe(self, population: int) -> str:
        low, high = self.degrees(population)
        degree = f"{low:g}" if low == high else f"from {low:g} to {high:g}"
        kinds = (
            f"any network without clustering, with degree_cv from 0 to {LARGEST_CV:g}"
            if self.networks == ANY
            else "classes equally likely"
        )
        r0 = (
            f"R0 log-uniform from {self.r0[0]:g} to {self.r0[1]:g}, or as far as the network allows"
        )
        return f"{kinds}, mean degree {degree}, {r0}"

    def mass(self, excess: Floats, low: Floats, high: Floats) -> Floats:
        """Of intervals of log τ/γ, on networks with these excess degrees."""
        below, above = (self._below(reproduction_number(np.exp(x), excess)) for x in (low, high))
        return np.maximum(above - below, 1e-300) / self._below(excess)

    def draw_r0(self, excess: Floats, levels: Floats) -> Floats:
        grid = np.geomspace(1e-3 * self.r0[0], excess.max(), 2000)
        return np.interp(levels * self._below(excess), self._below(grid), grid)

    def _below(self, r0: Floats) -> Floats:
        """The mass under each R0, not yet normalised. Under its range, R0 is uniform."""
        low, high = self.r0
        beyond = np.minimum(r0 / low, 1) + np.log(np.maximum(r0 / high, 1))
        return np.log(np.clip(r0, low, high) / low) + _OUTSIDE_DENSITY * beyond
