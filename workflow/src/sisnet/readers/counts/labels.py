"""The columns that say what a row is: of which series, and of which measure."""

import re
import shlex
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from sisnet.readers.counts.names import Rank, count_rank, is_series_name
from sisnet.readers.counts.strata import holds_strata
from sisnet.readers.files import clean_name
from sisnet.readers.tables.cells import is_number, listed_values
from sisnet.readers.tables.grid import Grid
from sisnet.readers.vocabulary import plain_name, says, says_only
from sisnet.runtime.arrays import Ints
from sisnet.runtime.errors import InputError
from sisnet.storage.tables import from_text

# A column that tells fewer rows apart than this holds notes, not groups.
_TELLING = 1.2


def series_columns(
    grid: Grid, free: list[int], times: Sequence[str], roles: dict[str, list[int]]
) -> list[int]:
    """Where times repeat, the columns like `ward` or `run` that name the series.

    Rows that differ in another column, such as the measure or the age, are not series.
    """
    chosen, columns = roles["series"], grid.columns
    known = (*chosen, *roles["strata"], *roles["version"], *roles["status"])
    keys = _keys(times, *(columns[index] for index in known)) if free else []
    if (distinct := len(set(keys))) == len(keys):
        return chosen
    few = [index for index in free if 2 * len(set(columns[index])) <= len(keys)]
    splits = {index: len(set(_keys(keys, columns[index]))) for index in few}
    telling = [index for index in few if splits[index] > distinct]
    for index in (index for index in telling if _holds_measures(grid, index)):
        raise _mixed_error(grid, index, "several measures", "")
    strata = [index for index in telling if holds_strata(grid, index)]

    def doubt(index: int) -> tuple[int, bool, bool, bool]:
        is_id, is_numeric = says(grid.names[index], "id"), grid.mostly(index, is_number)
        return -splits[index], not all(columns[index]), is_id, is_numeric

    is_unnamed = False
    for index in sorted(() if chosen else set(telling) - set(strata), key=lambda i: (doubt(i), i)):
        name, cells = grid.names[index], columns[index]
        is_label = (not name or grid.across is not None) and not grid.mostly(index, is_number)
        if is_series_name(name) or is_label:
            finer = _keys(keys, cells)
            # A province may tell all rows apart, and yet be blank for a whole country.
            if len(set(finer)) > distinct or (is_unnamed and all(cells)):
                is_unnamed = (is_unnamed or not chosen) and not all(cells)
                chosen, keys, distinct = [*chosen, index], finer, len(set(finer))
    have_conflicts = (
        distinct < len(keys) and len(set(_keys(keys, columns[roles["count"][0]]))) > distinct
    )
    for index in strata + sorted(telling * have_conflicts, key=lambda i: grid.mostly(i, is_number)):
        apart = len(set(_keys(keys, columns[index])))
        is_label = apart == len(keys) or index in strata or not grid.mostly(index, is_number)
        if apart > _TELLING * distinct and is_label:
            what = "parts of one population" if index in strata else "several rows for one time"
            name = shlex.quote(repr(grid.names[index] or str(index + 1))[1:-1])
            raise _mixed_error(grid, index, what, f"; add them up with --sum-over {name}")
    return sorted(chosen)


def series_rows(grid: Grid, chosen: list[int], times: Sequence[str]) -> dict[str, Ints]:
    """Each series' rows under its name, such as "Ontario / Canada" where that takes two columns.

    Names that differ only in case, spaces or punctuation are one, unless they share a time.
    """
    spelled = defaultdict[tuple[str, ...], list[int]](list)
    start, columns = 0, [grid.column(index).cells for index in chosen]
    for labels, run in groupby(zip(*columns, strict=True)):
        spelled[labels] += range(start, start := start + len([*run]))
    rows, alike = defaultdict[str, list[int]](list), defaultdict(list)
    for labels, own in spelled.items():
        rows[from_text(clean_name(" / ".join(filter(None, labels))))] += own
    if "" in rows and len(rows) > 1:
        raise grid.table.error(
            "the series has no name; write it in every row", grid.numbers[rows[""][0]]
        )
    for name in rows:
        alike[re.sub(r"[-–—_'’\s]+", " ", name.casefold())].append(name)
    for spellings in (own for own in alike.values() if len(own) > 1):
        uses = Counter(time for name in spellings for time in {times[at] for at in rows[name]})
        if max(uses.values()) == 1:
            usual = max(spellings, key=lambda name: len(rows[name]))
            rows[usual] += [at for name in spellings if name != usual for at in rows.pop(name)]
    return {name: np.array(sorted(own)) for name, own in rows.items() if name}


def measure_of(grid: Grid, free: list[int], count: int, chosen: list[int]) -> str:
    """What a column like `value` holds, where another column says so in its rows."""
    is_vague = count_rank(grid.names[count]) > Rank.CONTAINS_USUAL
    said = []
    for index in free:
        name, is_chosen = grid.names[index], index in chosen and not names_a_place(grid, index)
        is_measure = is_vague and (is_chosen or says(name, "measure"))
        if is_measure or says_only(name, "unit"):
            ((usual, uses),) = Counter(grid.columns[index]).most_common(1)
            said += [usual] * (2 * uses > len(grid) and (is_measure or says(usual, "rate")))
    return ", ".join(filter(None, said))


def names_a_place(grid: Grid, index: int) -> bool:
    """As `ward` does; R's pivot_longer puts measures under a plain `name`."""
    return is_series_name(grid.names[index]) and plain_name(grid.names[index]) != "name"


def _keys(*columns: Sequence[object]) -> list[object]:
    return [*zip(*columns, strict=True)]


def _holds_measures(grid: Grid, index: int) -> bool:
    """By its name, or as R's pivot_longer leaves S, I and R in a column `name`."""
    values = set(grid.columns[index])
    return says(grid.names[index], "measure") or (
        all(count_rank(value) != Rank.UNKNOWN and not is_series_name(value) for value in values)
        and any(count_rank(value) < Rank.UNKNOWN for value in values)
        and not any(char.isdecimal() for value in values for char in value)
    )


def _mixed_error(grid: Grid, index: int, what: str, advice: str) -> InputError:
    cells, name = grid.columns[index], grid.names[index] or str(index + 1)
    example = f"{name}={min(dict.fromkeys(filter(None, cells)), key=count_rank)[:80]}"
    return grid.table.error(
        f"the table holds {what}, told apart by {grid.title(index)}: {listed_values(cells)}. "
        f"Choose with --where, such as --where {shlex.quote(repr(example)[1:-1])}{advice}; if each "
        "is an outbreak of its own, give --series-column"
    )
