"""`sisnet.compare`: its numbers against brute force, and the candidates that it takes."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import sisnet
from visits import VISITS, as_tested, epidemic, exact_factor, in_groups

GROUPS, TIMES = np.arange(12) // 4, VISITS[:12]
STATES = epidemic(in_groups(GROUPS), TIMES, 0.1, 0.01, 0.15, np.random.default_rng(0), first=0.3)
NAMES = [f"n{node}" for node in range(12)]
FRAME = pd.DataFrame(STATES, pd.Index(TIMES, name="day"), NAMES)
TESTS = FRAME.melt(ignore_index=False, var_name="node").reset_index()
TESTS["pen"] = GROUPS.repeat(len(TIMES))


def quick(states=FRAME, **keywords):
    return sisnet.compare(states, **{"effort": 0.1} | keywords)


@pytest.fixture(scope="module")
def usual():
    return quick(groups=GROUPS)[0]


@pytest.mark.study
def test_the_factor_is_that_of_brute_force(rng):
    """The two errors are about 0.1 each; verification/ has closer checks."""
    pairs, times = np.array([0, 0, 1, 1]), VISITS[:21]
    results = as_tested(
        epidemic(in_groups(pairs), times, 0.6, 0.03, 0.15, rng, 0.5), rng, 1, 1, 0.1
    )
    (found,) = sisnet.compare(results, groups=pairs, times=times)
    expected = exact_factor(in_groups(pairs), pairs, times, results, power=13)
    assert abs(expected) > 1
    assert found.log_bayes_factor == pytest.approx(expected, abs=0.35)


def test_the_unit_of_time_changes_only_the_rates(usual):
    (weekly,) = quick(STATES, times=100 + TIMES / 7, groups=GROUPS)
    assert weekly.log_bayes_factor == pytest.approx(usual.log_bayes_factor, abs=0.011)
    for name, daily in usual.parameters.items():
        factor = 1 if name.endswith("spread") else 7
        assert weekly.parameters[name] == pytest.approx(factor * np.array(daily), rel=2e-3)
    assert (usual.time_unit, weekly.time_unit) == ("day", None)


def test_groups_in_any_form_give_one_answer(usual):
    by_node = dict(zip(NAMES[::-1], (f"g{group}" for group in GROUPS[::-1]), strict=True))
    found = [
        *quick(groups={"a": by_node, "b": pd.Series(by_node), "c": GROUPS / 1}, jobs=2),
        *quick(TESTS, groups="pen"),
    ]
    assert [one.candidate for one in found] == ["a", "b", "c", "pen"]
    for one in found:
        assert (one.log_bayes_factor, one.parameters) == (usual.log_bayes_factor, usual.parameters)


def test_the_complete_graph_and_no_links():
    graphs = [nx.complete_graph(NAMES), nx.empty_graph(NAMES)]
    alone, full, empty = quick(groups=range(12), networks=graphs)
    assert (full.candidate, full.log_bayes_factor, full.standard_error) == ("network 1", 0, 0)
    assert full.parameters["tau"].q05 > 0
    assert alone.log_bayes_factor == empty.log_bayes_factor
    assert empty.parameters["tau"] == (0, 0, 0)
    assert "everyone with everyone" in full.warnings[0] and "no links" in empty.warnings[0]


def test_nodes_on_one_side_only_are_named():
    links = [("1.0", "2.0"), ("2.0", "3.0"), ("3.0", "77.0")]
    linked, same = quick(STATES, networks={"floats": links, "same": [(1, 2), (3, 2)]})
    assert (linked.description, linked.parameters) == ("2 links", same.parameters)
    assert "left out, and count as outside: '77.0'" in linked.warnings[0]
    assert "meet nobody: '0', '4', '5' and 6 more" in linked.warnings[1]
    (grouped,) = quick(groups=[*"aaaAAAbbbb", None, np.nan])
    assert (grouped.description, grouped.mean_degree) == ("3 groups of 3 to 4", 2)
    assert "meet nobody: 2" in grouped.warnings[0] and "letter case" in grouped.warnings[1]


def test_a_list_of_numbered_groups_is_no_network():
    listed, path = quick(STATES, networks=[[*enumerate(GROUPS)], nx.path_graph(12)])
    assert "lists each node's group" in str(listed.warnings)
    assert "lists each node's group" not in str(path.warnings)


def test_a_season_is_measured_and_a_what_if_says_that_it_holds_the_mean(rng):
    """The log risk falls evenly, with a standard deviation of 1."""
    groups, slope = np.arange(120) // 6, 12**0.5 / VISITS[-1]
    states = epidemic(
        in_groups(groups), VISITS, 0, 0.1, 0.15, rng, season=lambda t: np.exp(-slope * t)
    )
    (found,) = quick(states, groups=groups, times=VISITS, effort=0.2)
    assert found.log_bayes_factor < 3
    assert found.parameters["season_spread"].median == pytest.approx(1, abs=0.35)
    assert found.parameters["group_spread"].median < 0.4
    assert found.parameters["outside"].median == pytest.approx(0.1 * 0.28, rel=0.3)
    assert "keep it at its mean" in str(found.what_if(transmission=0.5, horizon=5).warnings)


def test_a_pen_that_is_always_positive_keeps_a_bounded_risk(rng):
    """Its factor is at most exp(4), where the sampler would else spend minutes."""
    states = epidemic(in_groups(np.arange(48) // 8), VISITS, 0, 0.002, 0.15, rng)
    states[1:, :8] = 1
    (found,) = quick(states, groups=np.arange(48) // 8, times=VISITS)
    assert found.parameters["group_spread"].q95 < 3 and found.parameters["outside"].q95 < 1


def test_ranges_are_learned(rng):
    """Infections last many visits, so that wrong results stand out. The errors are about 0.02."""
    groups = np.arange(60) // 4
    states = epidemic(in_groups(groups), VISITS, 0.002, 0.004, 0.01, rng, first=0.4)
    ranges = {"sensitivity": (0.55, 1), "specificity": (0.5, 1)}
    (found,) = quick(as_tested(states, rng, 0.7, 0.93), groups=groups, effort=0.2, **ranges)
    medians = [found.parameters[name].median for name in ("sensitivity", "specificity")]
    assert medians == pytest.approx([0.7, 0.93], abs=0.06)


def test_warnings_of_long_gaps_and_of_absence():
    flipping = (np.arange(12)[:, None] + np.arange(4)) % 2.0
    flipping[6:, 2:] = np.nan
    warnings = str(quick(flipping, groups=[0, 0, 1, 1], rows="steps")[0].warnings)
    for part in ("end before the next test", "mixed slowly", "span only 73%"):
        assert part in warnings


@pytest.mark.parametrize(
    ("states", "keywords", "message"),
    [
        (FRAME, {}, "nothing to compare"),
        (FRAME, {"groups": [1, 2]}, "2 entries for 12 nodes"),
        (FRAME, {"groups": [None] * 12}, "empty for every node"),
        (TESTS.assign(pen=""), {"groups": "pen"}, "the data frame: column 'pen' is empty"),
        (TESTS, {"groups": TESTS.pen}, "just its name, as in groups='pen'"),
        (FRAME, {"groups": FRAME}, "give a mapping"),
        (FRAME, {"groups": pd.Series([1, 2], ["n0", "n0"])}, "'n0' is in two groups"),
        (FRAME, {"groups": {"a": GROUPS}, "networks": {"a": [NAMES[:2]]}}, "two .* named 'a'"),
        (FRAME, {"networks": nx.path_graph(12)}, "none of its 12 nodes.*'0'.*'n0'"),
        (FRAME, {"networks": nx.path_graph(["n0", *"abcd"])}, "only 1 of its 5"),
        (FRAME, {"networks": [*zip(NAMES, "aaaabbbbcccc", strict=True)]}, "lists each node's"),
        (STATES, {"networks": nx.path_graph(range(1, 13))}, "1 to 12.*0 to 11.*off by one"),
        (FRAME.set_axis(range(1, 13), axis=1), {"networks": in_groups(GROUPS)}, "off by one"),
        (FRAME, {"groups": GROUPS, "times": TIMES}, "their own times"),
        (STATES, {"groups": GROUPS, "times": TIMES[::-1]}, "12 ascending numbers"),
        (STATES, {"groups": GROUPS, "sensitivity": 0.3, "specificity": 0.6}, "more than 1"),
        (STATES, {"groups": GROUPS, "effort": 0}, "effort must be a number from 0.1 to 100; got 0"),
        (STATES, {"groups": GROUPS, "times": [-1e-9, *TIMES[:-1]]}, "only 1e-09 apart"),
        (0 * STATES, {"groups": GROUPS}, "no test is positive"),
        (1 + 0 * STATES, {"groups": GROUPS}, "no node is negative at one test and positive"),
        (np.ones((26, 10_000)), {"groups": GROUPS}, "250,000 nodes × visits"),
    ],
)
def test_refusals(states, keywords, message):
    with pytest.raises(sisnet.InputError, match=message):
        quick(states, **keywords)
