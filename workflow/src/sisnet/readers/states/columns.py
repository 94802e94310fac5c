"""The header and the columns of a table that has a row for each node or for each test."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from sisnet.readers.files import clean_name
from sisnet.readers.states.options import StateOptions
from sisnet.readers.states.words import ABSENT, INVALID, StateCodes
from sisnet.readers.tables.cells import is_missing, is_number, name_words
from sisnet.readers.tables.table import Row, Table, find_column, without_comment_mark
from sisnet.readers.tables.times import is_time, is_time_name
from sisnet.runtime.errors import InputError
from sisnet.storage.tables import from_text

_BEINGS = frozenset({
    "node", "person", "individual", "indiv", "subject", "subj", "participant", "patient",
    "resident", "child", "infant", "member", "student", "host", "animal", "cow", "calf", "pig",
    "bird", "pid", "ptnum",
})  # fmt: skip
_IDS = frozenset({"id", "name", "tag", "code", "no", "nr", "number"})
_VISITS = frozenset({
    "visit", "round", "wave", "sweep", "occasion", "timepoint", "sampling", "survey", "period",
})  # fmt: skip


@dataclass(frozen=True)
class Head:
    """The first rows of a table, by column. `first` is the position of the first row of data."""

    source: str
    names: list[str]
    columns: list[tuple[str, ...]]
    first: int
    # Whether each column holds states, but for a few wrong cells.
    has_states: list[bool]

    def find(self, wanted: str, flag: str) -> int:
        return find_column(self.source, self.names, wanted, flag)

    def distinct(self, *columns: int) -> int:
        return len(set(zip(*(self.columns[at] for at in columns), strict=True)))

    def has_times(self, column: int) -> bool:
        return all(map(is_time, filter(None, self.columns[column][:30])))


def find_head(table: Table, rows: list[Row], options: StateOptions) -> Head | None:
    """None where the rows are too few or too ragged to tell anything."""
    filled = [at for at, (_, cells) in enumerate(rows) if any(map(str.strip, cells))]
    widths = Counter(len(rows[at][1]) for at in filled[len(filled) // 3 :])
    width = max(widths, key=widths.__getitem__, default=0)
    # Titles fill few cells, and R leaves its row names out of the header.
    full = [
        at
        for at in filled
        if 2 * sum(map(bool, rows[at][1])) > width and len(rows[at][1]) - width in (-1, 0, 1)
    ]
    if len(filled) < 2 or width < 2 or not full:
        return None
    top = without_comment_mark(rows[full[0]][1], table.delimiter)
    later = [rows[at][1] for at in filled if at > full[0] and len(rows[at][1]) == width]
    later = [cells for cells in later if not is_comment(cells)]
    if not later:
        return None
    columns = [tuple(map(str.strip, cells)) for cells in zip(*later, strict=True)]
    codes = StateCodes(options)
    has_states = [_has_states(codes.of(cells)) for cells in columns]
    names = [*map(from_text, ([""] * width + top)[-width:] if len(top) < width else top[:width])]
    is_headed = options.header
    if is_headed is None:
        is_headed = _is_header(names, columns, has_states, codes)
    if is_headed:
        return Head(table.source, names, columns, full[0] + 1, has_states)
    columns = [(name, *cells) for name, cells in zip(names, columns, strict=True)]
    return Head(table.source, [""] * width, columns, full[0], has_states)


def _has_states(coded: bytes) -> bool:
    return 10 * coded.count(INVALID) <= len(coded) - coded.count(ABSENT) > 0


def _is_header(
    names: list[str], columns: list[tuple[str, ...]], has_states: list[bool], codes: StateCodes
) -> bool:
    """Whether a name stands above states or above numbers."""
    return any(
        codes[name] == INVALID if is_state else is_number(cells[-1]) and not _is_value(name)
        for name, cells, is_state in zip(names, columns, has_states, strict=True)
    ) or any(map(names_a_node, names[:3]))


def _is_value(cell: str) -> bool:
    return is_missing(cell) or is_number(cell)


def is_comment(cells: list[str]) -> bool:
    return cells[0].startswith(("# ", "##")) or cells[0] == "#"


def data_rows(source: str, rows: Iterable[Row], width: int) -> Iterator[Row]:
    """Without blank rows and comments, and all of one width."""
    for number, cells in rows:
        if any(map(str.strip, cells)) and not is_comment(cells):
            yield number, cells if len(cells) == width else fitted(source, number, cells, width)


def fitted(source: str, number: int, cells: list[str], width: int) -> list[str]:
    if len(cells) < width or any(map(str.strip, cells[width:])):
        raise InputError(
            f"{source}, row {number}: it has {len(cells)} cells, where the other rows have {width}"
        )
    return cells[:width]


def is_no_data(naming: Sequence[str], states: Iterable[str], codes: StateCodes) -> bool:
    """Whether the cells that name a row show totals, or show nothing above no state."""
    name = "".join(naming).strip()
    if name.lower() in ("total", "totals"):
        return True
    return bool(naming) and is_missing(name) and not any(map(codes.is_observed, states))


def node_name(source: str, number: int, cells: Sequence[str]) -> str:
    """The label in the cells that name a node."""
    parts = [from_text(clean_name(cell)) for cell in cells]
    if not all(parts) or any(part in ("NA", "NaN", "nan", "<NA>", "#N/A") for part in parts):
        raise InputError(f"{source}, row {number}: the node has no name; write it in every row")
    return "-".join(parts)


def is_being(word: str) -> bool:
    return not _BEINGS.isdisjoint((word, word.removesuffix("id"), word.removesuffix("s")))


def names_a_node(name: str) -> int:
    """2 for a column named like animal or person_id, 1 for one like id, and else 0."""
    words = name_words(name)
    beings = [*filter(is_being, words)]
    if beings and all(word in _IDS or word in beings for word in words):
        return 2
    return int(bool(words) and words[-1] in ("id", "name") and not names_a_time(name))


def names_a_time(name: str) -> bool:
    words = name_words(name)
    is_of_birth = not {"birth", "age", "dob"}.isdisjoint(words)
    return (is_time_name(name) or not _VISITS.isdisjoint(words)) and not is_of_birth
