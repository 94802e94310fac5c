"""From a user's options to an analysis, or a refusal."""

from sisnet.api.analysis import Analysis
from sisnet.api.checks import as_accuracy, as_range, as_seed, is_real, one_reporting
from sisnet.api.options import Options, Span
from sisnet.counts.assumptions import Assumptions
from sisnet.counts.atlas.sheets import Atlas
from sisnet.counts.contacts.candidates import LEAST_CLASS_DEGREE, MEAN_DEGREES, Networks
from sisnet.counts.doubts import ABOUT, SOME_MISSED
from sisnet.counts.parameters import About, Parameter, Prior
from sisnet.epidemics.diseases import DISEASES
from sisnet.networks.classes import ANY, NETWORKS
from sisnet.runtime.errors import InputError
from sisnet.storage.models import load_family, load_model

POPULATIONS = {"atlas": (20, 1_000_000), "kde": (50, 1_000_000)}
_LIMITS = {"outside": (0, 1e12), "immune": (0, 0.99)}
_MOST_OUTSIDE = _LONGEST_LATENT = 100
_FEWEST_REACHED = 10


def set_up(options: Options) -> Analysis:
    """Check a user's arguments and load the model."""
    method, population = options.method, options.population
    loaded = load_model(method, options.model)
    low, high = POPULATIONS[method]
    if not (is_real(population) and population % 1 == 0 and low <= population <= high):
        raise InputError(
            f"the population must be a whole number from {low} to {high:,}; got {population!r}"
        )
    _check_choices(method, options.disease, options.networks, options.immune)
    size, told = int(population), _told(options)
    degrees = _degrees(options.mean_degree, size, options.networks)
    if not isinstance(loaded, Atlas):
        if told["gamma"].is_free or degrees:
            raise InputError("a range of gamma, and a mean degree, need the method atlas, not kde")
        return Analysis(options, size, told, as_seed(options.rng), loaded)
    networks, family = Networks(options.networks, size, degrees), load_family(options.model)
    assumed = Assumptions(loaded, family, options.disease, networks, tuple(told.values()))
    return Analysis(options, size, told, as_seed(options.rng), assumed)


def _check_choices(method: str, disease: str, networks: str, immune: Span | None) -> None:
    for name, given, (usual, other) in (
        ("disease", disease, DISEASES),
        ("networks", networks, NETWORKS),
    ):
        if given not in (usual, other):
            raise InputError(f"{name} must be {usual} or {other}; got {given!r}")
        if given == other and method == "kde":
            raise InputError(
                f"the method kde is as published, and cannot take --{name} {given}; use atlas"
            )
    if immune is not None and disease != "sir":
        raise InputError("--immune needs --disease sir; in an SIS epidemic nobody is immune")


def _degrees(given: Span | None, population: int, networks: str) -> tuple[float, float] | None:
    if given is None:
        return None
    low, high = as_range("the mean degree", given, *MEAN_DEGREES)
    if low > population - 1:
        raise InputError(
            f"the mean degree can be at most {population - 1} in a population of {population}; "
            f"got {low:g}"
        )
    if high < LEAST_CLASS_DEGREE and networks != ANY:
        raise InputError(
            f"the classes have a mean degree of at least {LEAST_CLASS_DEGREE}; "
            f"for {high:g}, give --networks any"
        )
    return low, min(high, population - 1)


def _told(options: Options) -> dict[str, Prior]:
    given = {name: getattr(options, name) for name in ("specificity", *_LIMITS)}
    given = {"reporting": one_reporting(options.reporting, options.sensitivity), **given}
    given = {name: value for name, value in given.items() if value is not None}
    if given and options.method == "kde":
        flags = " and ".join(f"--{name}" for name in given)
        raise InputError(f"the method kde is as published, and cannot take {flags}; use atlas")
    accuracy = as_accuracy("reporting", given.get("reporting", 1), given.get("specificity", 1))
    ranges = dict(zip(("reporting", "specificity"), accuracy, strict=True))
    ranges |= {name: as_range(name, given.get(name, 0), *ends) for name, ends in _LIMITS.items()}
    if options.infectious is None:
        gamma = Parameter("gamma", *as_range("gamma", options.gamma, 1e-12, 1e12))
    else:
        shortest, longest = as_range("infectious", options.infectious, 1e-12, 1e12)
        gamma = Parameter("gamma", 1 / longest, 1 / shortest, power=-2)
    if ranges["outside"][1] > _MOST_OUTSIDE * gamma.low:
        raise InputError(
            f"outside is a rate for each susceptible person, at most {_MOST_OUTSIDE} times gamma; "
            f"got {ranges['outside'][1]:g}"
        )
    told: dict[str, Prior] = {"gamma": gamma}
    told |= {name: Parameter(name, *ends) for name, ends in ranges.items()}
    return told | (_doubted(options, gamma, "reporting" in given) if options.doubts else {})


def _doubted(options: Options, gamma: Parameter, has_reporting: bool) -> dict[str, Prior]:
    """What `fit` takes differently, and what it alone takes."""
    priors: list[Prior] = [] if has_reporting else [SOME_MISSED]
    if is_real(options.infectious):
        priors.append(About("gamma", gamma.low, ABOUT))
    if options.reach is not None:
        priors.append(Parameter("reach", *as_range("reach", options.reach, 1e-4, 1)))
        if priors[-1].low * options.population < _FEWEST_REACHED:
            raise InputError(
                f"reach leaves fewer than {_FEWEST_REACHED} of the {options.population:,} people"
            )
    low, high = (0, 0) if options.latent is None else as_range("latent", options.latent, 0, 1e12)
    if high and options.disease != "sir":
        raise InputError("--latent needs --disease sir; the SIS model has no latent period")
    if high:
        if high * gamma.low > _LONGEST_LATENT:
            raise InputError(
                f"the latent period may be at most {_LONGEST_LATENT} times the infectious one; "
                "give both in the time unit of the counts"
            )
        is_about = is_real(options.latent)
        priors.append(About("latent", low, ABOUT) if is_about else Parameter("latent", low, high))
    return {one.name: one for one in priors}
