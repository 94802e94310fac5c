"""What each column of a plain table is for. That is decided here, once."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from sisnet.readers.counts import labels, names
from sisnet.readers.counts.clocks import Clock, rough_numbers, time_column, whole_clock
from sisnet.readers.counts.names import Rank, count_rank, named_kind
from sisnet.readers.counts.options import FLAGS, CountOptions
from sisnet.readers.counts.provisional import provisional_cells
from sisnet.readers.counts.strata import without_totals
from sisnet.readers.counts.values import is_count, may_be_count
from sisnet.readers.files import clean_name
from sisnet.readers.tables.cells import is_missing, is_number, quoted
from sisnet.readers.tables.clocks import is_time_name
from sisnet.readers.tables.dates import is_date
from sisnet.readers.tables.grid import Grid
from sisnet.readers.tables.times import is_time
from sisnet.readers.tables.workbooks import UNSAVED
from sisnet.readers.vocabulary import name_words, says, says_only

_PLAINLY_A_TIME = re.compile(r"[\d.,/: -]*\d").fullmatch


@dataclass(frozen=True)
class Plain:
    """A row for each time and series. It comes with what its layout has settled."""

    grid: Grid
    # The columns of each role: those of `FLAGS`, and deaths, version, status and location.
    roles: dict[str, list[int]] = field(default_factory=dict)
    # What to call those of a role, if not by their names.
    titles: dict[str, str] = field(default_factory=dict)
    # None where only the counts can show whether they are cumulative.
    kind: str | None = None
    notes: tuple[str, ...] = ()
    # The numbers of the rows below the header, and of those that were counted as cases.
    rows: Sequence[int] = ()
    cases: Sequence[int] = ()

    def title(self, role: str) -> str:
        return self.titles.get(role) or self.grid.title(*self.roles[role])


def with_roles(plain: Plain, options: CountOptions) -> tuple[Plain, Clock, str]:
    """By the flags, or else by names and cells. Also the times, and the name of what is counted."""
    grid = plain.grid
    at = {} if plain.cases else _given(grid, options, plain.roles)
    at |= plain.roles
    chosen = [] if plain.cases else grid.find_all(options.where, "--where")

    def free(*but: int) -> list[int]:
        return sorted(set(grid.indices).difference(but, *at.values()))

    at.setdefault("series", grid.first_named("series", free()))
    at["version"] = [i for i in free() if _is_version(grid, i)][:1]
    (time,) = at["time"] = at.get("time") or [time_column(grid, free(), options)]
    at["count"] = at.get("count") or [count_column(grid, free(*chosen), options.count_kind)]
    count = at["count"][0]
    grid = without_totals(_without_remarks(grid, time, count), at)
    if not len(grid):
        raise grid.table.error("there are no counts below the header")
    clock = whole_clock(grid, time, free(), options)
    at["time"], measure = clock.parts, labels.measure_of(grid, free(*clock.parts), count, chosen)
    name, titles = grid.names[count] + (measure and f": {measure}"), dict(plain.titles)
    titles.setdefault("count", grid.title(*at["count"]))
    titles["count"] += measure and f" ({quoted(measure)})"
    kind = plain.kind or options.count_kind or _named_kind(grid, at["count"]) or named_kind(name)
    beside = free() if grid.across is None else []
    at.setdefault("tested", _tested(grid, beside, count) if kind in (None, "current") else [])
    is_vague = says(name, "total", "confirmed") and not says(name, "now", "ill")
    kind = kind or (None if is_vague and not at["tested"] else "current")
    if at.get("recovered") and kind == "current":
        if options.count_kind:
            raise grid.table.error(
                "--recovery-column goes with cumulative or new cases, not current"
            )
        kind = "cumulative"
    # Recoveries beside those infected now are only a hint, which must not refuse the table.
    is_needless = kind == "new" or at["tested"] or (kind == "current" and grid.table.unsaved_row)
    at.setdefault("recovered", [] if is_needless else _outflow(grid, beside, "recovered"))
    has_dead = all(says(grid.names[index], "removed") for index in at["recovered"])
    at["deaths"] = [] if has_dead else _outflow(grid, [i for i in beside if i in free()], "deaths")
    at.setdefault("strata", [])
    at["status"] = [i for i in free() if provisional_cells(grid, i)]
    # A region that --where has chosen keeps its name.
    places = [i for i in free() if i in chosen and labels.names_a_place(grid, i)]
    places = [index for index in places if not grid.varies(index)]
    at["series"] = labels.series_columns(grid, free(), clock.column.cells, at) or places[-1:]
    at["location"] = grid.first_named("location", grid.indices)
    return replace(plain, grid=grid, roles=at, titles=titles, kind=kind), clock, name


def count_candidates(grid: Grid, free: list[int]) -> dict[int, Rank]:
    """The columns that may hold counts. Ids, ages and row numbers never do."""

    def may_count(index: int, rank: Rank) -> bool:
        if rank != Rank.UNKNOWN:
            is_named = rank < Rank.UNKNOWN and grid.mostly(index, may_be_count, unsaved=True)
            return rank == Rank.USUAL or is_named
        steps = np.diff(rough_numbers(grid, index))
        # Without a header, a column that counts the rows may be all there is.
        is_numbering = len(steps) > 3 and np.all(steps == 1) and grid.names != ["", ""]
        is_other = is_numbering or names.is_never_count(grid.names[index])
        return grid.mostly(index, is_count, unsaved=True) and not is_other

    ranks = {index: count_rank(grid.names[index]) for index in free}
    return {index: rank for index, rank in ranks.items() if may_count(index, rank)}


def has_people(grid: Grid, free: list[int]) -> bool:
    """Whether a column such as `id` or `patient` differs from row to row, as in a list of cases."""
    named = (i for i in free if says(grid.names[i], "person") or "id" in name_words(grid.names[i]))
    return any(2 * grid.distinct(i) > len(grid) for i in named if not count_candidates(grid, [i]))


def count_column(grid: Grid, free: list[int], kind: str | None) -> int:
    ranks = count_candidates(grid, free)
    plain = {i: rank for i, rank in ranks.items() if not names.is_derived_name(grid.names[i])}
    ranks = plain if min(plain.values(), default=Rank.OTHER) < Rank.UNKNOWN else ranks
    ranks = {i: r for i, r in ranks.items() if kind and named_kind(grid.names[i]) == kind} or ranks
    best = min(ranks.values(), default=Rank.OTHER)
    found = [index for index, rank in ranks.items() if rank == best]
    for is_likelier in (bool, lambda name: not is_time_name(name), "observation".__eq__):
        found = [index for index in found if is_likelier(grid.names[index].lower())] or found
    if len(found) == 2 and best <= Rank.CONTAINS_USUAL:
        found = _without_share(grid, found)
    if best == Rank.UNKNOWN and has_people(grid, free):
        found = [index for index in found if says_only(grid.names[index], "bare_number")]
    advice = ", twice to add two up" if found else "; if each row is a case, give --onset-column"
    return grid.only(found, "the number infected", f"--count-column{advice}")


def _given(
    grid: Grid, options: CountOptions, settled: dict[str, list[int]]
) -> dict[str, list[int]]:
    asked = {role: own for role, own in options.columns.items() if role not in settled}
    given = {role: grid.find_all(own, FLAGS[role]) for role, own in asked.items()}
    named = [index for own in (given | settled).values() for index in own]
    if len(set(named)) < len(named):
        raise grid.table.error(f"two of {', '.join(FLAGS.values())} name the same column")
    return given


def _without_remarks(grid: Grid, time: int, count: int) -> Grid:
    """Without units, repeated headers, totals and notes. Other odd rows stay, to be refused."""
    times = grid.columns[time]
    odd = {cell for cell in grid.spellings(time) if not _PLAINLY_A_TIME(cell)}
    timed = [at for at, cell in enumerate(times) if cell not in odd or is_time(cell)] if odd else []

    def is_remark(at: int) -> bool:
        cells = [column[at] for column in grid.columns]
        when, value, is_timed = cells[time], cells[count], is_time(cells[time])
        if cells[0].startswith("#") and (time == 0 or not is_timed):
            return not is_missing(cells[0]) or not is_number(value)
        if is_timed or is_count(value) or when == UNSAVED:
            return not is_timed and any(says(cell, "summary") for cell in cells)
        if timed and timed[0] < at < timed[-1] and not is_missing(value):
            return clean_name(value) == grid.names[count]
        # A time that cannot be read may still be one to forecast.
        return not re.match(r"-?\d", when)

    rows = enumerate(times)
    kept = (at for at, cell in rows if cell not in odd or not is_remark(at))
    return grid.take([*kept]) if odd else grid


def _is_version(grid: Grid, index: int) -> bool:
    """Such as a hub's `as_of`. It takes other dates beside it, or it would be the time."""
    name = grid.names[index]
    if not (says(name, "version") and says_only(name, "version", "date") and grid.varies(index)):
        return False
    dated = [other for other in grid.indices if grid.mostly(other, is_date)]
    return index in dated and any(is_time_name(grid.names[i]) for i in dated if i != index)


def _named_kind(grid: Grid, counts: list[int]) -> str | None:
    kinds = {named_kind(grid.names[index]) for index in counts[1:] and counts} - {None}
    if len(kinds) > 1:
        raise grid.table.error(
            f"{grid.title(*counts)} mix new and cumulative cases; see --count-kind"
        )
    return next(iter(kinds), None)


def _tested(grid: Grid, free: list[int], count: int) -> list[int]:
    """Tests count only beside the positive ones. Of several, each count has its own beside it."""

    def named(entry: str) -> list[int]:
        own = (i for i in free if says(grid.names[i], entry) and _has_numbers(grid, i))
        return [i for i in own if says_only(grid.names[i], entry, "filler", "total")]

    found = named("tested") or (named("samples") if says(grid.names[count], "positive") else [])
    if not found:
        return []
    # The number tested stands after its count, or before it, as it does for the first pair.
    counts = [i for i, name in enumerate(grid.names) if count_rank(name) < Rank.UNKNOWN]
    beside = count + (1 if min([count, *counts]) < found[0] else -1)
    return [beside if beside in found else grid.only(found, "the number tested", FLAGS["tested"])]


def _outflow(grid: Grid, free: list[int], entry: str) -> list[int]:
    """Of the columns of recoveries or of deaths, the running sum where there is one."""
    named = {i: name for i in free if says(name := grid.names[i], entry) and _has_numbers(grid, i)}
    usable = [index for index in named if names.is_plain_count(named[index])]
    return sorted(usable, key=lambda index: named_kind(named[index]) == "new")[:1]


def _has_numbers(grid: Grid, index: int) -> bool:
    cells = grid.columns[index]
    return grid.mostly(index, is_number, unsaved=True) or any(map(is_number, set(cells)))


def _without_share(grid: Grid, pair: list[int]) -> list[int]:
    """Of a count and the same count as a share of the population, the count."""
    for count, share in (pair, pair[::-1]):
        if says(grid.names[share], "percent", "fraction", "prevalence"):
            counts, shares = rough_numbers(grid, count), rough_numbers(grid, share)
            top, scale = np.nansum(counts), np.nansum(shares)
            if top >= scale > 0 and np.nanmax(abs(counts / top - shares / scale)) < 0.005:
                return [count]
    return pair
