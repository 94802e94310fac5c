"""What the counts are counts of, checked against how they move."""

from collections.abc import Sequence

import numpy as np

from sisnet.readers.counts.names import named_kind
from sisnet.readers.tables.cells import Column, quoted
from sisnet.runtime.arrays import Floats, Ints

# A step within the noise falls about every second time, so this many without a fall are rare.
TELLING_STEPS = 7
# Agencies correct a running sum now and then.
_CORRECTIONS = 0.04
NEVER_FALL = "the counts never fall, and look like cumulative cases"


def only_rise(series: Sequence[Floats]) -> bool:
    steps = np.concatenate([np.diff(counts) for counts in series] or [np.empty(0)])
    return bool(np.any(steps > 0) and np.mean(steps < 0) < _CORRECTIONS)


def looks_cumulative(counts: Floats) -> bool:
    """Growth never falls either, but it neither creeps up to a level nor keeps one pace."""
    steps = np.diff(counts)
    if steps.min() < 0 or counts[-1] == counts[0] or np.any(counts % 1):
        return False
    is_quiet = (steps <= np.sqrt(counts[:-1]) / 4) & (2 * counts[:-1] > counts[-1])
    late = steps[-max(TELLING_STEPS, len(steps) // 3) :]
    is_steady = len(steps) >= 2 * TELLING_STEPS and late.std() < 0.1 * late.mean()
    return bool(np.count_nonzero(is_quiet) >= TELLING_STEPS or is_steady)


def refuse_a_fall(column: Column, positions: Ints, counts: Floats) -> None:
    if (falls := np.flatnonzero(np.diff(counts) < 0)).size:
        before, after = positions[falls[0] :][:2]
        raise column.error(
            after,
            f"cumulative cases cannot fall, as from {column.shown(before)} to "
            f"{column.shown(after)}; leave a wrong count blank, or see --count-kind",
        )


def still_infected(
    cases: Floats, positions: Ints, outflows: Sequence[tuple[Column, Floats]]
) -> Floats:
    """Cumulative cases less recoveries and deaths, which are summed where they are named new."""
    left = cases
    for column, numbers in outflows:
        gone, name = numbers[positions], quoted(column.name)
        # Such a column is often blank until its first case.
        gone = np.where(np.cumsum(~np.isnan(gone)) == 0, 0, gone)
        gone = np.cumsum(gone) if named_kind(column.name) == "new" else gone
        left = left - gone
        for wrong, cause in (
            (np.isnan(gone), "has no number here"),
            (np.diff(gone, prepend=0) < 0, "falls, so it is no running sum"),
            (left < -1e-9, "is above the cases so far"),
        ):
            if wrong.any():
                raise column.error(positions[wrong.argmax()], f"{name} {cause}")
        if column is outflows[0][0] and not gone.any():
            raise column.error(positions[-1], f"{name} is still zero")
    return left.clip(0)
