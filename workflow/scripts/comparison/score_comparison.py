from sisnet.experiment.comparison.figures import draw_factors
from sisnet.experiment.comparison.scores import summary
from sisnet.experiment.jobs.figures import save_figures
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.storage.tables import read_tables, write_table


def main(job: Job) -> None:
    answers = read_tables(job.input.answers)
    write_table(job.output.answers, answers)
    write_table(job.output.summary, summary(answers))
    save_figures(job.output.factors, draw_factors(answers))


run_job(main)
