"""Designs of a survey, side by side."""

from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.figure import Figure

from sisnet.plots.style import GREY, PALETTE, canvas, tidy


def draw_designs(figure: Any, designs: Sequence[Mapping[str, Any]]) -> Figure:
    """From each design's `to_dict`. A line joins those that test as many."""
    figure, first = figure or canvas(10, 3.6), designs[0]
    hubs, *others = panels = [*map(tidy, figure.subplots(1, 1 + len(first["widths"])))]
    sizes = list(dict.fromkeys(one["tested"] for one in designs))
    for number, tested in enumerate(sizes):
        own = [one for one in designs if one["tested"] == tested]
        # Set apart a little, so that no bar hides another.
        visits = [one["visits"] * 1.015 ** (number - (len(sizes) - 1) / 2) for one in own]
        style = {"color": PALETTE[number % len(PALETTE)], "capsize": 2, "ms": 4}
        for name, marks in (("found", "o-"), ("false", "x:")):
            shares, errors = ([100 * one[key] for one in own] for key in (name, f"{name}_error"))
            label = (f"{tested:,} tested" if tested else "all cases") if name == "found" else None
            hubs.errorbar(visits, shares, errors, fmt=marks, label=label, **style)
        for axes, name in zip(others, first["widths"], strict=True):
            means, errors = ([one["widths"][name][key] for one in own] for key in ("mean", "error"))
            axes.errorbar(visits, means, errors, fmt="o-", **style)
    hubs.plot([], [], "x:", color=GREY, label="falsely, without hubs")
    hubs.set(title="Hubs found", ylabel="% of surveys, ± a standard error", ylim=(-3, 103))
    for axes, (name, widths) in zip(others, first["widths"].items(), strict=True):
        label, top = f"no survey: {widths['prior']:.3g}", 1.8 * axes.get_ylim()[1]
        axes.axhline(widths["prior"], color=GREY, lw=1, ls="--", label=label)
        axes.set(title=name, ylabel="width of the 90% interval")
        axes.set_ylim(0, min(top, 1.15 * max(widths["prior"], top / 1.8)))
    for axes in panels:
        axes.set(xlabel="visits", xticks=sorted({one["visits"] for one in designs}))
        axes.legend(frameon=False, fontsize=8)
    return figure
