"""The SIR equations against EoN and simulated networks, and their posterior against plain grids.

They are in one file, so that one worker compiles their kernels.
"""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import sisnet
from sisnet.epidemics.gillespie import run_outbreaks
from sisnet.epidemics.reproduction import excess_degree
from sisnet.epidemics.series import CountSeries, SeriesError
from sisnet.inference.fit_check import check_recorded_fit
from sisnet.inference.ranges import Ranges
from sisnet.inference.recorded import past_of, predict_recorded
from sisnet.inference.sir.fit import FEW_LINES, sir_class_probabilities, sir_posterior
from sisnet.inference.sir.networks import acting_degrees, class_degrees
from sisnet.inference.sir.prior import SirPrior
from sisnet.inference.weights import log_sum_exp
from sisnet.networks.classes import generate
from sisnet.networks.unequal import degree_sequence, wire
from sisnet.readers.counts.read import read_counts
from sisnet.surrogate.hidden.filter import COUNT_MEAN, COUNT_VARIANCE
from sisnet.surrogate.hidden.observation import UNBOUNDED
from sisnet.surrogate.hidden.rows import BLANK, Rows, rows_of
from sisnet.surrogate.sir.depletion import depletion_table
from sisnet.surrogate.sir.epidemics import BELIEF_SIZE, MEAN_SIZE, SirEpidemics
from sisnet.surrogate.sir.outcomes import draw_outcomes
from sisnet.surrogate.sir.paths import PATH_INFECTED, PATH_SUSCEPTIBLE, TOP
from sisnet.surrogate.sir.rates import PEAK

KNOWN, EIGHT = Ranges((1.0, 1.0)), SirPrior(mean_degree=(8, 8))


def epidemic(degrees, tau, population=None, *, gamma=1.0, outside=0.0, immune=0.0):
    values, counts = np.unique(degrees, return_counts=True)
    table = depletion_table(1.0 * values, counts / len(degrees))
    columns = np.array([[0, tau / gamma, gamma, 1, 1, outside, immune]]).T.copy()
    return SirEpidemics(table[None], *columns, population or len(degrees))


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
    counts, tested = np.append(10, np.full(59, BLANK)), np.append(size, np.full(59, UNBOUNDED))
    rows = Rows(ours, np.diff(ours, prepend=0), counts, tested, np.array([0, 60]), np.zeros(1))
    one = epidemic(k, tau, size, gamma=2.0)
    trace = one.filter(rows)[1][0]
    # Some of these start after the peak, and must know its height.
    unseen = one.take(np.zeros(40, int)).beliefs(rows, rng)[:, -1, PEAK]
    assert unseen.max() == pytest.approx(infected.max(), rel=0.01)
    # The two start a little differently, so they are compared from when 5% have been infected.
    ever = np.append(10, trace[1:, COUNT_MEAN]).cumsum()
    row = np.searchsorted(ever, 0.05 * size)
    aligned = ours[row:] - ours[row] + np.interp(ever[row], size - left, times)
    assert ever[row:] == pytest.approx(np.interp(aligned, times, size - left), rel=0.003)
    assert trace[row:, 2] == pytest.approx(np.interp(aligned, times, infected), abs=0.002 * size)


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
    times, counts = np.array([0.0, 1.0]), np.array([40, BLANK])
    rows = Rows(times, times, counts, np.full(2, 1000), np.array([0, 2]), np.zeros(1))
    belief, kept = epidemic(graph.degrees, tau).beliefs(rows, rng)[0, -1], [0, 2, 3]
    assert belief[kept] == pytest.approx(np.mean(true, axis=1), rel=0.03)
    covariance = belief[MEAN_SIZE:].reshape(4, 4)[np.ix_(kept, kept)]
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
    rows = rows_of(found.series, 1500, outside=True)
    (trace,) = epidemic(found.network.graph.degrees, tau, **others).filter(rows)[1]
    scores = (rows.counts - trace[:, COUNT_MEAN]) / np.sqrt(trace[:, COUNT_VARIANCE])
    scores = scores.reshape(150, -1)[:, 2:]
    assert np.abs(scores.mean(axis=0)).max() < 0.4
    assert 0.8 < scores.var() < 1.1


@pytest.mark.parametrize(("initial", "outside"), [(2, 0.0), (40, 0.0), (0, 0.004)])
def test_paths_are_distributed_as_outbreaks_on_the_network(initial, outside, rng):
    graph, times = generate("erdos_renyi", 600, 6, rng), np.linspace(0, 12, 601)
    true = run_outbreaks(
        graph, tau=0.3, gamma=0.5, initial=initial, times=times, rng=rng, runs=800, disease="sir",
        outside=outside,
    )  # fmt: skip
    start, links = np.zeros((800, BELIEF_SIZE)), initial * graph.mean_degree * (1 - initial / 600)
    start[:, [0, 2, 3, 4, 5, -1]] = initial, 600 - initial, links, 6, 1 - initial / 600, links
    paths = epidemic(graph.degrees, 0.3, gamma=0.5, outside=outside).paths(
        np.zeros(800, int), start, rng.random(800), np.tile(times[[100, 300, 600]], (800, 1)), rng
    )
    pairs = [
        (paths[..., PATH_INFECTED], true.counts[:, [100, 300, 600]]),
        (600 - initial - paths[..., PATH_SUSCEPTIBLE], true.infections[:, [100, 300, 600]]),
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
    found = sir_posterior(series, EIGHT, 300, KNOWN)
    options, logs = found.model.candidates, []
    for one, excess in enumerate(options.traits[0]):
        edges = np.geomspace(0.8, min(20, excess), 151)
        r0 = np.sqrt(edges[1:] * edges[:-1])
        grid = found.model.epidemics(
            np.full(150, one), np.log(r0 / (excess - r0)), np.empty((150, 0))
        )
        values = grid.filter(rows_of(series, 300, outside=False))[0]
        logs.append(log_sum_exp(values) + np.log(options.weights[one] / 150))
    assert options.weights.sum() == pytest.approx(1)
    assert found.log_evidence == pytest.approx(log_sum_exp(np.array(logs)), abs=0.04)
    expected = np.exp(logs - log_sum_exp(np.array(logs))).reshape(3, -1).sum(axis=1)
    assert list(found.class_probabilities().values()) == pytest.approx(expected, abs=0.01)
    quick = sir_class_probabilities(series, EIGHT, 300, KNOWN)
    assert list(quick.values()) == pytest.approx(expected, abs=0.03)


def test_counts_that_say_nothing_leave_the_prior(rng):
    silent = CountSeries(np.array([0, 1e-6]), np.array([0, 0]), tested=np.array([1, 1]))
    ranges = Ranges((0.5, 2.0), reporting=(1e-4, 1e-4), outside=(1e-9, 1e-9))
    found = sir_posterior([silent], SirPrior(mean_degree=(2, 100)), 200, ranges, FEW_LINES + 1)
    assert found.log_evidence == pytest.approx(0, abs=0.08)
    prior, posterior = found.prior_draws(rng), found.parameter_draws(rng)
    for name in prior:
        assert stats.ks_2samp(prior[name], posterior[name]).statistic < 0.12, name
    assert np.median(prior["mean_degree"]) == pytest.approx(52, abs=4)


def test_the_classes_are_equally_likely_and_a_degree_counts_by_the_r0_it_can_reach():
    options = SirPrior().candidates(1000)
    assert np.bincount(options.classes, options.weights) == pytest.approx([1 / 3] * 3)
    reach = np.log((options.degrees[:15] - 1) / 0.8)
    assert options.weights[:15] == pytest.approx(reach / reach.sum() / 3, rel=0.01)


@pytest.mark.parametrize("rows", [slice(5), slice(None), slice(8, None)])
def test_the_size_and_peak_are_those_of_the_outbreak(rows, rng):
    """From before the peak, from all of it, and from after it."""
    whole = outbreak(
        population=3000, tau=1.0, gamma=2, tmax=10, points=2001, count_kind="cumulative"
    )
    true = whole.counts[0]
    series = CountSeries(100 + whole.times[:801:40][rows], true[:801:40][rows].astype(np.int64))
    found = sir_posterior([series], EIGHT, 3000, Ranges((2.0, 2.0)))
    draws = found.class_draws(rng)[1]
    truth = {"final_size": whole.recorded[0, -1] + 6, "peak_infected": true.max(), "tau": 1.0}
    assert_within(draws, truth | {"peak_time": 100 + whole.times[true.argmax()], "r0": 8 / 3})
    assert found.may_start_late == (rows.start == 8)
    if rows == slice(None):
        assert draws["peak_infected"].min() >= series.counts.max()
        assert np.ptp(draws["peak_infected"]) < 0.1 * true.max()
        assert found.class_probabilities()["barabasi_albert"] < 0.01


def test_a_peak_between_rows_keeps_to_them_even_under_a_wrong_rate(rng):
    found = outbreak("regular", 3000, initial=30)
    fast = epidemic(found.network.graph.degrees, 0.8).take(np.zeros(50, int))
    peaks = draw_outcomes(fast, rows_of(found.series, 3000, outside=False), rng)["peak_infected"]
    assert np.median(peaks) == pytest.approx(found.counts.max(), rel=0.04)


def test_a_trickle_from_outside_is_followed_for_a_hundred_periods(rng):
    series = CountSeries(np.arange(2.0), np.array([100, 100]))
    trickle = epidemic([4], 1e-6, 10**6, outside=1e-4)
    sizes = draw_outcomes(trickle, rows_of([series], 10**6, outside=True), rng)["final_size"]
    assert sizes == pytest.approx(10_200, rel=0.05)


def test_ranges_and_a_pool_find_what_was_simulated(rng):
    options = {"tau": 1.0, "immune": 0.4, "reporting": 0.7, "runs": 3, "count_kind": "cumulative"}
    series = outbreak("regular", 3000, initial=20, **options).series
    found = sir_posterior(
        series, EIGHT, 3000, KNOWN._replace(immune=(0, 0.8), reporting=(0.7, 0.7))
    )
    draws = found.class_draws(rng)[1]
    assert_within(draws, {"immune": 0.4, "tau": 1.0, "final_size": series[1].counts[-1] / 0.7})
    assert draws["immune"].std() < 0.12
    assert check_recorded_fit(series, found.most_likely_epidemic()).ok


def test_the_family_finds_how_unequal_the_degrees_are(rng):
    import networkx as nx

    graph = wire(degree_sequence(800, 10, 0.9, "lognormal"), 0, rng)
    series = outbreak(nx.Graph(graph.links.tolist()), None, mean_degree=None, tau=0.3).series
    found = sir_posterior(series, SirPrior("any", (9, 11)), 800, KNOWN, FEW_LINES)
    draws, share = found.parameter_draws(rng), np.sort(graph.degrees)[-80:].sum() / 8000
    assert_within(draws, {"degree_cv": 0.9, "top_tenth_share": share, "transmission_rate": 3})
    assert np.quantile(draws["degree_cv"], [0.1, 0.5]) == pytest.approx([0.75, 0.9], abs=0.2)
    assert draws["tau"] * draws["mean_degree"] == pytest.approx(draws["transmission_rate"])


@pytest.mark.parametrize("kind", ["current", "new"])
def test_a_forecast_from_before_the_peak_holds_the_rest(kind, rng):
    (whole,) = outbreak(population=5000, initial=30, count_kind=kind).series
    early = replace(whole, times=whole.times[:5], counts=whole.counts[:5])
    drawn = sir_posterior([early], EIGHT, 5000, KNOWN).epidemics(50, rng)
    ahead = predict_recorded(drawn, early, whole.times[5:], rng).recorded
    low, high = np.transpose([one.quantiles(np.array([0.005, 0.995])) for one in ahead])
    assert np.all((low <= whole.counts[5:]) & (whole.counts[5:] <= high))
    assert high[0] < 1.6 * low[0]
    assert past_of(drawn, early, np.array([0.5]), rng).counts[-1] == pytest.approx(
        early.counts[-1], rel=0.3
    )


def test_misfits_and_the_edges_of_r0_are_told():
    endemic = sisnet.simulate("regular", population=500, mean_degree=8, tau=0.4, gamma=1, tmax=10)
    found = sir_posterior(endemic.series, EIGHT, 500, KNOWN)
    assert not check_recorded_fit(endemic.series, found.most_likely_epidemic()).ok
    narrow = replace(EIGHT, r0=(0.8, 1.5))
    assert sir_posterior(outbreak().series, narrow, 1000, KNOWN).r0_edge == "highest"
    assert (
        sir_posterior(outbreak().series, replace(EIGHT, r0=(6, 20)), 1000, KNOWN).r0_edge
        == "lowest"
    )
    assert sir_posterior(outbreak().series, EIGHT, 1000, KNOWN).r0_edge is None


@pytest.mark.parametrize("population", [20, 10**6])
@pytest.mark.parametrize("kind", ["current", "new"])
@pytest.mark.parametrize("shares", [[0, 0, 0], [1, 0, 0], [0.05, 0, 0.95]])
def test_extreme_counts_give_finite_answers(population, kind, shares, rng):
    series = CountSeries(
        np.array([0, 0.01, 900]), (population * np.array(shares)).astype(int), kind=kind
    )
    found = sir_posterior([series], SirPrior(mean_degree=(2, 2)), population, KNOWN)
    draws = found.class_draws(rng)[1]
    assert np.isfinite([found.log_evidence, *map(np.sum, draws.values())]).all()
    assert np.all(
        (draws["peak_infected"] <= draws["final_size"]) & (draws["final_size"] <= population)
    )


def test_what_no_outbreak_can_give_is_refused():
    cases = CountSeries(np.arange(3.0), np.array([30, 30, 10]), kind="new")
    with pytest.raises(SeriesError, match="70 cases, but only 50 people"):
        sir_posterior([cases], EIGHT, 100, KNOWN._replace(immune=(0.5, 0.9)))
    with pytest.raises(SeriesError, match="lasts 1,500 infectious periods"):
        sir_posterior([cases], EIGHT, 100, Ranges((500, 500), outside=(0, 1)))


@pytest.mark.parametrize(("networks", "gamma"), [("classes", (0.125, 0.125)), ("any", (0.1, 0.3))])
def test_a_late_wave_is_not_read_as_the_end_of_a_huge_outbreak(networks, gamma, shared_data, rng):
    path = shared_data / "series" / "covid_diamond_princess_2020.csv"
    series, ranges = read_counts(path, population=3711), Ranges(gamma, (0.3139, 0.3139))
    draws = sir_posterior(series, SirPrior(networks), 3711, ranges).class_draws(rng)[1]
    assert np.quantile(draws["final_size"], 0.95) < 1500
    assert np.quantile(draws["peak_time"], 0.05) > 10


def test_the_family_holds_regular_networks(rng):
    silent = CountSeries(np.arange(2.0), np.array([3, 5]))
    found = sir_posterior([silent], SirPrior("any", (7, 9)), 200, KNOWN, FEW_LINES)
    assert np.mean(found.prior_draws(rng)["degree_cv"] == 0) == pytest.approx(0.125, abs=0.025)
