"""Posterior draws as a table that other tools can load."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from sisnet.api.checks import as_seed
from sisnet.api.classified import Classification
from sisnet.runtime.seeds import RngLike, named_rng

if TYPE_CHECKING:
    import pandas as pd


def draws_table(results: Sequence[Classification], *, rng: RngLike = 0) -> "pd.DataFrame":
    """A row for each draw: `series`, `chain`, `draw`, its `class`, and the parameters."""
    import pandas as pd

    seed, tables = as_seed(rng), []
    for result in results:
        # They come sorted by class, which would look like a chain that has not mixed.
        order = named_rng(seed, "draws").permutation(len(result.draw_classes))
        place = {"series": result.series, "chain": 0, "draw": np.arange(len(order))}
        columns = {"class": result.draw_classes, **result.draws}
        tables.append(
            pd.DataFrame(
                place | {name: np.asarray(cells)[order] for name, cells in columns.items()}
            )
        )
    return pd.concat(tables, ignore_index=True)
