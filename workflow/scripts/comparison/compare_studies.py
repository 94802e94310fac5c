import pandas as pd

from sisnet.experiment.comparison.settings import ComparisonSettings
from sisnet.experiment.comparison.trials import trial
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.storage.tables import write_table


def main(job: Job) -> None:
    settings = ComparisonSettings.model_validate_json(job.params.settings)
    first = int(job.wildcards.first)
    rows = [
        trial(scenario, settings, number, job.params.seed)
        for scenario in settings.scenarios
        for number in range(first, min(first + job.params.batch, scenario.studies))
    ]
    write_table(job.output.answers, pd.DataFrame(rows))


run_job(main)
