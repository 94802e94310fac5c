"""The fast likelihoods, against plain sums over all states."""

from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm
from scipy.special import logit, logsumexp, softmax

from sisnet.epidemics.discrete import corrupt, simulate_states
from sisnet.experiment.node_states.records import in_steps, independent, network, snapshots
from sisnet.networks.classes import generate
from sisnet.reconstruction.exact import slack
from sisnet.reconstruction.exact.clean_states import CleanStates
from sisnet.reconstruction.exact.dynamics import Rates
from sisnet.reconstruction.exact.link_prior import Links, no_links, prior_log_odds
from sisnet.reconstruction.exact.noisy_states import NoisyStates
from sisnet.reconstruction.exact.snapshots import Snapshots
from sisnet.reconstruction.exact.trades import trade_hubs
from sisnet.reconstruction.frequencies import infection_frequencies, response_to_prevalence

RATES = Rates(0.2, 0.03, 0.6)


def log_likelihood(states, linked, skipped, factors=1, rates=RATES):
    per_contact, from_outside, stays = (1 - np.array(rates[:3]))[:, None] ** factors
    before, after = states[:-1], states[1:]
    escape = from_outside * per_contact ** ((before == 1) @ linked.astype(int))
    infected = np.where(before == 1, stays, 1 - escape)
    counted = (before >= 0) & (after >= 0) & ~skipped[:, None]
    return np.log(np.where(after == 1, infected, 1 - infected))[counted].sum()


def plain_evidence(states, linked, pair, skipped, factors=1):
    both = [linked.copy(), linked.copy()]
    for value, each in enumerate(both):
        each[pair] = each[pair[::-1]] = value
    return np.diff([log_likelihood(states, each, skipped, factors) for each in both])[0]


def start_chain(seed, steps, missing=0.0):
    rng = np.random.default_rng(seed)
    graph = generate("erdos_renyi", 8, 3, rng)
    states = simulate_states(graph, steps, rng, beta=0.2, recovery=0.6, spontaneous=0.03)
    states = corrupt(states, rng, missing=missing)
    chain = CleanStates(states, graph.links.astype(np.int64), 0.2)
    chain.rates = RATES
    return states, chain


def links_of(linked):
    return Links(linked.copy(), linked.sum(axis=0), np.array([linked.sum() // 2]))


def swept_evidence(chain, pair):
    """Remove a link, put it back and remove it again; the evidence that each step saw."""
    pairs = np.array([pair])
    chances = [chain.sweep(pairs, 4.0, np.array([uniform]))[0] for uniform in (2.0, -1.0, 2.0)]
    return logit(chances) - prior_log_odds(chain.links, 4.0)[pair]


@given(st.integers(0, 1000), st.sampled_from([2, 64, 65, 66, 130]), st.sampled_from([0, 0.2]))
def test_packed_evidence_is_the_plain_likelihood_ratio(seed, steps, missing):
    states, chain = start_chain(seed, steps, missing)
    expected = plain_evidence(states, chain.links.linked, (2, 5), chain.restarts.at)
    assert swept_evidence(chain, (2, 5)) == pytest.approx(expected, abs=1e-4)
    assert chain.evidence()[2, 5] == pytest.approx(expected, abs=1e-3)


def test_a_little_slack_changes_the_evidence_little():
    _, chain = start_chain(1, 100)
    tight = swept_evidence(chain, (0, 1))
    chain.slack = 1e-4
    assert swept_evidence(chain, (0, 1)) == pytest.approx(tight, abs=1e-3)


@pytest.fixture
def no_slack(monkeypatch):
    monkeypatch.setattr(slack, "LEAST_SLACK", 1e-4)
    monkeypatch.setattr(slack, "_WIDEST", 1e-4)


@pytest.mark.parametrize(("steps", "spread"), [(30, 0), (101, 0), (140, 0.7)])
def test_the_filter_is_exact_on_certain_states(steps, spread, no_slack, rng):
    states, clean = start_chain(steps, steps)
    noisy = NoisyStates(states, clean.links, RATES)
    noisy.log_factors, noisy.spreads[:] = rng.normal(0, spread, (3, 8)), spread
    linked, factors = clean.links.linked, np.exp(noisy.log_factors)
    skipped = np.zeros(steps - 1, bool)
    assert noisy.refresh() == pytest.approx(
        log_likelihood(states, linked, skipped, factors), abs=0.1
    )
    expected = plain_evidence(states, linked, (1, 6), skipped, factors)
    assert swept_evidence(noisy, (1, 6)) == pytest.approx(expected, abs=0.03)
    assert noisy.evidence()[1, 6] == pytest.approx(expected, abs=0.03)


def test_a_traded_link_leads_to_each_hub_as_often_as_it_is_likely(no_slack, rng):
    """The hubs have no other links, so the prior is even. 1,000 draws are good to 0.016."""
    states, hubs = start_chain(2, 40)[0], np.array([1, 2, 3])
    options = np.zeros((3, 8, 8), bool)
    options[range(3), 0, hubs] = options[range(3), hubs, 0] = True
    expected = softmax([log_likelihood(states, each, np.zeros(39, bool)) for each in options])
    chain, counts = NoisyStates(states, links_of(options[0]), RATES), np.zeros(3)
    chain.refresh()
    for _ in range(1000):
        trade_hubs(chain, hubs, rng)
        counts += chain.links.linked[0, hubs]
    assert np.ptp(expected) > 0.2
    assert counts / 1000 == pytest.approx(expected, abs=0.05)


def test_slack_sums_out_the_level_of_a_nodes_hazard(rng):
    truth = network("er", 8, 4, 0)
    states = in_steps(truth, 3000, 0, beta=0.1, outside=0.2, recovery=0.6).states
    rates, links = Rates(0.1, 0.2, 0.6), links_of(truth)
    pair = tuple(np.argwhere(np.triu(~truth, 1))[0])
    with_pair = truth.copy()
    with_pair[pair] = with_pair[pair[::-1]] = True
    levels, skipped = np.linspace(-0.4, 0.4, 41), np.zeros(2999, bool)

    def summed(linked, node):
        factors = np.ones((len(levels), 3, 8))
        factors[:, :2, node] = np.exp(levels)[:, None]
        logs = [log_likelihood(states, linked, skipped, each, rates) for each in factors]
        return logsumexp(logs - levels**2 / (2 * 0.07**2)) - logs[20]

    relief = sum(summed(with_pair, node) - summed(truth, node) for node in pair)
    plain = log_likelihood(states, with_pair, skipped, 1, rates)
    plain -= log_likelihood(states, truth, skipped, 1, rates)
    noisy = NoisyStates(states, links, rates)
    noisy.refresh()
    assert relief > 1
    assert swept_evidence(noisy, pair) - plain == pytest.approx(relief, rel=0.15)


def test_outside_infection_can_follow_the_prevalence():
    states = np.array([[1, 1, 1, 0], [1, 0, 0, 1], [1, 0, 0, 1]], np.int8)
    noisy = NoisyStates(states, no_links(4), Rates(0.2, 0.2, 0.5, tracking=0.6))
    usual = (7 + 1) / (12 + 2)
    first, second = (0.8 ** (0.4 + 0.6 * share / usual) for share in (3 / 4, 2 / 4))
    expected = 0.5**5 * (1 - first) * second**2
    assert noisy.refresh() == pytest.approx(np.log(expected), abs=0.01)


def snapshots_log_likelihood(record, linked, tau, outside, gamma):
    """By the exponential of the generator on all 2^n states."""
    every = np.array(list(product((0, 1), repeat=len(linked))))
    weights, generator = 2 ** np.arange(len(linked))[::-1], np.zeros((len(every),) * 2)
    for row, state in enumerate(every):
        generator[row, row ^ weights] = np.where(state, gamma, outside + tau * linked @ state)
    generator -= np.diag(generator.sum(axis=1))
    gaps, which = np.unique(np.diff(record.times).round(9), return_inverse=True)
    rows = record.states @ weights
    return np.log(expm(gaps[:, None, None] * generator)[which, rows[:-1], rows[1:]]).sum()


@pytest.mark.parametrize("gap", [0.2, 0.8])
@pytest.mark.study
def test_snapshots_weigh_links_nearly_as_the_generator_does(gap, no_slack, rng):
    truth, rates = nx.to_numpy_array(nx.bull_graph()) > 0, (0.3, 0.2, 1.0)
    times = np.cumsum(gap * rng.choice([0.5, 1, 1.5], int(500 / gap)))
    record = snapshots(truth, times, 0, *rates)
    chances = Rates(*-np.expm1(-gap * np.array(rates)))
    lone = Snapshots(record.states, no_links(5), chances, times)
    expected = snapshots_log_likelihood(record, 0 * truth, *rates)
    assert lone.refresh() == pytest.approx(expected, abs=1)
    for pair in (0, 1), (1, 3), (0, 3), (3, 4):
        both = [truth.copy(), truth.copy()]
        for value, linked in enumerate(both):
            linked[pair] = linked[pair[::-1]] = value
        expected = np.diff([snapshots_log_likelihood(record, each, *rates) for each in both])[0]
        chain = Snapshots(record.states, links_of(both[0]), chances, times)
        chain.refresh()
        # The screen only picks the pairs to sweep, so it must not err on the low side.
        assert chain.evidence()[pair] > expected - 2
        assert swept_evidence(chain, pair) == pytest.approx(expected, rel=0.15, abs=2)


def test_the_filter_sums_over_a_lone_nodes_true_states():
    record, rates = np.array([0, 1, -1, 1, 0, 0, 1, 0], np.int8), Rates(0.2, 0.3, 0.6, 0.1, 0.25)
    moves, errors = np.array([[0.7, 0.3], [0.6, 0.4]]), np.array([[0.9, 0.1, 1], [0.25, 0.75, 1]])
    expected = sum(
        moves[(0, *path[:-1]), path].prod() * errors[path, record[1:]].prod()
        for path in product((0, 1), repeat=7)
    )
    noisy = NoisyStates(record[:, None], no_links(1), rates)
    assert noisy.refresh() == pytest.approx(np.log(expected), abs=1e-3)


@given(st.integers(0, 1000))
def test_infection_frequencies_follow_their_definition(seed):
    states = np.random.default_rng(seed).integers(-1, 2, (12, 4)).astype(np.int8)
    expected = np.zeros((4, 4))
    for t, i, j in product(range(11), range(4), range(4)):
        expected[i, j] += (states[t, i], states[t + 1, i], states[t, j]) == (0, 1, 1)
    assert (infection_frequencies(states) == expected).all()


def test_the_response_to_prevalence_is_standard_normal_only_for_independent_nodes():
    """Of 300 scores, the mean is known to 0.06 and the deviation to 4%."""
    records = (independent(20, 60, seed, outside=0.1).states for seed in range(300))
    scores = [response_to_prevalence(states) for states in records]
    assert [np.mean(scores), np.std(scores)] == pytest.approx([0, 1], abs=0.2)
    assert response_to_prevalence(in_steps(network("er", 20, 8, 0), 300, 0, 0.2).states) > 5
