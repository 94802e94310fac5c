"""Networks outside the three classes (Di Lauro et al. 2020, figures 7 to 9).

The formula of Di Lauro et al. (2020) for the synthetic degrees is garbled. Ours are 3 plus a
negative binomial, with a mean of 6 and the variances that they state.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from sisnet.experiment.evaluation.cases import Case, case_of
from sisnet.experiment.scenarios.protocol import COUNTS, observe, survey
from sisnet.experiment.scenarios.scenario import Scenario
from sisnet.experiment.scoring.truths import true_parameters
from sisnet.experiment.stress.settings import NEAREST_CLASS, PUBLISHED
from sisnet.networks.classes import generate
from sisnet.networks.graph import Graph
from sisnet.networks.trimming import trim_connected
from sisnet.runtime.seeds import named_rng

_POPULATION, _MEAN_DEGREE = 1000, 6
_VARIANCES = {"negative-binomial-8": 8, "negative-binomial-40": 40, "negative-binomial-120": 120}


def stress_networks(real: Mapping[str, Graph], seed: int) -> dict[str, Graph]:
    """The three synthetic networks, and the real ones cut to at most 1000 connected nodes."""
    synthetic = {
        name: generate(
            "negative_binomial", _POPULATION, _MEAN_DEGREE, named_rng(seed, name), variance=variance
        )
        for name, variance in _VARIANCES.items()
    }
    return synthetic | {name: trim_connected(graph, _POPULATION) for name, graph in real.items()}


def degree_counts(networks: Mapping[str, Graph]) -> Iterator[dict[str, Any]]:
    for name, graph in networks.items():
        for degree, nodes in zip(*np.unique(graph.degrees, return_counts=True), strict=True):
            yield {"network": name, "degree": degree, "nodes": nodes}


def nearest_class_cases(name: str, graph: Graph, epidemics: int, seed: int) -> Iterator[Case]:
    """Epidemics on one network."""
    rng = named_rng(seed, "stress", name)
    tau = PUBLISHED[name][0]
    scenario = Scenario(name, name, graph.population, graph.mean_degree, tau, 1.0)
    horizon = survey(scenario, [graph], rng, rising=100).horizon
    truths = true_parameters(scenario, graph) | {"degree_variance": graph.degrees.var()}
    observed = observe(scenario, graph, horizon, outbreaks=epidemics, counts=COUNTS, rng=rng)
    for number, series in enumerate(observed, 1):
        yield case_of(scenario, number, truths, outbreaks=[series], part=NEAREST_CLASS)
