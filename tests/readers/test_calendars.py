from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sisnet.readers.counts.read import read_counts
from sisnet.readers.tables.dates import is_date
from sisnet.runtime.errors import InputError

COUNTS = [6, 21, 64, 150, 133]
WINTER = [(2018, 50), (2018, 51), (2018, 52), (2019, 1), (2019, 2)]


def table(header, times):
    rows = (f"{time},{count}" for time, count in zip(times, COUNTS, strict=True))
    return "|".join([f"{header},infected", *rows])


def spelled(spelling, weeks=WINTER):
    return [spelling.format(y=year, w=week, short=year % 100) for year, week in weeks]


def next_times(series, *steps):
    return list(series.shown(series.times[-1] + np.array(steps, float)))


@pytest.mark.parametrize(
    ("header", "spelling"),
    [("year_week", "{y}-{w:02}"), ("yearweek", "{y}{w:02}"), ("period", "{y}-{w:02}"),
     ("time", "{y}{w:02}"), ("Meldewoche", "{y}_{w:02}"), ("when", "{y} W{w:02}"),
     ("t", "{y}w{w}"), ("Woche", "KW {w}/{y}"), ("KW", "{w:02}/{y}"), ("week", '"Week {w}, {y}"'),
     ("week", "{y}.{w:02}"), ("wk", "{short}{w:02}"), ("semaine", "{y}-S{w:02}"),
     ("year,week,yearweek", "{y},{w},{y}{w:02}")],
)  # fmt: skip
def test_a_year_and_week_in_one_column_are_dates(series_in, header, spelling):
    (series,) = series_in(table(header, spelled(spelling)))
    assert (series.times.tolist(), series.counts.tolist()) == ([0, 7, 14, 21, 28], COUNTS)
    assert (series.origin, series.time_unit) == (datetime(2018, 12, 10), "day")


@pytest.mark.parametrize(
    ("header", "spelling", "following"),
    [("week", "{w}", 3), ("x", "W{w}", 3), ("season,week", "2018/19,{w}", 3),
     ("YEAR,WEEK", "2018-19,{w}", 3), ("year,week", "{y},{w}", "2019-W03"),
     ("MMWRweek,MMWRyear", "{w},{y}", "2019-W03"), ("Jahr,KW", "{y}.0,KW {w}", "2019-W03")],
)  # fmt: skip
@pytest.mark.parametrize("way", [1, -1])
def test_numbered_weeks_count_on_across_new_year(series_in, header, spelling, following, way):
    header, *rows = table(header, spelled(spelling)).split("|")
    (series,) = series_in("|".join([header, *rows[::way]]))
    assert (series.times.tolist(), series.counts.tolist()) == ([50, 51, 52, 53, 54], COUNTS)
    assert (series.time_unit, next_times(series, 1)) == ("week", [following])


@given(start=st.dates(date(1995, 1, 1), date(2060, 1, 1)), size=st.integers(2, 120))
def test_any_run_of_iso_weeks_is_even(start, size):
    days = [start + timedelta(weeks=week) for week in range(size)]
    frame = pd.DataFrame([day.isocalendar()[:2] for day in days], columns=["iso_year", "iso_week"])
    frame["infected"] = range(1, size + 1)
    for table in (frame, frame[["iso_week", "infected"]]):
        (series,) = read_counts(table, population=200)
        assert set(np.diff(series.times)) == set(np.diff(series.counts)) == {1}


@pytest.mark.parametrize(
    ("header", "times", "gap", "following"),
    [
        ("week", [51, 52, 53, 1, 2], 1, 3),
        ("week", [48, 50, 52, 1, 3], 2, 5),
        ("month", [10, 11, 12, 1, 2], 1, 3),
        ("year,month", ["2021,Oct", ",Nov", ",Dec", "2022,Jan", ",Feb"], 1, "2022-03"),
        ("year,week", [f"2021,{week}" for week in range(4, 9)], 1, 9),
        ("year,week", [f"{2021 + (week > 53)},{week}" for week in range(52, 57)], 1, 57),
        ("day,month,year", ["29,4,2021", "30,4,2021", "1,5,2021", "2,5,2021", "3,5,2021"], 1,
         "2021-05-04"),
        ("year,epiweek,date", [f"2021,{n},2021-01-{7 * n - 6:02}" for n in range(1, 6)], 7,
         "2021-02-05"),
        ("time", [f"{day} days" for day in range(5)], 1, 5),
        ("time", [f"202103{day}06" for day in range(11, 16)], 1, "2021-03-16T06:00:00"),
        ("week", pd.period_range("2021-03-01", periods=5, freq="W"), 7, "2021-04-05"),
    ],
)  # fmt: skip
def test_other_calendars(series_in, header, times, gap, following):
    (series,) = series_in(table(header, times))
    assert (set(np.diff(series.times)), series.counts.tolist()) == ({gap}, COUNTS)
    assert next_times(series, gap) == [following]


def test_each_series_has_its_own_new_year_and_times_to_forecast(series_in):
    rows = "a,50,4|b,1,7|a,51,9|b,2,8|a,52,|a,1,|a,2,"
    one, other = series_in(f"ward,week,I|{rows}")
    (one,) = read_counts(one, population=900)
    assert list(one.shown(one.forecast_times)) == [52, 1, 2]
    assert other.times.tolist() == [1, 2]


def test_weeks_without_a_year_are_never_shown_twice(series_in):
    (series,) = series_in(table("week", spelled("{w}")))
    assert (next_times(series, 50, 51), next_times(series, 1, 53)) == ([52, 1], [3, 55])


WITH_53 = [(2014, 51), (2014, 52), (2014, 53), (2015, 1), (2015, 2)]
WITHOUT_53 = [(2015, 50), (2015, 51), (2015, 52), (2016, 1), (2016, 2)]


@pytest.mark.parametrize(
    ("header", "weeks", "system", "first_day", "days", "warns"),
    [
        ("week", WITH_53, None, date(2014, 12, 14), 28, False),
        ("epiweek", WINTER, None, date(2018, 12, 9), 28, False),
        ("epiweek", WINTER, "iso", date(2018, 12, 10), 28, False),
        ("week", WINTER, "mmwr", date(2018, 12, 9), 28, False),
        ("week", WITHOUT_53, None, date(2015, 12, 13), 28, True),
        ("iso_week", WITHOUT_53, None, date(2015, 12, 7), 35, True),
        ("week", WITHOUT_53, "iso", date(2015, 12, 7), 35, False),
    ],
)
def test_the_week_system(series_in, header, weeks, system, first_day, days, warns):
    (series,) = series_in(table(header, spelled("{y}{w:02}", weeks)), week_system=system)
    assert (series.origin.date(), series.times[-1]) == (first_day, days)
    assert any("--week-system" in warning for warning in series.warnings) == warns


@pytest.mark.parametrize(
    ("header", "times", "cause"),
    [
        ("iso_week", spelled("{y}-W{w:02}", WITH_53), "row 4: .* no ISO week.*--week-system mmwr"),
        ("week", ["2018-51", "2018-52", "2018-53", "2019-01", "2019-02"], "row 4: .*weeks 1 to 52"),
        ("week", [1, 2, 50, 51, 52], "row 4: .* after New Year.*--week-system"),
        ("time", [50, 51, 52, 1, 2], "row 5: the times start again.*--week-system"),
        ("day", [29, 30, 31, 1, 2], "row 5: the times start again"),
        ("year,week", spelled("2018,{w}"), "row 5: .* the year is off by one"),
        ("week", spelled("{y}.{w}"), "row 5: .* may be week 1 or 10"),
    ],
)
def test_a_calendar_that_the_data_speak_against_is_refused(series_in, header, times, cause):
    with pytest.raises(InputError, match=cause):
        series_in(table(header, times))


@pytest.mark.parametrize(("system", "first"), [("iso", 64), ("none", 6)])
def test_the_flag_settles_sorted_weeks(series_in, system, first):
    assert series_in(table("week", [1, 2, 50, 51, 52]), week_system=system)[0].counts[0] == first


@pytest.mark.parametrize(
    ("header", "times"),
    [("week", [4, 5, 1, 2, 3]), ("month", [9, 2, 5, 1, 7]), ("week", [1, 2, 3, 4, 52]),
     ("time", [2020.25, 2020.33, 2020.42, 2020.51, 2021.04]), ("time", range(202101, 202106))],
)  # fmt: skip
def test_plain_numbers_are_only_sorted(series_in, header, times):
    assert series_in(table(header, times))[0].times.tolist() == sorted(times)


@pytest.mark.parametrize(("header", "scale"), [("time", 1), ("ts", 10**3), ("date", 10**9)])
def test_unix_times(series_in, header, scale):
    times = [(1_600_041_600 + 43_200 * step) * scale for step in range(5)]
    (series,) = series_in(table(header, times))
    assert (series.times.tolist(), series.origin) == ([0, 0.5, 1, 1.5, 2], datetime(2020, 9, 14))


def test_a_name_that_starts_like_a_month_is_no_date(series_in):
    assert not any(map(is_date, ["Outbreak 2019", "Marburg 2023", "Decline 2020", "Novel 2019"]))
    assert all(map(is_date, ["Sept 2019", "3. März 2021", "1 juil. 2020", "out 2019"]))
    (series,) = series_in("day,Outbreak 2019,Marburg 2023|0,1,2|1,5,3", count_column="Marburg 2023")
    assert series.counts.tolist() == [2, 3]
