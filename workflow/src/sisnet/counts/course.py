"""The reproduction number over time."""

from typing import NamedTuple

import numpy as np

from sisnet.counts.posterior import Posterior
from sisnet.counts.processes.interface import INFECTED, SUSCEPTIBLE
from sisnet.counts.processes.sis.drifting import unstated_outside
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats

# So many draws are filtered, or fewer where they would have more rows than the second.
_DRAWS, _ROWS = 400, 40_000


class Course(NamedTuple):
    times: Floats
    reproduction: Floats  # by draw and time
    carriers: Floats  # by draw: the mean number who are infected at the last time, in any stage
    imported: Floats  # by draw: infections from outside that nobody stated, for each recovery then


def course_of(posterior: Posterior, series: CountSeries, rng: np.random.Generator) -> Course:
    """The parameters rest on all the counts, and the state at each row on the counts until then."""
    model = posterior.model
    rows, process = model.rows(series), model.process
    count = int(np.clip(_ROWS // len(rows.counts), 20, _DRAWS))
    epidemics = model.epidemics(posterior.draw(count, rng))
    means, covariances = epidemics.beliefs(rows, rng)
    states = means.copy()
    states[..., : process.size] += _departures(covariances, rng)
    stretches = np.sum(epidemics.batch.breaks[:, None] <= rows.times[:, None], axis=2)
    reproduction = process.reproduction(epidemics, states, stretches)
    latent = means[:, -1, SUSCEPTIBLE + 1 :][:, : process.latent_stages].sum(axis=1)
    infected, values = means[:, -1, INFECTED], epidemics.values
    others = np.maximum(model.population * values["reach"] - infected, 0)
    imported = unstated_outside(values) * others / np.maximum(infected, 1)
    return Course(rows.times, reproduction, infected + latent, imported)


def _departures(covariances: Floats, rng: np.random.Generator) -> Floats:
    """Joint draws by epidemic and row, with an epidemic's luck the same in all its rows.

    Where transmission has drifted up, fewer are susceptible, and R is much surer than either.
    numpy's Cholesky factor refuses the states that have no variance.
    """
    left = np.moveaxis(covariances, (2, 3), (0, 1))
    found = np.zeros(left.shape[1:])
    for one in range(len(found)):
        column = left[0] / np.sqrt(np.where(left[0, 0] > 1e-9, left[0, 0], np.inf))
        found[one:] += column * rng.standard_normal((len(covariances), 1))
        left = left[1:, 1:] - column[1:, None] * column[1:]
    return np.moveaxis(found, 0, 2)
