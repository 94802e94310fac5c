"""Predictions against the twins."""

import pandas as pd
from matplotlib.figure import Figure

from sisnet.experiment.scoring.titles import METHOD_TITLES
from sisnet.plots.style import GREY, PALETTE, literal, panels

_OUTCOMES = {"sis": "SIS: infected", "sir": "SIR: further cases"}


def against_twins(answers: pd.DataFrame) -> Figure:
    """A row for each disease, and a column for each measure."""
    measures = answers.measure.unique()
    figure, grid = panels(
        len(_OUTCOMES), len(measures), size=(2.5, 2.6), sharex="row", sharey="row"
    )
    for row, (disease, outcome) in zip(grid, _OUTCOMES.items(), strict=True):
        for axes, measure in zip(row, measures, strict=True):
            own = answers[(answers.disease == disease) & (answers.measure == measure)]
            for method, colour in (("fit_well_mixed", PALETTE[1]), ("fit", PALETTE[0])):
                points = own[own.method == method]
                axes.plot(
                    points.came,
                    points["median"],
                    "o",
                    ms=2.5,
                    color=colour,
                    alpha=0.7,
                    label=METHOD_TITLES[method],
                )
            axes.axline((0, 0), slope=1, color=GREY, lw=0.8)
            axes.set_title(literal(measure), fontsize=9)
            axes.set_xlabel("in the twin")
        row[0].set_ylabel(f"{outcome}, predicted")
    figure.legend(
        *grid[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2, frameon=False
    )
    return figure
