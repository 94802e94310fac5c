"""`sisnet.fit`, its result, and saving it."""

import io
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import sisnet
from sisnet.api.in_words import classification_in_words
from sisnet.storage.archives import read_arrays, write_arrays
from sisnet.storage.bundle import RESOURCES

EXAMPLE, SEVERAL = (RESOURCES / "examples" / name for name in ("outbreak.csv", "outbreaks.csv"))
KNOWN = {"population": 1000, "disease": "sis", "infectious": 5}
SURE = {"reporting": 1, "reach": 1, "constant": True}
FLAGS = ("--population", 1000, "--disease", "sis", "--infectious", 5)
CASES = [3, 7, 12, None, 41, 60, 66, 58, 43, 30]


@pytest.fixture(scope="module")
def fitted():
    return sisnet.fit(EXAMPLE, **KNOWN)


@pytest.fixture(scope="module")
def saved(fitted, tmp_path_factory):
    path = tmp_path_factory.mktemp("fits") / "outbreak.fit"
    fitted.save(path)
    return path


def test_told_everything_it_agrees_with_classify_on_any_network():
    """Their priors differ, and `fit` still allows for noisy reports."""
    one = sisnet.fit(EXAMPLE, **KNOWN | SURE | {"infectious": (5, 5)})
    other = sisnet.classify(EXAMPLE, population=1000, gamma=0.2, networks="any")
    for name in ("threshold_ratio", "endemic_level", "degree_cv"):
        assert one.parameters[name].median == pytest.approx(other.parameters[name].median, rel=0.08)
    assert one.unequal_contacts == np.mean(one.draws["degree_cv"] > 0.6) > 0.9
    assert {"parameters", "mostly_prior", "fit", "warnings", "unequal_contacts"} < set(
        one.to_dict()
    )


@pytest.mark.parametrize("disease", ["sis", "sir"])
def test_the_draws_are_joint(disease):
    series = sisnet.simulate(
        "erdos_renyi", population=600, mean_degree=8, tau=0.1, gamma=0.2, tmax=30, disease=disease
    ).series
    draws = sisnet.fit(series, population=600, disease=disease, infectious=(3, 8)).draws
    excess = draws["mean_degree"] * (1 + draws["degree_cv"] ** 2) - 1
    stages = 2 if disease == "sir" else 1
    escapes = (1 + draws["tau"] / draws["gamma"] / stages) ** -stages
    assert draws["r0"] == pytest.approx((1 - escapes) * excess)
    assert draws["infectious"] == pytest.approx(1 / draws["gamma"])
    assert 3 <= draws["infectious"].min() < 5 < draws["infectious"].max() <= 8


def test_under_the_classes_the_draws_with_hubs_have_the_unequal_degrees():
    found = sisnet.classify([300, 310, 295, 305], times=[0, 5, 10, 15], population=1000, gamma=0.2)
    by_class = pd.Series(found.draws["degree_cv"]).groupby(np.array(found.draw_classes))
    assert by_class.max()["regular"] <= by_class.min()["barabasi_albert"]


@pytest.mark.parametrize(("degree", "tau"), [(3, 0.9), (10, 0.25)])
def test_the_threshold_ratio_is_that_of_the_pair_approximation_on_a_regular_network(degree, tau):
    series = sisnet.simulate(
        "regular", population=3000, mean_degree=degree, tau=tau, gamma=1, tmax=15, initial=40
    ).series
    found = sisnet.classify(series, population=3000, gamma=1, networks="any", mean_degree=degree)
    assert found.parameters["threshold_ratio"].median == pytest.approx(tau * (degree - 1), rel=0.12)
    text = classification_in_words(found.to_dict())
    lines = text.splitlines()
    first = next(number for number, line in enumerate(lines) if "90% interval" in line) + 1
    assert lines[first].split()[0] == "threshold_ratio"
    assert ("papers' formula" in text) == (degree == 3)


def test_the_infection_persists_just_where_the_threshold_ratio_is_above_one():
    """In a closed population. Infection from outside keeps up a level under the threshold too."""
    draws = sisnet.fit([30, 33, 29], times=[0, 1, 2], outside=0, **KNOWN).draws
    ratios, levels = draws["threshold_ratio"], draws["endemic_level"]
    assert (ratios < 0.9).sum() > 100 < (ratios > 1.1).sum()
    # The ratio has τ's lasting error of a few percent, and the level has not.
    assert np.mean(levels[ratios < 0.9] < 5) > 0.97 < np.mean(levels[ratios > 1.1] > 5)


@pytest.mark.parametrize("kind", ["current", "new", "cumulative"])
def test_zeros_hold_no_outbreak(kind):
    zeros = {"data": np.zeros(9), "times": np.arange(9), "population": 1000, "count_kind": kind}
    found = sisnet.classify(**zeros, gamma=0.2)
    (warning,) = found.warnings
    assert "hold no outbreak" in warning and "r0" in found.mostly_prior
    assert "hold no outbreak" in found.plot().axes[0].get_title()
    assert "r0 " not in classification_in_words(found.to_dict())
    with pytest.raises(sisnet.InputError, match="hold no outbreak"):
        sisnet.fit(**zeros, disease="sir", infectious=5)
    assert "hold no outbreak" in " ".join(sisnet.forecast(**zeros, gamma=0.2).warnings)


def test_a_forecast_is_the_same_each_time_unless_given_a_generator(fitted):
    one, again, other = (fitted.forecast(horizon=20, rng=rng) for rng in (None, None, 5))
    assert isinstance(one, sisnet.Forecast) and np.array_equal(one.quantiles, again.quantiles)
    assert not np.array_equal(one.quantiles, other.quantiles)
    direct = sisnet.forecast(EXAMPLE, population=1000, gamma=0.2, networks="any", horizon=20)
    # It doubts more, so its 90% interval is wider, round about the same plateau.
    assert np.ptp(one.quantiles[-1, 2:-2]) > np.ptp(direct.quantiles[-1, 2:-2])
    assert one.quantiles[:, 11] == pytest.approx(direct.quantiles[:, 11], rel=0.03)


def test_it_plots_whole_or_into_an_axes(fitted):
    assert len(fitted.plot().axes) == 3
    figure = Figure()
    left, right = figure.subplots(1, 2)
    assert fitted.plot(ax=right) is figure
    assert figure.axes == [left, right] and right.lines and not left.lines


def test_another_process_gets_the_same_forecast_to_the_digit(fitted, saved):
    call = [sys.executable, "-m", "sisnet", "forecast", saved, "--horizon", "20"]
    printed = pd.read_csv(io.BytesIO(subprocess.check_output(call)), sep=None, engine="python")
    assert printed["value"].tolist() == fitted.forecast(horizon=20).quantiles.ravel().tolist()


TABLES = {
    "dates": {"date": pd.date_range("2024-03-25", periods=10), "new_cases": CASES},
    "summer time": {
        "date": pd.date_range("2024-03-25", periods=10, tz="Europe/Paris"),
        "new_cases": CASES,
    },
    "weeks": {
        "year": [2020] * 5 + [2021] * 5,
        "week": [49, 50, 51, 52, 53, 1, 2, 3, 4, 5],
        "new_cases": CASES,
    },
    "samples": {"time": range(11), "positive": [*CASES, None], "tested": range(200, 211)},
}


@pytest.mark.parametrize("table", TABLES)
def test_a_fit_comes_back_whole(table, tmp_path):
    told = (
        {"reporting": (0.5, 1), "outside": (0, 1e-4), "immune": (0, 0.1)}
        if table == "dates"
        else {}
    )
    one = sisnet.fit(
        pd.DataFrame(TABLES[table]), population=np.int64(900), disease="sir", infectious=2,
        rng=np.random.default_rng(1), **told,
    )  # fmt: skip
    one.save(tmp_path / "a")
    other = sisnet.load(tmp_path / "a")
    assert (other, str(other), other.read) == (one, str(one), one.read)
    np.testing.assert_equal(dict(other.draws), dict(one.draws))
    pd.testing.assert_frame_equal(other.forecast(3).to_frame(), one.forecast(3).to_frame())


def test_a_damaged_or_foreign_file_is_refused(saved, tmp_path, command):
    whole, arrays, path = saved.read_bytes(), read_arrays(saved, "fit"), tmp_path / "bad.fit"
    middle = len(whole) // 2
    scrambled = whole[:middle] + bytes(200) + whole[middle + 200 :]
    for content in (b"", whole[:100], whole[:-30], scrambled, EXAMPLE.read_bytes()):
        path.write_bytes(content)
        with pytest.raises(sisnet.InputError, match=r"bad\.fit: not a sisnet fit file"):
            sisnet.load(path)
    for changes, cause in [
        ({"description": "{}"}, "incomplete"),
        ({"weights": arrays["weights"][1:]}, "differ in number"),
        ({"values_candidate": arrays["values_candidate"] + 41}, "a network that the model lacks"),
    ]:
        write_arrays(path, "fit", arrays | changes)
        with pytest.raises(sisnet.InputError, match=cause):
            sisnet.load(path)
    with path.open("wb") as file:
        np.savez(file, format="fit", format_version=99)
    assert "upgrade sisnet" in command("forecast", path)[2]
    code, _, error = command("forecast", RESOURCES / "priors.npz")
    assert code == 2 and "priors.npz: not a sisnet fit file" in error


def test_the_command_prints_saves_and_plots(fitted, command, tmp_path):
    code, out, _ = command(
        "fit", EXAMPLE, *FLAGS, "--save", tmp_path / "a", "--plot", tmp_path / "a.png"
    )
    assert (code, out) == (0, f"{fitted}\n") and (tmp_path / "a.png").stat().st_size
    assert json.loads(command("fit", EXAMPLE, *FLAGS, "--json")[1]) == fitted.to_dict()
    assert command("forecast", tmp_path / "a", "--horizon", 5, "--target", "infected")[0] == 0


def test_several_series_are_saved_only_as_a_pool(command, tmp_path):
    path = tmp_path / "all.fit"
    code, _, error = command("fit", SEVERAL, *FLAGS, "--save", path)
    assert code == 2 and "5 series" in error and not path.exists()
    assert command("fit", SEVERAL, *FLAGS, "--save", path, "--pool")[0] == 0
    out = command("forecast", path, "--horizon", 1)[1]
    assert pd.read_csv(io.StringIO(out), sep=None, engine="python")["series"].nunique() == 5
    with pytest.raises(sisnet.InputError, match="forecast_each"):
        sisnet.load(path).forecast()


def test_forecast_wants_settings_with_counts_and_none_with_a_fit(saved, command):
    code, _, error = command("forecast", EXAMPLE, "--population", 1000)
    assert code == 2 and "required: --gamma" in error
    code, _, error = command("forecast", saved, "--reporting", 0.5)
    assert code == 2 and "leave out --reporting" in error
