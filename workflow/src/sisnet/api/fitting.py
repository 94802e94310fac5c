"""One fit of a user's counts over any network, which later questions start from."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from sisnet.api.analysis import has_outbreak, with_reading
from sisnet.api.checks import keywords, only
from sisnet.api.fitted import FittedModel, with_duration
from sisnet.api.in_words import NO_OUTBREAK
from sisnet.api.options import Options, Span
from sisnet.api.set_up import set_up
from sisnet.counts.assumptions import Assumptions
from sisnet.counts.findings import UNEQUAL, describe_contacts, describe_recording, mostly_prior
from sisnet.counts.integration.quadrature import quadrature
from sisnet.counts.integration.sampler import sample
from sisnet.counts.verdict import judge
from sisnet.epidemics.series import CountSeries, OnError, SeriesError
from sisnet.networks.classes import ANY
from sisnet.runtime.errors import InputError
from sisnet.runtime.interval import intervals_of
from sisnet.runtime.parallel import Progress
from sisnet.runtime.seeds import RngLike

# With more free parameters than this, the quadrature's points lie too far apart.
_MOST_BY_QUADRATURE = 3
_FEW_DRAWS = 100


def fit_each(
    data: Any,
    *,
    population: int,
    disease: str,
    infectious: Span,
    times: Any = None,
    tested: Any = None,
    tested_column: str | None = None,
    count_kind: str | None = None,
    reporting: Span | None = None,
    sensitivity: Span | None = None,
    specificity: Span | None = None,
    outside: Span | None = None,
    immune: Span | None = None,
    mean_degree: Span | None = None,
    pool: bool = False,
    rng: RngLike = 0,
    jobs: int = 1,
    progress: Progress | None = None,
    on_error: OnError = None,
    **reading: Any,
) -> list[FittedModel]:
    """One fit for each series in `data`. The keywords are those of `fit`.

    >>> file = "resources/examples/outbreaks.csv"
    >>> len(fit_each(file, population=1000, disease="sis", infectious=5))
    5
    """
    given = dict(locals(), networks=ANY)
    if infectious is None:
        raise InputError("infectious must be a duration, or a low and a high one; got None")
    analysis = set_up(Options.among(given))
    assumed = analysis.basis
    assert isinstance(assumed, Assumptions)

    def fit_group(group: Sequence[CountSeries], rng: np.random.Generator) -> FittedModel:
        if not has_outbreak(group):
            where = group[0].source.name if group[0].source else "the data"
            raise SeriesError(f"{where}, series {group[0].name!r}: {NO_OUTBREAK}", group[0].name)
        model = assumed.model
        is_sampled = len(model.free) > _MOST_BY_QUADRATURE
        posterior = sample(model, group, rng) if is_sampled else quadrature(model, group)
        check, warnings = judge(assumed, posterior)
        if is_sampled and posterior.effective_size < _FEW_DRAWS:
            warnings += (
                f"The sampler has only {posterior.effective_size:.0f} effective draws, so the "
                "intervals are rough. Narrow the widest of the ranges that you gave.",
            )
        draws, prior_draws = map(with_duration, (posterior.report(rng)[1], model.prior_draws))
        contacts = describe_contacts(draws["degree_cv"], draws.pop("top_tenth_share"))
        return FittedModel(
            series=group[0].name if len(group) == 1 else "pooled",
            parameters=intervals_of(draws),
            unequal_contacts=float(np.mean(draws["degree_cv"] > UNEQUAL)),
            contacts=contacts,
            mostly_prior=mostly_prior(draws, prior_draws),
            fit=check,
            warnings=with_reading(warnings, group),
            disease=disease,
            observation=describe_recording(group, analysis.told),
            prior=model.describe_prior(),
            integrator="sampler" if is_sampled else "quadrature",
            draws=draws,
            _analysis=analysis,
            _posterior=posterior,
        )

    return analysis.each(fit_group, given)


def fit(
    data: Any,
    *,
    population: int,
    disease: str,
    infectious: Span,
    times: Any = None,
    tested: Any = None,
    tested_column: str | None = None,
    count_kind: str | None = None,
    reporting: Span | None = None,
    sensitivity: Span | None = None,
    specificity: Span | None = None,
    outside: Span | None = None,
    immune: Span | None = None,
    mean_degree: Span | None = None,
    pool: bool = False,
    rng: RngLike = 0,
    jobs: int = 1,
    progress: Progress | None = None,
    on_error: OnError = None,
    **reading: Any,
) -> FittedModel:
    """Fit an epidemic on any network to one series of counts, or to several that are pooled.

    The result forecasts, plots and can be saved, all without fitting again.

    - `disease`: "sis", or "sir" where those who recover stay immune.
    - `infectious`: the mean infectious period in the data's time unit, or a (low, high) range in
      which it is uniform.

    The other keywords are those of `classify`.

    >>> found = fit("resources/examples/outbreak.csv", population=1000, disease="sis", infectious=5)
    >>> found.unequal_contacts > 0.9
    True
    """
    return only(fit_each(**keywords(locals())), "call fit_each to get a result for each")
