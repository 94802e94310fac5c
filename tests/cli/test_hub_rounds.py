"""From a hub's target data, or numbered weeks, to a file that the hubverse's own reader takes."""

import json
from datetime import date, timedelta
from pathlib import Path

import pandas as pd
import pytest

from sisnet.counts.distribution import LEVELS

CASES = [12, 31, 77, 160, 240]
# The last count is of MMWR week 10, which ends a week before the round.
LAST, ROUND = date(2024, 3, 9), date(2024, 3, 16)
FILE = f"{ROUND}-team-sisnet.csv"
FLAGS = ["f.csv", "--population", 5000, "--gamma", 0.5, "--disease", "sir", "--hub"]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(header, style, first_week=6):
    rows = (
        style.format(week=first_week + at, end=LAST - timedelta(weeks=4 - at), count=count)
        for at, count in enumerate(CASES)
    )
    Path("f.csv").write_text("\n".join([header, *rows]))


@pytest.mark.parametrize(
    ("header", "style"),
    [
        ("epiweek,new_cases", "2024{week:02},{count}"),
        ("epiweek,infected", "2024{week:02},{count}"),
        ("mmwr_year,mmwr_week,new_cases", "2024,{week},{count}"),
        ("week,new_cases", "{week},{count}"),
        ("date,new_cases", "{end},{count}"),
    ],
)
def test_the_week_after_the_last_count_is_horizon_0(command, header, style):
    write(header, style)
    assert command("forecast", *FLAGS, "--out", FILE)[0] == 0
    assert pd.read_csv(FILE).loc[0, ["horizon", "target_end_date"]].tolist() == [0, str(ROUND)]
    if header != "week,new_cases":
        command("forecast", *FLAGS, "--out", "any.csv")
        assert pd.read_csv("any.csv").reference_date[0] == str(LAST)


def test_weeks_that_do_not_fit_the_round_are_refused(command):
    write("week,new_cases", "{week},{count}", first_week=30)
    assert "no week of the year" in command("forecast", *FLAGS, "--out", FILE)[2]
    assert command("forecast", *FLAGS, "--out", FILE, "--reference-date", ROUND)[0] == 0
    write("iso_week,new_cases", "2024-W{week:02},{count}")
    assert "on a Sunday" in command("forecast", *FLAGS, "--out", FILE)[2]


@pytest.mark.study
def test_hubdata_reads_a_forecast_from_a_hubs_own_target_data(command):
    from hubdata import connect_hub

    target = "wk inc flu hosp"
    row = f"{LAST},{target},{{end}},06,Westland,{{count}},{{count}}.5"
    write("as_of,target,target_end_date,location,location_name,observation,weekly_rate", row)
    ends = [str(ROUND + timedelta(weeks=ahead)) for ahead in range(4)]
    ids = {"reference_date": [str(ROUND)], "target": [target], "horizon": [0, 1, 2, 3]}
    ids |= {"location": ["06", "US"], "target_end_date": ends}
    task = {
        "task_ids": {name: {"required": None, "optional": own} for name, own in ids.items()},
        "output_type": {
            "quantile": {"output_type_id": {"required": list(LEVELS)}, "value": {"type": "double"}}
        },
    }
    one_round = {
        "round_id_from_variable": True,
        "round_id": "reference_date",
        "model_tasks": [task],
    }
    for name, content in (
        ("tasks", {"rounds": [one_round]}),
        ("admin", {"file_format": ["csv"]}),
        ("model-metadata-schema", {}),
    ):
        Path("hub/hub-config").mkdir(parents=True, exist_ok=True)
        Path(f"hub/hub-config/{name}.json").write_text(json.dumps(content))
    (folder := Path("hub/model-output/team-sisnet")).mkdir(parents=True)
    said = command("forecast", *FLAGS, "--hub-target", target, "--out", folder / FILE)[2]
    found = connect_hub(Path("hub").resolve()).to_table().to_pandas()
    assert "new cases from 'observation'" in said and len(found) == 4 * len(LEVELS)
    assert set(found.model_id) == {"team-sisnet"}
    for name, own in ids.items():
        assert set(found[name].astype(str)) == {*map(str, own)} - {"US"}
