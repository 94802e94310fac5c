"""What every model must do, whichever registered process, contacts and recording it is made of."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy import stats

from models import assumed
from sisnet.counts.assumptions import PROCESSES, RECORDINGS
from sisnet.counts.forecast import draw_futures
from sisnet.counts.integration.quadrature import quadrature
from sisnet.counts.integration.sampler import sample
from sisnet.counts.recording.rows import BLANK
from sisnet.epidemics.series import CountSeries

POPULATION, TIMES = 400, 0.35 * np.arange(9)
# The series' kind, the number tested, and the share counted.
COUNTS = {
    "full": ("current", None, 1.0),
    "thinned": ("current", None, (0.4, 0.9)),
    "sampled": ("current", 80, 1.0),
    "new cases": ("new", None, 1.0),
}
EVERY_MODEL = pytest.mark.parametrize(
    ("process", "contacts", "recording", "counts"),
    [
        case
        for case in product(PROCESSES, ["classes", "any", "well_mixed"], RECORDINGS, COUNTS)
        # Those that only `fit` uses need no other contacts.
        if case[1] == "any" or case[0] not in ("drifting_sis", "staged_sir")
    ],
)


def model_for(process, contacts, recording, counts):
    told = {"reporting": COUNTS[counts][2], "gamma": 0.8, "latent": 0.4, "drift": 0.1}
    own = assumed(process, contacts, POPULATION, (6, 7), coarse=True, **told)
    return replace(own, recording=recording).model


def simulated(model, counts, rng):
    """A point of the prior, and counts from it. The model takes survival as given."""
    kind, tested, _ = COUNTS[counts]
    sizes = tested and np.full(len(TIMES), tested)
    # Nothing is counted in these two rows, so the paths set out from the prior on the start.
    before = TIMES[0] - (kind == "new") * TIMES[1] - np.array([2e-9, 1e-9])
    blank = CountSeries(before, np.full(2, BLANK), kind=kind, tested=tested and sizes[:2])
    while True:
        values = model.at(*model.draw_prior(1, rng))[0]
        copies = {name: np.repeat(one, 20) for name, one in values.items()}
        for found in draw_futures(model, copies, blank, TIMES, 1, rng)[0].T:
            if found[0] and found[-1]:
                return values, CountSeries(TIMES, found, kind=kind, tested=sizes)


def ranks(model, counts, datasets, rng):
    """By dataset and parameter, the share of the posterior's draws that lie under the truth."""
    found = []
    for _ in range(datasets):
        values, series = simulated(model, counts, rng)
        drawn = quadrature(model, [series]).draw(400, rng)
        truth, draws = (model.true_values(one, rng) | one for one in (values, drawn))
        names = ["tau", "r0", "transmission_rate", *(one.name for one in model.free)]
        found.append([np.mean(draws[name] < truth[name]) for name in names])
    return np.array(found)


def assert_uniform(found):
    assert stats.kstest(found, "uniform").pvalue.min() > 2e-4
    outside = np.sum((found < 0.05) | (found > 0.95), axis=0)
    low, high = stats.binom.interval(1 - 2e-4, len(found), 0.1)
    assert low <= outside.min() and outside.max() <= high


@EVERY_MODEL
@pytest.mark.study
def test_the_truths_ranks_are_uniform(process, contacts, recording, counts, rng):
    """Some 100 sets of ranks are tested, each at the level 0.0002."""
    assert_uniform(ranks(model_for(process, contacts, recording, counts), counts, 60, rng))


@EVERY_MODEL
@pytest.mark.study
def test_the_quadrature_and_the_sampler_agree(process, contacts, recording, counts, rng):
    """With 400 or more effective draws, a quantile's level has a standard error of up to 0.025."""
    model = model_for(process, contacts, recording, counts)
    series = [simulated(model, counts, rng)[1]]
    exact, sampled = quadrature(model, series), sample(model, series, rng)
    assert sampled.log_evidence == pytest.approx(exact.log_evidence, abs=0.3)
    assert sampled.class_probabilities() == pytest.approx(exact.class_probabilities(), abs=0.08)
    one, other = (model.true_values(own.draw(2000, rng), rng) for own in (exact, sampled))
    for name in ("tau", "r0", "degree_cv"):
        assert stats.ks_2samp(one[name], other[name]).statistic < 0.1, name
