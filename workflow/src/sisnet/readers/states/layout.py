"""Where the header and the time column are, in a table with a row for each step."""

from collections import Counter
from dataclasses import dataclass

from sisnet.readers.states.options import StateOptions
from sisnet.readers.states.words import ABSENT, INVALID, StateCodes
from sisnet.readers.tables.cells import name_words, quoted
from sisnet.readers.tables.table import Row, Table, find_column, without_comment_mark
from sisnet.readers.tables.times import is_time, is_time_name
from sisnet.runtime.errors import InputError
from sisnet.storage.tables import from_text

_INDEX_NAMES = ("", "index", "unnamed 0", "x", "row")
_INITIALS = frozenset("pnftyPNFTY")
_REMARK_NAMES = ("note", "notes", "remark", "remarks", "comment", "comments")


@dataclass(frozen=True)
class Layout:
    width: int
    # The position, among the rows of the head, of the first step.
    first: int
    # One for each column, or None where there is no header.
    names: list[str] | None
    # The columns that are no nodes, in order, and the one of them that orders the steps.
    dropped: list[int]
    clock: int | None


def find_layout(table: Table, head: list[Row], options: StateOptions) -> Layout:
    """The layout that the first rows of a table show."""
    rows = [cells for _, cells in head]
    codes = StateCodes(options)
    coded = _coded(rows, codes)
    filled = [row for row, cells in enumerate(rows) if any(map(str.strip, cells))]
    if not filled:
        raise InputError(f"{table.source}: there are no node states in it")
    widths = Counter(len(rows[row]) for row in reversed(filled[len(filled) // 3 :]))
    width = widths.most_common(1)[0][0]
    full = [row for row in filled if len(rows[row]) == width]
    counters = _counter_columns([rows[row] for row in full[(len(full) + 1) // 3 :]], codes)
    remarks = {width - 1 for row in full[:5] if rows[row][-1].strip().lower() in _REMARK_NAMES}
    first = next((row for row in full if _is_step(rows[row], coded[row], counters, remarks)), None)
    if first is None:
        raise InputError(
            f"{table.source}: found no row of node states; expected a row for each time step, "
            "with 0 or 1 for each node; see --rows, --positive and --negative"
        )
    header = _header_position(rows, coded, width, first, options.header)
    names = None if header is None else _names(table, head[header], width, counters)
    # Rows with a wrong cell or with no observation are steps too, but titles and units are not.
    above = range(0 if header is None else header + 1, first)
    is_headed = header is not None
    first = next(
        (row for row in above if _may_be_step(rows[row], coded[row], counters, is_headed)),
        max(first, above.start),
    )
    dropped = _dropped_columns(table.source, names or [""] * width, counters, options)
    titled = [column for column in dropped if names and is_time_name(names[column])]
    return Layout(
        width, first, names, sorted({*dropped, *remarks}), next(iter(titled or dropped), None)
    )


def node_labels(source: str, names: list[str]) -> tuple[str, ...]:
    """The nodes' names, which must differ."""
    if "" in names:
        raise InputError(f"{source}: node {names.index('') + 1} has no name in the header")
    name, uses = Counter(names).most_common(1)[0]
    if uses > 1:
        raise InputError(
            f"{source}: the header names the node {quoted(name)} {uses} times; "
            "if the first row is no header, give --no-header"
        )
    return tuple(names)


def _coded(rows: list[list[str]], codes: StateCodes) -> list[bytes]:
    """In a row of different cells, a letter such as P that is met once names a node."""
    coded = [*map(codes.of, rows)]
    for row, cells in enumerate(rows[:5]):
        if len(set(cells)) == len(cells):
            others = {cell.strip() for other in rows if other is not cells for cell in other}
            names = _INITIALS - others
            coded[row] = codes.of("name" if cell.strip() in names else cell for cell in cells)
    return coded


def _counter_columns(rows: list[list[str]], codes: StateCodes) -> set[int]:
    """The columns at either end that hold times and not states, judged by rows of data."""
    width = len(rows[0])
    found = set()
    for column in {0, 1, 2, width - 2, width - 1}.intersection(range(width)):
        cells = [row[column].strip() for row in rows]
        others = {cell for cell in cells if codes[cell] == INVALID}
        varies = len(set(cells)) >= 0.7 * len(cells) or 2 * len(others) > len(cells)
        if others and varies and (len(others) > 2 or all(map(is_time, others))):
            found.add(column)
    return found


def _is_step(cells: list[str], coded: bytes, counters: set[int], remarks: set[int]) -> bool:
    """Whether a row is data, be it with a wrong cell. Names differ; states repeat."""
    others = counters | remarks
    states = [code for column, code in enumerate(coded) if column not in others]
    known = len(states) - states.count(INVALID) - states.count(ABSENT)
    if INVALID in states:
        nodes = [cell for column, cell in enumerate(cells) if column not in others]
        return known > 2 and len(set(nodes)) < len(nodes) and known > states.count(INVALID)
    times = [cells[column].strip() for column in counters - remarks]
    return known > 0 and all(time and not name_is_clock(time) for time in times)


def _may_be_step(cells: list[str], coded: bytes, counters: set[int], is_headed: bool) -> bool:
    states = bytes(code for column, code in enumerate(coded) if column not in counters)
    if 0 in states or 1 in states:
        return is_headed or states.count(INVALID) == 0
    times = [cells[column].strip() for column in counters if column < len(cells)]
    return INVALID not in states and (any(map(is_time, times)) if counters else is_headed)


def _names(table: Table, header: Row, width: int, counters: set[int]) -> list[str]:
    number, cells = header
    names = [from_text(name) for name in without_comment_mark(cells, table.delimiter)]
    # R's write.table leaves the column of row names out of the header.
    if len(names) == width - 1 and 0 in counters:
        return ["", *names]
    if any(names[width:]):
        raise InputError(
            f"{table.source}, row {number}: the header has {len(names)} names, "
            f"but the rows have {width} cells"
        )
    return (names + [""] * width)[:width]


def name_is_clock(name: str) -> bool:
    """Whether a column's name is that of a time or of a data frame's index."""
    return " ".join(name_words(name)) in _INDEX_NAMES or (is_time_name(name) and not is_time(name))


def _header_position(
    rows: list[list[str]], coded: list[bytes], width: int, first: int, stated: bool | None
) -> int | None:
    """The row above the data with the most different names; of equal ones the last."""
    if stated is False:
        return None
    scores = {}
    for row in range(first):
        names = [cell.strip() for cell in rows[row] if cell.strip() not in ("", "#")]
        is_comment = rows[row][0] == "#" and len(names) != width
        is_named = INVALID in coded[row] or (1 in coded[row] and len(names) == len(set(names)))
        if (
            is_named
            and not is_comment
            and abs(len(rows[row]) - width) <= 1
            and 2 * len(names) > width
        ):
            scores[row] = (len(set(names)) == len(names), len(names), coded[row].count(INVALID))
    words = [row for row in scores if 2 * coded[row].count(INVALID) > width]
    return max(reversed(words or scores), key=scores.__getitem__, default=first if stated else None)


def _dropped_columns(
    source: str, names: list[str], counters: set[int], options: StateOptions
) -> list[int]:
    dropped = {column for column in counters if name_is_clock(names[column])}
    # Without a name to go by, only the first column can be the time.
    dropped = {column for column in dropped if names[column] or column == 0} | (counters & {0})
    if name_words(names[0]) in (["time"], ["step"]):
        dropped.add(0)
    if options.time_column is not None:
        dropped.add(find_column(source, names, options.time_column, "--time-column"))
    return sorted(dropped)
