"""How a table of counts was understood: in words, and as a clean table that reads the same."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

import numpy as np

from sisnet.api.in_words import aligned, paragraph
from sisnet.epidemics.series import CountSeries
from sisnet.readers.counts.names import Rank, count_rank, named_kind
from sisnet.readers.counts.options import FLAGS
from sisnet.readers.counts.parsed import Parsed
from sisnet.readers.counts.rows import Rows
from sisnet.readers.counts.summary import KINDS, span, time_unit
from sisnet.readers.tables.cells import listed_values
from sisnet.readers.tables.clocks import is_time_name

if TYPE_CHECKING:
    import pandas as pd

_ROLES = {
    "time": "the times",
    "count": "the counts",
    "series": "the series' names",
    "tested": "the numbers tested",
    "recovered": "recoveries",
    "deaths": "deaths",
    "strata": "parts that are added up",
    "version": "versions; the latest is used",
    "status": "marks of incomplete rows",
    "location": "a hub's location",
}
_COUNT_NAMES = {"current": "infected_now", "new": "new_cases", "cumulative": "cumulative_cases"}
_MOST_LISTED = 12


def understanding(series: Sequence[Rows], made: Sequence[CountSeries]) -> str:
    """What `sisnet check` prints, of these rows and the series that were made of them."""
    table = series[0].table
    counts = np.concatenate([one.counts for one in made])
    kinds = " and ".join(dict.fromkeys(KINDS[one.kind] for one in made))
    doubts = defaultdict(list)
    for one in made:
        for warning in one.warnings:
            doubts[warning].append(one.name)
    lines = [
        f"{table.count.source}: {len(made):,} series, with {len(counts):,} counts from "
        f"{counts.min():,} to {counts.max():,}",
        "",
        *aligned([["column", "holds", "known by"], *_columns(table)]),
        "",
        paragraph(f"The counts are {kinds}, {_why_this_kind(table)}."),
        paragraph(f"The times run from {span(series)}; {time_unit(series[0])}."),
        paragraph(f"Rows that give no count: {_unused_rows(table, made) or 'none'}."),
    ]
    for doubt, names in doubts.items():
        whose = f"series {listed_values(names)}: " * (len(names) < len(made))
        lines.append(paragraph(f"! {whose}{doubt}"))
    if bad := len(table.groups) - len(made):
        lines.append(f"  ! {bad:,} more series could not be read.")
    return "\n".join(lines + ["  Nothing is in doubt."] * (not (doubts or bad)))


def clean_table(series: Sequence[CountSeries]) -> "pd.DataFrame":
    """A row for each count, blank row and time to forecast, under names that need no flag."""
    import pandas as pd

    parts = []
    for one in series:
        times = np.sort(np.concatenate([one.times, one.blank_times, one.forecast_times]))
        columns: dict[str, Any] = {"series": one.name, **_clock(one, times)}
        if one.source and one.source.location not in ("", one.name):
            columns["location"] = one.source.location
        columns[_COUNT_NAMES[one.kind]] = pd.Series(one.counts, one.times, "Int64")
        if one.tested is not None:
            tested = np.append(one.tested, one.tested_at(one.forecast_times, 0))
            columns["tested"] = pd.Series(tested, np.append(one.times, one.forecast_times), "Int64")
        parts.append(pd.DataFrame(columns, times))
    return pd.concat(parts, ignore_index=True)


def _clock(series: CountSeries, times: np.ndarray) -> dict[str, Any]:
    if not (periods := series.periods):
        return {"date" if series.origin else series.time_unit or "time": series.shown(times)}
    years, numbers = zip(*map(periods.place, times.tolist()), strict=True)
    if periods.first_year is None:
        return {periods.unit: numbers}
    start = f"{periods.system}_" if periods.system else ""
    return {f"{start}year": np.add(years, periods.first_year), start + periods.unit: numbers}


def _columns(table: Parsed) -> Iterator[list[str]]:
    plain, told = table.plain, table.options.columns
    roles = {role: plain.roles[role] for role in _ROLES if plain.roles[role]}
    if plain.kind == "current":
        roles = {role: own for role, own in roles.items() if role not in ("recovered", "deaths")}
    for role, own in roles.items():
        name = plain.grid.names[own[0]]
        is_named = {"time": is_time_name(name), "count": count_rank(name) < Rank.UNKNOWN}
        why = "its name and its cells" if is_named.get(role, name) else "its cells"
        if plain.cases or (plain.grid.across is not None and role in is_named):
            why = "the layout: a " + (
                "row for each case" if plain.cases else "column for each time"
            )
        yield [plain.title(role), _ROLES[role], FLAGS[role] if told.get(role) else why]
    if not plain.cases:
        for index in sorted(set(plain.grid.indices).difference(*roles.values()))[:_MOST_LISTED]:
            yield [plain.grid.title(index), "is not used", ""]


def _why_this_kind(table: Parsed) -> str:
    if table.options.count_kind:
        return "as --count-kind says"
    if table.plain.cases:
        return "counted from a row for each case"
    if named_kind(table.count.name):
        return "by their column's name"
    if table.plain.kind == "cumulative":
        return "by how they rise"
    return "as nothing says otherwise; for cases in each row's interval, give --count-kind new"


def _unused_rows(table: Parsed, made: Sequence[CountSeries]) -> str:
    """Of those below the header. A row of a sum or of a line list is used with the others."""
    grid, plain = table.plain.grid, table.plain
    used = set(plain.cases) or {row for one in made if one.source for row in one.source.rows}
    if plain.roles["strata"]:
        times = table.clock.column.cells
        for own in table.groups.values():
            counted = {times[at] for at in own if grid.numbers[at] in used}
            used |= {grid.numbers[at] for at in own if times[at] in counted}
    return _ranges(sorted(set(plain.rows) - used))


def _ranges(numbers: Iterable[int]) -> str:
    runs = ([*run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    said = [f"{run[0][1]}" + f" to {run[-1][1]}" * (len(run) > 1) for run in runs]
    return ", ".join(said[:_MOST_LISTED]) + ", and more" * (len(said) > _MOST_LISTED)
