import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference import transition_matrix
from sisnet.counts.published.curve import Curve
from sisnet.counts.published.master import solve_master, solve_master_quickly


@pytest.mark.parametrize("scale", [0.5, 1.2, 3.0, 60.0])
def test_matches_the_matrix_exponential_in_total_variation(scale):
    births, deaths = Curve(scale / 400**2, 0.2, 1.0).rates(400), np.arange(401.0)
    step = transition_matrix(births, deaths, 0.05)
    steps = [1, 10, 600]
    powers = [np.linalg.matrix_power(step, count) for count in steps]
    for start in (0, 1, 80, 400):
        solved = solve_master(births, deaths, start, 0.05 * np.array(steps))
        for found, power in zip(solved, powers, strict=True):
            assert np.abs(found - power[start]).sum() / 2 < 1e-8
        quick = solve_master_quickly(births, deaths, start, 0.05 * np.array(steps))
        assert np.abs(quick - solved).sum(axis=1).max() / 2 < 1e-4


@given(st.integers(0, 200), st.floats(0, 30), st.floats(1e-7, 1e-3), st.floats(0.6, 1.2))
def test_conserves_probability_and_stays_non_negative(start, time, scale, p):
    births = Curve(scale, -0.4, p).rates(200)
    solved = solve_master(births, np.arange(201.0), start, np.array([time / 2, time]))
    assert solved.min() >= 0
    assert solved.sum(axis=1) == pytest.approx(1, abs=1e-12)
