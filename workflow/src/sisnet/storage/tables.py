"""The tables that sisnet writes, and reading them back."""

import csv
import math
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sisnet.storage.atomic import format_of, write_text

if TYPE_CHECKING:
    import pandas as pd

_FORMULA = re.compile(r"(?![+-]\d+(\.\d+)?$)'*[=+\-@\t\r]")


def as_text(cell: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def from_text(cell: Any) -> Any:
    """Undo `as_text`."""
    return cell[1:] if isinstance(cell, str) and cell[:1] == "'" and _FORMULA.match(cell) else cell


def write_table(path: str | Path | None, table: "pd.DataFrame", digits: int = 6) -> None:
    """Write TSV where the name ends in .tsv, else CSV; to standard output where there is none."""
    words = table.select_dtypes(exclude=["number", "bool"]).columns
    safe = table.assign(**{name: table[name].map(as_text) for name in words})
    text = safe.rename(columns=as_text).to_csv(
        sep="\t" if format_of(path) == ".tsv" else ",",
        index=False,
        float_format=f"%.{digits}g",
        lineterminator="\n",
    )
    if path is None:
        sys.stdout.write(text)
    else:
        write_text(path, text)


def read_table(path: str | Path, text_columns: Iterable[str] = ()) -> "pd.DataFrame":
    """Read a TSV table from `write_table`. `text_columns` stay text, even 007."""
    import pandas as pd

    table = pd.read_csv(
        path,
        sep="\t",
        keep_default_na=False,
        na_values=[""],
        dtype=dict.fromkeys(text_columns, str),
    )
    words = table.select_dtypes(exclude=["number", "bool"]).columns
    return table.assign(**{name: table[name].map(from_text) for name in words})


def read_tables(paths: Iterable[str | Path]) -> "pd.DataFrame":
    """The rows of several tables, in order. A job may have had no rows to write."""
    import pandas as pd

    # In version 1 of the results folder, a table without rows may be one blank line.
    tables = [read_table(path, ["name", "scenario"]) for path in paths if _has_header(path)]
    # The columns of an empty table have no types, and would turn the others' numbers into objects.
    rows = pd.concat([table for table in tables if len(table)] or tables, ignore_index=True)
    # A copy joins the columns' blocks, or pandas warns at each column added to a wide table.
    return rows.copy()


def _has_header(path: str | Path) -> bool:
    return Path(path).stat().st_size > 1


def read_rows(path: str | Path) -> list[dict[str, str]]:
    """A TSV table as text, for small jobs that should not wait for pandas to load."""
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def write_rows(
    path: str | Path, rows: Iterable[Mapping[str, Any]], columns: Sequence[str] = ()
) -> None:
    """Write a TSV table of numbers and plain names in full precision, without pandas.

    A table that may have no rows, or rows that lack some cells, names its `columns`; else they
    are those of the first row.
    """
    records = list(rows)
    header = columns or list(records[0])
    lines = [header, *([record.get(name) for name in header] for record in records)]
    write_text(path, "".join("\t".join(map(_cell, line)) + "\n" for line in lines))


def _cell(value: Any) -> str:
    """None and NaN are empty cells, as in `write_table`."""
    return "" if value is None or (isinstance(value, float) and math.isnan(value)) else str(value)


def find_row(path: str | Path, name: str) -> dict[str, str]:
    """The row of a TSV table that has this `name`."""
    return next(row for row in read_rows(path) if row["name"] == name)
