"""The state at the start of a series: an outbreak that has grown to so many infectious."""

import math

from sisnet.counts.processes import interface
from sisnet.counts.processes.interface import INFECTED, NEW_CASES, SUSCEPTIBLE, survival_weight
from sisnet.counts.processes.staged.state import (
    BRINGS_1,
    BRINGS_2,
    ENDS_1,
    ENDS_2,
    FASTEST_RATIO,
    LATENT_1,
    LATENT_2,
    LOG_DRIFT,
    SECOND,
    SPARED,
    STAGES,
    TINY,
    Staged,
    companions,
    contagion_at,
)
from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import implements, inner_helper

# Those who have recovered are taken as if it had grown at least this fast, per generation.
_SLOWEST = 0.5
# A start leaves at least this share of those at risk susceptible.
_LEAST_LEFT = 0.05


@inner_helper
def growth_rate(own: Staged, ratio: float, reached: float) -> float:
    """From Euler and Lotka's equation, where a case has `reached` live ends that can hit."""
    rate = 0.0
    for _ in range(4):
        waiting, leaving = own.onward + rate, STAGES + ratio + rate
        cases = reached * ratio * (leaving + STAGES) / (leaving * leaving) + TINY
        slope = 2 / leaving - 1 / (leaving + STAGES)
        if own.onward:
            cases, slope = cases * (own.onward / waiting) ** 2, slope + 2 / waiting
        rate = max(rate + math.log(cases) / slope, -0.5 * min(own.onward or STAGES, STAGES))
    return rate


@implements(interface.begin, Staged)
def _begin(
    own: Staged, infected: float, variance: float, lasted: float, mean: Floats, covariance: Floats
) -> float:
    mean[:], covariance[:] = 0.0, 0.0
    ratio, near = min(own.ratio, FASTEST_RATIO), contagion_at(own, own.at_risk, 1.0)
    r0 = near.hits * near.brings * (1 - (STAGES / (STAGES + ratio)) ** STAGES)
    rate = first_rate = growth_rate(own, ratio, near.hits * near.brings)
    spread, recovered = variance / (infected * infected + TINY), 0.0
    # The second round allows for the susceptibles that the first has used up.
    for turn in range(2):
        first = infected * (STAGES + rate) / (2 * STAGES + rate)
        onsets = first * (STAGES + rate)
        mean[INFECTED], mean[SECOND] = infected, infected - first
        if own.onward:
            mean[LATENT_2] = onsets / own.onward
            mean[LATENT_1] = mean[LATENT_2] * (1 + rate / own.onward)
        mean[ENDS_1] = onsets * near.brings / (STAGES + ratio + rate)
        mean[ENDS_2] = mean[ENDS_1] * STAGES / (STAGES + ratio + rate)
        recovered = STAGES * mean[SECOND] / max(first_rate, _SLOWEST / own.generation)
        used = infected + mean[LATENT_1] + mean[LATENT_2] + recovered
        mean[SUSCEPTIBLE] = max(own.at_risk - used, _LEAST_LEFT * own.at_risk)
        if turn or used < 0.02 * own.at_risk:
            break
        near = contagion_at(own, mean[SUSCEPTIBLE], 1.0)
        rate = growth_rate(own, ratio, near.hits * near.brings)
    mean[BRINGS_1], mean[BRINGS_2], mean[SPARED] = near.brings, near.brings, 1.0

    # All of it scales with the number infectious, and each stage scatters by chance as well.
    left, mean[SUSCEPTIBLE] = mean[SUSCEPTIBLE], mean[SUSCEPTIBLE] - own.at_risk
    for one in range(LOG_DRIFT):
        for other in range(LOG_DRIFT):
            covariance[one, other] = spread * mean[one] * mean[other]
    mean[SUSCEPTIBLE], mean[NEW_CASES] = left, 0.0
    with_first, with_second = companions(near.lumps, near.brings, ratio)
    for one, lumps in (
        (LATENT_1, 1.0),
        (LATENT_2, 1.0),
        (ENDS_1, with_first),
        (ENDS_2, with_second),
    ):
        covariance[one, one] += lumps * mean[one]
    covariance[SUSCEPTIBLE, SUSCEPTIBLE] += recovered * (1 + recovered / 4)
    if own.outside > 0:
        return 1.0
    return survival_weight(r0, 1.0, max(infected, 1.0), lasted / own.generation)
