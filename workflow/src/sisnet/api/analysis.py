"""What `fit`, `classify` and `forecast` share: reading each series, checking it and fitting it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from sisnet.api.changes import change_times
from sisnet.api.checks import check_whole, reading_options
from sisnet.api.in_words import NO_OUTBREAK
from sisnet.api.options import Options
from sisnet.counts.assumptions import Assumptions
from sisnet.counts.cautions import curve_cautions, misfit_cautions
from sisnet.counts.check import check_fit
from sisnet.counts.doubts import doubting_model
from sisnet.counts.model import Model
from sisnet.counts.parameters import About, Prior
from sisnet.counts.published.posterior import published_posterior
from sisnet.counts.published.priors import KdePriors
from sisnet.counts.verdict import Verdict, analyse
from sisnet.epidemics.extinction import from_first_case
from sisnet.epidemics.series import CountSeries, OnError, SeriesError, each_good
from sisnet.readers.counts.read import read_counts
from sisnet.runtime.errors import InputError
from sisnet.runtime.parallel import Progress, parallel_map
from sisnet.runtime.seeds import named_rng

Result = TypeVar("Result")

# The counts that one fit takes; the published method evaluates them some thousand times over.
MOST_COUNTS = {"atlas": 10_000, "kde": 2_000}
# The method kde knows no samples, but takes one of this share of the population for all of it.
_NEARLY_ALL = 0.95


@dataclass(frozen=True)
class Analysis:
    """A method with what it must be told."""

    options: Options
    population: int
    told: Mapping[str, Prior]
    seed: int
    basis: Assumptions | KdePriors

    @property
    def method(self) -> str:
        return self.options.method

    @property
    def fastest(self) -> float:
        """The highest γ that was given."""
        gamma = self.told["gamma"]
        return gamma.median if isinstance(gamma, About) else gamma.high

    @property
    def hedges(self) -> bool:
        """Whether its forecasts of cases are moved towards a flat one."""
        return self.options.doubts and self.options.disease == "sir"

    def model_for(self, group: Sequence[CountSeries]) -> Model:
        """That of `fit`."""
        assert isinstance(self.basis, Assumptions)
        if not self.options.doubts:
            return self.basis.model
        changes = change_times(self.options.changes, group)
        return doubting_model(
            self.basis, group, changes, constant=self.options.constant,
            knows_outside=self.options.outside is not None,
        )  # fmt: skip

    def each(
        self,
        work: Callable[[Sequence[CountSeries], np.random.Generator], Result],
        given: Mapping[str, Any],
    ) -> list[Result]:
        """`work` on each series alone, or on all of them pooled. `given` holds the arguments.

        The random numbers depend on the counts alone, not on a series' name, place or time unit.
        """
        pool, jobs = self.options.pool, self.options.jobs
        on_error: OnError = None if pool else given["on_error"]
        progress: Progress | None = given["progress"]
        reading = {name: given[name] for name in ("tested_column", "count_kind")}
        series = read_counts(
            given["data"], population=self.population, times=given["times"], tested=given["tested"],
            options=reading_options(**reading, **given["reading"]), on_error=on_error,
        )  # fmt: skip
        check_whole("jobs", jobs, 1)
        is_several = len(series) > 1
        series = each_good(self._usable, ((one.name, one) for one in series), on_error, is_several)
        if pool:
            self._check_size(series)
            if len(units := sorted({one.time_unit for one in series if one.time_unit})) > 1:
                raise InputError(
                    f"the pooled series share one gamma, which cannot be per "
                    f"{' and per '.join(units)}; write their times in one unit"
                )
        groups = [series] if pool else [[one] for one in series]

        def seeded(group: Sequence[CountSeries]) -> Result | SeriesError:
            try:
                return work(group, named_rng(self.seed, [one.counts.tolist() for one in group]))
            except SeriesError as error:
                if on_error is None:
                    raise
                return error

        results = []
        for result in parallel_map(seeded, groups, jobs=jobs, progress=progress):
            if not isinstance(result, SeriesError):
                results.append(result)
            elif on_error:
                on_error(result)
        return results

    def verdict(self, series: Sequence[CountSeries], rng: np.random.Generator) -> Verdict:
        if isinstance(self.basis, Assumptions):
            verdict = analyse(self.basis, series)
        else:
            posterior = published_posterior(
                series,
                self.basis,
                population=self.population,
                gamma=self.told["gamma"].low,
                rng=rng,
            )
            fit = check_fit(posterior)
            said = (*misfit_cautions(fit), *curve_cautions(series, self.population))
            verdict = Verdict(posterior, posterior.class_probabilities(), None, fit, said)
        warnings = verdict.warnings if has_outbreak(series) else (NO_OUTBREAK,)
        return verdict._replace(warnings=with_reading(warnings, series))

    def is_full(self, series: CountSeries) -> bool:
        """Whether each count is the number infected, in a population that is closed."""
        least = self.population * (_NEARLY_ALL if self.method == "kde" else 1)
        is_whole = series.tested is None or bool(np.all(series.tested >= least))
        is_sure = self.told["reporting"].low == self.told["specificity"].low == 1
        is_plain = is_sure and not self.told["outside"].high
        return series.kind == "current" and is_whole and is_plain

    def _check_size(self, group: Sequence[CountSeries]) -> None:
        if (size := sum(len(one.counts) for one in group)) > MOST_COUNTS[self.method]:
            raise InputError(
                f"series {group[0].name!r}: {size:,} counts in one fit, and the method "
                f"{self.method} takes at most {MOST_COUNTS[self.method]:,}; keep fewer rows"
            )

    def _usable(self, series: CountSeries) -> CountSeries:
        """The part of a series that the model can give, or a refusal."""
        where = series.source.name if series.source else f"series {series.name!r}"
        if self.is_full(series):
            flags = "--outside, --reporting, --count-kind or a `tested` column"
            otherwise = f". The method atlas allows it with {flags}"
            series = from_first_case(series, otherwise, self.options.disease)
        elif self.method == "kde":
            cause, remedy = (
                ("a sample, with a `tested` column", "--tested-column none")
                if series.kind == "current"
                else (f"{series.kind} cases", "--count-kind current")
            )
            raise InputError(
                f"{where}: these counts are {cause}, which needs the method atlas, not kde; "
                f"if they are of all those infected now, give {remedy}"
            )
        if series.kind != "current" and self.told["specificity"].low < 1:
            raise InputError(
                f"{where}: --specificity is for tests of who is infected now, "
                f"and these counts are {series.kind} cases"
            )
        self._check_size([series])
        return series


def with_reading(warnings: Sequence[str], series: Sequence[CountSeries]) -> tuple[str, ...]:
    """The warnings of a fit, and then those from reading its series."""
    return tuple(dict.fromkeys([*warnings, *(said for one in series for said in one.warnings)]))


def has_outbreak(group: Sequence[CountSeries]) -> bool:
    return any(
        np.diff(one.counts).any() if one.kind == "cumulative" else one.counts.any() for one in group
    )
