"""Futures on a known network, against the Gillespie simulator and a closed form."""

import numpy as np
import pytest

from sisnet.comparison.contacts import group_contacts, link_contacts
from sisnet.comparison.twins import Endings, KnownTwins
from sisnet.epidemics.measures import Measure
from sisnet.epidemics.surveys import Disease
from sisnet.experiment.interventions.trials import twin
from sisnet.networks.graph import graph_from_links
from sisnet.runtime.errors import InputError
from visits import in_groups

GROUPS = np.repeat(np.arange(7), [1, 2, 3, 5, 8, 9, 12])
LINKS = np.argwhere(np.triu(in_groups(GROUPS)))
STATES = (np.arange(40) % 3 == 0).astype(np.uint8)


def twins_of(contacts, rates, times, first=0, risks=(1,) * 7):
    endings = Endings(
        np.array([rates], float), np.packbits(STATES)[None], GROUPS, np.array([risks])
    )
    return KnownTwins(contacts, endings, np.array(times, float), first, 0)


@pytest.mark.parametrize(
    ("contacts", "measure"),
    [
        (group_contacts(GROUPS), Measure(0.6, 1, 0.2, "best-connected")),
        (link_contacts(40, LINKS), Measure(1.5, 2, 0.25)),
    ],
)
def test_both_futures_are_those_of_the_simulator(contacts, measure, rng):
    """Each mean has a standard error of about 1.5%."""
    graph, disease = graph_from_links(40, LINKS), Disease("sis", 2.0, 1.0)
    paths = twins_of(contacts, [disease.tau_on(graph), 0, 1], [0, 1.5]).under(measure)
    for ours, own in zip(paths, (Measure(), measure), strict=True):
        exact = [twin(graph, disease, STATES, own, 1.5, rng) for _ in range(1500)]
        for name in ("infected", "cases"):
            expected = np.mean([one[name] for one in exact])
            assert getattr(ours, name)[:, -1].mean() == pytest.approx(expected, rel=0.06)


def test_infection_from_outside_reaches_all_but_the_protected():
    without, found = twins_of(group_contacts(GROUPS), [0, 0.5, 1], [0, 8]).under(
        Measure(0, 2, 0.25)
    )
    assert without.infected[:, -1].mean() == pytest.approx(40 * 0.5 / 1.5, rel=0.02)
    assert found.infected[:, -1].mean() == pytest.approx(30 * 0.5 / 2.5, rel=0.03)


def test_each_group_keeps_its_own_risk_from_outside():
    risks = np.array([0, 0, 0, 0, 0, 0.5, 3])
    without, _ = twins_of(group_contacts(GROUPS), [0, 0.5, 1], [0, 8], risks=risks).under(Measure())
    expected = np.sum(1 / (1 + 1 / (0.5 * risks[GROUPS] + 1e-9)))
    assert without.infected[:, -1].mean() == pytest.approx(expected, rel=0.02)


def test_a_pair_is_alike_until_the_measure_and_then_ordered():
    twins = twins_of(group_contacts(GROUPS), [0.3, 0.02, 1], [0, 1, 2, 3], first=1)
    without, found = twins.under(Measure(0.8, 1.1, 0.1))
    assert np.array_equal(found.cases[:, :2], without.cases[:, :2])
    assert np.all(found.infected <= without.infected) and np.any(found.infected < without.infected)
    assert np.all(found.peak >= found.infected.max(axis=1))


def test_too_long_a_future_is_refused():
    with pytest.raises(InputError, match="lower --horizon"):
        twins_of(group_contacts(GROUPS), [1, 1, 1], [0, 1e6]).under(Measure())
