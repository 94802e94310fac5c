from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

from reference import log_transition_in_high_precision, one_transition, simulated, transition_matrix
from sisnet.counts.likelihood.exact import ALGORITHMS, log_likelihood, transitions_of
from sisnet.counts.published.curve import Curve
from sisnet.epidemics.series import CountSeries

pytestmark = pytest.mark.parametrize("algorithm", ALGORITHMS)


def sis_rates(population, pressure, a=0.0, p=1.0):
    births = Curve(1.0, a, p).rates(population)
    births *= pressure * population / 4 / births[population // 2]
    return births, np.arange(population + 1.0)


@cache
def by_the_matrix_exponential(pressure):
    """A dataset and its log-likelihood, which is slow to find and the same for both algorithms."""
    data = transitions_of(simulated("erdos_renyi", 1))
    matrix = transition_matrix(*sis_rates(1000, pressure), data.gaps[0])
    return data, np.log(matrix[data.starts, data.ends]).sum()


@cache
def in_high_precision(pressure, *transition):
    return log_transition_in_high_precision(*sis_rates(40, pressure), *transition)


@pytest.mark.parametrize("misfit", [1.0, 0.7, 1.4])
def test_a_dataset_matches_the_matrix_exponential(algorithm, misfit):
    data, expected = by_the_matrix_exponential(3.4 * misfit)
    births, deaths = sis_rates(1000, 3.4 * misfit)
    assert log_likelihood(births, deaths, data, algorithm) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("time", [1e-6, 0.02, 1.0, 40.0, 500.0])
@pytest.mark.parametrize("pressure", [0.3, 1.3, 30.0])
def test_short_and_long_gaps_and_both_ends(algorithm, time, pressure):
    births, deaths = sis_rates(120, pressure, a=-0.5, p=0.8)
    matrix = transition_matrix(births, deaths, time)
    pairs = [(i, j) for i in (1, 5, 60, 119, 120) for j in (0, 1, 6, 30, 60, 116, 120)]
    # Below this the matrix exponential has no digits left to compare.
    checked = [pair for pair in pairs if matrix[pair] > 1e-9]
    assert len(checked) >= 5
    for start, end in checked:
        found = log_likelihood(births, deaths, one_transition(start, end, time), algorithm)
        assert found == pytest.approx(np.log(matrix[start, end]), abs=1e-4)


@pytest.mark.parametrize(
    ("start", "end", "time", "pressure"),
    [(1, 40, 1e-9, 2.0), (40, 0, 1e-3, 9.0), (20, 20, 3.0, 0.01), (8, 9, 0.4, 25.0)],
)
def test_far_tails_match_high_precision(algorithm, start, end, time, pressure):
    births, deaths = sis_rates(40, pressure)
    expected = in_high_precision(pressure, start, end, time)
    assert expected < -25
    found = log_likelihood(births, deaths, one_transition(start, end, time), algorithm)
    assert found == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("end", [0, 300, 607, 990, 1000])
@pytest.mark.parametrize("time", [0.01, 0.5, 4.0])
def test_without_infection_the_count_is_binomial_however_far_the_tail(algorithm, end, time):
    births, deaths = np.zeros(1001), np.arange(1001.0)
    found = log_likelihood(births, deaths, one_transition(1000, end, time), algorithm)
    assert found == pytest.approx(binom.logpmf(end, 1000, np.exp(-time)), abs=1e-4)


def test_far_tails_stay_finite_and_ordered(algorithm):
    data = one_transition(5, 900, 0.2)
    values = [log_likelihood(*sis_rates(1000, p), data, algorithm) for p in (0.01, 0.1, 1, 5, 20)]
    assert np.all(np.isfinite(values))
    assert values[0] < -5000
    assert np.all(np.diff(values) > 0)


def test_nothing_rises_from_zero(algorithm):
    assert log_likelihood(*sis_rates(50, 2), one_transition(0, 3, 1.0), algorithm) == -np.inf
    zeros = transitions_of([CountSeries(np.arange(2.0), np.zeros(2, int))])
    assert log_likelihood(*sis_rates(50, 2), zeros, algorithm) == 0


@given(st.integers(1, 30), st.floats(1e-3, 20), st.floats(0.05, 20), st.floats(-1.5, 1.5))
def test_probabilities_sum_to_one(algorithm, start, time, pressure, a):
    rates = sis_rates(30, pressure, a)
    logs = [
        log_likelihood(*rates, one_transition(start, end, time), algorithm) for end in range(31)
    ]
    assert np.exp(logs).sum() == pytest.approx(1, abs=1e-5)
