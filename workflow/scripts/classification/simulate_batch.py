from sisnet.epidemics.occupancy import infection_rates
from sisnet.experiment.classification.fits import fitted_row
from sisnet.experiment.classification.forward_model import survey_scenario
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.scenarios.hypercube import designed_rows, with_r0
from sisnet.experiment.scenarios.protocol import Survey
from sisnet.experiment.scenarios.scenario import Scenario
from sisnet.storage.archives import write_arrays
from sisnet.storage.tables import write_rows


def main(job: Job) -> None:
    recipe, effort = job.params.recipe, job.params.effort
    given = recipe.get("given") or designed_rows(**recipe["designed"], splits=[job.wildcards.split])
    rows = [*map(with_r0, given[-recipe["size"] :])]
    surveys, fits = [], []
    for row in rows:
        scenario = Scenario.from_row(row)
        print(scenario.name)
        surveys.append(survey_scenario(scenario, **effort))
        rates = infection_rates(surveys[-1].occupancy, scenario.tau)
        fits.append(fitted_row(row, rates, effort["seed"]))
    write_rows(job.output.scenarios, rows)
    columns = dict(zip(Survey._fields, zip(*surveys, strict=True), strict=True))
    write_arrays(job.output.simulation, "simulation", columns)
    write_rows(job.output.fit, fits)


run_job(main)
