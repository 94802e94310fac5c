"""Rules on running sums, and on what they leave infected now."""

from collections.abc import Sequence

import numpy as np

from sisnet.readers.counts.names import named_kind
from sisnet.readers.counts.parsed import COUNT, OUTFLOWS
from sisnet.readers.counts.rows import Rows
from sisnet.readers.counts.strata import is_total
from sisnet.readers.tables.cells import quoted
from sisnet.readers.vocabulary import says
from sisnet.runtime.arrays import Floats
from sisnet.runtime.errors import InputError

# A step within the noise falls about every second time, so this many without a fall are rare.
TELLING_STEPS = 7
# The share of a running sum's steps that are corrections: as a rule, and at most.
_CORRECTIONS, _MOST_CORRECTIONS = 0.04, 0.15
NEEDS_NOW = "this method needs the number infected now"


def only_rise(series: Sequence[Floats], falls: float = _CORRECTIONS) -> bool:
    steps = np.concatenate([np.diff(counts) for counts in series] or [np.empty(0)])
    return bool(np.any(steps > 0) and np.mean(steps < 0) < falls)


def kind_by_counts(series: Sequence[Rows]) -> str:
    """Under a name such as "confirmed". Corrections are few, and those in a row end an epidemic."""
    table, counts = series[0].table, [rows.counts[rows.counted] for rows in series]
    ends = [own[-3:] for own in counts]
    is_kept_up = all(own[-1] >= 0.9 * np.sort(own)[-2] for own in counts)
    is_kept_up &= not any(len(end) == 3 and end[0] > end[1] > end[2] for end in ends)
    is_kept_up &= says(table.count.name, "cases") or not says(table.count.name, "infected")
    if not (only_rise(counts) or (is_kept_up and only_rise(counts, _MOST_CORRECTIONS))):
        return "current"
    moves = "only rises" if only_rise(counts, 1e-9) else "hardly ever falls"
    table.notes += [
        f"{table.plain.title('count')} {moves}, and was read as cumulative cases; "
        "if it holds those infected now, give --count-kind current"
    ] * table.whole
    return "cumulative"


def corrected(rows: Rows) -> None:
    """Where a running sum falls, those before or those after are wrong: the fewer, or else both."""
    if rows.kind != "cumulative" or not rows.table.whole:
        return
    places = rows.counted
    counts = rows.counts[places]
    if not (falls := np.flatnonzero(np.diff(counts) < 0)).size:
        return
    too_high = counts > np.minimum.accumulate(counts[::-1])[::-1]
    too_low = counts < np.maximum.accumulate(counts)
    wrong = min(too_high, too_low, key=np.count_nonzero)
    before, after = places[falls[0] :][:2]
    fall = f"from {rows.shown(before)} to {rows.shown(after)}"
    if wrong.sum() > 2 * _MOST_CORRECTIONS * (len(counts) - 1) or counts[-1] < counts.max() / 2:
        advice = "leave a wrong count blank, or see --count-kind"
        raise rows.error(after, f"cumulative cases cannot fall, as {fall}; {advice}")
    where = f"{fall} in {rows.listed([after])}"
    wrong = too_high | too_low if too_high.sum() == too_low.sum() else wrong
    rows.withhold(places[wrong], f"as a correction, since the cumulative cases fall {where}")


def net_of_recoveries(rows: Rows) -> None:
    """Those infected now, where recoveries are given. Only a column that was asked for must fit."""
    if rows.kind == "current" or not rows.table.plain.roles["recovered"]:
        return
    places, outflows = rows.counted, rows.table.columns("recovered", "deaths")
    try:
        rows.numbers[places, COUNT] = _still_infected(rows)
    except InputError as error:
        if rows.table.options.recovery_column:
            raise InputError(f"{error}; see --recovery-column") from None
        rows.notes.append(
            f"the recoveries were not used, and the counts stay cumulative cases: {error}"
        )
        return
    summed = [column for column in outflows if named_kind(column.name) == "new"]
    summed = [rows.table.count, *summed] if rows.kind == "new" else summed
    rows.notes += [
        f"{quoted(one.name)} was summed from none before the first row" for one in summed
    ]
    rows.kind = "current"


def within_population(rows: Rows) -> None:
    table, counts = rows.table, rows.counts
    is_count = rows.kind == "current" if table.whole else table.values.unit == "count"
    if is_count and table.population and np.count_nonzero(above := counts > table.population):
        is_net = rows.kind != table.plain.kind
        is_rising = len(above) > 4 and not is_net and not np.any(np.diff(counts[rows.counted]) < 0)
        hint = "; the column looks cumulative, which needs --count-kind cumulative" * is_rising
        count = rows.shown(place := above.argmax()) + " less the recoveries" * is_net
        cause = f"the count {count} is above the population of {table.population}"
        raise rows.error(place, cause + hint)


def moves_as_infected_now(rows: Rows) -> None:
    table = rows.table
    if not table.whole and rows.kind != "current":
        rows.notes.append(
            f"the column {table.plain.title('count')} looks like {rows.kind} cases; {NEEDS_NOW}"
        )
    is_known = table.options.count_kind or table.plain.cases or table.plain.kind != "current"
    if is_known or not (table.whole or table.values.unit == "count"):
        return
    counts, outflows = rows.counts[rows.counted], rows.numbers.T[OUTFLOWS : OUTFLOWS + 1]
    is_hinted = bool(table.count.headings) or any(
        only_rise([gone]) and np.all(gone <= counts) and 2 * gone[-1] > counts[-1]
        for gone in (own[rows.counted] for own in outflows)
    )
    # Tables with dates across do not name their counts, and are often of running sums.
    if (is_hinted and len(counts) > TELLING_STEPS and only_rise([counts])) or _creeps(counts):
        advice = "if they are, give --count-kind cumulative" if table.whole else NEEDS_NOW
        rows.notes.append(f"the counts never fall, and look like cumulative cases; {advice}")


def no_sum_of_series(rows: Rows) -> None:
    if len(rows.table.groups) > 1 and is_total(rows.name):
        rows.notes.append("by its name this series sums the others; --where can leave it out")


def _creeps(counts: Floats) -> bool:
    """Growth never falls either, but it neither creeps up to a level nor keeps one pace."""
    steps = counts[1:] - counts[:-1]
    if np.count_nonzero(steps < 0) or counts[-1] == counts[0] or np.any(counts % 1):
        return False
    is_quiet = (steps <= np.sqrt(counts[:-1]) / 4) & (2 * counts[:-1] > counts[-1])
    late = steps[-max(TELLING_STEPS, len(steps) // 3) :]
    is_steady = len(steps) >= 2 * TELLING_STEPS and late.std() < 0.1 * late.mean()
    return bool(np.count_nonzero(is_quiet) >= TELLING_STEPS or is_steady)


def _still_infected(rows: Rows) -> Floats:
    """Cumulative cases less recoveries and deaths, which are summed where they are named new."""
    places = rows.counted
    left = rows.counts[places]
    if rows.kind == "new":
        for place in np.flatnonzero(np.isnan(rows.counts[: places[-1]])):
            raise rows.error(place, "new cases cannot be summed past a gap")
        left = np.cumsum(left)
    for index, column in enumerate(rows.table.columns("recovered", "deaths"), OUTFLOWS):
        gone = rows.numbers[places, index]
        # Such a column is often blank until its first case.
        gone = np.where(np.cumsum(~np.isnan(gone)) == 0, 0, gone)
        gone = np.cumsum(gone) if named_kind(column.name) == "new" else gone
        left = left - gone
        for wrong, cause in (
            (np.isnan(gone), "has no number here"),
            (np.diff(gone, prepend=0) < 0, "falls, so it is no running sum"),
            (left < -1e-9, "is above the cases so far"),
            ((places == places[-1]) & (index == OUTFLOWS and not gone.any()), "is still zero"),
        ):
            for place in places[wrong]:
                raise rows.error(place, f"{quoted(column.name)} {cause}")
    return left.clip(0)


RULES = (corrected, net_of_recoveries, within_population, moves_as_infected_now, no_sum_of_series)
