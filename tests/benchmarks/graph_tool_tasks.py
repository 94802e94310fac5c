"""graph-tool's side of the benchmarks. It is not on pip, so the system's Python runs this file:
the arguments are a task and an npz file of its inputs, and the result is printed as JSON.
"""

import json
import sys
import time

import graph_tool as gt
import numpy as np
from graph_tool.dynamics import SISState
from graph_tool.inference import EpidemicsBlockState

STEPS = (0.2, 0.1, 0.0667, 0.05, 0.04, 0.025, 0.02, 0.0125, 0.01)
# Either way from a rate times the step to a chance may be the more accurate.
CHANCES = (lambda amount: amount, lambda amount: -np.expm1(-amount))
BURN_IN = 4


def simulate(links, population, tau, tmax, level):
    """The least seconds for a unit of time, at a step whose endemic level is within 1%."""
    graph = gt.Graph(directed=False)
    graph.add_vertex(population)
    graph.add_edge_list(links)
    for step in STEPS:
        found = []
        for chance in CHANCES:
            half = graph.new_vp("int", vals=np.random.default_rng(0).permutation(population) % 2)
            state = SISState(graph, beta=chance(tau * step), gamma=chance(step), s=half)
            levels, began = [], time.process_time()
            for _ in range(tmax):
                state.iterate_sync(niter=round(1 / step))
                levels.append(state.get_state().a.mean())
            seconds = (time.process_time() - began) / tmax
            if abs(np.mean(levels[BURN_IN:]) / level - 1) < 0.01:
                found.append(seconds)
        if found:
            return {"seconds": min(found), "step": step}
    raise RuntimeError("no step is accurate")


def reconstruct(states, truth, beta, limit):
    """The seconds until its current network has an F1 of 0.99, or its best F1 by the limit."""
    empty = gt.Graph(directed=False)
    empty.add_vertex(len(truth))
    # It has no model of a restart, so each outbreak is a series of its own.
    outbreaks = np.split(states, np.flatnonzero(~states[:-1].any(axis=1)) + 1)
    series = [empty.new_vp("vector<int>", vals=list(one.T)) for one in outbreaks if len(one) > 1]
    began, best = time.process_time(), 0.0
    state = EpidemicsBlockState(empty, series, None, 1e-6, global_beta=beta, nested=False)
    while (seconds := time.process_time() - began) < limit and best < 0.99:
        # With β known and one block, only moves of links are of use.
        state.mcmc_sweep(r=1.0, p=0.0, xstep=0, niter=10, multiflip=False)
        links = state.get_graph().get_edges()
        best = max(best, 2 * truth[links[:, 0], links[:, 1]].sum() / (len(links) + truth.sum() / 2))
    return {"seconds": time.process_time() - began if best >= 0.99 else seconds, "f1": best}


if __name__ == "__main__":
    gt.openmp_set_num_threads(1)
    gt.seed_rng(1)
    np.random.seed(1)  # noqa: NPY002 (graph-tool draws from the global generator)
    inputs = {name: one if one.ndim else one.item() for name, one in np.load(sys.argv[2]).items()}
    print(json.dumps({"simulate": simulate, "reconstruct": reconstruct}[sys.argv[1]](**inputs)))
