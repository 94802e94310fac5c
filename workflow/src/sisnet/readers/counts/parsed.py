"""A table's columns as times and numbers, with what is wrong kept for the series it is in."""

from dataclasses import dataclass, replace

import numpy as np

from sisnet.readers.counts.columns import CountColumns
from sisnet.readers.counts.layout import count_columns
from sisnet.readers.counts.options import NO_COLUMN, CountOptions
from sisnet.readers.counts.values import (
    Faults,
    Values,
    parse_tested,
    parse_values,
    suppressed_cells,
)
from sisnet.readers.files import clean_name
from sisnet.readers.tables.cells import Column, is_missing, is_number, shown_decimal_mark
from sisnet.readers.tables.table import Table
from sisnet.readers.tables.times import Times, is_time, parse_times
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.errors import InputError
from sisnet.storage.tables import from_text


@dataclass(frozen=True)
class Parsed:
    table: Table
    options: CountOptions
    columns: CountColumns
    # Each series' positions in the columns, in the order of the file.
    groups: dict[str, Ints]
    times: Times
    values: Values
    tested: Floats | None
    # Recoveries, and then deaths.
    outflows: list[tuple[Column, Floats]]
    faults: Faults


def parse_table(
    table: Table, name: str, options: CountOptions, population: int | None, whole: bool
) -> Parsed:
    """`name` is for a table without a series column. With `whole`, shares become counts."""
    columns, faults = count_columns(table, options), Faults()
    if columns.kind == "current" and options.recovery_column not in (None, NO_COLUMN):
        if columns.recovered and options.count_kind:
            raise InputError("--recovery-column goes with cumulative or new cases, not current")
        columns = replace(columns, kind="cumulative") if columns.recovered else columns
    every_row: Ints = np.arange(len(columns.count.cells))
    groups = _groups(columns.series) if columns.series else {name: every_row}
    time_mark = shown_decimal_mark(columns.time) if is_number(columns.time.cells[0]) else None
    count_mark = shown_decimal_mark(columns.count)
    mark = options.decimal or count_mark or time_mark
    times = _times(columns, table, options, options.decimal or time_mark or count_mark, faults)
    tested = None
    if columns.tested:
        if columns.kind != "current":
            raise InputError(
                f"{table.source}: a number tested goes with those infected now, not with "
                f"{columns.kind} cases; for the share of cases that is found, give --reporting"
            )
        tested = parse_tested(columns.tested, table.delimiter, mark, population, faults)
    values = parse_values(
        columns.count, table, faults, mark=mark, unit=options.count_unit, population=population,
        whole=whole, is_current=columns.kind == "current", tested=tested,
    )  # fmt: skip
    if columns.tested and tested is not None:
        values = _within_tested(columns.count, columns.tested, values, tested, faults)
    outflows = []
    for column in filter(None, (columns.recovered, columns.deaths)):
        gone = parse_values(
            replace(column, name=""), table, Faults(), mark=mark or values.mark, unit=values.unit,
            population=population, whole=whole, is_current=False, tested=None,
        )  # fmt: skip
        outflows.append((column, gone.numbers))
    return Parsed(table, options, columns, groups, times, values, tested, outflows, faults)


def _times(
    columns: CountColumns, table: Table, options: CountOptions, mark: str | None, faults: Faults
) -> Times:
    def parse(column: Column) -> Times:
        order, system = options.date_order, options.week_system
        return parse_times(column, table.delimiter, mark, order, system, table.counts_from_1904)

    column = columns.time
    try:
        return parse(column)
    except InputError:
        wrong = {cell for cell in set(column.cells) if not is_time(cell)}
        right = next((cell for cell in column.cells if cell not in wrong), None)
        if not (columns.series and wrong and right):
            raise
    faults.add(
        column,
        np.array([cell in wrong for cell in column.cells]),
        lambda at: (
            "the row has a count but no time"
            if is_missing(column.cells[at])
            else f"the time {column.shown(at)} is neither a number nor a date with a year"
        ),
    )
    return parse(replace(column, cells=[right if c in wrong else c for c in column.cells]))


def _within_tested(
    count: Column, column: Column, values: Values, tested: Floats, faults: Faults
) -> Values:
    is_withheld = values.is_suppressed | suppressed_cells(column)
    has_count = np.array([not is_missing(cell) for cell in count.cells]) & ~is_withheld
    cause = "the count has no number tested; fill that in, or give --tested-column none"
    faults.add(count, np.isnan(tested) & has_count, lambda _: cause)
    faults.add(
        count,
        values.numbers > tested,
        lambda at: (
            f"the count {count.shown(at)} is above the {tested[at]:g} tested; see --tested-column"
        ),
    )
    # Where nobody was tested, a zero is no count.
    numbers = np.where(tested > 0, values.numbers, np.nan)
    return replace(values, numbers=numbers, is_suppressed=is_withheld)


def _groups(column: Column) -> dict[str, Ints]:
    names = {cell: from_text(clean_name(cell)) for cell in set(column.cells)}
    groups: dict[str, list[int]] = {}
    for position, cell in enumerate(column.cells):
        groups.setdefault(names[cell], []).append(position)
    if "" in groups:
        raise column.error(groups[""][0], "the series has no name; write it in every row")
    return {name: np.array(positions) for name, positions in groups.items()}
