"""The medium epidemics, seen between two counts (Zerenner et al. 2022, figure 6).

They leave the plateau undefined. Here it is reached at the case's horizon, or at 400 infected if
that is later, and no window runs past it. An epidemic that dies out first is drawn again.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple, Self

from sisnet.epidemics.series import CountSeries
from sisnet.experiment.evaluation.posteriors import Models, infer
from sisnet.experiment.forecasting.nine_cases import published_cases
from sisnet.experiment.forecasting.replay import Replay, grow
from sisnet.experiment.scenarios.protocol import draw_graph
from sisnet.runtime.errors import InputError
from sisnet.runtime.seeds import named_rng

# A medium epidemic settles above this count.
_TAKEN_OFF = 400


class MediumEpidemic(NamedTuple):
    """A realisation that does not die out, on a network of its own."""

    outbreak: Replay
    end: float  # the case's horizon, or later for one that is slow to take off

    @classmethod
    def draw(cls, network_class: str, realisation: int, seed: int) -> Self:
        scenario, horizon = published_cases(network_class)["medium"]
        rng = named_rng(seed, "window", scenario.name, realisation)
        outbreak, time = grow(scenario, draw_graph(scenario, rng), horizon, _TAKEN_OFF, rng)
        return cls(outbreak, max(horizon, time))

    def seen(self, low: int, high: int, counts: int) -> CountSeries:
        """Equally spaced counts from first reaching `low` to first reaching `high`, or the end."""
        first, last = (self.outbreak.time_to_reach(size, self.end) for size in (low, high))
        if first is None or first >= self.end or low == high:
            raise InputError(
                f"forecasting.windows: [{low}, {high}] holds nothing of an epidemic of "
                f"{self.outbreak.scenario.name}; start below its end, and below {_TAKEN_OFF}"
            )
        return self.outbreak.counted(first, self.end if last is None else last, counts)


def classes_by_window(
    network_class: str,
    models: Models,
    *,
    windows: Sequence[Sequence[int]],
    realisations: int,
    seed: int,
) -> Iterator[dict[str, Any]]:
    """Each method's class probabilities, from 10 and from 100 counts in each window."""
    for realisation in range(1, realisations + 1):
        epidemic = MediumEpidemic.draw(network_class, realisation, seed)
        scenario = epidemic.outbreak.scenario
        for (low, high), size, method in product(windows, (10, 100), models):
            shares = infer(
                [epidemic.seen(low, high, size)],
                population=scenario.population,
                gamma=scenario.gamma,
                model=models[method],
                rng=named_rng(seed, "window", scenario.name, realisation, low, high, size),
            ).class_probabilities()
            yield {
                "network_class": network_class,
                "method": method,
                "counts": size,
                "low": low,
                "high": high,
                "realisation": realisation,
                **{f"p_{name}": share for name, share in shares.items()},
            }


def window_accuracy(posteriors: Any) -> Any:
    """From a data frame of `classes_by_window`: how the true class fares in each window."""
    shares = posteriors.filter(regex="^p_")
    truth = "p_" + posteriors["network_class"]
    scored = posteriors.assign(
        right=shares.idxmax(axis=1) == truth,
        true=shares.where(truth.to_numpy()[:, None] == shares.columns.to_numpy(), 0).sum(axis=1),
    )
    return (
        scored.groupby(["network_class", "method", "counts", "low", "high"], sort=False)
        .agg(epidemics=("right", "size"), right=("right", "sum"), probability=("true", "mean"))
        .reset_index()
    )
