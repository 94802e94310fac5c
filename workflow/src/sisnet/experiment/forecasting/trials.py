"""Forecasts of simulated epidemics, scored against continuations of the true network state."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from sisnet.epidemics.gillespie import run_outbreaks
from sisnet.epidemics.series import CountSeries
from sisnet.experiment.forecasting import baselines
from sisnet.experiment.scenarios.protocol import (
    COUNTS,
    draw_graph,
    quick_horizon,
    surviving_outbreak,
)
from sisnet.experiment.scenarios.scenario import Scenario
from sisnet.experiment.scoring.forecasts import SCORES, all_scores
from sisnet.inference.atlas.sheets import Atlas
from sisnet.inference.distribution import Distribution
from sisnet.inference.kde.priors import KdePriors
from sisnet.inference.methods import Design, Models, counts_to_forecast_from, infer, prior_of_design
from sisnet.networks.graph import Graph
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.seeds import named_rng

COLUMNS = ("scenario", "network_class", "population", "origin", "method", "lead", *SCORES)


class ForecastTrial(NamedTuple):
    """An epidemic seen up to the first count at or above an origin, and its possible futures."""

    scenario: Scenario
    origin: int
    series: CountSeries
    leads: Floats
    futures: Ints  # (continuations, leads)


def trials(
    scenario: Scenario,
    rng: np.random.Generator,
    *,
    origins: Sequence[float],
    leads: Sequence[float],
    continuations: int,
    horizon: float | None = None,
    graph: Graph | None = None,
) -> Iterator[ForecastTrial]:
    """One trial for each origin, a prevalence, that the epidemic reaches within 1.5 horizons.

    Counts are a twentieth of the horizon apart, and `leads` are shares of the horizon.
    """
    graph = graph or draw_graph(scenario, rng)
    horizon = horizon or quick_horizon(scenario, graph, rng)
    times = horizon * np.arange(1.5 * COUNTS) / (COUNTS - 1)
    (counts,), (states,), *_ = surviving_outbreak(scenario, graph, times, rng, keep_states=True)
    ahead = horizon * np.array(leads)
    for origin in (round(prevalence * scenario.population) for prevalence in origins):
        if last := int(np.argmax(counts >= origin)):
            futures = run_outbreaks(
                graph, tau=scenario.tau, gamma=scenario.gamma, initial=np.flatnonzero(states[last]),
                times=ahead, rng=rng, runs=continuations,
            ).counts  # fmt: skip
            seen = CountSeries(times[: last + 1], counts[: last + 1].astype(np.int64))
            yield ForecastTrial(scenario, origin, seen, ahead, futures)


def trial_posterior(
    trial: ForecastTrial,
    model: Atlas | KdePriors,
    rng: np.random.Generator,
    design: Design | None = None,
) -> Any:
    """The posterior that `sisnet forecast` would use."""
    population, gamma = trial.scenario.population, trial.scenario.gamma
    used = counts_to_forecast_from(trial.series, model, population)
    prior = prior_of_design(design, model)
    return infer([used], population=population, gamma=gamma, model=model, rng=rng, prior=prior)


def _forecasts(
    trial: ForecastTrial, model: Atlas | KdePriors, rng: np.random.Generator, design: Design | None
) -> dict[str, Sequence[Distribution]]:
    """The model's forecast; with the published method come its plug-in and the baselines."""
    scenario, _, series, leads, _ = trial
    posterior = trial_posterior(trial, model, rng, design)
    mixture = posterior.predict(series.counts[-1], leads, rng)
    if isinstance(model, Atlas):
        return {"atlas": mixture}
    return {
        "kde": mixture,
        "kde_plug_in": posterior.predict(series.counts[-1], leads, rng, plug_in=True),
        "well_mixed": baselines.well_mixed(series, scenario.population, scenario.gamma, leads, rng),
        "trend": baselines.trend(series, scenario.population, leads, rng),
        "last_count": baselines.last_count(series, scenario.population, leads, rng),
    }


def score_scenario(
    scenario: Scenario,
    models: Models,
    protocol: Mapping[str, Any],
    seed: int,
    horizon: float | None = None,
    design: Design | None = None,
) -> Iterator[dict[str, Any]]:
    """A row of `COLUMNS` for each origin, method and lead. `protocol` is passed on to `trials`."""
    key = (seed, "forecast", scenario.name, scenario.population)
    for trial in trials(scenario, named_rng(*key), horizon=horizon, **protocol):
        labels = {
            "scenario": scenario.name,
            "network_class": scenario.network_class,
            "population": scenario.population,
            "origin": trial.origin,
        }
        for name, model in models.items():
            rng = named_rng(*key, trial.origin, name)
            for method, ahead in _forecasts(trial, model, rng, design).items():
                for lead, forecast, truths in zip(
                    protocol["leads"], ahead, trial.futures.T, strict=True
                ):
                    yield (
                        labels
                        | {"method": method, "lead": lead}
                        | all_scores(forecast, truths, rng)
                    )
