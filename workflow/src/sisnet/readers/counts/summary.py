"""What was read, in words, so that a user can check each choice."""

from collections.abc import Sequence
from datetime import timedelta

from sisnet.readers.counts.rows import Rows
from sisnet.readers.tables.cells import quoted
from sisnet.readers.tables.weeks import SYSTEMS

KINDS = {"current": "infected now", "new": "new cases", "cumulative": "cumulative cases"}


def summary(series: Sequence[Rows]) -> str:
    """One line for the whole table."""
    table = series[0].table
    plain, source, unit = table.plain, table.plain.grid.table, table.values.unit
    sheet = f", sheet {quoted(source.sheet)}" if source.sheet else ""
    rows, kind = len(set(plain.cases or plain.grid.numbers)), KINDS[str(plain.kind)]
    where = (table.options.where or {}).items()
    said = " and ".join(f"{name!r} is {' or '.join(map(repr, own))}" for name, own in where)
    parts = [
        f"{rows:,} row{'s' * (rows != 1)}" + (said and f" of {len(plain.rows):,}, where {said}")
    ]
    if plain.roles["series"]:
        parts.append(f"{len(table.groups):,} series by {plain.title('series')}")
    count = f"{kind}{'' if unit == 'count' else f', as a {unit},'} from {plain.title('count')}"
    if any(one.kind != plain.kind for one in series):
        gone = plain.grid.title(*plain.roles["recovered"], *plain.roles["deaths"])
        count = f"{KINDS['current']} from the {kind} in {plain.title('count')} less {gone}"
    for role, words in (("tested", " out of"), ("strata", ", added up over")):
        count += f"{words} {plain.title(role)}" if plain.roles[role] else ""
    parts += [count, f"time from {plain.title('time')}, {span(series)}", time_unit(series[0])]
    return f"read {source.source}{sheet}: {'; '.join(parts)}"


def time_unit(rows: Rows) -> str:
    known = f"in {rows.unit}s, so rates are per {rows.unit}"
    return known if rows.unit else "rates are per unit of that time"


def span(series: Sequence[Rows]) -> str:
    table = series[0].table
    times, is_dated = table.times, table.times.dates is not None

    def place(rows: Rows, end: int) -> tuple[float, int]:
        at = rows.at[own := rows.counted[end]]
        return times.values[at] if is_dated else rows.times[own], at

    def shown(at: int) -> str:
        if not is_dated or times.weeks or table.clock.numbered:
            return table.clock.column.cells[at]
        date = times.dates[at].item() + (times.offsets[at] if times.offsets else timedelta())
        return date.isoformat(" ", "seconds").removesuffix(" 00:00:00")

    first, last = min(place(rows, 0) for rows in series), max(place(rows, -1) for rows in series)
    how = [f"{SYSTEMS[times.weeks.system]} weeks" if times.weeks else times.reading]
    if any(rows.periods and rows.periods.lengths for rows in series):
        how = ["across New Year"]
    if times.ends is not None and table.plain.kind != "current" and not table.clock.numbered:
        how.append("each dated by its last day")
    said = ", ".join(filter(None, how))
    return f"{shown(first[1])} to {shown(last[1])}" + (said and f" ({said})")
