"""One simulated epidemic, and then ten times its rows, its series or its population. More rows lie
closer together over the same days. The memory is the most that arrays and objects take at once,
without Python, the libraries and the tables.
"""

import tracemalloc
from functools import partial

from timing import best_time

import sisnet

USUAL = {"rows": 60, "series": 1, "population": 2000}
DISEASES = {
    "sir": ({"tau": 0.09, "latent": 3, "stages": 2, "count_kind": "new"}, {"latent": 3}),
    "sis": ({"tau": 0.06}, {}),
}


def cost(disease, rows, series, population, *, pool=False):
    simulated, told = DISEASES[disease]
    data = sisnet.simulate(
        "erdos_renyi", population=population, mean_degree=10, gamma=0.25, tmax=60, points=rows + 1,
        initial=population // 200, runs=series, disease=disease, **simulated,
    ).series  # fmt: skip
    work = partial(
        sisnet.fit_each, data, population=population, disease=disease, infectious=4, pool=pool
    )
    seconds = best_time(partial(work, **told), 2)[0]
    tracemalloc.start()
    work(**told)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def measure():
    rows = []
    for disease in DISEASES:
        usual = cost(disease, **USUAL)
        task = "{}, {rows} rows, N = {population:,}".format(disease.upper(), **USUAL)
        rows.append({"task": task, "sisnet": "{:.2f} s, {:.0f} MB".format(*usual)})
        for name, pool in (*((name, False) for name in USUAL), ("series", True)):
            found = cost(disease, **USUAL | {name: 10 * USUAL[name]}, pool=pool)
            ratios = (one / own for one, own in zip(found, usual, strict=True))
            rows.append(
                {
                    "task": f"{disease.upper()}, ten times the {name}" + ", pooled" * pool,
                    "sisnet": "{:.2f} s, {:.0f} MB".format(*found),
                    "ratio": "{:.1f}× the time, {:.1f}× the memory".format(*ratios),
                }
            )
    return rows
