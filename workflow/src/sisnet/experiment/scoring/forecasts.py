"""Scores of a forecast against the counts that came, each averaged over those counts."""

import numpy as np

from sisnet.inference.distribution import LEVELS, Distribution
from sisnet.runtime.arrays import Floats, Ints

INTERVALS = (50, 70, 90, 95)
PIT_BINS = 10
SCORES = (
    *(f"cover_{percent}" for percent in INTERVALS),
    "wis",
    "crps",
    *(f"pit_{n}" for n in range(PIT_BINS)),
)


def coverage(forecast: Distribution, truths: Ints, percent: int) -> float:
    """The share inside the equal-tailed interval, its ends included."""
    low, high = forecast.quantiles(0.5 + np.array([-percent, percent]) / 200)
    return float(np.mean((truths >= low) & (truths <= high)))


def weighted_interval_score(forecast: Distribution, truths: Ints) -> float:
    """Twice the mean pinball loss over the 23 levels (Bracher et al. 2021)."""
    return score_quantiles(forecast.quantiles(LEVELS), truths)


def score_quantiles(quantiles: Ints, truths: Ints) -> float:
    """The weighted interval score, from the quantiles at the 23 levels."""
    misses = truths[:, None] - quantiles
    return 2 * float(np.mean(misses * (LEVELS - (misses < 0))))


def quadratic_distance(one: Distribution, other: Distribution) -> float:
    """The integrated quadratic distance between two distribution functions."""
    values = np.union1d(one.values, other.values)
    return float((one.cdf(values) - other.cdf(values))[:-1] ** 2 @ np.diff(values))


def crps(forecast: Distribution, truths: Ints) -> float:
    """The continuous ranked probability score: the distance to the truths, plus their spread."""
    observed = Distribution.of_sample(truths)
    below = observed.cdf(observed.values)[:-1]
    return quadratic_distance(forecast, observed) + float(
        below * (1 - below) @ np.diff(observed.values)
    )


def pit_histogram(forecast: Distribution, truths: Ints, rng: np.random.Generator) -> Floats:
    """The probability integral transform, randomised since counts are whole; flat if calibrated."""
    transformed = rng.uniform(forecast.cdf(truths - 1), forecast.cdf(truths))
    return np.histogram(np.clip(transformed, 0, 1), PIT_BINS, (0, 1))[0] / len(truths)


def all_scores(forecast: Distribution, truths: Ints, rng: np.random.Generator) -> dict[str, float]:
    values = (
        *(coverage(forecast, truths, percent) for percent in INTERVALS),
        weighted_interval_score(forecast, truths),
        crps(forecast, truths),
        *pit_histogram(forecast, truths, rng),
    )
    return dict(zip(SCORES, values, strict=True))


def covariance_norm(members: Floats, centre: Floats) -> float:
    """The Euclidean norm of the rows' covariance round a centre (Zerenner et al., 14 and 15)."""
    deviations = members - centre
    # The Gram matrix has the same norm, and is the smaller of the two.
    return float(np.linalg.norm(deviations @ deviations.T)) / (len(members) - 1)
