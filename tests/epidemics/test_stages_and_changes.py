"""The network simulator's latent period, stages and changes, against closed forms."""

import networkx as nx
import numpy as np
import pytest
from scipy import integrate, stats

import sisnet

PAIRS = 20_000


def on_pairs(**options):
    """One node of each separate pair is infectious at time 0."""
    links = np.arange(2 * PAIRS).reshape(-1, 2)
    return sisnet.simulate(links, initial=links[:, 0].tolist(), tmax=6, points=7, **options)


@pytest.mark.parametrize(("stages", "latent"), [(1, 1.5), (3, 1.5), (3, None)])
def test_onsets_in_pairs_follow_from_the_periods_and_the_changes(stages, latent):
    """A share has a standard error of at most 0.0035."""
    found = on_pairs(
        tau=0.4, gamma=0.5, disease="sir", stages=stages, latent=latent, count_kind="cumulative",
        changes={1: 0.25, 2.5: 8}, state_times=[3],
    )  # fmt: skip
    times = np.linspace(0, 6, 6001)
    rates = 0.4 * np.where(times < 1, 1, np.where(times < 2.5, 0.25, 2))
    lasts = stats.gamma(stages, scale=2 / stages)
    density = (
        rates * lasts.sf(times) * np.exp(-integrate.cumulative_trapezoid(rates, times, initial=0))
    )
    waits = stats.gamma(stages, scale=(latent or 1e-9) / stages)
    expected = [np.trapezoid(density * waits.cdf(end - times), times) for end in range(7)]
    assert found.recorded[0] / PAIRS == pytest.approx(expected, abs=0.012)
    assert found.states[0, 0].sum() == found.counts[0, 3]
    first = np.isin(found.network.labels, [str(node) for node in range(0, 2 * PAIRS, 2)])
    assert found.states[0, 0, first].mean() == pytest.approx(lasts.sf(3), abs=0.012)


def test_a_change_moves_the_plateau_of_sis():
    counts = sisnet.simulate(
        nx.complete_graph(400), tau=4 / 400, gamma=1, tmax=30, points=3, initial=200, runs=20,
        changes=[(15, 0.5)],
    ).counts  # fmt: skip
    assert counts[:, 1:].mean(axis=0) == pytest.approx([300, 200], abs=11)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (("--latent", 2), "need --disease sir"),
        (("--disease", "sir", "--stages", 101), "at most 100"),
        (("--change", "16"), "needs TIME:FACTOR"),
        (("--change", "16:0.5"), "from 0 to 10"),
        (("--change", "1:1e90", "--change", "2:1e90"), "tau after the changes"),
    ],
)
def test_the_command_refuses(flags, cause, command):
    rates = ("--tau", 1, "--gamma", 1, "--tmax", 10)
    code, _, error = command(
        "simulate", "regular", "--population", 20, "--mean-degree", 4, *rates, *flags
    )
    assert code == 2 and cause in error
