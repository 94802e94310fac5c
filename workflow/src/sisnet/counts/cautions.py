"""What a user should know before trusting a posterior, in words, the gravest first."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from sisnet.counts.check import Fit
from sisnet.counts.findings import UNEQUAL, UNMOVED, overlap
from sisnet.counts.posterior import Posterior
from sisnet.counts.published.posterior import WEAK_PREVALENCE
from sisnet.epidemics.reproduction import reproduction_number
from sisnet.epidemics.series import CountSeries
from sisnet.networks.classes import class_title
from sisnet.runtime.arrays import Floats

_CLEAR_WINNER = 0.8
_UNMODELLED = {"sis": "Immunity", "sir": "A latent period, illnesses of nearly fixed length"}
_FITS_INSTEAD = {
    "sis": "An SIR epidemic, which leaves immunity,",
    "sir": "An SIS epidemic, which leaves no immunity,",
}
# Under this population the curves change too fast with it to be extrapolated.
_SMALL = 50
AT_EDGE = "The posterior sits at the"
_EDGE = f"{AT_EDGE} atlas's edge"
# The log Bayes factor at which the data clearly favour the family over the classes.
CLEAR_EVIDENCE = np.log(20)
# A `degree_cv` above the first means hubs. Above this share of the highest it is at the edge.
_HUBS, _NEAR_TOP = 0.7, 0.85
OUTSIDE_THE_CLASSES = "These counts favour a network outside the classes"


def misfit_cautions(
    fit: Fit, untried: Sequence[str] = (), disease: str = "sis", rival: str | None = None
) -> Iterator[str]:
    """`rival` holds the flags under which the other disease fits the counts."""
    if fit.ok:
        return
    if fit.too_smooth:
        advice = (
            "They are too smooth: they may be averages or a model's output, "
            "or gamma may be too large."
        )
    elif rival:
        advice = f"{_FITS_INSTEAD[disease]} does fit them: give {rival}."
    else:
        advice = (
            f"{_UNMODELLED[disease]}, changing rates, errors in the counts, "
            "or a wrong gamma or population can cause this."
        ) + (f" Try {', '.join(untried)}." if untried else "")
        advice += " `sisnet fit` allows for changing rates and noisy counts."
    yield _misfit(fit, disease, advice)


def unfit_cautions(fit: Fit, posterior: Posterior, disease: str) -> Iterator[str]:
    """Those of `fit`, whose model already allows for most of what `misfit_cautions` suggests."""
    if fit.ok:
        return
    if fit.too_smooth:
        advice = "They are too smooth: they may be averages or a model's output."
    else:
        tries = [f"--disease {'sir' if disease == 'sis' else 'sis'}", *untried_flags(posterior)]
        tries += [] if posterior.model.schedule.within else ["leaving out --constant"]
        advice = f"Check the population and the periods, or try {', '.join(tries)}."
    yield _misfit(fit, disease, advice)


def _misfit(fit: Fit, disease: str, advice: str) -> str:
    p_value = f"p = {fit.p_value:.1g}" if fit.p_value > 1e-6 else "p < 1e-6"
    return (
        f"No {disease.upper()} epidemic on these networks looks like these counts ({p_value}), "
        f"so do not trust the answer. {advice}"
    )


def assumption_cautions(degree_cvs: Floats, prior_cvs: Floats) -> Iterator[str]:
    """Where the verdict of `classify` rests on what it takes for granted."""
    if overlap(degree_cvs, prior_cvs) > UNMOVED:
        yield (
            "These counts say next to nothing about the contacts, as on a plateau, so the "
            "probabilities are mostly the prior's."
        )
    elif np.mean(degree_cvs > UNEQUAL) > 0.5:
        yield (
            "The hubs rest on the population and gamma as given, and on constant transmission. "
            "Control measures, a season or separate communities look the same; `sisnet fit` "
            "allows for them."
        )


def untried_flags(posterior: Posterior) -> list[str]:
    """What the fit did not allow for, and could explain a misfit."""
    series, model, told = posterior.series, posterior.model, posterior.model.parameters
    is_current = all(one.kind == "current" for one in series)
    is_whole = is_current and all(one.tested is None for one in series)
    ways = {
        "a `tested` column if the counts are of samples": is_whole,
        "--reporting if cases are missed": told["reporting"].low == 1,
        "--specificity if some are false": is_current and told["specificity"].low == 1,
        "--count-kind if they are new or cumulative cases": is_whole,
        "--outside if infection also comes from outside": not model.has_outside,
        "--networks any if contacts are very unequal": not model.contacts.is_family,
        "--immune if some were immune before": "immune" in told and told["immune"].high == 0,
    }
    return [way for way, untried in ways.items() if untried]


def missed_cautions(
    probabilities: Mapping[str, float], if_missed: Mapping[str, float], most_missed: float
) -> Iterator[str]:
    """Where the most likely class depends on every case having been counted."""
    counted, missed = (max(one, key=one.__getitem__) for one in (probabilities, if_missed))
    if counted != missed:
        yield (
            f"The class depends on whether all the infected were counted: {class_title(counted)} "
            f"if so, {class_title(missed)} if up to {most_missed:.0%} were missed. "
            "Give the share that is counted with --reporting, which is 1 for all."
        )


def edge_cautions(posterior: Posterior) -> Iterator[str]:
    """Where most of the posterior sits at the edge of the networks that were simulated."""
    contacts, values, weights = posterior.model.contacts, posterior.values, posterior.weights
    if contacts.simulated is None:
        return
    (smallest, largest), size = contacts.simulated, posterior.model.population
    if contacts.is_family:
        degree_cvs = contacts.degree_cv(values)
        if size > 3 * largest and weights @ (degree_cvs > _HUBS) > 0.5:
            yield (
                f"{_EDGE}: its hubs are those of {largest:,} nodes. With larger ones, "
                "the mean degree, tau and forecasts can lie well outside their intervals."
            )
        if weights @ (degree_cvs > _NEAR_TOP * contacts.degree_cvs.max()) > 0.5:
            yield (
                f"{_EDGE}: the contacts are as unequal as it has them, and could be more so. "
                "Missed cases, or a population that is given too large, look the same."
            )
        return
    (degrees, excess), (low, high) = contacts.degrees(values), contacts.transmission.r0
    r0 = reproduction_number(values["ratio"], excess)
    if weights @ ((r0 < low) | (r0 > high)) > 0.5:
        yield f"{_EDGE}: R0 is outside the range that the prior favours."
    if size > 2 * largest:
        yield (
            f"{_EDGE}: it is extrapolated beyond {largest:,} nodes. Where there are hubs, "
            "the mean degree, tau and R0 can lie well outside their intervals."
        )
    if size < min(smallest, _SMALL):
        yield f"{_EDGE}: it is extrapolated below {smallest:,} nodes."
    options = contacts.candidates
    own = options.classes[:, None] == options.classes
    lowest = np.where(own, options.degrees, np.inf).min(axis=1)[values["candidate"]]
    highest = np.where(own, options.degrees, 0).max(axis=1)[values["candidate"]]
    for end, limit in (("lowest", lowest), ("highest", highest)):
        if weights @ ((degrees == limit) & (highest - lowest > 2)) > 0.75:
            yield (
                f"{AT_EDGE} prior's edge: the mean degree is the {end} allowed. "
                "If it could lie beyond, widen --mean-degree."
            )


def outside_cautions(log_bayes_factor: float) -> Iterator[str]:
    """From the evidence for the continuous family over that for the classes."""
    if log_bayes_factor > CLEAR_EVIDENCE:
        odds = f"{np.exp(log_bayes_factor):.0f}" if log_bayes_factor < np.log(1000) else "over 1000"
        yield (
            f"{OUTSIDE_THE_CLASSES} (by {odds} to 1), so the "
            "intervals and forecasts under them can be far off. Use --networks any."
        )


def class_cautions(probabilities: Mapping[str, float]) -> Iterator[str]:
    ranked = sorted(probabilities, key=lambda name: -probabilities[name])
    if probabilities[ranked[0]] < _CLEAR_WINNER:
        covered = np.cumsum([probabilities[name] for name in ranked])
        *first, last = map(class_title, ranked[: int(np.argmax(covered >= 0.9)) + 1])
        yield (
            f"These counts cannot tell {', '.join(first)} and {last} networks apart. "
            "More outbreaks (--pool), a longer series or an exact gamma would help."
        )


def curve_cautions(series: Sequence[CountSeries], population: int) -> Iterator[str]:
    """Where the published method is known to be weak."""
    if any(one.tested is not None and one.tested.min() < population for one in series):
        yield (
            "Some rows tested fewer than all, and kde takes the untested for uninfected; "
            "the method atlas allows for them."
        )
    if any(0 < one.counts[-1] < WEAK_PREVALENCE * population for one in series):
        yield (
            "The last count is under 5% prevalence, where the (C, a, p) curve fits badly; "
            "the method atlas does not have this weakness."
        )
