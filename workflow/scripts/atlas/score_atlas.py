from sisnet.experiment.atlas import scores as atlas_scores
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.scoring.coverage import summarise_scores
from sisnet.storage.tables import read_tables, write_table


def main(job: Job) -> None:
    rows = read_tables(job.input.posteriors)
    write_table(job.output.accuracy, atlas_scores.accuracy(rows))
    write_table(job.output.confusion_matrices, atlas_scores.confusion_matrices(rows))
    write_table(job.output.reliability, atlas_scores.reliability(rows))
    write_table(job.output.intervals, atlas_scores.intervals(rows))
    write_table(job.output.series_timing, atlas_scores.timing(read_tables(job.input.timing)))
    write_table(
        job.output.forecasts, summarise_scores(read_tables(job.input.forecasts), ["population"])
    )


run_job(main)
