"""Records of random design, and what `exact` makes of them before its intervals are widened."""

from typing import Any

import numpy as np

from sisnet.epidemics.discrete import corrupt
from sisnet.experiment.link_checks.settings import Sizes
from sisnet.experiment.node_states.records import Record, in_steps, network, snapshots, uneven_times
from sisnet.experiment.node_states.seasons import random_season
from sisnet.reconstruction.estimate import CALLED_AT, SURE
from sisnet.reconstruction.exact.allowances import WIDENED, hazard
from sisnet.reconstruction.exact.gibbs import unwidened
from sisnet.runtime.seeds import named_rng


def random_record(
    sizes: Sizes, rng: np.random.Generator, *, is_continuous: bool, has_links: bool
) -> tuple[Record, dict[str, float]]:
    """A record, and its true hazards in a typical gap. Time is in infectious periods.

    Independent nodes always have a season, and half of their records unequal risks too.
    """
    seed, population = int(rng.integers(2**31)), int(rng.choice(sizes.populations))
    degree, count = int(rng.choice([4, 6, 8, 12])), int(np.exp(rng.uniform(*np.log(sizes.rows))))
    truth = network(rng.choice(["er", "ws", "ba"]), population, degree, seed) & has_links
    tau, gap = (
        rng.uniform(1.4, 2.2) / degree,
        rng.choice([0.2, 0.3, 0.5, 0.9, 1.6][: 4 + is_continuous]),
    )
    outside, season_spread = [(0, 0), (0.01, 0), (0.05, 0), (0.05, 0.7)][rng.integers(4)]
    spreads = [rng.choice([0, 0, 0.4])] * 3
    if not has_links:
        outside, season_spread, spreads = 0.17, rng.uniform(0.2, 1), [0, rng.choice([0, 1]), 0]
    if is_continuous:
        times = uneven_times(count, gap, seed) if rng.random() < 0.5 else gap * np.arange(count)
        season = random_season(season_spread, times, rng)
        record = snapshots(truth, times, seed, tau, outside, 1, spreads, season)
        hazards = np.median(np.diff(times)) * np.array([tau, 1, outside])
    else:
        season = random_season(season_spread, np.arange(float(count)), rng)
        record = in_steps(truth, count, seed, tau * gap, outside * gap, gap, spreads, season)
        hazards = -np.log1p(-gap * np.array([tau, 1, outside]))
    states = corrupt(record.states, rng, flipped=rng.choice([0, 0, 0.03]))
    density = hazard(truth.sum() / population / (population - 1))
    truths = dict(zip(WIDENED, [*hazards, density], strict=True))
    return record._replace(states=states), truths | {"season_spread": season_spread}


def trial(part: str, number: int, sizes: Sizes, seed: int) -> dict[str, Any]:
    """Every other record is of snapshots. Intervals and truths are hazards."""
    rng, is_continuous = named_rng(seed, "link checks", part, number), bool(number % 2)
    (truth, states, times), truths = random_record(
        sizes, rng, is_continuous=is_continuous, has_links=part != "independent"
    )
    estimate, conditions = unwidened(states, times, rng)
    pairs = np.triu_indices(len(truth), 1)
    linked, chances = truth[pairs], estimate.probabilities[pairs]
    called, sure, fitted = chances >= CALLED_AT, chances > SURE, estimate.parameters
    row = {"part": part, "number": number, "record": "snapshots" if is_continuous else "steps"}
    row |= {"population": len(truth), "rows": len(states), **conditions._asdict()}
    row |= {"called": called.sum(), "sure": sure.sum(), "sure_and_wrong": np.sum(sure & ~linked)}
    row["f1"] = 2 * np.sum(called & linked) / max(called.sum() + linked.sum(), 1)
    row["season_spread"] = fitted["season_spread"].median if "season_spread" in fitted else 0.0
    for name in WIDENED:
        row |= dict(
            zip((name, f"{name}_q05", f"{name}_q95"), map(hazard, fitted[name]), strict=True)
        )
    return row | {f"true_{name}": value for name, value in truths.items()}
