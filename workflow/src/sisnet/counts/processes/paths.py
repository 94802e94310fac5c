"""Sample paths of any process, at a cost that hardly grows with the population."""

import math
from typing import Any

import numpy as np

from sisnet.counts.processes import interface
from sisnet.counts.processes.interface import INFECTED, NEW_CASES, SUSCEPTIBLE, Batch
from sisnet.counts.processes.whole_numbers import draw_count, gaussian_score
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import inner_helper
from sisnet.runtime.random_bits import next_uniform, stream

# A path's columns are the state, with the new cases since the time before. Where there is room,
# they go on with the highest number infected since that time, and when it was.
TOP, TOP_TIME = -2, -1


@inner_helper
def run_paths(
    batch: Batch,
    chosen: Ints,
    beliefs: tuple[Floats, Floats, Floats],
    times: Floats,
    until_gone: bool,
    seed: np.uint64,
    paths: Floats,
) -> None:
    """Fill in a path for each `chosen` epidemic, at each of its own rising `times`.

    It starts at the first, from a draw of its belief: a mean, a covariance, and the level of the
    number infected in its distribution. `until_gone` stops it once nobody is infected.
    The belief is left at the path's last state. Each path has its own random numbers after each
    time, so that those of one seed stay alike under other rates.
    """
    means, covariances, levels = beliefs
    has_tops = paths.shape[2] > covariances.shape[1]
    for path in range(len(chosen)):
        one, mean, covariance = chosen[path], means[path], covariances[path]
        if path == 0 or one != chosen[path - 1]:
            interface.prepare(batch.rates, one)
        now, first, level = times[path, 0], INFECTED, levels[path]
        row, cases, before, step, top, top_time = 0, 0.0, 0.0, 0.0, -1.0, now
        process, state = interface.process_after(batch, one, now)[0], stream(seed, path << 20)
        # This moves nothing, but lets the process mend a state that it cannot be in.
        interface.advance(process, 0.0, mean, covariance)
        while row < times.shape[1]:
            highest, when = 0.0, now
            if first == INFECTED or covariance[INFECTED, INFECTED] > 0:
                variance = covariance[INFECTED, INFECTED]
                state = _draw_state(process, mean, covariance, first, level, batch.counted, state)
                if first == NEW_CASES and has_tops:
                    state, highest = _bridge(before, mean, variance, state)
                    highest = min(
                        highest, interface.upper_bound(process, INFECTED, mean, covariance)
                    )
                    when = now - step / 2
                state, level = next_uniform(state)
            cases += mean[NEW_CASES] if first == NEW_CASES else 0.0
            mean[NEW_CASES], first, before = 0.0, NEW_CASES, mean[INFECTED]
            if max(highest, before) > top:
                top, top_time = max(highest, before), when

            end = times[path, row]
            if now >= end or (until_gone and _is_gone(mean, batch.counted)):
                columns = paths[path, row]
                for place in range(len(covariance)):
                    columns[place] = mean[place]
                columns[NEW_CASES] = max(cases, 0)
                if has_tops:
                    columns[TOP], columns[TOP_TIME] = top, top_time
                row, cases, now, top, top_time = row + 1, 0.0, end, before, end
                state = stream(seed, (path << 20) + row)
                continue
            process, until = interface.process_after(batch, one, now)
            time = batch.gamma[one] * (min(until, end) - now)
            state, passed = interface.simulate(process, time, mean, covariance, state)
            step = passed / batch.gamma[one]
            now = min(until, end) if passed >= time else now + step


@inner_helper
def _is_gone(mean: Floats, counted: int) -> bool:
    """Every count after the susceptibles is of the infection, in some stage."""
    carried = mean[INFECTED]
    for one in range(SUSCEPTIBLE + 1, counted):
        carried += mean[one]
    return carried == 0


@inner_helper
def _bridge(
    before: float, mean: Floats, variance: float, state: np.uint64
) -> tuple[np.uint64, float]:
    """Between the two ends of a leap, the most infected are those of a Brownian bridge.

    A plateau holds the count, so that its `variance` stays far under the number of events. The
    leap then counts as many short bridges, of which the highest is taken.
    """
    after, events = mean[INFECTED], max(2 * mean[NEW_CASES] + before - mean[INFECTED], 0.0)
    bridges = max(events / (4 * variance + 1), 1.0)
    state, uniform = next_uniform(state)
    reach = math.sqrt((after - before) ** 2 - 2 * events / bridges * math.log(uniform / bridges))
    return state, (after + before + reach) / 2 - 0.5


@inner_helper
def _draw_state(
    process: Any,
    mean: Floats,
    covariance: Floats,
    first: int,
    level: float,
    counted: int,
    state: np.uint64,
) -> np.uint64:
    """Each number given those before. They replace the means, and the covariance ends 0."""
    size = len(covariance)
    for turn in range(size):
        one = first if turn == 0 else turn - (turn <= first)
        variance, most = covariance[one, one], interface.upper_bound(process, one, mean, covariance)
        if one < counted:
            drawn = draw_count(level, mean[one], variance, most)
        else:
            drawn = mean[one] + math.sqrt(max(variance, 0.0)) * gaussian_score(level)
        state, level = next_uniform(state)
        # Only the numbers that are still to be drawn learn of it.
        for other in range(turn + (turn >= first), size if variance > 1e-9 else 0):
            slope = covariance[one, other] / variance if other != one else 0.0
            mean[other] += slope * (drawn - mean[one])
            for third in range(turn + (turn >= first), size):
                covariance[other, third] -= slope * covariance[one, third]
        mean[one] = drawn
        for other in range(size):
            covariance[one, other] = covariance[other, one] = 0.0
    return state
