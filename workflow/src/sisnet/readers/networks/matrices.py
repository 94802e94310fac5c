"""Networks as matrices: tables of numbers, Matrix Market and MATLAB files."""

import io
import math
import re
import struct
import zlib
from array import array
from collections import Counter
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from sisnet.networks.graph import Network
from sisnet.networks.simplify import matrix_network
from sisnet.readers.files import clean_name
from sisnet.readers.limits import LINKS, MB, NETWORK_BYTES, NODES, check_limit, check_size
from sisnet.readers.networks.options import NetworkOptions
from sisnet.readers.tables import cells as spelling
from sisnet.readers.tables.cells import Column, is_missing, is_number, quoted
from sisnet.readers.tables.header import find_header
from sisnet.readers.tables.table import Row, Table
from sisnet.readers.vocabulary import ENTRIES
from sisnet.runtime.errors import InputError
from sisnet.storage.tables import from_text

# No edge list has more numbers than this in a row.
_WIDEST_EDGE = 8
_MATLAB_HEADER_BYTES, _MATLAB_COMPRESSED = 128, 15
_MATLAB_NUMBERS = re.compile("double|single|sparse|logical|u?int[0-9]+")


def looks_like_matrix(head: list[Row]) -> bool:
    """Whether a table that starts with these rows is an adjacency matrix and no edge list."""
    rows = [[cell.strip() for cell in cells] for _, cells in _matrix_rows(head)]
    if len(rows) < 2 or not all(_is_entry(cell) for row in rows[1:] for cell in row[1:200]):
        return False
    width = len(rows[-1])
    if width > _WIDEST_EDGE:
        return not {*ENTRIES["usual_ends"]} <= {cell.lower() for cell in rows[0]}
    names = [row[0] for row in rows[1:]]
    are_names = rows[0][0] == "" or not all(map(_is_entry, rows[0]))
    if are_names and set(rows[0][1 - width :]) == set(names) and len(names) == width - 1 > 1:
        return True
    if len(rows) == width + 1 and len(set(rows[0])) == width > 2:
        rows = rows[1:]
    if len(rows) != width or any(len(row) != width for row in rows):
        return False
    if not all(_is_entry(cell) for row in rows for cell in row):
        return False
    matrix = np.array([[_entry(cell) for cell in row] for row in rows])
    is_binary, has_loops = bool(np.isin(matrix, (0, 1)).all()), bool(matrix.diagonal().any())
    if width > 2 and (is_binary or np.array_equal(matrix, matrix.T)):
        return width > 3 or is_binary or not has_loops
    return not has_loops and (width > 3 or is_binary)


def table_network(table: Table, head: list[Row], options: NetworkOptions) -> Network:
    """A square table, with or without names above it and beside it."""
    from scipy.sparse import csr_array

    source, head, header = table.source, _matrix_rows(head), options.header
    if not head:
        raise table.error("found no matrix in it")
    width, first_cells = len(head[-1][1]), [clean_name(cells[0]) for _, cells in head[1:]]

    def are_names(_: int, top: list[str]) -> bool:
        are_whole = len(top) > 2 and all(map(str.isdecimal, top))
        is_numbered = are_whole and set(np.diff([float(name) for name in top])) == {1}
        is_index = top[:1] == [""] and first_cells == top[1 : len(head)]
        has_words = not all(map(_is_entry, top[1:]))
        return header or is_numbered or is_index or has_words or len(top) < width

    top = find_header(table, head, bool, are_names, header).names
    names = top[-width:]
    beside = names[len(names) == width :][: len(first_cells)]
    has_row_names = not all(map(_is_entry, first_cells)) or (bool(beside) and first_cells == beside)
    size = width - has_row_names
    row_names, columns, weights, starts = [], array("i"), array("d"), [0]
    entries: dict[str, float] = {}
    for number, cells in chain(head[bool(top) :], filter(_is_filled, table.rows)):
        row = _matrix_row(table, number, cells[has_row_names:], size, entries)
        row_names.append(clean_name(cells[0]))
        columns.extend(np.flatnonzero(row).tolist())
        weights.extend(row[row != 0].tolist())
        starts.append(len(columns))
        check_limit(source, "links", len(columns) / 2, LINKS)
    if len(row_names) != size:
        raise table.error(
            f"an adjacency matrix must be square, but this is {len(row_names)} by "
            f"{size}; see --header, or give --format edges for an edge list"
        )
    written = Column(source, "", (), list(entries))
    doubt, mark = spelling.doubtful_cell(written), spelling.shown_decimal_mark(written) or "."
    if options.min_weight and doubt and doubt[1] != mark:
        raise table.error(
            f"the weight {written.shown(doubt[0])} may have a thousands separator; write it without"
        )
    matrix = csr_array((weights, columns, starts), shape=(len(row_names), size))
    labels = names[-size:] or (row_names if has_row_names else [])
    if labels and len(labels) != size:
        raise table.error(f"the header has {len(labels)} names for {size} columns")
    if has_row_names and labels != row_names:
        if sorted(labels) != sorted(row_names):
            raise table.error("the rows and the columns of the matrix differ in names")
        position = {name: row for row, name in enumerate(row_names)}
        matrix = matrix[[position[name] for name in labels]]
    if len(set(labels)) < len(labels):
        name = Counter(labels).most_common(1)[0][0]
        raise table.error(f"the matrix names the node {quoted(name)} more than once")
    network = matrix_network(matrix, source, [*map(from_text, labels)], options.min_weight)
    return replace(network, notes=network.notes + table.name_warnings(labels))


def _is_filled(row: Row) -> bool:
    return any(map(str.strip, row[1]))


def _matrix_rows(head: list[Row]) -> list[Row]:
    """Without blank rows, titles and comments."""
    rows = [row for row in head if _is_filled(row)]
    width = len(rows[-1][1]) if rows else 0
    while len(rows) > 1 and _is_title(rows[0][1], width):
        del rows[0]
    return rows


def _is_title(cells: list[str], width: int) -> bool:
    if cells[0] in ("#", "%"):
        return len(cells) != width + 1
    is_sentence = not _is_entry(cells[0].strip()) and not any(map(str.strip, cells[1:]))
    return is_sentence or not width - 1 <= len(cells) <= width


def _is_entry(cell: str) -> bool:
    return not math.isnan(_entry(cell))


def _entry(cell: str) -> float:
    """A cell's weight: 0 where it is blank, NaN where it is no number."""
    text = cell.strip().lower()
    if is_missing(text) or text in ("false", "true"):
        return float(text == "true")
    try:
        return float(text.replace(",", ".")) if is_number(text) else math.nan
    except ValueError:
        return math.nan


def _matrix_row(
    table: Table, number: int, values: list[str], size: int, entries: dict[str, float]
) -> Any:
    if len(values) != size:
        raise table.error(f"it has {len(values)} entries, where other rows have {size}", number)
    if len(entries) > 100_000:
        entries.clear()
    for cell in set(values).difference(entries):
        entries[cell] = _entry(cell)
    row = np.fromiter(map(entries.__getitem__, values), float, size)
    for at in np.flatnonzero(np.isnan(row)).tolist():
        raise table.error(f"the entry {quoted(values[at])} is no number", number)
    return row


def matrix_market_network(text: bytes, source: str, options: NetworkOptions) -> Network:
    """Nodes are named from 1, as in the file."""
    from scipy.io import mminfo, mmread
    from scipy.sparse import coo_array

    # The Network Repository writes the banner with one %, and scipy insists on two.
    text = b"%%" + text.lstrip().lstrip(b"%") + b"\n"
    try:
        rows, columns, entries, *_ = mminfo(io.BytesIO(text))
        check_limit(source, "nodes", max(rows, columns), NODES)
        check_limit(source, "entries", entries, 2 * LINKS)
        matrix = coo_array(mmread(io.BytesIO(text)))
    except InputError:
        raise
    except (ValueError, OverflowError, RuntimeError) as error:
        raise InputError(f"{source}: not a valid Matrix Market file: {error}") from error
    return matrix_network(matrix, source, [*map(str, range(1, rows + 1))], options.min_weight)


def matlab_network(content: bytes, source: str, options: NetworkOptions) -> Network:
    """The one square matrix in a MATLAB file, or the one named. Nodes are named from 0."""
    from scipy.io import loadmat, whosmat

    try:
        _check_unpacked(content, source)
        found = {name: (shape, kind) for name, shape, kind in whosmat(io.BytesIO(content))}
        name = _chosen_variable(found, source, options.variable)
        check_limit(source, "nodes", max(found[name][0]), NODES)
        matrix = loadmat(io.BytesIO(content), variable_names=[name])[name]
        if found[name][1] == "struct":
            matrix = matrix["A"].item()
        if hasattr(matrix, "check_format"):
            matrix.check_format()
    except InputError:
        raise
    except NotImplementedError as error:
        raise InputError(f"{source}: this is MATLAB's format 7.3; save it with -v7") from error
    except Exception as error:
        # scipy's reader meets damage with whatever error comes first.
        raise InputError(f"{source}: not a valid MATLAB file: {error}") from error
    check_limit(source, "nodes", max(matrix.shape, default=0), NODES)
    return matrix_network(matrix, source, None, options.min_weight)


def _chosen_variable(found: dict[str, Any], source: str, variable: str | None) -> str:
    squares = [
        name
        for name, (shape, kind) in found.items()
        # SuiteSparse keeps its matrix in Problem.A.
        if (name, kind) == ("Problem", "struct")
        or (_MATLAB_NUMBERS.fullmatch(kind) and len(shape) == 2 and shape[0] == shape[1] > 1)
    ]
    if not squares:
        raise InputError(f"{source}: none of its variables is a square matrix of numbers")
    if variable in squares or (variable is None and len(squares) == 1):
        return variable or squares[0]
    listed = ", ".join(map(repr, squares))
    raise InputError(f"{source}: its square matrices are {listed}; choose one with --variable")


def _check_unpacked(content: bytes, source: str) -> None:
    order = ">" if content[126:128] == b"MI" else "<"
    start, total = _MATLAB_HEADER_BYTES, 0
    while content.startswith(b"MATLAB 5") and start + 8 <= len(content):
        kind, size = struct.unpack_from(f"{order}II", content, start)
        start += 8
        if kind == _MATLAB_COMPRESSED:
            stream = zlib.decompressobj()
            # A small piece at a time, since a byte can unpack to a thousand.
            for piece in range(start, min(start + size, len(content)), MB // 100):
                total += len(
                    stream.decompress(content[piece : min(piece + MB // 100, start + size)])
                )
                check_size(source, total, NETWORK_BYTES, " once unpacked")
        start += size
