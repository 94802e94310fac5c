"""Tables with a row for each node and a column for each visit."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from sisnet.readers.limits import STATE_CELLS, STATE_NODES, check_limit
from sisnet.readers.states.groups import GroupColumns
from sisnet.readers.states.head import (
    Head,
    data_rows,
    is_no_data,
    name_is_clock,
    names_a_node,
    node_name,
)
from sisnet.readers.states.options import StateOptions
from sisnet.readers.states.steps import Steps, persistence
from sisnet.readers.states.words import INVALID, StateCodes, not_a_state
from sisnet.readers.tables.cells import Column, as_cells, kind_of, quoted
from sisnet.readers.tables.clocks import is_time_name
from sisnet.readers.tables.dates import is_date
from sisnet.readers.tables.table import Row, column_titles
from sisnet.readers.vocabulary import is_word, plain_name, says
from sisnet.runtime.errors import InputError

_DATES = "dates"
_R_DATE = re.compile(r"X\d{4}\.\d\d\.\d\d")


def has_node_rows(head: Head, options: StateOptions) -> bool:
    """Whether the header names visits, or the first cells name nodes."""
    if is_time_name(head.names[0], visits=True) and not head.has_states[0]:
        return False
    families = _families(head)
    stem = max(families, key=lambda stem: _size(head, families[stem]), default="")
    visits, words = families[stem], plain_name(stem)
    is_family = len(visits) > 1 and 2 * len(visits) >= sum(head.has_states)
    if is_family and len(words) > 1 and is_time_name(words, visits=True):
        return True
    label = _label_column(head, visits)
    if label is None or head.distinct(label) < 0.75 * len(head):
        return False
    if any(is_time_name(head.names[at], visits=True) and head.has_times(at) for at in (0, 1)):
        return names_a_node(head.names[label]) == 2 and is_family
    if names_a_node(head.names[label]) == 2:
        return True
    if not any(head.names):
        first = "".join(head.columns[label][:3])
        return not any(map(str.isdigit, first)) or _names_nodes(_stem(head, label))
    if not is_family or _names_nodes(words):
        return False
    cells, is_named = head.columns[label], names_a_node(head.names[label])
    if not all(map(str.isdecimal, cells)):
        return not _may_be_steps(head, label)
    if options.node_column or not is_named:
        return bool(options.node_column)
    is_serial = cells[0] in ("0", "1") and tuple(cells[1:]) == tuple(
        str(int(cells[0]) + row) for row in range(1, len(cells))
    )
    return not is_serial or _lasts_along_rows(head, visits, options)


def _lasts_along_rows(head: Head, visits: list[int], options: StateOptions) -> bool:
    """Ids 1, 2, 3 under a header of V1, V2, V3 could number either, so the states must tell."""
    codes = StateCodes(options)
    # In the order of their numbers.
    visits = sorted(visits, key=lambda at: (len(head.names[at]), head.names[at]))[:400]
    coded = bytearray(b"".join(codes.of(head.columns[at]) for at in visits))
    in_time, across, chance = persistence(codes.settled(head.table, coded).reshape(len(visits), -1))
    # States that flip speak for time as much as states that last.
    if max(in_time, across) - abs(min(in_time, across)) < chance:
        raise head.table.error(
            "its numbered rows may be nodes or steps; give --rows nodes or --rows steps"
        )
    return in_time > across


def steps_of_nodes(head: Head, rows: Iterable[Row], options: StateOptions) -> Steps:
    table, source, names = head.table, head.table.source, head.names
    stated = head.find_all(options.node_column, "--node-column")
    grouping = GroupColumns(head, options)
    others = {*stated, *grouping.places}
    visits = [at for at in _visit_columns(head, options.state_column) if at not in others]
    shared = [at for at in grouping.places if head.distinct(at) < len(head)]
    label = _label_column(head, visits + shared)
    named_by = stated or ([] if label is None else [label])
    codes, coded = StateCodes(options), bytearray()
    seen: dict[str, int] = {}
    for number, cells in data_rows(head, rows):
        row, naming = codes.of([cells[at] for at in visits]), [cells[at] for at in named_by]
        if is_no_data(naming, (cells[at] for at in visits), codes):
            continue
        name = node_name(table, number, naming) or str(len(seen))
        if INVALID in row:
            raise not_a_state(table, number, cells[visits[row.index(INVALID)]], quoted(name))
        if seen.setdefault(name, number) != number:
            raise InputError(
                f"{source}, rows {seen[name]} and {number}: both are of the node {quoted(name)}; "
                "see --node-column, which may name two columns, and --rows"
            )
        coded += row
        grouping.note(number, len(seen) - 1, cells)
        check_limit(source, "states", len(coded), STATE_CELLS)
        check_limit(source, "nodes", len(seen), STATE_NODES)
    states = codes.settled(table, coded).reshape(len(seen), len(visits)).T
    titles: Sequence[str] = [names[at] for at in visits]
    if head.frame is not None:
        # Beside the name of a column of nodes, the visits' dates or numbers are mere objects.
        typed = as_cells(head.frame.columns[visits].infer_objects())
        titles = titles if kind_of(typed) == "U" else typed
    clock = Column(f"{source}'s header", "", [1] * len(visits), titles) if all(titles) else None
    if clock and len(set(titles)) < len(titles):
        raise table.error("two visits have the same name in the header")
    words = f"{len(seen)} rows, one for each node"
    words += f", named in column {column_titles(names, named_by)}" if named_by else ""
    words += f"; {len(visits)} columns of visits"
    unused = sorted(set(head.indices).difference(visits, named_by, others))
    if unused := [at for at in unused if names[at]]:
        words += f", but not {column_titles(names, unused)}"
    labels = list(seen)
    return Steps(states, labels, clock, words + codes.in_words(), (), grouping.of_nodes(labels))


def _families(head: Head) -> dict[str, list[int]]:
    """The columns whose names differ only in their numbers, or are all dates."""
    families = defaultdict(list)
    for at, name in enumerate(head.names):
        if "#" in (stem := re.sub(r"(^-)?\d+(\.\d+)?", "#", name.lower())):
            families[stem].append(at)
    for stem, (first, *_) in list(families.items()):
        if _R_DATE.fullmatch(head.names[first]) or is_date(head.names[first]):
            families[_DATES] += families.pop(stem)
    return families


def _size(head: Head, columns: list[int]) -> tuple[int, int]:
    return sum(head.has_states[at] for at in columns), len(columns)


def _visit_columns(head: Head, start: str | None) -> list[int]:
    names = head.names
    if start is not None:
        found = [
            at for at, name in enumerate(names) if name.casefold().startswith(start.casefold())
        ]
        if not found:
            raise head.table.error(f"no column's name starts with {quoted(start)}")
        return found
    with_states = [
        at for at, name in enumerate(names) if head.has_states[at] and not names_a_node(name)
    ]
    families = sorted(_families(head).values(), key=lambda columns: _size(head, columns))
    if not families or 2 * len(families[-1]) < max(3, len(with_states)):
        if not with_states:
            raise head.table.error("found no columns of states; see --state-column")
        # A visit at which nobody was seen, or with wrong cells, lies among the others.
        return list(range(with_states[0], with_states[-1] + 1))
    *others, visits = families
    if others and 2 * _size(head, others[-1])[0] > _size(head, visits)[0]:
        raise head.table.error(
            f"the columns like {quoted(names[others[-1][0]])} and those like "
            f"{quoted(names[visits[0]])} both hold states; give --state-column, with the start of "
            "the names to use"
        )
    before = visits[0] - 1
    is_baseline = before in with_states and says(names[before], "baseline")
    return [before] * is_baseline + visits


def _label_column(head: Head, visits: list[int]) -> int | None:
    """The best named of the columns whose cells differ most."""
    used = set(visits)
    left = [
        at
        for at, name in enumerate(head.names)
        if at not in used
        and (names_a_node(name) or (at < 8 and not head.has_states[at] and any(head.columns[at])))
    ]
    named = {at: names_a_node(head.names[at]) for at in left}
    merits = {i: (named[i] == 2, head.distinct(i), named[i], not head.has_times(i)) for i in left}
    return max(merits, key=merits.__getitem__, default=None)


def _may_be_steps(head: Head, column: int) -> bool:
    """Whether a column could count the steps: numbers, times, or labels such as "round 3"."""
    stem, name = _stem(head, column), head.names[column]
    is_numbered = is_word(stem, "step_stem") or is_time_name(stem, visits=True)
    return head.has_times(column) or is_numbered or bool(name and name_is_clock(name))


def _stem(head: Head, column: int) -> str:
    return plain_name(re.sub(r"\d", " ", head.columns[column][0]))


def _names_nodes(stem: str) -> bool:
    """As in cow 1 and P1."""
    return says(stem, "being") or is_word(stem, "node_stem")
