"""Whole numbers from a mean and a variance."""

import math
from typing import Any

import numpy as np

from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import inner_helper, kernel

# Above this mean a count is drawn as a rounded gamma variable.
_LARGE_MEAN = 12.0
_LARGE_SPREAD = 100.0


def draw_like(levels: Floats, means: Any, variances: Any, most: Any) -> Floats:
    """`draw_count` for arrays that broadcast to the shape of `levels`."""
    cases = np.stack(np.broadcast_arrays(levels, means, variances, most), axis=-1)
    return draw_counts(cases.reshape(-1, 4)).reshape(levels.shape)


@kernel
def draw_counts(cases: Floats) -> Floats:
    """For each row of the arguments of `draw_count`."""
    counts = np.empty(len(cases))
    for row in range(len(cases)):
        counts[row] = draw_count(cases[row, 0], cases[row, 1], cases[row, 2], cases[row, 3])
    return counts


@inner_helper
def draw_count(level: float, mean: float, variance: float, most: float) -> float:
    """The quantile of a binomial or negative binomial with about these moments, up to `most`."""
    most = max(math.floor(most + 1e-6), 0.0)
    # Near its bound a count is skewed the other way, like the number that it falls short by.
    is_high = 2 * mean > most
    drawn = _quantile(1 - level if is_high else level, min(mean, most - mean), variance, most)
    return most - drawn if is_high else drawn


@inner_helper
def gaussian_score(level: float) -> float:
    """The standard Gaussian's quantile, by the two ratios of Beasley and Springer (1977)."""
    apart = level - 0.5
    if abs(apart) <= 0.42:
        x = apart * apart
        above = 2.50662823884 + x * (-18.61500062529 + x * (41.39119773534 - x * 25.44106049637))
        below = -8.47351093090 + x * (23.08336743743 + x * (-21.06224101826 + x * 3.13082909833))
        return apart * above / (1 + x * below)
    x = math.sqrt(-math.log(max(min(level, 1 - level), 1e-16)))
    above = -2.78718931138 + x * (-2.29796479134 + x * (4.85014127135 + x * 2.32121276858))
    return math.copysign(above / (1 + x * (3.54388924762 + x * 1.63706781897)), apart)


@inner_helper
def _quantile(level: float, mean: float, variance: float, most: float) -> float:
    if not mean > 1e-9:
        return 0.0
    spread = max(variance, 0.0) / mean
    if mean > _LARGE_MEAN and spread < mean:
        # Wilson and Hilferty's cube.
        score, skew = gaussian_score(level), spread / mean / 9
        return min(max(np.rint(mean * (1 - skew + score * math.sqrt(skew)) ** 3), 0.0), most)
    # Such a count is nearly gamma, so it can be drawn in larger units, and in fewer turns.
    unit = max(math.floor(spread / _LARGE_SPREAD), 1)
    mean, spread = mean / unit, spread / unit
    if spread < 0.999:
        trials = math.ceil(mean / (1 - spread) - 1e-6)
        spread, most = max(1 - mean / max(trials, 1), 1e-12), min(most, trials)
    else:
        spread = max(spread, 1.001)
    chance = math.exp(-mean * math.log(spread) / (spread - 1))
    count, below = 0.0, chance
    while below < level and count * unit < most and chance > 0:
        chance *= (mean + (spread - 1) * count) / (spread * (count + 1))
        count, below = count + 1, below + chance
    return min(count * unit, most)
