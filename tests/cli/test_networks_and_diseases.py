"""`--networks any` and `--disease sir`, from `simulate` to the answer."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import sisnet
from sisnet.networks.graph import to_networkx
from sisnet.networks.unequal import degree_sequence, top_tenth_share, wire
from sisnet.storage.bundle import RESOURCES
from sisnet.storage.models import load_model, write_atlas

OUTBREAK = (RESOURCES / "examples" / "outbreak.csv", "--population", 1000, "--gamma", 0.2)
SCHOOL = (RESOURCES / "examples" / "school.csv", "--population", 800, "--gamma", 0.25)
DEGREES = degree_sequence(3000, 12, 1.8, "lognormal")


@pytest.fixture(scope="module")
def hubs():
    return to_networkx(wire(DEGREES, 0, np.random.default_rng(0)))


def holds(interval, truth):
    return interval.q05 <= truth <= interval.q95


def answer(command, *arguments):
    code, out, error = command("classify", *arguments, "--json")
    assert code == 0, error
    return json.loads(out)


def test_the_default_warns_of_large_hubs_and_any_network_measures_them(hubs):
    (series,) = sisnet.simulate(hubs, tau=0.12, gamma=1, tmax=5, initial=10).series
    default, wide = (
        sisnet.classify(series, population=3000, gamma=1, networks=networks)
        for networks in ("classes", "any")
    )
    assert any(
        "outside the classes" in said and "--networks any" in said for said in default.warnings
    )
    (said,) = wide.warnings
    assert said.startswith("The hubs rest on")
    assert wide.probabilities == default.probabilities
    truths = {"degree_cv": 1.8, "mean_degree": 12, "tau": 0.12, "transmission_rate": 1.44}
    assert all(holds(wide.parameters[name], truth) for name, truth in truths.items())
    assert default.parameters["degree_cv"] == pytest.approx(wide.parameters["degree_cv"], rel=0.15)
    low, high = (
        int(word.strip("(%),")) for word in wide.contacts.split("contacts ")[-1].split()[0:3:2]
    )
    assert low < 100 * top_tenth_share(DEGREES) < high
    assert set(wide.draw_classes) == {"any"}


@pytest.mark.parametrize(
    ("recorded", "told"),
    [
        ({}, {}),
        ({"tested": 1000}, {}),
        ({"count_kind": "new", "reporting": 0.5}, {"reporting": 0.5}),
    ],
)
def test_any_network_forecasts_the_plateau_below_large_hubs(recorded, told, hubs):
    table = sisnet.simulate(hubs, tau=0.12, gamma=1, tmax=5, initial=10, **recorded).to_frame()
    ahead = sisnet.forecast(table[:10], population=3000, gamma=1, networks="any", horizon=2, **told)
    came = table.iloc[10:18, 1].to_numpy()
    assert np.mean((ahead.quantiles[:, 0] <= came) & (came <= ahead.quantiles[:, -1])) == 1
    assert ahead.quantiles[-1, -3] < 1.5 * ahead.quantiles[-1, 2]


def test_the_prior_is_marked_in_the_text_the_json_and_the_plot(command):
    lines = command("classify", *OUTBREAK)[1].splitlines()
    marked = [line.split()[0] for line in lines if line.endswith("mostly the prior")]
    assert marked == answer(command, *OUTBREAK)["mostly_prior"] == ["mean_degree", "tau"]
    figure = sisnet.classify(OUTBREAK[0], population=1000, gamma=0.2).plot()
    labels = [axes.get_xlabel() for axes in figure.axes if axes.get_title() == "mostly the prior"]
    assert labels == ["mean degree", "τ"]


@pytest.mark.parametrize("networks", ["classes", "any"])
def test_a_dense_network_keeps_the_transmission_rate(networks, command):
    found = answer(
        command, *OUTBREAK, "--mean-degree", 45, "--networks", networks, "--reporting", 1
    )
    medians = {name: one["median"] for name, one in found["parameters"].items()}
    assert medians["mean_degree"] == 45
    assert medians["transmission_rate"] == pytest.approx(0.55, rel=0.1)
    assert medians["tau"] == pytest.approx(medians["transmission_rate"] / 45, rel=1e-3)


@pytest.mark.parametrize("disease", ["sis", "sir"])
def test_a_pen_of_twenty(disease):
    (series,) = sisnet.simulate(
        "regular", population=20, mean_degree=10, tau=0.4, gamma=1, tmax=3, disease=disease
    ).series
    found = sisnet.classify(series, population=20, gamma=1, networks="any", disease=disease)
    assert holds(found.parameters["transmission_rate"], 4)
    assert found.draws["mean_degree"].max() <= 19
    assert "mean_degree" in found.mostly_prior


def test_sir_gives_the_size_and_the_date_of_the_peak(command, tmp_path):
    found = answer(command, *SCHOOL, "--disease", "sir", "--plot", tmp_path / "fit.png")
    cases = pd.read_csv(SCHOOL[0])["new_cases"]
    assert found["probabilities"]["barabasi_albert"] > 0.9
    # It was simulated from 4 infected, and had ended.
    size = found["parameters"]["final_size"]
    assert cases.sum() < size["q05"] <= cases.sum() + 4 < size["q95"] < 1.2 * cases.sum()
    assert "endemic_level" not in found["parameters"]
    day = round(found["parameters"]["peak_time"]["median"])
    assert 0 < day - cases.argmax() < 6
    assert found["peak_dates"][0] == str(pd.Timestamp("2025-01-13").date() + pd.Timedelta(days=day))
    (said,) = found["warnings"]
    assert said.startswith("The hubs rest on")


def test_sir_with_immune_people_a_pool_and_a_forecast():
    known = {"population": 2000, "gamma": 1, "disease": "sir"}
    runs = sisnet.simulate(
        "erdos_renyi", mean_degree=10, tau=0.6, tmax=6, initial=20, immune=0.4, runs=2, **known
    )
    found = sisnet.classify(
        runs, pool=True, immune=(0.1, 0.7), reporting=1, networks="any", **known
    )
    assert holds(found.parameters["immune"], 0.4)
    assert holds(found.parameters["r0"], 10 * 0.6 / 1.6)
    assert any("no clustering" in said for said in found.warnings)
    ahead = sisnet.forecast(runs.to_frame()[:7], immune=0.4, horizon=3, **known)
    came = runs.counts[0, 7:17]
    assert np.all((ahead.quantiles[:, 0] <= came) & (came <= ahead.quantiles[:, -1]))
    assert len(ahead.plot().axes) == 1


@pytest.mark.parametrize(
    ("data", "wrong", "right"), [(SCHOOL, "sis", "sir"), (OUTBREAK, "sir", "sis")]
)
def test_a_misfit_names_the_disease_that_fits(data, wrong, right, command):
    first, *others = answer(command, *data, "--disease", wrong, "--reporting", 1)["warnings"]
    assert first.startswith(f"No {wrong.upper()} epidemic")
    assert first.endswith(f"give --disease {right}.")
    assert not any("outside the classes" in said for said in others)


def test_sir_names_the_classes_that_it_leaves_out(command, tmp_path):
    atlas = load_model("atlas")
    write_atlas(tmp_path / "own.npz", replace(atlas, classes={"wards": atlas.classes["regular"]}))
    flags = ("--disease", "sir", "--reporting", 1, "--model", tmp_path / "own.npz")
    assert answer(command, *SCHOOL, *flags)["warnings"][:-1] == [
        "--disease sir uses no atlas, and so leaves out wards."
    ]


def test_a_misfit_of_both_diseases_names_neither():
    counts = [5, 40, 300, 60, 500, 20, 600, 30, 400]
    found = sisnet.classify(counts, times=range(9), population=1000, gamma=0.2, reporting=1)
    assert "Try " in found.warnings[0]
    assert "--disease" not in found.warnings[0]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (
            ("--method", "kde", "--disease", "sir"),
            "kde is as published, and cannot take --disease sir",
        ),
        (("--method", "kde", "--networks", "any"), "cannot take --networks any"),
        (("--immune", 0.2), "--immune needs --disease sir"),
        (("--immune", 1, "--disease", "sir"), "from 0 to 0.99"),
        (("--immune", 0.9, "--disease", "sir"), "only 100 people can fall ill"),
        (("--mean-degree", 2), "give --networks any"),
        (("--mean-degree", 101), "--mean-degree"),
    ],
)
def test_refusals(flags, cause, command):
    code, out, error = command("classify", *OUTBREAK, *flags)
    assert (code, out) == (2, "")
    assert cause in error


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"disease": "seir"}, "disease must be sis or sir; got 'seir'"),
        ({"networks": "all"}, "networks must be classes or any; got 'all'"),
        ({"population": 19}, "from 20 to"),
        ({"population": 40, "method": "kde"}, "from 50 to"),
        ({"mean_degree": 30}, "at most 29 in a population of 30"),
    ],
)
def test_refusals_in_python(options, cause):
    with pytest.raises(sisnet.InputError, match=cause):
        sisnet.forecast([[0, 2], [1, 5]], **{"population": 30, "gamma": 1} | options)


@pytest.mark.parametrize("disease", ["sis", "sir"])
@pytest.mark.parametrize("mean_degree", [19, (2, 100)])
def test_the_densest_network_that_fits(disease, mean_degree):
    options = {"disease": disease, "mean_degree": mean_degree, "reporting": 1}
    found = sisnet.classify([[0, 2], [1, 6], [2, 9]], population=20, gamma=0.3, **options)
    assert found.draws["mean_degree"].max() == pytest.approx(18.95, abs=0.051)
    assert np.isfinite([*found.parameters.values()]).all()


def test_a_late_time_keeps_its_digits():
    table = (
        pd.read_csv(SCHOOL[0]).assign(date=20_000 + np.arange(28)).rename(columns={"date": "time"})
    )
    found = sisnet.classify(table, population=800, gamma=0.25, disease="sir", reporting=1)
    median, low, high = found.parameters["peak_time"]
    assert 20_000 < low < median < high < low + 5
    assert found.peak_dates is None
