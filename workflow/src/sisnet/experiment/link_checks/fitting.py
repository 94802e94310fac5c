"""The allowances that make the 90% intervals of `exact` hold in nine records of ten."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from sisnet.reconstruction.exact.allowances import ENDS, WIDENED, Allowances, Conditions, floor_of
from sisnet.runtime.arrays import Bools, Floats

# At each end.
_MISSED = 0.05
# A condition must lower the loss, summed over the training records, by this much to be kept.
# One that means nothing lowers it by about half as much, so this is Akaike's criterion.
_WORTH = 0.5


def _errors(answers: pd.DataFrame, name: str, end: str) -> tuple[Floats, Floats]:
    """In logarithms: how far the truth and this end lie from the median, towards this end."""
    floor = np.array([floor_of(name, recovery) for recovery in answers.recovery])
    truth, median, own = (
        np.log(answers[column].to_numpy() + floor)
        for column in (f"true_{name}", name, f"{name}_{end}")
    )
    return (truth - median) * (1 if end == "q95" else -1), np.maximum(abs(own - median), 1e-3)


def is_within(answers: pd.DataFrame, name: str, end: str, terms: Mapping[str, float]) -> Bools:
    """Whether each record's truth is on the right side of this end, once it is widened."""
    error, own = _errors(answers, name, end)
    return error <= np.hypot(own, answers[list(terms)].to_numpy(float) @ list(terms.values()))


def _fit_terms(
    answers: pd.DataFrame, name: str, end: str, among: Sequence[str]
) -> tuple[dict[str, float], float]:
    """Quantile regression of the log error on these conditions, and its loss."""
    (error, own), features = _errors(answers, name, end), answers[list(among)].to_numpy(float)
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


def fit_allowances(training: pd.DataFrame) -> Allowances:
    return {name: {end: _fit_end(training, name, end) for end in ENDS} for name in WIDENED}


def _fit_end(training: pd.DataFrame, name: str, end: str) -> dict[str, float]:
    """The conditions that buy least are dropped one by one."""
    terms, loss = _fit_terms(training, name, end, Conditions._fields)
    while terms:
        fewer = ([other for other in terms if other != one] for one in terms)
        best = min((_fit_terms(training, name, end, one) for one in fewer), key=lambda fit: fit[1])
        if best[1] > loss + _WORTH:
            break
        terms, loss = best
    return terms


def as_toml(allowances: Allowances) -> str:
    lines = ["# Written by the rule fit_allowances, and copied here by `make ship-allowances`."]
    for name, end in product(allowances, ENDS):
        terms = allowances[name][end].items()
        lines += ["", f"[{name}.{end}]", *(f"{condition} = {size}" for condition, size in terms)]
    return "\n".join(lines) + "\n"
