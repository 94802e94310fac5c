"""One step of the linear noise and one update, against matrix exponentials and Bayes' rule."""

import numba
import numpy as np
import pytest
from scipy.linalg import expm

from sisnet.counts.processes.linear_noise import condition, linear_step


def van_loan(matrix, inner, time):
    """The integral of exp(M s) · inner · exp(Mᵀ s), as the solution of a linear system."""
    size = len(matrix)
    both = np.kron(matrix, np.eye(size)) + np.kron(np.eye(size), matrix)
    system = np.block([[both, inner.reshape(-1, 1)], [np.zeros((1, size**2 + 1))]])
    return expm(system * time)[:-1, -1].reshape(size, size)


@pytest.mark.parametrize("size", [2, 5])
def test_a_step_of_any_length_solves_the_equations(size, rng):
    slopes, root = rng.normal(size=(2, size, size))
    slopes -= np.eye(size) * (np.linalg.eigvals(slopes).real.max() + 0.2)
    noise, drift, pace = root @ root.T, rng.normal(size=size), np.linalg.norm(slopes, 2)
    step = numba.njit(lambda *arguments: linear_step(*arguments))
    for time in (0.01, 0.3, 40.0):
        mean, covariance, moved = np.ones(size), np.eye(size), expm(slopes * time)
        rows = [tuple(map(tuple, one.tolist())) for one in (slopes, noise)]
        step(tuple(drift.tolist()), *rows, pace, time, mean, covariance)
        shift = np.linalg.solve(slopes, (moved - np.eye(size)) @ drift)
        assert mean == pytest.approx(1 + shift, rel=1e-3)
        expected = moved @ moved.T + van_loan(slopes, noise, time)
        assert covariance == pytest.approx(expected, abs=1e-3 * expected.max())


@pytest.mark.parametrize("seen", range(4))
def test_an_update_is_the_gaussians_conditional(seen, rng):
    root, mean = rng.normal(size=(4, 4)), rng.normal(size=4)
    covariance = root @ root.T
    spread, shared = covariance[seen, seen] + 0.5, covariance[seen].copy()
    expected = mean + shared * 2 / spread, 1.1 * (covariance - np.outer(shared, shared) / spread)
    condition.py_func(mean, covariance, seen, (2 / spread, 1 / spread, 1.1), 4)
    assert mean == pytest.approx(expected[0])
    assert covariance == pytest.approx(expected[1])
    # The factor leaves the variance of a real number alone.
    condition.py_func(mean, covariance, seen, (0.0, 0.0, 4.0), 3)
    assert covariance == pytest.approx(expected[1] * np.outer([2, 2, 2, 1], [2, 2, 2, 1]))
