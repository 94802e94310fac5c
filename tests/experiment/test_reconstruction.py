import networkx as nx
import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from sisnet.experiment.reconstruction import figures as reconstruction_study
from sisnet.experiment.reconstruction.scores import link_scores, node_scores
from sisnet.experiment.reconstruction.settings import ModelDesign
from sisnet.experiment.reconstruction.tables import tabulate
from sisnet.experiment.reconstruction.trials import (
    Trial,
    record_epidemic,
    score_class,
    score_real,
)
from sisnet.networks.graph import from_networkx

ONCE = {"methods": ["exact"], "replicates": 1}
DESIGN = {
    "population": 20,
    "mean_degree": 4,
    "steps": 1500,
    "beta": 0.25,
    "recovery": 1,
    "initial_share": 0.2,
    "lengths": [{"population": 20, "steps": [100, 1500], "methods": ["em"], "replicates": 2}],
    "noise": {
        "flipped": [0.05],
        "missing": [0.1],
        "short_steps": 200,
        "methods": ["em"],
        "replicates": 1,
    },
    "parameters": {"betas": [0.25], "densities": [0.3], **ONCE},
    "immunity": {"waning": 0.5, **ONCE},
}


def test_scores_of_a_worked_example():
    truth = nx.to_numpy_array(nx.path_graph(3)) > 0
    chances = np.array([[0, 0.9, 0.6], [0.9, 0, 0.4], [0.6, 0.4, 0]])
    assert link_scores(truth, chances) == pytest.approx({"f1": 0.5, "auroc": 0.5, "aupr": 5 / 6})
    assert node_scores(truth, chances) == {"node_auroc": 0.5, "node_aupr": 0.75}


def test_trials_share_their_network_and_epidemic():
    truth, states = record_epidemic(Trial("barabasi_albert", 30, 4, 400, 0.3), 5)
    same, faulty = record_epidemic(Trial("barabasi_albert", 30, 4, 200, 0.3, flipped=0.1), 5)
    assert (truth == same).all()
    assert (faulty != states[:200]).mean() == pytest.approx(0.1, abs=0.02)


def test_a_small_study_fills_every_table_and_figure():
    design, karate = ModelDesign(**DESIGN), from_networkx(nx.karate_club_graph()).graph
    rows = score_class(design, "erdos_renyi", 3)
    rows += score_real(design, design.lengths[0], {"karate": karate}, 3)
    tables = tabulate(pd.DataFrame(rows))
    short, long = tables["accuracy"].f1
    assert short < long and tables["accuracy"].fits.tolist() == [2, 2]
    assert tables["noise"].share.tolist() == [0, 0.05, 0, 0.1]
    assert (tables["parameters"].error.abs() < 0.1).all()
    assert tables["calibration"].pairs.sum() == 4 * 190
    assert tables["real_networks"].published_aupr.tolist() == [0.982]
    assert tables["centrality"].method.tolist() == ["em", "niifm, published", "em"]
    for name in ("accuracy", "noise", "parameters", "calibration"):
        figure = getattr(reconstruction_study, f"draw_{name}")(tables[name])
        assert all(axes.get_xlabel() and axes.get_ylabel() and axes.lines for axes in figure.axes)


def test_a_degree_that_does_not_fit_is_refused():
    with pytest.raises(ValidationError, match="mean_degree should be below"):
        ModelDesign(**DESIGN | {"mean_degree": 19})
