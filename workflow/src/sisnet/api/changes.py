"""The times at which a user says that transmission changed."""

from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime, timedelta
from typing import Any

import numpy as np

from sisnet.api.checks import is_real
from sisnet.epidemics.series import CountSeries, SeriesError
from sisnet.runtime.errors import InputError

MOST_CHANGES = 10


def as_changes(given: Any) -> tuple[float | str, ...]:
    """Each as a number, or as a date in ISO 8601."""
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    changes = () if given is None else tuple(map(as_time, [given] if is_one else given))
    if len(changes) > MOST_CHANGES:
        raise InputError(f"a fit takes at most {MOST_CHANGES} changes; got {len(changes)}")
    return changes


def as_time(given: Any, what: str = "a change") -> float | str:
    if is_real(given):
        return float(given)
    if isinstance(given, date | np.datetime64 | str):
        try:
            return datetime.fromisoformat(str(given)).isoformat().removesuffix("T00:00:00")
        except ValueError:
            pass
    raise InputError(f"{what} is a time, or a date such as 2020-02-05; got {given!r}")


def change_times(changes: Sequence[float | str], group: Sequence[CountSeries]) -> list[float]:
    """Rising, on the axis that these series share."""
    first, times = group[0], []
    where = first.source.name if first.source else f"series {first.name!r}"

    def refusal(change: float | str, cause: str) -> SeriesError:
        shown = change if isinstance(change, str) else f"{change:g}"
        return SeriesError(f"{where}: the change at {shown} {cause}", first.name)

    start = min(one.times[np.argmax(one.counts > 0)] for one in group)
    for change in changes:
        own = {time_of(change, one) if isinstance(change, str) else change for one in group}
        if None in own:
            raise refusal(change, "is a date, but the counts have none; give it as a time")
        if len(own) > 1:
            raise refusal(change, "is a date, but the pooled series start on different ones")
        (time,) = own
        assert time is not None
        if time <= start:
            shown = first.shown_at(start)
            shown = shown if isinstance(shown, str) else f"{shown:g}"
            raise refusal(change, f"is not after the first case, at {shown}; leave it out")
        if time in times:
            raise refusal(change, "is given twice")
        times.append(time)
    return sorted(times)


def time_of(text: str, series: CountSeries) -> float | None:
    moment, known = datetime.fromisoformat(text), series.dates_at(np.array([0.0, 1.0]))
    if known is None:
        return None
    zero = known[0]
    if zero.tzinfo and not moment.tzinfo:
        # The user's own clock at about that time.
        days = (moment.replace(tzinfo=UTC) - zero) / timedelta(days=1)
        moment = moment.replace(tzinfo=(series.dates_at(np.array([days])) or known)[0].tzinfo)
    return (moment.replace(tzinfo=moment.tzinfo if zero.tzinfo else None) - zero) / (
        known[1] - zero
    )
