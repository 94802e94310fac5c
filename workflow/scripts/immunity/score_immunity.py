from sisnet.experiment.immunity import scores
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.scoring.timing import milliseconds
from sisnet.storage.tables import read_tables, write_table


def main(job: Job) -> None:
    rows = read_tables(job.input.scores)
    write_table(job.output.summary, scores.summary(rows))
    write_table(job.output.matrices, scores.confusion_matrices(rows))
    timing = milliseconds(read_tables(job.input.timing), scores.GROUPS, sort=False)
    write_table(job.output.series_timing, timing)


run_job(main)
