"""Many scenarios in one job."""

from pathlib import Path

import pytest

pytestmark = pytest.mark.study

SCENARIOS = Path(__file__).with_name("scenarios.tsv")
TABLES = [
    f"results/classification/tables/{name}.tsv" for name in ("fits", "answers", "mean_counts")
]


def test_batches_give_the_tables_of_single_scenarios(fresh):
    sizes = "train_per_class: 5, test_per_class: 2"
    given = ("--config", "classes=[regular, barabasi_albert]")
    found = []
    for size in (1, 3):
        output = fresh.run(
            *TABLES, *given, f"classification={{{sizes}, scenarios_per_job: {size}}}"
        )
        assert ("rule select_batch_models:" in output) == (size > 1)
        found.append([(fresh.folder / table).read_bytes() for table in TABLES])
    assert found[0] == found[1]


def test_a_batch_of_a_users_table_has_its_rows_as_they_are_alone(fresh):
    alone = "results/classification/scenarios/hubs-2/fit.tsv"
    batch = "results/classification/batches/barabasi_albert/train-1/fit.tsv"
    config = f"classification={{scenario_table: '{SCENARIOS}', scenarios_per_job: 2}}"
    fresh.run(alone, batch, "--config", config)
    header, row = (fresh.folder / alone).read_text("utf-8").splitlines()
    assert (fresh.folder / batch).read_text("utf-8").splitlines()[::2] == [header, row]


def test_a_large_study_is_planned_in_batches_and_one_scenario_stays_a_target(fresh):
    config = ("--config", "classification={train_per_class: 6050, test_per_class: 6000}")
    jobs = fresh.plan("classification", *config)
    assert (jobs["simulate_batch"], jobs["select_batch_models"]) == (3 * 121, 3 * 60)
    assert jobs.total() < 1000
    one = fresh.plan("results/classification/scenarios/regular-test-5432/fit.tsv", *config)
    assert one["simulate_scenario"] == one["fit_curve"] == 1 and not one["simulate_batch"]
