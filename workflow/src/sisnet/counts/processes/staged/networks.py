"""The degrees of the networks that `fit` allows: gamma or lognormal, from equal to very unequal.

No network is built, so the tables for a new population take a twentieth of a second.
"""

import numpy as np

from sisnet.counts.processes.sir.networks import Network, network_of
from sisnet.runtime.arrays import Floats

# Before the degrees are cut to those that a simple graph can have, which narrows them.
_DEGREE_CVS = (0.2, 0.35, 0.55, 0.8, 1.1, 1.6, 3.0)
_POINTS = np.linspace(-5, 5, 41)


def smooth_family(degrees: Floats, nodes: int) -> list[Network]:
    """For each mean degree, networks from regular on. The two tails take turns."""
    networks = []
    for index, degree in enumerate(degrees):
        networks.append(network_of(np.array([degree]), np.ones(1)))
        most = max(min(0.9 * (nodes - 1), 3 * np.sqrt(nodes * degree)), 1.05 * degree)
        for degree_cv in _DEGREE_CVS:
            values, shares = _spread(degree_cv, is_gamma=index % 2 == 1)
            for _ in range(8):
                values = values * degree / (shares @ values.clip(1, most))
            networks.append(network_of(values.clip(1, most), shares, nodes))
    return networks


def _spread(degree_cv: float, *, is_gamma: bool) -> tuple[Floats, Floats]:
    """Rising values, even in their logarithm, and their shares."""
    logs, log_shares = np.sqrt(np.log1p(degree_cv**2)) * _POINTS, -(_POINTS**2) / 2
    if is_gamma:
        shape = degree_cv**-2
        log_shares = shape * (logs - np.exp(logs))
        # The lowest value stands for the long tail below it.
        log_shares[0] -= np.log(-np.expm1(-shape * (logs[1] - logs[0])))
    shares = np.exp(log_shares - log_shares.max())
    return np.exp(logs), shares / shares.sum()
