"""One simulated study of animals in pens, and what `compare` makes of it."""

from typing import Any

import numpy as np

from sisnet.comparison.contacts import Contacts, group_contacts, link_contacts
from sisnet.comparison.factors import bayes_factors
from sisnet.comparison.priors import Priors
from sisnet.comparison.study import Accuracy, study_of
from sisnet.epidemics.states import MISSING
from sisnet.experiment.comparison.settings import Design, Herd, Scenario
from sisnet.experiment.node_states.seasons import random_season
from sisnet.experiment.node_states.simulator import Rates, states_at
from sisnet.networks.classes import generate
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.errors import InputError
from sisnet.runtime.seeds import named_rng

# Days from one visit to the next, over and over: about twice a week, as for the cattle.
_GAPS = (3, 4, 3, 4, 2, 5, 3, 4, 7, 3, 4, 3, 4)
# Infectious periods before the first visit, so that pens of high risk start with more infected.
_LEAD = 5
_EQUAL_RISKS = Priors(between_groups=(0.5, 1e-8), over_time=(0.5, 1e-8))


def visit_times(visits: int) -> Floats:
    return np.cumsum([0.0, *np.resize(_GAPS, visits - 1)])


def simulate(herd: Herd, design: Design, rng: np.random.Generator) -> tuple[Contacts, Ints]:
    """The true contacts, and each visit's results. The risks from outside have the stated mean."""
    times, nodes = visit_times(design.visits), np.arange(design.pens * design.pen_size)
    pens = nodes // design.pen_size
    contacts = group_contacts(pens)
    if herd.mean_degree:
        links = generate("erdos_renyi", len(nodes), herd.mean_degree, rng).links
        contacts = link_contacts(len(nodes), links)
    adjacency = [contacts.among_neighbours(1.0 * (nodes == node)) for node in nodes]
    risks = rng.lognormal(0, herd.group_spread, design.pens)[pens]
    risks *= rng.lognormal(0, herd.node_spread, len(nodes))
    rates = Rates(herd.tau, herd.outside * risks / risks.mean(), design.gamma)
    season = random_season(herd.season_spread, times, rng)
    states = states_at(adjacency, times, rates, rng, season=season, lead=_LEAD / design.gamma)
    states &= rng.random(states.shape) < herd.sensitivity
    states[rng.random(states.shape) < herd.missed] = MISSING
    return contacts, states


def trial(scenario: Scenario, design: Design, number: int, seed: int) -> dict[str, Any]:
    """The factor, and each parameter's truth and interval; or only why the study was refused."""
    herd = Herd(**scenario.model_dump(include=set(Herd.model_fields)))
    rng = named_rng(seed, "comparison", *herd.model_dump().values(), number)
    contacts, states = simulate(herd, design, rng)
    row: dict[str, Any] = {"scenario": scenario.name, "study": number}
    try:
        study = study_of(states, visit_times(design.visits))
    except InputError as error:
        return row | {"refusal": str(error)}
    low, high = scenario.told_sensitivity or (herd.sensitivity,) * 2
    priors = _EQUAL_RISKS if scenario.told_equal_risks else Priors()
    (found,) = bayes_factors(
        study, [contacts], Accuracy((low, high)), int(rng.integers(2**31)), priors=priors,
        effort=design.effort,
    )  # fmt: skip
    row |= {"log_bayes_factor": found.log_bayes_factor, "standard_error": found.error}
    truths = herd.model_dump() | {"gamma": design.gamma}
    for name, interval in found.parameters.items():
        row[f"true_{name}"] = truths[name]
        row |= dict(zip((name, f"{name}_q05", f"{name}_q95"), interval, strict=True))
    return row | {"warnings": len(found.warnings)}
