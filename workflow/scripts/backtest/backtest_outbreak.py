import pandas as pd

from sisnet.experiment.backtest.settings import Outbreak
from sisnet.experiment.backtest.trials import backtest, read_outbreak
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.storage.tables import write_rows, write_table


def main(job: Job) -> None:
    outbreak = Outbreak.from_text(job.params.outbreak)
    series = read_outbreak(outbreak)
    write_rows(job.output.forecasts, backtest(outbreak, series, job.params.seed))
    counts = {"series": outbreak.name, "time": series.times, "count": series.counts}
    write_table(job.output.counts, pd.DataFrame(counts))


run_job(main)
