"""The look that all figures share, and saving them."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from sisnet.plots.fonts import mend_fonts
from sisnet.storage.atomic import replacing

# Okabe and Ito's colours, which colour-blind readers can tell apart.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9", "#000000")
GREY = "#666666"
MOST_STACKED = 12
_DPI = 110
_CLASSES = ("regular", "erdos_renyi", "barabasi_albert", "watts_strogatz", "scale_free")


def class_colour(network_class: str) -> str:
    """The colour of a network class, the same in every figure."""
    return PALETTE[_CLASSES.index(network_class) if network_class in _CLASSES else len(_CLASSES)]


def literal(text: str) -> str:
    """A user's text as a label: matplotlib would read what stands between dollars as a formula."""
    return text.replace("$", r"\$")


class _AnyLetters(Figure):
    def draw(self, renderer: Any) -> None:
        mend_fonts(self)
        super().draw(renderer)


def canvas(width: float, height: float) -> Figure:
    """An empty figure; sizes are in inches."""
    return _AnyLetters(figsize=(width, height), layout="constrained")


def tidy(axes: Any) -> Any:
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_prop_cycle(color=PALETTE)
    return axes


def panels(
    rows: int = 1, columns: int = 1, *, size: tuple[float, float] = (3.6, 3.0), **sharing: Any
) -> tuple[Figure, Any]:
    """A figure and its two-dimensional array of axes; `size` is one panel's, in inches."""
    figure = canvas(size[0] * columns, size[1] * rows)
    grid = figure.subplots(rows, columns, squeeze=False, **sharing)
    for axes in grid.flat:
        tidy(axes)
    return figure, grid


def stacked(results: Sequence[Any]) -> Figure:
    """The figures of the first results, one under the other. Each has `plot(figure)`."""
    results = results[:MOST_STACKED]
    first = results[0].plot()
    if len(results) == 1:
        return first
    figure = canvas(first.get_figwidth(), first.get_figheight() * len(results))
    for result, part in zip(
        results, figure.subfigures(len(results), 1, squeeze=False).flat, strict=True
    ):
        result.plot(part)
    return figure


def fix_layout(figure: Figure) -> None:
    """Lay a figure out for good. Else each saving does so again, in a drawing of its own."""
    mend_fonts(figure)
    figure.set_dpi(_DPI)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)


def save_figure(path: str | Path, figure: Figure) -> None:
    """Write a figure, whole or not at all."""
    with replacing(path) as scratch:
        figure.savefig(scratch, dpi=_DPI)
