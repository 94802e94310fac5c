"""`sisnet.plan` and its command."""

import json

import numpy as np
import pytest

import sisnet
from sisnet.api.plan_findings import Finding, summary_of
from sisnet.epidemics.surveys import Disease, draw_network, major_outbreak, usual_times

KNOWN = {"population": 300, "disease": "sis", "infectious": 5, "r0": 3}
FLAGS = [word for name, value in KNOWN.items() for word in (f"--{name}", value)]


def test_the_command_prints_a_line_for_each_design_on_any_cores(command, tmp_path):
    flags = ("--visits", 4, "--tested", 100, "--tested", 20, "--runs", 2, "--jobs", 2, "--json")
    code, out, _ = command("plan", *FLAGS, *flags, "--plot", tmp_path / "designs.png")
    few, many = map(json.loads, out.splitlines())
    assert code == 0 and (few["tested"], many["tested"], many["visits"]) == (20, 100, 4)
    alone = sisnet.plan(**KNOWN, visits=4, tested=100, runs=2)
    assert [one.to_dict() for one in alone] == [many] and "no survey" in repr(alone)
    assert (tmp_path / "designs.png").exists()


def test_the_shares_and_widths_have_their_standard_errors():
    findings = [Finding(n % 2 == 0 and n < 120, [n % 2, 3.0], [2.0, 9.0]) for n in range(400)]
    found = summary_of(findings)
    assert (found["found"], found["false"]) == (0.3, 0) and 0 < found["false_error"] < 0.005
    assert found["found_error"] == pytest.approx(np.sqrt(0.3 * 0.7 / 200), rel=0.01)
    assert found["widths"]["degree_cv"] == {"mean": 0.5, "error": 0.025, "prior": 2}


@pytest.mark.parametrize("has_hubs", [False, True])
def test_the_first_cases_of_a_planned_outbreak_cause_r0_more(has_hubs, rng):
    """The chance that a link transmits is simulated, and the links are counted."""
    graph, disease = draw_network(2000, (6, 20), has_hubs, rng), Disease("sir", 3.0, 4.0, 2.0)
    chance = np.mean(rng.exponential(1 / disease.tau_on(graph), 10**5) < rng.gamma(2, 2, 10**5))
    assert chance * np.mean(graph.degrees[graph.links] - 1) == pytest.approx(3, rel=0.03)
    assert (graph.degrees.std() / graph.mean_degree > 0.6) == has_hubs


def test_a_survey_sees_the_plateau_and_a_late_one_nothing_else(rng):
    graph, disease = draw_network(2000, (6, 20), False, rng), Disease("sis", 2.0, 4.0)
    whole, risen = usual_times([graph] * 3, disease, rng)
    counts = major_outbreak(graph, disease, np.array([whole / 5, whole, risen, 200]), rng).counts
    assert counts[0] < counts[-1] / 3 and counts[1:3] == pytest.approx(counts[-1], rel=0.1)


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"r0": 0.8}, "r0 must be above 1"),
        ({"tested": 301}, "at most 300"),
        ({"visits": [10, 2]}, "at least 3"),
        ({"visits": []}, "at least 3"),
        ({"count_kind": "new", "tested": 50}, "not new cases"),
        ({"start": "peak"}, "rise or plateau"),
        ({"mean_degree": 3}, "needs a mean degree of at least 4.75"),
        ({"population": 10**6}, "at most 100,000"),
        ({"duration": 1e6}, "at most 500 infectious periods"),
        ({"reach": 0.5}, "everyone within reach"),
        ({"disease": "sir", "immune": 0.95}, "dies out"),
    ],
)
def test_impossible_plans_are_refused(given, said):
    with pytest.raises(sisnet.InputError, match=said):
        sisnet.plan(**KNOWN | given)
