"""SIS under a profile, with infection from outside, as a process for the filter."""

import math
from typing import NamedTuple

from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import implements, inner_helper
from sisnet.surrogate.hidden import process
from sisnet.surrogate.hidden.process import INFECTED, NEW_CASES
from sisnet.surrogate.profile import rates_at

STATE_SIZE = 2
LEAST_SURVIVAL = 0.05
# A step lasts this many relaxation times.
_STEP = 0.5
_NEAR = 0.1
_MOST_STEPS = 200
# The count whose rates decide whether a few infected die out.
_FEW = 4.0

# Of the number infected and of the new cases: two means, a variance, the covariance, a variance.
Moments = tuple[float, float, float, float, float]


class Sis(NamedTuple):
    profile: Floats
    population: int
    outside: float  # per susceptible and infectious period


@implements(process.begin, Sis)
def _begin(sis: Sis, infected: float, variance: float, mean: Floats, covariance: Floats) -> None:
    _store((infected, 0.0, variance, 0.0, 0.0), mean, covariance)


@implements(process.advance, Sis)
def _advance(sis: Sis, time: float, mean: Floats, covariance: Floats) -> None:
    _store(evolve(sis, mean[INFECTED], covariance[INFECTED, INFECTED], time), mean, covariance)


@implements(process.prior_weight, Sis)
def _prior_weight(sis: Sis, infected: float, lasted: float) -> float:
    if sis.outside > 0:
        return 1.0
    rate, extra = rates_at(sis.profile, sis.population, _FEW)
    return survival_weight((rate + extra / 2) / _FEW, 1 + extra / 2 / _FEW, infected, lasted)


@inner_helper
def survival_weight(births: float, deaths: float, infected: float, lasted: float) -> float:
    """Outbreaks that die out go unreported, so survival is given. It is Kendall's (1948)."""
    if infected == 0:
        return 0.0
    one_dies = 1 - 1 / (1 + deaths * _growth(deaths - births, lasted))
    return 1 / max(1 - one_dies**infected, LEAST_SURVIVAL) if lasted > 0 else 1.0


@inner_helper
def evolve(sis: Sis, mean: float, variance: float, time: float) -> Moments:
    """The linear-noise equations. Each step is exact for the rates as they are at its middle."""
    now = (mean, 0.0, variance, 0.0, 0.0)
    for steps_left in range(_MOST_STEPS, 0, -1):
        if time <= 0:
            break
        births, rise, extra = _rates_round(sis, now[0], now[2])
        drift, slope, noise = births - now[0], rise - 1, births + now[0] + extra
        step = min(time, _STEP / (abs(slope) + abs(drift) / max(now[0], 1.0) + 1e-9))
        # Near the endemic level, by its own size or by the noise, the drift is linear.
        near = _NEAR * min(now[0], sis.population - now[0]) * slope
        if slope < 0 and (
            steps_left == 1 or drift * drift < max(near * near, -0.02 * slope * noise)
        ):
            step = time
        half = _growth(slope, step / 2)
        middle = now[0] + drift * half
        spread = now[2] * (1 + slope * half) ** 2 + noise * half * (1 + slope * half / 2)
        halfway = _rates_round(sis, middle, spread)
        # A long step must not ride on growth that its start did not show.
        if (halfway[1] - 1) * step < 2 * _STEP:
            births, rise, extra = halfway
        else:
            middle = now[0]
        now = _linear_step(now, middle, births, rise, extra, step, sis.population)
        time -= step
    return now


@inner_helper
def _rates_round(sis: Sis, mean: float, variance: float) -> tuple[float, float, float]:
    """The infection rate's mean and its slope in k, and the extra variance rate.

    They are read at two counts that share the mean, variance and skew of a beta-binomial, which
    holds also where the epidemic has most likely died out.
    """
    size = sis.population
    mean = min(max(mean, 1e-9), size - 1e-9)
    binomial = mean * (1 - mean / size)
    variance = min(max(variance, 1e-12), size * binomial)
    alike = (variance / binomial - 1) / (size - 1)
    skew = (0.5 - mean / size) * (1 + (2 * size - 1) * alike) / (1 + alike)
    reach = math.sqrt(variance + skew * skew)
    low, high = max(mean + skew - reach, 0.0), min(mean + skew + reach, size)
    below, below_extra = rates_at(sis.profile, size, low)
    above, above_extra = rates_at(sis.profile, size, high)
    rise = (above - below) / (high - low)
    return (
        below + (mean - low) * rise + sis.outside * (size - mean),
        rise - sis.outside,
        below_extra + (mean - low) * (above_extra - below_extra) / (high - low),
    )


@inner_helper
def _linear_step(
    now: Moments, middle: float, births: float, rise: float, extra: float, time: float, size: int
) -> Moments:
    """For an infection rate that is `births` at the count `middle`, and has the slope `rise`."""
    mean, cases, variance, covariance, cases_variance = now
    slope, birth_noise = rise - 1, births + extra
    noise, first_births = birth_noise + middle, births + rise * (mean - middle)
    drift = first_births - mean
    # With g = (exp(slope t) − 1) / slope: g, and the integrals of g and of g² over the step.
    growth = _growth(slope, time)
    if abs(slope * time) > 1e-4:
        area = (growth - time) / slope
        squares = (growth * growth / 2 - area) / slope
    else:
        area, squares = time * time / 2, time**3 / 3
    gain, carried = 1 + slope * growth, rise * growth
    mean = min(max(mean + drift * growth, 0.0), size)
    return (
        mean,
        max(cases + first_births * time + rise * drift * area, 0.0),
        min(gain * gain * variance + noise * growth * (1 + gain) / 2, mean * (size - mean)),
        gain * (covariance + carried * variance) + (birth_noise + noise * carried / 2) * growth,
        cases_variance
        + carried * (2 * covariance + carried * variance)
        + birth_noise * (time + 2 * rise * area)
        + noise * rise * rise * squares,
    )


@inner_helper
def _growth(slope: float, time: float) -> float:
    return math.expm1(slope * time) / slope if abs(slope) > 1e-9 else time


@inner_helper
def _store(moments: Moments, mean: Floats, covariance: Floats) -> None:
    mean[INFECTED], mean[NEW_CASES] = moments[0], moments[1]
    covariance[INFECTED, INFECTED], covariance[NEW_CASES, NEW_CASES] = moments[2], moments[4]
    covariance[INFECTED, NEW_CASES] = covariance[NEW_CASES, INFECTED] = moments[3]
