"""Counts over time, from a user's file or from Python objects."""

import gc
import os
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from sisnet.epidemics.series import CountSeries, OnError, PrevalenceSeries, SeriesError, each_good
from sisnet.readers.counts.layouts import frame_grid, plain_table, table_grid
from sisnet.readers.counts.options import NO_COLUMN, CountOptions
from sisnet.readers.counts.parsed import parse_table
from sisnet.readers.counts.roles import Plain
from sisnet.readers.counts.rows import Rows
from sisnet.readers.counts.series import checked_rows, series_of
from sisnet.readers.files import clean_name, plain_path, read_bytes, source_name
from sisnet.readers.limits import COUNT_BYTES, COUNT_ROWS, check_limit
from sisnet.readers.tables.clocks import is_time_name
from sisnet.readers.tables.grid import Grid, is_frame, is_pandas_series
from sisnet.readers.tables.table import open_table
from sisnet.runtime.errors import InputError

_NO_OPTIONS = CountOptions()
_UNNAMED = "series"
_SHAPES = (
    "give a data frame, a pandas Series indexed by time, an (n, 2) array of times and counts, "
    "or counts with `times`"
)


def read_counts(
    data: Any,
    *,
    population: int | None,
    times: Any = None,
    tested: Any = None,
    options: CountOptions = _NO_OPTIONS,
    on_error: OnError = None,
) -> list[CountSeries]:
    """The series in a file or in Python objects, as whole counts. Messages count rows from 1.

    `data` is a path, where "-" is standard input; a data frame, a pandas Series indexed by time,
    an (n, 2) array, a pair (times, counts), counts with `times` (one series, or one in each row),
    a `CountSeries`, a `Simulation`, or a list of these. `tested` is for those with no such column.
    """
    return Reading(options, population, True, on_error).series(data, times, tested)


def read_prevalence(
    data: Any,
    *,
    population: int | None,
    times: Any = None,
    options: CountOptions = _NO_OPTIONS,
    on_error: OnError = None,
) -> list[PrevalenceSeries]:
    """The same unrounded, as counts or fractions, and always taken for those infected now."""
    if isinstance(data, PrevalenceSeries):
        return [data]
    options = replace(options, count_kind=None, tested_column=NO_COLUMN)
    return Reading(options, population, False, on_error).series(data, times, None)


@dataclass(frozen=True)
class Reading:
    options: CountOptions
    population: int | None
    whole: bool
    on_error: OnError

    def series(self, data: Any, times: Any, tested: Any) -> list[Any]:
        if is_pandas_series(data) and data.index.nlevels > 1 and times is None:
            data = data.to_frame(f"infected {data.name or ''}".strip())
        is_file = isinstance(data, str | os.PathLike)
        if tested is not None and (is_file or is_frame(data)):
            raise InputError("`tested` goes with arrays; in a table, name a column tested")
        if is_file or is_frame(data):
            with _without_collecting():
                return series_of(self.table_rows(data))
        if isinstance(data, CountSeries):
            again = partial(self._again, tested=tested)
            return each_good(again, [(data.name, data)], self.on_error, is_several=False)
        if isinstance(data, tuple) and len(data) == 2 and _is_time_column(data[0]):
            return self.series(data[1], data[0], tested)
        if hasattr(data, "series") and not is_pandas_series(data):
            return self.series(list(data.series), None, tested)
        if _is_collection(data, times):
            found: list[Any] = []
            for part in data:
                found += replace(self, on_error=found.append).series(part, times, tested)
            return _named_apart(found, self.on_error)
        if is_pandas_series(data):
            times = data.index if times is None else times
        else:
            times, data = _two_columns(data, times)
        return series_of(self._rows(partial(_arrays, "the data", times, data, tested), _UNNAMED))

    def table_rows(self, data: Any) -> list[Rows]:
        """Of a file or a data frame."""
        options = self.options
        if is_frame(data):
            return self._rows(lambda: plain_table(frame_grid(data, options), options), _UNNAMED)
        source, content = source_name(data), read_bytes(data, COUNT_BYTES)
        table = open_table(content, source, options.encoding, options.sheet, unsaved=True)
        # A file's name need not be valid text.
        stem = clean_name(os.fsencode(plain_path(data).stem).decode(errors="replace"))
        name = "stdin" if str(data) == "-" else stem
        return self._rows(lambda: plain_table(table_grid(table, options), options), name)

    def _rows(self, plain: Callable[[], Plain], name: str, is_report: bool = True) -> list[Rows]:
        """A table that is bad as a whole counts as one bad series, beside those of other tables."""

        def checked(name: str) -> list[Rows]:
            table = parse_table(plain(), name, self.options, self.population, self.whole)
            return checked_rows(table, found.append, is_report=is_report)

        found: list[SeriesError] = []
        good = each_good(checked, [(name, name)], found.append, is_several=False)
        for error in found:
            if self.on_error is None:
                raise error
            self.on_error(error)
        return good[0] if good else []

    def _again(self, series: CountSeries, tested: Any) -> Any:
        times = np.append(series.times, series.forecast_times)
        counts = np.append(series.counts, np.full(len(series.forecast_times), np.nan))
        if tested is None and series.tested is not None and self.whole:
            tested = np.append(series.tested, series.tested_at(series.forecast_times, 0))
        is_own = self.whole and series.kind != "current"
        told: dict[str, Any] = {"count_unit": "count", "week_system": "none"}
        told["count_kind"] = self.options.count_kind or (series.kind if is_own else None)
        options = CountOptions(drop_last=self.options.drop_last, **told)
        plain = partial(_arrays, f"the series {series.name!r}", times, counts, tested)
        strict = replace(self, options=options, on_error=None)
        (found,) = series_of(strict._rows(plain, series.name, is_report=False))
        kept: dict[str, Any] = {"time_unit": series.time_unit, "origin": series.origin}
        if series.source and len(series.source.rows) == len(found.times):
            kept["source"] = series.source
            # The first reading saw the column's name and its neighbours, and has said its doubts.
            found = replace(found, warnings=()) if series.source.summary else found
        if self.whole:
            kept["blank_times"] = np.union1d(series.blank_times, found.blank_times)
            kept |= {"periods": series.periods, "offsets": series.offsets}
        kept["warnings"] = tuple(dict.fromkeys(series.warnings + found.warnings))
        return replace(found, **kept)


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Python would search a large table's rows for cycles again and again, for half of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _arrays(source: str, times: Any, counts: Any, tested: Any) -> Plain:
    """Their roles are known, and their names can only add a unit or a kind."""
    if not hasattr(times, "__len__") or len(times) != len(counts):
        raise InputError(f"{source}: `times` must hold one time for each of {len(counts)} counts")
    check_limit(source, "rows", len(counts), COUNT_ROWS)
    if tested is not None and np.shape(tested) not in ((), (len(counts),)):
        raise InputError(
            f"{source}: `tested` must be one number, or one for each of {len(counts)} counts"
        )
    arrays = [times, counts, *([] if tested is None else [np.broadcast_to(tested, len(counts))])]
    own = zip(("time", "infected", "tested"), arrays, strict=False)
    names = [f"{role} {getattr(array, 'name', None) or ''}" for role, array in own]
    roles = {"time": [0], "count": [1], "series": [], "tested": [2] * (tested is not None)}
    return Plain(Grid.of_arrays(source, names, arrays), roles)


def _is_time_column(item: Any) -> bool:
    return is_pandas_series(item) and is_time_name(str(item.name))


def _is_flat(item: Any) -> bool:
    """Whether an item is a plain sequence of single values."""
    if isinstance(item, np.ndarray):
        return item.ndim == 1
    return isinstance(item, list | tuple | range) and not any(map(_is_compound, item))


def _is_compound(item: Any) -> bool:
    if isinstance(item, str | np.generic):
        return False
    return hasattr(item, "__len__") or isinstance(item, CountSeries) or hasattr(item, "series")


def _is_collection(data: Any, times: Any) -> bool:
    """Whether `data` holds several series, and is not itself the rows or columns of one."""
    if isinstance(data, np.ndarray):
        return data.ndim == 2 and times is not None and len(data) > 0
    if not isinstance(data, list | tuple) or not data:
        return False
    if all(map(_is_flat, data)):
        return times is not None
    return all(_is_compound(one) or isinstance(one, str | os.PathLike) for one in data)


def _two_columns(data: Any, times: Any) -> tuple[Any, Any]:
    if _is_flat(data) and len(data):
        if times is None:
            raise InputError(f"the data: the counts have no times; {_SHAPES}")
        return times, data
    is_array = isinstance(data, np.ndarray) and data.ndim == 2
    if (is_array or isinstance(data, list | tuple)) and len(data) and all(map(_is_flat, data)):
        if len(data) == 2 and (isinstance(data, tuple) or len(data[0]) != 2):
            return data[0], data[1]
        if all(len(row) == 2 for row in data):
            return [row[0] for row in data], [row[1] for row in data]
    raise InputError(f"the data: cannot read this {type(data).__name__} as counts; {_SHAPES}")


def _named_apart(found: list[Any], on_error: OnError) -> list[Any]:
    """The good ones. A bad one keeps its place, so that the others' numbers do not move."""

    def named(item: tuple[str, Any]) -> Any:
        name, one = item
        if isinstance(one, SeriesError):
            raise one
        return one if one.name == name else replace(one, name=name)

    own = [one.series if isinstance(one, SeriesError) else one.name for one in found]
    uses = Counter(own)
    names = [f"{name} {place}" if uses[name] > 1 else name for place, name in enumerate(own, 1)]
    items = ((name, (name, one)) for name, one in zip(names, found, strict=True))
    return each_good(named, items, on_error, len(found) > 1)
