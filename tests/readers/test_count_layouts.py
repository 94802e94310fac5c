from datetime import date, timedelta

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sisnet.readers.counts.read import read_counts, read_prevalence
from sisnet.runtime.errors import InputError


def counts_of(series):
    return {one.name: one.counts.tolist() for one in series}


@pytest.mark.parametrize(
    "header",
    ["5/13/21,5/20/21,5/27/21,6/3/21,6/10/21", "X5.13.21,X5.20.21,X5.27.21,X6.3.21,X6.10.21",
     "2021-51,2021-52,2022-01,2022-02,2022-03", "day_0,day_7,day_14,day_21,day_28", "0,7,14,21,28"],
)  # fmt: skip
def test_times_across_the_columns(series_in, header):
    rows = ",Aland,60.1,3,9,20,31,|W1,Bland,7,1,2,4,8,16|W2,Bland,8,5,6,7,9,8"
    rows += "|,Total,,9,17,31,48,24|Source: a survey"
    found = series_in(f"Cases by region|Province,Country,Lat,{header}|{rows}")
    assert counts_of(found) == {
        "Aland": [3, 9, 20, 31], "W1 / Bland": [1, 2, 4, 8, 16], "W2 / Bland": [5, 6, 7, 9, 8],
    }  # fmt: skip
    assert (found[0].times.tolist(), found[0].forecast_times.tolist()) == ([0, 7, 14, 21], [28])


@pytest.mark.parametrize("is_wide", [True, False])
def test_a_running_sum_without_such_a_name_gets_a_warning(is_wide):
    cases = [2**day for day in range(8)]
    frame = pd.DataFrame(
        {"day": range(8), "cases": cases, "recovered": [0.75 * n // 1 for n in cases]}
    )
    wide = pd.DataFrame([cases], ["a"], pd.date_range("2021-05-01", periods=8))
    (series,) = read_counts(wide if is_wide else frame, population=900)
    assert "--count-kind cumulative" in series.warnings[0]
    assert read_counts(frame[["day", "cases"]], population=900)[0].warnings == ()


def test_a_wide_data_frame():
    frame = pd.DataFrame([[3, 9, 7], [1, 2, 5]], ["a", "b"], pd.date_range("2021-05-01", periods=3))
    assert counts_of(read_counts(frame, population=90)) == {"a": [3, 9, 7], "b": [1, 2, 5]}


def test_a_wrong_cell_in_a_wide_table_is_named_by_its_column(series_in):
    with pytest.raises(InputError, match=r"row 2, column '2021-05-02': .* negative"):
        series_in("area,2021-05-01,2021-05-02|a,4,-1")


MEASURES = "country,code,indicator,day,value|" + "|".join(
    f"{country},{country[:2]},{measure},{day},{base + extra + day}"
    for country, base in (("Norland", 100), ("Sudland", 200))
    for measure, extra in (("Daily bed occupancy", 0), ("new cases", 10), ("cases per 100k", 20))
    for day in (1, 2)
)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (MEASURES, "'Daily bed occupancy', 'new cases', 'cases per 100k'.* --where 'indicator="),
        ("t,name,value|0,S,90|0,I,4|1,S,80|1,I,14", "several measures.* --where name=I"),
        ("area,age,t,cases|a,old,0,1|a,young,0,2|a,old,1,3|a,young,1,4", "'age'.* --where age=old"),
    ],
)
def test_several_measures_or_groups_are_listed(series_in, text, cause):
    with pytest.raises(InputError, match=cause):
        series_in(text)


@pytest.mark.parametrize(
    ("where", "counts", "kind"),
    [
        ("indicator=daily bed occupancy", {"Norland": [101, 102], "Sudland": [201, 202]},
         "current"),
        (["indicator=new cases", "country=Sudland"], {"Sudland": [211, 212]}, "new"),
        ({"3": "new cases", "code": ["No", "Su"]}, {"Norland": [111, 112], "Sudland": [211, 212]},
         "new"),
    ],
)  # fmt: skip
def test_where_chooses_rows_and_the_measure_gives_the_kind(series_in, where, counts, kind):
    found = series_in(MEASURES, where=where)
    assert (counts_of(found), found[0].kind) == (counts, kind)


@pytest.mark.parametrize(
    ("where", "cause"),
    [("indicator=beds", "asks for 'beds'.* holds 'Daily bed"), ("ward=1", "the columns are"),
     ("indicator", "COLUMN=VALUE"), ({"code": []}, "at least one value"),
     ("indicator=cases per 100k", "holds a rate")],
)  # fmt: skip
def test_a_wrong_where_is_refused(series_in, where, cause):
    with pytest.raises(InputError, match=cause):
        series_in(MEASURES, where=where)


@pytest.mark.parametrize("total", ["Total,3,24", "Grand total,1,24", "a subtotal,1,9|Sum,9,24"])
def test_a_row_of_totals_is_no_series(series_in, total):
    found = series_in(f"ward,day,I|a,0,4|a,1,5|b,0,7|b,1,8|{total}")
    assert counts_of(found) == {"a": [4, 5], "b": [7, 8]}


def test_a_whole_series_of_totals_stays_with_a_warning(series_in):
    _, total = series_in("ward,day,I|a,0,4|a,1,5|Total,0,7|Total,1,8")
    assert "sums the others" in total.warnings[0]
    assert len(series_in("note,day,I|,0,4|total revised,1,5|,2,7")[0].counts) == 3


@pytest.mark.parametrize(
    "text",
    [
        "id,age,onset_date,recovery_date|7,40,2021-05-01,2021-05-03|9,31,2021-05-02,2021-05-06|"
        "3,55,2021-05-04,",
        "case,ct_value,date_of_recovery,date_of_onset|x,20,NA,14/05/2021|y,31,13/05/2021,11/05/2021|"
        "z,25,16/05/2021,12/05/2021",
        "patient,infected,cleared|1,2021-05-01,2021-05-03|2,2021-05-02,ongoing|3,2021-05-04,2021-05-05",
        "onset,recovery|10,12|11,15|13,14|Total,3",
        "id,onset,recovered,date_of_death|1,2021-05-01,,2021-05-03|2,2021-05-02,2021-05-09,|"
        "3,2021-05-04,2021-05-09,",
    ],
)
def test_a_line_list_gives_those_infected(series_in, text):
    (series,) = series_in(text)
    assert (series.counts.tolist(), series.kind) == ([1, 2, 1, 2], "current")


@given(st.lists(st.tuples(st.integers(0, 20), st.integers(0, 9)), min_size=1, max_size=25))
def test_any_line_list_is_counted_as_by_hand(cases):
    cases = [(0, 3), (1, 1), *cases]
    days = [[date(2021, 2, 20) + timedelta(day) for day in (a, a + b)] for a, b in cases]
    (series,) = read_counts(pd.DataFrame(days, columns=["onset", "recovery"]), population=50)
    by_hand = [sum(a <= day < a + b for a, b in cases) for day in range(max(cases)[0] + 1)]
    assert series.counts.tolist() == by_hand


def test_a_line_list_that_levels_off_is_not_suspected_of_being_cumulative(series_in):
    (series,) = series_in("id,onset,recovery|" + "|".join(f"{n},{n},{n + 3}" for n in range(14)))
    assert (series.counts[-1], series.warnings) == (3, ())


def test_onsets_alone_are_new_cases_and_flags_name_any_columns(series_in):
    (new,) = series_in("id,age,onset_date|1,30,2021-05-01|2,9,2021-05-03|3,44,2021-05-01|4,7,")
    assert (new.counts.tolist(), new.kind) == ([2, 0, 1], "new")
    assert new.warnings == ("left out for a missing onset: row 5",)
    found = series_in(
        "pen,a,b|x,1,3|y,5,6|x,2,9|y,6,9",
        onset_column="a",
        recovery_column="b",
        series_column="pen",
    )
    assert counts_of(found) == {"x": [1, 2], "y": [1, 1]}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,age,date|5,30,2021-05-01|8,9,2021-05-02", "no column with the number.*--onset-column"),
        ("patient,day|105,1|117,2", "no column with the number"),
        ("day,lfd|" + "|".join(f"{2 * n},{n}" for n in range(1, 6)), "no column with the number"),
        ("start_day,end_day,deaths|1,7,2|8,14,4", "no column with the number"),
        ("onset,recovery,n|2021-05-01,2021-05-04,3|2021-05-02,2021-05-05,1", "one case, or count"),
        (
            "onset,recovery|2021-05-01,2021-05-04|2021-05-09,2021-05-05",
            "row 3: .* before the onset",
        ),
        ("onset,recovery|1,2|20000000,20000001", "too many steps"),
    ],
)
def test_what_is_no_count_is_refused(series_in, text, cause):
    with pytest.raises(InputError, match=cause):
        series_in(text)


@pytest.mark.parametrize(
    "name",
    ["confirmed", "total", "total_infected", "totalcases", "cases_to_date", "running_total",
     "tot_cases", "cumCasesBySpecimenDate", "Fälle gesamt", "kumulierte Fälle", "casos_acumulados"],
)  # fmt: skip
def test_cumulative_cases_under_other_names(series_in, name):
    assert (
        series_in(f"date,{name}|2021-05-01,4|2021-05-02,400|2021-05-03,990")[0].kind == "cumulative"
    )


def test_a_vague_name_is_checked_against_the_counts(series_in):
    assert series_in("day,total_infected|0,4|1,30|2,28")[0].kind == "current"
    assert "--count-kind current" in series_in("day,confirmed|0,4|1,30")[0].warnings[0]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("day,total_cases,total_recovered|0,4,|1,500,200|2,1000,750", {}),
        ("day,Confirmed,Deaths,Recovered|0,4,0,0|1,500,10,190|2,1000,50,700", {}),
        ("day,cum_cases,new_recoveries|0,4,0|1,500,200|2,1000,550", {}),
        ("day,cases,recovered|0,4,0|1,500,200|2,1000,750", {"count_kind": "cumulative"}),
        ("day,cases,well|0,4,0|1,500,200|2,1000,750", {"recovery_column": "well"}),
        ("day,new_cases,new_well|0,4,0|1,496,200|2,500,550", {"recovery_column": "new_well"}),
    ],
)
def test_recoveries_are_taken_off(series_in, text, options):
    (series,) = series_in(text, **options)
    assert (series.counts.tolist(), series.kind) == ([4, 300, 250], "current")


def test_a_curve_is_net_of_recoveries_too(series_in):
    (curve,) = series_in("t,total_cases,recovered|0,4,0|1,950,700", reader=read_prevalence)
    assert (curve.values.tolist(), curve.warnings) == ([4, 250], ())


@pytest.mark.parametrize("recovered", [(0, 9, 3), (0, 0, 0), (0, 60, 70), (1, "", 5)])
def test_recoveries_that_do_not_add_up_are_not_used(series_in, recovered):
    text = "day,total_cases,recovered|0,4,{}|1,50,{}|2,90,{}".format(*recovered)
    (series,) = series_in(text)
    assert (series.counts.tolist(), series.kind) == ([4, 50, 90], "cumulative")
    assert "recoveries were not used" in series.warnings[0]
    assert series_in(text, recovery_column="none")[0].warnings == ()
    with pytest.raises(InputError, match=r"row \d: 'recovered' .*--recovery-column"):
        series_in(text, recovery_column="recovered")


@pytest.mark.parametrize("mark", ["<5", "≤ 10", "1-4", "*", "[c]", "Suppressed", "-999999"])
def test_a_suppressed_count_is_left_out_and_never_forecast(series_in, mark):
    (series,) = series_in(f"day,count|0,{mark}|1,12|2,30|3,{mark}|4,")
    assert (series.times.tolist(), series.forecast_times.tolist()) == ([1, 2], [4])
    (warning,) = series.warnings
    assert f"suppressed count such as {mark!r}" in warning


def test_positive_tests_are_counts_and_all_tests_their_sample(series_in):
    assert series_in("day,positive_tests|0,4|1,9")[0].counts.tolist() == [4, 9]
    assert series_in("day,total_tests,positive_tests|0,50,4|1,60,9")[0].tested.tolist() == [50, 60]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [("b,0,5|b,1,-2", "row 4: .* negative"), ("b,0,5|b,1,many", "row 4: .* not a number"),
     ("b,0,5|b,1,901", "row 4: .* population"), ("b,0,5|b,soon,6", "row 4: the time 'soon'"),
     ("b,0,5|b,0,6", "row 4: .* conflicts"), ("b,0,5", "only one count"),
     ("b,0,5|b,1,6.5", "row 4: .* whole")],
)  # fmt: skip
def test_a_bad_series_does_not_stop_the_others(series_in, rows, cause):
    text, errors = f"series,t,I|a,0,3|{rows}|a,1,8", []
    assert counts_of(series_in(text, errors.append)) == {"a": [3, 8]}
    assert [error.series for error in errors] == ["b"]
    with pytest.raises(InputError, match=f"'b'.*{cause}"):
        series_in(text)


def test_a_bad_array_keeps_its_number():
    errors = []
    found = read_counts([[4, -1], [4, 9]], times=[0, 1], population=90, on_error=errors.append)
    assert (errors[0].series, counts_of(found)) == ("series 1", {"series 2": [4, 9]})
