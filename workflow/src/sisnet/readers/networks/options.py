"""What a user can say about a network's file. Light to import."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real

from sisnet.runtime.errors import InputError

NETWORK_FORMATS = ("edges", "adjacency", "mtx", "gml", "graphml", "gexf", "pajek", "mat")


@dataclass(frozen=True)
class NetworkOptions:
    """Each field is the flag of the same name. None leaves the choice to the reader."""

    format: str | None = None
    # Whether the first row of an edge list or an adjacency matrix is a header.
    header: bool | None = None
    # The matrix to take from a MATLAB file.
    variable: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    # Two columns, each by name or by position from 1.
    node_columns: Sequence[str] | None = None
    min_weight: float | None = None
    # A column, or an attribute of the edges; "none" counts each contact as 1.
    weight_column: str | None = None
    # The labels that stand for nobody, in place of the usual ones.
    missing: Sequence[str] | None = None
    # One of several graphs in a file, by name or by position from 1.
    graph: str | None = None

    def __post_init__(self) -> None:
        least = self.min_weight
        if least is not None and not (isinstance(least, Real) and 0 < least < math.inf):
            raise InputError(f"min_weight must be a number above 0; got {least!r}")
        if self.weight_column is not None and least is None:
            raise InputError("--weight-column needs --min-weight; otherwise weights are ignored")
        if self.node_columns is not None and len(self.node_columns) != 2:
            raise InputError(
                f"--node-columns needs two columns, as in 2,3; got {len(self.node_columns)}"
            )

    def refuse_all_but(self, source: str, what: str, *used: str) -> None:
        """A flag that would change the network must not pass unheeded."""
        for name in ("node_columns", "min_weight", "weight_column", "missing", "graph"):
            if name not in used and getattr(self, name) is not None:
                raise InputError(f"{source}: --{name.replace('_', '-')} does not apply to {what}")
