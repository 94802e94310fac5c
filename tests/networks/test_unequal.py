import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sisnet.networks.graph import to_networkx
from sisnet.networks.unequal import TAILS, degree_sequence, top_tenth_share, wire


@pytest.mark.parametrize("tail", TAILS)
@pytest.mark.parametrize(("mean_degree", "degree_cv"), [(3, 0), (6, 0.8), (12, 2.5)])
def test_the_network_has_the_degrees_that_were_asked_for(tail, mean_degree, degree_cv, rng):
    degrees = wire(degree_sequence(2000, mean_degree, degree_cv, tail), 0.5, rng).degrees
    assert degrees.mean() == pytest.approx(mean_degree, rel=0.005)
    assert degrees.std() / degrees.mean() == pytest.approx(degree_cv, abs=0.03)


def test_at_one_spread_the_tails_go_from_many_small_degrees_to_few():
    lowest_tenth = [degree_sequence(5000, 40, 1, tail)[500] for tail in TAILS]
    # The exponential, the lognormal with σ² = log 2, and a Pareto distribution of exponent near 2.
    assert lowest_tenth == pytest.approx([4.2, 9.7, 22], abs=1.5)


@given(
    st.integers(20, 120),
    st.floats(0.1, 0.75),
    st.floats(0, 3),
    st.sampled_from(TAILS),
    st.floats(0, 1),
)
def test_a_small_population_gets_degrees_that_fit_in_it(population, density, cv, tail, local):
    degrees = degree_sequence(population, density * population, cv, tail)
    found = wire(degrees, local, np.random.default_rng(0)).degrees
    assert degrees.sum() == pytest.approx(density * population**2, abs=1)
    assert np.all(np.sort(found) <= degrees)
    assert found.sum() > 0.85 * degrees.sum()


def test_local_links_make_triangles(rng):
    degrees = degree_sequence(1000, 10, 0, "gamma")
    none, most = (nx.transitivity(to_networkx(wire(degrees, share, rng))) for share in (0, 0.9))
    assert none == pytest.approx(9**2 / 10 / 1000, abs=0.004)
    # A ring lattice has 2/3, and each of a triangle's three links is local nine times in ten.
    assert most == pytest.approx(2 / 3 * 0.9**3, abs=0.08)


def test_the_top_tenth():
    assert top_tenth_share(np.full(25, 4)) == pytest.approx(0.1)
    assert top_tenth_share(np.array([1] * 9 + [9])) == pytest.approx(0.5)
