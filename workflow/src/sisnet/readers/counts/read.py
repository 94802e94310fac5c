"""Counts over time, from a user's file or from Python objects."""

import numbers
import os
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from sisnet.epidemics.series import CountSeries, OnError, PrevalenceSeries, SeriesError, each_good
from sisnet.readers.counts.options import CountOptions
from sisnet.readers.counts.series import counts_in, curves_in
from sisnet.readers.files import clean_name, plain_path, read_bytes, source_name
from sisnet.readers.frames import has_own_index, is_frame, is_pandas_series
from sisnet.readers.limits import COUNT_BYTES, COUNT_ROWS, check_limit
from sisnet.readers.tables.table import Table, open_table, table_of
from sisnet.readers.tables.times import is_time, is_time_name
from sisnet.runtime.errors import InputError

Series = TypeVar("Series", CountSeries, PrevalenceSeries)
_Read = Callable[[Table, str, CountOptions, OnError], list[Series]]

_NO_OPTIONS = CountOptions()
_UNNAMED = "series"
_SHAPES = (
    "give a data frame, a pandas Series indexed by time, an (n, 2) array of times and counts, "
    "or counts with `times`"
)


def read_counts(
    path: str | Path,
    *,
    population: int | None,
    options: CountOptions = _NO_OPTIONS,
    on_error: OnError = None,
) -> list[CountSeries]:
    """The series in a file, as whole counts; "-" is standard input."""
    return counts_in(*_open(path, options), options, on_error, population=population)


def read_prevalence(
    path: str | Path,
    *,
    population: int | None,
    options: CountOptions = _NO_OPTIONS,
    on_error: OnError = None,
) -> list[PrevalenceSeries]:
    """The series in a file, unrounded: counts or fractions, whichever it holds."""
    return curves_in(*_open(path, options), options, on_error, population=population)


def as_series(
    data: Any,
    *,
    population: int | None,
    times: Any = None,
    tested: Any = None,
    options: CountOptions = _NO_OPTIONS,
    on_error: OnError = None,
) -> list[CountSeries]:
    """The series in Python objects, checked as a file is. Messages count rows from 1.

    `data` is a data frame, a pandas Series indexed by time, an (n, 2) array, a pair (times,
    counts), counts with `times` (one series, or one in each row), a `CountSeries`, a
    `Simulation`, a path, or a list of these. `tested` is for those that have no such column.
    """
    read = partial(counts_in, population=population)
    return _series_of(data, times, tested, options, read, on_error)


def as_prevalence(
    data: Any, *, population: int | None, times: Any = None, options: CountOptions = _NO_OPTIONS
) -> list[PrevalenceSeries]:
    """The series in the objects that `as_series` takes, unrounded."""
    if isinstance(data, PrevalenceSeries):
        return [data]
    return _series_of(data, times, None, options, partial(curves_in, population=population), None)


def _series_of(
    data: Any,
    times: Any,
    tested: Any,
    options: CountOptions,
    read: _Read[Series],
    on_error: OnError,
) -> list[Series]:
    if is_pandas_series(data) and data.index.nlevels > 1 and times is None:
        data = data.to_frame(f"infected {data.name or ''}".strip())
    if tested is not None and (isinstance(data, str | os.PathLike) or is_frame(data)):
        raise InputError("`tested` goes with arrays; in a table, name a column tested")
    if isinstance(data, str | os.PathLike):
        return read(*_open(Path(data), options), options, on_error)
    if isinstance(data, CountSeries):
        check = partial(_checked, tested=tested, options=options, read=read)
        return each_good(check, [(data.name, data)], on_error, is_several=False)
    if is_frame(data):
        return read(_frame_table(data, options), _UNNAMED, options, on_error)
    if is_pandas_series(data):
        times = data.index if times is None else times
        table = _pair_table(times, data, tested, data.name)
        return read(table, _UNNAMED, _by_position(options, tested), on_error)
    if isinstance(data, tuple) and len(data) == 2 and _is_time_column(data[0]):
        return _series_of(data[1], data[0], tested, options, read, on_error)
    if hasattr(data, "series"):
        return _series_of(list(data.series), None, tested, options, read, on_error)
    if _is_collection(data, times):
        found: list[Series | SeriesError] = []
        for part in data:
            found += _series_of(part, times, tested, options, read, found.append)
        return _named_apart(found, on_error)
    table = _pair_table(*_two_columns(data, times), tested)
    return read(table, _UNNAMED, _by_position(options, tested), on_error)


def _open(path: str | Path, options: CountOptions) -> tuple[Table, str]:
    content = read_bytes(path, COUNT_BYTES)
    table = open_table(content, source_name(path), options.encoding, options.sheet, unsaved=True)
    # A file's name need not be valid text.
    stem = os.fsencode(plain_path(path).stem).decode(errors="replace")
    return table, "stdin" if str(path) == "-" else clean_name(stem)


def _checked(
    series: CountSeries, tested: Any, options: CountOptions, read: _Read[Series]
) -> Series:
    times = [*series.times, *series.forecast_times]
    counts = [*series.counts, *[None] * len(series.forecast_times)]
    if tested is None and series.tested is not None:
        tested = np.append(series.tested, series.tested_at(series.forecast_times, 0))
    table = replace(_pair_table(times, counts, tested), source=f"the series {series.name!r}")
    kind = options.count_kind or (None if series.kind == "current" else series.kind)
    plain = CountOptions(count_unit="count", count_kind=kind, week_system="none")
    (found,) = read(table, series.name, _by_position(plain, tested), None)
    kept: dict[str, Any] = {"time_unit": series.time_unit, "origin": series.origin}
    if series.source and len(series.source.rows) == len(found.times):
        kept["source"] = series.source
        # The first reading saw the column's name and its neighbours, and has said its doubts.
        found = replace(found, warnings=()) if series.source.summary else found
    if isinstance(found, CountSeries):
        kept["blank_times"] = np.union1d(series.blank_times, found.blank_times)
        kept |= {"periods": series.periods, "offsets": series.offsets}
    return replace(found, warnings=tuple(dict.fromkeys(series.warnings + found.warnings)), **kept)


def _by_position(options: CountOptions, tested: Any) -> CountOptions:
    third = None if tested is None else "3"
    return replace(
        options, time_column="1", count_column="2", series_column=None, tested_column=third
    )


def _frame_table(frame: Any, options: CountOptions) -> Table:
    check_limit("the data frame", "rows", len(frame), COUNT_ROWS)
    has_time = options.time_column or any(is_time_name(str(name)) for name in frame.columns)
    if any(frame.index.names) or (not has_time and has_own_index(frame)):
        is_across = sum(is_time(str(name)) for name in frame.columns) > 2 and len(frame)
        unnamed = "name" if is_across and not is_time(str(frame.index[0])) else "time"
        names = [name or unnamed for name in frame.index.names] if not has_time else None
        frame = frame.reset_index(names=names, allow_duplicates=True)
    rows = frame.itertuples(index=False, name=None)
    if all(isinstance(name, numbers.Integral) for name in frame.columns):
        return table_of("the data frame", rows)
    return table_of("the data frame", chain([map(str, frame.columns)], rows), first=0)


def _pair_table(times: Any, counts: Any, tested: Any, count_name: Any = None) -> Table:
    if not hasattr(times, "__len__") or len(times) != len(counts):
        raise InputError(f"the data: `times` must hold one time for each of {len(counts)} counts")
    check_limit("the data", "rows", len(counts), COUNT_ROWS)
    # The added words keep the header recognisable, whatever the names are.
    time_name = getattr(times, "name", None)
    header = [f"time {time_name or ''}".strip(), f"infected {count_name or ''}".strip()]
    columns = [times, counts]
    if tested is not None:
        if np.shape(tested) not in ((), (len(counts),)):
            raise InputError(
                f"the data: `tested` must be one number, or one for each of {len(counts)} counts"
            )
        header, columns = [*header, "tested"], [*columns, np.broadcast_to(tested, len(counts))]
    return table_of("the data", chain([header], zip(*columns, strict=True)), first=0)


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


def _named_apart(found: list[Series | SeriesError], on_error: OnError) -> list[Series]:
    """The good ones. A bad one keeps its place, so that the others' numbers do not move."""

    def named(item: tuple[str, Series | SeriesError]) -> Series:
        name, one = item
        if isinstance(one, SeriesError):
            raise one
        return one if one.name == name else replace(one, name=name)

    own = [one.series if isinstance(one, SeriesError) else one.name for one in found]
    uses = Counter(own)
    names = [f"{name} {place}" if uses[name] > 1 else name for place, name in enumerate(own, 1)]
    items = ((name, (name, one)) for name, one in zip(names, found, strict=True))
    return each_good(named, items, on_error, len(found) > 1)
