import pandas as pd

from sisnet.experiment.interventions.figures import against_twins
from sisnet.experiment.interventions.scores import summary
from sisnet.experiment.jobs.figures import save_figures
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.storage.tables import read_table, write_table


def main(job: Job) -> None:
    parts = (read_table(path, text_columns=["measure"]) for path in job.input.answers)
    answers = pd.concat(parts, ignore_index=True)
    write_table(job.output.answers, answers)
    write_table(job.output.summary, summary(answers))
    write_table(job.output.by_kind, summary(answers, "kind"))
    save_figures(job.output.twins, against_twins(answers))


run_job(main)
