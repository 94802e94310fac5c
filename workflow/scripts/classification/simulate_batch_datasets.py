from sisnet.experiment.classification.datasets import simulate_cases
from sisnet.experiment.evaluation.cases import write_cases
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.scenarios.scenario import Scenario
from sisnet.storage.archives import read_arrays
from sisnet.storage.tables import read_rows


def main(job: Job) -> None:
    horizons = read_arrays(job.input.simulation, "simulation")["horizon"].tolist()
    cases = []
    for row, horizon in zip(read_rows(job.input.scenarios), horizons, strict=True):
        cases += simulate_cases(Scenario.from_row(row), horizon, **job.params.observing)
    write_cases(job.output.datasets, cases)


run_job(main)
