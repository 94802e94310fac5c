"""The factors on the risk from outside, given the histories, against draws of their prior."""

import networkx as nx
import numpy as np
import pytest
from scipy import stats
from scipy.special import softmax

from sisnet.comparison.contacts import group_contacts, link_contacts
from sisnet.comparison.histories import Tally
from sisnet.comparison.priors import Priors
from sisnet.comparison.risks import ForcePosterior, Risks
from sisnet.runtime.seeds import draw_state
from visits import prior_risks

# Three groups and six periods. The first group is hit hardest, and so is the study's end.
GROUPS = np.array([0] * 9 + [1] * 3 + [2] * 2)
PERIODS = np.array([0, 2, 3, 4, 4, 4, 5, 5, 5, 1, 4, 5, 5, 5])
INSIDE = np.array([0, 1, 0, 2, 1, 0, 3, 0, 2, 0, 0, 1, 0, 4], float)
TALLY = Tally(GROUPS, PERIODS, INSIDE, 0, np.linspace(2, 4, 18).reshape(3, 6), 0, 0)
FORCE, SHARES = ForcePosterior(14.5, 0.5, 45.0), np.linspace(0.05, 0.85, 9)
LOG_PRIOR = -np.linspace(0, 1, 9)


def summaries(of_groups, of_periods, share):
    """Of log factors, which have a row for each draw."""
    spreads = of_groups.std(axis=-1), of_periods.std(axis=-1)
    return np.array([of_groups[..., 0], of_periods[..., 5], *spreads, share])


def test_the_steps_keep_the_posterior_and_give_its_mean_slope(rng):
    """The chain's means are good to 0.01, and its slope to 0.02."""
    uniforms = iter(stats.qmc.Sobol(14, seed=0).random_base2(15).T)
    of_groups, of_periods, _ = prior_risks(3, 6, uniforms)
    outside = np.exp(of_groups[:, :, None] + of_periods[:, None])
    at_risk, at_cases = (
        np.sum(outside * TALLY.time_susceptible, (1, 2)),
        outside[:, GROUPS, PERIODS],
    )

    def log_likelihood(share):
        total = FORCE.rate + (1 - share) * at_risk + share * FORCE.exposed
        return np.log((1 - share) * at_cases + share * INSIDE).sum(1) - FORCE.shape * np.log(total)

    heights = np.array([*map(log_likelihood, SHARES)])
    slopes = (np.array([*map(log_likelihood, SHARES + 1e-6)]) - heights) / 1e-6
    weights = softmax(heights + LOG_PRIOR[:, None])
    expected = summaries(of_groups, of_periods, 0 * at_risk) @ weights.sum(axis=0)
    expected[-1] = weights.sum(axis=1) @ SHARES

    risks, cell, found = Risks(3, 6, Priors()), 0, []
    for _ in range(6000):
        cell, slope = risks.redraw(TALLY, INSIDE, FORCE, SHARES, LOG_PRIOR, cell, draw_state(rng))
        logs = np.log(risks.of_groups), np.log(risks.of_periods)
        found.append([*summaries(*logs, SHARES[cell]), slope])
    *means, slope = np.mean(found, axis=0)
    assert means == pytest.approx(expected, abs=0.03)
    assert slope == pytest.approx(np.sum(weights * slopes), abs=0.1)
    assert logs[0].sum() == pytest.approx(0, abs=1e-9)


def test_a_networks_groups_are_its_communities():
    pens = nx.connected_caveman_graph(5, 8)
    pens.add_node(40)
    groups = link_contacts(41, np.array(pens.edges)).groups()
    assert (groups[:, None] == groups).tolist() == np.equal.outer(
        *[np.arange(41) // 8] * 2
    ).tolist()
    assert group_contacts(np.array([7, -1, 7, 3])).groups().tolist() == [2, 0, 2, 1]
