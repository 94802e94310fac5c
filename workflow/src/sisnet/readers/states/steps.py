"""States in the order of time, whatever the table's layout."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from sisnet.epidemics.states import MISSING
from sisnet.readers.limits import STATE_CELLS, check_limit
from sisnet.readers.tables.cells import Column
from sisnet.readers.tables.dates import is_date
from sisnet.readers.tables.table import Table
from sisnet.readers.tables.times import Times, is_time, named_time_unit, parse_times
from sisnet.readers.tables.weeks import hole_at_new_year
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.errors import InputError

_NUMBERED = re.compile(r"(\D{0,60}?)(\d{1,15}(?:\.\d{1,15})?)(\D{0,60})")
_NAMED_DATE = re.compile(r"[^\W\d]*[ _.]?(\d{4})[-./_](\d\d?)[-./_](\d\d?)")


@dataclass(frozen=True)
class Steps:
    """A table as a row for each step, not yet in order. `in_words` tells of its columns."""

    states: Ints
    names: list[str] | None
    clock: Column | None
    in_words: str
    warnings: tuple[str, ...] = ()
    groups: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # Known once the steps are in order.
    times: Floats | None = None
    time_unit: str | None = None


def read_times(clock: Column, table: Table, order: str | None) -> Times:
    """Times as the counts have them, or labels such as visit_3 and X2024.03.31."""
    try:
        return parse_times(clock, table, None, order)
    except InputError:
        dates = [_NAMED_DATE.fullmatch(cell) for cell in clock.cells]
        parts = [found for cell in clock.cells if (found := _NUMBERED.fullmatch(cell))]
        if all(dates):
            cells = ["-".join(found.groups()) for found in dates if found]
            return parse_times(replace(clock, cells=cells), table, None, None)
        stems = {(found[1].lower(), found[3].lower()) for found in parts}
        if len(parts) < len(clock.cells) or len(stems) > 1 or is_date(clock.cells[0]):
            raise
    return Times(np.array([float(found[2]) for found in parts]), named_time_unit(" ".join(*stems)))


def in_time_order(steps: Steps, table: Table, order: str | None) -> Steps:
    """Sorted by time, with a row of missing states for each even step that the table skips."""
    clock, states = steps.clock, steps.states
    if clock is None or len(states) < 2:
        return steps
    try:
        times = read_times(clock, table, order)
    except InputError:
        if order:
            raise
        hint = "; see --date-order" if is_date(clock.cells[0]) else ""
        return _warned(steps, f"the times could not be read, and were taken in their order{hint}")
    rank = np.argsort(times.values, kind="stable")
    ascending = times.values[rank].astype(float)
    gaps = np.diff(ascending)
    if gaps.min() == 0:
        first, second = rank[gaps.argmin() :][:2]
        cause = f"the time {clock.shown(second)} is also that of row {clock.rows[first]}"
        raise clock.error(second, f"{cause}; give one row for each step of one epidemic")
    if (hole := hole_at_new_year(ascending, times.unit)) is not None:
        raise clock.error(
            rank[hole + 1],
            f"the {times.unit}s up to {ascending[hole]:g} may come before this one, or after New "
            "Year; write dates, or weeks with their year as in 2024-W51",
        )
    if np.any(np.diff(rank) < 0):
        states = states[rank]
    gap, unit = np.median(gaps), f" {times.unit}s" if times.unit else ""
    span = " to ".join(_shown(clock, at) for at in (rank[0], rank[-1]))
    apart = f"{gap:g}" if np.allclose(gaps, gap) else f"{gaps.min():g} to {gaps.max():g}"
    unit = unit.removesuffix("s") if apart == "1" else unit
    words = f"{steps.in_words}; {span}, {apart}{unit} apart"
    steps = replace(steps, states=states, in_words=words, times=ascending, time_unit=times.unit)
    # The slack allows for rounded times, and for months of unequal length.
    strides = np.round(gaps / gap)
    is_even = strides.min() >= 1 and np.all(abs(gaps / gap - strides) <= 0.15)
    if not is_even or strides.sum() > 4 * len(states):
        return steps
    skipped = int(strides.sum()) - len(strides)
    if not skipped:
        return steps
    check_limit(clock.source, "states", (len(states) + skipped) * states.shape[1], STATE_CELLS)
    spread = np.full((len(states) + skipped, states.shape[1]), MISSING, np.int8)
    places = np.concatenate([[0], np.cumsum(strides)]).astype(np.int64)
    spread[places] = states
    # The table's own rows keep their true times, be they a little off the grid.
    filled = np.interp(np.arange(len(spread)), places, ascending)
    return _warned(
        replace(steps, states=spread, times=filled),
        f"time steps without a row were taken as missing: {skipped}",
    )


def _shown(clock: Column, at: int) -> str:
    cell = clock.cells[at]
    return cell if is_time(cell) else clock.shown(at)


def _warned(steps: Steps, warning: str) -> Steps:
    return replace(steps, warnings=(*steps.warnings, warning))


def persistence(states: Ints) -> tuple[float, float, float]:
    """How alike states are from row to row and from column to column, and what chance can give."""
    block = states[:400, :400].astype(float)
    known = (block == 0) | (block == 1)
    if min(block.shape) < 3 or not known.any():
        return 0.0, 0.0, 1.0
    # Busy times and often infected nodes make neighbours agree too.
    for axis in (0, 1):
        block *= known
        block -= block.sum(axis, keepdims=True) / np.maximum(known.sum(axis, keepdims=True), 1)
    block *= known
    spread = np.mean(block**2) + 1e-12
    down, across = np.mean(block[1:] * block[:-1]), np.mean(block[:, 1:] * block[:, :-1])
    return float(down / spread), float(across / spread), float(3 / np.sqrt(known.sum()))


def runs_the_other_way(states: Ints) -> bool:
    """Whether states plainly last from one node to the next, and not from one step to the next."""
    in_time, across, chance = persistence(states)
    # States that flip at every step also run along time: an infection may last one step.
    return chance < 0.2 and across > 0.25 + chance and -across / 2 < in_time < across / 5
