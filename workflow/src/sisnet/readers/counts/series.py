"""From a plain table of counts, through the rules, to series."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import Any

import numpy as np

from sisnet.epidemics.series import CountSeries, OnError, PrevalenceSeries, Source, each_good
from sisnet.readers.counts.parsed import TESTED, Parsed
from sisnet.readers.counts.rows import Rows, Rule
from sisnet.readers.counts.rules import columns, order, reports, totals
from sisnet.readers.counts.summary import summary
from sisnet.readers.tables.times import DAY


def checked_rows(table: Parsed, on_error: OnError, *, is_report: bool) -> list[Rows]:
    """The good series, in order of appearance. Only a report is repaired as agencies' are."""
    for rule in columns.RULES:
        rule(table)

    def passing(rules: Sequence[Rule], series: Iterable[Rows]) -> list[Rows]:
        named = ((rows.name, rows) for rows in series)
        return each_good(partial(_passed, rules), named, on_error, len(table.groups) > 1)

    times, kind = table.times.values, table.plain.kind
    unchecked = (
        Rows(table, name, at, times[at], table.numbers[at], table.is_suppressed[at], kind)
        for name, at in table.groups.items()
    )
    series = passing(order.RULES, unchecked)
    if series and kind is None:
        table.plain = replace(table.plain, kind=totals.kind_by_counts(series))
        series = [replace(rows, kind=table.plain.kind) for rows in series]
    repairs = reports.RULES if is_report and table.whole else ()
    return passing([*repairs, *totals.RULES, order.long_enough], series)


def series_of(series: Sequence[Rows]) -> list[Any]:
    """Counts where they are wanted whole, and else curves."""
    line = summary(series) if series else ""
    return [_series(rows, line) for rows in series]


def _passed(rules: Iterable[Rule], rows: Rows) -> Rows:
    for rule in rules:
        rule(rows)
    return rows


def _series(rows: Rows, line: str) -> CountSeries | PrevalenceSeries:
    table, counted, times, origin = rows.table, rows.counted, rows.times, None
    is_ended = table.times.ends is not None and table.plain.kind != "current"
    if table.times.dates is not None and not rows.periods:
        dates = (table.times.ends if is_ended else table.times.dates)[rows.at]
        times, origin = (dates - dates[counted[0]]) / DAY, dates[counted[0]].item()
    asked = np.arange(counted[-1] + 1, len(times))
    # A withheld count is past; but it ends the interval before new cases that are asked for.
    if len(asked) and (rows.kind != "new" or rows.is_withheld[asked].all()):
        asked = asked[~rows.is_withheld[asked]]
    names = [rows.name] if table.plain.roles["series"] else []
    warnings = (*table.notes, *rows.notes, *table.plain.grid.table.name_warnings(names))
    day = "" if table.times.ends is None or not origin else "last" if is_ended else "first"
    about: dict[str, Any] = {
        "name": rows.name, "forecast_times": times[asked], "time_unit": rows.unit, "origin": origin,
        "warnings": warnings, "source": _source(rows, line, day),
    }  # fmt: skip
    if not table.whole:
        is_fraction = table.values.unit != "count"
        return PrevalenceSeries(times[counted], rows.counts[counted], is_fraction, **about)
    if table.plain.roles["tested"]:
        tested = rows.numbers[:, TESTED]
        planned = np.nan_to_num(tested[asked], nan=tested[counted[-1]])
        about |= {"tested": tested[counted].astype(int), "forecast_tested": planned.astype(int)}
    if offsets := table.times.offsets:
        runs = groupby((*counted, *asked), lambda place: offsets[rows.at[place]])
        about["offsets"] = tuple((times[next(run)].item(), offset) for offset, run in runs)
    about["blank_times"] = times[np.isnan(rows.counts[: counted[-1]]).nonzero()]
    counts = rows.counts[counted].astype(np.int64)
    return CountSeries(times[counted], counts, kind=str(rows.kind), periods=rows.periods, **about)


def _source(rows: Rows, line: str, day: str) -> Source:
    plain, clock, at = rows.table.plain, rows.table.clock.column, rows.at[rows.counted].tolist()
    codes = {plain.grid.columns[index][one] for index in plain.roles["location"] for one in at}
    numbers, times = map(itemgetter(*at), (clock.rows, clock.cells))
    return Source(clock.source, numbers, times, line, codes.pop() if len(codes) == 1 else "", day)
