"""Without infection from outside, an epidemic has not begun at zero, or has died out."""

from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from sisnet.epidemics.series import CountSeries, PrevalenceSeries, SeriesError, Source

Series = TypeVar("Series", CountSeries, PrevalenceSeries)


def from_first_case(series: Series, otherwise: str = "", disease: str = "sis") -> Series:
    """Without the zeros before the first case. A later return from zero is refused."""
    values = series.counts if isinstance(series, CountSeries) else series.values
    source = series.source or Source(f"series {series.name!r}", tuple(range(1, len(values) + 1)))
    first = int(np.argmax(values > 0))
    returns = first + np.flatnonzero((values[first:-1] == 0) & (values[first + 1 :] > 0))
    if len(returns):
        zero, after = returns[0], returns[0] + 1
        when = f" at the time {source.times[after]!r}" if source.times else ""
        raise SeriesError(
            f"{source.name}, row {source.rows[after]}: the count rises from zero "
            f"(row {source.rows[zero]}) to {values[after]:g}{when}, which an {disease.upper()} "
            f"epidemic cannot do. Leave a missed count blank, and give each new introduction a "
            f"series of its own{otherwise}",
            series.name,
        )
    if not first:
        return series
    if first == len(values) - 1:
        raise SeriesError(
            f"{source.name}, row {source.rows[first]}: only the last count is above zero; "
            f"a series needs two counts from its first case on{otherwise}",
            series.name,
        )
    kept: dict[str, Any] = {"values": values[first:]}
    if isinstance(series, CountSeries):
        tested = None if series.tested is None else series.tested[first:]
        kept = {"counts": values[first:], "tested": tested}
    zeros = "the zero" if first == 1 else f"the {first} zeros"
    return replace(
        series,
        times=series.times[first:],
        warnings=(*series.warnings, f"left out: {zeros} before the first case"),
        source=replace(source, rows=source.rows[first:], times=source.times[first:]),
        **kept,
    )
