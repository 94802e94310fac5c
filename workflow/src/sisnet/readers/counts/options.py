"""What a user can say about a file of counts, where the file itself leaves a doubt."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from sisnet.runtime.errors import InputError

CHOICES = {
    "date_order": ("dmy", "mdy", "ymd"),
    "decimal": (".", ","),
    "count_unit": ("count", "fraction", "percent"),
    "count_kind": ("current", "new", "cumulative"),
    "week_system": ("iso", "mmwr", "none"),
}
# In place of a column's name, it leaves such a column unread.
NO_COLUMN = "none"
# For each column, the values that a row may have.
Where = dict[str, list[str]]


@dataclass(frozen=True)
class CountOptions:
    """Each field is the flag of the same name. None leaves the choice to the reader."""

    # A column's name, or its position from 1.
    time_column: str | None = None
    count_column: str | None = None
    series_column: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    count_unit: str | None = None
    encoding: str | None = None
    # A sheet's name, or its position from 1.
    sheet: str | None = None
    tested_column: str | None = None
    count_kind: str | None = None
    # Whatever `as_where` takes.
    where: Any = None
    week_system: str | None = None
    onset_column: str | None = None
    recovery_column: str | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            value, allowed = getattr(self, field.name), CHOICES.get(field.name)
            if allowed and value is not None and value not in allowed:
                listed = ", ".join(map(repr, allowed))
                raise InputError(f"{field.name} must be one of {listed}; got {value!r}")
            if value is not None:
                checked = as_where(value) if field.name == "where" else str(value)
                object.__setattr__(self, field.name, checked)


def as_where(given: Any) -> Where:
    """From "COLUMN=VALUE", a list of such, or a mapping of columns to a value or to several."""
    pairs = []
    if isinstance(given, Mapping):
        pairs = [(column, one) for column, values in given.items() for one in _each(values)]
    else:
        for condition in _each(given):
            column, equals, value = str(condition).partition("=")
            if not (equals and column.strip()):
                raise InputError(f"--where needs COLUMN=VALUE; got {condition!r}")
            pairs.append((column, value))
    where: Where = {}
    for column, value in pairs:
        where.setdefault(str(column).strip(), []).append("" if value is None else str(value))
    if isinstance(given, Mapping) and len(where) < len(given):
        raise InputError(f"--where needs at least one value for each column; got {given!r}")
    return where


def _each(given: Any) -> Iterable[Any]:
    return given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
