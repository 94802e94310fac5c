"""A count column as numbers: its decimal mark, its unit, and the values that cannot be."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sisnet.readers.counts.names import is_rate_name, named_unit
from sisnet.readers.tables.cells import (
    OTHER_MARK,
    Column,
    doubtful_cell,
    is_number,
    name_words,
    no_number,
    numbers_among,
    two_readings_error,
)
from sisnet.readers.tables.table import Table
from sisnet.runtime.arrays import Bools, Floats, Ints

_LARGEST_COUNT = 1e12
_UNIT_FLAG = "--count-unit count, fraction or percent"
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

    def refuse_among(self, positions: Ints) -> None:
        for column, wrong, cause in self._found:
            if (own := wrong[positions]).any():
                position = int(positions[own.argmax()])
                raise column.error(position, cause(position))


@dataclass(frozen=True)
class Values:
    """Counts or fractions, NaN where missing, suppressed or wrong; and how they were written."""

    numbers: Floats
    is_suppressed: Bools
    unit: str
    mark: str
    warnings: tuple[str, ...]


def is_count(cell: str) -> bool:
    return is_number(cell) or bool(_IS_BOUND(cell))


def may_be_count(cell: str) -> bool:
    """Also a mark such as *, which is a count only where the column is known to hold them."""
    return is_number(cell) or bool(_SUPPRESSED.fullmatch(cell))


def suppressed_cells(column: Column) -> Bools:
    hidden = {c for c in set(column.cells) if not c.isdecimal() and _SUPPRESSED.fullmatch(c)}
    return np.fromiter(map(hidden.__contains__, column.cells), bool, len(column.cells))


def parse_values(
    column: Column,
    table: Table,
    faults: Faults,
    *,
    mark: str | None,
    unit: str | None,
    population: int | None,
    whole: bool,
    is_current: bool,
    tested: Floats | None,
) -> Values:
    """With `whole` the values are whole counts; else they are as written, percent as fractions.

    A share is of the number `tested`, or else of the population.
    """
    # People can fall ill again, so there can be more cases than people.
    most = population if is_current else None
    unit = unit or _written_unit(column, table)
    mark = mark or _likely_mark(column, table.delimiter, unit, most, whole)
    numbers, is_suppressed = _numbers(column, mark, "count", faults)
    numbers, warnings = faults.without(column, numbers, numbers < 0, "the count {} is negative"), []
    if unit is None:
        unit, doubt = _likely_unit(column, numbers, most if tested is None else None, whole)
        warnings += [f"{doubt}; if that is wrong, give {_UNIT_FLAG}"] if doubt else []
    if unit == "count":
        too_large = f"is above the population of {most}" if most else "is too large"
        numbers = faults.without(
            column, numbers, numbers > _LARGEST_COUNT, "the count {} " + too_large
        )
        if whole:
            hint = "for a share of the population give --count-unit, for thousands --decimal"
            cause = f"the count {{}} is not a whole number; {hint}"
            numbers = np.round(faults.without(column, numbers, _is_broken(numbers), cause))
        return Values(numbers, is_suppressed, unit, mark, tuple(warnings))
    full = 100 if unit == "percent" else 1
    cause = f"the count {{}} is above {full}, so it is no {unit}; see --count-unit"
    numbers = faults.without(column, numbers, numbers > full, cause) / full
    if whole:
        out_of = population if tested is None else tested
        if out_of is None:
            raise column.error(0, f"a {unit} gives a count only with --population")
        counts = numbers * out_of
        if np.any(abs(counts - (numbers := np.round(counts))) > 0.25):
            whom = population if tested is None else "those tested"
            warnings.append(f"each {unit} was rounded to a whole count out of {whom}")
    return Values(numbers, is_suppressed, unit, mark, tuple(warnings))


def parse_tested(
    column: Column, delimiter: str, mark: str | None, population: int | None, faults: Faults
) -> Floats:
    """The number tested in each row, NaN where missing."""
    mark = mark or _likely_mark(column, delimiter, "count", population, whole=True)
    numbers = _numbers(column, mark, "number tested", faults)[0]
    above = f"is above the population of {population}; see --tested-column none"
    for wrong, cause in (
        ((numbers < 0) | _is_broken(numbers), "is not a whole number of people"),
        (numbers > _LARGEST_COUNT, "is too large"),
        (numbers > (population or np.inf), above),
    ):
        numbers = faults.without(column, numbers, wrong, f"the number tested {{}} {cause}")
    return np.round(numbers)


def _numbers(column: Column, mark: str, what: str, faults: Faults) -> tuple[Floats, Bools]:
    (numbers, is_text), is_suppressed = numbers_among(column, mark), suppressed_cells(column)
    faults.add(column, is_text & ~is_suppressed, lambda at: no_number(column.cells[at], mark, what))
    return np.where(is_suppressed, np.nan, numbers), is_suppressed


def _is_broken(numbers: Floats) -> Bools:
    return abs(numbers - np.round(numbers)) > 1e-6


def _written_unit(column: Column, table: Table) -> str | None:
    """The unit that the cells or the header state."""
    if any(cell.endswith(("%", "％")) for cell in column.cells):
        return "percent"
    if is_rate_name(column.name):
        raise column.error(
            0, f"the column {column.name!r} holds a rate; turn it into counts or fractions"
        )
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
    seen = numbers[~np.isnan(numbers)]
    top, broken = seen.max(initial=0), _is_broken(seen).any()
    may_be_percent = "prevalence" in name_words(column.name) and top <= 100
    whole_as_percent = population is not None and not _is_broken(seen * population / 100).any()
    if broken and top <= 1:
        doubt = may_be_percent and whole_as_percent and top < 1 and len(seen) > 3
        return "fraction", "the prevalence was read as a fraction" if doubt else None
    if broken and may_be_percent and (whole or whole_as_percent):
        return "percent", None if whole_as_percent else "the prevalence was read as percent"
    doubt = may_be_percent and top > 0 and population != 100
    return "count", "the prevalence was read as a count" if doubt else None


def _likely_mark(
    column: Column, delimiter: str, unit: str | None, population: int | None, whole: bool
) -> str:
    """The decimal mark of a column whose only marks are like that of 1,200."""
    doubt = doubtful_cell(column)
    if doubt is None:
        return "."
    position, mark = doubt
    if unit in ("fraction", "percent"):
        return mark
    if delimiter == ",":
        return "."
    small, large = (numbers_among(column, reading)[0] for reading in (mark, OTHER_MARK[mark]))
    marked = small < large
    unmarked_top = np.max(small, where=small == large, initial=0)
    if unmarked_top > 5 * small[marked].max(initial=0):
        return OTHER_MARK[mark]
    if population is not None and np.any(large > population):
        return mark
    if whole and _is_broken(small).any():
        return OTHER_MARK[mark]
    if mark == "." and delimiter != ";" and not (whole and unmarked_top):
        return mark
    raise two_readings_error(column, position)
