"""Forecasts as a hubverse model-output table."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sisnet.api.forecasting import Forecast
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = (
    "reference_date", "target", "horizon", "location", "target_end_date", "output_type",
    "output_type_id", "value",
)  # fmt: skip
_DAYS = {"hour": 1 / 24, "day": 1.0, "week": 7.0}
# In days: the hour by which the clocks change, and a little more.
_SLACK = 0.05
_MONDAY, _SATURDAY, _SUNDAY = 0, 5, 6
_WEEKS_BEHIND = 3


class HubTable(NamedTuple):
    """The rows, and sentences on what was assumed or left out."""

    frame: "pd.DataFrame"
    notes: tuple[str, ...]


def hub_table(
    forecasts: Sequence[Forecast],
    *,
    reference_date: date | None = None,
    target: str | None = None,
    location: str | None = None,
    is_round: bool = False,
) -> HubTable:
    """One round of a hub. Each series is a location, and horizons count weeks or days.

    The reference date is that of the latest count unless given. Counts without dates need it.
    With `is_round` it is only known to name the round, and not to be that of the last count.
    """
    import pandas as pd

    if location is not None and len(forecasts) > 1:
        raise InputError(
            f"--location names one series, and there are {len(forecasts)}; "
            "the names in the series column are the locations"
        )
    if "" in (target, location):
        raise InputError("--hub-target and --location cannot be empty")
    step = 7 if all(map(_is_weekly, forecasts)) else 1
    lasts, notes = _last_dates(forecasts, reference_date, is_round)
    for place, forecast in enumerate(forecasts if step == 7 else ()):
        if _starts_its_week(forecast.observed, lasts[place], reference_date):
            lasts[place] += timedelta(days=6)
            notes.append(f"each week is dated by its last day, a {lasts[place]:%A}")
    reference = reference_date or max(lasts)
    if reference < max(lasts):
        raise InputError(
            f"the reference date {reference} is before the last count, of {max(lasts)}; "
            "leave out the later counts, or give a later --reference-date"
        )
    notes.append(f"horizons count {'weeks' if step == 7 else 'days'} from {reference}")
    codes = [one.observed.source and one.observed.source.location for one in forecasts]
    if not all(codes) or len(set(codes)) < len(codes):
        codes = [one.series for one in forecasts]
    parts = []
    for forecast, last, code in zip(forecasts, lasts, codes, strict=True):
        if (reference - last).days % step:
            raise InputError(
                f"series {forecast.series!r} has weekly counts on a {last:%A}, and the reference "
                f"date {reference} is a {reference:%A}; see --reference-date and --week-system"
            )
        leads = (forecast.times - forecast.observed.times[-1]) * _days_per_unit(forecast)
        horizons = (leads - (reference - last).days) / step
        whole = np.round(horizons).astype(int)
        kept = np.flatnonzero((abs(horizons - whole) * step < _SLACK) & (leads > _SLACK))
        # Of several times within the slack, the nearest.
        kept = kept[np.argsort(abs(horizons - whole)[kept], kind="stable")]
        kept = kept[np.unique(whole[kept], return_index=True)[1]]
        if not len(kept):
            raise InputError(
                f"series {forecast.series!r}: no time of the forecast is a whole number of "
                f"{'weeks' if step == 7 else 'days'} from {reference}; see --horizon"
            )
        if len(kept) < len(leads):
            notes.append("times between two whole horizons were left out")
        fixed = {
            "reference_date": reference.isoformat(),
            "target": target or _target_name(forecast),
            "location": location or code,
        }
        parts.append(_rows(forecast, kept, whole[kept], reference, step).assign(**fixed))
    frame = pd.concat(parts, ignore_index=True)[list(COLUMNS)]
    if frame.duplicated(list(COLUMNS[:-1])).any():
        raise InputError("two series have the same name, and a hub needs one for each location")
    return HubTable(frame, tuple(dict.fromkeys(notes)))


def _rows(
    forecast: Forecast, kept: np.ndarray, horizons: np.ndarray, reference: date, step: int
) -> "pd.DataFrame":
    import pandas as pd

    try:
        ends = [(reference + timedelta(days=step * h)).isoformat() for h in horizons.tolist()]
    except OverflowError as error:
        raise InputError("the forecast runs past the end of the calendar") from error
    levels = len(forecast.levels)
    return pd.DataFrame(
        {
            "horizon": np.repeat(horizons, levels),
            "target_end_date": np.repeat(ends, levels),
            "output_type": "quantile",
            "output_type_id": np.tile(forecast.levels, len(kept)),
            "value": forecast.quantiles[kept].ravel(),
        }
    )


def _days_per_unit(forecast: Forecast) -> float:
    series = forecast.observed
    if series.origin:
        return 1.0
    if series.time_unit not in _DAYS:
        raise InputError(
            f"series {forecast.series!r}: a hub needs dates, and these times are not in days or "
            "weeks; write dates, or name the time column day or week and give --reference-date"
        )
    return _DAYS[series.time_unit]


def _is_weekly(forecast: Forecast) -> bool:
    gaps = np.diff(forecast.observed.times) * _days_per_unit(forecast)
    if _target_name(forecast) == "new cases" and np.median(gaps) < 1 - _SLACK:
        raise InputError(
            f"series {forecast.series!r}: a hub takes the new cases of whole days; add them up"
        )
    return bool(np.all(abs(gaps - 7 * np.maximum(np.round(gaps / 7), 1)) < _SLACK))


def _last_dates(
    forecasts: Sequence[Forecast], reference: date | None, is_round: bool
) -> tuple[list[date], list[str]]:
    """The date of each series' last count, and what was assumed of those without dates."""
    series = [forecast.observed for forecast in forecasts]
    days = [float(one.observed.times[-1]) * _days_per_unit(one) for one in forecasts]
    moments = [one.dates_at(one.times[-1:]) for one in series]
    undated = {day: one for one, dated, day in zip(series, moments, days, strict=True) if not dated}
    latest, notes = max(undated, default=0), []
    if undated and reference:
        reference = _date_of_last(undated[latest], reference, is_round)
        notes.append(f"the latest count was taken to be that of {reference}")
    dates = []
    for one, dated, day in zip(series, moments, days, strict=True):
        if dated:
            dates.append(dated[0].date())
        elif reference and latest - day < reference.toordinal():
            dates.append(reference - timedelta(days=round(latest - day)))
        else:
            raise InputError(
                f"series {one.name!r} has no dates, which a hub needs; "
                "give the date of the last count with --reference-date"
            )
    return dates, notes


def _date_of_last(series: CountSeries, reference: date, is_round: bool) -> date:
    """A round's date is mostly a week after its last count, which a week's own number shows."""
    from epiweeks import Week

    if series.time_unit != "week" or reference.year < 2:
        return reference
    number = series.periods.number(series.times[-1]) if series.periods else series.times[-1]
    system = "cdc" if reference.weekday() == _SATURDAY else "iso"
    for day in (reference - timedelta(weeks=back) for back in range(_WEEKS_BEHIND + 1)):
        if Week.fromdate(day, system).week == number:
            return day
    if is_round:
        raise InputError(
            f"series {series.name!r} ends in week {number:g}, which is no week of the year just "
            f"before {reference}; write dates, or if the last count is of that day, give it with "
            "--reference-date too"
        )
    return reference


def _starts_its_week(series: CountSeries, last: date, reference: date | None) -> bool:
    """Hubs date a week by its last day. Those infected now may also be of its first."""
    offset = (reference - last).days % 7 if reference else None
    day = (
        "first"
        if series.periods and series.periods.system
        else series.source and series.source.week_day
    )
    if day == "first":
        return offset != 0 or series.kind != "current"
    return not day and offset == 6 and last.weekday() in (_MONDAY, _SUNDAY)


def _target_name(forecast: Forecast) -> str:
    series = forecast.observed
    if forecast.target == "infected":
        return "infected"
    if series.kind != "current":
        return f"{series.kind} cases"
    return "infected" if series.tested is None else "positive tests"
