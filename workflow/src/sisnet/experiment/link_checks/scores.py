"""The tables of the checks of `exact`. None of their records was used to fit the allowances."""

import pandas as pd

from sisnet.experiment.link_checks.fitting import reaches
from sisnet.reconstruction.exact.allowances import WIDENED, Allowances

_BANDS = {0.3: "up to 0.3", 0.85: "0.3 to 0.85", 1: "over 0.85"}


def coverage(test: pd.DataFrame, allowances: Allowances) -> pd.DataFrame:
    """By the kind of record and the F1 that its fit promises, and then over all."""
    held = {name: reaches(test, name, dict(allowances[name])) <= 1 for name in WIDENED}
    promised = pd.cut(1 - test.doubt, [-1, *_BANDS], labels=[*_BANDS.values()])
    rows = test.assign(**held, promised=promised).sort_values(["record", "promised"])
    rows = pd.concat([rows.astype({"promised": str}), rows.assign(record="all", promised="any")])
    return rows.groupby(["record", "promised"], sort=False, as_index=False).agg(
        records=("f1", "size"),
        **{name: (name, "sum") for name in ("sure", "sure_and_wrong")},
        **{name: (name, "mean") for name in ("f1", *WIDENED)},
    )


def worth(test: pd.DataFrame, allowances: Allowances) -> pd.DataFrame:
    """Each allowance's size, and the coverage with it and without where its condition is highest.

    That is the quarter of the records with the most of it, or fewer where most have none.
    """
    rows = []
    for name, terms in allowances.items():
        for condition, size in terms.items():
            levels = test[condition]
            own = test[(levels >= levels.quantile(0.75)) & (levels > 0)]
            held, without = (
                pd.Series(reaches(own, name, {**terms, condition: kept}) <= 1).mean()
                for kept in (size, 0)
            )
            rows.append((name, condition, size, len(own), held, without))
    return pd.DataFrame(
        rows, columns=["parameter", "condition", "size", "records", "with", "without"]
    )


def seasons(answers: pd.DataFrame) -> pd.DataFrame:
    """How often a season is found, and the links that are called, with links and without."""
    rows = answers[answers.part != "training"]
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
