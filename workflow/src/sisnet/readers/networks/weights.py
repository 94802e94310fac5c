"""The weights of edges, which are read only for --min-weight."""

import math
import re
from array import array
from collections.abc import Mapping

import numpy as np

from sisnet.readers.networks.options import NetworkOptions
from sisnet.readers.tables.cells import name_words, quoted
from sisnet.runtime.arrays import Floats
from sisnet.runtime.errors import InputError

_WEIGHT_WORDS = frozenset({
    "weight", "weights", "w", "value", "count", "counts", "contacts", "n", "freq", "frequency",
    "duration", "strength",
})  # fmt: skip
# Not 1,200, which has two readings.
_DECIMAL_COMMA = re.compile(r"-?(0,\d+|\d+,(\d{1,2}|\d{4,}))")


def is_weight_name(name: str) -> bool:
    return not _WEIGHT_WORDS.isdisjoint(name_words(name))


def parse_weight(cell: str | None, place: str) -> float:
    """An edge without a weight counts as one contact."""
    if cell is None:
        return 1.0
    text = cell.strip()
    try:
        weight = float(text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text)
    except ValueError:
        weight = math.nan
    if not math.isfinite(weight):
        raise InputError(
            f"{place}: the weight {quoted(text)} is not a plain number; "
            "mend it, or see --weight-column"
        )
    return weight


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
        self._keys = [self._wanted.lower()] if self._wanted else ["weight", "value"]
        self._values = array("d")
        self._used: str | None = None

    def add(self, attributes: Mapping[str, str]) -> None:
        named = {key.lower(): value for key, value in attributes.items()}
        key = next(filter(named.__contains__, self._keys), None)
        self._used = self._used or key
        place = f"{self._source}, edge {len(self._values) + 1}"
        self._values.append(parse_weight(key and named[key], place))

    def checked(self) -> Floats | None:
        if self._wanted not in (None, "none") and not self._used:
            raise InputError(
                f"{self._source}: --weight-column names {self._wanted!r}, but no edge has that"
            )
        return np.frombuffer(self._values) if self._values else None

    @property
    def in_words(self) -> str:
        if not self._values:
            return ""
        return f"; weights from {quoted(self._used)}" if self._used else "; each edge weighs 1"
