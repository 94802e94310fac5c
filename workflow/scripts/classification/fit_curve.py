import numpy as np

from sisnet.experiment.classification.fits import fitted_row
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.storage.tables import find_row, read_rows, write_rows


def main(job: Job) -> None:
    scenario = find_row(job.input.scenarios, job.wildcards.scenario)
    rates = np.array([float(row["rate"] or "nan") for row in read_rows(job.input.rates)])
    write_rows(job.output[0], [fitted_row(scenario, rates, job.params.seed)])


run_job(main)
