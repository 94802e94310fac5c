"""The scenarios of Di Lauro et al. 2020: a Latin hypercube, kept where R0 is in range."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from functools import cache
from itertools import islice
from typing import Any

import numpy as np

from sisnet.epidemics.reproduction import excess_degree, reproduction_number
from sisnet.experiment.scenarios.scenario import Scenario, scenario_name
from sisnet.networks.classes import generate, whole_degrees
from sisnet.runtime.errors import InputError
from sisnet.runtime.seeds import named_rng

# The hypercube is drawn in blocks of this size, so that asking for more scenarios changes none.
_BLOCK = 60
_MOST_EMPTY_BLOCKS = 100


def design_scenarios(
    network_class: str,
    count: int,
    *,
    population: int,
    design: Mapping[str, Any],
    seed: int,
    purpose: str,
    generator: str = "",
    options: str = "{}",
) -> list[Scenario]:
    """The first `count` scenarios of a class. Each `purpose` has a hypercube of its own.

    `design` holds the ranges of `mean_degree`, `tau`, `gamma` and `r0`.
    """
    network = generator or network_class, options
    points = _kept_points(network_class, network, population, design, seed, purpose)
    return [
        Scenario(
            scenario_name(network_class, purpose, number),
            network_class,
            population,
            *point,
            *network,
        )
        for number, point in enumerate(islice(points, count), start=1)
    ]


def _kept_points(
    network_class: str,
    network: tuple[str, str],
    population: int,
    design: Mapping[str, Any],
    seed: int,
    purpose: str,
) -> Iterator[tuple[int, float, float]]:
    generator, options = network
    rng = named_rng(seed, "design", purpose, network_class)
    degrees = whole_degrees(generator, *design["mean_degree"])
    (tau_low, tau_high), (gamma_low, gamma_high) = design["tau"], design["gamma"]
    r0_low, r0_high = design["r0"]
    empty_blocks = 0
    while empty_blocks < _MOST_EMPTY_BLOCKS:
        empty_blocks += 1
        for first, second, third in latin_hypercube(_BLOCK, 3, rng).tolist():
            degree = degrees[int(first * len(degrees))]
            tau = tau_high - second * (tau_high - tau_low)
            gamma = gamma_high - third * (gamma_high - gamma_low)
            excess = typical_excess_degree(generator, population, degree, options)
            if r0_low < reproduction_number(tau / gamma, excess) <= r0_high:
                empty_blocks = 0
                yield degree, tau, gamma
    raise InputError(
        f"design: no {network_class} scenario in the ranges of mean_degree, tau and gamma "
        f"has {r0_low:g} < R0 ≤ {r0_high:g}"
    )


def latin_hypercube(points: int, dimensions: int, rng: np.random.Generator) -> Any:
    """Points in the unit cube, one in each of `points` equal slices of every axis."""
    slices = rng.permuted(np.tile(np.arange(points), (dimensions, 1)), axis=1).T
    return (slices + rng.random((points, dimensions))) / points


@cache
def typical_excess_degree(
    generator: str, population: int, mean_degree: float, options: str = "{}"
) -> float:
    """The class's ⟨k² − k⟩ / ⟨k⟩, over networks of 20,000 nodes in all."""
    rng = named_rng(0, "excess degree", generator, population, float(mean_degree))
    graphs = (
        generate(generator, population, mean_degree, rng, **json.loads(options))
        for _ in range(1 + 20_000 // population)
    )
    return excess_degree(np.concatenate([graph.degrees for graph in graphs]))


def designed_rows(
    network_class: str, count: int, splits: Sequence[str] = ("train", "test"), **hypercube: Any
) -> list[dict[str, Any]]:
    """A class's table of scenarios, with this many in each split."""
    return [
        {"name": scenario.name, "split": split} | asdict(scenario)
        for split in splits
        for scenario in design_scenarios(network_class, count, purpose=split, **hypercube)
    ]


def with_r0(row: Mapping[str, Any]) -> dict[str, Any]:
    return {**row, "r0": typical_r0(Scenario.from_row(row))}


def typical_r0(scenario: Scenario) -> float:
    generator = scenario.generator or scenario.network_class
    excess = typical_excess_degree(
        generator, scenario.population, scenario.mean_degree, scenario.options
    )
    return reproduction_number(scenario.tau / scenario.gamma, excess)
