"""What a user can say about a file of node states. Light to import."""

from collections.abc import Sequence
from dataclasses import dataclass

from sisnet.readers.counts.options import CHOICES, check_choice
from sisnet.runtime.errors import InputError

# What a row stands for.
ROWS = ("steps", "nodes", "tests")


@dataclass(frozen=True)
class StateOptions:
    """Each field is the flag of the same name. None leaves the choice to the reader."""

    # Whether the first row is a header.
    header: bool | None = None
    # A column's name, or its position from 1.
    time_column: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    rows: str | None = None
    # Several columns name a node together, as a pen and a number in it do.
    node_column: Sequence[str] | None = None
    # With a row for each node, how the names of the visits' columns start.
    state_column: str | None = None
    date_order: str | None = None
    # Spellings of the states, which overrule the usual ones.
    positive: Sequence[str] | None = None
    negative: Sequence[str] | None = None
    missing: Sequence[str] | None = None
    # Columns that each put the nodes in groups.
    groups: Sequence[str] | None = None

    def __post_init__(self) -> None:
        check_choice("rows", self.rows, ROWS)
        check_choice("date_order", self.date_order, CHOICES["date_order"])
        if self.rows == "steps" and (self.node_column or self.state_column):
            raise InputError("--node-column and --state-column do not go with --rows steps")
        if self.rows == "nodes" and self.time_column:
            raise InputError("--time-column does not go with --rows nodes")
