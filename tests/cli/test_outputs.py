"""What `forecast` shows on a terminal, and the files that other tools take."""

import csv
import io
import json
import warnings
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import sisnet
from sisnet.api.hub import hub_table

COUNTS = [12, 40, 118, 240, 361, 433]
MODEL = ["--population", 1000, "--gamma", 0.15]
HUB_LEVELS = [0.01, 0.025, *(step / 20 for step in range(1, 20)), 0.975, 0.99]
SATURDAY = date(2023, 12, 23)


@pytest.fixture(autouse=True)
def weekly(tmp_path, monkeypatch):
    """Two places, of which the second is a week behind."""
    monkeypatch.chdir(tmp_path)
    rows = [
        f"{place},{SATURDAY - timedelta(weeks=5 - week)},{count}\n"
        for place, counts in (("06", COUNTS), ("US", COUNTS[:-1]))
        for week, count in enumerate(counts)
    ]
    Path("weekly.csv").write_text("series,date,infected\n" + "".join(rows))


def checked_hub_rows(text, step):
    """The rules of hubValidations that need no hub's own config, and FluSight's columns."""
    rows = list(csv.DictReader(io.StringIO(text)))
    task = ["reference_date", "target", "horizon", "location", "target_end_date"]
    assert sorted(rows[0]) == sorted([*task, "output_type", "output_type_id", "value"])
    assert len({row["reference_date"] for row in rows}) == 1
    tasks = {}
    for row in rows:
        start, end = (datetime.strptime(row[name], "%Y-%m-%d") for name in (task[0], task[-1]))
        assert len(row["target_end_date"]) == 10
        assert end - start == timedelta(days=step * int(row["horizon"]))
        assert row["output_type"] == "quantile" and all(row.values())
        tasks.setdefault(tuple(row[name] for name in task), []).append(row)
    for found in tasks.values():
        assert [float(row["output_type_id"]) for row in found] == HUB_LEVELS
        values = [int(row["value"]) for row in found]
        assert values == sorted(values) and 0 <= values[0] <= values[-1] <= 1000
    return pd.DataFrame(rows)


def test_a_hub_file_keeps_the_rules_and_the_numbers(command):
    name = "2023-12-30-our_team-sisnet.csv"
    flags = ["weekly.csv", *MODEL, "--horizon", 21]
    code, _, said = command("forecast", *flags, "--hub", "--hub-target", "wk prev", "--out", name)
    rows = checked_hub_rows(Path(name).read_text(), 7)
    assert (code, set(rows.reference_date), set(rows.target)) == (0, {name[:10]}, {"wk prev"})
    assert rows.groupby("location").horizon.unique().map(list).to_dict() == {
        "06": ["0", "1", "2"],
        "US": ["-1", "0", "1"],
    }
    usual = pd.read_csv(io.StringIO(command("forecast", *flags)[1]), dtype=str)
    assert rows[["location", "target_end_date", "value"]].to_numpy().tolist() == (
        usual[["series", "time", "value"]].to_numpy().tolist()
    )
    assert "horizons count weeks from 2023-12-30" in said and "needs the name" not in said


@pytest.mark.parametrize(
    ("header", "time", "flags", "step", "first"),
    [
        ("mmwr_year,mmwr_week", "2023,{}", ["--reference-date", "2023-04-22"], 7, "2023-04-29"),
        ("time", "2023-04-{}T00:30+10:00", [], 1, "2023-04-17"),
    ],
)
def test_a_hub_file_is_on_the_users_own_calendar(command, header, time, flags, step, first):
    rows = "".join(f"{time.format(at)},{count}\n" for at, count in enumerate(COUNTS, 11))
    Path("own.csv").write_text(f"{header},infected\n{rows}")
    out = command("forecast", "own.csv", "--population", 1000, "--gamma", 1, "--hub", *flags)[1]
    assert checked_hub_rows(out, step).loc[0, ["horizon", "target_end_date"]].tolist() == [
        "1",
        first,
    ]


@pytest.fixture(scope="module")
def forecast():
    return sisnet.forecast(COUNTS, times=range(6), population=1000, gamma=1, horizon=4)


def timed(forecast, gap, **about):
    observed = replace(forecast.observed, times=gap * forecast.observed.times, **about)
    return replace(forecast, times=gap * forecast.times, observed=observed)


@pytest.mark.parametrize(
    ("gap", "about", "reference", "step", "first", "horizons"),
    [
        (1, {"origin": datetime(2024, 2, 23, 9)}, None, 1, "2024-02-29", [1, 2, 3, 4]),
        (3, {"origin": datetime(2024, 1, 1)}, date(2024, 1, 20), 1, "2024-01-19", [-1, 2, 5, 8]),
        (0.5, {"origin": datetime(2024, 1, 1)}, None, 1, "2024-01-04", [1, 2]),
        (14, {"origin": datetime(2024, 1, 6)}, None, 7, "2024-03-30", [2, 4, 6, 8]),
        # Weeks from Sunday, for a hub that dates them by their Saturday.
        (7, {"origin": datetime(2023, 11, 12)}, SATURDAY, 7, "2023-12-30", [1, 2, 3, 4]),
        (1, {"time_unit": "week"}, SATURDAY, 7, "2023-12-30", [1, 2, 3, 4]),
        (12, {"time_unit": "hour"}, SATURDAY, 1, "2023-12-24", [1, 2]),
    ],
)
def test_horizons_are_whole_days_or_weeks(forecast, gap, about, reference, step, first, horizons):
    frame, _ = hub_table([timed(forecast, gap, **about)], reference_date=reference, location="X")
    rows = checked_hub_rows(frame.to_csv(index=False), step)
    assert (rows.target_end_date[0], frame.horizon.unique().tolist()) == (first, horizons)
    kept = forecast.quantiles if len(horizons) == 4 else forecast.quantiles[1::2]
    assert frame.value.tolist() == kept.ravel().tolist()
    assert (set(frame.location), set(frame.target)) == ({"X"}, {"infected"})


@pytest.mark.parametrize(
    ("gap", "about", "reference", "message"),
    [
        (1, {}, SATURDAY, "not in days or weeks"),
        (1, {"time_unit": "day"}, None, "--reference-date"),
        (7, {"origin": datetime(2023, 11, 15)}, SATURDAY, "on a Wednesday"),
        (1, {"origin": datetime(2024, 1, 1)}, SATURDAY, "before the last count"),
        (0.1, {"origin": datetime(2024, 1, 1)}, None, "whole number of days"),
        (0.5, {"origin": datetime(2024, 1, 1), "kind": "new"}, None, "whole days"),
    ],
)
def test_what_no_hub_could_take_is_refused(forecast, gap, about, reference, message):
    with pytest.raises(sisnet.InputError, match=message):
        hub_table([timed(forecast, gap, **about)], reference_date=reference)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["forecast", "--location", "US"], "need --hub"),
        (["forecast", "--hub", "--out", "hub.tsv"], "as .csv"),
        (
            ["forecast", "--hub", "--out", "2023-12-30-a-b.csv", "--reference-date", SATURDAY],
            "name",
        ),
        (["forecast", "--hub", "--reference-date", "23/12/2023"], "a date such as"),
        (["forecast", "--hub", "--location", "US", "--out", "hub.csv"], "there are 2"),
        (["classify", "--draws", "draws.nc"], ".csv or .tsv"),
        (["classify", "--draws", "weekly.csv"], "different files"),
    ],
)
def test_bad_flags_write_nothing(command, arguments, message):
    code, out, said = command(*arguments, "weekly.csv", *MODEL)
    assert (code, out) == (2, "") and message in said
    assert [path.name for path in Path().iterdir()] == ["weekly.csv"]


def test_a_terminal_gets_medians_and_intervals(command, monkeypatch):
    flags = ["forecast", "weekly.csv", *MODEL, "--horizon", 140]
    piped = command(*flags)[1]
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    lines = command(*flags)[1].splitlines()
    table = pd.read_csv(io.StringIO(piped), dtype=str).set_index(
        ["series", "time", "output_type_id"]
    )
    assert lines[0] == "series 06 (11 of 20 times)" and len(lines) < 30
    assert lines[1].split() == ["time", "median", "50%", "interval", "90%", "interval"]
    for line, day in ((lines[2], "2023-12-30"), (lines[12], "2024-05-11")):
        values = [
            table.value["06", day, level] for level in ("0.5", "0.25", "0.75", "0.05", "0.95")
        ]
        assert line.replace(" to ", " ").split() == [day, *values]
    assert command(*flags, "--out", "long.csv")[1] == ""
    assert Path("long.csv").read_text() == piped


@pytest.mark.parametrize(
    ("flags", "names"),
    [
        (["--gamma", "0.13:0.17"], ["06", "US"]),
        (["--pool", "--reporting", "0.9:1"], ["pooled"]),
        (["--pool", "--method", "kde"], ["pooled"]),
    ],
)
def test_draws_agree_with_the_answer(command, flags, names):
    out = command("classify", "weekly.csv", *MODEL, *flags, "--json", "--draws", "draws.tsv")[1]
    table = pd.read_csv("draws.tsv", sep="\t", dtype={"series": str})
    assert table.series.unique().tolist() == names
    for answer in map(json.loads, out.splitlines()):
        draws = table[table.series == answer["series"]]
        assert list(draws) == ["series", "chain", "draw", "class", *answer["parameters"]]
        for name, chance in answer["probabilities"].items():
            assert np.mean(draws["class"] == name) == pytest.approx(chance, abs=0.01)
        for name, interval in answer["parameters"].items():
            assert draws[name].median() == pytest.approx(interval["median"], rel=0.01)


def test_draws_load_in_arviz_each_with_its_own_class(command):
    with warnings.catch_warnings(action="ignore"):
        import arviz

    command("classify", "weekly.csv", *MODEL, "--draws", "draws.csv")
    table = pd.read_csv("draws.csv", dtype={"series": str})
    posterior = arviz.convert_to_dataset(table.set_index(["chain", "draw", "series"]).to_xarray())
    assert dict(posterior.sizes) == {"chain": 1, "draw": 2000, "series": 2}
    assert arviz.ess(posterior, var_names=["r0", "tau"]).to_array().min() > 1000
    # Only in a regular network is the excess degree behind R0 the mean degree less 1.
    excess = table.r0 * (table.tau + 0.15) / table.tau
    is_regular = table["class"] == "regular"
    assert 0.05 < is_regular.mean() < 0.95
    assert np.array_equal(abs(excess - table.mean_degree + 1) < 0.1, is_regular)
