"""Forecasts of the medium epidemics, as in Zerenner et al. 2022, figures 2 and 8 to 10."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np

from sisnet.counts.distribution import LEVELS, Distribution
from sisnet.counts.forecast import forecast
from sisnet.counts.published.posterior import PublishedPosterior
from sisnet.epidemics.series import CountSeries
from sisnet.experiment.evaluation.posteriors import Models, infer
from sisnet.experiment.forecasting.windows import MediumEpidemic
from sisnet.experiment.scoring.forecasts import covariance_norm
from sisnet.networks.classes import PUBLISHED_CLASSES
from sisnet.runtime.arrays import Floats
from sisnet.runtime.seeds import named_rng

# An example's labels and arrays, by name.
Example = Mapping[str, Any]

# `kde_hindsight` forecasts from the same origin, but its counts run on to the plateau.
_FORECASTS = ("kde", "kde_plug_in", "kde_hindsight", "atlas")
_FIRST_COUNT, _COUNTS, _CONTINUATIONS = 50, 10, 100
# Shares of the horizon.
_LEADS = np.arange(1, 13) / 20
_ILLUSTRATED_CLASS, _ILLUSTRATED_LEAD, _ILLUSTRATED_DRAWS = "erdos_renyi", 2, 100
# The posterior in hindsight is narrow, so few draws describe its forecast.
_HINDSIGHT_DRAWS = 50
_NEGLIGIBLE = 1e-12
LOW, _MEDIAN, HIGH = (int(np.argmin(np.abs(LEVELS - level))) for level in (0.05, 0.5, 0.95))


def forecast_examples(
    models: Models, *, example_origins: Sequence[int], realisations: int, seed: int
) -> tuple[list[Example], dict[str, Any]]:
    """An example for each class, realisation and origin, and the parts of one of the forecasts."""
    examples: list[Example] = []
    parts: dict[str, Any] = {}
    for name, realisation in product(PUBLISHED_CLASSES, range(1, realisations + 1)):
        epidemic = MediumEpidemic.draw(name, realisation, seed)
        for origin in sorted(example_origins):
            rng = named_rng(seed, "example", name, realisation, origin)
            example, posterior, mixture = _example(epidemic, origin, models, rng)
            labels = {"network_class": name, "realisation": realisation, "origin": origin}
            examples.append(labels | example)
            if name == _ILLUSTRATED_CLASS and not parts:
                parts = _parts(posterior, origin, example["leads"], mixture)
    return examples, parts


def _example(
    epidemic: MediumEpidemic, origin: int, models: Models, rng: np.random.Generator
) -> tuple[dict[str, Any], PublishedPosterior, Floats]:
    """The example's arrays, with the published method's posterior and its forecast's masses."""
    outbreak = epidemic.outbreak
    population, gamma = outbreak.scenario.population, outbreak.scenario.gamma

    def posterior(series: CountSeries, method: str) -> Any:
        return infer([series], population=population, gamma=gamma, model=models[method], rng=rng)

    seen, leads = epidemic.seen(_FIRST_COUNT, origin, _COUNTS), outbreak.horizon * _LEADS
    futures = outbreak.continuations(seen.times[-1], leads, _CONTINUATIONS, rng)
    arrays = {"times": seen.times, "counts": seen.counts, "leads": leads, "futures": futures}

    kde = posterior(seen, "kde")
    members = _pushed(kde, kde.forecast_points(rng), origin, leads)
    centres = {
        "kde": members.mean(axis=0),
        "kde_plug_in": _pushed(kde, kde.forecast_points(rng, plug_in=True), origin, leads)[0],
    }
    for name, centre in centres.items():
        arrays[f"norm_{name}"] = np.array([*map(_norm, members.swapaxes(0, 1), centre)])

    hindsight = posterior(epidemic.seen(_FIRST_COUNT, population, _COUNTS), "kde")
    points = hindsight.draw(_HINDSIGHT_DRAWS, rng)["curve"]
    centres["kde_hindsight"] = _pushed(hindsight, points, origin, leads).mean(axis=0)
    forecasts = {name: [*map(Distribution.of_masses, masses)] for name, masses in centres.items()}
    forecasts["atlas"] = [
        *forecast(posterior(seen, "atlas"), seen, seen.times[-1] + leads, rng).recorded
    ]
    for name, ahead in forecasts.items():
        arrays[f"quantiles_{name}"] = np.array([one.quantiles(LEVELS) for one in ahead])
    return arrays, kde, centres["kde"]


def _pushed(posterior: PublishedPosterior, points: Floats, origin: int, leads: Floats) -> Floats:
    """The masses by point, lead and count. A chain repeats a point when it rejects a proposal."""
    distinct, places = np.unique(points, axis=0, return_inverse=True)
    solved = np.array([*posterior.push_forward(distinct, origin, leads, exactly=False)])
    return solved[places.ravel()]


def _norm(members: Floats, centre: Floats) -> float:
    # Counts that no member reaches add nothing but time.
    reached = np.maximum(members.max(axis=0), centre) > _NEGLIGIBLE
    return covariance_norm(members[:, reached], centre[reached])


def _parts(
    posterior: PublishedPosterior, origin: int, leads: Floats, mixture: Floats
) -> dict[str, Any]:
    """At one lead time: the forecasts of each class's draws and of its mode, and the mixture."""
    lead = leads[[_ILLUSTRATED_LEAD]]
    fits = posterior.fits.values()
    thinned = (
        fit.chain[np.linspace(0, len(fit.chain) - 1, _ILLUSTRATED_DRAWS).astype(int)]
        for fit in fits
    )
    return {
        "origin": origin,
        "lead": lead[0],
        "classes": list(posterior.fits),
        "probabilities": list(posterior.class_probabilities().values()),
        "draws": np.array([_pushed(posterior, points, origin, lead)[:, 0] for points in thinned]),
        "modes": _pushed(posterior, np.array([fit.mode for fit in fits]), origin, lead)[:, 0],
        "mixture": mixture[_ILLUSTRATED_LEAD],
    }


def stack(examples: Sequence[Example]) -> dict[str, Any]:
    """The examples as arrays that can be stored, with a first axis over them."""
    return {name: np.array([example[name] for example in examples]) for name in examples[0]}


def unstack(arrays: Mapping[str, Any]) -> list[Example]:
    return [dict(zip(arrays, row, strict=True)) for row in zip(*arrays.values(), strict=True)]


def example_scores(example: Example) -> Iterator[dict[str, Any]]:
    """A row for each forecast of an example, over all its lead times."""
    futures = example["futures"]
    mean = futures.mean(axis=0)
    for method in _FORECASTS:
        low, median, high = example[f"quantiles_{method}"][:, [LOW, _MEDIAN, HIGH]].T
        yield {
            **{name: example[name] for name in ("network_class", "realisation", "origin")},
            "method": method,
            "cover_90": np.mean((low <= futures) & (futures <= high)),
            "mean_inside": int(np.all((low <= mean) & (mean <= high))),
            "widest_90": np.max(high - low),
            "largest_miss": np.abs(median - mean).max(),
            "mean_norm": np.mean(example.get(f"norm_{method}", np.nan)),
        }
