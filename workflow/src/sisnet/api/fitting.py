"""One fit of a user's counts over any network, which later questions start from."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from sisnet.api.analysis import has_outbreak
from sisnet.api.changes import as_changes
from sisnet.api.checks import keywords, only
from sisnet.api.fit_answer import fit_answer
from sisnet.api.fitted import FittedModel
from sisnet.api.in_words import NO_OUTBREAK
from sisnet.api.options import Options, Span
from sisnet.api.set_up import set_up
from sisnet.counts.integration.sampler import QUICK, THOROUGH, sample
from sisnet.epidemics.series import CountSeries, OnError, SeriesError
from sisnet.networks.classes import ANY
from sisnet.runtime.errors import InputError
from sisnet.runtime.parallel import Progress
from sisnet.runtime.seeds import RngLike


def fit_each(
    data: Any,
    *,
    population: int,
    disease: str,
    infectious: Span,
    latent: Span | None = None,
    changes: Any = (),
    constant: bool = False,
    reach: Span | None = None,
    thorough: bool = False,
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
    given = dict(locals(), networks=ANY, doubts=True, changes=as_changes(changes))
    if infectious is None:
        raise InputError("infectious must be a duration, or a low and a high one; got None")
    analysis = set_up(Options.among(given))

    def fit_group(group: Sequence[CountSeries], rng: np.random.Generator) -> FittedModel:
        if not has_outbreak(group):
            where = group[0].source.name if group[0].source else "the data"
            raise SeriesError(f"{where}, series {group[0].name!r}: {NO_OUTBREAK}", group[0].name)
        effort = THOROUGH if thorough else QUICK
        return fit_answer(analysis, sample(analysis.model_for(group), group, rng, effort), rng)

    return analysis.each(fit_group, given)


def fit(
    data: Any,
    *,
    population: int,
    disease: str,
    infectious: Span,
    latent: Span | None = None,
    changes: Any = (),
    constant: bool = False,
    reach: Span | None = None,
    thorough: bool = False,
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

    It doubts what it is told, and allows for noisy reports and for transmission that changes. The
    result forecasts, plots and can be saved, all without fitting again.

    - `disease`: "sis", or "sir" where those who recover stay immune.
    - `infectious`: the mean infectious period in the data's time unit. One number means about this,
      a (low, high) range is uniform, and (4, 4) is exact.
    - `latent`: for "sir", the mean time from infection until a case is infectious and can be
      counted, given in the same way. Without it there is none.
    - `changes`: the times or dates at which transmission changed. Each one's factor is estimated.
    - `constant`: transmission changes at no other time. Else it may drift, and step once more.
    - `reporting`: the share that is counted. Without it, some may be missed; 1 says that none are.
    - `reach`: the share of the population that the infection can get to, or a range. Without it,
      that may be a part; 1 says that it is everyone.
    - `thorough`: sample about ten times as long. Else a probability can be off by about 0.2.

    The other keywords are those of `classify`.

    >>> file = "resources/outbreaks/covid_diamond_princess_2020.csv"
    >>> ship = fit(file, population=3711, disease="sir", latent=3, infectious=5, changes=[16])
    >>> ship.parameters["r_now"].median < 1
    True
    """
    return only(fit_each(**keywords(locals())), "call fit_each to get a result for each")
