"""A scenario's row in the table of fitted curves."""

from collections.abc import Mapping
from typing import Any

from sisnet.counts.published.curve import fit_curve
from sisnet.runtime.arrays import Floats
from sisnet.runtime.seeds import named_rng


def fitted_row(scenario: Mapping[str, Any], rates: Floats, seed: int) -> dict[str, Any]:
    """From its row of the design, and its â_k."""
    curve = fit_curve(rates, named_rng(seed, "fit", scenario["name"]))
    kept = {key: value for key, value in scenario.items() if key not in ("generator", "options")}
    return kept | curve._asdict()
