"""The SIR study's tables, from the rows of `score_outbreak`."""

import pandas as pd

from sisnet.experiment.immunity.trials import ESTIMATES, FORECAST_SCORES
from sisnet.experiment.scoring import confusion
from sisnet.experiment.scoring.coverage import mean_and_error

GROUPS = ["population", "recording"]


def summary(rows: pd.DataFrame) -> pd.DataFrame:
    """Accuracy, the coverage of 90% intervals and of forecasts, and false alarms of misfit."""
    table = []
    for labels, group in rows.groupby(GROUPS, sort=False):
        overall = confusion.accuracy(group).iloc[-1].drop("network_class")
        row = dict(zip(GROUPS, labels, strict=True)) | overall.to_dict()
        row |= group[["misfit", *ESTIMATES]].mean().to_dict()
        forecast = group.dropna(subset="cover_90")
        row["forecasts"] = len(forecast)
        for column in FORECAST_SCORES:
            row[column], row[f"{column}_error"] = mean_and_error(forecast, column)
        table.append(row)
    return pd.DataFrame(table)


def confusion_matrices(rows: pd.DataFrame) -> pd.DataFrame:
    groups = rows.assign(dataset=1).groupby(GROUPS, sort=False)
    matrices = {labels: confusion.confusion_matrix(group) for labels, group in groups}
    table = pd.concat(matrices, names=GROUPS).reset_index(GROUPS)
    return table.drop(columns=["published_share", "published_sd"])
