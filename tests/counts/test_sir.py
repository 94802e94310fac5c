"""The SIR equations against EoN and simulated networks, and their posterior against plain grids.

They are in one file, so that one worker compiles their kernels.
"""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import sisnet
from models import model_of, values_of
from sisnet.counts.check import check_fit
from sisnet.counts.epidemics import Beliefs
from sisnet.counts.forecast import forecast, past_of, plotted
from sisnet.counts.integration.quadrature import quadrature
from sisnet.counts.integration.target import Target
from sisnet.counts.likelihood.filter import COUNT_MEAN, COUNT_VARIANCE
from sisnet.counts.model_error import ModelError
from sisnet.counts.processes.interface import INFECTED, NEW_CASES, SUSCEPTIBLE
from sisnet.counts.processes.paths import TOP
from sisnet.counts.processes.sir.depletion import depletion_table
from sisnet.counts.processes.sir.networks import acting_degrees, class_degrees, sir_contacts
from sisnet.counts.processes.sir.outcomes import draw_outcomes
from sisnet.counts.processes.sir.start import PEAK
from sisnet.counts.recording.rows import BLANK, Rows
from sisnet.counts.weights import log_sum_exp
from sisnet.epidemics.gillespie import run_outbreaks
from sisnet.epidemics.reproduction import excess_degree
from sisnet.epidemics.series import CountSeries, SeriesError
from sisnet.networks.classes import generate
from sisnet.networks.unequal import degree_sequence, wire
from sisnet.readers.counts.read import read_counts


def epidemic(degrees, tau, population=None, *, copies=1, gamma=1.0, discrepancy=0.03, **told):
    values, counts = np.unique(degrees, return_counts=True)
    table, error = depletion_table(1.0 * values, counts / len(degrees)), ModelError(0, discrepancy)
    model = model_of(
        "sir", "well_mixed", population or len(degrees), gamma=gamma, error=error, **told
    )
    model = replace(model, contacts=replace(model.contacts, tables=table[None]))
    return model.epidemics(values_of(model, np.full(copies, tau / gamma)))


def posterior(series, population, degrees=(8, 8), kind="classes", *, rough=False, **options):
    model = model_of("sir", kind, population, degrees, coarse=rough, **options)
    return quadrature(model, series, rough=rough)


def cautions(found):
    return " ".join(found.model.process.cautions(found))


def from_a_count(first, times, population):
    """Rows with one exact count, and then none."""
    counts = np.append(first, np.full(len(times) - 1, BLANK))
    return Rows(
        np.append(0.0, times[:-1]), times, counts, np.full(len(times), population), False, 0.0
    )


def outbreak(network="erdos_renyi", population=1000, **options):
    usual = {"mean_degree": 8, "tau": 0.5, "gamma": 1, "initial": 6, "tmax": 8}
    return sisnet.simulate(network, population=population, disease="sir", **usual | options)


def assert_within(draws, truth):
    for name, value in truth.items():
        low, high = np.quantile(draws[name], [0.004, 0.996])
        assert low <= value <= high, name


@pytest.mark.parametrize(("degrees", "tau"), [([5], 3.0), ([0, 1, 2, 3, 3, 8, 40], 0.2)])
def test_the_means_are_those_of_eons_edge_based_model(degrees, tau, rng):
    import EoN

    size, k = 10**6, np.array(degrees)
    times, left, infected, _ = EoN.EBCM_uniform_introduction(
        size, lambda x: np.mean(np.power.outer(x, k), axis=-1),
        lambda x: np.mean(k * x ** np.maximum(k - 1, 0)), tau, 2.0, 1e-5, tmax=9, tcount=9000,
    )  # fmt: skip
    ours = np.arange(60) / 8
    means = (
        epidemic(k, tau, size, gamma=2.0, copies=40)
        .beliefs(from_a_count(10, ours, size), rng)
        .means
    )
    # Some of these start after the peak, and must know its height.
    assert means[:, -1, PEAK].max() == pytest.approx(infected.max(), rel=0.01)
    trace = means[means[:, -1, PEAK].argmin()]
    # The two start a little differently, so they are compared from when 5% have been infected.
    ever = 10 + trace[:, NEW_CASES].cumsum()
    row = np.searchsorted(ever, 0.05 * size)
    aligned = ours[row:] - ours[row] + np.interp(ever[row], size - left, times)
    assert ever[row:] == pytest.approx(np.interp(aligned, times, size - left), rel=0.003)
    assert trace[row:, INFECTED] == pytest.approx(
        np.interp(aligned, times, infected), abs=0.002 * size
    )


@pytest.mark.parametrize(("network", "tau"), [("regular", 0.15), ("negative_binomial", 0.08)])
def test_the_covariance_is_that_of_simulated_networks(network, tau, rng):
    """R0 is under 1, so the first infected can only have been placed at random."""
    graph = generate(network, 1000, 8, rng)
    states = run_outbreaks(
        graph, tau=tau, gamma=1, initial=40, times=np.ones(1), rng=rng, runs=2500, disease="sir",
        keep_states=True,
    ).states[:, 0]  # fmt: skip
    links = np.sum(states[:, graph.links[:, 0]] + states[:, graph.links[:, 1]] == 1, axis=1)
    true = [np.sum(states == 1, axis=1), np.sum(states == 0, axis=1), links]
    rows, kept = from_a_count(40, np.arange(2.0), 1000), [0, 2, 3]
    belief = epidemic(graph.degrees, tau).beliefs(rows, rng).at(0, -1)
    assert belief.means[kept] == pytest.approx(np.mean(true, axis=1), rel=0.03)
    covariance = belief.covariances[np.ix_(kept, kept)]
    assert covariance == pytest.approx(np.cov(true), rel=0.1)


@pytest.mark.parametrize("kind", ["current", "new"])
@pytest.mark.parametrize(
    ("network", "tau", "others"),
    [
        ("regular", 0.6, {}),
        ("negative_binomial", 0.25, {}),
        ("erdos_renyi", 0.7, {"outside": 0.05, "immune": 0.4}),
    ],
)
def test_each_count_has_the_mean_and_variance_of_simulated_networks(network, tau, others, kind):
    found = outbreak(
        network, 1500, tau=tau, runs=150, initial=15, tmax=6, points=13, count_kind=kind, **others
    )
    one, scores = epidemic(found.network.graph.degrees, tau, **others), []
    for series in found.series:
        rows = Rows.of(series, 1500, outside=True)
        (trace,) = one.filter(rows)[1]
        scores.append((rows.counts - trace[:, COUNT_MEAN])[2:] / np.sqrt(trace[2:, COUNT_VARIANCE]))
    scores = np.array(scores)
    assert np.abs(scores.mean(axis=0)).max() < 0.4
    assert 0.8 < scores.var() < 1.1


@pytest.mark.parametrize(("initial", "outside"), [(2, 0.0), (40, 0.0), (0, 0.004)])
def test_paths_are_distributed_as_outbreaks_on_the_network(initial, outside, rng):
    graph, times = generate("erdos_renyi", 600, 6, rng), np.linspace(0, 12, 601)
    true = run_outbreaks(
        graph, tau=0.3, gamma=0.5, initial=initial, times=times, rng=rng, runs=800, disease="sir",
        outside=outside,
    )  # fmt: skip
    start = Beliefs(np.zeros((800, 12)), np.zeros((800, 4, 4)))
    links = start.covariances[:, 3, 3] = initial * graph.mean_degree * (1 - initial / 600)
    start.means[:, [0, 2, 3, 4, 5]] = initial, 600 - initial, links, 6, 1 - initial / 600
    paths = epidemic(graph.degrees, 0.3, gamma=0.5, outside=outside).paths(
        np.zeros(800, int), start, np.tile(times[[0, 100, 300, 600]], (800, 1)), rng
    )[:, 1:]
    pairs = [
        (paths[..., INFECTED], true.counts[:, [100, 300, 600]]),
        (600 - initial - paths[..., SUSCEPTIBLE], true.infections[:, [100, 300, 600]]),
        (paths[..., NEW_CASES].cumsum(axis=1), true.infections[:, [100, 300, 600]]),
        (paths[..., TOP].max(axis=1), true.counts.max(axis=1)),
    ]
    for ours, theirs in pairs:
        assert np.max(stats.ks_2samp(ours, theirs, method="asymp").statistic) < 0.13


@pytest.mark.parametrize("name", ["regular", "erdos_renyi", "barabasi_albert"])
@pytest.mark.parametrize("population", [60, 3000])
def test_a_class_has_the_degrees_of_its_generator(name, population, rng):
    drawn = np.concatenate([generate(name, population, 10, rng).degrees for _ in range(10)])
    degrees, shares = class_degrees(name, population, 10)
    assert np.average(degrees, weights=shares) == pytest.approx(drawn.mean(), rel=0.02)
    excess = np.average(degrees - 1, weights=shares * degrees)
    assert excess == pytest.approx(excess_degree(drawn), rel=0.04)


def test_every_node_of_a_barabasi_albert_network_is_counted_once():
    assert class_degrees("barabasi_albert", 3000, 10)[1].sum() == pytest.approx(3000, abs=0.01)


def test_large_hubs_act_as_the_graphs_leading_eigenvector_says(rng):
    graph = wire(degree_sequence(400, 12, 2.0, "pareto"), 0, rng)
    adjacency = np.zeros((400, 400))
    adjacency[tuple(graph.links.T)] = 1
    leading = np.abs(np.linalg.eigh(adjacency + adjacency.T)[1][:, -1])
    degrees, counts = np.unique(1.0 * graph.degrees, return_counts=True)
    acting = acting_degrees(degrees, counts).repeat(counts)
    assert acting.mean() == pytest.approx(graph.mean_degree)
    assert stats.variation(acting) == pytest.approx(stats.variation(leading), rel=0.15)


@pytest.mark.parametrize("recording", [{"tested": 100}, {"count_kind": "new"}])
def test_the_evidence_and_classes_agree_with_a_fine_grid_in_r0(recording):
    series = outbreak(population=300, **recording).series
    found, logs = posterior(series, 300), []
    model, options = found.model, found.model.contacts
    everyone = values_of(model, 1, candidate=np.arange(len(options.weights)))
    for one, excess in enumerate(options.degrees(everyone)[1]):
        edges = np.geomspace(0.8, min(20, excess), 151)
        r0 = np.sqrt(edges[1:] * edges[:-1])
        values = Target.of(model, series).log_likelihoods(
            values_of(model, r0 / (excess - r0), candidate=one)
        )
        logs.append(log_sum_exp(values) + np.log(options.weights[one] / 150))
    assert options.weights.sum() == pytest.approx(1)
    assert found.log_evidence == pytest.approx(log_sum_exp(np.array(logs)), abs=0.04)
    expected = np.exp(logs - log_sum_exp(np.array(logs))).reshape(3, -1).sum(axis=1)
    assert list(found.class_probabilities().values()) == pytest.approx(expected, abs=0.01)
    quick = posterior(series, 300, rough=True).class_probabilities()
    assert list(quick.values()) == pytest.approx(expected, abs=0.03)


def test_counts_that_say_nothing_leave_the_prior(rng):
    silent = CountSeries(np.array([0, 1e-6]), np.array([0, 0]), tested=np.array([1, 1]))
    found = posterior([silent], 200, (2, 100), gamma=(0.5, 2.0), reporting=1e-4, outside=1e-9)
    assert found.log_evidence == pytest.approx(0, abs=0.08)
    prior, after = found.model.prior_draws, found.report(rng)[1]
    for name in prior:
        assert stats.ks_2samp(prior[name], after[name]).statistic < 0.12, name
    assert np.median(prior["mean_degree"]) == pytest.approx(52, abs=4)


def test_the_classes_are_equally_likely_and_a_degree_counts_by_the_r0_it_can_reach():
    options = model_of("sir", "classes", 1000).contacts
    assert np.bincount(options.candidates.classes, options.weights) == pytest.approx([1 / 3] * 3)
    reach = np.log((options.candidates.degrees[:15] - 1) / 0.8)
    assert options.weights[:15] == pytest.approx(reach / reach.sum() / 3, rel=0.01)


@pytest.mark.parametrize("rows", [slice(5), slice(None), slice(8, None)])
def test_the_size_and_peak_are_those_of_the_outbreak(rows, rng):
    """From before the peak, from all of it, and from after it."""
    whole = outbreak(
        population=3000, tau=1.0, gamma=2, tmax=10, points=2001, count_kind="cumulative"
    )
    true = whole.counts[0]
    series = CountSeries(100 + whole.times[:801:40][rows], true[:801:40][rows].astype(np.int64))
    found = posterior([series], 3000, gamma=2)
    draws = found.report(rng)[1]
    truth = {"final_size": whole.recorded[0, -1] + 6, "peak_infected": true.max(), "tau": 1.0}
    assert_within(draws, truth | {"peak_time": 100 + whole.times[true.argmax()], "r0": 8 / 3})
    assert ("after the peak" in cautions(found)) == (rows.start == 8)
    if rows == slice(None):
        assert draws["peak_infected"].min() >= series.counts.max()
        assert np.ptp(draws["peak_infected"]) < 0.1 * true.max()
        assert found.class_probabilities()["barabasi_albert"] < 0.01


def test_a_peak_between_rows_keeps_to_them_even_under_a_wrong_rate(rng):
    found = outbreak("regular", 3000, initial=30)
    fast = epidemic(found.network.graph.degrees, 0.8, copies=50)
    peaks = draw_outcomes(fast, Rows.of(found.series[0], 3000, outside=False), rng)["peak_infected"]
    assert np.median(peaks) == pytest.approx(found.counts.max(), rel=0.04)


def test_a_trickle_from_outside_is_followed_for_a_hundred_periods(rng):
    series = CountSeries(np.arange(2.0), np.array([100, 100]))
    trickle = epidemic([4], 1e-6, 10**6, outside=1e-4)
    sizes = draw_outcomes(trickle, Rows.of(series, 10**6, outside=True), rng)["final_size"]
    assert sizes == pytest.approx(10_200, rel=0.05)


def test_ranges_and_a_pool_find_what_was_simulated(rng):
    options = {"tau": 1.0, "immune": 0.4, "reporting": 0.7, "runs": 3, "count_kind": "cumulative"}
    series = outbreak("regular", 3000, initial=20, **options).series
    found = posterior(series, 3000, immune=(0, 0.8), reporting=0.7)
    draws = found.report(rng)[1]
    assert_within(draws, {"immune": 0.4, "tau": 1.0, "final_size": series[1].counts[-1] / 0.7})
    assert draws["immune"].std() < 0.12
    assert check_fit(found).ok


def test_the_family_finds_how_unequal_the_degrees_are(rng, monkeypatch):
    import networkx as nx

    graph = wire(degree_sequence(800, 10, 0.9, "lognormal"), 0, rng)
    series = outbreak(nx.Graph(graph.links.tolist()), None, mean_degree=None, tau=0.3).series
    found = posterior(series, 800, (9, 11), "any", rough=True)
    draws, share = found.report(rng)[1], np.sort(graph.degrees)[-80:].sum() / 8000
    assert_within(draws, {"degree_cv": 0.9, "top_tenth_share": share, "transmission_rate": 3})
    # The prior leans to heavier tails than this network's, which need a higher degree_cv.
    low, median = np.quantile(draws["degree_cv"], [0.1, 0.5])
    assert low == pytest.approx(0.75, abs=0.2) and 0.8 < median < 1.2
    assert draws["tau"] * draws["mean_degree"] == pytest.approx(draws["transmission_rate"])

    # With the true tail alone, the median is closer. These tables must stay out of the cache.
    monkeypatch.setattr("sisnet.counts.processes.sir.networks.TAILS", ("lognormal",))
    usual = found.model.contacts
    lognormal = sir_contacts.__wrapped__(usual.networks, usual.transmission)
    told = replace(found.model, contacts=lognormal)
    degree_cvs = quadrature(told, series, rough=True).report(rng)[1]["degree_cv"]
    assert np.quantile(degree_cvs, [0.1, 0.5]) == pytest.approx([0.75, 0.9], abs=0.2)


@pytest.mark.parametrize("kind", ["current", "new"])
def test_a_forecast_from_before_the_peak_holds_the_rest(kind, rng):
    (whole,) = outbreak(population=5000, initial=30, count_kind=kind).series
    early = replace(whole, times=whole.times[:5], counts=whole.counts[:5])
    found = posterior([early], 5000)
    ahead = forecast(found, early, whole.times[5:], rng).recorded
    low, high = np.transpose([one.quantiles(np.array([0.005, 0.995])) for one in ahead])
    assert np.all((low <= whole.counts[5:]) & (whole.counts[5:] <= high))
    assert high[0] < 1.6 * low[0]
    assert past_of(plotted(found, rng), early, np.array([0.5]))[1][-1] == pytest.approx(
        early.counts[-1], rel=0.3
    )


def test_misfits_and_the_edges_of_r0_are_told():
    endemic = sisnet.simulate("regular", population=500, mean_degree=8, tau=0.4, gamma=1, tmax=10)
    assert not check_fit(posterior(endemic.series, 500)).ok
    assert "about the highest" in cautions(posterior(outbreak().series, 1000, r0=(0.8, 1.5)))
    assert "about the lowest" in cautions(posterior(outbreak().series, 1000, r0=(6, 20)))
    assert not cautions(posterior(outbreak().series, 1000))


@pytest.mark.parametrize("population", [20, 10**6])
@pytest.mark.parametrize("kind", ["current", "new"])
@pytest.mark.parametrize("shares", [[0, 0, 0], [1, 0, 0], [0.05, 0, 0.95]])
def test_extreme_counts_give_finite_answers(population, kind, shares, rng):
    series = CountSeries(
        np.array([0, 0.01, 900]), (population * np.array(shares)).astype(int), kind=kind
    )
    found = posterior([series], population, (3, 3))
    draws = found.report(rng)[1]
    assert np.isfinite([found.log_evidence, *map(np.sum, draws.values())]).all()
    assert np.all(
        (draws["peak_infected"] <= draws["final_size"]) & (draws["final_size"] <= population)
    )


def test_what_no_outbreak_can_give_is_refused():
    cases = CountSeries(np.arange(3.0), np.array([30, 30, 10]), kind="new")
    with pytest.raises(SeriesError, match="70 cases, but only 50 people"):
        posterior([cases], 100, immune=(0.5, 0.9))
    with pytest.raises(SeriesError, match="lasts 1,500 infectious periods"):
        posterior([cases], 100, gamma=500, outside=(0, 1))


@pytest.mark.parametrize(("networks", "gamma"), [("classes", (0.125, 0.125)), ("any", (0.1, 0.3))])
@pytest.mark.study
def test_a_late_wave_is_not_read_as_the_end_of_a_huge_outbreak(networks, gamma, shared_data, rng):
    path = shared_data / "series" / "covid_diamond_princess_2020.csv"
    series = read_counts(path, population=3711)
    draws = posterior(series, 3711, None, networks, gamma=gamma, reporting=0.3139).report(rng)[1]
    assert np.quantile(draws["final_size"], 0.95) < 1500
    assert np.quantile(draws["peak_time"], 0.05) > 10


def test_both_diseases_have_the_same_prior_on_any_network():
    sis, sir = (model_of(name, "any", 1000).prior_draws for name in ("sis", "sir"))
    assert np.mean(sir["degree_cv"] == 0) == pytest.approx(0.12, abs=0.025)
    for name in ("mean_degree", "degree_cv", "top_tenth_share"):
        one, other = (np.quantile(own[name], [0.25, 0.5, 0.75]) for own in (sis, sir))
        assert one == pytest.approx(other, rel=0.1), name


@pytest.mark.parametrize(("tau", "immune"), [(10, 0.95), (100, 0.95), (10, 0.8)])
def test_a_long_gap_gives_the_cases_of_many_short_ones_and_of_the_network(tau, immune, rng):
    graph = generate("erdos_renyi", 10_000, 8, rng)
    one = epidemic(graph.degrees, tau, outside=0.01, immune=immune, copies=10)
    beliefs = (one.beliefs(from_a_count(0, np.linspace(0, 30, n), 10_000), rng) for n in (2, 31))
    # Some of the copies start after an earlier outbreak, and have fewer cases.
    whole, pieces = (own.means[..., NEW_CASES].sum(axis=1).max() for own in beliefs)
    true = run_outbreaks(
        graph, tau=tau, gamma=1, initial=0, times=np.array([30.0]), rng=rng, runs=150,
        disease="sir", outside=0.01, immune=round(10_000 * immune),
    )  # fmt: skip
    assert whole == pytest.approx(pieces, rel=0.01)
    assert whole == pytest.approx(true.infections.mean(), rel=0.03 if immune > 0.9 else 0.08)


def test_with_nobody_left_to_infect_the_recoveries_are_binomial(rng):
    rows, stays = from_a_count(1000, np.array([0, 3.0]), 1000), np.exp(-1.5)
    belief = epidemic([4], 0.1, 1000, gamma=0.5).beliefs(rows, rng).at(0, 1)
    assert belief.means[INFECTED] == pytest.approx(1000 * stays, rel=0.002)
    assert belief.covariances[0, 0] == pytest.approx(1000 * stays * (1 - stays), rel=0.01)
