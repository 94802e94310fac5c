"""The backtest's origins, baselines, scores and settings."""

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from sisnet import InputError
from sisnet.experiment.backtest import scores
from sisnet.experiment.backtest.baselines import renewal_paths, trend_paths
from sisnet.experiment.backtest.settings import BacktestSettings, Outbreak, shipped_outbreaks
from sisnet.experiment.backtest.trials import QUANTILES, backtest, origins, read_outbreak
from sisnet.experiment.datasets.settings import Dataset


def own(tmp_path, text, **told):
    (tmp_path / "own.csv").write_text(text)
    return Outbreak(
        name="=own {a}", file=str(tmp_path / "own.csv"), population=500, infectious=3, **told
    )


def test_the_origins_run_from_the_fifteenth_case_until_most_are_in():
    assert origins(np.full(100, 2)).tolist() == [7, 24, 42, 59, 77, 94]
    assert origins(np.full(8, 50)).tolist() == [4, 5]
    assert (
        sum(len(origins(read_outbreak(one).counts)) for one in shipped_outbreaks().values()) == 71
    )


def test_the_trend_is_damped_and_the_renewal_model_goes_on_growing(rng):
    counts = 1000 * 1.2 ** np.arange(30)
    trend = trend_paths(counts - 1, 2, 10, rng)
    assert trend == pytest.approx(
        np.broadcast_to(counts[-1] * 1.2 ** np.array([[0.8], [1.44]]), trend.shape), rel=1e-4
    )
    renewal = renewal_paths(counts, 3, 7, 4.0, rng)
    assert renewal.mean(axis=1) == pytest.approx(counts[-1] * 1.2 ** np.arange(1, 4), rel=0.01)


def test_the_headline_is_the_geometric_mean_of_ratios_on_the_log_scale():
    """A forecast that is sure scores its distance from the count."""
    misses = {("a", "flat"): 1, ("a", "fit"): 2, ("b", "flat"): 2, ("b", "fit"): 0.25}
    rows = [
        {"series": series, "method": method, "origin": 1, "came": 0}
        | dict.fromkeys(QUANTILES, np.expm1(miss))
        for (series, method), miss in misses.items()
    ]
    found = scores.summary(scores.by_outbreak(pd.DataFrame(rows))).set_index("method").loc["fit"]
    assert [found.ratio, found.wis, found.cover_90] == pytest.approx([0.5, 1.125, 0])


def test_a_forecast_sees_nothing_after_its_origin(tmp_path):
    tables = []
    for last in (30, 300):
        totals = np.cumsum([0, 2, 3, 5, 6, 9, 12, last])
        outbreak = own(
            tmp_path,
            "day,total\n" + "".join(f"{n},{x}\n" for n, x in enumerate(totals)),
            count_kind="cumulative",
            count_column="total",
        )
        assert Outbreak.from_text(outbreak.as_text()) == outbreak
        tables.append(pd.DataFrame(backtest(outbreak, read_outbreak(outbreak), 1)))
    assert tables[1].came.tolist()[:2] == [12, 300] and tables[0].method.nunique() == 5
    pd.testing.assert_frame_equal(*(one[QUANTILES] for one in tables))


@pytest.mark.parametrize(
    ("days", "cause"), [([0, 1, 2, 3, 4, 5, 6, 9], "evenly spaced"), (range(6), "2 more rows")]
)
def test_a_file_that_cannot_be_backtested_is_named(days, cause, tmp_path):
    with pytest.raises(InputError, match=rf"own\.csv.*{cause}"):
        read_outbreak(own(tmp_path, "day,new_cases\n" + "".join(f"{day},9\n" for day in days)))


def test_settings_are_checked():
    with pytest.raises(ValidationError, match="some of measles"):
        BacktestSettings(shipped=["mumps"], own=[])
    known = {"file": __file__, "population": 100}
    for given, cause in [
        ({}, "give gamma"),
        ({"gamma": 1, "latent": 2}, "latent is for `fit`"),
        ({"infectious": 2}, "needs disease"),
    ]:
        with pytest.raises(ValidationError, match=cause):
            Dataset(**known, **given)
    about, exact = (Dataset(**known, disease="sir", infectious=one) for one in (4, [4, 4]))
    assert (about.infectious, exact.infectious) == (4, [4, 4])
