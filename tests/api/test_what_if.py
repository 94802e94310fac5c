"""`what_if` of a fit and of a comparison, and their commands."""

import json

import numpy as np
import pytest

import sisnet
from sisnet.storage.bundle import BUNDLE, RESOURCES

KNOWN = {"population": 1000, "disease": "sis", "infectious": 5}
LEVEL = [212, 190, 205, 198, 221, 187, 203, 209, 194, 200]
NURSERY = (RESOURCES / "examples" / "nursery.csv", "--groups", "room", "--effort", 0.1)


@pytest.fixture(scope="module")
def endemic():
    return sisnet.fit(RESOURCES / "examples" / "outbreak.csv", **KNOWN, reporting=1)


@pytest.fixture(scope="module")
def outbreak():
    dates = np.datetime64("2024-03-01") + np.arange(10)
    return sisnet.fit(
        [2, 3, 3, 6, 8, 9, 15, 17, 24, 31], times=dates, population=1000, disease="sir",
        count_kind="new", latent=2, infectious=3, reporting=1,
    )  # fmt: skip


@pytest.fixture
def saved(outbreak, tmp_path):
    outbreak.save(tmp_path / "outbreak.fit")
    return tmp_path / "outbreak.fit"


def test_an_answer_does_not_depend_on_what_was_asked_before(outbreak):
    asked = {"horizon": 12, "protect": 0.2}
    first = outbreak.what_if(**asked).with_measure
    outbreak.what_if(horizon=12, transmission=0.5)
    assert outbreak.what_if(**asked).with_measure == first
    assert outbreak.what_if(**asked, rng=5).with_measure != first


def test_doing_nothing_is_the_forecast(endemic, outbreak):
    for fit, horizon in ((endemic, 30), (outbreak, 10)):
        found, ahead = fit.what_if(horizon=horizon), fit.forecast(horizon, target="infected")
        assert found.without["infected"] == pytest.approx(ahead.quantiles[-1, [11, 2, 20]], rel=0.1)
        assert not any(own.any() for own in found.draws["difference"].values())
    reported = outbreak.forecast(10, hedge=False).total[11]
    assert found.without["cases"].median == pytest.approx(reported, rel=0.1)


@pytest.mark.parametrize(
    "measures",
    [
        [{"transmission": factor} for factor in (1.2, 0.95, 0.6)],
        [{"recovery": factor} for factor in (1.05, 2)],
        [{"protect": 0.05}, {"protect": 0.2}, {"protect": 0.2, "who": "best-connected"}],
    ],
)
def test_a_stronger_measure_leaves_fewer_cases(outbreak, measures):
    cases = [outbreak.what_if(horizon=300, **one).draws["with"]["cases"].mean() for one in measures]
    assert np.all(np.diff(cases) < 0)


def test_the_difference_is_paired_and_a_later_start_prevents_less(outbreak):
    now, later = (
        outbreak.what_if(horizon=300, transmission=0.8, start=start)
        for start in (None, "2024-03-20")
    )
    assert (now.start, later.start, later.end) == ("2024-03-10", "2024-03-20", "2025-01-04")
    assert now.difference["cases"].median < later.difference["cases"].median < 0
    spreads = {arm: own["cases"].std() for arm, own in now.draws.items()}
    assert spreads["difference"] < spreads["without"] / 2


def test_the_least_effort_is_just_enough(endemic):
    found = endemic.what_if(horizon=100, least="transmission", probability=0.8)
    weaker = endemic.what_if(horizon=100, transmission=found.least["value"] + 0.01)
    assert weaker.gone["with"] < 0.8 <= found.gone["with"] == found.least["reached"]
    assert "if none comes in from outside" in found.summary[-1]
    assert "closed population" in found.warnings[-1]
    soon = endemic.what_if(horizon=5, least="transmission")
    assert soon.least["obstacle"] == "horizon" and soon.summary[0].startswith("No cut")


def test_a_level_series_promises_no_elimination_unless_it_is_known_to_be_closed():
    fit, closed = (
        sisnet.fit(LEVEL, times=5 * np.arange(10), **KNOWN, outside=one) for one in (None, 0)
    )
    found = fit.what_if(horizon=200, transmission=0)
    assert found.gone["with"] < 0.9 and found.with_measure["infected"].q95 > 20
    assert any("cannot rule out" in one for one in found.warnings)
    assert closed.what_if(horizon=200, transmission=0).gone["with"] == 1
    assert fit.summary[0].startswith("The epidemic is about level")
    aimed = repr(fit.what_if(horizon=50, protect=0.1, who="best-connected"))
    assert "rests on the contacts" in aimed and "best connected can be found" in " ".join(
        aimed.split()
    )


def test_halving_transmission_clears_no_cattle(shared_data):
    (pens,) = sisnet.compare(
        shared_data / "states" / "ecoli_o157_pens.csv", groups="pen", effort=0.2
    )
    found = pens.what_if(horizon=100, transmission=0.5)
    assert found.gone["with"] < 0.01 and found.with_measure["infected"].q05 > 5


def test_the_command_prints_and_plots_what_python_gives(command, outbreak, saved, tmp_path):
    flags = ("--horizon", 40, "--protect", 0.2, "--who", "best-connected", "--from", "2024-03-12")
    code, out, _ = command("what-if", saved, *flags, "--json", "--plot", tmp_path / "fans.png")
    found = outbreak.what_if(horizon=40, protect=0.2, who="best-connected", start="2024-03-12")
    assert code == 0 and json.loads(out) == found.to_dict() and (tmp_path / "fans.png").exists()
    for arm in ("with", "without", "difference"):
        assert set(json.loads(out)[arm]) == {"infected", "cases", "peak"}
    assert command("what-if", saved, *flags)[1].strip() == repr(found)


def test_compare_answers_for_each_candidate(command):
    code, out, _ = command("compare", *NURSERY, "--horizon", 10, "--protect", 1, "--json")
    found = json.loads(out)["what_if"]
    assert code == 0 and found["with"]["cases"]["q95"] == 0 < found["without"]["cases"]["q05"]
    assert "needs --horizon" in command("compare", *NURSERY, "--protect", 1)[2]


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (("--transmission", -1), "needs a number of at least 0"),
        (("--recovery", 1000), "from 0.1 to 100"),
        (("--protect", 10), "from 0 to 1"),
        (("--who", "best-connected"), "needs --protect"),
        (("--from", "2024-03-05"), "is in the past: the last row is at 2024-03-10"),
        (("--from", 99), "is not before the horizon"),
        (("--from", "soon"), "the start is a time, or a date"),
        (("--least", "protect", "--protect", 0.1), "leave out --protect"),
        (("--probability", 0.5), "goes with --least"),
        (("--horizon", 1e9), "at most 2,000 infectious periods"),
    ],
)
def test_impossible_requests_are_refused(command, saved, flags, said):
    code, out, error = command("what-if", saved, "--horizon", 20, *flags)
    assert (code, out) == (2, "") and said in error


@pytest.mark.parametrize(
    "asked",
    [{"transmission": -0.5}, {"protect": np.nan}, {"who": "hubs"}, {"start": "2024-03-12"}],
)
def test_python_refuses_them_too(endemic, asked):
    with pytest.raises(sisnet.InputError):
        endemic.what_if(horizon=10, **asked)


def test_it_needs_a_fit_that_doubts(command):
    assert "is not a saved fit" in command("what-if", NURSERY[0], "--horizon", 1)[2]
    (old,) = (BUNDLE / "tests" / "released" / "version_1").rglob("*.fit")
    assert "fit the counts again" in command("what-if", old, "--horizon", 1)[2]
