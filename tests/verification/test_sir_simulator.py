"""The SIR simulator against the exact chain on all 3^N states, and against EoN."""

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm
from scipy.stats import chisquare, ks_2samp

from sisnet.epidemics import observed_runs
from sisnet.epidemics.gillespie import run_outbreaks
from sisnet.networks.graph import from_networkx

KITE = nx.lollipop_graph(3, 2)
RATES = {"tau": 1.7, "gamma": 0.8, "disease": "sir"}
PLACES = 3 ** np.arange(len(KITE))


def exact_chances(start, time, outside=0.0):
    """Of each state, written in base 3."""
    codes = np.arange(3 ** len(KITE))
    states = codes[:, None] // PLACES % 3
    forces = RATES["tau"] * (states == 1) @ nx.to_numpy_array(KITE) + outside
    rates = np.where(states == 0, forces, RATES["gamma"] * (states == 1))
    generator = -np.diag(rates.sum(axis=1))
    for node, place in enumerate(PLACES):
        moves = codes[states[:, node] < 2]
        generator[moves, moves + place] = rates[moves, node]
    return expm(generator * time)[PLACES @ start]


def assert_follows(states, chances):
    found, expected = np.bincount(states @ PLACES, minlength=len(chances)), len(states) * chances
    possible = expected > 1e-9
    assert found[~possible].sum() == 0
    assert chisquare(found[possible], expected[possible]).pvalue > 0.001


@pytest.mark.parametrize(("start", "outside"), [([0, 1, 0, 0, 0], 0), ([1, 2, 0, 0, 0], 0.4)])
def test_the_distribution_over_states_is_exact(start, outside, rng):
    start = np.array(start)
    found = run_outbreaks(
        from_networkx(KITE).graph, **RATES, outside=outside, initial=np.flatnonzero(start == 1),
        immune=np.flatnonzero(start == 2), times=np.array([1.2]), rng=rng, runs=50_000,
        keep_states=True,
    )  # fmt: skip
    states = found.states[:, 0]
    assert_follows(states, exact_chances(start, 1.2, outside))
    assert np.array_equal(found.counts[:, 0], np.sum(states == 1, axis=1))
    assert np.array_equal(found.infections[:, 0], np.sum((states > 0) & (start == 0), axis=1))
    assert found.events == np.sum(states - start)


def test_the_first_infected_and_immune_are_drawn_evenly(rng):
    states = run_outbreaks(
        from_networkx(KITE).graph, **RATES, initial=1, immune=2, times=np.zeros(1), rng=rng,
        runs=6000, keep_states=True,
    ).states[:, 0]  # fmt: skip
    everything = np.sort(np.arange(3**5)[:, None] // PLACES % 3, axis=1)
    assert_follows(states, np.all(everything == [0, 0, 1, 2, 2], axis=1) / 30)


def test_a_run_in_pieces_keeps_its_immune(monkeypatch, rng):
    monkeypatch.setattr(observed_runs, "_PIECE_BYTES", 1)
    graph, times = from_networkx(KITE).graph, np.array([0, 0.7, 1.4, 2.5])
    states = [
        observed_runs.observe_run(
            graph, **RATES, initial=np.array([2]), immune=np.array([0]), times=times,
            state_times=times[-1:], rng=rng, progress=lambda _: None,
        )[1][0]
        for _ in range(600)
    ]  # fmt: skip
    expected = exact_chances([2, 0, 1, 0, 0], 2.5) @ (np.arange(3**5)[:, None] // PLACES % 3)
    assert np.mean(states, axis=0) == pytest.approx(expected, abs=4 / np.sqrt(600))


@pytest.mark.parametrize(
    "wrong",
    [
        {"disease": "sis", "immune": 1},
        {"disease": "seir"},
        {"immune": np.array([0])},
        {"immune": 5},
    ],
)
def test_an_impossible_start_is_refused(wrong, rng):
    with pytest.raises(ValueError, match="immune"):
        run_outbreaks(
            from_networkx(KITE).graph, **RATES | wrong, initial=np.array([0]), times=np.ones(1),
            rng=rng,
        )  # fmt: skip


def test_counts_agree_with_eon_in_distribution(rng):
    import EoN

    graph, times = nx.barabasi_albert_graph(150, 3, seed=1), np.array([0.5, 1.5, 3.0])
    theirs = []
    for _ in range(300):
        when, left, infected, _ = EoN.fast_SIR(graph, 0.5, 1.0, initial_infecteds=[20, 90], rng=rng)
        rows = np.searchsorted(when, times, "right") - 1
        theirs.append([*infected[rows], *(148 - left[rows])])
    ours = run_outbreaks(
        from_networkx(graph).graph, tau=0.5, gamma=1.0, initial=np.array([20, 90]), times=times,
        rng=rng, runs=3000, disease="sir",
    )  # fmt: skip
    assert ks_2samp(np.hstack([ours.counts, ours.infections]), theirs).pvalue.min() > 0.001
