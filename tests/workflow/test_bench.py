"""The examples of docs/test-bench.md as they are written, over the tiny config."""

import json
import re
import shlex

import pandas as pd
import pytest

from sisnet.storage.bundle import BUNDLE

PAGE = (BUNDLE / "docs" / "test-bench.md").read_text("utf-8")
FILES = dict(re.findall(r"^`(\w+\.\w+)` .*\n\n```\w+\n([^`]*)```", PAGE, re.MULTILINE))
COMMANDS = {
    shlex.split(line)[-1]: shlex.split(line)[2:] for line in re.findall("sisnet run .*", PAGE)
}
CLASSES = ["regular", "erdos_renyi", "barabasi_albert", "small_world"]
LEARNER = """
from collections import Counter

def train(datasets, rng):
    return Counter(one["network_class"] for one in datasets), len(datasets[0]["counts"])

def classify(times, counts, population, gamma, rng, model):
    assert len(counts) == model[1] == 7
    return {name: seen / model[0].total() for name, seen in model[0].items()}
"""


@pytest.fixture
def project(fresh):
    for name, text in FILES.items():
        (fresh.folder / name).write_text(text)
    return fresh


def table(project, path):
    return pd.read_csv(project.results / f"{path}.tsv", sep="\t")


def jobs_of(project, rule):
    return sum(path.parent.name == rule for path in (project.results / "logs").rglob("*.log"))


@pytest.mark.study
def test_a_sweep_of_counts_by_population(project):
    project.run(*COMMANDS["sweep.yaml"])
    swept, keys = (
        table(project, "sweep/tables/classification"),
        ["classification.counts", "population"],
    )
    assert list(swept)[:7] == [*keys, "method", "datasets", "accuracy", "low", "high"]
    assert len(swept.drop_duplicates([*keys, "method"])) == len(swept) == 4 * 2 * 2
    assert swept.log_loss.nunique() == 16
    assert (project.results / "sweep/figures/classification.pdf").exists()
    assert len(table(project, "sweep/answers/classification")) == swept.datasets.sum()
    assert jobs_of(project, "simulate_scenario") == 2 * 18 and jobs_of(project, "fit_priors") == 2
    assert not project.plan(*COMMANDS["sweep.yaml"])

    # A point gives what a run of its own would.
    alone = ("--config", "population=1000", "classification={counts: 5}")
    project.run("results/classification/tables/methods.tsv", *alone)
    point = swept[(swept[keys] == [5, 1000]).all(axis=1)].drop(columns=keys).reset_index(drop=True)
    pd.testing.assert_frame_equal(
        point, table(project, "classification/tables/methods"), check_dtype=False
    )


@pytest.mark.study
def test_a_fourth_class(project):
    project.run(*COMMANDS["fourth.yaml"])
    matrices = table(project, "classification/tables/confusion_matrices")
    for method in ("kde", "atlas"):
        cells = matrices[matrices.method == method]
        assert cells.true_class.tolist() == [name for name in CLASSES for _ in CLASSES]
        assert cells.predicted_class.tolist() == 4 * CLASSES
    answers = table(project, "classification/tables/answers").query(
        "network_class == 'small_world'"
    )
    assert answers.true_degree_cv.between(0.01, 0.15).all()
    assert answers[answers.method == "atlas"].p_small_world.min() > 0.25
    # The published table is of another problem.
    assert table(project, "classification/tables/accuracy").published.isna().all()

    later = [f"results/{study}/tables/answers.tsv" for study in ("atlas", "observation")]
    project.run(*later, "--configfile", "fourth.yaml")
    for path in later:
        answers = pd.read_csv(project.folder / path, sep="\t").dropna(subset="p_regular")
        assert set(answers.network_class) == set(CLASSES) and answers.p_small_world.notna().all()


@pytest.mark.study
def test_a_classifier_and_a_forecaster_of_ones_own(project, capsys, monkeypatch):
    command = COMMANDS["mine.yaml"]
    assert "mine is right in" in " ".join(project.run(*command).split())
    assert "mine" in set(table(project, "classification/tables/confusion_matrices").method)
    coverage = table(project, "forecasting/tables/coverage").query("set == 'nine cases'")
    wis = coverage.set_index("method").wis
    assert wis["atlas"] < wis["mine"] < wis["last_count"]
    assert "mine" in set(table(project, "forecasting/tables/differences").method)
    monkeypatch.chdir(project.folder)
    page = (BUNDLE / "results" / "README.md").read_text("utf-8")
    exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[-1], {})
    assert "regular-forecast-" in capsys.readouterr().out

    (project.folder / "mine.py").write_text(FILES["mine.py"].replace("0.8", "1.8"))
    jobs = project.plan(*command)
    assert jobs.pop("answer_by_user_method") == 2
    assert all(re.match("score_|plot_|report", name) for name in jobs)
    (project.folder / "mine.py").write_text(FILES["mine.py"].replace("/ 2", "/ 3"))
    named = "method mine on scenario regular-test-001, dataset 1: mine.py:classify returned"
    assert named in project.run(*command, succeeds=False)

    (project.folder / "learner.py").write_text(LEARNER)
    method = {"name": "learner", "classify": "learner.py:classify", "train": "learner.py:train"}
    config = ("--config", f"methods=[{json.dumps(method)}]", "classification={counts: 7}")
    project.run("results/classification/answers/methods/learner.tsv", *config)
    shares = table(project, "classification/answers/methods/learner").filter(regex="^p_")
    assert shares.to_numpy() == pytest.approx(1 / 3)


def test_a_sweep_runs_only_what_its_keys_touch(rerun):
    sweep = [
        {"key": "classification.draws", "values": [100, 120]},
        {"key": "immunity.r0", "values": [[1.5, 6], [2, 3]]},
    ]
    (rerun.folder / "sweep.json").write_text(json.dumps({"sweep": sweep}))
    assert rerun.plan("sweep", "--configfile", "sweep.json") == {
        "sweep_select_model": 3,
        "sweep_score_classification": 1,
        "sweep_simulate_outbreaks": 1,
        "sweep_analyse_outbreaks": 1,
        "sweep_score_immunity": 1,
        "compare_sweep": 12,
        "gather_sweep_answers": 9,
        "sweep": 1,
    }


def test_a_tables_own_class_reaches_the_atlas(fresh):
    rows = [f"{name},6,1,2" for name in ("regular", "watts_strogatz") for _ in range(6)]
    (fresh.folder / "mine.csv").write_text(
        "\n".join(["network_class,mean_degree,tau,gamma", *rows])
    )
    jobs = fresh.plan("classification", "--config", "classification={scenario_table: mine.csv}")
    assert jobs["tabulate_class"] == jobs["choose_atlas_classes"] == 1
