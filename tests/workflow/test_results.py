"""What a whole run leaves behind."""

import json
import re
import zipfile
from html.parser import HTMLParser
from importlib.metadata import version

import pandas as pd
import pytest
import yaml

from sisnet.experiment.evaluation.cases import read_cases
from sisnet.storage.bundle import BUNDLE


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        if text.strip():
            self.texts.append((self.lasttag, text))

    def attributes(self, wanted):
        return [attributes for tag, attributes in self.tags if tag == wanted]


@pytest.fixture
def page(finished):
    return Page(finished.results / "report.html")


def table_in(project, study, name):
    return pd.read_csv(project.results / study / "tables" / f"{name}.tsv", sep="\t")


def config_in(folder):
    return yaml.safe_load((folder / "config.yaml").read_text(encoding="utf-8"))


def test_the_report_has_a_section_for_every_study(page):
    sections = [section["id"] for section in page.attributes("section")]
    assert sections == [
        *config_in(BUNDLE)["studies"],
        "account",
        "terms",
        "references",
        "provenance",
    ]
    assert not any("open" in fold for fold in page.attributes("details"))


def test_the_report_needs_no_other_file(page):
    links = [one[key] for _, one in page.tags for key in ("src", "href") if key in one]
    assert links and all(link.startswith(("data:", "#")) for link in links)
    assert not any(re.search(r"url\(|@import", text) for tag, text in page.texts if tag == "style")


def test_every_figure_has_a_pdf_and_is_shown_with_its_number_or_named(finished, page):
    figures = list(finished.results.glob("*/figures/*.png"))
    assert all(path.with_suffix(".pdf").read_bytes().startswith(b"%PDF") for path in figures)
    named = [text for tag, text in page.texts if tag == "code" and text.endswith(".png")]
    too_rough = {text for text in named if text.startswith("results/")}
    assert "results/observation/figures/confusion.png" in too_rough
    assert len(page.attributes("img")) + len(too_rough) == len(figures)
    for kind, tag in (("Figure", "img"), ("Table", "table")):
        numbers = [
            x for tag, x in page.texts if tag == "strong" and re.fullmatch(rf"{kind} \d+\.", x)
        ]
        assert numbers == [f"{kind} {n + 1}." for n in range(len(page.attributes(tag)))]


def test_a_handful_of_epidemics_gives_counts_and_no_matrix(finished, page):
    (published,) = [table for table in page.attributes("table") if table.get("class") == "matrix"]
    assert published and ("td", "78.5%") in page.texts
    cells = table_in(finished, "classification", "confusion_matrix").datasets
    text = " ".join(" ".join(text for _, text in page.texts).split())
    assert f"Right in {cells[0]} of 2 Regular, {cells[4]} of 2 Erdős–Rényi, {cells[8]} of 2" in text
    assert "the paper" not in text.lower() and "contact networks" not in text


def test_the_account_has_a_verdict_for_each_item_of_the_four_papers(finished):
    account = table_in(finished, "papers", "account")
    assert account.paper.nunique() == 4 and not account.duplicated(["paper", "item"]).any()
    assert set(account.verdict) == {"reproduced", "differs", "absent"}
    assert not account.how.str.contains(r"\bnan\b").any()
    assert all(
        (finished.folder / path).exists() for path in account.ours.dropna().str.split().sum()
    )


@pytest.mark.parametrize(
    "study", ["classification", "forecasting", "atlas", "observation", "stress", "immunity"]
)
def test_each_saved_dataset_has_one_answer_of_a_method(finished, study):
    answers, key = table_in(finished, study, "answers"), ["population", "scenario", "dataset"]
    saved = read_cases(*(finished.results / study).rglob("*.json"))
    assert not answers.duplicated([*key, "method"]).any()
    assert {tuple(case.labels[name] for name in key) for case in saved} == {
        *answers[key].itertuples(index=False, name=None)
    }
    assert answers[["true_tau", "true_r0", "gamma"]].notna().all(axis=None)


def test_the_tables_are_summaries_of_the_answers(finished):
    answers = table_in(finished, "classification", "answers")
    named = answers.filter(regex="^p_").idxmax(axis=1).str[2:]
    accuracy = (named == answers.network_class).groupby(answers.method).mean()
    methods = table_in(finished, "classification", "methods").set_index("method")
    assert methods.accuracy.to_dict() == pytest.approx(accuracy.to_dict(), abs=1e-5)
    assert set(methods.index) == {"kde", "atlas"}

    answers = table_in(finished, "forecasting", "answers").query("set == 'nine cases'")
    groups = table_in(finished, "forecasting", "coverage_by_group").query("set == 'nine cases'")
    second = groups.query("by == 'lead' and group == '0.2'").set_index("method").wis.to_dict()
    assert second == pytest.approx(answers.groupby("method").wis_at_2.mean().to_dict(), rel=1e-5)


def test_the_atlas_study_shares_no_scenario_with_the_classification_study(finished):
    fresh, tested = (table_in(finished, name, "answers") for name in ("atlas", "classification"))
    assert not set(fresh.true_tau) & set(tested.true_tau)


def test_released_tables_keep_their_paths_and_columns(finished):
    released = json.loads((BUNDLE / "tests/released/tables.json").read_text("utf-8"))
    assert len(released) > 40
    for path, columns in released.items():
        now = pd.read_csv(finished.results / path, sep="\t").columns
        assert [name for name in now if name in columns] == columns, path


def test_the_changed_design_reaches_the_atlas(finished):
    # Under the usual prior no interval could hold these degrees.
    table = pd.read_csv(finished.results / "atlas/tables/intervals.tsv", sep="\t")
    assert table["mean_degree"].min() > 0.6
    assert "shipped priors" in (finished.results / "summary.txt").read_text(encoding="utf-8")


def test_awkward_names_stay_text(finished, page):
    assert not page.attributes("script")
    assert ("h3", config_in(finished.folder)["datasets"][0]["file"]) in page.texts
    assert not list(finished.folder.rglob("gotcha"))
    assert all(re.fullmatch(r"[\w.-]+", path.name) for path in finished.results.rglob("*"))
    tables = list(finished.results.glob("datasets/tables/*.tsv"))
    assert len(tables) == 2
    for table in tables:
        # The apostrophe keeps a spreadsheet from taking the name for a formula.
        assert set(pd.read_csv(table, sep="\t")["series"]) == {"'=1+1 <script>"}


def test_a_datasets_way_of_recording_reaches_its_analysis(finished):
    (table,) = finished.results.glob("datasets/tables/classes.*.tsv")
    (row,) = pd.read_csv(table, sep="\t").to_dict("records")
    assert 0.8 <= row["reporting_q05"] < row["reporting_q95"] <= 1


def test_extra_classes_reach_the_classify_command(finished, command):
    (counts,) = finished.folder.glob("*.csv")
    model = finished.results / "atlas" / "atlas.npz"
    code, out, _ = command(
        "classify", counts, "--population", 200, "--gamma", 0.6, "--model", model, "--json"
    )
    shares = json.loads(out)["probabilities"]
    assert code == 0
    assert list(shares) == ["regular", "erdos_renyi", "barabasi_albert", "small_world", "wards"]
    assert sum(shares.values()) == pytest.approx(1, abs=0.01)


def test_results_record_config_seed_and_versions(finished):
    record = json.loads((finished.results / "provenance.json").read_text(encoding="utf-8"))
    assert record["config"]["seed"] == config_in(BUNDLE)["seed"]
    assert record["config"]["population"] == config_in(finished.folder)["population"]
    for package in ("sisnet", "snakemake", "numpy", "numba"):
        assert record["versions"][package] == version(package)
    assert record["code_digest"] in (finished.results / "report.html").read_text(encoding="utf-8")


def test_every_job_has_a_log_and_a_benchmark(finished):
    logs, benchmarks = (
        {path.relative_to(folder).with_suffix("") for path in folder.rglob("*.*")}
        for folder in (finished.results / "logs", finished.results / "benchmarks")
    )
    assert logs and logs == benchmarks


def test_snakemakes_own_report_holds_the_figures(rerun):
    rerun.run("--report", "report.zip")
    with zipfile.ZipFile(rerun.folder / "report.zip") as archive:
        packed = {name.rpartition("/")[2] for name in archive.namelist()}
    assert packed >= {"report.html", *(path.name for path in rerun.results.glob("*/figures/*.png"))}


@pytest.mark.study
def test_a_dataset_with_an_infectious_period_goes_to_fit(fresh):
    (counts,) = fresh.folder.glob("*.csv")
    known = {"file": counts.name, "population": 200, "disease": "sis", "infectious": 1.7}
    config = {"studies": ["datasets"], "datasets": [known | {"changes": [5]}]}
    (fresh.folder / "fit.yaml").write_text(yaml.safe_dump(config))
    fresh.run("--configfile", "fit.yaml", "--cores", 1)
    tables = (
        pd.read_csv(path, sep="\t") for path in fresh.results.glob("datasets/tables/classes.*")
    )
    (row,) = next(table for table in tables if "summary" in table).to_dict("records")
    assert row["change_1_q05"] < 1 < row["change_1_q95"] and 0 < row["unequal_contacts"] < 1
    assert "each case now causes" in (fresh.results / "report.html").read_text(encoding="utf-8")
