"""One epidemic, its twins under each measure, and what two models predict of them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from sisnet.api.fitted import FittedModel
from sisnet.api.fitting import fit
from sisnet.api.set_up import set_up
from sisnet.counts.integration.sampler import QUICK, sample
from sisnet.epidemics.gillespie import run_outbreaks
from sisnet.epidemics.measures import Measure
from sisnet.epidemics.series import CountSeries
from sisnet.epidemics.states import INFECTED
from sisnet.epidemics.surveys import Disease, major_outbreak, usual_times
from sisnet.experiment.interventions.settings import InterventionSettings
from sisnet.experiment.stress.kinds import KINDS
from sisnet.networks.graph import Graph, graph_from_links
from sisnet.runtime.arrays import Ints
from sisnet.runtime.seeds import named_rng

# Time is in days.
_INFECTIOUS, _LATENT = 4.0, 3.0
# By disease: the outcome, and how far ahead it is.
_ASKED = {"sis": ("infected", 20 * _INFECTIOUS), "sir": ("cases", 1000.0)}
_COUNTS, _ON_PLATEAU = 21, 5
# An outbreak is seen until a share between these of its cases is in.
_SEEN, _REPORTED = (0.15, 0.5), 0.75


class Seen(NamedTuple):
    series: CountSeries
    told: dict[str, Any]
    states: Ints  # at the last row


def trials(
    kind: str, number: int, population: int, settings: InterventionSettings, seed: int
) -> Iterator[dict[str, Any]]:
    rng = named_rng(seed, "interventions", kind, number)
    degree, r0 = (
        np.exp(rng.uniform(*np.log(ends))) for ends in (settings.mean_degree, settings.r0)
    )
    graph = KINDS[kind](population, degree, rng)
    for name, (outcome, horizon) in _ASKED.items():
        disease = Disease(name, r0, _INFECTIOUS, _LATENT * (name == "sir"))
        seen = (_endemic if name == "sis" else _outbreak)(graph, disease, rng)
        found = fit(seen.series, population=population, disease=name, rng=rng, **seen.told)
        models = {"fit": found, "fit_well_mixed": well_mixed(found, rng)}
        for one in settings.measures:
            own = named_rng(seed, "twin", kind, number, name, one.name)
            came = twin(graph, disease, seen.states, one.measure, horizon, own)[outcome]
            for method, model in models.items():
                predicted = model.what_if(horizon=horizon, **one.measure._asdict()).with_measure
                yield {
                    "kind": kind, "epidemic": number, "disease": name, "measure": one.name,
                    "method": method, "came": came, **predicted[outcome]._asdict(),
                }  # fmt: skip


def well_mixed(found: FittedModel, rng: np.random.Generator) -> FittedModel:
    """The same fit, but sure that everyone within reach mixes.

    SIS then does best from its plateau alone, with no doubts: it would take a rise that is too fast
    for its plateau for the first of two communities.
    """
    analysis, (series,) = found._analysis, found._posterior.series
    if found.disease == "sis":
        analysis = set_up(replace(analysis.options, constant=True, reach=1, outside=0))
        series = CountSeries(series.times[-_ON_PLATEAU:], series.counts[-_ON_PLATEAU:])
    model = analysis.model_for([series])
    candidates = model.contacts.candidates
    weights = 1.0 * model.contacts.is_mixed({"candidate": np.arange(len(candidates.weights))})
    contacts = replace(model.contacts, candidates=candidates._replace(weights=weights))
    posterior = sample(replace(model, contacts=contacts), [series], rng, QUICK)
    return replace(found, _posterior=posterior)


def twin(
    graph: Graph,
    disease: Disease,
    states: Ints,
    measure: Measure,
    horizon: float,
    rng: np.random.Generator,
) -> dict[str, int]:
    """The exact epidemic from these node states, in which the protected have lost their links."""
    size = graph.population
    is_kept = ~measure.protected(graph.degrees, rng)
    left = graph_from_links(size, graph.links[is_kept[graph.links].all(axis=1)])
    run = run_outbreaks(
        left, tau=disease.tau_on(graph) * measure.transmission,
        gamma=measure.recovery / disease.infectious, initial=np.flatnonzero(states == INFECTED),
        times=np.array([horizon]), rng=rng, disease=disease.name, stages=disease.stages,
        resumed=states,
    )  # fmt: skip
    return {"infected": int(run.counts[0, 0]), "cases": int(run.infections[0, 0])}


def _endemic(graph: Graph, disease: Disease, rng: np.random.Generator) -> Seen:
    """Full counts of the rise and the plateau."""
    times = np.linspace(0, usual_times([graph] * 3, disease, rng)[0], _COUNTS)
    run = major_outbreak(graph, disease, times, rng, keep_states=True)
    told = {"infectious": (_INFECTIOUS, _INFECTIOUS), "reporting": 1}
    return Seen(CountSeries(times, run.counts.astype(np.int64)), told, run.states[-1])


def _outbreak(graph: Graph, disease: Disease, rng: np.random.Generator) -> Seen:
    """Daily reports of new cases, until some time before the peak."""
    times = np.arange(0.0, disease.long_enough)
    run = major_outbreak(graph, disease, times, rng, keep_states=True)
    cases = rng.binomial(np.diff(run.infections), _REPORTED)
    rows = 1 + max(int(np.argmax(cases.cumsum() >= rng.uniform(*_SEEN) * cases.sum())), 4)
    told = {"infectious": _INFECTIOUS, "latent": _LATENT, "reporting": (0.5, 1)}
    return Seen(CountSeries(times[1 : rows + 1], cases[:rows], kind="new"), told, run.states[rows])
