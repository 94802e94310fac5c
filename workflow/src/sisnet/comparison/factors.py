"""Each candidate's Bayes factor against everyone mixing with everyone, and reasons for doubt."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sisnet.comparison.chain import Chain
from sisnet.comparison.contacts import Contacts, everyone
from sisnet.comparison.evidence import Evidence, evidence
from sisnet.comparison.posterior import LEAST_DRAWS, PARAMETERS, RATES, SPREADS, Posterior, sample
from sisnet.comparison.priors import Priors
from sisnet.comparison.study import Accuracy, Study
from sisnet.comparison.timing import timing_p_value
from sisnet.comparison.twins import Endings
from sisnet.runtime.arrays import Ints
from sisnet.runtime.interval import Interval
from sisnet.runtime.parallel import Progress, parallel_map
from sisnet.runtime.seeds import named_rng

_USUAL_PRIORS = Priors()
# Only its evidence is wanted, and none of its intervals.
_BASELINE_EFFORT, _LEAST_EFFORT = 0.3, 0.1
# Above this log factor, a candidate needs the timing of the infections on its side.
_FAVOURED, TIMING_LEVEL = 1.0, 0.01
# Recoveries per mean gap, above which a test says little of the next.
_TOO_FAST = 1.5
_LEAST_FOLLOWED = 0.75


class Factor(NamedTuple):
    log_bayes_factor: float
    error: float
    parameters: dict[str, Interval]
    timing_p_value: float
    warnings: tuple[str, ...]
    endings: Endings


def bayes_factors(
    study: Study,
    candidates: Sequence[Contacts],
    accuracy: Accuracy,
    seed: int,
    *,
    priors: Priors = _USUAL_PRIORS,
    effort: float = 1.0,
    jobs: int = 1,
    progress: Progress | None = None,
) -> list[Factor]:
    """A candidate's result depends on the seed and on its own links, and on no other candidate."""

    def fitted(task: tuple[Contacts | None, Ints]) -> tuple[Posterior, Evidence]:
        contacts, groups = task
        rng = named_rng(seed, "baseline" if contacts is None else "candidate")
        chain = Chain(study, contacts or everyone(study.population), groups, accuracy, priors, rng)
        its_effort = effort if contacts else max(effort * _BASELINE_EFFORT, _LEAST_EFFORT)
        posterior = sample(chain, its_effort)
        return posterior, evidence(chain, posterior, its_effort)

    # Each candidate has a rival of its own, whose risks may differ between the same groups.
    groupings = [contacts.groups() for contacts in candidates]
    tasks = [*zip(candidates, groupings, strict=True), *((None, one) for one in groupings)]
    fits = parallel_map(fitted, tasks, jobs=jobs, progress=progress)
    factors = []
    for contacts, groups, (found, own), (_, baseline) in zip(
        candidates, groupings, fits, fits[len(candidates) :], strict=False
    ):
        log_factor = own.logarithm - baseline.logarithm
        error = math.hypot(own.error, baseline.error)
        if contacts.is_complete:
            log_factor = error = 0.0
        # Rounded here, so that the warning goes by the number that is shown.
        timing = float(f"{timing_p_value(study, contacts):.2g}")
        doubts = (*_doubts_of_links(contacts, log_factor, timing), *_doubts_of_fit(study, found))
        estimates = intervals(study, accuracy, found)
        endings = Endings(
            found.draws[:, :3] / study.gap, found.last_states, groups, found.group_risks
        )
        factors.append(Factor(log_factor, error, estimates, timing, doubts, endings))
    return factors


def intervals(study: Study, accuracy: Accuracy, found: Posterior) -> dict[str, Interval]:
    """The rates in the study's own unit of time, the spreads, and any accuracy given as a range."""
    draws = dict(zip(PARAMETERS, found.draws.T, strict=True))
    rates = {name: Interval.of(draws[name] / study.gap) for name in RATES}
    ranged = [name for name, (low, high) in accuracy._asdict().items() if low < high]
    return rates | {name: Interval.of(draws[name]) for name in (*ranged, *SPREADS)}


def _doubts_of_links(contacts: Contacts, log_factor: float, timing: float) -> Iterator[str]:
    if contacts.is_complete:
        yield "it links everyone with everyone, so it is what it is compared with"
    elif not contacts.mean_degree:
        yield "it has no links, so it stands for infection from outside alone, with tau fixed at 0"
    elif log_factor > _FAVOURED and timing > TIMING_LEVEL:
        yield (
            "the factor may not show transmission: nodes do not clearly turn positive more often "
            f"while their neighbours are positive than at other times (p = {timing:.2g}), and "
            "neighbours that only share a high risk can get a factor like this"
        )


def _doubts_of_fit(study: Study, found: Posterior) -> Iterator[str]:
    if np.median(found.draws[:, PARAMETERS.index("gamma")]) > _TOO_FAST:
        yield (
            "most infections end before the next test, so the rates may be higher than the "
            "intervals say; only their ratios are well known"
        )
    if found.effective_draws < LEAST_DRAWS:
        yield (
            f"the sampler mixed slowly (effective draws: {found.effective_draws:.0f}), so the "
            "intervals may be too narrow and the factor's error too small; raise --effort"
        )
    if (followed := len(study.repeats) / (study.population * study.length)) < _LEAST_FOLLOWED:
        yield (
            f"from their first tests to their last, the nodes span only {followed:.0%} of the "
            "study; all were taken to be present from its start to its end"
        )
