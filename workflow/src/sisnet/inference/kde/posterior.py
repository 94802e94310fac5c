"""The published method's posterior, and its forecasts (Zerenner et al. 2022)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from sisnet.epidemics.series import CountSeries
from sisnet.inference.distribution import Distribution
from sisnet.inference.kde.likelihood import LARGEST_EXACT_POPULATION, CurveLikelihood
from sisnet.inference.kde.selection import ClassFit, posterior_of_classes
from sisnet.inference.posterior import RateDraws
from sisnet.runtime.arrays import Floats, Ints
from sisnet.surrogate.master import solve_master

# The paper's multivariate effective sample size, for a tolerance of 0.25 at 90% confidence.
EFFECTIVE_DRAWS = 260
# The (C, a, p) curve fits badly under this prevalence.
WEAK_PREVALENCE = 0.05
# N × γ × lead time, beyond which the master equation is slow and sample paths stand in.
_MOST_WORK = 20_000


def without_early_counts(series: CountSeries, population: int) -> CountSeries:
    """The series from the count nearest to 5% prevalence on its way up, as in the paper."""
    weak = WEAK_PREVALENCE * population
    reached = int(np.argmax(series.counts >= weak))
    if reached == 0:
        return series
    below_is_nearer = series.counts[reached - 1] * series.counts[reached] >= weak**2
    first = min(reached - below_is_nearer, max(len(series.counts) - 3, 0))
    return replace(series, times=series.times[first:], counts=series.counts[first:])


@dataclass(frozen=True)
class KdePosterior:
    fits: Mapping[str, ClassFit]
    gamma: float

    @property
    def _best(self) -> ClassFit:
        return max(self.fits.values(), key=lambda fit: fit.log_evidence)

    @property
    def _likelihood(self) -> CurveLikelihood:
        return self._best.sampler.likelihood

    def class_probabilities(self) -> dict[str, float]:
        return posterior_of_classes(self.fits)

    def mixture(self, count: int, rng: np.random.Generator) -> Floats:
        """Draws of (log C/γ, a, p): each class's chain, thinned to the class's share."""
        return self._thinned(self._sizes(count, rng), rng)

    def _sizes(self, count: int, rng: np.random.Generator) -> Ints:
        shares = np.cumsum([0, *self.class_probabilities().values()])
        return np.diff(np.floor(shares * count + rng.random())).astype(int)

    def _thinned(self, sizes: Ints, rng: np.random.Generator) -> Floats:
        chains = (
            fit.lengthened(EFFECTIVE_DRAWS * size / sizes.sum(), rng).chain
            for fit, size in zip(self.fits.values(), sizes, strict=True)
        )
        return np.concatenate(
            [
                chain[np.linspace(0, len(chain) - 1, size).astype(int)]
                for chain, size in zip(chains, sizes, strict=True)
            ]
        )

    def class_draws(self, rng: np.random.Generator) -> tuple[list[str], dict[str, Floats]]:
        sizes = self._sizes(1000, rng)
        classes = np.repeat(list(self.fits), sizes).tolist()
        return classes, self._parameters(self._thinned(sizes, rng))

    def prior_draws(self, rng: np.random.Generator) -> dict[str, Floats]:
        priors = (fit.sampler.prior for fit in self.fits.values())
        return self._parameters(np.concatenate([prior.sample(500, rng) for prior in priors]))

    def _parameters(self, points: Floats) -> dict[str, Floats]:
        log_scale, a, p = points.T
        return {"C": np.exp(log_scale) * self.gamma, "a": a, "p": p}

    def most_likely(self) -> RateDraws:
        return self._rates(self._best.mode[None])

    def predict(
        self, start: int, leads: Floats, rng: np.random.Generator, *, plug_in: bool = False
    ) -> list[Distribution]:
        points = self.forecast_points(rng, plug_in=plug_in)
        population = self._likelihood.population
        if (
            population > LARGEST_EXACT_POPULATION
            or population * self.gamma * leads[-1] > _MOST_WORK
        ):
            return self._rates(points).predict(start, leads, rng)
        # A chain repeats a point whenever it rejects a proposal.
        total = sum(
            repeats * self.push_forward(point, start, leads)
            for point, repeats in zip(*np.unique(points, axis=0, return_counts=True), strict=True)
        )
        return [Distribution.of_masses(masses) for masses in np.divide(total, len(points))]

    def forecast_points(self, rng: np.random.Generator, *, plug_in: bool = False) -> Floats:
        return self._best.mode[None] if plug_in else self.mixture(EFFECTIVE_DRAWS + 40, rng)

    def push_forward(self, point: Floats, start: int, leads: Floats) -> Floats:
        """The master equation's distribution at each lead time, for one curve."""
        infected = np.arange(self._likelihood.population + 1.0)
        births = self._likelihood.rates(point[None], infected)[0]
        return solve_master(births, infected, start, np.asarray(leads) * self.gamma)

    def _rates(self, points: Floats) -> RateDraws:
        gammas = np.full(len(points), self.gamma)
        return RateDraws(self._likelihood.profiles(points), gammas, self._likelihood.population)
