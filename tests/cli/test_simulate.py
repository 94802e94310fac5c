import io
from pathlib import Path

import pytest

from sisnet.readers.counts.read import read_counts
from sisnet.readers.states.read import read_states

RATES = ["--tau", 0.5, "--gamma", 1, "--tmax", 2]
CLASS = ["erdos_renyi", "--population", 60, "--mean-degree", 3]


@pytest.fixture(autouse=True)
def contacts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = '7,007\n007,7\n"Zoë, bed #2",8\n8,8\nalone\n'
    Path("contacts.csv").write_text(text, encoding="utf-8")


def test_it_writes_counts_and_says_what_it_read(command):
    code, out, err = command(
        "simulate", "contacts.csv", "--tau", 0, "--gamma", 0, "--tmax", 0.3, "--points", 4
    )
    assert (code, out) == (0, "time,infected\n0,5\n0.1,5\n0.2,5\n0.3,5\n")
    assert err.splitlines() == [
        "5 nodes, 2 edges",
        "read contacts.csv: 5 rows; nodes in columns 1 and 2",
        "note: self-loops dropped: 1",
        "note: repeated or reversed edges merged: 1",
    ]


def test_a_contact_list_with_a_least_weight(command):
    Path("tij.dat").write_text("300 7 8\n320 8 9\n340 8 7\n360 9 4\n")
    said = command("simulate", "tij.dat", *RATES, "--min-weight", 2, "--node-columns", "2,3")[2]
    assert said.splitlines() == [
        "4 nodes, 1 edges",
        "read tij.dat: 4 rows; nodes in columns 2 and 3; "
        "times in column 1 from 300 to 360, taken together; each row weighs 1",
        "note: pairs dropped for a total weight under 2: 2 of 3; the totals run from 1 to 2",
    ]


def test_named_nodes_and_their_states(command):
    code, *_ = command(
        "simulate", "contacts.csv", *RATES, "--initial-nodes", "007,alone", "Zoë, bed #2",
        "--states", "states.csv", "--state-times", "0,1", 2, "--points", 3, "--out", "counts.tsv",
    )  # fmt: skip
    found = read_states("states.csv")
    assert (code, found.labels) == (0, ("7", "007", "Zoë, bed #2", "8", "alone"))
    assert found.states[0].tolist() == [0, 1, 1, 0, 1]
    (series,) = read_counts("counts.tsv", population=5)
    assert found.states.sum(axis=1).tolist() == series.counts.tolist()


def test_a_saved_network_gives_the_same_runs(command, monkeypatch):
    drawn = command("simulate", *CLASS, *RATES, "--runs", 3, "--save-network", "drawn.csv")
    assert drawn[1].startswith("series,time,infected\n1,0,5\n")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(Path("drawn.csv").read_bytes())))
    assert command("simulate", "-", *RATES, "--runs", 3)[:2] == drawn[:2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.csv"], "absent.csv: cannot read"),
        (["regular"], "--population"),
        (["regualr", "--population", 9, "--mean-degree", 2], "the classes are"),
        (["regular", "--population", 10**9, "--mean-degree", 2], "limit"),
        (["contacts.csv", "--initial-nodes", "07"], "no node '07'"),
        (["contacts.csv", "--initial", 6], "5 nodes"),
        (["contacts.csv", "--state-times", 1], "--states"),
        (["contacts.csv", "--states", "s.csv", "--runs", 2], "one epidemic"),
        (["contacts.csv", "--states", "s.csv", "--state-times", 3], "from time 0 to 2"),
        (["contacts.csv", "--states", "contacts.csv"], "different files"),
        (["contacts.csv", "--save-network", "n.gml"], "graphml"),
        (["contacts.csv/inner.csv", "--states", "contacts.csv"], "different files"),
        ([*CLASS, "--min-weight", 2], "--min-weight does not apply"),
    ],
)
def test_bad_input_writes_nothing(command, arguments, message):
    code, _, err = command("simulate", *arguments, *RATES, "--out", "counts.csv")
    assert code == 2
    assert message in err
    assert [path.name for path in Path().iterdir()] == ["contacts.csv"]


def test_sir_infects_nobody_twice_and_spares_the_immune(command):
    code, out, _ = command(
        "simulate", *CLASS, "--tau", 1, "--gamma", 1, "--tmax", 1e15, "--disease", "sir",
        "--immune", 0.25, "--outside", 1, "--count-kind", "cumulative", "--points", 3,
        "--states", "states.csv",
    )  # fmt: skip
    assert (code, [line.split(",")[1] for line in out.split()[1:]]) == (0, ["0", "40", "40"])
    assert read_states("states.csv").states.sum(axis=1).tolist() == [5, 0, 0]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--immune", 0.2], "--immune needs --disease sir"),
        (["--disease", "sir", "--immune", 0.95], "57 immune and 5 infected"),
    ],
)
def test_immunity_that_cannot_be_is_refused(command, flags, cause):
    code, out, err = command("simulate", *CLASS, *RATES, *flags)
    assert (code, out) == (2, "")
    assert cause in err
