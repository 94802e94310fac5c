"""SIS and SIR epidemics on a user's network, or on one drawn from a class."""

import threading
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import accumulate
from operator import mul
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from sisnet.api.checks import (
    as_seed,
    as_word,
    as_words,
    check_real,
    check_whole,
    is_real,
    one_reporting,
)
from sisnet.api.networks import initial_nodes, make_network
from sisnet.counts.recording.counting import Observation
from sisnet.epidemics.diseases import DISEASES
from sisnet.epidemics.immunity import Stages
from sisnet.epidemics.observed_runs import event_rate_bound, observe_run
from sisnet.epidemics.series import CountSeries
from sisnet.epidemics.states import IMMUNE, INFECTED, MOST_STAGES, NodeStates
from sisnet.networks.graph import Network
from sisnet.readers.counts.options import CHOICES
from sisnet.readers.limits import COUNT_ROWS, STATE_CELLS, check_limit
from sisnet.readers.networks.options import NetworkOptions
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.errors import InputError
from sisnet.runtime.parallel import Progress, parallel_map
from sisnet.runtime.seeds import RngLike, named_rng

if TYPE_CHECKING:
    import pandas as pd

_MAX_EVENTS, _MOST_CHANGES = 10**12, 1000


@dataclass(frozen=True)
class Simulation:
    """Independent epidemics on one network.

    - `counts`: the number infected, a row for each run and a column for each of `times`.
    - `recorded`: the counts as they were recorded, or None where that is `counts`. New cases
      have no column for time 0.
    - `count_kind`, `tested`: as they were given.
    - `states`: 1 for the infected and else 0, by run, by each of `state_times` and by node.
    - `network`: the network as it was used; its `labels` give the order of the nodes.
    - `immune_states`: for SIR, 1 for the immune, in the shape of `states`; else None.
    """

    times: Floats
    counts: Ints
    state_times: Floats
    states: Ints
    network: Network
    recorded: Ints | None = None
    count_kind: str = "current"
    tested: int | None = None
    immune_states: Ints | None = None

    @property
    def population(self) -> int:
        """The number of nodes."""
        return self.network.graph.population

    @property
    def series(self) -> list[CountSeries]:
        """The runs as they were recorded, named from 1."""
        times, counts = self._record()
        tested = None if self.tested is None else np.full(len(times), self.tested)
        return [
            CountSeries(times, row, str(run), kind=self.count_kind, tested=tested)
            for run, row in enumerate(counts, 1)
        ]

    def node_states(self, run: int = 0) -> NodeStates:
        """The states of one run, counted from 0, with the nodes' names."""
        if not len(self.state_times):
            raise InputError("this simulation kept no node states; give it `state_times`")
        states, times = self.states[run].astype(np.int8), self.state_times.astype(float)
        return NodeStates(states, self.network.labels, times=times)

    def to_frame(self) -> "pd.DataFrame":
        """The table that `sisnet simulate` writes, with the counts as they were recorded."""
        import pandas as pd

        times, counts = self._record()
        runs, points = counts.shape
        names = {"series": np.repeat(np.arange(1, runs + 1), points)} if runs > 1 else {}
        column = "infected" if self.count_kind == "current" else f"{self.count_kind}_cases"
        sizes = {} if self.tested is None else {"tested": self.tested}
        return pd.DataFrame(
            {**names, "time": np.tile(times, runs), column: counts.ravel(), **sizes}
        )

    def _record(self) -> tuple[Floats, Ints]:
        counts = self.counts if self.recorded is None else self.recorded
        return self.times[-counts.shape[1] :], counts


def simulate(
    network: Any,
    *,
    tau: float,
    gamma: float,
    tmax: float,
    initial: int | Iterable[Any] | None = None,
    points: int = 21,
    runs: int = 1,
    state_times: ArrayLike = (),
    population: int | None = None,
    mean_degree: float | None = None,
    min_weight: float | None = None,
    weight_column: str | int | None = None,
    node_columns: Iterable[str | int] | None = None,
    missing: Any = None,
    graph: str | int | None = None,
    tested: int | None = None,
    count_kind: str | None = None,
    reporting: float | None = None,
    sensitivity: float | None = None,
    specificity: float | None = None,
    outside: float | None = None,
    disease: str = "sis",
    immune: float | None = None,
    latent: float | None = None,
    stages: int = 1,
    changes: Iterable[tuple[float, float]] | Mapping[float, float] | None = None,
    rng: RngLike = 0,
    jobs: int = 1,
    progress: Progress | None = None,
) -> Simulation:
    """Run exact SIS or SIR epidemics in continuous time.

    - `network`: a networkx graph, an adjacency matrix, rows of two nodes or a path; or the name
      of a class, with `population` and `mean_degree`.
    - `min_weight`: link only pairs whose weights, or whose contacts, add up to this.
    - `weight_column`, `node_columns`, `missing`, `graph`: where the network leaves a doubt, the
      column or attribute of the weights, the two columns of nodes, the labels that stand for
      nobody, and one of several graphs in a file. Positions count from 1.
    - `tau`, `gamma`: the rate at which each link transmits, and at which each node recovers.
    - `tmax`, `points`: the infected are counted at `points` even times from 0 to `tmax`.
    - `initial`: a number of nodes to draw for each run (5 unless given), or the nodes themselves.
    - `runs`: epidemics on the one network.
    - `state_times`: when to keep every node's state.
    - `tested`, `count_kind`, `reporting`, `sensitivity`, `specificity`, `outside`: as for
      `classify`, each one value. Those infected at time 0 are no new cases.
    - `disease`: "sis", or "sir" where those who recover stay immune.
    - `immune`: for "sir", the share of the nodes that is immune at time 0, drawn for each run.
    - `latent`: for "sir", the mean time from infection to being infectious. Only the infectious are
      counted as infected, and a case is new when it becomes infectious.
    - `stages`: for "sir", the latent and infectious periods are gamma with this shape. 1 is
      exponential, and `fit` takes 2.
    - `changes`: pairs of a time and a factor, by which `tau` is multiplied from then on.

    >>> simulate("regular", population=100, mean_degree=6, tau=0, gamma=0, tmax=1, points=3).counts
    array([[5, 5, 5]])
    """
    outside, kind = outside or 0.0, count_kind or "current"
    for name, value in {"tau": tau, "gamma": gamma, "tmax": tmax, "outside": outside}.items():
        check_real(name, value, above_zero=name == "tmax")
    for name, value, low in (("points", points, 2), ("runs", runs, 1), ("jobs", jobs, 1)):
        check_whole(name, value, low)
    check_limit("the simulation", "counts (runs × points)", runs * points, COUNT_ROWS)
    times, moments = count_times(tmax, points), _state_times(state_times, tmax)
    seed = as_seed(rng)
    reading = NetworkOptions(
        min_weight=min_weight, weight_column=as_word(weight_column), graph=as_word(graph),
        node_columns=as_words(node_columns), missing=as_words(missing),
    )  # fmt: skip
    contacts = make_network(
        network, population=population, mean_degree=mean_degree, rng=seed, options=reading
    )
    compact, start = contacts.graph, initial_nodes(contacts, initial)
    check_limit(
        "the simulation", "node states", runs * len(moments) * compact.population, STATE_CELLS
    )
    chances = {"reporting": one_reporting(reporting, sensitivity), "specificity": specificity}
    observation = _observation(compact.population, kind, tested, chances)
    immune_nodes = _immune_nodes(disease, immune, compact.population, start)
    staged, steps = _stages(disease, latent, stages), _changes(changes, tau, tmax)
    highest = tau * max(accumulate((factor for _, factor in steps), mul, initial=1.0))
    events = runs * tmax * event_rate_bound(compact, highest, gamma, outside)
    if disease == "sir":
        events = runs * ((2 * stages + 1) * compact.population + len(compact.links))
    check_limit("the simulation", "possible events; lower tmax or runs", events, _MAX_EVENTS)
    tracker = _Tracker(runs, progress)

    def run(index: int) -> tuple[Ints, Ints, Ints]:
        return observe_run(
            compact, tau=tau, gamma=gamma, initial=start, times=times, state_times=moments,
            rng=named_rng(seed, "run", index), progress=tracker.for_one_run(), outside=outside,
            disease=disease, immune=immune_nodes, stages=staged, changes=steps,
        )  # fmt: skip

    try:
        found = parallel_map(run, range(runs), jobs=jobs)
    finally:
        tracker.stopped.set()
    counts, states, infections = map(np.array, zip(*found, strict=True))
    recorded = None
    if tested or kind != "current" or observation != Observation(compact.population):
        new_cases, sample = np.diff(infections, prepend=0), tested or compact.population
        rows = [
            observation.record(
                kind, counts[run], new_cases[run], sample, named_rng(seed, "record", run)
            )
            for run in range(runs)
        ]
        recorded = np.array(rows)[:, int(kind == "new") :]
    is_immune = None
    if disease == "sir":
        is_immune, states = ((states == state).view(np.uint8) for state in (IMMUNE, INFECTED))
    return Simulation(times, counts, moments, states, contacts, recorded, kind, tested, is_immune)


def _stages(disease: str, latent: Any, count: Any) -> Stages:
    check_real("latent", 0 if latent is None else latent, above_zero=False)
    check_whole("stages", count, 1, MOST_STAGES)
    if disease != "sir" and (latent or count > 1):
        raise InputError("--latent and --stages need --disease sir")
    return Stages(latent or 0.0, count)


def _changes(given: Any, tau: float, tmax: float) -> list[tuple[float, float]]:
    try:
        pairs = given.items() if isinstance(given, Mapping) else () if given is None else given
        steps = [(time, factor) for time, factor in pairs]
    except (TypeError, ValueError):
        raise InputError(f"changes must be pairs of a time and a factor; got {given!r}") from None
    check_limit("the simulation", "changes", len(steps), _MOST_CHANGES)
    for time, factor in steps:
        if not (is_real(time) and 0 <= time <= tmax):
            raise InputError(f"the time of a change must be from 0 to {tmax:g}; got {time!r}")
        check_real("the factor of a change", factor, above_zero=False)
    steps.sort()
    for changed in accumulate((factor for _, factor in steps), mul, initial=tau):
        check_real("tau after the changes", changed, above_zero=False)
    return steps


def _immune_nodes(disease: str, share: Any, population: int, start: int | Ints) -> int:
    if disease not in DISEASES:
        raise InputError(f"the disease must be {' or '.join(DISEASES)}; got {disease!r}")
    if share is None:
        return 0
    if disease != "sir":
        raise InputError("--immune needs --disease sir; in an SIS epidemic nobody is immune")
    if not (is_real(share) and 0 <= share <= 1):
        raise InputError(f"immune must be a share from 0 to 1; got {share!r}")
    immune, infected = (
        round(share * population),
        start if np.ndim(start) == 0 else len(np.unique(start)),
    )
    if immune + infected > population:
        raise InputError(
            f"{immune} immune and {infected} infected at time 0 are more than the network's "
            f"{population} nodes; lower --immune or --initial"
        )
    return immune


def _observation(
    population: int, kind: str, tested: int | None, chances: dict[str, Any]
) -> Observation:
    if kind not in CHOICES["count_kind"]:
        raise InputError(
            f"count_kind must be one of {', '.join(CHOICES['count_kind'])}; got {kind!r}"
        )
    given = {name: value for name, value in chances.items() if value is not None}
    for name, value in given.items():
        if not (is_real(value) and 0 <= value <= 1):
            raise InputError(f"{name} must be a number from 0 to 1; got {value!r}")
    if tested is not None:
        check_whole("tested", tested, 1, population)
    if kind != "current" and (tested or "specificity" in given):
        raise InputError(f"--tested and --specificity go with those infected now, not {kind} cases")
    return Observation(population, **given)


def count_times(tmax: float, points: int) -> Floats:
    """Even times from 0 to `tmax`, without such rounding noise as 0.30000000000000004."""
    return np.array([*(float(f"{time:.12g}") for time in np.linspace(0, tmax, points)[:-1]), tmax])


class _Tracker:
    """Adds up the progress of runs on several threads, and ends them once the caller has left."""

    def __init__(self, runs: int, progress: Progress | None) -> None:
        self.stopped = threading.Event()
        self._runs, self._progress = runs, progress
        self._done, self._lock = 0.0, threading.Lock()

    def for_one_run(self) -> Progress:
        reported = 0.0

        def report(share: float) -> None:
            nonlocal reported
            if self.stopped.is_set():
                raise KeyboardInterrupt
            with self._lock:
                self._done += share - reported
                reported = share
                if self._progress:
                    self._progress(min(1.0, self._done / self._runs))

        return report


def _state_times(given: ArrayLike, tmax: float) -> Floats:
    try:
        times = np.unique(np.asarray(given, float))
    except (TypeError, ValueError) as error:
        raise InputError(f"the times of the node states must be numbers: {error}") from error
    outside = times[~((times >= 0) & (times <= tmax))]
    if len(outside):
        raise InputError(f"node states are kept from time 0 to {tmax:g}; got {outside[0]:g}")
    return times
