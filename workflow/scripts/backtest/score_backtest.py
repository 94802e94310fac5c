import pandas as pd

from sisnet.experiment.backtest import scores
from sisnet.experiment.backtest.figures import fans
from sisnet.experiment.jobs.figures import save_figures
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.storage.tables import read_table, write_table


def main(job: Job) -> None:
    forecasts, counts = (
        pd.concat((read_table(path, text_columns=["series"]) for path in paths), ignore_index=True)
        for paths in (job.input.forecasts, job.input.counts)
    )
    outbreaks = scores.by_outbreak(forecasts)
    write_table(job.output.forecasts, forecasts)
    write_table(job.output.by_outbreak, outbreaks)
    write_table(job.output.summary, scores.summary(outbreaks))
    save_figures(job.output.fans, fans(counts, forecasts))


run_job(main)
