"""The first rows of a table of node states under their header, whatever its rows stand for."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import Any

from sisnet.readers.files import clean_name
from sisnet.readers.states.options import StateOptions
from sisnet.readers.states.words import ABSENT, INVALID, StateCodes
from sisnet.readers.tables.cells import is_missing
from sisnet.readers.tables.clocks import is_time_name
from sisnet.readers.tables.grid import Grid
from sisnet.readers.tables.header import find_header, usual_width
from sisnet.readers.tables.table import WHITESPACE, Row, Table, text_lines
from sisnet.readers.tables.times import is_time
from sisnet.readers.vocabulary import ENTRIES, is_word, name_words, plain_name, says, says_only
from sisnet.storage.tables import from_text

_HEADER_ROWS = 60


@dataclass(frozen=True)
class Head(Grid):
    # Whether each column holds states, but for a few wrong cells.
    has_states: Sequence[bool] = ()
    # The columns that count or name the rows, and so are no nodes.
    labels: Sequence[int] = ()
    # The whole data frame, where these are the first rows of one. Its times keep their type.
    frame: Any = None

    def has_times(self, column: int) -> bool:
        return all(map(is_time, filter(None, self.columns[column][:30])))


def with_states(grid: Grid, options: StateOptions) -> Head:
    codes = StateCodes(options)
    coded = [codes.of(cells) for cells in grid.columns]
    has_states = [10 * own.count(INVALID) <= len(own) - own.count(ABSENT) > 0 for own in coded]
    labels = [at for at in grid.indices if INVALID in coded[at]]
    labels = [at for at in labels if _is_label(grid.columns[at], codes)]
    return Head(grid.table, grid.names, grid.columns, grid.numbers, None, has_states, labels)


def find_head(table: Table, rows: list[Row], options: StateOptions) -> tuple[Head, int]:
    """Also the position of the first row of data. The later rows show what the columns hold."""
    rows = [(number, [*map(str.strip, cells)]) for number, cells in rows]
    if not (filled := [row for row in rows if any(row[1])]):
        raise table.error("there are no node states in it")
    width, codes = usual_width([len(cells) for _, cells in filled]), StateCodes(options)
    full = [row for row in filled if len(row[1]) == width and not is_comment(row[1])]
    later = Grid.of_rows(table, [""] * width, full[(len(full) + 1) // 3 :][:_HEADER_ROWS])
    labels = {at: later.mostly(at, is_time) for at in with_states(later, options).labels}
    top = [cells for _, cells in rows[:_HEADER_ROWS]]
    coded = [codes.of(_without_initials(cells, top, at)) for at, cells in enumerate(top)]

    def states(at: int) -> bytes:
        return bytes(code for column, code in enumerate(coded[at]) if column not in labels)

    def is_named(at: int) -> bool:
        """Whether a word stands above the times, or a column's name above the nodes."""
        cells = {own: top[at][own] for own in labels if own < len(top[at])}
        words = {
            own: cell for own, cell in cells.items() if not (is_missing(cell) or is_time(cell))
        }
        return any(labels[own] or _is_heading(cell) for own, cell in words.items())

    def is_data(at: int) -> bool:
        """Be it with a wrong cell. Names differ; states repeat."""
        if len(top[at]) != width or is_comment(top[at]) or is_named(at):
            return False
        wrong, known = states(at).count(INVALID), len(states(at)) - states(at).count(ABSENT)
        if wrong:
            return known - wrong > max(2, wrong) and len({*top[at]}) < width - len(labels)
        return bool((known or len(labels) == width) and (top[at][0] or 0 not in labels))

    def merit(at: int, names: list[str]) -> tuple[int, ...] | None:
        names, wrong = [*filter(None, names)], coded[at].count(INVALID)
        are_apart = len(set(names)) == len(names)
        is_short = len(top[at]) < width and wrong
        has_names = is_named(at) or is_short or INVALID in states(at)
        fits = abs(len(top[at]) - width) <= 1 and 2 * len(names) > width
        is_comment = top[at][0] == "#" and len(names) != width
        if fits and not is_comment and (has_names or (are_apart and 1 in states(at))):
            return 2 * wrong > width, are_apart, len(names), wrong, is_named(at)
        return None

    at, names, first = find_header(table, rows[:_HEADER_ROWS], is_data, merit, options.header)
    if len(full) < 2 or (first == len(top) and at is None):
        raise table.error(
            "found no row of node states; expected a row for each time step, with 0 or 1 for each "
            "node; see --rows, --positive and --negative"
        )

    def may_be_data(row: int) -> bool:
        """Rows with a wrong cell or no observation are data too, but titles and units are not."""
        if set(states(row)) - {ABSENT, INVALID}:
            return at is not None or INVALID not in states(row)
        cells = [top[row][own] for own in labels if len(top[row]) == width]
        if at is None:
            return INVALID not in states(row) and any(map(is_time, cells))
        return any(cells) and not is_named(row) if labels else INVALID not in states(row)

    first = next(filter(may_be_data, range(0 if at is None else at + 1, first)), first)
    # R's write.table leaves the column of row names out of the header.
    is_short = len(names) == width - 1 and INVALID in codes.of(later.columns[0])
    names = [""] * is_short + [*map(from_text, names)]
    if any(names[width:]):
        raise table.error(
            f"the header has {len(names)} names, but the rows have {width} cells", rows[at or 0][0]
        )
    body = [row for row in full if first < len(rows) and row[0] >= rows[first][0]]
    if at is None and table.delimiter == WHITESPACE:
        _refuse_lost_blanks(table, body)
    for cells in (cells for _, cells in body if is_word(cells[0].lower(), "total_row")):
        cells[1:] = [""] * (width - 1)
    return with_states(Grid.of_rows(table, (names + [""] * width)[:width], body), options), first


def _refuse_lost_blanks(table: Table, body: list[Row]) -> None:
    """Spaces close up round a blank cell. With as many in each row, no row is short to show it."""
    lines = dict(islice(text_lines(table.text or b"", table.source), body[-1][0] if body else 0))
    own = [lines[number] for number, _ in body]
    cells = [line.split(" ") for line in own]
    blanks = {tuple(at for at, cell in enumerate(row) if not cell) for row in cells}
    if len(blanks) < 2 or len({*map(len, cells)}) > 1:
        return
    # Spaces that only align the columns leave a gap between each two, all the way down.
    overlay = "".join(max(letters) for letters in zip_longest(*own, fillvalue=" "))
    if len(overlay.split()) < len(body[0][1]):
        raise table.error(
            "two spaces may stand round a blank cell; write NA there, or keep just one", body[0][0]
        )


def _is_label(cells: Sequence[str], codes: StateCodes) -> bool:
    others = [cell for cell in cells if codes[cell] == INVALID]
    are_many = len(set(others)) > 2 or all(map(is_time, others))
    is_counter = are_many and len(set(cells)) >= 0.7 * len(cells)
    return is_counter or 2 * len(others) > len(cells)


def _without_initials(cells: list[str], rows: list[list[str]], at: int) -> list[str]:
    """In a first row of different cells, a letter such as P that is met once names a node."""
    if at >= 5 or len(set(cells)) < len(cells):
        return cells
    initials = {cell for cell in cells if is_word(cell, "state_initial")}
    names = initials.difference(*rows[:at], *rows[at + 1 :])
    return ["name" if cell in names else cell for cell in cells]


def is_comment(cells: list[str]) -> bool:
    return cells[0].startswith(("# ", "##")) or cells[0] == "#"


def data_rows(head: Head, rows: Iterable[Row], *, blanks: bool = False) -> Iterator[Row]:
    """Without comments, and all of one width. Rows that are blank stay only with `blanks`."""
    width = len(head.names)
    for number, cells in rows:
        if not any(map(str.strip, cells)):
            yield from [(number, [""] * width)] * blanks
        # A data frame has no comments, unless it kept those of a file, which fill one cell.
        elif not is_comment(cells) or (head.frame is not None and any(cells[1:])):
            if len(cells) != width and (len(cells) < width or any(map(str.strip, cells[width:]))):
                raise head.table.error(
                    f"it has {len(cells)} cells, where the other rows have {width}", number
                )
            yield number, cells[:width]


def is_no_data(naming: Sequence[str], states: Iterable[str], codes: StateCodes) -> bool:
    """Whether the cells that name a row show totals, or show nothing above no state."""
    name = "".join(naming).strip()
    if is_word(name.lower(), "total_row"):
        return True
    return bool(naming) and is_missing(name) and not any(map(codes.is_observed, states))


def node_name(table: Table, number: int, cells: Sequence[str]) -> str:
    """The label in the cells that name a node."""
    parts = [from_text(clean_name(cell)) for cell in cells]
    if not all(parts) or any(part in ENTRIES["no_name"] for part in parts):
        raise table.error("the node has no name; write it in every row", number)
    return "-".join(parts)


def names_a_node(name: str) -> int:
    """2 for a column named like animal or person_id, 1 for one like id, and else 0."""
    if says(name, "being") and says_only(name, "being", "tag"):
        return 2
    last_word = plain_name(name).rpartition(" ")[2]
    return int(is_word(last_word, "identity") and not is_time_name(name, visits=True))


def name_is_clock(name: str) -> bool:
    """Whether a column's name is that of a time or of a data frame's index."""
    is_index = not name_words(name) or says_only(name, "index")
    return is_index or (is_time_name(name) and not is_time(name))


def _is_heading(cell: str) -> bool:
    """Such as id or visit, but not visit 1."""
    is_clock = name_is_clock(cell) or (is_time_name(cell, visits=True) and cell[-1].isalpha())
    return is_clock or bool(names_a_node(cell))
