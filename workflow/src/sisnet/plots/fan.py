"""Fan charts."""

from typing import Any

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from sisnet.counts.distribution import LEVELS
from sisnet.counts.epidemics import Epidemics
from sisnet.counts.forecast import past_of
from sisnet.epidemics.series import CountSeries
from sisnet.plots.style import PALETTE, canvas, tidy
from sisnet.runtime.arrays import Floats, Ints

_BANDS = ((0.95, 0.15), (0.9, 0.25), (0.7, 0.4), (0.5, 0.6))


def fan(axes: Any, observed: CountSeries, times: Floats, quantiles: Ints) -> None:
    """The counts, and from the last of them the median and the central intervals."""
    last = np.full(len(LEVELS), observed.counts[-1])
    _bands(axes, np.append(observed.times[-1], times), np.vstack([last, quantiles]))
    axes.plot(observed.times, observed.counts, "o", color="black", ms=3, label="counts")
    axes.set(ylabel="infected")
    label_time(axes, observed)


def infected_band(axes: Any, times: Floats, quantiles: Ints) -> Any:
    """The 90% range of the true number infected, from its quantiles at `LEVELS`."""
    return axes.fill_between(
        times, quantiles[:, 2], quantiles[:, -3], color=PALETTE[1], alpha=0.45, lw=0,
        label="true number: 90% range\ngiven the counts so far",
    )  # fmt: skip


def _bands(axes: Any, times: Floats, quantiles: Ints) -> None:
    for share, opacity in _BANDS:
        low = int(np.argmin(np.abs(LEVELS - (1 - share) / 2)))
        shade = 1 - opacity * (1 - np.array(to_rgb(PALETTE[0])))
        axes.fill_between(
            times,
            quantiles[:, low],
            quantiles[:, -1 - low],
            color=shade,
            lw=0,
            label=f"{share:.0%}",
        )
    axes.plot(times, quantiles[:, len(LEVELS) // 2], color=PALETTE[0], label="median")


def count_label(series: CountSeries) -> str:
    if series.tested is not None:
        return "positive of those tested"
    return "counted as infected" if series.kind == "current" else f"{series.kind} cases"


def label_time(axes: Any, series: CountSeries) -> None:
    """Name the time axis, and number it as the user does."""
    axes.set_xlabel(time_label(series))
    if periods := series.periods:
        axes.locator_params(axis="x", integer=True)
        axes.xaxis.set_major_formatter(lambda time, _: f"{periods.number(time):g}")


def time_label(series: CountSeries) -> str:
    if series.periods:
        year = series.periods.first_year
        return f"{series.periods.unit} of the year" + (f", from {year}" if year else "")
    if dates := series.dates_at(np.zeros(1)):
        return f"days since {dates[0]:%Y-%m-%d}"
    return f"time ({series.time_unit}s)" if series.time_unit else "time"


def draw_forecast(
    figure: Any, observed: CountSeries, times: Floats, quantiles: Ints, title: str
) -> Figure:
    figure = figure or canvas(7.5, 3.6)
    axes = tidy(figure.subplots())
    fan(axes, observed, times, quantiles)
    axes.set(title=title, ylim=(0, None))
    axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def draw_hidden_forecast(
    figure: Any,
    observed: CountSeries,
    times: Floats,
    of_counts: Ints,
    of_infected: Ints,
    epidemics: Epidemics,
    title: str,
) -> Figure:
    """The counts as they are recorded, beside the true number infected."""
    figure = figure or canvas(10.5, 3.6)
    recorded, infected = map(tidy, figure.subplots(1, 2, sharex=True))
    fan(recorded, observed, times, of_counts)
    recorded.set(ylabel=count_label(observed), ylim=(0, None))
    rows, _, past = past_of(epidemics, observed, LEVELS)
    band = infected_band(infected, rows.times, past)
    ahead = np.vstack([past[-1], of_infected])
    _bands(infected, np.append(observed.times[-1], times), ahead)
    infected.set(ylabel="truly infected", ylim=(0, None))
    label_time(infected, observed)
    figure.suptitle(title)
    handles = [*recorded.get_legend_handles_labels()[0], band]
    infected.legend(handles=handles, frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    return figure
