"""Pajek's .net and .paj files. networkx's reader knows neither lists nor bare counts of nodes."""

import io
import re

from sisnet.readers.limits import NODES, check_limit
from sisnet.readers.networks.options import NetworkOptions
from sisnet.readers.networks.records import ReadNetwork, Records, chosen_graph
from sisnet.readers.tables.cells import is_number, quoted
from sisnet.runtime.errors import InputError

_VERTEX = re.compile(r'([0-9]{1,18})(?:\s+(?:"([^"]*)"|(\S+)).*)?')
_VERTICES = re.compile(r"\*vertices\s+([0-9]{1,18})(?:\s+([0-9]{1,18}))?", re.IGNORECASE)
_RELATION = re.compile(r"^(\d+)\s*:")
_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
# These parts of a project have a *Vertices line of their own.
_NO_NETWORKS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def pajek_network(
    text: bytes, source: str, options: NetworkOptions, encoding_warning: str | None
) -> ReadNetwork:
    """Nodes are named by their labels where these differ, else by their numbers."""
    graphs: list[_Graph] = []
    section, title, nodes = "", "", 0
    for number, raw in enumerate(io.BytesIO(text), 1):
        line, place = raw.decode().strip(), f"{source}, line {number}"
        if not line or line[0] in "%#/":
            continue
        word = re.split(r"[\s:]", line, maxsplit=1)[0].lower() if line[0] == "*" else None
        if word == "*network" or word in _NO_NETWORKS:
            section, title = word, line[len(word) :].strip()
        elif section in _NO_NETWORKS:
            continue
        elif sizes := _VERTICES.match(line):
            section = "*vertices"
            graphs.append(
                _Graph(Records(source, options, title), int(sizes[1]), int(sizes[2] or 0))
            )
            check_limit(source, "nodes", nodes := nodes + graphs[-1].size, NODES)
        elif word in _LINKS and graphs:
            section = word
            graphs[-1].start_links(line)
        elif word is None and section in _LINKS:
            graphs[-1].add_links(section, line, place)
        elif section == "*vertices" and (vertex := _VERTEX.fullmatch(line)):
            graphs[-1].records.add_node(str(int(vertex[1])), vertex[2] or vertex[3])
        else:
            raise InputError(f"{place}: not valid Pajek at {quoted(line)}")
    for graph in graphs:
        graph.finish()
    records = chosen_graph([graph.records for graph in graphs], source, options)
    return records.network("Pajek", encoding_warning)


class _Graph:
    def __init__(self, records: Records, size: int, first_mode: int) -> None:
        self.records, self.size = records, size
        # In a network of two modes, a matrix has a row for each node of the first.
        self._first_mode = first_mode
        self._relations: set[str] = set()
        self._entries = self._due = 0

    def finish(self) -> None:
        """Number the nodes that have no line of their own, and check that nothing is lost."""
        records = self.records
        for node in map(str, range(1, self.size + 1)) if len(records.names) < self.size else ():
            if node not in records.names:
                records.add_node(node)
        if len(records.names) > self.size:
            raise InputError(f"{records.source}: its nodes do not fit *Vertices {self.size}")
        if self._entries != self._due:
            raise InputError(
                f"{records.source}: *Matrix has {self._entries} entries, and needs {self._due}"
            )

    def start_links(self, line: str) -> None:
        self.finish()
        self._relate(re.findall(r":\s*(\d+)", line)[:1])
        if line.lower().startswith("*matrix"):
            self._entries = 0
            self._due = (self._first_mode or self.size) * (self.size - self._first_mode)

    def _relate(self, relations: list[str]) -> None:
        self._relations.update(relations)
        if len(self._relations) > 1:
            self.records.notes = ["the edges of several relations were taken together"]

    def add_links(self, section: str, line: str, place: str) -> None:
        *relation, rest = _RELATION.split(line)[-2:]
        self._relate(relation)
        words = rest.split()
        self.records.directed |= section.startswith("*arcs")
        if section == "*matrix":
            for word in words:
                row, column = divmod(self._entries, max(1, self.size - self._first_mode))
                self._entries += 1
                if not is_number(word):
                    raise InputError(f"{place}: the weight {quoted(word)} is not a plain number")
                if not re.fullmatch(r"[-+0.,]+(e.*)?", word, re.IGNORECASE):
                    self._add(str(row + 1), str(self._first_mode + column + 1), word, place)
        elif section.endswith("list"):
            for word in words[1:]:
                self._add(words[0], word, None, place)
        elif len(words) < 2:
            raise InputError(f"{place}: an edge needs two nodes")
        else:
            # Colours and times may follow in place of a weight.
            has_weight = len(words) > 2 and words[2][0] in "0123456789+-."
            self._add(words[0], words[1], words[2] if has_weight else None, place)

    def _add(self, one: str, other: str, weight: str | None, place: str) -> None:
        one, other = one.lstrip("0") or one, other.lstrip("0") or other
        for node in (one, other):
            if node not in self.records.names:
                raise InputError(f"{place}: {quoted(node)} is none of the {self.size} vertices")
        self.records.weighted |= weight not in (None, "1", "1.0")
        self.records.add_edge(one, other, {"weight": weight} if weight else {})
