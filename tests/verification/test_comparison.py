"""`compare` on the cattle, against brute force, and on epidemics of a plain simulator."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import sisnet
from sisnet.comparison.chain import Chain
from sisnet.comparison.contacts import group_contacts, link_contacts
from sisnet.comparison.posterior import sample
from sisnet.comparison.priors import Priors
from sisnet.comparison.study import Accuracy, study_of
from sisnet.experiment.comparison.scores import summary
from sisnet.experiment.comparison.settings import Design, Scenario
from sisnet.experiment.comparison.trials import trial
from visits import VISITS, as_tested, brute_force, epidemic, exact_factor, in_groups

pytestmark = pytest.mark.study


def test_the_cattles_pens_matter_and_shuffled_ones_do_not(shared_data, rng):
    tests = pd.read_csv(shared_data / "states" / "ecoli_o157_pens.csv")
    pens = tests.groupby("animal").pen.first()
    tests["shuffled"] = tests.animal.map(dict(zip(pens.index, rng.permutation(pens), strict=True)))
    true, shuffled = sisnet.compare(tests, groups=["pen", "shuffled"], effort=0.5)
    assert true.log_bayes_factor >= 5 and shuffled.log_bayes_factor <= 3
    assert true.warnings == ()


def test_imperfect_tests_against_brute_force(rng):
    """Three errors of sampling, and 0.05 for those of brute force."""
    path, times, accuracy = nx.path_graph(4), VISITS[:21], {"sensitivity": 0.8, "specificity": 0.95}
    adjacency = nx.to_numpy_array(path)
    states = epidemic(adjacency, times, 0.2, 0.02, 0.15, rng, first=0.5)
    results = as_tested(states, rng, missed=0.15, **accuracy)
    (found,) = sisnet.compare(results, networks=path, times=times, effort=2, **accuracy)
    groups = link_contacts(4, np.array(path.edges)).groups()
    expected = exact_factor(adjacency, groups, times, results, **accuracy)
    assert found.standard_error < 0.1
    assert found.log_bayes_factor == pytest.approx(expected, abs=3 * found.standard_error + 0.05)


def test_the_rates_and_spreads_against_brute_force(rng):
    """Each mean's error of sampling is about 3%."""
    pairs, times = np.array([0, 0, 1, 1]), VISITS[:21]
    states = epidemic(in_groups(pairs), times, 0.2, 0.05, 0.15, rng, first=0.5)
    study = study_of(states.astype(np.int8), times)
    draws = sample(Chain(study, group_contacts(pairs), pairs, Accuracy(), Priors(), rng), 6).draws
    means = brute_force(in_groups(pairs), pairs, times, states)[1]
    assert draws[:, :5].mean(axis=0) / [*[study.gap] * 3, 1, 1] == pytest.approx(means, rel=0.1)


def test_the_stated_error_is_the_spread_over_seeds(rng):
    """The spread of 25 is known to 15%."""
    pens = np.arange(24) // 4
    states = epidemic(in_groups(pens), VISITS, 0.05, 0.01, 0.15, rng)
    found = [sisnet.compare(states, groups=pens, effort=0.3, rng=seed)[0] for seed in range(25)]
    spread = np.std([one.log_bayes_factor for one in found], ddof=1)
    assert spread == pytest.approx(np.mean([one.standard_error for one in found]), rel=0.45)


def small_study(**scenario):
    design = Design(pens=20, pen_size=8, visits=27, gamma=0.15, effort=0.2)
    scenario = Scenario(name="small", studies=20, **scenario)
    return summary(pd.DataFrame([trial(scenario, design, n, 0) for n in range(20)])).iloc[0]


@pytest.mark.parametrize(
    "scenario",
    [{"tau": 0.012, "outside": 0.012, "group_spread": 1}, {"tau": 0.04, "outside": 0.005}],
)
def test_intervals_cover(scenario):
    """Of 60 intervals, fewer than 47 cover once in 500 times. τ's mean is known to 4% or better."""
    found = small_study(**scenario)
    assert 20 * found[["cover_tau", "cover_outside", "cover_gamma"]].sum() > 46.5
    assert found.tau_ratio == pytest.approx(1, abs=0.1)


def test_unequal_pens_under_a_season_are_no_evidence():
    """Told that risks are equal, five in six of these get a log factor above 3."""
    found = small_study(tau=0, outside=0.02, group_spread=1, season_spread=0.7)
    assert found.strong <= 0.05
    assert [found.group_spread, found.season_spread] == pytest.approx([1, 0.7], abs=0.2)
