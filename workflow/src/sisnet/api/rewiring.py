"""Networks fitted to a prevalence curve, and whether it points to hubs."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from sisnet.api.checks import as_seed, check_whole, is_real
from sisnet.api.curves import checked_curve, naming
from sisnet.epidemics.series import PrevalenceSeries
from sisnet.networks.graph import Network, to_networkx
from sisnet.rewiring import annealing
from sisnet.rewiring.curves import Target
from sisnet.rewiring.series import doubts, series_target
from sisnet.runtime.errors import InputError
from sisnet.runtime.parallel import Progress
from sisnet.runtime.seeds import RngLike, named_rng

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from matplotlib.figure import Figure

_MOST_EFFORT = 100
_MOST_NODES = 1_000_000


@dataclass(frozen=True)
class Rewiring:
    """The two annealings of one curve.

    - `series`: the curve's name.
    - `verdict`: "heterogeneous" where preferential rewiring fits better, else "homogeneous".
    - `distance_random`, `distance_preferential`: each fit's mean absolute error in prevalence.
    - `network`: the network that fits better, its nodes named from 0.
    - `warnings`: reasons not to trust the verdict.
    """

    series: str
    verdict: str
    distance_random: float
    distance_preferential: float
    network: Network = field(repr=False, compare=False)
    warnings: tuple[str, ...]
    _fits: annealing.Rewired = field(repr=False, compare=False)
    _target: Target = field(repr=False, compare=False)
    _gamma: float = field(repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """What `sisnet rewire --json` prints."""
        return {
            "distance_random": self.distance_random,
            "distance_preferential": self.distance_preferential,
            "verdict": self.verdict,
            "series": self.series,
            "warnings": list(self.warnings),
        }

    def to_networkx(self) -> "nx.Graph":
        """The network that fits better."""
        return to_networkx(self.network.graph)

    def trace(self) -> "pd.DataFrame":
        """Both distances at each step of the annealing."""
        import pandas as pd

        traces = {f"distance_{name}": found.trace for name, found in self._fits.by_rewiring.items()}
        return pd.DataFrame(traces).reset_index(names="step")

    def plot(self) -> "Figure":
        """The fitted curves, and the distance at each step."""
        from sisnet.plots.rewiring import plot_fit

        return plot_fit(self._fits, self._target, self._gamma)


def rewire(
    data: Any,
    *,
    population: int,
    links: int,
    tau: float,
    gamma: float,
    times: Any = None,
    runs: int | None = None,
    effort: float = 1.0,
    rng: RngLike = 0,
    jobs: int = 1,
    progress: Progress | None = None,
    **reading: Any,
) -> Rewiring:
    """Anneal a network without hubs and one with hubs until their epidemics fit a curve.

    - `data`, `times`: one series as for `classify`, of counts or fractions, whole or not.
    - `population`, `links`: the numbers of nodes and of links.
    - `tau`, `gamma`: a link's infection rate and the recovery rate, in the data's time unit.
    - `runs`: how many runs the curve averages. Unless it is given, whole counts are one run.
    - `effort`: scales the work, up to 100.
    - `reading`: as for `classify`.

    >>> curve = "resources/examples/prevalence.csv"
    >>> rewire(curve, population=1000, links=4000, tau=1, gamma=1, effort=0.1).verdict
    'heterogeneous'
    """
    check_whole("jobs", jobs, 1)
    curve, target = checked_target(
        data, population=population, links=links, tau=tau, gamma=gamma, times=times, runs=runs,
        effort=effort, **reading,
    )  # fmt: skip
    generator = named_rng(as_seed(rng), "rewire")
    fits = annealing.rewire(
        target, population=population, links=links, rng=generator, effort=effort, jobs=jobs,
        progress=progress,
    )  # fmt: skip
    return Rewiring(
        series=curve.name,
        verdict=fits.verdict,
        distance_random=fits.random.distance,
        distance_preferential=fits.preferential.distance,
        network=Network(fits.best.graph, tuple(map(str, range(population)))),
        warnings=(*curve.warnings, *doubts(fits, target, generator)),
        _fits=fits,
        _target=target,
        _gamma=gamma,
    )


def checked_target(
    data: Any,
    *,
    population: int,
    links: int,
    tau: float,
    gamma: float,
    times: Any = None,
    runs: int | None,
    effort: float,
    **reading: Any,
) -> tuple[PrevalenceSeries, Target]:
    """All of `rewire`'s refusals, without its work."""
    check_whole("population", population, 2, _MOST_NODES)
    check_whole("links", links, 1)
    if not (is_real(effort) and 0 < effort <= _MOST_EFFORT):
        raise InputError(f"effort must be above 0 and at most {_MOST_EFFORT}; got {effort!r}")
    curve = checked_curve(
        data, times=times, population=population, tau=tau, gamma=gamma, runs=runs, **reading
    )
    with naming(curve):
        target = series_target(curve, population=population, tau=tau, gamma=gamma, runs=runs)
        annealing.plan(target, population, links, effort)
    return curve, target
