"""Simulating the sheets of the atlas's continuous family."""

from collections.abc import Sequence
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from sisnet.experiment.atlas.tabulation import Runs, tabulate_sheet
from sisnet.networks.unequal import TAILS, degree_sequence, top_tenth_share, wire
from sisnet.runtime.seeds import named_rng

# The family has ten times the classes' sheets, so it spends less on the plateau.
_RUNS = Runs(events_per_node=5, short_events=600, short_runs=60)
# A small population shows all its counts in few events.
_MOST_EVENTS_PER_NODE = 1000
# A denser network could hardly have unequal degrees; relative to random mixing it is the same.
_DENSEST = 0.75
_GRAPHS_MEASURED = 4


def tabulate_family(
    local_share: float,
    population: int,
    degree_cvs: Sequence[float],
    degrees: Sequence[float],
    events: int,
    seed: int,
) -> dict[str, Any]:
    """One share of local links in one population, by tail, `degree_cvs` and `degrees`."""
    events, sheets = min(events, _MOST_EVENTS_PER_NODE * population), []
    for tail, degree_cv, degree in product(TAILS, degree_cvs, degrees):
        rng = named_rng(seed, "family", tail, local_share, population, degree_cv, degree)
        possible = min(degree, _DENSEST * (population - 1))
        draw = partial(
            wire, degree_sequence(population, possible, degree_cv, tail), local_share, rng
        )
        found = np.concatenate([draw().degrees for _ in range(_GRAPHS_MEASURED)])
        curves = tabulate_sheet(draw, population, float(found.mean()), events, rng, _RUNS)[0]
        sheets.append((curves, found.std() / found.mean(), top_tenth_share(found)))
    stacked = (
        np.reshape(part, (len(TAILS), len(degree_cvs), len(degrees), *np.shape(part[0])))
        for part in zip(*sheets, strict=True)
    )
    place = {"local_share": local_share, "population": population, "degrees": degrees}
    return place | dict(zip(("curves", "degree_cvs", "top_tenth_shares"), stacked, strict=True))
