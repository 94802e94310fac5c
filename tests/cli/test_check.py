"""`sisnet check`, and surveillance files under the commands that fit them."""

import io
import json
from pathlib import Path

import pandas as pd
import pytest

from sisnet.readers.counts.read import read_counts


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(text):
    Path("f.csv").write_text(text.replace("|", "\n"))
    return "f.csv"


def test_it_tells_the_columns_the_unit_the_rows_left_out_and_the_doubts(command):
    rows = "1,f,2,9,|1,m,3,9,|2,f,8,9,|2,m,7,9,|3,f,4,9,incomplete|3,m,1,9,incomplete|Total,,25,,"
    file = written(f"Ward 5|week,sex,new_cases,beds,flag|{rows}")
    code, out, said = command("check", file)
    assert code == 2 and "--sum-over sex" in said
    code, out, _ = command("check", file, "--sum-over", "sex")
    out = " ".join(out.split())
    assert code == 0
    for words in (
        "'week' the times its name", "'sex' parts that are added up --sum-over",
        "'beds' is not used", "new cases, by their column's name", "rates are per week",
        "give no count: 7 to 9", "! left out as still to be completed: row 7",
    ):  # fmt: skip
        assert words in out


@pytest.mark.parametrize(
    "text",
    [
        "ward,week,I|=a,51,4|=a,52,|=a,1,9|=a,2,|007,1,3|007,2,5",
        "mmwr_year,mmwr_week,total_cases|2020,52,4|2020,53,9|2021,1,20",
        "year,month,new_cases|2020,Nov,4|2020,Dec,-1|2021,Jan,20",
        "yearweek,new_cases|202052,4|202053,9|202101,20",
        "date,positive,tested|2021-03-27T12:00+01:00,4,40|2021-03-28T12:00+02:00,9,50|2021-03-29T12:00+02:00,,70",
        "id,onset,recovery|a,1,3|b,2,5|c,4,",
        "hours;prevalence (%)|0,5;1|1,25;3",
    ],
)
def test_the_clean_table_reads_the_same_with_no_flag(command, text):
    assert command("check", written(text), "--population", 900, "--out", "clean.tsv.gz")[0] == 0
    given, clean = (read_counts(name, population=900) for name in ("f.csv", "clean.tsv.gz"))
    names = (
        "name kind times counts tested blank_times forecast_times time_unit origin periods offsets"
    )
    for one, other in zip(given, clean, strict=True):
        for name in names.split():
            assert repr(getattr(one, name)) == repr(getattr(other, name)), name


def test_a_bad_series_is_named_and_the_input_is_never_replaced(command):
    file = written("ward,t,I|a,0,1|a,1,2|b,0,many|b,1,2")
    code, out, said = command("check", file)
    assert code == 3 and "1 series" in out and "row 4" in said
    assert command("check", file, "--out", file)[0] == 2


@pytest.mark.parametrize(
    "model", [["classify", "--gamma", 0.25], ["fit", "--infectious", 4]], ids=["classify", "fit"]
)
def test_the_flags_give_the_twins_answer(command, model):
    cases, flags = (
        [4, 9, 21, 40, 66, 71],
        [*model, "--population", 900, "--disease", "sir", "--json"],
    )
    rows = [
        f"{day},{sex},{own - 1},1"
        for day, n in enumerate([*cases, 8])
        for sex, own in (("f", n // 2), ("m", n - n // 2))
    ]
    file = written("|".join(["day,sex,new_local,imported", *rows]))
    told = ["--sum-over", "sex", "--drop-last", 1, "--count-column", 3, "--count-column", 4]
    found = json.loads(command(*flags, file, *told)[1])
    file = written("|".join(["day,new_cases", *(f"{day},{n}" for day, n in enumerate(cases))]))
    assert found["parameters"] == json.loads(command(*flags, file)[1])["parameters"]
    assert "--drop-last" in " ".join(found["warnings"])


TWINS = {
    "incomplete_week": [],
    "age_groups": ["--sum-over", "age_group"],
    "iso_week_peak": [],
    "year_first": ["--date-order", "ymd"],
    "repeated_ids": None,
    "negative": [],
    "weekend_zeros": [],
    "undated_row": [],
    "people_tested": None,
    "hub_observation": None,
}


@pytest.mark.parametrize("name", TWINS)
def test_outside_files_are_read_as_their_twins(command, shared_data, name):
    folder, tables = shared_data.parent / "inputs" / "reporting", []
    own = [] if TWINS[name] is None else ["--count-kind", "new", *TWINS[name]]
    for file, flags in ((f"{name}.csv", own), (f"{name}.twin.csv", [])):
        assert command("check", folder / file, *flags, "--out", "clean.csv")[0] == 0
        table = pd.read_csv(io.StringIO(Path("clean.csv").read_text()))
        tables.append(table.drop(columns=["series", "location"], errors="ignore"))
    assert tables[0].equals(tables[1])
