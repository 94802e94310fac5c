"""The fans of an epidemic with a measure and without it."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from sisnet.epidemics.series import CountSeries
from sisnet.epidemics.twins import Paths
from sisnet.plots.fan import label_time
from sisnet.plots.style import GREY, PALETTE, canvas, tidy
from sisnet.runtime.arrays import Floats


def draw_twins(
    figure: Any,
    title: str,
    series: CountSeries,
    population: int,
    times: Floats,
    first: int,
    without: Paths,
    with_measure: Paths,
) -> Figure:
    """The measure begins at `times[first]`."""
    figure = figure or canvas(9.5, 4.0)
    infected, cases = map(tidy, figure.subplots(1, 2, width_ratios=(3, 2)))
    if series.kind == "current":
        scale = 1 if series.tested is None else population / series.tested
        label = "counts" if np.all(scale == 1) else "counts, scaled to the population"
        infected.plot(series.times, series.counts * scale, "o", color="black", ms=3, label=label)
    for axes, name in ((infected, "infected"), (cases, "cases")):
        for paths, arm, colour in (
            (without, "without", PALETTE[1]),
            (with_measure, "with", PALETTE[0]),
        ):
            low, lower, median, upper, high = np.quantile(
                getattr(paths, name), [0.05, 0.25, 0.5, 0.75, 0.95], axis=0
            )
            for ends in ((low, high), (lower, upper)):
                axes.fill_between(times, *ends, color=colour, alpha=0.22, lw=0)
            axes.plot(times, median, color=colour, label=f"{arm} the measure")
        axes.axvline(times[first], color=GREY, lw=1, ls="--", label="it begins")
        axes.set_ylim(0)
        label_time(axes, series)
    infected.set(title=title, ylabel="people infected")
    cases.set(title="medians, with 50% and 90% intervals", ylabel="cases since the last row")
    marks = infected.get_legend_handles_labels()
    figure.legend(*marks, loc="outside lower center", ncols=4, frameon=False, fontsize=9)
    return figure
