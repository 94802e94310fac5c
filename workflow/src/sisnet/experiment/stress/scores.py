"""The tables of `--networks any`, from the rows of `score_case`."""

import pandas as pd

from sisnet.experiment.scoring.coverage import mean_and_error
from sisnet.experiment.scoring.truths import PARAMETERS
from sisnet.experiment.stress.any_network import FULL_COUNTS
from sisnet.experiment.stress.kinds import KINDS
from sisnet.networks.classes import PUBLISHED_CLASSES

CONTACT_NETWORKS = ("haslemere", "high-school", "workplace")
OVERALL, THE_CLASSES = "six kinds and contact networks", "the three classes"


def by_kind(rows: pd.DataFrame) -> pd.DataFrame:
    """On full counts: each kind, then the new kinds with the contact networks, then the classes."""
    full = rows[rows.recording == FULL_COUNTS]
    pooled = [
        full[full.kind.isin(kinds)].assign(kind=name)
        for name, kinds in (
            (OVERALL, [*KINDS, *CONTACT_NETWORKS]),
            (THE_CLASSES, PUBLISHED_CLASSES),
        )
    ]
    return _summary(pd.concat([full, *pooled]), ["kind", "networks"])


def by_recording(rows: pd.DataFrame) -> pd.DataFrame:
    """On the new kinds and the contact networks."""
    is_new = rows.kind.isin([*KINDS, *CONTACT_NETWORKS])
    return _summary(rows[is_new & (rows.recording != FULL_COUNTS)], ["recording"])


def _summary(rows: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    errors = rows["median"] - rows.true_degree_cv
    rows = rows.assign(degree_cv_off=errors.abs(), degree_cv_bias=errors)
    means = [
        "nodes",
        "true_mean_degree",
        "true_degree_cv",
        "degree_cv_off",
        "degree_cv_bias",
        "misfit",
        "warned",
    ]
    means += [*PARAMETERS, *(f"{name}_marked" for name in PARAMETERS), "wis"]
    table = []
    for labels, group in rows.groupby(by, sort=False):
        row = dict(zip(by, labels, strict=True)) | {"scenarios": len(group)}
        row |= group[means].mean().to_dict()
        if len(forecast := group.dropna(subset="cover_90")):
            row["cover_90"], row["cover_90_error"] = mean_and_error(forecast, "cover_90")
        table.append(row)
    return pd.DataFrame(table)
