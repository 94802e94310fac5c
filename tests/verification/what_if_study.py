"""`what-if` on other simulators' epidemics, for docs/published/what_if. Name sections, or none.

It takes two minutes on two cores, and needs ../shared/data.
"""

import sys

import numpy as np
import pandas as pd
from doubts_study import SIMULATED, each

import sisnet
from published import publish

HUBS = {"protect": 0.1, "who": "best-connected"}
# By the column that holds each one's twin.
ENDEMIC = {
    "unchanged": {},
    "transmission_07": {"transmission": 0.7},
    "random_02": {"protect": 0.2},
    "best_connected_01": HUBS,
}
OUTBREAKS = {"total": {}, "total_halved": {"transmission": 0.5}, "total_shielded": HUBS}


def scores(name, predicted, came):
    covers = predicted.q05 <= came <= predicted.q95
    return {(name, "covers"): 1.0 * covers, (name, "error"): abs(predicted.median - came)}


def one_endemic(row):
    counts, found = np.array(row.counts.split(), int), {}
    fit = sisnet.fit(
        counts, times=np.linspace(0, row.horizon, len(counts)), population=1000, disease="sis",
        infectious=(1, 1), reporting=1,
    )  # fmt: skip
    for name, measure in ENDEMIC.items():
        came = getattr(row, name)
        found |= scores(name, fit.what_if(horizon=20, **measure).with_measure["infected"], came)
        # Where everyone mixes, N / R0 are susceptible on any plateau.
        susceptible = (1000 - counts[-5:].mean()) / measure.get("transmission", 1)
        mixed = max(1000 * (1 - measure.get("protect", 0)) - susceptible, 0)
        found[name, "well-mixed error"] = abs(mixed - came)
    return found


def one_outbreak(row):
    """The fit is told the day of any control before the cut."""
    cases, onsets = (np.array(own.split(), int)[: row.cut] for own in (row.cases, row.onsets))
    fit = sisnet.fit(
        cases, times=np.arange(row.cut), population=row.population, disease="sir",
        count_kind="new", latent=row.latent, infectious=row.infectious, reporting=(0.5, 1),
        changes=[row.change] if row.change < row.cut else [],
    )  # fmt: skip
    found = {}
    for name, measure in OUTBREAKS.items():
        predicted = fit.what_if(horizon=400, **measure).with_measure["cases"]
        found |= scores(name, predicted, getattr(row, name) - onsets.sum())
    return found


if __name__ == "__main__":
    for section in sys.argv[1:] or ("endemic", "outbreaks"):
        rows = pd.read_csv(SIMULATED / f"{section}.csv")
        found = each(one_endemic if section == "endemic" else one_outbreak, rows.itertuples())
        table = found.groupby(rows.kind).mean().T.assign(all=found.mean())
        table.index = pd.MultiIndex.from_tuples(table.index, names=["measure", "score"])
        publish("what_if", section, table.assign(epidemics=len(rows)).reset_index())
