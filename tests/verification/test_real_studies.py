"""`exact` on records such as real studies give. `links_study.py` measures the same at full size."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import sisnet
from sisnet.epidemics.discrete import corrupt
from sisnet.experiment.link_checks.settings import Sizes
from sisnet.experiment.link_checks.trials import random_record
from sisnet.experiment.node_states.records import (
    in_steps,
    independent,
    network,
    snapshots,
    uneven_times,
    without_nodes,
)
from sisnet.experiment.reconstruction.scores import link_scores
from sisnet.reconstruction.exact.allowances import WIDENED, hazard, shipped_allowances
from sisnet.reconstruction.exact.gibbs import exact
from sisnet.reconstruction.methods import infer_links


def fit(record, rng):
    estimate = exact(record.states, rng, times=record.times)
    medians = {name: value.median for name, value in estimate.parameters.items()}
    return estimate.probabilities, medians


def test_independent_nodes_of_unequal_risk_get_no_sure_link(rng):
    chances, found = fit(independent(60, 3000, 0, spreads=(0, 1, 0.5)), rng)
    assert chances.max() < 0.99
    assert np.triu(chances >= 0.5).sum() <= 2
    assert found["outside_spread"] == pytest.approx(1, rel=0.3)
    assert found["recovery_spread"] == pytest.approx(0.5, rel=0.3)


def wave(times):
    return np.exp(np.sin(times / 15))


def test_a_season_makes_no_links_and_is_measured(rng):
    chances, found = fit(independent(30, 1000, 0, season=wave), rng)
    assert chances.max() < 0.5
    assert found["season_spread"] == pytest.approx(0.5**0.5, rel=0.15)


def test_links_are_found_under_a_season(rng):
    record = in_steps(network("er", 40, 4, 0), 2000, 0, 0.08, 0.03, 0.3, season=wave)
    chances, found = fit(record, rng)
    assert link_scores(record.truth, chances)["f1"] > 0.95
    assert [found["beta"], found["season_spread"]] == pytest.approx([0.08, 0.5**0.5], rel=0.15)


@pytest.mark.study
def test_the_widened_intervals_cover(rng):
    """Of 96 intervals, fewer than 76 cover once in 500 times. Unwidened, about 55 do."""
    sizes, held = Sizes(populations=[30], rows=[100, 1000]), 0
    for number in range(24):
        record, truths = random_record(sizes, rng, is_continuous=number % 2, has_links=True)
        found = exact(record.states, rng, times=record.times).parameters
        held += sum(
            hazard(found[one].q05) <= truths[one] <= hazard(found[one].q95) for one in WIDENED
        )
    assert held >= 76


def test_the_shipped_allowances_are_those_of_the_published_study():
    path = Path(__file__).parents[2] / "docs/published/link_checks/allowances.tsv"
    published = pd.read_csv(path, sep="\t", index_col=[0, 1, 2]).weight.to_dict()
    assert published == {
        (name, end, condition): weight
        for name, ends in shipped_allowances().items()
        for end, terms in ends.items()
        for condition, weight in terms.items()
    }


def test_unequal_susceptibility_is_measured_and_misleads_no_link(rng):
    record = in_steps(network("er", 50, 6, 0), 4000, 0, 0.15, recovery=0.8, spreads=(0.6, 0, 0))
    chances, found = fit(record, rng)
    assert link_scores(record.truth, chances)["f1"] > 0.97
    assert found["susceptibility_spread"] == pytest.approx(0.6, rel=0.3)
    assert "tau" not in found


@pytest.mark.parametrize("times", [np.arange(3000.0), uneven_times(3000, 0.4, 0)], ids=["1", "0.4"])
def test_snapshots_give_the_links_and_the_rates(times, rng):
    record = snapshots(network("er", 50, 8, 0), times, 0)
    chances, found = fit(record, rng)
    assert link_scores(record.truth, chances)["f1"] > 0.9
    assert record.truth[chances > 0.99].mean() >= 0.99
    assert [found["tau"], found["gamma"]] == pytest.approx([0.22, 1], rel=0.12)


@pytest.mark.study
def test_few_snapshots_are_not_explained_by_too_few_links(rng):
    records = [snapshots(network("er", 100, 8, n), uneven_times(1000, 1, n), n) for n in range(2)]
    densities = [fit(record, rng)[1]["density"] for record in records]
    assert np.mean(densities) == pytest.approx(8 / 99, rel=0.2)


@pytest.mark.study
def test_records_that_show_spread_but_no_single_link_get_a_density_that_covers(rng):
    """Its median tends to be half of the truth, and would be a seventh without filling in."""
    records = (
        snapshots(network("er", 100, 12, n), uneven_times(448, 0.2, n), n, 0.147, 0.05)
        for n in range(4)
    )
    fits = [exact(record.states, rng, times=record.times).parameters for record in records]
    median, low, high = np.log([found["density"] for found in fits]).T - np.log(12 / 99)
    assert abs(median.mean()) < np.log(3)
    assert (low < 0).all() and (high > 0).all()


@pytest.mark.study
def test_a_short_even_series_is_read_in_the_time_that_made_it(rng):
    truth = network("er", 100, 8, 0)
    _, continuous = fit(snapshots(truth, np.arange(700.0), 0), rng)
    _, stepped = fit(in_steps(truth, 700, 0, beta=0.06, outside=0.002, recovery=0.3), rng)
    assert continuous["gamma"] == pytest.approx(1, rel=0.15)
    assert "gamma" not in stepped


def test_visits_far_apart_get_wide_intervals_and_a_warning(rng):
    record = snapshots(network("er", 40, 8, 0), 2.0 * np.arange(2000), 0)
    estimate = infer_links(record.states, "exact", rng, times=record.times)
    assert "infectious periods apart" in estimate.warnings[-1]
    assert estimate.parameters["tau"].q95 > 2 * estimate.parameters["tau"].q05


@pytest.mark.study
def test_unobserved_nodes_make_no_sure_false_links(rng):
    whole = in_steps(network("ws", 100, 10, 0), 10_000, 0)
    record = without_nodes(whole, 0.3, 0)
    chances, _ = fit(record, rng)
    assert record.truth[chances > 0.99].mean() >= 0.99
    assert link_scores(record.truth, chances)["f1"] > 0.98


@pytest.mark.study
def test_errors_in_an_epidemic_that_often_restarts_do_not_derail_hindsight(rng):
    record = in_steps(network("ws", 100, 10, 0), 6000, 0)
    chances, _ = fit(record._replace(states=corrupt(record.states, rng, flipped=0.025)), rng)
    assert link_scores(record.truth, chances)["f1"] > 0.98


def test_a_node_never_seen_is_linked_as_any_pair_might_be(rng):
    record = in_steps(network("er", 20, 4, 0), 1000, 0, beta=0.3)
    record.states[:, 3] = -1
    chances, found = fit(record, rng)
    assert np.delete(chances[3], 3) == pytest.approx(found["density"])
    seen = np.ix_(*[np.arange(20) != 3] * 2)
    assert link_scores(record.truth[seen], chances[seen])["f1"] > 0.95


def test_nodes_tested_on_days_of_their_own_give_rates_per_day():
    record = snapshots(network("er", 12, 3, 0), np.arange(9000), 0, 0.03, 0.004, 0.05)
    days, nodes = np.nonzero((np.arange(9000)[:, None] + np.arange(12)) % 3 == 0)
    tests = pd.DataFrame({"day": days, "node": nodes, "positive": record.states[days, nodes]})
    result = sisnet.reconstruct(tests)
    order = np.argsort(np.array(result.labels, int))
    assert link_scores(record.truth, result.probabilities[np.ix_(order, order)])["f1"] > 0.9
    found = [result.parameters[name].median for name in ("tau", "gamma")]
    assert found == pytest.approx([0.03, 0.05], rel=0.15)


def test_the_cattle_get_no_likely_link_and_a_pointer_to_compare(shared_data):
    result = sisnet.reconstruct(shared_data / "states" / "ecoli_o157_pens.csv")
    assert result.probabilities.max() < 0.9
    assert any("sisnet compare" in warning for warning in result.warnings)
