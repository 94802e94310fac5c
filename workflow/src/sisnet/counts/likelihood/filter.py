"""The likelihood of recorded counts, for any process.

The belief about the state is a few weighted parts, each a mean and a covariance. At each row a part
is carried forward, weighted by the count's likelihood and updated as in a Kalman filter. Parts
merge as they meet. Several are needed at first: a number of new cases can come from few infected,
or from few susceptible.

tests/counts/test_filter.py holds it to the exact forward algorithm and to a particle filter. It is
least accurate where it stays unclear whether a fast epidemic has died out.
"""

import math
from typing import NamedTuple

from sisnet.counts.likelihood.evidence import NO_BOUND, evidence, expected_count
from sisnet.counts.processes import interface
from sisnet.counts.processes.interface import INFECTED, NEW_CASES, SUSCEPTIBLE, Batch
from sisnet.counts.processes.linear_noise import condition
from sisnet.counts.recording.rows import BLANK, ROUND_THE_FIRST, Rows
from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import inner_helper

# A trace's columns are the count's moments before it is seen. A wider trace is given a level from
# 0 to 1, and gets the mean and covariance of the part at that level after the count.
COUNT_MEAN, COUNT_VARIANCE, LEVEL, PART = range(4)
# Of the first counts every fourth is tried, and then those near the ones that fit.
_STRIDE, _NEAR_SCORE = 4, 4.0
# Over this share of the population the process is about linear, so one part can span it.
_LINEAR_SHARE = 0.06
_FEW, _MOST_AT_FIRST = 0.01, 0.98


class Parts(NamedTuple):
    """Room for a belief."""

    log_weights: Floats
    means: Floats
    covariances: Floats
    scores: Floats  # the root of −2 log-probability; negative for a count under the part's mean
    first_counts: Floats  # the mass, mean and variance of the number that each part begins with
    negligible: float  # the share of the heaviest under which a part is dropped


@inner_helper
def filter_each(
    batch: Batch, responses: Floats, rows: Rows, parts: Parts, traces: Floats, totals: Floats
) -> None:
    """Fill in each epidemic's log-likelihood and trace. A trace may hold the last row or none."""
    for one in range(len(totals)):
        interface.prepare(batch.rates, one)
        totals[one] = _filter(batch, one, responses[one], rows, parts, traces[one])


@inner_helper
def _filter(
    batch: Batch, one: int, responses: Floats, rows: Rows, parts: Parts, trace: Floats
) -> float:
    total, used, start = 0.0, len(parts.first_counts), rows.begins[0]
    at_start = interface.process_after(batch, one, start)[0]
    seen, lasted = NEW_CASES if rows.are_new else INFECTED, batch.gamma[one] * rows.lasted
    for part in range(used):
        parts.log_weights[part] = -math.inf
    for row in range(len(rows.counts)):
        count, most = rows.counts[row], NO_BOUND if rows.are_new else rows.tested[row]
        response = responses[min(row, len(responses) - 1)]
        weights = first_moment = second_moment = wanted = 0.0
        nearest = math.inf
        for visit in range(used if row else 2 * used):
            part = visit - used if visit >= used else visit
            if not (row or _is_worth_trying(parts.scores, part, visit < used, nearest)):
                continue
            mean, covariance = parts.means[part], parts.covariances[part]
            mass, infected, variance = parts.first_counts[part]
            is_wide = not row and infected == ROUND_THE_FIRST
            if is_wide:
                wanted = max(count - response[1], 0.5) / response[0]
                infected, variance = _wide_part(_FEW if rows.are_new else wanted, batch.population)
            # New cases scale with a few infected, so a first trial shows how many give the count.
            for is_trial in range(is_wide and rows.are_new, -1, -1):
                if not row:
                    weight = interface.begin(at_start, infected, variance, lasted, mean, covariance)
                    parts.log_weights[part] = math.log(mass * weight)
                mean[NEW_CASES] = covariance[NEW_CASES, :] = covariance[:, NEW_CASES] = 0.0
                interface.advance_between(
                    batch, one, rows.begins[row], rows.times[row], mean, covariance
                )
                if is_trial:
                    needed = _FEW * wanted / max(mean[NEW_CASES], 1e-9)
                    infected, variance = _wide_part(needed, batch.population / 2)
            expected, spread = expected_count(response, mean[seen], covariance[seen, seen])
            if len(trace):
                weight = math.exp(parts.log_weights[part])
                weights, first_moment = weights + weight, first_moment + weight * expected
                second_moment += weight * (spread + expected * expected)
            log_probability = 0.0
            if count != BLANK:
                log_probability, pull, precision, factor = evidence(
                    response, count, most, mean[seen], covariance[seen, seen]
                )
                parts.log_weights[part] += log_probability
                condition(mean, covariance, seen, (pull, precision, factor), batch.counted)
                mean[INFECTED] = min(max(mean[INFECTED], 0.0), batch.population)
            if not row and visit < used:
                # A plain standard score would level off, as the parts widen with their means.
                score = math.copysign(math.sqrt(max(-2 * log_probability, 0.0)), count - expected)
                parts.scores[part], nearest = score, min(nearest, abs(score))
        used, log_probability = _reduce(parts, used, batch)
        total += log_probability
        if len(trace):
            columns = trace[min(row, len(trace) - 1)]
            columns[COUNT_MEAN] = first_moment / weights
            columns[COUNT_VARIANCE] = second_moment / weights - (first_moment / weights) ** 2
            if len(columns) > PART:
                _copy_part(parts, used, columns)
    return total


@inner_helper
def _wide_part(infected: float, most: float) -> tuple[float, float]:
    """A mean and variance under which the first count is about as likely whatever the parameters.

    That is what a prior uniform in log k does too.
    """
    infected = min(infected, _MOST_AT_FIRST * most)
    return infected, infected * min(infected, (most - infected) / 4)


@inner_helper
def _is_worth_trying(scores: Floats, part: int, first_pass: bool, nearest: float) -> bool:
    below = part - part % _STRIDE
    above = min(below + _STRIDE, len(scores) - 1)
    if first_pass or part in (below, above):
        return first_pass and part in (below, above)
    is_near = min(abs(scores[below]), abs(scores[above])) < nearest + _NEAR_SCORE
    return is_near or scores[below] * scores[above] < 0


@inner_helper
def _reduce(parts: Parts, used: int, batch: Batch) -> tuple[int, float]:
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
        if log_weights[part] == -math.inf and top > -math.inf:
            continue
        weight = math.exp(log_weights[part] - top)
        total += weight
        if weight < negligible:
            continue
        if last < 0 or not _can_merge(parts, last, part, weight / (held + weight), batch):
            last, held = last + 1, 0.0
        _merge(means, covariances, last, part, weight / (held + weight))
        held += weight
        log_weights[last] = math.log(held)
    for part in range(last + 1):
        log_weights[part] -= math.log(total)
    return last + 1, top + math.log(total)


@inner_helper
def _can_merge(parts: Parts, one: int, other: int, share: float, batch: Batch) -> bool:
    first = parts.covariances[one, INFECTED, INFECTED]
    second = parts.covariances[other, INFECTED, INFECTED]
    apart = (parts.means[one, INFECTED] - parts.means[other, INFECTED]) ** 2
    within = (1 - share) * first + share * second
    added = share * (1 - share) * apart
    linear = (_LINEAR_SHARE * batch.population) ** 2
    is_near = apart < 16 * (first + second + 1)
    if batch.counted > SUSCEPTIBLE:
        # As many are infected before a peak as after it.
        depleted = parts.means[one, SUSCEPTIBLE] - parts.means[other, SUSCEPTIBLE]
        is_near = is_near and depleted**2 < 16 * linear
    return is_near and (added < 0.1 * within + 0.25 or within + added < linear)


@inner_helper
def _merge(means: Floats, covariances: Floats, into: int, part: int, share: float) -> None:
    """Give `into` the moments of itself with this `share` of `part`; all of it is a plain copy."""
    for one in range(covariances.shape[1]):
        apart = share * (means[part, one] - means[into, one])
        for other in range(covariances.shape[1]):
            kept = covariances[into, one, other] + apart * (means[part, other] - means[into, other])
            own = share * covariances[part, one, other]
            covariances[into, one, other] = own + (1 - share) * kept if share < 1 else own
    for one in range(means.shape[1]):
        kept = (1 - share) * means[into, one] if share < 1 else 0.0
        means[into, one] = kept + share * means[part, one]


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
