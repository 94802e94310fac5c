"""How near the predictions come to the twins."""

import pandas as pd

from sisnet.experiment.scoring.shares import share_with_interval


def summary(answers: pd.DataFrame, *by: str) -> pd.DataFrame:
    """For each disease, measure and method, and each value of these further columns."""
    keys, rows = ["disease", "measure", "method", *by], []
    for labels, own in answers.groupby(keys, sort=False):
        errors = (own["median"] - own.came).abs()
        covered = share_with_interval(own.came.between(own.q05, own.q95))
        rows.append(
            dict(zip(keys, labels, strict=True))
            | {"epidemics": len(own)}
            | dict(zip(("cover_90", "low", "high"), covered, strict=True))
            | {"error": errors.mean(), "standard_error": errors.std(ddof=0) / len(own) ** 0.5}
            | {"bias": (own["median"] - own.came).mean(), "width": (own.q95 - own.q05).mean()}
        )
    return pd.DataFrame(rows)
