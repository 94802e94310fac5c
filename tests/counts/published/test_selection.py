import numpy as np
import pytest
from scipy.special import logsumexp
from scipy.stats import multivariate_normal
from sklearn.neighbors import KernelDensity

from reference import simulated
from sisnet.counts.published.curve import Curve
from sisnet.counts.published.mixture import GaussianMixture
from sisnet.counts.published.posterior import (
    EFFECTIVE_DRAWS,
    published_posterior,
    without_early_counts,
)
from sisnet.counts.published.priors import fit_kde
from sisnet.counts.published.sampling import multivariate_ess
from sisnet.epidemics.series import CountSeries
from sisnet.storage.models import load_model


def quadrature(fit):
    """Points and log masses on a grid over the whole prior in (a, p), and finely along log C."""
    likelihood, prior = fit.sampler.likelihood, fit.sampler.prior
    widths = np.sqrt(np.diag(prior.covariance))
    a, p = (
        np.arange(
            prior.centres[:, n].min() - 7 * widths[n],
            prior.centres[:, n].max() + 7 * widths[n],
            widths[n] / 2,
        )
        for n in (1, 2)
    )
    shapes = np.array([(0.0, one, other) for one in a for other in p])
    offsets = np.arange(-0.4, 0.4, 0.01)
    points = np.repeat(likelihood.balanced(shapes), len(offsets), axis=0)
    points[:, 0] += np.tile(offsets, len(shapes))
    log_prior = np.concatenate([prior.log_density(part) for part in np.array_split(points, 50)])
    points, log_prior = points[log_prior > -50], log_prior[log_prior > -50]
    rough = likelihood.screen(points) + log_prior
    near = rough > rough.max() - 12
    cell = (a[1] - a[0]) * (p[1] - p[0]) * 0.01
    return points[near], likelihood(points[near]) + log_prior[near] + np.log(cell)


@pytest.mark.parametrize(("network_class", "counts"), [("regular", 21), ("barabasi_albert", 12)])
@pytest.mark.study
def test_evidence_mode_and_chain_agree_with_quadrature(network_class, counts, rng):
    (whole,) = simulated(network_class, 4)
    series = CountSeries(whole.times[:counts], whole.counts[:counts])
    fits = published_posterior(
        [series], load_model("kde"), population=1000, gamma=1.0, rng=rng
    ).fits
    for fit in (fits[network_class], fits["erdos_renyi"]):
        points, log_masses = quadrature(fit)
        assert fit.log_evidence == pytest.approx(logsumexp(log_masses), abs=0.15)
        assert 0 < fit.evidence_error < 0.1

        weights = np.exp(log_masses - logsumexp(log_masses))
        mean = weights @ points
        deviation = np.sqrt(weights @ (points - mean) ** 2)
        chain = fit.lengthened(EFFECTIVE_DRAWS, rng).chain
        assert multivariate_ess(chain) >= EFFECTIVE_DRAWS
        assert np.all(np.abs(chain.mean(axis=0) - mean) < 0.25 * deviation)

        rivals = np.array([fit.mode, points[np.argmax(log_masses)]])
        at_mode, at_best_cell = fit.sampler.likelihood(rivals) + fit.sampler.prior.log_density(
            rivals
        )
        assert at_mode > at_best_cell - 0.1


def test_the_reported_error_bounds_the_scatter_and_settled_classes_get_fewer_draws():
    series, priors = simulated("barabasi_albert", 1), load_model("kde")
    repeats = [
        published_posterior(
            series, priors, population=1000, gamma=1.0, rng=np.random.default_rng(seed)
        )
        for seed in range(8)
    ]
    for name in priors.classes:
        fits = [one.fits[name] for one in repeats]
        assert np.std([fit.log_evidence for fit in fits]) < 1.5 * fits[0].evidence_error < 0.09
    many = published_posterior(
        series, priors, population=1000, gamma=1.0, rng=np.random.default_rng(0), draws=700
    )
    for name, share in many.class_probabilities().items():
        assert (len(many.fits[name].chain) == 700) == (0.01 < share < 0.99)
    assert min(len(fit.chain) for fit in many.fits.values()) < 700


def test_the_prior_is_scikit_learns_density(rng):
    points = rng.normal(size=(60, 3)) @ [[1, 0.5, 0], [0, 0.1, 0.2], [0, 0, 0.01]]
    prior = fit_kde(points, 10, rng)
    theirs = KernelDensity(bandwidth=1.0).fit(points @ prior.whitening)
    expected = theirs.score_samples(points[:5] @ prior.whitening) + np.log(
        np.linalg.det(prior.whitening)
    )
    assert prior.log_density(points[:5]) == pytest.approx(expected)


def test_a_mixture_updates_by_bayes_rule(rng):
    prior = GaussianMixture.equal(rng.normal(size=(4, 3)), np.diag([0.5, 1, 2.0]) + 0.2)
    likelihood = multivariate_normal([1, 0, -1], np.diag([0.3, 2, 1.0]))
    precision = np.linalg.inv(likelihood.cov)
    posterior = prior.updated(np.zeros(3), precision @ likelihood.mean, precision)
    points = rng.normal(size=(6, 3))
    log_evidences = (
        prior.log_density(points) + likelihood.logpdf(points) - posterior.log_density(points)
    )
    assert np.ptp(log_evidences) < 1e-9


def test_the_effective_size_of_an_autoregression(rng):
    chain = rng.normal(size=(40_000, 3))
    for step in range(1, len(chain)):
        chain[step] += 0.6 * chain[step - 1]
    assert multivariate_ess(chain) == pytest.approx(len(chain) * 0.4 / 1.6, rel=0.2)


def test_rescaled_priors_keep_the_rate_per_node():
    priors = load_model("kde")
    small, large = (
        priors.for_data(size, 1.0)["barabasi_albert"].centres[0] for size in (160, 1600)
    )
    rates = [
        Curve(np.exp(point[0]), *point[1:]).rates(size) / size
        for point, size in ((small, 160), (large, 1600))
    ]
    assert rates[0] == pytest.approx(rates[1][::10])


@pytest.mark.parametrize(
    ("counts", "kept"),
    [
        ([5, 12, 40, 90, 170, 300], [40, 90, 170, 300]),
        ([5, 12, 55, 90, 170], [55, 90, 170]),
        ([5, 12, 20, 160], [12, 20, 160]),
        ([5, 9, 7, 20], [5, 9, 7, 20]),
        ([300, 80, 20, 3], [300, 80, 20, 3]),
    ],
)
def test_forecasts_start_near_five_percent(counts, kept):
    series = CountSeries(np.arange(len(counts), dtype=float), np.array(counts))
    assert without_early_counts(series, 1000).counts.tolist() == kept
