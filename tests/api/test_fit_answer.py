"""What `sisnet.fit` doubts, and what it says."""

import numpy as np
import pandas as pd
import pytest

import sisnet
from sisnet.cli.forecast_summary import in_short
from sisnet.storage.bundle import RESOURCES

SHIP, ISLAND = (
    RESOURCES / "outbreaks" / f"{name}.csv"
    for name in ("covid_diamond_princess_2020", "flu_tristan_1971")
)
ON_BOARD = {
    "population": 3711,
    "disease": "sir",
    "latent": 3,
    "infectious": 5,
    "reporting": (0.25, 0.35),
}
EXAMPLE = RESOURCES / "examples" / "outbreak.csv"
SURE = {"population": 1000, "disease": "sis", "infectious": (5, 5), "reporting": 1}


def endemic(**options):
    return sisnet.simulate(
        "erdos_renyi", population=1000, mean_degree=12, tau=0.05, gamma=0.2, **options
    ).series


@pytest.fixture(scope="module")
def ship():
    return sisnet.fit(SHIP, changes=[16], **ON_BOARD)


def test_a_quarantine_is_no_proof_of_hubs(ship):
    assert max(ship.unequal_contacts, sisnet.fit(SHIP, **ON_BOARD).unequal_contacts) < 0.9
    trend, outlook, contacts = ship.summary
    assert "declining" in trend and "but so would" in contacts and "To settle it" in contacts
    assert f"about {ship.forecast(7).total[11]} more cases to be reported" in outlook
    assert str(ship).splitlines()[1].strip().startswith("The epidemic is declining")
    assert ship.changes == [16] and len(ship.reproduction) == 31
    assert ship.reproduction[-1]["median"] == pytest.approx(
        ship.parameters["r_now"].median, rel=0.05
    )
    reported, in_all = ship.draws["reported_to_come"], ship.draws["cases_to_come"]
    assert np.all(reported <= in_all) and reported.sum() / in_all.sum() == pytest.approx(
        0.3, abs=0.04
    )


def test_a_forecast_above_the_models_own_total_says_why(ship):
    growing = sisnet.fit(SHIP, drop_last=14, **ON_BOARD)
    for fit, exceeds in ((ship, True), (growing, False)):
        assert (fit.forecast(7).total[11] > fit.parameters["reported_to_come"].median) == exceeds
        assert ("more than the model alone expects" in fit.summary[1]) == exceeds
        sentence = "about {:,.0f} will still fall ill ({:,.0f} to {:,.0f})"
        assert sentence.format(*fit.parameters["cases_to_come"]) in fit.summary[1]


@pytest.mark.study
def test_a_control_is_measured_whether_or_not_its_day_is_told():
    series = sisnet.simulate(
        "regular", population=50_000, mean_degree=20, tau=0.04, gamma=0.25, tmax=80, points=81,
        disease="sir", latent=2, stages=2, changes=[(30, 0.25)], initial=10, count_kind="new",
    ).series  # fmt: skip
    known = {"population": 50_000, "disease": "sir", "latent": 2, "infectious": 4, "reporting": 1}
    told, untold = (sisnet.fit(series, changes=changes, **known) for changes in ([30], []))
    assert told.parameters["change_1"].median == pytest.approx(0.25, rel=0.3)
    assert told.parameters["r0"].median == pytest.approx(19 * (1 - 1.08**-2), rel=0.2)
    step = untold.unstated_change
    assert step["probability"] > 0.9 and step["time"]["median"] == pytest.approx(30, abs=1.5)
    assert "probably also changed" in str(untold) and "--change" in " ".join(untold.warnings)
    assert sisnet.fit(series, changes=30, constant=True, **known).unstated_change is None


def test_one_duration_is_about_that_and_two_alike_are_exact(ship):
    prior = ship._posterior.model.prior_draws["latent"]
    assert [np.median(prior), np.log(prior).std()] == pytest.approx([3, 0.15], rel=0.05)
    assert "infectious" not in sisnet.fit(EXAMPLE, **SURE).draws


def test_a_sure_verdict_says_what_error_would_undo_it():
    """The counts are told twice the true infectious period."""
    series = endemic(tmax=40, initial=8)
    wrong = sisnet.fit(series, **SURE | {"infectious": (10, 10)}, reach=1, constant=True)
    assert wrong.contacts_verdict == "unequal" and "if the population were about" in wrong.contacts
    assert 4 < float(wrong.contacts.removesuffix(".").split()[-1]) < 7.5
    right = sisnet.fit_each(endemic(tmax=40, initial=8, runs=6), **SURE)
    assert sum("There is no sign of" in one.contacts for one in right) > 3
    assert "`sisnet fit`" in " ".join(sisnet.classify(series, population=1000, gamma=0.1).warnings)


def test_a_plateau_gets_no_verdict():
    (series,) = endemic(tmax=150, points=31, initial=600)
    found = sisnet.fit(
        series.counts[10:], times=series.times[10:], population=1000, disease="sis", infectious=5
    )
    assert found.contacts_verdict == "unknown" and "degree_cv" in found.mostly_prior
    assert "say nothing about the contacts" in str(found) and "unequal_contacts" not in str(found)
    assert "about level" in found.summary[0]


def test_more_cases_than_people_is_a_warning():
    found = sisnet.fit(ISLAND, population=284, disease="sir", latent=1.5, infectious=1.5)
    assert "ill twice" in " ".join(found.warnings) and found.forecast(7).quantiles.shape == (7, 23)


def test_a_forecast_of_cases_shows_every_row_its_total_and_its_hedge(ship):
    hedged, own = (ship.forecast(40, hedge=hedge) for hedge in (True, False))
    rows = [line.split() for line in in_short([hedged]).splitlines()[2:43]]
    assert [row[0] for row in rows] == [*map(str, range(31, 71)), "total"]
    assert int(rows[-1][1]) == hedged.total[11] and "flat forecast" in hedged.hedge
    assert own.hedge is None and own.total[-1] > own.quantiles[:, -1].max()


def test_constant_transmission_does_not_fit_two_waves():
    counts = np.tile([10, 40, 160, 400, 600, 400, 160, 40], 4)
    found = sisnet.fit(counts, times=5 * np.arange(32), **SURE, constant=True, reach=1)
    assert not found.fit.ok or "far noisier" in " ".join(found.warnings)


def test_a_change_may_be_a_date(ship, command, tmp_path):
    table = pd.read_csv(SHIP).assign(day=pd.date_range("2020-01-20", periods=31))
    dated = sisnet.fit(table.rename(columns={"day": "date"}), changes="2020-02-05", **ON_BOARD)
    assert dated.parameters == ship.parameters and dated.changes == ["2020-02-05"]
    dated.save(tmp_path / "a.fit")
    assert sisnet.load(tmp_path / "a.fit").to_dict() == dated.to_dict()
    assert "flat forecast" in command("forecast", tmp_path / "a.fit")[2]
    assert "flat forecast" not in command("forecast", tmp_path / "a.fit", "--no-hedge")[2]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (("--change", 0), "not after the first case"),
        (("--change", 5, "--change", 5), "given twice"),
        (("--change", "2020-02-05"), "the counts have none"),
        (("--change", "soon"), "a time, or a date"),
        (("--change", "nan"), "a time, or a date"),
        (("--latent", 3, "--disease", "sis"), "--latent needs --disease sir"),
        (("--latent", 1000), "at most 100 times"),
        (("--reach", 0.001), "fewer than 10"),
        (("--infectious", 0.001), "infectious periods"),
    ],
)
def test_the_command_refuses(flags, cause, command):
    code, _, error = command(
        "fit", SHIP, "--population", 3711, "--disease", "sir", "--infectious", 5, *flags
    )
    assert code == 2 and cause in error


def test_a_sample_is_drawn_as_a_share():
    found = sisnet.fit(
        RESOURCES / "examples" / "survey.csv", population=1000, disease="sis", infectious=5
    )
    counts = found.plot().axes[0]
    assert counts.get_ylabel() == "share positive" and counts.get_ylim()[1] < 1.1
