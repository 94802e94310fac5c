import pytest

import sisnet
from sisnet.epidemics.extinction import from_first_case
from sisnet.readers.counts.read import read_counts, read_prevalence

RATES = ("--population", 100, "--gamma", 1)


@pytest.fixture
def returning(tmp_path):
    path = tmp_path / "ward.csv"
    path.write_text("time,infected\n0,5\n2,3\n1,0\n3,8\n")
    return path


def test_the_reader_takes_a_return_from_zero(returning):
    assert read_counts(returning, population=100)[0].counts.tolist() == [5, 0, 3, 8]


@pytest.mark.parametrize(
    "call",
    [
        ("classify",),
        ("forecast", "--method", "kde"),
        ("rewire", "--links", 300, "--tau", 1),
        ("metrics", "--network-class", "er", "--tau", 1),
    ],
)
def test_each_model_refuses_it_with_the_rows(call, returning, command):
    code, out, error = command(*call, returning, *RATES)
    assert (code, out) == (2, "")
    assert "ward.csv, row 3: the count rises from zero (row 4) to 3" in error


@pytest.mark.parametrize("read", [read_counts, read_prevalence])
def test_zeros_before_the_first_case_are_left_out_with_a_note(read):
    series = from_first_case(*read([0, 0, 3, 9, 0], times=range(5), population=100))
    assert (series.times.tolist(), series.source.rows) == ([2, 3, 4], (3, 4, 5))
    assert series.warnings == ("left out: the 2 zeros before the first case",)


@pytest.mark.parametrize(
    ("counts", "cause"),
    [([0, 2, 0, 5], r"row 4: .* zero \(row 3\)"), ([0, 0, 0, 5], "row 4: only the last count")],
)
def test_leading_zeros_excuse_nothing_else(counts, cause):
    with pytest.raises(sisnet.InputError, match=cause):
        from_first_case(*read_counts(counts, times=range(4), population=100))


def test_leading_zeros_change_no_forecast_unless_infection_comes_from_outside():
    def ahead(counts, **more):
        times = range(4 - len(counts), 4)
        return sisnet.forecast(counts, times=times, population=100, gamma=1, horizon=1, **more)

    assert ahead([0, 0, 4, 11, 25]).quantiles.tolist() == ahead([4, 11, 25]).quantiles.tolist()
    assert ahead([0, 0, 4, 11, 25], outside=0.01).observed.counts.tolist() == [0, 0, 4, 11, 25]
