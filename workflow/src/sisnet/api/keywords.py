"""Python's values for the keywords of `simulate` and `reconstruct`."""

from collections.abc import Iterable
from typing import Any

from sisnet.api.checks import is_real
from sisnet.readers.tables.cells import cell_text
from sisnet.runtime.errors import InputError

# Keeps the total rate of events finite.
_LARGEST_REAL = 1e100


def as_word(given: Any) -> str | None:
    """A name, a position or a cell, as it would be typed after a flag."""
    return None if given is None else cell_text(given)


def as_words(given: Any) -> list[str] | None:
    """One such value, or several."""
    if given is None:
        return None
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    return [*map(cell_text, [given] if is_one else given)]


def check_real(name: str, value: Any, *, above_zero: bool) -> None:
    if not is_real(value) or value < 0 or (above_zero and value == 0):
        bound = "above" if above_zero else "of at least"
        raise InputError(f"{name} must be a number {bound} 0; got {value!r}")
    if value > _LARGEST_REAL:
        raise InputError(f"{name} must be at most {_LARGEST_REAL:g}; got {value:g}")
