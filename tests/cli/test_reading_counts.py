import json

import pandas as pd
import pytest

import sisnet

KNOWN = ("--population", 300, "--gamma", 1)
GOOD = "north,51,6|north,52,21|north,1,64|north,2,120|north,3,133|north,4,140"
BAD = "south,1,3|south,2,0|south,3,4|south,4,6|south,5,9|east,1,-4|east,2,5"
CALLS = {
    "classify": ("--json", "--reporting", 1),
    "forecast": ("--horizon", 1),
    "rewire": ("--links", 900, "--tau", 0.5, "--effort", 0.01),
    "metrics": ("--network-class", "er", "--tau", 0.5, "--candidates", 150),
}


@pytest.fixture
def saved(tmp_path):
    def save(text, name="wards.csv"):
        (tmp_path / name).write_text(text.replace("|", "\n"))
        return tmp_path / name

    return save


@pytest.mark.parametrize("name", CALLS)
def test_each_command_says_what_it_read_and_answers_the_good_series(command, saved, name):
    path = saved(f"ward,week,cases|{GOOD}|{BAD}")
    code, out, error = command(name, path, *KNOWN, *CALLS[name])
    assert code == 3
    assert "north" in out and "south" not in out
    (line,) = (line for line in error.splitlines() if line.startswith("read "))
    assert line.startswith(f"read {path}: 13 rows; 3 series by 'ward'; infected now from 'cases'")
    assert line.endswith("(across New Year); in weeks, so rates are per week")
    assert f"series 'south': {path}, row 10: the count rises from zero" in error
    assert f"series 'east': {path}, row 13: the count '-4' is negative" in error


@pytest.mark.parametrize(("rows", "flags"), [(BAD, ()), (f"{GOOD}|{BAD}", ("--pool",))])
def test_no_good_series_or_a_bad_pool_is_bad_input(command, saved, tmp_path, rows, flags):
    out = tmp_path / "out.txt"
    code, _, error = command("classify", saved(f"ward,week,I|{rows}"), *KNOWN, "--out", out, *flags)
    assert (code, out.exists()) == (2, False)
    assert "series 'east'" in error


def test_a_bad_file_or_too_far_a_forecast_stops_no_other(command, saved):
    files = saved("t,I|0,4|1,9"), saved("a,b|c,d", "odd.csv"), saved("t,I|0,4|1,9|9999,", "far.csv")
    code, out, error = command("forecast", *files, *KNOWN)
    assert (code, {row.split(",")[0] for row in out.splitlines()[1:]}) == (3, {"wards"})
    assert "odd.csv: " in error and "series 'far': a forecast takes" in error


def test_where_leaves_a_plain_success_on_the_users_own_weeks(command, saved):
    path = saved(f"ward,week,cases|{GOOD}|{BAD}")
    code, out, error = command("forecast", path, *KNOWN, "--where", "ward=north", "--horizon", 2)
    assert (code, {row.split(",")[1] for row in out.splitlines()[1:]}) == (0, {"5", "6"})
    assert "6 rows of 13, where 'ward' is 'north'" in error and "'week', 51 to 4" in error


def test_cases_less_recoveries_stay_those_infected_now(command, saved):
    path = saved("day,cases,recovered|0,6,0|1,30,9|2,110,46|3,260,140")
    _, out, error = command(
        "classify", path, *KNOWN, *CALLS["classify"], "--count-kind", "cumulative"
    )
    assert json.loads(out)["count_kind"] == "current"
    assert "'cases' less 'recovered'" in error


def test_a_pool_has_one_unit_of_time(command, saved):
    files = saved("day,I|0,4|1,9"), saved("week,I|0,4|1,9", "weeks.csv")
    code, _, error = command("classify", *files, *KNOWN, "--pool")
    assert code == 2 and "cannot be per day and per week" in error


def test_python_raises_unless_told_what_to_do_with_a_bad_series(saved):
    frame = pd.read_csv(saved(f"ward,week,cases|{GOOD}|{BAD}"))
    known, errors = {"population": 300, "gamma": 1, "horizon": 1}, []
    with pytest.raises(sisnet.InputError, match="series 'east'"):
        sisnet.forecast_each(frame, **known)
    (north,) = sisnet.forecast_each(frame, **known, on_error=errors.append)
    assert {error.series for error in errors} == {"south", "east"}
    chosen = sisnet.forecast(frame, **known, where={"ward": "north"})
    assert chosen.to_frame().equals(north.to_frame())
    assert "6 rows of 13" in chosen.read
    with pytest.raises(TypeError, match="'wehre'"):
        sisnet.forecast(frame, **known, wehre="ward=north")


def test_a_forecast_keeps_the_users_clock_after_summer_time_starts():
    days = pd.date_range("2021-03-26", periods=4, tz="Europe/Rome")
    ahead = sisnet.forecast(pd.Series([6, 21, 64, 120], days), population=300, gamma=1)
    assert ahead.to_frame()["time"].unique().tolist() == [
        f"2021-{day}T00:00:00+02:00" for day in ("03-30", "03-31", "04-01")
    ]
