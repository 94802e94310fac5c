"""The cells of a sheet in an Excel or OpenDocument workbook."""

import io
from typing import Any, NamedTuple

from sisnet.readers.limits import TABLE_CELLS, WORKBOOK_BYTES, check_limit, check_size
from sisnet.readers.tables import markup
from sisnet.runtime.errors import InputError

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
# Stands in a cell whose formula has no stored value, which would else pass for a blank.
UNSAVED = "=(no stored value)"


class Sheet(NamedTuple):
    name: str
    rows: list[list[Any]]
    counts_from_1904: bool
    # The first row, from 1, that holds `UNSAVED`.
    unsaved_row: int | None


def is_workbook(content: bytes) -> bool:
    return content.startswith((markup.ZIP, _OLD_EXCEL))


def unsaved_error(source: str, row: int) -> InputError:
    return InputError(
        f"{source}, row {row}: a formula has no stored value, as no spreadsheet has computed it; "
        "open the workbook in Excel or LibreOffice and save it, or write values in its place"
    )


def read_sheet(content: bytes, source: str, wanted: str | None) -> Sheet:
    """The sheet asked for, or the only visible one that holds a table."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    check_size(source, len(content), WORKBOOK_BYTES)
    try:
        if content.startswith(markup.ZIP):
            markup.check_unpacked(content, source, WORKBOOK_BYTES)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = book.sheet_names if wanted is None else [_find(book.sheet_names, wanted, source)]
        from_1904 = markup.counts_from_1904(content)
        unsaved = markup.unsaved_formulas(content, names)
        sheets = [
            _sheet(book.get_sheet_by_name(name), source, from_1904, unsaved.get(name, []))
            for name in names
        ]
        hidden = {s.name for s in book.sheets_metadata if s.visible != SheetVisibleEnum.Visible}
    except (InputError, KeyboardInterrupt):
        raise
    # Damage shows in many ways, among them a Rust panic, which is no Exception.
    except BaseException as error:
        raise InputError(
            f"{source}: cannot read it as a workbook ({error}); "
            "unpack an archive, or save the sheet as CSV"
        ) from error
    filled = [sheet for sheet in sheets if sheet.rows]
    if not filled:
        raise InputError(f"{source}: the {'workbook' if wanted is None else 'sheet'} is empty")
    return filled[0] if wanted is not None else _only_table(filled, hidden, source)


def _only_table(sheets: list[Sheet], hidden: set[str], source: str) -> Sheet:
    visible = [sheet for sheet in sheets if sheet.name not in hidden]
    candidates = [sheet for sheet in visible if _holds_numbers(sheet.rows)] or visible
    unseen = [sheet for sheet in sheets if sheet.name in hidden and _holds_table(sheet.rows)]
    if not visible or (unseen and not any(_holds_table(sheet.rows) for sheet in visible)):
        listed = ", ".join(repr(sheet.name) for sheet in unseen or sheets)
        raise InputError(
            f"{source}: no visible sheet holds a table; to read the hidden {listed}, give --sheet"
        )
    if len(candidates) > 1:
        listed = ", ".join(repr(sheet.name) for sheet in candidates)
        raise InputError(f"{source}: the sheets {listed} each hold a table; choose with --sheet")
    return candidates[0]


def _find(names: list[str], wanted: str, source: str) -> str:
    known = {str(position): name for position, name in enumerate(names, 1)}
    known |= {name.casefold(): name for name in names}
    if wanted.casefold() not in known:
        listed = ", ".join(map(repr, names))
        raise InputError(f"{source}: --sheet names {wanted!r}, but the sheets are {listed}")
    return known[wanted.casefold()]


def _sheet(sheet: Any, source: str, from_1904: bool, unsaved: list[tuple[int, int]]) -> Sheet:
    rows: list[list[Any]] = []
    top, left = sheet.start or (0, 0)
    if sheet.start is not None:
        check_limit(source, "cells in a sheet", sheet.height * sheet.width, TABLE_CELLS)
        # Empty rows stand in for those above the first cell, to keep the numbers the user sees.
        rows = [[] for _ in range(top)] + sheet.to_python()
    if not unsaved:
        return Sheet(sheet.name, rows, from_1904, None)
    margin = max(0, left - min(column for _, column in unsaved))
    rows = [[""] * margin + cells for cells in rows]
    rows += [[] for _ in range(max(unsaved)[0] + 1 - len(rows))]
    for row, column in unsaved:
        place = column - left + margin
        rows[row] += [""] * (place + 1 - len(rows[row]))
        rows[row][place] = UNSAVED
    return Sheet(sheet.name, rows, from_1904, min(unsaved)[0] + 1)


def _holds_numbers(rows: list[list[Any]]) -> bool:
    numbers = (sum(not isinstance(c, str) or c == UNSAVED for c in row) for row in rows[:200])
    return sum(count > 1 for count in numbers) > 1


def _holds_table(rows: list[list[Any]]) -> bool:
    return sum(sum(cell != "" for cell in row) > 1 for row in rows[:200]) > 1
