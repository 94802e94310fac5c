from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.link_checks.settings import Sizes
from sisnet.experiment.link_checks.trials import trial
from sisnet.storage.tables import write_rows


def main(job: Job) -> None:
    sizes, numbers = Sizes(**job.params.sizes), range(int(job.wildcards.first), job.params.stop)
    rows = [trial(job.wildcards.part, number, sizes, job.params.seed) for number in numbers]
    write_rows(job.output.answers, rows)


run_job(main)
