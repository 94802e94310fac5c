"""Four published outbreaks, under the classes, any network and everyone mixing with everyone."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from sisnet.api.classification import classify
from sisnet.experiment.immunity.settings import REAL_SERIES
from sisnet.inference.fit_check import Fit, check_recorded_fit
from sisnet.inference.ranges import Ranges
from sisnet.inference.sir.fit import sir_posterior
from sisnet.inference.sir.networks import Candidates, well_mixed_candidate
from sisnet.inference.sir.prior import SirPrior
from sisnet.networks.classes import NETWORKS
from sisnet.readers.counts.options import CountOptions
from sisnet.readers.counts.read import read_counts
from sisnet.runtime.interval import Interval

_SHOWN = ("r0", "final_size", "degree_cv")


class _WellMixed(SirPrior):
    def candidates(self, population: int, *, coarse: bool = False) -> Candidates:
        return well_mixed_candidate(population)


def analyse_real_series(name: str, path: str | Path, seed: int) -> Iterator[dict[str, Any]]:
    """The well-mixed fit has the same filter, start and prior on R0 as the other two."""
    _, column, population, told = REAL_SERIES[name]
    options = CountOptions(count_column=column)
    series = read_counts(path, population=population, options=options)
    keywords: dict[str, Any] = {"population": population, "disease": "sir", "rng": seed, **told}
    for networks in NETWORKS:
        result = classify(series, networks=networks, **keywords)
        likeliest = {
            "network_class": result.network_class,
            "probability": max(result.probabilities.values()),
        }
        yield _row(name, networks, result.parameters, result.fit) | likeliest
    posterior = sir_posterior(series, _WellMixed(), population, Ranges(**told))
    draws = posterior.class_draws(np.random.default_rng(seed))[1]
    fit = check_recorded_fit(series, posterior.most_likely_epidemic())
    yield _row(name, "well_mixed", {key: Interval.of(draws[key]) for key in _SHOWN}, fit)


def _row(name: str, model: str, parameters: Mapping[str, Interval], fit: Fit) -> dict[str, Any]:
    ends = {
        f"{key}_{end}": value for key in _SHOWN for end, value in parameters[key]._asdict().items()
    }
    labels = {"series": name, "model": model, "network_class": "", "probability": np.nan}
    return labels | {"p_value": fit.p_value, "fits": int(fit.ok)} | ends
