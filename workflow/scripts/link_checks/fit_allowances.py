from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.link_checks.fitting import as_toml, fit_allowances
from sisnet.storage.atomic import write_text
from sisnet.storage.tables import read_tables


def main(job: Job) -> None:
    write_text(job.output.allowances, as_toml(fit_allowances(read_tables(job.input.training))))


run_job(main)
