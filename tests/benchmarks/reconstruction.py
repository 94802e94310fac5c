"""Reconstruction at the size of Jin et al. (2026) and at 2,000 nodes. graph-tool is told the true
β, gets nearly all its moves on links, and is stopped as soon as its network has an F1 of 0.99,
which only the truth can tell. Their time is of Stan on their own machine, so it has no ratio.
"""

import time
import tracemalloc

import numpy as np
from graph_tool_peer import ask_graph_tool

from sisnet.experiment.reconstruction.scores import link_scores
from sisnet.experiment.reconstruction.trials import Trial, record_epidemic
from sisnet.reconstruction.methods import infer_links

# Method, nodes, steps, share flipped, and the seconds in Jin et al. 2026.
CASES = [
    ("exact", 100, 10_000, 0.0, None),
    ("exact", 100, 10_000, 0.1, None),
    ("niifm", 100, 10_000, 0.0, 966),
    ("exact", 2000, 20_000, 0.0, None),
]


def graph_tool_cells(states, truth, beta, our_seconds):
    found = ask_graph_tool("reconstruct", states=states, truth=truth, beta=beta, limit=120)
    if not found:
        return {}
    return {
        "peer": "graph-tool",
        "peer_result": f"{found['seconds']:.1f} s, F1 {found['f1']:.4f}",
        "ratio": f"{found['seconds'] / our_seconds:,.0f}×",
    }


def measure() -> list[dict]:
    rows = []
    for method, nodes, steps, flipped, published in CASES:
        trial = Trial("erdos_renyi", nodes, 10, steps, 0.1, flipped=flipped)
        truth, states = record_epidemic(trial, seed=0)
        rng, large = np.random.default_rng(0), nodes > 1000
        infer_links(states[:1000, :20].copy(), method, rng)
        # Tracing slows the small fits, whose memory is of no interest.
        if large:
            tracemalloc.start()
        start = time.process_time()
        estimate = infer_links(states, method, rng)
        seconds = time.process_time() - start
        memory = f", {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB of arrays" if large else ""
        tracemalloc.stop()
        f1 = link_scores(truth, estimate.probabilities)["f1"]
        faults = f", {flipped:.0%} flipped" if flipped else ""
        rows.append(
            {
                "task": f"Links of {nodes:,} nodes from {steps:,} steps{faults}, {method}",
                "sisnet": f"{seconds:.2f} s{memory}, F1 {f1:.4f}",
                "peer": "NIIFM as published" if published else "",
                "peer_result": f"{published} s" if published else "",
            }
        )
        if method == "exact" and not (flipped or large):
            rows[-1] |= graph_tool_cells(states, truth, trial.beta, seconds)
    return rows
