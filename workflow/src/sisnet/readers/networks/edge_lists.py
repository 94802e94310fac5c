"""Edge lists: two nodes in each row, or one for a node without links."""

import io
import re
import warnings
from array import array
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from sisnet.networks.simplify import simple_network
from sisnet.readers.limits import LINKS, NODES, check_limit
from sisnet.readers.networks.edge_columns import EdgeColumns, find_edge_columns
from sisnet.readers.networks.edge_rows import EdgeLayout, find_edge_layout, is_comment, named_layout
from sisnet.readers.networks.labels import PLAIN_INTEGER, Edges, renumbered, tidy_labels
from sisnet.readers.networks.options import NetworkOptions
from sisnet.readers.networks.records import ReadNetwork, described
from sisnet.readers.networks.sample import grid_sample, take_sample
from sisnet.readers.networks.weights import Weights, weight_cell, weights_in
from sisnet.readers.tables.cells import is_number, kind_of
from sisnet.readers.tables.grid import Grid
from sisnet.readers.tables.table import WHITESPACE, Row, Table
from sisnet.readers.vocabulary import says
from sisnet.runtime.arrays import Ints

HEAD_ROWS = 200
_LEADING_ZERO = re.compile(rb"0(?<![0-9.]0)[0-9]")
_BLOCK_BYTES = 1 << 22


def edge_list_network(table: Table, head: list[Row], options: NetworkOptions) -> ReadNetwork:
    """`head` is the rows already taken from the table."""
    if table.text:
        check_limit(table.source, "rows", table.text.count(b"\n"), LINKS)
    else:
        head = [*head, *table.rows]
    layout = find_edge_layout(table, head[:HEAD_ROWS], options.header)
    sample = take_sample(table, head, layout)
    layout, columns = find_edge_columns(table, head, layout, sample, options)
    # Only the slow way leaves out a number that stands for nobody, and doubts a weight of 1.200.
    is_slow = options.missing or (columns.weight is not None and table.delimiter == ";")
    edges = None if is_slow else _integer_edges(table, head, layout, columns)
    if edges is None:
        edges = _text_edges(table, chain(head[layout.first :], table.rows), layout, columns)
        edges = tidy_labels(edges, options.missing, is_headed=layout.has_header)
    return _network(table, edges, layout, columns, options)


def grid_network(grid: Grid, options: NetworkOptions) -> ReadNetwork:
    """Of a data frame. Its nodes become labels, and its numbers are weights as they are."""
    table, layout = grid.table, named_layout(grid.table, grid.names)
    layout, columns = find_edge_columns(table, [], layout, grid_sample(grid, layout), options)
    weight = columns.weight
    if weight is None or kind_of(grid.columns[weight]) == "U":
        edges = _text_edges(table, grid.rows(), layout, columns)
    else:
        edges = _text_edges(table, grid.rows(), layout, replace(columns, weight=None))
        pairs = zip(*(grid.columns[end] for end in columns.ends), strict=True)
        linked = grid.take([at for at, pair in enumerate(pairs) if all(pair)])
        edges = replace(edges, weights=weights_in(linked.column(weight)))
    edges = tidy_labels(edges, options.missing, is_headed=True)
    return _network(table, edges, layout, columns, options)


def _network(
    table: Table, edges: Edges, layout: EdgeLayout, columns: EdgeColumns, options: NetworkOptions
) -> ReadNetwork:
    labels, links, notes = edges.labels, edges.links, [*layout.notes, *edges.notes]
    if not labels or not (len(links) or layout.has_header):
        raise table.error("found no edges; expected two nodes in each row")
    if layout.size is not None:
        labels, links = _with_declared_nodes(table.source, labels, links, layout.size)
    elif not layout.has_header and len(links) > 2 and _first_row_stands_apart(labels, links):
        notes.append("the first row was read as an edge; if it is a header, give --header")
    check_limit(table.source, "nodes", len(labels), NODES)
    network = simple_network(
        labels, links, directed=layout.directed, notes=[*notes, *table.name_warnings(labels)],
        min_weight=options.min_weight, weights=edges.weights,
    )  # fmt: skip
    return described(network, f"{edges.rows} rows; {columns.in_words}")


def _integer_edges(
    table: Table, head: list[Row], layout: EdgeLayout, columns: EdgeColumns
) -> Edges | None:
    """The quick way, for text whose nodes are all plainly written whole numbers."""
    if not table.text or layout.first == len(head):
        return None
    file = io.BytesIO(table.text)
    for _ in range(head[layout.first][0] - 1):
        file.readline()
    kinds = [(str(at), np.int64 if at in columns.ends else float) for at in range(layout.width)]
    blocks, weights = [], []
    alone: list[int] = []
    lone_row = re.compile(
        rb"\n(0|[1-9][0-9]{0,17})[ \t%s]*(?=\n)" % re.escape(table.delimiter.encode())
    )
    while block := file.read(_BLOCK_BYTES) + file.readline():
        rows = _integer_block(block, table.delimiter, kinds)
        if rows is None and 0 in columns.ends:
            alone += map(int, lone_row.findall(padded := b"\n" + block + b"\n"))
            rows = _integer_block(lone_row.sub(b"", padded), table.delimiter, kinds)
        if rows is None:
            return None
        blocks.append(np.column_stack([rows[str(end)] for end in columns.ends]))
        if columns.weight is not None:
            weights.append(rows[str(columns.weight)].copy())
    ids = np.concatenate([*(pairs.ravel() for pairs in blocks), np.array(alone, np.int64)])
    del blocks
    if ids.max() > 4 * NODES:
        used, links = np.unique(ids, return_inverse=True)
    else:
        is_used = np.zeros(ids.max() + 1, bool)
        is_used[ids] = True
        used, links = np.flatnonzero(is_used), (np.cumsum(is_used, dtype=np.uint32) - 1)[ids]
    check_limit(table.source, "nodes", len(used), NODES)
    links = links[: len(ids) - len(alone)].reshape(-1, 2)
    sizes = np.concatenate(weights) if weights else None
    return Edges([*map(str, used.tolist())], links, sizes, len(links) + len(alone))


def _integer_block(block: bytes, delimiter: str, kinds: list[Any]) -> Any:
    if block.translate(None, b"0123456789. \t\n" + delimiter.encode()):
        return None
    # 007 and 7 are different labels.
    if _LEADING_ZERO.search(block):
        return None
    try:
        with warnings.catch_warnings(action="error"):
            separator = None if delimiter == WHITESPACE else delimiter
            return np.loadtxt(io.BytesIO(block), kinds, delimiter=separator, ndmin=1)
    except (ValueError, Warning):
        return None


def _text_edges(
    table: Table, rows: Iterable[Row], layout: EdgeLayout, columns: EdgeColumns
) -> Edges:
    positions: dict[str, int] = {}
    ends, place, others = array("I"), positions.setdefault, 0
    weights = Weights(table.source, "row", table.delimiter)
    (source, target), weight = columns.ends, columns.weight
    needed, width = max(source, target) + 1, layout.width
    for number, given in rows:
        if given[0][:1] in "#%" and is_comment(given, layout):
            continue
        cells = given if len(given) == width else _fitted(table, number, given, width, needed)
        one, other = cells[source].strip(), cells[target].strip()
        if one and other:
            ends.append(place(one, len(positions)))
            ends.append(place(other, len(positions)))
            if weight is not None:
                weights.add(weight_cell(given, weight, columns.weight_key), number)
        elif (one or other) and not (any(cells[needed:]) and says(one or other, "summary")):
            place(one or other, len(positions))
            others += 1
        if len(positions) > NODES:
            check_limit(table.source, "nodes", len(positions), NODES)
    links = np.frombuffer(ends, np.uint32).reshape(-1, 2)
    sizes = None if weight is None else weights.numbers()
    return Edges(list(positions), links, sizes, len(links) + others)


def _fitted(table: Table, number: int, cells: list[str], width: int, needed: int) -> list[str]:
    """A row of another width: a lone node, or an edge with or without its weight or comment."""
    data = next(
        (at for at, cell in enumerate(cells) if (at and cell[:1] == "{") or cell == "#"), None
    )
    cells = cells[:data]
    surplus = [cell for cell in cells[max(width, needed) :] if cell.strip()]
    is_spaced = table.delimiter == WHITESPACE
    shifted = is_spaced and len(cells) > 1 and not all(map(is_number, cells[needed:]))
    if shifted or len(surplus) > 1 or (surplus and not is_number(surplus[0].strip())):
        raise table.error(
            f"it has {len(cells)} cells, where other rows have "
            f"{width}; give one edge in each row, and put quotes round a label that holds "
            f"{'a space' if is_spaced else repr(table.delimiter)}",
            number,
        )
    return cells + [""] * needed


def _with_declared_nodes(
    source: str, labels: list[str], links: Ints, size: int
) -> tuple[list[str], Ints]:
    """Add the nodes without links that a size line implies, where the labels fit that size."""
    if len(labels) >= size or not all(map(PLAIN_INTEGER.fullmatch, labels)):
        return labels, links
    start = min(1, int(labels[0]))
    if int(labels[-1]) >= start + size:
        return labels, links
    check_limit(source, "nodes", size, NODES)
    declared = [*map(str, range(start, start + size))]
    return declared, renumbered(labels, declared, links)


def _first_row_stands_apart(labels: list[str], links: Ints) -> bool:
    """Whether the first edge looks like unknown column names, or like "nodes edges"."""
    one, other = (labels[end] for end in links[0])
    if one.isdecimal() and other.isdecimal():
        sizes = map(str, range(len(labels) - 2, len(labels) + 1))
        return other == str(len(links) - 1) and one in sizes
    return np.count_nonzero(np.isin(links, links[0])) == 2
