from sisnet.experiment.interventions.settings import InterventionSettings
from sisnet.experiment.interventions.trials import trials
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.storage.tables import write_rows


def main(job: Job) -> None:
    told = job.params
    settings = InterventionSettings.model_validate_json(told.settings)
    number = int(job.wildcards.number)
    each = (trials(kind, number, told.population, settings, told.seed) for kind in settings.kinds)
    write_rows(job.output.answers, [row for rows in each for row in rows])


run_job(main)
