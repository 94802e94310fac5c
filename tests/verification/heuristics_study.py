"""What each heuristic of `exact` buys: the same records, with it and with it taken out.

It writes docs/published/reconstruction/heuristics.tsv, in about half an hour. With the names of
heuristics as arguments, it only prints their rows.
"""

import sys
import time
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd

sys.path.append(str(Path(__file__).resolve().parents[1]))

from published import publish
from sisnet.epidemics.discrete import corrupt
from sisnet.experiment.node_states.records import (
    in_steps,
    independent,
    network,
    snapshots,
    uneven_times,
    without_nodes,
)
from sisnet.reconstruction.exact import choice
from sisnet.reconstruction.exact.gibbs import exact

SEEDS = range(9)
FIRST_THAT_SUITS = choice.first_that_suits


def any_kind(seed, degree):
    return network(("er", "ws", "ba")[seed % 3], 100, degree, seed)


def flipped(record, share, seed):
    return record._replace(
        states=corrupt(record.states, np.random.default_rng(seed), flipped=share)
    )


def crowded(seed):
    return in_steps(network("ba", 100, 10, seed), 2000, seed, 0.15, recovery=0.4)


RECORDS = {
    "10% flipped": lambda s: flipped(in_steps(any_kind(s, 10), 2000, s), 0.1, s),
    "crowded": crowded,
    "crowded, 3% flipped": lambda s: flipped(crowded(s), 0.03, s),
    "unequal nodes": lambda s: in_steps(any_kind(s, 10), 1500, s, 0.1, 0.01, 0.6, [0.5] * 3),
    "30% unobserved": lambda s: without_nodes(in_steps(any_kind(s, 10), 3000, s), 0.3, s),
    "short, clean": lambda s: in_steps(any_kind(s, 10), 400, s),
    "snapshots with hubs": lambda s: snapshots(network("ba", 100, 8, s), 0.3 * np.arange(3000), s),
    "1,000 snapshots": lambda s: snapshots(any_kind(s, 8), uneven_times(1000, 1, s), s),
    "snapshots far apart": lambda s: snapshots(any_kind(s, 8), 2.0 * np.arange(3000), s),
    "700 even snapshots": lambda s: snapshots(any_kind(s, 8), np.arange(700.0), s),
    "450 close snapshots": lambda s: snapshots(
        network("er", 100, 12, s), uneven_times(450, 0.2, s), s, 0.147, 0.05
    ),
    "independent, a season": lambda s: independent(
        30, 1000, s, season=lambda t: 1 + 0.9 * np.sin(t / (3 + 2 * s))
    ),
}


def nothing(*_, **__):
    return False


# What takes each one out, and the records that it is meant for.
HEURISTICS = {
    "slack in the filter": (
        {"slack.LEAST_SLACK": 1e-4, "slack._WIDEST": 1e-4},
        ["unequal nodes", "snapshots with hubs"],
    ),
    "slack in the clean chain": ({"gibbs._SLACKS": ()}, ["crowded"]),
    "hindsight": ({"noisy_states._LEAST_FALSE_POSITIVES": 1}, ["10% flipped"]),
    "trades between hubs": (
        {"gibbs.trade_hubs": nothing}, ["snapshots with hubs", "crowded, 3% flipped"]
    ),
    "thinning out": (
        {"warm_up._thin_out": nothing},
        ["snapshots far apart", "1,000 snapshots"],
    ),
    "filling in": ({"gibbs.fill_in": nothing}, ["450 close snapshots"]),
    "outside risk that follows prevalence": (
        {"filtered_states.FilteredStates.free_tracking": nothing}, ["30% unobserved"]
    ),
    "a trial of snapshots": (
        {"gibbs.first_that_suits": lambda chains, *rest: FIRST_THAT_SUITS(chains[-1:], *rest)},
        ["700 even snapshots"],
    ),
    "the return to the clean chain": ({"gibbs.proves_needless": nothing}, ["short, clean"]),
    "the test for spread": ({"gibbs.shows_spread": lambda *_: True}, ["independent, a season"]),
}  # fmt: skip


def scores(name, seed):
    """`log_loss` is summed over the pairs, and `density_error` is that of the logarithm."""
    truth, states, times = RECORDS[name](seed)
    start = time.process_time()
    found = exact(states, np.random.default_rng(seed), times=times)
    seconds, pairs = time.process_time() - start, np.triu_indices(len(truth), 1)
    linked, chances = truth[pairs], found.probabilities[pairs]
    called, density = chances >= 0.5, found.parameters["density"].median
    return {
        "f1": 2 * np.sum(called & linked) / max(called.sum() + linked.sum(), 1),
        "false_links": np.sum(called & ~linked),
        "sure_and_wrong": np.sum((chances > 0.99) & ~linked),
        "log_loss": -np.log(np.where(linked, chances, 1 - chances).clip(1e-6)).sum(),
        "density_error": abs(np.log((density + 1e-3) / (linked.mean() + 1e-3))),
        "right_clock": ("tau" in found.parameters) == (times is not None),
        "seconds": seconds,
    }


@cache
def table(name, without=None):
    with ExitStack() as stack:
        for target, value in (HEURISTICS[without][0] if without else {}).items():
            stack.enter_context(patch(f"sisnet.reconstruction.exact.{target}", value))
        return pd.DataFrame([scores(name, seed) for seed in SEEDS], dtype=float)


def rows(heuristic):
    """Each score's mean with the heuristic and without, and the difference's standard error."""
    for name in HEURISTICS[heuristic][1]:
        kept, dropped = table(name), table(name, heuristic)
        for score in kept:
            yield {
                "heuristic": heuristic, "records": name, "score": score, "with": kept[score].mean(),
                "without": dropped[score].mean(), "error": (kept[score] - dropped[score]).sem(),
            }  # fmt: skip


if __name__ == "__main__":
    parts = []
    for heuristic in sys.argv[1:] or HEURISTICS:
        parts.append(pd.DataFrame(rows(heuristic)))
        print(parts[-1].round(3).to_string(index=False), flush=True)
    if not sys.argv[1:]:
        publish("reconstruction", "heuristics", pd.concat(parts))
