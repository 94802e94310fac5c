import json

import numpy as np
import pandas as pd
import pytest

from sisnet.storage.bundle import RESOURCES
from visits import VISITS, epidemic, in_groups

NURSERY = RESOURCES / "examples" / "nursery.csv"


def test_json_has_an_object_for_each_candidate(command, tmp_path):
    for folder in "ab":
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "friends.csv").write_text("source,target\nc01,c02\nc02,c09\n")
    files = [tmp_path / folder / "friends.csv" for folder in "ab"]
    code, out, error = command(
        "compare", NURSERY, "--groups", "room", "--network", files[0], "--network", files[1],
        "--sensitivity", "0.9:1", "--effort", 0.1, "--json",
    )  # fmt: skip
    room, *others = map(json.loads, out.splitlines())
    assert (code, [one["candidate"] for one in others]) == (0, [*map(str, files)])
    assert list(room)[:3] == ["candidate", "log_bayes_factor", "parameters"]
    assert list(room["parameters"]) == [
        "tau",
        "outside",
        "gamma",
        "sensitivity",
        "group_spread",
        "season_spread",
    ]
    assert list(room["parameters"]["tau"]) == ["median", "q05", "q95"]
    assert room["log_bayes_factor"] > 3 > others[0]["log_bayes_factor"]
    assert "friends.csv: nodes that are not in it" in error


def test_the_text_gives_a_verdict_and_units(command):
    code, out, error = command("compare", NURSERY, "--groups", "room", "--effort", 0.2)
    assert code == 0 and "columns 'date' (time), 'child' (node)" in error
    for part in ("room: 6 groups of 8", "strong evidence for this candidate", "per day"):
        assert part in out


def test_a_dirty_pen_is_reported_and_is_no_evidence(command, tmp_path, rng):
    pens = np.arange(64) // 8
    states = epidemic(in_groups(pens), VISITS, 0, np.where(pens, 0.01, 0.15), 0.15, rng)
    table = pd.DataFrame(states.T.astype(int)).add_prefix("visit").assign(pen=pens)
    table.to_csv(tmp_path / "pens.csv", index_label="animal")
    out = command("compare", tmp_path / "pens.csv", "--groups", "pen", "--effort", 0.2)[1]
    assert "strong evidence for" not in out
    assert float(out.split("group_spread")[1].split()[0]) > 0.6


def test_the_verdict_where_a_network_only_joins_nodes_of_high_risk(command, tmp_path, rng):
    """It is one community, whose risks are taken to be alike: all nodes meet a few hubs."""
    is_hub = np.arange(40) < 10
    links = np.argwhere(np.triu(is_hub[:, None] | is_hub, 1))
    states = epidemic(np.zeros((40, 40)), VISITS, 0, np.where(is_hub, 0.3, 0.02), 0.15, rng)
    pd.DataFrame(states.astype(int)).add_prefix("n").to_csv(tmp_path / "tests.csv", index=False)
    pairs = "".join(f"n{one},n{other}\n" for one, other in links)
    (tmp_path / "hubs.csv").write_text(f"source,target\n{pairs}")
    arguments = tmp_path / "tests.csv", "--network", tmp_path / "hubs.csv", "--effort", 0.2
    out = command("compare", *arguments)[1]
    assert "may not show transmission" in out and "unequal risk could explain" in out
    assert "evidence for" not in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "give --groups COLUMN or --network FILE"),
        (("--groups", "pen"), "nursery.csv: --groups names 'pen', but the columns are 'date'"),
        (("--groups", "date"), "nursery.csv, row "),
        (("--network", "absent.csv"), "absent.csv"),
        (("--groups", "room", "--sensitivity", "1.2"), "at most 1"),
        (("--groups", "room", "--positive", "x", "--missing", "pos"), "nursery.csv: no test is"),
    ],
)
def test_bad_input(command, arguments, message):
    code, out, error = command("compare", NURSERY, *arguments)
    assert (code, out) == (2, "") and message in error
