"""What every fitter offers, and the steps that the two diseases share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from sisnet.epidemics.series import CountSeries
from sisnet.inference.atlas.prior import LEAST_CLASS_DEGREE
from sisnet.inference.cautions import outside_cautions
from sisnet.inference.fit_check import Fit, check_fit, check_recorded_fit
from sisnet.inference.ranges import Range, Ranges
from sisnet.networks.classes import ANY
from sisnet.runtime.arrays import Floats

IF_MISSED = (0.9, 1.0)
# More counts than this would slow a second opinion and hardly change it.
_SECOND_OPINION_COUNTS = 200


class Fitted(NamedTuple):
    posterior: Any  # of the classes or of the family, whichever was asked for
    probabilities: dict[str, float]
    family: Any  # the family's posterior, for `degree_cv`; None with the method kde
    fit: Fit
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Fitter(ABC):
    """`is_exact` means SIS counted without error. Such a posterior gives rates of the count
    itself, and any other gives epidemics for the filter."""

    population: int
    ranges: Ranges
    degrees: Range | None
    networks: str

    @abstractmethod
    def fit(
        self, series: Sequence[CountSeries], is_exact: bool, rng: np.random.Generator
    ) -> Fitted:
        """Its warnings leave out a misfit."""

    @abstractmethod
    def if_missed(self, series: Sequence[CountSeries]) -> dict[str, float] | None:
        """The classes' probabilities where `reporting` is anywhere in `IF_MISSED`."""

    @abstractmethod
    def prior_draws(self, fitted: Fitted) -> dict[str, Floats]: ...

    @abstractmethod
    def describe_prior(self) -> str: ...

    @property
    def gamma(self) -> float | Range:
        slowest, fastest = self.ranges.gamma
        return slowest if slowest == fastest else (slowest, fastest)


@dataclass(frozen=True)
class NetworkFitter(Fitter):
    """Fits both the classes and the continuous family; the one not asked for, only roughly."""

    @property
    def class_degrees(self) -> Range | None:
        """The user's mean degrees, raised to the least that the classes have."""
        if self.degrees is None:
            return None
        return tuple(np.maximum(self.degrees, LEAST_CLASS_DEGREE).tolist())

    def fit(
        self, series: Sequence[CountSeries], is_exact: bool, rng: np.random.Generator
    ) -> Fitted:
        classes = self._class_posterior(series, is_exact)
        if self.networks == ANY:
            posterior = family = self._family_posterior(series, rough=False)
            outside = []
        else:
            posterior, kept = classes, _thinned(series)
            family = self._family_posterior(kept, rough=True)
            is_whole = all(one is own for one, own in zip(kept, series, strict=True))
            # Evidence compares only on the same counts, through the same filter.
            alike = classes if is_whole and not is_exact else self._class_posterior(kept, False)
            outside = [*outside_cautions(family.log_evidence - alike.log_evidence)]
        edges = [*self._edge_cautions(posterior)]
        fit = replace(_check(series, posterior, is_exact), at_edge=bool(edges))
        warnings = (*edges, *outside, *self._notes(posterior))
        return Fitted(posterior, classes.class_probabilities(), family, fit, warnings)

    def networks_that_fit(self, series: Sequence[CountSeries], is_exact: bool) -> str | None:
        """Its own `networks` if the counts fit them, or else any network if they fit that."""
        kept = _thinned(series)
        if (
            self.networks != ANY
            and _check(kept, self._class_posterior(kept, is_exact), is_exact).ok
        ):
            return self.networks
        return ANY if _check(kept, self._family_posterior(kept, rough=True), is_exact).ok else None

    def if_missed(self, series: Sequence[CountSeries]) -> dict[str, float]:
        return self._class_probabilities(
            _thinned(series), self.ranges._replace(reporting=IF_MISSED)
        )

    @abstractmethod
    def _class_posterior(self, series: Sequence[CountSeries], is_exact: bool) -> Any: ...

    @abstractmethod
    def _family_posterior(self, series: Sequence[CountSeries], *, rough: bool) -> Any: ...

    @abstractmethod
    def _class_probabilities(
        self, series: Sequence[CountSeries], ranges: Ranges
    ) -> dict[str, float]: ...

    @abstractmethod
    def _edge_cautions(self, posterior: Any) -> Iterable[str]: ...

    @abstractmethod
    def _notes(self, posterior: Any) -> Iterable[str]: ...


def _check(series: Sequence[CountSeries], posterior: Any, is_exact: bool) -> Fit:
    if is_exact:
        return check_fit(series, posterior.most_likely())
    return check_recorded_fit(series, posterior.most_likely_epidemic())


def _thinned(series: Sequence[CountSeries]) -> list[CountSeries]:
    return [
        one.thinned(_SECOND_OPINION_COUNTS)
        if one.kind == "current" and len(one.counts) > _SECOND_OPINION_COUNTS
        else one
        for one in series
    ]
