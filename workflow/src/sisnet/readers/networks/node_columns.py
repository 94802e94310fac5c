"""Finding the two columns of nodes where no header names them."""

from collections import Counter

import numpy as np

from sisnet.readers.networks.sample import Cells, Sample, are_ticks
from sisnet.readers.tables.clocks import is_time_name
from sisnet.readers.tables.table import Table, column_titles
from sisnet.readers.vocabulary import says_only

# An index and two times may come before the nodes.
_MOST_LEADING = 3
# In points of evidence for a later pair of columns. Between these two, the user must say.
_DOUBTFUL, _PLAIN = 2.0, 3.0


def guess_node_columns(table: Table, names: list[str], sample: Sample) -> tuple[int, int]:
    """The first two columns, but for those whose names or cells show them to be no nodes."""
    free = [at for at in range(len(names)) if not _is_ruled_out(at, names, sample)]
    if len(free) < 2:
        return 0, 1
    columns = [sample.columns[at] for at in free]
    for first in range(1, min(_MOST_LEADING, len(free) - 2) + 1):
        before, one, other = columns[first - 1 : first + 2]
        # Two columns of times overlap too, but are never the second and the third.
        are_spaced_ids = first == 1 and _overlap(one, other) > 0.3 and not one.has_dates
        is_open = are_spaced_ids or not (one.is_clock or other.is_clock)
        points = _evidence(before, one, other, sample.is_whole) if is_open else 0
        if points >= _PLAIN:
            return free[first], free[first + 1]
        if points >= _DOUBTFUL:
            usual, later = (f"{free[at] + 1},{free[at + 1] + 1}" for at in (0, first))
            raise table.error(
                f"column {free[first - 1] + 1} may hold nodes, or else times or row "
                f"numbers; give --node-columns {usual} or --node-columns {later}"
            )
        if not (before.is_clock or before.counts_rows) or not (one.is_clock or one.is_ordered):
            break
    if len(free) > 2 and columns[0].has_dates != columns[1].has_dates:
        raise table.error(
            f"column {column_titles(names, [free[columns[1].has_dates]])} holds dates, "
            "which are no nodes; give --node-columns"
        )
    return free[0], free[1]


def _is_ruled_out(at: int, names: list[str], sample: Sample) -> bool:
    name, columns = names[at], sample.columns
    if not name:
        return at == 0 and any(names)
    # t may be the target beside s, or the tail beside h.
    if len(name) == 1 and at == 1 and len(names[0]) == 1:
        return False
    if len(name) == 1 and at == 0 and len(columns) > 2:
        return (
            is_time_name(name) and bond(columns[0], columns[1]) < bond(columns[1], columns[2]) + 1
        )
    return is_time_name(name) or says_only(name, "no_node")


def _evidence(before: Cells, one: Cells, other: Cells, is_whole: bool) -> float:
    """How strongly the cells say that the nodes are `one` and `other`, and not the first two."""
    if one.kind == "fraction" or min(len(before.labels), len(other.labels)) < 2:
        return 0.0
    if one.kind != other.kind and not _overlap(one, other):
        return 0.0
    points = bond(one, other, is_whole)
    # Nodes may be numbered 10, 20, 30 or with ten digits, but then so is the next column.
    is_alike = len(np.unique(one.numbers)) > 1 and are_ticks(
        np.union1d(before.numbers, one.numbers)
    )
    if before.has_dates or before.kind == "fraction" or (before.is_clock and not is_alike):
        return points + 5
    if before.kind != one.kind and not _overlap(before, one):
        points += 4 if one.kind == "text" else 1
    elif before.is_ordered and len(one.numbers) and len(other.numbers):
        # Small times or row numbers, before ids that are all larger.
        points += 2 * (before.numbers.max() < min(one.numbers.min(), other.numbers.min()) / 2)
    # Small weights match small labels by chance, so a list that makes sense as it is stays so.
    pairs = set(zip(before.cells, one.cells, strict=True))
    is_simple = is_whole and len(pairs) == len(one.cells) and not any(a == b for a, b in pairs)
    points -= bond(before, one, is_whole) + is_simple + (len(one.cells) < 4)
    return points + 1.5 * (before.counts_rows and len(pairs) > 4) + (1 if before.is_ordered else -1)


def bond(one: Cells, other: Cells, is_whole: bool = True) -> float:
    """Points for each way in which two columns are tied as the ends of edges are.

    A time, a row number or a weight is independent of the node beside it.
    """
    pairs = list(zip(one.cells, other.cells, strict=True))
    if not pairs:
        return 0.0
    rows, shared = len(pairs), len(one.labels & other.labels)
    # They share their labels. A sample of a vast network shows only that they could.
    points = np.log2(1 + min(shared, 10 * _overlap(one, other)))
    if shared and not is_whole:
        points = max(points, np.log2(1 + min(shared, 10 * _range_overlap(one, other))))
    # Nobody meets themselves, though chance would have it.
    uses = Counter(other.cells)
    by_chance = sum(uses[cell] for cell in one.cells if cell in one.labels) / rows
    loops = sum(a == b and a in one.labels for a, b in pairs)
    if loops <= by_chance / 4:
        points += min(by_chance, 2)
    elif loops > rows / 1000:
        points -= 6 if 2 * loops > rows else 1.5
    # Pairs come again far more often than by chance.
    order = np.random.default_rng(0).permutation(rows)
    shuffled = rows - len(
        {(one.cells[at], cell) for at, cell in zip(order, other.cells, strict=True)}
    )
    points += 3 * (rows - len(set(pairs)) > shuffled + 3 * np.sqrt(shuffled + 1))
    # The same end is always the lower, where chance would mix them.
    is_trend = one.counts_rows and other.is_ordered and not other.counts_rows
    if len(one.numbers) and len(other.numbers) and not is_trend:
        lower, mixed = (np.mean(ends < other.numbers) for ends in (one.numbers, one.numbers[order]))
        points += 2 * (lower in (0, 1) and not loops and abs(lower - mixed) * rows > 3)
    return float(points)


def _range_overlap(one: Cells, other: Cells) -> float:
    if not (len(one.numbers) and len(other.numbers)):
        return min(len(one.labels), len(other.labels)) / max(len(one.labels), len(other.labels))
    lows, highs = (sorted(map(end, (one.numbers, other.numbers))) for end in (np.min, np.max))
    return max(0, highs[0] - lows[1] + 1) / (highs[1] - lows[0] + 1)


def _overlap(one: Cells, other: Cells) -> float:
    return len(one.labels & other.labels) / max(1, len(one.labels | other.labels))
