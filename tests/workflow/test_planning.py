"""Which jobs run, and which do not. Mostly dry runs."""

import re
from pathlib import Path
from typing import get_args

import pandas as pd
import pytest

from sisnet.experiment.config.schema import Study
from sisnet.storage.bundle import BUNDLE

SCENARIOS = Path(__file__).with_name("scenarios.tsv")
RULE_FILES = [BUNDLE / "Snakefile", *(BUNDLE / "workflow" / "rules").glob("*.smk")]
ONE_SCENARIO = {"design_scenarios": 1, "simulate_scenario": 1, "aggregate_rates": 1, "fit_curve": 1}
REPORT = {"record_provenance", "report"}


def test_one_scenarios_file_runs_its_rules_alone(fresh):
    assert fresh.plan("results/classification/scenarios/regular-train-002/fit.tsv") == ONE_SCENARIO


def test_a_second_run_does_nothing(rerun):
    assert "Nothing to be done" in rerun.run()


def test_a_changed_value_reruns_only_what_depends_on_it(rerun):
    jobs = rerun.plan("--config", "classification={draws: 120}")
    after = {"plot_classification", "classify_test_datasets"}
    assert set(jobs) == {"select_model", "score_classification", *after, *REPORT}


def test_a_changed_count_file_reruns_only_its_analysis(rerun):
    (counts,) = rerun.folder.glob("*.csv")
    counts.write_text(counts.read_text().replace(",125", ",126"))
    assert set(rerun.plan()) == {"analyse_dataset", "report"}


@pytest.mark.parametrize("size", [6, 101])
def test_more_training_scenarios_rerun_no_simulation(rerun, size):
    jobs = rerun.plan("--config", f"classification={{train_per_class: {size}}}")
    assert jobs["simulate_scenario"] == jobs["fit_curve"] == 3 * (size - 5)
    assert jobs["fit_priors"] and not jobs["simulate_datasets"]


def test_a_new_seed_reruns_every_job(rerun, fresh):
    assert rerun.plan("--config", "seed=1") == fresh.plan("--config", "seed=1")


def test_a_library_change_reruns_just_the_rules_that_use_it(rerun, checkout):
    rerun.environment["PYTHONPATH"] = str(checkout / "workflow" / "src")
    with (checkout / "workflow/src/sisnet/experiment/atlas/figures.py").open("a") as module:
        module.write("\nCHANGED = True\n")
    # The workflow is at a new address, which Snakemake takes for a change of inputs.
    jobs = rerun.plan("--rerun-triggers", "params")
    assert set(jobs) == {"plot_atlas", *REPORT}


def test_a_new_shipped_atlas_reruns_the_studies_of_fit(rerun, checkout):
    rerun.environment["PYTHONPATH"] = str(checkout / "workflow" / "src")
    (checkout / "resources" / "atlas.npz").touch()
    jobs = rerun.plan("--rerun-triggers", "mtime")
    assert jobs["backtest_outbreak"] and jobs["predict_twins"] and not jobs["simulate_scenario"]


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("classification={drawz: 5}", ["drawz", "draws"]),
        ("population=-3", ["population", "-3"]),
        ("studies=[clasification]", ["clasification", "classification"]),
    ],
)
def test_a_bad_config_is_refused_before_any_job(fresh, setting, words):
    output = fresh.run("--config", setting, succeeds=False)
    assert all(word in output for word in words)
    assert "Traceback" not in output
    assert not fresh.results.exists()


@pytest.mark.study
def test_a_users_scenario_table_replaces_the_design(fresh):
    given = pd.read_csv(SCENARIOS, sep="\t")
    given.to_csv(fresh.folder / "mine.csv", index=False)
    config = ("--config", "classification={scenario_table: mine.csv}")
    assert fresh.plan(*config)["simulate_scenario"] == len(given)

    fit = "results/classification/scenarios/hubs-2/fit.tsv"
    fresh.run(fit, *config)
    (made,) = pd.read_csv(fresh.folder / fit, sep="\t").to_dict("records")
    assert made.items() > given.set_index("name").loc["hubs-2"].to_dict().items()
    assert made["C"] > 0

    # An edit to one row reruns that scenario and no other.
    for name, expected in (("hubs-1", 0), ("hubs-2", 1)):
        edited = given.assign(tau=given["tau"].mask(given["name"] == name, 0.65))
        edited.to_csv(fresh.folder / "mine.csv", index=False)
        assert fresh.plan(fit, *config)["simulate_scenario"] == expected


def test_rebuilt_models_are_built_and_used(rerun, command):
    config = ("--config", "rebuild_models=true")
    jobs = rerun.plan(*config)
    assert {"fit_priors", "calibrate_atlas", "stress_test", "forecast_fresh"} <= set(jobs)
    assert "simulate_scenario" not in jobs

    models = {"kde": "classification/priors/per_gamma.npz", "atlas": "atlas/rebuilt.npz"}
    rerun.run(*(f"results/{name}" for name in models.values()), *config)
    (counts,) = rerun.folder.glob("*.csv")
    for method, name in models.items():
        options = ("--population", 200, "--gamma", 0.6, "--method", method, "--json")
        code, out, _ = command("classify", counts, *options, "--model", rerun.results / name)
        assert code == 0 and "erdos_renyi" in out


def test_the_packaged_config_plans(fresh):
    (fresh.folder / "config.yaml").unlink()
    jobs = fresh.plan()
    assert jobs["report"] == 1 and jobs["select_model"] >= 30


@pytest.mark.study
def test_the_published_sizes_plan(fresh):
    (fresh.folder / "config.yaml").unlink()
    jobs = fresh.plan("classification", "sweep", "--configfile", "paper")
    # Of the sweep's eight points, one is the main run; four share a second population's scenarios.
    assert jobs["simulate_scenario"] == jobs["sweep_simulate_scenario"] == 360
    assert jobs["sweep_fit_priors"] == 1 and jobs["sweep_select_model"] == 7 * 60


def test_every_rule_says_what_it_does_and_fingerprints_its_own_script():
    text = "\n".join(path.read_text("utf-8") for path in RULE_FILES)
    rules = dict(re.findall(r"^rule (\w+):\n((?: .*\n)+)", text, re.MULTILINE))
    assert set(get_args(Study)) < set(rules)
    for name, body in rules.items():
        assert body.lstrip().startswith('"""'), name
        if name != "download_network":  # Its checksum fixes its result.
            assert re.findall(r'code\("(.+)"\)', body) == re.findall(r"scripts/(.+)\.py", body), (
                name
            )
