from sisnet.experiment.forecasting.trials import COLUMNS, score_scenario
from sisnet.experiment.jobs.models import load_models
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.scenarios.hypercube import design_scenarios
from sisnet.storage.tables import write_rows


def main(job: Job) -> None:
    models, hypercube, (first, stop) = (
        load_models(job.input),
        job.params.hypercube,
        job.params.batch,
    )
    scenarios = design_scenarios(job.wildcards.network_class, stop, purpose="forecast", **hypercube)
    rows = (
        row
        for scenario in scenarios[first:]
        for row in score_scenario(
            scenario, models, job.params.protocol, hypercube["seed"], design=hypercube["design"]
        )
    )
    write_rows(job.output[0], rows, COLUMNS)


run_job(main)
