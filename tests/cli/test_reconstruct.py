from io import StringIO

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import sisnet
from sisnet.storage.bundle import RESOURCES

EXAMPLE = RESOURCES / "examples" / "states.csv"
FAMILIES = nx.florentine_families_graph()


def links(pairs):
    return {frozenset(pair) for pair in pairs}


@pytest.mark.parametrize("method", ["exact", "em"])
def test_the_example_gives_its_network(command, method):
    code, out, said = command("reconstruct", EXAMPLE, "--method", method)
    table = pd.read_csv(StringIO(out))
    assert code == 0 and list(table) == ["source", "target", "probability"]
    assert len(links(table[["source", "target"]].to_numpy())) == len(table)
    called = table[table.probability >= 0.5]
    assert links(called[["source", "target"]].to_numpy()) == links(FAMILIES.edges)
    assert "15 nodes, 1000 steps" in said and "expected degree: 'Medici' (6.0)" in said


def test_a_row_for_each_test_gives_the_same_links_and_says_so(command, tmp_path):
    words = pd.read_csv(EXAMPLE).head(60).replace({0: "out", 1: "in"}).rename_axis("day")
    words.stack().rename_axis(["day", "family"]).rename("swab").to_csv(tmp_path / "tests.csv")
    words.to_csv(tmp_path / "steps.csv")
    flags = ("--method", "em", "--positive", "in", "--negative", "out")
    by_test, by_step = (
        command("reconstruct", tmp_path / f"{name}.csv", *flags) for name in ("tests", "steps")
    )
    assert by_test[:2] == (0, by_step[1])
    assert "tests.csv: 900 rows, one for each test; columns 'day' (time)" in by_test[2]
    assert (
        by_step[2]
        .splitlines()[0]
        .endswith(
            "steps.csv: 60 rows, one for each step; 15 columns of nodes; infected is 'in'; "
            "times in column 'day'; 0 to 59, 1 day apart"
        )
    )


def test_graphml_ranking_and_plot_keep_awkward_names(command, tmp_path):
    names = {"Medici": "=1+1", "Pazzi": "<b>Š & $x_$"}
    pd.read_csv(EXAMPLE).rename(columns=names).to_csv(tmp_path / "in.csv", index=False)
    network, ranking, plot = (tmp_path / name for name in ("n.graphml", "r.tsv", "p.svg"))
    code, out, _ = command(
        "reconstruct", tmp_path / "in.csv", "--out", network, "--ranking", ranking, "--plot", plot
    )
    assert (code, out) == (0, "")
    graph = nx.read_graphml(network)
    assert links(graph.edges) == links(nx.relabel_nodes(FAMILIES, names).edges)
    assert min(chance for *_, chance in graph.edges(data="probability")) > 0.9
    assert pd.read_csv(ranking, sep="\t").loc[0, ["node", "degree"]].tolist() == ["'=1+1", 6]
    assert "expected degree" in plot.read_text(encoding="utf-8")


def test_unnamed_nodes_are_numbered_and_a_short_series_is_flagged(command, tmp_path):
    pd.read_csv(EXAMPLE).head(30).to_csv(tmp_path / "in.csv", index=False, header=False)
    code, out, said = command("reconstruct", tmp_path / "in.csv", "--min-probability", 0)
    table = pd.read_csv(StringIO(out))
    assert code == 0 and len(table) == 105 and {*table.source, *table.target} == set(range(15))
    assert "warning: the series is too short" in said


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ((), "in.csv: no node ever changes"),
        (("--out", "in.csv"), "must be different files"),
        (("--out", "links.xlsx"), "written as .csv, .tsv or .graphml"),
        (("--min-probability", "2"), "from 0 to 1"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(command, tmp_path, monkeypatch, flags, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.csv").write_text("a,b\n1,0\n0,0\n0,0\n")
    code, out, said = command("reconstruct", "in.csv", *flags)
    assert (code, out) == (2, "") and message in said
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


def test_python_takes_a_frame_with_gaps(rng):
    frame = pd.read_csv(EXAMPLE)
    result = sisnet.reconstruct(frame.mask(rng.random(frame.shape) < 0.1), rng=rng)
    assert isinstance(result, sisnet.Reconstruction)
    assert links(result.to_networkx().edges) == links(FAMILIES.edges)
    assert result.parameters["beta"].median == pytest.approx(0.3, abs=0.03)
    assert result.prevalence == pytest.approx(frame.mean().to_numpy(), abs=0.03)


@pytest.mark.parametrize("options", [{"jobs": 0}, {"rng": -1}, {"method": "guess"}])
def test_python_refuses_bad_options(options):
    with pytest.raises(sisnet.InputError, match=next(iter(options))):
        sisnet.reconstruct(np.eye(3), **options)
