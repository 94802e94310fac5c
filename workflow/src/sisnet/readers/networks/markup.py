"""GraphML and GEXF, which are XML. networkx's readers are slow at size, and expand entities."""

import re
from xml.parsers import expat

from sisnet.readers.networks.options import NetworkOptions
from sisnet.readers.networks.records import NAME_KEYS, ReadNetwork, Records, chosen_graph
from sisnet.runtime.errors import InputError

_PLAIN = re.compile(r"-?\d+\.?\d*([eE][-+]?\d+)?").fullmatch
# How yEd numbers the nodes inside groups.
_NESTED_ID = re.compile(r"n\d+(::n\d+)*")


def xml_network(text: bytes, source: str, options: NetworkOptions) -> ReadNetwork:
    """GEXF's nodes are named by their labels; GraphML's only where the ids are n0, n1 and so on."""

    def refuse_entity(*_: object) -> None:
        raise InputError(f"{source}: XML entities are not read; save the file without them")

    reader, parser = _Reader(source, options), expat.ParserCreate("utf-8")
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.characters
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        raise InputError(f"{source}: not valid {reader.kind}: {error}") from error
    records = chosen_graph(reader.graphs, source, options)
    if records.groups:
        are_serial = all(map(_NESTED_ID.fullmatch, records.names))
    else:
        are_serial = all(node == f"n{position}" for position, node in enumerate(records.names))
    return records.network(reader.kind, by_id=reader.kind == "GraphML" and not are_serial)


class _Reader:
    """The two formats spell nodes and edges alike, and differ in how they attach values."""

    def __init__(self, source: str, options: NetworkOptions) -> None:
        self.kind = "GraphML"
        self.graphs: list[Records] = []
        self._source, self._options = source, options
        # Each declared attribute's name, and the values of those that an edge need not give.
        self._keys: dict[str | None, str] = {}
        self._defaults: dict[str, str] = {}
        self._is_weighted = False
        # What is open: graphs, nodes, an edge, the declaration of an edge's attribute, and a value.
        self._depth = 0
        self._nodes: list[str] = []
        self._edge: dict[str, str] | None = None
        self._spells, self._timed = 0, set[str]()
        self._declared = ""
        self._is_for_nodes = False
        self._value: tuple[str, list[str]] | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, get = tag.rpartition(":")[2], attributes.get
        if tag in ("edge", "node") and not self._depth:
            raise InputError(f"{self._source}: not valid {self.kind}: <{tag}> is outside a graph")
        if tag == "edge":
            self._edge, self._spells, self._timed = attributes, 0, set()
            records = self.graphs[-1]
            records.directed |= get("directed") == "true" or get("type") == "directed"
            records.weighted |= get("weight", "1") not in ("1", "1.0")
        elif tag == "node":
            self._start_node(attributes)
        elif tag in ("data", "NodeLabel"):
            self._value = ("label" if tag == "NodeLabel" else self._keys.get(get("key"), ""), [])
        elif tag == "attvalue" and self._edge is not None:
            name, value = self._keys.get(get("for") or get("id"), ""), get("value", "")
            # A value that holds for a time adds to those of the other times.
            if name in self._timed and _PLAIN(value) and _PLAIN(self._edge[name]):
                value = repr(float(self._edge[name]) + float(value))
            self._edge[name] = value
            self._timed.update([name] * bool(attributes.keys() - {"for", "id", "value"}))
        elif tag == "spell" and self._edge is not None:
            self._spells += 1
        elif tag == "attributes":
            self._is_for_nodes = get("class") == "node"
        elif tag == "key" or (tag == "attribute" and not self._is_for_nodes):
            name = self._keys[get("id")] = (get("attr.name") or get("title", "")).lower()
            self._declared = name if get("for") in (None, "edge", "all") else ""
            self._is_weighted |= self._declared == "weight"
        elif tag == "default":
            self._value = (self._declared, [])
        elif tag == "graph":
            if not self._depth:
                self.graphs.append(Records(self._source, self._options, get("id", "")))
            self._depth += 1
            self.graphs[-1].groups.update(self._nodes[-1:])
            self.graphs[-1].directed |= "directed" in (get("edgedefault"), get("defaultedgetype"))
        elif tag == "gexf":
            self.kind = "GEXF"
        elif tag in ("hyperedge", "html"):
            raise InputError(
                f"{self._source}: <{tag}> is not read; save the network as plain GraphML"
            )

    def _start_node(self, attributes: dict[str, str]) -> None:
        records = self.graphs[-1]
        records.add_node(attributes.get("id"), attributes.get("label"))
        records.groups.update(self._nodes[-1:])
        self._nodes.append(attributes["id"])
        if "yfiles.foldertype" in attributes:
            records.groups.add(attributes["id"])
        if "pid" in attributes:
            records.groups.add(attributes["pid"])

    def characters(self, piece: str) -> None:
        if self._value and self._value[0]:
            self._value[1].append(piece)

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if self._value and (text := "".join(self._value[1]).strip()):
            name = self._value[0]
            if tag == "default":
                self._defaults[name] = text
            elif self._edge is not None:
                self._edge[name if name not in ("source", "target") else ""] = text
            elif self._nodes and name in NAME_KEYS:
                self.graphs[-1].names[self._nodes[-1]] = text
        self._value = None
        if tag == "edge" and (edge := self._edge) is not None:
            # Each spell of an edge in time is a contact.
            spells = {"weight": str(self._spells)} if self._spells else {}
            values = self._defaults | spells | edge if self._options.min_weight else edge
            self.graphs[-1].add_edge(edge.get("source"), edge.get("target"), values)
            self._edge = None
        elif tag == "node":
            self._nodes.pop()
        elif tag in ("key", "attribute"):
            self._declared = ""
        elif tag == "graph":
            self._depth -= 1
            self.graphs[-1].weighted |= self._is_weighted
