"""The published method's posterior, and its forecasts (Zerenner et al. 2022)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from sisnet.counts.distribution import Distribution
from sisnet.counts.likelihood.exact import ALGORITHMS, transitions_of
from sisnet.counts.parameters import Values
from sisnet.counts.posterior import Posterior
from sisnet.counts.published.likelihood import LARGEST_EXACT_POPULATION, CurveLikelihood
from sisnet.counts.published.master import solve_master, solve_master_quickly
from sisnet.counts.published.model import CurveModel
from sisnet.counts.published.priors import KdePriors
from sisnet.counts.published.selection import DRAWS, ClassFit, fit_classes
from sisnet.counts.weights import effective_size, log_sum_exp, normalise
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats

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


@dataclass(frozen=True, eq=False)
class PublishedPosterior(Posterior):
    """Its weighted draws are the chains' proposals. Equally likely ones come from the chains."""

    fits: Mapping[str, ClassFit] = field(default_factory=dict)

    @property
    def likeliest(self) -> ClassFit:
        return max(self.fits.values(), key=lambda fit: fit.log_evidence)

    def draw(self, count: int, rng: np.random.Generator) -> Values:
        """Each class's chain, thinned to the class's share."""
        shares = np.cumsum([0, *self.class_probabilities().values()])
        sizes, points = np.diff(np.floor(shares * count + rng.random())).astype(int), []
        for fit, size in zip(self.fits.values(), sizes, strict=True):
            chain = fit.lengthened(EFFECTIVE_DRAWS * size / count, rng).chain
            points.append(chain[np.linspace(0, len(chain) - 1, size).astype(int)])
        return self.model.at(points)

    def best(self) -> Values:
        candidate = np.argmax([fit.log_evidence for fit in self.fits.values()], keepdims=True)
        return {"candidate": candidate, "curve": self.likeliest.mode[None]}

    def can_solve(self, leads: Floats) -> bool:
        size, gamma = self.model.population, self.model.gamma
        return size <= LARGEST_EXACT_POPULATION and size * gamma * leads[-1] <= _MOST_WORK

    def solve(
        self, start: int, leads: Floats, rng: np.random.Generator, *, plug_in: bool = False
    ) -> list[Distribution]:
        """The published forecast: the master equation, over the posterior or at its mode."""
        points = self.forecast_points(rng, plug_in=plug_in)
        # A chain repeats a point whenever it rejects a proposal.
        distinct, repeats = np.unique(points, axis=0, return_counts=True)
        solved = self.push_forward(distinct, start, leads, exactly=plug_in)
        total = sum(count * masses for count, masses in zip(repeats, solved, strict=True))
        return [Distribution.of_masses(masses) for masses in np.divide(total, len(points))]

    def forecast_points(self, rng: np.random.Generator, *, plug_in: bool = False) -> Floats:
        return (self.best() if plug_in else self.draw(EFFECTIVE_DRAWS + 40, rng))["curve"]

    def push_forward(
        self, points: Floats, start: int, leads: Floats, *, exactly: bool
    ) -> Iterator[Floats]:
        """For each curve, the master equation's distribution at each lead time."""
        infected = np.arange(self.model.population + 1.0)
        times = np.asarray(leads) * self.model.gamma
        solve = solve_master if exactly else solve_master_quickly
        return (solve(own, infected, start, times) for own in self.model.likelihood.births(points))


def published_posterior(
    series: Sequence[CountSeries],
    priors: KdePriors,
    *,
    population: int,
    gamma: float,
    rng: np.random.Generator,
    draws: int = DRAWS,
    algorithm: str = ALGORITHMS[0],
) -> PublishedPosterior:
    """Given independent outbreaks of one population, and equal prior odds of the classes."""
    likelihood = CurveLikelihood(transitions_of(series, gamma), population, algorithm)
    model = CurveModel(priors.for_data(population, gamma), likelihood, gamma)
    fits, columns = fit_classes(model, draws, rng), []
    evidences = np.array([fit.log_evidence for fit in fits.values()])
    for fit, share in zip(fits.values(), normalise(evidences), strict=True):
        points, heights, log_weights = fit.proposals
        log_likelihoods = heights - fit.sampler.prior.log_density(points)
        columns.append([share * normalise(log_weights), log_likelihoods, heights])
    weights, log_likelihoods, heights = np.hstack(columns)
    return PublishedPosterior(
        model, series, model.at([fit.proposals.points for fit in fits.values()]), weights,
        log_likelihoods, heights, float(log_sum_exp(evidences) - np.log(len(fits))),
        effective_size(weights), fits=fits,
    )  # fmt: skip
