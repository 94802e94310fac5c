import tomllib
from pathlib import Path

from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.link_checks.scores import coverage, seasons, worth
from sisnet.storage.tables import read_tables, write_table


def main(job: Job) -> None:
    answers = read_tables([*job.input.test, *job.input.independent])
    allowances = tomllib.loads(Path(job.input.allowances).read_text(encoding="utf-8"))
    test = answers[answers.part == "test"]
    write_table(job.output.answers, answers)
    write_table(job.output.coverage, coverage(test, allowances))
    write_table(job.output.allowances, worth(test, allowances))
    write_table(job.output.seasons, seasons(answers))


run_job(main)
