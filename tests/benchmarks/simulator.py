"""Infections and recoveries a second, at mean degree 10, τ = 0.3 and γ = 1, from half infected.
sisnet also records the time and the S–I links at each count. dynSIS's time to load the network is
left out. graph-tool is not exact: it gets the longest time step that keeps the endemic level within
1%. Neither reports events, so both are credited with sisnet's number.

The lead over the best exact peer is about 5×. That peer is spreading_CR, a C++ library that
comes as source only. In a separate trial on these two networks it was about a fifth as fast as
sisnet; `make bench` does not run it.
"""

import contextlib
import io
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import EoN
import numpy as np
from graph_tool_peer import ask_graph_tool
from timing import best_time

from sisnet.epidemics.gillespie import run_outbreaks
from sisnet.epidemics.occupancy import new_occupancy
from sisnet.networks.classes import class_title, generate
from sisnet.networks.graph import to_networkx

TAU = 0.3
MILLION_NODES = """
import resource, sisnet
sisnet.simulate("barabasi_albert", population=10**6, mean_degree=10, tau=0.3, gamma=1, tmax=3)
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def ours(graph, tmax):
    return run_outbreaks(
        graph, tau=TAU, gamma=1.0, initial=graph.population // 2, times=np.array([tmax]),
        rng=np.random.default_rng(0), occupancy=new_occupancy(graph.population),
    ).events  # fmt: skip


def eon_speed(graph):
    network = to_networkx(graph)
    seconds, (times, *_) = best_time(lambda: EoN.fast_SIS(network, TAU, 1.0, rho=0.5, tmax=40))
    return len(times) / seconds


def dynsis_speed(graph, tmax):
    with contextlib.redirect_stdout(io.StringIO()):
        from dynSIS import SimulationArgs, run_simulation
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "links.txt")
        np.savetxt(path, graph.links + 1, "%d")

        def run(until):
            network = ("fortran-edgelist", str(path), True)  # True: links work both ways.
            options = {"tmax": until, "n_samples": 1, "initial_condition": ("fraction", 0.5)}
            result = run_simulation(SimulationArgs(network=network, **options), TAU, 1.0).temporal
            # Crediting it with our events is fair only if it ran the same endemic epidemic.
            assert result.t[-1] > until - 2 and 0.5 < result.rho_avg[-1] < 0.7

        short, long = (best_time(partial(run, until))[0] for until in (4, tmax))
    return (ours(graph, tmax) - ours(graph, 4)) / (long - short)


def graph_tool_speed(graph, tmax):
    """By the name of its setting; empty without graph-tool."""
    exact = run_outbreaks(
        graph, tau=TAU, gamma=1.0, initial=graph.population // 2, times=np.arange(5.0, tmax + 1),
        rng=np.random.default_rng(0),
    )  # fmt: skip
    found = ask_graph_tool(
        "simulate", links=graph.links, population=graph.population, tau=TAU, tmax=tmax,
        level=exact.counts.mean() / graph.population,
    )  # fmt: skip
    if not found:
        return {}
    return {f"graph-tool, step {found['step']}": exact.events / tmax / found["seconds"]}


def measure():
    rows = []
    for name, population, tmax in (("erdos_renyi", 1000, 2000), ("barabasi_albert", 100_000, 15)):
        graph = generate(name, population, 10, np.random.default_rng(0))
        seconds, events = best_time(partial(ours, graph, 2 * tmax), repeats=7)
        peers = {"EoN fast_SIS": eon_speed(graph)} if population == 1000 else {}
        try:
            peers["dynSIS"] = dynsis_speed(graph, tmax)
        except RuntimeError as error:
            print(
                f"dynSIS is left out; it needs libgfortran5 and its PATH. {error}", file=sys.stderr
            )
        peers |= graph_tool_speed(graph, tmax)
        rows += [
            {
                "task": f"{class_title(name)}, N = {population:,}",
                "sisnet": f"{events / seconds / 1e6:.1f} million",
                "peer": peer,
                "peer_result": f"{speed / 1e6:.3f} million",
                "ratio": f"{events / seconds / speed:.3g}×",
            }
            for peer, speed in peers.items()
        ]
    kilobytes = int(subprocess.check_output([sys.executable, "-c", MILLION_NODES]))
    return [
        *rows,
        {"task": "Peak memory with a million nodes", "sisnet": f"{kilobytes / 1024:.0f} MB"},
    ]
