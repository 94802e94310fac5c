"""The times that a forecast is for."""

from dataclasses import replace

import numpy as np

from sisnet.epidemics.series import CountSeries, SeriesError
from sisnet.runtime.arrays import Floats

MOST_TIMES = 1000
# In infectious periods, 1/γ.
LONGEST_LEAD = 2000
_MOST_STEPS = 30


def near_times(series: CountSeries, gamma: float) -> Floats:
    """The next few rows: a week of daily ones, and else four."""
    gap = _usual_gap(series)
    is_daily = round(gap, 1) == 1 and series.time_unit in (None, "day")
    horizon = min(gap * (7 if is_daily else 4), LONGEST_LEAD / gamma)
    return forecast_times(replace(series, forecast_times=np.empty(0)), horizon, gamma)


def _clock(series: CountSeries) -> Floats:
    """An hour that summer time takes from the past must not shift the times to come."""
    clock = series.clock_times()
    return clock if np.all(np.diff(clock) > 0) else series.times


def _usual_gap(series: CountSeries) -> float:
    gaps = np.sort(np.diff(_clock(series)))
    return float(gaps[(len(gaps) - 1) // 2])


def forecast_times(series: CountSeries, horizon: float | None, gamma: float) -> Floats:
    times, last = series.forecast_times, series.times[-1]
    clock, gap = _clock(series), _usual_gap(series)
    if horizon is None and not len(times):
        reach = min(len(series.times), MOST_TIMES) - 1 if series.kind == "new" else np.inf
        horizon = min(clock[-1] - clock[0], LONGEST_LEAD / gamma / 10, reach * gap)
    if (lead := max([horizon or 0, *(times - last)])) * gamma > LONGEST_LEAD or len(
        times
    ) > MOST_TIMES:
        raise SeriesError(
            f"series {series.name!r}: a forecast takes at most {MOST_TIMES:,} times and "
            f"reaches at most {LONGEST_LEAD:,} / gamma = {LONGEST_LEAD / gamma:g} ahead; "
            f"got {len(times):,} times, {lead:g} ahead",
            series.name,
        )
    if horizon is not None:
        # The data's own rhythm, in multiples where the horizon is long.
        step = gap * np.ceil(horizon / gap / _MOST_STEPS - 1e-6)
        if series.kind == "new":
            # A row of new cases must cover as long as the data's rows do.
            step, horizon = gap, gap * np.ceil(horizon / gap - 1e-3).clip(1)
            if horizon > MOST_TIMES * gap:
                raise SeriesError(
                    f"series {series.name!r}: a forecast of new cases takes at most "
                    f"{MOST_TIMES:,} rows, which reach {MOST_TIMES * gap:g} ahead; lower --horizon",
                    series.name,
                )
        leads = np.append(np.arange(1, np.ceil(horizon / step - 1e-3)) * step, horizon)
        steps = np.array([float(f"{time:.14g}") for time in last + leads])
        if series.offsets:
            steps = steps[~np.isin(steps.round(7), times.round(7))]
        times = np.union1d(times, steps)
    return times
