"""A forecast as a short table, for a person at a terminal."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from sisnet.api.forecasting import Forecast

_MOST_ROWS = 15
_INTERVALS = {"50% interval": (0.25, 0.75), "90% interval": (0.05, 0.95)}


def in_short(forecasts: Sequence["Forecast"]) -> str:
    tables = "\n".join(map(_table, forecasts))
    return f"{tables}\nFor every time and quantile, give --out FILE or pipe the output.\n"


def _table(forecast: "Forecast") -> str:
    # The total comes last, where there is one.
    table = np.vstack([forecast.quantiles, *([] if forecast.total is None else [forecast.total])])

    def at(level: float) -> list[int]:
        return table[:, abs(forecast.levels - level).argmin()].tolist()

    times = forecast.observed.shown(forecast.times)
    columns = {
        "time": [time if isinstance(time, str) else f"{time:.10g}" for time in times] + ["total"],
        "median": [*map(str, at(0.5))],
    }
    for name, (low, high) in _INTERVALS.items():
        columns[name] = [f"{one} to {other}" for one, other in zip(at(low), at(high), strict=True)]
    # Even steps that end at the last time, and the first time too. New cases need every row.
    is_new = forecast.observed.kind == "new" and forecast.total is not None
    stride = 1 if is_new else -(-len(times) // _MOST_ROWS)
    shown = np.union1d([0], np.arange(len(times))[::-stride])
    rows = [list(columns), *([cells[row] for cells in columns.values()] for row in shown)]
    if is_new:
        rows.append([cells[-1] for cells in columns.values()])
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    lines = ["  " + "  ".join(map(str.rjust, row, widths)) for row in rows]
    name = forecast.series if forecast.series.isprintable() else repr(forecast.series)
    part = f" ({len(shown)} of {len(times)} times)" if stride > 1 else ""
    return "\n".join([f"series {name}{part}", *lines, ""])
