"""The weights of edges, which are read only for --min-weight."""

import re
from array import array
from collections.abc import Mapping

import numpy as np

from sisnet.readers.networks.options import NetworkOptions
from sisnet.readers.tables import cells as spelling
from sisnet.readers.tables.cells import Column, numbers_among, quoted
from sisnet.readers.vocabulary import ENTRIES
from sisnet.runtime.arrays import Floats
from sisnet.runtime.errors import InputError


class Weights:
    """Gathers them as they are written, since only all together show what 1.200 means."""

    def __init__(self, source: str, place: str = "row", delimiter: str = ",") -> None:
        self._source, self._place, self._delimiter = source, place, delimiter
        # Each spelling's position, and where it first stood.
        self._spellings: dict[str, tuple[int, int]] = {}
        self.codes = array("I")

    def add(self, cell: str | None, number: int) -> None:
        """An edge without a weight counts as one contact."""
        text = "1" if cell is None else cell.strip()
        self.codes.append(self._spellings.setdefault(text, (len(self._spellings), number))[0])

    def numbers(self) -> Floats:
        firsts = [number for _, number in self._spellings.values()]
        column = Column(self._source, "", firsts, list(self._spellings))
        values = weights_in(column, self._place, self._delimiter)
        return values[np.frombuffer(self.codes, np.uint32)]


def weights_in(column: Column, place: str = "row", delimiter: str = ",") -> Floats:
    """Every cell must be a number. `place` is what the column's rows count."""
    mark, doubt = spelling.shown_decimal_mark(column), spelling.doubtful_cell(column)
    values = numbers_among(column, mark or ".")[0]
    wrong = [(at, "is not a plain number") for at in np.flatnonzero(np.isnan(values)).tolist()]
    if doubt and not mark and (doubt[1] == "," or delimiter == ";"):
        wrong.append((doubt[0], "may have decimals or a thousands separator"))
    for at, cause in wrong:
        raise InputError(
            f"{column.source}, {place} {column.rows[at]}: the weight {column.shown(at)} {cause}; "
            "mend it, or see --weight-column"
        )
    return values


def weight_cell(cells: list[str], column: int, key: str | None) -> str | None:
    """The cell of a row's weight, or its entry `key` in what networkx writes: {'weight': 2}."""
    if key is None:
        return cells[column] if column < len(cells) and cells[column] != "#" else None
    entry = rf"['\"]{re.escape(key)}['\"]: *(?:np\.\w+\()?([^\s,)}}]+)"
    found = re.search(entry, " ".join(cells[column:]))
    return found[1] if found else None


class EdgeWeights:
    """Gathers the weights of edges that have named attributes."""

    def __init__(self, source: str, options: NetworkOptions) -> None:
        self._source, self._wanted = source, options.weight_column
        self._keys = [self._wanted.lower()] if self._wanted else ENTRIES["weight_keys"]
        self._values = Weights(source, "edge")
        self._used: str | None = None

    def add(self, attributes: Mapping[str, str]) -> None:
        named = {key.lower(): value for key, value in attributes.items()}
        key = next(filter(named.__contains__, self._keys), None)
        self._used = self._used or key
        self._values.add(key and named[key], len(self._values.codes) + 1)

    def checked(self) -> Floats | None:
        if self._wanted not in (None, "none") and not self._used:
            raise InputError(
                f"{self._source}: --weight-column names {self._wanted!r}, but no edge has that"
            )
        return self._values.numbers() if self._values.codes else None

    @property
    def in_words(self) -> str:
        if not self._values.codes:
            return ""
        return f"; weights from {quoted(self._used)}" if self._used else "; each edge weighs 1"
