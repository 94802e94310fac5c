"""Plain, slow versions of the numerical methods, and simulated data, for tests to compare with."""

import mpmath
import numpy as np
from scipy.linalg import expm

from sisnet.counts.likelihood.exact import Transitions
from sisnet.experiment.scenarios.protocol import draw_graph, observe, quick_horizon
from sisnet.experiment.scenarios.scenario import Scenario


def transition_matrix(births, deaths, time):
    generator = np.diag(births[:-1], 1) + np.diag(deaths[1:], -1) - np.diag(births + deaths)
    return expm(generator * time)


def log_transition_in_high_precision(births, deaths, start, end, time):
    """The Taylor series of the matrix exponential, with digits enough for any cancellation."""
    scale = float(np.max(births + deaths) * time)
    with mpmath.workdps(int(scale) + 1200):
        up, down = (
            [mpmath.mpf(float(rate)) * time for rate in rates] for rates in (births, deaths)
        )
        term = [mpmath.mpf(state == start) for state in range(len(births))]
        total = term[end]
        for order in range(1, int(6 * scale) + len(births) + 500):
            flows = [term[k] * up[k] - term[k + 1] * down[k + 1] for k in range(len(term) - 1)]
            term = [(a - b) / order for a, b in zip([0, *flows], [*flows, 0], strict=True)]
            total += term[end]
        return float(mpmath.log(total))


def one_transition(start, end, time):
    return Transitions(np.array([start]), np.array([end]), np.array([float(time)]))


def simulated(network_class, seed, *, population=1000, degree=8, tau=0.5, gamma=1.0, outbreaks=1):
    """Outbreaks of 21 counts, as the study observes them."""
    scenario = Scenario("test", network_class, population, degree, tau, gamma)
    rng = np.random.default_rng(seed)
    graph = draw_graph(scenario, rng)
    horizon = quick_horizon(scenario, graph, rng)
    return observe(scenario, graph, horizon, outbreaks=outbreaks, counts=21, rng=rng)


def write_counts(path, *series):
    rows = [
        f"s{number},{time!r},{count}"
        for number, one in enumerate(series)
        for time, count in zip(one.times.tolist(), one.counts, strict=True)
    ]
    path.write_text("\n".join(["series,time,infected", *rows, ""]))
    return path
