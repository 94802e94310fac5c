"""What `classify` and `forecast` share: checking each series, and fitting it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from sisnet.api.checks import check_whole
from sisnet.epidemics.diseases import DISEASES
from sisnet.epidemics.extinction import from_first_case
from sisnet.epidemics.series import CountSeries, OnError, SeriesError, each_good
from sisnet.inference.cautions import OUTSIDE_THE_CLASSES, misfit_cautions, untried_flags
from sisnet.inference.fitters.fitter import Fitted, Fitter, NetworkFitter
from sisnet.inference.ranges import Ranges
from sisnet.runtime.errors import InputError
from sisnet.runtime.parallel import Progress, parallel_map
from sisnet.runtime.seeds import named_rng
from sisnet.storage.models import Model

Result = TypeVar("Result")

# The counts that one fit takes; the published method evaluates them some thousand times over.
MOST_COUNTS = {"atlas": 10_000, "kde": 2_000}
# The method kde knows no samples, but takes one of this share of the population for all of it.
_NEARLY_ALL = 0.95


@dataclass(frozen=True)
class Analysis:
    """A method with what it must be told."""

    method: str
    model: Model
    population: int
    ranges: Ranges
    seed: int
    disease: str
    fitter: Fitter
    rival: NetworkFitter | None  # of the other disease

    def each(
        self,
        work: Callable[[Sequence[CountSeries], np.random.Generator], Result],
        series: Sequence[CountSeries],
        *,
        pool: bool,
        jobs: int,
        progress: Progress | None,
        on_error: OnError = None,
    ) -> list[Result]:
        """`work` on each series alone, or on all of them pooled.

        The random numbers depend on the counts alone, not on a series' name, place or time unit.
        """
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

    def fit(self, series: Sequence[CountSeries], rng: np.random.Generator) -> Fitted:
        fitted = self.fitter.fit(series, self.is_exact(series), rng)
        untried = untried_flags(series, self.ranges, self.fitter.networks) if self.rival else []
        is_rough = not (fitted.fit.ok or fitted.fit.too_smooth)
        rival = self._rival_flags(series) if is_rough else None
        misfit = misfit_cautions(fitted.fit, untried, self.disease, rival)
        # Where the other disease fits, no kind of network is to blame.
        own = (
            said for said in fitted.warnings if not (rival and said.startswith(OUTSIDE_THE_CLASSES))
        )
        from_reading = (warning for one in series for warning in one.warnings)
        return fitted._replace(warnings=tuple(dict.fromkeys([*misfit, *own, *from_reading])))

    def is_exact(self, series: Sequence[CountSeries]) -> bool:
        """Whether the counts are the whole state of the process, so that no filter is needed."""
        return self.disease == "sis" and all(map(self.is_full, series))

    def _rival_flags(self, series: Sequence[CountSeries]) -> str | None:
        if self.rival is None:
            return None
        (other,) = set(DISEASES) - {self.disease}
        try:
            networks = self.rival.networks_that_fit(
                series, other == "sis" and all(map(self.is_full, series))
            )
        except SeriesError:
            return None  # No epidemic of that kind can give these counts.
        if networks is None:
            return None
        return f"--disease {other}" + (
            "" if networks == self.fitter.networks else f" --networks {networks}"
        )

    def is_full(self, series: CountSeries) -> bool:
        """Whether each count is the number infected, in a population that is closed."""
        least = self.population * (_NEARLY_ALL if self.method == "kde" else 1)
        is_whole = series.tested is None or bool(np.all(series.tested >= least))
        is_plain = self.ranges._replace(immune=None) == Ranges(self.ranges.gamma)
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
            series = from_first_case(series, otherwise, self.disease)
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
        if series.kind != "current" and self.ranges.specificity[0] < 1:
            raise InputError(
                f"{where}: --specificity is for tests of who is infected now, "
                f"and these counts are {series.kind} cases"
            )
        self._check_size([series])
        return series
