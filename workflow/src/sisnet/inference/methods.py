"""The two methods behind one call: the kind of model picks the method."""

from collections.abc import Mapping, Sequence

import numpy as np

from sisnet.epidemics.series import CountSeries
from sisnet.inference.atlas.posterior import Gamma, atlas_posterior
from sisnet.inference.atlas.prior import AtlasPrior
from sisnet.inference.atlas.sheets import Atlas
from sisnet.inference.kde.posterior import KdePosterior, without_early_counts
from sisnet.inference.kde.priors import KdePriors
from sisnet.inference.kde.selection import fit_classes
from sisnet.inference.posterior import Posterior
from sisnet.runtime.errors import InputError

# By the name of their method.
Models = Mapping[str, Atlas | KdePriors]
# The ranges that a study draws its scenarios from, by name.
Design = Mapping[str, Sequence[float]]


def infer(
    series: Sequence[CountSeries],
    *,
    population: int,
    gamma: Gamma,
    model: Atlas | KdePriors,
    rng: np.random.Generator,
    prior: AtlasPrior | None = None,
) -> Posterior:
    """The posterior given independent outbreaks of one population."""
    if isinstance(model, Atlas):
        return atlas_posterior(
            series, model, prior or AtlasPrior(), population=population, gamma=gamma
        )
    if isinstance(gamma, tuple) or prior:
        raise InputError("a range of gamma, and a mean degree, need the method atlas, not kde")
    return KdePosterior(
        fit_classes(series, model, population=population, gamma=gamma, rng=rng), gamma
    )


def prior_of_design(design: Design | None, model: Atlas | KdePriors) -> AtlasPrior | None:
    """What `infer` must be told of scenarios from this design. KDE priors come with their own."""
    if design is None or isinstance(model, KdePriors):
        return None
    return AtlasPrior.of_design(design, model.classes)


def counts_to_forecast_from(
    series: CountSeries, model: Atlas | KdePriors, population: int
) -> CountSeries:
    """All of a series for the atlas; the published method leaves out its early counts."""
    return without_early_counts(series, population) if isinstance(model, KdePriors) else series


def class_probabilities(
    series: CountSeries,
    *,
    population: int,
    gamma: float,
    model: Atlas | KdePriors,
    rng: np.random.Generator,
    design: Design | None = None,
) -> dict[str, float]:
    """The probability of each network class, given one outbreak."""
    prior = prior_of_design(design, model)
    return infer(
        [series], population=population, gamma=gamma, model=model, rng=rng, prior=prior
    ).class_probabilities()
