"""From what a user assumes to a model. A new process or way of recording is registered here."""

from dataclasses import dataclass, replace
from functools import lru_cache

from sisnet.counts.atlas.family import Family
from sisnet.counts.atlas.sheets import Atlas
from sisnet.counts.contacts.candidates import WELL_MIXED, Networks
from sisnet.counts.contacts.contacts import Contacts
from sisnet.counts.model import Model, Process
from sisnet.counts.parameters import Prior
from sisnet.counts.processes.sir.process import SirProcess
from sisnet.counts.processes.sis.drifting import DriftingSis
from sisnet.counts.processes.sis.process import SisProcess
from sisnet.counts.processes.staged.process import StagedProcess
from sisnet.counts.recording.counting import Counting
from sisnet.networks.classes import ANY, CLASSES

PROCESSES: dict[str, Process] = {
    "sis": SisProcess(),
    "sir": SirProcess(),
    "drifting_sis": DriftingSis(),
    "staged_sir": StagedProcess(),
}
RECORDINGS: dict[str, Counting] = {"counting": Counting()}


@dataclass(frozen=True)
class Assumptions:
    atlas: Atlas
    family: Family
    disease: str
    networks: Networks
    told: tuple[Prior, ...]
    recording: str = "counting"
    mixed: float = 0.0  # the prior chance that the population is well mixed, beside any network

    @property
    def has_outside(self) -> bool:
        return any(one.name == "outside" and one.high > 0 for one in self.told)

    @property
    @lru_cache(maxsize=16)  # noqa: B019 (kept, with its prior draws, for the next series)
    def model(self) -> Model:
        process, kind = PROCESSES[self.disease], CLASSES if self.networks.kind == CLASSES else ANY
        error = self.atlas.errors[process.like, kind].in_population(self.networks.population)
        contacts = process.contacts(self)
        if self.mixed:
            contacts = _or_mixed(contacts, process.contacts(self.on(WELL_MIXED)), self.mixed)
        return Model(process, contacts, error, self.told, RECORDINGS[self.recording])

    def on(self, kind: str, *, coarse: bool = False) -> "Assumptions":
        return replace(self, networks=self.networks._replace(kind=kind, coarse=coarse))


_or_mixed = lru_cache(maxsize=8)(Contacts.or_mixed)
