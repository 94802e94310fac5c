"""`fit` on simulated data, for docs/published/fit. Name sections as arguments, or none for all.

It takes five minutes on two cores, and needs ../shared/data, whose simulators are not ours.
"""

import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

sys.path.append(str(Path(__file__).resolve().parents[1]))

import sisnet
from published import publish
from reference import simulated
from sisnet.experiment.scoring.forecasts import Quantiles, coverage, weighted_interval_score
from sisnet.storage.bundle import BUNDLE, RESOURCES

SIMULATED = BUNDLE.parent / "shared" / "data" / "simulated"
SECTIONS = ("outbreaks", "doubts", "ideal", "seeds")


def each(work, items):
    with ThreadPoolExecutor(2) as pool:
        return pd.DataFrame(pool.map(work, items))


def scores(fit, came, horizon):
    pairs = [*zip(map(Quantiles, fit.forecast(horizon).quantiles), came[:, None], strict=False)]
    return {
        "cover_90": np.mean([coverage(*pair, 90) for pair in pairs]),
        "wis": np.mean([weighted_interval_score(*pair) for pair in pairs]),
    }


def one_outbreak(row):
    cases, told = np.array(row.cases.split(), int), [row.change] if row.effect < 1 else []

    def fit(counts, changes):
        return sisnet.fit(
            counts, times=np.arange(len(counts)), population=row.population, disease="sir",
            count_kind="new", latent=row.latent, infectious=row.infectious, reporting=(0.5, 1),
            changes=changes,
        )  # fmt: skip

    whole = fit(cases, told)
    truths = {"r0": row.r0, "degree_cv": row.degree_cv} | ({"change_1": row.effect} if told else {})
    found = {
        name: whole.parameters[name].q05 <= truth <= whole.parameters[name].q95
        for name, truth in truths.items()
    }
    if row.degree_cv < 0.45:
        found["false_hubs"] = whole.unequal_contacts > 0.9
        if told:
            found["false_hubs_untold"] = fit(cases, []).unequal_contacts > 0.9
    elif row.degree_cv > 0.8 and not told:
        found["hubs_found"] = whole.unequal_contacts > 0.9
    return found | scores(fit(cases[: row.cut], told), cases[row.cut :], 7)


def outbreaks():
    rows = pd.read_csv(SIMULATED / "outbreaks.csv")
    found = each(one_outbreak, rows.itertuples()).astype(float)
    controls = np.where(rows.effect < 1, "a control", "no control")
    groups = {"all": found} | dict([*found.groupby(controls), *found.groupby(rows.kind)])
    return [
        {"group": name, "score": score, "mean": own[score].mean(), "outbreaks": own[score].count()}
        for name, own in groups.items()
        for score in own
    ]


def one_doubt(row):
    counts = np.array(row.counts.split(), int)
    known = {"population": 1000, "disease": "sis", "infectious": row.infectious}
    fit = sisnet.fit(counts[:15], times=row.step * np.arange(15), **known)
    verdicts = {
        "false_hubs": fit.unequal_contacts > 0.9,
        "no_verdict": fit.contacts_verdict == "unknown",
    }
    return {"doubt": row.doubt} | verdicts | scores(fit, counts[15:], 5 * row.step)


def doubts():
    found = each(one_doubt, pd.read_csv(SIMULATED / "doubts.csv").itertuples())
    return found.groupby("doubt").mean().assign(epidemics=found.doubt.value_counts()).reset_index()


def one_ideal(number):
    series, known = simulated("barabasi_albert", number)[0], {"population": 1000, "disease": "sis"}
    ways = {"told": {"infectious": (1, 1), "reporting": 1}, "doubted": {"infectious": 1}}
    return {
        name: sisnet.fit(series, **known, **told).unequal_contacts > 0.9
        for name, told in ways.items()
    }


def ideal():
    found = each(one_ideal, range(100))
    return [{**found.mean(), "epidemics": len(found)}]


def seeds():
    """The Monte Carlo error, on a real outbreak that leaves the contacts open."""
    file = RESOURCES / "outbreaks" / "covid_diamond_princess_2020.csv"
    known = {"population": 3711, "disease": "sir", "latent": 3, "infectious": 5, "changes": [16]}
    for thorough in (False, True):

        def one(seed, thorough=thorough):
            fit = sisnet.fit(file, reporting=(0.25, 0.35), thorough=thorough, rng=seed, **known)
            return {"unequal_contacts": fit.unequal_contacts, "r0": fit.parameters["r0"].median}

        for name, own in each(one, range(20)).items():
            yield {"thorough": thorough, "of": name, **own.agg(["mean", "std", "max", "count"])}


if __name__ == "__main__":
    for section in sys.argv[1:] or SECTIONS:
        publish("fit", section, globals()[section]())
