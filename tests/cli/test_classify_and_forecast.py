import io
import json
import subprocess
import sys

import pandas as pd
import pytest

from reference import simulated, write_counts

KNOWN = ("--population", 1000, "--gamma", 1)


@pytest.fixture
def counts(tmp_path):
    return write_counts(tmp_path / "counts.csv", *simulated("regular", 0, outbreaks=2))


@pytest.mark.parametrize(
    ("method", "parameters"),
    [
        (
            "atlas",
            [
                "mean_degree",
                "tau",
                "r0",
                "endemic_level",
                "transmission_rate",
                "degree_cv",
                "threshold_ratio",
            ],
        ),
        ("kde", ["C", "a", "p"]),
    ],
)
def test_json_is_one_object_a_line(command, counts, method, parameters):
    code, out, _ = command("classify", counts, *KNOWN, "--json", "--method", method)
    first, second = map(json.loads, out.splitlines())
    assert (code, first["series"], second["series"]) == (0, "s0", "s1")
    assert list(first["probabilities"]) == ["regular", "erdos_renyi", "barabasi_albert"]
    assert list(first["parameters"]) == parameters
    assert list(first["parameters"][parameters[0]]) == ["median", "q05", "q95"]
    assert first["fit"]["ok"] is True


def test_the_answer_in_words_states_its_prior(command, counts):
    out = command("classify", counts, *KNOWN, "--pool", "--mean-degree", "4:12")[1]
    assert out.startswith("series pooled")
    assert "mean degree from 4 to 12" in " ".join(out.split())


def test_the_stated_prior_holds_the_mean_degrees_that_are_reported(command, counts):
    out = " ".join(command("classify", counts, *KNOWN)[1].split())
    assert "mean degree from 5 to 19 (4 to 18 for barabasi_albert)," in out


def test_series_of_one_name_in_two_files_stay_apart(command, counts, tmp_path):
    other = write_counts(tmp_path / "other.csv", *simulated("regular", 1))
    names = [
        json.loads(line)["series"]
        for line in command("classify", counts, other, *KNOWN, "--json")[1].splitlines()
    ]
    assert names == [f"{counts}: s0", "s1", f"{other}: s0"]


def test_the_forecast_is_the_hubs_table(command, counts):
    code, out, _ = command("forecast", counts, *KNOWN, "--horizon", 1)
    table = pd.read_csv(io.StringIO(out))
    assert code == 0
    assert list(table) == ["series", "time", "output_type", "output_type_id", "value"]
    assert set(table.groupby(["series", "time"]).size()) == {23}
    assert ",quantile,0.15," in out
    assert command("forecast", counts, *KNOWN, "--horizon", 1)[1] == out


@pytest.mark.parametrize("name", ["classify", "forecast"])
def test_names_stay_text_in_tables_and_plots(command, tmp_path, name):
    path = tmp_path / "odd.csv"
    rows = (f"{label},{day},{20 + 9 * day}\n" for label in ("=1+1", r"$\bad$") for day in range(4))
    path.write_text("series,time,infected\n" + "".join(rows))
    code, out, _ = command(name, path, *KNOWN, "--plot", tmp_path / "plot.png")
    assert code == 0
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
    assert "\n=" not in out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--population", 100, "--gamma", 1), "counts.csv, row"),
        (("--population", 1000, "--gamma", "fast"), "--gamma: needs a number above 0"),
        ((*KNOWN, "--out", "nowhere/x.csv"), "nowhere does not exist"),
        ((*KNOWN, "--plot", "x.doc"), ".png, .svg or .pdf"),
        ((*KNOWN, "--bogus"), "unrecognized arguments: --bogus"),
    ],
)
def test_bad_input_exits_2_with_its_cause(command, counts, arguments, cause):
    code, out, error = command("forecast", counts, *arguments)
    assert (code, out) == (2, "")
    assert cause in error


def test_an_input_is_never_overwritten(command, counts):
    before = counts.read_text()
    assert command("forecast", counts, *KNOWN, "--out", counts)[0] == 2
    assert counts.read_text() == before


@pytest.mark.parametrize("method", ["atlas", "kde"])
def test_the_cattle_series_gets_an_answer(command, shared_data, method):
    path = shared_data / "series" / "ecoli_o157_cattle.csv"
    out = command(
        "classify", path, "--population", 160, "--gamma", 0.1, "--method", method, "--json"
    )[1]
    assert json.loads(out)["fit"]["ok"]


def test_influenza_in_a_school_is_a_misfit(command, shared_data):
    path = shared_data / "series" / "influenza_england_1978_school.csv"
    result = json.loads(command("classify", path, "--population", 763, "--gamma", 0.5, "--json")[1])
    assert not result["fit"]["ok"]
    assert result["time_unit"] == "day"


def test_help_loads_nothing_heavy():
    script = "import sys, sisnet.cli.main as m; print(m.build_parser().format_help(), *sys.modules)"
    words = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "example:" in words
    assert not {"numpy", "numba", "pandas", "pydantic"} & set(words)
