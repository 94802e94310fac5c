"""Tables with a row for each test: a time, a node and its state."""

import re
from array import array
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from sisnet.epidemics.states import MISSING
from sisnet.readers.limits import STATE_CELLS, STATE_NODES, check_limit
from sisnet.readers.networks.labels import plain_numbers, renumbered
from sisnet.readers.states.groups import GroupColumns
from sisnet.readers.states.head import Head, data_rows, is_no_data, names_a_node, node_name
from sisnet.readers.states.options import StateOptions
from sisnet.readers.states.steps import Steps, read_times
from sisnet.readers.states.words import INVALID, StateCodes, not_a_state
from sisnet.readers.tables.cells import Column, as_cells, is_missing, quoted, taken
from sisnet.readers.tables.clocks import is_time_name, time_columns
from sisnet.readers.tables.dates import is_date
from sisnet.readers.tables.table import Row, Table, column_titles
from sisnet.readers.vocabulary import says
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.errors import InputError

# A column with more spellings than this holds no states.
_MOST_SPELLINGS = 8


def has_test_rows(head: Head) -> bool:
    """Whether a column of nodes comes round again, which in a row for each step none does."""
    rows, times, labels = len(head), _time_columns(head), _label_columns(head)
    repeated = [at for at in labels if head.distinct(at) <= 0.75 * rows]
    if times and any(names_a_node(head.names[at]) and not head.has_states[at] for at in repeated):
        return True
    # Without such a name: the times repeat too, but seldom with the same node.
    clocks = times or [at for at in repeated if head.has_times(at)]
    nodes = [at for at in labels[:8] if head.distinct(at) > 1]
    return any(
        head.distinct(time) <= 0.75 * rows and head.distinct(time, node) > 0.4 * rows
        for time in clocks[:8]
        for node in nodes
        # The first rows of a large study may all be of one visit.
        if node != time and (node in repeated or (rows > 1000 and head.distinct(time) == 1))
    )


def steps_of_tests(head: Head, rows: Iterable[Row], options: StateOptions) -> Steps:
    """A node that has no row at some time is missing then."""
    table, source = head.table, head.table.source
    when, who, what = _find_columns(head, options)
    codes, coded, grouping = StateCodes(options), bytearray(), GroupColumns(head, options)
    times: dict[str, int] = {}
    nodes: dict[tuple[str, ...], int] = {}
    numbers, time_of, node_of = array("q"), array("i"), array("i")
    for number, cells in data_rows(head, rows):
        time, node = cells[when].strip(), tuple([cells[at] for at in who])
        state = cells[what]
        if time not in times or node not in nodes:
            if is_no_data([time], [state], codes) or is_no_data(node, [state], codes):
                continue
            if is_missing(time):
                raise table.error("the test has no time", number)
        if (code := codes[state]) == INVALID:
            raise not_a_state(table, number, state, quoted(node[-1]))
        coded.append(code)
        numbers.append(number)
        time_of.append(times.setdefault(time, len(times)))
        node_of.append(nodes.setdefault(node, len(nodes)))
        if grouping.places:
            grouping.note(number, node_of[-1], cells)
    if not coded:
        raise table.error("there are no node states below the header")
    check_limit(source, "nodes", len(nodes), STATE_NODES)
    labels, positions = _node_labels(table, list(nodes), np.array(node_of), np.array(numbers))
    node_at, groups = positions[node_of], grouping.of_nodes(labels, positions)
    clock = Column(source, head.names[when], _first_rows(time_of, numbers), list(times))
    clock, time_at = _distinct_times(head, when, clock, np.array(time_of), node_at, options)
    check_limit(source, "states", len(clock.cells) * len(labels), STATE_CELLS)
    values = codes.settled(table, coded)
    states = np.full((len(clock.cells), len(labels)), MISSING, np.int8)
    known = np.flatnonzero(values != MISSING)
    states[time_at[known], node_at[known]] = values[known]
    for at in known[states[time_at[known], node_at[known]] != values[known]][:1]:
        same = np.flatnonzero((time_at == time_at[at]) & (node_at == node_at[at]))
        other = same[values[same] == 1 - values[at]][0]
        raise InputError(
            f"{source}, rows {numbers[min(at, other)]} and {numbers[max(at, other)]}: the node "
            f"{quoted(labels[node_at[at]])} has two states at the time {clock.shown(time_at[at])}; "
            "keep one, or see --time-column and --node-column, which may name two columns"
        )
    titles = [column_titles(head.names, at) for at in ([when], who, [what])]
    words = "{} rows, one for each test; columns {} (time), {} (node) and {} (state)"
    warnings = []
    if 2 * len(known) < states.size:
        warnings.append(
            f"only {len(known) / states.size:.0%} of the nodes were tested at each time; "
            "if they were seen in rounds, give the rounds' --time-column"
        )
    words = words.format(len(values), *titles) + codes.in_words()
    return Steps(states, labels, clock, words, tuple(warnings), groups)


def _first_rows(positions: Iterable[int], numbers: Iterable[int]) -> list[int]:
    return np.asarray(numbers)[np.unique(np.asarray(positions), return_index=True)[1]].tolist()


def _node_labels(
    table: Table, nodes: list[tuple[str, ...]], node_of: Ints, numbers: Ints
) -> tuple[list[str], Ints]:
    """The labels in the order of their first rows, and each node's position among them."""
    rows = _first_rows(node_of, numbers)
    names = plain_numbers([node_name(table, *own) for own in zip(rows, nodes, strict=True)])
    labels = list(dict.fromkeys(names))
    return labels, renumbered(names, labels, np.arange(len(names)))


def _distinct_times(
    head: Head, when: int, clock: Column, time_of: Ints, node_of: Ints, options: StateOptions
) -> tuple[Column, Ints]:
    """One cell for each time, be it spelled two ways, and each row's position among them."""
    ranks = None
    if head.frame is not None:
        own = head.frame.iloc[np.array(clock.rows) - 1, when]
        clock = replace(clock, cells=as_cells(own))
        ranks = own.cat.codes.to_numpy() if getattr(own.dtype, "ordered", False) else None
    try:
        values: Floats | Ints = read_times(clock, head.table, options.date_order).values
    except InputError:
        # Words such as "baseline" serve as ordered categories, or in one order for every node.
        by_node = np.argsort(node_of, kind="stable")
        falls = (np.diff(time_of[by_node]) < 0) & (np.diff(node_of[by_node]) == 0)
        if (falls.any() and ranks is None) or is_date(clock.cells[0]):
            raise
        values = np.arange(len(clock.cells)) if ranks is None else ranks
    _, firsts, position = np.unique(values, return_index=True, return_inverse=True)
    rows = [clock.rows[at] for at in firsts]
    return replace(clock, rows=rows, cells=taken(clock.cells, firsts)), position[time_of]


def _time_columns(head: Head) -> list[int]:
    """A column of states such as day_1 is none."""
    visits = [i for i in head.indices if head.has_states[i] and re.search(r"\d", head.names[i])]
    return time_columns(head, sorted(set(head.indices).difference(visits)), visits=True)


def _label_columns(head: Head) -> list[int]:
    times = set(_time_columns(head))
    return [
        at
        for at, name in enumerate(head.names)
        if at not in times
        and (names_a_node(name) or not head.has_states[at])
        and not says(name, "remark")
        and 2 * head.columns[at].count("") < len(head)
    ]


def _find_columns(head: Head, options: StateOptions) -> tuple[int, tuple[int, ...], int]:
    time = head.find(options.time_column, "--time-column") if options.time_column else None
    state = head.find(options.state_column, "--state-column") if options.state_column else None
    node = tuple(head.find_all(options.node_column, "--node-column"))
    nodes = [node] if node else [(at,) for at in _label_columns(head) if at not in (time, state)]
    times = [time] if time is not None else _time_columns(head)
    times = times or [at for at in _label_columns(head) if head.has_times(at)]
    time, node = _best_key(head, [(t, n) for t in times for n in nodes if t not in (*n, state)])
    groups = GroupColumns(head, options).places
    state = _state_column(head, time, node, groups) if state is None else state
    if state in node:
        raise head.table.error("the node and the state must be different columns")
    return time, node, state


def _best_key(head: Head, keys: list[tuple[int, tuple[int, ...]]]) -> tuple[int, tuple[int, ...]]:
    """The time and the node that best tell the rows apart, with the fewest empty cells."""
    rows = len(head)

    def merit(key: tuple[int, tuple[int, ...]]) -> tuple[float, ...]:
        time, node = key
        apart, nodes, times = head.distinct(time, *node), head.distinct(*node), head.distinct(time)
        named = names_a_node(head.names[node[0]]) * (nodes < rows or times == 1)
        is_full = apart > 0.9 * rows
        is_plain = named == 2 and not head.has_states[node[0]]
        return (is_plain, is_full, named, apart / (nodes * times), is_time_name(head.names[time]))

    ranked = sorted(keys[:200], key=merit, reverse=True)
    if not ranked or (ranked[0][1][0], (ranked[0][0],)) in ranked:
        raise head.table.error(
            "this seems to have a row for each test, but which columns hold the "
            "times and the nodes is not plain; give --time-column and --node-column, or --rows"
        )
    return ranked[0]


def _state_column(head: Head, time: int, node: tuple[int, ...], groups: list[int]) -> int:
    """A state changes within a node, which its sex or its pen does not."""
    left = [
        at
        for at in head.indices
        if at not in (time, *node)
        and head.distinct(at) <= _MOST_SPELLINGS + 20 * head.has_states[at]
    ]
    named = [at for at in left if says(head.names[at], "result")]
    changing = [at for at in left if head.distinct(at, *node) > head.distinct(*node)]
    left = sorted(set(changing or left).difference(_time_columns(head)))
    found = [at for at in left if at in named] or [at for at in left if head.has_states[at]] or left
    found = [at for at in found if head.has_states[at]] or found
    found = [at for at in found if at not in groups] or found
    return head.only(found, "the tests' results", "--state-column, or see --rows")
