"""A study's figure: a PNG for the report, and a PDF beside it for a paper."""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from sisnet.plots.style import fix_layout, save_figure
from sisnet.storage.atomic import replacing

# Nothing stands above a study's axes, and searching for each title's height is slow.
matplotlib.rcParams["axes.titley"] = 1.0


def save_figures(png: str, figure: Figure) -> None:
    fix_layout(figure)
    save_figure(png, figure)
    with replacing(Path(png).with_suffix(".pdf")) as scratch:
        # Without a date, the same figure has the same bytes.
        figure.savefig(scratch, metadata={"CreationDate": None})
