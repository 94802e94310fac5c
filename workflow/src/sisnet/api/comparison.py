"""How well candidate networks explain the states of their nodes."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sisnet.api.candidates import (
    Candidate,
    check_not_columns,
    named_networks,
    of_column,
    of_grouping,
    of_network,
    split_groups,
)
from sisnet.api.checks import (
    as_accuracy,
    as_seed,
    as_word,
    as_words,
    check_whole,
    is_real,
)
from sisnet.api.known_what_if import Known, known_what_if, positives_of
from sisnet.api.options import Span
from sisnet.api.question import Question
from sisnet.api.what_if import WhatIf
from sisnet.comparison.factors import bayes_factors
from sisnet.comparison.study import Accuracy, Study, study_of
from sisnet.epidemics.states import NodeStates
from sisnet.readers.states.options import StateOptions
from sisnet.readers.states.read import as_states
from sisnet.readers.tables.cells import quoted
from sisnet.runtime.errors import InputError
from sisnet.runtime.interval import Interval
from sisnet.runtime.parallel import Progress
from sisnet.runtime.seeds import RngLike


@dataclass(frozen=True)
class Comparison:
    """One candidate against everyone mixing with everyone.

    - `candidate`, `description`, `mean_degree`: its name, and what it was taken to be.
    - `log_bayes_factor`: a natural logarithm; above 0 favours transmission along the candidate.
      On both sides the risk from outside may differ between its groups, and over time.
    - `standard_error`: how much that varies from one seed to another.
    - `parameters`: `tau`, `outside`, `gamma` and any range that was given, each with its `median`,
      `q05` and `q95`. Rates are per `time_unit`, which is None where the data do not name it.
      `outside` is a mean over the nodes and the study. `group_spread` and `season_spread` are the
      standard deviations of its logarithm, between the candidate's groups and over time.
    - `timing_p_value`: small if nodes turn positive more often while their neighbours are
      positive than at other times. Lasting differences in risk cannot bring that about, unless
      there is a season too.
    - `warnings`: reasons not to trust it.
    """

    candidate: str
    description: str
    mean_degree: float
    log_bayes_factor: float
    standard_error: float
    parameters: Mapping[str, Interval]
    time_unit: str | None
    timing_p_value: float
    warnings: tuple[str, ...]
    _known: Known | None = field(default=None, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """What `sisnet compare --json` prints."""
        return {
            "candidate": self.candidate,
            "log_bayes_factor": self.log_bayes_factor,
            "parameters": {name: value._asdict() for name, value in self.parameters.items()},
            "standard_error": self.standard_error,
            "timing_p_value": self.timing_p_value,
            "mean_degree": self.mean_degree,
            "time_unit": self.time_unit,
            "warnings": list(self.warnings),
        }

    def what_if(self, *, rng: RngLike | None = None, **asked: Any) -> WhatIf:
        """What a measure would do on this candidate, from who is infected at the last visit.

        The keywords are those of `FittedModel.what_if`.

        >>> from sisnet import compare
        >>> (room,) = compare("resources/examples/nursery.csv", groups="room", effort=0.2)
        >>> room.what_if(transmission=0.5, horizon=20).difference["cases"].median < 0
        True
        """
        if self._known is None:
            raise InputError("only a result of `compare` holds what a what-if needs")
        seed = self._known.seed if rng is None else as_seed(rng)
        return known_what_if(self, self._known, Question.of(**asked), seed)


def compare(
    states: Any,
    *,
    groups: Any = None,
    networks: Any = None,
    times: ArrayLike | None = None,
    sensitivity: Span = 1.0,
    specificity: Span = 1.0,
    effort: float = 1.0,
    rows: str | None = None,
    time_column: str | int | None = None,
    node_column: Any = None,
    state_column: str | int | None = None,
    date_order: str | None = None,
    positive: Any = None,
    negative: Any = None,
    missing: Any = None,
    rng: RngLike = 0,
    jobs: int = 1,
    progress: Progress | None = None,
) -> list[Comparison]:
    """Weigh candidate networks by how well they explain who was infected at each visit.

    - `states`: as for `reconstruct`. The visits may be uneven, and nodes may miss some.
    - `groups`: a column's name, or a list of them; or each node's group, as a mapping or in the
      nodes' order; or a mapping of names to several such groupings.
    - `networks`: a networkx graph, a path or anything else that `simulate` takes for one; a list
      of them; or a mapping of names to them. Nodes are matched by their labels.
    - `times`: one for each row of an array. Without any, rates are per row.
    - `sensitivity`, `specificity`: of the test; a number, or a low and a high one.
    - `effort`: multiplies the number of draws, from 0.1 to 100.
    - `rows`, `time_column`, `node_column`, `state_column`, `date_order`, `positive`, `negative`,
      `missing`: as for `reconstruct`.

    The groupings come first in the result, and then the networks.

    >>> (room,) = compare("resources/examples/nursery.csv", groups="room", effort=0.2)
    >>> room.log_bayes_factor > 3
    True
    """
    check_whole("jobs", jobs, 1)
    if not (is_real(effort) and 0.1 <= effort <= 100):
        raise InputError(f"effort must be a number from 0.1 to 100; got {effort!r}")
    seed = as_seed(rng)
    accuracy = Accuracy(*as_accuracy("sensitivity", sensitivity, specificity))
    columns, groupings = split_groups(groups)
    check_not_columns(groupings, states)
    graphs = named_networks(networks)
    reading = StateOptions(
        rows=rows, time_column=as_word(time_column), node_column=as_words(node_column),
        state_column=as_word(state_column), date_order=date_order, positive=as_words(positive),
        negative=as_words(negative), missing=as_words(missing), groups=columns or None,
    )  # fmt: skip
    record = _timed(as_states(states, reading), times)
    study = _study(record)
    candidates = [
        *(
            of_column(name, cells, f"{record.source}: column {quoted(name)}")
            for name, cells in record.groups.items()
        ),
        *(of_grouping(name, given, record.labels) for name, given in groupings.items()),
        *(of_network(name, given, record.labels) for name, given in graphs),
    ]
    _check_names(candidates)
    factors = bayes_factors(
        study, [one.contacts for one in candidates], accuracy, seed,
        effort=effort, jobs=jobs, progress=progress,
    )  # fmt: skip
    visits = positives_of(record)
    return [
        Comparison(
            one.name,
            one.reading,
            round(one.contacts.mean_degree, 4),
            round(factor.log_bayes_factor, 2) + 0.0,
            round(factor.error, 2),
            factor.parameters,
            record.time_unit,
            factor.timing_p_value,
            (*record.warnings, *one.warnings, *factor.warnings),
            Known(one.contacts, factor.endings, visits, seed),
        )
        for one, factor in zip(candidates, factors, strict=True)
    ]


def _timed(record: NodeStates, times: ArrayLike | None) -> NodeStates:
    if times is None:
        return record
    if record.times is not None:
        raise InputError("these states have their own times; leave out `times`")
    given = np.asarray(times)
    is_fit = given.dtype.kind in "iuf" and given.shape == (len(record.states),)
    if not (is_fit and np.isfinite(given).all() and np.all(given[1:] > given[:-1])):
        raise InputError(f"times must be {len(record.states)} ascending numbers, one for each row")
    return replace(record, times=given.astype(float))


def _study(record: NodeStates) -> Study:
    times = np.arange(float(len(record.states))) if record.times is None else record.times
    try:
        return study_of(record.states, times)
    except InputError as error:
        raise InputError(f"{record.source}: {error}") from error


def _check_names(candidates: list[Candidate]) -> None:
    if not candidates:
        raise InputError("there is nothing to compare; give `groups` or `networks`")
    name, uses = Counter(one.name for one in candidates).most_common(1)[0]
    if uses > 1:
        raise InputError(f"two candidates are named {quoted(name)}; drop or rename one")
