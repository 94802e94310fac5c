"""Which columns of a table hold the times, the counts and what goes with them."""

from dataclasses import dataclass, replace

import numpy as np

from sisnet.readers.counts import labels, names
from sisnet.readers.counts.clocks import rough_numbers, time_column, whole_clock
from sisnet.readers.counts.grid import Grid
from sisnet.readers.counts.names import Rank, count_rank, named_kind
from sisnet.readers.counts.options import NO_COLUMN, CountOptions
from sisnet.readers.counts.rows import without_remarks
from sisnet.readers.counts.values import is_count, may_be_count
from sisnet.readers.tables.cells import Column, is_number, name_words, quoted
from sisnet.readers.tables.times import is_time_name
from sisnet.runtime.errors import InputError


@dataclass(frozen=True)
class CountColumns:
    time: Column
    count: Column
    series: Column | None
    # None where the name leaves it to the data whether the counts are cumulative.
    kind: str | None
    # The number of the table's rows that were taken, and each role's columns in words.
    rows: int
    titles: dict[str, str]
    tested: Column | None = None
    recovered: Column | None = None
    deaths: Column | None = None
    # As in `Clock`.
    numbered: str | None = None
    warnings: tuple[str, ...] = ()
    # Counted here from a row for each case, so that there is no doubt of the kind.
    is_from_cases: bool = False


def find_count_columns(grid: Grid, options: CountOptions) -> CountColumns:
    """The columns that the options name, or else those that names and contents point to."""
    time, count, series, tested, recovered = given = _given_columns(grid, options)
    free = [index for index in range(len(grid.names)) if index not in given]
    chosen = [i for name in options.where or () if (i := grid.find(name, "--where")) is not None]
    if series is None:
        series = next((i for i in free if name_words(grid.names[i]) == ["series"]), None)
    free = [index for index in free if index != series]
    if time is None:
        time = time_column(grid, free, options)
    free = [index for index in free if index != time]
    if count is None:
        count = count_column(grid, [i for i in free if i not in chosen], options.count_kind)
    grid = replace(grid, rows=without_remarks(grid.rows, grid.names, time, count))
    grid = labels.without_totals(grid, time, count, series)
    if not grid.rows:
        raise InputError(f"{grid.table.source}: there are no counts below the header")
    clock = whole_clock(grid, time, [index for index in free if index != count], options)
    free = [index for index in free if index not in (count, *clock.parts)]
    counts, title = grid.column(count), grid.title(count)
    if measure := labels.measure_of(grid, free, count, chosen):
        counts, title = replace(counts, name=f"{counts.name}: {measure}"), f"{title} ({measure!r})"
    kind = options.count_kind or named_kind(counts.name)
    beside = [] if grid.across is not None else free
    if options.tested_column is None and kind in (None, "current"):
        tested = _tested_column(grid, beside, count)
    if kind is None and (tested is not None or not names.may_be_cumulative(counts.name)):
        kind = "current"
    if options.recovery_column is None and kind != "new" and tested is None:
        recovered = _outflow(grid, [i for i in beside if names.is_recovered_name(grid.names[i])])
    deaths = None
    if recovered is not None and "removed" not in name_words(grid.names[recovered]):
        dead = [i for i in beside if i != recovered and names.is_deaths_name(grid.names[i])]
        deaths = _outflow(grid, dead)
    free = [index for index in free if index not in (tested, recovered, deaths)]
    naming = labels.series_columns(grid, free, clock.column.cells, count, series)
    # A region that --where has chosen keeps its name.
    places = [i for i in chosen if i in free and labels.names_a_place(grid, i)]
    naming = naming or [index for index in places if not grid.varies(index)][-1:]
    series_names = labels.series_names(grid, naming)
    roles = {"time": clock.parts, "series": naming, "tested": [] if tested is None else [tested]}
    titles = {role: " and ".join(map(grid.title, indices)) for role, indices in roles.items()}
    if grid.across is not None:
        titles["time"] = "the header"
        title = f"the cells ({quoted(measure)})" if measure else "the cells"
    # Recoveries beside those infected now are only a hint, which must not refuse the table.
    is_needed = kind != "current" or options.recovery_column or not grid.table.unsaved_row
    return CountColumns(
        time=clock.column,
        count=counts,
        series=series_names,
        kind=kind,
        rows=len(set(grid.numbers)),
        titles=titles | {"count": title},
        tested=None if tested is None else grid.column(tested),
        recovered=grid.column(recovered) if recovered is not None and is_needed else None,
        deaths=grid.column(deaths) if deaths is not None and is_needed else None,
        numbered=clock.numbered,
        warnings=_by_onset(grid, time, options) if kind == "current" else (),
    )


def count_candidates(grid: Grid, free: list[int]) -> dict[int, Rank]:
    """The columns that may hold counts. Ids, ages and row numbers never do."""

    def may_count(index: int, rank: Rank) -> bool:
        if rank != Rank.UNKNOWN:
            is_named = rank < Rank.UNKNOWN and grid.mostly(index, may_be_count, unsaved=True)
            return rank == Rank.USUAL or is_named
        is_other = names.is_never_count(grid.names[index]) or _is_numbering(grid, index)
        return grid.mostly(index, is_count, unsaved=True) and not is_other

    ranks = {index: count_rank(grid.names[index]) for index in free}
    return {index: rank for index, rank in ranks.items() if may_count(index, rank)}


def has_people(grid: Grid, free: list[int]) -> bool:
    """Whether a column such as `id` or `patient` differs from row to row, as in a list of cases."""
    people = (
        i
        for i in free
        if names.is_person_name(grid.names[i]) and i not in count_candidates(grid, [i])
    )
    return any(2 * len(set(grid.cells(index))) > len(grid.rows) for index in people)


def count_column(grid: Grid, free: list[int], kind: str | None) -> int:
    ranks = count_candidates(grid, free)
    plain = {i: rank for i, rank in ranks.items() if not names.is_derived_name(grid.names[i])}
    ranks = plain if min(plain.values(), default=Rank.OTHER) < Rank.UNKNOWN else ranks
    ranks = {i: r for i, r in ranks.items() if kind and named_kind(grid.names[i]) == kind} or ranks
    best = min(ranks.values(), default=Rank.OTHER)
    candidates = [index for index, rank in ranks.items() if rank == best]
    for is_likelier in (bool, lambda name: not is_time_name(name)):
        candidates = [index for index in candidates if is_likelier(grid.names[index])] or candidates
    if len(candidates) == 2 and best <= Rank.CONTAINS_USUAL:
        candidates = _without_share(grid, candidates)
    if best == Rank.UNKNOWN and has_people(grid, free):
        candidates = [index for index in candidates if names.is_bare_number_name(grid.names[index])]
    flag = "--count-column" + ("" if candidates else "; if each row is a case, give --onset-column")
    return grid.only(candidates, "the number infected", flag)


def _by_onset(grid: Grid, time: int, options: CountOptions) -> tuple[str, ...]:
    if options.count_kind or names.illness_event(grid.names[time]) != ("onset", 0):
        return ()
    cause = (
        f"counts by {grid.title(time)} are usually new cases, but were read as those infected now"
    )
    return (f"{cause}; give --count-kind new or current",)


def _given_columns(grid: Grid, options: CountOptions) -> list[int | None]:
    wanted = {
        "--time-column": options.time_column,
        "--count-column": options.count_column,
        "--series-column": options.series_column,
        "--tested-column": None if options.tested_column == NO_COLUMN else options.tested_column,
        "--recovery-column": None
        if options.recovery_column == NO_COLUMN
        else options.recovery_column,
    }
    given = [grid.find(name, flag) for flag, name in wanted.items()]
    if grid.across is not None:
        given[:2] = grid.across, grid.across + 1
    named = [index for index in given if index is not None]
    if len(set(named)) < len(named):
        raise InputError(f"{grid.table.source}: two of {', '.join(wanted)} name the same column")
    return given


def _is_numbering(grid: Grid, index: int) -> bool:
    """Whether a column counts the rows. Without a header, it may be all there is."""
    steps = np.diff(rough_numbers(grid, index))
    is_bare_pair = grid.names == ["", ""]
    return len(steps) > 3 and bool(np.all(steps == 1)) and not is_bare_pair


def _tested_column(grid: Grid, free: list[int], count: int) -> int | None:
    """Where a table holds several tests, each count's is the column beside it."""
    named = [
        i
        for i in free
        if names.is_tested_name(grid.names[i], grid.names[count]) and _has_numbers(grid, i)
    ]
    named = [index for index in named if names.is_tested_name(grid.names[index], "")] or named
    if not named:
        return None
    # The number tested stands after its count, or before it, as it does for the first pair.
    counts = [i for i, name in enumerate(grid.names) if count_rank(name) < Rank.UNKNOWN]
    beside = count + (1 if min([count, *counts]) < named[0] else -1)
    return beside if beside in named else grid.only(named, "the number tested", "--tested-column")


def _outflow(grid: Grid, named: list[int]) -> int | None:
    """Of the columns of recoveries or of deaths, the running sum where there is one."""
    usable = [
        i
        for i in named
        if _has_numbers(grid, i)
        and not (names.is_derived_name(grid.names[i]) or names.named_unit(grid.names[i]))
    ]
    return min(usable, key=lambda index: named_kind(grid.names[index]) == "new", default=None)


def _has_numbers(grid: Grid, index: int) -> bool:
    return grid.mostly(index, is_number, unsaved=True) or any(
        map(is_number, set(grid.cells(index)))
    )


def _without_share(grid: Grid, pair: list[int]) -> list[int]:
    """Of a count and the same count as a share of the population, the count."""
    for count, share in (pair, pair[::-1]):
        name = grid.names[share]
        if names.named_unit(name) or "prevalence" in name_words(name):
            counts, shares = rough_numbers(grid, count), rough_numbers(grid, share)
            top, scale = np.nansum(counts), np.nansum(shares)
            if top >= scale > 0 and np.nanmax(abs(counts / top - shares / scale)) < 0.005:
                return [count]
    return pair
