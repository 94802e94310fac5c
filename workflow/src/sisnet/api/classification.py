"""The network class, and the epidemic's parameters, from counts."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from sisnet.api.checks import Span, keywords, only, reading_options
from sisnet.api.classified import Classification
from sisnet.api.set_up import set_up
from sisnet.epidemics.series import CountSeries, OnError
from sisnet.inference.cautions import class_cautions, missed_cautions
from sisnet.inference.contacts import describe_contacts
from sisnet.inference.fitters.fitter import IF_MISSED
from sisnet.inference.prior_overlap import mostly_prior
from sisnet.inference.recorded import PLOTTED_DRAWS, describe_recording
from sisnet.networks.classes import ANY
from sisnet.readers.counts.read import as_series
from sisnet.runtime.interval import Interval
from sisnet.runtime.parallel import Progress
from sisnet.runtime.seeds import RngLike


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
    analysis = set_up(
        population=population,
        gamma=gamma,
        method=method,
        disease=disease,
        immune=immune,
        networks=networks,
        mean_degree=mean_degree,
        model=model,
        rng=rng,
        reporting=reporting,
        sensitivity=sensitivity,
        specificity=specificity,
        outside=outside,
    )

    def classify_group(group: Sequence[CountSeries], rng: np.random.Generator) -> Classification:
        fitted = analysis.fit(group, rng)
        posterior, probabilities, family, fit, warnings = fitted
        classes, draws = posterior.class_draws(rng)
        is_exact = analysis.is_exact(group)
        rates = posterior.most_likely() if is_exact else posterior.epidemics(PLOTTED_DRAWS, rng)
        contacts = None
        if family:
            own = draws if family is posterior else family.parameter_draws(rng)
            draws["degree_cv"], held = own["degree_cv"], own.pop("top_tenth_share")
            contacts = describe_contacts(Interval.of(draws["degree_cv"]), Interval.of(held))
        is_silent = reporting is None and sensitivity is None
        if_missed = analysis.fitter.if_missed(group) if is_silent else None
        if if_missed:
            warnings += (*missed_cautions(probabilities, if_missed, 1 - IF_MISSED[0]),)
        if networks != ANY:
            warnings += (*class_cautions(probabilities),)
        prior_draws = analysis.fitter.prior_draws(fitted)
        return Classification(
            series=group[0].name if len(group) == 1 else "pooled",
            probabilities=probabilities,
            parameters={
                name: Interval.of(values, is_time=name == "peak_time")
                for name, values in draws.items()
            },
            fit=fit,
            warnings=warnings,
            method=method,
            prior=analysis.fitter.describe_prior(),
            time_unit=group[0].time_unit,
            draws=draws,
            _data=group,
            _rates=rates,
            count_kind=" and ".join(dict.fromkeys(one.kind for one in group)),
            observation=describe_recording(group, analysis.ranges),
            if_missed=if_missed,
            draw_classes=classes,
            disease=disease,
            networks=networks,
            contacts=contacts,
            mostly_prior=mostly_prior(draws, prior_draws),
            _prior_draws=prior_draws,
        )

    options = reading_options(tested_column=tested_column, count_kind=count_kind, **reading)
    on_error = None if pool else on_error
    series = as_series(
        data, population=analysis.population, times=times, tested=tested, options=options,
        on_error=on_error,
    )  # fmt: skip
    return analysis.each(
        classify_group, series, pool=pool, jobs=jobs, progress=progress, on_error=on_error
    )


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
    - `reporting`, also called `sensitivity`: the share of the infected that is counted.
    - `specificity`: the share of the others that is not.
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
