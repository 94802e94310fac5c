"""Tables, data frames and arrays with a row for each step and a column for each node."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from sisnet.epidemics.states import MISSING
from sisnet.readers.limits import STATE_CELLS, check_limit
from sisnet.readers.states.head import Head, data_rows, name_is_clock
from sisnet.readers.states.options import StateOptions
from sisnet.readers.states.steps import Steps
from sisnet.readers.states.words import INVALID, StateCodes, not_a_state
from sisnet.readers.tables.cells import Column, as_cells, cell_text, quoted
from sisnet.readers.tables.clocks import time_columns
from sisnet.readers.tables.table import Row, Table, column_titles
from sisnet.readers.vocabulary import is_word, plain_name, says_only
from sisnet.runtime.arrays import Ints


def steps_of_rows(head: Head, rows: Iterable[Row], options: StateOptions) -> Steps:
    """The states are gathered row by row, so that only a byte of each cell is kept."""
    table, codes, (dropped, time) = head.table, StateCodes(options), _other_columns(head, options)
    names = _without(head.names, dropped) if any(head.names) else []
    coded, filled, numbers, times = bytearray(), 0, [], []
    for number, cells in data_rows(head, rows, blanks=time is None):
        row = codes.of(nodes := _without(cells, dropped))
        if (node := row.find(INVALID)) >= 0:
            name = quoted(names[node]) if names else str(node)
            raise not_a_state(table, number, nodes[node], name)
        coded += row
        check_limit(table.source, "states", len(coded), STATE_CELLS)
        filled = len(coded) if any(cells) else filled
        numbers.append(number)
        times.append(cells[time or 0].strip())
    if not filled:
        raise table.error("there are no node states below the header")
    states = codes.settled(table, coded)[:filled].reshape(-1, len(head.names) - len(dropped))
    # A separator at the end of each row leaves a column with neither name nor values.
    while states.shape[1] and not any(names[-1:]) and np.all(states[:, -1] == MISSING):
        states, names = states[:, :-1], names[:-1]
    words = f"{len(states)} rows, one for each step; {states.shape[1]} columns of nodes"
    if unused := [at for at in dropped if at != time]:
        words += f", but not {column_titles(head.names, unused)}"
    steps = Steps(states, _node_labels(head, names), None, words + codes.in_words())
    if time is None:
        return steps
    words = f"{steps.in_words}; times in column {column_titles(head.names, [time])}"
    clock = Column(table.source, head.names[time], numbers, times)
    return replace(steps, clock=clock, in_words=words)


def frame_steps(head: Head, options: StateOptions) -> Steps:
    """The states of a data frame are taken as one array."""
    frame, (dropped, time) = head.frame, _other_columns(head, options)
    names, nodes = _without(head.names, dropped), frame.iloc[:, np.delete(head.indices, dropped)]
    states = array_states(nodes.to_numpy(), head.table, names, options)
    steps = Steps(states, _node_labels(head, names), None, "a row for each step")
    if time is None:
        return steps
    times, rows = as_cells(frame.iloc[:, time]), range(1, len(frame) + 1)
    return replace(steps, clock=Column(head.table.source, head.names[time], rows, times))


def array_states(array: Any, table: Table, labels: list[str] | None, options: StateOptions) -> Ints:
    check_limit(table.source, "states", array.size, STATE_CELLS)
    values, is_told = np.asarray(array), options.positive or options.negative or options.missing
    if values.dtype.kind in "biuf" and not is_told:
        states: Ints = np.full(values.shape, INVALID, np.int8)
        states[values == 0], states[values == 1] = 0, 1
        # Without any 0, a -1 means susceptible and not missing.
        states[values == -1] = MISSING if np.any(values == 0) else 0
        states[np.isnan(values)] = MISSING
    else:
        codes = StateCodes(options)
        coded = bytearray(codes.of(map(cell_text, values.ravel())))
        states = codes.settled(table, coded).reshape(values.shape)
    if np.ma.is_masked(array):
        states[array.mask] = MISSING
    if states.size and states.max() == INVALID:
        step, node = np.unravel_index(states.argmax(), states.shape)
        name = quoted(labels[node]) if labels else str(node)
        raise not_a_state(table, int(step) + 1, cell_text(values[step, node]), name)
    return states


def _other_columns(head: Head, options: StateOptions) -> tuple[list[int], int | None]:
    """The columns that are no nodes, and the one of them that orders the steps."""
    names = head.names
    # Without a name to go by, only the first column can be the time.
    clocks = [at for at in head.labels if at == 0 or (names[at] and name_is_clock(names[at]))]
    clocks += [0] * is_word(plain_name(names[0]), "first_clock")
    given = [head.find(options.time_column, "--time-column")] if options.time_column else []
    time = next(iter(given + time_columns(head, clocks) + clocks), None)
    return sorted({*clocks, *given, *[len(names) - 1] * says_only(names[-1], "remark")}), time


def _without(cells: list[str], dropped: list[int]) -> list[str]:
    kept = cells.copy() if dropped else cells
    for column in reversed(dropped):
        del kept[column]
    return kept


def _node_labels(head: Head, names: list[str]) -> list[str]:
    if "" in names:
        raise head.table.error(f"node {names.index('') + 1} has no name in the header")
    for name, uses in Counter(names).most_common(1):
        if uses > 1:
            cause = f"the header names the node {quoted(name)} {uses} times"
            raise head.table.error(f"{cause}; if the first row is no header, give --no-header")
    return names
