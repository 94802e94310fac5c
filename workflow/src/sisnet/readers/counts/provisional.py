"""The marks on rows that are still to be completed."""

import re

from sisnet.readers.counts.names import is_series_name
from sisnet.readers.tables.cells import is_missing
from sisnet.readers.tables.grid import Grid
from sisnet.readers.vocabulary import says, says_only

_SHARE = re.compile(r"\d+(\.\d+)? ?%?").fullmatch


def provisional_cells(grid: Grid, index: int) -> set[str]:
    """The cells of a column that mark their rows as still to be completed."""
    name, doubts = grid.names[index], ("provisional", "partial")
    is_about = says(name, "final", *doubts) and says_only(name, "final", "status", *doubts)
    if is_about or says_only(name, "status"):
        cells = {cell for cell in set(grid.columns[index]) if not is_missing(cell)}
        if is_about and all(says_only(cell, "yes", "no") or cell == "*" for cell in cells):
            return {cell for cell in cells if says_only(cell, "no") == says(name, "final")}
        if says(name, "final") and cells and all(map(_SHARE, cells)):
            shares = {cell: float(cell.rstrip(" %")) for cell in cells}
            is_share = max(shares.values()) in (1, 100)
            return {c for c in cells if is_share and shares[c] < 0.9 * max(shares.values())}
        if found := {cell for cell in cells if says(cell, *doubts) or cell in ("p", "P")}:
            return found
    if is_series_name(name) or says(name, "stratum"):
        return set()
    words = [cell for cell in grid.spellings(index) if not cell[-1:].isdecimal()]
    return {cell for cell in words if says(cell, "provisional") or says_only(cell, "partial")}
