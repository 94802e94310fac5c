"""Tables, data frames and arrays with a row for each step and a column for each node."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

import numpy as np

from sisnet.epidemics.states import MISSING
from sisnet.readers.limits import STATE_CELLS, check_limit
from sisnet.readers.states.columns import fitted, is_comment
from sisnet.readers.states.layout import Layout, find_layout, name_is_clock
from sisnet.readers.states.options import StateOptions
from sisnet.readers.states.steps import Steps
from sisnet.readers.states.words import INVALID, StateCodes, not_a_state
from sisnet.readers.tables.cells import Column, cell_text, quoted
from sisnet.readers.tables.table import Row, Table, column_titles, find_column
from sisnet.runtime.arrays import Ints
from sisnet.runtime.errors import InputError

_HEAD_ROWS = 60


def steps_of_rows(table: Table, head: list[Row], options: StateOptions) -> Steps:
    """`head` is the rows already taken from the table."""
    layout, codes = find_layout(table, head[:_HEAD_ROWS], options), StateCodes(options)
    states, clock = _gather(table.source, chain(head[layout.first :], table.rows), layout, codes)
    names = layout.names and _without(layout.names, layout.dropped)
    # A separator at the end of each row leaves a column with neither name nor values.
    while states.shape[1] and not (names and names[-1]) and np.all(states[:, -1] == MISSING):
        states, names = states[:, :-1], names and names[:-1]
    titles = layout.names or [""] * layout.width
    words = f"{len(states)} rows, one for each step; {states.shape[1]} columns of nodes"
    if unused := [at for at in layout.dropped if at != layout.clock]:
        words += f", but not {column_titles(titles, unused)}"
    words += codes.in_words()
    if layout.clock is not None:
        words += f"; times in column {column_titles(titles, [layout.clock])}"
    return Steps(states, names, clock, words)


def frame_steps(frame: Any, options: StateOptions) -> Steps:
    source = "the data frame"
    names = [str(name) for name in frame.columns]
    codes = StateCodes(options)
    dropped = [
        column
        for column, name in enumerate(names)
        if name_is_clock(name)
        and INVALID in codes.of([cell_text(value) for value in frame.iloc[:_HEAD_ROWS, column]])
    ]
    time = dropped[-1] if dropped else None
    if options.time_column is not None and options.time_column not in frame.index.names:
        time = find_column(source, names, options.time_column, "--time-column")
        dropped = sorted({*dropped, time})
    nodes = frame.iloc[:, np.delete(np.arange(len(names)), dropped)] if dropped else frame
    labels = _without(names, dropped)
    states = array_states(nodes.to_numpy(), source, labels, options)
    times = frame.index if time is None else frame.iloc[:, time]
    cells = [cell_text(value) for value in times]
    clock = Column(source, str(times.name or ""), range(1, len(frame) + 1), cells)
    # An index of bare positions may have been left by slicing or joining frames.
    is_timed = bool(dropped) or any(frame.index.names) or frame.index.dtype.kind in "mM"
    return Steps(states, labels, clock if is_timed else None, "a row for each step")


def array_states(array: Any, source: str, labels: list[str] | None, options: StateOptions) -> Ints:
    check_limit(source, "states", array.size, STATE_CELLS)
    values = np.asarray(array)
    if values.dtype.kind in "biuf" and not (
        options.positive or options.negative or options.missing
    ):
        states: Ints = np.full(values.shape, INVALID, np.int8)
        states[values == 0], states[values == 1] = 0, 1
        # Without any 0, a -1 means susceptible and not missing.
        states[values == -1] = MISSING if np.any(values == 0) else 0
        states[np.isnan(values)] = MISSING
    else:
        codes = StateCodes(options)
        coded = bytearray(codes.of(map(cell_text, values.ravel())))
        states = codes.settled(source, coded).reshape(values.shape)
    if np.ma.is_masked(array):
        states[array.mask] = MISSING
    if states.size and states.max() == INVALID:
        step, node = np.unravel_index(states.argmax(), states.shape)
        name = quoted(labels[node]) if labels else str(node)
        raise not_a_state(f"{source}, row {step + 1}", cell_text(values[step, node]), name)
    return states


def _without(cells: list[str], dropped: list[int]) -> list[str]:
    kept = cells.copy() if dropped else cells
    for column in reversed(dropped):
        del kept[column]
    return kept


def _gather(
    source: str, rows: Iterable[Row], layout: Layout, codes: StateCodes
) -> tuple[Ints, Column | None]:
    """The states row by row, so that only a byte of each cell is kept, and the time column."""
    states, filled = bytearray(), 0
    numbers, times = [], []
    for number, cells in rows:
        is_blank = not any(map(str.strip, cells))
        if is_comment(cells) or (is_blank and layout.clock is not None):
            continue
        if len(cells) != layout.width:
            cells = [""] * layout.width if is_blank else fitted(source, number, cells, layout.width)
        nodes = _without(cells, layout.dropped)
        row = codes.of(nodes)
        if INVALID in row:
            node = row.index(INVALID)
            names = layout.names and _without(layout.names, layout.dropped)
            name = quoted(names[node]) if names else str(node)
            raise not_a_state(f"{source}, row {number}", nodes[node], name)
        states += row
        check_limit(source, "states", len(states), STATE_CELLS)
        filled = filled if is_blank else len(states)
        if layout.clock is not None:
            numbers.append(number)
            times.append(cells[layout.clock].strip())
    nodes_in_row = layout.width - len(layout.dropped)
    if not filled:
        raise InputError(f"{source}: there are no node states below the header")
    array = codes.settled(source, states)[:filled].reshape(-1, nodes_in_row)
    if layout.clock is None:
        return array, None
    return array, Column(source, layout.names[layout.clock] if layout.names else "", numbers, times)
