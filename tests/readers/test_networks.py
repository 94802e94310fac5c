import gzip

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st

from sisnet.readers.networks.options import NetworkOptions
from sisnet.readers.networks.read import as_network, read_network
from sisnet.runtime.errors import InputError
from sisnet.storage.networks import write_network


def contents(network):
    labels = network.labels
    return set(labels), {frozenset((labels[a], labels[b])) for a, b in network.graph.links}


def expected(graph):
    return set(map(str, graph)), {frozenset(map(str, edge)) for edge in graph.edges}


@pytest.fixture
def read(tmp_path):
    def read_content(content, **options):
        path = tmp_path / "network.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_network(path, NetworkOptions(**options))

    return read_content


@pytest.mark.parametrize(
    ("content", "edges", "alone"),
    [
        ("1 2\n2 3\n", "1-2|2-3", ""),
        ("1 2", "1-2", ""),
        ("1\t2\n2 3\n3  4\n4\t5\n", "1-2|2-3|3-4|4-5", ""),
        ("0 1\n1 2\n2 0\n", "0-1|1-2|2-0", ""),
        ("1 2 1\n2 3 1\n3 1 1\n", "1-2|2-3|3-1", ""),
        ("# a, comment\n1 2 # why\n#3 4\n2 3\n% more\n9\n", "1-2|2-3", "9"),
        ("8,\n9\n1,2\n2,3\n3,1\n7", "1-2|2-3|1-3", "7 8 9"),
        ("7 007\n7 70\n", "7-007|7-70", ""),
        ("1 99999999999\n1 2\n", "1-99999999999|1-2", ""),
        ("1 2 {'weight': 1, 'kind': 'a'}\n2 3 {}\n", "1-2|2-3", ""),
        ("1 2\n2 3 0.5\n3 4\n", "1-2|2-3|3-4", ""),
        ("% sym\n% 2 4 4\n1 2\n2 3\n", "1-2|2-3", "4"),
        ("2 4 4\n1 2\n2 3\n", "1-2|2-3", "4"),
        ("# FromNodeId\tToNodeId\n1\t2\n2\t3\n", "1-2|2-3", ""),
        ("who,whom\n1,2\n2,3\n", "1-2|2-3", ""),
        (",x,y\n0,5,6\n1,6,7\n", "5-6|6-7", ""),
        ("t,i,j\n20,5,6\n40,6,7\n", "5-6|6-7", ""),
        ("Contacts\n\nweight;Target;Source\n0,5;a;b\n1;c;b\n;;d\n", "a-b|b-c", "d"),
        ("source,target,weight\na,b,2\nTotal,,2\n", "a-b", ""),
        ("Room 1,2\nRoom 2,3\n", "Room 1-2|Room 2-3", ""),
        ("#my contacts\na b\nb c\n", "a-b|b-c", ""),
        ("hub,leaf\nhub,1\n1,2\n2,3\n", "hub-leaf|hub-1|1-2|2-3", ""),
        ("u v\nv w\n", "u-v|v-w", ""),
        ("node1 node2\nnode3 node4\n", "node1-node2|node3-node4", ""),
        ("Node1,Node2\nann,bob\n", "ann-bob", ""),
        ("New York,São Paulo\n#1,New York\nBed #2,NA\n",
         "New York-São Paulo|#1-New York|Bed #2-NA", ""),
        ('"New York" Boston\n#tag Boston\n', "New York-Boston|#tag-Boston", ""),
        ("#1 #2\n#2 #3\n", "#1-#2|#2-#3", ""),
        ("Smith, J\tLee, K\nLee, K\tZoe\u0308\n", "Smith, J-Lee, K|Lee, K-Zoë", ""),
        ("Zoë,René\nRené,Al\n".encode("cp1252"), "Zoë-René|René-Al", ""),
        (gzip.compress(b"a b\nc c\n", mtime=0), "a-b", "c"),
        ("0 1 0\n1 0 0\n0 0 0\n", "0-1", "2"),
        ("a,b,c\n0,1,0\n1,0,0\n0,0,0\n", "a-b", "c"),
        (";a;b;c\na;;0,5;\nb;0,5;;\nc;;;\n", "a-b", "c"),
        (",a,b,c\nc,0,0,0\na,0,1,0\nb,1,0,0\n", "a-b", "c"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 2.5\n2 3 0\n", "1-2", "3"),
        ('graph [ edge [ source 1 target 2 ] node [ id 1 label "a [#]" ] node [ id 2 ] ]',
         "a [#]-2", ""),
    ],
)  # fmt: skip
def test_spellings(read, content, edges, alone):
    pairs = {frozenset(edge.split("-")) for edge in edges.split("|")}
    assert contents(read(content)) == (set().union(*pairs, alone.split()), pairs)


WRITERS = {
    "graph.gml": nx.write_gml,
    "graph.graphml.gz": nx.write_graphml,
    "matrix.csv": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path),
    "matrix.xlsx": lambda graph, path: nx.to_pandas_adjacency(graph).to_excel(path),
}
NUMBERED_WRITERS = {
    "matrix.txt": lambda graph, path: np.savetxt(path, nx.to_numpy_array(graph)),
    "columns.csv": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path, index=False),
    "dense.mat": lambda graph, path: scipy.io.savemat(
        path, {"n": 3, "A": nx.to_numpy_array(graph)}
    ),
    "sparse.mat": lambda graph, path: scipy.io.savemat(
        path, {"Problem": {"A": nx.to_scipy_sparse_array(graph, dtype=float)}}, do_compression=True
    ),
}


@pytest.mark.parametrize("size", [4, 30])
@pytest.mark.parametrize(
    ("name", "named"),
    [(name, False) for name in WRITERS | NUMBERED_WRITERS] + [(name, True) for name in WRITERS],
)
def test_what_other_libraries_write(tmp_path, name, named, size):
    graph = nx.gnm_random_graph(size - 1, size - 2, seed=1)
    graph.add_node(size - 1)
    if named:
        graph = nx.relabel_nodes(graph, lambda node: f'#{node} Zoë & "Al"')
    (WRITERS | NUMBERED_WRITERS)[name](graph, tmp_path / name)
    network = read_network(tmp_path / name)
    assert (contents(network), network.notes) == (expected(graph), ())


def test_reductions_are_told(read):
    assert read("% asym\n1 2 5\n2 1 5\n1 2 5\n3 3 1\n1 3 1\n").notes == (
        "weights or other columns beside the two nodes were ignored",
        "directions were ignored",
        "self-loops dropped: 1",
        "repeated or reversed edges merged: 2",
    )
    assert read("0 2 0 0\n0 0 1 0\n0 0 0 0\n0 0 0 0").notes == (
        "directions were ignored",
        "weights were ignored",
    )


def test_flags_settle_doubts(read, tmp_path):
    assert "--header" in read("who,whom\na,b\nb,c\n").notes[0]
    assert read("who,whom\na,b\nb,c\n", header=True).labels == ("a", "b", "c")
    assert read("0 1 0\n1 0 0\n0 0 0\n", format="edges").labels == ("0", "1")
    scipy.io.savemat(tmp_path / "two.mat", {"a": np.ones((2, 2)), "b": np.ones((3, 3))})
    with pytest.raises(InputError, match="--variable"):
        read_network(tmp_path / "two.mat")
    assert len(read_network(tmp_path / "two.mat", NetworkOptions(variable="b")).labels) == 3


def test_the_order_of_rows_does_not_matter(read):
    quick, slow = read("10 2\n2 3\n3 10\n"), read("3 2\n# note\n10 3\n2 10\n")
    assert quick.labels == slow.labels == ("2", "3", "10")
    assert quick.graph.neighbours.tolist() == slow.graph.neighbours.tolist()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a b\nb c\nNew York c\nc d\n", "row 3: .* quotes"),
        ("New York c\na b\nb c\nc d\n", "row 1: .* quotes"),
        ("1 2\n2 3\n3 4 5 6\n4 5\n", "row 3"),
        ("# only a comment\n", "no edges"),
        ("source,target\n", "no edges"),
        ("target,weight\na,1\n", "both a source and a target"),
        ("0 1 0 0 0 0 0 0 1\n" * 4, "must be square"),
        ("graph [ node [ id 1 ]", "cut short"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "'2', which is not a node"),
        ("<graphml><graph><node id='a'>", "not valid GraphML"),
        ("<!DOCTYPE a [<!ENTITY b 'c'>]><graphml/>", "entities"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", "Matrix Market"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 4\n", "Matrix Market"),
        ("%%MatrixMarket matrix coordinate pattern general\n9999999 9999999 0\n", "limit"),
        ("% 1 9999999 9999999\n1 2\n", "limit"),
        (b"MATLAB 5.0 MAT-file\0\0", "MATLAB"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=f"network.txt.*{message}"):
        read(content)


LABELS = st.text("ab é#%'\",;=<&01", min_size=1, max_size=4).map(str.strip).filter(bool)


@pytest.mark.parametrize("suffix", [".csv", ".edges", ".graphml"])
@given(edges=st.lists(st.tuples(LABELS, LABELS), min_size=1, max_size=8))
def test_written_networks_are_read_back(tmp_path_factory, suffix, edges):
    network = as_network(nx.Graph(edges))
    write_network(path := tmp_path_factory.getbasetemp() / f"written{suffix}", network)
    assert contents(read_network(path)) == contents(network)


def test_python_objects():
    graph = nx.cycle_graph(5)
    for data in (
        graph,
        nx.MultiDiGraph(graph),
        list(graph.edges),
        np.array(graph.edges),
        nx.to_numpy_array(graph),
        nx.to_scipy_sparse_array(graph),
        nx.to_pandas_adjacency(graph),
        nx.to_pandas_edgelist(graph),
        pd.DataFrame(list(graph.edges)),
    ):
        assert contents(as_network(data)) == expected(graph)
    with pytest.raises(InputError, match="written '1'"):
        as_network(nx.Graph([(1, "1")]))


@pytest.mark.parametrize(
    ("name", "nodes", "edges"),
    [
        ("road-euroroad.edges", 1174, 1417),
        ("euroroad.gml", 1174, 1417),
        ("bio-grid-mouse.edges", 1450, 1636),
        ("ia-fb-messages.mtx", 1266, 6451),
        ("fb-messages.edges", 1899, 13838),
        ("karate.gml", 34, 78),
        ("dolphins.gml", 62, 159),
        ("polbooks.gml", 105, 441),
        ("football.gml", 115, 613),
        ("hypertext2009_w.mat", 85, 192),
        ("LyonSchool_w.mat", 222, 602),
        ("haslemere_4m.csv", 412, 1262),
        ("high_school_2013.csv", 327, 5818),
        ("workplace_2015.csv", 217, 4274),
    ],
)
def test_published_networks(shared_data, name, nodes, edges):
    graph = read_network(shared_data / "networks" / name).graph
    assert (graph.population, len(graph.links)) == (nodes, edges)
