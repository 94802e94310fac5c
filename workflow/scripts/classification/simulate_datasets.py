from sisnet.experiment.classification.datasets import simulate_cases
from sisnet.experiment.evaluation.cases import write_cases
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.scenarios.scenario import Scenario
from sisnet.storage.archives import read_arrays, write_arrays
from sisnet.storage.tables import find_row


def main(job: Job) -> None:
    scenario = Scenario.from_row(find_row(job.input.scenarios, job.wildcards.scenario))
    horizon = float(read_arrays(job.input.simulation, "simulation")["horizon"])
    cases = simulate_cases(scenario, horizon, **job.params.observing)
    outbreaks = [case.outbreaks[0] for case in cases]
    arrays = {"times": outbreaks[0].times, "counts": [series.counts for series in outbreaks]}
    write_arrays(job.output.arrays, "datasets", arrays)
    write_cases(job.output.datasets, cases)


run_job(main)
