"""Files that the releases wrote still open, and give the numbers that they got from them."""

import json
from pathlib import Path

import numpy as np
import pytest
import yaml

import sisnet
from sisnet.epidemics.occupancy import infection_rates
from sisnet.experiment.config.schema import validate_config
from sisnet.experiment.jobs.models import read_family_sheets, read_sheets
from sisnet.experiment.scenarios.archive import read_observed
from sisnet.storage.archives import read_arrays
from sisnet.storage.bundle import BUNDLE, RESOURCES
from sisnet.storage.models import load_atlas, load_family
from sisnet.storage.tables import read_tables, write_rows

STORED = Path(__file__).with_name("version_1")
VERSION_2 = STORED.with_name("version_2")


# The medians are the release's own; that of kde, which is random, is its mean over six seeds.
@pytest.mark.parametrize(
    ("method", "file", "network_class", "parameter", "median"),
    [("atlas", "atlas", "regular", "tau", 0.09841), ("kde", "priors", "erdos_renyi", "p", 0.9107)],
)
def test_models(method, file, network_class, parameter, median):
    result = sisnet.classify(
        RESOURCES / "examples" / "outbreaks.csv", population=1000, gamma=0.2, pool=True,
        method=method, model=STORED / f"{file}.npz",
    )  # fmt: skip
    assert result.probabilities[network_class] > 0.9999
    assert result.parameters[parameter].median == pytest.approx(median, rel=0.005)


@pytest.mark.parametrize(("networks", "tau"), [("classes", 0.06843), ("any", 0.07221)])
def test_an_atlas_with_its_own_family(networks, tau):
    result = sisnet.classify(
        RESOURCES / "examples" / "outbreak.csv", population=1000, gamma=0.2, mean_degree=8,
        networks=networks, model=VERSION_2 / "atlas.npz",
    )  # fmt: skip
    assert result.probabilities["barabasi_albert"] > 0.9999
    assert result.parameters["tau"].median == pytest.approx(tau, rel=0.005)
    # A tenth of the interval's width, as the family's model error is the shipped one.
    assert result.parameters["degree_cv"].median == pytest.approx(0.87, abs=0.05)


def test_an_atlas_of_version_2_keeps_its_family_and_its_calibration():
    path = VERSION_2 / "atlas.npz"
    stored, error = read_arrays(path, "atlas"), load_atlas(path).errors["sis", "classes"]
    assert error[:2] == (stored["link_variance"], stored["discrepancy"])
    built = read_family_sheets([[VERSION_2 / "family_sheets.npz"]])
    np.testing.assert_equal(vars(load_family(path)), vars(built))


def test_a_saved_fit():
    fit = sisnet.load(STORED / "school.fit")
    assert "degree_cv" in str(fit) and len(fit.plot().axes) == 2
    assert fit.parameters["r0"].median == pytest.approx(np.median(fit.draws["r0"]), rel=0.001)
    assert fit.forecast(horizon=3, target="infected").quantiles[0, [2, 11, 20]] == pytest.approx(
        [4, 11, 19], abs=1
    )


def test_a_saved_fit_that_doubts():
    fit = sisnet.load(VERSION_2 / "smallpox.fit")
    assert fit.changes == [50] and len(fit.summary) == 3 and "change_1" in str(fit)
    assert fit.forecast(14).quantiles[0, [2, 11, 20]] == pytest.approx([0, 0, 3], abs=1)


def test_simulations():
    occupancy = read_arrays(STORED / "simulation.npz", "simulation")["occupancy"]
    assert infection_rates(occupancy, 9.222941756519754)[500] == pytest.approx(13327.378805)
    assert read_arrays(STORED / "datasets.npz", "datasets")["counts"].shape == (3, 21)
    observed = read_observed(STORED / "epidemics.npz")
    assert [(one.scenario.population, len(one.series)) for one in observed] == [(10_000, 5)] * 4
    sheets = read_sheets({"regular": [STORED / "sheets.npz"]})["regular"]
    assert sheets.curves.shape == (1, 1, 18, 2, 81)
    assert sheets.excess_degrees.item() == pytest.approx(5)


def test_the_config_that_a_results_folder_records():
    record = json.loads((STORED / "provenance.json").read_text("utf-8"))
    packaged = yaml.safe_load((BUNDLE / "config.yaml").read_text("utf-8"))
    assert validate_config(packaged | record["config"]).studies == record["config"]["studies"]


def test_an_empty_table_has_a_header_and_the_blank_one_of_version_1_still_opens(tmp_path):
    blank, empty, full = (tmp_path / f"{name}.tsv" for name in ("blank", "empty", "full"))
    blank.write_text("\n")
    write_rows(empty, [], ["name", "score"])
    write_rows(full, [{"score": 2, "name": "007"}], ["name", "score"])
    assert empty.read_text() == "name\tscore\n"
    assert list(read_tables([blank, empty])) == ["name", "score"]
    table = read_tables([blank, empty, full])
    assert table.to_dict("list") == {"name": ["007"], "score": [2]}
    assert table["score"].dtype.kind == "i"
