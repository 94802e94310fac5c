from sisnet.experiment.forecasting.trials import COLUMNS, score_scenario
from sisnet.experiment.jobs.models import load_models
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.scenarios.archive import read_observed
from sisnet.storage.tables import write_rows


def main(job: Job) -> None:
    models = load_models(job.input)
    rows = (
        row
        for path in job.input.epidemics
        for scenario, (series, *_) in read_observed(path)[: job.params.per_class]
        for row in score_scenario(
            scenario,
            models,
            job.params.protocol,
            job.params.seed,
            series.times[-1],
            job.params.design,
        )
    )
    write_rows(job.output[0], rows, COLUMNS)


run_job(main)
