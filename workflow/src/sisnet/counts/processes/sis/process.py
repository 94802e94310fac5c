"""SIS as a part of a model. Its infection rates come from the atlas.

`sisnet.counts.atlas` defines the terms sheet, force, knot, pressure and profile.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from sisnet.counts.atlas.family import Family
from sisnet.counts.atlas.forces import FORCES, least_forces, profiles_at
from sisnet.counts.atlas.profile import KNOTS, PRESSURE, endemic_prevalence
from sisnet.counts.atlas.sheets import Atlas, AtlasClass
from sisnet.counts.contacts.candidates import Candidates, Networks, family_shapes
from sisnet.counts.contacts.contacts import Contacts
from sisnet.counts.contacts.transmission import DESIGN, WIDE
from sisnet.counts.likelihood.exact import transitions_of
from sisnet.counts.likelihood.transitions import score_transitions
from sisnet.counts.model import Model, Process
from sisnet.counts.parameters import Values, take
from sisnet.counts.posterior import Posterior
from sisnet.counts.processes.sis.dynamics import SisRates, filter_sis, simulate_sis
from sisnet.counts.processes.sis.protection import Shapes
from sisnet.counts.recording.rows import Rows
from sisnet.counts.weights import normalise
from sisnet.networks.classes import ANY, CLASSES
from sisnet.runtime.arrays import Floats

_IN_FAMILY = 40
_LARGEST_EXACT = 150
# From sheets of this degree on, a class is so near random mixing that any higher one can be read.
_NEARLY_MIXED = 30


class SisProcess(Process):
    like = "sis"
    filter, simulate = staticmethod(filter_sis), staticmethod(simulate_sis)

    def contacts(self, assumed: Any) -> Contacts:
        networks = assumed.networks._replace(coarse=False)
        if networks.kind == ANY:
            return _family(networks, assumed.family)
        return _classes(networks, assumed.atlas, assumed.has_outside)

    def rates(self, model: Model, values: Values, ratios: Floats) -> SisRates:
        contacts, size = model.contacts, model.population
        places, degrees = contacts.places(values), contacts.candidates.degrees[values["candidate"]]
        profiles = profiles_at(contacts.tables, places, degrees, ratios, size, model.error)
        return SisRates.steady(profiles, size, values["outside"] / values["gamma"])

    def refined(self, posterior: Posterior) -> Posterior:
        """In a small population the filter is rough, and full counts have an exact likelihood."""
        model, size = posterior.model, posterior.model.population
        rows, kept = [*map(model.rows, posterior.series)], np.flatnonzero(posterior.weights > 1e-6)
        is_full = all(not one.are_new and one.tested.min() == size for one in rows)
        if size > _LARGEST_EXACT or not is_full or not model.is_plain:
            return posterior
        epidemics = model.epidemics(take(posterior.values, kept))
        data = transitions_of(posterior.series, epidemics.batch.gamma[0])
        profiles = epidemics.batch.rates.profiles[:, 0].copy()
        exact = score_transitions(profiles, size, data)
        for one in rows:
            exact += epidemics.filter(Rows._make([*(own[:1] for own in one[:4]), *one[4:]]))[0]
        changes = np.zeros(len(posterior.weights))
        changes[kept] = exact - posterior.log_likelihoods[kept]
        return replace(posterior, weights=normalise(np.log(posterior.weights + 1e-300) + changes))

    def outcomes(
        self, model: Model, values: Values, rows: Sequence[Rows], rng: np.random.Generator
    ) -> dict[str, Floats]:
        """Both are before any change of transmission."""
        contacts, rates = model.contacts, self.rates(model, values, values["ratio"][:, None].copy())
        level = endemic_prevalence(rates.profiles[:, 0], rates.outside)
        per_force = contacts.read(_per_force(contacts), contacts.places(values))
        return {
            "endemic_level": (rates.populations + rates.beyond) * level,
            "threshold_ratio": per_force * values["transmission_rate"] / values["gamma"],
        }

    def cautions(self, posterior: Posterior) -> Iterator[str]:
        contacts = posterior.model.contacts
        forces = posterior.values["ratio"] * contacts.degrees(posterior.values)[0]
        if posterior.weights @ ((forces < FORCES[0]) | (forces > FORCES[-1])) > 0.5:
            yield (
                "The posterior sits at the atlas's edge: tau/gamma is extreme. "
                "Check gamma and its time unit."
            )
        names, classes = posterior.model.classes
        for index, name in enumerate(names):
            if contacts.networks.mean_degree and index not in classes:
                yield f"The class {name} cannot have this mean degree, and is ruled out."


@lru_cache(maxsize=8)
def _per_force(contacts: Contacts) -> Floats:
    """The threshold ratio at a force of 1, for each table."""
    return 1 / least_forces(contacts.tables, contacts.networks.population)


@lru_cache(maxsize=8)
def _classes(networks: Networks, atlas: Atlas, outside: bool) -> Contacts:
    if networks.kind != CLASSES:
        # Where everyone mixes, the S–I links are just those that chance gives.
        sheet = np.zeros((1, len(FORCES), 2, KNOTS))
        sheet[:, :, PRESSURE] = 1.0
        return Contacts(networks, Candidates.well_mixed(networks), WIDE, sheet, np.zeros((1, 1)))
    candidates = Candidates.of_classes(
        {name: _readable(name, sheets, networks) for name, sheets in atlas.classes.items()}
    )
    parts = [
        sheets.at(networks.population, candidates.degrees[candidates.classes == index])
        for index, sheets in enumerate(atlas.classes.values())
        if index in candidates.classes
    ]
    curves, excess = map(np.concatenate, zip(*parts, strict=True))
    degree_cvs = np.sqrt(np.maximum((excess + 1) / candidates.degrees - 1, 0))[:, None]
    low, high = networks.r0 or DESIGN.r0
    # With infection from outside, an epidemic needs no R0 above 1.
    prior = DESIGN._replace(r0=(0 if outside else low, high))
    sizes = np.concatenate([sheets.populations for sheets in atlas.classes.values()])
    return Contacts(networks, candidates, prior, curves, degree_cvs, None, (min(sizes), max(sizes)))


def _readable(name: str, sheets: AtlasClass, networks: Networks) -> Floats:
    """The mean degrees that are allowed, and less than a link outside the class's sheets."""
    if len(sheets.degrees) == 1:
        return sheets.degrees  # A user's own graphs have the degree they have.
    degrees = networks.degrees_of(name)
    most = np.inf if sheets.degrees[-1] >= _NEARLY_MIXED else sheets.degrees[-1] + 1
    return degrees[(sheets.degrees[0] - 1 <= degrees) & (degrees <= most)]


@lru_cache(maxsize=4)
def _family(networks: Networks, family: Family) -> Contacts:
    candidates = Candidates.of_family(networks.degrees, _IN_FAMILY)
    tails, clustering = family_shapes(_IN_FAMILY, family.degree_cvs.max(axis=(0, 1, 2, 4)))
    sheets, degree_cvs, top = family.at(networks.population, candidates.degrees, tails, clustering)
    tables = np.ascontiguousarray(sheets.reshape(-1, *sheets.shape[2:]))
    rising, sizes = np.maximum.accumulate(degree_cvs, axis=1), tuple(family.populations[[0, -1]])
    shapes = Shapes(family, tails, clustering)
    return Contacts(networks, candidates, WIDE, tables, rising, top, sizes, shapes)
