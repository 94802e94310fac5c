from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.scenarios.hypercube import designed_rows, with_r0
from sisnet.storage.tables import write_rows


def main(job: Job) -> None:
    recipe = job.params.recipe
    rows = [recipe["given"]] if "given" in recipe else designed_rows(**recipe["designed"])
    write_rows(job.output[0], map(with_r0, rows))


run_job(main)
