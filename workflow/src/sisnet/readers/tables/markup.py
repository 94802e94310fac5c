"""What a workbook's own markup says and calamine does not: its size, epoch and unsaved formulas."""

import io
import posixpath
import re
import zipfile
from xml.etree import ElementTree

from sisnet.readers.limits import TABLE_CELLS, check_limit, check_size

ZIP = b"PK\x03\x04"
_BOOK = "xl/workbook.xml"
_FORMULA = re.compile(
    rb'<(?:\w+:)?c\b(?=[^<>]*\br="([A-Z]{1,3})(\d{1,9})")([^<>]*)(?<!/)>\s*<(?:\w+:)?f\b'
    rb"(?:[^<>]*/>|[^<>]*>[^<>]*</(?:\w+:)?f>)\s*(?:<(?:\w+:)?v\b[^<>]*>([^<>]*))?"
)
# In an .xls file: the record that opens the workbook, and the one that sets the epoch.
_OLD_START, _OLD_EPOCH = re.compile(rb"\x09\x08.\x00\x00[\x05\x06]\x05\x00", re.S), b"\x22\0\x02\0"


def check_unpacked(content: bytes, source: str, limit: int) -> None:
    """A sheet is loaded as one rectangle, so one far cell can cost more than all the rest."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        check_size(source, sum(part.file_size for part in parts), limit, " once unpacked")
        for part in parts:
            if "worksheets/" in part.filename:
                check_limit(source, "cells in a sheet", _area(archive.read(part)), TABLE_CELLS)


def counts_from_1904(content: bytes) -> bool:
    """Whether serial dates count from 1904, as in workbooks from older Macs."""
    if not content.startswith(ZIP):
        start = _OLD_START.search(content)
        record = content.find(_OLD_EPOCH, start.end()) if start else -1
        return record >= 0 and content[record + 4 : record + 6] == b"\x01\0"
    setting = rb"""date1904=["'](1|true)|null-date[^<>]{0,200}date-value=["']1904"""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return any(re.search(setting, _part(archive, name)) for name in (_BOOK, "content.xml"))


def unsaved_formulas(content: bytes, sheets: list[str]) -> dict[str, list[tuple[int, int]]]:
    """By sheet of an .xlsx file: the row and column, from 0, of each formula never computed."""
    if not content.startswith(ZIP):
        return {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        book = _part(archive, _BOOK)
        paths = _sheet_paths(book, _part(archive, "xl/_rels/workbook.xml.rels"))
        is_pending = b'fullCalcOnLoad="1"' in book
        return {name: _unsaved(_part(archive, paths.get(name, "")), is_pending) for name in sheets}


def _unsaved(sheet: bytes, is_pending: bool) -> list[tuple[int, int]]:
    formulas = list(_FORMULA.finditer(sheet)) if re.search(rb"[<:]f[ />]", sheet) else []
    # XlsxWriter, and so pandas, stores 0 for every formula and asks the spreadsheet to compute.
    all_zero = is_pending and all(cell[4] == b"0" for cell in formulas)
    return [
        (int(cell[2]) - 1, _column_number(cell[1]) - 1)
        for cell in formulas
        if all_zero or cell[4] is None or not (cell[4].strip() or b't="str"' in cell[3])
    ]


def _part(archive: zipfile.ZipFile, name: str) -> bytes:
    try:
        return archive.read(name)
    except KeyError:
        return b""


def _sheet_paths(book: bytes, links: bytes) -> dict[str, str]:
    if not (book and links):
        return {}
    targets = {link.get("Id"): link.get("Target", "") for link in ElementTree.fromstring(links)}
    return {
        sheet.get("name", ""): posixpath.join("/xl", targets.get(value, "")).lstrip("/")
        for sheet in ElementTree.fromstring(book).iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }


def _area(markup: bytes) -> int:
    """The cells from A1 to the last row and column with a value; mere formatting does not count."""
    columns, last_row = {b""}, 0
    for cell in re.finditer(rb' r="([A-Z]{1,3})(\d{1,9})"[^<>/]*>', markup):
        columns.add(cell[1])
        last_row = max(last_row, int(cell[2]))
    return max(map(_column_number, columns)) * last_row


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
