"""The model error with the best score on a grid.

The score adds the log loss of the class, and the mean logarithm of the 90% intervals' interval
scores over the parameters, the forecasts and the groups of datasets. That is nearly flat round its
best, and intervals that are too narrow are the graver fault, so their shortfall is added too.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from sisnet.counts.atlas.family import Family
from sisnet.counts.atlas.sheets import Atlas
from sisnet.counts.forecast import draw_futures
from sisnet.counts.integration.quadrature import quadrature
from sisnet.counts.model import Model
from sisnet.counts.model_error import ModelError, ModelErrors
from sisnet.counts.posterior import Posterior
from sisnet.epidemics.series import CountSeries
from sisnet.experiment.evaluation.cases import Case, next_rows
from sisnet.experiment.evaluation.posteriors import Design, assumptions
from sisnet.experiment.scoring.truths import PARAMETERS
from sisnet.networks.classes import CLASSES
from sisnet.runtime.arrays import Floats

Grid = Mapping[str, Sequence[float]]
Row = dict[str, Any]

_DRAWS = 500
# Parameters are scored in their logarithm; `degree_cv` can be 0, and gets this added first.
_CV_OFFSET = 0.2
# A forecast starts where the counts reach this share of their highest, and is for so many rows.
_ORIGIN, _ROWS_AHEAD, _FEWEST_ROWS = 0.3, 4, 4
# A point of coverage that is lacking counts as much as an interval score that is 5% higher.
_SHORTFALL = 5.0
# Scores that are this close differ by less than the training epidemics can tell.
_TIE = 0.005


def search(
    atlas: Atlas,
    family: Family,
    model: tuple[str, str],
    cases: Sequence[Case],
    grid: Grid,
    design: Design,
) -> list[Row]:
    """A row for each error that was tried.

    The two errors that need a new fit walk downhill from the grid's middle, until no neighbour is
    better. At each step all values of the two lasting errors are tried.
    """
    axes = [
        sorted(grid["link_variance"]) if model[0] == "sis" else [0.0],
        sorted(grid["discrepancy"]),
    ]
    here, tried = (len(axes[0]) // 2, len(axes[1]) // 2), {}
    while True:
        for step in ((0, 0), (-1, 0), (1, 0), (0, -1), (0, 1)):
            row, column = place = here[0] + step[0], here[1] + step[1]
            if place not in tried and 0 <= row < len(axes[0]) and 0 <= column < len(axes[1]):
                noisy = replace(atlas, errors={model: ModelError(axes[0][row], axes[1][column])})
                tried[place] = [*_scores(noisy, family, cases, grid, design)]
        best = min(tried, key=lambda place: min(row["score"] for row in tried[place]))
        if best == here:
            return [row for place in sorted(tried) for row in tried[place]]
        here = best


def _scores(
    atlas: Atlas, family: Family, cases: Sequence[Case], grid: Grid, design: Design
) -> Iterator[Row]:
    (((disease, networks), noise),) = atlas.errors.items()
    errors = [
        noise._replace(transmission=transmission, degrees=degrees)
        for transmission, degrees in product(grid["transmission"], grid["degrees"])
    ]
    own = design if (disease, networks) == ("sis", CLASSES) else None
    groups, losses = defaultdict(list), []
    for seed, case in enumerate(cases):
        assumed = assumptions(atlas, case.population, case.gamma, own)
        model = replace(assumed, disease=disease, family=family).on(networks).model
        for count in {1, len(case.outbreaks)}:
            posterior = quadrature(model, case.outbreaks[:count])
            groups[case.population, count].append(_of_parameters(posterior, case, errors, seed))
            if networks == CLASSES:
                share = posterior.class_probabilities()[case.labels["network_class"]]
                losses.append(-np.log(max(share, 1e-9)))
        groups[case.population, 0].append(_of_forecast(model, case.outbreaks[0], len(errors), seed))
    # Each by error and by what is scored.
    widths, covered = np.concatenate([np.mean(own, axis=0) for own in groups.values()], axis=2)
    loss = float(np.mean(losses or 0))
    # A tiny sample can have every whole mean degree exactly.
    scores = np.log(widths + 1e-3) + _SHORTFALL * np.maximum(0.9 - covered, 0)
    for error, score, shares in zip(errors, scores.mean(axis=1), covered, strict=True):
        labels = {"disease": disease, "networks": networks, **error._asdict()}
        yield labels | {"log_loss": loss, "coverage": shares.mean(), "score": loss + score}


def _of_parameters(
    posterior: Posterior, case: Case, errors: Sequence[ModelError], seed: int
) -> Floats:
    # Under the classes, `classify` reports the `degree_cv` of any network.
    names = [one for one in PARAMETERS if posterior.model.contacts.is_family or one != "degree_cv"]
    offsets = np.array([_CV_OFFSET * (name == "degree_cv") for name in names])
    values, drawn = posterior.draw(_DRAWS, np.random.default_rng(seed)), []
    for error in errors:
        model = replace(posterior.model, error=error)
        true = model.true_values(values, np.random.default_rng([seed, 1]))
        drawn.append([true[name] for name in names])
    truths = np.array([case.truths[name] for name in names])
    return _judged(np.log(drawn + offsets[:, None]), np.log(truths + offsets))


def _of_forecast(model: Model, series: CountSeries, errors: int, seed: int) -> Floats:
    """Of the next rows from the rise. The lasting errors do not change it."""
    reached = 1 + np.argmax(series.counts >= _ORIGIN * series.counts.max())
    rows = int(np.clip(reached, _FEWEST_ROWS, len(series.counts) - _ROWS_AHEAD))
    (seen, times, came, _), rng = next_rows(series, rows, _ROWS_AHEAD), np.random.default_rng(seed)
    values = quadrature(model, [seen]).draw(_DRAWS // 2, rng)
    counts = draw_futures(model, values, seen, times, 2, rng)[0]
    return _judged(np.sqrt(counts), np.sqrt(came[0]))[:, None].repeat(errors, axis=1)


def _judged(draws: Floats, truths: Floats) -> Floats:
    """The interval score, and whether the interval holds the truth. The draws' axis is last."""
    low, high = np.quantile(draws, [0.05, 0.95], axis=-1)
    missed = np.abs(truths - np.clip(truths, low, high))
    return np.array([high - low + 20 * missed, missed < 1e-9])


def chosen_errors(table: Any) -> ModelErrors:
    """From a data frame of the rows of `search`: of those that tie, the one that covers most."""
    models = ["disease", "networks"]
    tied = table[table["score"] <= table.groupby(models)["score"].transform("min") + _TIE]
    best = tied.loc[tied.groupby(models, sort=False)["coverage"].idxmax()]
    return {
        (row["disease"], row["networks"]): ModelError(
            *(float(row[name]) for name in ModelError._fields)
        )
        for row in best.to_dict("records")
    }


def profiles(table: Any) -> Iterator[Row]:
    """For each error: the chosen value, and how far its neighbours on the grid are from the best.

    `bracketed` is 0 where the grid ends at the chosen value, unless that is 0 and so the least.
    """
    for (disease, networks), error in chosen_errors(table).items():
        own = table[(table["disease"] == disease) & (table["networks"] == networks)]
        for name, value in error._asdict().items():
            scores = own.groupby(name)["score"].min() - own["score"].min()
            if disease == "sir" and name == "link_variance":
                continue
            row = {"disease": disease, "networks": networks, "error": name, "chosen": value}
            sides = {
                "below": scores[scores.index < value][-1:],
                "above": scores[scores.index > value][:1],
            }
            for side, near in sides.items():
                row |= {side: near.index.min(), f"worse_{side}": near.min()}
            yield row | {
                "bracketed": int(len(sides["above"]) and (len(sides["below"]) or not value))
            }
