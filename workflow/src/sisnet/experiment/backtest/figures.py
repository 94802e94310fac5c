"""A small fan chart for each outbreak of the backtest."""

import pandas as pd
from matplotlib.figure import Figure

from sisnet.plots.style import PALETTE, literal, panels

_ABREAST = 3


def fans(counts: pd.DataFrame, forecasts: pd.DataFrame) -> Figure:
    """On the scale of the score. Neighbouring origins differ in colour, as their fans overlap."""
    groups = counts.groupby("series", sort=False)
    columns = min(len(groups), _ABREAST)
    figure, grid = panels(-(-len(groups) // columns), columns, size=(3.4, 2.4))
    for axes, (name, own) in zip(grid.flat, groups, strict=False):
        ours = forecasts[(forecasts.series == name) & (forecasts.method == "fit")]
        for colour, (_, fan) in zip(PALETTE[:2] * 3, ours.groupby("origin"), strict=False):
            axes.fill_between(fan.time, fan["q0.05"], fan["q0.95"], color=colour, alpha=0.25, lw=0)
            axes.plot(fan.time, fan["q0.5"], color=colour, lw=1.2)
        axes.plot(own.time, own["count"], "o", color="black", ms=2)
        axes.set_yscale("symlog", linthresh=2, linscale=0.4)
        axes.yaxis.set_major_formatter("{x:,.0f}")
        axes.set_ylim(-0.3, 2 * max(ours["q0.95"].max(), own["count"].max()))
        axes.set_title(literal(str(name)), fontsize=10)
    for axes in grid.flat[len(groups) :]:
        axes.set_visible(False)
    figure.supxlabel("time, in each file's unit", fontsize=10)
    figure.supylabel("new cases", fontsize=10)
    return figure
