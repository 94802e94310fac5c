"""Writing networks."""

import csv
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any
from xml.sax.saxutils import quoteattr

import numpy as np

from sisnet.networks.graph import Network
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.errors import InputError
from sisnet.storage.atomic import NOT_WRITTEN, replacing
from sisnet.storage.tables import as_text

_NOT_IN_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_BLOCK_ROWS = 100_000


def check_network_name(path: str | Path | None) -> None:
    """Refuse a name that promises a format which is read but not written."""
    if path and Path(path).suffix.lower() in (".gml", ".mtx", ".mat", ".gz", *NOT_WRITTEN):
        raise InputError(f"{path}: links are written as .csv, .tsv or .graphml")


def write_network(path: str | Path, network: Network) -> None:
    """Write GraphML where the name ends in .graphml, else an edge list with a header.

    The list is comma-separated in a .csv file and tab-separated in others. A node without links
    has a row with an empty target.
    """
    check_network_name(path)
    suffix, graph = Path(path).suffix.lower(), network.graph
    if suffix == ".graphml":
        write_graphml(path, network.labels, graph.links)
        return
    labels = [as_text(label) for label in network.labels]
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter="," if suffix == ".csv" else "\t", lineterminator="\n")
        writer.writerow(["source", "target"])
        writer.writerows((labels[one], labels[other]) for one, other in _rows(graph.links))
        writer.writerows((labels[node], "") for node in np.flatnonzero(graph.degrees == 0))


def write_graphml(
    path: str | Path, labels: Sequence[str], links: Ints, probabilities: Floats | None = None
) -> None:
    """Write all nodes, and the links with their `probability` from a matrix, if one is given."""
    if name := next(filter(_NOT_IN_XML.search, labels), None):
        raise InputError(
            f"{path}: GraphML cannot hold the control character in the node name {name!r}; "
            "rename the node, or write a .csv file"
        )
    ids = [quoteattr(label) for label in labels]
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        file.write('<?xml version="1.0" encoding="utf-8"?>\n')
        file.write('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
        if probabilities is not None:
            file.write(
                '<key id="probability" for="edge" attr.name="probability" attr.type="double"/>\n'
            )
        file.write('<graph edgedefault="undirected">\n')
        file.writelines(f"<node id={node}/>\n" for node in ids)
        for one, other in _rows(links):
            ending = "/>"
            if probabilities is not None:
                ending = (
                    f'><data key="probability">{float(probabilities[one, other])}</data></edge>'
                )
            file.write(f"<edge source={ids[one]} target={ids[other]}{ending}\n")
        file.write("</graph>\n</graphml>\n")


def _rows(links: Ints) -> Iterator[Any]:
    """As Python numbers, a block at a time: all at once would take ten times the memory."""
    for start in range(0, len(links), _BLOCK_ROWS):
        yield from links[start : start + _BLOCK_ROWS].tolist()
