"""The linear noise of the state: the jumps of each event, and how departures carry on."""

from typing import Any

from sisnet.counts.model_error import rate_noise
from sisnet.counts.processes.drift import FADING
from sisnet.counts.processes.interface import INFECTED, NEW_CASES, SUSCEPTIBLE
from sisnet.counts.processes.linear_noise import add_jumps
from sisnet.counts.processes.staged.state import (
    ENDS_1,
    ENDS_2,
    LATENT_1,
    LATENT_2,
    LOG_DRIFT,
    SECOND,
    STAGES,
    STATE_SIZE,
    TINY,
    Contagion,
    Staged,
    along,
    companions,
    depletion,
)
from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import inner_helper, stack_matrix
from sisnet.runtime.lanes import put_rows, rows_of, transposed

_ROW = (0.0,) * STATE_SIZE
_SQUARE = (_ROW,) * STATE_SIZE


@inner_helper
def spread(
    own: Staged, near: Contagion, ratio: float, middle: Any, step: float, covariance: Floats
) -> None:
    """The covariance after a step, from the state halfway."""
    infected, _, left, latent_1, latent_2, second, ends_1, ends_2, held_2 = middle
    latent_1, latent_2, second = max(latent_1, 0.0), max(latent_2, 0.0), max(second, 0.0)
    first, ends_1, ends_2 = max(infected - second, TINY), max(ends_1, 0.0), max(ends_2, 0.0)
    ends, onward = ends_1 + ends_2, own.onward
    brings = (max(held_2, 0.0) + TINY * near.brings) / (latent_2 + TINY)
    caught, arrivals = ratio * near.hits * ends, own.outside * max(left, 0.0)
    births = caught + arrivals + rate_noise(own.discrepancy, caught, 1 / (1 + ratio))

    noise = stack_matrix(_SQUARE)
    noise[:] = 0.0
    if onward:
        add_jumps(noise, births, (SUSCEPTIBLE, LATENT_1), (-1.0, 1.0))
        add_jumps(noise, onward * latent_1, (LATENT_1, LATENT_2), (-1.0, 1.0))
        onsets = onward * latent_2
        add_jumps(noise, onsets, (LATENT_2, INFECTED, NEW_CASES, ENDS_1), (-1.0, 1.0, 1.0, brings))
    else:
        onsets = births
        add_jumps(
            noise, births, (SUSCEPTIBLE, INFECTED, NEW_CASES, ENDS_1), (-1.0, 1.0, 1.0, brings)
        )
    noise[ENDS_1, ENDS_1] += onsets * max((near.lumps - 1) * brings * brings + brings, 0.0)
    # A node takes all its live ends with it, into the second stage and out of it.
    with_first, with_second = companions(near.lumps, brings, ratio)
    each_1, each_2 = min(ends_1 / first, with_first), min(ends_2 / (second + TINY), with_second)
    add_jumps(noise, STAGES * first, (SECOND, ENDS_1, ENDS_2), (1.0, -each_1, each_1))
    add_jumps(
        noise, STAGES * (ends_1 * with_first - first * each_1**2), (ENDS_1, ENDS_2), (-1.0, 1.0)
    )
    add_jumps(noise, STAGES * second, (INFECTED, SECOND, ENDS_2), (-1.0, -1.0, -each_2))
    noise[ENDS_2, ENDS_2] += STAGES * (ends_2 * with_second - second * each_2**2)
    # Each transmission uses an end up, and some of them are the infections above.
    for place, live in ((ENDS_1, ends_1), (ENDS_2, ends_2)):
        noise[place, place] += ratio * live
        gained = (
            (SUSCEPTIBLE, -1.0), (LATENT_1, 1.0 * (onward > 0)), (INFECTED, 1.0 * (onward == 0)),
            (NEW_CASES, 1.0 * (onward == 0)), (ENDS_1, brings * (onward == 0)),
        )  # fmt: skip
        for other, size in gained:
            noise[place, other] -= ratio * near.hits * live * size
            noise[other, place] -= ratio * near.hits * live * size
    noise[LOG_DRIFT, LOG_DRIFT] = own.drift * own.drift / own.generation

    slopes = (
        ratio * near.hits, depletion(near, ratio, ends) + own.outside, caught, onward, brings,
        ratio, ratio * ends_1, ratio * ends_2, FADING / own.generation,
    )  # fmt: skip
    # V′ = J V + V Jᵀ + G, by Simpson's rule and two half steps, which keeps V positive.
    jumps = rows_of(noise, _ROW)
    rows = along(rows_of(covariance, _ROW), step / 6, jumps)
    for weight in (4.0, 1.0):
        rows = _carried(slopes, step / 2, transposed(_carried(slopes, step / 2, rows)))
        rows = along(rows, weight * step / 6, jumps)
    put_rows(covariance, rows)


@inner_helper
def _carried(slopes: Any, time: float, apart: Any) -> Any:
    """Where small departures from the mean state have gone after this time."""
    return along(apart, time, _response(slopes, along(apart, time / 2, _response(slopes, apart))))


@inner_helper
def _response(slopes: Any, apart: Any) -> Any:
    """The rate at which a small departure from the mean state changes."""
    by_ends, by_left, caught, onward, brings, ratio, used_1, used_2, fading = slopes
    infected, _, left, latent_1, latent_2, second, ends_1, ends_2, log_drift = apart
    births = by_ends * (ends_1 + ends_2) + by_left * left + caught * log_drift
    waits = 1.0 * (onward > 0)
    onsets = onward * latent_2 + (1 - waits) * births
    return (
        onsets - STAGES * second, onsets, -1.0 * births, waits * births - onward * latent_1,
        onward * (latent_1 - latent_2), STAGES * (infected - 2 * second),
        brings * onsets - (STAGES + ratio) * ends_1 - used_1 * log_drift,
        STAGES * ends_1 - (STAGES + ratio) * ends_2 - used_2 * log_drift, -fading * log_drift,
    )  # fmt: skip
