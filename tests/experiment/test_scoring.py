from importlib import import_module

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binomtest, poisson

from sisnet.counts.distribution import LEVELS, Distribution
from sisnet.experiment.scoring import confusion
from sisnet.experiment.scoring import forecasts as scores
from sisnet.experiment.scoring.shares import share_with_interval
from sisnet.experiment.scoring.summaries import mean_and_error

FORECAST = Distribution.of_masses(poisson.pmf(np.arange(120), 30))
TRUTHS = np.array([0, 22, 30, 30, 41, 150])


@pytest.fixture
def scoringrules():
    """It compiles for seconds as it is imported, which every worker would wait for."""
    return import_module("scoringrules")


def test_quantiles_are_scipys():
    assert FORECAST.quantiles(LEVELS).tolist() == poisson.ppf(LEVELS, 30).tolist()


def test_crps_matches_scoringrules(scoringrules):
    expected = scoringrules.crps_poisson(TRUTHS, 30.0, backend="numpy").mean()
    assert scores.crps(FORECAST, TRUTHS) == pytest.approx(expected)


def test_the_weighted_interval_score_matches_its_definition_by_intervals(scoringrules):
    quantiles, alphas = FORECAST.quantiles(LEVELS), 2 * LEVELS[:11]
    total = np.abs(TRUTHS - quantiles[11]) / 2
    for index, alpha in enumerate(alphas):
        low, high = quantiles[index], quantiles[-1 - index]
        total = total + alpha / 2 * scoringrules.interval_score(
            TRUTHS, low, high, alpha, backend="numpy"
        )
    assert scores.weighted_interval_score(FORECAST, TRUTHS) == pytest.approx(total.mean() / 11.5)


def test_a_true_forecast_has_a_flat_pit_and_covers(rng):
    truths = rng.poisson(30, 100_000)
    assert scores.pit_histogram(FORECAST, truths, rng) == pytest.approx(0.1, abs=0.004)
    expected = poisson.cdf(39, 30) - poisson.cdf(20, 30)
    assert scores.coverage(FORECAST, truths, 90) == pytest.approx(expected, abs=0.004)


def test_the_covariance_norm_is_that_of_the_full_matrix(rng):
    members = rng.random((7, 30))
    expected = np.linalg.norm(np.cov(members.T))
    assert scores.covariance_norm(members, members.mean(axis=0)) == pytest.approx(expected)


def test_the_interval_is_wilsons_and_widens_for_clusters():
    hits = np.arange(40) < 30
    wilson = binomtest(30, 40).proportion_ci(method="wilson")
    assert share_with_interval(hits) == pytest.approx((0.75, *wilson))
    copied = share_with_interval(np.repeat(hits, 10), np.repeat(np.arange(40), 10))
    assert copied == pytest.approx((0.75, *wilson), abs=0.005)


def test_the_error_of_a_mean_counts_scenarios_and_not_rows(rng):
    values = rng.random(30)
    table = pd.DataFrame({"scenario": np.repeat(np.arange(30), 4), "x": np.repeat(values, 4)})
    assert mean_and_error(table, "x") == pytest.approx(
        (values.mean(), values.std(ddof=1) / np.sqrt(30))
    )


def test_the_confusion_tables_of_a_small_example():
    posteriors = pd.DataFrame(
        [
            ("r", 1, "regular", 0.9, 0.1),
            ("r", 2, "regular", 0.2, 0.8),
            ("e", 1, "erdos_renyi", 0.3, 0.7),
            ("e", 2, "erdos_renyi", 0.4, 0.6),
        ],
        columns=["scenario", "dataset", "network_class", "p_regular", "p_erdos_renyi"],
    )
    matrix = confusion.confusion_matrix(posteriors)
    assert matrix["share"].tolist() == [0.5, 0.5, 0, 1]
    assert matrix["datasets"].tolist() == [1, 1, 0, 2]
    assert matrix["sd"].tolist() == [0.5, 0.5, 0, 0]
    overall = confusion.accuracy(posteriors).iloc[-1]
    assert overall["accuracy"] == 0.75
    assert overall["log_loss"] == pytest.approx(-np.log([0.9, 0.2, 0.7, 0.6]).mean())
    second = confusion.sensitivity_and_specificity(posteriors).query("dataset == 2")
    assert second[["sensitivity", "specificity"]].to_numpy().tolist() == [
        [0, 1],
        [1, 0],
        [0.5, 0.5],
    ]
