"""The self-contained HTML report: one section for each study, from its template."""

import base64
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from sisnet.experiment.config.cautions import design_cautions
from sisnet.experiment.scoring.titles import METHOD_TITLES
from sisnet.networks.classes import class_title
from sisnet.storage.tables import read_table


def render_report(
    templates: Path, files: Mapping[str, Sequence[str]], provenance: Mapping[str, Any]
) -> tuple[str, str]:
    """The page, and a summary for the terminal. `files` lists each study's tables and figures."""
    environment = Environment(
        loader=FileSystemLoader(templates), autoescape=True, undefined=StrictUndefined
    )
    environment.filters["percent"] = lambda share, digits=1: f"{100 * share:.{digits}f}%"
    environment.filters["class_title"] = class_title
    environment.filters["method_title"] = METHOD_TITLES.get
    sections = {}
    for study, names in files.items():
        paths = [Path(name) for name in names]
        context = {
            "settings": provenance["config"],
            "tables": {
                path.stem: read_table(path, text_columns=["dataset", "series"])
                for path in paths
                if path.suffix == ".tsv"
            },
            "figures": {
                path.stem: _figure(path, templates / study)
                for path in paths
                if path.suffix == ".png"
            },
        }
        sections[study] = environment.get_template(f"{study}/section.html.j2").make_module(context)
    page = environment.get_template("report.html.j2")
    notes = list(design_cautions(provenance["config"], sections))
    summary = "".join(map(_in_words, sections.values()))
    summary += "".join(f"{textwrap.fill(note, 96)}\n\n" for note in notes)
    return page.render(sections=sections, cautions=notes, provenance=provenance), summary


def _in_words(section: Any) -> str:
    """A section's finding, and after it the section's `printout` if it sets one."""
    finding = textwrap.fill(f"{section.title}. {Markup(section.finding).striptags()}", 96)
    printout = Markup(getattr(section, "printout", "")).unescape()
    return f"{finding}\n{printout}\n"


def _figure(path: Path, captions: Path) -> dict[str, str]:
    """A figure named `kind.png` or `kind.which.png` takes the caption `kind.rst`."""
    caption = captions / f"{path.name.split('.')[0]}.rst"
    return {
        "data": base64.b64encode(path.read_bytes()).decode(),
        "caption": " ".join(caption.read_text(encoding="utf-8").split()),
    }
