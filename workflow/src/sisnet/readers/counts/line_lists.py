"""Tables with a row for each case, counted at even steps."""

import math
from collections import defaultdict
from dataclasses import replace
from datetime import timedelta, timezone
from itertools import filterfalse, islice
from typing import Any

import numpy as np

from sisnet.readers.counts import names
from sisnet.readers.counts.clocks import is_undated
from sisnet.readers.counts.names import Rank
from sisnet.readers.counts.options import CountOptions
from sisnet.readers.counts.roles import Plain, count_candidates, has_people
from sisnet.readers.counts.values import is_count
from sisnet.readers.limits import COUNT_ROWS, check_limit
from sisnet.readers.tables.cells import and_more, as_cells, is_missing, listed_values
from sisnet.readers.tables.clocks import is_time_name
from sisnet.readers.tables.dates import is_date
from sisnet.readers.tables.grid import SAMPLE_ROWS, Grid
from sisnet.readers.tables.times import Times, is_time, parse_times
from sisnet.readers.vocabulary import plain_name, says, says_only
from sisnet.runtime.arrays import Floats


def case_columns(grid: Grid, options: CountOptions) -> tuple[int, int | None] | None:
    """The columns of onset and of recovery, where each row is a case."""
    onset = grid.find(options.onset_column, "--onset-column") if options.onset_column else None
    if onset is not None and options.count_column:
        raise grid.table.error(
            "--onset-column is for a row for each case, and has no --count-column"
        )
    events = {i: event for i in grid.indices if (event := _event(grid, i))}
    if options.count_column or (onset is None and not events):
        return None
    onsets = _surest({i: doubt for i, (kind, doubt) in events.items() if kind == "onset"})
    ends = _surest({i: d for i, (kind, d) in events.items() if kind == "recovery" and i != onset})
    if onset is None:
        if options.time_column:
            given = grid.find(options.time_column, "--time-column")
            onsets = [given] if events.get(given, ("",))[0] == "onset" else []
        if not onsets or not _rows_are_cases(grid, events, onsets[0], ends):
            return None
        onset = grid.only(onsets, "the onsets", "--onset-column")
    if (asked := options.columns.get("recovered")) is not None:
        return onset, grid.find(asked[0], "--recovery-column") if asked else None
    is_ended = ends and options.count_kind != "new"
    return onset, grid.only(ends, "the recoveries", "--recovery-column") if is_ended else None


def counted_cases(grid: Grid, onset: int, recovery: int | None, options: CountOptions) -> Plain:
    """Those infected from the first onset to the last; without recoveries, the new cases."""
    kind = "new" if recovery is None else "current"
    if options.count_kind not in (None, kind):
        raise grid.table.error(
            "a row for each case gives those infected now with a --recovery-column, and new cases "
            "without one; leave out --count-kind"
        )
    rows, odd = zip(*grid.columns, strict=True), {*filterfalse(is_time, {*grid.columns[onset]})}
    grid = grid.take([at for at, cells in enumerate(rows) if _is_case(cells, cells[onset] in odd)])
    odd = set(filter(is_undated, odd))
    undated = [at for at, cell in enumerate(grid.columns[onset]) if cell in odd]
    notes = _note("left out for a missing onset", grid, undated)
    if not len(grid := grid.without(onset, odd)):
        raise grid.table.error(f"no row has an onset in {grid.title(onset)}")
    series = grid.find_all(options.columns.get("series"), "--series-column")
    series = series or grid.first_named("series", grid.indices)
    grid, repeats = _each_once(grid, onset, series)
    times, starts, ends = _spells(grid, onset, recovery, options)
    if recovery is not None:
        still_ill = np.flatnonzero(np.isinf(ends))
        notes += _note("counted as infected to the end, for a missing recovery", grid, still_ill)
    groups = defaultdict(list)
    for at, name in enumerate(grid.columns[series[0]] if series else [""] * len(grid)):
        groups[name].append(at)
    step, table = _step(times, starts), list[tuple[int, Any, int, str]]()
    for name, positions in groups.items():
        order = np.array(positions)[np.argsort(starts[positions], kind="stable")]
        first, last = starts[order[[0, -1]]]
        first = step * math.floor(first / step + 1e-9) if times.dates is None else first
        size = math.floor((last - first) / step + 1e-9) + 1
        see = f"; see rows {grid.numbers[order[0]]} and {grid.numbers[order[-1]]}"
        check_limit(grid.table.source, "steps between onsets", len(table) + size, COUNT_ROWS, see)
        moments = first + step * np.arange(size)
        begun = np.searchsorted(starts[order], moments + 1e-9 * step)
        over = np.searchsorted(np.sort(ends[order]), moments + 1e-9 * step)
        counts = np.diff(begun, prepend=0) if recovery is None else begun - over
        for moment, count, case in zip(moments, counts, order[(begun - 1).clip(0)], strict=True):
            table.append((grid.numbers[case], _moment(times, moment, case), count, name))
    numbers, *columns = zip(*table, strict=True)
    clock = "week start" if times.weeks else times.unit or "time"
    counted = Grid(grid.table, [clock, "cases", "series"], [*map(as_cells, columns)], numbers)
    until = "" if recovery is None else f" until {grid.title(recovery)}"
    titles = {
        "time": grid.title(onset),
        "count": f"a case in each row{until}",
        "series": grid.title(*series),
    }
    roles = {"time": [0], "count": [1], "series": [2] * len(series)}
    return Plain(counted, roles, titles, kind, (*notes, *repeats), cases=grid.numbers)


def _each_once(grid: Grid, onset: int, series: list[int]) -> tuple[Grid, list[str]]:
    """A case's last row stands for all with its id, place and onset. It may fall ill again."""
    named = [i for i in grid.indices if says_only(grid.names[i], "person", "tag", "filler")]
    ids = [i for i in named if says(grid.names[i], "person", "id")]
    ids = [index for index in ids if 3 * grid.distinct(index) > len(grid)]
    places = [i for i in grid.indices if i in series or says(grid.names[i], "place")]
    if not ids:
        return grid, []
    last, onsets = {}, defaultdict(set)
    labels = grid.columns[min(ids, key=lambda i: ("record" in plain_name(grid.names[i]), i))]
    rows = zip(labels, *(grid.columns[index] for index in (onset, *places)), strict=True)
    for at, (label, time, *place) in enumerate(rows):
        person = (
            (at,) if is_missing(label) or label.lower() == "unknown" else (label.casefold(), *place)
        )
        last[person, time] = at
        onsets[person].add(time)
    twice = sorted(set(range(len(grid))) - set(last.values()))
    again = [at for (person, _), at in last.items() if len(onsets[person]) > 1]
    notes = []
    for how, own in (("once, as", twice), ("at each onset, though", again)):
        listed = listed_values([labels[at] for at in own])
        notes += _note(f"counted {how} the ids {listed} are repeated", grid, own)
    return grid.take(sorted(last.values())), notes


def _event(grid: Grid, index: int) -> tuple[str, int] | None:
    """What a column's times are the times of. Plain numbers under "infected" are counts."""
    name = grid.names[index]
    if not (event := names.illness_event(name)):
        return None
    cells = _filled(grid, index)
    is_bare = plain_name(name) in ("onset", "recovery", "start", "end")
    test = is_time if is_time_name(name) or is_bare else is_date
    return event if 2 * sum(map(test, cells)) > len(cells) else None


def _filled(grid: Grid, index: int) -> list[str]:
    return list(islice((cell for cell in grid.columns[index] if not _is_open(cell)), SAMPLE_ROWS))


def _is_open(cell: str) -> bool:
    return is_missing(cell) or says_only(cell, "still_ill")


def _surest(doubts: dict[int, int]) -> list[int]:
    return [index for index, doubt in doubts.items() if doubt == min(doubts.values())]


def _rows_are_cases(
    grid: Grid, events: dict[int, tuple[str, int]], onset: int, ends: list[int]
) -> bool:
    """Not where a column counts, as in `onset_date,cases` or `week_start,week_end,n`."""
    free = [index for index in grid.indices if index not in events]
    is_onset, is_person = events[onset][1] < 2, has_people(grid, free)
    is_illness = is_onset and any(events[end][1] < 2 for end in ends)
    counts = [
        index
        for index, rank in count_candidates(grid, free).items()
        if (rank < Rank.UNKNOWN or says_only(grid.names[index], "bare_number"))
        and (rank != Rank.CONTAINS_GENERIC or not (is_person or is_illness))
        and any(is_count(cell) and cell not in ("0", "1") for cell in set(grid.columns[index]))
    ]
    if counts and is_illness:
        raise grid.table.error(
            f"each row may be one case, or count {grid.title(counts[0])} of "
            "them; give --onset-column for one case, or --count-column"
        )
    if counts or is_person:
        return not counts and (is_onset or bool(ends))
    if any(is_time_name(grid.names[i]) and grid.mostly(i, is_time) for i in free):
        return is_illness and any(map(is_date, _filled(grid, onset)))
    # Without an end or an id, only a day with several rows shows that they are cases.
    repeats = grid.distinct(onset) < len(grid) and not count_candidates(grid, free)
    return is_onset and (bool(ends) or repeats)


def _is_case(cells: tuple[str, ...], is_untimed: bool) -> bool:
    """Not a comment, a total or a note below the table."""
    if not is_untimed:
        return not (cells[0][:3].isalpha() and says(cells[0], "summary"))
    is_remark = cells[0].startswith("# ") or says(cells[0], "summary")
    return sum(map(bool, cells)) > 1 and not is_remark


def _spells(
    grid: Grid, onset: int, recovery: int | None, options: CountOptions
) -> tuple[Times, Floats, Floats]:
    """Each case's start and end on one axis; a date of death stands in for a missing recovery."""
    first, size = grid.column(onset), len(grid)
    cells = [""] * size if recovery is None else grid.column(recovery).cells
    for index, name in enumerate(grid.names if recovery is not None else ()):
        if says(name, "deaths") and any(map(is_date, _filled(grid, index))):
            pairs = zip(cells, grid.column(index).cells, strict=True)
            cells = [death if _is_open(cell) else cell for cell, death in pairs]
    ended = [position for position, cell in enumerate(cells) if not _is_open(cell)]
    rows = [*first.rows, *(first.rows[at] for at in ended)]
    both = replace(first, rows=rows, cells=[*first.cells, *(cells[at] for at in ended)])
    times = parse_times(both, grid.table, options.decimal, options.date_order, options.week_system)
    starts, ends = times.values[:size], np.full(size, np.inf)
    ends[ended] = times.values[size:]
    for at in np.flatnonzero(ends < starts).tolist():
        cause = f"the recovery {cells[at]!r} is before the onset {first.shown(at)}"
        raise first.error(at, f"{cause}; mend it, or see --recovery-column")
    return times, starts, ends


def _step(times: Times, starts: Floats) -> float:
    """A week where all dates are weeks apart; else one unit, or less where times are finer."""
    if times.dates is not None:
        return 7.0 if len(set(times.values)) > 2 and not np.any(times.values % 7) else 1.0
    if not np.any(times.values % 1) or not np.ptp(starts):
        return 1.0
    return min(1.0, 10.0 ** math.floor(math.log10(max(float(np.ptp(starts)), 1e-9) / 10)))


def _moment(times: Times, moment: float, case: int) -> Any:
    if times.dates is None:
        return float(f"{moment:.12g}")
    seconds = round(86400 * (moment - times.values[case]))
    date = times.dates[case].item() + timedelta(seconds=seconds)
    if times.offsets:
        return (date + times.offsets[case]).replace(tzinfo=timezone(times.offsets[case]))
    return np.datetime64(date)


def _note(what: str, grid: Grid, rows: Any) -> list[str]:
    return [f"{what}: row {grid.numbers[rows[0]]}{and_more(len(rows) - 1)}"] if len(rows) else []
