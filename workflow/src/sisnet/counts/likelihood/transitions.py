"""Transitions of SIS between full counts: exact where they are small, and else Gaussian.

The mean and variance follow the linear-noise equations, with the rates read one standard deviation
to either side. The Gaussian is on the scale arcsin √(k/N), which gives it the skew of counts near
0 and near N.
"""

import math

import numpy as np

from sisnet.counts.atlas.profile import rates_at, rates_at_both
from sisnet.counts.likelihood.exact import Transitions, log_transition
from sisnet.counts.processes.interface import growth
from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import helper, kernel

# A Runge–Kutta step lasts this many relaxation times.
_STEP = 0.4
_MOST_STEPS = 200
# Anscombe's offset keeps 0 and N inside the scale.
_OFFSET = 0.375
# A transition is exact where this few are infected or susceptible, or the count barely moves.
_FEW = 60
_LEAST_VARIANCE = 10.0
# Beyond these, exact work is slow and would not change a conclusion.
_WIDEST = 1500
_HOPELESS = -40.0
# After this many relaxation times nothing changes, and a longer gap would only cost more.
_RELAXATIONS = 50.0


@helper
def local_dynamics(
    profile: Floats, population: int, mean: float, variance: float
) -> tuple[float, float, float]:
    """The drift, its slope in k, and the variance per unit time, round a mean count."""
    mean = min(max(mean, 1e-6), population - 1e-6)
    reach = min(math.sqrt(max(variance, 0.25)), mean, population - mean)
    (below, below_extra), (above, above_extra) = rates_at_both(
        profile, population, mean - reach, mean + reach
    )
    births = (below + above) / 2
    noise = births + mean + (below_extra + above_extra) / 2
    return births - mean, (above - below) / (2 * reach) - 1, noise


@helper
def moments(profile: Floats, population: int, start: int, time: float) -> tuple[float, float]:
    """The mean and variance of the count after `time`."""
    mean, variance = float(start), 0.0
    for _ in range(_MOST_STEPS):
        drift, slope, noise = local_dynamics(profile, population, mean, variance)
        if slope < 0 and drift * drift < -0.02 * slope * noise:
            # Within a fifth of a standard deviation of the endemic level the drift is linear.
            reach = growth(slope, time)
            spread = noise * reach * (1 + slope * reach / 2)
            return mean + drift * reach, variance * math.exp(2 * slope * time) + spread
        step = min(time, _STEP / (abs(slope) + abs(drift) / max(mean, 1.0) + 1e-9))
        mean_rate, variance_rate = drift, 2 * slope * variance + noise
        mean_sum, variance_sum = mean_rate, variance_rate
        for ahead, weight in ((0.5, 2.0), (0.5, 2.0), (1.0, 1.0)):
            trial = variance + ahead * step * variance_rate
            mean_rate, slope, noise = local_dynamics(
                profile, population, mean + ahead * step * mean_rate, trial
            )
            variance_rate = 2 * slope * trial + noise
            mean_sum += weight * mean_rate
            variance_sum += weight * variance_rate
        mean = min(max(mean + step * mean_sum / 6, 0.0), population)
        variance = max(variance + step * variance_sum / 6, 0.0)
        time -= step
        if time <= 0:
            break
    return mean, variance


@helper
def _angle(population: int, mean: float, variance: float) -> tuple[float, float]:
    """Mean and deviation of the Gaussian angle y whose cos 2y = 1 − 2k/N has these moments."""
    span = population + 2 * _OFFSET
    cosine = 1 - 2 * (min(max(mean, 0.0), population) + _OFFSET) / span
    room = 1 - cosine * cosine
    scatter = min(8 * variance / span**2, 0.95 * room * room)
    shrinkage = scatter / (room + math.sqrt(room * room - scatter))
    return math.acos(cosine / math.sqrt(1 - shrinkage)) / 2, math.sqrt(-math.log1p(-shrinkage)) / 2


@helper
def score(population: int, mean: float, variance: float, count: int) -> float:
    """The log-probability of a count."""
    # The variance of rounding keeps the density finite where the count hardly moves.
    centre, deviation = _angle(population, mean, variance + 1 / 12)
    angle = math.asin(math.sqrt((count + _OFFSET) / (population + 2 * _OFFSET)))
    standard = (angle - centre) / deviation
    stretch = 4 * (count + _OFFSET) * (population - count + _OFFSET)
    return -(standard**2 + math.log(2 * math.pi * deviation**2 * stretch)) / 2


@kernel
def score_roughly(profiles: Floats, population: int, data: Transitions) -> Floats:
    """Each profile's log-likelihood, with every transition Gaussian."""
    totals = np.zeros(len(profiles))
    for index in range(len(profiles)):
        for row in range(len(data.gaps)):
            mean, variance = moments(profiles[index], population, data.starts[row], data.gaps[row])
            totals[index] += score(population, mean, variance, data.ends[row])
    return totals


@kernel
def score_transitions(profiles: Floats, population: int, data: Transitions) -> Floats:
    """Each profile's log-likelihood."""
    totals = np.zeros(len(profiles))
    for index in range(len(profiles)):
        for row in range(len(data.gaps)):
            start, end, gap = data.starts[row], data.ends[row], data.gaps[row]
            mean, variance = moments(profiles[index], population, start, gap)
            result = score(population, mean, variance, end)
            margin = 20 + int(6 * math.sqrt(variance))
            low = max(0, min(start, end, int(mean)) - margin)
            high = min(population, max(start, end, int(mean)) + margin)
            few = min(start, end, population - start, population - end) < _FEW
            is_small = (few or variance < _LEAST_VARIANCE) and high - low < _WIDEST
            if is_small and result > _HOPELESS:
                births, deaths = _chain_between(profiles[index], population, low, high)
                slope = local_dynamics(profiles[index], population, mean, variance)[1]
                gap = min(gap, _RELAXATIONS / max(-slope, 1e-9))
                result = log_transition(births, deaths, start - low, end - low, gap, True)
            totals[index] += result
    return totals


@helper
def _chain_between(profile: Floats, population: int, low: int, high: int) -> tuple[Floats, Floats]:
    """Birth and death rates from `low` to `high`, where the chain is turned back.

    Half of the extra variance goes to each rate, which leaves the drift as it is.
    """
    births, deaths = np.empty(high - low + 1), np.empty(high - low + 1)
    for infected in range(low, high + 1):
        rate, extra = rates_at(profile, population, float(infected))
        births[infected - low], deaths[infected - low] = rate + extra / 2, infected + extra / 2
    births[-1] = deaths[0] = 0.0
    return births, deaths
