"""Tables with a row for each case, counted at even steps."""

import math
from collections import defaultdict
from dataclasses import replace
from datetime import timedelta, timezone
from itertools import islice

import numpy as np

from sisnet.readers.counts import names
from sisnet.readers.counts.columns import CountColumns, count_candidates, has_people
from sisnet.readers.counts.grid import SAMPLE_ROWS, Grid
from sisnet.readers.counts.names import Rank
from sisnet.readers.counts.options import NO_COLUMN, CountOptions
from sisnet.readers.counts.values import is_count
from sisnet.readers.limits import COUNT_ROWS, check_limit
from sisnet.readers.tables.cells import Column, is_missing, is_summary, name_words
from sisnet.readers.tables.dates import is_date
from sisnet.readers.tables.times import Times, is_time, is_time_name, parse_times
from sisnet.runtime.arrays import Floats
from sisnet.runtime.errors import InputError

_STILL_ILL = frozenset({"ongoing", "open", "active", "censored", "inf", "not recovered"})


def case_columns(grid: Grid, options: CountOptions) -> tuple[int, int | None] | None:
    """The columns of onset and of recovery, where each row is a case."""
    onset = grid.find(options.onset_column, "--onset-column")
    if onset is not None and options.count_column:
        raise InputError("--onset-column is for a row for each case, and has no --count-column")
    events = {i: event for i in range(len(grid.names)) if (event := _event(grid, i))}
    if options.count_column or (onset is None and not events):
        return None
    asked = None if options.recovery_column == NO_COLUMN else options.recovery_column
    recovery = grid.find(asked, "--recovery-column")
    onsets = _surest({i: doubt for i, (kind, doubt) in events.items() if kind == "onset"})
    ends = _surest({i: d for i, (kind, d) in events.items() if kind == "recovery" and i != onset})
    if onset is None:
        if (given := grid.find(options.time_column, "--time-column")) is not None:
            onsets = [given] if events.get(given, ("",))[0] == "onset" else []
        if not onsets or not _rows_are_cases(grid, events, onsets[0], ends):
            return None
        onset = grid.only(onsets, "the onsets", "--onset-column")
    if options.recovery_column is None and ends and options.count_kind != "new":
        recovery = grid.only(ends, "the recoveries", "--recovery-column")
    return onset, recovery


def counted_cases(
    grid: Grid, onset: int, recovery: int | None, options: CountOptions
) -> CountColumns:
    """Those infected from the first onset to the last; without recoveries, the new cases."""
    kind = "new" if recovery is None else "current"
    if options.count_kind not in (None, kind):
        raise InputError(
            f"{grid.table.source}: a row for each case gives those infected now with a "
            f"--recovery-column, and new cases without one; leave out --count-kind"
        )
    rows = [row for row in grid.rows if _is_case(row[1], onset)]
    unknown = [number for number, cells in rows if is_missing(cells[onset])]
    grid = replace(grid, rows=[row for row in rows if not is_missing(row[1][onset])])
    if not grid.rows:
        raise InputError(f"{grid.table.source}: no row has an onset in {grid.title(onset)}")
    times, starts, ends = _spells(grid, onset, recovery, options)
    series = grid.find(options.series_column, "--series-column")
    if series is None:
        series = next((i for i, n in enumerate(grid.names) if name_words(n) == ["series"]), None)
    groups = defaultdict(list)
    for position, (_, cells) in enumerate(grid.rows):
        groups["" if series is None else cells[series]].append(position)
    step = _step(times, starts)
    table: list[tuple[int, str, str, str]] = []
    for name, positions in groups.items():
        order = np.array(positions)[np.argsort(starts[positions], kind="stable")]
        first, last = starts[order[[0, -1]]]
        first = first if times.dates else step * math.floor(first / step + 1e-9)
        size = math.floor((last - first) / step + 1e-9) + 1
        check_limit(grid.table.source, "steps between onsets", len(table) + size, COUNT_ROWS)
        moments = first + step * np.arange(size)
        begun = np.searchsorted(starts[order], moments + 1e-9 * step)
        over = np.searchsorted(np.sort(ends[order]), moments + 1e-9 * step)
        counts = np.diff(begun, prepend=0) if recovery is None else begun - over
        for moment, count, case in zip(moments, counts, order[(begun - 1).clip(0)], strict=True):
            table.append((grid.numbers[case], _written(times, moment, case), str(count), name))
    numbers, *texts = zip(*table, strict=True)
    clock, count, label = (
        Column(grid.table.source, name, numbers, column)
        for name, column in zip((times.unit or "time", "cases", "series"), texts, strict=True)
    )
    warnings = [_note("left out for a missing onset", unknown)]
    if recovery is not None:
        still_ill = [grid.numbers[at] for at in np.flatnonzero(np.isinf(ends))]
        warnings.append(_note("counted as infected to the end, for a missing recovery", still_ill))
    until = "" if recovery is None else f" until {grid.title(recovery)}"
    titles = {"time": grid.title(onset), "count": f"a case in each row{until}"}
    titles["series"] = "" if series is None else grid.title(series)
    return CountColumns(
        time=clock, count=count, series=None if series is None else label, kind=kind,
        rows=len(grid.rows), titles=titles, warnings=tuple(filter(None, warnings)),
        is_from_cases=True,
    )  # fmt: skip


def _event(grid: Grid, index: int) -> tuple[str, int] | None:
    """What a column's times are the times of. Plain numbers under "infected" are counts."""
    name = grid.names[index]
    if not (event := names.illness_event(name)):
        return None
    cells = _filled(grid, index)
    is_bare = name_words(name) in (["onset"], ["recovery"], ["start"], ["end"])
    test = is_time if is_time_name(name) or is_bare else is_date
    return event if 2 * sum(map(test, cells)) > len(cells) else None


def _filled(grid: Grid, index: int) -> list[str]:
    cells = (row[index] for _, row in grid.rows)
    return list(islice((cell for cell in cells if not _is_open(cell)), SAMPLE_ROWS))


def _is_open(cell: str) -> bool:
    return is_missing(cell) or cell.lower() in _STILL_ILL


def _surest(doubts: dict[int, int]) -> list[int]:
    return [index for index, doubt in doubts.items() if doubt == min(doubts.values())]


def _rows_are_cases(
    grid: Grid, events: dict[int, tuple[str, int]], onset: int, ends: list[int]
) -> bool:
    """Not where a column counts, as in `onset_date,cases` or `week_start,week_end,n`."""
    free = [index for index in range(len(grid.names)) if index not in events]
    is_onset, is_person = events[onset][1] < 2, has_people(grid, free)
    is_illness = is_onset and any(events[end][1] < 2 for end in ends)
    counts = [
        index
        for index, rank in count_candidates(grid, free).items()
        if (rank < Rank.UNKNOWN or names.is_bare_number_name(grid.names[index]))
        and (rank != Rank.CONTAINS_GENERIC or not (is_person or is_illness))
        and any(is_count(cell) and cell not in ("0", "1") for cell in set(grid.cells(index)))
    ]
    if counts and is_illness:
        raise InputError(
            f"{grid.table.source}: each row may be one case, or count {grid.title(counts[0])} of "
            "them; give --onset-column for one case, or --count-column"
        )
    if counts or is_person:
        return not counts and (is_onset or bool(ends))
    if any(is_time_name(grid.names[i]) and grid.mostly(i, is_time) for i in free):
        return is_illness and any(map(is_date, _filled(grid, onset)))
    # Without an end or an id, only a day with several rows shows that they are cases.
    repeats = len(set(grid.cells(onset))) < len(grid.rows) and not count_candidates(grid, free)
    return is_onset and (bool(ends) or repeats)


def _is_case(cells: list[str], onset: int) -> bool:
    """Not a comment, a total or a note below the table."""
    if is_time(cells[onset]):
        return not is_summary(cells[0])
    return sum(map(bool, cells)) > 1 and not (cells[0].startswith("# ") or is_summary(cells[0]))


def _spells(
    grid: Grid, onset: int, recovery: int | None, options: CountOptions
) -> tuple[Times, Floats, Floats]:
    """Each case's start and end on one axis; a date of death stands in for a missing recovery."""
    first, size = grid.column(onset), len(grid.rows)
    cells = [""] * size if recovery is None else grid.column(recovery).cells
    for index, name in enumerate(grid.names if recovery is not None else ()):
        if names.is_deaths_name(name) and any(map(is_date, _filled(grid, index))):
            pairs = zip(cells, grid.column(index).cells, strict=True)
            cells = [death if _is_open(cell) else cell for cell, death in pairs]
    ended = [position for position, cell in enumerate(cells) if not _is_open(cell)]
    both = replace(
        first,
        rows=[*first.rows, *(first.rows[at] for at in ended)],
        cells=[*first.cells, *(cells[at] for at in ended)],
    )
    times = parse_times(
        both, grid.table.delimiter, options.decimal, options.date_order, options.week_system,
        grid.table.counts_from_1904,
    )  # fmt: skip
    starts, ends = times.values[:size], np.full(size, np.inf)
    ends[ended] = times.values[size:]
    for at in np.flatnonzero(ends < starts).tolist():
        cause = f"the recovery {cells[at]!r} is before the onset {first.shown(at)}"
        raise first.error(at, f"{cause}; mend it, or see --recovery-column")
    return times, starts, ends


def _step(times: Times, starts: Floats) -> float:
    """A week where all dates are weeks apart; else one unit, or less where times are finer."""
    if times.dates:
        return 7.0 if len(set(times.values)) > 2 and not np.any(times.values % 7) else 1.0
    if not np.any(times.values % 1) or not np.ptp(starts):
        return 1.0
    return min(1.0, 10.0 ** math.floor(math.log10(max(float(np.ptp(starts)), 1e-9) / 10)))


def _written(times: Times, moment: float, case: int) -> str:
    if not times.dates:
        return f"{moment:.12g}"
    date = times.dates[case] + timedelta(seconds=round(86400 * (moment - times.values[case])))
    if times.offsets:
        date = (date + times.offsets[case]).replace(tzinfo=timezone(times.offsets[case]))
    return date.isoformat().removesuffix("T00:00:00")


def _note(what: str, rows: list[int]) -> str:
    more = f" and {len(rows) - 1:,} more" if len(rows) > 1 else ""
    return f"{what}: row {rows[0]}{more}" if rows else ""
