"""What the parameters really are, on the network at hand."""

from sisnet.epidemics.reproduction import excess_degree, reproduction_number
from sisnet.experiment.scenarios.scenario import Scenario
from sisnet.networks.graph import Graph

PARAMETERS = ("degree_cv", "mean_degree", "tau", "transmission_rate", "r0")


def true_parameters(scenario: Scenario, graph: Graph) -> dict[str, float]:
    """The mean degree is the scenario's, as a class has whole ones."""
    degrees = graph.degrees
    return {
        "degree_cv": float(degrees.std() / degrees.mean()),
        "mean_degree": scenario.mean_degree,
        "tau": scenario.tau,
        "transmission_rate": scenario.tau * scenario.mean_degree,
        "r0": reproduction_number(scenario.tau / scenario.gamma, excess_degree(degrees)),
    }
