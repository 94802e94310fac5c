"""One Bayes factor from 27 visits. Brute force runs the forward algorithm on all 2ⁿ joint states,
for 32,768 draws of the priors, so its work more than doubles with each node.
"""

from functools import partial

import numpy as np
from timing import best_time

import sisnet
from visits import VISITS, epidemic, exact_factor, in_groups


def measure():
    rows = []
    for nodes, size, tau, outside in ((6, 3, 0.1, 0.03), (160, 8, 0.012, 0.012)):
        groups = np.arange(nodes) // size
        states = epidemic(in_groups(groups), VISITS, tau, outside, 0.15, np.random.default_rng(0))
        seconds, (found,) = best_time(partial(sisnet.compare, states, groups=groups, times=VISITS))
        row = {
            "task": f"{nodes} nodes in groups of {size}",
            "sisnet": f"{seconds:.2f} s, log factor {found.log_bayes_factor:.2f}",
        }
        if nodes < 10:
            slow, exact = best_time(
                partial(exact_factor, in_groups(groups), groups, VISITS, states), repeats=1
            )
            row["peer"], row["ratio"] = "brute force", f"{slow / seconds:.2g}×"
            row["peer_result"] = f"{slow:.1f} s, log factor {exact:.2f}"
        rows.append(row)
    return rows
