"""One series' rows in the order of time, each time once."""

from datetime import timedelta
from typing import Any, NamedTuple

import numpy as np

from sisnet.epidemics.periods import Periods
from sisnet.epidemics.series import Source
from sisnet.readers.counts.labels import is_total
from sisnet.readers.counts.parsed import Parsed
from sisnet.readers.counts.timeline import timeline
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.errors import InputError


class Rows(NamedTuple):
    positions: Ints
    times: Floats


class Ordered(NamedTuple):
    """A series' rows: with a count, without one among those, and after the last count."""

    name: str
    counted: Rows
    blank: Rows
    later: Rows
    periods: Periods | None


def ordered(parsed: Parsed, name: str) -> Ordered:
    positions, columns = parsed.groups[name], parsed.columns
    parsed.faults.refuse_among(positions)
    times, periods = timeline(
        parsed.times, columns.time, positions, columns.numbered, parsed.options.week_system
    )
    order = np.argsort(times, kind="stable")
    positions, times = positions[order], times[order]
    is_blank = np.isnan(parsed.values.numbers[positions])
    is_suppressed = parsed.values.is_suppressed[positions]
    if (dates := parsed.times.dates) and not periods:
        origin = dates[positions[is_blank.argmin()]]
        times = np.array([(dates[at] - origin) / timedelta(days=1) for at in positions], float)
    counted = _once_each(parsed, Rows(positions[~is_blank], times[~is_blank]))
    if len(counted.times) < 2:
        which = f"the series {name!r}" if columns.series else "it"
        found = f"{'only one' if len(counted.times) else 'no'} count"
        found += " that is not suppressed" if is_suppressed.any() else ""
        raise InputError(
            f"{columns.count.source}: {which} has {found}; a series needs at least two"
        )
    is_later = times > counted.times[-1]
    # A suppressed count is past; but it ends the interval before new cases that are asked for.
    if columns.kind != "new" or not np.any(is_later & ~is_suppressed):
        is_later &= ~is_suppressed
    blank, later = (Rows(positions[kept], times[kept]) for kept in (is_blank & ~is_later, is_later))
    return Ordered(name, counted, blank, later, periods)


def common_fields(parsed: Parsed, rows: Ordered, summary: str) -> dict[str, Any]:
    """The fields that every kind of series has."""
    columns, times, counted = parsed.columns, parsed.times, rows.counted.positions.tolist()
    warnings = [*columns.warnings, *parsed.values.warnings, *_left_out(parsed, rows)]
    warnings += times.weeks.warnings if times.weeks else ()
    if columns.series:
        warnings += parsed.table.name_warnings([rows.name])
        if len(parsed.groups) > 1 and is_total(rows.name):
            warnings.append("by its name this series sums the others; --where can leave it out")
    return {
        "times": rows.counted.times,
        "name": rows.name,
        "forecast_times": np.unique(rows.later.times),
        "time_unit": rows.periods.unit if rows.periods else times.unit,
        "origin": times.dates[counted[0]] if times.dates and not rows.periods else None,
        "warnings": tuple(warnings),
        "source": Source(
            columns.count.source,
            tuple(columns.count.rows[at] for at in counted),
            tuple(columns.time.cells[at] for at in counted),
            summary,
        ),
    }


def offset_changes(parsed: Parsed, rows: Ordered) -> tuple[tuple[float, timedelta], ...]:
    if not (offsets := parsed.times.offsets):
        return ()
    changes: list[tuple[float, timedelta]] = []
    for at, time in zip(*np.concatenate([rows.counted, rows.later], axis=1).tolist(), strict=True):
        if not changes or changes[-1][1] != offsets[int(at)]:
            changes.append((time, offsets[int(at)]))
    return tuple(changes)


def _once_each(parsed: Parsed, rows: Rows) -> Rows:
    """Without rows that repeat another; two different counts at one time are refused."""
    positions, repeats = rows.positions, np.diff(rows.times) == 0
    if not repeats.any():
        return rows
    conflicts = repeats & (np.diff(parsed.values.numbers[positions]) != 0)
    if parsed.tested is not None:
        conflicts |= repeats & (np.diff(parsed.tested[positions]) != 0)
    if conflicts.any():
        first, second = positions[conflicts.argmax() :][:2]
        count = parsed.columns.count
        hint = "" if parsed.columns.series else "; if these are two series, give --series-column"
        raise count.error(
            second,
            f"the count {count.shown(second)} conflicts with {count.shown(first)} in row "
            f"{count.rows[first]}, at the same time {parsed.columns.time.shown(first)}{hint}; "
            "to keep some rows alone, give --where",
        )
    kept = np.concatenate([[True], ~repeats])
    return Rows(positions[kept], rows.times[kept])


def _left_out(parsed: Parsed, rows: Ordered) -> list[str]:
    column, is_suppressed = parsed.columns.count, parsed.values.is_suppressed
    blank, own = rows.blank.positions, parsed.groups[rows.name]

    def listed(positions: Ints) -> str:
        more = f" and {len(positions) - 1} more" if len(positions) > 1 else ""
        under = f", column {column.headings[positions.min()]!r}" if column.headings else ""
        return f"row {column.rows[positions.min()]}{under}{more}"

    warnings = []
    if len(missing := blank[~is_suppressed[blank]]):
        warnings.append(f"left out for a missing count: {listed(missing)}")
    if len(small := own[is_suppressed[own]]):
        # Before the first count that is shown, they only delay the start.
        bias = "; the fit and the forecast do not know that the count was low there"
        is_amid = np.any(rows.blank.times[is_suppressed[blank]] > rows.counted.times[0])
        warnings.append(
            f"left out for a suppressed count such as {column.shown(small[0])}: {listed(small)}"
            + bias * bool(is_amid or is_suppressed[rows.later.positions].any())
        )
    return warnings
