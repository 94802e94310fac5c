"""The master equation against network simulations (Zerenner et al. 2022, section 4.1).

They do not say how their first 20 or 80 infected are placed, so we try nodes drawn at random and
outbreaks that have grown to that size.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from sisnet.counts.distribution import LEVELS, Distribution
from sisnet.counts.published.curve import Curve, fit_curve
from sisnet.epidemics.gillespie import run_outbreaks
from sisnet.epidemics.occupancy import infection_rates
from sisnet.experiment.classification.forward_model import distributions
from sisnet.experiment.forecasting.nine_cases import published_cases, published_fit
from sisnet.experiment.forecasting.replay import grow
from sisnet.experiment.scenarios.protocol import draw_graph, survey
from sisnet.experiment.scenarios.scenario import Scenario
from sisnet.experiment.scoring.forecasts import quadratic_distance
from sisnet.networks.classes import PUBLISHED_CLASSES
from sisnet.networks.graph import Graph
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.seeds import named_rng

Row = dict[str, Any]

_STARTS = (5, 20, 80)
# Shares of the horizon; the quantile-quantile plots are at a third of it.
_SHARES = np.arange(19) / 18
_QUANTILE_TIME = 6
_LEVELS = LEVELS[2:-2]
# How the tables' names begin, by how the first infected are placed.
_TABLES = {"random": "surrogate", "grown": "grown"}


def validate_surrogate(
    *, simulations: int, grown_starts: Sequence[int], grown_simulations: int, seed: int
) -> dict[str, list[Row]]:
    """The rows of each table on the nine cases, by the table's name."""
    tables, grown = defaultdict(list), dict.fromkeys(grown_starts, grown_simulations)
    for network_class in PUBLISHED_CLASSES:
        for size, (scenario, horizon) in published_cases(network_class).items():
            for table, row in _check_case(scenario, horizon, simulations, grown, seed):
                tables[table].append({"network_class": network_class, "size": size} | row)
    return tables


def _check_case(
    scenario: Scenario, horizon: float, simulations: int, grown: Mapping[int, int], seed: int
) -> Iterator[tuple[str, Row]]:
    rng = named_rng(seed, "surrogate", scenario.name)
    graph, times = draw_graph(scenario, rng), horizon * _SHARES
    occupancy = survey(scenario, [graph], rng, rising=100, falling=100).occupancy
    empirical = infection_rates(occupancy, scenario.tau)
    curve = fit_curve(empirical, rng)
    models = {"empirical": empirical, "curve": curve.rates(scenario.population)}
    yield "case_fits", fit_beside_published(scenario, empirical, curve)
    for infected, (rate, fitted) in enumerate(zip(*models.values(), strict=True)):
        yield "case_rates", {"infected": infected, "empirical": rate, "curve": fitted}

    samples = {
        ("random", start): run_outbreaks(
            graph, tau=scenario.tau, gamma=scenario.gamma, initial=start, times=times, rng=rng,
            runs=simulations,
        ).counts
        for start in _STARTS
    }  # fmt: skip
    for start, runs in grown.items():
        own_rng = named_rng(seed, "grown", scenario.name, start)
        samples["grown", start] = _after_growing(scenario, graph, times, start, runs, own_rng)
    for (placed, start), counts in samples.items():
        for name, rates in models.items():
            labels = {"start": start, "rates": name}
            errors, pairs, worst = compare(
                distributions(rates, scenario.gamma, start, times), counts
            )
            yield from ((f"{_TABLES[placed]}_errors", labels | row) for row in errors)
            yield from ((f"{_TABLES[placed]}_quantiles", labels | row) for row in pairs)
            yield "worst_errors", {"placed": placed} | labels | worst


def _after_growing(
    scenario: Scenario, graph: Graph, times: Floats, start: int, runs: int, rng: np.random.Generator
) -> Ints:
    """Counts of independent outbreaks, whose clocks start when they first have `start` infected."""
    grown = (grow(scenario, graph, times[-1], start, rng) for _ in range(runs))
    return np.concatenate([outbreak.continuations(time, times, 1, rng) for outbreak, time in grown])


def fit_beside_published(scenario: Scenario, empirical: Floats, curve: Curve) -> Row:
    """A row of their table 2 with ours. C and p trade off, so the curves are compared too."""
    published, published_error = published_fit(scenario)
    ours, theirs = (one.rates(scenario.population) for one in (curve, published))
    return {
        "mean_degree": scenario.mean_degree,
        "tau": scenario.tau,
        "gamma": scenario.gamma,
        **curve._asdict(),
        "rmse": np.sqrt(np.nanmean((ours - empirical) ** 2)),
        **{f"published_{name}": value for name, value in published._asdict().items()},
        "published_rmse": published_error,
        "curve_gap": np.abs(ours - theirs).max() / theirs.max(),
    }


def compare(masses: Floats, counts: Ints) -> tuple[list[Row], list[Row], Row]:
    """A model's errors over time, its quantiles beside the simulated ones, and the worst of each.

    `masses` has a row, and `counts` a column, for each of the shares of the horizon.
    """
    models = [*map(Distribution.of_masses, masses)]
    truths = [*map(Distribution.of_sample, counts.T)]
    errors = [
        {"time": share, "mean_error": one.mean - truth.mean, "iqd": quadratic_distance(one, truth)}
        for share, one, truth in zip(_SHARES, models, truths, strict=True)
    ]
    modelled, simulated = (side[_QUANTILE_TIME].quantiles(_LEVELS) for side in (models, truths))
    pairs = [
        {"level": level, "model": model, "simulated": truth}
        for level, model, truth in zip(_LEVELS, modelled, simulated, strict=True)
    ]
    peak = int(np.argmax([abs(row["mean_error"]) for row in errors]))
    worst = {
        "simulations": len(counts),
        "mean_error": errors[peak]["mean_error"],
        "standard_error": counts[:, peak].std(ddof=1) / np.sqrt(len(counts)),
        "iqd": max(row["iqd"] for row in errors),
        "quantile_gap": np.abs(modelled - simulated).max(),
    }
    return errors, pairs, worst
