"""Surveillance files whose meaning is easy to miss, each kind in several spellings."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sisnet.readers.counts.options import CountOptions
from sisnet.readers.counts.read import read_counts
from sisnet.runtime.errors import InputError

MONDAY = date(2021, 5, 3)
CASES = [9, 14, 22, 31, 45, 52, 60, 58, 49, 41, 33, 27, 21, 18, 15, 12]


def table(header, *columns, step=1):
    """A column of dates, and then these."""
    rows = enumerate(zip(*columns, strict=True))
    lines = [",".join(map(str, [MONDAY + timedelta(step * at), *own])) for at, own in rows]
    return "|".join([header, *lines])


def said(series):
    return " ".join(series.warnings)


@pytest.mark.parametrize(
    ("name", "usual", "last"),
    [
        ("status", "final", "incomplete"),
        ("Hinweis", "", "vorläufig"),
        ("is_complete", "TRUE", "FALSE"),
        ("provisional", "0", "1"),
        ("preliminary", "", "x"),
        ("OBS_STATUS", "A", "P"),
        ("notes", "", "Partial week; data to Thursday"),
        ("data_status", "Final", "Not final"),
        ("completeness", "100%", "40%"),
        ("stage", "done", "pending"),
    ],
)
def test_a_row_still_to_be_completed_is_left_out(series_in, name, usual, last):
    text = table(f"date,new_cases,{name}", [5, 12, 30, 11], [usual] * 3 + [last], step=7)
    (series,) = series_in(text)
    assert (series.counts.tolist(), series.forecast_times.size) == ([5, 12, 30], 0)
    assert "still to be completed: row 5" in said(series)
    assert series_in(text, drop_last=0)[0].counts.tolist() == [5, 12, 30, 11]


@pytest.mark.parametrize("last", ["4,11 (provisional)", "4 (incomplete),11"])
def test_the_mark_may_stand_in_the_rows_own_cells(series_in, last):
    assert series_in(f"week,new_cases|1,5|2,12|3,30|{last}")[0].counts.tolist() == [5, 12, 30]


def test_marks_that_mean_something_else_leave_the_rows(series_in):
    (series,) = series_in("day,I,notes|0,4,|1,9,partial lockdown|2,20,|3,31,")
    assert (len(series.counts), series.warnings) == (4, ())
    (series,) = series_in(table("date,new_cases,status", [5, 12, 30], ["provisional"] * 3))
    assert len(series.counts) == 3 and "--drop-last" in said(series)


@pytest.mark.parametrize(("name", "usual", "last"), [("flag", "", "*"), ("days_reported", 7, 3)])
def test_an_unknown_mark_on_the_last_row_is_pointed_out(series_in, name, usual, last):
    text = table(f"date,new_cases,{name}", [5, 12, 30, 11], [usual] * 3 + [last], step=7)
    assert f"in '{name}', unlike all before" in said(series_in(text)[0])
    assert series_in(text, drop_last=0)[0].warnings == ()
    assert series_in(text.replace(",11,", ",,"))[0].warnings == ()


def test_drop_last_takes_each_series_last_counts_and_no_time_to_forecast(series_in):
    text = "ward,day,new_cases|a,3,7*|a,1,5|a,0,2|a,2,9|a,4,|b,0,1|b,1,2|b,2,3"
    one, other = series_in(text, drop_last=1)
    assert (one.counts.tolist(), one.forecast_times.tolist()) == ([2, 5, 9], [3, 4])
    assert other.counts.tolist() == [1, 2] and "--drop-last: row 9" in said(other)
    (series,) = read_counts(other, population=90, options=CountOptions(drop_last=0))
    assert series.counts.tolist() == [1, 2]
    with pytest.raises(InputError, match="'b' has only one count that is not left out"):
        series_in(text, drop_last=2)
    with pytest.raises(InputError, match="whole number of rows"):
        CountOptions(drop_last=-1)


def test_the_latest_version_of_a_count_is_used(series_in):
    rows = "2021-05-09,2021-05-01,4|2021-05-09,2021-05-08,6|2021-05-16,2021-05-08,19"
    (series,) = series_in(f"as_of,date,new_cases|{rows}|2021-05-16,2021-05-15,30")
    assert series.counts.tolist() == [4, 19, 30] and "later version" in said(series)


def strata(name, labels, counts=((3, 8, 20), (1, 4, 9), (4, 12, 29))):
    rows = (
        f"{week},{label},{own[at]}"
        for label, own in zip(labels, counts, strict=False)
        for at, week in enumerate((51, 52, 1))
    )
    return "|".join([f"week,{name},new_cases", *rows])


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("age_group", ["young", "old"]),
        ("Altersgruppe", ["A00-A34", "A35+", "Gesamt"]),
        ("age", ["young", "old", "Hele bevolking"]),
        ("sex", ["F", "M", "Both sexes"]),
        ("group", ["0-17", "18+", "All ages"]),
        ("cohort", ["male", "female"]),
        ("vaccination_status", ["partial", "none"]),
    ],
)
def test_strata_are_no_populations(series_in, name, labels):
    with pytest.raises(InputError, match=f"parts of one population.*--sum-over {name}"):
        series_in(strata(name, labels))
    (series,) = series_in(strata(name, labels), sum_over=name)
    assert (series.times.tolist(), series.counts.tolist()) == ([51, 52, 53], [4, 12, 29])
    assert len(series_in(strata(name, labels), series_column=name)) == len(labels)


@settings(max_examples=25)
@given(st.lists(st.integers(0, 99), min_size=24, max_size=24), st.randoms())
def test_a_sum_is_that_of_pandas(counts, random):
    index = pd.MultiIndex.from_product([["a", "b"], ["f", "m"], ["0-9", "10+"], range(3)])
    frame = pd.Series(counts, index).rename_axis(["ward", "sex", "age", "t"]).reset_index(name="I")
    shuffled = frame.sample(frac=1, random_state=random.randrange(99))
    options = CountOptions(sum_over=["sex", "age"], week_system="none")
    for series in read_counts(pd.concat([shuffled, frame[:2]]), population=900, options=options):
        own = frame[frame.ward == series.name].groupby("t").I.sum()
        assert series.counts.tolist() == own.tolist()


def test_a_sum_with_holes_overlaps_or_shares(series_in):
    (series,) = series_in("t,sex,I|0,f,1|0,m,2|1,f,<5|1,m,9|2,f,7|3,f,5|3,m,6", sum_over="sex")
    assert (series.times.tolist(), series.counts.tolist()) == ([0, 2, 3], [3, 7, 11])
    assert "suppressed" in said(series) and "taken for 0" in said(series)
    text = "t,sex,positive,tested|0,f,1,9|0,m,0,0|1,f,3,8|1,m,4,7"
    (series,) = series_in(text, sum_over="sex")
    assert (series.counts.tolist(), series.tested.tolist()) == ([1, 7], [9, 15])
    with pytest.raises(InputError, match="'0-17' and '0-4' in 'age' overlap"):
        series_in(strata("age", ["0-4", "5-17", "0-17"]), sum_over="age")
    with pytest.raises(InputError, match="shares, which cannot be added up"):
        series_in("t,sex,I|0,f,1%|0,m,2%|1,f,3%|1,m,4%", sum_over="sex")


def test_two_count_columns_are_added_up(series_in):
    text = "day,new_local,imported,total_cases|0,1,2,3|1,5,0,8"
    (series,) = series_in(text, count_column=["new_local", "imported"])
    assert (series.counts.tolist(), series.kind) == ([3, 5], "new")
    for columns, cause in ((["2", "4"], "mix new and cumulative"), (["2", "2"], "the same column")):
        with pytest.raises(InputError, match=cause):
            series_in(text, count_column=columns)


@pytest.mark.parametrize(
    "name", ["attack_rate", "cases/100k", "Inzidenz", "incidence (‰)", "Cases per 1 000", "taux"]
)
def test_a_rate_is_refused(series_in, name):
    with pytest.raises(InputError, match="holds a rate"):
        series_in(table(f"date,{name}", [5, 14, 45]))


def test_a_rate_with_a_unit(series_in):
    assert series_in("t,positivity rate (%)|0,1|1,10")[0].counts.tolist() == [9, 90]
    assert series_in("t,attack_rate|0,5|1,14", count_unit="count")[0].counts.tolist() == [5, 14]
    with pytest.raises(InputError, match="holds a rate"):
        series_in("t,cases,unit|0,5,per 100000|1,14,per 100000")


@pytest.mark.parametrize(
    "name",
    [
        "cases_last_7_days",
        "cases_7d",
        "7-day total",
        "weekly_cases",
        "Fälle 7 Tage",
        "cases in past week",
        "new_cases_rolling_sum",
        "total_cases_last_seven_days",
    ],
)
def test_sums_that_overlap_are_refused(series_in, name):
    with pytest.raises(InputError, match="rolling sums"):
        series_in(table(f"date,{name}", CASES))
    if "rolling" not in name:
        (series,) = series_in(table(f"date,{name}", CASES, step=7))
        assert (series.kind, series.counts.tolist()) == ("new", CASES)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("new_cases", [0.14, 0.29, 0.57]),
        ("cases", [0.333, 0.667, 1]),
        ("cases_7day_avg", [2, 5, 9]),
        ("cases_smoothed", [0.11, 0.23, 0.52]),
        ("daily mean", [1.3, 2.9, 6.1]),
        ("cases_ma7", [3, 4, 6]),
    ],
)
def test_smoothed_counts_are_refused(series_in, name, values):
    with pytest.raises(InputError, match="smoothed counts"):
        series_in(table(f"date,{name}", values))


@pytest.mark.parametrize(
    ("header", "times", "first", "gaps"),
    [
        ("week", ["2021-W18", "2021-W19", "2021-W20"], date(2021, 5, 9), [7, 7]),
        ("epiweek", [202118, 202119, 202120], date(2021, 5, 8), [7, 7]),
        ("week_start", ["2021-05-03", "2021-05-10", "2021-05-17"], date(2021, 5, 9), [7, 7]),
        ("week_ending", [44325, 44332, 44339], date(2021, 5, 9), [7, 7]),
        ("week_ending", ["2021-05-09", "2021-05-16", "2021-05-23"], date(2021, 5, 9), [7, 7]),
        ("period", pd.period_range(MONDAY, periods=3, freq="W"), date(2021, 5, 9), [7, 7]),
        ("date", ["Jan 2021", "Feb 2021", "Mar 2021"], date(2021, 1, 31), [28, 31]),
    ],
)
def test_a_periods_cases_are_dated_by_its_last_day(series_in, header, times, first, gaps):
    rows = "|".join(f"{time},{count}" for time, count in zip(times, CASES, strict=False))
    (series,) = series_in(f"{header},new_cases|{rows}")
    assert (series.origin.date(), np.diff(series.times).tolist()) == (first, gaps)


@pytest.mark.parametrize("style", ["%y/%m/%d", "%y.%m.%d", "%y-%m-%d", "%y%m%d", "%y-%b-%d"])
def test_a_short_year_that_may_come_first_is_asked_about(series_in, style):
    text = "date,I|" + "|".join(f"{MONDAY + timedelta(n):{style}},{n + 4}" for n in range(4))
    with pytest.raises(InputError, match=r"ambiguous.*--date-order.*ymd"):
        series_in(text)
    (series,) = series_in(text, date_order="ymd")
    assert (series.origin.date(), series.times.tolist()) == (MONDAY, [0, 1, 2, 3])


@pytest.mark.parametrize(
    ("text", "row"),
    [
        (
            "year,week,new_cases|2018,1,7|"
            + "|".join(f"2018,{w},{w}" for w in range(48, 53))
            + "|2019,1,40",
            2,
        ),
        ("year,week,new_cases|2020,50,3|2020,51,5|2020,52,9|2021,1,30|2021,2,31|2021,52,8", 7),
        (table("date,new_cases", CASES).replace("2021-05-08", "2012-05-08"), 7),
        ("id,onset|" + "|".join(f"p{n},{2021 + (n == 4)}-05-{n + 10}" for n in range(9)), 6),
    ],
)
def test_a_row_in_the_wrong_year_is_named(series_in, text, row):
    with pytest.raises(InputError, match=f"row {row}: .* another year"):
        series_in(text)


def test_an_early_survey_is_only_pointed_out(series_in):
    (series,) = series_in(table("date,infected", CASES).replace("2021-05-03", "2020-05-10"))
    assert len(series.counts) == len(CASES) and "row 2: the time '2020-05-10'" in said(series)


@pytest.mark.parametrize("name", ["id", "case_id", "Patient No"])
def test_a_case_that_is_listed_twice_counts_once(series_in, name):
    rows = "a,2021-05-01,x|b,2021-05-01,x|c,2021-05-02,x|B,2021-05-01,y|,2021-05-02,x|,2021-05-02,x"
    (series,) = series_in(f"{name},onset,lab|{rows}")
    assert series.counts.tolist() == [2, 3] and "ids 'b' are repeated" in said(series)


def test_an_id_may_come_again_elsewhere_or_later(series_in):
    (series,) = series_in("ward,id,onset|a,1,2021-05-01|b,1,2021-05-01|a,2,2021-05-02")
    assert (series.counts.tolist(), series.warnings) == ([2, 1], ())
    (series,) = series_in("id,onset|a,2021-05-01|b,2021-05-02|a,2021-05-03")
    assert series.counts.sum() == 3 and "ids 'a'" in said(series)


@pytest.mark.parametrize("name", ["confirmed", "confirmed_cases", "total", "cum_cases"])
@pytest.mark.parametrize(("row", "count"), [(6, 150), (6, 800), (15, 490)])
def test_a_correction_of_a_running_sum_costs_few_rows(series_in, name, row, count):
    totals = np.cumsum(CASES)
    totals[row] = count
    (series,) = series_in(table(f"date,{name}", totals))
    assert series.kind == "cumulative" and "cumulative cases fall from" in said(series)
    assert len(series.counts) >= len(CASES) - 2 and np.all(np.diff(series.counts) > 0)
    assert set(series.counts) <= set(np.cumsum(CASES))


def test_a_total_that_starts_again_or_declines_is_no_correction(series_in):
    with pytest.raises(InputError, match=r"row 18: cumulative cases cannot fall"):
        series_in(table("date,cum_cases", [*np.cumsum(CASES), 4, 9]))
    assert series_in(table("date,confirmed", CASES))[0].kind == "current"


def test_negative_new_cases_are_a_correction(series_in):
    (series,) = series_in("day,new_cases|0,4|1,−3|2,9|3,-1")
    assert (series.counts.tolist(), series.blank_times.tolist()) == ([4, 9], [1])
    assert not series.forecast_times.size and "4 cases too many" in said(series)


def in_batches(cases, silent, nothing=0):
    reported, backlog = [], 0
    for day, count in enumerate(cases):
        reported.append(nothing if silent(day) else backlog + count)
        backlog = backlog + count if silent(day) else 0
    return reported


@pytest.mark.parametrize(
    ("silent", "words"),
    [
        (lambda day: day % 7 > 4, "weekends"),
        (lambda day: day % 7 == 6, "Sundays"),
        (lambda day: day % 7, "six days"),
        (lambda day: day > 7 and day % 7, "six days"),
    ],
)
@pytest.mark.parametrize("way", ["zeros", "blanks", "cumulative"])
def test_days_without_reports_join_the_next(series_in, silent, words, way):
    cases = [*CASES, *CASES[:13]]
    reported = in_batches(cases, silent, "" if way == "blanks" else 0)
    kept = [day for day in range(len(cases)) if not silent(day)]
    if way == "cumulative":
        (series,) = series_in(table("date,cum_cases", np.cumsum(reported)))
    else:
        (series,) = series_in(table("date,new_cases", reported))
        assert series.counts.sum() == sum(cases) and not series.blank_times.size
    assert series.times.tolist() == kept and f"reported on {words}" in said(series)


def test_zeros_by_chance_are_kept(rng):
    """None of 300 small and noisy outbreaks loses a row."""
    means = 4 * np.exp(-(np.linspace(-2.5, 2.5, 50) ** 2))
    counts = rng.negative_binomial(2, 2 / (2 + means), (300, 50))
    options = CountOptions(count_kind="new")
    found = read_counts(counts, times=range(50), population=900, options=options)
    assert {len(one.counts) for one in found} == {50}


def test_one_day_without_cases_amid_many_is_pointed_out(series_in):
    many = [5 * count for count in CASES]
    (series,) = series_in(table("date,new_cases", [*many[:7], 0, *many[8:]]))
    assert len(series.counts) == 16 and "no cases amid many, in row 9" in said(series)
    assert "--drop-last" in said(series_in(table("date,new_cases", [*many[:9], 0]))[0])


def test_absent_rows_of_new_cases_say_what_was_assumed(series_in):
    rows = "0,4|1,6|2,9|5,30|6,12"
    assert "before row 5; each row was taken" in said(series_in(f"day,new_cases|{rows}")[0])
    assert series_in(f"day,infected|{rows}")[0].warnings == ()


@pytest.mark.parametrize("label", ["NA", "", "(blank)", "Unknown", "no date", "unbekannt"])
def test_the_row_of_undated_cases_is_left_out(series_in, label):
    (series,) = series_in(table("date,new_cases", [4, 9, 20]) + f"|{label},12")
    assert series.counts.tolist() == [4, 9, 20] and "row 5; these 12 cases" in said(series)
    (series,) = series_in(f"year,week,new_cases|{label},{label},12|2021,8,4|2021,9,9")
    assert series.counts.tolist() == [4, 9]


def test_those_tested_are_not_taken_for_the_infected(series_in):
    total, tested = np.cumsum(CASES), 7 * np.cumsum(CASES)
    (series,) = series_in(
        table("Datum,aktuell_positiv,Fälle_gesamt,Fälle_getestet", CASES, total, tested)
    )
    assert (series.counts.tolist(), series.tested) == (CASES, None)
    with pytest.raises(InputError, match=r"'cases_screened' is above all.*--count-column"):
        series_in(table("date,total_cases,cases_screened", total, tested // 5))
    text = table("date,positive,people_tested", CASES, tested // 5)
    assert "only rises" in said(series_in(text)[0])
    assert not series_in(table("date,positive,tested", CASES, [90] * 15 + [800]))[0].warnings
    text = table("date,positive,people_tested,total_cases", CASES, tested // 5, total)
    with pytest.raises(InputError, match=r"only rises.*--tested-column none"):
        series_in(text)
    assert series_in(text, tested_column="people_tested")[0].tested[0] == 12


@pytest.mark.parametrize(
    "other", ["North\u00a0wing", "North  wing", "north wing", "North\u200b wing"]
)
def test_a_name_that_is_spelled_two_ways_is_one_series(series_in, other):
    others = "S,0,3|S,1,5|S,2,6|s,0,1|s,1,2"
    found = series_in(f"ward,t,I|{other},0,1|North wing,1,2|North wing,2,4|{others}")
    counts = {one.name: one.counts.tolist() for one in found}
    assert counts == {"North wing": [1, 2, 4], "S": [3, 5, 6], "s": [1, 2]}


def test_a_series_of_nothing_but_an_undated_row_stops_no_other(series_in):
    errors, text = [], "series,year,week,new_cases|a,2021,8,4|a,2021,9,9|Unknown,NA,NA,3"
    assert [one.name for one in series_in(text, errors.append)] == ["a"]
    assert "'Unknown' has no count" in str(errors[0])
