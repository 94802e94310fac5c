"""A fit at a glance: the counts with their forecast, R over time, and the contacts."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from sisnet.counts.distribution import LEVELS
from sisnet.counts.epidemics import Epidemics
from sisnet.counts.findings import UNEQUAL
from sisnet.counts.forecast import past_of
from sisnet.counts.recording.rows import BLANK
from sisnet.epidemics.series import CountSeries
from sisnet.plots.fan import count_label, label_time
from sisnet.plots.style import GREY, PALETTE, canvas, tidy
from sisnet.runtime.arrays import Floats, Ints

# The places of the 5%, 25%, 50%, 75% and 95% quantiles.
_LOW, _LOWER, _MEDIAN, _UPPER, _HIGH = 2, 6, 11, -7, -3
# The axis ends at this multiple of the highest count or median, whatever the bands do.
_HEADROOM = 2.0


class Shown(NamedTuple):
    data: Sequence[CountSeries]
    epidemics: Epidemics
    ahead: tuple[Floats, Ints] | None  # the forecast's times and quantiles
    changes: Sequence[float]


def draw_whole(
    figure: Any,
    title: str,
    shown: Shown,
    reproduction: Sequence[Mapping[str, Any]],
    degree_cvs: Floats,
    prior_cvs: Floats,
) -> Figure:
    figure = figure or canvas(9.5, 5.6)
    layout = ["aac", "aac", "aac", "rrc", "rrc"] if reproduction else ["aac"]
    axes = figure.subplot_mosaic("\n".join(layout))
    draw_counts(axes["a"], title, shown)
    if reproduction:
        axes["r"].sharex(axes["a"])
        axes["a"].set_xlabel("")
        _draw_reproduction(tidy(axes["r"]), shown, reproduction)
    _draw_contacts(tidy(axes["c"]), degree_cvs, prior_cvs)
    return figure


def draw_counts(axes: Any, title: str, shown: Shown) -> None:
    """Each count against its forecast from those before. A sample is drawn as a share."""
    first, size = shown.data[0], shown.epidemics.batch.population
    is_share, top = first.tested is not None, 0.0
    for series in shown.data:
        rows, expected, _ = past_of(shown.epidemics, series, LEVELS)
        scale, seen = (
            1 / rows.tested if is_share else np.ones(len(rows.tested)),
            rows.counts != BLANK,
        )
        low, high = (expected[1:, place] * scale[1:] for place in (_LOW, _HIGH))
        axes.fill_between(
            rows.times[1:], low, high, color=GREY, alpha=0.25, lw=0,
            label="fit: 90%, one row ahead",
        )  # fmt: skip
        counts = (rows.counts * scale)[seen]
        axes.plot(rows.times[seen], counts, "o", color="black", ms=3, zorder=3, label="counts")
        top = max(top, counts.max())
    if shown.ahead:
        times, quantiles = shown.ahead
        values = quantiles / (first.tested_at(times, size)[:, None] if is_share else 1)
        for below, above, name in ((_LOW, _HIGH, "90%"), (_LOWER, _UPPER, "50%")):
            axes.fill_between(
                times, values[:, below], values[:, above], color=PALETTE[0], lw=0,
                alpha=0.25 if name == "90%" else 0.45, label=f"forecast: {name}",
            )  # fmt: skip
        axes.plot(times, values[:, _MEDIAN], color=PALETTE[0])
        top = max(top, values[:, _MEDIAN].max())
    _mark_changes(axes, shown.changes)
    what = "new cases" if first.kind != "current" else count_label(first)
    tidy(axes).set(title=title, ylabel="share positive" if is_share else what)
    axes.set_ylim(0, min(axes.get_ylim()[1], _HEADROOM * top))
    label_time(axes, first)
    handles, labels = axes.get_legend_handles_labels()
    once = dict(zip(labels, handles, strict=True))
    axes.legend(once.values(), once, frameon=False, fontsize=8)


def _mark_changes(axes: Any, changes: Sequence[float]) -> None:
    for time in changes:
        axes.axvline(time, color=PALETTE[4], lw=1, ls="--", label="stated change")


def _draw_reproduction(axes: Any, shown: Shown, reproduction: Sequence[Mapping[str, Any]]) -> None:
    series = shown.data[0]
    times = np.union1d(series.times, series.blank_times)[-len(reproduction) :]
    median, low, high = ([row[key] for row in reproduction] for key in ("median", "q05", "q95"))
    axes.fill_between(times, low, high, color=PALETTE[2], alpha=0.3, lw=0)
    axes.plot(times, median, color=PALETTE[2])
    axes.axhline(1, color=GREY, lw=0.8)
    _mark_changes(axes, shown.changes)
    axes.set(ylabel="R, with its 90% interval", ylim=(0, None))
    label_time(axes, series)


def _draw_contacts(axes: Any, degree_cvs: Floats, prior_cvs: Floats) -> None:
    bins = np.arange(0, 2.5, 0.2)
    for draws, style in (
        (degree_cvs, {"color": PALETTE[1], "label": "given the counts"}),
        (prior_cvs, {"color": "black", "histtype": "step", "label": "prior"}),
    ):
        axes.hist(
            draws.clip(0, bins[-1]), bins, weights=np.full(len(draws), 1 / len(draws)), **style
        )
    axes.axvline(UNEQUAL, color=GREY, lw=0.8, ls=":")
    axes.set(
        title="How unequal are the contacts?", ylabel="probability",
        xlabel=f"degree_cv (unequal above {UNEQUAL})",
    )  # fmt: skip
    axes.margins(y=0.15)
    axes.legend(frameon=False, fontsize=8)
