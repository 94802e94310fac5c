"""The sampler's steps, apart from the histories."""

import numpy as np
import pytest
from scipy.special import softmax

from sisnet.comparison.chain import Chain
from sisnet.comparison.contacts import everyone, group_contacts
from sisnet.comparison.priors import Priors
from sisnet.comparison.study import Accuracy, study_of


def test_the_chances_of_the_angle_are_those_of_the_plain_likelihood(rng):
    groups, study = np.arange(30) // 5, study_of(rng.integers(0, 2, (12, 30)), np.arange(12.0))
    chain = Chain(study, group_contacts(groups), groups, Accuracy(), Priors(share=(2, 3)), rng)
    for _ in range(5):
        chain.advance(chain.angle_chances())
    tally, risks, shares = chain._histories.tally, chain.risks, np.sin(chain.angles[:, None]) ** 2
    outside, usual = np.outer(risks.of_groups, risks.of_periods), 4 * study.positive_share
    rates = (1 - shares) * outside[tally.groups, tally.periods] + shares * tally.pressures / usual
    total = (1 - shares) * np.sum(outside * tally.time_susceptible)
    total += 0.5 + shares * tally.time_exposed / usual
    heights = np.log(rates).sum(axis=1) - (0.5 + rates.shape[1]) * np.log(total[:, 0])
    assert rates.shape[1] > 48 and np.ptp(outside) > 0.1
    assert chain.angle_chances() == pytest.approx(softmax(heights + chain.log_prior))
    assert np.exp(chain.log_prior) @ shares[:, 0] == pytest.approx(2 / 5)


def test_the_untested_start_like_the_tested(rng):
    """90 of 100 start infected, which gives the share of another 100 an error of 0.04."""
    states = np.full((2, 200), -1)
    states[0, :100], states[1, 0] = np.arange(100) >= 10, 1
    study, groups = study_of(states, np.arange(2.0)), np.zeros(200, int)
    chain = Chain(study, everyone(200), groups, Accuracy(), Priors(), rng)
    for _ in range(30):
        chain.advance_at(0.0)
    assert chain._histories.first_states[100:].mean() == pytest.approx(0.9, abs=0.12)
