from sisnet.experiment.atlas.family_building import tabulate_family
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.storage.archives import write_arrays


def main(job: Job) -> None:
    write_arrays(job.output[0], "family sheets", tabulate_family(**job.params.recipe))


run_job(main)
