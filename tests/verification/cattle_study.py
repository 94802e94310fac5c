"""`compare` on the cattle, for docs/published/comparison. It needs ../shared, and five minutes."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

sys.path.append(str(Path(__file__).resolve().parents[1]))

from published import publish
from sisnet.comparison.contacts import group_contacts
from sisnet.comparison.factors import bayes_factors
from sisnet.comparison.priors import Priors
from sisnet.comparison.study import Accuracy, study_of
from sisnet.readers.states.options import StateOptions
from sisnet.readers.states.read import read_states

CATTLE = Path(__file__).resolve().parents[3] / "shared/data/states/ecoli_o157_pens.csv"
OTHER_PRIORS = (
    {"mean": 0.1}, {"mean": 10}, {"shape": 2}, {"share": (4, 1)}, {"share": (1, 1)},
    {"share": (1, 4)}, {"between_groups": (0.5, 0.25)}, {"between_groups": (0.5, 4)},
)  # fmt: skip
EQUAL_RISKS = {"between_groups": (0.5, 1e-8), "over_time": (0.5, 1e-8)}


def row(candidate, results, priors=""):
    """Means over the results, and the range and the standard deviation of their factors."""
    found = pd.DataFrame(
        {"factor": one.log_bayes_factor, "stated_error": one.error}
        | {
            f"{name}_{end}": value
            for name, interval in one.parameters.items()
            for end, value in interval._asdict().items()
        }
        for one in results
    )
    labels = {"candidate": candidate, "priors": priors, "runs": len(found)}
    return labels | {**found.factor.agg(["min", "max", "std"]), **found.mean()}


def rows():
    record = read_states(CATTLE, StateOptions(groups=["pen"]))
    pens, rng = np.array(record.groups["pen"], int), np.random.default_rng(0)
    study = study_of(record.states, record.times)
    seeds = (bayes_factors(study, [group_contacts(pens)], Accuracy(), seed) for seed in range(20))
    yield row("pens", [found for (found,) in seeds])
    shuffles = [group_contacts(rng.permutation(pens)) for _ in range(40)]
    yield row("shuffled pens", bayes_factors(study, shuffles, Accuracy(), 0))
    for change in (*OTHER_PRIORS, EQUAL_RISKS):
        found = bayes_factors(
            study, [group_contacts(pens)], Accuracy(), 0, priors=Priors(**change), effort=4
        )
        yield row("equal risks" if change is EQUAL_RISKS else "other priors", found, str(change))


if __name__ == "__main__":
    publish("comparison", "cattle", rows())
