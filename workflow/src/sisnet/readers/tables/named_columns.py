"""The columns of a table whose header must name them, such as a table of scenarios."""

from collections.abc import Sequence

from sisnet.readers.tables.cells import Column, is_missing, is_number, quoted
from sisnet.readers.tables.grid import Grid, filled_rows
from sisnet.readers.tables.header import find_header, names_in, with_row_names
from sisnet.readers.tables.table import WHITESPACE, Row, Table
from sisnet.readers.vocabulary import name_words


def named_columns(
    table: Table, required: Sequence[str], optional: Sequence[str] = ()
) -> dict[str, Column]:
    """These columns, by name. Titles, comments, repeated headers and other columns are left out."""
    rows, needs = filled_rows(table), ", ".join(required)
    keys = [_keys(names_in(cells, table.delimiter)) for _, cells in rows]
    found = [len(set(required).intersection(own)) for own in keys]
    at = find_header(
        table, rows, lambda at: at and found[at - 1] == len(required), lambda at, _: found[at]
    ).at
    if at is None:
        raise table.error(f"no header row has the columns {needs}")
    if missing := ", ".join(name for name in required if name not in keys[at]):
        raise table.error(f"the header lacks {missing}; it needs the columns {needs}", rows[at][0])
    for other in range(at, len(rows)):
        if found[other] == len(required) and keys[other] != keys[at]:
            cause = f"this header differs from that in row {rows[at][0]}; keep one header"
            raise table.error(cause, rows[other][0])
    body = [rows[other] for other in range(at, len(rows)) if found[other] < len(required)]
    names = with_row_names(keys[at], body)
    wanted = [name for name in (*required, *optional) if name in names]
    for name in (name for name in wanted if names.count(name) > 1):
        cause = f"{names.count(name)} columns are named {name}; rename or remove all but one"
        raise table.error(cause, rows[at][0])
    if not (body := [row for row in body if not _is_comment(row[1], names, wanted)]):
        raise table.error("there are no rows under the header")
    grid = Grid.of_rows(table, names, _at_width(table, body, len(names)))
    return {name: grid.column(names.index(name)) for name in wanted}


def _keys(names: list[str]) -> list[str]:
    """A spreadsheet pads a row to its longest, which names nothing."""
    width = max((place for place, name in enumerate(names, 1) if name), default=0)
    return ["_".join(name_words(name)) for name in names[:width]]


def _is_comment(cells: list[str], names: list[str], wanted: list[str]) -> bool:
    """#N/A is a lost value, and in a column of the user's own, #3 may be a label."""
    if not cells[0].startswith("#") or is_missing(cells[0]):
        return False
    return names[0] in wanted or cells[0].split()[0] == "#" or not any(cells[1:])


def _at_width(table: Table, body: list[Row], width: int) -> list[Row]:
    """A row whose cells may stand under the wrong names is refused."""
    # A row may stop short of remarks, which could not slide into a column of numbers unseen.
    filled = (
        at for _, cells in body for at, cell in enumerate(cells[:width], 1) if is_number(cell)
    )
    fewest = max(filled, default=0)
    for number, cells in body:
        if surplus := next(filter(None, cells[width:]), None):
            separator = "a space" if table.delimiter == WHITESPACE else repr(table.delimiter)
            quoting = "" if table.is_workbook else f", or quote a cell that holds {separator}"
            cause = f"{quoted(surplus)} stands beyond the header's {width} columns"
            raise table.error(f"{cause}; name its column{quoting}", number)
        if len(cells) < fewest and not table.is_workbook:
            cause = f"it has only {len(cells)} of the header's {width} columns"
            raise table.error(f"{cause}; fill in the rest, or begin a note with #", number)
    return [(number, (cells + [""] * width)[:width]) for number, cells in body]
