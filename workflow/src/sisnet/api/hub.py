"""Forecasts as a hubverse model-output table."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sisnet.api.forecasting import Forecast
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
_MONDAY, _SUNDAY = 0, 6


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
) -> HubTable:
    """One round of a hub. Each series is a location, and horizons count weeks or days.

    The reference date is that of the latest count unless given. Counts without dates need it.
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
    lasts = _last_dates(forecasts, reference_date)
    reference = reference_date or max(lasts)
    if reference < max(lasts):
        raise InputError(
            f"the reference date {reference} is before the last count, of {max(lasts)}; "
            "leave out the later counts, or give a later --reference-date"
        )
    notes = [f"horizons count {'weeks' if step == 7 else 'days'} from {reference}"]
    parts = []
    for forecast, last in zip(forecasts, lasts, strict=True):
        if _to_the_end_of_its_week(forecast, last, reference, step):
            notes.append(f"each count was taken for the week that starts on its date, a {last:%A}")
            last += timedelta(days=6)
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
            "location": location or forecast.series,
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


def _last_dates(forecasts: Sequence[Forecast], reference: date | None) -> list[date]:
    """The date of each series' last count. Without dates, the latest is at the reference date."""
    series = [forecast.observed for forecast in forecasts]
    days = [float(one.observed.times[-1]) * _days_per_unit(one) for one in forecasts]
    moments = [one.dates_at(one.times[-1:]) for one in series]
    latest = max((day for dated, day in zip(moments, days, strict=True) if not dated), default=0)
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
    return dates


def _to_the_end_of_its_week(forecast: Forecast, last: date, reference: date, step: int) -> bool:
    """Hubs date a week by its last day, and a week such as 2024-W13 is read as its first."""
    offset = (reference - last).days % step
    if offset and not (offset == 6 and last.weekday() in (_MONDAY, _SUNDAY)):
        raise InputError(
            f"series {forecast.series!r} has weekly counts on a {last:%A}, and the reference date "
            f"{reference} is a {reference:%A}; see --reference-date"
        )
    return bool(offset)


def _target_name(forecast: Forecast) -> str:
    series = forecast.observed
    if forecast.target == "infected":
        return "infected"
    if series.kind != "current":
        return f"{series.kind} cases"
    return "infected" if series.tested is None else "positive tests"
