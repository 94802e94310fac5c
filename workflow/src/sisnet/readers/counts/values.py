"""A count column as numbers: its decimal mark, its unit, and the values that cannot be."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sisnet.readers.counts.names import named_unit
from sisnet.readers.tables import cells as text
from sisnet.readers.tables.cells import Column, is_number, numbers_among
from sisnet.readers.tables.table import Table
from sisnet.readers.vocabulary import says
from sisnet.runtime.arrays import Bools, Floats, Ints

_LARGEST_COUNT = 1e12
UNIT_FLAG = "--count-unit count, fraction or percent"
_BOUND = r"(?:[<≤＜]=?|(?:less|fewer) than|under|below) ?\d[\d.,]* ?%?\*?|\d+ or (?:fewer|less)"
# How agencies hide a count that could identify someone.
_SUPPRESSED = re.compile(
    rf"{_BOUND}|[01] ?(?:-|–|to) ?\d\d?|\*+|[†‡^~]|[csx]|[\[(][cdsx][\])]|supp?(?:ressed|r?\.?)"
    r"|masked|redacted|withheld|censored|confidential|-9{3,}(?:\.0+)?",
    re.IGNORECASE,
)
_IS_BOUND = re.compile(_BOUND, re.IGNORECASE).fullmatch


class Faults:
    """What is wrong with single cells. Each refuses only the series that the cell is in."""

    def __init__(self) -> None:
        self._found: list[tuple[Column, Bools, Callable[[int], str]]] = []

    def add(self, column: Column, wrong: Bools, cause: Callable[[int], str]) -> None:
        if wrong.any():
            self._found.append((column, wrong, cause))

    def without(self, column: Column, numbers: Floats, wrong: Bools, message: str) -> Floats:
        """The numbers with NaN for the wrong ones; `message` has {} for the cell."""
        self.add(column, wrong, lambda position: message.format(column.shown(position)))
        return np.where(wrong, np.nan, numbers)

    def rows(self, positions: Ints) -> Bools:
        return np.any([positions < 0, *(wrong[positions] for _, wrong, _ in self._found)], axis=0)

    def refuse_among(self, positions: Ints) -> None:
        for column, wrong, cause in self._found:
            if (own := wrong[positions]).any():
                position = int(positions[own.argmax()])
                raise column.error(position, cause(position))


class Values(NamedTuple):
    """Numbers as they were written, NaN where missing, suppressed or wrong; and their unit."""

    numbers: Floats
    is_suppressed: Bools
    unit: str
    is_unit_stated: bool
    mark: str
    doubt: str | None


def is_count(cell: str) -> bool:
    return is_number(cell) or bool(_IS_BOUND(cell))


def may_be_count(cell: str) -> bool:
    """Also a mark such as *, which is a count only where the column is known to hold them."""
    return is_number(cell) or bool(_SUPPRESSED.fullmatch(cell))


def parse_values(
    column: Column,
    table: Table,
    faults: Faults,
    *,
    mark: str | None,
    unit: str | None,
    most: int | None,
    whole: bool,
    what: str = "count",
) -> Values:
    """`mark` and `unit` are those that are known. No count is above `most`; all may be `whole`."""
    stated = unit or _written_unit(column, table)
    mark = mark or _likely_mark(column, table.delimiter, stated, most, whole)
    numbers, is_text = numbers_among(column, mark)
    is_hidden = column.having(set(filter(_SUPPRESSED.fullmatch, column.spellings)))
    is_hidden |= np.isin(numbers, 1 - 10.0 ** np.arange(3, 13))
    is_text &= ~is_hidden
    faults.add(column, is_text, lambda at: text.no_number(column.cells[at], mark, what))
    numbers[is_hidden] = np.nan
    unit, doubt = (stated, None) if stated else _likely_unit(column, numbers, most, whole)
    full = {"percent": 100, "fraction": 1}.get(unit, _LARGEST_COUNT)
    cause = "is too large" if unit == "count" else f"is above {full}, so it is no {unit}"
    numbers = faults.without(column, numbers, numbers > full, f"the {what} {{}} {cause}")
    doubt = doubt and f"{doubt}; if that is wrong, give {UNIT_FLAG}"
    return Values(numbers, is_hidden, unit, bool(stated), mark, doubt)


def is_broken(numbers: Floats) -> Bools:
    return abs(numbers - np.round(numbers)) > 1e-6


def _written_unit(column: Column, table: Table) -> str | None:
    """The unit that the cells or the header state."""
    if any(cell.endswith(("%", "％")) for cell in column.spellings):
        return "percent"
    unit = named_unit(column.name)
    # A cell that a spreadsheet shows as 12% holds 0.12.
    if unit == "percent" and table.is_workbook and all(c[:1] in "0" for c in column.cells):
        raise column.error(
            0,
            f"the column {column.name!r} may hold percentages, or fractions that are shown as "
            "percentages; give --count-unit percent or fraction",
        )
    return unit


def _likely_unit(
    column: Column, numbers: Floats, population: int | None, whole: bool
) -> tuple[str, str | None]:
    """The unit that the values point to, and what was assumed where another is possible."""
    seen = numbers[numbers >= 0]
    top, broken = seen.max(initial=0), is_broken(seen).any()
    may_be_percent = says(column.name, "prevalence") and top <= 100
    whole_as_percent = population is not None and not is_broken(seen * population / 100).any()
    if broken and top <= 1:
        # As percentages, the smallest must still round to one person.
        is_anyone = population is None or seen[seen > 0].min() * population / 100 >= 0.5
        doubt = may_be_percent and top < 1 and is_anyone
        return "fraction", "the prevalence was read as a fraction" if doubt else None
    if broken and may_be_percent and (whole or whole_as_percent):
        return "percent", None if whole_as_percent else "the prevalence was read as percent"
    doubt = may_be_percent and top > 0 and population != 100
    return "count", "the prevalence was read as a count" if doubt else None


def _likely_mark(
    column: Column, delimiter: str, unit: str | None, population: int | None, whole: bool
) -> str:
    """The decimal mark of a column whose only marks are like that of 1,200."""
    doubt = text.doubtful_cell(column)
    if doubt is None:
        return "."
    position, mark = doubt
    if unit in ("fraction", "percent"):
        return mark
    if delimiter == ",":
        return "."
    small, large = (numbers_among(column, reading)[0] for reading in (mark, text.OTHER_MARK[mark]))
    marked = small < large
    unmarked_top = np.max(small, where=small == large, initial=0)
    if unmarked_top > 5 * small[marked].max(initial=0):
        return text.OTHER_MARK[mark]
    if population is not None and np.any(large > population):
        return mark
    if whole and is_broken(small).any():
        return text.OTHER_MARK[mark]
    if mark == "." and delimiter != ";" and not (whole and unmarked_top):
        return mark
    raise text.two_readings_error(column, position)
