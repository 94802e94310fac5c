"""The histories agree with the tests, and their tally with a plain count."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sisnet.comparison.contacts import group_contacts, link_contacts
from sisnet.comparison.histories import Histories, Rates
from sisnet.comparison.posterior import correlation_time
from sisnet.comparison.study import study_of
from sisnet.comparison.timing import timing_p_value
from visits import VISITS, epidemic, in_groups

EXACT = np.array([[1, 0, 1, 0.5], [0, 1, 1, 0.5]])


def plain_tally(histories, adjacency, groups, study):
    """Each infection's group, period and pressure, sorted; the recoveries; and the times."""
    state, now, width = histories.first_states.copy(), 0.0, study.length / study.periods
    infections, recoveries, sums = [], 0, np.zeros(2)
    susceptible = np.zeros((max(groups) + 1, study.periods))
    ends = ((end, -1) for end in width * np.arange(1, study.periods + 1))
    for time, node in sorted([*zip(histories._times, histories._owners, strict=True), *ends]):
        period = int((now + time) / 2 / width)
        sums += (time - now) * np.array([state.sum(), state @ adjacency @ (1 - state)])
        susceptible[:, period] += (time - now) * np.bincount(groups, 1 - state)
        if node >= 0:
            recoveries += state[node]
            infections += [] if state[node] else [(groups[node], period, adjacency[node] @ state)]
            state[node] ^= 1
        now = time
    return sorted(infections), recoveries, susceptible, sums


@settings(max_examples=20)
@given(st.lists(st.integers(0, 2), min_size=2, max_size=9), st.booleans(), st.integers(0, 99))
def test_histories_pass_through_the_tests_and_are_tallied(groups, as_links, seed):
    rng, adjacency = np.random.default_rng(seed), in_groups(groups).astype(int)
    states = rng.integers(-1, 2, (6, len(groups)), np.int8)
    states[:2, 0] = 0, 1
    study = study_of(states, VISITS[:6])
    links = link_contacts(len(groups), np.argwhere(np.triu(adjacency)))
    contacts, own = (
        links if as_links else group_contacts(np.array(groups)),
        np.arange(len(groups)) % 2,
    )
    histories = Histories(study, contacts, own, rng)
    # Rates so high that the changes outgrow their first room.
    for _ in range(6):
        histories.redraw(Rates(2.0, 1.0, 3.0, 3.0), np.ones(2), np.ones(study.periods), EXACT)
    is_made, tally = study.results >= 0, histories.tally
    assert histories.states_at_tests()[is_made].tolist() == study.results[is_made].tolist()
    infections, recoveries, susceptible, sums = plain_tally(histories, adjacency, own, study)
    assert (sorted(zip(*tally[:3], strict=True)), tally.recoveries) == (infections, recoveries)
    assert tally.time_susceptible == pytest.approx(susceptible, abs=1e-9)
    assert tally[-2:] == pytest.approx(sums, abs=1e-9)


def test_without_results_the_histories_are_the_epidemic(rng):
    """A star of four, 300 times over. Their errors are about 0.01, and a wrong rate gives 0.1.

    The risk from outside is higher for the hub, and in the second period.
    """
    star = np.array([[0, 1], [0, 2], [0, 3]])
    adjacency = np.zeros((4, 4))
    adjacency[0, 1:] = adjacency[1:, 0] = 1
    # The hub is first in half of the stars, and last in the others.
    links = np.concatenate([4 * at + (3 - star if at % 2 else star) for at in range(300)])
    contacts, states = link_contacts(1200, links), np.full((3, 1200), -1, np.int8)
    states[:, 0] = 0, 1, 1
    histories = Histories(study_of(states, np.arange(3.0)), contacts, contacts.degrees // 3, rng)
    found, factors = [], np.array([[0.3, 4], [0.2, 2]])
    for _ in range(250):
        chances = np.array([[1, 1, 1, 0.8], [1, 1, 1, 0.2]])
        histories.redraw(Rates(0.3, 1.0, 1.5, 1.0), *factors, chances)
        infected = 1 - histories.tally.time_susceptible / [[900], [300]]
        found.append([histories.first_states.mean(), *infected.ravel()])
    times, outside = (np.arange(40) + 0.5) / 20, 0.3 * factors[0, [1, 0, 0, 0]]
    more = {"first": 0.2, "lead": times[0], "season": lambda when: factors[1, (when > 1) * 1]}
    runs = np.mean(
        [epidemic(adjacency, times, 1, outside, 1.5, rng, **more) for _ in range(3000)], 0
    )
    expected = runs.reshape(2, 20, 4).mean(axis=1).T[[1, 0]]
    assert np.mean(found[50:], axis=0) == pytest.approx([0.2, *expected.ravel()], abs=0.025)


def test_the_correlation_time_of_an_autoregression(rng):
    noise = rng.normal(size=50_000)
    values = np.convolve(noise, 0.8 ** np.arange(100), "valid")
    assert correlation_time(values) == pytest.approx(1.8 / 0.2, rel=0.15)


def test_timing_tells_transmission_from_differences_in_risk(rng):
    pens = np.arange(80) // 8

    def p_value(tau, outside):
        states = epidemic(in_groups(pens), VISITS, tau, outside, 0.15, rng)
        return timing_p_value(study_of(states.astype(np.int8), VISITS), group_contacts(pens))

    assert p_value(0.03, 0.005) < 0.001
    # Uniform, so the mean of 40 has an error of 0.05, and their deviation, 0.29, one of 0.02.
    chances = [p_value(0, rng.lognormal(-4, 1, 10)[pens]) for _ in range(40)]
    assert np.mean(chances) == pytest.approx(0.5, abs=0.15)
    assert np.std(chances) == pytest.approx(0.29, abs=0.07)
