"""Node states as studies publish them: a row for each test or each person, in signs or words."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import sisnet
from sisnet.readers.states.options import StateOptions
from sisnet.readers.states.read import as_states, read_states
from sisnet.runtime.errors import InputError

# Each node keeps its state with a chance of 0.85.
STATES = (np.cumsum(np.random.default_rng(3).random((40, 12)) < 0.15, axis=0) % 2).astype(np.int8)
STEPS, NODES = STATES.shape
DATES = pd.date_range("2022-12-13", periods=STEPS, freq="7D")


def rows_of_tests(states=STATES):
    step, node = np.indices(states.shape).reshape(2, -1)
    return pd.DataFrame({"step": step, "node": node + 1, "state": states.ravel()})


def in_order(found):
    """By the number in each label."""
    numbers = [int("".join(filter(str.isdigit, label))) for label in found.labels]
    return found.states[:, np.argsort(numbers)].tolist()


@pytest.fixture
def read(tmp_path):
    def read_content(content, **options):
        text = content if isinstance(content, str) else content.to_csv(index=False)
        (tmp_path / "states.csv").write_text(text, encoding="utf-8")
        return read_states(tmp_path / "states.csv", StateOptions(**options))

    return read_content


def named(stem, numbers):
    return stem + numbers.astype(str)


BY_TEST = {
    "plain": lambda t, n, s: {"week": t, "calf": n, "shedding": s},
    "the state first": lambda t, n, s: {"result": s, "ID": n, "visit": t + 1},
    "with a pen and a sex": lambda t, n, s: {
        "pen": n // 4, "sex": n % 2, "animal_id": n, "day": 3 * t, "y": s, "kg": 50 + t + n / 8
    },
    "a sample's id": lambda t, n, s: {"sample_id": t.index, "id": n, "date": DATES[t], "pcr": s},
    "own dates in rounds": lambda t, n, s: {
        "pid": n, "date": DATES[t] + pd.to_timedelta(n % 5, "D"), "round": t, "carriage": s
    },
    "a treatment that changes": lambda t, n, s: {
        "child": n, "month": t, "antibiotics": (t + n) % 2, "colonised": s.astype(bool)
    },
    "labelled visits": lambda t, n, s: {"subject": named("S", n), "visit": named("V", t), "x": s},
    "unknown names": lambda t, n, s: {"Tier": named("K", n), "Termin": t, "Befund": s},
    "pandas' index": lambda t, n, s: {"": t.index, "time": t, "key": named("n", n), "value": s},
}  # fmt: skip


@pytest.mark.parametrize("order", [["step"], ["node"], None], ids=str)
@pytest.mark.parametrize("layout", BY_TEST)
def test_a_row_for_each_test(read, layout, order):
    rows = rows_of_tests().sample(frac=1, random_state=0)
    rows = (rows.sort_values(order) if order else rows).reset_index(drop=True)
    frame = pd.DataFrame(BY_TEST[layout](rows.step, rows.node, rows.state))
    for found in (read(frame), as_states(frame)):
        assert (in_order(found), found.warnings) == (STATES.tolist(), ())


@settings(max_examples=20)
@given(
    arrays(np.int8, st.tuples(st.integers(2, 9), st.integers(2, 6)), elements=st.integers(-1, 1))
)
def test_tests_that_were_not_made_are_missing(states):
    states[0], states[-1], states[:, 0] = 0, 1, 1
    rows = rows_of_tests(states).query("state >= 0")
    for frame in (rows, rows.set_index(["node", "step"]), pd.concat([rows, rows[:1]])):
        assert as_states(frame).states.tolist() == states.tolist()


def test_what_was_read_is_told(read):
    rows = rows_of_tests()[1:].assign(step=lambda rows: 2 * rows.step)
    assert read(rows.rename(columns={"step": "day"})).reading == (
        "479 rows, one for each test; columns 'day' (time), 'node' (node) and 'state' (state); "
        "0 to 78, 2 days apart; states missing: 1"
    )
    assert read("id,age,week 2,week 3\na,30,+,-\nb,41,-,-\n").reading == (
        "2 rows, one for each node, named in column 'id'; 2 columns of visits, but not 'age'; "
        "infected is '+'; week 2 to week 3, 1 week apart"
    )


def test_nodes_named_within_their_pens(read):
    rows = rows_of_tests()
    rows = rows.assign(pen=(rows.node - 1) // 4, node=(rows.node - 1) % 4)
    with pytest.raises(InputError, match=r"rows \d+ and \d+: .*two states.*--node-column"):
        read(rows)
    found = read(rows, node_column=["pen", "node"])
    assert (found.states.tolist(), found.labels[5]) == (STATES.tolist(), "1-1")


def test_times_that_are_words_or_have_no_header(read):
    found = read("id,visit,x\na,start,0\na,middle,1\na,end,1\nb,start,1\nb,end,0\n")
    assert found.states.tolist() == [[0, 1], [1, -1], [1, 0]]
    assert "in their order" in found.warnings[0]
    assert read("5,a,0\n5,b,1\n6,a,1\n6,b,1\n7,b,0\n7,a,0\n").states.tolist() == [
        [0, 1], [1, 1], [0, 0]
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("label", "visits"),
    [
        ("person", [f"visit_{step + 1}" for step in range(STEPS)]),
        ("ID", [f"V{step + 1}" for step in range(STEPS)]),
        ("id", [f"swab{step}" for step in range(STEPS)]),
        ("Tier", [f"Tag {7 * step}" for step in range(STEPS)]),
        ("animal", list(range(STEPS))),
        ("", DATES.strftime("%d/%m/%Y")),
        ("cow_id", DATES.strftime("X%Y.%m.%d")),
        ("patient", [f"result.{step}" for step in range(STEPS)]),
    ],
    ids=lambda value: str(value[1] if len(value) > 9 else value),
)
@pytest.mark.parametrize(
    "others", [{}, {"sex": np.arange(NODES) % 2, "age": 30 + np.arange(NODES)}]
)
def test_a_row_for_each_node(read, label, visits, others):
    frame = pd.DataFrame(STATES.T, columns=visits).sample(frac=1, axis=1, random_state=0)
    frame = pd.concat([pd.DataFrame({label: range(1, NODES + 1), **others}), frame], axis=1)
    for found in (read(frame), as_states(frame.set_index(label).rename_axis(label or "id"))):
        assert (found.states.tolist(), found.warnings) == (STATES.tolist(), ())
        assert found.labels == tuple(map(str, range(1, NODES + 1)))


def test_units_totals_and_visits_that_never_were_are_no_data(read):
    for content in (
        "id,age,day1,day2\n,years,,\na,5,0,1\nb,6,1,1\nTotal,,1,2\n",
        "day,id,x\n1,a,0\n1,b,1\n2,a,1\n2,b,1\nNA,b,NA\nTotal,,3\n",
        "day,id,x\n-,-,-\n1,a,0\n1,b,1\n2,a,1\n2,b,1\n",
    ):
        assert read(content).states.tolist() == [[0, 1], [1, 1]]


def test_visits_keep_their_gaps_and_their_kind(read):
    found = read("id,day0,day7,day14,day28\na,0,1,1,0\nb,1,,0,0\n")
    assert found.states.T.tolist() == [[0, 1, 1, -1, 0], [1, -1, 0, -1, 0]]
    two = "person,pcr_1,culture_1,pcr_2,culture_2\na,1,0,1,1\nb,0,0,1,0\n"
    with pytest.raises(InputError, match="--state-column"):
        read(two)
    assert read(two, state_column="culture").states.tolist() == [[0, 0], [1, 0]]
    assert read("ann,1,0,0\nbob,0,1,1\n").labels == ("ann", "bob")
    assert read("P1,1,0,0\nP2,0,1,1\nTotal,1,1,2\n").states.tolist() == [[1, 0], [0, 1], [0, 1]]
    assert read("name,baseline,week1,week2\na,0,1,1\nb,1,0,0\n").states.shape == (3, 2)


@pytest.mark.parametrize("first", ["id", "time", "", "visit"])
@pytest.mark.parametrize("stem", ["node_", "person", "n"])
def test_numbered_nodes_are_not_taken_for_visits(read, first, stem):
    frame = pd.DataFrame(STATES).add_prefix(stem).rename_axis(first).reset_index(names=first)
    assert read(frame).states.tolist() == STATES.tolist()


def test_under_a_bare_id_the_states_tell_what_the_rows_are(read):
    frame = pd.DataFrame(STATES).add_prefix("V").rename_axis("id").reset_index()
    assert read(frame).states.tolist() == STATES.tolist()
    with pytest.raises(InputError, match="may be nodes or steps; give --rows"):
        read(frame.iloc[:3, :4])
    assert read("P,N\nyes,no\nno,no\n").labels == ("P", "N")


def test_nodes_may_be_named_like_the_columns_of_a_study(read):
    frame = pd.DataFrame(STATES[:, :4], columns=["Child", "patient", "Wave", "id"])
    for table in (frame, frame.rename_axis("time").reset_index()):
        assert read(table).states.tolist() == STATES[:, :4].tolist()


def test_a_turned_table_is_refused_until_the_user_says(read):
    bare = pd.DataFrame(STATES.T).to_csv(index=False, header=False)
    with pytest.raises(InputError, match="seems turned; give --rows"):
        read(bare)
    with pytest.raises(InputError, match="seems turned"):
        as_states(STATES.T)
    assert read(bare, rows="nodes").states.tolist() == STATES.tolist()
    assert read(bare, rows="steps").states.tolist() == STATES.T.tolist()


@pytest.mark.parametrize(
    "words",
    [
        ("-", "+", ""), ("−", "++", "nd"), ("'-", "'+", "+/-"), ("neg", "POS", "-"),
        ("-ve", "+ve", "NA"), ("Not detected", "Detected", "Inconclusive"), ("N", "Y", "?"),
        ("absent", "present", "not tested"), ("non-carrier", "carrier", "absent"), ("F", "T", "NA"),
        ("-1", "1", ""), ("uncolonized", "colonized", "."),
    ],
)  # fmt: skip
def test_signs_and_words(read, words):
    states = STATES.copy()
    states[5, 2] = -1
    cells = np.array(words)[states]
    by_step = pd.DataFrame(cells).add_prefix("n")
    by_node = pd.DataFrame(cells.T).add_prefix("visit ")
    for frame in (by_step, by_node, rows_of_tests(cells)):
        assert read(frame).states.tolist() == as_states(frame).states.tolist() == states.tolist()


def test_the_user_says_what_other_values_mean(read):
    coded = rows_of_tests(STATES + 1)
    coded.loc[0, "state"] = 99
    with pytest.raises(InputError, match=r"row 2: the state '99'.*--positive"):
        read(coded)
    found = read(coded, negative=["1"], positive=["2"], missing=["99"])
    assert found.states.ravel().tolist() == [-1, *STATES.ravel()[1:]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a,b\n+,-\n0,+\n", "'-' may mean susceptible or not tested.*--negative=-"),
        ("a,b\n1,-1\n0,1\n1,1\n", "'-1' may mean"),
        ("id,day,nose,throat\na,1,0,1\na,2,1,0\nb,1,0,0\nb,2,1,1\n",
         "'nose', 'throat'.*--state-column"),
        ("id,day,x\na,1,0\na,2,1\nb,1,0\nb,,1\n", "row 5: the test has no time"),
        ("id,day,x\na,1,0\na,2,1\nb,1,0\nb,2,0\n,2,1\n", "row 6: the node has no name"),
        ("id,date,x\na,01/02/2024,0\na,01/03/2024,1\nb,01/02/2024,0\nb,01/03/2024,0\n",
         "--date-order"),
        ("5,7,0\n5,8,1\n6,7,1\n6,8,1\n", "--time-column and --node-column"),
        ("id,day1,day2\na,0,1\nb,0,x\n", "row 3: the state 'x' of node 'b'"),
        ("id,day1,day2\na,0,1\nb,1,1\na,0,0\n", "rows 2 and 4"),
    ],
)  # fmt: skip
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=f"states.csv.*{message}"):
        read(content)


def test_python_takes_the_same_keywords():
    chain = np.array([[1, 0, 0], [0, 1, 0]] * 50)
    rows = rows_of_tests(np.array(["a", "b"])[chain]).set_axis(["x", "y", "z"], axis=1)
    result = sisnet.reconstruct(
        rows, method="em", time_column="x", node_column=2, negative="a", positive=["b"]
    )
    assert (result.labels, result.pairs().tolist()) == (("1", "2", "3"), [[0, 1]])


def test_a_published_study(shared_data):
    path = shared_data / "states" / "ecoli_o157_pens.csv"
    found, table = read_states(path), pd.read_csv(path)
    expected = table.pivot(index="day", columns="animal", values="positive").fillna(-1)
    assert found.states.tolist() == expected[list(found.labels)].to_numpy().tolist()
    assert (found.times.tolist(), found.time_unit) == (expected.index.tolist(), "day")
    assert found.warnings == ()


@pytest.mark.parametrize(
    "days", [[1, 4, 8, 11], [1, 4, 8, 11, 15], [0, 2, 9, 12, 17], [0, 7, 15, 21, 36, 42]], ids=str
)
def test_every_layout_keeps_the_true_times(read, days):
    states = STATES[: len(days)]
    by_step = pd.DataFrame(states).add_prefix("n").assign(day=days).set_index("day")
    by_node = pd.DataFrame(states.T, columns=[f"day {day}" for day in days]).rename_axis("animal")
    by_test = rows_of_tests(states).assign(day=lambda rows: np.take(days, rows.pop("step")))
    dated = by_step.set_axis(pd.Timestamp("2024-02-20") + pd.to_timedelta(days, "D"))
    for frame, start in (
        (by_step[::-1].reset_index(), 0),
        (by_node.reset_index(), 0),
        (by_test, 0),
        (dated.reset_index(names="date"), days[0]),
    ):
        for found in (read(frame), as_states(frame)):
            is_seen = (found.states >= 0).any(axis=1)
            assert (found.times[is_seen] + start).tolist() == days
            assert (found.states[is_seen].tolist(), found.time_unit) == (states.tolist(), "day")


def test_skipped_steps_get_times_and_bare_tables_none(read):
    assert read("id,day0,day7,day14,day28\na,0,1,1,0\nb,1,,0,0\n").times.tolist() == [
        0, 7, 14, 21, 28
    ]  # fmt: skip
    assert read("a,b\n0,1\n1,1\n").times is None
    assert as_states(STATES).times is None
    run = sisnet.simulate([(0, 1), (1, 2)], tau=1, gamma=1, tmax=3, initial=1, state_times=[0, 2.5])
    assert as_states(run).times.tolist() == [0, 2.5]


def test_states_that_flip_at_every_step_are_not_taken_for_a_turned_table(read):
    """Where all recover after a step, the two sides of a bipartite network take turns."""
    turns = (np.arange(200)[:, None] + (np.arange(30) >= 15)) % 2
    states = turns * (np.random.default_rng(5).random(turns.shape) < 0.8)
    assert as_states(states).states.tolist() == states.tolist()
    by_node = pd.DataFrame(states.T).add_prefix("V").rename_axis("id").reset_index()
    with pytest.raises(InputError, match="may be nodes or steps; give --rows"):
        read(by_node)


def test_a_blank_between_spaces_does_not_shift_the_states(read):
    with pytest.raises(InputError, match="row 1: two spaces may stand round a blank cell"):
        read("P1  0 0 1\nP2 1 1  0\n")
    for aligned in ("P1  0 0 1\nP2  1 1 0\n", "P1  no  no yes\nP2 yes yes  no\n"):
        assert read(aligned).states.tolist() == [[0, 1], [0, 1], [1, 0]]


def test_a_visit_before_time_zero_is_kept(read):
    assert read("animal,-1,0,1,2\na,1,0,0,1\nb,0,1,1,1\n").times.tolist() == [-1, 0, 1, 2]


def test_a_first_test_with_a_wrong_result_is_no_header(read):
    rows = "2024-03-14,ann,pos.\n2024-03-14,bob,neg\n2024-03-21,ann,pos\n2024-03-21,bob,pos\n"
    with pytest.raises(InputError, match=r"row 2: the state 'pos\.'"):
        read(f"date,animal,result\n{rows}2024-03-28,ann,neg\n2024-03-28,bob,pos\n")


def test_weeks_round_new_year_need_their_year(read):
    table = "week,a,b,c\n{},0,1,0\n{},1,1,0\n{},1,0,0\n{},0,0,1\n"
    with pytest.raises(
        InputError, match=r"row 2.*weeks up to 2 may come before this one, or after"
    ):
        read(table.format(51, 52, 1, 2))
    dated = read(table.format("2024-W51", "2024-W52", "2025-W01", "2025-W02"))
    assert dated.states[0].tolist() == [0, 1, 0] and np.ptp(np.diff(dated.times)) == 0
