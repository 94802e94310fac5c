"""Rows that are parts of one population, such as its ages, and rows that sum the others."""

import math
import re
from collections import defaultdict
from itertools import combinations

from sisnet.readers.counts.names import is_series_name
from sisnet.readers.tables.cells import quoted
from sisnet.readers.tables.grid import Grid
from sisnet.readers.vocabulary import name_words, says, says_only

_AGES = re.compile(
    r"(?i)(?:aged? ?|a)?(?:(\d\d?) ?(?:-|–|to|_) ?a?(\d{1,3})|"
    r"(\d\d?) ?(?:\+|plus|(?:and|or|&) (?:over|older))|(?:<|under) ?(\d\d?))(?: ?y[a-z]*)?"
).fullmatch


def without_totals(grid: Grid, roles: dict[str, list[int]]) -> Grid:
    """Without rows labelled as a total, unless there are so many that they make a series."""
    for index in roles.get("strata", ()):
        parts = set(grid.columns[index])
        totals = {cell for cell in parts if _is_everyone(cell)}
        grid = grid.without(index, totals if totals < parts else set())
        _refuse_overlap(grid, index)
    for index, name in enumerate(grid.names):
        names_series = index in roles["series"] or is_series_name(name)
        if index in roles["time"] + roles["count"] or not (names_series or index == 0 or not name):
            continue
        totals = {cell for cell in grid.spellings(index) if is_total(cell, not names_series)}
        times, clock = defaultdict(set), grid.columns[roles["time"][0]]
        for label, time in zip(grid.columns[index], clock, strict=True) if totals else ():
            times[label if label in totals else None].add(time)
        if usual := times.pop(None, None):
            least = max(2, len(usual) / 2) if grid.across is None else math.inf
            sums = {str(label) for label, own in times.items() if len(own) < least}
            grid = grid.without(index, sums)
    return grid


def is_total(label: str, alone: bool = False) -> bool:
    """With `alone`, the label says nothing else, as a remark such as "total revised" does."""
    if not says(label, "summary", "subtotal"):
        return False
    return len([word for word in name_words(label) if word != "grand"]) <= (1 if alone else 4)


def holds_strata(grid: Grid, index: int) -> bool:
    """By its name, or under a vague one such as `group` by labels such as 0-4 and female."""
    values = {cell for cell in set(grid.columns[index]) if not _is_everyone(cell)}
    known = sum(bool(_AGES(cell)) or says_only(cell, "stratum_label") for cell in values)
    name = grid.names[index]
    return not says(name, "place") and (says(name, "stratum") or 2 * known > len(values))


def _is_everyone(label: str) -> bool:
    words = label.replace("+", " plus")
    return says(words, "everyone") and says_only(words, "everyone", "stratum", "series", "filler")


def _refuse_overlap(grid: Grid, index: int) -> None:
    """Agencies list 0-17 beside 0-4 and 5-17."""
    bands = {
        cell: (int(found[1] or found[3] or 0), int(found[2] or found[4] or 200))
        for cell in sorted(set(grid.columns[index]))
        if (found := _AGES(cell))
    }
    for one, other in combinations(bands, 2):
        (low, high), (other_low, other_high) = bands[one], bands[other]
        if max(low, other_low) < min(high, other_high):
            raise grid.table.error(
                f"{quoted(one)} and {quoted(other)} in {grid.title(index)} overlap, so their sum "
                "would count some twice; choose the parts to add up with --where"
            )
