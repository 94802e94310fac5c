"""Bayesian choice of the network class under KDE priors (Di Lauro et al. 2020)."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sisnet.counts.published.model import CurveModel
from sisnet.counts.published.sampling import (
    Draws,
    Sampler,
    build_sampler,
    maximise,
    metropolis_hastings,
    multivariate_ess,
)
from sisnet.counts.weights import log_sum_exp, normalise
from sisnet.runtime.arrays import Floats

DRAWS = 300
_LONGEST_CHAIN = 16_000
# A class with a probability this near 0 or 1 gets only the draws that its evidence needs to
# reach this standard error.
_SETTLED, _ROUGH_ERROR = 0.01, 0.04


@dataclass(frozen=True)
class ClassFit:
    """The posterior of (log C/γ, a, p) within one class."""

    sampler: Sampler
    proposals: Draws
    chain: Floats
    log_evidence: float
    evidence_error: float  # the Monte Carlo standard error of the log evidence

    @cached_property
    def mode(self) -> Floats:
        return maximise(self.sampler.likelihood, self.sampler.prior, self.proposals.best)

    def lengthened(self, effective_size: float, rng: np.random.Generator) -> "ClassFit":
        """The fit with a chain of at least this multivariate effective sample size."""
        proposals, chain = self.proposals, self.chain
        while multivariate_ess(chain) < effective_size and len(chain) < _LONGEST_CHAIN:
            proposals = self.sampler.extend(proposals, len(chain) * 4 // 3, rng)
            chain = metropolis_hastings(proposals, rng)
        return replace(self, proposals=proposals, chain=chain)


def fit_classes(model: CurveModel, draws: int, rng: np.random.Generator) -> dict[str, ClassFit]:
    """For each class: a Metropolis–Hastings chain and the evidence, both from the same draws."""
    pilots = {name: build_sampler(model.likelihood, own, rng) for name, own in model.priors.items()}
    shares = normalise(np.array([log_sum_exp(pilot.log_weights) for _, pilot in pilots.values()]))
    fits = {}
    for (name, (sampler, proposals)), share in zip(pilots.items(), shares, strict=True):
        # Where a class has surely won or lost, a finer evidence moves no probability.
        is_open = _SETTLED < share < 1 - _SETTLED
        wanted = draws if is_open else len(proposals.points) * (proposals.error / _ROUGH_ERROR) ** 2
        proposals = sampler.extend(proposals, int(min(draws, wanted)), rng)
        chain = metropolis_hastings(proposals, rng)
        evidence = corrected_arithmetic_mean(proposals, chain, sampler.approximation.covariance)
        fits[name] = ClassFit(sampler, proposals, chain, *evidence)
    return fits


def corrected_arithmetic_mean(
    proposals: Draws, chain: Floats, least_spread: Floats
) -> tuple[float, float]:
    """The log evidence and its standard error (Pajor 2017; Di Lauro et al. 2020, equation 7).

    The set A is the smallest ellipsoid round the best draw that holds the chain, so its posterior
    probability is nearly 1. The integral over A is by importance sampling.
    """
    precision, centre = np.linalg.inv(np.cov(chain.T) + least_spread), proposals.best

    def distance(points: Floats) -> Floats:
        return np.sum((points - centre) @ precision * (points - centre), axis=1)

    points, _, log_weights = proposals
    # A chain that stuck has not shown how far the posterior reaches: keep the heaviest draw too.
    radius = max(distance(chain).max(), distance(points)[np.argmax(log_weights)])
    inside = proposals._replace(
        log_weights=np.where(distance(points) <= radius, log_weights, -np.inf)
    )
    return float(log_sum_exp(inside.log_weights) - np.log(len(points))), inside.error
