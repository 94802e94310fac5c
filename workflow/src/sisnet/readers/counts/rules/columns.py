"""Rules on a table as a whole: whether its column of counts holds counts of the infected."""

from itertools import compress

import numpy as np

from sisnet.readers.counts import names
from sisnet.readers.counts.clocks import rough_numbers
from sisnet.readers.counts.names import Rank, count_rank
from sisnet.readers.counts.parsed import COUNT, TESTED, Parsed
from sisnet.readers.counts.rules.totals import TELLING_STEPS, only_rise
from sisnet.readers.counts.values import UNIT_FLAG
from sisnet.readers.tables.cells import quoted
from sisnet.readers.vocabulary import says

_NEEDS_COUNTS = f"give the counts that it was made from, or if it is of another unit, {UNIT_FLAG}"


def no_rate(table: Parsed) -> None:
    """Only the size of those infected now can show that a mere "rate" is a share."""
    name, values = table.count.name, table.values
    if table.options.count_unit or not says(name, "rate"):
        return
    is_share = values.is_unit_stated or (values.unit != "count" and table.plain.kind == "current")
    if says(name, "per_head") or not is_share:
        raise table.error(f"the column {table.plain.title('count')} holds a rate; {_NEEDS_COUNTS}")
    if not values.is_unit_stated:
        table.notes.append(
            f"the rate was read as a {values.unit}; if that is wrong, give {UNIT_FLAG}"
        )


def not_smoothed(table: Parsed) -> None:
    """A mean of seven whole counts is a multiple of 1/7, whatever its name."""
    name, values, is_flow = table.count.name, table.values, table.plain.kind != "current"
    if not table.whole or values.is_unit_stated or not (is_flow or says(name, "cases", "smoothed")):
        return
    seen = np.unique(values.numbers[values.numbers > 0])
    nearest = (np.round(seen * days).clip(1) / days for days in (3, 7, 14))
    is_mean = len(seen) > 1 and any(abs(one - seen).max() < 0.0051 for one in nearest)
    is_share = values.unit == "fraction" and table.plain.kind == "new"
    is_mean = (is_mean and bool(np.any(seen % 1))) or (is_share and says(name, "cases"))
    if is_mean or says(name, "average" if is_flow else "smoothed"):
        raise table.error(
            f"the column {table.plain.title('count')} holds smoothed counts, which would pass for "
            f"far surer than they are; {_NEEDS_COUNTS}"
        )
    if is_share:
        doubt = "the new cases were read as fractions of the population; if they are smoothed"
        table.notes.append(f"{doubt}, {_NEEDS_COUNTS}")


def no_more_than_all_cases(table: Parsed) -> None:
    """A name that only contains "cases" may be of something else, such as those tested."""
    grid, count = table.plain.grid, table.plain.roles["count"][0]
    if table.options.count_column or count_rank(grid.names[count]) != Rank.CONTAINS_USUAL:
        return
    for index, name in enumerate(grid.names):
        is_total = count_rank(name) == Rank.CUMULATIVE and says(name, "cases", "confirmed")
        if not (is_total and names.is_plain_count(name)):
            continue
        if np.mean(rough_numbers(grid, count) > rough_numbers(grid, index)) > 0.9:
            raise table.error(
                f"{grid.title(count)} is above all the cases so far in {grid.title(index)}, so it "
                "is not the number infected; name that with --count-column"
            )


def no_summed_samples(table: Parsed) -> None:
    if table.options.tested_column or not table.plain.roles["tested"]:
        return
    ordered = (at[table.times.values[at].argsort()] for at in table.groups.values())
    own = [tested[tested > 0] for tested in (table.numbers[at, TESTED] for at in ordered)]
    are_long = all(len(set(one)) > TELLING_STEPS and one[-1] > 3 * one[0] for one in own)
    if are_long and only_rise(own):
        doubt = (
            f"{table.plain.title('tested')} only rises, like all who were ever tested. If so, give "
            "--tested-column none and see --count-column; for samples, name it with --tested-column"
        )
        # Samples may grow too, but not in a table of running sums.
        if any(says(name, "total", "cumulative") for name in table.plain.grid.names):
            raise table.error(doubt)
        table.notes.append(doubt)


def plausible_kind(table: Parsed) -> None:
    """Counts by onset, and a hub's `value` beside its `weekly_rate`, are seldom those ill now."""
    grid, time = table.plain.grid, table.plain.roles["time"][-1]
    if table.plain.kind != "current" or table.options.count_kind or table.plain.cases:
        return
    hints = [f"by {grid.title(time)}"] * (names.illness_event(grid.names[time]) == ("onset", 0))
    for index, name in enumerate(
        grid.names if count_rank(table.count.name) >= Rank.GENERIC else ()
    ):
        if says(name, "rate") and says(name, "per_period", "new"):
            hints.append(f"beside {grid.title(index)}")
    if hints:
        doubt = f"counts {hints[0]} are usually new cases, but were read as those infected now"
        table.notes.append(f"{doubt}; give --count-kind new or current")


def no_unknown_mark(table: Parsed) -> None:
    """A column that is the same throughout, but for the last rows, may call them incomplete."""
    grid, is_counted = table.plain.grid, ~np.isnan(table.numbers[:, COUNT]) & ~table.is_untimed
    if table.options.drop_last is not None or table.plain.roles["status"]:
        return
    times = np.where(is_counted, table.times.values, np.nan)
    if len(known := np.unique(times[is_counted])) < 4:
        return
    first, last = int(np.nanargmin(times)), int(np.nanargmax(times))
    for index in set(grid.indices).difference(*table.plain.roles.values()):
        name, cells = grid.names[index], grid.columns[index]
        is_other = count_rank(name) != Rank.UNKNOWN or says(name, "week", "month", "year", "trait")
        if not is_other and cells[last] != cells[first]:
            is_early = times < known[max(len(known) - 2, 3)]
            if len(set(compress(cells, is_early))) == 1:
                table.notes.append(
                    f"the last rows have {quoted(cells[last])} in {grid.title(index)}, unlike all "
                    "before; if they are incomplete, give --drop-last"
                )


RULES = (
    no_rate, not_smoothed, no_more_than_all_cases, no_summed_samples, plausible_kind,
    no_unknown_mark,
)  # fmt: skip
