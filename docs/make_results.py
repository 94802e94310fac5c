"""Write docs/results.md and the README's headline figures from docs/published/.

With a results folder as its argument, it first takes the tables that the pages use from there.
"""

import re
import shutil
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from sisnet.experiment.scoring.titles import METHOD_TITLES
from sisnet.networks.classes import PUBLISHED_CLASSES, class_title

DOCS = Path(__file__).resolve().parent
PUBLISHED = DOCS / "published"
HEADLINE = re.compile(r"(?<=## Headline figures\n\n).*?(?=\n## )", re.DOTALL)


def pages(results: Path | None = None) -> dict[Path, str]:
    """The text of each page."""

    def table(study: str, name: str, *index: str, **where: Any) -> pd.DataFrame:
        kept = PUBLISHED / study / f"{name}.tsv"
        if results and (new := results / study / "tables" / kept.name).exists():
            kept.parent.mkdir(exist_ok=True)
            shutil.copyfile(new, kept)
        rows = pd.read_csv(kept, sep="\t")
        for column, value in where.items():
            rows = rows[rows[column] == value]
        return rows.set_index(list(index)) if index else rows

    environment = Environment(
        loader=FileSystemLoader(PUBLISHED), undefined=StrictUndefined, trim_blocks=True
    )
    environment.globals |= {"table": table, "classes": PUBLISHED_CLASSES, "titles": METHOD_TITLES}
    environment.filters |= {"n": _number, "pc": _percent, "ci": _interval, "title": class_title}
    readme, render = DOCS.parent / "README.md", lambda name: environment.get_template(name).render()
    headline = render("headline.md.j2").rstrip() + "\n"
    return {
        DOCS / "results.md": render("results.md.j2").rstrip() + "\n",
        readme: HEADLINE.sub(lambda _: headline, readme.read_text("utf-8")),
    }


def _number(values: Any, digits: int = 0) -> str:
    """A number, or the range of several."""
    ends = (f"{end(np.asarray(values, float)):,.{digits}f}" for end in (np.min, np.max))
    return " to ".join(dict.fromkeys(ends)).replace("-", "−")


def _percent(shares: Any, digits: int = 1) -> str:
    return _number(100 * np.asarray(shares, float), digits) + "%"


def _interval(row: Any) -> str:
    return f"{_percent(row.accuracy)} ({_number([100 * row.low, 100 * row.high], 1)})"


if __name__ == "__main__":
    for path, text in pages(*map(Path, sys.argv[1:])).items():
        path.write_text(text, encoding="utf-8")
