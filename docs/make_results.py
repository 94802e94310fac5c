"""Write docs/results.md and the README's headline figures from docs/published/.

With a results folder as its argument, it first renews the published tables from there.
"""

import re
import shutil
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined

DOCS = Path(__file__).resolve().parent
PUBLISHED = DOCS / "published"
HEADLINE = re.compile(r"(?<=## Headline figures\n\n).*?(?=\n## )", re.DOTALL)


def take_tables(results: Path) -> None:
    for kept in PUBLISHED.glob("*/*.tsv"):
        if (new := results / kept.parent.name / "tables" / kept.name).exists():
            shutil.copyfile(new, kept)


def pages() -> dict[Path, str]:
    """The text of each page."""

    def table(study: str, name: str, *index: str, **where: Any) -> pd.DataFrame:
        rows = pd.read_csv(PUBLISHED / study / f"{name}.tsv", sep="\t")
        for column, value in where.items():
            rows = rows[rows[column] == value]
        return rows.set_index(list(index)) if index else rows

    environment = Environment(
        loader=FileSystemLoader(PUBLISHED), undefined=StrictUndefined, trim_blocks=True
    )
    environment.globals |= {"table": table}
    environment.filters |= {"n": _number, "pc": _percent, "ci": _interval}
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
    for results in sys.argv[1:]:
        take_tables(Path(results))
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
