import pandas as pd
import pytest

from sisnet.readers.counts.options import CountOptions
from sisnet.readers.counts.read import read_counts, read_prevalence
from sisnet.runtime.errors import InputError


@pytest.fixture
def read(tmp_path):
    def read(text, reader=read_counts, **options):
        (tmp_path / "f.csv").write_text(text.replace("|", "\n"))
        (series,) = reader(tmp_path / "f.csv", population=2000, options=CountOptions(**options))
        return series

    return read


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("day,positive,tested|0,4,40|1,300,1200", {}),
        ("day,Number sampled,infected|1,1200,300|0,40,4", {}),
        ('day,cases,total_examined|0,4,40|1,300,"1,200"', {}),
        ("day;denominator;prevalence (%)|0;40;10,0|1;1.200;25,0", {}),
        ("day,positive,swabs|0,4,40|1,300,1200", {"tested_column": "swabs"}),
        ("day,positive,tested,clinical_positive,examined|0,4,40,1,9|1,300,1200,2,9", {}),
        ("day,positive,tested,sore,examined|0,1,9,4,40|1,2,9,300,1200", {"count_column": "sore"}),
        ("day,examined,sore,tested,positive|0,9,1,40,4|1,9,2,1200,300", {}),
        ("day,positive,tested|0,4,40|0.5,0,0|1,300,1200", {}),
    ],
)
def test_a_sample(read, text, options):
    series = read(text, **options)
    assert (series.counts.tolist(), series.tested.tolist()) == ([4, 300], [40, 1200])


def test_rows_to_forecast_keep_their_number_tested(read):
    series = read(
        "date,positive,tested|2025-01-01,4,40|2025-01-03,9,50|2025-01-09,,|2025-01-05,,70"
    )
    for one in (series, *read_counts(series, population=2000)):
        assert one.tested_at([4.0, 6.0, 8.0], 2000).tolist() == [70, 50, 50]


def test_a_tested_column_can_be_left_unread(read):
    assert read("day,infected,examined|0,4,yes|1,9,no").tested is None
    assert read("day,infected,tested|0,4,1|1,9,2", tested_column="none").tested is None


@pytest.mark.parametrize(
    ("name", "options", "kind"),
    [
        ("new_cases", {}, "new"),
        ("Incidence", {}, "new"),
        ("total cases", {}, "cumulative"),
        ("CumulativeCases", {}, "cumulative"),
        ("cum_infected", {}, "cumulative"),
        ("cases", {}, "current"),
        ("daily prevalence", {}, "current"),
        ("total active cases", {}, "current"),
        ("cases", {"count_kind": "new"}, "new"),
        ("new_cases", {"count_kind": "current"}, "current"),
    ],
)
def test_the_kind_comes_from_the_flag_or_the_name(read, name, options, kind):
    assert read(f"day,{name}|0,400|1,900", **options).kind == kind


@pytest.mark.parametrize(
    ("kind", "counts"),
    [(None, [1, 2]), ("current", [1, 2]), ("new", [3, 2500]), ("cumulative", [3, 2503])],
)
def test_the_flag_picks_the_column_of_its_kind(read, kind, counts):
    text = "day,new_cases,infected,total_cases|0,3,1,3|1,2500,2,2503"
    assert read(text, count_kind=kind).counts.tolist() == counts


def test_a_blank_row_of_new_cases_is_remembered(read):
    series = read("day,new_cases|0,4|1,|2,9|3,")
    assert read_counts(series, population=2000)[0].blank_times.tolist() == [1]


def test_a_curve_is_of_the_infected_and_says_so(read):
    assert "looks like new cases" in read("day,new_cases|0,4|1,9", read_prevalence).warnings[0]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("day,positive,tested|0,4,40|1,41,40", {}, "row 3: the count '41' is above the 40 tested"),
        ("day,positive,tested|0,4,40|1,4,", {}, "row 3: the count has no number tested"),
        ("day,positive,tested|0,4,40|1,4,2001", {}, "row 3: .* above the population"),
        ("day,positive,tested|0,4,40|1,4,40.5", {}, "row 3: .* not a whole number"),
        ("day,positive,tested|0,4,40|1,0,-3", {}, "row 3: .* not a whole number"),
        ("day,positive,tested|0,4,40|1,4,many", {}, "row 3: the number tested 'many'"),
        ("day,positive,tested|0,4,40|0,4,50|1,5,50", {}, "row 3: .* conflicts"),
        ("tested,sampled,day,positive|9,9,0,4|9,9,1,5", {}, "ambiguous.*--tested-column"),
        ("day,total_cases|0,4|1,9|2,8", {}, "row 4: cumulative cases cannot fall"),
        ("day,new_cases,n|0,4,9|1,5,9", {"tested_column": "n"}, "not with new cases"),
    ],
)
def test_refusals_name_the_row_and_the_cause(read, text, options, message):
    with pytest.raises(InputError, match=f"f.csv.*{message}"):
        read(text, **options)


def test_arrays_take_the_number_tested_as_a_keyword():
    (series,) = read_counts([9, 4], times=[1, 0], tested=[50, 40], population=100)
    assert (series.counts.tolist(), series.tested.tolist()) == ([4, 9], [40, 50])
    assert read_counts([[0, 4], [1, 9]], tested=30, population=100)[0].tested.tolist() == [30, 30]
    with pytest.raises(InputError, match="one for each of 2 counts"):
        read_counts([9, 4], times=[1, 0], tested=[50], population=100)
    with pytest.raises(InputError, match="not with new cases"):
        read_counts(
            [[0, 4], [1, 9]], tested=30, population=100, options=CountOptions(count_kind="new")
        )
    with pytest.raises(InputError, match="name a column tested"):
        read_counts(pd.DataFrame({"time": [0, 1], "infected": [4, 9]}), tested=30, population=100)
