import numpy as np
import pytest

from sisnet.epidemics.gillespie import run_outbreaks
from sisnet.epidemics.series import PrevalenceSeries
from sisnet.rewiring.nearest import NEAREST, Family, estimate_metrics, nearest_rows, summarise

FAMILY = Family("erdos_renyi", (2.5, 3), (0.5, 1))
TIMES = np.linspace(0, 4, 41)


def one_run(initial, rng, population=300, degree=6):
    graph = FAMILY.draw(population, degree, rng)
    counts = run_outbreaks(graph, tau=1, gamma=1, initial=initial, times=TIMES, rng=rng).counts[0]
    return graph, counts.astype(float)


def estimate(values, rng, *, is_fraction=False, **changes):
    options = {"tau": 1, "gamma": 1, "mean_degree": (2, 50), "candidates": 400} | changes
    return estimate_metrics(
        PrevalenceSeries(TIMES, values, is_fraction), FAMILY, rng=rng, **options
    )


def test_nearest_rows_are_ordered_by_mean_absolute_difference():
    candidates = np.array([[2.0, 2], [3, 0], [1, 1], [9, 9]])
    assert nearest_rows(candidates, np.zeros(2), 3).tolist() == [2, 1, 0]


def test_the_interval_holds_a_further_draw_nine_times_in_ten(rng):
    summary = summarise(rng.random((NEAREST, 5000)))
    assert np.mean(summary["q95"] - summary["q05"]) == pytest.approx(0.9, abs=0.005)


@pytest.mark.parametrize("initial", [60, 300])
def test_counts_alone_give_the_population_and_the_degree(initial, rng):
    graph, counts = one_run(initial, rng)
    found = estimate(counts, rng, candidates=900)
    assert found.metrics["population"]["median"] == pytest.approx(300, rel=0.15)
    assert found.metrics["mean_degree"]["median"] == pytest.approx(graph.mean_degree, rel=0.3)
    assert ("all infected" in found.warnings[0]) == (initial == 300)


def test_fractions_alone_leave_the_population_open(rng):
    graph, counts = one_run(60, rng)
    found = estimate(counts / 300, rng, is_fraction=True)
    assert found.metrics["mean_degree"]["median"] == pytest.approx(graph.mean_degree, rel=0.12)
    assert found.metrics["population"]["q05"] < 300 < 1500 < found.metrics["population"]["q95"]


@pytest.mark.study
def test_intervals_cover_the_mean_degree(rng):
    covered = 0
    for _ in range(15):
        graph, counts = one_run(20, rng, population=100, degree=rng.uniform(4, 10))
        degree = estimate(counts, rng, population=100).metrics["mean_degree"]
        covered += degree["q05"] <= graph.mean_degree <= degree["q95"]
        assert degree["q95"] < 1.6 * degree["q05"]
    # Ten or fewer of fifteen has probability 0.013 at a coverage of 90%.
    assert covered >= 11


def test_a_wrong_rate_is_noticed(rng):
    found = estimate(one_run(60, rng)[1], rng, population=300, tau=0.01)
    assert "no candidate comes close" in found.warnings[0]
    assert "end of the range" in found.warnings[1]
