"""The docs' commands and examples run as they are written, and show what is really printed."""

import doctest
import re
import runpy
import subprocess
import sys
import tomllib
from dataclasses import replace
from difflib import SequenceMatcher
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

import sisnet
from models import assumed, values_of
from sisnet.counts.assumptions import PROCESSES, RECORDINGS
from sisnet.counts.forecast import draw_futures
from sisnet.counts.integration.quadrature import quadrature
from sisnet.epidemics.series import CountSeries
from sisnet.experiment.scenarios.user_table import read_scenario_table
from sisnet.storage.bundle import BUNDLE

MAKER = runpy.run_path(BUNDLE / "docs" / "make_examples.py")
PAGES = {page.name: page.read_text("utf-8") for page in MAKER["PAGES"]}
LIBRARY = Path(sisnet.__file__).parent
NUMBER = re.compile(r"-?\d[\d,]*(?:\.\d+)?")
# Their Python is run by test_bench.py, by the test of a new part, and as the docstrings' examples.
RUN_ELSEWHERE = ("test-bench.md", "development.md", "api.md")


def blocks(name, language):
    return [one[4] for one in MAKER["BLOCK"].finditer(PAGES[name]) if one[1] == language]


def commands(name):
    return MAKER["commands_in"]("".join(blocks(name, "sh")))


EVERY_COMMAND = [words for name in PAGES for words in commands(name)]
RUNS = [words[2:] for words in EVERY_COMMAND if words[:2] == ["sisnet", "run"]]
WITH_EXAMPLES = [
    pytest.param(name, marks=[pytest.mark.study] * (name not in ("README.md", "tutorial.md")))
    for name in PAGES
    if any(words[0] == "sisnet" and words[1] != "run" for words in commands(name))
]


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    (tmp_path / "resources").symlink_to(BUNDLE / "resources")
    monkeypatch.chdir(tmp_path)


def agrees(shown, printed):
    """Whether the shown words were printed in that order, with numbers within a factor of 1.5.

    Another kind of processor gives other draws, which can move a tail or change a sentence. So
    where the numbers are not the very same, a part of them and of the words may disagree.
    """
    texts = [re.findall(rf"{NUMBER.pattern}|[^\W\d]+", text) for text in (shown, printed)]
    masked = [["0" if NUMBER.fullmatch(word) else word for word in text] for text in texts]
    pairs = [
        (texts[0][here + step], texts[1][there + step])
        for here, there, size in SequenceMatcher(None, *masked, False).get_matching_blocks()
        for step in range(size)
    ]
    numbers = [
        [float(one.replace(",", "")) for one in pair] for pair in pairs if NUMBER.fullmatch(pair[0])
    ]
    close = [abs(one - other) <= 0.1 + max(abs(one), abs(other)) / 3 for one, other in numbers]
    words = len(pairs) / len(texts[0])
    if np.mean([one == other for one, other in numbers]) >= 0.8:
        return words == 1 and all(close)
    return words >= 0.85 and np.mean(close) >= 0.75


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_a_page_shows_what_its_commands_print(name):
    for block, printed in MAKER["outputs"](PAGES[name]):
        assert agrees(block[4], "\n".join(printed)), "\n".join(["run `make docs`", *printed])
    for example in blocks(name, "python"):
        exec(example, names := {})
        if name == "tutorial.md":
            by_command = sisnet.load("kikwit.fit").parameters
            assert names["fit"].parameters["r_now"] == pytest.approx(by_command["r_now"])


def test_no_block_escapes_the_tests():
    """Output is shown by its lines, and only the programs that are checked here are called."""
    for name, text in PAGES.items():
        for block in MAKER["BLOCK"].finditer(text):
            assert block[1] != "text" or block[2], name
        is_run = name in RUN_ELSEWHERE or name in [one.values[0] for one in WITH_EXAMPLES]
        assert is_run or not blocks(name, "python"), name
        assert text.count("```") == 2 * len(MAKER["BLOCK"].findall(text)), name
    installing = [
        ["python3", "-m", "venv", ".venv"],
        [".", ".venv/bin/activate"],
        ["pip", "install", "."],
        ["pip", "install", ".[cluster]"],
    ]
    assert all(words[0] in ("sisnet", "make") or words in installing for words in EVERY_COMMAND)
    project = tomllib.loads((BUNDLE / "pyproject.toml").read_text("utf-8"))["project"]
    assert "cluster" in project["optional-dependencies"]


def test_the_make_commands_exist():
    called = [words for words in EVERY_COMMAND if words[0] == "make"]
    assert ["make", "run"] in commands("README.md") and ["make", "test"] in commands("README.md")
    for words in called:
        subprocess.run([*words, "--dry-run"], cwd=BUNDLE, check=True, capture_output=True)


@pytest.mark.study
@pytest.mark.parametrize("words", [one for one in RUNS if ".yaml" not in one[-1]], ids=" ".join)
def test_the_workflow_plans_each_run(words):
    if "slurm" in words and not find_spec("snakemake_executor_plugin_slurm"):
        pytest.skip("needs `make cluster`")
    done = subprocess.run(
        [sys.executable, "-m", "sisnet", "run", *words, "--dry-run", "--quiet", "rules"],
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_tables_that_are_shown_are_read(command):
    Path("counts.csv").write_text(blocks("inputs.md", "csv")[0])
    code, out, _ = command("check", "counts.csv")
    assert code == 0 and "with 2 counts" in out and "'tested'" in out
    Path("scenarios.csv").write_text(blocks("workflow.md", "csv")[0])
    assert len(read_scenario_table(Path("scenarios.csv"), 1000, ())) == 2


def test_the_tutorial_tells_what_really_came():
    rows = Path("resources/outbreaks/ebola_kikwit_1995.csv").read_text().split()[10:14]
    came = [int(row.split(",")[1]) for row in rows]
    assert "{}, {}, {} and {} cases, or {} in all".format(*came, sum(came)) in PAGES["tutorial.md"]
    assert sum(came) < int(re.search(r"total .* (\d+) to \d+\n", PAGES["tutorial.md"])[1])


def test_the_docstrings_examples_run():
    failed = attempted = 0
    for path in sorted(LIBRARY.rglob("*.py")):
        if ">>>" in path.read_text("utf-8"):
            name = ".".join(path.relative_to(LIBRARY.parent).with_suffix("").parts)
            result = doctest.testmod(import_module(name))
            failed, attempted = failed + result.failed, attempted + result.attempted
    assert failed == 0
    assert attempted >= sum(name.islower() for name in sisnet.__all__)


@pytest.mark.parametrize(
    ("block", "register", "part", "truth"),
    [(0, RECORDINGS, "Weekends", {"weekend": 0.4}), (1, PROCESSES, "Wary", {"wariness": 2.0})],
)
def test_a_new_part_needs_only_its_file_and_its_entry(
    block, register, part, truth, monkeypatch, rng
):
    names, times = {}, np.arange(1.0, 29)
    exec(blocks("development.md", "python")[block], names)
    monkeypatch.setitem(register, "new", names[part]())
    own = assumed("sis", "well_mixed", 3000, gamma=0.3)
    model = replace(own, **{"recording" if register is RECORDINGS else "disease": "new"}).model
    start = CountSeries(np.array([-1e-6, 0]), np.full(2, 20))
    counts = draw_futures(model, values_of(model, 0.003, **truth), start, times, 1, rng)[0][:, 0]
    draws = quadrature(model, [CountSeries(times, counts)]).report(rng)[1]
    ((name, value),) = truth.items()
    low, high = np.quantile(draws[name], [0.005, 0.995])
    assert low < value < high < 4 * low
