"""The season's posterior against dense algebra and plain sampling, and the signs of spread."""

import numpy as np
import pytest
from scipy.linalg import toeplitz
from scipy.special import logsumexp, softmax

from sisnet.experiment.node_states.records import in_steps, independent, network, snapshots
from sisnet.reconstruction.contagion import (
    agreement_within_pairs,
    follows_prevalence,
    log_factor_of_prevalence,
    shows_spread,
    without_sign_of_spread,
)
from sisnet.reconstruction.exact.dynamics import Rates
from sisnet.reconstruction.exact.link_prior import no_links
from sisnet.reconstruction.exact.noisy_states import NoisyStates
from sisnet.reconstruction.frequencies import escapes, infections
from sisnet.reconstruction.season import Infections, Shape, fit_season, laplace


def wave(times):
    return 1 + 0.8 * np.sin(times / 8)


def covariance(shape, steps):
    """By the recursion of Yule and Walker."""
    kept = np.exp(-1 / shape.memory)
    last, before = (
        (2 * kept * np.cos(shape.frequency), -(kept**2)) if shape.frequency else (kept, 0)
    )
    lags = [1, last / (1 - before)]
    while len(lags) < steps:
        lags.append(last * lags[-1] + before * lags[-2])
    return shape.spread**2 * toeplitz(lags)


@pytest.mark.parametrize("shape", [Shape(0.5, 4), Shape(0.5, 8, 0.7)])
@pytest.mark.parametrize("share", [1, 0.7])
def test_the_evidence_and_the_draws_are_those_of_weighted_draws_of_the_prior(shape, share, rng):
    """Laplace's method is good to about 0.1 here, and the means of 2,000 draws to 1%."""
    seen = np.array([9, 12, 7, 3, 1, 2, 4, 8.0])
    logs = rng.multivariate_normal(np.full(8, -0.125), covariance(shape, 8), 100_000)
    means = 5 * (1 - share + share * np.exp(logs))
    heights = np.sum(seen * np.log(means / 5) - means + 5, axis=1)
    found = laplace(Infections(seen, np.full(8, 5.0 * share), np.full(8, share)), shape)
    assert found.log_evidence == pytest.approx(logsumexp(heights) - np.log(len(logs)), abs=0.15)
    draws = np.array([found.draw(rng) for _ in range(2000)])
    assert draws.mean(axis=0) == pytest.approx(softmax(heights) @ np.exp(logs), rel=0.04)


def test_a_wave_is_found_with_its_period_and_none_where_there_is_none(rng):
    def fitted(means):
        return fit_season(Infections(rng.poisson(means), np.full(600, 2.0), np.ones(600)))

    found = fitted(2 * wave(np.arange(600)))
    assert found.shape.frequency == pytest.approx(1 / 8, rel=0.03)
    assert found.log_evidence > 100 > 0 > fitted(np.full(600, 2.0)).log_evidence


def test_a_chain_sees_each_steps_infections_and_draws_their_season(rng):
    """Where the hazard is low, they are nearly the plain counts."""
    states = independent(40, 500, 0, outside=0.03, spreads=(0, 0, 0), season=wave).states
    chain = NoisyStates(states, no_links(40), Rates(0.1, 0.03, 0.3))
    # The second look is from the season that the first has drawn.
    for _ in range(2):
        found, hazard = chain.infections_by_step(), -np.log1p(-chain.rates.spontaneous)
        assert found.seen == pytest.approx(infections(states).sum(axis=1), rel=0.05, abs=0.01)
        assert found.expected == pytest.approx(hazard * escapes(states).sum(axis=1), rel=0.02)
        chain.redraw_season(rng)
    assert np.corrcoef(chain._season, wave(np.arange(1, 500)))[0, 1] > 0.9


def test_agreement_within_pairs_is_standard_normal_under_a_season_and_wrong_states(rng):
    """Of 100 scores, the mean is known to 0.1 and the deviation to 7%. It should err low."""
    records = (independent(40, 150, n, recovery=0.1, season=wave).states for n in range(100))
    scores = [agreement_within_pairs(one ^ (rng.random(one.shape) < 0.1)) for one in records]
    assert [np.mean(scores), np.std(scores)] == pytest.approx([-0.3, 1], abs=0.4)
    assert (
        agreement_within_pairs(in_steps(network("er", 30, 6, 0), 500, 0, 0.08, 0.01, 0.3).states)
        > 4
    )


def test_a_season_makes_infections_follow_the_prevalence_and_shows_no_spread():
    for seed in range(4):
        states = independent(30, 1000, seed, season=wave).states
        assert follows_prevalence(states) and not shows_spread(states, None)


def test_everyone_meeting_everyone_shows_spread_by_its_recoveries():
    _, states, times = snapshots(~np.eye(30, dtype=bool), 0.3 * np.arange(1500), 0, 0.05, 0.02)
    assert agreement_within_pairs(states) < 3 < 10 < log_factor_of_prevalence(states, times)
    assert shows_spread(states, times)


def test_without_a_sign_of_spread_only_a_pairs_own_evidence_calls_it():
    crowd = 0.95 * (1 - np.eye(30))
    lone = crowd / 100
    lone[0, 1] = lone[1, 0] = 0.9999
    assert without_sign_of_spread(crowd).max() < 0.5
    assert without_sign_of_spread(lone)[0, 1:3] == pytest.approx([0.9999, 0.0095 / 3], rel=0.01)
