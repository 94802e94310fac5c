"""Edge lists as repositories, R, pandas and networkx write them, and the formats with markup."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sisnet
from sisnet.readers.networks.options import NetworkOptions
from sisnet.readers.networks.read import as_network, read_network
from sisnet.runtime.errors import InputError

GRAPH = nx.gnm_random_graph(30, 70, seed=4)
EDGES = [(one + 1, other + 1) for one, other in GRAPH.edges]
CONTACTS = [EDGES[at] for at in np.random.default_rng(0).permutation(3 * len(EDGES)) % len(EDGES)]


def pairs(network):
    return {frozenset(network.labels[end] for end in link) for link in network.graph.links}


def as_pairs(edges):
    return {frozenset(map(str, edge)) for edge in edges}


def spelled(edges):
    return as_pairs(edge.split("-") for edge in edges.split("|"))


@pytest.fixture
def read(tmp_path):
    def read_content(content, **options):
        (tmp_path / "network.txt").write_text(content, encoding="utf-8")
        return read_network(tmp_path / "network.txt", NetworkOptions(**options))

    return read_content


LAYOUTS = {
    "SocioPatterns": ("", CONTACTS, lambda k, i, j: f"{20 * (k // 3)}\t{i}\t{j}"),
    "with classes": ("", CONTACTS, lambda k, i, j: f"{1400000000 + k} {i} {j} C{i % 2} C{j % 2}"),
    "small times": ("", CONTACTS, lambda k, i, j: f"{k // 7 + 1} {i} {j}"),
    "times in no order": ("", CONTACTS, lambda k, i, j: f"{k * 37 % 101 * 20} {i} {j}"),
    "decimal times": ("", CONTACTS, lambda k, i, j: f"{k / 8},{i},{j}"),
    "dates": ("", CONTACTS, lambda k, i, j: f"2021-05-03 10:{k % 60:02}:00,{i},{j}"),
    "start and end": ("", CONTACTS, lambda k, i, j: f"{20 * k} {20 * k + 40} {i} {j}"),
    "row numbers": ("", EDGES, lambda k, i, j: f"{k + 1} {i} {j}"),
    "index and time": ("", CONTACTS, lambda k, i, j: f"{k},{20 * (k // 2)},{i},{j}"),
    "SNAP": ("# contacts", CONTACTS, lambda k, i, j: f"{i} {j} {1100000000 + 7 * k}"),
    "KONECT": ("% sym positive", CONTACTS, lambda k, i, j: f"{i} {j} 1 {k}"),
    "weights like labels": ("", EDGES, lambda k, i, j: f"{i} {j} {k * 11 % 30 + 1}"),
    "classes alone": ("", EDGES, lambda k, i, j: f"{i} {j} C{i % 2} C{j % 2}"),
    "a time by name": ("day;who;whom;cm", CONTACTS, lambda k, i, j: f"{k % 5};{i};{j};{k}"),
    "a time between": ("x,day,y", CONTACTS, lambda k, i, j: f"{i},{k % 5},{j}"),
    "t for time": ("t,x,y", CONTACTS, lambda k, i, j: f"{k % 30},{i},{j}"),
    "t for target": ("s,t,c", EDGES, lambda k, i, j: f"{i},{j},{k % 5}"),
    "unknown names": ("rec,x,y", EDGES, lambda k, i, j: f"{k + 1},{i},{j}"),
    "Haslemere": ("dist,user1_id,user2_id", EDGES, lambda k, i, j: f"{k % 9},{i},{j}"),
    "pandas' index": (",0,1", EDGES, lambda k, i, j: f"{k},{i},{j}"),
    "pandas' numbers": ("0,1,2", CONTACTS, lambda k, i, j: f"{20 * k + 20},{i},{j}"),
    "pandas read again": ("Unnamed: 0,a,b", EDGES, lambda k, i, j: f"{k},{i},{j}"),
    "write.csv": ('"","V1","V2","V3"', CONTACTS, lambda k, i, j: f'"{k + 1}",{20 * k},{i},{j}'),
    "write.table": ('"from" "to"', EDGES, lambda k, i, j: f'"{k + 1}" {i} {j}'),
    "write.table, bare": ("from\tto\tn", EDGES, lambda k, i, j: f"{k + 1}\t{i}\t{j}\t1"),
    "write.table, commas": ('"x","y"', EDGES, lambda k, i, j: f'"{k + 1}",{i},{j}'),
    "an unnamed weight": ("source target", EDGES, lambda k, i, j: f"{i} {j} {k % 4}"),
    "Gephi": ("Source,Target,Type,Id", EDGES, lambda k, i, j: f"{i},{j},Undirected,{k}"),
}


@pytest.mark.parametrize("named", [False, True], ids=["numbers", "names"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_nodes_are_found_among_other_columns(read, layout, named):
    class Name(int):
        def __format__(self, _):
            return f"p{int(self)}" if named else str(int(self))

    header, edges, row = LAYOUTS[layout]
    network = read("\n".join([header, *(row(k, *map(Name, ends)) for k, ends in enumerate(edges))]))
    assert pairs(network) == as_pairs([f"{Name(end)}" for end in edge] for edge in EDGES)
    assert len(network.labels) == len(set().union(*EDGES))


@pytest.mark.parametrize("is_timed", [False, True])
def test_a_long_list_is_judged_by_rows_from_all_through_it(read, rng, is_timed):
    ends = rng.integers(40_000, size=(18_000, 2))
    ends = ends[np.argsort(ends[:, 0])] if not is_timed else ends
    other = np.arange(len(ends)) // 9 if is_timed else rng.integers(40_000, size=len(ends))
    rows = np.column_stack([other, ends] if is_timed else [ends, other])
    network = read("".join(f"{a} {b} {c}\n" for a, b, c in rows.tolist()))
    assert len(network.labels) == len(np.unique(ends))
    assert ("times in column 1 from 0 to 1999" in network.reading) == is_timed


def test_ids_may_be_as_evenly_spaced_as_times(read):
    rows = [(20 * k, 100 * i, 100 * j) for k, (i, j) in enumerate(CONTACTS)]
    for order in ("{0} {1} {2}", "{1} {2} {0}"):
        network = read("\n".join(order.format(*row) for row in rows))
        assert pairs(network) == as_pairs(row[1:] for row in rows)


def test_a_doubt_is_refused_and_a_flag_settles_it(read):
    doubtful = "0 2 3\n0 3 4\n0 5 8\n1 4 6\n1 3 2\n1 5 3\n2 3 1\n"
    with pytest.raises(InputError, match="--node-columns 1,2 or --node-columns 2,3"):
        read(doubtful)
    assert "8" in read(doubtful, node_columns=("2", "3")).labels
    assert "8" not in read(doubtful, node_columns=("1", "2")).labels
    named = read("a,when,b\nx,1,y\ny,2,z\n", node_columns=("A", "b"), header=True)
    assert pairs(named) == spelled("x-y|y-z")


@pytest.mark.parametrize(
    ("content", "edges", "alone"),
    [
        ("from,to\n5,6.0\n6,7.0\n8,\n", "5-6|6-7", "8"),
        ("100000 3\n4 1e+05\n1.5e+07 15000000\n", "100000-3|4-100000", "15000000"),
        ("7,007\n7.0,8\n", "7-007|7-8", ""),
        ("1.1 1.10\n1.0 1.1\n", "1.1-1.10|1.0-1.1", ""),
        ("12e3 12000\n", "12e3-12000", ""),
        ("NA 5\n6 7\n7 8\n9 nan\n", "6-7|7-8", "5 9"),
        ("id,age,infector\n1,30,NA\n2,41,1.0\n3,12,1.0\n4,9,?\n", "1-2|1-3", "4"),
        ("infector,infectee\nNA,ann\nann,Nan\nunknown,Na\n", "ann-Nan", "Na"),
        ("None ann\nann bob\n", "ann-bob", ""),
        ("from,to\nNA,ZA\nZA,BW\n", "NA-ZA|ZA-BW", ""),
    ],
)
def test_numbers_spelled_two_ways_and_missing_labels(read, content, edges, alone):
    network = read(content)
    assert pairs(network) == spelled(edges)
    assert set(network.labels) == set().union(*spelled(edges), alone.split())


def test_the_user_says_who_is_nobody(read):
    assert read("0 1\n0 2\n2 3\n", missing=["0"]).labels == ("1", "2", "3")
    assert read("from,to\nNA,1\nNA,2\n", missing=[""]).labels == ("NA", "1", "2")
    assert "'NA' for a node give no edge" in read("from,to\nNA,1\n1,2\n").notes[0]


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
@pytest.mark.parametrize("data", [True, False, ["weight"]])
@pytest.mark.parametrize("label", [lambda a, b: (a, b), lambda a, b: (f"ward {a}", (b, -1.5))])
def test_tuples_as_networkx_writes_them(tmp_path, label, data, delimiter):
    graph = nx.relabel_nodes(nx.grid_2d_graph(2, 4), lambda node: label(*node))
    nx.set_edge_attributes(graph, 2, "weight")
    nx.write_edgelist(graph, tmp_path / "grid", delimiter=delimiter, data=data)
    assert pairs(read_network(tmp_path / "grid")) == as_pairs(graph.edges)


@pytest.mark.parametrize(
    ("content", "options", "edges"),
    [
        ("a b\nb a\na b\nb c\nc c\nc c\nc c\n", {}, "a-b"),
        ("1 2 2\n2 1 1\n2 3 2\n3 4 7\n", {}, "1-2|3-4"),
        ("1 2 2\n2 1 2\n2 3 3\n3 2 3\n", {}, "2-3"),
        ("a;b;2,5\nb;a;0,5\nb;c;2,9\n", {}, "a-b"),
        ("a b {'weight': 3, 'km': 1}\nb c {'km': 5}\n", {}, "a-b"),
        ("a b {'weight': 3, 'km': 1}\nb c {'km': 5}\n", {"weight_column": "km"}, "b-c"),
        ("a b\nb c 4\nc d\n", {}, "b-c"),
        ("a b 1500000000\na b 1500000020\nb c 1500000020\na b 1500000000\n", {}, "a-b"),
        ("a b 1\na b 2\nb c 3\nb c 4\na b 5\nc d 6\n", {}, "a-b"),
        ("20 5 6 9\n40 5 6 9\n60 6 7 9\n80 5 6 9\n", {}, "5-6"),
        ("from,to,metres\na,b,1\na,b,1\na,b,1\nb,c,9\n", {}, "a-b"),
        ("from,to,metres\na,b,1\nb,c,9\n", {"weight_column": "metres"}, "b-c"),
        ("from,to,n\na,b,1\na,b,1\na,b,1\nb,c,9\n", {"weight_column": "none"}, "a-b"),
        ("from,to,day,contacts_20s\na,b,7,1\nb,c,1,2\nb,c,2,1\n", {}, "b-c"),
        ("0 3 0 0\n3 0 2 0\n0 2 0 0\n0 0 0 0\n", {}, "0-1"),
        (",a,b,c\na,0,1,0\nb,2,0,1\nc,0,1,0\n", {}, "a-b"),
        ("*Vertices 3\n*Arcs\n1 2 2\n2 1\n2 3 2\n", {}, "1-2"),
    ],
)
def test_min_weight_adds_up_each_pairs_contacts(read, content, options, edges):
    network = read(content, min_weight=3, **options)
    assert pairs(network) == spelled(edges)
    assert network.labels == read(content).labels


@settings(max_examples=20)
@given(
    rows=st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5), st.integers(1, 4)), max_size=30),
    least=st.integers(1, 8),
)
def test_min_weight_agrees_with_pandas(rows, least):
    frame = pd.DataFrame([(8, 9, 99), *rows], columns=["source", "target", "weight"])
    totals = frame.groupby([frame.iloc[:, :2].min(axis=1), frame.iloc[:, :2].max(axis=1)]).weight
    heavy = [pair for pair, total in totals.sum().items() if total >= least and len(set(pair)) == 2]
    assert pairs(as_network(frame, NetworkOptions(min_weight=least))) == as_pairs(heavy)


@pytest.mark.parametrize("write", [nx.write_pajek, nx.write_gexf, nx.write_graphml, nx.write_gml])
def test_formats_with_weights_as_networkx_writes_them(tmp_path, write):
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from([("Zoë B", "al", 1), ("al", "Zoë B", 1.5), ("al", "7", 2)])
    graph.add_node("alone")
    write(graph, path := tmp_path / "network")
    network = read_network(path)
    assert (set(network.labels), pairs(network)) == (set(graph), as_pairs(graph.edges()))
    assert pairs(read_network(path, NetworkOptions(min_weight=2.5))) == spelled("Zoë B-al")
    assert pairs(as_network(graph, NetworkOptions(min_weight=2.5))) == spelled("Zoë B-al")


def yed_node(node, name, inside=""):
    label = f'<data key="d6"><y:NodeLabel>{name}<y:LabelModel/></y:NodeLabel><y:NodeLabel/></data>'
    return f'<node id="{node}">{label}{inside and f"<graph>{inside}</graph>"}</node>'


WARD = yed_node("n0::n0", "ann") + yed_node("n0::n1", "Bay", yed_node("n0::n1::n0", "bob"))
YED = (
    f'<graphml xmlns:y="y"><graph>{yed_node("n0", "Ward", WARD)}{yed_node("n1", "eve")}'
    '<node id="n2" yfiles.foldertype="folder"/><edge source="n0" target="n1"/>'
    '<edge source="n0::n0" target="n0::n1::n0"/></graph></graphml>'
)
GEPHI = (
    '<gexf><graph><attributes class="edge"><attribute id="0" title="Count"/></attributes><nodes>'
    '<node id="9" label="Pen"><nodes><node id="0" label="x"/><node id="1" label="y"/></nodes>'
    '</node><node id="2" label="z" pid="8"/><node id="8"/></nodes><edges>'
    '<edge source="0" target="1"><attvalues><attvalue for="0" value="5"/></attvalues></edge>'
    '<edge source="1" target="2"><spells><spell/><spell/></spells></edge></edges></graph></gexf>'
)


@pytest.mark.parametrize(
    ("content", "edges", "alone"),
    [
        (YED, "ann-bob", "eve"),
        (GEPHI, "x-y|y-z", ""),
        ("graph [ node [ id 0 isGroup 1 ] node [ id 1 gid 0 ] node [ id 2 ] "
         "edge [ source 1 target 2 ] ] ] end", "1-2", ""),
        ("% a note\n*Vertices 5\n*Arcslist\n1 2 3\n*Edgeslist\n4 1\n", "1-2|1-3|1-4", "5"),
        ('*vertices 3\n  1 "a b" 0.1 0.2 box\n3 c\n*Arcs :1 "x"\n1 3 c Blue\n*Edges\n',
         "a b-c", "2"),
        ("*Vertices 3\n*Matrix\n0 1 0\n1 0\n0\n0 0 0\n", "1-2", "3"),
        ("*Vertices 5 2\n*Matrix\n1 0 0\n0 0 1\n", "1-3|2-5", "4"),
        ("*Network n\n*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n7\n7\n", "1-2", ""),
    ],
)  # fmt: skip
def test_groups_and_the_forms_of_pajek(read, content, edges, alone):
    network = read(content)
    assert pairs(network) == spelled(edges)
    assert set(network.labels) == set().union(*spelled(edges), alone.split())


def test_what_is_lost_with_a_group_is_told_and_an_attribute_may_be_the_weight(read):
    assert read(YED).notes == ("boxes of groups left out: 3; edges to them: 1",)
    assert pairs(read(GEPHI, min_weight=2, weight_column="count")) == spelled("x-y")
    assert pairs(read(GEPHI, min_weight=2)) == spelled("y-z")


@pytest.mark.parametrize(
    "content",
    [
        '<graphml><graph id="may"><node id="1"/></graph>'
        '<graph id="june"><node id="1"/><node id="2"/></graph></graphml>',
        'graph [ name "may" node [ id 1 ] ]\ngraph [ name "june" node [ id 1 ] node [ id 2 ] ]',
        "*Network may\n*Vertices 1\n*Network june\n*Vertices 2\n",
    ],
)
def test_one_of_several_graphs_must_be_chosen(read, content):
    for options in ({}, {"graph": "july"}):
        with pytest.raises(InputError, match="'may', 'june'; choose one with --graph"):
            read(content, **options)
    assert [len(read(content, graph=which).labels) for which in ("june", "1")] == [2, 1]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("from,to,km\na,b,9\n", {"min_weight": 2}, "leaves no edge.*weighs 1.*--weight-column"),
        ("from,to,n,duration\na,b,1,20\n", {"min_weight": 2}, "'n', 'duration' could each"),
        ("from,to,weight\na,b,1\nb,c,NA\n", {"min_weight": 1}, "row 3: the weight 'NA'"),
        ("from;to;weight\na;b;1,200\n", {"min_weight": 1}, "row 2: the weight '1,200'"),
        (GEPHI, {"min_weight": 1, "weight_column": "km"}, "no edge has that"),
        ("a 2020-01-01 b\nb 2020-01-02 c\n", {}, "column 2 holds dates"),
        ("a b c\n", {"node_columns": ("1", "4")}, "the columns are 1, 2, 3"),
        ("a b c\n", {"node_columns": ("1", "1")}, "two different"),
        ("a b\n", {"graph": "1"}, "--graph does not apply"),
        (GEPHI, {"node_columns": ("1", "2")}, "--node-columns does not apply"),
        ("*Vertices 2\n*Edges\n1 3\n", {}, "line 3: '3' is none of the 2"),
        ("*Vertices 2\n*Matrix\n0 1\n", {}, "2 entries, and needs 4"),
        ("*Vertices 2\n*Events\n", {}, "line 2: not valid Pajek"),
        ("*Vertices 999999999\n", {}, "limit"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><gexf>&b;</gexf>', {}, "entities"),
        ("<gexf><graph><nodes>", {}, "not valid GEXF"),
    ],
)
def test_refusals(read, content, options, message):
    with pytest.raises(InputError, match=f"network.txt.*{message}"):
        read(content, **options)


def test_python_has_the_same_abilities():
    def simulated(network, **reading):
        return sisnet.simulate(network, tau=0, gamma=0, tmax=1, **reading).network

    rows = [(20 * k, *ends) for k, ends in enumerate(CONTACTS)]
    for data in (rows, pd.DataFrame(rows), pd.DataFrame(rows, columns=["when", "x", "y"])):
        assert pairs(simulated(data)) == as_pairs(EDGES)
    more = np.array([*rows, rows[0]])
    assert pairs(simulated(more, node_columns=(2, 3), min_weight=4)) == as_pairs(CONTACTS[:1])
    cases = pd.DataFrame({"infector": [None, 1, -1], "case": [1, 2, 3]})
    assert simulated(cases, missing=-1).labels == ("1", "2", "3")
    for wrong in ({"min_weight": "2"}, {"node_columns": 3}, {"weight_column": "x"}):
        with pytest.raises(InputError, match=r"weight|two columns"):
            simulated(rows, **wrong)


def links_in(tmp_path, text, **options):
    (tmp_path / "network").write_text(text)
    found = read_network(tmp_path / "network", NetworkOptions(**options))
    return sorted("".join(sorted(found.labels[end] for end in link)) for link in found.graph.links)


def test_the_other_weights_show_what_a_point_means(tmp_path):
    rows = "source;target;weight\na;b;1.200\nb;c;{}\nc;d;900\n"
    assert links_in(tmp_path, rows.format("12,5"), min_weight=100) == ["ab", "cd"]
    assert links_in(tmp_path, rows.format("12.5"), min_weight=100) == ["cd"]
    for text in (rows.format(12), ";a;b;c\na;0;1.200;0\nb;1.200;0;2,5\nc;0;2,5;0\n"):
        with pytest.raises(InputError, match=r"'1\.200' may have .*thousands"):
            links_in(tmp_path, text, min_weight=2)


def test_the_weights_of_a_gexf_edge_at_its_times_add_up(tmp_path):
    values = "".join(f'<attvalue for="w" value="2" start="{n}" end="{n + 1}"/>' for n in range(3))
    text = (
        '<gexf><graph><attributes class="edge"><attribute id="w" title="weight"/></attributes>'
        '<nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges>'
        f'<edge source="a" target="b" weight="9"><attvalues>{values}</attvalues></edge>'
        '<edge source="b" target="c" weight="7"/></edges></graph></gexf>'
    )
    assert links_in(tmp_path, text, min_weight=6) == ["ab", "bc"]
    assert links_in(tmp_path, text, min_weight=6.5) == ["bc"]


def test_pajek_with_relations_and_padded_numbers(tmp_path):
    text = '*Vertices 3\n001 "a"\n002 "b"\n003 "c"\n*Edges\n1: 001 002 1\n2:002 03\n'
    assert links_in(tmp_path, text) == ["ab", "bc"]
