"""Widening the intervals of `exact`. verification/test_real_studies.py tests their coverage."""

import math

import networkx as nx
import numpy as np
import pytest

from sisnet.reconstruction.estimate import RATES, LinkEstimate, expected_f1
from sisnet.reconstruction.exact.allowances import Conditions, conditions_of, widened
from sisnet.runtime.interval import Interval

RING, TRIANGLE = (nx.to_numpy_array(nx.cycle_graph(size)) for size in (5, 3))
DOUBTFUL = Conditions(doubt=0.5, no_spread=0, snapshots=1, long_gaps=0, triangles=0)


def estimate(gap, probabilities=RING):
    """Every rate is 1, or up to exp(0.12) times that."""
    rate = Interval(1, 1, math.exp(0.12))
    chance = Interval(*(1 - math.exp(-gap * end) for end in rate))
    parameters = dict.fromkeys(RATES, rate) | dict.fromkeys([*RATES.values(), "density"], chance)
    return LinkEstimate(np.array(probabilities), parameters)


def test_errors_add_in_squares_and_the_rates_follow_the_chances():
    before = estimate(0.5)
    ends = {"q05": {"doubt": 0.4}, "q95": {"doubt": 0.1, "snapshots": 0.04}}
    found = widened(before, DOUBTFUL, {"beta": ends}).parameters
    assert np.log(found["tau"]) == pytest.approx([0, -0.2, 0.15], abs=1e-3)
    assert found["beta"] == pytest.approx(1 - np.exp(-0.5 * np.array(found["tau"])), abs=1e-3)
    assert found["gamma"] == before.parameters["gamma"]


def test_the_conditions():
    assert conditions_of(estimate(0.5), 0.8, True) == pytest.approx((0.2, 0, 1, 0.125, 0))
    found = conditions_of(estimate(3, TRIANGLE), 1, False)
    assert found == pytest.approx((0, 1, 1, 8, (1 - math.exp(-3)) ** 2))


@pytest.mark.parametrize(
    "chance", [(0, 0, 0), (0, 0, 0.1), (0.1, 0, 0.2), (1, 1, 1), (0.9, 0.8, 1)]
)
def test_chances_at_their_bounds_stay_chances(chance):
    parameters = dict.fromkeys(["beta", "recovery", "spontaneous", "density"], Interval(*chance))
    allowances = {name: {"q05": {"doubt": 3}, "q95": {"doubt": 3}} for name in parameters}
    for found in widened(LinkEstimate(RING, parameters), DOUBTFUL, allowances).parameters.values():
        assert 0 <= found.q05 <= chance[1] and chance[2] <= found.q95 <= 1
        assert not str(found.q05).startswith("-")


def test_an_empty_network_is_trusted_only_where_nothing_spreads():
    assert [expected_f1(np.zeros((20, 20)), spreads) for spreads in (True, False)] == [0, 1]
