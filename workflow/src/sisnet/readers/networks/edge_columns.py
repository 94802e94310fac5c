"""Which columns of an edge list hold the nodes, the time and the weight."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from sisnet.readers.networks.edge_rows import EdgeLayout
from sisnet.readers.networks.node_columns import bond, guess_node_columns
from sisnet.readers.networks.options import NetworkOptions
from sisnet.readers.networks.sample import Cells, Sample, take_sample
from sisnet.readers.tables.cells import is_number, quoted
from sisnet.readers.tables.clocks import is_time_name
from sisnet.readers.tables.table import Row, Table, column_titles, find_column
from sisnet.readers.vocabulary import is_word, says
from sisnet.runtime.errors import InputError

_QUOTED_ROW_NAME = re.compile(rb'\n"\d+"[^\n]*\s*\Z')
# No count of contacts is this large; a time in seconds since 1970 is.
_UNIX_TIME = 1e8


@dataclass(frozen=True)
class EdgeColumns:
    ends: tuple[int, int]
    # Set only for --min-weight: the weights' column, and their key where that holds dictionaries.
    weight: int | None
    weight_key: str | None
    in_words: str


def find_edge_columns(
    table: Table, head: list[Row], layout: EdgeLayout, sample: Sample, options: NetworkOptions
) -> tuple[EdgeLayout, EdgeColumns]:
    """The columns by the user's word, else by the header's, else by what they hold."""
    if _has_row_names(table, layout, sample):
        named = layout.ends and (layout.ends[0] + 1, layout.ends[1] + 1)
        layout = replace(layout, names=("", *layout.names), ends=named, width=len(sample.columns))
    is_named = len(layout.names) <= layout.width
    names = [*(layout.names if is_named else ()), *[""] * layout.width][: layout.width]
    ends = _stated_ends(table.source, names, options) or layout.ends
    ends = ends or guess_node_columns(table, names, sample)
    # Unless it could be an edge of the first two columns, 0,1,2 is the header that pandas writes.
    top = [cells for _, cells in head[layout.first :][:1]]
    is_numbered = top == [[*map(str, range(len(names)))]]
    if is_numbered and min(ends) > 0 and options.header is None and not layout.has_header:
        layout, sample = _below_numbers(table, head, layout, sample)
    others = [at for at in range(layout.width) if at not in ends and sample.columns[at].is_filled]
    time = next((at for at in others if _is_time(at, names[at], ends, sample)), None)
    others = [at for at in others if at != time]
    words = [f"nodes in columns {' and '.join(column_titles(names, [end]) for end in ends)}"]
    if time is not None:
        span = _span(sample.columns[time], sample.is_whole)
        words.append(f"times in column {column_titles(names, [time])}{span}, taken together")
    weight = key = None
    if options.min_weight:
        is_timed = time is not None and time < min(ends)
        after = None if is_timed else max(ends) + 1
        weight, key = _weights(table.source, names, others, after, sample, options.weight_column)
        title = quoted(key) if key else weight is not None and column_titles([*names, ""], [weight])
        words.append(f"weights in column {title}" if title else "each row weighs 1")
    elif any(at > min(ends) for at in others):
        note = "weights or other columns beside the two nodes were ignored"
        layout = replace(layout, notes=(*layout.notes, note))
    return layout, EdgeColumns(ends, weight, key, "; ".join(words))


def _stated_ends(source: str, names: list[str], options: NetworkOptions) -> tuple[int, int] | None:
    if not options.node_columns:
        return None
    one, other = (find_column(source, names, end, "--node-columns") for end in options.node_columns)
    if one == other:
        raise InputError(f"{source}: --node-columns needs two different columns")
    return one, other


def _below_numbers(
    table: Table, head: list[Row], layout: EdgeLayout, sample: Sample
) -> tuple[EdgeLayout, Sample]:
    """The first row is an edge after all where the row numbers count on from it."""
    if sample.columns[0].cells[1:3] == ("1", "2"):
        return layout, sample
    notes = (*layout.notes, "the first row was taken as a header; if it is none, give --no-header")
    layout = replace(layout, first=layout.first + 1, has_header=True, notes=notes)
    return layout, take_sample(table, head, layout)


def _has_row_names(table: Table, layout: EdgeLayout, sample: Sample) -> bool:
    """R's write.table numbers the rows, and leaves that column out of the header."""
    columns = sample.columns
    if not 2 <= len(layout.names) == len(columns) - 1 or not columns[0].counts_rows:
        return False
    if _QUOTED_ROW_NAME.search((table.text or b"")[-2000:]):
        return True
    # Otherwise it may be the last column, of weights, that has no name.
    one, other = layout.ends or (0, 1)
    return bond(columns[one + 1], columns[other + 1]) >= bond(columns[one], columns[other]) - 1


def _is_time(at: int, name: str, ends: tuple[int, int], sample: Sample) -> bool:
    column = sample.columns[at]
    if is_time_name(name) or column.has_dates:
        return not says(name, "weight")
    if not is_word(name, "unnamed") or not len(column.numbers):
        return False
    if at < min(ends):
        is_index = column.counts_rows and not column.is_clock
        return not is_index
    return column.numbers.min() > _UNIX_TIME or _orders_repeats(column, ends, sample)


def _orders_repeats(column: Cells, ends: tuple[int, int], sample: Sample) -> bool:
    """Whether a pair's later rows have larger values, as times do and weights do not."""
    pairs = zip(*(sample.columns[end].cells for end in ends), strict=True)
    last: dict[tuple[str, ...], float] = {}
    steps = []
    for pair, value in zip(pairs, column.numbers, strict=True):
        if pair in last:
            steps.append(value - last[pair])
        last[pair] = value
    is_telling = len(steps) >= 8 or (
        column.is_ordered and (len(column.cells) > 5 or column.is_clock)
    )
    return bool(steps) and is_telling and min(steps) >= 0 and 2 * steps.count(0) < len(steps)


def _span(column: Cells, is_whole: bool) -> str:
    """The first and the last time, where the sample shows them."""
    numbers, cells = column.numbers, column.cells
    if len(numbers) and (is_whole or np.all(np.diff(numbers) >= 0)):
        return f" from {numbers.min():.15g} to {numbers.max():.15g}"
    is_sorted = column.has_dates and all(one <= other for one, other in pairwise(cells))
    return f" from {quoted(cells[0])} to {quoted(cells[-1])}" if is_sorted else ""


def _weights(
    source: str,
    names: list[str],
    others: list[int],
    after: int | None,
    sample: Sample,
    wanted: str | None,
) -> tuple[int | None, str | None]:
    """The column that is named as a weight, or else the bare numbers just `after` the nodes."""
    if wanted == "none":
        return None, None
    if sample.dictionaries:
        if wanted and not any(repr(wanted) in row for row in sample.dictionaries):
            raise InputError(f"{source}: --weight-column names {wanted!r}, but no edge has that")
        return 2, wanted or "weight"
    # Where only some edges have a weight, the usual row lacks that column.
    names = names + [""] * sample.has_longer_rows
    if wanted is not None:
        return find_column(source, names, wanted, "--weight-column"), None
    named = [at for at in others if names[at].lower() == "weight"]
    named = named or [at for at in others if says(names[at], "weight")]
    if len(named) > 1:
        raise InputError(
            f"{source}: the columns {column_titles(names, named)} could each be the weight; "
            "give --weight-column, or --weight-column none to count the rows"
        )
    if named:
        return named[0], None
    if after in others and is_word(names[after], "unnamed"):
        return after if any(map(is_number, sample.columns[after].cells)) else None, None
    return after if sample.has_longer_rows and after == len(names) - 1 else None, None
