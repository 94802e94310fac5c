"""The likelihood of recorded counts, for any process.

The belief about the state is a few weighted parts, each a mean and a covariance. At each row a part
is carried forward, weighted by the count's likelihood and updated as in a Kalman filter. Parts
merge as they meet. Several are needed at first: a number of new cases can come from few infected,
or from few susceptible.
"""

import math
from typing import Any, NamedTuple, Self

import numpy as np

from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import inner_helper
from sisnet.surrogate.hidden.observation import (
    UNBOUNDED,
    Observation,
    evidence,
    expected_count,
)
from sisnet.surrogate.hidden.process import (
    INFECTED,
    NEW_CASES,
    SUSCEPTIBLE,
    advance,
    begin,
    prior_weight,
)
from sisnet.surrogate.hidden.rows import BLANK, Rows

# A trace's columns: the count's moments before it is seen, and the number infected's after.
COUNT_MEAN, COUNT_VARIANCE, INFECTED_MEAN, INFECTED_VARIANCE = range(4)
# A wider trace is given a level from 0 to 1, and gets the mean and covariance of the part at it.
LEVEL, PART = 4, 5
# Of the first counts every fourth is tried, and then those near the ones that fit.
_STRIDE, _NEAR_SCORE = 4, 4.0
# A part can trail far for some rows, and then be the only one that fits.
_NEGLIGIBLE = 1e-15
# Over this share of the population the process is about linear, so one part can span it.
_LINEAR_SHARE = 0.06


class Parts(NamedTuple):
    """Room for a belief."""

    log_weights: Floats
    means: Floats
    covariances: Floats
    scores: Floats  # how many standard deviations the count lay above each part's mean
    scratch: Floats
    negligible: float = _NEGLIGIBLE  # the share of the heaviest under which a part is dropped

    @classmethod
    def empty(cls, count: int, state_size: int, carried: int = 0) -> Self:
        means, covariances = (
            np.empty((count, state_size + carried)),
            np.empty((count, state_size, state_size)),
        )
        return cls(np.empty(count), means, covariances, np.empty(count), np.empty(state_size))


@inner_helper
def run_filter(
    process: Any,
    parts: Parts,
    observation: Observation,
    rows: Rows,
    gamma: float,
    first_counts: Floats,
    trace: Floats,
) -> float:
    """The log-likelihood. `trace` is filled for each row, unless it is empty."""
    total = 0.0
    for series in range(len(rows.lasted)):
        used, lasted = len(first_counts), gamma * rows.lasted[series]
        for part in range(used):
            parts.log_weights[part] = -math.inf
        for row in range(rows.starts[series], rows.starts[series + 1]):
            count, tested = rows.counts[row], rows.tested[row]
            gap, is_first = gamma * rows.gaps[row], row == rows.starts[series]
            weights = first_moment = second_moment = 0.0
            nearest = math.inf
            for visit in range(2 * used if is_first else used):
                part = visit - used if visit >= used else visit
                if is_first and not _is_worth_trying(parts.scores, part, visit < used, nearest):
                    continue
                mean, covariance = parts.means[part], parts.covariances[part]
                if is_first:
                    mass, infected = first_counts[part, 0], first_counts[part, 1]
                    begin(process, infected, first_counts[part, 2], mean, covariance)
                    mass *= prior_weight(process, infected, lasted)
                    parts.log_weights[part] = math.log(mass)
                advance(process, gap, mean, covariance)
                log_probability, expected, spread = _observe(
                    observation, count, tested, mean, covariance, parts.scratch
                )
                if len(trace):
                    weight = math.exp(parts.log_weights[part])
                    weights, first_moment = weights + weight, first_moment + weight * expected
                    second_moment += weight * (spread + expected * expected)
                parts.log_weights[part] += log_probability
                if visit < used:
                    score = (count - expected) / math.sqrt(spread + 0.25) if count != BLANK else 0.0
                    parts.scores[part], nearest = score, min(nearest, abs(score))
            used, log_probability = _reduce(parts, used, observation.population)
            total += log_probability
            if len(trace):
                trace[row, COUNT_MEAN] = first_moment / weights
                trace[row, COUNT_VARIANCE] = second_moment / weights - (first_moment / weights) ** 2
                trace[row, INFECTED_MEAN], trace[row, INFECTED_VARIANCE] = _infected(parts, used)
                if trace.shape[1] > PART:
                    _copy_part(parts, used, trace[row])
    return total


@inner_helper
def _is_worth_trying(scores: Floats, part: int, first_pass: bool, nearest: float) -> bool:
    below = part - part % _STRIDE
    above = min(below + _STRIDE, len(scores) - 1)
    if first_pass or part in (below, above):
        return first_pass and part in (below, above)
    is_near = min(abs(scores[below]), abs(scores[above])) < nearest + _NEAR_SCORE
    return is_near or scores[below] * scores[above] < 0


@inner_helper
def _observe(
    observation: Observation,
    count: int,
    tested: int,
    mean: Floats,
    covariance: Floats,
    shared: Floats,
) -> tuple[float, float, float]:
    """Update a part in place. Returns the count's log-probability, mean and variance.

    `shared` is room for each state's covariance with the one that is seen.
    """
    seen = NEW_CASES if tested == UNBOUNDED else INFECTED
    if count == BLANK:
        expected, spread, _ = expected_count(
            observation, tested, mean[seen], covariance[seen, seen]
        )
        return 0.0, expected, spread
    log_probability, expected, spread, pull, precision, factor = evidence(
        observation, count, tested, mean[seen], covariance[seen, seen]
    )
    for one in range(len(shared)):
        shared[one] = covariance[one, seen]
    for one in range(len(shared)):
        mean[one] += pull * shared[one]
        for other in range(len(shared)):
            explained = precision * shared[one] * shared[other]
            covariance[one, other] = factor * (covariance[one, other] - explained)
    mean[INFECTED] = min(max(mean[INFECTED], 0.0), observation.population)
    covariance[INFECTED, INFECTED] = max(covariance[INFECTED, INFECTED], 0.0)
    return log_probability, expected, spread


@inner_helper
def _reduce(parts: Parts, used: int, population: int) -> tuple[int, float]:
    """Drop and merge parts, and scale their weights to 1. Returns their number and the scale."""
    log_weights, means, covariances, _, _, negligible = parts
    top = log_weights[0]
    if used == 1:
        log_weights[0] = 0.0
        return used, top
    for part in range(used):
        top = max(top, log_weights[part])
    last, held, total = -1, 0.0, 0.0
    for part in range(used):
        weight = math.exp(log_weights[part] - top)
        total += weight
        if weight < negligible:
            continue
        if last < 0 or not _can_merge(parts, last, part, weight / (held + weight), population):
            last, held = last + 1, 0.0
        _merge(means, covariances, last, part, weight / (held + weight))
        held += weight
        log_weights[last] = math.log(held)
    for part in range(last + 1):
        log_weights[part] -= math.log(total)
    return last + 1, top + math.log(total)


@inner_helper
def _can_merge(parts: Parts, one: int, other: int, share: float, population: int) -> bool:
    first = parts.covariances[one, INFECTED, INFECTED]
    second = parts.covariances[other, INFECTED, INFECTED]
    apart = (parts.means[one, INFECTED] - parts.means[other, INFECTED]) ** 2
    within = (1 - share) * first + share * second
    added = share * (1 - share) * apart
    linear = (_LINEAR_SHARE * population) ** 2
    is_near = apart < 16 * (first + second + 1)
    if parts.covariances.shape[1] > SUSCEPTIBLE:
        # As many are infected before a peak as after it.
        depleted = parts.means[one, SUSCEPTIBLE] - parts.means[other, SUSCEPTIBLE]
        is_near = is_near and depleted**2 < 16 * linear
    return is_near and (added < 0.1 * within + 0.25 or within + added < linear)


@inner_helper
def _merge(means: Floats, covariances: Floats, into: int, part: int, share: float) -> None:
    """Give `into` the moments of itself with this `share` of `part`; all of it is a plain copy."""
    for one in range(covariances.shape[1]):
        for other in range(covariances.shape[1]):
            value = covariances[part, one, other]
            if share < 1:
                apart = (means[part, one] - means[into, one]) * (
                    means[part, other] - means[into, other]
                )
                value = share * value + (1 - share) * (
                    covariances[into, one, other] + share * apart
                )
            covariances[into, one, other] = value
    for one in range(means.shape[1]):
        kept = (1 - share) * means[into, one] if share < 1 else 0.0
        means[into, one] = kept + share * means[part, one]


@inner_helper
def _infected(parts: Parts, used: int) -> tuple[float, float]:
    mean = variance = 0.0
    for part in range(used):
        mean += math.exp(parts.log_weights[part]) * parts.means[part, INFECTED]
    for part in range(used):
        apart = (parts.means[part, INFECTED] - mean) ** 2
        own = parts.covariances[part, INFECTED, INFECTED]
        variance += math.exp(parts.log_weights[part]) * (own + apart)
    return mean, variance


@inner_helper
def _copy_part(parts: Parts, used: int, columns: Floats) -> None:
    part, below = 0, math.exp(parts.log_weights[0])
    while part + 1 < used and below < columns[LEVEL]:
        part += 1
        below += math.exp(parts.log_weights[part])
    length, size = parts.means.shape[1], parts.covariances.shape[1]
    for one in range(length):
        columns[PART + one] = parts.means[part, one]
    for one in range(size * size):
        columns[PART + length + one] = parts.covariances[part, one // size, one % size]
