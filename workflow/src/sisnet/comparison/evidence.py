"""A candidate's evidence against infection from outside alone.

By Bayes' rule the evidence is L(φ) × prior(φ) / posterior(φ) at any angle φ, where L is the
likelihood of the tests with all else integrated out. The posterior there comes from the chain.
log L(φ) − log L(0) is the integral of the mean slope of chains that are held at angles between.
"""

import math
from typing import NamedTuple

import numpy as np

from sisnet.comparison.chain import Chain
from sisnet.comparison.posterior import BUDGET, Posterior, correlation_time
from sisnet.runtime.arrays import Floats

_MOST_STATIONS = 6
# Near 0 the slope is a straight line, so a short climb needs few. In radians.
_STRIDE = 0.08
# The error of the log evidence is small enough at the larger of these.
_WANTED_ERROR, _WANTED_RELATIVE_ERROR = 0.12, 0.02


class Evidence(NamedTuple):
    logarithm: float
    # The standard error that comes from sampling.
    error: float


def evidence(chain: Chain, posterior: Posterior, effort: float = 1.0) -> Evidence:
    """Of the chain that has just given this posterior."""
    if not chain.has_links:
        return Evidence(0.0, 0.0)
    chances = posterior.chances.mean(axis=0, dtype=float)
    # The nearer to 0, the shorter the integral; but the posterior is known best at its peak.
    cell = int(np.argmax(chances >= chances.max() / 2))
    height = float(chain.log_prior[cell]) - math.log(chances[cell])
    climb, variance = _climb(chain, float(chain.angles[cell]), posterior.memory, effort)
    variance += _variance_of_mean(posterior.chances[:, cell] / chances[cell])
    return Evidence(climb + height, math.sqrt(variance))


def _climb(chain: Chain, top: float, memory: float, effort: float) -> tuple[float, float]:
    """log L(top) − log L(0) by Gauss–Legendre quadrature, and its variance.

    The chain walks down and up again, so that its lag behind the angle cancels.
    """
    stations = min(math.ceil(top / _STRIDE), _MOST_STATIONS)
    places, weights = np.polynomial.legendre.leggauss(stations)
    angles, weights = top * (1 - places) / 2, top * weights / 2
    slopes: list[list[float]] = [[] for _ in angles]
    settling, spent = min(5 + int(memory / 2), 50), 0
    sweeps = np.full(stations, 20 * effort)
    while True:
        for station in [*range(stations), *reversed(range(stations))]:
            for sweep in range(-settling, int(sweeps[station])):
                slope = chain.advance_at(angles[station])
                spent += chain.cost
                if sweep >= 0:
                    slopes[station].append(slope)
        climb = float(weights @ [np.mean(one) for one in slopes])
        variances = weights**2 * [_variance_of_mean(np.array(one)) for one in slopes]
        wanted = max(_WANTED_ERROR, _WANTED_RELATIVE_ERROR * abs(climb)) ** 2 / effort
        left = (BUDGET * effort / 2 - spent) / chain.cost - 2 * stations * settling
        counts = np.array([len(one) for one in slopes])
        if variances.sum() <= wanted or left < counts.sum() / 4:
            return climb, float(variances.sum())
        more = min(left, 1.2 * counts.sum() * variances.sum() / wanted - counts.sum())
        # Sweeps go where they cut the variance most.
        spreads = np.sqrt(variances * counts)
        sweeps = 1 + more / 2 * spreads / spreads.sum()


def _variance_of_mean(values: Floats) -> float:
    return float(values.var()) * correlation_time(values) / len(values)
