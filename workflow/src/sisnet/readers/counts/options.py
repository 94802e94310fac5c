"""What a user can say about a file of counts, where the file itself leaves a doubt."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from numbers import Integral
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
# The flag that names the columns of each role.
FLAGS = {
    "time": "--time-column",
    "count": "--count-column",
    "series": "--series-column",
    "tested": "--tested-column",
    "recovered": "--recovery-column",
    "strata": "--sum-over",
}
# For each column, the values that a row may have.
Where = dict[str, list[str]]


@dataclass(frozen=True)
class CountOptions:
    """Each field is the flag of the same name. None leaves the choice to the reader."""

    # A column's name, or its position from 1.
    time_column: str | None = None
    # One column, or several that are added up.
    count_column: Any = None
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
    sum_over: Any = None
    drop_last: int | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            if (value := getattr(self, field.name)) is not None:
                check_choice(field.name, value, CHOICES.get(field.name))
                object.__setattr__(self, field.name, _CHECKS.get(field.name, str)(value))

    @property
    def columns(self) -> dict[str, tuple[str, ...]]:
        """By role, the columns that were named for it; none where it is to go without."""
        given = {role: getattr(self, flag[2:].replace("-", "_")) for role, flag in FLAGS.items()}
        return {
            role: () if names == NO_COLUMN and role in ("tested", "recovered") else _names(names)
            for role, names in given.items()
            if names not in (None, ())
        }


def check_choice(name: str, value: Any, allowed: tuple[str, ...] | None) -> None:
    if allowed and value is not None and value not in allowed:
        raise InputError(f"{name} must be one of {', '.join(map(repr, allowed))}; got {value!r}")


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


def _names(given: Any) -> tuple[str, ...]:
    return tuple(map(str, _each(given)))


def _rows(given: Any) -> int:
    if isinstance(given, bool) or not isinstance(given, Integral) or int(given) < 0:
        raise InputError(f"drop_last must be a whole number of rows, from 0 up; got {given!r}")
    return int(given)


_CHECKS: dict[str, Any] = {
    "where": as_where, "count_column": _names, "sum_over": _names, "drop_last": _rows,
}  # fmt: skip
