"""Contact networks, from a user's file or from Python objects."""

import os
import re
from collections import Counter
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from sisnet.networks.graph import Graph, Network
from sisnet.networks.simplify import matrix_network, simple_network
from sisnet.readers.files import read_file, source_name, to_utf8
from sisnet.readers.limits import NETWORK_BYTES
from sisnet.readers.networks.edge_lists import HEAD_ROWS, edge_list_network, grid_network
from sisnet.readers.networks.edge_rows import named_ends
from sisnet.readers.networks.gml import gml_network
from sisnet.readers.networks.labels import quote_tuples
from sisnet.readers.networks.markup import xml_network
from sisnet.readers.networks.matrices import (
    looks_like_matrix,
    matlab_network,
    matrix_market_network,
    table_network,
)
from sisnet.readers.networks.options import NETWORK_FORMATS, NetworkOptions
from sisnet.readers.networks.pajek import pajek_network
from sisnet.readers.networks.records import ReadNetwork, described
from sisnet.readers.networks.weights import EdgeWeights
from sisnet.readers.tables.cells import cell_text, kind_of, quoted
from sisnet.readers.tables.grid import FRAME, Grid, has_names, is_frame
from sisnet.readers.tables.header import first_rows
from sisnet.readers.tables.table import Table, open_table, table_of, text_table
from sisnet.readers.tables.workbooks import is_workbook
from sisnet.runtime.errors import InputError

_NO_OPTIONS = NetworkOptions()
_HEAD_CELLS = 200_000
_SIGNATURES = {
    "mtx": re.compile(rb"\A\s*%+MatrixMarket", re.IGNORECASE),
    "graphml": re.compile(rb"\A\s*<(\?xml|!--|!DOCTYPE|graphml|gexf|html)", re.IGNORECASE),
    "pajek": re.compile(rb"\A(?:\s|[%#/].*+)*+\*(?:vertices\s+\d|network\b)", re.IGNORECASE),
    "gml": re.compile(rb"(?:^|\s)graph\s*\[\s*[a-z_#\]]", re.IGNORECASE),
}
_XML_ENCODING = re.compile(rb"<\?xml[^>]{0,100}encoding=[\"']((?!utf)[\w-]+)", re.IGNORECASE)


def read_network(path: str | Path, options: NetworkOptions = _NO_OPTIONS) -> ReadNetwork:
    """The simple graph in a file, whose content shows its format; "-" is standard input."""
    if options.format not in (None, *NETWORK_FORMATS):
        raise InputError(f"the format must be one of {', '.join(NETWORK_FORMATS)}")
    source = source_name(path)
    network = _file_network(*read_file(path, NETWORK_BYTES), source, options)
    return _linked(replace(network, source=source), source, options)


def as_network(data: Any, options: NetworkOptions = _NO_OPTIONS) -> Network:
    """A networkx graph, a path, or an adjacency matrix or rows of two nodes, also as a frame."""
    if isinstance(data, str | os.PathLike):
        return read_network(Path(data), options)
    if isinstance(data, Network | Graph):
        options.refuse_all_but("the network", "a network that is already made")
        if isinstance(data, Network):
            return data
        return Network(data, tuple(map(str, range(data.population))))
    return _linked(_object_network(data, options), "the network", options)


def _linked(network: ReadNetwork, source: str, options: NetworkOptions) -> ReadNetwork:
    if options.min_weight is not None and not len(network.graph.links):
        cause = "; ".join([network.reading, *(n for n in network.notes if "total weight" in n)])
        raise InputError(f"{source}: --min-weight leaves no edge ({cause}); see --weight-column")
    return network


def _file_network(content: bytes, name: Path, source: str, options: NetworkOptions) -> ReadNetwork:
    suffix = name.suffix.lower()
    if (
        options.format == "mat"
        or content.startswith(b"MATLAB ")
        or (suffix == ".mat" and b"\0" in content[:20])
    ):
        return _matrix(matlab_network(content, source, options), source, options)
    if is_workbook(content) or options.sheet is not None:
        return _table_network(open_table(content, source, None, options.sheet), options)
    declared = _XML_ENCODING.match(content)
    encoding = options.encoding or (declared[1].decode() if declared else None)
    content, doubt = to_utf8(content, source, encoding)
    shown = (
        name for name, signature in _SIGNATURES.items() if signature.search(content, 0, 20_000)
    )
    named = suffix[1:] if suffix in (".gml", ".graphml", ".gexf") else None
    match options.format or next(shown, named):
        case "mtx":
            return _matrix(matrix_market_network(content, source, options), source, options)
        case "gml":
            return gml_network(content, source, options, doubt)
        case "pajek":
            return pajek_network(content, source, options, doubt)
        case "graphml" | "gexf":
            return xml_network(content, source, options)
    if suffix in (".adjlist", ".json", ".dot") and options.format is None:
        raise InputError(
            f"{source}: {suffix} files are not read; save it as GraphML or an edge list"
        )
    return _table_network(text_table(quote_tuples(content), doubt, source=source), options)


def _object_network(data: Any, options: NetworkOptions) -> ReadNetwork:
    source, least = "the network", options.min_weight
    if hasattr(data, "is_directed") and hasattr(data, "edges"):
        return _graph_network(data, options)
    if is_frame(data):
        return _frame_network(data, options)
    shape: tuple[int, ...] = getattr(data, "shape", ())
    is_matrix = len(shape) == 2 and shape[1] != 2 and not options.node_columns
    if is_matrix or hasattr(data, "tocoo"):
        return _matrix(matrix_network(data, source, None, least), source, options)
    is_rows = isinstance(data, list | tuple) or len(shape) == 2
    if not is_rows or not all(isinstance(row, list | tuple | np.ndarray) for row in data):
        raise InputError(
            f"cannot read this {type(data).__name__} as a network; give a networkx graph, "
            "an adjacency matrix, rows of two nodes, or a path"
        )
    return _table_network(table_of(source, data), replace(options, header=False))


def _frame_network(frame: Any, options: NetworkOptions) -> ReadNetwork:
    names = [*map(cell_text, frame.columns)]
    is_square = len(frame) == len(names) and names == [*map(cell_text, frame.index)]
    if is_square and not options.node_columns:
        entries = frame.to_numpy(na_value=0)
        # Numbers of several types, or of pandas' own, come out as objects.
        if entries.dtype == object and all(own.kind in "biuf" for own in frame.dtypes):
            entries = entries.astype(float)
        return _matrix(matrix_network(entries, FRAME, names, options.min_weight), FRAME, options)
    # groupby leaves the two ends in the index.
    levels = [*map(cell_text, frame.index.names)]
    if not (options.node_columns or named_ends(names, [])) and named_ends(levels + names, []):
        frame = frame.reset_index(allow_duplicates=True)
    grid = Grid.of_frame(frame)
    table = replace(grid.table, rows=chain([(0, grid.names)], grid.rows()))
    is_plain = len(grid.names) > 1 and not _may_hold_its_header(frame, grid)
    return _table_network(table, replace(options, header=True), grid if is_plain else None)


def _may_hold_its_header(frame: Any, grid: Grid) -> bool:
    """Where pandas missed a file's header, the columns that had names are all text."""
    top = [own[0] for own in grid.columns if own]
    is_unnamed = not has_names(frame) or grid.names[-1].startswith("Unnamed: ")
    is_text = all(kind_of(own) == "U" or not any(own[:1]) for own in grid.columns)
    return is_text and (is_unnamed or bool(named_ends(top, [])))


def _table_network(table: Table, options: NetworkOptions, grid: Grid | None = None) -> ReadNetwork:
    """`grid` has the same rows with their types, where they are a data frame's."""
    head = first_rows(table.rows, HEAD_ROWS, _HEAD_CELLS, 11)
    is_open = options.format is None and not options.node_columns
    if options.format == "adjacency" or (is_open and looks_like_matrix(head)):
        return _matrix(table_network(table, head, options), table.source, options)
    options.refuse_all_but(
        table.source, "an edge list", "min_weight", "weight_column", "node_columns", "missing"
    )
    return edge_list_network(table, head, options) if grid is None else grid_network(grid, options)


def _matrix(network: Network, source: str, options: NetworkOptions) -> ReadNetwork:
    options.refuse_all_but(source, "a matrix", "min_weight")
    return described(network, f"an adjacency matrix of {len(network.labels)} rows and columns")


def _graph_network(graph: Any, options: NetworkOptions) -> ReadNetwork:
    options.refuse_all_but("the graph", "a networkx graph", "min_weight", "weight_column")
    position = {node: at for at, node in enumerate(graph)}
    labels = [str(node) for node in position]
    if not labels:
        raise InputError("the graph has no nodes")
    label, uses = Counter(labels).most_common(1)[0]
    if uses > 1:
        raise InputError(f"the graph has {uses} nodes that are all written {quoted(label)}")
    ends = np.fromiter((position[end] for edge in graph.edges() for end in edge), np.uint32)
    weighted = any(weight != 1 for *_, weight in graph.edges(data="weight", default=1))
    weights = EdgeWeights("the graph", options)
    for *_, attributes in graph.edges(data=True) if options.min_weight else ():
        weights.add({str(key): cell_text(value) for key, value in attributes.items()})
    network = simple_network(
        labels, ends, directed=graph.is_directed(), weighted=weighted,
        min_weight=options.min_weight, weights=weights.checked(),
    )  # fmt: skip
    return described(network, f"a networkx graph{weights.in_words}")
