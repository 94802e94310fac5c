"""The backtest's tables. The score is the weighted interval score on log(1 + count)."""

import numpy as np
import pandas as pd

from sisnet.experiment.backtest.trials import QUANTILES
from sisnet.experiment.scoring.forecasts import Quantiles, coverage, weighted_interval_score

_SCORES = ["wis", "cover_50", "cover_90"]
_RESAMPLES = 2000


def by_outbreak(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Means over each origin's times, and then over the origins (Bosse et al. 2023)."""
    scores = []
    logs = np.log1p(forecasts[["came", *QUANTILES]].to_numpy(float))
    for came, own in zip(logs[:, :1], map(Quantiles, logs[:, 1:]), strict=True):
        scores.append(
            [weighted_interval_score(own, came), *(coverage(own, came, n) for n in (50, 90))]
        )
    rows = forecasts.join(pd.DataFrame(scores, forecasts.index, _SCORES))
    origins = rows.groupby(["series", "method", "origin"], sort=False)[_SCORES].mean()
    groups = origins.groupby(["series", "method"], sort=False)
    table = groups.mean().assign(origins=groups.size()).reset_index()
    flat = table[table.method == "flat"].set_index("series").wis
    return table.assign(ratio=(table.wis + 1e-9) / (table.series.map(flat) + 1e-9))


def summary(outbreaks: pd.DataFrame) -> pd.DataFrame:
    """The geometric mean of the ratios to the flat baseline, with a bootstrap's 95% interval."""
    rows = []
    for method, own in outbreaks.groupby("method", sort=False):
        logs = np.log(own.ratio.to_numpy())
        resampled = np.random.default_rng(0).choice(logs, (_RESAMPLES, len(logs))).mean(axis=1)
        low, high = np.exp(np.quantile(resampled, [0.025, 0.975]))
        rows.append(
            {"method": method, "outbreaks": len(own), "origins": own.origins.sum()}
            | {"ratio": np.exp(logs.mean()), "low": low, "high": high}
            | own[_SCORES].mean().to_dict()
        )
    return pd.DataFrame(rows)
