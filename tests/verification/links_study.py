"""The figures of docs/reconstruction.md. Name sections as arguments, or none for all: an hour."""

import sys
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np

sys.path.append(str(Path(__file__).resolve().parents[1]))

from true_states_chain import link_chances

from sisnet.experiment.node_states.records import (
    Record,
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

SECTIONS = ("unequal", "sampling", "short", "unobserved", "flipped", "limit")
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
    medians = (f"{key} {np.median([each[key].median for each in fitted]):.3f}" for key in names)
    print(f"{name}: F1 {np.mean(scores):.3f}, {wrong} of {sure} wrong;", *medians, flush=True)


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
        report(
            f"independent, {count}",
            lambda s, n=count: independent(60, n, s, spreads=(0, 1, 0.5)),
            20,
        )
    for spread in (0, 0.5):
        dynamics = {"recovery": 0.6, "outside": 0.01, "spreads": [spread] * 3}
        report(f"spreads of {spread}", steps("er", 3000, **dynamics))


def sampling():
    for gap in (0.1, 0.3, 0.5, 1, 2):
        report(f"5,000 snapshots {gap} apart", visits(gap))
    report("uneven, 0.3 apart", visits(0.3, uneven=True))
    for kind in KINDS[1:]:
        report(f"{kind}, 0.3 apart", visits(0.3, kind=kind))
    for gap in (0.3, 0.5, 1):
        report(f"500 periods, {gap} apart", visits(gap, round(500 / gap)))


def short():
    for count in (100, 500, 1000, 2000):
        report(f"{count:,} uneven, 0.5 apart", visits(0.5, count, uneven=True))


def unobserved():
    for kind in KINDS:
        report(f"{kind}, 10,000 steps", partly_seen(steps(kind, 10_000)))
    report("er, 2,000 steps", partly_seen(steps("er", 2000)))
    for kind in ("er", "ba"):
        report(f"{kind}, snapshots 0.3 apart", partly_seen(visits(0.3, kind=kind)))


def flipped():
    for name in CLASSES:
        report(name, lambda s, c=name: Record(*record_epidemic(flipped_trial(c), s)))


def flipped_trial(name):
    return Trial(name, 100, 10, 2000, 0.1, flipped=0.1)


def limit():
    """`kept` is the mean share of true links in a draw, which slow mixing does not bias."""
    pairs = np.triu_indices(100, 1)
    for name in CLASSES:
        rng = np.random.default_rng(0)
        truth, states = record_epidemic(replace(flipped_trial(name), flipped=0.0), 0)
        _, recorded = record_epidemic(flipped_trial(name), 0)

        def show(what, chances, truth=truth):
            f1 = 2 * truth[pairs][chances >= 0.5].sum() / ((chances >= 0.5).sum() + truth.sum() / 2)
            kept = 2 * chances[truth[pairs]].sum() / (chances.sum() + truth.sum() / 2)
            print(f"{what}: F1 {f1:.3f}, kept {kept:.3f}", flush=True)

        show(f"{name}, exact", infer_links(recorded, "exact", rng).probabilities[pairs])
        chain = link_chances(truth, states, recorded, 0.1, rng)
        for sweeps in (1000, 4000, 10_000, 25_000):
            show(f"  the next {sweeps:,} sweeps", sum(islice(chain, sweeps)) / sweeps)


if __name__ == "__main__":
    for section in sys.argv[1:] or SECTIONS:
        globals()[section]()
