"""Allowances: the amounts by which credible intervals are widened for a chain's own errors.

On long records the larger error comes from the approximate likelihood. On short ones it comes from
slow mixing between many weak links and a few strong ones. The rule `fit_allowances` measures both
on simulations, and `allowances.toml` holds its result.
"""

import math
import tomllib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sisnet.reconstruction.estimate import CALLED_AT, RATES, LinkEstimate
from sisnet.runtime.arrays import Floats
from sisnet.runtime.interval import Interval

# For each parameter and each end of its interval, what each condition adds to the error of its
# logarithm. The ends differ: a short record has too few links more often than too many.
Allowances = Mapping[str, Mapping[str, Mapping[str, float]]]
ENDS = ("q05", "q95")

WIDENED = ("beta", "recovery", "spontaneous", "density")
# Infection from outside may be 0, so this share of the recovery rate is added before the logarithm.
_OUTSIDE_FLOOR = 0.01


class Conditions(NamedTuple):
    """What makes a fit err. The last three are 0 for a record in steps."""

    # 1 less the F1 that the probabilities promise.
    doubt: float
    # 1 where the record shows no spread.
    no_spread: float
    snapshots: float
    # The cube of the gap in infectious periods, which counts up to 2.
    long_gaps: float
    # β² times the likely links' transitivity: within a gap, infection can go round a triangle.
    triangles: float


def shipped_allowances() -> Allowances:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def conditions_of(estimate: LinkEstimate, expected_f1: float, spreads: bool) -> Conditions:
    fitted, doubt = estimate.parameters, max(1 - expected_f1, 0)
    if "tau" not in fitted:
        return Conditions(doubt, float(not spreads), 0, 0, 0)
    triangles = fitted["beta"].median ** 2 * _transitivity(estimate.probabilities)
    return Conditions(doubt, float(not spreads), 1, min(gap_in_periods(fitted), 2) ** 3, triangles)


def gap_in_periods(fitted: Mapping[str, Interval]) -> float:
    """Between visits far apart, quick recoveries pass for false negatives."""
    missed = fitted["false_negative"].median if "false_negative" in fitted else 0
    return hazard(fitted["recovery"].median) / (1 - missed) ** 1.5


def widened(estimate: LinkEstimate, conditions: Conditions, allowances: Allowances) -> LinkEstimate:
    """The error adds in squares to each half of an interval, on the scale of the log hazard."""
    fitted, parameters = estimate.parameters, dict(estimate.parameters)
    rate_of = {chance: rate for rate, chance in RATES.items() if rate in fitted}
    for name, terms in allowances.items():
        below, above = (
            sum(getattr(conditions, one) * weight for one, weight in terms[end].items())
            for end in ENDS
        )
        own, floor = fitted[name], floor_of(name, hazard(fitted["recovery"].median))
        median, low, high = (math.log(hazard(end) + floor) for end in own)
        ends = median - math.hypot(median - low, below), median + math.hypot(high - median, above)
        low, high = (max(math.exp(end) - floor, 0.0) for end in ends)
        parameters[name] = _at_least(own, -math.expm1(-low), -math.expm1(-high))
        if name in rate_of:
            per_gap = fitted["gamma"].median / hazard(fitted["recovery"].median)
            parameters[rate_of[name]] = _at_least(
                fitted[rate_of[name]], low * per_gap, high * per_gap
            )
    return replace(estimate, parameters=parameters)


def floor_of(name: str, recovery: float) -> float:
    """What is added to a parameter's hazard before its logarithm is taken."""
    return _OUTSIDE_FLOOR * max(recovery, 1e-4) if name == "spontaneous" else 1e-4


def hazard(chance: float) -> float:
    return -math.log1p(-min(chance, 0.9999))


def _at_least(interval: Interval, low: float, high: float) -> Interval:
    low, high = (float(f"{end:.4g}") for end in (low, high))
    return Interval(interval.median, min(interval.q05, low), max(interval.q95, high))


def _transitivity(probabilities: Floats) -> float:
    import networkx as nx

    links = np.argwhere(np.triu(probabilities >= CALLED_AT)).tolist()
    return float(nx.transitivity(nx.from_edgelist(links)))
