"""The model that `fit` uses. It doubts what a user said, and what they left unsaid.

Each doubt is a prior on a parameter that `classify` takes as known.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sisnet.counts.assumptions import Assumptions
from sisnet.counts.model import Model
from sisnet.counts.parameters import GAMMA, Parameter, Prior, Quantiles, with_told
from sisnet.counts.processes.sis.drifting import CLOSED
from sisnet.counts.recording.rows import BLANK, Rows
from sisnet.counts.schedule import Steps
from sisnet.epidemics.series import CountSeries

# The deviation of a duration's logarithm, where one number was given.
ABOUT = 0.15
SOME_MISSED = Quantiles("reporting", (0, 0.05, 0.25, 1), (0.1, 0.5, 0.7, 1))
# Each is negligible in half the series, and may be large in the rest.
_NOISE = Quantiles("noise", (0, 0.5, 0.55, 0.9, 1), (0.002, 0.01, 0.05, 0.5, 1.5))
_DRIFT = Quantiles("drift", (0, 0.7, 0.75, 0.94, 1), (0.001, 0.005, 0.05, 0.4, 0.9))
# On the scale of the family's own quantiles. It makes unequal contacts about as likely as not, and
# keeps most of their chance under a `degree_cv` of 1.3.
_INEQUALITY = Quantiles(
    "inequality", (0, 0.08, 0.3, 0.38, 0.92, 1), (0.06, 0.12, 0.44, 0.6, 0.85, 1)
)
_WELL_MIXED = 0.1
# In a population of this size, everyone is within reach as often as not.
_TOWN = 20_000
# Else the reach is at least this many people, or this share of a small population.
_FEWEST, _LEAST_SHARE = 100, 0.3
# Without immunity a plateau may be that of one community, before the infection gets to a second.
# That looks just like hubs, so it has about their chance. The first holds about half the people.
_COMMUNITIES, _FIRST_SHARE = 0.45, (0.38, 0.62)
_DELAY = Quantiles("delay", (0, 0.9, 0.91, 1), (8, 24, 200, 200))
# A level that lasts may also be kept up from outside, which then causes between these shares of the
# infections. A rise from a few infected refutes that.
_OPEN, _IMPORTED = 0.25, (0.1, 1.0)
# The chance of a step that nobody stated; half of it where some change was stated.
_STEP_CHANCE = {"sis": 0.25, "sir": 0.6}
# Its time is spread evenly with this chance, and else comes with the cases, early rather than late.
_AT_ANY_TIME, _EARLY = 0.25, 1.5
# The share of that chance that lies in the future, for an outbreak that is still at its height.
_STILL_TO_COME = 0.7
# The equations have no clustering, and two stages whatever the true periods. This is the deviation
# of the lasting error that those leave in log R0.
_R0_ERROR = 0.15
_PROCESSES = {"sis": "drifting_sis", "sir": "staged_sir"}


def doubting_model(
    assumed: Assumptions,
    series: Sequence[CountSeries],
    changes: Sequence[float],
    *,
    constant: bool,
    knows_outside: bool = True,
) -> Model:
    """`constant` leaves out the drift, and any step but the stated `changes`."""
    told = {one.name: one for one in assumed.told}
    doubts: list[Prior] = [_NOISE, _INEQUALITY, *(() if constant else (_DRIFT,))]
    if (excess := excess_of_cases(assumed, series)) > 1:
        least = told["reach"].high if "reach" in told else 1.0
        doubts.append(Parameter("reach", least, 3 * excess * least, power=-1))
    elif "reach" not in told:
        doubts += _reach(assumed.networks.population, assumed.disease)
    if assumed.disease == "sis" and not knows_outside:
        doubts.append(_imports(assumed, series))
    model = replace(
        assumed, disease=_PROCESSES[assumed.disease], told=(*assumed.told, *doubts),
        mixed=0.0 if assumed.networks.mean_degree else _WELL_MIXED,
    ).model  # fmt: skip
    if assumed.disease == "sir":
        model = replace(model, error=model.error._replace(transmission=_R0_ERROR))
    if constant:
        return replace(model, schedule=Steps(tuple(changes)))
    each = [model.rows(one) for one in series]
    within, chance = _step_times(each), _STEP_CHANCE[assumed.disease] / (2 if changes else 1)
    if assumed.disease == "sir":
        chance *= 1 - _STILL_TO_COME * min(map(_height_now, each))
    schedule = Steps(tuple(changes), within, chance)
    # The drift is the same kind of error, and the counts say how large it is.
    return replace(model, schedule=schedule, error=model.error._replace(discrepancy=0.0))


def excess_of_cases(assumed: Assumptions, series: Sequence[CountSeries]) -> float:
    """The fewest cases that the counts imply, over the most people who can fall ill once."""
    usual = [Parameter(name, 1.0, 1.0) for name in ("reporting", "specificity", "reach")]
    told = with_told([*usual, Parameter("immune", 0.0, 0.0)], assumed.told)
    if assumed.disease != "sir" or told["specificity"].low < 1:
        return 0.0
    size = assumed.networks.population
    each = [Rows.of(one, size, outside=True) for one in series]
    most = max(one.counts.clip(0).sum() if one.are_new else one.counts.max() for one in each)
    at_risk = size * told["reach"].high * (1 - told["immune"].low)
    return float(most / told["reporting"].high / at_risk)


def _reach(population: int, disease: str) -> list[Prior]:
    in_part, least = 1 / (1 + (_TOWN / population) ** 0.8), min(_FEWEST / population, _LEAST_SHARE)
    if disease == "sir":
        return [Quantiles("reach", (0, in_part, 1), (least, 1, 1))]
    under, over = in_part * (1 - np.log(_FIRST_SHARE) / np.log(least))
    two = (1 - in_part) * _COMMUNITIES
    levels = (0, under, over + two, in_part + two, 1)
    return [Quantiles("reach", levels, (least, *_FIRST_SHARE, 1, 1)), _DELAY]


def _imports(assumed: Assumptions, series: Sequence[CountSeries]) -> Prior:
    size, gamma = assumed.networks.population, with_told([GAMMA], assumed.told)["gamma"]
    levels = []
    for rows in (Rows.of(one, size, outside=False) for one in series):
        per_period = rows.gaps * np.sqrt(gamma.low * gamma.high) if rows.are_new else 1
        levels.extend((rows.counts / per_period / rows.tested)[rows.counts != BLANK])
    level = np.clip(np.mean(levels), 0.1 / size, 0.9)
    rates = (CLOSED.low, CLOSED.low, *(share * level / (1 - level) for share in _IMPORTED))
    return Quantiles(CLOSED.name, (0, 1 - _OPEN - 1e-9, 1 - _OPEN, 1), rates)


def _height_now(rows: Rows) -> float:
    """The counts in the last quarter of the rows, over those in the highest quarter."""
    means = [part.mean() for part in np.array_split(rows.counts.clip(0), 4) if len(part)]
    return float(means[-1] / max(*means, 1e-9))


def _step_times(each: Sequence[Rows]) -> tuple[float, ...]:
    """Even quantiles of its time. People and agencies respond to the cases that they have seen."""
    times = np.unique(np.concatenate([one.times for one in each]))
    if len(times) < 2:
        return ()
    cases = np.zeros(len(times))
    for rows in each:
        seen = rows.counts.clip(0)[:-1] * (1 if rows.are_new else np.diff(rows.times))
        cases += np.interp(times, rows.times, np.append(0, seen.cumsum()))
    with_cases = 1 - (1 - cases / max(cases[-1], 1e-300)) ** _EARLY
    below = _AT_ANY_TIME * (times - times[0]) / np.ptp(times) + (1 - _AT_ANY_TIME) * with_cases
    return tuple(np.interp(np.linspace(0, below[-1], 21), below, times).tolist())


def describe_doubts(model: Model) -> str:
    """The prior, in a line."""
    told, (low, high) = model.parameters, model.contacts.networks.degrees
    degree = f"{low:g}" if low == high else f"from {low:g} to {high:g}"
    mixed = " or a well-mixed population" if model.contacts.mixed_chance else ""
    words = [f"any network with a mean degree {'of ' * (low == high)}{degree}{mixed}"]
    words[0] += model.contacts.transmission.describe()
    if "latent" in told:
        words.append("no clustering, so households or classes make r0 and degree_cv too low")
        words += ["no latent period (give --latent)"] * (not told["latent"].high)
    words.append(
        "transmission may drift, and step once"
        if model.schedule.within
        else "transmission is constant"
    )
    words[-1] += " beside the stated changes" * bool(model.schedule.times)
    words += ["some may be out of reach"] * (told["reach"].low < 1)
    words += ["infection may come from outside"] * told.get(CLOSED.name, CLOSED).is_free
    return "; ".join(words)
