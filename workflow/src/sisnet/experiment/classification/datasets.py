"""The datasets on which the methods are tested."""

from sisnet.experiment.evaluation.cases import Case, case_of
from sisnet.experiment.scenarios.protocol import draw_graph, observe
from sisnet.experiment.scenarios.scenario import Scenario
from sisnet.experiment.scoring.truths import true_parameters
from sisnet.runtime.seeds import named_rng


def simulate_cases(
    scenario: Scenario, horizon: float, *, datasets: int, counts: int, seed: int
) -> list[Case]:
    """Independent outbreaks on one network, each with its truth."""
    rng = named_rng(seed, "datasets", scenario.name)
    graph = draw_graph(scenario, rng)
    outbreaks = observe(scenario, graph, horizon, outbreaks=datasets, counts=counts, rng=rng)
    truths = true_parameters(scenario, graph)
    return [case_of(scenario, n, truths, outbreaks=[one]) for n, one in enumerate(outbreaks, 1)]
