import pandas as pd

from sisnet.counts.published.curve import Curve
from sisnet.experiment.classification.forward_model import largest_errors, mean_counts
from sisnet.experiment.jobs.script import Job, run_job
from sisnet.experiment.scenarios.protocol import Survey
from sisnet.experiment.scenarios.scenario import Scenario
from sisnet.storage.archives import read_arrays
from sisnet.storage.tables import read_rows, write_table


def read_surveys(path: str) -> list[Survey]:
    """That of one scenario, or those of a batch."""
    stored = read_arrays(path, "simulation")
    if stored["occupancy"].ndim == 2:
        return [Survey(**stored)]
    return [*map(Survey, *(stored[name] for name in Survey._fields))]


def main(job: Job) -> None:
    fits, frames = read_rows(job.input.fits), []
    surveys = (one for path in job.input.simulations for one in read_surveys(path))
    for row, survey in zip(fits, surveys, strict=True):
        curve = Curve(*(float(row[name]) for name in Curve._fields))
        frames.append(pd.DataFrame(mean_counts(Scenario.from_row(row), survey, curve)))
    means = pd.concat(frames, ignore_index=True)
    write_table(job.output.mean_counts, means)
    classes = [row["network_class"] for row in fits]
    write_table(job.output.validation, largest_errors(means).assign(network_class=classes))


run_job(main)
