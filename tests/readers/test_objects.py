from datetime import datetime

import numpy as np
import pandas as pd
import pytest

from sisnet.epidemics.series import CountSeries
from sisnet.readers.counts.read import read_counts
from sisnet.readers.tables import cells
from sisnet.runtime.errors import InputError

TIMES, COUNTS = [0, 1.125, 3], [5, 9, 12]
FRAME = pd.DataFrame({"time": TIMES, "infected": COUNTS})


@pytest.mark.parametrize(
    ("data", "times"),
    [
        (FRAME, None),
        (FRAME[::-1].rename(columns={"time": "Day", "infected": "I"}), None),
        (FRAME.set_index("time"), None),
        (FRAME.set_index("time").rename_axis(None), None),
        (FRAME.astype({"infected": "Int64"}), None),
        (pd.DataFrame(FRAME.to_numpy()), None),
        (pd.Series(COUNTS, TIMES), None),
        (pd.Series(COUNTS, pd.to_timedelta(TIMES, "D")), None),
        (pd.Series(COUNTS, pd.Timestamp("2024-03-01") + pd.to_timedelta(TIMES, "D")), None),
        (pd.Series(COUNTS), TIMES),
        (FRAME.to_numpy(), None),
        (FRAME.to_numpy().tolist(), None),
        ((np.array(TIMES), np.array(COUNTS)), None),
        ((FRAME.time, FRAME.infected), None),
        (COUNTS, FRAME.time),
        (np.array(COUNTS) / 100, np.array(TIMES)),
        (CountSeries(np.array(TIMES), np.array(COUNTS)), None),
    ],
)
def test_every_shape_gives_the_same_series(data, times):
    (series,) = read_counts(data, population=100, times=times)
    assert (series.times.tolist(), series.counts.tolist()) == (TIMES, COUNTS)


def test_lists_and_rows_are_several_series(tmp_path):
    FRAME.to_csv(tmp_path / "ward.csv", index=False)
    mixed = read_counts([FRAME, FRAME.to_numpy(), tmp_path / "ward.csv"], population=100)
    assert [series.name for series in mixed] == ["series 1", "series 2", "ward"]
    rows = read_counts(np.array([COUNTS, COUNTS[::-1]]), population=100, times=TIMES)
    assert [series.counts.tolist() for series in rows] == [COUNTS, COUNTS[::-1]]


def test_trailing_nan_asks_for_a_forecast():
    (series,) = read_counts([5, 9, np.nan], population=100, times=TIMES)
    assert series.forecast_times.tolist() == [3]


def test_a_series_keeps_what_it_knew():
    given = CountSeries(
        np.array(TIMES), np.array(COUNTS), "a", np.array([4.0]), "day", datetime(2024, 1, 1), ("w",)
    )
    assert repr(read_counts(given, population=100)) == repr([given])


@pytest.mark.parametrize(
    ("data", "times", "message"),
    [
        ([5, 101, 7], TIMES, "row 2: .* above the population"),
        (CountSeries(np.array(TIMES), np.array([5, -1, 1])), None, "is negative"),
        (COUNTS, None, "no times"),
        (COUNTS, TIMES[:2], "one time for each"),
        (COUNTS, [0, np.nan, 2], "no time"),
        (np.ones((4, 3)), None, "cannot read"),
        (None, None, "cannot read"),
        ([], None, "cannot read"),
        (FRAME[:0], None, "no counts"),
    ],
)
def test_refusals(data, times, message):
    with pytest.raises(InputError, match=message):
        read_counts(data, population=100, times=times)


def test_arrays_and_frames_are_not_parsed_from_text(monkeypatch):
    monkeypatch.setattr("sisnet.readers.tables.times.parse_dates", None)
    monkeypatch.setattr(cells, "_parse", None)
    (series,) = read_counts([4, 9], times=np.array([1 / 3, 1.234]), population=90)
    assert series.times.tolist() == [1 / 3, 1.234]
    (series,) = read_counts(pd.Series([4, 9], pd.to_timedelta([0, 36], "h")), population=90)
    assert "0 days to 1.5 days" in series.source.summary
    (series,) = read_counts(
        pd.Series([4, 9], pd.date_range("2021-05-03", periods=2)), population=90
    )
    assert series.origin == datetime(2021, 5, 3)
