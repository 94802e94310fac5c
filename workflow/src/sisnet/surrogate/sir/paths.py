"""Sample paths of an SIR outbreak, at a cost that hardly grows with the population."""

import math

import numpy as np

from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import inner_helper
from sisnet.runtime.random_bits import next_uniform
from sisnet.surrogate.hidden.process import INFECTED, NEW_CASES, SUSCEPTIBLE, advance
from sisnet.surrogate.sir.equations import make_possible
from sisnet.surrogate.sir.rates import (
    LINKS,
    SIBLINGS,
    SPARED,
    STATE_SIZE,
    Sir,
    contacts_at,
    pace_of,
    siblings_after,
    slopes_at,
)

# A path's columns after each lead: two counts, and the highest number infected on the way there.
PATH_INFECTED, PATH_SUSCEPTIBLE, TOP, TOP_TIME = range(4)
# Every event is simulated under this count, where extinction is near.
_EVENTWISE = 15
# A leap lasts this many relaxation times.
_LEAP = 0.6
# In infectious periods. A trickle from outside can keep an outbreak going almost for ever.
_LONGEST = 100.0
# Above this mean a count is drawn as a rounded gamma variable.
_LARGE_MEAN = 12.0


@inner_helper
def run_path(
    sir: Sir,
    mean: Floats,
    covariance: Floats,
    level: float,
    leads: Floats,
    state: np.uint64,
    path: Floats,
) -> np.uint64:
    """From a draw of the state, whose number infected is at this `level` of its distribution.

    An infinite lead ends when nobody is infected, or with infection from outside after `_LONGEST`.
    """
    make_possible(sir, mean, covariance)
    now, row, first = 0.0, -1, INFECTED
    top = top_time = before = variance = step = 0.0
    is_drawn = False
    while row < len(leads):
        if not is_drawn:
            state = _draw_state(sir, mean, covariance, first, level, state)
            is_drawn, first = True, NEW_CASES
        # Between two points of a leap, the highest is that of a Brownian bridge.
        infected, highest = mean[INFECTED], mean[INFECTED]
        if variance:
            state, uniform = next_uniform(state)
            reach = math.sqrt((infected - before) ** 2 - 2 * variance * math.log(uniform))
            highest = (infected + before + reach) / 2 - 0.5
            highest = max(highest, infected)
        if row < 0 or highest > top:
            top, top_time = highest, now - step / 2 if variance else now
        row, before, variance = max(row, 0), infected, 0.0

        time = leads[row] - now
        arrivals = sir.outside * mean[SUSCEPTIBLE]
        is_over = infected == 0 or (arrivals > 0 and now > _LONGEST)
        if time <= 0 or infected + arrivals == 0 or (is_over and time == math.inf):
            path[row, PATH_INFECTED], path[row, PATH_SUSCEPTIBLE] = infected, mean[SUSCEPTIBLE]
            path[row, TOP], path[row, TOP_TIME] = top, top_time
            now, top, top_time, row = leads[row], infected, leads[row], row + 1
        elif infected < _EVENTWISE:
            state, step = _event(sir, mean, time, state)
            now = leads[row] if step >= time else now + step
        else:
            slopes = slopes_at(sir, mean[SUSCEPTIBLE], mean[LINKS], mean[SPARED])
            step = min(time, _LEAP / (pace_of(sir, slopes) if mean[LINKS] + arrivals else 1.0))
            advance(sir, step, mean, covariance)
            now = leads[row] if step >= time else now + step
            variance, is_drawn = 2 * mean[NEW_CASES] + infected - mean[INFECTED], False
            state, level = next_uniform(state)
    return state


@inner_helper
def _draw_state(
    sir: Sir, mean: Floats, covariance: Floats, first: int, level: float, state: np.uint64
) -> np.uint64:
    """Whole numbers, each given those before. They replace the means, and the covariance ends 0."""
    for one in (first, SUSCEPTIBLE, INFECTED, LINKS):
        most = sir.at_risk if one != LINKS else mean[INFECTED] * mean[SUSCEPTIBLE]
        if one == INFECTED and first != INFECTED:
            most -= mean[SUSCEPTIBLE]
        elif one == SUSCEPTIBLE and first == INFECTED:
            most -= mean[INFECTED]
        variance = covariance[one, one]
        drawn = draw_count(level, mean[one], variance, most)
        state, level = next_uniform(state)
        pull, precision = drawn - mean[one], 1 / variance if variance > 1e-9 else 0.0
        shared = covariance[one, 0], covariance[one, 1], covariance[one, 2], covariance[one, 3]
        for row in range(STATE_SIZE):
            mean[row] += pull * precision * shared[row]
            for column in range(STATE_SIZE):
                covariance[row, column] -= precision * shared[row] * shared[column]
        mean[one] = drawn
        for other in range(STATE_SIZE):
            covariance[one, other] = covariance[other, one] = 0.0
    return state


@inner_helper
def _event(sir: Sir, mean: Floats, time: float, state: np.uint64) -> tuple[np.uint64, float]:
    """The next infection or recovery, if it comes within `time`; and the time that has passed."""
    infected, left, links = mean[INFECTED], mean[SUSCEPTIBLE], mean[LINKS]
    along, arrivals = sir.ratio * links, sir.outside * left
    state, uniform = next_uniform(state)
    wait = min(-math.log(uniform) / (infected + along + arrivals), time)
    near = contacts_at(sir, left, links, mean[SPARED])
    mean[SIBLINGS] = siblings_after(sir, near, left, links, mean[SIBLINGS], wait)
    if sir.outside:
        mean[SPARED] *= math.exp(-sir.outside * wait)
    if wait == time:
        return state, wait

    state, uniform = next_uniform(state)
    choice = uniform * (infected + along + arrivals)
    # The links that are lost and those that are gained, each by its first two factorial moments.
    if choice < infected:
        share = links / infected
        lost, gained = (share, min(mean[SIBLINGS], links - 1) * share), (0.0, 0.0)
        infected -= 1
    else:
        is_along = choice < infected + along
        others = near.excess if is_along else near.degree
        pairs = near.pairs if is_along else near.degree * near.excess
        lost = others * near.to_infected, pairs * near.to_infected**2
        gained = others * near.to_susceptible, pairs * near.to_susceptible**2
        infected, left, links = infected + 1, left - 1, links - is_along
    for (expected, pairs), sign, most in ((lost, -1.0, links), (gained, 1.0, left)):
        state, uniform = next_uniform(state)
        links += sign * draw_count(uniform, expected, pairs + expected * (1 - expected), most)
    mean[INFECTED], mean[SUSCEPTIBLE], mean[LINKS] = infected, left, min(links, infected * left)
    return state, wait


@inner_helper
def draw_count(level: float, mean: float, variance: float, most: float) -> float:
    """The quantile of a binomial or negative binomial with about these moments, up to `most`."""
    most = max(math.floor(most + 1e-6), 0.0)
    if not mean > 1e-9:
        return 0.0
    spread = max(variance, 0.0) / mean
    if mean > _LARGE_MEAN and spread < mean:
        # Tukey's λ distribution stands in for the Gaussian, in Wilson and Hilferty's cube.
        score, skew = 4.91 * (level**0.14 - (1 - level) ** 0.14), spread / mean / 9
        return min(max(np.rint(mean * (1 - skew + score * math.sqrt(skew)) ** 3), 0.0), most)
    if spread < 0.999:
        trials = math.ceil(mean / (1 - spread) - 1e-6)
        spread, most = max(1 - mean / max(trials, 1), 1e-12), min(most, trials)
    else:
        spread = max(spread, 1.001)
    chance = math.exp(-mean * math.log(spread) / (spread - 1))
    count, below = 0.0, chance
    while below < level and count < most and chance > 0:
        chance *= (mean + (spread - 1) * count) / (spread * (count + 1))
        count, below = count + 1, below + chance
    return count
