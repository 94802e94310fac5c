"""Rows of text cells, from delimited text, a workbook or a data frame."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, repeat
from typing import Any

from sisnet.readers.files import clean_name, to_utf8
from sisnet.readers.limits import LINE_BYTES, check_limit
from sisnet.readers.tables.cells import cell_text, quoted
from sisnet.readers.tables.workbooks import is_workbook, read_sheet, unsaved_error
from sisnet.runtime.errors import InputError

# The number that the user sees beside a row, and its cells.
Row = tuple[int, list[str]]

WHITESPACE = " "
_DELIMITERS = "\t;,|"
_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 2000
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_CLOCK = r" \d\d?:\d\d(?::[\d.]+)?"
_SPACED_DATE = (
    rf"(?i:\d\d? {_MONTH} \d{{4}}|{_MONTH} \d\d?,? \d{{4}})(?:{_CLOCK})?"
    rf"|\d{{1,4}}[-/.]\d\d?[-/.]\d{{1,4}}{_CLOCK}"
)
_WORD = re.compile(rf'"((?:[^"]|"")*)"(?!\S)|((?:{_SPACED_DATE})(?!\S)|[^ \t]+)')
_PLAIN_HEADER = re.compile(r"[A-Za-z]\w*(,\w+)+")
_COMMA_NUMBER = re.compile(r"-?[\d.]+,\d+%?|\d{1,3}(,\d{3})+(\.\d+)?")


@dataclass(frozen=True)
class Table:
    """`rows` can be read once. Workbooks and data frames count as comma-separated."""

    source: str
    rows: Iterator[Row]
    delimiter: str = ","
    # The UTF-8 content, where the table came from text.
    text: bytes | None = None
    # Set where the encoding was guessed; it matters only for names outside ASCII.
    encoding_warning: str | None = None
    is_workbook: bool = False
    # Of a workbook: the sheet that was read, and what `Sheet` says of it.
    sheet: str | None = None
    counts_from_1904: bool = False
    unsaved_row: int | None = None

    def error(self, cause: str, row: int | None = None) -> InputError:
        return InputError(f"{self.source}{'' if row is None else f', row {row}'}: {cause}")

    def name_warnings(self, names: Iterable[str]) -> tuple[str, ...]:
        """The doubt about the encoding, if it touches these names."""
        doubt = self.encoding_warning
        return (doubt,) if doubt and not all(map(str.isascii, names)) else ()


def open_table(
    content: bytes, source: str, encoding: str | None, sheet: str | None, *, unsaved: bool = False
) -> Table:
    """The table in a file's content. With `unsaved`, the caller looks out for `UNSAVED` cells."""
    if is_workbook(content):
        found = read_sheet(content, source, sheet)
        if found.unsaved_row and not unsaved:
            raise unsaved_error(source, found.unsaved_row)
        return replace(
            table_of(source, found.rows), is_workbook=True, sheet=found.name,
            counts_from_1904=found.counts_from_1904, unsaved_row=found.unsaved_row,
        )  # fmt: skip
    if sheet is not None:
        raise InputError(f"{source}: --sheet was given, but this is not a workbook")
    return text_table(*to_utf8(content, source, encoding), source=source)


def text_table(text: bytes, encoding_warning: str | None, *, source: str) -> Table:
    """The table in the result of `to_utf8`."""
    declared = re.match(rb'"?sep=([\t -~])"?[ \t;,]*\n', text, re.IGNORECASE)
    delimiter = declared[1].decode() if declared else _find_delimiter(text_lines(text, source))
    lines = islice(text_lines(text, source), 1 if declared else 0, None)
    rows = _split_words(lines) if delimiter == WHITESPACE else _split(lines, delimiter, source)
    return Table(source, rows, delimiter, text, encoding_warning)


def table_of(source: str, records: Iterable[Iterable[Any]], first: int = 1) -> Table:
    """A table of Python values, its rows numbered from `first`."""
    rows = enumerate(([*map(cell_text, row)] for row in records), first)
    return Table(source, (row for row in rows if row[1]))


def find_column(source: str, names: Sequence[str], wanted: str, flag: str) -> int:
    """The column that a flag names: exactly, in another letter case, or by position from 1."""
    wanted = clean_name(wanted)
    for fold in (str, str.casefold):
        found = [column for column, name in enumerate(names) if fold(name) == fold(wanted)]
        if len(found) > 1:
            raise InputError(f"{source}: several columns are named {wanted!r}; give {flag} N")
        if found:
            return found[0]
    if re.fullmatch("[0-9]{1,9}", wanted) and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise InputError(
        f"{source}: {flag} names {wanted!r}, but the columns are "
        f"{column_titles(names, range(len(names)))}"
    )


def column_titles(names: Sequence[str], columns: Iterable[int]) -> str:
    """Columns as a message lists them: by name, or by position where they have none."""
    titles = [quoted(names[column]) if names[column] else str(column + 1) for column in columns]
    return ", ".join(titles[:12]) + (", …" if len(titles) > 12 else "")


def text_lines(text: bytes, source: str) -> Iterator[tuple[int, str]]:
    """Each line with its number."""
    # A row that is too long must lie across one of these places.
    for start in range(0, len(text), LINE_BYTES):
        first, last = text.rfind(b"\n", 0, start) + 1, text.find(b"\n", start) + 1 or len(text)
        if last - first > LINE_BYTES:
            row = text.count(b"\n", 0, first) + 1
            check_limit(f"{source}, row {row}", "bytes in one row", last - first, LINE_BYTES)
    file = io.TextIOWrapper(io.BytesIO(text), "utf-8", newline="\n")
    lines = enumerate(map(str.rstrip, file, repeat("\n")), 1)
    # A table copied from a chat or a README brings its code fence.
    return (own for own in lines if own[1][:3] != "```") if b"```" in text else lines


def _split(lines: Iterator[tuple[int, str]], delimiter: str, source: str) -> Iterator[Row]:
    for number, line in lines:
        if '"' in line and not (line.startswith("# ") and line.count('"') % 2):
            yield number, _quoted_row(line, lines, delimiter, f"{source}, row {number}")
        elif line and not (line.isspace() and delimiter not in line):
            yield number, line.split(delimiter)


def _quoted_row(
    line: str, later: Iterator[tuple[int, str]], delimiter: str, place: str
) -> list[str]:
    """The cells of a row with quotes, which may run on into later lines."""
    unclosed = InputError(f"{place}: a quote is never closed")

    def following() -> Iterator[str]:
        yield f"{line}\n"
        yield from (f"{text}\n" for _, text in later)
        raise unclosed

    try:
        return next(csv.reader(following(), delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise unclosed from error


def _split_words(lines: Iterator[tuple[int, str]]) -> Iterator[Row]:
    has_date = re.compile(rf":\d|(?i:{_MONTH}) \d").search
    for number, line in lines:
        if '"' in line or not line.isascii() or has_date(line, 0, 100):
            cells = [word or inner.replace('""', '"') for inner, word in _WORD.findall(line)]
        else:
            cells = line.split()
        if cells:
            yield number, cells


def _find_delimiter(lines: Iterator[tuple[int, str]]) -> str:
    """The mark that most rows have. Titles have spaces, so whitespace needs a clear lead."""
    kept = (line for _, line in lines if line.strip() and not line.startswith(("# ", "% ")))
    sample = [
        re.sub(rf'"[^"]*"|\{{.*\}}|{_SPACED_DATE}', "x", line[:_SAMPLE_CHARACTERS])
        for line in islice(kept, _SAMPLE_LINES)
    ]
    rows_with = {mark: sum(mark in line for line in sample) for mark in _DELIMITERS}
    most = max(rows_with.values())
    # Commas come last, being also in numbers and names, unless a plain header is made with them.
    if rows_with[","] == len(sample) > 0 and _PLAIN_HEADER.fullmatch(sample[0]):
        return ","
    mark = next(mark for mark in _DELIMITERS if rows_with[mark] >= 0.7 * most)
    only_spaces = sum(mark not in line and len(line.split()) > 1 for line in sample)
    if not most or 2 * rows_with[mark] < only_spaces:
        return WHITESPACE
    if mark == "\t" and _tabs_only_align(sample):
        return WHITESPACE
    return WHITESPACE if mark == "," and _commas_are_in_numbers(sample) else mark


def _tabs_only_align(sample: list[str]) -> bool:
    """Whether rows differ in their tabs, but have the same number of words."""
    tabs = {line.count("\t") for line in sample}
    return (
        len(tabs) > 1
        and len({len(line.split()) for line in sample}) == 1
        and all(re.search(r"\S\s+\S", line) for line in sample)
    )


def _commas_are_in_numbers(sample: list[str]) -> bool:
    rows = [line.split() for line in sample if "," in line]
    # Such as "Room 1,2" throughout, with no header to show that spaces separate the cells.
    if len(rows) == len(sample) and any(word.isalpha() for word in rows[-1]):
        return False
    numeric = sum(
        len(words) > 1 and all(_COMMA_NUMBER.fullmatch(word) for word in words if "," in word)
        for words in rows
    )
    return numeric > 0.8 * len(rows) and len({len(line.split()) for line in sample[-5:]}) == 1
