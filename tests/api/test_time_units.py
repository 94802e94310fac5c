"""Every reported number follows a change of the time unit, under every option."""

import numpy as np
import pytest

import sisnet

# A power of two changes no digit, so that the same random numbers give the same draws.
UNIT = 8.0
RATES, TIMES = {"tau", "transmission_rate", "gamma", "outside", "C"}, {"peak_time", "infectious"}
OPTIONS = {
    "plain": ({}, {}),
    "any network": ({}, {"networks": "any"}),
    "a range of gamma": ({}, {"gamma": (0.3, 0.8)}),
    "outside": ({"outside": 0.01}, {"outside": (0.005, 0.02)}),
    "a sample with errors": (
        {"tested": 100, "specificity": 0.97},
        {"specificity": 0.97, "reporting": (0.8, 1)},
    ),
    "new cases": ({"count_kind": "new"}, {"mean_degree": 8}),
    "cumulative cases": ({"count_kind": "cumulative", "reporting": 0.6}, {"reporting": 0.6}),
}
CASES = {f"{one}, {name}": (one, *OPTIONS[name], 0) for one in ("sis", "sir") for name in OPTIONS}
CASES |= {
    "sir, immune": ("sir", {"immune": 0.2}, {"immune": (0, 0.4)}, 0),
    "sir, after the peak": ("sir", {}, {}, 7),
    "kde": ("sis", {}, {"method": "kde"}, 0),
}


def in_both_units(disease, simulated, told, first):
    (series,) = sisnet.simulate(
        "erdos_renyi", population=400, mean_degree=8, tau=0.25, gamma=0.5, tmax=12, points=13,
        initial=10, disease=disease, **simulated,
    ).series  # fmt: skip
    for unit in (1, UNIT):
        own = {"gamma": 0.5, **told}
        own |= {name: np.divide(own[name], unit).tolist() for name in RATES & own.keys()}
        tested = {} if series.tested is None else {"tested": series.tested[first:]}
        data = {"data": series.counts[first:], "times": unit * series.times[first:], **tested}
        yield unit, data | own | {"population": 400, "disease": disease, "count_kind": series.kind}


def assert_follow(one, other):
    assert list(one.draws) == list(other.draws)
    for name, draws in one.draws.items():
        factor = UNIT if name in TIMES else 1 / UNIT if name in RATES else 1
        levels = [0.05, 0.5, 0.95]
        expected = factor * np.quantile(draws, levels)
        assert np.quantile(other.draws[name], levels) == pytest.approx(expected, rel=1e-3), name
    assert other.fit.p_value == pytest.approx(one.fit.p_value, rel=1e-3)
    assert (other.warnings, other.mostly_prior) == (one.warnings, one.mostly_prior)


@pytest.mark.parametrize("case", CASES)
def test_classify_and_forecast(case):
    calls = list(in_both_units(*CASES[case]))
    one, other = (sisnet.classify(**keywords) for _, keywords in calls)
    assert_follow(one, other)
    assert other.probabilities == pytest.approx(one.probabilities, abs=1e-6)
    one, other = (sisnet.forecast(**keywords, horizon=3 * unit) for unit, keywords in calls)
    assert other.times == pytest.approx(UNIT * one.times)
    assert other.quantiles == pytest.approx(one.quantiles, abs=1)


@pytest.mark.parametrize("disease", ["sis", "sir"])
@pytest.mark.parametrize(
    "told", [{}, {"reporting": (0.7, 1), "outside": (0, 0.01)}], ids=["doubted", "told"]
)
def test_fit(disease, told):
    fits = []
    for unit, keywords in in_both_units(disease, {}, told, 0):
        del keywords["gamma"]
        fits.append(sisnet.fit(**keywords, infectious=(1.5 * unit, 3 * unit)))
    one, other = fits
    assert_follow(one, other)
    assert other.unequal_contacts == pytest.approx(one.unequal_contacts, abs=1e-3)
    assert other.forecast(3 * UNIT).quantiles == pytest.approx(one.forecast(3).quantiles, abs=1)
