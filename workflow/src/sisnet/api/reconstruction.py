"""The links of a network, from the states of its nodes over time."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from sisnet.api.checks import as_generator, as_word, as_words, check_whole
from sisnet.readers.states.options import StateOptions
from sisnet.readers.states.read import as_states
from sisnet.reconstruction.estimate import CALLED_AT, LISTED_FROM
from sisnet.reconstruction.frequencies import prevalences
from sisnet.reconstruction.methods import infer_links
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.interval import Interval
from sisnet.runtime.parallel import Progress
from sisnet.runtime.seeds import RngLike

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


@dataclass(frozen=True)
class Reconstruction:
    """How likely each pair of nodes is to be linked.

    - `labels`: the nodes' names, in the order of the arrays.
    - `probabilities`: a symmetric matrix of the chance of each link.
    - `prevalence`: the share of the steps at which each node was infected.
    - `parameters`: the epidemic's, each with its `median`, `q05` and `q95`. An epidemic in
      continuous time also has `tau`, `gamma` and `outside`, per unit of the table's time.
      `season_spread` is there if the risk from outside was found to change over time.
    - `r_hat`: for "niifm", the largest over its parameters; else None.
    - `method`, `warnings`: how it was found, and reasons not to trust it.
    """

    method: str
    labels: tuple[str, ...]
    probabilities: Floats
    prevalence: Floats
    parameters: Mapping[str, Interval]
    r_hat: float | None
    warnings: tuple[str, ...]

    def pairs(self, at_least: float = CALLED_AT) -> Ints:
        """The pairs at least this likely, as rows of two positions, the likeliest first."""
        found = np.argwhere(np.triu(self.probabilities >= at_least, 1))
        return found[np.argsort(-self.probabilities[found[:, 0], found[:, 1]], kind="stable")]

    def to_frame(self, at_least: float = LISTED_FROM) -> "pd.DataFrame":
        """The columns source, target and probability, each pair once, the likeliest first."""
        import pandas as pd

        first, second = self.pairs(at_least).T
        names, chances = np.array(self.labels, object), self.probabilities[first, second]
        return pd.DataFrame(
            {"source": names[first], "target": names[second], "probability": chances}
        )

    def to_networkx(self, at_least: float = CALLED_AT) -> "nx.Graph":
        """All nodes, and the links with this probability or more, each with its `probability`."""
        import networkx as nx

        graph = nx.empty_graph(self.labels)
        for i, j in self.pairs(at_least):
            chance = float(self.probabilities[i, j])
            graph.add_edge(self.labels[i], self.labels[j], probability=chance)
        return graph

    def ranking(self) -> "pd.DataFrame":
        """The nodes by falling expected degree, with their centralities among the called links."""
        import pandas as pd

        from sisnet.networks.centrality import centralities

        columns = {
            "node": self.labels,
            "expected_degree": self.probabilities.sum(axis=1),
            **centralities(self.probabilities >= CALLED_AT, self.prevalence),
            "prevalence": self.prevalence,
        }
        return pd.DataFrame(columns).sort_values(
            "expected_degree", ascending=False, kind="stable", ignore_index=True
        )


def reconstruct(
    states: Any,
    *,
    method: str = "exact",
    rows: str | None = None,
    time_column: str | int | None = None,
    node_column: Any = None,
    state_column: str | int | None = None,
    date_order: str | None = None,
    positive: Any = None,
    negative: Any = None,
    missing: Any = None,
    rng: RngLike = 0,
    jobs: int = 1,
    progress: Progress | None = None,
) -> Reconstruction:
    """Infer who is linked to whom from each node's states over time.

    - `states`: an array, a data frame or a path, with a row for each step and a column for each
      node: 1 infected, 0 susceptible, NaN missing. A table may also have a row for each node or
      for each test, and signs or words for the states. Its times may be uneven.
    - `method`: "exact", "niifm", "em" or "lasso".
    - `rows`: "steps", "nodes" or "tests", where the table leaves a doubt; `time_column`,
      `node_column`, `state_column` and `date_order` settle others. Positions count from 1.
    - `positive`, `negative`, `missing`: a value, or several, that mean infected, susceptible and
      unknown.

    >>> reconstruct([[1, 0, 0], [0, 1, 0]] * 50).pairs()
    array([[0, 1]])
    """
    check_whole("jobs", jobs, 1)
    generator = as_generator(rng)
    reading = StateOptions(
        rows=rows, time_column=as_word(time_column), node_column=as_words(node_column),
        state_column=as_word(state_column), date_order=date_order, positive=as_words(positive),
        negative=as_words(negative), missing=as_words(missing),
    )  # fmt: skip
    record = as_states(states, reading)
    estimate = infer_links(
        record.states,
        method,
        generator,
        times=record.times,
        labels=record.labels,
        jobs=jobs,
        progress=progress or (lambda share: None),
    )
    return Reconstruction(
        method,
        record.labels,
        estimate.probabilities,
        prevalences(record.states),
        estimate.parameters,
        estimate.r_hat,
        (*record.warnings, *estimate.warnings),
    )
