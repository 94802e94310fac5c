"""The cattle's figures in docs/compare.md, from data that do not ship. It takes five minutes."""

from pathlib import Path

import numpy as np

import sisnet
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
    {"between_groups": (0.5, 1e-8), "over_time": (0.5, 1e-8)},
)  # fmt: skip

if __name__ == "__main__":
    seeds = [sisnet.compare(CATTLE, groups="pen", rng=seed)[0] for seed in range(20)]
    factors = [one.log_bayes_factor for one in seeds]
    print("pens:", np.mean(factors), np.std(factors, ddof=1), seeds[0])
    print("mean stated error:", np.mean([one.standard_error for one in seeds]))
    record = read_states(CATTLE, StateOptions(groups=["pen"]))
    pens, rng = np.array(record.groups["pen"], int), np.random.default_rng(0)
    study = study_of(record.states, record.times)
    shuffles = [group_contacts(rng.permutation(pens)) for _ in range(40)]
    factors = [one.log_bayes_factor for one in bayes_factors(study, shuffles, Accuracy(), 0)]
    print("shuffled:", np.quantile(factors, [0, 0.5, 1]), flush=True)
    for change in OTHER_PRIORS:
        (found,) = bayes_factors(
            study, [group_contacts(pens)], Accuracy(), 0, priors=Priors(**change), effort=4
        )
        print(change, found[:2], found.parameters["tau"], flush=True)
