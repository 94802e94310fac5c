"""The tables of the checks of `exact`. None of their records was used to fit the allowances."""

from itertools import product

import numpy as np
import pandas as pd

from sisnet.experiment.link_checks.fitting import is_within
from sisnet.reconstruction.exact.allowances import ENDS, WIDENED, Allowances

_BANDS = {0.3: "up to 0.3", 0.85: "0.3 to 0.85", 1: "over 0.85"}


def coverage(test: pd.DataFrame, allowances: Allowances) -> pd.DataFrame:
    """By the kind of record and the F1 that its fit promises, and then over all."""
    held = {
        name: np.all([is_within(test, name, end, allowances[name][end]) for end in ENDS], axis=0)
        for name in WIDENED
    }
    promised = pd.cut(1 - test.doubt, [-1, *_BANDS], labels=[*_BANDS.values()])
    rows = test.assign(**held, promised=promised).sort_values(["record", "promised"])
    rows = pd.concat([rows.astype({"promised": str}), rows.assign(record="all", promised="any")])
    return rows.groupby(["record", "promised"], sort=False, as_index=False).agg(
        records=("f1", "size"),
        **{name: (name, "sum") for name in ("sure", "sure_and_wrong")},
        **{name: (name, "mean") for name in ("f1", *WIDENED)},
    )


def worth(test: pd.DataFrame, allowances: Allowances) -> pd.DataFrame:
    """Each allowance's weight, and how often the truth lies past its end with it and without.

    That is among the quarter of the records with the most of its condition.
    """
    rows = []
    for name, end in product(allowances, ENDS):
        for condition, weight in (terms := allowances[name][end]).items():
            levels = test[condition]
            own = test[(levels >= levels.quantile(0.75)) & (levels > 0)]
            missed = (
                pd.Series(~is_within(own, name, end, {**terms, condition: kept})).mean()
                for kept in (weight, 0)
            )
            rows.append((name, end, condition, weight, len(own), *missed))
    columns = ["parameter", "end", "condition", "weight", "records", "missed", "missed_without"]
    return pd.DataFrame(rows, columns=columns)


def seasons(rows: pd.DataFrame) -> pd.DataFrame:
    """How often a season is found, and the links that are called, with links and without."""
    kind = rows.true_season_spread.gt(0).map({True: "links and a season", False: "links alone"})
    rows = rows.assign(
        kind=kind.mask(rows.part == "independent", "a season alone"),
        found=rows.season_spread > 0,
        spread_ratio=(rows.season_spread / rows.true_season_spread).where(
            (rows.season_spread > 0) & (rows.true_season_spread > 0)
        ),
    )
    return rows.groupby("kind", as_index=False).agg(
        records=("f1", "size"),
        found=("found", "mean"),
        spread_ratio=("spread_ratio", "median"),
        **{name: (name, "sum") for name in ("called", "sure", "sure_and_wrong")},
    )
