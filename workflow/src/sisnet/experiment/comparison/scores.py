"""How often the factor claims transmission, and how often the intervals hold the rates."""

import pandas as pd

from sisnet.comparison.posterior import RATES, SPREADS
from sisnet.runtime.errors import InputError

# The log factor that the command calls strong evidence.
STRONG = 3


def summary(answers: pd.DataFrame) -> pd.DataFrame:
    """A row for each scenario. No interval holds a τ of 0, so its scores are empty there."""
    if "log_bayes_factor" not in answers:
        raise InputError(f"every study of `comparison` was refused: {answers.refusal.iloc[0]}")
    rows = []
    for name, own in answers.dropna(subset="log_bayes_factor").groupby("scenario", sort=False):
        factors, tau = own.log_bayes_factor, own.true_tau.iloc[0]
        row = {"scenario": name, "tau": tau, "studies": len(own), "median_factor": factors.median()}
        row |= {"largest_factor": factors.max(), "strong": (factors > STRONG).mean()}
        for rate in RATES:
            truth = own[f"true_{rate}"]
            is_held = truth.between(own[f"{rate}_q05"], own[f"{rate}_q95"])
            row[f"cover_{rate}"] = is_held[truth > 0].mean()
        row["tau_ratio"] = own.tau.mean() / tau if tau else float("nan")
        rows.append(row | {spread: own[spread].median() for spread in SPREADS})
    return pd.DataFrame(rows)
