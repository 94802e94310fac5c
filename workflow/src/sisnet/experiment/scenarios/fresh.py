"""Fresh scenarios with their epidemics, for training and for scoring methods."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from sisnet.epidemics.series import CountSeries
from sisnet.experiment.scenarios.hypercube import design_scenarios
from sisnet.experiment.scenarios.protocol import COUNTS, draw_graph, observe, quick_horizon
from sisnet.experiment.scenarios.scenario import Scenario
from sisnet.networks.graph import Graph
from sisnet.runtime.seeds import named_rng


class Observed(NamedTuple):
    scenario: Scenario
    series: list[CountSeries]


def fresh_epidemics(
    network_class: str, count: int, *, outbreaks: int, purpose: str, hypercube: Mapping[str, Any]
) -> Iterator[Observed]:
    """Scenarios that no other `purpose` shares, each with outbreaks on one network."""
    for scenario in design_scenarios(network_class, count, purpose=purpose, **hypercube):
        rng = _rng(scenario, hypercube["seed"])
        graph = draw_graph(scenario, rng)
        horizon = quick_horizon(scenario, graph, rng)
        yield Observed(
            scenario, observe(scenario, graph, horizon, outbreaks=outbreaks, counts=COUNTS, rng=rng)
        )


def network_of(scenario: Scenario, seed: int) -> Graph:
    """The one on which `fresh_epidemics` ran the scenario's outbreaks."""
    return draw_graph(scenario, _rng(scenario, seed))


def _rng(scenario: Scenario, seed: int) -> np.random.Generator:
    return named_rng(seed, "epidemics", scenario.name, scenario.population)


def labels(scenario: Scenario, method: str) -> dict[str, Any]:
    """The first columns of a row of results."""
    return {
        "population": scenario.population,
        "method": method,
        "scenario": scenario.name,
        "network_class": scenario.network_class,
    }
