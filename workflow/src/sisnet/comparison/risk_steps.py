"""The kernel of `risks`: Metropolis steps on its factors, given the histories.

With the force of infection integrated out, the likelihood is the product of the infections' rates,
over (a constant + the time at risk) to the power of the force's shape.
"""

import math
from typing import NamedTuple

import numpy as np

from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import inner_helper, kernel
from sisnet.runtime.random_bits import next_below, next_uniform

# A run is 2 to this power times as long as those of the layer before.
RUN_BITS = 2
# The factors trade against the share of infection from neighbours, so they need many small steps.
_ROUNDS = 6
# Of a log factor. A pen that is always positive would else be reinfected hundreds of times a gap.
_FURTHEST = 4.0
# A product takes the place of many logarithms, until it is this far from 1.
_SMALLEST = 1e-100
# The rows of a layer's table, which has a column for each group or run. The time at risk has all
# factors in it. A proposal adds `_STEP` to the logarithm, and so `_GAIN` to the infections' log
# rates; a refused one is left with a `_RATIO` of 1.
_LOG, _INFECTIONS, _AT_RISK, _STEP, _RATIO, _GAIN, _PRODUCT = range(7)


class _Layer(NamedTuple):
    """Infection e falls in the column `first + (places[e] >> bits)` of the table."""

    table: Floats
    first: int
    stop: int
    places: Ints
    bits: int


@kernel
def step_risks(
    layers: tuple[Ints, Floats, Floats, Floats, Floats],
    infections: tuple[Ints, Ints, Floats, Floats],
    time_susceptible: Floats,
    force: tuple[float, float, float],
    shares: Floats,
    log_prior: Floats,
    cell: int,
    seed: np.uint64,
) -> tuple[int, float]:
    starts, factors, deviations, priors, of_periods = layers
    groups, periods, inside, outside = infections
    shape, rate, exposed = force
    table, order = np.zeros((_PRODUCT + 1, len(factors))), np.empty(len(factors), np.int64)
    for part in range(len(factors)):
        table[_LOG, part], order[part] = math.log(factors[part]), part
    # How far a step may go that bears on all infections.
    reach, slope, total = 4 / math.sqrt(1 + len(inside)), 0.0, 0.0
    for done in range(_ROUNDS):
        share = shares[cell]
        beside = (rate + share * exposed) / (1 - share)
        for number in range(len(deviations)):
            places, bits = periods if number else groups, RUN_BITS * max(number - 1, 0)
            layer = _Layer(table, starts[number], starts[number + 1], places, bits)
            for case in range(0 if done else len(places)):
                table[_INFECTIONS, layer.first + (places[case] >> bits)] += 1
            total = _split_time(layer, time_susceptible, factors, of_periods)
            deviation = deviations[number]
            # First the factors move in pairs, one up and one down. Then all move apart or together.
            for is_whole in range(2):
                seed, uniform = next_uniform(seed)
                tried = abs(deviation + reach * (2 * uniform - 1))
                if is_whole:
                    _propose_stretch(layer, tried / deviation)
                else:
                    seed = _propose_pairs(seed, layer, order, deviation, 1 - share)
                _weigh(layer, inside, outside, share / (1 - share))
                size = layer.stop - layer.first if is_whole else 2
                for first in range(layer.first, layer.stop - size + 1, size):
                    gain = added = 0.0
                    for part in order[first : first + size]:
                        step, log = table[_STEP, part], table[_LOG, part]
                        gain += table[_GAIN, part]
                        gain -= 0 if is_whole else step * (log + step / 2) / deviation**2
                        added += table[_AT_RISK, part] * (table[_RATIO, part] - 1)
                    if is_whole:
                        gain += _gain_of_prior(priors[number], deviation, tried)
                    seed, uniform = next_uniform(seed)
                    if math.log(uniform) < gain - shape * math.log(1 + added / (beside + total)):
                        total, deviation = total + added, tried if is_whole else deviation
                    else:
                        for part in order[first : first + size]:
                            table[_STEP, part], table[_RATIO, part] = 0, 1
                _apply(layer, factors, outside, of_periods)
            seed, deviations[number] = _step_deviation(seed, layer, deviation, priors[number])

        seed, uniform = next_uniform(seed)
        other = cell + math.floor(len(shares) * reach * (uniform - 0.5) + 0.5)
        tilt = exposed - total
        if other != cell and 0 <= other < len(shares):
            gain = _gain_of_share(inside, outside, share, shares[other])
            gain -= shape * math.log1p(
                (shares[other] - share) * tilt / (rate + total + share * tilt)
            )
            seed, uniform = next_uniform(seed)
            if math.log(uniform) < gain + log_prior[other] - log_prior[cell]:
                cell, share = other, shares[other]
        slope -= shape * tilt / (rate + total + share * tilt)
        for case in range(len(inside)):
            excess = inside[case] - outside[case]
            slope += excess / (outside[case] + share * excess)
    return cell, slope / _ROUNDS


@inner_helper
def _split_time(
    layer: _Layer, time_susceptible: Floats, of_groups: Floats, of_periods: Floats
) -> float:
    """Fill in the layer's times at risk, and return their sum."""
    for part in range(layer.first, layer.stop):
        layer.table[_AT_RISK, part] = 0
    total = 0.0
    for group in range(len(time_susceptible)):
        for period in range(len(of_periods)):
            time = time_susceptible[group, period] * of_groups[group] * of_periods[period]
            part = layer.first + (period >> layer.bits) if layer.first else group
            layer.table[_AT_RISK, np.uint64(part)] += time
            total += time
    return total


@inner_helper
def _propose_pairs(
    seed: np.uint64, layer: _Layer, order: Ints, deviation: float, weight: float
) -> np.uint64:
    """Shuffle `order` into pairs. About the share `weight` of infections bears on a factor."""
    table = layer.table
    for place in range(layer.first, layer.stop):
        seed, ahead = next_below(seed, layer.stop - place)
        other = place + np.int64(ahead)
        order[place], order[other] = order[other], order[place]
        table[_STEP, order[place]] = 0
    for place in range(layer.first, layer.stop - 1, 2):
        up, down = order[place], order[place + 1]
        precision = 2 / deviation**2 + weight * (table[_INFECTIONS, up] + table[_INFECTIONS, down])
        seed, uniform = next_uniform(seed)
        table[_STEP, up] = 7 * (uniform - 0.5) / math.sqrt(precision)
        table[_STEP, down] = -table[_STEP, up]
    return seed


@inner_helper
def _propose_stretch(layer: _Layer, factor: float) -> None:
    logs = layer.table[_LOG]
    # It is 0 but for rounding, which stretch after stretch would blow up.
    mean = 0.0
    for part in range(layer.first, layer.stop):
        mean += logs[part] / (layer.stop - layer.first)
    for part in range(layer.first, layer.stop):
        layer.table[_STEP, part] = (logs[part] - mean) * factor - logs[part]


@inner_helper
def _weigh(layer: _Layer, inside: Floats, outside: Floats, odds: float) -> None:
    """Fill in the ratios and the gains of the steps. `odds` are those of the share."""
    table = layer.table
    for part in range(layer.first, layer.stop):
        table[_RATIO, part] = math.exp(table[_STEP, part])
        table[_GAIN, part], table[_PRODUCT, part] = 0, 1
    for case in range(len(inside)):
        own, by_contact = (
            np.uint64(layer.first + (layer.places[case] >> layer.bits)),
            odds * inside[case],
        )
        ratio = (outside[case] * table[_RATIO, own] + by_contact) / (outside[case] + by_contact)
        table[_PRODUCT, own] *= ratio
        if not _SMALLEST < table[_PRODUCT, own] < 1 / _SMALLEST:
            table[_GAIN, own] += math.log(table[_PRODUCT, own])
            table[_PRODUCT, own] = 1
    for part in range(layer.first, layer.stop):
        table[_GAIN, part] += math.log(table[_PRODUCT, part])
        if abs(table[_LOG, part] + table[_STEP, part]) > _FURTHEST:
            table[_GAIN, part] = -math.inf


@inner_helper
def _apply(layer: _Layer, factors: Floats, outside: Floats, of_periods: Floats) -> None:
    table, first = layer.table, layer.first
    for part in range(first, layer.stop):
        table[_LOG, part] += table[_STEP, part]
        table[_AT_RISK, part] *= table[_RATIO, part]
        factors[part] *= table[_RATIO, part]
    for case in range(len(outside)):
        outside[case] *= table[_RATIO, np.uint64(first + (layer.places[case] >> layer.bits))]
    for period in range(len(of_periods) if first else 0):
        of_periods[period] *= table[_RATIO, first + (period >> layer.bits)]


@inner_helper
def _step_deviation(
    seed: np.uint64, layer: _Layer, deviation: float, prior: Floats
) -> tuple[np.uint64, float]:
    """With the factors held. Their logarithms add up to 0, so one of them is not free."""
    free, squares = layer.stop - layer.first - 1, 0.0
    for part in range(layer.first, layer.stop):
        squares += layer.table[_LOG, part] ** 2
    seed, uniform = next_uniform(seed)
    step = 5 * (uniform - 0.5) / math.sqrt(1 + free)
    tried = deviation * math.exp(step)
    gain = _gain_of_prior(prior, deviation, tried) + squares * (deviation**-2 - tried**-2) / 2
    seed, uniform = next_uniform(seed)
    return seed, tried if math.log(uniform) < gain + (1 - free) * step else deviation


@inner_helper
def _gain_of_prior(prior: Floats, deviation: float, tried: float) -> float:
    """`prior` has the shape and the mean of the variance."""
    shape, mean = prior[0], prior[1]
    return (2 * shape - 1) * math.log(tried / deviation) + shape * (deviation**2 - tried**2) / mean


@inner_helper
def _gain_of_share(inside: Floats, outside: Floats, share: float, tried: float) -> float:
    gain, product = 0.0, 1.0
    for case in range(len(inside)):
        excess = inside[case] - outside[case]
        product *= (outside[case] + tried * excess) / (outside[case] + share * excess)
        if not _SMALLEST < product < 1 / _SMALLEST:
            gain, product = gain + math.log(product), 1.0
    return gain + math.log(product)
