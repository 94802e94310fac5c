"""The mean and covariance of an SIR outbreak's state, carried forward for the filter."""

import math

from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import implements, inner_helper
from sisnet.surrogate.hidden import process
from sisnet.surrogate.hidden.process import INFECTED, NEW_CASES, SUSCEPTIBLE
from sisnet.surrogate.sir.covariance import spread_over
from sisnet.surrogate.sir.rates import (
    LINKS,
    SIBLINGS,
    SPARED,
    STATE_SIZE,
    TINY,
    Sir,
    contacts_at,
    drift_at,
    noise_at,
    pace_of,
    siblings_after,
    slopes_at,
)

# A step lasts this many relaxation times.
_STEP = 0.6
_MOST_STEPS = 200


@implements(process.advance, Sir)
def _advance(sir: Sir, time: float, mean: Floats, covariance: Floats) -> None:
    """New cases count from 0."""
    make_possible(sir, mean, covariance)
    before, mean[NEW_CASES] = mean[SUSCEPTIBLE], 0.0
    for one in range(STATE_SIZE):
        covariance[one, NEW_CASES] = covariance[NEW_CASES, one] = 0.0
    for _ in range(_MOST_STEPS):
        if time <= 0 or mean[LINKS] + sir.outside * mean[SUSCEPTIBLE] < TINY:
            break
        time -= _step(sir, time, mean, covariance)
    if time > 0:
        _recover(time, mean, covariance)
    _limit(mean, covariance, INFECTED, sir.at_risk)
    # The susceptibles before were not known exactly.
    _limit(mean, covariance, NEW_CASES, min(1.1 * before + 3, sir.at_risk))


@inner_helper
def make_possible(sir: Sir, mean: Floats, covariance: Floats) -> None:
    """A linear update can leave a number under 0, or S–I links with nobody at one end."""
    for one in (INFECTED, SUSCEPTIBLE, LINKS):
        variance = max(covariance[one, one], 0.0)
        mean[one] = max(mean[one], 0.1 * min(variance, math.sqrt(variance)))
    _limit(mean, covariance, INFECTED, sir.at_risk)
    mean[SUSCEPTIBLE] = min(mean[SUSCEPTIBLE], sir.at_risk - mean[INFECTED])
    _limit(mean, covariance, SUSCEPTIBLE, sir.at_risk)
    ends = mean[SUSCEPTIBLE] * contacts_at(sir, mean[SUSCEPTIBLE], 0.0, mean[SPARED]).degree
    mean[LINKS] = min(mean[LINKS], ends, mean[INFECTED] * sir.population)
    _limit(mean, covariance, LINKS, 2 * ends)


@inner_helper
def _limit(mean: Floats, covariance: Floats, one: int, most: float) -> None:
    """Give a number no mean or variance that one from 0 to `most` cannot have."""
    mean[one] = min(max(mean[one], 0.0), most)
    variance, widest = covariance[one, one], mean[one] * (most - mean[one])
    if not 0 < variance <= widest:
        scale = math.sqrt(widest / variance) if variance > 0 else 0.0
        for other in range(STATE_SIZE):
            covariance[one, other] *= scale
            covariance[other, one] *= scale


@inner_helper
def _recover(time: float, mean: Floats, covariance: Floats) -> None:
    """With nobody left to infect, a step of any length is exact."""
    stays = math.exp(-time)
    for other in range(STATE_SIZE):
        covariance[INFECTED, other] *= stays
        covariance[other, INFECTED] *= stays
    covariance[INFECTED, INFECTED] += mean[INFECTED] * stays * (1 - stays)
    mean[INFECTED] *= stays


@inner_helper
def _step(sir: Sir, time: float, mean: Floats, covariance: Floats) -> float:
    """One Runge–Kutta step of the means, of at most `time`. Returns its length."""
    infected, left, links, spared = mean[INFECTED], mean[SUSCEPTIBLE], mean[LINKS], mean[SPARED]
    step = min(time, _STEP / pace_of(sir, slopes_at(sir, left, links, spared)))
    half, escapes = step / 2, math.exp(-sir.outside * step / 2) if sir.outside else 1.0
    cases = change = growth = births = gain = net = 0.0
    for lead, weight in ((0.0, 1.0), (half, 2.0), (half, 2.0), (step, 1.0)):
        now = spared * (1.0 if lead == 0 else escapes if lead == half else escapes * escapes)
        births, gain = drift_at(sir, left - lead * births, links + lead * gain, now)
        net = births - (infected + lead * net)
        cases, change, growth = (
            cases + weight * births,
            change + weight * gain,
            growth + weight * net,
        )
    cases = min(max(cases * step / 6, 0.0), left)
    mean[NEW_CASES], mean[SUSCEPTIBLE] = mean[NEW_CASES] + cases, left - cases
    mean[INFECTED] = max(infected + growth * step / 6, 0.0)
    mean[LINKS], mean[SPARED] = max(links + change * step / 6, 0.0), spared * escapes * escapes

    infected, left = (infected + mean[INFECTED]) / 2, left - cases / 2
    links, spared = (links + mean[LINKS]) / 2, spared * escapes
    near = contacts_at(sir, left, links, spared)
    mean[SIBLINGS] = siblings_after(sir, near, left, links, mean[SIBLINGS], step)
    noise = noise_at(sir, near, infected, left, links, mean[SIBLINGS])
    spread_over(sir, slopes_at(sir, left, links, spared), noise, half, covariance)
    return step
