"""The columns that put each node in a group, such as its pen or its household."""

from collections.abc import Iterable, Sequence

from sisnet.readers.files import clean_name
from sisnet.readers.networks.labels import plain_number
from sisnet.readers.states.head import Head
from sisnet.readers.states.options import StateOptions
from sisnet.readers.tables.cells import is_missing, quoted
from sisnet.storage.tables import from_text


def group_name(cell: str) -> str:
    """Empty for no group. 2.0 is 2, as a column of numbers with a gap is written so."""
    name = from_text(clean_name(cell))
    return "" if is_missing(name) else plain_number(name)


class GroupColumns:
    """Gathers them row by row. A node's group need be written in only one of its rows."""

    def __init__(self, head: Head, options: StateOptions) -> None:
        self._head = head
        self.places = head.find_all(options.groups, "--groups")
        for place in self.places:
            if self.places.count(place) > 1:
                raise head.table.error(f"--groups names {self._title(place)!r} twice")
        # The first row of each node with each cell.
        self._rows: list[dict[tuple[int, str], int]] = [{} for _ in self.places]

    def note(self, number: int, node: int, cells: list[str]) -> None:
        for place, rows in zip(self.places, self._rows, strict=True):
            rows.setdefault((node, cells[place]), number)

    def of_nodes(
        self, labels: Sequence[str], positions: Iterable[int] | None = None
    ) -> dict[str, tuple[str, ...]]:
        """`positions` leads from the nodes as they were noted to `labels`, if some were merged."""
        position = list(range(len(labels)) if positions is None else positions)
        found = {}
        for place, rows in zip(self.places, self._rows, strict=True):
            groups, firsts = [""] * len(labels), [0] * len(labels)
            for (noted, cell), number in rows.items():
                node, group = position[noted], group_name(cell)
                if not groups[node]:
                    groups[node], firsts[node] = group, number
                elif group not in ("", groups[node]):
                    raise self._head.table.error(
                        f"the node {quoted(labels[node])} has "
                        f"{quoted(group)} in column {quoted(self._title(place))}, but "
                        f"{quoted(groups[node])} in row {firsts[node]}; a node must stay in one "
                        "group, so keep a period without moves. If nodes are numbered within "
                        "their groups, give --node-column both columns",
                        number,
                    )
            found[self._title(place)] = tuple(groups)
        return found

    def _title(self, place: int) -> str:
        name = self._head.names[place]
        return name if name and self._head.names.count(name) == 1 else f"column {place + 1}"
