"""The allowances that make the 90% intervals of `exact` hold in nine records of ten."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from sisnet.reconstruction.exact.allowances import WIDENED, Allowances, Conditions, floor_of
from sisnet.runtime.arrays import Floats

_MISSED = 0.1
# A condition must lower the loss, summed over the training records, by this much to be kept.
_WORTH = 2.0


def _errors(answers: pd.DataFrame, name: str) -> tuple[Floats, Floats]:
    """In logarithms: how far the truth is from the median, and the interval's end on that side."""
    floor = np.array([floor_of(name, recovery) for recovery in answers.recovery])
    truth, median, low, high = (
        np.log(answers[column].to_numpy() + floor)
        for column in (f"true_{name}", name, f"{name}_q05", f"{name}_q95")
    )
    return abs(truth - median), np.maximum(
        np.where(truth < median, median - low, high - median), 1e-3
    )


def reaches(answers: pd.DataFrame, name: str, terms: dict[str, float]) -> Floats:
    """Each record's error over its widened half-interval, which holds the truth up to 1."""
    error, own = _errors(answers, name)
    return error / np.hypot(own, answers[list(terms)].to_numpy(float) @ list(terms.values()))


def fit_terms(
    answers: pd.DataFrame, name: str, among: Sequence[str]
) -> tuple[dict[str, float], float]:
    """Quantile regression of the log error on these conditions, and its loss."""
    (error, own), features = _errors(answers, name), answers[list(among)].to_numpy(float)
    typical = np.maximum(features.max(axis=0), 1e-9)

    def loss(roots: Floats) -> float:
        width = np.hypot(own, features @ (roots**2 / typical))
        return float(np.sum(_MISSED * np.log(width) + np.log(np.maximum(error / width, 1))))

    if not among:
        return {}, loss(np.empty(0))
    starts = (np.full(len(among), size) for size in (0.2, 0.6))
    best = min(
        (minimize(loss, start, method="Powell") for start in starts), key=lambda one: one.fun
    )
    sizes = (float(f"{size:.3g}") for size in best.x**2 / typical)
    return dict(zip(among, sizes, strict=True)), best.fun


def fit_allowances(training: pd.DataFrame) -> dict[str, dict[str, float]]:
    """For each parameter, the conditions that buy least are dropped one by one."""
    allowances = {}
    for name in WIDENED:
        terms, loss = fit_terms(training, name, Conditions._fields)
        while terms:
            fewer = ([other for other in terms if other != one] for one in terms)
            best = min(
                (fit_terms(training, name, among) for among in fewer), key=lambda fit: fit[1]
            )
            if best[1] > loss + _WORTH:
                break
            terms, loss = best
        allowances[name] = terms
    return allowances


def as_toml(allowances: Allowances) -> str:
    lines = ["# Written by the rule fit_allowances, and copied into the package by `make ship`."]
    for name, terms in allowances.items():
        lines += ["", f"[{name}]", *(f"{condition} = {size}" for condition, size in terms.items())]
    return "\n".join(lines) + "\n"
