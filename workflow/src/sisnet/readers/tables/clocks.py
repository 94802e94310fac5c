"""Finding the columns that hold times."""

import re
from collections.abc import Iterable, Sequence

from sisnet.readers.tables.cells import is_missing
from sisnet.readers.tables.dates import is_date, month_number
from sisnet.readers.tables.grid import SAMPLE_ROWS, Grid
from sisnet.readers.tables.times import is_time, named_time_unit
from sisnet.readers.tables.weeks import is_year_week
from sisnet.readers.vocabulary import name_words, says, says_only

CLOCK_TIME = re.compile(r"\d\d?:\d\d(:\d\d[.\d]*)?").fullmatch


def time_columns(grid: Grid, among: Iterable[int], *, visits: bool = False) -> list[int]:
    """Those that are named as times and read so; else those of dates, or of weeks; else the named.

    With `visits`, a name such as round counts too, and its cells may be words such as baseline.
    """
    among = list(among)
    named = [i for i in among if is_time_name(grid.names[i], visits=visits)]
    return (
        [i for i in named if visits or grid.mostly(i, is_time, unsaved=True) or has_months(grid, i)]
        or [i for i in among if holds_dates(grid.columns[i])]
        # A few values such as 2023-24 are seasons.
        or [i for i in among if grid.mostly(i, is_year_week) and grid.distinct(i) > 3]
        or named
    )


def is_time_name(name: str, *, visits: bool = False) -> bool:
    """Whether a name says that its column holds times; "cases per day" and "last 7 days" do not."""
    words = name_words(name)
    if visits and says(name, "visit", "birth"):
        return not says(name, "birth")
    if not words or "per" in words or words in (["d"], ["h"]):
        return False
    is_last = len(words[-1]) > 1 and says(words[-1], "time") and not says(name, "window")
    return says(words[0], "time") or is_last or says_only(name, "epoch")


def has_months(grid: Grid, index: int) -> bool:
    return named_time_unit(grid.names[index]) == "month" and grid.mostly(index, month_number)


def holds_dates(cells: Sequence[str]) -> bool:
    """Or times of day. Short ones such as 1.2.10 may be labels."""
    filled = [cell for cell in cells[:SAMPLE_ROWS] if not is_missing(cell)]
    dates = [cell for cell in filled if CLOCK_TIME(cell) or is_date(cell)]
    return 2 * len(dates) > len(filled) and any(len(cell) > 6 or ":" in cell for cell in dates)
