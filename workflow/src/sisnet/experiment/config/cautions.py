"""Where a config's design has left what the models were made for."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from sisnet.inference.atlas.prior import AtlasPrior
from sisnet.storage.bundle import RESOURCES
from sisnet.storage.models import read_atlas

_DRAWN_FROM_THE_DESIGN = ("forecasting", "atlas", "observation", "rewiring")


def design_cautions(config: Mapping[str, Any], studies: Iterable[str]) -> Iterator[str]:
    affected = ", ".join(study for study in studies if study in _DRAWN_FROM_THE_DESIGN)
    design, rebuilt = config["design"], config["rebuild_models"]
    reach = (
        config["atlas"]["degrees"]
        if rebuilt
        else read_atlas(RESOURCES / "atlas.npz").classes["regular"].degrees
    )
    if (
        affected
        and not reach[0] <= design["mean_degree"][0] <= design["mean_degree"][1] <= reach[-1]
    ):
        yield (
            f"The design's mean degrees pass the atlas's, {reach[0]:g} to {reach[-1]:g}, so its "
            f"degree and τ are wrong for those scenarios, in these studies: {affected}. "
            "Widen atlas.degrees and set rebuild_models, or narrow design.mean_degree."
        )
    usual = AtlasPrior()
    is_usual = all(tuple(design[name]) == getattr(usual, name) for name in ("mean_degree", "r0"))
    if affected and not rebuilt and not is_usual:
        yield (
            "The atlas is told this design, but the published method's shipped priors come from "
            f"another, which puts it at a disadvantage in these studies: {affected}. "
            "Set rebuild_models for a fair comparison."
        )
