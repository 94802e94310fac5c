"""Priors on x = log τ/γ, given a network's mean degree and excess degree."""

from typing import NamedTuple

import numpy as np

from sisnet.counts.parameters import Range
from sisnet.epidemics.reproduction import reproduction_number
from sisnet.runtime.arrays import Floats

# Data may overrule the range of R0 that a prior favours, so beyond it a little density is kept.
_BEYOND = 0.01


class Laplace(NamedTuple):
    """Laplace's distribution of x, or with a `force` that of the logarithm of τ⟨k⟩/γ over it."""

    r0: Range
    scale: float = 1.0
    force: float | None = None
    stages: int = 1  # of the infectious period; only `LogisticR0` is for more than one

    def below(self, x: Floats, degree: Floats, excess: Floats) -> Floats:
        """The mass under x. It need not reach 1."""
        # R0 = excess · r / (1 + r), solved for log r; infinite where R0 cannot reach the bound.
        with np.errstate(divide="ignore"):
            low, high = (np.log(end) - np.log(np.maximum(excess - end, 0)) for end in self.r0)
        scores = (self._score(one, degree) for one in (x, np.clip(x, low, high), low))
        anywhere, within, under = ((1 - np.sign(z) * np.expm1(-np.abs(z))) / 2 for z in scores)
        return _BEYOND * anywhere + (1 - _BEYOND) * (within - under)

    def guide(self, x: Floats, degree: Floats, excess: Floats) -> Floats:
        """The logarithm of a smooth density like this one, for the search of the modes."""
        return -np.hypot(1, self._score(x, degree))

    def describe(self) -> str:
        return "" if self.force else f", R0 mostly from {self.r0[0]:g} to {self.r0[1]:g}"

    def _score(self, x: Floats, degree: Floats) -> Floats:
        return (x + np.log(degree / self.force) if self.force else x) / self.scale


class LogUniformR0(NamedTuple):
    """R0 is uniform in its logarithm, up to the most that the network allows."""

    r0: Range = (0.8, 20.0)
    stages: int = 1

    def below(self, x: Floats, degree: Floats, excess: Floats) -> Floats:
        r0, (low, high) = excess / (1 + np.exp(-x)), self.r0
        beyond = np.minimum(r0 / low, 1) + np.log(np.maximum(r0 / high, 1))
        return np.log(np.clip(r0, low, high) / low) + _BEYOND * beyond

    def guide(self, x: Floats, degree: Floats, excess: Floats) -> Floats:
        r0, (low, high) = reproduction_number(np.exp(x), excess), self.r0
        return -np.log((1 + np.exp(x)) * (1 + (low / r0 / 2) ** 2) * (1 + (r0 / high / 2) ** 2))

    def describe(self) -> str:
        low, high = self.r0
        return f", R0 log-uniform from {low:g} to {high:g}, or as far as the network allows"


class LogisticR0(NamedTuple):
    """The logarithm of R0 is logistic, up to the most that the network allows."""

    r0: Range  # it holds 98% of the prior
    stages: int

    def below(self, x: Floats, degree: Floats, excess: Floats) -> Floats:
        r0 = reproduction_number(np.exp(np.minimum(x, 100)), excess, self.stages)
        low, high = self.r0
        return 1 / (1 + (np.sqrt(low * high) / r0) ** (2 * np.log(99) / np.log(high / low)))

    def guide(self, x: Floats, degree: Floats, excess: Floats) -> Floats:
        return np.log(
            self.below(x + 0.05, degree, excess) - self.below(x - 0.05, degree, excess) + 1e-300
        )

    def describe(self) -> str:
        low, high = self.r0
        return f", R0 about {np.sqrt(low * high):.2g} and mostly from {low:g} to {high:g}"


Transmission = Laplace | LogUniformR0 | LogisticR0
# In the papers' design τ and γ are uniform up to one bound, so x has the density ½ exp(−|x|).
DESIGN, WIDE = Laplace(r0=(1.0, 10.0)), Laplace(r0=(0.0, np.inf), scale=2.0, force=4.0)
