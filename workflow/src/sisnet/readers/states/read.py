"""Node states over time, from a user's file or from Python objects."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from sisnet.epidemics.states import MISSING, NodeStates
from sisnet.readers.files import read_bytes, source_name
from sisnet.readers.limits import STATE_BYTES, STATE_CELLS, STATE_NODES, STATE_ROWS, check_limit
from sisnet.readers.states.by_node import has_node_rows, steps_of_nodes
from sisnet.readers.states.by_step import array_states, frame_steps, steps_of_rows
from sisnet.readers.states.by_test import has_test_rows, steps_of_tests
from sisnet.readers.states.head import Head, find_head, with_states
from sisnet.readers.states.options import StateOptions
from sisnet.readers.states.steps import Steps, in_time_order, runs_the_other_way
from sisnet.readers.tables.clocks import is_time_name
from sisnet.readers.tables.grid import FRAME, Grid, has_own_index, is_frame
from sisnet.readers.tables.header import first_rows
from sisnet.readers.tables.table import WHITESPACE, Row, Table, open_table, table_of
from sisnet.runtime.errors import InputError

_NO_OPTIONS = StateOptions()
# Enough for every node of a table of tests to come round again.
_HEAD_ROWS, _HEAD_CELLS, _FEWEST_ROWS = 20_000, 100_000, 60
_PACKED_ROW = re.compile("[01]{2,}")


def read_states(path: str | Path, options: StateOptions = _NO_OPTIONS) -> NodeStates:
    """A table with a row for each step, each node or each test; "-" is standard input."""
    source = source_name(path)
    table = open_table(read_bytes(path, STATE_BYTES), source, options.encoding, options.sheet)
    if table.text:
        check_limit(source, "rows", table.text.count(b"\n") - 1, STATE_ROWS)
        if table.delimiter != WHITESPACE:
            check_limit(source, "states", table.text.count(table.delimiter.encode()), STATE_CELLS)
    return _in_any_layout(replace(table, rows=_unpacked(table.rows)), options)


def as_states(data: Any, options: StateOptions = _NO_OPTIONS) -> NodeStates:
    """A path, or a data frame laid out as a file; a (steps, nodes) array; or a `Simulation`."""
    if isinstance(data, str | os.PathLike):
        return read_states(Path(data), options)
    if isinstance(data, NodeStates) or hasattr(data, "node_states"):
        if options != _NO_OPTIONS:
            raise InputError("these states are already read, and take no keywords on their layout")
        return data if isinstance(data, NodeStates) else data.node_states()
    if is_frame(data):
        return _frame_states(data, options)
    try:
        array = data.toarray() if hasattr(data, "toarray") else np.asanyarray(data)
    except ValueError as error:
        raise InputError("the states: the rows differ in length") from error
    table = table_of("the states", array if array.ndim == 2 else ())
    if array.ndim != 2:
        cause = "expected a row for each step and a column for each node"
        raise table.error(f"{cause}, got an array of shape {array.shape}")
    named = options.node_column or options.state_column or options.time_column or options.groups
    if named or options.rows == "tests":
        return _in_any_layout(table, options)
    states = array_states(array.T if options.rows == "nodes" else array, table, None, options)
    return _checked(table, Steps(states, None, None, "an array"), options)


def _in_any_layout(table: Table, options: StateOptions) -> NodeStates:
    rows = first_rows(table.rows, _HEAD_ROWS, _HEAD_CELLS, _FEWEST_ROWS)
    widest = max((len(cells) for _, cells in rows), default=0)
    check_limit(table.source, "columns", widest - 2, STATE_NODES)
    head, first = find_head(table, rows, options)
    read = _reader(head, options)
    return _checked(table, read(head, chain(rows[first:], table.rows), options), options)


def _frame_states(frame: Any, options: StateOptions) -> NodeStates:
    """An index that says more than the rows' positions comes first, as it would in a file."""
    if has_own_index(frame):
        levels = [name or "" for name in frame.index.names]
        frame = frame.reset_index(names=levels, allow_duplicates=True)
    check_limit(FRAME, "nodes", frame.shape[1] - 2, STATE_NODES)
    top = frame.iloc[: np.clip(_HEAD_CELLS // max(frame.shape[1], 1), _FEWEST_ROWS, _HEAD_ROWS)]
    head = replace(with_states(Grid.of_frame(top), options), frame=frame)
    if frame.empty:
        raise head.table.error("found no row of node states")
    if (read := _reader(head, options)) is steps_of_rows:
        return _checked(head.table, frame_steps(head, options), options)
    return _checked(head.table, read(head, Grid.of_frame(frame).rows(), options), options)


def _reader(
    head: Head, options: StateOptions
) -> Callable[[Head, Iterable[Row], StateOptions], Steps]:
    kind = options.rows or (len(head) and len(head.names) > 1 and _kind_of_rows(head, options))
    if kind in ("nodes", "tests"):
        if not len(head):
            raise head.table.error("found no table of node states in it")
        return steps_of_nodes if kind == "nodes" else steps_of_tests
    if options.groups:
        raise head.table.error(
            "--groups names a column of a table with a row for each test or each node, but this "
            "seems to have a row for each step; see --rows, or give a --network with a link for "
            "each pair in a group"
        )
    return steps_of_rows


def _kind_of_rows(head: Head, options: StateOptions) -> str:
    if not options.time_column and has_node_rows(head, options):
        return "nodes"
    is_told = options.node_column or options.state_column
    if has_test_rows(head) or (is_told and (options.time_column or sum(head.has_states) < 2)):
        return "tests"
    return "nodes" if is_told else "steps"


def _checked(table: Table, steps: Steps, options: StateOptions) -> NodeStates:
    steps = in_time_order(steps, table, options.date_order)
    length, nodes = steps.states.shape
    if length < 2 or nodes < 2:
        raise table.error(f"needs at least two steps of two nodes; found {length} by {nodes}")
    check_limit(table.source, "nodes", nodes, STATE_NODES)
    is_sure = options.rows or (steps.clock and is_time_name(steps.clock.name, visits=True))
    if not is_sure and runs_the_other_way(steps.states):
        raise table.error(
            f"as it was read ({steps.in_words}), states last from one node to the next and not "
            "over time, so the table seems turned; give --rows nodes or --rows steps"
        )
    labels = tuple(steps.names or map(str, range(nodes)))
    absent = np.count_nonzero(steps.states == MISSING)
    return NodeStates(
        np.ascontiguousarray(steps.states), labels, steps.warnings + table.name_warnings(labels),
        steps.in_words + (f"; states missing: {absent}" if absent else ""), steps.times,
        steps.time_unit, steps.groups, table.source,
    )  # fmt: skip


def _unpacked(rows: Iterable[Row]) -> Iterator[Row]:
    """Rows such as 0110 as a cell for each digit."""
    for number, cells in rows:
        is_packed = len(cells) == 1 and _PACKED_ROW.fullmatch(cells[0])
        yield number, list(cells[0]) if is_packed else cells
