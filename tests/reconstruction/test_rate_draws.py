"""How a filtered chain draws its rates and its nodes' factors."""

import numpy as np
import pytest
from scipy import optimize, stats
from scipy.special import logsumexp

from sisnet.experiment.node_states.records import independent
from sisnet.reconstruction.exact.dynamics import Rates
from sisnet.reconstruction.exact.link_prior import no_links
from sisnet.reconstruction.exact.node_effects import SPREADS
from sisnet.reconstruction.exact.noisy_states import NoisyStates
from sisnet.reconstruction.exact.quadratic import Quadratic
from sisnet.reconstruction.frequencies import escapes, infections

HILL = Quadratic(np.array([3.0, -1.0]), np.array([[4.0, 1.5], [1.5, 1.0]]))
LOW, HIGH = np.array([-1.0, -1.5]), np.array([2.0, 3.0])


def test_the_top_within_bounds_is_scipys():
    found = optimize.minimize(lambda x: -HILL.height(x), [0, 0], bounds=np.transpose([LOW, HIGH]))
    assert HILL.top(LOW, HIGH) == pytest.approx(found.x, abs=1e-4)


def test_draws_within_bounds_match_rejection_sampling(rng):
    covariance = np.linalg.inv(HILL.curvature)
    free = rng.multivariate_normal(covariance @ HILL.slope, covariance, 400_000)
    kept = free[((free > LOW) & (free < HIGH)).all(axis=1)]
    draws = [np.zeros(2)]
    for _ in range(1500):
        draws.append(HILL.draw(draws[-1], LOW, HIGH, rng))
    assert np.mean(draws, axis=0) == pytest.approx(kept.mean(axis=0), abs=0.06)
    assert np.std(draws, axis=0) == pytest.approx(kept.std(axis=0), abs=0.06)


@pytest.mark.parametrize("spread", [0, 0.3])
def test_the_odds_that_nodes_differ_match_quadrature(spread):
    states = independent(30, 300, 1, outside=0.1, spreads=(0, spread, 0)).states
    caught, spared = infections(states).sum(axis=0), escapes(states).sum(axis=0)
    quantiles = stats.norm.ppf((np.arange(400) + 0.5) / 400)
    log_escapes = np.log(0.9) * np.exp(np.outer(SPREADS, quantiles))[..., None]
    logs = logsumexp(spared * log_escapes + caught * np.log(-np.expm1(log_escapes)), axis=1).sum(1)
    expected = logsumexp(logs[1:]) - np.log(len(logs) - 1) - logs[0]
    chain = NoisyStates(states, no_links(30), Rates(0.1, 0.1, 0.3))
    found = chain._node_likelihoods(1).log_odds_of_differing()
    assert found == pytest.approx(expected, abs=0.3, rel=0.03)
    assert (found > 0) == (spread > 0)
