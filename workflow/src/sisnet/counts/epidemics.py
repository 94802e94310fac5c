"""The epidemics at many points of a model: through the filter, and onward as sample paths."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from sisnet.counts.likelihood.evidence import Response
from sisnet.counts.likelihood.filter import LEVEL, PART, Parts
from sisnet.counts.parameters import Values
from sisnet.counts.processes.interface import Batch
from sisnet.counts.recording.counting import Counting
from sisnet.counts.recording.rows import Rows, known_first_count
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.seeds import draw_state

_EXACT = np.array(Response(1.0))


class Beliefs(NamedTuple):
    means: Floats
    covariances: Floats

    def at(self, *index: Any) -> "Beliefs":
        return Beliefs(self.means[index], self.covariances[index])


@dataclass(frozen=True)
class Epidemics:
    process: Any
    batch: Batch
    recording: Counting
    values: Values

    def __len__(self) -> int:
        return len(self.batch.gamma)

    def filter(self, rows: Rows, *, traced: bool = True) -> tuple[Floats, Floats]:
        """Each epidemic's log-likelihood, and the filter's trace (columns) at each row."""
        traces = np.empty((len(self), len(rows.counts) if traced else 0, LEVEL))
        return self._filter(rows, np.full(len(self), 0.5), traces), traces

    def beliefs(self, rows: Rows, rng: np.random.Generator, *, at_end: bool = False) -> Beliefs:
        """By epidemic and row, one part of the filter's belief, drawn by its weight."""
        size, length = self.process.size, self.process.size + self.process.carried
        traces = np.empty((len(self), 1 if at_end else len(rows.counts), PART + length + size**2))
        traces[..., LEVEL] = rng.random((len(self), 1))
        self._filter(rows, rng.random(len(self)), traces)
        covariances = traces[..., PART + length :].reshape(len(self), -1, size, size)
        return Beliefs(traces[..., PART : PART + length], covariances)

    def paths(
        self,
        chosen: Ints,
        beliefs: Beliefs,
        times: Floats,
        rng: np.random.Generator,
        *,
        levels: Floats | None = None,
        until_gone: bool = False,
        tops: bool = True,
    ) -> Floats:
        """By path, time and column; see `run_paths`. Each argument has a row for each path."""
        return self.run(chosen, beliefs, times, rng, levels, until_gone, tops)[0]

    def run(
        self,
        chosen: Ints,
        beliefs: Beliefs,
        times: Floats,
        rng: np.random.Generator,
        levels: Floats | None = None,
        until_gone: bool = False,
        tops: bool = True,
    ) -> tuple[Floats, Floats]:
        """The `paths`, and the whole state in which each ends."""
        levels = rng.random(len(chosen)) if levels is None else levels
        start = tuple(np.array(one, order="C") for one in (*beliefs, levels))
        found = np.empty((*times.shape, self.process.size + 2 * tops))
        self.process.simulate(
            self.batch, chosen.copy(), start, times.copy(), until_gone, draw_state(rng), found
        )
        return found, start[0]

    def _filter(self, rows: Rows, levels: Floats, traces: Floats) -> Floats:
        """Each trace is that of one start, which the epidemic's level picks by their chances."""
        process, total = self.process, np.empty(0)
        response = self.recording.response(self.values, rows, self.batch.population)
        responses, size = response.table(len(self)), process.size
        is_exact = not rows.are_new and (responses[:, 0] == _EXACT).all()
        starts = process.starts(self.batch.rates, rows, self.batch.population)
        for number, (chance, rates, first) in enumerate(starts):
            # Other states than the count take their spread from the first counts round it.
            if is_exact and size == 2 and rows.counts[0] > 0:
                first = known_first_count(rows.counts[0], self.batch.population)
            shapes = (), (size + process.carried,), (size, size), ()
            room = [np.empty((len(first), *shape)) for shape in shapes]
            parts = Parts._make([*room, first, process.negligible])
            own, found = traces.copy() if number else traces, np.empty(len(self))
            process.filter(self.batch._replace(rates=rates), responses, rows, parts, own, found)
            # An absurdly fast epidemic can overflow, and then counts as impossible.
            share = np.fmax(found, -np.inf) + math.log(chance)
            total = np.logaddexp(total, share) if number else share
            if number:
                is_picked = chance * np.exp(found - total) > levels
                traces[is_picked] = own[is_picked]
        return total
