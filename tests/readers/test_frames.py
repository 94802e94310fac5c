"""Data frames of edges, tests and nodes keep their types, and are not read again as a file."""

import io

import numpy as np
import pandas as pd
import pytest

from sisnet.readers.networks.options import NetworkOptions
from sisnet.readers.networks.read import as_network
from sisnet.readers.states.options import StateOptions
from sisnet.readers.states.read import as_states
from sisnet.readers.tables import cells
from sisnet.runtime.errors import InputError

LONG = 2**60
PATH = pd.DataFrame({"source": [1, 2, 3], "target": [2, 3, 4]})
STATES = [[0, 1], [1, 1], [0, 0]]


def contents(frame, **options):
    """The links, each as two labels with a dash between, and the nodes that have none."""
    network = as_network(frame, NetworkOptions(**options))
    pairs = [sorted(network.labels[end] for end in link) for link in network.graph.links]
    alone = set(network.labels).difference(*pairs)
    return sorted([*map("-".join, pairs), *alone])


@pytest.mark.parametrize(
    ("source", "target", "found"),
    [
        ([1.0, 2.0, np.nan], [2, 3, 4], ["1-2", "2-3", "4"]),
        (np.float32([1.1, 2.1]), [2.1, 3.1], ["1.1-2.1", "2.1-3.1"]),
        ([-0.0, 1.0], [1, 0], ["0-1"]),
        (pd.array([LONG + 1, None], "Int64"), [7, LONG], [str(LONG), f"{LONG + 1}-7"]),
        (pd.Categorical([LONG + 1, None]), [7, LONG], [str(LONG), f"{LONG + 1}-7"]),
        (pd.array(["a", None], "string"), ["b", "c"], ["a-b", "c"]),
        (["a", pd.NaT], ["b", "c"], ["a-b", "c"]),
        (["# a", "b"], ["b", "c"], ["# a-b", "b-c"]),
        (["a", "from", "b"], ["b", "to", "c"], ["a-b", "b-c", "from-to"]),
    ],
)
@pytest.mark.parametrize("names", [("source", "target"), ("x", "y")])
def test_the_ends_of_edges(source, target, found, names):
    frame = pd.DataFrame(dict(zip(names, (source, target), strict=True)))
    assert contents(frame) == contents(frame, missing=["nobody"]) == found


@pytest.mark.parametrize(
    ("weights", "least"),
    [
        ([1e-05, 2e-05, 3e-07], 1e-05),
        ([1.234, 2.345, 1.233], 1.234),
        (np.float32([0.7, 0.8, 0.1]), 0.7),
        (pd.array([2, 3, 1], "Int64"), 2),
        (pd.Categorical([2, 3, 1]), 2),
    ],
)
def test_weights_are_not_parsed_from_text(monkeypatch, weights, least):
    monkeypatch.setattr(cells, "_parse", None)
    assert contents(PATH.assign(weight=weights), min_weight=least) == ["1-2", "2-3", "4"]


def test_only_an_edge_needs_a_weight():
    frame = pd.DataFrame({"source": [9, 1, 2], "target": [None, 2, 3], "weight": [None, 5, 1]})
    assert contents(frame, min_weight=2) == ["1-2", "3", "9"]
    for wrong in ([1, 1, None], [1, 1, np.inf], [1, 1, "many"]):
        with pytest.raises(InputError, match=r"row 3: the weight .* is not a plain number"):
            contents(frame.assign(weight=wrong), min_weight=2)
    with pytest.raises(InputError, match=r"row 2: the weight '0\.5 days'"):
        contents(frame.assign(weight=pd.Timedelta(hours=12)), min_weight=2)


@pytest.mark.parametrize(
    "times", [pd.to_timedelta([20, 40, 60], "s"), pd.date_range("2024-03-01", periods=3)]
)
def test_dates_and_durations_are_no_nodes(times):
    frame = pd.DataFrame({"when": times, "x": PATH.source, "y": PATH.target})
    assert contents(frame) == contents(PATH)


def test_no_row_of_a_frame_is_a_size_line():
    frame = pd.DataFrame([[5, 5, 3], [1, 2, 1], [2, 3, 1], [3, 4, 1]], columns=["x", "y", "z"])
    assert "4 rows" in as_network(frame).reading


def test_the_ends_may_be_in_the_index():
    summed = PATH.assign(weight=[1, 2, 3], days=7).groupby(["source", "target"]).sum()
    assert contents(summed) == contents(PATH.rename_axis("id")) == contents(PATH)
    assert contents(summed, min_weight=2) == ["1", "2-3", "3-4"]


@pytest.mark.parametrize(
    ("title", "index"),
    [("", False), ("", True), ("Study,\n", False), ("Study,,\n", True), ("Saved,today\n", False)],
)
def test_a_header_that_pandas_missed_is_no_edge(title, index):
    text = io.StringIO(title + PATH.to_csv(index=index))
    assert contents(pd.read_csv(text, header=0 if title else None)) == contents(PATH)


@pytest.mark.parametrize("kind", [float, "Int64", "boolean"])
def test_a_matrix_of_any_type(kind):
    entries = [[0, 1, None], [1, 0, 0], [None, 0, 0]]
    frame = pd.DataFrame(entries, index=[1.0, 2.0, 3.0], columns=[1, 2, 3]).astype(kind)
    assert contents(frame) == ["1-2", "3"]


def by_test(times=(1, 2, 3), nodes=("a", "b"), states=None):
    return pd.DataFrame({
        "animal": pd.Index(nodes).take([0, 1] * 3),
        "time": pd.Index(times).repeat(2),
        "state": np.ravel(STATES) if states is None else states,
    })  # fmt: skip


def by_node(times=(1, 2, 3), nodes=("a", "b")):
    return pd.DataFrame(np.transpose(STATES), pd.Index(nodes, name="animal"), pd.Index(times))


@pytest.mark.parametrize("layout", [by_test, by_node])
@pytest.mark.parametrize(
    ("times", "values", "unit"),
    [
        ([1e-05, 2e-05, 3e-05], [1e-05, 2e-05, 3e-05], None),
        ([-1, 0, 1], [-1, 0, 1], None),
        (pd.to_timedelta([0, 20, 40], "ms"), [0, 20 / 864e5, 40 / 864e5], "day"),
        (pd.to_timedelta([-36, -12, 12], "h"), [-1.5, -0.5, 0.5], "day"),
        (pd.date_range("2024-03-01", periods=3, freq="8h"), [0, 1 / 3, 2 / 3], "day"),
    ],
)
def test_times_are_not_parsed_from_text(monkeypatch, layout, times, values, unit):
    monkeypatch.setattr("sisnet.readers.tables.times.parse_dates", None)
    monkeypatch.setattr(cells, "_parse", None)
    found = as_states(layout(times))
    assert (found.states.tolist(), found.times.tolist(), found.time_unit) == (STATES, values, unit)


def test_a_short_float_is_the_time_that_its_digits_show():
    assert as_states(by_test(np.float32([0.1, 0.2, 0.3]))).times.tolist() == [0.1, 0.2, 0.3]


def test_ordered_categories_give_the_order_of_visits():
    visits = pd.Categorical(["pre", "mid", "post"], ["pre", "mid", "post"], ordered=True)
    assert as_states(by_test(visits).iloc[[4, 1, 2, 5, 0, 3]]).states.tolist() == STATES


@pytest.mark.parametrize("layout", [by_test, by_node])
@pytest.mark.parametrize(
    ("nodes", "labels"),
    [
        ([7.0, 8.0], ("7", "8")),
        (np.float32([1.1, 2.1]), ("1.1", "2.1")),
        (pd.Categorical([7, 8]), ("7", "8")),
        (["# 1", "# 2"], ("# 1", "# 2")),
    ],
)
def test_the_labels_of_nodes(layout, nodes, labels):
    found = as_states(layout(nodes=nodes))
    assert (found.labels, found.states.tolist()) == (labels, STATES)


@pytest.mark.parametrize(
    "states",
    [
        [-0.0, 1, np.nan, 1, 0, 0],
        pd.array([0, 1, None, 1, 0, 0], "Int64"),
        pd.array([0, 1, None, 1, 0, 0], "boolean"),
        pd.Categorical(["neg", "pos", None, "pos", "neg", "neg"]),
    ],
)
def test_results_of_any_type(states):
    assert as_states(by_test(states=states)).states.tolist() == [[0, 1], [-1, 1], [0, 0]]


def test_groups_and_missing_times():
    frame = by_test().assign(pen=pd.array([1, 2, None, 2, 1, None], "Int64"))
    assert as_states(frame, StateOptions(groups=["pen"])).groups == {"pen": ("1", "2")}
    with pytest.raises(InputError, match="row 3: the test has no time"):
        as_states(by_test(pd.to_datetime(["2024-03-01", None, "2024-03-03"])))
