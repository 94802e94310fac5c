"""A season: a factor on everyone's risk from outside, which changes from step to step.

Its logarithm is a stationary autoregression that wanders, or swings with a period. The spread, the
memory and the period are inferred, and the factors are summed out by Laplace's method.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from sisnet.runtime.arrays import Floats

# The spread doubles from one try to the next, and the memory grows fourfold.
_SPREADS = 0.125 * 2.0 ** np.arange(5)
_MEMORIES = 2 * 4.0 ** np.arange(7)
_MOST_NEWTON_STEPS, _LONGEST_STEP, _CLOSE_ENOUGH = 12, 1.5, 0.1
_STEPS_TO_TELL = 10_000


class Infections(NamedTuple):
    """Poisson counts, one a step. At a factor of 1, so many are `expected` from outside, and those
    are this `share` of all that are expected."""

    seen: Floats
    expected: Floats
    share: Floats

    def head(self) -> "Infections":
        """Enough of them to show whether there is a season."""
        return Infections(*(one[:_STEPS_TO_TELL] for one in self))

    def log_likelihood(self, factors: Floats) -> float:
        """Less that at factors of 1."""
        excess = factors - 1
        return float(self.seen @ np.log1p(self.share * excess) - self.expected @ excess)


class Shape(NamedTuple):
    """The log factor's standard deviation, its correlation time in steps, and its frequency in
    radians a step. That is 0 for a season that only wanders."""

    spread: float
    memory: float
    frequency: float = 0.0

    def innovations(self, steps: int) -> Floats:
        """Row k has the weight of the log factor k steps back, in each step's standard noise."""
        kept = math.exp(-1 / self.memory)
        last, before = (
            (2 * kept * math.cos(self.frequency), -(kept**2)) if self.frequency else (kept, 0)
        )
        correlation = last / (1 - before)
        weights = np.outer([1, -last, -before], np.ones(steps))
        weights /= math.sqrt((1 - before**2) * (1 - correlation**2))
        weights[:, 0] = 1, 0, 0
        weights[:, 1:2] = np.array([[1], [-correlation], [0]]) / math.sqrt(1 - correlation**2)
        return weights / self.spread


class Season(NamedTuple):
    """The log factors' Gaussian posterior. `root` is its precision's Cholesky factor, in bands."""

    shape: Shape
    log_evidence: float
    mode: Floats
    # Less the log-likelihood's expected third derivative at each step.
    skew: Floats
    root: Floats

    def draw(self, rng: np.random.Generator) -> Floats:
        """The factors."""
        from scipy.linalg.lapack import dpbtrs, dtbtrs

        away = dtbtrs(self.root, rng.standard_normal(len(self.mode)), uplo="L", trans="T")[0]
        # The posterior is skewed, which puts its mean below its mode.
        lower = dpbtrs(self.root, self.skew * away**2 / 2, lower=1)[0]
        return np.exp(self.mode + away - lower)


def fit_season(infections: Infections, start: Shape | None = None) -> Season:
    """At the likeliest shape near `start`, or of all. The evidence is against no season."""
    steps = len(infections.seen)
    memories = _MEMORIES[: max(np.searchsorted(_MEMORIES, 2 * steps), 1)]

    @cache
    def height(shape: Shape) -> float:
        if shape.spread not in _SPREADS or shape.memory not in memories:
            return -math.inf
        # The longer the memory, the more frequencies can be told apart.
        frequencies = math.pi * shape.memory if shape.frequency else 1
        shapes = 2 * frequencies * len(_SPREADS) * len(memories)
        return laplace(infections, shape).log_evidence - math.log(shapes)

    def climb(shape: Shape) -> tuple[float, Shape]:
        spread, memory, frequency = shape
        near = [shape, *(Shape(spread * by, memory, frequency) for by in (2, 0.5))]
        near += [Shape(spread, memory * by, frequency) for by in (4, 0.25)]
        best = max(near, key=height)
        # The shapes further off add little.
        return (np.logaddexp.reduce([*map(height, near)]), best) if best == shape else climb(best)

    def best_of_kind(frequency: float) -> Shape:
        return max((Shape(_SPREADS[1], memory, frequency) for memory in memories), key=height)

    starts = [start] if start else map(best_of_kind, (0, _strongest_frequency(infections)))
    log_evidence, best = max(map(climb, starts))
    return laplace(infections, best)._replace(log_evidence=log_evidence)


def log_evidence_of_scatter(infections: Infections) -> float:
    """Of factors without any memory, at their likeliest spread."""
    return max(laplace(infections, Shape(spread, 0.01)).log_evidence for spread in _SPREADS)


def laplace(infections: Infections, shape: Shape) -> Season:
    """By Fisher scoring. The factors have a prior mean of 1."""
    from scipy.linalg.lapack import dpbsv

    (seen, expected, share), steps = infections, len(infections.seen)
    weights, mean = shape.innovations(steps), -(shape.spread**2) / 2
    prior = np.zeros((3, steps), order="F")
    for band, back in ((0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)):
        prior[band, : max(steps - back, 0)] += (weights[back] * weights[back - band])[back:]
    logs = np.zeros(steps)
    for _ in range(_MOST_NEWTON_STEPS):
        factors = np.exp(logs)
        from_outside = share * factors / (1 + share * (factors - 1))
        information, precision = expected * factors * from_outside, prior.copy("F")
        precision[0] += information
        pull = seen * from_outside - expected * factors + information * (logs - mean)
        root, solved, _ = dpbsv(precision, pull, lower=1, overwrite_ab=1)
        step = mean + solved - logs
        longest = abs(step).max()
        logs += step / max(longest / _LONGEST_STEP, 1)
        if longest < _CLOSE_ENOUGH:
            break
    noise = sum(weights[back] * np.roll(logs - mean, back) for back in range(3))
    height = infections.log_likelihood(np.exp(logs)) - np.sum(noise**2) / 2
    skew = information * (3 - 2 * from_outside)
    return Season(shape, height + np.log(weights[0] / root[0]).sum(), logs, skew, root)


def _strongest_frequency(infections: Infections) -> float:
    """The peak of the residuals' periodogram."""
    residuals = infections.seen * infections.share - infections.expected
    size = 8 * len(residuals)
    power = abs(np.fft.rfft(residuals - residuals.mean(), size))
    return 2 * math.pi * (4 + int(np.argmax(power[4:]))) / size
