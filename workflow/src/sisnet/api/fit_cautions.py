"""The warnings that only a fit has."""

from collections.abc import Iterator

import numpy as np

from sisnet.api.summary import LIKELY, SURE, shown_time
from sisnet.counts.posterior import Posterior
from sisnet.counts.processes.sis.drifting import unstated_outside

# An unstated step or a drift that calls for a warning, and noise that does.
_LARGE_STEP, _LARGE_DRIFT, _LARGE_NOISE = 1.5, 0.15, 0.5


def doubt_cautions(posterior: Posterior, excess: float, disease: str) -> Iterator[str]:
    """Where the fit has had to depart far from what the user said."""
    model, values, series = posterior.model, posterior.values, posterior.series[0]
    if excess > 1:
        yield (
            f"The counts imply {excess:.2f} times as many cases as there are people who can "
            "fall ill. People may have been ill twice, the population may be larger than given, "
            "or the counts may not be new cases. The fit takes the population to be larger, so "
            "trust its forecast more than its parameters."
        )
    for name, time in zip(model.schedule.stated, model.schedule.times, strict=True):
        if time >= max(one.times[-1] for one in posterior.series):
            yield (
                f"The change at {shown_time(series, time)} is not before the last count, so "
                f"{name} is the prior's, which expects a control measure."
            )
    is_large = values["drift"] > _LARGE_DRIFT
    if "step" in values:
        is_large |= (values["step_place"] < 1) & (
            np.abs(np.log(values["step"])) > np.log(_LARGE_STEP)
        )
    if np.mean(is_large) > SURE:
        yield (
            "Transmission changed a lot at a time that you did not state. If you know when, give "
            "the time with --change."
            + " If those who recover stay immune, give --disease sir."
            * (disease == "sis")
        )
    if np.mean(unstated_outside(values) > 0) > LIKELY:
        yield (
            "Much of the infection seems to come from outside the population. To estimate its "
            "rate, give a range with --outside."
        )
    if np.mean(values["noise"] > _LARGE_NOISE) > LIKELY:
        yield (
            "The counts are far noisier than chance, as from reports in batches or a common "
            "source. The intervals allow for that."
        )
