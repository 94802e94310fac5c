import networkx as nx
import numpy as np
import pytest

import sisnet
from sisnet.readers.counts.read import read_counts
from sisnet.readers.states.read import as_states

GRAPH = nx.karate_club_graph()
RATES = {"tau": 0.5, "gamma": 1.0, "tmax": 3.0}


def test_without_infection_the_count_decays_exponentially():
    result = sisnet.simulate(GRAPH, tau=0, gamma=2, tmax=1, initial=34, points=5, runs=300)
    # The standard error is at most √(34 / 4 / 300) = 0.17.
    assert result.counts.mean(axis=0) == pytest.approx(34 * np.exp(-2 * result.times), abs=0.7)


def test_named_nodes_infect_only_their_component():
    graph = nx.Graph([("a", "b"), ("b", 7), ("c", "d")])
    result = sisnet.simulate(graph, tau=50, gamma=0, tmax=1, initial=[7], state_times=[1, 0])
    assert result.states.tolist() == [[[0, 0, 1, 0, 0], [1, 1, 1, 0, 0]]]
    assert as_states(result).labels == ("a", "b", "7", "c", "d")


def test_counts_depend_on_the_seed_alone():
    def counts(**options):
        return sisnet.simulate(GRAPH, **RATES, **options).counts.tolist()

    assert counts(runs=4, jobs=2, state_times=[0.123]) == counts(runs=4)
    assert counts(runs=4)[:1] == counts() != counts(rng=1)
    assert counts(rng=np.random.default_rng(3)) == counts(rng=np.random.default_rng(3))


def test_a_result_feeds_the_other_functions():
    shares = []
    result = sisnet.simulate(
        "regular", population=50, mean_degree=4, runs=2, progress=shares.append, **RATES
    )
    assert result.network.graph.degrees.tolist() == [4] * 50
    assert shares == [0.5, 1.0]
    for data in (result, result.to_frame()):
        found = read_counts(data, population=result.population)
        assert [series.name for series in found] == ["1", "2"]
        assert [series.counts.tolist() for series in found] == result.counts.tolist()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tau": -1}, "tau"),
        ({"gamma": np.nan}, "gamma"),
        ({"gamma": 1e308}, "at most"),
        ({"tmax": 0}, "tmax"),
        ({"tmax": 1e15}, "too many"),
        ({"points": 10**9}, "too many"),
        ({"points": 1}, "points"),
        ({"initial": 35}, "35 of the network's 34"),
        ({"initial": 0.5}, "whole number"),
        ({"initial": [34]}, "no node '34'"),
        ({"state_times": [4]}, "from time 0 to 3"),
        ({"population": 10}, "name of a class"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(sisnet.InputError, match=message):
        sisnet.simulate(GRAPH, **RATES | options)


def test_sir_keeps_who_is_immune_beside_who_is_infected():
    result = sisnet.simulate(
        "regular", population=40, mean_degree=4, tau=2, gamma=1, tmax=99, disease="sir",
        immune=0.25, state_times=[0, 99], count_kind="cumulative",
    )  # fmt: skip
    assert result.states[0].sum(axis=1).tolist() == [5, 0]
    assert result.immune_states[0].sum(axis=1).tolist() == [10, 15 + result.recorded[0, -1]]
