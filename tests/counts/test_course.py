"""The states behind the reproduction number over time."""

import numpy as np
import pytest

from sisnet.counts.course import _departures


def test_states_are_drawn_with_their_covariance_though_one_has_no_variance(rng):
    covariance = np.array([[4, 0, -1.8, 1], [0, 0, 0, 0], [-1.8, 0, 1, 0], [1, 0, 0, 2]])
    drawn = _departures(np.tile([covariance, 4 * covariance], (50_000, 1, 1, 1)), rng)
    assert np.cov(drawn[:, 0].T) == pytest.approx(covariance, abs=0.06)
    assert drawn[:, 1] == pytest.approx(2 * drawn[:, 0])
