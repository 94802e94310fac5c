"""A table's columns as times and numbers, with what is wrong kept for the series it is in."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from sisnet.readers.counts.clocks import Clock
from sisnet.readers.counts.labels import series_rows
from sisnet.readers.counts.options import CountOptions
from sisnet.readers.counts.provisional import provisional_cells
from sisnet.readers.counts.roles import Plain, with_roles
from sisnet.readers.counts.values import Faults, Values, is_broken, parse_values
from sisnet.readers.tables.cells import Column, is_number, shown_decimal_mark, taken
from sisnet.readers.tables.dates import SPAN, parse_dates
from sisnet.readers.tables.times import DAY, Times, is_time, named_time_unit, parse_times
from sisnet.readers.vocabulary import says
from sisnet.runtime.arrays import Bools, Floats, Ints
from sisnet.runtime.errors import InputError

# The columns of `Parsed.numbers`. The outflows follow: recoveries, and then deaths.
COUNT, TESTED, OUTFLOWS = range(3)


@dataclass
class Parsed:
    plain: Plain
    options: CountOptions
    population: int | None
    # Whether the counts are wanted whole and of any kind, and not as a curve of those infected now.
    whole: bool
    clock: Clock
    count: Column
    faults: Faults = field(default_factory=Faults)
    # What holds for all the series.
    notes: list[str] = field(default_factory=list)
    # The rest is by row of the table.
    times: Times = field(init=False)
    is_untimed: Bools = field(init=False)
    is_provisional: Bools = field(init=False)
    is_suppressed: Bools = field(init=False)
    values: Values = field(init=False)
    numbers: Floats = field(init=False)
    groups: dict[str, Ints] = field(init=False)

    def columns(self, *roles: str) -> list[Column]:
        return [self.plain.grid.column(index) for role in roles for index in self.plain.roles[role]]

    def error(self, cause: str) -> InputError:
        return self.plain.grid.table.error(cause)

    @cached_property
    def strata(self) -> Ints:
        """A number for each row, which is the same within a stratum."""
        labels = [*zip(*(column.cells for column in self.columns("strata")), strict=True)]
        numbers = {label: number for number, label in enumerate(labels)}
        return np.array([numbers[label] for label in labels] or np.zeros(len(self.numbers), int))

    @cached_property
    def versions(self) -> Floats:
        for column in self.columns("version"):
            return parse_times(column, self.plain.grid.table, None, self.options.date_order).values
        return np.zeros(len(self.numbers))


def parse_table(
    plain: Plain, name: str, options: CountOptions, population: int | None, whole: bool
) -> Parsed:
    """`name` is for a table without a series column."""
    plain, clock, counted = with_roles(plain, options)
    grid, roles = plain.grid, plain.roles
    count = grid.column(roles["count"][0])
    count = count if counted == count.name else replace(count, name=counted)
    parsed = Parsed(plain, options, population, whole, clock, count, notes=[*plain.notes])
    named = series_rows(grid, roles["series"], clock.column.cells)
    parsed.groups = named or {name: np.arange(len(grid))}
    roles["series"] = roles["series"] if named else []
    time_mark = shown_decimal_mark(clock.column) if is_number(clock.column.cells[0]) else None
    count_mark = shown_decimal_mark(count)
    parsed.times, parsed.is_untimed = _times(parsed, options.decimal or time_mark or count_mark)
    parsed.notes += parsed.times.weeks.warnings if parsed.times.weeks else ()
    parsed.is_provisional = np.zeros(len(grid), bool)
    for index in (*roles["status"], *roles["count"], roles["time"][-1]):
        parsed.is_provisional |= grid.column(index).having(provisional_cells(grid, index))
    _parse_numbers(parsed, options.decimal or count_mark or time_mark)
    return parsed


def _times(parsed: Parsed, mark: str | None) -> tuple[Times, Bools]:
    """A row whose time cannot be read gets that of another, and is marked."""
    column, options = parsed.clock.column, parsed.options
    known = parsed.plain.grid.table, mark, options.date_order, options.week_system
    try:
        times, is_untimed = parse_times(column, *known), column.having(set())
    except InputError:
        is_untimed = column.having({cell for cell in set(column.cells) if not is_time(cell)})
        if is_untimed.all() or not is_untimed.any():
            raise
        others = np.where(is_untimed, is_untimed.argmin(), np.arange(len(is_untimed)))
        column = replace(column, cells=taken(column.cells, others))
        times = parse_times(column, *known)
    return replace(times, ends=_last_days(times, column)), is_untimed


def _last_days(times: Times, column: Column) -> Any:
    """Where each time is a week, a month or a span of days that is known by its start."""
    if times.dates is None:
        return None
    first, unit = column.cells[0], named_time_unit(column.name)
    if all(map(SPAN.search, column.cells)):
        ends = replace(column, cells=[cell[-10:] for cell in column.cells])
        return np.array(parse_dates(ends, None), times.dates.dtype)
    days, months = np.unique(times.values), times.dates.astype("M8[M]")
    is_start = says(column.name, "opening") and not says(column.name, "onset", "infection", "end")
    is_monthly = np.all(times.dates == months) and len(days) > 1
    has_no_day = re.fullmatch(r"\d{6}|\w+\W+\w+", first)
    if is_monthly and (is_start or unit == "month" or has_no_day):
        return (months + 1).astype(times.dates.dtype) - DAY
    is_weekly = len(days) > 1 and np.diff(days).min() == 7 and not np.any(days % 7)
    is_week = (times.weeks and not re.search(r"[Ww]\d+-\d$", first)) or (is_start and is_weekly)
    return times.dates + 6 * DAY if is_week else None


def _parse_numbers(parsed: Parsed, mark: str | None) -> None:
    table, faults, count = parsed.plain.grid.table, parsed.faults, parsed.count
    # People can fall ill again, so there can be more cases than people.
    most = parsed.population if parsed.plain.kind == "current" else None
    tested, withheld = np.full(len(count.cells), np.nan), count.having(set())
    told: dict[str, Any]
    for column in parsed.columns("tested"):
        if parsed.plain.kind != "current":
            raise parsed.error(
                f"a number tested goes with those infected now, not with {parsed.plain.kind} "
                "cases; for the share of cases that is found, give --reporting"
            )
        told = {"mark": mark, "unit": "count", "most": most, "whole": True, "what": "number tested"}
        tested, withheld, *_ = parse_values(column, table, faults, **told)
        above = f"is above the population of {most}; see --tested-column none"
        for wrong, cause in (
            ((tested < 0) | is_broken(tested), "is not a whole number of people"),
            (tested > (most or np.inf), above),
        ):
            tested = faults.without(column, tested, wrong, f"the number tested {{}} {cause}")
    tested = tested.round()
    told = {"mark": mark, "unit": parsed.options.count_unit, "most": most, "whole": parsed.whole}
    parts = [count, *parsed.columns("count")[1:]]
    parsed.values, *others = found = [parse_values(one, table, faults, **told) for one in parts]
    is_sum = others or (parsed.plain.roles["strata"] and not parsed.plain.roles["tested"])
    if is_sum and any(one.unit != "count" for one in found):
        raise parsed.error(f"{parsed.plain.title('count')} holds shares, which cannot be added up")
    counts = sum(_in_units(parsed, *part, tested) for part in zip(parts, found, strict=True))
    parsed.is_suppressed = np.any([one.is_suppressed for one in found], axis=0) | withheld
    if parsed.plain.roles["tested"]:
        has_count = ~count.missing & ~parsed.is_suppressed
        cause = "the count has no number tested; fill that in, or give --tested-column none"
        faults.add(count, np.isnan(tested) & has_count, lambda _: cause)
        above = "the count {} is above the {:g} tested; see --tested-column"
        faults.add(count, counts > tested, lambda at: above.format(count.shown(at), tested[at]))
        # Where nobody was tested, a zero is no count.
        counts = np.where(tested > 0, counts, np.nan)
    told |= {"mark": mark or parsed.values.mark, "unit": parsed.values.unit, "most": None}
    # What is wrong with the outflows only keeps them from being used.
    quiet = replace(parsed.plain, kind=None), parsed.options, parsed.population, parsed.whole
    apart = Parsed(*quiet, parsed.clock, count)
    outflows = [
        _in_units(apart, column, parse_values(column, table, apart.faults, **told), tested)
        for column in parsed.columns("recovered", "deaths")
    ]
    parsed.numbers = np.column_stack([counts, tested, *outflows])


def _in_units(parsed: Parsed, column: Column, values: Values, tested: Floats) -> Floats:
    """Whole counts if those are wanted, of those tested or else of all; or counts or fractions."""
    numbers, unit, faults = values.numbers, values.unit, parsed.faults
    parsed.notes += filter(None, [values.doubt])
    if parsed.plain.kind != "new" or not parsed.whole:
        numbers = faults.without(column, numbers, numbers < 0, "the count {} is negative")
    numbers = numbers / (100 if unit == "percent" else 1)
    if not parsed.whole:
        return numbers
    if unit == "count":
        hint = "for a share of the population give --count-unit, for thousands --decimal"
        cause = f"the count {{}} is not a whole number; {hint}"
        return faults.without(column, numbers, is_broken(numbers), cause).round()
    is_sample = parsed.plain.roles["tested"]
    if not is_sample and parsed.population is None:
        raise column.error(0, f"a {unit} gives a count only with --population")
    counts = numbers * (tested if is_sample else parsed.population or 0)
    if np.any(abs(counts - counts.round()) > 0.25):
        whom = "those tested" if is_sample else parsed.population
        parsed.notes.append(f"each {unit} was rounded to a whole count out of {whom}")
    return counts.round()
