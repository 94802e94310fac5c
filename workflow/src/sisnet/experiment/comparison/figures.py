"""The factors of all simulated studies."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from sisnet.experiment.comparison.scores import STRONG
from sisnet.plots.style import GREY, PALETTE, literal, panels


def draw_factors(answers: pd.DataFrame) -> Figure:
    """A row for each scenario, with a dot for each study."""
    scenarios = answers.dropna(subset="log_bayes_factor").groupby("scenario", sort=False)
    figure, grid = panels(size=(8, 1 + 0.35 * len(scenarios)))
    axes = grid[0, 0]
    for row, (_, own) in enumerate(scenarios):
        heights = row + np.linspace(-0.3, 0.3, len(own) + 2)[1:-1]
        colour = PALETTE[0 if own.true_tau.iloc[0] else 1]
        axes.plot(own.log_bayes_factor, heights, "o", ms=2.5, color=colour, alpha=0.7)
    axes.axvline(STRONG, color=GREY, lw=0.8)
    axes.set_xscale("symlog", linthresh=10, linscale=2)
    axes.set_xticks([-10, -3, 0, STRONG, 10, 30, 100], ["−10", "−3", "0", STRONG, 10, 30, 100])
    axes.set_yticks(range(len(scenarios)), [literal(str(name)) for name, _ in scenarios])
    axes.set(ylim=(len(scenarios) - 0.5, -0.5), xlabel="log Bayes factor of the true contacts")
    return figure
