"""GML. networkx's reader refuses accents and repeated edges, and is slow at size."""

import html
import re
from collections.abc import Iterator

from sisnet.readers.networks.options import NetworkOptions
from sisnet.readers.networks.records import NAME_KEYS, ReadNetwork, Records, chosen_graph
from sisnet.readers.tables.cells import quoted
from sisnet.runtime.errors import InputError

_GML_TOKEN = re.compile(r'"[^"]*"?|[\[\]]|#[^\n]*|[^\s\[\]"]+')
_ENTITY = re.compile(r"&#?\w{1,30};")


def gml_network(
    text: bytes, source: str, options: NetworkOptions, encoding_warning: str | None
) -> ReadNetwork:
    """Nodes are named by their labels where these differ, else by their ids."""
    graphs, records = [], Records(source, options)
    for kind, values in _gml_blocks(text.decode(), source):
        name = next((values[key] for key in NAME_KEYS if key in values), None)
        if kind == "node":
            records.add_node(values.get("id"), name and _ENTITY.sub(_unescape, name))
            if values.get("isgroup") == "1":
                records.groups.add(values["id"])
        elif kind == "edge":
            records.add_edge(values.get("source"), values.get("target"), values)
            records.weighted |= "weight" in values or "value" in values
        else:
            records.directed, records.title = values.get("directed") == "1", name or ""
            graphs.append(records)
            records = Records(source, options)
    if not graphs or records.positions:
        raise InputError(f"{source}: found no complete GML graph in it; is the file cut short?")
    return chosen_graph(graphs, source, options).network("GML", encoding_warning)


def _unescape(entity: re.Match[str]) -> str:
    return html.unescape(entity[0])


def _gml_blocks(text: str, source: str) -> Iterator[tuple[str, dict[str, str]]]:
    """The plain values of each node and edge, and last those of the graph."""
    open_blocks: list[tuple[str, dict[str, str]]] = [("", {})]
    key, has_graph = None, False
    for found in _GML_TOKEN.finditer(text):
        token = found[0]
        if token[0] == "#":
            continue
        if key is None and token == "]" and len(open_blocks) > 1:
            kind, values = open_blocks.pop()
            if (len(open_blocks), kind) in ((2, "node"), (2, "edge"), (1, "graph")):
                yield kind, values
            has_graph |= len(open_blocks) == 1 and kind == "graph"
        elif has_graph and len(open_blocks) == 1 and (key or token.lower()) != "graph":
            # What follows a graph is of no account, unless it is another.
            key = None
        elif token == "]" or (key is None and token[0] in '["') or len(open_blocks) > 100:
            line = text.count("\n", 0, found.start()) + 1
            raise InputError(f"{source}, line {line}: not valid GML at {quoted(token)}")
        elif key is None:
            key = token.lower()
        else:
            if token == "[":
                open_blocks.append((key, {}))
            else:
                open_blocks[-1][1][key] = token.strip('"')
            key = None
