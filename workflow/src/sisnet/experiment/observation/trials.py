"""Each epidemic is recorded in several ways, and given to the public functions twice: with the
way it was recorded, and as if it were a full count."""

import time
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sisnet.api.classification import classify
from sisnet.api.forecasting import forecast
from sisnet.epidemics.gillespie import Outbreaks, run_outbreaks
from sisnet.epidemics.series import CountSeries
from sisnet.experiment.observation.settings import ObservationSettings, Recording
from sisnet.experiment.scenarios.hypercube import design_scenarios
from sisnet.experiment.scenarios.protocol import (
    COUNTS,
    draw_graph,
    quick_horizon,
    surviving_outbreak,
)
from sisnet.experiment.scenarios.scenario import Scenario
from sisnet.inference.atlas.prior import LEAST_CLASS_DEGREE
from sisnet.inference.distribution import LEVELS
from sisnet.inference.network_prior import MEAN_DEGREES
from sisnet.networks.classes import PUBLISHED_CLASSES
from sisnet.runtime.arrays import Floats
from sisnet.runtime.errors import InputError
from sisnet.runtime.seeds import named_rng
from sisnet.surrogate.hidden.observation import Observation

MODELLED, IGNORED = "modelled", "ignored"
_SCORES = (
    *(f"p_{name}" for name in PUBLISHED_CLASSES),
    *("misfit", "sure_in_both", "tau_covered", "cover_50", "cover_90", "inside_90", "seconds"),
)
SURE = 0.9
# A forecast sees from the first of these numbers of rows to the second, and is for the next four.
_ROWS_SEEN, _ROWS_AHEAD = (6, 18), 4

Row = dict[str, Any]


class Case(NamedTuple):
    """A series of `COUNTS` rows and those to be forecast, with what the analysis is told."""

    labels: Row
    scenario: Scenario
    series: CountSeries
    told: dict[str, Any]
    rows_seen: int


def cases(
    network_class: str, batch: slice, settings: ObservationSettings, hypercube: Mapping[str, Any]
) -> Iterator[Case]:
    """Of one class's batch of scenarios: those of the design, then those near the threshold."""
    seed, near = hypercube["seed"], settings.near_threshold
    for scenario in design_scenarios(network_class, batch.stop, purpose="observation", **hypercube)[
        batch
    ]:
        yield from _recorded_cases(scenario, settings, seed)
    design: Row = {"population": near.population, "design": {**hypercube["design"], "r0": near.r0}}
    for scenario in design_scenarios(
        network_class, batch.stop, purpose="threshold", seed=seed, **design
    )[batch]:
        yield from _threshold_cases(scenario, settings, seed)


def _recorded_cases(scenario: Scenario, settings: ObservationSettings, seed: int) -> Iterator[Case]:
    rng = named_rng(seed, "observation", scenario.name, scenario.population)
    graph = draw_graph(scenario, rng)
    times = row_times(
        quick_horizon(scenario, graph, rng)
        * rng.uniform(settings.horizons[0], settings.horizons[1])
    )
    initial, rows_seen = _whole(rng, *settings.initial), _whole(rng, *_ROWS_SEEN)
    outbreak = surviving_outbreak(scenario, graph, times, rng, initial=initial)
    for recording in settings.recordings:
        own = named_rng(seed, "observation", scenario.name, recording.title)
        series = record(outbreak, times, recording, scenario.population, own)
        low, high = recording.reporting or (1, 1)
        labels = {
            "recording": recording.title,
            "count_kind": recording.count_kind,
            "tested": np.nan if series.tested is None else series.tested[0],
            "reporting": low if low == high else np.nan,
        }
        yield Case(labels, scenario, series, {"reporting": recording.reporting}, rows_seen)


def _threshold_cases(
    scenario: Scenario, settings: ObservationSettings, seed: int
) -> Iterator[Case]:
    near, rng = settings.near_threshold, named_rng(seed, "observation", scenario.name)
    ends = scenario.gamma * np.array(near.outside)
    outside, times = rng.uniform(*ends), row_times(near.periods / scenario.gamma)
    (counts,) = run_outbreaks(
        draw_graph(scenario, rng), tau=scenario.tau, gamma=scenario.gamma, outside=outside,
        initial=_whole(rng, *settings.initial), times=times, rng=rng,
    ).counts  # fmt: skip
    series, rows_seen = CountSeries(times, counts), _whole(rng, *_ROWS_SEEN)
    for title, told in (("known", outside), ("a range", ends)):
        labels: Row = {"recording": f"from outside, {title}", "count_kind": "current"}
        labels |= dict.fromkeys(("tested", "reporting"), np.nan)
        yield Case(labels, scenario, series, {"outside": told}, rows_seen)


def row_times(horizon: float) -> Floats:
    """One more than is needed, as new cases have no row for time 0."""
    return horizon * np.arange(COUNTS + _ROWS_AHEAD + 1) / (COUNTS - 1)


def _whole(rng: np.random.Generator, low: int, high: int) -> int:
    return int(rng.integers(low, high, endpoint=True))


def record(
    outbreak: Outbreaks,
    times: Floats,
    recording: Recording,
    population: int,
    rng: np.random.Generator,
) -> CountSeries:
    observation = Observation(population, rng.uniform(*recording.reporting or (1, 1)))
    tested, kind = min(recording.tested or population, population), recording.count_kind
    infections = np.diff(outbreak.infections[0], prepend=0)
    counts = observation.record(kind, outbreak.counts[0], infections, tested, rng)
    if kind == "new":
        return CountSeries(times[1:], counts[1:], kind=kind)
    return CountSeries(
        times, counts, tested=np.full(len(times), tested) if recording.tested else None
    )


def score_case(case: Case, atlas: str | Path | None, design: Mapping[str, Any]) -> Iterator[Row]:
    """One row with the observation model, and one without. A refusal leaves the scores blank."""
    scenario, series = case.scenario, case.series
    known = {
        "population": scenario.population,
        "gamma": scenario.gamma,
        "mean_degree": np.clip(design["mean_degree"], LEAST_CLASS_DEGREE, MEAN_DEGREES[1]),
        "model": atlas,
    }
    # Without the model, a user would scale a sample up to the population.
    scale = 1 if series.tested is None else scenario.population / series.tested
    plain = CountSeries(series.times, np.round(series.counts * scale).astype(np.int64))
    for method, data, told in ((MODELLED, series, case.told), (IGNORED, plain, {})):
        row = case.labels | {"method": method, "scenario": scenario.name}
        row |= {"network_class": scenario.network_class} | dict.fromkeys(_SCORES, np.nan)
        try:
            row |= _classified(data, scenario, known | told)
            row |= score_next_rows(data, case.rows_seen, known | told)
        except InputError:
            if method == MODELLED:
                raise
        yield row


def first_rows(series: CountSeries, rows: int) -> CountSeries:
    tested = None if series.tested is None else series.tested[:rows]
    return replace(series, times=series.times[:rows], counts=series.counts[:rows], tested=tested)


def _classified(series: CountSeries, scenario: Scenario, options: Mapping[str, Any]) -> Row:
    began = time.process_time()
    result = classify(first_rows(series, COUNTS), **options)
    columns = (result.probabilities, result.if_missed or result.probabilities)
    _, low, high = result.parameters["tau"]
    return {f"p_{name}": result.probabilities[name] for name in PUBLISHED_CLASSES} | {
        "misfit": int(not result.fit.ok),
        "sure_in_both": int(all(column[result.network_class] > SURE for column in columns)),
        "tau_covered": int(low <= scenario.tau <= high),
        "seconds": time.process_time() - began,
    }


def score_next_rows(series: CountSeries, rows_seen: int, options: Mapping[str, Any]) -> Row:
    ahead = slice(rows_seen, rows_seen + _ROWS_AHEAD)
    seen = replace(first_rows(series, rows_seen), forecast_times=series.times[ahead])
    quantiles = dict(zip(LEVELS.round(3), forecast(seen, **options).quantiles.T, strict=True))
    came = series.counts[ahead]
    return {
        "cover_50": np.mean((quantiles[0.25] <= came) & (came <= quantiles[0.75])),
        "cover_90": np.mean((quantiles[0.05] <= came) & (came <= quantiles[0.95])),
        # Counts are whole, so a calibrated interval covers more with its ends, and less without.
        "inside_90": np.mean((quantiles[0.05] < came) & (came < quantiles[0.95])),
    }
