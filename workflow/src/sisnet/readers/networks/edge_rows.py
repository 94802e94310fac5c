"""Telling the edges of an edge list from its comments, titles, header and size line."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from sisnet.readers.tables.cells import is_missing, is_number
from sisnet.readers.tables.header import find_header, names_in
from sisnet.readers.tables.table import WHITESPACE, Row, Table
from sisnet.readers.tables.times import is_time
from sisnet.readers.vocabulary import ENTRIES, expanded, name_words

_HEADER_ROWS = 30


@dataclass(frozen=True)
class EdgeLayout:
    # The position, among the rows of the head, of the first edge.
    first: int
    width: int
    has_numeric_labels: bool
    # The columns of the two nodes, where the header or the format names them.
    ends: tuple[int, int] | None = None
    has_header: bool = False
    names: tuple[str, ...] = ()
    # Delimited, under a header of known names: every full row is an edge, however it starts.
    is_plain_table: bool = False
    # The number of nodes, where the file declares it.
    size: int | None = None
    directed: bool = False
    notes: tuple[str, ...] = ()


def is_comment(cells: list[str], layout: EdgeLayout) -> bool:
    """A row that starts with # or %, unless that is the start of a label such as #12."""
    start = cells[0]
    if not start.startswith(("#", "%")) or (layout.is_plain_table and len(cells) == layout.width):
        return False
    if start[1:2] in ("", " ", "#", "%") or layout.has_numeric_labels:
        return True
    return len(cells) not in (1, layout.width) or (len(cells) == 1 and " " in start)


def find_edge_layout(table: Table, head: list[Row], header: bool | None) -> EdgeLayout:
    """The layout that the first rows show; `header` is the user's word on the first of them."""
    rows = [[cell.strip() for cell in cells] for _, cells in head]
    layout = _shape(rows)
    kept = [at for at, cells in enumerate(rows) if any(cells) and not is_comment(cells, layout)]
    if not kept:
        raise table.error("found no edges; expected two nodes in each row")
    layout = replace(layout, first=kept[0])
    if header is not False:
        layout = _after_header(table, head, kept, layout, header)
    layout = _with_size(table, rows, layout)
    comments = " ".join(" ".join(cells) for cells in rows[: kept[0]]).lower()
    directed = bool(re.search(r"\b(asym|directed)\b", comments))
    if re.match(r"% ?bip\b", comments):
        raise table.error(
            "this is a bipartite network whose two sides share their numbers; "
            "give each node a label of its own"
        )
    is_konect = re.match(r"% ?a?sym\b", comments)
    return replace(layout, directed=directed, ends=(0, 1) if is_konect else layout.ends)


def named_layout(table: Table, names: list[str]) -> EdgeLayout:
    """Of a data frame, whose header is known and whose rows are all edges."""
    ends = named_ends(names, [])
    if not ends:
        _refuse_one_end(table, names)
    return EdgeLayout(
        first=0, width=len(names), has_numeric_labels=False, ends=_unless_numbered(ends, names),
        has_header=True, names=tuple(names), is_plain_table=True,
    )  # fmt: skip


def _refuse_one_end(table: Table, names: list[str]) -> None:
    if {*ENTRIES["usual_ends"], "weight"}.issuperset(map(str.lower, names)):
        raise table.error("the header needs both a source and a target column")


def _unless_numbered(ends: tuple[int, int] | None, names: list[str]) -> tuple[int, int] | None:
    """R's V1 and V2 are the first columns, whatever they hold."""
    return None if ends and names[ends[0]].lower() == "v1" else ends


def _shape(rows: list[list[str]]) -> EdgeLayout:
    filled = [cells for cells in rows if any(cells) and not re.match(r"[#%]([ #%]|$)", cells[0])]
    plain = [cells for cells in filled if not cells[0].startswith(("#", "%"))] or filled
    edges = [cells for cells in plain if len(cells) > 1] or plain
    widths = Counter(map(_cells_before_attributes, edges[len(edges) // 3 :]))
    width = min(widths, key=lambda width: (-widths[width], width), default=0)
    later = plain[len(plain) // 2 :]
    numeric = all(cell.isdecimal() or not cell for cells in later for cell in cells[:2])
    # In a file of numbers, "#3 4" is an edge put out of use, unless #3 is a label elsewhere.
    marked = any(cells[1].startswith(("#", "%")) and cells[1][1:] for cells in edges if cells[1:])
    return EdgeLayout(0, max(2, width), numeric and not marked)


def _cells_before_attributes(cells: list[str]) -> int:
    """networkx ends a row with {'weight': 2}, whose spaces do not make columns."""
    return 3 if cells[2:] and cells[2].startswith("{") else len(cells)


def _after_header(
    table: Table, head: list[Row], kept: list[int], layout: EdgeLayout, stated: bool | None
) -> EdgeLayout:
    rows, named = [[*map(str.strip, cells)] for _, cells in head], dict[int, tuple[int, int]]()
    for row, cells in enumerate(rows[:_HEADER_ROWS]):
        names = names_in(cells, table.delimiter)
        is_placed = row in kept or (row < kept[0] and len(names) == layout.width)
        if is_placed and not named and (ends := named_ends(names, rows[row + 1 :])):
            named[row] = ends

    def is_edge(at: int) -> bool:
        if named or at not in kept:
            return at > min(named, default=len(rows))
        return at == kept[-1] or not _is_title(rows[at : kept[-1] + 1], table, layout)

    hoped = named or kept
    at, names, first = find_header(table, head, is_edge, lambda at, _: at in hoped, stated)
    if not named:
        _refuse_one_end(table, rows[kept[0]])
    if at is None:
        return layout
    layout = replace(layout, first=first, has_header=True, names=tuple(names * (len(rows[at]) > 1)))
    if not named:
        note = f"rows above the edges were taken as a header: {kept.index(at) + 1}"
        return replace(layout, notes=() if stated else (note,))
    layout = replace(layout, ends=_unless_numbered(named[at], names))
    if table.delimiter == WHITESPACE or at not in kept:
        return replace(layout, width=max(layout.width, max(named[at]) + 1))
    return replace(layout, width=len(names), is_plain_table=True)


def named_ends(names: list[str], below: list[list[str]]) -> tuple[int, int] | None:
    """The columns of the two nodes, where a row names them."""
    plain = ["".join(name_words(name)) for name in names]
    for pair in ENTRIES["ends"] + ENTRIES["label_like_ends"]:
        one, other = (
            next((at for at, name in enumerate(plain) if re.fullmatch(end, name)), None)
            for end in map(expanded, pair)
        )
        if one is None or other is None:
            continue
        # Labels come again below, or have siblings there such as node3; column names do not.
        again = f"{re.escape(names[one])}|{re.escape(names[other])}"
        if pair in ENTRIES["label_like_ends"]:
            stem = re.escape(names[one][:-1])
            again += rf"|{stem}[^\W\d]" + (rf"|{stem}\d+" if stem else "")
        if not any(re.fullmatch(again, cell) for cells in below for cell in cells):
            return one, other
    return None


def _is_title(rows: list[list[str]], table: Table, layout: EdgeLayout) -> bool:
    """Whether the first row has words where an edge has numbers, or is a sentence above a table."""
    cells, typical = rows[0], rows[-1]
    below = {cell for row in rows[1:] for cell in row[:2] if cell}
    is_full = _cells_before_attributes(cells) == layout.width
    # pandas leaves its index without a name, and numbers the columns that have none.
    if is_full and layout.width > 2 and cells == ["", *map(str, range(layout.width - 1))]:
        return True
    is_edge = all(cell.isdecimal() or is_missing(cell) for cell in cells[:2]) and all(cells[:2])
    if is_edge or (is_full and below.intersection(cells[:2])):
        return False
    if table.delimiter == WHITESPACE and cells[0].startswith(("#", "%")):
        return not any(cell.startswith(cells[0][0]) for cell in (*cells[1:], *below))
    if layout.has_numeric_labels:
        return not is_full or not any(cell.isdecimal() for cell in cells[:2])
    if len(typical) > 2 and len(typical) - len(cells) in (0, 1):
        if len(cells) == len(typical) and is_number(typical[2]) and cells[2]:
            return not (is_number(cells[2]) or is_missing(cells[2]))
        columns = zip(*(row for row in rows[1:] if len(row) == len(typical)), strict=True)
        is_timed = any(all(map(is_time, column)) for column in columns)
        return is_timed and not any(map(_is_value, cells)) and not below.intersection(cells)
    return table.delimiter == WHITESPACE and _cells_before_attributes(cells) > layout.width + 1


def _is_value(cell: str) -> bool:
    return is_time(cell) or bool(cell and is_missing(cell))


def _with_size(table: Table, rows: list[list[str]], layout: EdgeLayout) -> EdgeLayout:
    """A size line, bare or in a comment: "edges nodes nodes" (KONECT) or "nodes nodes edges"."""
    for at, cells in enumerate(rows[: layout.first + 1]):
        words = " ".join(cells).lstrip("%# ").split()
        if (
            layout.is_plain_table
            or len(words) != 3
            or not all(re.fullmatch("[0-9]{1,12}", word) for word in words)
        ):
            continue
        one, size, other = map(int, words)
        if size not in (one, other):
            continue
        if at < layout.first:
            return replace(layout, size=size)
        if layout.width == 2 or (one + other - size == _rows_below(table, rows, at) > 2):
            note = "the first row was taken as the network's size, not as an edge"
            return replace(layout, first=at + 1, size=size, notes=(*layout.notes, note))
    return layout


def _rows_below(table: Table, rows: list[list[str]], at: int) -> int:
    if table.text is None:
        return len(rows) - at - 1
    return table.text.rstrip().count(b"\n") - at
