"""Scoring the atlas, and its rivals, on fresh scenarios."""

import time
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from sisnet.epidemics.series import CountSeries
from sisnet.experiment.scenarios.fresh import Observed, labels, network_of
from sisnet.experiment.scenarios.scenario import Scenario
from sisnet.experiment.scoring import confusion
from sisnet.experiment.scoring.shares import share_with_interval
from sisnet.experiment.scoring.timing import milliseconds
from sisnet.experiment.scoring.truths import true_parameters
from sisnet.inference.atlas.any_network import family_posterior
from sisnet.inference.atlas.family import Family
from sisnet.inference.atlas.members import members
from sisnet.inference.atlas.posterior import atlas_posterior
from sisnet.inference.atlas.prior import AtlasPrior
from sisnet.inference.atlas.sheets import Atlas
from sisnet.inference.fit_check import check_fit
from sisnet.inference.kde.priors import KdePriors
from sisnet.inference.methods import Design, infer, prior_of_design
from sisnet.inference.network_prior import degree_range
from sisnet.inference.ranges import Ranges
from sisnet.runtime.arrays import Floats
from sisnet.runtime.interval import Interval
from sisnet.runtime.seeds import named_rng

_GROUPS = ["population", "method"]
# The released columns come first.
_PARAMETERS = ("mean_degree", "tau", "r0", "transmission_rate", "degree_cv")


def classify_fresh(
    observed: Sequence[Observed],
    model: Atlas | KdePriors,
    seed: int,
    design: Design | None = None,
    family: Family | None = None,
) -> Iterator[dict[str, Any]]:
    """A row for each scenario's first outbreak and, with the atlas, for all of them pooled.

    `seed` is the one that they were simulated with. A `family` adds the first one's `degree_cv`.
    """
    result = partial(_result, model=model, prior=prior_of_design(design, model), seed=seed)
    for scenario, outbreaks in observed:
        if isinstance(model, Atlas):
            truths = true_parameters(scenario, network_of(scenario, seed))
            alone = result(scenario, outbreaks[:1], truths)
            if family:
                alone |= _degree_cv(scenario, outbreaks[:1], truths, family, seed)
            yield labels(scenario, "atlas") | alone
            if len(outbreaks) > 1:
                yield labels(scenario, "atlas_pooled") | result(scenario, outbreaks, truths)
        else:
            yield labels(scenario, "kde") | result(scenario, outbreaks[:1], {})


def classify_each_outbreak(
    observed: Sequence[Observed], atlas: Atlas, design: Design
) -> Iterator[dict[str, Any]]:
    """The class probabilities of every outbreak alone, as the classification study has them."""
    prior = AtlasPrior.of_design(design, atlas.classes)
    for scenario, outbreaks in observed:
        for number, series in enumerate(outbreaks, start=1):
            shares = atlas_posterior(
                [series], atlas, prior, population=scenario.population, gamma=scenario.gamma
            ).class_probabilities()
            row = labels(scenario, "atlas") | {"dataset": number}
            yield row | {f"p_{name}": share for name, share in shares.items()}


def _result(
    scenario: Scenario,
    series: Sequence[CountSeries],
    truths: Mapping[str, float],
    model: Atlas | KdePriors,
    prior: AtlasPrior | None,
    seed: int,
) -> dict[str, Any]:
    rng, began = named_rng(seed, "classify", scenario.name), time.process_time()
    posterior = infer(
        series,
        population=scenario.population,
        gamma=scenario.gamma,
        model=model,
        rng=rng,
        prior=prior,
    )
    row: dict[str, Any] = {
        f"p_{name}": share for name, share in posterior.class_probabilities().items()
    }
    row["misfit"] = int(not check_fit(series, posterior.most_likely()).ok)
    draws = posterior.class_draws(rng)[1] if isinstance(model, Atlas) else {}
    row["seconds"] = time.process_time() - began
    blanks = {f"{name}_{what}": np.nan for name in _PARAMETERS for what in ("covered", "ratio")}
    return row | blanks | _coverage(draws, truths)


def _degree_cv(
    scenario: Scenario,
    series: Sequence[CountSeries],
    truths: Mapping[str, float],
    family: Family,
    seed: int,
) -> dict[str, Any]:
    """As `classify` finds it under the default."""
    size, ranges = scenario.population, Ranges((scenario.gamma, scenario.gamma))
    posterior = family_posterior(
        series, members(family, degree_range(None, size), size), ranges, rough=True
    )
    draws = posterior.parameter_draws(named_rng(seed, "degree_cv", scenario.name))
    return _coverage({"degree_cv": draws["degree_cv"]}, truths)


def _coverage(draws: Mapping[str, Floats], truths: Mapping[str, float]) -> dict[str, Any]:
    row: dict[str, Any] = {}
    for name in filter(draws.__contains__, _PARAMETERS):
        _, low, high = Interval.of(draws[name])
        row[f"{name}_covered"] = int(low <= truths[name] <= high)
        row[f"{name}_ratio"] = high / low if low else np.nan
    return row


def _by_group(rows: pd.DataFrame, score: Any) -> pd.DataFrame:
    tables = {key: score(group) for key, group in rows.groupby(_GROUPS, sort=False)}
    return (
        pd.concat(tables, names=_GROUPS)
        .reset_index(_GROUPS)
        .sort_values("population", kind="stable")
    )


def accuracy(rows: pd.DataFrame) -> pd.DataFrame:
    return _by_group(rows, confusion.accuracy)


def accuracy_by_set(rows: pd.DataFrame) -> pd.DataFrame:
    """For each set of ten repetitions, which is what the paper's table 1 rests on."""
    sets = rows.groupby((rows["dataset"] - 1) // 10 + 1)
    return pd.concat(accuracy(own).assign(set=number) for number, own in sets)


def confusion_matrices(rows: pd.DataFrame) -> pd.DataFrame:
    if "dataset" not in rows:
        rows = rows.assign(dataset=1)
    return _by_group(rows, confusion.confusion_matrix)


def reliability(rows: pd.DataFrame) -> pd.DataFrame:
    return _by_group(rows, confusion.reliability)


def intervals(rows: pd.DataFrame) -> pd.DataFrame:
    """Coverage of the 90% intervals, their median ratio of ends, and false alarms of misfit."""

    def score(group: pd.DataFrame) -> pd.DataFrame:
        row = {"datasets": len(group), "misfit": group["misfit"].mean()}
        for name in _PARAMETERS:
            if group[f"{name}_covered"].isna().any():
                continue
            share, low, high = share_with_interval(group[f"{name}_covered"])
            row |= {name: share, f"{name}_low": low, f"{name}_high": high}
            row[f"{name}_ratio"] = group[f"{name}_ratio"].median()
        return pd.DataFrame([row])

    return _by_group(rows.dropna(subset="tau_covered"), score)


def timing(rows: pd.DataFrame) -> pd.DataFrame:
    return milliseconds(rows, _GROUPS)
