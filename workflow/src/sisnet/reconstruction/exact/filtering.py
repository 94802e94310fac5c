"""Beliefs about an epidemic's true states, from a faulty record of them: the forward kernel.

A filter keeps each node's chance c of being infected given the record so far, and treats the nodes
as independent. The series is cut into segments that are filtered side by side, so that the loops
vectorise: arrays are nodes by steps of a segment by segments, in single precision.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import helper, inner_helper, kernel

ONE, HALF, TINY = np.float32(1), np.float32(0.5), np.float32(1e-7)
# So many factors between 1e-7 and 1e7 multiply safely in double precision.
_FACTORS = 32
_TAYLOR = tuple(np.float32(1 / math.factorial(power)) for power in range(9, 0, -1))


class Model(NamedTuple):
    """The neighbours of node i are `neighbours[starts[i]:starts[i + 1]]`.

    `own` holds each node's β, spontaneous infection and recovery, in three rows: chances for
    steps, and rates for snapshots. `rates` is a `Rates`. `season` has each step's factor on
    spontaneous infection.
    """

    starts: Ints
    neighbours: Ints
    own: Floats
    rates: Floats
    season: Floats


class Beliefs(NamedTuple):
    """What the filter fills in, but for each segment's first belief.

    - `pressures`: for steps, a susceptible node's chance of escape; for snapshots, its hazard of
      infection summed over the gap.
    - `infectious`: for snapshots, the share of the gap for which a node is expected to be infected.
    - `fits`: the chance of each recorded state, given the record before its step.
    - `levels`, `restarted`, `log_likelihoods`: for each step, spontaneous infection as a multiple
      of the usual, the chance that the step was a restart, and its log likelihood.
    """

    infected: Floats
    pressures: Floats
    infectious: Floats
    fits: Floats
    levels: Floats
    restarted: Floats
    log_likelihoods: Floats


@helper
def record_chances(record: int, positive: float, negative: float) -> tuple[Any, Any]:
    """The chance of a recorded state if the node is infected, and if it is not."""
    if_infected = ONE - negative if record > 0 else negative
    if_not = positive if record > 0 else ONE - positive
    return (ONE if record < 0 else if_infected), (ONE if record < 0 else if_not)


@helper
def _growth(x: Any) -> Any:
    """(exp(x) − 1) / x as a polynomial, which vectorises where exp does not."""
    total = np.float32(0)
    for coefficient in _TAYLOR:
        total = total * x + coefficient
    return total


@helper
def decay(x: Any) -> tuple[Any, Any]:
    """exp(−x), and its mean from 0 to x; within 0.0002 for all x from 0 up."""
    growth = _growth(min(x, np.float32(1000)))
    left = ONE / (ONE + x * growth)
    return left, growth * left


@inner_helper
def _sum_neighbours(model: Model, node: int, values: Floats, t: int, total: Floats) -> None:
    for k in range(len(total)):
        total[k] = 0
    for slot in range(model.starts[node], model.starts[node + 1]):
        source = values[model.neighbours[slot], t]
        for k in range(len(total)):
            total[k] += source[k]


@inner_helper
def _expect_infectious(model: Model, beliefs: Beliefs, t: int, gap: Floats, share: Floats) -> None:
    """Each node's mean state over the gap. An infection passed on early counts for less, as it
    may be over by the next visit."""
    level = beliefs.levels[t]
    for node in range(len(beliefs.infected)):
        tau, outside, gamma = model.own[0, node], model.own[1, node], model.own[2, node]
        now, mean = beliefs.infected[node, t], beliefs.infectious[node, t]
        degree = np.float32(model.starts[node + 1] - model.starts[node])
        _sum_neighbours(model, node, beliefs.infected, t, mean)
        for k in range(len(gap)):
            cure = min(gamma * gap[k], np.float32(1000))
            memory = ONE / _growth(cure)
            # The neighbours' states fade too, towards the prevalence.
            sources = memory * mean[k] + (ONE - memory) * degree * share[k]
            hazard = (outside * level[k] + tau * sources) * gap[k]
            settled = hazard / (hazard + cure)
            mean[k] = settled + (now[k] - settled) * memory * decay(hazard)[1]


@inner_helper
def _predict_gap(model: Model, beliefs: Beliefs, node: int, t: int, gap: Floats) -> None:
    tau, outside, gamma = model.own[0, node], model.own[1, node], model.own[2, node]
    hazard, level = beliefs.pressures[node, t], beliefs.levels[t]
    now, then = beliefs.infected[node, t], beliefs.infected[node, t + 1]
    _sum_neighbours(model, node, beliefs.infectious, t, hazard)
    for k in range(len(gap)):
        hazard[k] = (outside * level[k] + tau * hazard[k]) * gap[k]
        cure = gamma * gap[k]
        then[k] = now[k] + ((ONE - now[k]) * hazard[k] - now[k] * cure) * decay(hazard[k] + cure)[1]


@inner_helper
def _predict_step(model: Model, beliefs: Beliefs, node: int, t: int) -> None:
    beta, spontaneous, recovery = model.own[0, node], model.own[1, node], model.own[2, node]
    escape, level = beliefs.pressures[node, t], beliefs.levels[t]
    now, then = beliefs.infected[node, t], beliefs.infected[node, t + 1]
    hazard = -math.log1p(-spontaneous)
    for k in range(len(now)):
        escape[k] = decay(np.float32(hazard) * level[k])[0]
    for slot in range(model.starts[node], model.starts[node + 1]):
        source = beliefs.infected[model.neighbours[slot], t]
        for k in range(len(now)):
            escape[k] *= ONE - beta * source[k]
    for k in range(len(now)):
        then[k] = now[k] * (ONE - recovery) + (ONE - now[k]) * (ONE - escape[k])


@kernel
def filter_forwards(
    model: Model, recorded: Ints, gaps: Floats, usual_share: float, beliefs: Beliefs
) -> None:
    """`recorded` holds the state that each move ends in. `gaps` is empty for steps."""
    positive, negative, restart = model.rates[3], model.rates[4], model.rates[5]
    seeded, fading, tracking = model.rates[6], math.log1p(-model.rates[7]), model.rates[8]
    population, length, width = recorded.shape
    work, share = np.empty((4, width)), np.empty(width, np.float32)
    as_move, as_restart, log_as_move, log_as_restart = work[0], work[1], work[2], work[3]
    for t in range(length):
        for k in range(width):
            log_as_move[k] = log_as_restart[k] = share[k] = 0
        for node in range(population):
            now = beliefs.infected[node, t]
            for k in range(width):
                share[k] += now[k]
        for k in range(width):
            as_restart[k] = restart * math.exp(max(fading * share[k], -20.0))
            as_move[k] = 1 - as_restart[k]
            share[k] /= population
            level = (1 - tracking) * model.season[t, k]
            beliefs.levels[t, k] = level + tracking * share[k] / usual_share
        if len(gaps):
            _expect_infectious(model, beliefs, t, gaps[t], share)
        for node in range(population):
            if len(gaps):
                _predict_gap(model, beliefs, node, t, gaps[t])
            else:
                _predict_step(model, beliefs, node, t)
            record, fit = recorded[node, t], beliefs.fits[node, t]
            then = beliefs.infected[node, t + 1]
            for k in range(width):
                if_infected, if_not = record_chances(record[k], positive, negative)
                ill = max(then[k], TINY) * if_infected
                fit[k] = ill + max(ONE - then[k], TINY) * if_not
                then[k] = ill / fit[k]
                as_move[k] *= fit[k]
                as_restart[k] *= seeded * if_infected + (ONE - seeded) * if_not
            if (population - 1 - node) % _FACTORS == 0:
                for k in range(width):
                    log_as_move[k] += math.log(as_move[k])
                    log_as_restart[k] += math.log(as_restart[k])
                    as_move[k] = as_restart[k] = 1.0
        weight = beliefs.restarted[t]
        for k in range(width):
            beliefs.log_likelihoods[t, k] = total = np.logaddexp(log_as_move[k], log_as_restart[k])
            weight[k] = math.exp(max(log_as_restart[k] - total, -30.0))
        for node in range(population):
            record, then = recorded[node, t], beliefs.infected[node, t + 1]
            for k in range(width):
                if_infected, if_not = record_chances(record[k], positive, negative)
                fresh = seeded * if_infected / (seeded * if_infected + (ONE - seeded) * if_not)
                then[k] += weight[k] * (fresh - then[k])


@helper
def log_product(factors: Floats) -> float:
    """The sum of logarithms, taking only one for many factors."""
    width = -(-len(factors) // _FACTORS)
    products = np.empty(width)
    for index in range(width):
        products[index] = 1.0
    for start in range(0, len(factors), width):
        part = factors[start : start + width]
        for index in range(len(part)):
            products[index] *= part[index]
    total = 0.0
    for index in range(width):
        total += math.log(products[index])
    return total
