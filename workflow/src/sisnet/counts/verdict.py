"""A posterior with its check of fit and its cautions, and the second opinions behind those."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sisnet.counts import cautions
from sisnet.counts.assumptions import Assumptions
from sisnet.counts.check import Fit, check_fit
from sisnet.counts.integration.quadrature import quadrature
from sisnet.counts.model import DRAWS
from sisnet.counts.parameters import Parameter
from sisnet.counts.posterior import Posterior
from sisnet.epidemics.diseases import DISEASES
from sisnet.epidemics.series import CountSeries, SeriesError
from sisnet.networks.classes import ANY, CLASSES, PUBLISHED_CLASSES
from sisnet.runtime.arrays import Floats

IF_MISSED = (0.9, 1.0)
# More counts than this would slow a second opinion and hardly change it.
_SECOND_OPINION_COUNTS = 200


class Verdict(NamedTuple):
    posterior: Posterior
    probabilities: dict[str, float]
    family: Posterior | None  # over any network, for `degree_cv`; None with the method kde
    fit: Fit
    warnings: tuple[str, ...]


def analyse(assumed: Assumptions, series: Sequence[CountSeries]) -> Verdict:
    """Fit both the classes and any network; if the classes were asked for, the other roughly."""
    classes = quadrature(assumed.on(CLASSES).model, series)
    shares = classes.class_probabilities()
    if assumed.networks.kind == ANY:
        family = quadrature(assumed.model, series)
        return Verdict(family, shares, family, *judge(assumed, family, check_fit(family)))
    fit = check_fit(classes)
    family = _rough(assumed, ANY, series, near=_as_guide(classes, fit))
    outside = [*cautions.outside_cautions(log_bayes_factor(assumed, family, classes))]
    return Verdict(classes, shares, family, *judge(assumed, classes, fit, outside))


def judge(
    assumed: Assumptions, posterior: Posterior, fit: Fit, of_networks: Sequence[str] = ()
) -> tuple[Fit, tuple[str, ...]]:
    """The check of fit completed, and the cautions with the gravest first."""
    said = [*posterior.model.process.cautions(posterior), *cautions.edge_cautions(posterior)]
    edges = [one for one in said if one.startswith(cautions.AT_EDGE)]
    fit, disease = replace(fit, at_edge=bool(edges)), assumed.disease
    rival = None if fit.ok or fit.too_smooth else next(_rivals(assumed, posterior.series), None)
    misfit = cautions.misfit_cautions(fit, cautions.untried_flags(posterior), disease, rival)
    own = [name for name in assumed.atlas.classes if name not in PUBLISHED_CLASSES]
    if own and disease == "sir":
        said.append(f"--disease sir uses no atlas, and so leaves out {', '.join(own)}.")
    # Where the other disease fits, no kind of network is to blame.
    return fit, tuple(dict.fromkeys([*misfit, *edges, *(() if rival else of_networks), *said]))


def if_missed(assumed: Assumptions, verdict: Verdict) -> dict[str, float]:
    """The classes' probabilities where `reporting` is anywhere in `IF_MISSED`."""
    doubted = replace(assumed, told=(*assumed.told, Parameter("reporting", *IF_MISSED)))
    near = _as_guide(verdict.posterior, verdict.fit)
    return _rough(doubted, CLASSES, verdict.posterior.series, near).class_probabilities()


def with_inequality(
    draws: dict[str, Floats], family: Posterior, rng: np.random.Generator
) -> dict[str, Floats]:
    """Draws from the classes, with the `degree_cv` of any network, which holds outside them too.

    Its values are matched by rank with the classes' own, so the highest go to the draws with hubs.
    """
    own = family.model.true_values(family.draw(DRAWS, rng), rng)
    ranks = np.argsort(np.lexsort((rng.random(DRAWS), draws["degree_cv"])))
    matched = np.argsort(own["degree_cv"])[ranks]
    return draws | {name: own[name][matched] for name in ("degree_cv", "top_tenth_share")}


def log_bayes_factor(assumed: Assumptions, family: Posterior, classes: Posterior) -> float:
    """For any network over the classes, where that is clear.

    The classes have the smaller model error, so noise alone would count against them. They are
    therefore also fitted with the family's, and keep the higher of their two evidences.
    """
    is_whole = all(one is own for one, own in zip(family.series, classes.series, strict=True))
    factor = family.log_evidence - classes.log_evidence if is_whole else np.inf
    if factor > cautions.CLEAR_EVIDENCE:
        alike = replace(assumed.on(CLASSES).model, error=family.model.error)
        evidence = quadrature(alike, family.series, rough=True).log_evidence
        factor = min(factor, family.log_evidence - evidence)
    return factor


def _rivals(assumed: Assumptions, series: Sequence[CountSeries]) -> Iterator[str]:
    """The flags under which another disease fits the counts."""
    asked = assumed.networks.kind
    for disease in sorted(set(DISEASES) - {assumed.disease}):
        for kind in dict.fromkeys([asked, ANY]):
            try:
                fit = check_fit(_rough(replace(assumed, disease=disease), kind, series))
            except SeriesError:
                break  # No epidemic of that kind can give these counts.
            if fit.ok:
                yield f"--disease {disease}" + ("" if kind == asked else f" --networks {kind}")


def _as_guide(posterior: Posterior, fit: Fit) -> Posterior | None:
    """Where the classes fit, a second opinion has its modes near theirs."""
    return posterior if fit.ok and not posterior.model.contacts.is_family else None


def _rough(
    assumed: Assumptions, kind: str, series: Sequence[CountSeries], near: Posterior | None = None
) -> Posterior:
    kept = [one.thinned(_SECOND_OPINION_COUNTS) for one in series]
    return quadrature(assumed.on(kind, coarse=True).model, kept, rough=True, near=near)
