"""Figures of the forecasting study."""

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from sisnet.epidemics.series import CountSeries
from sisnet.experiment.classification.figures import stack_probabilities
from sisnet.experiment.scoring.forecasts import INTERVALS
from sisnet.experiment.scoring.titles import METHOD_TITLES
from sisnet.networks.classes import class_title
from sisnet.plots.fan import fan
from sisnet.plots.style import GREY, PALETTE, class_colour, panels

_RATES = {"empirical": "â$_k$", "curve": "(C, a, p)"}
_SIZES = {"large": "-", "medium": "--", "small": ":"}


def _legend_above(figure: Figure, columns: int) -> None:
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(
        handles, labels, loc="outside upper center", ncols=columns, frameon=False, fontsize=9
    )


def surrogate_lines(rows: pd.DataFrame, x: str, y: str, xlabel: str, ylabel: str) -> Figure:
    """The paper's figures 3 to 5: a line for each case, by the kind of rates and the start."""
    starts = rows["start"].unique()
    figure, grid = panels(2, len(starts), size=(3.5, 2.7), sharex=True, sharey=True)
    for axes, (rates, start) in zip(grid.flat, product(_RATES, starts), strict=True):
        chosen = rows[(rows["rates"] == rates) & (rows["start"] == start)]
        for (name, size), case in chosen.groupby(["network_class", "size"], sort=False):
            axes.plot(
                case[x],
                case[y],
                _SIZES[size],
                color=class_colour(name),
                label=f"{class_title(name)}, {size}",
            )
        if y == "model":
            axes.axline((0, 0), slope=1, color=GREY, lw=0.6)
        axes.set(title=f"{_RATES[rates]}, from {start}", xlabel=xlabel, ylabel=ylabel)
    _legend_above(figure, 3)
    return figure


def windows(posteriors: pd.DataFrame) -> Figure:
    """The paper's figure 6."""
    keys = ["method", "counts", "network_class"]
    means = posteriors.groupby([*keys, "low", "high"], sort=False).mean().reset_index()
    layout = list(product(*(means[key].unique() for key in keys)))
    figure, grid = panels(len(layout) // 3, 3, size=(3.6, 2.4), sharey=True)
    for axes, (method, counts, name) in zip(grid.flat, layout, strict=True):
        rows = means[(means[keys] == (method, counts, name)).all(axis=1)]
        labels = [
            f"{low}\n{high if high < 1000 else 'end'}"
            for low, high in rows[["low", "high"]].to_numpy()
        ]
        stack_probabilities(axes, rows, labels)
        axes.set_title(f"{class_title(name)}: {method}, {counts} counts", fontsize=10)
        axes.set(xlabel="first and last count seen", ylabel="mean probability")
    return figure


def fans(examples: Mapping[str, Mapping[str, Any]]) -> Figure:
    """The paper's figures 8 and 9, and the atlas on the same epidemics."""
    methods = ("kde", "kde_plug_in", "atlas")
    figure, grid = panels(len(examples), 3, size=(3.5, 2.6), sharey="row")
    for axes, (name, method) in zip(grid.flat, product(examples, methods), strict=True):
        example = examples[name]
        times = example["times"][-1] + example["leads"]
        fan(
            axes,
            CountSeries(example["times"], example["counts"]),
            times,
            example[f"quantiles_{method}"],
        )
        axes.plot(times, example["futures"].T, color=PALETTE[4], lw=0.4, alpha=0.6)[0].set_label(
            "true futures"
        )
        axes.set_title(f"{class_title(name)}: {METHOD_TITLES[method]}", fontsize=10)
    _legend_above(figure, 7)
    return figure


def covariance_norms(examples: Mapping[str, Mapping[str, Any]]) -> Figure:
    """The paper's figure 10."""
    figure, grid = panels(1, len(examples), sharey=True)
    for axes, (name, example) in zip(grid.flat, examples.items(), strict=True):
        axes.plot(example["leads"], example["norm_kde"], label="round the mixture")
        axes.plot(example["leads"], example["norm_kde_plug_in"], ":", label="round the MAP plug-in")
        axes.set(title=class_title(name), xlabel="lead time", ylabel="norm of the covariance")
    grid[0, 0].set_ylim(bottom=0)
    _legend_above(figure, 2)
    return figure


def coverage(summary: pd.DataFrame) -> Figure:
    sets = summary.groupby("set", sort=False)
    figure, grid = panels(1, len(sets), size=(4.4, 3.8), sharey=True)
    for axes, (name, rows) in zip(grid.flat, sets, strict=True):
        axes.plot([45, 100], [45, 100], color=GREY, lw=0.8)
        for shift, row in enumerate(rows.to_dict("records"), start=-2):
            shares, errors = (
                [100 * row[f"cover_{n}{end}"] for n in INTERVALS] for end in ("", "_error")
            )
            axes.errorbar(
                np.add(INTERVALS, 0.3 * shift), shares, np.multiply(1.96, errors), marker="o", ms=3,
                label=METHOD_TITLES[row["method"]],
            )  # fmt: skip
        axes.set(title=name, xlabel="nominal coverage, %", ylabel="coverage, %", xticks=INTERVALS)
        axes.set_ylim(0, 100)
    _legend_above(figure, 3)
    return figure


def pit(histograms: pd.DataFrame) -> Figure:
    figure, grid = panels(1, len(histograms), size=(2.2, 2.4), sharey=True)
    for axes, (_, row) in zip(grid.flat, histograms.iterrows(), strict=True):
        shares = row.filter(regex="^pit_").to_numpy(float)
        axes.stairs(
            shares * len(shares), np.linspace(0, 1, len(shares) + 1), fill=True, color=PALETTE[0]
        )
        axes.axhline(1, color="black", lw=0.8)
        axes.set_title(METHOD_TITLES[row["method"]], fontsize=10)
        axes.set(xlabel="PIT", ylabel="density")
    return figure
