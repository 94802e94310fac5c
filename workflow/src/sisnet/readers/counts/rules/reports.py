"""Rules on how agencies report cases: late, in batches, and with corrections."""

import calendar
import math
import re

import numpy as np

from sisnet.readers.counts.names import named_days
from sisnet.readers.counts.rows import Rows
from sisnet.readers.vocabulary import says
from sisnet.runtime.arrays import Bools, Floats

# Zeros are no chance where they have a log probability under this, for noisy counts of that shape.
_UNLIKELY, _SHAPE = -9.0, 3.0
# A stray lies at least this many days, and this many usual steps, from the other rows.
_STRAY_DAYS, _STRAY_STEPS, _YEAR = 120, 8, 365.25


def no_stray(rows: Rows) -> None:
    """A mistyped year; or the last days of December, filed under week 1 of their own year."""
    if rows.table.times.dates is None or (rows.times[-1] - rows.times[0]) * rows.days < _STRAY_DAYS:
        return
    places = np.flatnonzero(rows.counts > 0) if rows.table.plain.cases else rows.counted
    gaps = np.diff(days := rows.times[places] * rows.days)
    if len(days) < 5 or gaps.max() < max(_STRAY_DAYS, _STRAY_STEPS * np.median(gaps)):
        return
    strays, others = sorted(np.split(np.arange(len(days)), [gaps.argmax() + 1]), key=len)
    if len(strays) > min(3, len(days) / 5):
        return
    stray, (first, last), step = strays[0], days[others[[0, -1]]], np.median(gaps) + 1
    years = round(((first + last) / 2 - days[stray]) / _YEAR)
    cause = f"the time {rows.when(places[stray])} lies {gaps.max():,.0f} days from the others"
    is_year_off = first - step <= days[stray] + years * _YEAR <= last + step
    if is_year_off and (rows.kind != "current" or rows.table.plain.cases):
        cause += ", and among them in another year; mend its year, or remove the row"
        raise rows.error(places[stray], cause)
    if is_year_off or gaps.max() > last - first:
        rows.notes.append(f"{rows.listed(places[strays])}: {cause}; check it")


def no_negatives(rows: Rows) -> None:
    if rows.kind == "new" and np.count_nonzero(is_negative := rows.counts < 0):
        why = f"for a negative count such as {rows.shown(is_negative.argmax())}, a correction"
        excess = -rows.counts[is_negative].sum()
        rows.withhold(is_negative, why, f"; earlier rows may hold {excess:g} cases too many")


def no_absent_rows(rows: Rows) -> None:
    if rows.kind != "new" or len(gaps := rows.gaps) < 2 or gaps.max() < 1.5 * gaps.min():
        return
    steps = gaps / gaps.min()
    if np.allclose(steps, steps.round(), atol=0.1) and np.mean(steps < 1.5) >= 0.5:
        rows.notes.append(
            f"some times have no row, before {rows.listed(np.flatnonzero(steps > 1.5) + 1)}; each "
            "row was taken to hold all cases since the one before. If it does not, add the absent "
            "rows, with 0 for no cases or a blank for an unknown count"
        )


def days_without_reports(rows: Rows) -> None:
    """Nothing on the same days of each week, and a backlog after: those rows join the next."""
    if rows.kind == "current" or rows.unit not in (None, "day") or len(gaps := rows.gaps) < 8:
        return
    cases = rows.counts[: len(gaps) + 1]
    if rows.kind == "cumulative":
        cases = np.diff(cases, prepend=np.nan)
    elif len(rows.counted) < len(cases) and _has_backlogs(cases):
        cases = np.nan_to_num(cases)
    if cases.all() or (chances := _log_chances_of_zeros(cases.tolist())).sum() > _UNLIKELY:
        return
    if np.any(gaps % 1) or np.median(gaps) != 1:
        return
    is_silent, weekdays = np.zeros(len(rows.at), bool), np.append(0, gaps).cumsum() % 7
    for own in (np.flatnonzero(weekdays == day) for day in range(7)):
        for run in np.split(own, np.flatnonzero(np.diff(cases[own] == 0)) + 1):
            is_silent[run] = len(run) > 1 and chances[run].sum() < _UNLIKELY
    if is_silent.any():
        rows.notes.append(
            f"nothing is reported on {_weekdays(rows, is_silent)}, week after week, so each such "
            f"row was joined to the next, which holds its backlog: {rows.listed(is_silent)}"
        )
    if (is_odd := (chances < _UNLIKELY) & ~(is_silent | np.isnan(rows.counts))[: len(cases)]).any():
        advice = "give --drop-last" if is_odd[-1] else "remove them, which joins them to the next"
        where = rows.listed(np.flatnonzero(is_odd))
        rows.notes.append(f"no cases amid many, in {where}; if such rows had no report, {advice}")
    rows.keep(~is_silent)


def no_rolling_sum(rows: Rows) -> None:
    length, is_rolling = named_days(name := rows.table.count.name), says(name, "rolling")
    if rows.kind != "new" or not (length or is_rolling) or not len(rows.gaps):
        return
    step = np.median(rows.gaps) * rows.days
    if length > 1.2 * step or (is_rolling and not 0 < length <= step):
        over = f" over {length} days" if length else ""
        raise rows.table.error(
            f"{rows.table.plain.title('count')} holds rolling sums{over}, which count each case in "
            "several rows; give each row's own cases, or keep only rows that do not overlap"
        )


def _weekdays(rows: Rows, chosen: Bools) -> str:
    dates = rows.table.times.dates
    days = sorted(
        {day.weekday() for day in ([] if dates is None else dates[rows.at[chosen]].tolist())}
    )
    if days == [5, 6] or len(days) in (0, 6):
        return {0: "the same days", 2: "weekends", 6: "six days of the week"}[len(days)]
    return " and ".join(f"{calendar.day_name[day]}s" for day in days)


def _has_backlogs(cases: Floats) -> bool:
    """Whether the counts after blank rows are well above the others."""
    is_after = np.append(False, np.isnan(cases[:-1]))
    after, others = (cases[own & ~np.isnan(cases)] for own in (is_after, ~is_after))
    return len(others) < 2 or (len(after) > 0 and after.mean() > 1.5 * others.mean())


def _log_chances_of_zeros(cases: list[float]) -> Floats:
    """Of each stretch of zeros within a week, at the least level that the rows round it suggest."""
    found, known = np.zeros(len(cases)), [count if count > 0 else 0 for count in cases]
    for stretch in re.finditer("(?<=1)0{1,6}(?!0)", "".join("01"[count != 0] for count in cases)):
        start, end = stretch.span()
        levels = [sum(known[max(start - 7, 0) : start]) / 7, known[start - 1] / 2]
        levels += [backlog / (end - start + 1) for backlog in known[end : end + 1]]
        found[start:end] = (start - end) * _SHAPE * math.log1p(min(levels) / _SHAPE)
    return found


RULES = (no_stray, no_negatives, no_absent_rows, days_without_reports, no_rolling_sum)
