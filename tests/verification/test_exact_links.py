"""`exact` against full enumeration, and on epidemics from a simulator written apart from ours."""

from itertools import combinations, pairwise, product
from math import comb

import networkx as nx
import numpy as np
import pytest
from scipy import stats
from scipy.special import gammaln, logsumexp

from sisnet.experiment.reconstruction.scores import link_scores
from sisnet.networks.graph import to_networkx
from sisnet.readers.networks.read import read_network
from sisnet.reconstruction.exact.clean_states import SPONTANEOUS_PRIOR, CleanStates
from sisnet.reconstruction.exact.gibbs import exact, sample_links
from sisnet.reconstruction.exact.link_prior import EVENNESS, PRIOR_MEAN_DEGREE
from sisnet.reconstruction.exact.noisy_states import NoisyStates


def epidemic(graph, steps, rng, beta=0.1, recovery=1.0, spontaneous=0.0):
    """Re-seeds a fifth of the nodes in the very step that would have had none infected."""
    linked = nx.to_numpy_array(graph, weight=None)
    states = np.zeros((steps + 1, len(graph)), np.int8)
    for before, after in pairwise(states):
        escape = (1 - spontaneous) * (1 - beta) ** (linked @ before)
        after[:] = rng.random(len(graph)) > np.where(before, recovery, escape)
        if not after.any() and not spontaneous:
            after[rng.choice(len(graph), len(graph) // 5, replace=False)] = 1
    return linked > 0, states[1:]


def log_prior(degrees):
    total = degrees.sum() // 2
    urn = (gammaln(EVENNESS[:, None] + degrees) - gammaln(EVENNESS[:, None])).sum(axis=1)
    urn += gammaln(5 * EVENNESS) - gammaln(5 * EVENNESS + 2 * total) + 2 * total * np.log(5)
    return logsumexp(urn) - np.log(comb(10, total)) - total * np.log1p(2 / (5 * PRIOR_MEAN_DEGREE))


def enumerate_links(states):
    """The ten pairs' probabilities over all 1,024 networks, β and ε integrated on a grid."""
    grid = (np.arange(60) + 0.5) / 60
    escape = np.multiply.outer(
        1 - stats.beta.ppf(grid, *SPONTANEOUS_PRIOR), (1 - grid[:, None]) ** np.arange(5)
    )
    log_chances = np.log([escape, 1 - escape])
    networks, weights = np.array(list(product((0, 1), repeat=10))), []
    for links in networks:
        linked = np.zeros((5, 5), int)
        linked[tuple(zip(*combinations(range(5), 2), strict=True))] = links
        linked += linked.T
        counts, at_risk = np.zeros((2, 5)), states[:-1] == 0
        np.add.at(counts, (states[1:][at_risk], (states[:-1] @ linked)[at_risk]), 1)
        likelihood = logsumexp(np.einsum("oebm,om->eb", log_chances, counts))
        weights.append(likelihood + log_prior(linked.sum(axis=0)))
    return np.exp(weights - logsumexp(weights)) @ networks


def test_probabilities_match_full_enumeration_on_five_nodes(rng):
    _, states = epidemic(nx.bull_graph(), 50, rng, beta=0.25, recovery=0.6, spontaneous=0.2)
    expected, pairs = enumerate_links(states), np.triu_indices(5, 1)
    assert ((expected > 0.1) & (expected < 0.9)).sum() >= 3
    # The enumeration has no restarts. Without them, only sampling error (0.005) is left.
    chain = CleanStates(states, np.empty((0, 2), np.int64), 0.5)
    chain.restarts.at[:] = False
    sample_links(chain, 20, rng)
    assert sample_links(chain, 3000, rng).probabilities[pairs] == pytest.approx(expected, abs=0.02)
    # The filter draws its rates from a Gaussian, which is rough on 50 steps.
    filtered = NoisyStates(states, chain.links, chain.rates)
    filtered.held[3:], filtered.redraw_factors = True, lambda rng: None
    found = sample_links(filtered, 2, rng, rounds=400).probabilities[pairs]
    assert found == pytest.approx(expected, abs=0.08)


@pytest.mark.study
def test_probabilities_are_calibrated(rng):
    pairs, linked, chances = np.triu_indices(50, 1), [], []
    for seed in range(3):
        for graph in (nx.gnm_random_graph(50, 200, seed), nx.barabasi_albert_graph(50, 4, seed)):
            truth, states = epidemic(graph, 300, rng, beta=0.12, recovery=0.8)
            linked.extend(truth[pairs])
            chances.extend(exact(states, rng).probabilities[pairs])
    linked, chances = np.array(linked), np.array(chances)
    bands = np.digitize(chances, [0.02, 0.1, 0.3, 0.7, 0.9, 0.98])
    for band in range(7):
        own = chances[bands == band]
        error = np.sqrt((own * (1 - own)).sum())
        assert linked[bands == band].sum() == pytest.approx(own.sum(), abs=4 * error + 1)


@pytest.mark.parametrize(
    "rates",
    [
        {"beta": 0.1, "recovery": 1.0, "spontaneous": 0.0},
        {"beta": 0.2, "recovery": 1.0, "spontaneous": 0.0},
        {"beta": 0.08, "recovery": 0.4, "spontaneous": 0.02},
    ],
)
@pytest.mark.study
def test_clean_states_give_the_rates_and_no_errors(rates, rng):
    truth, states = epidemic(nx.barabasi_albert_graph(100, 5, 1), 6000, rng, **rates)
    estimate = exact(states, rng)
    assert link_scores(truth, estimate.probabilities)["f1"] > 0.98
    assert "false_positive" not in estimate.parameters
    for name, true in rates.items():
        assert estimate.parameters[name].median == pytest.approx(true, rel=0.05, abs=0.004)


@pytest.mark.parametrize(("positive", "negative", "missing"), [(0.1, 0.1, 0), (0, 0.15, 0.2)])
@pytest.mark.study
def test_errors_are_found_unasked(positive, negative, missing, rng):
    truth, states = epidemic(nx.gnm_random_graph(50, 150, 1), 8000, rng, beta=0.15, recovery=0.6)
    states ^= rng.random(states.shape) < np.where(states, negative, positive)
    states[rng.random(states.shape) < missing] = -1
    estimate = exact(states, rng)
    assert link_scores(truth, estimate.probabilities)["f1"] > 0.95
    names = "beta", "recovery", "false_positive", "false_negative"
    found = [estimate.parameters[name].median for name in names]
    assert found == pytest.approx([0.15, 0.6, positive, negative], abs=0.025)


@pytest.mark.parametrize("name", ["karate", "dolphins", "polbooks", "football"])
def test_real_networks(name, shared_data, rng):
    graph = to_networkx(read_network(shared_data / "networks" / f"{name}.gml").graph)
    truth, states = epidemic(graph, 10_000, rng)
    assert link_scores(truth, exact(states, rng).probabilities)["aupr"] >= 0.995
