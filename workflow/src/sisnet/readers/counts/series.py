"""A table of counts as checked series."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from sisnet.epidemics.series import CountSeries, OnError, PrevalenceSeries, each_good
from sisnet.readers.counts import kinds
from sisnet.readers.counts.names import named_kind
from sisnet.readers.counts.options import NO_COLUMN, CountOptions
from sisnet.readers.counts.ordered import Ordered, common_fields, offset_changes, ordered
from sisnet.readers.counts.parsed import Parsed, parse_table
from sisnet.readers.counts.summary import summary
from sisnet.readers.tables.cells import quoted
from sisnet.readers.tables.table import Table
from sisnet.runtime.arrays import Floats
from sisnet.runtime.errors import InputError

_NEEDS_NOW = "this method needs the number infected now"


class _Counts(NamedTuple):
    rows: Ordered
    values: Floats
    kind: str
    warnings: tuple[str, ...] = ()


def counts_in(
    table: Table, name: str, options: CountOptions, on_error: OnError, *, population: int | None
) -> list[CountSeries]:
    """The series in order of appearance; `name` is for a table without a series column."""
    parsed, found = _parsed(table, name, options, on_error, population, whole=True), []
    if parsed is None:
        return []
    for (rows, counts, kind, _), about in _each_series(parsed, population, on_error):
        if options.count_kind is None and kind == "current" and _may_be_summed(parsed, rows):
            about["warnings"] += (f"{kinds.NEVER_FALL}; if they are, give --count-kind cumulative",)
        if (tested := parsed.tested) is not None:
            planned = dict(zip(rows.later.times, tested[rows.later.positions], strict=True))
            ahead = np.array([planned[time] for time in about["forecast_times"]], float)
            about["tested"] = tested[rows.counted.positions].astype(np.int64)
            ahead = np.nan_to_num(ahead, nan=about["tested"][-1])
            about["forecast_tested"] = ahead.astype(np.int64)
        blank = rows.blank.times[rows.blank.times < rows.counted.times[-1]]
        about["blank_times"] = np.setdiff1d(blank, about["times"]) if len(blank) else blank
        about |= {"periods": rows.periods, "offsets": offset_changes(parsed, rows)}
        found.append(CountSeries(counts=counts.astype(np.int64), kind=kind, **about))
    return found


def curves_in(
    table: Table, name: str, options: CountOptions, on_error: OnError, *, population: int | None
) -> list[PrevalenceSeries]:
    """As `counts_in`, but unrounded, and always taken for the number infected now."""
    options = replace(options, count_kind=None, tested_column=NO_COLUMN)
    parsed, found = _parsed(table, name, options, on_error, population, whole=False), []
    if parsed is None:
        return []
    is_fraction, title = parsed.values.unit != "count", parsed.columns.titles["count"]
    each = _each_series(parsed, None if is_fraction else population, on_error, as_now=True)
    for (rows, values, kind, _), about in each:
        if kind != "current":
            about["warnings"] += (f"the column {title} looks like {kind} cases; {_NEEDS_NOW}",)
        elif not is_fraction and _may_be_summed(parsed, rows):
            about["warnings"] += (f"{kinds.NEVER_FALL}; {_NEEDS_NOW}",)
        found.append(PrevalenceSeries(values=values, is_fraction=is_fraction, **about))
    return found


def _parsed(
    table: Table,
    name: str,
    options: CountOptions,
    on_error: OnError,
    population: int | None,
    whole: bool,
) -> Parsed | None:
    """A table that is bad as a whole counts as one bad series, beside those of other tables."""
    parse = partial(parse_table, table, options=options, population=population, whole=whole)
    return next(iter(each_good(parse, [(name, name)], on_error, is_several=False)), None)


def _each_series(
    parsed: Parsed, population: int | None, on_error: OnError, *, as_now: bool = False
) -> Iterator[tuple[_Counts, dict[str, Any]]]:
    """Each good one's counts, and the fields that every kind of series has."""
    numbers, kind, doubts = parsed.values.numbers, parsed.columns.kind, []
    is_named = len(parsed.groups) > 1
    named = ((name, name) for name in parsed.groups)
    series = each_good(lambda name: ordered(parsed, name), named, on_error, is_named)
    if kind is None:
        is_summed = kinds.only_rise([numbers[rows.counted.positions] for rows in series])
        kind = "cumulative" if is_summed else "current"
        if is_summed and not as_now:
            doubts.append(
                f"{parsed.columns.titles['count']} only rises, and was read as cumulative cases; "
                "if it holds those infected now, give --count-kind current"
            )

    def checked(rows: Ordered) -> _Counts:
        counts = _net_of_recoveries(parsed, _Counts(rows, numbers[rows.counted.positions], kind))
        if counts.kind == "cumulative" and not as_now:
            kinds.refuse_a_fall(parsed.columns.count, rows.counted.positions, counts.values)
        if population is not None and (as_now or counts.kind == "current"):
            _refuse_above(parsed, counts, population, is_net=counts.kind != kind)
        return counts

    good = each_good(checked, ((rows.name, rows) for rows in series), on_error, is_named)
    if good:
        line = summary(parsed, [one.rows for one in good], kind, any(g.kind != kind for g in good))
    for counts in good:
        about = common_fields(parsed, counts.rows, line)
        about["warnings"] += (*doubts, *counts.warnings)
        yield counts, about


def _net_of_recoveries(parsed: Parsed, counts: _Counts) -> _Counts:
    """Those infected now, where recoveries are given. Only a column that was asked for must fit."""
    if counts.kind == "current" or not parsed.outflows:
        return counts
    positions, cases = counts.rows.counted.positions, counts.values
    try:
        if counts.kind == "new":
            cases = np.cumsum(cases)
            for at in counts.rows.blank.positions.tolist():
                raise parsed.columns.count.error(at, "new cases cannot be summed past a gap")
        kinds.refuse_a_fall(parsed.columns.count, positions, cases)
        values = kinds.still_infected(cases, positions, parsed.outflows)
    except InputError as error:
        if parsed.options.recovery_column:
            raise InputError(f"{error}; see --recovery-column") from None
        note = f"the recoveries were not used, and the counts stay cumulative cases: {error}"
        return counts._replace(warnings=(note,))
    summed = [parsed.columns.count] if counts.kind == "new" else []
    summed += [column for column, _ in parsed.outflows if named_kind(column.name) == "new"]
    warnings = (f"{quoted(one.name)} was summed from none before the first row" for one in summed)
    return _Counts(counts.rows, values, "current", tuple(warnings))


def _may_be_summed(parsed: Parsed, rows: Ordered) -> bool:
    """Whether a column that is taken for those infected now moves like cumulative cases."""
    positions = rows.counted.positions
    counts = parsed.values.numbers[positions]
    if parsed.columns.kind != "current" or parsed.columns.is_from_cases:
        return False
    if len(counts) > kinds.TELLING_STEPS and kinds.only_rise([counts]):
        # Tables with dates across do not name their counts, and are often of running sums.
        if parsed.columns.count.headings:
            return True
        for _, numbers in parsed.outflows[:1]:
            gone = numbers[positions]
            if kinds.only_rise([gone]) and np.all(gone <= counts) and 2 * gone[-1] > counts[-1]:
                return True
    return kinds.looks_cumulative(counts)


def _refuse_above(parsed: Parsed, counts: _Counts, population: int, is_net: bool) -> None:
    if (above := counts.values > population).any():
        at, column = counts.rows.counted.positions[above.argmax()], parsed.columns.count
        is_rising = len(above) > 4 and not is_net and not np.any(np.diff(counts.values) < 0)
        hint = "; the column looks cumulative, which needs --count-kind cumulative" * is_rising
        count = column.shown(at) + " less the recoveries" * is_net
        raise column.error(at, f"the count {count} is above the population of {population}{hint}")
