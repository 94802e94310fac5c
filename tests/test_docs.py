"""The docs' commands and examples run as they are written, and show the real answers."""

import doctest
import inspect
import re
import runpy
import shlex
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import sisnet
from models import assumed, values_of
from sisnet.counts.assumptions import PROCESSES, RECORDINGS
from sisnet.counts.forecast import draw_futures
from sisnet.counts.integration.quadrature import quadrature
from sisnet.epidemics.series import CountSeries
from sisnet.storage.bundle import BUNDLE

PAGES = [BUNDLE / "README.md", *sorted((BUNDLE / "docs").glob("*.md"))]
LIBRARY = Path(sisnet.__file__).parent
FUNCTIONS = [name for name in sisnet.__all__ if name.islower()]
NUMBER = re.compile(r"\d+(?:\.\d+)?")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (BUNDLE / page).read_text("utf-8"), re.DOTALL)


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    (tmp_path / "resources").symlink_to(BUNDLE / "resources")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "page", ["README.md", "docs/quickstart.md", "docs/fit.md", "docs/what-if.md"]
)
def test_commands_run(page, command):
    lines = [
        shlex.split(line, comments=True)
        for line in "".join(blocks(page, "sh")).replace("\\\n", "").splitlines()
    ]
    commands = [words[1:] for words in lines if words[:1] == ["sisnet"]]
    assert len(commands) >= 3
    for arguments in commands:
        code, _, error = command(*arguments)
        assert code == 0, error


def test_the_readme_shows_the_real_answer(command):
    """Another kind of processor gives other draws, so this allows for the Monte Carlo error."""
    (line,) = re.findall(r"^sisnet fit .*\\\n.*", blocks("README.md", "sh")[0], re.MULTILINE)
    out, shown = (
        command(*shlex.split(line.replace("\\\n", ""))[1:])[1],
        blocks("README.md", "text")[0],
    )
    for opening in (
        "The epidemic is declining",
        "Expect about",
        "  r0 ",
        "  change_1 ",
        "  final_size ",
    ):
        expected, found = (
            float(NUMBER.search(text.partition(opening)[2])[0]) for text in (shown, out)
        )
        assert found == pytest.approx(expected, rel=0.5, abs=0.1), opening


def test_the_docstrings_examples_run():
    failed = attempted = 0
    for path in sorted(LIBRARY.rglob("*.py")):
        if ">>>" in path.read_text("utf-8"):
            name = ".".join(path.relative_to(LIBRARY.parent).with_suffix("").parts)
            result = doctest.testmod(import_module(name))
            failed, attempted = failed + result.failed, attempted + result.attempted
    assert failed == 0
    assert attempted >= len(FUNCTIONS)


def test_the_api_page_is_made_from_the_docstrings():
    page = runpy.run_path(BUNDLE / "docs" / "make_api.py")["page"]()
    assert (BUNDLE / "docs" / "api.md").read_text("utf-8") == page, "run `make docs`"


def test_the_published_figures_are_made_from_the_tables():
    for path, text in runpy.run_path(BUNDLE / "docs" / "make_results.py")["pages"]().items():
        assert path.read_text("utf-8") == text, "run `make docs`"
        assert not re.search(r"\bnan\b", text)


@pytest.mark.parametrize("name", sisnet.__all__)
def test_every_keyword_and_field_is_explained(name):
    thing = getattr(sisnet, name)
    text = thing.__doc__
    while other := re.search(r"keywords are those of `(\w+)`", text):
        text = text.replace(other[0], "") + getattr(sisnet, other[1]).__doc__
    names = inspect.signature(thing).parameters if name != "InputError" else ()
    shared = ("rng", "jobs", "progress")
    assert not [
        one for one in names if f"`{one}`" not in text and one[0] != "_" and one not in shared
    ]
    assert name not in FUNCTIONS or ">>>" in thing.__doc__


def test_the_readmes_make_targets_exist():
    targets = re.findall(r"^make (\w+)", "".join(blocks("README.md", "sh")), re.MULTILINE)
    assert {"run", "test"} <= set(targets)
    assert all(f"\n{target}:" in (BUNDLE / "Makefile").read_text() for target in targets)


def test_the_python_example_runs(capsys):
    exec(blocks("docs/quickstart.md", "python")[0], {})
    assert capsys.readouterr().out.startswith("barabasi_albert")


def test_the_example_of_a_saved_fit_runs(capsys):
    names = {}
    exec(blocks("docs/fit.md", "python")[0], names)
    assert "final_size" in capsys.readouterr().out and len(names["ahead"].times) == 14


@pytest.mark.parametrize(
    ("block", "register", "part", "truth"),
    [(0, RECORDINGS, "Weekends", {"weekend": 0.4}), (1, PROCESSES, "Wary", {"wariness": 2.0})],
)
def test_a_new_part_needs_only_its_file_and_its_entry(
    block, register, part, truth, monkeypatch, rng
):
    names, times = {}, np.arange(1.0, 29)
    exec(blocks("docs/development.md", "python")[block], names)
    monkeypatch.setitem(register, "new", names[part]())
    own = assumed("sis", "well_mixed", 3000, gamma=0.3)
    model = replace(own, **{"recording" if register is RECORDINGS else "disease": "new"}).model
    start = CountSeries(np.array([-1e-6, 0]), np.full(2, 20))
    counts = draw_futures(model, values_of(model, 0.003, **truth), start, times, 1, rng)[0][:, 0]
    draws = quadrature(model, [CountSeries(times, counts)]).report(rng)[1]
    ((name, value),) = truth.items()
    low, high = np.quantile(draws[name], [0.005, 0.995])
    assert low < value < high < 4 * low


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", one).lower().replace(" ", "-") for one in headings
            ]
