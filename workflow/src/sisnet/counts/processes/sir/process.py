"""SIR as a part of a model. Its rates follow from the degrees, so it needs no atlas."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from sisnet.counts.contacts.contacts import Contacts
from sisnet.counts.contacts.transmission import LogUniformR0
from sisnet.counts.epidemics import Beliefs
from sisnet.counts.model import Model, Process
from sisnet.counts.parameters import Parameter, Values, take
from sisnet.counts.posterior import Posterior
from sisnet.counts.processes.interface import INFECTED
from sisnet.counts.processes.sir.depletion import KNOTS
from sisnet.counts.processes.sir.dynamics import SirRates, filter_sir, simulate_sir
from sisnet.counts.processes.sir.equations import STATE_SIZE
from sisnet.counts.processes.sir.networks import sir_contacts
from sisnet.counts.processes.sir.outcomes import draw_outcomes
from sisnet.counts.processes.sir.start import CARRIED, FIRST, MOST_FRESH, PEAK, PEAK_AGE
from sisnet.counts.recording.rows import BLANK, Rows, first_counts
from sisnet.epidemics.reproduction import reproduction_number
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats

# The prior chance that a series starts after the peak.
LATE_SHARE = 0.2
# A link then transmits 99 times in 100. Faster rates would only make the equations stiff.
FASTEST_RATIO = 100.0
# With infection from outside the equations never come to rest, so their work grows with time.
MOST_PERIODS = 1000
# With infection from outside there are cases at any R0, so its prior reaches down to this.
_LOWEST_WITH_OUTSIDE = 0.1
# The bins of first counts, by whether the counts are new cases, which keep many parts for long.
_BINS = {False: 0.5, True: 0.9}
# So many outbreaks are drawn whole, or fewer where they would have more rows than the second.
_OUTBREAKS, _OUTBREAK_ROWS = 250, 200_000
# Within this factor of an end of its range, R0 is at the edge.
_EDGE = 1.1
_LATE_DRAWS, _FAIR_CHANCE = 40, 0.2


def may_be_late(rows: Rows) -> bool:
    """False where the counts rise so clearly that a late start is not worth computing."""
    seen = rows.counts != BLANK
    counts, so_far = (
        one[seen].cumsum() for one in (rows.counts, rows.gaps if rows.are_new else rows.tested)
    )
    # The rate up to each row, against that of the same number of rows after it.
    half = np.arange(len(counts) // 2)
    before, later = counts[half], counts[2 * half + 1] - counts[half]
    expected = before * (so_far[2 * half + 1] / so_far[half] - 1)
    return not np.any(later > 1.2 * expected + 4 * np.sqrt(expected + later + 1))


class SirProcess(Process):
    like = "sir"
    # `immune` is the share before the outbreak.
    parameters = (*Process.parameters, Parameter("immune", 0.0, 0.0, linear_below=2.0))
    filter, simulate = staticmethod(filter_sir), staticmethod(simulate_sir)
    clock = "gamma"
    limits: tuple[str, ...] = (
        "With --disease sir, any network means any degrees, but no clustering: "
        "households or classes can look like fewer or more equal contacts.",
    )
    reported: tuple[str, ...] = ("final_size", "peak_infected", "peak_time")
    size = counted = STATE_SIZE
    carried, negligible, fixes_r0 = CARRIED, 1e-8, True

    def contacts(self, assumed: Any) -> Contacts:
        low, high = assumed.networks.r0 or LogUniformR0().r0
        prior = LogUniformR0((_LOWEST_WITH_OUTSIDE if assumed.has_outside else low, high))
        return sir_contacts(assumed.networks, prior)

    def rates(self, model: Model, values: Values, ratios: Floats) -> Any:
        tables, size = model.contacts.tables, model.population
        return SirRates(
            tables, model.contacts.places(values), size, size * (1 - values["immune"]),
            np.minimum(ratios, FASTEST_RATIO), values["outside"] / values["gamma"], False,
            model.error.discrepancy, np.empty(tables.shape[1:]), np.empty((KNOTS, STATE_SIZE)),
            np.zeros(1, np.int64),
        )  # fmt: skip

    def starts(self, rates: Any, rows: Rows, population: int) -> list[tuple[float, Any, Floats]]:
        first = first_counts(population, _BINS[rows.are_new])
        if may_be_late(rows):
            return [
                (1 - LATE_SHARE, rates, first),
                (LATE_SHARE, rates._replace(is_late=True), first),
            ]
        # New cases cannot rise from so many infected, but the linear update could revive such a
        # spent outbreak where nothing else fits.
        most = MOST_FRESH * population if rows.are_new else np.inf
        return [(1 - LATE_SHARE, rates, first[first[:, 1] <= most])]

    def refusal(self, model: Model, series: CountSeries) -> str | None:
        rows, told = Rows.of(series, model.population, outside=True), model.parameters
        most = np.maximum(rows.counts, 0).sum() if rows.are_new else rows.counts.max()
        at_risk = round(model.population * (1 - told["immune"].low))
        if most > at_risk and told["specificity"].low == 1:
            return (
                f"{most:,} cases, but only {at_risk:,} people can fall ill, and with "
                "--disease sir each only once; check --population, --immune and --count-kind"
            )
        if model.has_outside and (periods := told["gamma"].high * rows.gaps.sum()) > MOST_PERIODS:
            return (
                f"the series lasts {periods:,.0f} infectious periods, and --disease sir with "
                f"--outside takes at most {MOST_PERIODS:,}; check gamma and its time unit"
            )
        return None

    def from_start(self, beliefs: Beliefs) -> tuple[Beliefs, Floats, Floats]:
        """With the start before the first row; and the height and age of a peak before that."""
        means, covariances = (np.concatenate([one[:, :1], one], axis=1) for one in beliefs)
        # The last row has the start as all rows show it.
        means[:, 0, : PEAK - FIRST] = means[:, -1, FIRST:PEAK]
        # Few new cases can be the end of a huge outbreak, until later rows refute that.
        is_start = means[..., FIRST + INFECTED] > 3 * means[:, :1, INFECTED] + 10
        is_start[:, 0] = True
        covariances[is_start] = 0.0
        means = np.where(is_start[..., None], means[:, :1], means)
        return Beliefs(means, covariances), means[:, -1, PEAK], means[:, -1, PEAK_AGE]

    def may_begin_late(self, posterior: Posterior, rows: Rows) -> bool:
        rng = np.random.default_rng(0)
        beliefs = posterior.model.epidemics(posterior.draw(_LATE_DRAWS, rng)).beliefs(
            rows, rng, at_end=True
        )
        return bool(np.mean(beliefs.means[..., PEAK] > 0) > _FAIR_CHANCE)

    def outcomes(
        self, model: Model, values: Values, rows: Sequence[Rows], rng: np.random.Generator
    ) -> dict[str, Floats]:
        """Neighbouring points share one outbreak. In a pool, the series take turns at it."""
        if not rows:
            return {}
        points, longest = len(values["ratio"]), max(len(one.counts) for one in rows)
        count = int(np.clip(_OUTBREAK_ROWS // longest, 20, _OUTBREAKS))
        middles = ((np.arange(count) + 0.5) * points / count).astype(np.int64)
        turns = rng.permutation(max(count, len(rows)))[:count] % len(rows)
        outcomes: dict[str, Floats] = {}
        for turn in np.unique(turns):
            epidemics = model.epidemics(take(values, middles[turns == turn]))
            for name, own in draw_outcomes(epidemics, rows[turn], rng).items():
                outcomes.setdefault(name, np.empty(count))[turns == turn] = own
        return take(
            {name: outcomes[name] for name in self.reported}, np.arange(points) * count // points
        )

    def cautions(self, posterior: Posterior) -> Iterator[str]:
        model = posterior.model
        excess = model.contacts.degrees(posterior.values)[1]
        r0 = reproduction_number(
            posterior.values["ratio"], excess, model.contacts.transmission.stages
        )
        low, high = model.contacts.transmission.r0
        ends = {"lowest": r0 < _EDGE * low, "highest": _EDGE * r0 > np.minimum(high, excess)}
        if end := next((end for end in ends if posterior.weights @ ends[end] > 0.5), None):
            yield (
                f"The posterior sits at the prior's edge: R0 is about the {end} that it allows. "
                f"Check {self.clock} and its time unit"
                + (", and widen --mean-degree, which R0 cannot pass." if end == "highest" else ".")
            )
        doubtful = filter(may_be_late, map(model.rows, posterior.series))
        if any(self.may_begin_late(posterior, rows) for rows in doubtful):
            yield (
                "The counts may begin after the peak. "
                "Such a series says little of the network or of R0."
            )
        yield from self.limits if model.contacts.is_family else ()
