"""Candidates with the tables that a process needs of them, and the prior on τ/γ."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from sisnet.counts.contacts.candidates import WELL_MIXED, Candidates, Networks, degree_cv_at
from sisnet.counts.contacts.transmission import Transmission
from sisnet.counts.model_error import ModelError
from sisnet.counts.parameters import Parameter, Values
from sisnet.epidemics.reproduction import ratio_for, reproduction_number
from sisnet.runtime.arrays import Floats, Ints

# The quantile of `degree_cv` under its prior.
_INEQUALITY = Parameter("inequality", 0.0, 1.0, linear_below=1000.0)
# A link that transmits more often than this would need an almost infinite τ.
_SUREST_LINK = 0.995


@dataclass(frozen=True, eq=False)
class Contacts:
    """A candidate of a class has one table. One of the family has a table at each of several
    levels of `degree_cv`, and is read between them."""

    networks: Networks
    candidates: Candidates
    transmission: Transmission
    tables: Floats  # candidates × levels, and then the process's own axes
    degree_cvs: Floats  # (candidates, levels), rising
    top_tenth_shares: Floats | None = None  # of all contacts, in the same shape
    # The least and the greatest population, where the tables come from simulations.
    simulated: tuple[int, int] | None = None
    # What the process made its tables of, from which it makes those of a part of the network.
    origin: Any = None

    @property
    def is_family(self) -> bool:
        return self.degree_cvs.shape[1] > 1

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return (_INEQUALITY,) if self.is_family else ()

    @cached_property
    def weights(self) -> Floats:
        """Each candidate's prior probability. The classes are equally likely.

        Within a class, a mean degree counts by how much of the favoured range of R0 it can reach.
        """
        _, classes, degrees, _, weights = self.candidates
        if self.is_family:
            return weights / weights.sum()
        excess = _excess(degrees, self.degree_cvs[:, 0])
        weights = weights * self.transmission.below(degrees + np.inf, degrees, excess)
        return weights / np.bincount(classes, weights)[classes] / len(set(classes))

    def or_mixed(self, mixed: "Contacts", chance: float) -> Self:
        """The family, and last the one candidate of a well-mixed population with this chance."""
        own, levels = self.candidates, self.degree_cvs.shape[1]
        last = mixed.candidates._replace(
            classes=np.ones(1, int), weights=own.weights.sum() * np.array([chance / (1 - chance)])
        )
        columns = zip(own[1:], last[1:], strict=True)
        assert self.top_tenth_shares is not None
        return replace(
            self,
            candidates=Candidates._make([own.names + last.names, *map(np.concatenate, columns)]),
            tables=np.concatenate([self.tables, mixed.tables.repeat(levels, axis=0)]),
            degree_cvs=np.vstack([self.degree_cvs, np.zeros(levels)]),
            top_tenth_shares=np.vstack([self.top_tenth_shares, np.full(levels, 0.1)]),
        )  # fmt: skip

    def only(self, mean_degree: float, degree_cv: float) -> Self:
        """The one network of the family that is nearest to these."""
        own = self.candidates
        chosen = np.argmin(np.abs(np.log(own.degrees / mean_degree)), keepdims=True)
        degree_cvs = np.minimum(degree_cv, self.degree_cvs[chosen, -1])
        (place,) = self._places(chosen, degree_cvs, power=2)
        below, far = int(place), place % 1
        table = (1 - far) * self.tables[below] + far * self.tables[below + int(far > 0)]
        candidates = Candidates(own.names, *(one[chosen] for one in own[1:]))
        return replace(
            self,
            candidates=candidates,
            tables=table[None],
            degree_cvs=degree_cvs[:, None],
            top_tenth_shares=None,
        )

    @property
    def mixed_chance(self) -> float:
        return float(self.weights @ self.is_mixed({"candidate": np.arange(len(self.weights))}))

    def is_mixed(self, values: Values) -> np.ndarray:
        names, classes = self.candidates[:2]
        return (np.array(names) == WELL_MIXED)[classes[values["candidate"]]]

    def degree_cv(self, values: Values) -> Floats:
        largest = self.degree_cvs[values["candidate"], -1]
        return degree_cv_at(values["inequality"], largest) if self.is_family else largest

    def degrees(self, values: Values) -> tuple[Floats, Floats]:
        """The mean degree and the excess degree."""
        degrees = self.candidates.degrees[values["candidate"]]
        return degrees, _excess(degrees, self.degree_cv(values))

    def places(self, values: Values) -> Floats:
        """Among the tables; a fraction lies between two. Early growth is linear in degree_cv²."""
        return self._places(values["candidate"], self.degree_cv(values), power=2)

    def read(self, column: Floats, places: Floats) -> Floats:
        """From a value for each table."""
        return np.interp(places, np.arange(column.size), column.ravel())

    def mass(self, values: Values, low: Floats, high: Floats) -> Floats:
        """The prior probability that log τ/γ is between these, on each point's network."""
        network = self.degrees(values)
        below, above, total = self.transmission.below(np.array([low, high, low + np.inf]), *network)
        return np.maximum(above - below, 1e-300) / total

    def true_values(
        self, values: Values, error: ModelError, keeps_r0: bool, rng: np.random.Generator
    ) -> dict[str, Floats]:
        """The network and its rates, with the lasting errors of the model drawn.

        The errors in the degrees leave τ⟨k⟩ as the counts fixed it, or else R0.
        """
        chosen, (modelled, excess) = values["candidate"], self.degrees(values)
        (low, high), stages = self.candidates.bins[chosen].T, self.transmission.stages
        degrees = low * (high / low) ** rng.random(len(chosen))
        if self.is_family:
            least, most = np.log(self.networks.degrees)
            # Reflected at the range's ends, which keeps the prior even.
            above = np.abs(rng.normal(np.log(degrees), error.degrees) - least)
            within = np.exp(np.maximum(most - np.abs(most - least - above), least))
            degrees = np.where(self.is_mixed(values), degrees, within)
        degree_cvs = self.degree_cv(values) * rng.lognormal(0, error.degrees, len(chosen))
        factors = rng.lognormal(0, error.transmission, len(chosen))
        ratios, true_excess = values["ratio"] * factors, _excess(degrees, degree_cvs)
        if keeps_r0:
            r0 = factors * reproduction_number(values["ratio"], excess, stages)
            ratios = ratio_for(np.minimum(r0 / true_excess, _SUREST_LINK), stages)
        else:
            ratios *= modelled / degrees
        found = {
            "mean_degree": degrees,
            "tau": ratios * values["gamma"],
            "r0": reproduction_number(ratios, true_excess, stages),
            "transmission_rate": ratios * values["gamma"] * degrees,
            "degree_cv": degree_cvs,
        }
        if self.top_tenth_shares is not None:
            places = self._places(chosen, degree_cvs, power=1)
            found["top_tenth_share"] = self.read(self.top_tenth_shares, places)
        return found

    def _places(self, chosen: Ints, degree_cvs: Floats, power: int) -> Floats:
        if not self.is_family:
            return chosen.astype(float)
        levels, wanted = self.degree_cvs[chosen], degree_cvs**power
        below = chosen * levels.shape[1] + np.sum(levels[:, 1:-1] < degree_cvs[:, None], axis=1)
        low, high = (self.degree_cvs.ravel()[table] ** power for table in (below, below + 1))
        return below + np.clip((wanted - low) / np.maximum(high - low, 1e-9), 0, 1)


def _excess(degrees: Floats, degree_cvs: Floats) -> Floats:
    return degrees * (1 + degree_cvs**2) - 1
