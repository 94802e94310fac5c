"""What a whole run leaves behind."""

import json
import re
import zipfile
from html.parser import HTMLParser
from importlib.metadata import version

import pandas as pd
import pytest
import yaml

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


def config_in(folder):
    return yaml.safe_load((folder / "config.yaml").read_text(encoding="utf-8"))


def test_the_report_has_a_section_for_every_study(page):
    sections = [section["id"] for section in page.attributes("section")]
    assert sections == [*config_in(BUNDLE)["studies"], "provenance"]


def test_the_report_needs_no_other_file(page):
    links = [one[key] for _, one in page.tags for key in ("src", "href") if key in one]
    assert links and all(link.startswith(("data:", "#")) for link in links)
    assert not any(re.search(r"url\(|@import", text) for tag, text in page.texts if tag == "style")


def test_the_report_shows_every_figure_with_a_caption(finished, page):
    figures = list(finished.results.glob("*/figures/*.png"))
    captions = [text for tag, text in page.texts if tag == "figcaption" and len(text) > 20]
    assert len(page.attributes("img")) == len(captions) == len(figures) > 0


def test_each_confusion_matrix_is_a_matrix_with_the_published_one_beside_it(finished, page):
    matrices = [table for table in page.attributes("table") if table.get("class") == "matrix"]
    # This run's and the paper's; four on fresh scenarios; two on this run's datasets; two of SIR.
    assert len(matrices) == 2 + 4 + 2 + 2
    cells = pd.read_csv(finished.results / "classification/tables/confusion_matrix.tsv", sep="\t")
    counts = [text for tag, text in page.texts if tag == "small"][:9]
    assert counts == [f"{n} of 2" for n in cells["datasets"]]
    assert ("td", "78.5%") in page.texts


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
    assert packed >= {"report.html", *(path.name for path in rerun.results.glob("*/figures/*"))}
