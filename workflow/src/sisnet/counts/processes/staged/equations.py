"""The state over time. Its means are the edge-based model's (Miller, Slim and Volz 2012)."""

import math
from typing import Any

from sisnet.counts.processes import interface
from sisnet.counts.processes.drift import FADING
from sisnet.counts.processes.interface import INFECTED, NEW_CASES, SUSCEPTIBLE
from sisnet.counts.processes.linear_noise import limit
from sisnet.counts.processes.sir.depletion import DEGREE
from sisnet.counts.processes.staged.covariance import spread
from sisnet.counts.processes.staged.state import (
    BRINGS_1,
    BRINGS_2,
    ENDS_1,
    ENDS_2,
    LATENT_1,
    LATENT_2,
    LOG_DRIFT,
    SECOND,
    SPARED,
    STAGES,
    TINY,
    Contagion,
    Staged,
    along,
    contagion_at,
    depletion,
    ratio_now,
)
from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import implements, inner_helper

# A step lasts at most this many relaxation times.
_STEP = 1.8


@implements(interface.advance, Staged)
def _advance(own: Staged, time: float, mean: Floats, covariance: Floats) -> None:
    _make_possible(own, mean, covariance)
    while time > 0:
        time -= _step(own, time, mean, covariance)
    limit(mean, covariance, INFECTED, own.at_risk)
    limit(mean, covariance, NEW_CASES, own.at_risk)


@inner_helper
def _make_possible(own: Staged, mean: Floats, covariance: Floats) -> None:
    """A linear update can leave a number under 0, or more people than there are."""
    for one in range(LOG_DRIFT):
        variance = max(covariance[one, one], 0.0)
        if one != NEW_CASES and 100 * mean[one] * abs(mean[one]) < variance:
            mean[one] = max(mean[one], 0.1 * min(variance, math.sqrt(variance)))
    all_ends = own.at_risk * own.table[0, DEGREE]
    for one in (INFECTED, LATENT_1, LATENT_2, SECOND, ENDS_1, ENDS_2):
        limit(mean, covariance, one, all_ends if one >= ENDS_1 else own.at_risk)
    mean[SECOND] = min(mean[SECOND], mean[INFECTED])
    others = mean[INFECTED] + mean[LATENT_1] + mean[LATENT_2]
    mean[SUSCEPTIBLE] = min(mean[SUSCEPTIBLE], own.at_risk - others)
    limit(mean, covariance, SUSCEPTIBLE, own.at_risk)


@inner_helper
def _step(own: Staged, time: float, mean: Floats, covariance: Floats) -> float:
    """One step of at most `time`, in which the chance of a hit is linear. Returns its length."""
    ratio, left, ends = ratio_now(own, mean), mean[SUSCEPTIBLE], mean[ENDS_1] + mean[ENDS_2]
    near = contagion_at(own, left, mean[SPARED])
    rise = ratio * near.hits * near.brings
    # With a latent period, infections take longer to feed back.
    rise = math.sqrt(rise * own.onward) / 2 if own.onward else rise
    pace = max(own.onward, STAGES + ratio, rise + 2 * depletion(near, ratio, ends))
    step = time / math.ceil(time * (pace + own.outside) / _STEP)

    escapes = math.exp(-own.outside * step / 2) if own.outside else 1.0
    halfway = left * escapes / (1 + step / 2 * ratio * ends * near.hits / (left + TINY))
    near = contagion_at(own, halfway, mean[SPARED] * escapes)
    middle = _move_means(own, near, ratio, halfway, step, mean)
    mean[SPARED] *= escapes * escapes
    mean[LOG_DRIFT] /= 1 + FADING * step / own.generation
    spread(own, near, ratio, middle, step, covariance)
    return step


@inner_helper
def _move_means(
    own: Staged, near: Contagion, ratio: float, halfway: float, step: float, mean: Floats
) -> Any:
    """By Runge and Kutta's method. Returns the state halfway."""
    # In place of the onsets and the drift, it has the ends that each latent stage holds.
    start = (
        mean[INFECTED], mean[LATENT_1] * mean[BRINGS_1], mean[SUSCEPTIBLE], mean[LATENT_1],
        mean[LATENT_2], mean[SECOND], mean[ENDS_1], mean[ENDS_2], mean[LATENT_2] * mean[BRINGS_2],
    )  # fmt: skip
    first = _change(own, near, ratio, halfway, start)
    second = _change(own, near, ratio, halfway, along(start, step / 2, first))
    third = _change(own, near, ratio, halfway, along(start, step / 2, second))
    fourth = _change(own, near, ratio, halfway, along(start, step, third))
    end = along(
        along(start, step / 6, along(first, 1.0, fourth)), step / 3, along(second, 1.0, third)
    )
    for one in (INFECTED, SUSCEPTIBLE, LATENT_1, LATENT_2, SECOND, ENDS_1, ENDS_2):
        mean[one] = max(end[one], 0.0)
    gone = along(start, -1.0, end)
    mean[NEW_CASES] += max(gone[SUSCEPTIBLE] + gone[LATENT_1] + gone[LATENT_2], 0.0)
    mean[BRINGS_1] = (max(end[1], 0.0) + TINY * near.brings) / (mean[LATENT_1] + TINY)
    mean[BRINGS_2] = (max(end[-1], 0.0) + TINY * near.brings) / (mean[LATENT_2] + TINY)
    return along(start, -0.5, gone)


@inner_helper
def _change(own: Staged, near: Contagion, ratio: float, halfway: float, state: Any) -> Any:
    infected, held_1, left, latent_1, latent_2, second, ends_1, ends_2, held_2 = state
    hits = max(near.hits + near.per_node * (left - halfway), 0.0)
    caught, arrivals = ratio * hits * (ends_1 + ends_2), own.outside * left
    births, brought = caught + arrivals, caught * near.brings + arrivals * near.from_outside
    onward, waits = own.onward, own.onward > 0
    onsets, opened = (onward * latent_2, onward * held_2) if waits else (births, brought)
    return (
        onsets - STAGES * second, waits * brought - onward * held_1, -births,
        waits * births - onward * latent_1, onward * (latent_1 - latent_2),
        STAGES * (infected - 2 * second), opened - (STAGES + ratio) * ends_1,
        STAGES * ends_1 - (STAGES + ratio) * ends_2, onward * (held_1 - held_2),
    )  # fmt: skip
