"""The simulator of node states against closed forms, and the fit of the allowances."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from sisnet.epidemics.gillespie import run_outbreaks
from sisnet.experiment.comparison.scores import summary
from sisnet.experiment.link_checks.fitting import fit_allowances
from sisnet.experiment.link_checks.scores import coverage, worth
from sisnet.experiment.node_states.records import network
from sisnet.experiment.node_states.seasons import random_season
from sisnet.experiment.node_states.simulator import Rates, states_at
from sisnet.networks.graph import graph_from_links
from sisnet.reconstruction.exact.allowances import WIDENED, Conditions


def test_independent_nodes_follow_their_own_risk_through_a_season(rng):
    """Each share is of 2,000 nodes, and good to 0.011."""
    outside, times = np.tile([0.2, 1], 50), np.arange(3.0)
    more = {"season": lambda when: 3.0 * (when < 1), "first": 0}
    runs = [
        states_at(np.zeros((100, 100)), times, Rates(0, outside, 1), rng, **more) for _ in range(40)
    ]
    rates = 3 * outside[:2]
    peak = rates / (rates + 1) * (1 - np.exp(-rates - 1))
    found = np.mean(runs, axis=0).reshape(3, 50, 2).mean(axis=1)
    assert found == pytest.approx(np.outer([0, 1, np.exp(-1)], peak), abs=0.035)


def test_on_a_network_it_is_the_main_simulator(rng):
    """Each mean is good to 1%."""
    truth, times = network("ba", 50, 6, 0), np.array([0, 0.5, 2])
    ours = [states_at(truth, times, Rates(0.25, 0.05, 1), rng, first=1).sum(1) for _ in range(500)]
    graph = graph_from_links(50, np.argwhere(np.triu(truth)))
    rates = {"tau": 0.25, "gamma": 1, "outside": 0.05}
    main = run_outbreaks(graph, initial=50, times=times, rng=rng, runs=2000, **rates).counts
    assert np.mean(ours, axis=0) == pytest.approx(main.mean(axis=0), rel=0.035)


@pytest.mark.parametrize("seed", range(6))
def test_a_random_season_has_its_mean_and_spread(seed):
    times = np.linspace(5, 50, 100)
    factors = random_season(0.7, times, np.random.default_rng(seed))(times)
    assert [factors.mean(), np.log(factors).std()] == pytest.approx([1, 0.7], abs=0.03)


def fits(count, rng):
    """The chain knows of an error of 0.1. That of beta has another upwards, of 1 × the doubt."""
    table = pd.DataFrame(rng.random((count, 5)), columns=Conditions._fields)
    for name in WIDENED:
        errors = rng.standard_normal(count) / stats.norm.ppf(0.95)
        errors *= np.hypot(0.1, table.doubt * (name == "beta") * (errors > 0))
        table[[name, f"{name}_q05", f"{name}_q95"]] = np.exp([0, -0.1, 0.1])
        table[f"true_{name}"] = np.exp(errors)
    return table.assign(record="steps", f1=1, sure=0, sure_and_wrong=0)


def test_the_allowances_find_the_one_condition_that_matters_and_cover(rng):
    """A coverage is good to 1.5 points."""
    allowances, test = fit_allowances(fits(800, rng)), fits(2000, rng)
    bought = worth(test, allowances).set_index(["parameter", "end", "condition"])
    found = bought.loc["beta", "q95", "doubt"]
    assert found.weight == pytest.approx(1, abs=0.15)
    assert bought.weight.sum() < 1.4
    assert [found.missed, found.missed_without] == pytest.approx([0.05, 0.42], abs=0.06)
    covered = coverage(test, allowances).iloc[-1][list(WIDENED)]
    assert covered.tolist() == pytest.approx([0.9] * 4, abs=0.04)


def test_the_summary_of_a_comparison():
    rates = {"tau": 2.0, "outside": 5.0, "gamma": 1.0}
    answers = pd.DataFrame(
        {"log_bayes_factor": [1, 4, None], "true_tau": 1.0, "scenario": "a", **rates}
    )
    answers = answers.assign(true_outside=1, true_gamma=1, group_spread=0.5, season_spread=0.1)
    for rate, low in zip(rates, ([0.5, 1.5, 0], 2, 0), strict=True):
        answers[f"{rate}_q05"], answers[f"{rate}_q95"] = low, 9
    found = summary(answers).iloc[0]
    columns = ["studies", "strong", "cover_tau", "cover_outside", "cover_gamma", "tau_ratio"]
    assert found[columns].tolist() == [2, 0.5, 0.5, 0, 1, 2]
