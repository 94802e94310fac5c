"""One line on what was read, so that a user can check each guess."""

from collections.abc import Sequence
from datetime import timedelta

from sisnet.readers.counts.ordered import Ordered
from sisnet.readers.counts.parsed import Parsed
from sisnet.readers.tables.cells import quoted
from sisnet.readers.tables.weeks import SYSTEMS

_KINDS = {"current": "infected now", "new": "new cases", "cumulative": "cumulative cases"}


def summary(parsed: Parsed, series: Sequence[Ordered], kind: str, is_net: bool) -> str:
    """With `is_net`, recoveries were taken off the cases."""
    table, columns, titles = parsed.table, parsed.columns, parsed.columns.titles
    sheet = f", sheet {quoted(table.sheet)}" if table.sheet else ""
    parts = [f"{columns.rows:,} row{'s' * (columns.rows != 1)}{titles['rows']}"]
    if columns.series:
        parts.append(f"{len(parsed.groups):,} series by {titles['series']}")
    unit = parsed.values.unit
    count = f"{_KINDS[kind]}{'' if unit == 'count' else f', as a {unit},'} from {titles['count']}"
    if is_net:
        gone = " and ".join(quoted(column.name) for column, _ in parsed.outflows)
        count = f"{_KINDS['current']} from the {_KINDS[kind]} in {titles['count']} less {gone}"
    parts.append(count + (f" out of {titles['tested']}" if columns.tested else ""))
    parts.append(f"time from {titles['time']}, {_span(parsed, series)}")
    step = series[0].periods.unit if series[0].periods else parsed.times.unit
    parts.append(
        f"in {step}s, so rates are per {step}" if step else "rates are per unit of that time"
    )
    return f"read {table.source}{sheet}: {'; '.join(parts)}"


def _span(parsed: Parsed, series: Sequence[Ordered]) -> str:
    times, cells = parsed.times, parsed.columns.time.cells

    def place(rows: Ordered, end: int) -> tuple[float, int]:
        at = int(rows.counted.positions[end])
        return times.values[at] if times.dates else rows.counted.times[end], at

    def shown(at: int) -> str:
        if not times.dates or times.weeks or parsed.columns.numbered:
            return cells[at]
        date = times.dates[at] + (times.offsets[at] if times.offsets else timedelta())
        return date.isoformat(" ", "seconds").removesuffix(" 00:00:00")

    first, last = min(place(rows, 0) for rows in series), max(place(rows, -1) for rows in series)
    how = f"{SYSTEMS[times.weeks.system]} weeks" if times.weeks else times.reading
    if any(rows.periods and rows.periods.lengths for rows in series):
        how = "across New Year"
    return f"{shown(first[1])} to {shown(last[1])}" + (f" ({how})" if how else "")
