"""`--networks any` beside the default, through the public functions, on the same epidemics."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sisnet.api.classification import classify
from sisnet.api.forecasting import forecast
from sisnet.epidemics.reproduction import excess_degree
from sisnet.epidemics.series import CountSeries
from sisnet.experiment.forecasting.trials import ForecastTrial, trials
from sisnet.experiment.observation.trials import first_rows, record, row_times, score_next_rows
from sisnet.experiment.scenarios.hypercube import design_scenarios
from sisnet.experiment.scenarios.protocol import (
    COUNTS,
    draw_graph,
    quick_horizon,
    surviving_outbreak,
)
from sisnet.experiment.scenarios.scenario import Scenario
from sisnet.experiment.scoring.forecasts import score_quantiles
from sisnet.experiment.scoring.truths import true_parameters
from sisnet.experiment.stress.kinds import KINDS
from sisnet.experiment.stress.settings import AnyNetworkSettings
from sisnet.inference.cautions import OUTSIDE_THE_CLASSES
from sisnet.inference.distribution import LEVELS
from sisnet.networks.classes import ANY, NETWORKS, PUBLISHED_CLASSES
from sisnet.networks.graph import Graph
from sisnet.runtime.seeds import named_rng

FULL_COUNTS = "all counted"
# R0 cannot reach the excess degree, so a sparse network gets at most this share of it.
_HIGHEST_R0 = 0.7
# With hubs the count may never reach the study's origins, so these shares of its plateau stand in.
_ORIGINS = np.array([0.3, 0.6])
_ROWS_SEEN = 10

Row = dict[str, Any]


class Case(NamedTuple):
    scenario: Scenario
    graph: Graph
    number: int


def cases(
    batch: range,
    real: Mapping[str, Graph],
    settings: AnyNetworkSettings,
    hypercube: Mapping[str, Any],
) -> Iterator[Case]:
    """These scenarios of each kind, real network and class."""
    seed = hypercube["seed"]
    for kind in (*KINDS, *real):
        for number in batch:
            rng = named_rng(seed, "any network", kind, number)
            degree, r0 = (
                np.exp(rng.uniform(*np.log(ends))) for ends in (settings.mean_degree, settings.r0)
            )
            graph = real.get(kind) or KINDS[kind](hypercube["population"], degree, rng)
            excess = excess_degree(graph.degrees)
            tau = 1 / (1 / min(r0 / excess, _HIGHEST_R0) - 1)
            name = f"{kind}-{number}"
            yield Case(
                Scenario(name, kind, graph.population, graph.mean_degree, tau, 1), graph, number
            )
    for kind in PUBLISHED_CLASSES:
        scenarios = design_scenarios(kind, batch.stop, purpose="any", **hypercube)
        for number in batch:
            graph = draw_graph(scenarios[number], named_rng(seed, "any network", kind, number))
            yield Case(scenarios[number], graph, number)


def score_case(
    case: Case,
    atlas: str | Path | None,
    settings: AnyNetworkSettings,
    protocol: Mapping[str, Any],
    seed: int,
) -> Iterator[Row]:
    """A row for each choice of networks on full counts, and one for `any` on recorded counts."""
    scenario, graph, number = case
    rng = named_rng(seed, "any network", "epidemic", scenario.name)
    horizon = quick_horizon(scenario, graph, rng)
    times = row_times(horizon)
    outbreak = surviving_outbreak(scenario, graph, times, rng)
    counts = outbreak.counts[0].astype(np.int64)
    if scenario.network_class not in PUBLISHED_CLASSES:
        protocol = {**protocol, "origins": _ORIGINS * counts[COUNTS:].mean() / graph.population}
    ahead = [*trials(scenario, rng, horizon=horizon, graph=graph, **protocol)]
    labels = {"kind": scenario.network_class, "scenario": scenario.name, "nodes": graph.population}
    known = {"population": graph.population, "gamma": scenario.gamma, "model": atlas}
    for networks in NETWORKS:
        options = known | {"networks": networks, "reporting": 1}
        row = labels | {"networks": networks, "recording": FULL_COUNTS}
        yield (
            row | _classified(CountSeries(times, counts), case, options) | _forecast(ahead, options)
        )
    recording = settings.recordings[number % len(settings.recordings)]
    series = record(outbreak, times, recording, graph.population, rng)
    options = known | {"networks": ANY, "reporting": recording.reporting or 1}
    row = labels | {"networks": ANY, "recording": recording.title}
    covered = score_next_rows(series, _ROWS_SEEN, options)["cover_90"]
    yield row | _classified(series, case, options) | {"cover_90": covered, "wis": np.nan}


def _classified(series: CountSeries, case: Case, options: Mapping[str, Any]) -> Row:
    result = classify(first_rows(series, COUNTS), **options)
    truths = true_parameters(case.scenario, case.graph)
    row = {
        "true_mean_degree": truths["mean_degree"],
        "true_degree_cv": truths["degree_cv"],
        **result.parameters["degree_cv"]._asdict(),
        "misfit": int(not result.fit.ok),
        "warned": int(any(OUTSIDE_THE_CLASSES in warning for warning in result.warnings)),
    }
    for name, truth in truths.items():
        _, low, high = result.parameters[name]
        row |= {name: int(low <= truth <= high), f"{name}_marked": int(name in result.mostly_prior)}
    return row


def _forecast(ahead: Sequence[ForecastTrial], options: Mapping[str, Any]) -> Row:
    """Means over the origins and the leads."""
    scores = []
    for _, _, series, leads, futures in ahead:
        asked = replace(series, forecast_times=series.times[-1] + leads)
        for quantiles, came in zip(forecast(asked, **options).quantiles, futures.T, strict=True):
            low, high = quantiles[np.isin(LEVELS.round(3), (0.05, 0.95))]
            scores.append(
                (np.mean((low <= came) & (came <= high)), score_quantiles(quantiles, came))
            )
    cover_90, wis = np.mean(scores, axis=0) if scores else (np.nan, np.nan)
    return {"cover_90": cover_90, "wis": wis}
