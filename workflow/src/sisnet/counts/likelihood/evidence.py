"""What one count says of the true number behind it, however it was recorded."""

import math
from typing import Any, NamedTuple

import numpy as np

from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import inner_helper

# The most that a count of new cases can be: a binomial with so many trials is Poisson's.
NO_BOUND = 10**12
# With this variance a density's peak is 1, as a whole number's can be at most.
_LEAST_VARIANCE = 1 / (2 * math.pi)
_HALF_LOG_TAU = math.log(math.tau) / 2


class Response(NamedTuple):
    """Given the true number X, a count has the mean `slope` X + `offset`, and the variance
    `constant` + `linear` X + `square` X². Each is a number, or an array by row and point."""

    slope: Any
    offset: Any = 0.0
    constant: Any = 0.0
    linear: Any = 0.0
    square: Any = 0.0

    def table(self, points: int) -> Floats:
        """By point, row and field. Where all rows are alike, it has one."""
        table = np.empty((points, np.broadcast(*self, np.empty((1, 1))).shape[0], len(self)))
        for field, values in enumerate(self):
            table.T[field] = values
        return table


@inner_helper
def expected_count(response: Floats, mean: float, variance: float) -> tuple[float, float]:
    """A count's mean and variance, from a row of a `Response` and those of the true number."""
    noise = response[2] + response[3] * mean + response[4] * (mean * mean + variance)
    return response[0] * mean + response[1], response[0] ** 2 * variance + max(noise, 0.0)


@inner_helper
def evidence(
    response: Floats, count: int, most: int, mean: float, variance: float
) -> tuple[float, float, float, float]:
    """The count's log-probability; then the pull, precision and factor of the update.

    The mean becomes mean + pull · variance, and the variance factor · (variance − precision ·
    variance²).
    """
    expected, spread = expected_count(response, mean, variance)
    log_probability, factor = count_likelihood(count, most, expected, spread)
    slope, false = response[0], response[1]
    if response[4] > 0:
        # What the reports' own noise adds to the spread says nothing of the true number's.
        factor = 1 + (factor - 1) * min(
            slope * slope * variance / max(spread - expected, 1e-300), 1
        )
    gain = slope / max(spread, 1e-300)
    pull, precision = gain * (count - expected), gain * slope
    if false > 0 and count < expected:
        # Few false positives would pull a small number under 0. No count says less than a zero,
        # which tells only that none of the infected was found.
        specificity = 1 - false / most
        found, pairs = slope / specificity, response[4] * (mean * mean + variance - mean)
        least = found * mean
        its_spread = found * found * variance + (1 - found) * least + pairs / specificity**2
        gain = found / max(its_spread, 1e-300)
        if pull < -gain * least:
            pull, precision = -gain * least, gain * found
            factor = count_likelihood(count - count, most, least, its_spread)[1]
    return log_probability, pull, precision, factor


@inner_helper
def count_likelihood(count: int, most: int, mean: float, variance: float) -> tuple[float, float]:
    """The log-probability of a count with these moments, and a factor on the variance after it.

    Wider than a binomial it is a beta-binomial, or a negative binomial where it has no bound.
    These are conjugate: the variance that remains grows with the count. Narrower, it is Efron's
    (1986) double binomial.
    """
    mean = min(max(mean, 1e-12), most * (1 - 1e-12))
    rest, binomial = most - count, mean * (1 - mean / most)
    spread = max(variance, min(binomial, _LEAST_VARIANCE)) / binomial
    if spread < 1.01 or most == 1:
        deviance = count * math.log(count / mean) if count else 0.0
        deviance += rest * math.log1p((mean - count) / (most - mean)) if rest else 0.0
        # Gosper's form of Stirling's formula for the binomial's value at its own mean.
        peak = 2 * math.pi * (count + 1 / 6) * (rest + 1 / 6) / most if count and rest else 1.0
        return min(-deviance / spread - math.log(spread * peak) / 2, 0.0), 1.0
    if most == NO_BOUND:
        shape = mean / (spread - 1)
        tails = count * math.log1p(-1 / spread) - shape * math.log(spread)
        return _log_ways(shape, count) + tails, (shape + count) / (shape + mean)
    total = max((most - 1) / (spread - 1) - 1, 1e-3)
    hits, misses = total * mean / most, total * (1 - mean / most)
    usual = hits * misses * (total + most) * (total + most + 1) / (total * (total + 1))
    return (
        _log_ways(hits, count) + _log_ways(misses, rest) - _log_ways(total, most),
        (hits + count) * (misses + rest) / usual,
    )


@inner_helper
def _log_ways(shape: float, count: int) -> float:
    return _log_gamma(shape + count) - _log_gamma(shape) - _log_gamma(count + 1.0)


@inner_helper
def _log_gamma(number: float) -> float:
    """By Stirling's series where it errs by under 1e-10, which spares a call of lgamma."""
    if number < 10:
        return math.lgamma(number)
    inverse = 1 / number
    rest = inverse * (1 / 12 - inverse**2 * (1 / 360 - inverse**2 * (1 / 1260)))
    return (number - 0.5) * math.log(number) - number + _HALF_LOG_TAU + rest
