"""What all methods of reconstruction promise."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from sisnet.experiment.node_states.records import in_steps, independent
from sisnet.experiment.reconstruction.scores import link_scores
from sisnet.experiment.reconstruction.trials import Trial, record_epidemic
from sisnet.reconstruction.baselines import weights_to_probabilities
from sisnet.reconstruction.methods import MOST_NODES, infer_links
from sisnet.runtime.errors import InputError

each_method = pytest.mark.parametrize("method", MOST_NODES)
TRUTH, STATES = record_epidemic(Trial("erdos_renyi", 25, 5, 4000, 0.2), seed=1)


@each_method
def test_a_long_series_gives_the_links_on_any_number_of_cores(method):
    one, two = (infer_links(STATES, method, np.random.default_rng(0), jobs=n) for n in (1, 2))
    assert link_scores(TRUTH, one.probabilities)["f1"] > 0.95
    assert (one.probabilities == two.probabilities).all()
    assert one.warnings == ()


@each_method
@settings(max_examples=5)
@given(
    arrays(np.int8, st.tuples(st.integers(2, 30), st.integers(2, 5)), elements=st.integers(-1, 1))
)
def test_any_states_give_probabilities(method, states):
    states[:2, 0] = 0, 1
    found = infer_links(states, method, np.random.default_rng(0)).probabilities
    assert ((found >= 0) & (found <= 1)).all()
    assert (found == found.T).all() and not found.diagonal().any()


@each_method
def test_short_series_and_still_nodes_are_named(method, rng):
    states = STATES[:60].copy()
    states[:, :3] = 0, 1, -1
    said = "\n".join(infer_links(states, method, rng, labels="abcdefghijklmnopqrstuvwxy").warnings)
    assert "too short" in said
    assert ("outside their intervals" in said) == (method == "exact")
    for name, why in (("a", "never infected"), ("b", "always infected"), ("c", "always missing")):
        assert f"node '{name}': the state never changes ({why})" in said


@each_method
def test_only_exact_uses_uneven_times(method, rng):
    said = infer_links(STATES[:60], method, rng, times=np.arange(60.0) ** 1.2).warnings
    assert any("not evenly spaced" in warning for warning in said) == (method != "exact")


@pytest.mark.parametrize(
    ("shape", "method", "message"),
    [
        ((1, 5), "exact", "too short"),
        ((5, 1), "exact", "too narrow"),
        ((5, 5), "exact", "no node ever changes"),
        ((5, 5), "best", "unknown method 'best'"),
        ((2, 1001), "niifm", "limit of 1,000"),
        ((50_000, 5000), "exact", "keep the first 40,000 steps"),
    ],
)
def test_hopeless_input_is_refused(shape, method, message, rng):
    with pytest.raises(InputError, match=message):
        infer_links(np.broadcast_to(np.int8(0), shape), method, rng)


def test_weights_are_split_at_their_gap(rng):
    weights = np.concatenate([rng.normal(0, 0.01, 900), rng.normal(0.2, 0.02, 100)])
    chances = weights_to_probabilities(weights)
    assert np.flatnonzero(chances > 0.5).tolist() == list(range(900, 1000))
    assert (np.diff(chances[np.argsort(weights)]) >= 0).all()


def test_independent_nodes_get_a_warning_that_nothing_may_spread(rng):
    estimate = infer_links(independent(15, 200, 0).states, "exact", rng)
    assert any("may not infect each other" in warning for warning in estimate.warnings)


def test_a_network_of_nearly_all_pairs_gets_a_warning(rng):
    states = in_steps(~np.eye(10, dtype=bool), 2000, 0, 0.06, 0.01, 0.3).states
    assert "of all pairs are linked" in str(infer_links(states, "exact", rng).warnings)
