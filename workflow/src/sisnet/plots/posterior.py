"""One posterior at a glance: the fit, the classes and the parameters."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from sisnet.counts.distribution import LEVELS
from sisnet.counts.epidemics import Epidemics
from sisnet.counts.forecast import past_of
from sisnet.counts.recording.rows import BLANK
from sisnet.epidemics.series import CountSeries
from sisnet.networks.classes import class_title
from sisnet.plots.fan import infected_band, label_time
from sisnet.plots.style import GREY, PALETTE, canvas, class_colour, literal, tidy
from sisnet.runtime.arrays import Floats

_LABELS = {
    "tau": "τ",
    "r0": "R0",
    "gamma": "γ",
    "peak_infected": "infected at the peak",
    "peak_time": "time of the peak",
    "transmission_rate": "τ × mean degree",
    "degree_cv": "degrees' CV",
    "threshold_ratio": "τ over its threshold",
    "infectious": "infectious period",
}
_MOST_INTERVALS = 150
_MOST_ABREAST = 6
# A positive parameter that spans more than this factor gets a logarithmic axis.
_WIDE = 10
_LINEAR = ("degree_cv", "peak_time")
_PALE = "#BBBBBB"


def draw_posterior(
    figure: Any,
    title: str,
    data: Sequence[CountSeries],
    epidemics: Epidemics,
    probabilities: Mapping[str, float],
    draws: Mapping[str, Floats],
    priors: Mapping[str, Floats],
) -> Figure:
    """`priors` holds prior draws of the parameters that the data hardly moved."""
    rows = -(-len(draws) // _MOST_ABREAST)
    figure = figure or canvas(9.5, 3.1 + 2.1 * rows)
    top, bottom = figure.subfigures(2, 1, height_ratios=(3, 2 * rows))
    counts, classes = top.subplots(1, 2, width_ratios=(3, 1))
    _draw_classes(tidy(classes), probabilities)
    draw_fit(counts, title, data, epidemics)
    columns = -(-len(draws) // rows)
    for place, (parameter, values) in enumerate(draws.items(), start=1):
        axes = tidy(bottom.add_subplot(rows, columns, place))
        _draw_parameter(axes, values, priors.get(parameter), parameter not in _LINEAR)
        axes.set(xlabel=_LABELS.get(parameter, parameter.replace("_", " ")), yticks=[])
        axes.set_ylabel("posterior" if place % columns == 1 else "")
    return figure


def _draw_classes(axes: Any, probabilities: Mapping[str, float]) -> None:
    labels = [literal(class_title(name)) for name in probabilities]
    bars = axes.barh(labels, probabilities.values(), color=list(map(class_colour, probabilities)))
    axes.bar_label(bars, fmt="{:.0%}", padding=2)
    axes.set(
        xlabel="probability", xlim=(0, 1.25), xticks=(0, 0.5, 1), ylim=(len(labels) - 0.5, -0.5)
    )


def _draw_parameter(axes: Any, values: Floats, prior: Floats | None, may_be_log: bool) -> None:
    low, high = np.quantile(values, [0.002, 0.99])
    is_whole = high - low < 30 and np.array_equal(values, values.round())
    if is_whole:
        bins = np.arange(values.min() - 0.5, values.max() + 1)
    elif may_be_log and high > _WIDE * low > 0:
        bins = np.geomspace(low, high, 21)
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
    else:
        bins = np.histogram_bin_edges(values, 20, (low, high))
    if axes.get_xscale() == "linear":
        axes.locator_params(axis="x", nbins=3, integer=is_whole)
    colour = GREY if prior is None else _PALE
    axes.hist(values, bins, weights=np.full(len(values), 1 / len(values)), color=colour)
    if prior is not None:
        weights = np.full(len(prior), 1 / len(prior))
        axes.hist(prior, bins, weights=weights, histtype="step", color=PALETTE[4])
        axes.set_title("mostly the prior", color=PALETTE[4], fontsize=9)


def draw_fit(axes: Any, title: str, data: Sequence[CountSeries], epidemics: Epidemics) -> None:
    """The counts, each against its forecast from those before, and the truly infected."""
    tidy(axes).set_title(title)
    stride = 1 + sum(len(series.counts) for series in data) // _MOST_INTERVALS
    for series in data:
        rows, expected, infected = past_of(epidemics, series, LEVELS)
        band = infected_band(axes, rows.times, infected)
        # A sample is drawn at the population's scale, where it can be set beside the band.
        scale = epidemics.batch.population / rows.tested
        seen = np.flatnonzero(rows.counts != BLANK)
        (dots,) = axes.plot(
            rows.times[seen],
            (rows.counts * scale)[seen],
            ".-",
            color="black",
            lw=0.4,
            ms=4,
            zorder=3,
        )
        shown = seen[1::stride]
        ends = (expected[shown][:, [2, -3]] * scale[shown, None]).T
        bars = axes.vlines(rows.times[shown], *ends, color=PALETTE[5], lw=4, alpha=0.7)
        # The legend keeps clear of lines, but not of such bars.
        axes.plot(rows.times[shown], ends[1], ls="none")
    what = "counts" if data[0].kind == "current" else "new cases"
    what = what if data[0].tested is None else "positive ÷ tested × population"
    labels = [what, "fit: 90% range given the counts before", "truly infected: 90% range"]
    axes.set(ylabel="people", ylim=(0, None))
    label_time(axes, data[0])
    # Full counts leave the true number in no doubt.
    listed = 3 if np.ptp(infected, axis=1).any() else 2
    axes.legend([dots, bars, band][:listed], labels[:listed], frameon=False, fontsize=8)
