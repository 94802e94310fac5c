"""Cells as text, and columns of them as numbers in any country's spelling."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from sisnet.readers.vocabulary import ENTRIES
from sisnet.runtime.arrays import Bools, Floats
from sisnet.runtime.errors import InputError

_MISSING = frozenset(ENTRIES["missing"])
_NUMBER = re.compile(r"[+-]?[.,]?\d[\d.,' ]*(e[+-]?\d+)? ?%?", re.IGNORECASE)
# One mark before three digits: 1,200 is either 1200 or 1.2.
_TWO_READINGS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_SPELLINGS = {
    mark: re.compile(
        rf"([+-]?)(\d*|[1-9]\d{{0,2}}(?:[{group}' ]\d{{2,3}})*[{group}' ]\d{{3}})"
        rf"(?:[{mark}](\d*))?([eE][+-]?\d+)? ?%?"
    )
    for mark, group in (".,", ",.")
}
_LARGEST_EXACT = 2.0**53
OTHER_MARK = {".": ",", ",": "."}


class Typed(Sequence[str]):
    """An array of numbers, dates or durations. It is read as such, and is text only to be shown."""

    def __init__(self, values: np.ndarray) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, at: Any) -> Any:
        found = self.values[at].tolist()
        return [*map(cell_text, found)] if isinstance(at, slice) else cell_text(found)

    def __iter__(self) -> Iterator[str]:
        if self.values.dtype.kind in "iu":
            return map(str, self.values.tolist())
        distinct, places = np.unique(self.values, return_inverse=True)
        return map([*map(cell_text, distinct.tolist())].__getitem__, places.tolist())


def as_cells(values: Any) -> Sequence[str]:
    """A column from Python. A float32 goes by its digits, which are what was meant."""
    array = np.asanyarray(values)
    kind = array.dtype.kind if array.ndim == 1 and not np.ma.is_masked(array) else "O"
    if kind in "mM":
        return Typed(array.astype(f"{kind}8[us]"))
    if kind == "f" and array.itemsize < 8:
        return Typed(np.asarray(array).astype(str).astype(float))
    # Whole numbers with a gap have just become floats, in which long ids would run together.
    if kind in "iu" or (kind == "f" and not np.any(abs(array) >= _LARGEST_EXACT)):
        return Typed(np.asarray(array))
    return [cell_text(value).strip() for value in values]


def kind_of(cells: Sequence[str]) -> str:
    """As numpy has it: i, u or f for numbers, M for dates, m for durations, and U for text."""
    return cells.values.dtype.kind if isinstance(cells, Typed) else "U"


def taken(cells: Sequence[str], positions: Any) -> Sequence[str]:
    if isinstance(cells, Typed):
        return Typed(cells.values[np.array(positions, int)])
    return [cells[at] for at in positions]


@dataclass(frozen=True)
class Column:
    """Trimmed cells, with what a message needs to point at one."""

    source: str
    name: str
    rows: Sequence[int]
    cells: Sequence[str]
    # Where the cells were gathered from several columns: the heading above each.
    headings: Sequence[str] = ()

    def error(self, position: int, cause: str) -> InputError:
        under = f", column {quoted(self.headings[position])}" if self.headings else ""
        return InputError(f"{self.source}, row {self.rows[position]}{under}: {cause}")

    def shown(self, position: int) -> str:
        return quoted(self.cells[position])

    @cached_property
    def spellings(self) -> list[str]:
        """The different cells, in order, as far as they were written as text."""
        return [] if isinstance(self.cells, Typed) else list(dict.fromkeys(self.cells))

    @property
    def missing(self) -> Bools:
        if isinstance(self.cells, Typed):
            return np.isnan(self.cells.values)
        return self.having(set(filter(is_missing, self.spellings)))

    def having(self, cells: set[str]) -> Bools:
        if not cells:
            return np.zeros(len(self.cells), bool)
        return np.fromiter(map(cells.__contains__, self.cells), bool, len(self.cells))


def quoted(text: str) -> str:
    """A user's text for a message: short, and with control characters spelled out."""
    return repr(text if len(text) <= 40 else f"{text[:40]}…")


def listed_values(cells: Sequence[str]) -> str:
    values = list(dict.fromkeys(cells))
    return ", ".join(repr(value[:80]) for value in values[:12]) + and_more(len(values) - 12)


def and_more(others: int) -> str:
    return f" and {others:,} more" if others > 0 else ""


def cell_text(value: Any) -> str:
    """A value from a workbook, an array or a data frame, as a CSV file would hold it."""
    if isinstance(value, str):
        return value
    if isinstance(value, float | np.floating):
        return "" if math.isnan(value) else str(value or 0).removesuffix(".0")
    if isinstance(value, timedelta):
        return f"{np.format_float_positional(value / timedelta(days=1), 12, trim='-')} days"
    if isinstance(value, np.timedelta64):
        return cell_text(value.astype("timedelta64[us]").item())
    text = value.isoformat().removesuffix("T00:00:00") if isinstance(value, date) else str(value)
    return "" if value is None or text in ("NaT", "<NA>") else text


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_number(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    text = _plain(cell)
    return bool(_NUMBER.fullmatch(text)) and any(
        spelling.fullmatch(text) for spelling in _SPELLINGS.values()
    )


def shown_decimal_mark(column: Column) -> str | None:
    """The decimal mark, where some number in the column can be read in only one way."""
    for cell in column.spellings:
        if "." in cell or "," in cell:
            text = _plain(cell)
            marks = [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(text)]
            if len(marks) == 1 and _NUMBER.fullmatch(text):
                return marks[0]
    return None


def doubtful_cell(column: Column) -> tuple[int, str] | None:
    """The position and the mark of the first number like 1,200 or 1.200."""
    for found in filter(None, map(_TWO_READINGS.match, column.spellings)):
        return column.cells.index(found.string), found[1]
    return None


def two_readings_error(column: Column, position: int) -> InputError:
    return column.error(
        position,
        f"{column.shown(position)} may have decimals or a thousands separator; "
        "give the decimal mark with --decimal . or --decimal ,",
    )


def parse_numbers(column: Column, mark: str, what: str) -> Floats:
    """Finite numbers with this decimal mark, and NaN for missing cells."""
    numbers, is_text = numbers_among(column, mark)
    if is_text.any():
        position = int(is_text.argmax())
        raise column.error(position, no_number(column.cells[position], mark, what))
    return numbers


def numbers_among(column: Column, mark: str) -> tuple[Floats, Bools]:
    """As `parse_numbers`, but other text is NaN too, and is marked."""
    if isinstance(column.cells, Typed) and kind_of(column.cells) in "iuf":
        numbers = column.cells.values.astype(float)
    else:
        values = {cell: _parse(cell, mark) for cell in column.spellings or column.cells}
        numbers = np.fromiter(map(values.__getitem__, column.cells), float, len(column.cells))
    is_text = np.isinf(numbers)
    return np.where(is_text, np.nan, numbers), is_text


def no_number(cell: str, mark: str, what: str) -> str:
    hint = f" with the decimal mark {mark!r}; see --decimal" if is_number(cell) else ""
    return f"the {what} {quoted(cell)} is not a number{hint}"


def _parse(cell: str, mark: str) -> float:
    """Infinite where the cell is neither a number nor missing."""
    if mark == "." and cell.replace(".", "", 1).isdecimal():
        return float(cell)
    if is_missing(cell):
        return math.nan
    found = _SPELLINGS[mark].fullmatch(_plain(cell))
    if not found or not (found[2] or found[3]):
        return math.inf
    whole = re.sub(r"\D", "", found[2])
    return float(f"{found[1]}{whole}.{found[3] or 0}{found[4] or ''}")


def _plain(cell: str) -> str:
    """Full-width digits, no-break spaces and typeset signs as their ASCII forms."""
    if cell.isascii():
        return cell
    # Not NFKC throughout, which would turn the footnote mark in 12² into a digit.
    narrow = re.sub("[\uff01-\uff5e]", lambda wide: chr(ord(wide[0]) - 0xFEE0), cell)
    return re.sub(r"\s", " ", narrow).replace("−", "-").replace("’", "'").strip("\u200b\u200e")
