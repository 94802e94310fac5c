"""`exact` on other records than those of Jin et al. (2026), for docs/published/links.

Name sections as arguments, or none for all, which takes an hour. The networks have 100 nodes. In
steps the mean degree is 10 and β = 0.1. In snapshots it is 8 and τ/γ = 0.22, and the gaps are in
infectious periods.
"""

import sys
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np

sys.path.append(str(Path(__file__).resolve().parents[1]))

from true_states_chain import link_chances

from published import publish
from sisnet.experiment.node_states.records import (
    in_steps,
    independent,
    network,
    snapshots,
    uneven_times,
    without_nodes,
)
from sisnet.experiment.reconstruction.scores import link_scores
from sisnet.experiment.reconstruction.trials import Trial, record_epidemic
from sisnet.reconstruction.methods import infer_links

SECTIONS = ("unequal", "sampling", "short", "unobserved", "limit")
KINDS = ("er", "ws", "ba")
CLASSES = ("erdos_renyi", "watts_strogatz", "barabasi_albert")


def report(name, make, files=10):
    """Mean F1, the wrong links among those above 0.99, and the median of each parameter."""
    scores, fitted, wrong, sure = [], [], 0, 0
    for seed in range(files):
        truth, states, times = make(seed)
        found = infer_links(states, "exact", np.random.default_rng(seed), times=times)
        is_sure = np.triu(found.probabilities > 0.99)
        wrong, sure = wrong + (is_sure & ~truth).sum(), sure + is_sure.sum()
        scores.append(link_scores(truth, found.probabilities)["f1"] if truth.any() else np.nan)
        fitted.append(found.parameters)
    names = [name for name in fitted[0] if all(name in each for each in fitted)]
    medians = {key: np.median([each[key].median for each in fitted]) for key in names}
    counts = {"records": files, "f1": np.mean(scores), "sure": sure, "sure_and_wrong": wrong}
    return {"record": name} | counts | medians


def visits(gap, count=5000, kind="er", uneven=False):
    def make(seed):
        times = uneven_times(count, gap, seed) if uneven else gap * np.arange(count)
        return snapshots(network(kind, 100, 8, seed), times, seed)

    return make


def steps(kind, count, **dynamics):
    return lambda seed: in_steps(network(kind, 100, 10, seed), count, seed, **dynamics)


def partly_seen(make):
    return lambda seed: without_nodes(make(seed), 0.3, seed)


def unequal():
    for count in (30, 300, 3000):
        yield report(
            f"independent, {count}",
            lambda s, n=count: independent(60, n, s, spreads=(0, 1, 0.5)),
            20,
        )
    for spread in (0, 0.5):
        dynamics = {"recovery": 0.6, "outside": 0.01, "spreads": [spread] * 3}
        yield report(f"spreads of {spread}", steps("er", 3000, **dynamics))


def sampling():
    for gap in (0.1, 0.3, 0.5, 1, 2):
        yield report(f"5,000 snapshots {gap} apart", visits(gap))
    yield report("uneven, 0.3 apart", visits(0.3, uneven=True))
    for kind in KINDS[1:]:
        yield report(f"{kind}, 0.3 apart", visits(0.3, kind=kind))
    for gap in (0.3, 0.5, 1):
        yield report(f"500 periods, {gap} apart", visits(gap, round(500 / gap)))


def short():
    for count in (100, 500, 1000, 2000):
        yield report(f"{count:,} uneven, 0.5 apart", visits(0.5, count, uneven=True))


def unobserved():
    for kind in KINDS:
        yield report(f"{kind}, 10,000 steps", partly_seen(steps(kind, 10_000)))
    yield report("er, 2,000 steps", partly_seen(steps("er", 2000)))
    for kind in ("er", "ba"):
        yield report(f"{kind}, snapshots 0.3 apart", partly_seen(visits(0.3, kind=kind)))


def flipped_trial(name):
    return Trial(name, 100, 10, 2000, 0.1, flipped=0.1)


def limit():
    """What flipped states can tell at best: `exact` beside a chain that approximates nothing.

    That chain is told the rates and starts at the truth, which it takes some 10,000 sweeps to
    forget. `kept` is the mean share of true links in a draw, which slow mixing does not bias.
    """
    pairs = np.triu_indices(100, 1)
    for name in CLASSES:
        rng = np.random.default_rng(0)
        truth, states = record_epidemic(replace(flipped_trial(name), flipped=0.0), 0)
        _, recorded = record_epidemic(flipped_trial(name), 0)

        def row(what, chances, truth=truth, name=name):
            f1 = 2 * truth[pairs][chances >= 0.5].sum() / ((chances >= 0.5).sum() + truth.sum() / 2)
            kept = 2 * chances[truth[pairs]].sum() / (chances.sum() + truth.sum() / 2)
            return {"network_class": name, "method": what, "f1": f1, "kept": kept}

        yield row("exact", infer_links(recorded, "exact", rng).probabilities[pairs])
        chain = link_chances(truth, states, recorded, 0.1, rng)
        for sweeps in (1000, 4000, 10_000, 25_000):
            yield row(f"the next {sweeps:,} sweeps", sum(islice(chain, sweeps)) / sweeps)


if __name__ == "__main__":
    for section in sys.argv[1:] or SECTIONS:
        publish("links", section, globals()[section]())
