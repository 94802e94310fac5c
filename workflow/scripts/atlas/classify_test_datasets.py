import pandas as pd

from sisnet.epidemics.series import CountSeries
from sisnet.experiment.atlas import scores
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.scenarios.fresh import Observed
from sisnet.experiment.scenarios.scenario import Scenario
from sisnet.storage.archives import read_arrays
from sisnet.storage.models import read_atlas
from sisnet.storage.tables import read_rows, read_tables, write_table


def main(job: Job) -> None:
    observed = []
    for fit, path in zip(job.input.scenarios, job.input.datasets, strict=True):
        arrays = read_arrays(path, "datasets")
        series = [CountSeries(arrays["times"], counts) for counts in arrays["counts"]]
        observed.append(Observed(Scenario.from_row(read_rows(fit)[0]), series))
    published = read_tables([job.input.posteriors]).assign(
        population=observed[0].scenario.population, method="kde"
    )
    ours = scores.classify_each_outbreak(observed, read_atlas(job.input.atlas), job.params.design)
    rows = pd.concat([published, pd.DataFrame(ours)], ignore_index=True)
    write_table(job.output.same_datasets, scores.accuracy(rows))
    write_table(job.output.same_datasets_by_set, scores.accuracy_by_set(rows))
    write_table(job.output.same_datasets_matrices, scores.confusion_matrices(rows))


run_job(main)
