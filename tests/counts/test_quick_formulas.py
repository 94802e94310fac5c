"""The formulas that are written for speed, against the plain ones that they stand for."""

import math

import numpy as np
import pytest
from scipy.special import ndtri

from sisnet.counts.atlas.profile import KNOTS, rates_at, rates_at_both
from sisnet.counts.findings import overlap
from sisnet.counts.likelihood.evidence import _log_gamma
from sisnet.counts.processes import interface, paths
from sisnet.counts.processes.interface import growth
from sisnet.counts.processes.whole_numbers import gaussian_score
from sisnet.counts.published.curve import whole_shapes
from sisnet.runtime.interval import Interval


def test_growth_is_the_integral_of_an_exponential():
    for power in (-30, -0.51, -0.499, -1e-7, 1e-12, 0.2, 0.499, 0.5, 4):
        assert growth.py_func(power / 3, 3.0) == pytest.approx(3 * math.expm1(power) / power, 3e-10)
    assert growth.py_func(0.0, 3.0) == 3


def test_the_log_gamma_is_pythons():
    for number in (1e-3, 1, 9.99, 10, 10.5, 77, 1e4):
        assert _log_gamma.py_func(number) == pytest.approx(math.lgamma(number), abs=1e-10)


def test_the_gaussian_score_is_scipys():
    for level in (1e-4, 0.01, 0.079, 0.081, 0.3, 0.5, 0.77, 0.93, 0.9999):
        assert gaussian_score.py_func(level) == pytest.approx(ndtri(level), abs=1e-5)
    assert -9 < gaussian_score.py_func(0.0) == -gaussian_score.py_func(1.0)


def test_two_counts_at_once_get_the_rates_of_each(rng):
    profile = rng.random((2, KNOTS))
    for counts in ((-1.0, 0.0), (3.5, 612.0), (999.9, 1001.0)):
        each = [rates_at(profile, 1000.0, count) for count in counts]
        assert np.array(rates_at_both(profile, 1000.0, *counts)) == pytest.approx(np.array(each))


@pytest.mark.parametrize("size", [20, 21])
def test_a_whole_curve_is_the_papers_formula(size):
    k, a, p = np.arange(size + 1.0), -0.7, 0.8
    expected = k**p * (size - k) ** p * (a * (k - size / 2) + size)
    assert whole_shapes(np.array([[a, p]]), size)[0] == pytest.approx(expected)


@pytest.mark.parametrize("first", [0, 1])
def test_a_state_is_drawn_with_its_covariance(first, rng, monkeypatch):
    """Within four standard errors."""
    monkeypatch.setattr(interface, "upper_bound", lambda *_: 1e9)
    monkeypatch.setattr(paths, "next_uniform", lambda state: (state, rng.random()))
    monkeypatch.setattr(paths, "gaussian_score", ndtri)
    root = np.array([[1, 0, 0, 0], [1, 1, 0, 0], [-1, 0.5, 1, 0], [0.5, -1, 1, 0.5]])
    expected, drawn = root @ root.T, np.zeros((4000, 4))
    for mean in drawn:
        left = expected.copy()
        paths._draw_state.py_func(None, mean, left, first, rng.random(), 0, 0)
        assert not left.any()
    assert np.cov(drawn.T) == pytest.approx(expected, abs=0.22)


@pytest.mark.parametrize("count", [1, 2, 19, 20, 21, 2000])
def test_an_interval_has_numpys_quantiles(count, rng):
    draws = rng.permutation(count).astype(float)
    expected = np.quantile(draws, [0.5, 0.05, 0.95], method="inverted_cdf")
    assert Interval.of(draws) == tuple(expected)
    assert np.isnan(Interval.of(np.append(draws, np.nan))).all()


def test_the_overlap_is_the_shared_mass():
    even = np.arange(1000.0)
    assert [overlap(own, even) for own in (even, even[:300], even + 2000)] == pytest.approx(
        [1, 0.3, 0.1]
    )
    assert overlap(np.array([0.0, 1, 1, 1]), np.repeat([0.0, 1], 50)) == pytest.approx(0.75)
