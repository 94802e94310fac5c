"""The network class, and the epidemic's parameters, from counts."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from sisnet.api.analysis import has_outbreak
from sisnet.api.checks import keywords, only
from sisnet.api.classified import Classification
from sisnet.api.options import Options, Span
from sisnet.api.set_up import set_up
from sisnet.counts.assumptions import Assumptions
from sisnet.counts.cautions import assumption_cautions, class_cautions, missed_cautions
from sisnet.counts.findings import describe_contacts, describe_recording, mostly_prior
from sisnet.counts.forecast import plotted
from sisnet.counts.verdict import IF_MISSED, if_missed, with_inequality
from sisnet.epidemics.series import CountSeries, OnError, kinds_of
from sisnet.networks.classes import ANY
from sisnet.runtime.interval import intervals_of
from sisnet.runtime.parallel import Progress
from sisnet.runtime.seeds import RngLike

# The order of the first columns in a table of draws.
_FIRST = ("mean_degree", "tau", "r0", "endemic_level")


def classify_each(
    data: Any,
    *,
    population: int,
    gamma: Span,
    times: Any = None,
    tested: Any = None,
    tested_column: str | None = None,
    count_kind: str | None = None,
    reporting: Span | None = None,
    sensitivity: Span | None = None,
    specificity: Span | None = None,
    outside: Span | None = None,
    method: str = "atlas",
    pool: bool = False,
    disease: str = "sis",
    immune: Span | None = None,
    networks: str = "classes",
    mean_degree: Span | None = None,
    model: str | Path | None = None,
    rng: RngLike = 0,
    jobs: int = 1,
    progress: Progress | None = None,
    on_error: OnError = None,
    **reading: Any,
) -> list[Classification]:
    """One result for each series in `data`. The keywords are those of `classify`.

    >>> len(classify_each("resources/examples/outbreaks.csv", population=1000, gamma=0.2))
    5
    """
    given = dict(locals())
    analysis = set_up(Options.among(given))

    def classify_group(group: Sequence[CountSeries], rng: np.random.Generator) -> Classification:
        posterior, probabilities, family, fit, warnings = verdict = analysis.verdict(group, rng)
        (classes, draws), prior_draws = posterior.report(rng), posterior.model.prior_draws
        draws = {name: draws[name] for name in _FIRST if name in draws} | draws
        contacts = missed = None
        if family and family is not posterior:
            draws = with_inequality(draws, family, rng)
            prior_draws = prior_draws | {"degree_cv": family.model.prior_draws["degree_cv"]}
        if family:
            contacts = describe_contacts(draws["degree_cv"], draws.pop("top_tenth_share"))
        if isinstance(analysis.basis, Assumptions) and reporting is None and sensitivity is None:
            missed = if_missed(analysis.basis, verdict)
        if missed and has_outbreak(group):
            warnings += (*missed_cautions(probabilities, missed, 1 - IF_MISSED[0]),)
        if family and has_outbreak(group):
            warnings += (*assumption_cautions(draws["degree_cv"], prior_draws["degree_cv"]),)
        if networks != ANY and has_outbreak(group):
            warnings += (*class_cautions(probabilities),)
        return Classification(
            series=group[0].name if len(group) == 1 else "pooled",
            probabilities=probabilities,
            parameters=intervals_of(draws),
            fit=fit,
            warnings=warnings,
            method=method,
            prior=posterior.model.describe_prior(),
            time_unit=group[0].time_unit,
            draws=draws,
            _data=group,
            _epidemics=plotted(posterior, rng),
            count_kind=kinds_of(group),
            observation=describe_recording(group, analysis.told),
            if_missed=missed,
            draw_classes=classes,
            disease=disease,
            networks=networks,
            contacts=contacts,
            mostly_prior=mostly_prior(draws, prior_draws) if has_outbreak(group) else tuple(draws),
            _prior_draws=prior_draws,
        )

    return analysis.each(classify_group, given)


def classify(
    data: Any,
    *,
    population: int,
    gamma: Span,
    times: Any = None,
    tested: Any = None,
    tested_column: str | None = None,
    count_kind: str | None = None,
    reporting: Span | None = None,
    sensitivity: Span | None = None,
    specificity: Span | None = None,
    outside: Span | None = None,
    method: str = "atlas",
    pool: bool = False,
    disease: str = "sis",
    immune: Span | None = None,
    networks: str = "classes",
    mean_degree: Span | None = None,
    model: str | Path | None = None,
    rng: RngLike = 0,
    jobs: int = 1,
    progress: Progress | None = None,
    on_error: OnError = None,
    **reading: Any,
) -> Classification:
    """Infer the network's class and the epidemic's parameters from one series of counts.

    - `data`: a path, a data frame, an (n, 2) array of times and counts, or a list of these.
    - `population`: the number of people, from 20 to 1,000,000.
    - `gamma`: the recovery rate in the data's time unit, or a (low, high) range for it.
    - `times`: the times, where `data` holds the counts alone.
    - `tested`: makes each count a random sample of this size: one number, or one for each count.
      A table has a column for it, named `tested` or as `tested_column` says.
    - `count_kind`: "current" for those infected now, "new" for cases since the row before, or
      "cumulative". Unless it is given, the column's name decides.
    - `reporting`, also called `sensitivity`: the probability that an infected person is counted.
    - `specificity`: the probability that an uninfected person tests negative.
    - `outside`: the rate at which a susceptible person is infected from outside. These three are
      each a number, or a (low, high) range that joins the parameters.
    - `method`: "atlas", or "kde" for the published one.
    - `pool`: take all series in `data` as independent outbreaks of one population.
    - `disease`: "sis", or "sir" where those who recover stay immune.
    - `immune`: for "sir", the share that was immune before the outbreak, or a (low, high) range.
    - `networks`: "classes" takes the network for one of the classes. "any" takes the parameters
      and forecasts from a continuous family of networks, which is safer for real data.
    - `mean_degree`: a number or a (low, high) range, from 2 to 100. Else it is from 5 to 19 for the
      classes, and from 2 to 100 for any network.
    - `model`: the path of an atlas or of priors from the workflow, in place of the shipped ones.
    - `on_error`: without it, a bad series raises its `InputError`. A function such as `print` or
      `errors.append` is given that error instead, whose `series` is the name, and the other series
      are still answered. A pool needs all its series, and always raises.
    - `reading`: the flags that say how a table is read, such as `where={"measure": "in bed"}`,
      `week_system="mmwr"`, `count_column`, `onset_column` or `sheet`.

    >>> classify("resources/examples/outbreak.csv", population=1000, gamma=0.2).network_class
    'barabasi_albert'
    """
    return only(classify_each(**keywords(locals())), "call classify_each to get a result for each")
