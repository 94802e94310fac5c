"""Rules that leave a series with each time once, in order, and with counts that are complete."""

from functools import partial

import numpy as np

from sisnet.readers.counts.clocks import is_undated
from sisnet.readers.counts.parsed import OUTFLOWS, TESTED
from sisnet.readers.counts.rows import Rows
from sisnet.readers.counts.timeline import timeline
from sisnet.readers.tables.cells import quoted, taken
from sisnet.readers.vocabulary import says


def dated(rows: Rows) -> None:
    """A pivot table has a row for the cases without a date. Other such rows have lost theirs."""
    table, column = rows.table, rows.table.clock.column
    if not np.count_nonzero(is_untimed := table.is_untimed[rows.at]):
        return
    places = np.flatnonzero(is_untimed & ~table.is_provisional[rows.at])
    may_lack = rows.kind == "new" or says(column.name, "onset")
    is_few = len(places) <= max(1, len(rows.at) / 4)
    for place in places:
        if not is_undated(column.cells[rows.at[place]]):
            cause = "is not a number, and not a date with a year"
            raise rows.error(place, f"the time {rows.when(place)} {cause}")
        if not (may_lack and is_few):
            raise rows.error(place, "the row has a count but no time")
    if len(places):
        cases = f"; these {np.nansum(rows.counts[places]):g} cases are missing from the other rows"
        rows.withhold(places, "for a missing time", cases)
    if len(places) < is_untimed.sum():
        rows.withhold(is_untimed & table.is_provisional[rows.at], "as still to be completed")
    rows.keep(~is_untimed)
    long_enough(rows)


def in_order(rows: Rows) -> None:
    """Of rows at one time, the latest version comes first, and then a complete one with a count."""
    table, told = rows.table, (rows.table.clock.numbered, rows.table.options.week_system)
    clock = partial(timeline, table.times, table.clock.column)
    if table.plain.roles["strata"] or table.plain.roles["version"]:
        # Each stratum goes through the times again, so only a time's first row shows their order.
        _, firsts, places = np.unique(rows.times, return_index=True, return_inverse=True)
        times, rows.periods = clock(rows.at[np.sort(firsts)], *told)
        rows.times = times[firsts.argsort().argsort()[places]]
    else:
        rows.times, rows.periods = clock(rows.at, *told)
    if np.count_nonzero(rows.times[1:] <= rows.times[:-1]):
        keys = np.isnan(rows.counts), table.is_provisional[rows.at], -table.versions[rows.at]
        rows.keep(np.lexsort([*keys, table.strata[rows.at], rows.times]))


def latest_version(rows: Rows) -> None:
    table = rows.table
    if not (table.plain.roles["version"] or table.plain.roles["status"]):
        return
    is_new = np.append(True, (np.diff(rows.times) != 0) | (np.diff(table.strata[rows.at]) != 0))
    best = rows.at[np.flatnonzero(is_new)[np.cumsum(is_new) - 1]]
    is_older = table.versions[rows.at] < table.versions[best]
    if (is_older := is_older | (table.is_provisional[rows.at] > table.is_provisional[best])).any():
        rows.withhold(is_older, "for a later version of the same count")
        rows.keep(~is_older)


def complete(rows: Rows) -> None:
    """--drop-last overrules the table's own marks."""
    table, last = rows.table, rows.table.options.drop_last
    if last:
        is_past = ~np.isnan(rows.counts) | rows.is_withheld | table.faults.rows(rows.at)
        is_last = np.isin(rows.times, np.unique(rows.times[is_past])[-last:])
        if is_last.any():
            rows.withhold(is_last, "for --drop-last")
    elif last is None and np.count_nonzero(is_marked := table.is_provisional[rows.at]):
        is_marked = np.isin(rows.times, rows.times[is_marked])
        if 2 * np.count_nonzero(~is_marked[rows.counted]) >= max(len(rows.counted), 4):
            rows.withhold(is_marked, "as still to be completed", "; --drop-last 0 keeps all rows")
        else:
            rows.notes.append(
                "most rows are marked as provisional, and were kept; if the last are still to be "
                "completed, the epidemic will seem to slow, so leave them out with --drop-last"
            )


def readable(rows: Rows) -> None:
    rows.table.faults.refuse_among(rows.at[~rows.is_withheld])


def once_each(rows: Rows) -> None:
    """A row that repeats another goes; two different counts at one time are refused."""
    if not np.count_nonzero(repeats := rows.times[1:] == rows.times[:-1]):
        return
    repeats &= np.diff(rows.table.strata[rows.at]) == 0
    differs = (abs(np.diff(rows.numbers[:, :OUTFLOWS], axis=0)) > 0).any(axis=1)
    for first in np.flatnonzero(repeats & differs & ~np.isnan(rows.counts[1:])):
        hint = "; if these are two series, give --series-column" * (len(rows.table.groups) == 1)
        count, at = rows.table.count, rows.at[first:]
        raise rows.error(
            first + 1,
            f"the count {count.shown(at[1])} conflicts with {count.shown(at[0])} in row "
            f"{count.rows[at[0]]}, at the same time {rows.when(first)}{hint}; to keep some rows "
            "alone give --where, and to add them up --sum-over",
        )
    rows.keep(np.append(True, ~repeats))


def blanks_are_told(rows: Rows) -> None:
    if len(counted := rows.counted) == len(rows.at):
        return
    is_hidden, places = rows.table.is_suppressed[rows.at], np.arange(len(rows.at))
    is_missing = np.isnan(rows.counts) & ~rows.is_withheld & (places < counted.max(initial=0))
    if is_missing.any():
        rows.withhold(is_missing, "for a missing count")
    if is_hidden.any():
        # Before the first count that is shown, they only delay the start.
        bias = "; the fit and the forecast do not know that the count was low there"
        example = rows.table.count.shown(rows.at[is_hidden].min())
        is_amid = places[is_hidden][-1] > counted.min(initial=len(places))
        rows.withhold(is_hidden, f"for a suppressed count such as {example}", bias * bool(is_amid))


def no_total_among_parts(rows: Rows) -> None:
    """Whatever its label, it is half of the sum at every time."""
    for index in rows.table.plain.roles["strata"]:
        cells = taken(rows.table.plain.grid.columns[index], rows.at)
        counts = np.nan_to_num(rows.counts)
        labels, parts = np.unique([*cells], return_inverse=True)
        sums, times = np.bincount(parts, counts), np.unique(rows.times, return_inverse=True)[1]
        is_own = parts == sums.argmax()
        excess = np.bincount(times, np.where(is_own, counts, -counts))
        if np.count_nonzero(sums) > 2 and np.allclose(excess, 0):
            label = quoted(str(labels[sums.argmax()]))
            rows.withhold(is_own, f"as {label} is the sum of the other parts")
            rows.keep(~is_own)


def summed(rows: Rows) -> None:
    """A blank part leaves the sum blank. A part without a row had no cases, or was not tested."""
    if not rows.table.plain.roles["strata"]:
        return
    _, firsts, parts = np.unique(rows.times, return_index=True, return_counts=True)
    if (is_short := parts < len(set(rows.table.strata[rows.at]))).any():
        rows.notes.append(
            f"a part of {rows.table.plain.title('strata')} that has no row at some time was taken "
            f"for 0 then: at the time of {rows.listed(firsts[is_short])}"
        )
    numbers = np.where(rows.numbers[:, [TESTED]] == 0, 0, rows.numbers)
    numbers = np.add.reduceat(numbers, firsts)
    withheld = np.logical_or.reduceat(rows.is_withheld, firsts)
    rows.keep(firsts)
    rows.numbers, rows.is_withheld = np.where(numbers[:, [TESTED]] == 0, np.nan, numbers), withheld


def long_enough(rows: Rows) -> None:
    if len(rows.counted) < 2:
        which = f"the series {rows.name!r}" if rows.table.plain.roles["series"] else "it"
        found = f"{'only one' if len(rows.counted) else 'no'} count"
        found += " that is not suppressed" * bool(rows.table.is_suppressed[rows.at].any())
        found += " that is not left out" * (bool(rows.notes) and "suppressed" not in found)
        raise rows.table.error(f"{which} has {found}; a series needs at least two")


RULES = (
    dated, in_order, latest_version, complete, readable, once_each, blanks_are_told,
    no_total_among_parts, summed, long_enough,
)  # fmt: skip
