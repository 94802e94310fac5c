"""One series' times, checked against the order of its rows: a counter may start again."""

import numpy as np

from sisnet.epidemics.periods import PER_YEAR, Periods, first_week
from sisnet.readers.tables.cells import Column
from sisnet.readers.tables.times import DAY, Times
from sisnet.readers.tables.weeks import LAST, SYSTEMS, hole_at_new_year
from sisnet.runtime.arrays import Floats, Ints

# The longest step across New Year, where the other steps are shorter.
_HOLIDAYS = {"week": 6, "month": 2}
# After these, the days of a month or a year, and weeks, start again at 1.
_ENDS = (28, 29, 30, 31, 52, 53, 365, 366)


def timeline(
    times: Times, column: Column, positions: Ints, numbered: str | None, week_system: str | None
) -> tuple[Floats, Periods | None]:
    """The times of these rows, counted on across New Year, and how the user numbers them."""
    values = times.values[positions]
    if times.weeks:
        _refuse_a_wrong_year(column, positions, values)
    if numbered and times.dates is not None:
        dates = times.dates[positions]
        if times.weeks:
            year, system = min(times.weeks.years[at] for at in positions), times.weeks.system
            days = (dates - np.datetime64(first_week(year, system))) / DAY
            return days / 7 + 1, Periods("week", year, system)
        first = dates.min().astype("M8[Y]")
        months = (dates.astype("M8[M]") - first).astype(float) + 1
        return months, Periods("month", first.item().year)
    if times.dates is not None or week_system == "none" or len(values) < 2:
        return values, None
    is_told = week_system in SYSTEMS
    unit = times.unit or ("week" if is_told else "")
    if unit in LAST and values.min() >= 1 and values.max() <= LAST[unit]:
        for way in (1, -1):
            if found := _in_order_of_rows(values[::way], unit, is_told):
                return found[0][::way], found[1]
        if found := _around_a_hole(column, positions, values, unit, is_told):
            return found
    _refuse_a_restart(column, positions, values)
    return values, None


def _in_order_of_rows(numbers: Floats, unit: str, is_told: bool) -> tuple[Floats, Periods] | None:
    """Each fall as a New Year, if the step across it is short, also beside sorting's gaps."""
    steps = np.diff(numbers)
    falls, rises = np.flatnonzero(steps < 0), steps[steps > 0]
    if not 0 < len(falls) <= max(1, len(rises)):
        return None
    lengths = np.maximum(np.floor(numbers[falls]), PER_YEAR[unit])
    if unit == "week" and len(rises):
        # Fortnights that go 50, 52, 1, 3 show a 53rd week.
        lengths[steps[falls] + 53 == np.median(rises)] = 53
    longest = max(np.diff(np.sort(numbers)).max(), 2 if unit == "week" else 1)
    if not is_told:
        longest = min(longest, max(_HOLIDAYS[unit], np.median(rises) if len(rises) else 1))
    if np.any(steps[falls] + lengths > longest):
        return None
    passed = np.zeros(len(numbers))
    passed[falls + 1] = lengths
    return numbers + np.cumsum(passed), Periods(unit, lengths=tuple(map(int, lengths)))


def _around_a_hole(
    column: Column, positions: Ints, numbers: Floats, unit: str, is_told: bool
) -> tuple[Floats, Periods] | None:
    seen = np.unique(numbers)
    if (hole := hole_at_new_year(seen, unit)) is None:
        return None
    length = max(int(seen[-1]), PER_YEAR[unit])
    if is_told:
        return numbers + length * (numbers <= seen[hole]), Periods(unit, lengths=(length,))
    raise column.error(
        positions[np.argmax(numbers == seen[hole + 1])],
        f"the {unit}s {seen[0]:g} to {seen[hole]:g} may come before {unit} {seen[hole + 1]:g}, or "
        "after New Year; add a column year, or give --week-system: iso for after, none for before",
    )


def _refuse_a_restart(column: Column, positions: Ints, values: Floats) -> None:
    """Rows that rise, fall once and rise again may be unsorted, but not across a wide gap."""
    (falls,) = (values[1:] < values[:-1]).nonzero()
    if len(falls) != 1 or not 0 < (fall := int(falls[0])) < len(values) - 2:
        return
    usual = np.delete(np.diff(values), fall).max()
    is_apart = values[0] - values[-1] > 3 * usual > 0
    is_turn = values[fall] in _ENDS and values[fall + 1] == 1 and values[0] > values[-1]
    if is_apart or is_turn:
        before, after = positions[fall : fall + 2]
        raise column.error(
            after,
            f"the times start again, from {column.shown(before)} to {column.shown(after)}. For "
            "weeks of the year give --week-system iso, and write days of the month as dates; "
            "to have the rows sorted, give --week-system none",
        )


def _refuse_a_wrong_year(column: Column, positions: Ints, days: Floats) -> None:
    """A date's own year beside its week, or a season's, puts a week a whole year off."""
    steps = np.diff(days) / 7
    if len(steps) < 3 or not 0 < abs(usual := np.sort(steps)[len(steps) // 2]) <= 4:
        return
    is_off = np.isin(abs(steps - usual), (52, 53))
    if is_off.any() and 2 * np.count_nonzero(steps == usual) > len(steps):
        before, after = positions[is_off.argmax() :][:2]
        raise column.error(
            after,
            f"the week goes on, but the year is off by one: {column.shown(after)} follows "
            f"{column.shown(before)}. Give each week the ISO or MMWR year that it belongs to, "
            "or give the weeks without years",
        )
