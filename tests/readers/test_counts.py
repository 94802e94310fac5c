import gzip
import io
import subprocess
import sys
from datetime import date, datetime, timedelta

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sisnet.readers.counts.options import CountOptions
from sisnet.readers.counts.read import read_counts, read_prevalence
from sisnet.runtime.errors import InputError

TIMES, COUNTS = [0, 7, 14], [5, 950, 1200]


@pytest.fixture
def read(tmp_path):
    def read_content(content, population=5000, reader=read_counts, **options):
        path = tmp_path / "ward.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return reader(path, population=population, options=CountOptions(**options))

    return read_content


def table(header, times=TIMES, counts=COUNTS, delimiter=","):
    rows = [f"{time}{delimiter}{count}" for time, count in zip(times, counts, strict=True)]
    return "\n".join([header, *rows]) + "\n"


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


CLEAN = table("time,infected")
SAME_AS_CLEAN = {
    "clean": CLEAN,
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "code page": f"Hôpital général\n{CLEAN}".encode("cp1252"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "old Mac": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "aligned by tabs": "time\tinfected\n0\t\t5\n7\t\t950\n14\t1200\n",
    "spaces": "  t     I\n  0     5\n  7   950\n 14  1200",
    "numpy": "# time infected\n0.0e+00 5.0e+00\n7.0e+00 9.5e+02\n1.4e+01 1.2e+03\n",
    "R": '"time" "infected"\n"1" 0 5\n"2" 7 950\n"3" 14 1200\n',
    "pandas index": ",time,infected\n0,0,5\n1,7,950\n2,14,1200\n",
    "unnamed time": ",infected\n0,5\n7,950\n14,1200\n",
    "markdown": "| time | infected |\n|---|---|\n| 0 | 5 |\n| 7 | 950 |\n| 14 | 1200 |\n",
    "no header": table(""),
    "no header, a title": table("Ward 5, March 2024"),
    "unknown names": table("when,how many"),
    "capitals": table(" DAY , Cases "),
    "reversed": "Prevalence,t\n5,0\n950,7\n1200,14\n",
    "unsorted": "time,infected\n14,1200\n0,5\n7,950\n",
    "repeated row": CLEAN + "7,950\n",
    "joined files": "time,infected\n0,5\ntime,infected\n7,950\n14,1200\n",
    "titles": f"Cases by day, ward 5\nExported,2024-01-05\nPopulation,5000\n\n{CLEAN}",
    "units": table("time,infected\ndays,people"),
    "footer": CLEAN + ",\nTotal,2155\nSource: ward 5\n",
    "comments": "# by day, 2024\ntime,infected\n0,5\n# 3,17\n7,950\n14,1200\n",
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "decimal commas": table("time;infected", ["0,0", "7,0", "14,0"], delimiter=";"),
    "decimal commas and spaces": table("time infected", ["0,0", "7,0", "14,0"], delimiter=" "),
    "thousands commas": table("time,infected", counts=[5, 950, '"1,200"']),
    "thousands commas and tabs": table("t\tI", counts=[5, 950, "1,200"], delimiter="\t"),
    "thousands commas and spaces": table("t I", counts=[5, 950, "1,200"], delimiter=" "),
    "thousands points": table("time;infected", counts=[5, 950, "1.200"], delimiter=";"),
    "thousands spaces": table("time,infected", counts=[5, 950, "1\u202f200"]),
    "three decimals": table("t;I", counts=["5,000", "950,000", "1200,000"], delimiter=";"),
    "fractions": table("time,prevalence", counts=[0.001, 0.19, 0.24]),
    "percent signs": table("time;infected", counts=["0,1 %", "19 %", "24 %"], delimiter=";"),
    "percent header": table("time,infected (%)", counts=[0.1, 19, 24]),
    "percent by size": table("time,prevalence", counts=[0.1, 19, 24]),
    "labelled times": table("time,infected", ["Day 0", "Day 7", "Day 14"]),
    "compartments": "t,S,I,R\n0,4995,5,0\n7,4050,950,0\n14,3800,1200,0\n",
    "beside new cases": "day,new_cases,active_cases\n0,5,5\n7,990,950\n14,800,1200\n",
    "beside its share": "day,prevalence,infected\n0,0.001,5\n7,0.19,950\n14,0.24,1200\n",
    "date and day": "day,date,I\n1,2024-03-01,5\n8,2024-03-08,950\n15,2024-03-15,1200\n",
    "constant year": "year,week,I\n2024,0,5\n2024,7,950\n2024,14,1200\n",
    "xlsx": workbook(
        notes=[["Read me"]],
        data=[[], ["Ward 5"], ["day", "cases"], *zip(TIMES, COUNTS, strict=True)],
    ),
}


@pytest.mark.parametrize("name", SAME_AS_CLEAN)
def test_spellings_give_the_clean_result(read, name):
    (series,) = read(SAME_AS_CLEAN[name])
    assert (series.times.tolist(), series.counts.tolist()) == (TIMES, COUNTS)
    assert (series.name, series.warnings, series.counts.dtype) == ("ward", (), np.int64)


DAYS = [date(2024, 3, 4) + timedelta(days) for days in TIMES]


@pytest.mark.parametrize("delimiter", [";", " "])
@pytest.mark.parametrize(
    "spelling",
    ["%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%m/%d/%y", "%d.%m.%Y", "%d.%m.%y", "%Y%m%d",
     "%d %b %Y", "%B %d, %Y", "%d-%b-%y", "%d%b%Y", "%G-W%V", "%Y-%m-%d 00:00:00",
     "%Y-%m-%dT01:00+01:00"],
)  # fmt: skip
def test_dates_become_days(read, spelling, delimiter):
    dates = [day.strftime(spelling) for day in DAYS]
    (series,) = read(table(f"date{delimiter}cases", dates, delimiter=delimiter))
    assert series.times.tolist() == TIMES
    assert (series.time_unit, series.origin) == ("day", datetime(2024, 3, 4))


def test_spreadsheet_dates(read):
    serial = table("date,cases", [45355 + days for days in TIMES])
    cells = workbook(data=[["date", "cases"], *zip(DAYS, COUNTS, strict=True)])
    assert read(serial)[0].origin == read(cells)[0].origin == datetime(2024, 3, 4)


def test_a_clock_column_joins_the_date(read):
    (series,) = read("date,time,I\n2024-03-01,06:00,5\n2024-03-01,18:00,7\n2024-03-02,06:00,9\n")
    assert series.times.tolist() == [0, 0.5, 1]


@pytest.mark.parametrize(
    ("header", "unit"), [("Week", "week"), ("time (hours)", "hour"), ("time", None)]
)
def test_the_header_gives_the_time_unit(read, header, unit):
    assert read(table(f"{header},I"))[0].time_unit == unit


DOUBTFUL_DATES = table("date,I", ["03/04/2024", "03/05/2024", "03/06/2024"])


@pytest.mark.parametrize(
    ("content", "flag", "options", "times", "counts"),
    [
        (DOUBTFUL_DATES, "--date-order", {"date_order": "mdy"}, [0, 1, 2], COUNTS),
        (DOUBTFUL_DATES, "--date-order", {"date_order": "dmy"}, [0, 30, 61], COUNTS),
        ("t,cases,I\n0,1,2\n1,3,5", "--count-column", {"count_column": "i"}, [0, 1], [2, 5]),
        ("day,a,b\n0,1,2\n1,3,5", "--count-column", {"count_column": "b"}, [0, 1], [2, 5]),
        ("day,deaths\n0,1\n1,3", "--count-column", {"count_column": "2"}, [0, 1], [1, 3]),
        ("day,week,I\n0,0,2\n7,1,5", "--time-column", {"time_column": "week"}, [0, 1], [2, 5]),
        ("0,9,2\n7,8,5", "--time-column", {"time_column": "1", "count_column": "3"},
         [0, 7], [2, 5]),
        ("t;I\n0;2\n1,125;5", "--decimal", {"decimal": ","}, [0, 1.125], [2, 5]),
        ("t;I\n0;2,000\n1;3,000", "--decimal", {"decimal": "."}, [0, 1], [2000, 3000]),
        ("t,I\n0,1.5\n1,3", "--count-unit", {"count_unit": "percent"}, [0, 1], [75, 150]),
        (workbook(a=[[0, 1], [1, 2]], b=[[0, 3], [1, 4]]), "--sheet", {"sheet": "b"},
         [0, 1], [3, 4]),
    ],
    ids=lambda value: value if str(value).startswith("--") else "",
)  # fmt: skip
def test_a_doubt_names_the_flag_that_settles_it(read, content, flag, options, times, counts):
    with pytest.raises(InputError, match=flag):
        read(content)
    (series,) = read(content, **options)
    assert (series.times.tolist(), series.counts.tolist()) == (times, counts)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("0,5\n1,-2", "row 3: the count '-2' is negative"),
        ("0,5\n\n1,5001", "row 4: .* above the population of 5000"),
        ("0,5\n1,6\n1,7", "row 4: .* conflicts with '6' in row 3"),
        ("0,5\n1,about 7\n2,8", "row 3: the count 'about 7' is not a number"),
        ("0,about 7\n1,5\n2,8", "row 2: the count 'about 7' is not a number"),
        ("0,5\n1,inf", "row 3: .* not a number"),
        ("0,5\n1,1e999", "row 3: .* not a number"),
        ("0,5\n1,12²", "row 3: .* not a number"),
        ("0,5\n1,7.5", "row 3: .* not a whole number"),
        ("0,5\n1,1,200", "row 3: it has 3 cells"),
        ("0,5\n,7\n2,8", "row 3: .* no time"),
        ("0,5\nsoon,7\n2,8", "row 3: the time 'soon'"),
        ("0,5\nabc,def\n2,8", "row 3: the time 'abc'"),
        ("soon,7\n1,5\n2,8", "row 2: the time 'soon'"),
        ('0,5\n1,"7\n2,8', "row 3: a quote is never closed"),
        ("2024-02-28,5\n2024-02-30,7\n2024-03-01,7", "row 3: .* not a date"),
        ("13/01/2024,5\n01/14/2024,7", "--date-order"),
        ("0,5\n1,", "only one count"),
        ("", "no counts"),
    ],
)
def test_refusals_name_the_row(read, rows, message):
    with pytest.raises(InputError, match=f"ward.csv.*{message}"):
        read(f"time,infected\n{rows}\n")


def test_series_gaps_and_forecast_times(read):
    first, second = read(
        "series,time,infected\n007,0,5\n#2,0,3\n007,1,NA\n#2,1,0\n007,2,9\n#2,2,0\n007,4,\n007,3"
    )
    assert (first.name, first.times.tolist(), first.counts.tolist()) == ("007", [0, 2], [5, 9])
    assert first.forecast_times.tolist() == [3, 4]
    assert "row 4" in first.warnings[0]
    assert (second.name, second.counts.tolist(), second.warnings) == ("#2", [3, 0, 0], ())


@pytest.mark.parametrize("header", ["ward,day,cases\n", ""])
def test_repeated_times_are_split_by_a_naming_column(read, header):
    assert [one.name for one in read(f"{header}NA,0,1\nb,0,2\nNA,1,3\nb,1,4\n")] == ["NA", "b"]


def test_a_guessed_encoding_is_told_where_it_touches_a_name(read):
    content = "series,t,I\nŁódź,0,1\nŁódź,1,2\n".encode("cp1250")
    assert "--encoding" in read(content)[0].warnings[0]
    (series,) = read(content, encoding="cp1250")
    assert (series.name, series.warnings) == ("Łódź", ())


@pytest.mark.parametrize(
    ("content", "word"),
    [
        (
            table("t,I", range(12), [5, 40, 90, 127, 128, 131, 133, 133, 134, 134, 134, 135]),
            "cumul",
        ),
        (table("t,I", range(16), np.cumsum([5, 20, 60, *[98, 103] * 6, 100])), "cumul"),
        (table("t,prevalence", counts=[5, 20, 40]), "--count-unit"),
        (table("t,prevalence", counts=[0.13, 0.47, 0.81]), "read as a fraction"),
    ],
)
def test_warnings(read, content, word):
    (warning,) = read(content)[0].warnings
    assert word in warning


def test_prevalence_stays_unrounded(read):
    (means,) = read("t,I\n0,5\n1,7.125\n", None, read_prevalence)
    (shares,) = read("t,I\n0,5%\n1,7.5%\n", None, read_prevalence)
    assert (means.values.tolist(), means.is_fraction) == ([5, 7.125], False)
    assert (shares.values.tolist(), shares.is_fraction) == ([0.05, 0.075], True)


def test_standard_input_needs_no_slow_import():
    script = (
        "import sys; from sisnet.readers.counts.read import read_counts;"
        "print(read_counts('-', population=5000)[0].counts.tolist(),"
        "{'pandas', 'scipy', 'numba', 'charset_normalizer'} & set(sys.modules))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], input=CLEAN, text=True, capture_output=True
    )
    assert done.stdout == f"{COUNTS} set()\n"


@given(
    rows=st.dictionaries(st.floats(0, 1e6), st.integers(1, 10**6), min_size=2, max_size=20),
    style=st.sampled_from([",.", "\t.", " .", ";,"]),
)
def test_any_series_survives_being_written(tmp_path_factory, rows, style):
    delimiter, mark = style
    times = [f"{time:.17e}".replace(".", mark) for time in rows]
    path = tmp_path_factory.getbasetemp() / "written.csv"
    path.write_text(table(f"time{delimiter}infected", times, rows.values(), delimiter))
    (series,) = read_counts(path, population=None)
    assert list(zip(series.times, series.counts, strict=True)) == sorted(rows.items())


@pytest.mark.parametrize(
    ("name", "population", "length", "peak"),
    [
        ("ecoli_o157_cattle", 160, 27, 40),
        ("influenza_england_1978_school", 763, 14, 298),
        ("tristan_da_cunha_cold", 300, 21, 17),
    ],
)
def test_published_series(shared_data, name, population, length, peak):
    (series,) = read_counts(shared_data / "series" / f"{name}.csv", population=population)
    assert (len(series.counts), series.counts.max()) == (length, peak)
    assert (series.time_unit, series.warnings) == ("day", ())
