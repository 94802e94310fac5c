"""The model's error: what each part of it moves, and where the shipped values come from."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import sisnet
from models import assumed, known_posterior, model_of, values_of
from reference import simulated
from sisnet.counts.cautions import CLEAR_EVIDENCE, OUTSIDE_THE_CLASSES
from sisnet.counts.check import check_fit
from sisnet.counts.forecast import forecast
from sisnet.counts.integration.quadrature import quadrature
from sisnet.counts.likelihood.filter import COUNT_VARIANCE
from sisnet.counts.model_error import ModelError
from sisnet.counts.verdict import log_bayes_factor
from sisnet.epidemics.series import CountSeries
from sisnet.experiment.calibration import search
from sisnet.storage.bundle import BUNDLE
from sisnet.storage.models import load_atlas


@pytest.mark.parametrize("disease", ["sis", "sir"])
def test_the_filter_the_check_and_the_forecast_have_one_discrepancy(disease, rng):
    """In a million people, over a short time, the variance of the new cases is nearly all its."""
    model = model_of(disease, "well_mixed", 10**6, error=ModelError(discrepancy=0.05))
    values, gap = values_of(model, 0.001), 0.02
    start = CountSeries(np.array([-1e-9, 0]), np.full(2, 400_000))
    (ahead,) = forecast(
        known_posterior(model, [start], values), start, np.array([gap]), rng
    ).infected
    variance = ahead.masses @ (ahead.values - ahead.mean) ** 2
    surprise = round(ahead.mean + 2 * np.sqrt(variance))
    series = CountSeries(np.array([0, gap]), np.array([400_000, surprise]))
    trace = model.epidemics(values).filter(model.rows(series))[1]
    assert variance == pytest.approx(trace[0, 1, COUNT_VARIANCE], rel=0.1)
    assert check_fit(known_posterior(model, [series], values)).p_value == pytest.approx(
        0.046, abs=0.02
    )
    chance = replace(model, error=ModelError()).epidemics(values).filter(model.rows(series))[1]
    assert variance > 20 * chance[0, 1, COUNT_VARIANCE]
    if disease == "sis":
        rate = 400_000 * 0.6
        assert variance == pytest.approx(gap * (0.05 * rate) ** 2 / 2, rel=0.1)


@pytest.mark.parametrize(("disease", "kept"), [("sis", "transmission_rate"), ("sir", "r0")])
def test_the_lasting_errors_part_the_truth_from_what_the_counts_fix(disease, kept, rng):
    model = model_of(disease, "any", 2000, error=ModelError(transmission=0.03, degrees=0.1))
    middle = len(model.contacts.weights) // 2
    values = values_of(model, np.full(4000, 0.05), candidate=middle, inequality=0.6)
    true = model.true_values(values, rng)
    assert np.log(true["degree_cv"]).std() == pytest.approx(0.1, rel=0.05)
    assert 0.1 < np.log(true["mean_degree"]).std() < 0.12
    assert np.log(true[kept]).std() == pytest.approx(0.03, rel=0.05)
    excess = true["mean_degree"] * (1 + true["degree_cv"] ** 2) - 1
    assert true["r0"] == pytest.approx(true["tau"] / (true["tau"] + 1) * excess)


def test_noise_alone_is_no_evidence_against_the_classes(rng):
    (clean,) = simulated("erdos_renyi", 4, population=10_000)
    noise = 1 + 0.015 * rng.standard_normal(21)
    series = [replace(clean, counts=np.round(clean.counts * noise).astype(np.int64))]
    own = assumed("sis", "classes", 10_000)
    classes, family = (quadrature(own.on(kind).model, series) for kind in ("classes", "any"))
    assert family.log_evidence - classes.log_evidence > 2 * CLEAR_EVIDENCE
    assert log_bayes_factor(own, family, classes) < 1
    warnings = sisnet.classify(series, population=10_000, gamma=1).warnings
    assert not any(OUTSIDE_THE_CLASSES in one for one in warnings)


def test_the_shipped_errors_are_the_published_calibrations_and_lie_inside_their_grids():
    table = pd.read_csv(BUNDLE / "docs" / "published" / "atlas" / "model_error.tsv", sep="\t")
    assert len(table) == 14 and table.bracketed.all()
    for row in table.itertuples():
        assert getattr(load_atlas().errors[row.disease, row.networks], row.error) == row.chosen


def test_the_search_walks_to_the_best_error_and_tells_where_the_grid_ends(monkeypatch):
    def scores(atlas, family, cases, grid, design):
        (((disease, networks), noise),) = atlas.errors.items()
        for degrees in grid["degrees"]:
            error = noise._replace(degrees=degrees)
            score = np.sum(np.subtract(error, (1, 6, 0, 9)) ** 2)
            labels = {"disease": disease, "networks": networks, **error._asdict()}
            yield labels | {"score": score, "coverage": degrees}

    monkeypatch.setattr(search, "_scores", scores)
    grid = {"link_variance": range(8), "discrepancy": range(8), "degrees": [1, 2]}
    table = pd.DataFrame(search.search(load_atlas(), None, ("sis", "any"), [], grid, None))
    assert search.chosen_errors(table) == {("sis", "any"): (1, 6, 0, 2)}
    assert len(table) < 64
    assert search.chosen_errors(table.assign(score=1e-3 * table.degrees))["sis", "any"].degrees == 2
    found = {row["error"]: row["bracketed"] for row in search.profiles(table)}
    assert found == {"link_variance": 1, "discrepancy": 1, "transmission": 0, "degrees": 0}
