"""The pages are short, linked, and made from the code and the published tables."""

import inspect
import re
import runpy

import pytest
import yaml

import sisnet
from sisnet.storage.bundle import BUNDLE

DOCS = sorted((BUNDLE / "docs").rglob("*.md"))
PAGES = [BUNDLE / "README.md", BUNDLE / "results" / "README.md", *DOCS]
FUNCTIONS = [name for name in sisnet.__all__ if name.islower()]


def test_the_manual_stays_short():
    assert sum(len(page.read_text("utf-8").split()) for page in DOCS) <= 22_000
    assert len(PAGES[0].read_text("utf-8").split()) <= 700


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert not [page.name for page in DOCS if f"(docs/{page.name})" not in readme]


def test_the_citation_is_of_this_version():
    citation = yaml.safe_load((BUNDLE / "CITATION.cff").read_text("utf-8"))
    references = (BUNDLE / "docs" / "references.md").read_text("utf-8")
    assert citation["version"] == sisnet.__version__
    assert sum(paper["doi"] in references for paper in citation["references"]) == 4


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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(BUNDLE)))
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", one).lower().replace(" ", "-") for one in headings
            ]
