"""The state of an outbreak with staged periods on a network, and its moments over time.

The means are the edge-based model's (Miller, Slim and Volz 2012). It follows the ends of links at
which an infectious node has not yet transmitted, whoever is at the other end. Time is in units of
the infectious period.
"""

import math
from typing import Any, NamedTuple

from sisnet.counts.model_error import rate_noise
from sisnet.counts.processes import interface
from sisnet.counts.processes.drift import FADING, drifted
from sisnet.counts.processes.interface import INFECTED, NEW_CASES, SUSCEPTIBLE
from sisnet.counts.processes.linear_noise import add_jumps, limit
from sisnet.counts.processes.sir.depletion import DEGREE, EXCESS, EXCESS_PAIRS, OPEN, THETA, read_at
from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import implements, inner_helper, stack_matrix
from sisnet.runtime.lanes import put_rows, rows_of, transposed

# After the infectious, the onsets and the susceptibles: those in each latent stage, those in the
# second infectious stage, the live ends in each infectious stage, and the drift's logarithm.
LATENT_1, LATENT_2, SECOND, ENDS_1, ENDS_2, LOG_DRIFT, STATE_SIZE = range(3, 10)
# Carried along: the ends that a node of each latent stage will bring, and the share that has
# escaped infection from outside.
BRINGS_1, BRINGS_2, SPARED, CARRIED = 9, 10, 11, 3
# The rate at which an infectious stage ends.
STAGES = 2
# A link then transmits 94 times in 100. Faster rates would only make the equations stiff.
FASTEST_RATIO = 6.0
TINY = 1e-9
# A step lasts at most this many relaxation times.
_STEP = 1.8
# Only a state that no counts support is faster, and it must not take long to refute.
_FASTEST_DEPLETION = 10.0
_ROW = (0.0,) * STATE_SIZE
_SQUARE = (_ROW,) * STATE_SIZE


class Staged(NamedTuple):
    table: Floats  # of `depletion`
    at_risk: float  # those within reach who were not immune before the outbreak
    not_immune: float  # as a share
    ratio: float  # τ times the infectious period
    outside: float
    onward: float  # the rate at which a latent stage ends; 0 where there is none
    drift: float
    generation: float  # about the time from one infection to the next
    discrepancy: float


class Contagion(NamedTuple):
    """What the susceptibles' degrees mean for the next infections."""

    hits: float  # the chance that an end leads to a susceptible node
    per_node: float  # by how much each infection lowers that chance
    brings: float  # the live ends of a node that is infected along a link
    from_outside: float  # those of one that is infected from outside
    lumps: float  # E[n (n − 1)] / E[n]² of a node's ends


@inner_helper
def contagion_at(own: Staged, susceptible: float, spared: float) -> Contagion:
    table, left = own.table, susceptible / (own.at_risk * spared + TINY)
    theta = max(read_at(table, left, THETA), 0.02)
    excess, degree = read_at(table, left, EXCESS), read_at(table, left, DEGREE)
    # The last few susceptibles are hit no more often than their own links allow.
    most = max(susceptible, 0.0) * degree / (theta * own.at_risk * table[0, DEGREE])
    hits = own.not_immune * min(spared * read_at(table, left, OPEN) * theta, most)
    return Contagion(
        hits, own.not_immune * excess / (theta * own.at_risk * table[0, DEGREE]), excess / theta,
        degree / theta, read_at(table, left, EXCESS_PAIRS) / (excess * excess + TINY),
    )  # fmt: skip


@inner_helper
def ratio_now(own: Staged, mean: Floats) -> float:
    return min(own.ratio * drifted(mean, LOG_DRIFT), FASTEST_RATIO)


@inner_helper
def companions(lumps: float, brings: float, ratio: float) -> tuple[float, float]:
    """In each infectious stage, the live ends of the node that a live end belongs to."""
    lasting = (STAGES + ratio) / (STAGES + 2 * ratio)
    return 1 + lumps * brings * lasting, 1 + lumps * brings * lasting * lasting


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
    pace = max(own.onward, STAGES + ratio, rise + 2 * _depletion(near, ratio, ends))
    step = time / math.ceil(time * (pace + own.outside) / _STEP)

    escapes = math.exp(-own.outside * step / 2) if own.outside else 1.0
    halfway = left * escapes / (1 + step / 2 * ratio * ends * near.hits / (left + TINY))
    near = contagion_at(own, halfway, mean[SPARED] * escapes)
    middle = _move_means(own, near, ratio, halfway, step, mean)
    mean[SPARED] *= escapes * escapes
    mean[LOG_DRIFT] /= 1 + FADING * step / own.generation
    _spread(own, near, ratio, middle, step, covariance)
    return step


@inner_helper
def _depletion(near: Contagion, ratio: float, ends: float) -> float:
    """The rate at which the chance of a hit falls."""
    return min(ratio * ends * near.per_node, _FASTEST_DEPLETION)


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


@inner_helper
def _spread(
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
        ratio * near.hits, _depletion(near, ratio, ends) + own.outside, caught, onward, brings,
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


@inner_helper
def along(x: Any, length: float, y: Any) -> Any:
    """x + length · y, for tuples of the state's size, which stay in registers."""
    return (
        x[0] + length * y[0], x[1] + length * y[1], x[2] + length * y[2],
        x[3] + length * y[3], x[4] + length * y[4], x[5] + length * y[5],
        x[6] + length * y[6], x[7] + length * y[7], x[8] + length * y[8],
    )  # fmt: skip
