"""What `classify` and `forecast` share: checking the arguments and the series."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np

from sisnet.api.checks import Span, as_range, as_seed, check_whole, is_real, one_reporting
from sisnet.api.fitting import AtlasFitter, Fitted, Fitter, KdeFitter
from sisnet.epidemics.extinction import from_first_case
from sisnet.epidemics.series import CountSeries, OnError, SeriesError, each_good
from sisnet.inference.atlas.members import MEAN_DEGREES
from sisnet.inference.atlas.prior import LEAST_CLASS_DEGREE
from sisnet.inference.atlas.sheets import Atlas
from sisnet.inference.ranges import Ranges
from sisnet.networks.classes import ANY, NETWORKS
from sisnet.runtime.errors import InputError
from sisnet.runtime.parallel import Progress, parallel_map
from sisnet.runtime.seeds import RngLike, named_rng
from sisnet.storage.models import Model, load_family, load_model

Result = TypeVar("Result")

POPULATIONS = {"atlas": (20, 1_000_000), "kde": (50, 1_000_000)}
# The counts that one fit takes; the published method evaluates them some thousand times over.
MOST_COUNTS = {"atlas": 10_000, "kde": 2_000}
_LIMITS = {"reporting": (1e-4, 1), "specificity": (0.5, 1), "outside": (0, 1e12)}
_MOST_OUTSIDE = 100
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
    fitter: Fitter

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
        return self.fitter.fit(series, all(map(self.is_exact, series)), rng)

    def is_exact(self, series: CountSeries) -> bool:
        """Whether each count is the number infected, in a population that is closed."""
        least = self.population * (_NEARLY_ALL if self.method == "kde" else 1)
        is_whole = series.tested is None or bool(np.all(series.tested >= least))
        return series.kind == "current" and is_whole and self.ranges == Ranges(self.ranges.gamma)

    def _check_size(self, group: Sequence[CountSeries]) -> None:
        if (size := sum(len(one.counts) for one in group)) > MOST_COUNTS[self.method]:
            raise InputError(
                f"series {group[0].name!r}: {size:,} counts in one fit, and the method "
                f"{self.method} takes at most {MOST_COUNTS[self.method]:,}; keep fewer rows"
            )

    def _usable(self, series: CountSeries) -> CountSeries:
        """The part of a series that the model can give, or a refusal."""
        where = series.source.name if series.source else f"series {series.name!r}"
        if self.is_exact(series):
            flags = "--outside, --reporting, --count-kind or a `tested` column"
            series = from_first_case(series, f". The method atlas allows it with {flags}")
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


def set_up(
    *,
    population: int,
    gamma: Span,
    method: str,
    networks: str,
    mean_degree: Span | None,
    model: str | Path | None,
    rng: RngLike,
    reporting: Span | None,
    sensitivity: Span | None,
    specificity: Span | None,
    outside: Span | None,
) -> Analysis:
    """Check a user's arguments and load the model."""
    loaded = load_model(method, model)
    low, high = POPULATIONS[method]
    if not (is_real(population) and population % 1 == 0 and low <= population <= high):
        raise InputError(
            f"the population must be a whole number from {low} to {high:,}; got {population!r}"
        )
    given = {
        "reporting": one_reporting(reporting, sensitivity),
        "specificity": specificity,
        "outside": outside,
    }
    ranges = _ranges(
        gamma, {name: value for name, value in given.items() if value is not None}, method
    )
    size, degrees = int(population), _degrees(mean_degree, int(population), networks)
    fitter: Fitter
    if isinstance(loaded, Atlas):
        fitter = AtlasFitter(loaded, load_family(model), size, ranges, degrees, networks)
    elif networks == ANY:
        raise InputError(
            "the method kde is as published, and cannot take --networks any; use atlas"
        )
    else:
        fitter = KdeFitter(loaded, size, ranges, degrees)
    return Analysis(method, loaded, size, ranges, as_seed(rng), fitter)


def _degrees(given: Span | None, population: int, networks: str) -> tuple[float, float] | None:
    if networks not in NETWORKS:
        raise InputError(f"networks must be {' or '.join(NETWORKS)}; got {networks!r}")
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


def _ranges(gamma: Span, recording: dict[str, Span], method: str) -> Ranges:
    if recording and method == "kde":
        flags = " and ".join(f"--{name}" for name in recording)
        raise InputError(f"the method kde is as published, and cannot take {flags}; use atlas")
    checked = {name: as_range(name, value, *_LIMITS[name]) for name, value in recording.items()}
    ranges = Ranges(as_range("gamma", gamma, 1e-12, 1e12), **checked)
    if ranges.reporting[0] + ranges.specificity[0] <= 1:
        raise InputError(
            "reporting and specificity must add up to more than 1, or the infected would be "
            "counted no more often than the others"
        )
    if ranges.outside[1] > _MOST_OUTSIDE * ranges.gamma[0]:
        raise InputError(
            f"outside is a rate for each susceptible person, at most {_MOST_OUTSIDE} times gamma; "
            f"got {ranges.outside[1]:g}"
        )
    return ranges
