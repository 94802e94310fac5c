"""SIS under a profile, with infection from outside, for the filter and for sample paths."""

import math
from typing import Any, NamedTuple

import numpy as np

from sisnet.counts.atlas.profile import rates_at, rates_at_both
from sisnet.counts.likelihood.filter import filter_each
from sisnet.counts.processes import interface
from sisnet.counts.processes.drift import FADING, drift_on, drifted
from sisnet.counts.processes.interface import INFECTED, NEW_CASES, growth, survival_weight
from sisnet.counts.processes.linear_noise import limit, linear_step
from sisnet.counts.processes.paths import run_paths
from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import implements, inner_helper, kernel
from sisnet.runtime.random_bits import next_uniform

# A step lasts this many relaxation times.
_STEP = 0.5
_NEAR = 0.1
# After so many steps the count has settled, and the next step takes all the time that is left.
_MOST_STEPS = 200
# The count whose rates decide whether a few infected die out.
_FEW = 4.0
# Every event is simulated under this count, where extinction is near, and over a time with fewer
# events than the second number.
_EVENTWISE, _FEW_EVENTS = 20, 8
# Where transmission drifts, its logarithm is a third number of the state. A leap is linear in it.
LOG_DRIFT, _DRIFT_IN_A_LEAP = 2, 0.15
# Carried along with it: the log odds of the share that is reached, of those who were not at first.
# That share hardly changes where they are further from 0 than the second number.
SPREAD, _WIDENING = 3, 4.0


class SisRates(NamedTuple):
    profiles: Floats  # by epidemic and stretch
    populations: Floats  # those within reach
    outside: Floats  # per susceptible and infectious period
    drift: Floats
    beyond: Floats  # the others
    delays: Floats  # the log odds against the infection's having reached them, at the start

    @classmethod
    def steady(cls, profiles: Floats, population: int, outside: Floats) -> "SisRates":
        """With everyone within reach, and no drift."""
        return cls(
            profiles,
            np.full(len(outside), float(population)),
            outside,
            *np.zeros((3, len(outside))),
        )


class Sis(NamedTuple):
    profile: Floats
    population: float
    outside: float
    drift: float = 0.0
    beyond: float = 0.0
    delay: float = 0.0
    gain: float = 1.0  # the factor on transmission that the drift has come to


@kernel
def filter_sis(*arguments: Any) -> None:
    filter_each(*arguments)


@kernel
def simulate_sis(*arguments: Any) -> None:
    run_paths(*arguments)


@implements(interface.prepare, SisRates)
def _prepare(rates: SisRates, one: int) -> None:
    """The profiles are ready as they are."""


@implements(interface.in_stretch, SisRates)
def _in_stretch(rates: SisRates, one: int, stretch: int) -> Sis:
    return Sis(
        rates.profiles[one, stretch],
        rates.populations[one],
        rates.outside[one],
        rates.drift[one],
        rates.beyond[one],
        rates.delays[one],
        1.0,
    )


@implements(interface.begin, Sis)
def _begin(
    sis: Sis, infected: float, variance: float, lasted: float, mean: Floats, covariance: Floats
) -> float:
    mean[:], covariance[:] = 0.0, 0.0
    mean[INFECTED], covariance[INFECTED, INFECTED] = min(infected, sis.population), variance
    if len(mean) > SPREAD:
        mean[SPREAD] = -sis.delay
        limit(mean, covariance, INFECTED, sis.population)
    if sis.outside > 0:
        return 1.0
    rate, extra = rates_at(sis.profile, sis.population, _FEW)
    return survival_weight((rate + extra / 2) / _FEW, 1 + extra / 2 / _FEW, infected, lasted)


@implements(interface.advance, Sis)
def _advance(at_first: Sis, time: float, mean: Floats, covariance: Floats) -> None:
    """Each step is exact for the rates as they are at its middle."""
    steps, drifts = 0, len(covariance) > LOG_DRIFT
    while time > 0:
        now, variance, steps = mean[INFECTED], covariance[INFECTED, INFECTED], steps + 1
        sis, pace, longest = _as_it_is(at_first, mean)
        (births, rise, extra), size = _rates_round(sis, now, variance), sis.population
        drift, slope, noise = births - now, rise - 1, births + now + extra
        some = max(now, 1.0)
        step = min(time, _STEP * some / ((abs(slope) + 1e-9) * some + abs(drift)))
        # Near the endemic level, by its own size or by the noise, the drift is linear.
        near = _NEAR * min(now, size - now) * slope
        is_near = drift * drift < max(near * near, -0.02 * slope * noise)
        if slope < 0 and (is_near or steps >= _MOST_STEPS):
            step = time
        step = min(step, longest) if steps < _MOST_STEPS else step
        half = growth(slope, step / 2)
        middle = now + drift * half
        spread = variance * (1 + slope * half) ** 2 + noise * half * (1 + slope * half / 2)
        halfway = _rates_round(sis, middle, spread)
        # A long step must not ride on growth that its start did not show.
        if (halfway[1] - 1) * step < 2 * _STEP:
            births, rise, extra = halfway
        else:
            middle = now
        first, jumps = births + rise * (now - middle), births + extra
        if drifts:
            mean[SPREAD] += pace * step
            within = births - sis.outside * (size - middle)
            linear_step(
                (first - now, first, -FADING * mean[LOG_DRIFT]),
                ((rise - 1, 0.0, within), (rise, 0.0, within), (0.0, 0.0, -FADING)),
                ((jumps + middle, jumps, 0.0), (jumps, jumps, 0.0), (0.0, 0.0, sis.drift**2)),
                abs(rise - 1) + FADING, step, mean, covariance,
            )  # fmt: skip
        else:
            slopes = ((rise - 1, 0.0), (rise, 0.0))
            noises = ((jumps + middle, jumps), (jumps, jumps))
            linear_step((first - now, first), slopes, noises, abs(rise - 1), step, mean, covariance)
        limit(mean, covariance, INFECTED, size)
        mean[NEW_CASES] = max(mean[NEW_CASES], 0.0)
        time = time - step if steps < _MOST_STEPS else 0.0


@implements(interface.simulate, Sis)
def _simulate(
    at_first: Sis, time: float, mean: Floats, covariance: Floats, state: np.uint64
) -> tuple[np.uint64, float]:
    (sis, pace, longest), count = _as_it_is(at_first, mean), mean[INFECTED]
    births, extra = rates_at(sis.profile, sis.population, count)
    births = sis.gain * births + sis.outside * max(sis.population - count, 0.0)
    total = births + count + extra
    if count >= _EVENTWISE and total * time >= _FEW_EVENTS:
        # A leap is short enough that the count changes by a part of itself.
        leap = min(time, count / (abs(births - count) + 1e-9))
        quiet = 0.1 * count * count / total
        if quiet < leap and quiet * (1 - _rates_round(sis, count, 0.25)[1]) < 2:
            leap = quiet
        if sis.drift:
            leap = min(leap, (_DRIFT_IN_A_LEAP / sis.drift) ** 2)
        interface.advance(at_first, leap, mean, covariance)
        return state, leap
    state, uniform = next_uniform(state)
    time = min(time, longest)
    wait = min(-math.log(uniform) / total, time)
    if pace:
        mean[SPREAD] += pace * wait
    state = drift_on(sis.drift, wait, mean, LOG_DRIFT, state)
    if wait < time:
        state, uniform = next_uniform(state)
        change = 1 if uniform * total < births + extra / 2 else -1
        mean[INFECTED] += change
        # The extra variance is that of the infections, so its falls take one back.
        mean[NEW_CASES] += change if uniform * total < births + extra else 0
    return state, wait


@implements(interface.upper_bound, Sis)
def _upper_bound(sis: Sis, one: int, mean: Floats, covariance: Floats) -> float:
    return sis.population + sis.beyond if one == INFECTED else 1e15


@inner_helper
def _as_it_is(sis: Sis, mean: Floats) -> tuple[Sis, float, float]:
    """With the drift and the reach so far; the pace at which that widens, and the longest step.

    The infection spreads through those beyond its first reach as it did at the start.
    """
    if len(mean) <= SPREAD:
        return sis, 0.0, math.inf
    gain, size, pace, longest = drifted(mean, LOG_DRIFT), sis.population, 0.0, math.inf
    if sis.beyond and mean[INFECTED] > 0:
        pace = max(gain * rates_at(sis.profile, size, _FEW)[0] / _FEW - 1, 0.0)
        if mean[SPREAD] < 2 * _WIDENING:
            longest = max(abs(mean[SPREAD]) - _WIDENING, _STEP) / (pace + 1e-9)
    size += sis.beyond / (1 + math.exp(min(-mean[SPREAD], 100.0)))
    return Sis(sis.profile, size, sis.outside, sis.drift, 0.0, 0.0, gain), pace, longest


@inner_helper
def _rates_round(sis: Sis, mean: float, variance: float) -> tuple[float, float, float]:
    """The infection rate's mean and its slope in k, and the extra variance rate.

    They are read at two counts that share the mean, variance and skew of a beta-binomial, which
    holds also where the epidemic has most likely died out.
    """
    size = sis.population
    mean = min(max(mean, 1e-9), size - 1e-9)
    share = mean * (1 / size)
    binomial = mean * (1 - share)
    variance = min(max(variance, 1e-12), size * binomial)
    skew = (0.5 - share) * ((2 * size - 1) * variance - size * binomial)
    skew /= variance + (size - 2) * binomial
    reach = math.sqrt(variance + skew * skew)
    low, high = max(mean + skew - reach, 0.0), min(mean + skew + reach, size)
    (below, below_extra), (above, above_extra) = rates_at_both(sis.profile, size, low, high)
    per_count = 1 / (high - low)
    rise = sis.gain * (above - below) * per_count
    return (
        sis.gain * below + (mean - low) * rise + sis.outside * (size - mean),
        rise - sis.outside,
        below_extra + (mean - low) * (above_extra - below_extra) * per_count,
    )
